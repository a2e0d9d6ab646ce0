"""The forms that a bundle's table may take, and those that are refused. All readings are synthetic."""

from datetime import date

import pytest

from tests.studies.bundles import bundle, figures, one_column, walls
from tests.support import write_workbook
from xlcorrosion.studies.asset import assess


def problems(assessment):
    assert assessment.verdict.status == "error"
    return "\n".join(map(str, assessment.problems))


@pytest.mark.parametrize(
    ("header", "convert"),
    [
        ("Wall (in)", lambda wall: wall / 25.4),
        ("Wall loss (mm)", lambda wall: 2.11 - wall),
        ("Pit depth (in)", lambda wall: (2.11 - wall) / 25.4),
    ],
)
def test_every_measure_gives_the_same_fit_as_walls_in_mm(tmp_path, header, convert):
    expected = figures(bundle(tmp_path, one_column(walls())))["inspections"][0]
    rows = one_column(map(convert, walls()), header)
    found = figures(bundle(tmp_path, rows, nominal_wall="2.11 mm"))["inspections"][0]
    for key in ("n", "location_mm", "scale_mm", "ucl"):
        assert found[key] == pytest.approx(expected[key], rel=1e-6)


def test_losses_need_the_nominal_wall(tmp_path):
    verdict = bundle(tmp_path, one_column([0.1, 0.2, 0.4], "Wall loss (mm)")).verdict
    assert verdict.status == "no_verdict"
    assert "Nominal wall" in verdict.reason


def test_a_loss_that_leaves_exactly_the_required_wall_fails(tmp_path):
    rows = one_column([0.1, 0.2, 0.3, 1.4], "Wall loss (mm)")
    assert figures(bundle(tmp_path, rows, nominal_wall="2.2 mm"))["governed_by"] == "reading"


def test_sheets_are_joined_in_order_of_age(tmp_path):
    sheets = {
        name: [["Age (days)", "Wall (mm)"], *([age, wall] for wall in walls())]
        for name, age in [("Later", 900), ("Earlier", 400), ("Later again", 900)]
    }
    write_workbook(tmp_path / "E-1.xlsx", sheets)
    found = figures(assess(tmp_path / "E-1.xlsx", as_of=date(2024, 6, 1)))
    assert [(each["age_days"], each["n"]) for each in found["inspections"]] == [(400, 30), (900, 60)]


def test_the_days_of_one_shutdown_are_one_inspection(tmp_path):
    rows = [["Date", "Wall (mm)"], *([date(2024, 3, 4 + i % 3), wall] for i, wall in enumerate(walls()))]
    assessment = bundle(tmp_path, rows)
    assert [(each["date"], each["n"]) for each in figures(assessment)["inspections"]] == [("2024-03-04", 30)]
    assert any("over 3 days" in warning for warning in assessment.warnings)


def test_repeated_tubes_are_named(tmp_path):
    rows = [["Tube", "Wall (mm)"], *([f"T{i % 29}", wall] for i, wall in enumerate(walls()))]
    assert any("(T0)" in warning for warning in bundle(tmp_path, rows).warnings)


def test_too_few_and_all_equal_are_listed_together(tmp_path):
    rows = [["Age (days)", "Wall (mm)"], [100, 1.9], [100, 1.8], *[[900, 1.5]] * 4]
    text = problems(bundle(tmp_path, rows))
    assert "B2: the inspection at 100 days has too few readings" in text
    assert "B4: the inspection at 900 days has 4 readings that are all equal" in text


def test_impossible_values_are_listed_together(tmp_path):
    rows = [["Age (days)", "Wall (mm)"], [100, -1.9], [100, 18], [-5, 1.7], [100, 1.6], [100, 1.5]]
    text = problems(bundle(tmp_path, rows, nominal_wall="2.11 mm", confidence="20 %"))
    for words in ("B2: a wall of -1.90 mm", "B3: a wall of 18.00 mm", "A4: an age", "Confidence"):
        assert words in text


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"required_wall": "3 mm", "nominal_wall": "2.11 mm"}, "less than the nominal wall"),
        ({"tubes": "20"}, "whole bundle has 20"),
        ({"maximum_interval": "0 days"}, "greater than 0"),
        ({"in_service": "2020-01-01", "inspection_date": "2019-01-01"}, "before In service"),
    ],
)
def test_contradictory_settings_are_refused(tmp_path, settings, words):
    assert words in problems(bundle(tmp_path, one_column(walls()), **settings))


@pytest.mark.parametrize("values", [[0.7], [0.8, 0.8, 0.8], [0.0, 1.5], [0.6, 1.5, 1.6, -1.7]])
def test_an_error_never_hides_a_failed_reading(tmp_path, values):
    assessment = bundle(tmp_path, one_column(values))
    assert assessment.verdict.status == "act"
    assert "A2" in assessment.verdict.reason
    assert any(each.effect == "withhold" for each in assessment.questions)


def test_losses_written_as_negative_are_refused(tmp_path):
    rows = one_column([-0.1, -0.2, 0, -0.9], "Wall loss (mm)")
    assert "A5: no wall loss here is above zero" in problems(bundle(tmp_path, rows, nominal_wall="2.11 mm"))
    rows = one_column([-0.1, 0.2, 0, 0.3], "Wall loss (mm)")
    assert not bundle(tmp_path, rows, nominal_wall="2.11 mm").problems


@pytest.mark.parametrize("in_service", ["2018-01-01", None])
def test_an_age_ahead_of_the_calendar_is_refused(tmp_path, in_service):
    def assessed(last_age):
        times = [(date(2020, 1, 1), 730), (date(2024, 1, 1), last_age)]
        rows = [["Date", "Age (days)", "Wall (mm)"], *([*time, wall] for time in times for wall in walls())]
        return bundle(tmp_path, rows, in_service=in_service)

    # 2018 to 2023 have 6 × 365 + 1 days.
    assert "age of 6,000 days, but its date allows at most 2,191 days" in problems(assessed(6000))
    assert not assessed(2191).problems
    assert not assessed(1500).problems


@pytest.mark.parametrize(("stated", "warned"), [("2021-06-01", True), ("2023-01-10", False)])
def test_an_inspection_date_that_was_overruled_is_warned_of(tmp_path, stated, warned):
    rows = [["Age (days)", "Wall (mm)"], *([1096, wall] for wall in walls())]
    warnings = bundle(tmp_path, rows, in_service="2020-01-01", inspection_date=stated).warnings
    assert any("dated 1 January 2023 from its age" in warning for warning in warnings) == warned


@pytest.mark.parametrize(("earlier", "recent"), [(2.05, True), (1.37, False)])
def test_the_recent_rate_sets_the_date_when_it_is_the_greater(tmp_path, earlier, recent):
    """From 2.11 mm to 1.25 mm in 7,000 days: nearly all in the last 1,000, or else steadily."""
    history = [(6000, earlier), (7000, 1.25)]
    rows = [["Age (days)", "Wall (mm)"], *([age, wall] for age, u in history for wall in walls(u, 0.04))]
    found = figures(bundle(tmp_path, rows, nominal_wall="2.11 mm"))
    quantile = found["inspections"][-1]["quantile_bound_mm"]
    rate = (earlier - 1.25) / 1000 if recent else (2.11 - quantile) / 7000
    assert found["rules"][1]["age_days"] == pytest.approx(7000 + (quantile - 0.8) / rate / 2)


def test_a_trend_that_the_latest_inspection_belies_is_warned_of(tmp_path):
    history = [(500, 1.9, 40), (1500, 1.3, 3), (1800, 1.3, 3), (2000, 1.3, 60)]
    rows = [["Age (days)", "Wall (mm)"], *([age, wall] for age, u, n in history for wall in walls(u, 0.1, n))]
    assessment = bundle(tmp_path, rows)
    assert assessment.verdict.status == "act"
    assert any("crosses before the latest inspection" in warning for warning in assessment.warnings)
