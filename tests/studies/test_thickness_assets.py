"""Limits, tanks, decisions, jobs and the circuit as a whole. Expected values are worked by arithmetic."""

from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import assess_rows, write_workbook
from xlcorrosion import assess
from xlcorrosion.model.place import Place
from xlcorrosion.model.work import Decided, Decision
from xlcorrosion.report.html import render_html
from xlcorrosion.studies.thickness import STUDY
from xlcorrosion.udfs import GUMBEL_WORST, REMAINING_LIFE

A, B, C = date(2016, 3, 1), date(2020, 3, 1), date(2024, 3, 1)
HEAD = ["Component", "Location", "Date", "Wall (in)"]
VESSEL = {"Code": "API 510", "Design pressure": "285 psi", "Inside diameter": "72 in"}
VESSEL |= {"Allowable stress": "20000 psi", "Joint efficiency": "0.85"}
TANK = {"Code": "API 653", "Diameter": "120 ft", "Fill height": "48 ft", "Specific gravity": "0.85"}
TANK |= {"Allowable stress": "23600 psi", "Joint efficiency": "1"}
PSI = 0.006894757


def twice(component, before, after, name="1"):
    return [[component, name, B, before], [component, name, C, after]]


def judged(folder, rows, given, head=HEAD):
    found = assess_rows(folder, [head, *rows], **{key: each for key, each in given.items() if each})
    assert not found.problems
    return found, {each.name: each for each in found.sections[0].findings.locations}


def withheld(found):
    return {each.code: each.message for each in found.questions if each.effect == "withhold"}


def test_each_part_of_a_vessel_has_its_own_formula_and_a_nozzle_never_the_shells(tmp_path):
    rows = [*twice("Shell", 0.74, 0.72), *twice("Hemispherical head", 0.5, 0.5), *twice("Nozzle", 0.3, 0.3)]
    found, at = judged(tmp_path, rows, VESSEL)
    assert at["Shell / 1"].required / 25.4 == pytest.approx(285 * 36 / (17_000 - 171))
    assert at["Hemispherical head / 1"].required / 25.4 == pytest.approx(285 * 36 / (34_000 - 57))
    assert at["Nozzle / 1"].required is None
    assert 'Nozzle / 1 cannot be calculated without "Size"' in withheld(found)["no-design-data"]
    # Ten years at 0.005 in, twice over.
    assert at["Shell / 1"].mawp / PSI == pytest.approx(17_000 * 0.62 / (36 + 0.6 * 0.62))


@pytest.mark.parametrize(
    ("part", "wall", "changes", "status", "words"),
    [
        ("Shell", 0.9, {"Joint efficiency": None}, "no_verdict", "Joint efficiency"),
        ("Shell", 0.5, {"Joint efficiency": None}, "act", "0.517 in"),
        ("Shell", 0.9, {"Allowable stress": "20 psi"}, "no_verdict", "formula does not hold"),
        ("Shell", 0.9, {"Joint efficiency": "8.5"}, "no_verdict", "at most 1"),
        ("Shell", 0.6, {"Required wall": "0.4 in"}, "no_verdict", "thinner than the design data"),
        ("Shell", 0.65, {"Structural minimum": "0.7 in"}, "act", "0.700 in"),
        ("Head", 0.9, {}, "no_verdict", "Head type"),
        ("Head", 1.0, {"Nominal wall": "0.75 in"}, "no_verdict", "Head type"),
        ("Head", 0.74, {"Nominal wall": "0.75 in"}, "ok", ""),
        ("Head", 0.9, {"Head type": "ASME F&D"}, "act", "1.070 in"),
        ("Cone", 0.9, {}, "no_verdict", "no formula"),
    ],
)
def test_design_data_are_never_guessed(tmp_path, part, wall, changes, status, words):
    found, _ = judged(tmp_path, twice(part, wall, wall), VESSEL | changes)
    assert found.verdict.status == status
    assert words in found.verdict.reason


@pytest.mark.parametrize("size", [{"Size": "8 in sch 40"}, {"Size": "DN200", "Schedule": "STD"}])
def test_a_pipes_size_gives_its_diameter_and_nominal_wall(tmp_path, size):
    design = {"Code": "570-2", "Design pressure": "600 psi", "Allowable stress": "20 ksi"}
    _, at = judged(tmp_path, twice("Elbow", 0.3, 0.29), design | size | {"Joint efficiency": "1"})
    # ASME B36.10: 8.625 in outside, with a wall of 0.322 in.
    assert at["Elbow / 1"].required / 25.4 == pytest.approx(600 * 8.625 / 40_480, rel=2e-4)
    assert at["Elbow / 1"].nominal / 25.4 == pytest.approx(0.322, rel=2e-4)


def test_a_course_needs_the_heights_of_those_below(tmp_path):
    rows = [*twice("Course 1", 0.7, 0.7), *twice("Course 3", 0.5, 0.5)]
    found, at = judged(tmp_path, rows, TANK)
    assert at["Course 1 / 1"].required / 25.4 == pytest.approx(2.6 * 47 * 120 * 0.85 / 23_600)
    assert "Course height" in withheld(found)["no-design-data"]
    _, at = judged(tmp_path, rows, TANK | {"Course height": "8 ft"})
    assert at["Course 3 / 1"].required / 25.4 == pytest.approx(2.6 * 31 * 120 * 0.85 / 23_600)


def test_a_tank_has_separate_jobs_and_its_floor_lends_no_rate_to_its_shell(tmp_path):
    rows = [*twice("Course 1", 0.62, 0.6), ["Course 2", "1", C, 0.7], *twice("Floor", 0.22, 0.18)]
    given = {"Code": "653", "Required wall": "0.54 in", "Last external inspection": "2024-03-01"}
    found, at = judged(tmp_path, rows, given)
    assert at["Course 2 / 1"].rate == pytest.approx(0.005 * 25.4)
    assert {(job.action, job.item): job.due for job in found.work} == {
        ("inspect", "External inspection"): date(2027, 3, 1),  # A quarter of the shell's 12 years.
        ("measure", "Course 1 / 1"): date(2030, 3, 1),
        ("inspect", "Internal inspection"): date(2032, 3, 1),  # 0.08 in at 0.01 in a year.
        ("repair", "Floor / 1"): date(2032, 3, 1),
        ("measure", "Course 2 / 1"): date(2039, 3, 1),
    }
    assert "Internal inspection" in render_html(found)


def test_a_floor_with_no_readings_is_held_to_20_years(tmp_path):
    given = {"Code": "653", "Required wall": "0.3 in", "Last internal inspection": "2005-03-01"}
    found, _ = judged(tmp_path, twice("Course 1", 0.62, 0.6), given)
    assert (found.verdict.status, found.verdict.due) == ("act", date(2025, 3, 1))


@pytest.mark.parametrize(
    ("kind", "item", "failed"),
    [
        ("repaired", "Shell / 1", {"Head / 1", "Head / 2"}),
        ("repaired", "CML 2", {"Shell / 1", "Head / 1"}),
        ("repaired", "1", {"Shell / 1", "Head / 1", "Head / 2"}),  # Two have that number.
        ("replaced", "head", {"Shell / 1"}),
        ("repaired", "", set()),
    ],
)
def test_a_decision_closes_what_it_names_and_no_namesake(tmp_path, kind, item, failed):
    rows = [*twice("Shell", 0.5, 0.3), *twice("Head", 0.5, 0.3), *twice("Head", 0.5, 0.3, "2")]
    found, _ = judged(tmp_path, rows, {"Code": "510", "Required wall": "0.3 in", "Nominal wall": "0.7 in"})
    decision = Decision(Decided(kind), item, C, "Chief inspector", Place("site"))
    after = STUDY.assess(replace(found.sections[0].inputs, decisions=(decision,)))
    assert {job.item for job in after.work if job.exceeded} == failed
    # What was mended has 0.4 in to lose at 0.05 in a year.
    assert {job.due for job in after.work if job.action == "measure"} <= {date(2028, 3, 1)}
    assert bool(after.applied) == (len(failed) < 3)


@pytest.mark.parametrize(
    ("again", "due"),
    [(date(2024, 3, 8), date(2024, 9, 1)), (date(2024, 8, 20), date(2034, 8, 20))],
)
def test_the_inspectors_date_outlasts_a_confirming_reading_but_not_one_that_answers_it(tmp_path, again, due):
    rows = [["1", A, 9, None], ["1", C, 9, date(2024, 9, 1)], ["1", again, 9, None]]
    head = ["CML", "Date", "Wall (mm)", "Next due"]
    found, _ = judged(tmp_path, rows, {"Code": "570-2", "Required wall": "4 mm"}, head)
    assert found.verdict.due == due


def test_the_circuit_informs_and_sets_no_date(tmp_path):
    walls = [0.490, 0.488, 0.492, 0.485, 0.489, 0.491, 0.487, 0.493, 0.420]
    rows = [row for n, wall in enumerate(walls) for row in twice("Line", 0.5, wall, str(n))]
    given = {"Code": "570-2", "Required wall": "0.33 in"}
    plain, _ = judged(tmp_path, rows, given)
    found, at = judged(tmp_path, rows, given | {"Like spots": "5000"})
    (group,) = found.sections[0].findings.groups
    assert group.bound / 25.4 == pytest.approx(GUMBEL_WORST(walls, 5000))
    assert group.bound < group.required
    assert found.verdict == plain.verdict
    assert [name for name, each in at.items() if "unlike" in each.notes] == ["Line / 8"]


@st.composite
def surveys(draw):
    """Rows of location, date and wall in thousandths of an inch."""
    rows = []
    for name in "ABC"[: draw(st.integers(1, 3))]:
        day, wall = date(2008, 1, 1) + timedelta(draw(st.integers(0, 3000))), 400
        for gap in draw(st.lists(st.integers(0, 200) | st.integers(150, 900), min_size=1, max_size=4)):
            day, wall = day + timedelta(gap), wall - draw(st.integers(-8, 50))
            rows.append((name, day, wall))
    return rows


def schedule(folder, rows, unit="in"):
    size = {"in": 0.001, "mm": 0.0254, "mil": 1}[unit]
    lines = [f"CML,Date,Wall ({unit})", *(f"{name},{day},{wall * size:.4f}" for name, day, wall in rows)]
    (folder / "A.csv").write_text("\n".join(lines), encoding="utf-8")
    given = {
        "Code": "570-2",
        "Required wall": "0.15 in",
        "Nominal wall": "0.4 in",
        "In service": "2006-01-01",
    }
    found = assess(folder / "A.csv", date(2026, 1, 1), given)
    places = found.sections[0].findings.locations
    return found.verdict.status, {each.name: (each.due, each.rate_rule, each.date_rule) for each in places}


@settings(max_examples=25)
@given(rows=surveys(), data=st.data())
def test_row_order_and_units_change_nothing(tmp_path_factory, rows, data):
    folder, unit = tmp_path_factory.mktemp("order"), data.draw(st.sampled_from(["mm", "mil"]))
    assert schedule(folder, data.draw(st.permutations(rows)), unit) == schedule(folder, rows)


@settings(max_examples=25)
@given(rows=surveys(), less=st.integers(1, 150))
def test_a_thinner_last_reading_gives_no_location_a_later_date(tmp_path_factory, rows, less):
    folder, (name, day, wall) = tmp_path_factory.mktemp("thinner"), rows[-1]
    _, before = schedule(folder, rows)
    _, after = schedule(folder, [*rows[:-1], (name, day, wall - less)])
    assert all(after[each][0] <= before[each][0] for each in before)


def test_the_function_gives_the_reports_date_on_request(tmp_path):
    days, walls = [A, B, C, C + timedelta(7)], [0.4, 0.39, 0.25, 0.26]
    rows = [["Line", "1", *each] for each in zip(days, walls, strict=True)]
    found, _ = judged(tmp_path, rows, {"Code": "570-2", "Required wall": "0.15 in"})
    assert (
        REMAINING_LIFE(days, walls, 0.15, "next_inspection", "570-2", "report_in").date() == found.verdict.due
    )


@pytest.mark.parametrize("name", ["Bottom", "1 ft above the floor", "Course 6 under roof", "Shell and roof"])
def test_a_shell_reading_is_not_taken_for_the_floor_or_roof_beside_it(tmp_path, name):
    rows = [[name, B, 0.2], [name, C, 0.19], ["Course 1", C, 0.5]]
    found, _ = judged(tmp_path, rows, {"Code": "653", "Required wall": "0.2 in"}, HEAD[1:])
    assert found.verdict.status == "act"


def test_a_grid_beside_a_survey_of_thinnest_walls_is_followed_by_its_thinnest(tmp_path):
    sheets = {
        "2020": [["CML", "Date", "Wall (mm)"], [1, B, 5.4]],
        "2024": [["CML", "Date", "Top (mm)", "Bottom (mm)"], [1, C, 7.0, 5.0]],
    }
    found = assess(write_workbook(tmp_path / "A.xlsx", sheets), C, {"Code": "570-2", "Required wall": "4 mm"})
    assert (found.verdict.status, found.verdict.due) == ("ok", date(2029, 3, 1))
