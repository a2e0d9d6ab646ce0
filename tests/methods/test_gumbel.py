import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import reference, refinery_readings
from xlcorrosion.methods import anderson_darling, gumbel
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.gumbel_mle import location_and_scale


@given(st.lists(st.integers(1, 400), min_size=3, max_size=50).filter(np.ptp), st.sampled_from(["min", "max"]))
def test_fit_agrees_with_scipy(readings, tail):
    fit, law = gumbel.fit(readings, tail), stats.gumbel_l if tail == "min" else stats.gumbel_r
    theirs = law(*law.fit(readings))
    assert (fit.location, fit.scale) == pytest.approx(theirs.args, rel=1e-9)
    assert (fit.mean, fit.sd) == pytest.approx((theirs.mean(), theirs.std()))
    limit = theirs.ppf(0.01) if tail == "min" else theirs.isf(0.01)
    assert (fit.quantile(0.01), fit.probability(limit)) == pytest.approx((limit, 0.01))


def test_fit_gives_the_location_and_scale_that_vivanco_printed():
    for row in reference("gumbel.csv")[:4]:
        fit = gumbel.fit(refinery_readings()[int(row["age_days"])])
        printed = float(row["published_location"]), float(row["published_scale"])
        assert (fit.location, fit.scale) == pytest.approx(printed, abs=5e-6)


@pytest.mark.parametrize(
    ("lives", "counts", "failures"),
    [([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 100], [1, 1, 1, 1, 1, 0]), ([100, 200], [1, 9], [1, 0])],
)
def test_root_on_logs_is_scipys_censored_weibull_fit(lives, counts, failures):
    counts, failures = np.array(counts), np.array(failures)
    u, b = location_and_scale(np.log(lives), counts * 1.0, failures * 1.0)
    data = stats.CensoredData(np.repeat(lives, failures), right=np.repeat(lives, counts - failures))
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert (1 / b, np.exp(u)) == pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1.1] * 4,), "readings: all 4 are equal"),
        (([1, 2],), "readings: at least 3 are needed, not 2"),
        (([1, np.nan, 2],), "readings: value 2 is nan, not a finite number"),
        (([1, "thin", 2],), "readings: must all be numbers"),
        (([1, 2, 3], "low"), "tail: must be one of min, max, not 'low'"),
    ],
)
def test_refusals_name_the_cause_and_survive_pickling(arguments, message):
    with pytest.raises(Refusal) as caught:
        gumbel.fit(*arguments)
    assert str(pickle.loads(pickle.dumps(caught.value))) == message


def test_statistic_agrees_with_scipy():
    readings = refinery_readings()[459]
    theirs = stats.goodness_of_fit(stats.gumbel_l, readings, statistic="ad", n_mc_samples=1).statistic
    assert gumbel.goodness_of_fit(gumbel.fit(readings)).statistic == pytest.approx(theirs)


@pytest.mark.parametrize("n", [3, 5, 10, 200])
def test_p_values_of_simulated_gumbel_samples_are_uniform(n):
    samples = np.random.default_rng(n).gumbel(size=(2000, n))
    tests = [gumbel.goodness_of_fit(gumbel.fit(sample, "max")) for sample in samples]
    assert np.mean([test.rejected for test in tests]) == pytest.approx(0.05, abs=0.015)
    assert stats.kstest([test.p_value for test in tests], "uniform").pvalue > 0.001


@pytest.mark.parametrize("n", [3, 7, 5000])
def test_p_value_falls_without_jumps(n):
    p_values = [anderson_darling.p_value(statistic, n) for statistic in np.linspace(0.01, 2, 2000)]
    assert -0.05 < np.diff(p_values).min() <= np.diff(p_values).max() < 0


def test_field_bundle_is_rejected(field_data):
    """2.86 is the figure recorded with the data."""
    test = gumbel.goodness_of_fit(gumbel.fit(np.loadtxt(field_data / "iris_tubes.csv", skiprows=1)))
    assert (round(test.statistic, 2), test.rejected) == (2.86, True)
