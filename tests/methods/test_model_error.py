import numpy as np
import pytest
from scipy.optimize import curve_fit

from xlcorrosion.methods import model_error, model_error_fit
from xlcorrosion.methods.burst import METHODS
from xlcorrosion.methods.checks import Refusal

# Niño Toro's tables 6.4 to 6.7 print these COVs, which check the means and SDs beside them.
COVS = {
    "tests": (0.3878, 0.256, 0.319, 0.324),
    "zhou_huang": (0.412, 0.258, 0.374, 0.264),
    "low_strength": (0.4629, 0.28763, 0.3878, 0.38778),
    "high_strength": (0.2939, 0.20885, 0.24018, 0.259),
}


@pytest.mark.parametrize("basis", COVS)
def test_published_moments_give_the_printed_covs(basis):
    errors = [model_error.published(method, basis) for method in METHODS]
    assert [each.sd / each.mean for each in errors] == pytest.approx(COVS[basis], abs=7e-4)


def test_the_depth_basis_scales_the_weighted_sd_by_the_scatter():
    error = model_error.published("dnv", "depth", [0.0, 0.7])
    assert error.mean == pytest.approx([1 / 0.93411, 1 / (0.93411 - 5.06091 * 0.7**15.58201)])  # table 6.10
    assert error.sd == pytest.approx([1.259 / 6.368, 1.259 / (6.368 - 7.286 * 0.7**2.155)])  # equation 6.5


@pytest.mark.parametrize("ratio", [None, 0.71, -0.1, np.nan, [0.2, 40]])
def test_the_depth_basis_is_refused_outside_its_range(ratio):
    with pytest.raises(Refusal, match="depth_ratio"):
        model_error.published("b31g", "depth", ratio)


def simulated(n, seed=1):
    random = np.random.default_rng(seed)
    r, ln = random.uniform(0.05, 0.85, n), random.uniform(0.5, 20, n)
    return r, ln, 1 / (0.95 - 0.9 * r**5) + random.normal(size=n) / (20 - 20 * r**2)


def reciprocal(r, a, b, c):
    return 1 / (a + b * r**c)


def test_the_three_steps_on_depth_agree_with_scipy():
    r, _, x = simulated(300)
    tight = {"xtol": 1e-13, "ftol": 1e-13}
    ordinary = curve_fit(reciprocal, r, x, (1, -0.5, 4), **tight)[0]
    scatter = curve_fit(reciprocal, r, np.abs(x - reciprocal(r, *ordinary)), (20, -20, 2), **tight)[0]
    weighted = curve_fit(reciprocal, r, x, ordinary, sigma=reciprocal(r, *scatter), **tight)[0]
    fit = model_error_fit.regress("depth", x, r)
    assert fit.ordinary.coefficients == pytest.approx(ordinary, rel=1e-5)
    assert fit.scatter == pytest.approx(scatter, rel=1e-4)
    assert fit.weighted.coefficients == pytest.approx(weighted, rel=1e-5)


def test_the_fitted_sd_is_that_of_the_simulation():
    r, _, x = simulated(20_000)
    fit, at = model_error_fit.regress("depth", x, r), np.array([0.2, 0.5, 0.8])
    assert fit.sd_at(at) == pytest.approx(1 / (20 - 20 * at**2), rel=0.04)
    assert fit.weighted.sd == pytest.approx(np.sqrt(np.pi / 2), rel=0.01)  # a normal's SD ÷ its mean |e|


def test_the_fit_on_length_agrees_with_numpy():
    _, ln, x = simulated(200)
    fit = model_error_fit.regress("length", x, length_ratio=ln)
    assert fit.ordinary.coefficients == pytest.approx(np.polyfit(ln, x, 2)[::-1])
    assert fit.weighted.coefficients == pytest.approx(np.polyfit(ln, x, 2, w=1 / fit.sd_at(ln))[::-1])


def test_the_fit_on_both_agrees_with_scipy():
    def surface(_, a, b, c, e, f, g):
        return reciprocal(r, a, b, c) + e * ln + f * ln**2 + g * r * ln

    r, ln, x = simulated(300)
    x = x + 0.04 * ln - 0.0015 * ln**2 + 0.03 * r * ln
    expected = curve_fit(surface, r, x, (1, -0.5, 4, 0, 0, 0), xtol=1e-13, ftol=1e-13)[0]
    assert model_error_fit.regress("both", x, r, ln).ordinary.coefficients == pytest.approx(
        expected, rel=1e-4
    )


@pytest.mark.parametrize("seed", range(6))
def test_no_pole_enters_the_tested_range_of_a_small_wild_sample(seed):
    random = np.random.default_rng(seed)
    r, x = random.uniform(0, 0.85, 12), random.lognormal(0, 0.5, 12)
    fit, grid = model_error_fit.regress("depth", x, r), np.linspace(0, r.max(), 200)
    assert (model_error.depth_curve(grid, *fit.weighted.coefficients) > 0).all()
    assert (fit.sd_at(grid) > 0).all()
    assert fit.ordinary.r_squared >= 0
