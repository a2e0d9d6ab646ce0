"""Lives as they are kept. All are synthetic, and checked against SciPy or the same lives in cells."""

import math
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from scipy import stats

from tests.studies.test_life import JUDGED, TEN, result
from tests.support import ROOT, TODAY, assess_rows, write_workbook
from xlcorrosion import assess, udfs
from xlcorrosion.assets.judging import judge
from xlcorrosion.assets.loading import assets_of
from xlcorrosion.model.place import Place
from xlcorrosion.model.work import Decided, Decision
from xlcorrosion.report.html import render_html

EARLY = [150, 320, 410, 620, 800, 950]
AGED = JUDGED | {"Current age": "100 h", "Annual use": "20 h"}


def batch(assessment):
    return result(assessment)["batches"][0]


def withheld(assessment):
    return [each.code for each in assessment.questions if each.effect == "withhold"]


def test_entry_ages_in_a_report():
    """The shape and scale were computed apart from the product."""
    found = assess(ROOT / "tests/cases/failures/late_entry.csv", TODAY, JUDGED | {"Current age": "10 years"})
    assert (batch(found)["shape"], batch(found)["scale"]) == pytest.approx((1.61802, 19.1195), rel=5e-6)
    assert "19 units came under watch" in render_html(found)


def test_entry_ages_in_another_unit(tmp_path):
    rows = [["Life (years)", "Entry age (months)"], *([life, 6 * life] for life in TEN)]
    expected = udfs.WEIBULL_FIT(TEN, "scale", entry=[life / 2 for life in TEN])
    assert batch(assess_rows(tmp_path, rows))["scale"] == pytest.approx(expected)


def test_entry_ages_under_an_unknown_header_withhold(tmp_path):
    lives = np.sqrt(25**2 + 30**2 * np.random.default_rng(1).exponential(size=40)).round(1)
    rows = [[life, round(life * 0.8, 1)] for life in lives.tolist()]
    settings = JUDGED | {"Current age": "15 years"}
    assert assess_rows(tmp_path, [["Life (years)", "Entry age"], *rows], **settings).verdict.status == "act"
    assert (
        assess_rows(tmp_path, [["Life (years)", "Alter"], *rows], **settings).verdict.status == "no_verdict"
    )


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["lower", "upper", "event", "count"],
            [1, 1, "Left", 2],
            [1, 2, "Interval", 3],
            [2, 3, "Interval", 5],
            [3, 3, "Right", 9],
        ],
        [["Last seen sound", "Found failed", "Qty"], [None, 1, 2], [1, 2, 3], [2, 3, 5], [3, None, 9]],
        [["Life", "Upper", "Count"], ["*", 1, 2], [1, 2, 3], [2, 3, 5], [3, "*", 9]],
        [
            ["Life", "Found failed", "Count", "Failed"],
            [0, 1, 2, 1],
            [1, 2, 3, 1],
            [2, 3, 5, 1],
            [3, None, 9, 0],
        ],
        [
            ["Last inspected", "Age", "Status", "Count"],
            [0, 1, "F", 2],
            [1, 2, "F", 3],
            [2, 3, "F", 5],
            [2, 3, "S", 9],
        ],
        [
            ["Number in State", "Last Inspected", "State F or S", "State End Time"],
            [2, 0, "F", 1],
            [3, 1, "F", 2],
            [5, 2, "F", 3],
            [9, None, "S", 3],
        ],
    ],
)
def test_every_way_of_writing_intervals_agrees_with_scipy(tmp_path, rows):
    data = stats.CensoredData(left=[1] * 2, right=[3] * 9, interval=[[1, 2]] * 3 + [[2, 3]] * 5)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    found = assess_rows(tmp_path, rows)
    assert [batch(found)[key] for key in ("shape", "scale", "intervals")] == pytest.approx(
        [shape, scale, 10], rel=1e-4
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Life", "Entry age"], [12, 2], [9, 14]], "B3: the entry age, 14, is after the unit failed"),
        ([["Life", "Entry age"], [12, 2], [9, -1]], "B3: an entry age cannot be negative"),
        ([["Life", "Found failed"], [1, 2], [3, 2.5]], "B3: the upper end, 2.5, is below the lower, 3"),
        ([["Life", "Found failed", "Status"], [1, 2, "F"], [3, 4, "S"]], "B3: this unit is suspended"),
        ([["Life", "Status"], [1, "F"], [3, "Interval"]], "row 3: this unit failed in an interval"),
        ([["Life (h)", "Entry age (km)"], [12, 2], [9, 1]], "not in the unit of the lives"),
        ([["Life", "Found failed"], [1, 2], [3, "soon"]], 'B3: "soon"'),
        ([["Installed", "Removed"], [date(2020, 1, 2), date(2020, 1, 1)]], "A2: the part was fitted on"),
        ([["Installed", "Removed"], [date(2020, 1, 2), None]], '"Inspection date"'),
    ],
)
def test_what_cannot_be_is_refused_by_cell(tmp_path, rows, message):
    assert message in str(assess_rows(tmp_path, rows).problems[0])


def test_lives_from_the_dates_of_fitting_and_removal(tmp_path):
    start = date(2020, 1, 1)
    rows = [[start, start + timedelta(life), "Preventive" if life == 620 else "Failure"] for life in EARLY]
    rows = [["Installed", "Removed", "Reason"], *rows, [TODAY - timedelta(700), None, None]]
    expected = udfs.WEIBULL_FIT([*EARLY, 700], "scale", censored=[0, 0, 0, 1, 0, 0, 1])
    assert batch(assess_rows(tmp_path, rows, **JUDGED))["scale"] * 365.25 == pytest.approx(expected)


@pytest.mark.parametrize("header", ["Failure mode", "Stan"])
def test_suspensions_in_an_unknown_language_are_known_by_their_ties(tmp_path, header):
    rows = [["Life (h)", header], *([life, "Łożysko"] for life in EARLY), *[[3000, "Pracuje"]] * 30]
    assert batch(assess_rows(tmp_path, rows))["suspensions"] == 30


def test_labels_that_may_be_statuses_withhold_only_if_that_is_worse(tmp_path):
    late = [[3000 + 11 * number, "B"] for number in range(40)]
    found = assess_rows(tmp_path, [["Life (h)", "Kod"], *([life, "A"] for life in EARLY), *late], **AGED)
    assert "maybe-status" in withheld(found)
    mixed = [[10 * life, "AB"[number % 2]] for number, life in enumerate(TEN * 2)]
    assert assess_rows(tmp_path, [["Life (h)", "Kod"], *mixed], **AGED).verdict.status == "ok"


def test_a_letter_among_failure_modes_is_no_status(tmp_path):
    rows = [["Life (h)", "Failure mode"], *([life, "ABC"[number % 3]] for number, life in enumerate(TEN))]
    assert batch(assess_rows(tmp_path, rows))["suspensions"] == 0


@pytest.mark.parametrize(("status", "expected"), [("F", "no_verdict"), ("S", "ok")])
def test_a_failure_with_no_life_withholds(tmp_path, status, expected):
    rows = [["Life (h)", "Status"], [None, status], *([10 * life, "F"] for life in TEN)]
    assert assess_rows(tmp_path, rows, **AGED).verdict.status == expected


@pytest.mark.parametrize(("short", "status"), [(5, "no_verdict"), (0.5, "plan"), (-1, "act")])
def test_an_age_with_no_date_is_never_ok(tmp_path, short, status):
    age = udfs.WEIBULL_LIFE(TEN, 0.1, 0.95) - short
    rows = [["Life (years)"], *([life] for life in TEN)]
    found = assess_rows(tmp_path, rows, **{"Current age": f"{age} years", "Allowed probability": "10 %"})
    assert (found.verdict.status, found.verdict.due) == (status, None)
    assert ("no-inspection-date" in withheld(found)) == (short > 0)


def test_a_replacement_starts_the_age_again(tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", {"A": [["Life (years)"], *([life] for life in TEN)]})
    (asset,) = assets_of(
        path, path.name, JUDGED | {"Current age": "90 years", "Inspection date": "2025-01-01"}
    )
    renewed = Decision(Decided.REPLACED, "", date(2025, 6, 1), "Engineer", Place("site"))
    days = math.floor(udfs.WEIBULL_LIFE(TEN, 0.1, 0.95) * 365.25)
    assert judge(replace(asset, decisions=(renewed,)), TODAY).verdict.due == renewed.date + timedelta(days)
    earlier = replace(renewed, date=date(2024, 1, 1))
    assert judge(replace(asset, decisions=(earlier,)), TODAY).verdict.status == "act"


@pytest.mark.parametrize(
    "rows",
    [
        [["Life (h)"], [150], [320], ["3000+"], ["> 3100"], ["3200.5+"]],
        [["Failure time (h)", "Suspension time (h)"], [150, 3000], [320, 3100], [None, 3200.5]],
    ],
)
def test_suspensions_written_as_textbooks_do(tmp_path, rows):
    expected = udfs.WEIBULL_FIT([150, 320, 3000, 3100, 3200.5], "scale", censored=[0, 0, 1, 1, 1])
    assert batch(assess_rows(tmp_path, rows))["scale"] == pytest.approx(expected)


def test_a_sites_own_word_for_a_status(tmp_path):
    rows = [["Life (h)", "Status"], *([life, "Kaputt" if life < 900 else "Läuft"] for life in EARLY)]
    assert "under Names" in assess_rows(tmp_path, rows).problems[0].remedy
    names = [["Name", "Means"], ["Kaputt", "Failed"], ["Läuft", "Suspended"]]
    write_workbook(tmp_path / "xlcorrosion.xlsx", {"Names": names})
    assert batch(assess_rows(tmp_path, rows))["suspensions"] == 1
