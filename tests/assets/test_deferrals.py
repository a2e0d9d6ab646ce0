"""A deferral moves a date, and never a limit. The dates follow from the readings, by hand."""

from datetime import date

import pytest

from tests.support import write_workbook
from xlcorrosion import assess

TODAY = date(2026, 12, 21)
# It loses 0.5 mm a year, and so reaches 4 mm in 2046.
WALLS = [["Tag", "A"], ["Required wall", "4 mm"], ["Code", "API 510"], [], ["CML", "Date", "Wall (mm)"]]
WALLS += [["TML-1", date(2022, 6, 1), 16], ["TML-1", date(2026, 6, 1), 14]]
# 70 % of 10 mm, growing 0.5 mm a year, is 80 % in June 2028.
LINE = [["Tag", "A"], ["Diameter", "324 mm"], ["Nominal wall", "10 mm"], ["Grade", "X52"], ["MAOP", "3 MPa"]]
LINE += [["Corrosion rate", "0.5 mm/year"], ["Inspection date", date(2026, 6, 1)], []]
LINE += [["Distance (m)", "Depth (%)", "Length (mm)"], [10, 70, 20]]


@pytest.fixture
def deferred(tmp_path):
    def run(rows, until, today=TODAY, decided=date(2026, 12, 1)):
        head = ["Tag", "Item", "Decision", "Date", "Until", "Approved by"]
        decision = ["A", None, "deferred", decided, until, "Integrity engineer"]
        write_workbook(tmp_path / "xlcorrosion.xlsx", {"Decisions": [head, decision]})
        found = assess(write_workbook(tmp_path / "A.xlsx", {"Data": rows}), today)
        return found.verdict.status, found.verdict.due, [each.code for each in found.questions]

    return run


def test_a_deferral_within_the_life_only_moves_the_date(deferred):
    assert deferred(WALLS, date(2040, 1, 1)) == ("ok", date(2040, 1, 1), [])


@pytest.mark.parametrize("rows", [WALLS, LINE])
def test_a_deferral_past_the_limit_is_never_ok_and_lapses_there(deferred, rows):
    status, due, codes = deferred(rows, date(2050, 1, 1))
    assert (status, due) == ("no_verdict", date(2050, 1, 1))
    assert "deferred-past-limit" in codes
    assert deferred(rows, date(2050, 1, 1), today=date(2047, 1, 1))[0] == "act"


def test_a_deferral_that_later_readings_ended_is_only_a_record(deferred):
    assert deferred(WALLS, date(2026, 8, 1), decided=date(2025, 1, 1))[2] == []


@pytest.mark.parametrize(("name", "status"), [("tml 01", "act"), ("1", "no_verdict")])
def test_a_location_spelt_anew_keeps_its_history_or_is_asked_about(tmp_path, name, status):
    rows = [*WALLS[:5], ["TML-1", date(2022, 6, 1), 11.9], ["TML-1", date(2024, 6, 1), 11.8]]
    rows += [[name, date(2026, 1, 1), 4.5]]
    assert assess(write_workbook(tmp_path / "A.xlsx", {"Data": rows}), TODAY).verdict.status == status
