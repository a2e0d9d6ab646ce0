"""Templates, blank and filled in. What a live result should be is what the report says of the same file."""

import json
import re
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from tests.filled import CASES, TEMPLATES, builder, fill, live, reported
from xlcorrosion.cli import app
from xlcorrosion.report.json import render_json
from xlcorrosion.studies.asset import assess

TODAY = date(2025, 1, 1)
FROZEN = Path(__file__).parent / "frozen"
# What the reader says of cells that it could not place, as against what a study says of the data.
STRAY = re.compile("not read|no unit|is it|heading|column", re.IGNORECASE)


def results(path, study):
    assessment, study = assess(path, TODAY), TEMPLATES[study].layout.key
    assert assessment.problems == ()
    assert [table.layout.key for table in assessment.tables] == [study]
    assert not list(filter(STRAY.search, assessment.warnings))
    return json.loads(render_json(assessment))["studies"][study]


def assert_live_results_agree(name, found):
    study, settings, columns = CASES[name]
    values = live.Calculation(TEMPLATES[study], live.Filling(settings, columns))
    assert values("live_check") == "Ready"
    for key, expected in reported(study, settings, found).items():
        shown = values(f"live_{key}")
        assert (shown[:-1] if isinstance(shown, list) else shown) == pytest.approx(expected, rel=1e-6), key


@pytest.mark.parametrize("name", CASES)
def test_a_filled_template_is_reported_and_its_live_results_agree(name, tmp_path):
    assert_live_results_agree(name, results(fill(tmp_path / "a.xlsx", *CASES[name]), CASES[name][0]))


@pytest.mark.parametrize("study", TEMPLATES)
def test_a_template_filled_in_under_an_earlier_release_is_still_read(study):
    files = sorted(FROZEN.glob(f"{study}_[0-9]*.xlsx"))
    assert files, "save a filled copy of the new template in tests/frozen"
    for path in files:
        assert_live_results_agree(study, results(path, study))


@pytest.mark.parametrize("study", TEMPLATES)
def test_a_blank_template_shows_no_number_and_is_refused_clearly(study):
    path = builder.FOLDER / "templates" / f"{study}.xlsx"
    (problem,) = assess(path, TODAY).problems
    assert str(problem).endswith(
        f"{TEMPLATES[study].sheet}, row 1: there are no readings under these headers"
    )
    book = openpyxl.load_workbook(path, data_only=True)
    shown = [cell for sheet in book for row in sheet.values for cell in row if cell is not None]
    assert all(isinstance(cell, str) and not cell.startswith("#") for cell in shown)
    assert "Enter the data to see results." in shown


_DATES = CASES["tubes"][2]["Date"]


@pytest.mark.parametrize(
    ("name", "settings", "columns", "words"),
    [
        ("tubes", {}, {"Wall (mm)": ["1.5 mm", *[1.6] * 39]}, "Wall takes plain numbers"),
        ("tubes", {"Required wall (mm)": "1.1 mm"}, {}, "Required wall takes plain numbers"),
        ("tubes", {}, {"Date": _DATES[:-1]}, "its date"),
        ("tubes", {}, {"Date": [_DATES[0] + timedelta(days=n) for n in range(40)]}, "where the latest"),
        ("loss in percent, by age", {}, {"Wall loss (%)": [0.35, *[20] * 39]}, "Write 35"),
        ("loss in percent, by age", {"Nominal wall (in)": None}, {}, "need Nominal wall"),
        ("life", {}, {"Status": ["Failed"] * 9 + ["Running"]}, "Choose Status"),
        ("life", {}, {"Status": ["Failed"] * 9}, "its Status"),
        ("failure_rate", {"Hours basis": "cumulative"}, {}, "Hours basis"),
        ("failure_rate", {}, {"Failure mode": ["Leak"] * 5}, "Hours basis"),
        ("no prior", {}, {"Installation": list("AABBB")}, "pooling"),
        ("pipeline", {}, {"Depth (%)": [0.22, 0.45, 0.31]}, "Write 35"),
        ("pipeline", {"Method": "RP-F101"}, {}, "Choose Method"),
    ],
)
def test_live_results_stand_down_where_they_could_differ_from_the_report(name, settings, columns, words):
    study, usual_settings, usual_columns = CASES[name]
    template = TEMPLATES[study]
    values = live.Calculation(template, live.Filling(usual_settings | settings, usual_columns | columns))
    assert words in values("live_check")
    assert {values(f"live_{each.key}") for each in template.results} == {""}


def test_a_wall_given_only_where_it_changes_is_not_taken_for_the_nominal_one():
    _, settings, columns = CASES["pipeline"]
    values = live.Calculation(TEMPLATES["pipeline"], live.Filling(settings, columns | {"Wall (mm)": [6.4]}))
    assert values("live_erf")[1:3] == ["Needs Wall"] * 2


def new(*arguments):
    return CliRunner().invoke(app, ["new", *map(str, arguments)]).exit_code


@pytest.mark.parametrize("kind", [*TEMPLATES, "gallery", "form"])
def test_new_writes_the_workbook_and_never_overwrites(kind, tmp_path):
    path = tmp_path / "new folder" / "E-101.2.xlsx"
    name = "example_form" if kind == "form" else kind
    assert new(kind.upper(), path.with_suffix("")) == 0
    assert path.read_bytes() == next(builder.FOLDER.rglob(f"{name}.xlsx")).read_bytes()
    path.write_bytes(b"my own work")
    assert new(kind, path) == 1
    assert path.read_bytes() == b"my own work"


def test_new_refuses_a_folder_or_another_format(tmp_path):
    assert (new("tubes", tmp_path), new("tubes", tmp_path / "a.csv")) == (2, 2)
    assert not list(tmp_path.iterdir())
