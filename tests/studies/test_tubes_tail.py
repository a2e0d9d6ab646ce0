"""Peaks over threshold in the tubes study, and losses in %. Synthetic walls come from SciPy's quantiles."""

import numpy as np
import pytest
from scipy.stats import genpareto

from tests.studies.bundles import TODAY, bundle, figures, one_column, walls
from xlcorrosion import charts, udfs
from xlcorrosion.studies.asset import assess

DATED = {"in_service": "2014-01-01", "inspection_date": "2024-01-01", "nominal_wall": "2.11 mm"}


def pitted(shape=0.1, scale=0.1, n=120):
    return one_column((1.9 - genpareto.ppf((np.arange(n) + 0.5) / n, shape, 0, scale)).round(3).tolist())


def warned(assessment, words):
    return any(words in warning for warning in assessment.warnings)


def test_iris_tubes_reject_gumbel_and_the_tail_governs(field_data):
    settings = {"Nominal wall": "2.10 mm", "Required wall": "0.8 mm", "Tubes": "1000", "Threshold": "0.5 mm"}
    assessment = assess(field_data / "iris_tubes.csv", TODAY, settings)
    found = figures(assessment)
    (latest,), tail = found["inspections"], found["peaks_over_threshold"]
    assert warned(assessment, "Gumbel law is rejected")
    assert (latest["model"], round(latest["anderson_darling"], 2)) == ("gpd", 2.86)
    assert latest["ucl"] == tail["models"]["gpd"]["ucl"] > tail["models"]["gumbel"]["ucl"]
    assert (tail["exceedances"], tail["threshold_suggested"]) == (392, False)
    assert tail["models"]["gpd"]["thinnest_mm"] == pytest.approx(2.1 - 1.9244, abs=5e-5)


def test_the_tail_turns_a_verdict_that_gumbel_would_pass(tmp_path):
    assessment = bundle(tmp_path, pitted(), **DATED, tubes="1000", allowed_probability="0.2 %")
    found = figures(assessment)
    gumbel, tail = found["peaks_over_threshold"]["models"].values()
    assert gumbel["ucl"] < 0.002 < tail["ucl"]
    assert (assessment.verdict.status, found["governed_by"]) == ("act", "ucl")
    assert found["worst_tube"][0]["wall_mm"] == tail["worst_tube_mm"] < gumbel["worst_tube_mm"]
    assert tail["tubes_below"] == pytest.approx(880 * tail["pof"])
    assert (found["more_readings"], found["readings_to_pass"]) == ([], None)
    assert {"threshold", "return_levels"} <= set(charts.draw("tubes", assessment.sections[0].findings))


def test_an_end_point_gives_no_share_and_never_lowers_gumbels(tmp_path):
    assessment = bundle(tmp_path, pitted(-0.65, 0.4, 300), **DATED, threshold="0.3 mm")
    found = figures(assessment)
    gumbel, tail = found["peaks_over_threshold"]["models"].values()
    assert gumbel["rejected"]
    assert tail["pof"] is tail["ucl"] is tail["tubes_below"] is None
    assert found["inspections"][0]["ucl"] >= gumbel["ucl"] > 0
    assert warned(assessment, "Below -0.5")


def test_a_limit_below_the_threshold_is_counted(tmp_path):
    rows = pitted()
    found = figures(bundle(tmp_path, rows, **DATED, required_wall="1.85 mm", threshold="0.4 mm"))
    share = sum(wall <= 1.85 for (wall,) in rows[1:]) / 120
    assert found["peaks_over_threshold"]["models"]["gpd"]["pof"] == pytest.approx(share)


@pytest.mark.parametrize(("n", "shares"), [(19, [1]), (20, [1, 0.5]), (100, [1, 0.5])])
def test_the_more_cautious_gumbel_fit_governs_until_the_law_is_rejected(tmp_path, n, shares):
    found = figures(bundle(tmp_path, one_column(walls(n=n)), **DATED))
    ucls = [udfs.GUMBEL_UCL(walls(n=n), 0.8, worst_share=share) for share in shares]
    assert found["inspections"][0]["ucl"] == pytest.approx(max(ucls))


def test_a_missing_tail_is_explained(tmp_path):
    assert warned(bundle(tmp_path, pitted()), "it needs Nominal wall")
    assert warned(bundle(tmp_path, one_column(walls()), **DATED, threshold="1 mm"), "Threshold was not used")
    assert "Threshold" in str(bundle(tmp_path, pitted(), **DATED, threshold="3 mm").problems[0])


@pytest.mark.parametrize("header", ["Wall loss (%)", "Pit depth %", "Perda (%)", "Wall loss (%) 2024-01-01"])
def test_a_percentage_is_a_share_of_the_nominal_wall(tmp_path, header):
    found = figures(bundle(tmp_path, one_column([10, 15, 20, 35], header), nominal_wall="2 mm"))
    assert found["inspections"][0]["thinnest_mm"] == pytest.approx(1.3)


@pytest.mark.parametrize(
    ("values", "words"), [([10, 20, 120], "120 % is more than"), ([0.1, 0.2, 0.35], "look like fractions")]
)
def test_impossible_percentages_are_refused(tmp_path, values, words):
    (problem,) = bundle(tmp_path, one_column(values, "Wall loss (%)"), nominal_wall="2 mm").problems
    assert words in str(problem)
    assert "A4" in str(problem)
