"""Expected values are worked by arithmetic: 1 mm in the last four years, and 2.5 mm in hand."""

from datetime import date, datetime

import pytest

from xlcorrosion.udfs import CORROSION_RATE, REMAINING_LIFE

DATES = [date(2024, 3, 1), date(2016, 3, 1), date(2020, 3, 1)]
WALLS = [8.5, 10, 9.5]


@pytest.mark.parametrize("dates", [DATES, [45352, 42430, 43891], [each.isoformat() for each in DATES]])
def test_dates_of_every_kind_in_any_order(dates):
    assert CORROSION_RATE(dates, WALLS) == [["long_term", 0.1875], ["short_term", 0.25], ["governing", 0.25]]
    assert dict(REMAINING_LIFE(dates, WALLS, 6)) == {
        "years": 10,
        "retirement_date": datetime(2034, 3, 1),
        "next_inspection": datetime(2029, 3, 1),
    }


def test_at_rate_0_only_the_next_measurement_has_a_value():
    found = dict(REMAINING_LIFE(DATES, [10.1, 10, 10], 6, None, 653))
    assert found["years"] == found["retirement_date"]
    assert found["years"].startswith("#NUM! walls: the corrosion rate is 0")
    assert found["next_inspection"] == datetime(2039, 3, 1)


def test_a_wall_at_its_limit_has_no_life_even_at_rate_0():
    found = dict(REMAINING_LIFE(DATES, [6, 6, 6], 6))
    assert list(found.values()) == [0, datetime(2024, 3, 1), datetime(2024, 3, 1)]


def test_a_missed_survey_is_skipped_but_a_reading_needs_its_date():
    assert CORROSION_RATE(DATES, [8.5, 10, None], "short_term") == 0.1875
    assert "blank" in CORROSION_RATE([None, *DATES[1:]], WALLS, "short_term")


def test_refusals():
    assert "look like years" in CORROSION_RATE([2024, 2016, 2020], WALLS)
    assert "not a date" in CORROSION_RATE(["03/04/2021", *DATES[1:]], WALLS)
    assert "9999" in REMAINING_LIFE(DATES, [9.99999, 10, 10], 6, "retirement_date")
    assert "570-1" in REMAINING_LIFE(DATES, WALLS, 6, "years", "570")


@pytest.mark.parametrize(("rules", "mm"), [("report_mm", 1), ("REPORT_IN", 25.4)])
def test_the_reports_rules_on_request(rules, mm):
    dates, walls = [*DATES, date(2024, 2, 28)], [each / mm for each in (*WALLS, 8.6)]
    assert CORROSION_RATE(dates, walls, "governing") * mm == pytest.approx(0.1 / 2 * 365.25)
    assert CORROSION_RATE(dates, walls, "governing", rules) * mm == pytest.approx(0.25)
    assert REMAINING_LIFE(DATES, [7 / mm] * 3, 6.746 / mm, "years", None, rules) == pytest.approx(10)
    assert "six months" in CORROSION_RATE(dates[::3], walls[::3], None, rules)
