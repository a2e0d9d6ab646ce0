import json
from datetime import date, timedelta

import pytest

from tests.support import ROOT, TODAY, assess_rows, reference, write_workbook
from xlcorrosion import udfs
from xlcorrosion.report.html import render_html
from xlcorrosion.report.json import render_json
from xlcorrosion.studies.asset import assess

TEN = [30, 49, 82, 90, 96, 125, 151, 172, 199, 236]
STOPPED = [value in (82, 172) for value in TEN]
JUDGED = {"Allowed probability": "10 %", "Inspection date": str(TODAY)}
BOUND = udfs.WEIBULL_LIFE(TEN, 0.1, 0.95)


def result(assessment):
    assert not assessment.problems
    return json.loads(render_json(assessment))["studies"]["life"]


def lives(header):
    return [[header], *([value] for value in TEN)]


def marked(header, failed, suspended, life="Life (h)"):
    marks = [suspended if stopped else failed for stopped in STOPPED]
    return [[life, header], *zip(TEN, marks, strict=True)]


def judged(folder, header, age, label="Current age", **settings):
    return assess_rows(folder, lives(header), **{label: age} | JUDGED | settings)


def test_the_ceramic_example_reproduces_the_reference():
    assessment = assess(ROOT / "workbooks" / "examples" / "ceramic_strength.xlsx", TODAY)
    found = result(assessment)
    shapes = {
        (b["batch"], e["n"], e["method"]): e["shape"] for b in found["batches"] for e in b["estimators"]
    }
    expected = {
        (r["batch"], int(r["first_n"]), r["method"]): float(r["shape"]) for r in reference("weibull.csv")
    }
    assert shapes == pytest.approx(expected, rel=1e-6)
    assert (assessment.verdict.status, found["unit"]) == ("no_verdict", "MPa")
    page = render_html(assessment)
    assert "Weibull modulus" in page
    assert "Wear-out" not in page


@pytest.mark.parametrize(
    ("name", "unit", "shape", "scale", "hazard"),
    [("lzbearing", "megacycles", 2.10185, 81.8746, "rising"), ("fan", "h", 1.0584, 26296.8, "undecided")],
)
def test_meeker_and_escobars_files_as_delivered(field_data, name, unit, shape, scale, hazard):
    found = result(assess(field_data / f"smrd_{name}.csv", TODAY))
    (batch,) = found["batches"]
    assert (batch["shape"], batch["scale"]) == pytest.approx((shape, scale), rel=5e-5)
    assert (found["unit"], batch["hazard"]) == (unit, hazard)


@pytest.mark.parametrize(
    "coding",
    [
        ("Status", "Failed", "Still running"),
        ("Status", "F", "S", "Hours"),
        ("event", "Fail", "Censored", "hours"),
        ("Event", "F", "S"),
        ("Event", 1, 0),
        ("Failed", True, False),
        ("Failed", "T", "F"),
        ("Failed (1/0)", 1, 0),
        ("Censored", 0, 1),
        ("Censored", None, "yes"),
        ("Censored (0 = yes)", 1, 0),
        ("Status (1 = failed)", 1, 0),
        ("Status (0 = failed, 1 = suspended)", 0, 1),
        ("Fate", "F", "S"),
        ("Remarks", None, "Still running"),
        ("Failure mode", "Seal", "Suspended"),
        ("Falhou", "S", "N", "Vida (horas)"),
    ],
)
def test_every_coding_of_status_gives_the_same_fit(tmp_path, coding):
    (batch,) = result(assess_rows(tmp_path, marked(*coding)))["batches"]
    assert batch["suspensions"] == 2
    assert batch["shape"] == pytest.approx(udfs.WEIBULL_FIT(TEN, "shape", censored=STOPPED))


@pytest.mark.parametrize(
    ("coding", "message"),
    [
        (("Status", 1, 0), "could mean either"),
        (("Status", True, False), "could mean either"),
        (("Censor", 0, 1), "could mean either"),
        (("Failed", 1, -1), "is not a status"),
        (("Status", "Failed", None), "is blank"),
        (("Status", "Failed", "Lost"), "is not a status"),
        (("Status", "S", "S"), "no failure"),
    ],
)
def test_an_unclear_status_is_refused(tmp_path, coding, message):
    assert message in str(assess_rows(tmp_path, marked(*coding)).problems[0])


def test_hours_with_no_status_are_not_lives(tmp_path):
    assert "life" not in [table.layout.key for table in assess_rows(tmp_path, lives("Hours")).tables]


@pytest.mark.parametrize(("days_left", "status"), [(100, "plan"), (400, "ok"), (-10, "act")])
def test_calendar_lives_give_a_date(tmp_path, days_left, status):
    verdict = judged(tmp_path, "Life (years)", f"{BOUND * 365.25 - days_left - 0.5} days").verdict
    assert (verdict.status, verdict.due) == (status, TODAY + timedelta(days_left))


def test_the_inspection_date_fixes_the_due_date(tmp_path):
    verdict = judged(tmp_path, "Life (days)", "1 day", **{"Inspection date": "2025-01-01"}).verdict
    assert (verdict.status, verdict.due) == ("act", date(2025, 1, 1) + timedelta(int(BOUND - 1)))


@pytest.mark.parametrize(
    "header", ["Life (h)", "Life (operating days)", "Cycles", "Life (km)", "Life (starts)"]
)
def test_other_lives_give_a_date_only_with_a_rate_of_use(tmp_path, header):
    assert judged(tmp_path, header, "1").verdict.status == "no_verdict"
    assert judged(tmp_path, header, f"{BOUND + 1}").verdict.status == "act"
    verdict = judged(tmp_path, header, "1", **{"Annual use": f"{(BOUND - 1) / 2}"}).verdict
    assert (verdict.status, verdict.due) == ("ok", TODAY + timedelta(730))


def test_ages_are_converted_to_the_unit_of_the_lives(tmp_path):
    assert result(judged(tmp_path, "megacycles", "5000000 cycles"))["current_age"] == pytest.approx(5)
    assert judged(tmp_path, "Life (calendar hours)", "0.25 days").verdict.status == "plan"


@pytest.mark.parametrize(
    ("header", "label", "age", "message"),
    [
        ("Life (h)", "Current age", "2 years", "operating time"),
        ("Life (h)", "Current age (calendar years)", "2", "operating time"),
        ("Life (years)", "Current age (operating hours)", "2", "calendar time"),
        ("Life (cycles)", "Current age", "2 years", "in cycles"),
        ("Life (km)", "Current age (thousand km)", "2", "in km"),
        ("Life", "Current age", "2 years", "state no unit"),
        ("Life (h)", "Current age", "-2 h", "negative"),
    ],
)
def test_an_age_that_cannot_be_compared_is_refused(tmp_path, header, label, age, message):
    assert message in judged(tmp_path, header, age, label).problems[0].message


def test_bad_values_are_named_by_cell(tmp_path):
    problems = assess_rows(tmp_path, [["Life"], [3], [0], [-1], [5]]).problems
    assert [problem.place.row for problem in problems] == [3, 4]
    (problem,) = assess_rows(tmp_path, [["Life"], ["3 h"], ["2 days"], ["5 h"]]).problems
    assert (problem.place.row, problem.message) == (3, '"2 days" is not in h, as the rest are')


def test_the_weakest_batch_governs_and_one_with_no_fit_prevents_ok(tmp_path):
    rows = [["Batch", "Life (years)"], *(["A", 2 * v] for v in TEN), *(["<b>", v] for v in TEN), ["C", 1]]
    assessment = assess_rows(tmp_path, rows, **{"Current age": "1 year"} | JUDGED)
    found = result(assessment)
    assert (found["governing_batch"], found["unfitted_batches"]) == ("<b>", ["C"])
    assert found["limit"] == pytest.approx(BOUND)
    assert assessment.verdict.status == "no_verdict"
    assert "<b>" not in render_html(assessment)


def test_tables_are_pooled_in_one_unit_and_json_is_in_mpa(tmp_path):
    sheets = {
        "A": [["Strength (bar)"], *([10 * value] for value in TEN[:5])],
        "B": [["Strength (MPa)"], *([value] for value in TEN[5:])],
    }
    (batch,) = result(assess(write_workbook(tmp_path / "a.xlsx", sheets), TODAY))["batches"]
    assert batch["scale"] == pytest.approx(udfs.WEIBULL_FIT(TEN, "scale"))


@pytest.mark.parametrize(
    ("rows", "phrase"),
    [
        ([[100, "F", 1], [200, "S", 9]], "only one failure"),
        ([[1, "F", 1e9], [2, "F", 1e9], [3, "S", 1e11]], "at most a million"),
        ([[10.0**power, "F", 1] for power in range(-4, 5)], "Early failures"),
    ],
)
def test_hard_samples_still_make_a_report(tmp_path, rows, phrase):
    assessment = assess_rows(tmp_path, [["Life (h)", "Status", "Count"], *rows])
    assert result(assessment)["batches"]
    assert phrase in render_html(assessment)


def test_a_running_unit_is_never_counted_in_a_history_of_failures(tmp_path):
    rows = [
        ["Hours", "Status", "Failure mode", "Date", "Installation"],
        [100, "Failed", "Leak", date(2020, 1, 1), "A"],
        [200, "Running", None, date(2020, 3, 1), "A"],
    ]
    assert 'set "Study"' in assess_rows(tmp_path, rows).problems[0].text
    assert result(assess_rows(tmp_path, rows, Study="life"))["batches"][0]["suspensions"] == 1
