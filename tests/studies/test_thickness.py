"""Expected values are worked by arithmetic, over surveys four years apart, unless a test names a source."""

import json
from datetime import date, timedelta

import pytest

from tests.support import assess_rows, read_rows
from xlcorrosion.report.html import render_html
from xlcorrosion.report.json import render_json

A, B, C = date(2016, 3, 1), date(2020, 3, 1), date(2024, 3, 1)
HEAD = ["Location", "Date", "Wall (mm)"]
ELBOW = [["Elbow", C, 8.5], ["Elbow", A, 10], ["Elbow", B, 9.5]]
TEE = [["Tee", A, 10], ["Tee", B, 9.9], ["Tee", C, 9.8]]


@pytest.fixture
def run(tmp_path):
    def run(rows, more=(), head=HEAD, as_of=date(2026, 1, 15), **settings):
        settings = {"Required wall": "6 mm"} | {key.replace("_", " "): each for key, each in settings.items()}
        given = {key: each for key, each in settings.items() if each}
        assessment = assess_rows(tmp_path, [[*head, *more], *rows], as_of, **given)
        found = json.loads(render_json(assessment))
        study = found["studies"].get("thickness", {})
        places = {each["location"]: each for each in study.get("locations", ())}
        return found | study | places | {"said": " ".join(found["warnings"]), "assessment": assessment}

    return run


def test_the_earliest_measurement_governs_and_the_assumed_code_is_said(run):
    found = run([*TEE, *ELBOW], Required_wall="7 mm")
    assert (found["status"], found["due"], found["governing_location"]) == ("ok", "2027-03-01", "Elbow")
    assert found["Elbow"]["long_term_mm_per_year"] == 0.1875
    assert found["Elbow"]["remaining_life_years"] == 6
    assert [each["code"] for each in found["questions"]] == ["code-assumed"]
    assert "API 570 class 1 was assumed" in found["said"]


@pytest.mark.parametrize(("as_of", "status"), [(date(2029, 3, 1), "plan"), (date(2029, 3, 2), "act")])
def test_the_status_moves_with_the_day(run, as_of, status):
    assert run(ELBOW, as_of=as_of)["status"] == status


@pytest.mark.parametrize(
    ("settings", "years", "words"),
    [
        ({"Code": "API 570"}, 5, "Class is not given"),
        ({"Class": "2"}, 10, "API 570 class 2 was assumed"),
        ({"Code": "570", "Class": "III"}, 10, ""),
        ({"Code": "570-2"}, 10, ""),
        ({"Code": "api 510"}, 10, ""),
        ({"Code": "653"}, 15, "known of the floor"),
        ({"Code": "653", "Maximum_interval": "3 years"}, 3, "known of the floor"),
        ({"Code": "510", "Maximum_interval": "12 years"}, 12, "longer than the 10 years"),
    ],
)
def test_caps(run, settings, years, words):
    found = run(TEE, **settings)
    assert found["Tee"]["interval_years"] == years
    assert words in found["said"] if words else not found["said"]


def test_the_user_may_choose_the_lower_rate_and_is_told(run):
    found = run(ELBOW, Rate_basis="long-term")
    assert found["Elbow"]["rate_mm_per_year"] == 0.1875
    assert "lower of the two" in found["said"]


def test_a_column_for_each_date_with_a_missed_location(run):
    rows = [
        ["Elbow", 7, 10, 9.5, 8.5],
        ["Tee", None, 10, 9.9, "no access"],
        ["Drain", None, None, None, "no access"],
    ]
    found = run(rows, head=["CML", "t min (mm)", A, B, C], Units="SI")
    assert (found["Elbow"]["remaining_life_years"], found["Tee"]["required_wall_mm"]) == (6, 6)
    assert (found["status"], found["due"]) == ("act", "2025-03-01")
    assert "no reading for location Tee" in found["said"]
    assert "never been a reading of location Drain" in found["said"]


def test_a_wall_at_its_limit_needs_action_with_no_rate_and_in_any_unit(run):
    found = run([["N1", C, 0.3]], head=["TML", "Date", "Wall (in)"], Required_wall="7.62 mm")
    assert found["status"] == "act"
    assert "0.300 in" in found["reason"]


def test_apparent_growth_takes_the_minimum_rate_which_may_be_set_to_0(run):
    rows = [["Tee", B, 9.8], ["Tee", C, 9.9]]
    assert run(rows)["Tee"]["remaining_life_years"] == pytest.approx(3.9 / 0.0254)
    found = run(rows, Minimum_rate="0 mm/year")
    assert (found["Tee"]["rate_mm_per_year"], found["Tee"]["remaining_life_years"]) == (0, None)
    assert (found["due"], found["Tee"]["notes"]) == ("2029-03-01", "growth")
    assert "unbounded" in found["reason"]


def test_one_reading_takes_the_greater_of_its_rate_from_nominal_and_its_circuits(run):
    new, since = ["New", C, 9], {"Nominal_wall": "10 mm", "In_service": "2016-03-01"}
    assert run([new])["status"] == run([new], Nominal_wall="10 mm")["status"] == "no_verdict"
    assert run([*TEE, new], **since)["New"]["rate_mm_per_year"] == 0.125
    assert run([*ELBOW, new], **since)["New"]["rate_mm_per_year"] == 0.25


def test_a_location_with_no_rate_hides_no_date_and_is_still_held_to_the_cap(run):
    rows = [*([*row, "A"] for row in ELBOW), ["New", C, 9, "B"]]
    found = run(rows, ["Sub-circuit"], Required_wall="7.5 mm")
    assert (found["status"], found["B / New"]["rate_mm_per_year"]) == ("plan", None)
    assert run([["Old", A, 9]])["status"] == "act"


def test_no_required_wall_gives_rates_but_no_verdict(run):
    found = run(ELBOW, Required_wall=None)
    assert (found["status"], found["due"], found["Elbow"]["rate_mm_per_year"]) == ("no_verdict", None, 0.25)


@pytest.mark.parametrize(
    ("heading", "rows"),
    [
        ("Replaced", [["R", B, 10, "yes"]]),
        ("Replaced", [["R", B, 5.5, "no"], ["R", B, 10, "yes"]]),
        ("Replaced", [["R", B, 10, date(2019, 1, 1)]]),
        ("Replaced on", [["R", B, 10], ["R", None, None, date(2019, 1, 1)]]),
        ("Replaced on", [["R", None, None, B]]),
    ],
)
def test_a_replaced_component_starts_anew(run, heading, rows):
    found = run([["R", A, 5.8], *rows, ["R", C, 9]], [heading], Nominal_wall="10 mm")
    assert (found["status"], found["R"]["long_term_mm_per_year"]) == ("ok", 0.25)
    assert found["readings"][0]["superseded"]


def test_a_component_not_measured_since_it_was_replaced_is_not_ok_and_falls_due_at_the_old_rate(run):
    found = run([["R", A, 7], ["R", B, 5, C]], ["Replaced on"], Nominal_wall="10 mm")
    assert (found["status"], found["due"], found["R"]["wall_mm"]) == ("no_verdict", "2028-03-01", None)
    assert "Not read" in render_html(found["assessment"])


def test_an_unexplained_jump_is_warned_of(run):
    assert "jumps up at location R" in run([["R", A, 7], ["R", B, 10], ["R", C, 9]])["said"]


def test_the_thinnest_of_a_date_counts_but_named_points_are_followed_apart(run):
    assert run([*ELBOW, ["elbow ", C, 7.5]])["Elbow"]["rate_mm_per_year"] == 0.5
    rows = [[1, "Top", B, 10], [1, "Top", C, 9], [1, "Side", B, 8], [1, "Side", C, 8]]
    assert run(rows, head=["CML", "Point", *HEAD[1:]])["1 / Top"]["rate_mm_per_year"] == 0.25


def test_every_problem_is_named_by_its_cell(run):
    rows = [[None, A, 9], ["B", None, 9], ["C", A, -1], ["D", B, 95], ["E", date(2001, 1, 1), 9]]
    found = run(rows, Nominal_wall="10 mm", In_service="2010-01-01")
    assert [each["place"].split()[-1] for each in found["problems"]] == ["A2", "B3", "C4", "B6", "C5"]
    assert "Code is API 570 class 1" in run(TEE, Code="570-1", Class="2")["reason"]


@pytest.mark.parametrize(
    ("head", "row", "study"),
    [
        (["Point", "Date", "Min thickness (mm)"], ["P", C, 9], "thickness"),
        (["Ponto", "Data", "Espessura (mm)"], ["P", C, 9], "thickness"),
        (["CML", "Location", "Date", "Wall (mm)", "Life (years)"], [1, "Inlet", C, 9, 12], "thickness"),
        (["Date", "Wall (mm)", "Nominal wall (mm)"], [C, 9, 10], "tubes"),
        (["Tube", "Location", "Date", "Wall (mm)", "Nominal wall (mm)"], [1, "Inlet", C, 9, 10], "tubes"),
        (["Location", "Component", "Date", "Life (days)"], ["P", "Seal", C, 9], "life"),
    ],
)
def test_the_kind_of_table(run, head, row, study):
    assessment = run([row], head=head, Required_wall=None)["assessment"]
    assert [table.layout.key for table in assessment.tables] == [study]
    assert not any("Study" in each.message for each in assessment.problems)


def test_the_report_caps_its_table_and_keeps_names_as_text(run):
    rows = [[f"<b>{n}", when, wall] for n in range(40) for when, wall in ((B, 7), (C, 5))]
    found = run(rows)
    page = render_html(found["assessment"])
    assert len(found["locations"]) == 40
    assert "Action is also needed at 15 locations" in page
    assert "secondary sources" in page
    assert "<b>1" not in page


def test_an_inspectors_tank_reports(run, field_data):
    """The inspector worked from unrounded readings: 0.001 in over 6 years is 0.00017 in a year."""
    courses = read_rows(field_data / "api653_shell_courses.csv")
    rows = [
        [each["tank"], each["course"], when, float(each[key]), float(each["t_min_in"])]
        for each in courses
        for when, key in (
            (C - timedelta(days=round(365.25 * float(each["years"]))), "t_previous_in"),
            (C, "t_actual_in"),
        )
    ]
    found = run(rows, head=["Component", "Location", "Date", "Wall (in)", "t min (in)"], Code="API 653")
    for each in courses:
        ours = found[f"{each['tank']} / {each['course']}"]
        reported = float(each["reported_rate_in_per_yr"])
        assert ours["long_term_mm_per_year"] / 25.4 == pytest.approx(reported, abs=0.001 / 6)
        if each["reported_ut_years"]:
            assert ours["interval_years"] == float(each["reported_ut_years"])
