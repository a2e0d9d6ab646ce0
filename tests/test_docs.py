"""The manual's links lead somewhere, and its validation page is what the script writes."""

import re
import runpy
from pathlib import Path

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
DECIMAL = re.compile(r"([+-]?\d+\.\d+)")


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"(?m)^#+ (.+)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Each relative link, as its file and its anchor."""
    for link in re.findall(r'(?:\]\(|src=")([^)"\s]+)', re.sub(r"`[^`\n]*`", "", prose(page))):
        if ":" not in link:
            file, _, anchor = link.partition("#")
            yield (page.parent / file).resolve() if file else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_resolve(page):
    broken = [
        f"{file}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert not broken


def test_every_page_is_linked_from_another():
    linked = {file for page in PAGES for file, _ in links(page) if file != page}
    assert set(PAGES[1:]) <= linked


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return runpy.run_path(str(ROOT / "scripts" / "build_validation.py"))


def assert_current(script, folder: Path | None):
    """Words and counts are exact. A last decimal may round the other way on another machine."""
    stored = DECIMAL.split(script["PAGE"].read_text(encoding="utf-8"))
    fresh = DECIMAL.split(script["page"](folder))
    remedy = "run scripts/build_validation.py"
    assert stored[::2] == fresh[::2], remedy
    for old, new in zip(stored[1::2], fresh[1::2], strict=True):
        assert abs(float(old) - float(new)) < 1.5 * 10 ** -len(new.partition(".")[2]), remedy


def test_validation_is_current_and_keeps_its_field_section_without_the_data(script):
    assert_current(script, None)
    assert "Vendors' burst pressure" in script["page"](None)


def test_validation_on_field_data_is_current(script, field_data):
    assert_current(script, field_data)


@pytest.mark.parametrize(("function", "value"), [("GUMBEL_FIT", 1.0), ("BURST_DNV", float("nan"))])
def test_a_wrong_result_is_not_written_up_as_agreement(script, monkeypatch, function, value):
    from validation.tables import Disagreement

    monkeypatch.setattr(f"xlcorrosion.udfs.{function}", lambda *_: value)
    with pytest.raises(Disagreement):
        script["page"](None)
