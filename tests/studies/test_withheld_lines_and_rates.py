"""Synthetic files that must not give a plain OK, each beside a like one that must. Expected: the manual."""

from datetime import date

import pytest

from tests.support import assess_rows, write_workbook
from xlcorrosion.report.json import render_json
from xlcorrosion.studies.asset import assess

DAY = date(2026, 12, 21)


def status(folder, rows, settings):
    return assess_rows(folder, rows, DAY, **settings).verdict.status.value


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
