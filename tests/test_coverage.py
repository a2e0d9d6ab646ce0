"""The table of coverage. Its long simulation is not rerun here."""

import pytest

from tests.support import ROOT


@pytest.fixture
def coverage(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    from validation import coverage

    return coverage


def test_every_design_runs_and_has_its_row_in_the_manual(coverage):
    page = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    for design in coverage.designs(None):
        share, refused = coverage.held(design, design.sizes[0], 2)
        assert {share, refused} <= {0, 0.5, 1}
        row = f"| {design.data} | {', '.join(f'{size:,}' for size in design.sizes)} |"
        assert design.bound in page, "run scripts/build_validation.py --coverage"
        assert row in page, "run scripts/build_validation.py --coverage"


@pytest.mark.parametrize(("held", "cell"), [(93, "**93.0**"), (94, "94.0"), (97, "97.0"), (98, "*98.0*")])
def test_a_figure_outside_the_aim_is_marked(coverage, held, cell):
    outcomes = iter([True] * held + [False] * (100 - held))
    design = coverage.Design("Bound", "Data", (5,), lambda *_: next(outcomes))
    assert list(coverage.section([design], 100))[-1].endswith(f"| 5 | {cell} |")


def test_refusals_are_told_apart_and_the_draws_are_seeded(coverage):
    design = coverage.Design("Bound", "Data", (5,), lambda random, _: (random.random() < 0.5) or None)
    share, refused = coverage.held(design, 5, 400)
    assert (share, refused) == coverage.held(design, 5, 400) == (1, pytest.approx(0.5, abs=0.1))
