import json
import math

import numpy as np
import pytest
from scipy import stats

from tests.support import ROOT, TODAY, assess_rows
from xlcorrosion.methods import distribution_fit, model_error_fit
from xlcorrosion.report.html import render_html
from xlcorrosion.report.json import render_json
from xlcorrosion.studies.asset import assess
from xlcorrosion.studies.burst_tests.analysis.entry import choose_entry

HEADERS = ["Burst pressure", "Diameter", "Wall", "Depth", "Length", "Yield strength", "Tensile strength"]
ERRORS = [0.9, 1.0, 1.1, 1.2, 1.3]


def specimen(error, depth=4.0):
    """A test whose pressure is `error` times the DNV-RP-F101 equation, written out here."""
    folias = math.sqrt(1 + 0.31 * 200**2 / (500 * 10))
    predicted = 2 * 10 * 500 / 490 * (1 - depth / 10) / (1 - depth / 10 / folias)
    return [error * predicted, 500, 10, depth, 200, 400, 500]


def result(assessment):
    assert not assessment.problems
    return json.loads(render_json(assessment))["studies"]["burst_tests"]


def test_the_public_tests_give_their_known_statistics(field_data):
    assessment = assess(field_data / "burst_tests.xlsx", TODAY, {"Units": "SI"})
    found = result(assessment)
    assert found["n"] == 87
    assert [each["count"] for each in found["left_out"]] == [11, 6]
    moments = [value for each in found["methods"].values() for value in (each["mean"], each["cov"])]
    assert moments == pytest.approx([1.43, 0.30, 1.18, 0.21, 1.14, 0.21, 1.18, 0.21], abs=0.005)
    assert any('"notch_length" is read' in warning for warning in assessment.warnings)


def test_the_example_is_reported_in_full():
    assessment = assess(ROOT / "workbooks" / "examples" / "synthetic_burst_tests.xlsx", TODAY)
    dnv, page = result(assessment)["methods"]["dnv"], render_html(assessment)
    assert assessment.verdict.status == "no_verdict"
    assert (len(dnv["distributions"]), list(dnv["regressions"])) == (5, ["depth", "length", "both"])
    assert page.count("<img") == 7
    assert "Model error distribution" in page


def test_what_is_left_out_is_counted_and_the_rest_reported(tmp_path):
    rows = [*map(specimen, ERRORS), specimen(1.1, 8.5), specimen(2, 8.6), specimen(2, 0)]
    assessment = assess_rows(tmp_path, [HEADERS, *rows, [20, 500, 10, "NotClear", 9, 400, 500]], Units="SI")
    found = result(assessment)
    assert (found["n"], found["methods"]["dnv"]["mean"]) == (6, pytest.approx(1.1))
    assert [(each["reason"], *each["places"]) for each in found["left_out"]] == [
        ("Deeper than 85 % of the wall", "sheet Readings, A8"),
        ("No defect", "sheet Readings, A9"),
        ("No depth given", "sheet Readings, A10"),
    ]
    assert found["methods"]["dnv"]["pipeline_settings"] is None
    assert "Not fitted for B31G" in render_html(assessment)


def test_us_units_a_percent_depth_and_one_strength(tmp_path):
    headers = ["Failure pressure (psi)", "OD (in)", "WT (in)", "Depth (%)", "Length (in)", "UTS (ksi)"]
    rows = [[specimen(x)[0] * 145.0377, 500 / 25.4, 10 / 25.4, 40, 200 / 25.4, 72.51887] for x in ERRORS]
    assessment = assess_rows(tmp_path, [headers, *rows])
    methods = result(assessment)["methods"]
    assert (list(methods), methods["dnv"]["mean"]) == (["dnv", "pcorrc"], pytest.approx(1.1, rel=1e-5))
    assert "68,893 psi" in render_html(assessment)


@pytest.mark.parametrize(("shift", "used"), [(0.01, "all"), (0.5, "real")])
def test_machined_defects_are_pooled_only_if_like_the_real(tmp_path, shift, used):
    real = np.linspace(1.0, 1.4, 10)
    rows = [[*specimen(x), "Natural corrosion"] for x in real] + [[*specimen(x - shift), "EDM"] for x in real]
    dnv = result(assess_rows(tmp_path, [[*HEADERS, "Origin"], *rows], Units="SI"))["methods"]["dnv"]
    assert dnv["pooling"]["p_value"] == pytest.approx(stats.ks_2samp(real, real - shift).pvalue)
    assert (dnv["n"], dnv["used"]["tests"]) == (20, used)
    assert dnv["pipeline_settings"]["mean"] == pytest.approx(1.2 if used == "real" else 1.195)


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        (0, -3, "A7: the burst pressure must be greater than 0"),
        (2, 600, "swapped"),
        (3, 40, "D7: Depth 40 mm is deeper than the wall"),
        (4, -200, "E7: Length must not be negative"),
        (6, 72_000, "looks like psi"),
        (6, 300, "below the yield strength"),
    ],
)
def test_an_impossible_test_is_refused_by_its_cell(tmp_path, column, value, message):
    bad = specimen(1.0)
    bad[column] = value
    (problem,) = assess_rows(tmp_path, [HEADERS, *map(specimen, ERRORS), bad], Units="SI").problems
    assert message in str(problem)


@pytest.mark.parametrize(
    ("rows", "message"),
    [([specimen(10 * x) for x in ERRORS], "check the units"), ([specimen(1, 9)], "deeper than 85 %")],
)
def test_a_table_with_no_honest_statistics_is_refused(tmp_path, rows, message):
    (problem,) = assess_rows(tmp_path, [HEADERS, *rows], Units="SI").problems
    assert message in problem.message


def test_a_bare_length_that_is_the_specimens_brings_a_warning(tmp_path):
    rows = [[*specimen(x)[:4], 3000, 400, 500] for x in ERRORS]
    assert "specimen's" in " ".join(assess_rows(tmp_path, [HEADERS, *rows], Units="SI").warnings)


def test_the_law_to_enter_allows_for_the_lowest_test():
    errors = np.append(stats.gumbel_r(1.1, 0.15).ppf(np.linspace(0.01, 0.99, 60)), 0.62)
    entry = choose_entry(distribution_fit.rank(errors), model_error_fit.moments(errors))
    assert entry.distribution == "normal"
    assert entry.lowest_chance == pytest.approx(1 - stats.norm.sf(0.62, entry.mean, entry.sd) ** 61)
