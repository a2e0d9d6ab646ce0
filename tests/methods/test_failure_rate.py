"""Failure rates against Fonseca (2021), SciPy's distributions, exact fractions and simulation."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import reference
from xlcorrosion.methods import failure_rate as rates
from xlcorrosion.methods.checks import Refusal

TIMES = [698, 23125, 3534, 1720, 10842]
RECORDS = st.lists(st.tuples(st.integers(0, 60), st.integers(1, 10**7)), min_size=2, max_size=8)


@pytest.mark.parametrize("row", reference("pump_priors.csv"), ids=lambda row: row["mean"])
def test_priors_match_the_reference(row):
    law = rates.prior(float(row["mean"]), float(row["sd"]))
    expected = [float(row[key]) for key in ("alpha", "beta", "lower", "upper")]
    assert [law.alpha, law.beta, *law.interval(0.9)] == pytest.approx(expected, rel=1e-6, abs=0)


def test_fonsecas_posterior():
    law = rates.prior(123.75, 196.22).updated(5, TIMES)
    assert (law.alpha, law.beta) == pytest.approx((5.397744, 0.043133), abs=5e-7)
    assert (law.mean, law.sd, *law.interval(0.9)) == pytest.approx((125.14, 53.86, 51.51, 224.85), abs=0.005)


@given(RECORDS)
def test_updating_in_steps_equals_updating_at_once(records):
    law = start = rates.prior(20, 50)
    for record in records:
        law = law.updated(*record)
    once = start.updated(*zip(*records, strict=True))
    assert (law.alpha, law.beta) == pytest.approx((once.alpha, once.beta), rel=1e-12)


@pytest.mark.parametrize("count", [0, 1, 7, 5000])
def test_the_classical_interval_is_scipys_chi_squared(count):
    rate = rates.classical(count, 2e5, 0.8)
    lower = stats.chi2.ppf(0.1, 2 * count) / 0.4 if count else 0
    expected = (count / 0.2, lower, stats.chi2.ppf(0.9, 2 * count + 2) / 0.4)
    assert (rate.mean, rate.lower, rate.upper) == pytest.approx(expected, rel=1e-10)


@given(RECORDS)
def test_pooling_matches_the_equations_in_exact_fractions(records):
    pairs = [(n, Fraction(t, 10**6)) for n, t in records]
    total = sum(t for _, t in pairs)
    theta = sum(n for n, _ in pairs) / total
    v = sum((n - theta * t) ** 2 / t for n, t in pairs)
    variance = (v - (len(pairs) - 1) * theta) * total / (total**2 - sum(t**2 for _, t in pairs))
    rate = rates.pool(*zip(*records, strict=True))
    if variance <= 0:
        assert (rate.method, rate.mean) == ("classical", pytest.approx(float(theta)))
    else:
        weights = [1 / (theta / t + variance) for _, t in pairs]
        mean = sum(w * n / t for w, (n, t) in zip(weights, pairs, strict=True)) / sum(weights)
        assert (rate.mean, rate.sd**2) == pytest.approx((float(mean), float(variance)), rel=1e-8)


@pytest.mark.parametrize("factor", [1e-6, 1e9])
def test_scaling_the_hours_scales_the_rates_alone(factor):
    def results(scale):
        hours = np.array(TIMES) * scale
        estimates = [
            rates.classical(5, hours.sum()),
            rates.pool([9, 1, 0, 4, 2], hours),
            rates.bayes([rates.prior(123.75 / scale, 196.22 / scale).updated(5, hours)]),
        ]
        return [
            value
            for each in estimates
            for value in (each.gamma.alpha, each.lower * scale, each.upper * scale, each.chance(500 * scale))
        ]

    assert results(factor) == pytest.approx(results(1), rel=1e-10)


def test_the_chance_of_failing_matches_simulation():
    laws = [rates.Gamma(0.4, 0.003), rates.Gamma(5, 0.04)]
    random = np.random.default_rng(1)
    drawn = sum(random.gamma(law.alpha, 1 / law.beta, 200_000) for law in laws)
    estimate = rates.bayes(laws)
    assert estimate.reliability(4000) == pytest.approx(np.exp(-drawn * 0.004).mean(), abs=0.002)
    assert estimate.chance(4000) + estimate.reliability(4000) == pytest.approx(1)


@pytest.mark.parametrize("count", [0, 3, 40])
def test_the_prior_check_is_scipys_negative_binomial(count):
    check, law = rates.check_prior(rates.Gamma(0.4, 0.003), count, 2e4), stats.nbinom(0.4, 0.003 / 0.023)
    expected = (law.mean(), law.sf(count - 1), law.cdf(count))
    assert (check.expected, check.as_many, check.as_few) == pytest.approx(expected)


def test_the_density_and_the_homogeneity_test_are_scipys():
    at = np.array([0.1, 50, 900])
    assert rates.Gamma(0.4, 0.003).density(at) == pytest.approx(stats.gamma.pdf(at, 0.4, scale=1 / 0.003))
    assert rates.homogeneity([9, 3], [1, 2]) == pytest.approx(stats.chisquare([9, 3], [4, 8]).pvalue)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rates.classical(1, 0), "hours: must be greater than 0"),
        (lambda: rates.classical(0, 10).mttf, "failures: there are none"),
        (lambda: rates.pool([1, 2], [5, 0]), "installation 2 has 0"),
        (lambda: rates.pool([1, 2], [5]), "there are 1 for 2"),
        (lambda: rates.pool([1.5, 2], [5, 5]), "1.5 is not a whole number"),
        (lambda: rates.prior(1, 0), "prior_sd"),
        (lambda: rates.prior(1e200, 1e-200), "out of all proportion"),
        (lambda: rates.prior(1, 1).updated(1, 0), "add up to 0"),
        (lambda: rates.prior(1, 1).updated(1, [9, -2]), "-2 is negative"),
        (lambda: rates.prior(1, 1).hazard(-1), "mission_hours"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(Refusal, match=message):
        call()
