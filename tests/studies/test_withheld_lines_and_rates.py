"""Synthetic files that must not give a plain OK, each beside a like one that must. Expected: the manual."""

from datetime import date

import pytest

from tests.support import assess_rows, write_workbook
from xlcorrosion.report.json import render_json
from xlcorrosion.studies.asset import assess

DAY = date(2026, 12, 21)
PIPE = {"Diameter": "24 in", "Grade": "X65", "MAOP": "70 bar", "Nominal wall": "10 mm"}
HEADERS = ["Distance (m)", "Feature", "Depth (%)", "Length (mm)"]
MILD = [[10, "Metal loss", 20, 30], [20, "Metal loss", 25, 40]]


def status(folder, rows, settings):
    return assess_rows(folder, rows, DAY, **settings).verdict.status.value


@pytest.mark.parametrize(
    ("extra", "rows", "expected"),
    [
        ([], [[40, "Corrosion under coating", None, 200]], "no_verdict"),
        ([], [[40, "Anomaly", None, 200]], "no_verdict"),
        ([], [[40, "Leak"]], "no_verdict"),
        ([], [[40, "Corrosion coupon", None, 200], [50, "Leak detector"], [60, "Road", None, 9000]], "ok"),
        ([], [[39.9, "Sleeve to be installed", None, 1000], [40, "Metal loss", 85, 300]], "act"),
        ([], [[39.9, "Sleeve?", None, 1000], [40, "Metal loss", 85, 300]], "act"),
        ([], [[40, "Mill anomaly", 75, 400]], "no_verdict"),
        ([], [[40, "Mill anomaly", 15, 400], [50, "Dent", 75, 400]], "ok"),
        (["Mod B31G Pburst (bar)"], [[40, "Metal loss", 40, 50, 75]], "no_verdict"),
        (["Repaired"], [[40, "Metal loss", 85, 300, "Yes?"]], "act"),
        (["Depth (mm)"], [[40, "Metal loss", 8.5, 50, 8.5]], "no_verdict"),
        (["Depth (mm)"], [[40, "Metal loss", 30, 50, 3]], "ok"),
        (["Comment"], [[40, "Metal loss", 30, 50, "Associated with dent"]], "no_verdict"),
        (["Comment"], [[40, "Metal loss", 30, 50, "No dent or crack"]], "ok"),
    ],
)
def test_rows_of_a_list(tmp_path, extra, rows, expected):
    assert status(tmp_path, [HEADERS + extra, *MILD, *rows], PIPE) == expected


@pytest.mark.parametrize(("last", "expected"), [(10, "no_verdict"), (15, "ok")])
def test_a_gap_where_the_wall_changes(tmp_path, last, expected):
    rows = [[*HEADERS, "Wall (mm)"], [*MILD[0], 15], MILD[1], [90, "Metal loss", 20, 30, last]]
    assert status(tmp_path, rows, PIPE) == expected


@pytest.mark.parametrize(("day", "expected"), [("2005-01-01", "no_verdict"), ("2025-01-01", "ok")])
def test_an_old_run_with_no_rate(tmp_path, day, expected):
    assert status(tmp_path, [HEADERS, *MILD], PIPE | {"Inspection date": day}) == expected


def test_an_earlier_section_is_not_an_earlier_run(tmp_path):
    sheets = {"2025": [HEADERS, [900, "Metal loss", 85, 30], [990, "Pit", 20, 9]], "2026": [HEADERS, *MILD]}
    path = write_workbook(tmp_path / "line.xlsx", sheets)
    assert assess(path, DAY, PIPE).verdict.status.value == "no_verdict"
    assert assess(path, DAY, PIPE | {"Run": "2026"}).verdict.status.value == "ok"


METER = [["Hours"], [6000], [9000], [10000], [11000], [13000], [15000], [17000], [19000]]
OVER = [["Date", "Hours"], *([date(2025, n + 1, 1), h] for n, h in enumerate([13000, 6000, 15000, 9000]))]
MODES = [["Failure mode", "Hours", "Failures"], ["Leak", 20000, 2], ["Wear", 20100, 2], ["Seal", 19900, 2]]


@pytest.mark.parametrize(
    ("rows", "settings", "expected"),
    [
        (METER, {}, "no_verdict"),
        (METER, {"Hours basis": "separate"}, "ok"),
        (METER, {"Allowed probability": "50 %"}, "ok"),
        (OVER, {}, "no_verdict"),
        (OVER, {"Hours basis": "separate"}, "ok"),
        (MODES, {}, "no_verdict"),
        ([["Hours", "Trips"], [8000, 4], [8100, 6], [7900, 5]], {}, "no_verdict"),
        (
            [["Hours", "Failure mode"], [8000, "Leak"], [8100, "Leak"], *[[None, "Leak"]] * 5],
            {},
            "no_verdict",
        ),
        ([["Calendar hours", "Uptime (h)", "Failures"], [8760, 900, 1], [8760, 800, 1]], {}, "error"),
    ],
)
def test_a_failure_log_that_reads_two_ways(tmp_path, rows, settings, expected):
    assert (
        status(tmp_path, rows, {"Mission time": "1000 h", "Allowed probability": "20 %"} | settings)
        == expected
    )


def test_a_failure_with_no_life_is_warned_of(tmp_path):
    rows = [["Life (h)", "Status"], [2100, "F"], [None, "F"], [2900, "F"], [3300, "F"], [3800, "F"]]
    assert "Rows with no life were left out" in render_json(assess_rows(tmp_path, rows))


def test_tables_of_equal_hours_may_be_one_period(tmp_path):
    sheets = {name: [["Hours", "Failures"], [20000, 3]] for name in ("Seals", "Bearings")}
    path = write_workbook(tmp_path / "pump.xlsx", sheets)
    found = assess(path, DAY, {"Mission time": "1000 h", "Allowed probability": "20 %"})
    assert found.verdict.status.value == "no_verdict"
