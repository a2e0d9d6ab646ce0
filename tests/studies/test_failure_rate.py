"""The failure_rate study. Expected values are Fonseca's (2021), or arithmetic shown in the test."""

import json
from datetime import date

import pytest

from tests.support import ROOT, TODAY, assess_rows, write_workbook
from xlcorrosion.report.html import render_html
from xlcorrosion.report.json import render_json
from xlcorrosion.studies.asset import assess

BY_MODE = ["Hours", "Failures", "Failure mode"]
PRIORS = ["Failure mode", "Prior mean", "Prior SD"]
PRIOR = {"Prior mean": "100", "Prior SD": "100"}  # α = 1, β = 0.01
MISSION = {"Mission time": "1000 h", "Allowed probability": "10 %"}
SITES = [["Installation", "Failures", "Hours"], ["A", 2, 1e6], ["B", 18, 1e6]]


def result(assessment):
    assert assessment.problems == ()
    return json.loads(render_json(assessment))["studies"]["failure_rate"]


def warned(assessment, words):
    return any(words in warning for warning in assessment.warnings)


def test_the_example_is_fonsecas_pump():
    assessment = assess(ROOT / "workbooks" / "examples" / "pump_failures.xlsx", TODAY)
    found = result(assessment)
    published = [125.14, 53.86, 51.51, 224.85]
    assert [found[key] for key in ("mean", "sd", "lower", "upper")] == pytest.approx(published, abs=0.005)
    assert [step["records"] for step in found["history"]] == [0, 1, 2, 3, 4, 5]
    assert (assessment.verdict.status, assessment.warnings) == ("ok", ())
    assert "Prior and posterior" in render_html(assessment)


def test_ten_pumps_as_delivered(field_data):
    found = result(assess(field_data / "pumps.csv", TODAY))
    expected = [662.37, 448.35, 130.80, 1528.67]  # computed separately
    assert [found[key] for key in ("mean", "sd", "lower", "upper")] == pytest.approx(expected, abs=0.005)
    assert (found["method"], len(found["installations"])) == ("pooled", 10)


def test_a_bare_hours_column_is_one_failure_a_row(tmp_path):
    assessment = assess_rows(tmp_path, [["Hours"], [3000], [1000]])
    assert (result(assessment)["mean"], assessment.verdict.status) == (pytest.approx(500), "no_verdict")


@pytest.mark.parametrize(("allowed", "status"), [("9 %", "act"), ("9.5 %", "ok")])
def test_the_verdict(tmp_path, allowed, status):
    settings = PRIOR | MISSION | {"Allowed probability": allowed}
    assessment = assess_rows(tmp_path, [["Horas", "Falhas"], [10000, 1]], **settings)
    assert result(assessment)["mission_pof"] == pytest.approx(1 - (20 / 21) ** 2)
    assert assessment.verdict.status == status


def test_a_short_record_with_no_failure_is_not_ok(tmp_path):
    assessment = assess_rows(tmp_path, [["Hours", "Failures"], [1000, 0]], **MISSION)
    found = result(assessment)
    assert (found["mean"], found["mttf_hours"], found["mission_pof"]) == (0, None, pytest.approx(0.5))
    assert assessment.verdict.status == "act"
    assert "only an upper bound" in render_html(assessment)


@pytest.mark.parametrize(
    ("rows", "basis", "hours"),
    [
        ([[1000, 1, "Leak"], [3000, 1, "Seal"], [1000, 0, None]], None, 5000),
        ([[5000, 1, "Leak"], [5000, 1, "Seal"]], None, 5000),
        ([[5000, 1, "Leak"], [5000, 1, "Seal"]], "separate", 10000),
        ([[5000, 1, "Leak"], [0, 1, "Seal"]], None, 5000),
        ([[2500, 1, "Leak"], [2500, 0, "leak"], [2500, 0, "Seal"], [2500, 1, "Seal"]], None, 5000),
        ([[2500, 1, "Leak"], [2500, 1, "Seal"], [2500, 0, "Leak"]], "shared", 5000),
        ([[1000, 1, "Leak"], [1000, 1, "Seal"], [5000, 0, "Running"]], "cumulative", 5000),
    ],
)
def test_every_mode_is_exposed_for_each_hour_once(tmp_path, rows, basis, hours):
    found = result(assess_rows(tmp_path, [BY_MODE, *rows], **({"Hours basis": basis} if basis else {})))
    assert (found["hours"], found["failures"]) == (hours, 2)
    modes = {each["mode"]: each["mean"] for each in found["modes"]}
    assert modes == pytest.approx({"Leak": 1e6 / hours, "Seal": 1e6 / hours})


def test_priors_by_mode_add_up_and_a_mode_that_never_failed_is_updated(tmp_path):
    sheets = {
        "Log": [["Hours", "Failure mode"], [4000, "Leak"], [6000, "Leak"]],
        "Priors": [PRIORS, ["leak", 100, 100], ["<Seal>", 50, 50]],
    }
    assessment = assess(write_workbook(tmp_path / "P.xlsx", sheets), TODAY, MISSION)
    found = result(assessment)
    assert [each["mean"] for each in found["modes"]] == pytest.approx([3 / 0.02, 1 / 0.03])
    assert found["mean"] == pytest.approx(3 / 0.02 + 1 / 0.03)
    assert found["mission_pof"] == pytest.approx(1 - (20 / 21) ** 3 * (30 / 31))
    assert "&lt;Seal&gt;" in render_html(assessment)


def test_priors_beside_the_hours_in_another_unit(tmp_path):
    header = [*BY_MODE, "Prior mean (per h)", "Prior SD (per h)"]
    found = result(assess_rows(tmp_path, [header, [1e4, 2, "Leak", 1e-4, 1e-4], [1e4, 1, "Seal"]]))
    assert [each["mean"] for each in found["modes"]] == pytest.approx([150, 100])
    assert found["method"] == "classical"


@pytest.mark.parametrize(("failures", "hours", "words"), [(6, 1e4, "too low"), (0, 1e6, "too high")])
def test_a_history_that_contradicts_the_prior(tmp_path, failures, hours, words):
    assessment = assess_rows(tmp_path, [["Hours", "Failures"], [hours, failures]], **PRIOR)
    # With α = 1 the count is geometric.
    assert result(assessment)["prior"]["p_value"] == pytest.approx(2 / 64 if failures else 2 / 101)
    assert warned(assessment, "contradicts the prior")
    assert warned(assessment, words)


def test_an_installation_worse_than_the_pool_is_named(tmp_path):
    assessment = assess_rows(tmp_path, SITES, **MISSION | {"Allowed probability": "1.2 %"})
    assert (result(assessment)["sd"] ** 2, assessment.verdict.status) == (pytest.approx(118), "ok")
    assert "allowed for installation B" in render_html(assessment)


@pytest.mark.parametrize(
    ("rows", "settings", "words"),
    [
        (SITES, PRIOR, "seem to have different rates"),
        ([SITES[0], ["A", 9, 1e6], ["B", 11, 1e6]], {}, "treated as one sample"),
        ([SITES[0], ["A", 7, 1e6], ["B", 12, 1e6]], {}, "understates the uncertainty"),
        ([["Hours"], [1], [2], [3], [4], [5]], {}, "hour meter"),
        ([BY_MODE, [5000, 2, "Leak"], [5000, 3, "Seal"]], {}, "counted once"),
        ([BY_MODE, [5000, 2, "Leak"], [4000, 3, "Seal"]], {}, "different hours"),
        ([["Hours", "Failure mode"], [50, "Leak"], [None, "Seal"], [9, "Leak"]], {}, "no hours"),
        ([["Date", "Hours"], [date(2020, 1, 1), 900], [date(2020, 1, 9), 800]], {}, "more than passed"),
        ([["Date", "Hours"], [date(2040, 1, 1), 900]], {}, "in the future"),
        ([["Hours"], [900]], {"Prior mean": "0.0001", "Prior SD": "0.0001"}, "very low"),
    ],
)
def test_warnings(tmp_path, rows, settings, words):
    assert warned(assess_rows(tmp_path, rows, **settings), words)


@pytest.mark.parametrize(
    ("rows", "settings", "words"),
    [
        ([BY_MODE[:2], [10, None], [10, 1]], {}, "B2: Failures is blank"),
        ([BY_MODE[:2], [10, 1], [None, 1]], {}, "A3: Hours is blank"),
        ([BY_MODE[:2], [-10, 1]], {}, "A2: Hours cannot be negative"),
        ([BY_MODE[:2], [0, 1]], {}, "add up to 0"),
        ([BY_MODE, [9, 1, "Leak"], [9, 1, "Seal"], [9, 1, "Leak"]], {}, "Hours basis"),
        ([BY_MODE, [9, 1, "Leak"], [9, 1, "All modes"]], {}, "count their failures twice"),
        ([BY_MODE, [9, 1, "Leak"], [5, 1, "No failure"]], {}, "nothing failed"),
        ([SITES[0], ["A", 1, 9], [None, 1, 9]], {}, "names no Installation"),
        ([["Hours"], [9], [5]], {"Hours basis": "cumulative"}, "A3: cumulative hours cannot fall"),
        ([["Hours"], [9]], {"Prior mean": "100"}, "Prior SD is missing"),
        ([["Hours"], [9]], PRIOR | {"Prior SD": "0"}, "Prior SD must be greater than 0"),
        ([["Hours"], [9]], {"Mission time": "0 h"}, "must be greater than 0"),
        ([PRIORS, ["Leak", 1, 2]], {}, "no table has Hours"),
        ([["Hours"], [9], [], PRIORS, ["Leak", 1, 2]], {}, "give each failure its mode"),
        ([BY_MODE, [9, 1, "Leak"], [], PRIORS, ["Leak", 1, 2], ["Leak", 1, 3]], {}, "different prior"),
    ],
)
def test_problems(tmp_path, rows, settings, words):
    assert words in "\n".join(map(str, assess_rows(tmp_path, rows, **settings).problems))


def test_a_long_record_ends_its_history_at_the_whole(tmp_path):
    found = result(assess_rows(tmp_path, [["Hours"], *[[100 + row % 7] for row in range(700)]]))
    assert (len(found["history"]), found["history"][-1]["hours"]) == (200, 700 * 103)


def test_hours_with_a_status_belong_to_the_life_study(tmp_path):
    rows = [["Hours", "Status", "Count"], [400, "F", 1], [900, "F", 2], [1500, "F", 1], [2000, "S", 5]]
    assert [section.study.key for section in assess_rows(tmp_path, rows).sections] == ["life"]


@pytest.mark.parametrize("factor", [1e-6, 1e9])
def test_scaled_hours_give_the_same_chance_and_a_report(tmp_path, factor):
    rate = repr(100 / factor)
    settings = {"Prior mean": rate, "Prior SD": rate, "Mission time": f"{1000 * factor} h"}
    assessment = assess_rows(tmp_path, [["Hours"], [10000 * factor]], **settings)
    assert result(assessment)["mission_pof"] == pytest.approx(1 - (20 / 21) ** 2)
    assert "9.30 %" in render_html(assessment)


@pytest.mark.parametrize(("allowed", "status"), [("1 %", "act"), ("5 %", "no_verdict"), ("90 %", "ok")])
def test_a_prior_shown_to_be_too_low_cannot_carry_an_ok(tmp_path, allowed, status):
    """The posterior gives 1 - (2.505/2.50572)^37 = 1.06 %; the record alone 1 - (5000/5720)^13 = 82.6 %."""
    settings = {"Prior mean": "10", "Prior SD": "2", "Mission time": "720 h", "Allowed probability": allowed}
    assessment = assess_rows(tmp_path, [["Hours", "Failures"], [5000, 12]], **settings)
    assert assessment.verdict.status == status
    assert ("82.6 %" in assessment.verdict.reason) == (status == "no_verdict")
    assert "correct or remove the prior" in render_html(assessment) or status != "no_verdict"
