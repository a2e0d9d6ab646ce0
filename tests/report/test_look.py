"""A company's templates, name, logo and paper. What is expected is what the settings say."""

import base64
import io
import pickle

import openpyxl
import pytest

from tests.support import assess_rows
from xlcorrosion.report.html import render_html
from xlcorrosion.report.look import Look, asset_look, site_look
from xlcorrosion.report.templating import BrokenTemplate
from xlcorrosion.report.xlsx import render_xlsx

LOGO = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 3"><rect width="9" height="3"/></svg>'
ROWS = [["Company", "From a cell"], ["Logo", "logo.svg"], [], ["Age (days)", "Wall (mm)"], [100, "1.2.3"]]


@pytest.fixture
def assessment(tmp_path):
    """An error report, which has the frame of any other and no charts to wait for."""
    return assess_rows(tmp_path, ROWS)


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode("utf-8-sig"))
    return path.parent


def test_the_top_folder_sets_the_site_and_nearer_settings_win(tmp_path):
    write(tmp_path / "art" / "logo.svg", LOGO)
    write(tmp_path / "xlcorrosion.toml", "Empresa = 'Top'\nLogo = 'art\\logo.svg'\npaper_size = 'letter'")
    write(tmp_path / "unit" / "xlcorrosion.toml", "Company = 'Unit'\n'Required wall' = '1 mm'")
    site = site_look([tmp_path], {}, None)
    assert pickle.loads(pickle.dumps(site)) == Look(None, "Top", LOGO, "Letter")
    assert asset_look(site, tmp_path / "unit" / "a.xlsx", {}) == Look(None, "Unit", LOGO, "Letter")
    assert asset_look(site, tmp_path / "unit" / "a.xlsx", {"Company": "Set"}).company == "Set"
    assert site_look([tmp_path, tmp_path / "unit"], {}, None).company is None


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("'Paper size' = 'A3'", "xlcorrosion.toml: .*A3"),
        ("Logo = 'none.png'", "none.png cannot be opened"),
        ("Logo = 'half.png'", "not a whole PNG"),
        ("Logo = 'big.png'", "over 2 MB"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(tmp_path, line, message):
    write(tmp_path / "half.png", b"\x89PNG\r\n\x1a\n")
    write(tmp_path / "big.png", bytes(2_000_001))
    with pytest.raises(ValueError, match=message):
        site_look([write(tmp_path / "xlcorrosion.toml", line)], {}, None)


def test_a_report_shows_the_look(assessment):
    look = Look(None, "A & B <Ltd>", LOGO, "Letter")
    page = render_html(assessment, look)
    for expected in ("A &amp; B &lt;Ltd&gt;", base64.b64encode(LOGO).decode(), "size: Letter"):
        assert expected in page
    papers = [
        openpyxl.load_workbook(io.BytesIO(render_xlsx(assessment, each))).active for each in (Look(), look)
    ]
    assert [each.page_setup.paperSize or 1 for each in papers] == [9, 1]  # A4 and Letter.


def test_a_cell_may_name_the_company_but_never_a_logo(assessment):
    assert "From a cell" in render_html(assessment)
    assert "logo" not in assessment.settings


def test_an_override_may_extend_the_shipped_template(tmp_path, assessment):
    own = '{% extends "shipped/error.html" %}{% block content %}Ours{{ super() }}{% endblock %}'
    write(tmp_path / "own" / "custom.css", "h1 { color: teal }")
    page = render_html(assessment, site_look([], {}, write(tmp_path / "own" / "error.html", own)))
    assert page.startswith("<!DOCTYPE")
    assert page.index("color: teal") < page.index("Ours") < page.index("1.2.3")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{% if %}", "Expected an expression"),
        ("{{ assessment.nothing }}", "nothing"),
        ("{{ 1 / 0 }}", "ZeroDivisionError"),
        ('{% include "absent.html" %}', 'no template "absent.html"'),
        ('{% extends "error.html" %}', "shipped/"),
        ("{{ assessment.__class__.__name__ }}", "unsafe"),
    ],
)
def test_a_broken_template_is_named_with_its_line(tmp_path, assessment, text, cause):
    folder = write(tmp_path / "own" / "error.html", f"\n{text}")
    with pytest.raises(BrokenTemplate, match=f"error.html, line 2: .*{cause}"):
        render_html(assessment, site_look([], {}, folder))


def test_the_digest_follows_every_part_of_the_look(tmp_path):
    digests = [each.digest() for each in (Look(), Look(company="A"), Look(logo=LOGO), Look(paper="Letter"))]
    digests += [Look(write(tmp_path / "frame" / "sign.html", text).parent).digest() for text in "ab"]
    assert len(set(digests)) == 6
    assert Look(tmp_path).digest() == digests[-1]
