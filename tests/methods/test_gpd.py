"""Peaks over threshold, against SciPy, published answers and slow searches written here."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.special import softmax
from scipy.stats import binomtest, genpareto

from tests.support import read_rows
from xlcorrosion import udfs
from xlcorrosion.methods import gpd, gpd_bounds, gpd_threshold, gumbel
from xlcorrosion.methods.checks import Refusal


def losses(shape=-0.1, n=200, seed=0, step=None):
    exact = genpareto.rvs(shape, 0, 0.25, n, random_state=seed)
    return np.round(exact / step) * step if step else exact


def column(path, name):
    return np.array([float(row[name]) for row in read_rows(path)])


def test_rain_matches_coles(field_data):
    """Coles (2001), section 4.4.1. The bound was found by a separate quadrature, to about 0.2 %."""
    fit = gpd.fit(column(field_data / "coles_rain.csv", "rain_mm"), 30)
    assert (fit.exceedances, round(fit.scale, 3), round(fit.shape, 4)) == (152, 7.440, 0.1845)
    assert gpd.standard_errors(fit) == pytest.approx((0.101, 0.958), abs=1e-3)
    assert fit.return_level(36500) == pytest.approx(106.33, abs=0.005)
    assert gpd_bounds.return_level_bound(fit, 36500, 0.95) == pytest.approx(174.5, rel=0.002)


def test_port_pirie_matches_coles(field_data):
    fit = gumbel.fit(column(field_data / "coles_portpirie.csv", "SeaLevel"), "max")
    assert (fit.location, fit.scale) == pytest.approx((3.86944, 0.19489), abs=5e-6)


def test_iris_tubes_match_the_answers_kept_with_the_data(field_data):
    lost = 2.1 - column(field_data / "iris_tubes.csv", "min_wall_mm")
    fit = gpd.fit(lost, 0.5)
    assert (fit.exceedances, gpd.fit(lost, 0.6).exceedances) == (392, 262)
    assert (fit.shape, fit.scale) == pytest.approx((-0.05483, 0.27971), abs=5e-6)
    assert fit.return_level(500) == pytest.approx(1.9244, abs=5e-5)


@pytest.mark.parametrize("shape", [-0.7, -0.3, 0.0, 0.4, 2.0])
def test_likelihood_is_no_lower_than_scipys(shape):
    sample = losses(shape)
    fit, rival = gpd.fit(sample, 0), genpareto.fit(sample, floc=0)
    assert genpareto.nnlf((fit.shape, 0, fit.scale), sample) <= genpareto.nnlf(rival, sample) + 1e-9
    assert fit.shape == pytest.approx(rival[0], abs=1e-3)


def likelihood(sample, origin, step):
    """SciPy's log-likelihood of the readings over `origin`, by shape and scale there."""
    over = sample[sample > origin] - origin

    def value(shape, scale):
        if not step:
            return genpareto.logpdf(over, shape, 0, scale).sum()
        low, high = genpareto.sf([over - step / 2, over + step / 2], shape, 0, scale)
        return np.log(np.maximum(low - high, 1e-300)).sum()

    return value


def test_interval_fit_matches_a_direct_search():
    sample = losses(step=0.1)
    fit, value = gpd.fit(sample, 0.2, 0.1), likelihood(sample, 0.25, 0.1)
    shape, scale = minimize(lambda p: -value(*p), [0.1, 0.2], method="Nelder-Mead", tol=1e-9).x
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale - 0.05 * shape), abs=1e-6)


def test_interval_fit_recovers_the_law_that_rounding_hides():
    sample = losses(n=50_000, step=0.1)
    fit = gpd.fit(sample, 0.2, 0.1)
    assert (fit.shape, fit.scale) == pytest.approx((-0.1, 0.23), abs=0.012)
    assert fit.return_level(1000) == pytest.approx(genpareto.isf(0.001, -0.1, 0, 0.25), rel=0.02)
    assert gpd.fit(sample, 0.2).scale > 0.3


@pytest.mark.parametrize(("shape", "n", "step"), [(0.1, 200, None), (0.1, 200, 0.1), (-0.4, 60, None)])
def test_bounds_are_quantiles_of_a_sampled_posterior(shape, n, step):
    """By importance sampling in ξ and ln σ on SciPy's likelihood, good to about 0.002."""
    sample, random, draws = losses(shape, n, step=step), np.random.default_rng(0), 100_000
    fit, origin = gpd.fit(sample, 0.2, step), 0.25 if step else 0.2
    k, over = fit.exceedances, sample[sample > origin, None] - origin
    shapes = random.uniform(max(fit.shape - 6 / k**0.5, -1), fit.shape + 8 / k**0.5, draws)
    scales = fit.span / fit.rate * np.exp(random.uniform(-7, 7, draws) / k**0.5)
    if step:
        low, high = (genpareto.sf(over + side * step / 2, shapes, 0, scales) for side in (-1, 1))
        logs = np.log(np.maximum(low - high, 1e-300))
    else:
        logs = genpareto.logpdf(over, shapes, 0, scales)
    weights = softmax(logs.sum(axis=0) - shapes / 2)
    shares = random.beta(k + 0.5, n - k + 0.5, draws)

    def past(loss):
        return shares * genpareto.sf(loss, shapes, origin, scales)

    lower, upper = gpd_bounds.return_level_interval(fit, 1000, 0.9)
    assert upper == pytest.approx(gpd_bounds.return_level_bound(fit, 1000, 0.95))
    chances = [
        past(upper) <= 0.001,
        past(lower) > 0.001,
        past(gpd_bounds.quantile_bound(fit, 0.1, 0.95)) <= 0.1,
        past(0.5) <= gpd_bounds.probability(fit, 0.5, 0.95)[1],
        (1 - past(gpd_bounds.worst_bound(fit, n + 1000, 0.95))) ** 1000,
    ]
    assert np.array(chances) @ weights == pytest.approx(0.95, abs=0.007)


def test_there_is_a_bound_where_the_likelihood_has_no_maximum():
    even = [each / 10 for each in range(1, 11)]
    assert "shape above -1" in udfs.GPD_RETURN_LEVEL(even, 0, 100)
    assert 1 < udfs.GPD_RETURN_LEVEL(even, 0, 100, 0.95) < udfs.GPD_RETURN_LEVEL(even, 0, 100, 0.99)
    assert "below the threshold" in udfs.GPD_RETURN_LEVEL(even, 0.45, 1, 0.95)


def test_below_the_threshold_readings_are_counted():
    sample = losses()
    fit, past = gpd.fit(sample, 0.5), int((sample >= 0.3).sum())
    exact = binomtest(past, 200, alternative="less").proportion_ci(0.95).high
    assert gpd_bounds.probability(fit, 0.3, 0.95) == pytest.approx((past / 200, exact))
    # By the binomial law, 88 is the greatest rank that lies above the median with 95 % confidence.
    assert gpd_bounds.quantile_bound(fit, 0.5, 0.95) == np.sort(sample)[-88]
    with pytest.raises(Refusal, match="below the threshold"):
        fit.return_level(2)


def test_just_past_the_end_point_the_limit_is_not_zero():
    fit = gpd.fit(losses(-0.4, 60), 0)
    estimate, limit = gpd_bounds.probability(fit, 1.05 * fit.endpoint, 0.95)
    assert estimate == 0 < limit


@pytest.mark.parametrize("factor", [1e-6, 1e9])
@pytest.mark.parametrize("step", [None, 0.05])
def test_the_unit_does_not_matter(factor, step):
    def figures(unit):
        sample = losses(step=step) * unit
        fit = gpd.fit(sample, 0.2 * unit, step and step * unit)
        lengths = fit.scale, gpd_bounds.return_level_bound(fit, 900, 0.95), gpd_threshold.suggest(sample)
        return [fit.exceedances, fit.shape, gpd_threshold.p_value(fit), *np.divide(lengths, unit)]

    assert figures(factor) == pytest.approx(figures(1), rel=1e-5)


@pytest.mark.parametrize("step", [None, 0.1])
def test_the_p_value_is_uniform_with_or_without_rounding(step):
    chances = np.array(
        [gpd_threshold.p_value(gpd.fit(losses(0, 300, seed, step), 0.1)) for seed in range(80)]
    )
    assert (chances < 0.05).mean() <= 0.1
    assert chances.mean() == pytest.approx(0.5, abs=0.1)


def test_a_stray_reading_does_not_hide_the_rounding():
    assert gpd.step_of([*losses(step=0.1), 0.37]) == pytest.approx(0.1)


def test_two_populations_are_rejected_and_the_suggestion_clears_the_first():
    sample = np.concatenate([np.random.default_rng(0).normal(0.5, 0.05, 800), 0.3 + losses(0, 400)])
    assert gpd_threshold.p_value(gpd.fit(sample, 0.3)) < 0.01
    assert 0.53 < gpd_threshold.suggest(sample) < 0.8


def test_worksheet_warnings_and_refusals():
    even = [each / 10 for each in range(1, 11)]
    assert "shape above -1" in udfs.GPD_FIT(even, 0, "shape")
    assert "shape above -1" in udfs.GPD_FIT(even, 0, "shape", 0.1)
    assert "at least 5" in udfs.GPD_FIT([2.1 - 1.5, 0.7, 0.8, 0.9, 1.9], 0.6)
    short = losses(-0.7).tolist()
    assert "below -0.5" in dict(udfs.GPD_FIT(short, 0))["warning"]
    assert udfs.GPD_FIT(short, 0, "shape_se").startswith("#NUM!")
    assert "no endpoint" in udfs.GPD_FIT(losses(0.4).tolist(), 0, "endpoint")
    assert "steps of 0.1" in udfs.GPD_FIT(losses(step=0.1).tolist(), 0, "warning")
    assert "not in steps" in udfs.GPD_FIT(short, 0, "shape", 0.1)
    assert "0.95" in udfs.GPD_RETURN_LEVEL(short, 0, 500, 95)


@given(st.lists(st.integers(0, 300), min_size=5, max_size=40), st.sampled_from([None, 1.0]))
def test_any_readings_give_ordered_figures_or_a_refusal(readings, step):
    try:
        fit = gpd.fit(readings, 0, step)
        bound = gpd_bounds.return_level_bound(fit, 500, 0.95)
    except Refusal:
        return
    assert fit.shape > -1
    assert 0 < fit.return_level(500) <= bound * (1 + 1e-9) < np.inf
