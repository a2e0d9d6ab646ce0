"""A bundle's verdict. The refinery figures are tests/reference/gumbel.csv's; the rest are worked here."""

from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.studies.bundles import bundle, figures, one_column, refinery_rows, walls
from tests.support import reference
from xlcorrosion import udfs
from xlcorrosion.methods import gumbel, gumbel_exact
from xlcorrosion.studies.tubes.analysis.inspection import Estimate

DATED = {"in_service": "2014-01-01", "inspection_date": "2024-01-01", "nominal_wall": "2.11 mm"}


def warned(assessment, words):
    return any(words in warning for warning in assessment.warnings)


def test_refinery_bundle_matches_the_reference(tmp_path):
    assessment = bundle(tmp_path, refinery_rows())
    found = figures(assessment)
    assert (assessment.verdict.status, assessment.verdict.due) == ("plan", None)
    assert found["limit_age_days"] == found["due_age_days"] == pytest.approx(2255.3, abs=0.05)
    assert found["rules"][-1]["age_days"] == pytest.approx(2606.1, abs=0.05)
    for inspection, row in zip(found["inspections"], reference("gumbel.csv")[:4], strict=True):
        for key in ("age_days", "n", "location_mm", "scale_mm", "pof", "ucl"):
            assert inspection[key] == pytest.approx(float(row[key.removesuffix("_mm")]), rel=1e-5)
    assert [each["tubes"] for each in found["worst_tube"]] == [100, 250, 500, 1000, 2500]
    assert warned(assessment, "small sample")
    assert warned(assessment, "between 937 days and 1,408 days")


def test_as_printed_readings_point_at_the_thick_one(tmp_path):
    rows = refinery_rows("as_printed_mm")
    assessment = bundle(tmp_path, rows)
    (turning,) = figures(assessment)["turning_readings"]
    assert assessment.verdict.status == "act"
    assert "16.9 %" in assessment.verdict.reason
    assert turning["place"].endswith(f"B{rows.index([2115, 1.6]) + 1}")
    assert warned(assessment, f"1.60 mm wall ({turning['place']})")


def test_readings_to_pass_is_the_least_that_passes(tmp_path):
    rows = refinery_rows("as_printed_mm")
    needed = figures(bundle(tmp_path, rows))["readings_to_pass"]
    fit = gumbel.fit([wall for age, wall in rows if age == 2115])
    short, enough = (gumbel_exact.ucl_with_more_readings(fit, 0.8, 0.95, n) for n in (needed - 1, needed))
    assert enough <= 0.1 < short


@pytest.mark.parametrize("inspections", [1, 2, 3])
def test_early_inspections_alone_give_no_verdict(tmp_path, inspections):
    assessment = bundle(tmp_path, refinery_rows(inspections=inspections))
    assert assessment.verdict.status == "no_verdict"
    assert "Nominal wall" in assessment.verdict.reason
    assert figures(assessment)["limit_age_days"] is None


def test_two_rising_inspections_make_no_trend(tmp_path):
    rows = [row for row in refinery_rows() if row[0] not in (459, 937)]
    assert bundle(tmp_path, rows).verdict.status == "no_verdict"


@pytest.mark.parametrize(("days_left", "status"), [(-1, "act"), (0, "plan"), (365, "plan"), (366, "ok")])
def test_status_follows_the_calendar(tmp_path, days_left, status):
    due = date(2015, 1, 1) + timedelta(2255)
    assessment = bundle(tmp_path, refinery_rows(), in_service="2015-01-01", as_of=due - timedelta(days_left))
    assert (assessment.verdict.status, assessment.verdict.due) == (status, due)


def test_dates_give_a_trend_only_with_in_service(tmp_path):
    start = date(2018, 6, 1)
    rows = [["Date", "Wall (mm)"], *([start + timedelta(age), wall] for age, wall in refinery_rows()[:0:-1])]
    verdict = bundle(tmp_path, rows).verdict
    assert verdict.status == "no_verdict"
    assert "In service" in verdict.reason
    assert bundle(tmp_path, rows, in_service=start.isoformat()).verdict.due == start + timedelta(2255)


def test_proportional_loss_is_due_at_half_the_time_left(tmp_path):
    assessment = bundle(tmp_path, one_column(walls()), **DATED)
    quantile = min(udfs.GUMBEL_QUANTILE(walls(), 0.1, 0.95, "min", share) for share in (1, 0.5))
    left = (3652 * (2.11 - 0.8) / (2.11 - quantile) - 3652) / 2
    assert figures(assessment)["rules"][1]["age_days"] == pytest.approx(3652 + left)
    (inspection,) = (job for job in assessment.work if job.action == "inspect")
    assert inspection.due == date(2024, 1, 1) + timedelta(int(left))


def test_no_loss_leaves_it_to_the_maximum_interval(tmp_path):
    assessment = bundle(tmp_path, one_column(walls(2.4, 0.02)), **DATED, maximum_interval="1000 days")
    assert (assessment.verdict.status, assessment.verdict.due) == ("ok", date(2026, 9, 27))
    assert warned(assessment, "check Nominal wall")


def test_a_lapsed_maximum_interval_needs_no_ages(tmp_path):
    assert bundle(tmp_path, one_column(walls()), inspection_date="2010-01-01").verdict.status == "act"


def test_missing_required_wall_is_named(tmp_path):
    assessment = bundle(tmp_path, refinery_rows(), required_wall=None)
    assert assessment.verdict.status == "no_verdict"
    assert "Required wall" in assessment.verdict.reason
    assert figures(assessment)["inspections"][0]["ucl"] is None


def test_a_failed_reading_in_an_earlier_inspection_still_counts(tmp_path):
    verdict = bundle(tmp_path, [*refinery_rows(), [459, 0.7]]).verdict
    assert verdict.status == "act"
    assert "plugged" in verdict.reason


def test_two_populations_are_warned_of(tmp_path):
    assessment = bundle(tmp_path, one_column(walls(1.3, 0.02) + walls(2.0, 0.02)), **DATED)
    assert warned(assessment, "Gumbel law is rejected")


def test_the_more_cautious_model_governs_each_figure(tmp_path):
    inspection = bundle(tmp_path, one_column(walls())).sections[0].findings.inspections[0]
    both = (Estimate("one", 0.01, 0.05, 1.2), Estimate("other", 0.02, 0.03, 1.1))
    assert replace(inspection, estimates=both).governing == Estimate("one", 0.02, 0.05, 1.1)


@settings(max_examples=15)
@given(st.lists(st.integers(0, 250), min_size=1, max_size=8))
def test_act_whenever_a_reading_fails_and_never_ok_without_a_rate(tmp_path_factory, hundredths):
    rows = one_column([each / 100 for each in hundredths])
    status = bundle(tmp_path_factory.mktemp("bundle"), rows).verdict.status
    assert status in (("act",) if min(hundredths) <= 80 else ("act", "no_verdict", "error"))
