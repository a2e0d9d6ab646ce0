"""Each case makes one slip in a synthetic table that is otherwise sound, so its cell and cause are known."""

from datetime import date

import pytest

from tests.studies.bundles import bundle, one_column, walls
from tests.studies.test_burst_tests import ERRORS, specimen
from tests.studies.test_burst_tests import HEADERS as TEST_HEADERS
from tests.support import ROOT, assess_rows
from xlcorrosion.studies.asset import assess

NEW = {"nominal_wall": "2.11 mm", "in_service": "2018-01-01", "inspection_date": "2024-01-01"}
A, B, C, FUTURE = date(2016, 3, 1), date(2020, 3, 1), date(2024, 3, 1), date(2094, 3, 1)
DECIMAL, INCHES = "a misplaced decimal point", "inches given as millimetres"


def check(found, status, *words):
    """One warning or problem has all the words; with none, nothing is suspect."""
    said = [*map(str, found.problems), *found.warnings]
    assert status in (None, found.verdict.status), found.verdict
    if words:
        assert any(all(word in each for word in words) for each in said), said
    else:
        assert not [each for each in said if "Suspect" in each]


@pytest.mark.parametrize(
    ("first", "settings", "status", "words"),
    [
        (1.8, {}, "ok", ()),
        (18, {}, "error", ("A2", DECIMAL)),
        (18, {"nominal_wall": None}, None, ("A2", DECIMAL)),
        (0.18, {}, "act", ("A2", DECIMAL)),
        (0.071, {"nominal_wall": None}, "act", ("A2", INCHES)),
        (0.5, {}, "act", ()),
        (1.8, {"required_wall": "0.0315 mm"}, "no_verdict", ("--set", INCHES)),
        (1.8, {"required_wall": "0.08 mm"}, "no_verdict", ("--set", DECIMAL)),
        (1.8, {"required_wall": "0.8 in"}, "error", ("less than the nominal",)),
        (1.8, {"nominal_wall": "0.083 mm"}, "error", ("less than the nominal", INCHES)),
        (1.8, {"inspection_date": "2094-01-01"}, "no_verdict", ("in the future",)),
    ],
)
def test_tubes(tmp_path, first, settings, status, words):
    check(bundle(tmp_path, one_column([first, *walls()]), **NEW | settings), status, *words)


def test_whole_inspections_in_the_wrong_unit(tmp_path):
    inches = [round(each / 25.4, 4) for each in walls()]
    check(bundle(tmp_path, one_column(inches), **NEW), "act", "A2", INCHES, "more")
    check(bundle(tmp_path, one_column(walls(), "Wall (in)"), **NEW), "error", "millimetres given as inches")
    pits = one_column([round(0.083 - each, 4) for each in inches], "Pit depth (mm)")
    check(bundle(tmp_path, pits, **NEW), "no_verdict", "A2", INCHES)


def test_a_tube_listed_twice(tmp_path):
    rows = [["Tube", "Wall (mm)"], *([f"T{at % 29}", wall] for at, wall in enumerate(walls()))]
    check(bundle(tmp_path, rows, **NEW), "ok", "the worst reading counts", "(T0)")


@pytest.mark.parametrize(
    ("readings", "settings", "status", "words"),
    [
        ([(A, 10), (B, 9.9), (C, 9.8)], {}, "ok", ()),
        ([(A, 10), (B, 9.9), (C, 98)], {}, "no_verdict", ("C4", DECIMAL)),
        ([(A, 10), (C, 98)], {"Nominal wall": "10 mm"}, "error", ("C3", DECIMAL)),
        ([(A, 10), (C, 16)], {"Nominal wall": "10 mm"}, "no_verdict", ("C3", "far above")),
        ([(A, 10), (C, 0.98)], {}, "act", ("C3", DECIMAL)),
        ([(A, 0.394), (C, 9.8)], {}, "no_verdict", ("C2", INCHES)),
        ([(A, 10), (C, 9.8)], {"Required wall": "0.236 mm"}, "no_verdict", (INCHES,)),
        ([(A, 10), (FUTURE, 9.8)], {}, "no_verdict", ("B3", "in the future")),
        ([(A, 10), (C, 9.8), (C, 9.8)], {}, "ok", ("C4", "twice")),
        ([(A, 100), (C, 5)], {"Nominal wall": "10 mm"}, "act", ("C2", DECIMAL)),
    ],
)
def test_thickness(tmp_path, readings, settings, status, words):
    rows = [["Location", "Date", "Wall (mm)"], *(["Tee", *each] for each in readings)]
    check(assess_rows(tmp_path, rows, **{"Required wall": "6 mm"} | settings), status, *words)


def test_only_the_suspect_location_loses_its_ok(tmp_path):
    rows = [
        ["Location", "Date", "Wall (mm)"],
        ["Tee", A, 10],
        ["Tee", C, 98],
        ["Bend", A, 10],
        ["Bend", C, 9.8],
    ]
    locations = assess_rows(tmp_path, rows, **{"Required wall": "6 mm"}).sections[0].findings.locations
    assert {each.name: each.status for each in locations} == {"Tee": "no_verdict", "Bend": "ok"}


@pytest.mark.parametrize(("last", "words"), [(1700, ()), (17000, ("A10", DECIMAL)), (170, ("A10", DECIMAL))])
def test_lives(tmp_path, last, words):
    check(assess_rows(tmp_path, one_column([*range(1000, 1800, 100), last], "Life (h)")), None, *words)


@pytest.mark.parametrize(
    ("last", "settings", "status", "words"),
    [
        ([C, 8000, 0], {}, "ok", ()),
        ([C, 80000, 0], {}, "no_verdict", ("B10", DECIMAL)),
        ([date(2017, 3, 1), 8000, 1], {}, "no_verdict", ("B10", "twice")),
        ([FUTURE, 8000, 0], {}, "no_verdict", ("A10", "in the future")),
        ([date(1999, 3, 1), 8000, 0], {"In service": "2009-01-01"}, "error", ("A10", "before In service")),
    ],
)
def test_failure_records(tmp_path, last, settings, status, words):
    rows = [["Date", "Hours", "Failures"], *([date(year, 3, 1), 8000, 1] for year in range(2010, 2018)), last]
    limits = {"Mission time": "100 h", "Allowed probability": "10 %"}
    check(assess_rows(tmp_path, rows, **limits | settings), status, *words)


@pytest.mark.parametrize(("error", "words"), [(1.05, ()), (1.1, ("A7", "twice")), (10.5, ("A7", DECIMAL))])
def test_burst_tests(tmp_path, error, words):
    rows = [TEST_HEADERS, *map(specimen, [*ERRORS, error])]
    check(assess_rows(tmp_path, rows, Units="SI"), "no_verdict", *words)


@pytest.mark.parametrize("folder", ["workbooks/examples", "tests/frozen"])
def test_shipped_files_raise_no_alarm(folder):
    paths = list((ROOT / folder).glob("*.xlsx"))
    assert paths
    for path in paths:
        check(assess(path, date(2027, 1, 1)), None)


def test_real_deep_pits_raise_no_alarm(field_data):
    settings = {"Nominal wall": "2.11 mm", "Required wall": "0.8 mm", "Units": "SI"}
    check(assess(field_data / "iris_tubes.csv", C, settings), "act")
