"""Plugs, retubes, full inspections and the tube sheet. The tubes are synthetic, and dates are worked here."""

import math
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from tests.support import assess_rows, write_workbook
from xlcorrosion import assess, charts, udfs
from xlcorrosion.report.html import render_html

NEW, BEFORE, READ, TODAY = date(2016, 1, 1), date(2023, 1, 1), date(2026, 1, 1), date(2026, 2, 1)
AGE = (READ - NEW).days
SETTINGS = {"Nominal wall": "2 mm", "Allowed loss": "60 %", "In service": str(NEW), "Tubes": "100"}


def listed(cells, day=READ, columns=10):
    return [[day, at // columns + 1, at % columns + 1, cell] for at, cell in enumerate(cells)]


def judged(tmp_path, lines, **changes):
    given = SETTINGS | {name.replace("_", " "): value for name, value in changes.items()}
    rows = [["Date", "Row", "Tube", "Wall loss (%)"], *lines]
    return assess_rows(tmp_path, rows, TODAY, **{name: value for name, value in given.items() if value})


def found_in(assessment):
    assert not assessment.problems
    return assessment.sections[0].findings.to_json()


def jobs(assessment, action):
    return {job.item: job.due for job in assessment.work if job.action == action}


def codes(assessment):
    return {each.code for each in assessment.questions}


def test_each_tube_is_due_half_way_at_the_greater_of_its_two_rates(tmp_path):
    earlier, later = [39, 10, "<20", *[5] * 97], [40, 40, 30, *[5] * 97]
    gap = (READ - BEFORE).days
    days = {"tube 1-1": 20 / (40 / AGE) / 2, "tube 1-2": 20 / (30 / gap) / 2, "tube 1-3": 30 / (30 / gap) / 2}
    assessment = judged(tmp_path, listed(earlier, BEFORE) + listed(later))
    assert jobs(assessment, "plug") == {item: READ + timedelta(int(each)) for item, each in days.items()}
    assert (assessment.verdict.status, found_in(assessment)["governed_by"]) == ("plan", "plugging")


def test_a_tube_that_the_latest_sample_missed_is_still_projected(tmp_path):
    earlier = listed([50, *range(5, 15)], BEFORE)
    later = listed([None] * 20 + list(range(5, 25)))[20:]
    due = BEFORE + timedelta(int(10 / (50 / (BEFORE - NEW).days) / 2))
    assessment = judged(tmp_path, earlier + later)
    assert (assessment.verdict.status, jobs(assessment, "plug")["tube 1-1"]) == ("act", due)


def test_samples_that_are_only_numbered_are_not_followed(tmp_path):
    lines = [[BEFORE, at + 1, 5 + at] for at in range(12)] + [[READ, at + 1, 20 - at] for at in range(11)]
    assessment = assess_rows(tmp_path, [["Date", "Tube", "Wall loss (%)"], *lines], TODAY, **SETTINGS)
    assert "tubes-not-followed" in codes(assessment)
    assert not any(each.recent for each in assessment.sections[0].findings.to_plug)


@pytest.mark.parametrize(("plugged", "status"), [(10, "ok"), (11, "act")])
def test_the_share_that_may_be_plugged(tmp_path, plugged, status):
    by_list = judged(tmp_path, listed(["Plugged"] * plugged + [5] * (100 - plugged)))
    by_count = judged(tmp_path, listed([5] * (100 - plugged)), Tubes_plugged=str(plugged))
    assert by_list.verdict.status == by_count.verdict.status == status
    assert found_in(by_list)["spare_tubes"] == found_in(by_count)["spare_tubes"] == 10 - plugged


def test_many_plugs_in_a_bundle_of_unknown_size_withhold(tmp_path):
    assessment = judged(tmp_path, listed(["Plugged"] * 20 + [4, 5, 6, 7] * 10), Tubes=None)
    assert (assessment.verdict.status, "no-tubes" in codes(assessment)) == ("no_verdict", True)


def test_the_bundle_runs_out_when_one_more_than_its_spares_reaches_the_limit(tmp_path):
    assessment = judged(tmp_path, listed(["PLG"] * 8 + [50, 45, 40, 35] + [5] * 88))
    third = READ + timedelta(int(20 / (40 / AGE)))
    assert found_in(assessment)["runs_out_date"] == str(third)
    assert jobs(assessment, "replace") == {"": third}
    assert "too-many-to-plug" in codes(assessment)


def test_in_a_sample_each_tube_stands_for_several(tmp_path):
    """40 of 400 are read and 40 may be plugged, so the fifth worst stands for the 41st."""
    found = found_in(judged(tmp_path, listed(range(1, 41)), Tubes="400"))
    assert found["runs_out_age_days"] == pytest.approx(AGE * 60 / 36)


def test_a_tube_plugged_after_its_reading_still_speaks_for_the_unread(tmp_path):
    sample = listed([70, *range(5, 35)])
    alone, plugged = (judged(tmp_path, sample + more) for more in ([], [[READ, 1, 1, "Plugged"]]))
    assert "tube 1-1" in jobs(alone, "plug")
    assert "tube 1-1" not in jobs(plugged, "plug")
    assert found_in(alone)["inspections"] == found_in(plugged)["inspections"]


@pytest.mark.parametrize(
    ("item", "decision", "status"),
    [("tube 1-1", "plugged", "ok"), ("R1 C1", "replaced", "ok"), ("tube 9-11", "plugged", "act")],
)
def test_a_decision_closes_its_tube(tmp_path, item, decision, status):
    rows = [["Tag", "E-1"], *map(list, SETTINGS.items()), [], ["Date", "Row", "Tube", "Wall loss (%)"]]
    path = write_workbook(tmp_path / "a.xlsx", {"Data": rows + listed([70] + [5] * 99)})
    decided = [
        ["Tag", "Item", "Decision", "Date", "Approved by"],
        ["E-1", item, decision, date(2026, 1, 9), "Integrity engineer"],
    ]
    write_workbook(tmp_path / "xlcorrosion.xlsx", {"Decisions": decided})
    assessment = assess(path, TODAY)
    assert assessment.verdict.status == status
    assert ("unknown-tube" in codes(assessment)) == (status == "act")


def test_ages_run_from_the_retube(tmp_path):
    lines = listed([70] * 100, date(2022, 6, 1)) + listed([30] + [5] * 99)
    assessment = judged(tmp_path, lines, Retubed=str(BEFORE))
    assert jobs(assessment, "plug")["tube 1-1"] == READ + (READ - BEFORE) / 2
    assert judged(tmp_path, lines[:100], Retubed=str(BEFORE)).verdict.status == "no_verdict"
    assert judged(tmp_path, lines, Retubed="2027-01-01").verdict.status == "act"


def test_a_full_inspection_is_counted_and_an_obstructed_tube_taken_as_bad(tmp_path):
    found = found_in(judged(tmp_path, listed(["OBS"] * 2 + ["DNT"] + [12] * 97)))
    (latest,) = found["inspections"]
    assert (found["every_tube_read"], found["worst_tube"]) == (True, [])
    assert (latest["model"], latest["n"], latest["ucl"]) == ("count", 98, 0.02)
    assert [each["mark"] for each in found["marked_tubes"]] == ["obstructed", "obstructed", "deformed"]


def test_unsized_losses_are_censored_as_scipy_would(tmp_path):
    sized = [21, 23, 24, 27, 31, 33, 38]
    (latest,) = found_in(judged(tmp_path, listed(sized + ["<20", "NDD", 8] * 11)))["inspections"]
    walls = 2 - np.array(sized) / 50
    expected = stats.gumbel_l.fit(stats.CensoredData(walls, right=np.full(33, walls.max())))
    assert (latest["location_mm"], latest["scale_mm"]) == pytest.approx(expected, abs=2e-4)


def test_a_clean_sample_passes_once_it_is_large_enough(tmp_path):
    """1 − 0.05^(1/n) is first within 10 % at n = 29."""
    short, enough = (judged(tmp_path, listed(["NDD"] * n), Tubes=None) for n in (28, 29))
    assert (short.verdict.status, found_in(short)["readings_to_pass"]) == ("no_verdict", 29)
    assert enough.verdict.status == "ok"


def test_the_report_bounds_the_tubes_worse_than_any_read(tmp_path):
    (worst,) = found_in(judged(tmp_path, listed(range(1, 31)), Tubes="500"))["worst_tube"]
    assert worst["tubes_worse"] == udfs.TUBES_WORSE(30, 500) == 46


@pytest.mark.parametrize(("cell", "status"), [("<70", "no_verdict"), (">40", "no_verdict"), (">80", "act")])
def test_a_bound_on_either_side_of_the_limit_is_not_passed(tmp_path, cell, status):
    assert judged(tmp_path, listed([cell] + [5] * 99)).verdict.status == status


def test_the_stricter_limit_counts_and_shares_need_no_nominal_wall(tmp_path):
    lines = listed([45] + [5] * 99)
    assert judged(tmp_path, lines, Required_wall="1.2 mm").verdict.status == "act"
    with_wall, without = judged(tmp_path, lines), judged(tmp_path, lines, Nominal_wall=None)
    assert jobs(with_wall, "plug") == jobs(without, "plug") != {}
    assert found_in(without)["required_wall_mm"] is found_in(without)["inspections"][0]["thinnest_mm"] is None


@pytest.mark.parametrize(
    ("setting", "value"),
    [("Allowed_loss", "0.6 %"), ("Tubes_plugged", "101"), ("Retubed", "2001-01-01"), ("Tubes", "0")],
)
def test_impossible_settings_are_refused(tmp_path, setting, value):
    assert setting.replace("_", " ") in str(judged(tmp_path, listed(range(30)), **{setting: value}).problems)


def test_clustered_damage_is_told_from_scattered(tmp_path):
    def asked(spots):
        cells = np.random.default_rng(0).integers(3, 15, (20, 20))
        cells[tuple(np.transpose(spots))] = 30 + np.arange(len(spots))
        return codes(judged(tmp_path, listed(cells.ravel().tolist(), columns=20), Tubes="400"))

    assert "damage-clustered" in asked([(row, column) for row in (2, 3) for column in (4, 5, 6)])
    assert "damage-clustered" not in asked([(1, 2), (5, 17), (9, 8), (14, 1), (16, 13), (19, 6)])


def test_a_sample_from_a_few_rows_is_told_from_a_random_one(tmp_path):
    sheet = listed(np.random.default_rng(1).integers(3, 25, 400).tolist(), columns=20)
    chosen = [sheet[at] for at in np.random.default_rng(2).permutation(400)[:60]]
    for lines, confined in ((sheet[:60], True), (sheet[:40] + sheet[-20:], True), (chosen, False)):
        assert ("sample-confined" in codes(judged(tmp_path, lines, Tubes="400"))) == confined


def test_the_report_has_the_map_and_the_list(tmp_path):
    assessment = judged(tmp_path, listed(["Plugged", "Obstructed", 50, 70] + ["<20"] * 96))
    assert "sheet" in charts.draw("tubes", assessment.sections[0].findings)
    page = render_html(assessment)
    assert all(each in page for each in ("Plugging list", "<td>1-3</td>", "<td>1-4</td>", "The tube sheet"))


CELLS = st.integers(0, 100) | st.sampled_from(["NDD", "<20", "Plugged", "OBS", "DNT", ">80", "20-39", None])


@settings(max_examples=25, deadline=None)
@given(st.lists(CELLS, min_size=1, max_size=30), st.booleans())
def test_any_list_is_reported_and_a_failed_tube_is_never_passed(tmp_path_factory, cells, whole):
    tubes = str(len(cells)) if whole else None
    assessment = judged(tmp_path_factory.mktemp("list"), listed(cells), Tubes=tubes)
    if any(each == ">80" or (isinstance(each, int) and each >= 60) for each in cells):
        assert assessment.verdict.status == "act"
    for section in assessment.sections:
        found = section.findings.to_json()
        assert all(math.isfinite(each["ucl"]) for each in found["inspections"])
