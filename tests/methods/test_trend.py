import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit

from tests.support import reference
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.trend import fit_logistic, fit_quadratic

AGES, UCLS, PRINTED = (
    np.array([float(row[name]) for row in reference("gumbel.csv")[:4]])
    for name in ("age_days", "ucl", "published_ucl")
)


@pytest.mark.parametrize(("unit", "origin"), [(1, 0), (1 / 365.25, 1985), (86400, 0), (1e-9, 0)])
def test_refinery_crossings_in_any_unit_of_age(unit, origin):
    """Expected ages were computed apart from the product, with the reference table."""
    ages = AGES * unit + origin

    def days(curve):
        return (curve.crossing(0.1) - origin) / unit

    assert days(fit_logistic(ages, UCLS)) == pytest.approx(2255.3, abs=0.05)
    assert days(fit_quadratic(ages, UCLS)) == pytest.approx(2606.1, abs=0.05)
    assert days(fit_logistic(ages, PRINTED)) == pytest.approx(2221.4, abs=0.05)
    assert days(fit_logistic(ages[:3], UCLS[:3])) == pytest.approx(86660, abs=5)


def test_quadratic_agrees_with_numpy():
    assert fit_quadratic(AGES, PRINTED).coefficients == pytest.approx(np.polyfit(AGES, PRINTED, 2)[::-1])


@pytest.mark.parametrize(
    ("first", "last"), [(-69, -60), (-69, -3), (-69, 12), (10, 20), (-2, -50), (-600, -500)]
)
def test_logistic_recovers_the_curve_that_made_the_data(first, last):
    rate = (last - first) / np.ptp(AGES)
    curve = fit_logistic(AGES, expit(first + rate * (AGES - AGES[0])))
    assert (curve.rate, curve.log_beta) == pytest.approx((rate, rate * AGES[0] - first), rel=1e-6)


@given(st.lists(st.floats(-12, 6), min_size=3, max_size=7), st.integers(0, 99))
def test_no_curve_on_a_grid_beats_the_logistic(logits, seed):
    ages, ucls = np.random.default_rng(seed).uniform(size=len(logits)), expit(logits)
    ends = np.sinh(np.linspace(-5, 5, 200))
    grid = expit(ends[:, None, None] * (1 - ages) + ends[:, None] * ages)
    least = ((grid - ucls) ** 2).sum(-1).min()
    assert ((fit_logistic(ages, ucls).value(ages) - ucls) ** 2).sum() <= least * (1 + 1e-9) + 1e-25


@pytest.mark.parametrize("fit", [fit_logistic, fit_quadratic])
@pytest.mark.parametrize("ucls", [[0.03, 0.02, 0.01], [0.01] * 3, [0, 0, 0], [0.01, 0.02, 0.01]])
def test_no_crossing_without_a_rise(fit, ucls):
    assert fit([1, 2, 3], ucls).crossing(0.1) is None


def test_ucls_rounded_to_0_or_1_still_fit():
    assert fit_logistic([1, 2, 3], [0, 0.1, 1]).crossing(0.1) == pytest.approx(2)
    assert fit_logistic([1, 2, 3], [0, 0, 0.05]).crossing(0.1) == pytest.approx(3, abs=0.01)


@pytest.mark.parametrize(
    ("ages", "ucls", "words"),
    [
        ([1, 2, 3], [0.1, 0.2, 5], "write 0.05"),
        ([1, 1, 2], [0.1] * 3, "different"),
        ([1, 2, 3], [0.1] * 4, "4 for 3"),
    ],
)
def test_refusals(ages, ucls, words):
    with pytest.raises(Refusal, match=words):
        fit_quadratic(ages, ucls)
