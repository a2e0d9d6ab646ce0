import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from xlcorrosion.methods import distribution_fit
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.distribution_fit_laws import estimate

SAMPLE = np.random.default_rng(2).lognormal(0.1, 0.25, 40)
SCIPY = {
    "normal": (stats.norm, {}),
    "lognormal": (stats.lognorm, {"floc": 0}),
    "gumbel": (stats.gumbel_r, {}),
    "gev": (stats.genextreme, {}),
    "weibull": (stats.weibull_min, {"floc": 0}),
}


def fits(values):
    return {each.name: each for each in distribution_fit.rank(values).candidates}


@pytest.mark.parametrize("name", SCIPY)
def test_fits_and_statistics_agree_with_scipy(name):
    family, fixed = SCIPY[name]
    law, ours = family(*family.fit(SAMPLE, **fixed)), fits(SAMPLE)[name]
    shares = law.cdf(np.sort(SAMPLE))
    squared = -40 - np.mean(np.arange(1, 80, 2) * np.log(shares * (1 - shares[::-1])))
    chi_squared = stats.chisquare(np.histogram(shares, 6, (0, 1))[0]).statistic
    assert ours.law.cdf(SAMPLE) == pytest.approx(law.cdf(SAMPLE), abs=2e-4)
    assert ours.statistics == pytest.approx(
        (stats.kstest(SAMPLE, law.cdf).statistic, squared, chi_squared), 2e-3
    )


@pytest.mark.parametrize("shape", [-0.4, 0.0, 0.5])
def test_the_gev_likelihood_is_never_below_scipys(shape):
    values = stats.genextreme(-shape).rvs(80, random_state=3)
    law = estimate("gev", values[None])
    ours = stats.genextreme.nnlf((-law.shape.item(), law.location.item(), law.scale.item()), values)
    assert ours <= stats.genextreme.nnlf(stats.genextreme.fit(values), values) + 1e-9


@pytest.mark.parametrize(("family", "critical"), [("normal", 0.752), ("gumbel", 0.757)])
def test_simulated_statistics_match_stephens_five_percent_points(family, critical):
    """D'Agostino and Stephens (1986), for both parameters estimated."""
    assert (distribution_fit._simulated(family, 100, 0) > critical).mean() == pytest.approx(0.05, abs=0.02)


def test_gev_p_values_are_uniform_when_the_law_holds():
    samples = stats.genextreme(-0.1).rvs((60, 20), random_state=5)
    chances = [found["gev"].p_value for found in map(fits, samples) if "gev" in found]
    assert stats.kstest(chances, "uniform").pvalue > 0.05


def test_a_skewed_sample_rejects_the_normal_law_and_rejected_laws_come_last():
    found = fits(np.random.default_rng(1).lognormal(0, 0.6, 300))
    assert next(iter(found)) in ("lognormal", "gev")
    assert found["normal"].p_value == 0.001


def test_laws_of_positive_values_are_not_fitted_to_negative_ones():
    assert set(distribution_fit.rank(SAMPLE - 1).unfitted) == {"lognormal", "weibull"}


@pytest.mark.parametrize("values", [[1.0] * 9, [1, 2, 3]])
def test_too_few_or_equal_values_are_refused(values):
    with pytest.raises(Refusal):
        distribution_fit.rank(values)


@settings(max_examples=15)
@given(st.floats(-9, 9))
def test_the_unit_changes_no_statistic(power):
    scaled = fits(SAMPLE * 10**power)
    for name, each in fits(SAMPLE).items():
        assert scaled[name].statistics == pytest.approx(each.statistics, rel=1e-5)
