"""Fits with entry ages and intervals, and the bounds of every censored sample."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from tests.methods.test_weibull import HEAVY, LONE, MIXED, TEN, fitted
from xlcorrosion.methods import weibull, weibull_bounds, weibull_ranks
from xlcorrosion.methods.checks import Refusal

B10 = math.sqrt(-math.log(0.9))
NAN = math.nan


def inspected(random, n, step, rounds, oldest=0.0):
    """Units of shape 2 and scale 1, met at ages up to `oldest` and then looked at `rounds` times."""
    entry = random.uniform(0, oldest, n)
    passed = np.minimum((np.sqrt(entry**2 + random.exponential(size=n)) - entry) // step, rounds)
    sound = entry + passed * step
    return sound, passed == rounds, None, entry, np.where(passed == rounds, NAN, sound + step)


def by_scipys_law(data, shape, scale):
    law, (entry, values, upper) = stats.weibull_min(shape, scale=scale), data.ages
    failing = np.where(upper > values, law.sf(values) - law.sf(upper), law.pdf(upper))
    return data.counts @ (np.log(np.where(data.failed > 0, failing, law.sf(values))) - law.logsf(entry))


def test_late_entry_matches_a_separate_calculation():
    path = Path(__file__).parents[1] / "cases/failures/late_entry.csv"
    lives, failed, entry = np.loadtxt(path, delimiter=",", skiprows=1).T
    fit = fitted(lives, 1 - failed, None, entry)
    assert (fit.shape, fit.scale) == pytest.approx((1.61802, 19.1195), rel=5e-6)


@pytest.mark.parametrize("seed", range(3))
def test_intervals_agree_with_scipys_censored_data(seed):
    columns = inspected(np.random.default_rng(seed), 30, 0.25, 5)
    data = stats.CensoredData.interval_censored(columns[0], np.nan_to_num(columns[4], nan=np.inf))
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    fit = fitted(*columns)
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=2e-4)


@settings(max_examples=25)
@given(st.integers(0, 10_000), st.sampled_from([1e-6, 1.0, 1e9]))
def test_no_nearby_law_is_likelier_in_any_unit(seed, unit):
    values, censored, _, entry, upper = inspected(np.random.default_rng(seed), 80, 0.2, 4, oldest=0.6)
    upper[::3] = NAN
    values[::3] += 0.05
    fit = fitted(values * unit, censored, None, entry * unit, upper * unit)
    peak = by_scipys_law(fit.sample, fit.shape, fit.scale)
    for step in (0.9999, 1.0001):
        assert by_scipys_law(fit.sample, fit.shape * step, fit.scale) < peak
        assert by_scipys_law(fit.sample, fit.shape, fit.scale * step) < peak


def test_narrow_intervals_and_early_entries_give_the_plain_bounds():
    values, censored, _ = MIXED
    near = fitted(values, censored, None, np.full(10, 1e-9), np.where(censored, NAN, np.add(values, 1e-7)))
    plain = fitted(*MIXED)
    assert weibull_bounds.life_bound(near, 0.1, 0.95) == pytest.approx(16.982, abs=5e-4)  # computed apart
    assert weibull_bounds.life_bound(plain, 0.1, 0.95) == pytest.approx(16.982, abs=5e-4)
    assert weibull_bounds.shape_interval(near, 0.9) == pytest.approx(
        weibull_bounds.shape_interval(plain, 0.9)
    )


def test_bounds_are_exact_only_when_units_leave_at_one_of_two_or_more_failures():
    def kind(failures, *stops):
        return weibull_bounds.kind(fitted([*failures, *stops], [0] * len(failures) + [1] * len(stops)))

    assert kind(TEN, 49, 236) == "exact"
    assert kind(TEN, 49, 237) == kind([49], 49, 50) == "adjusted"


@pytest.mark.parametrize(
    "columns", [MIXED, HEAVY, LONE, inspected(np.random.default_rng(1), 30, 0.2, 3, 0.5)]
)
def test_bounds_fall_steadily_with_confidence_and_invert_each_other(columns):
    fit, levels = fitted(*columns), [0.1, 0.3, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.9, 0.95]
    bounds = [weibull_bounds.life_bound(fit, 0.1, level) for level in levels]
    assert bounds == sorted(bounds, reverse=True)
    for level, bound in zip(levels, bounds, strict=True):
        assert weibull_bounds.reliability_bound(fit, bound, level) == pytest.approx(0.9, abs=1e-3)


def test_a_test_stopped_at_its_third_failure_is_covered():
    """The plain likelihood ratio covers 84 % of these."""
    random, held = np.random.default_rng(3), 0
    for _ in range(600):
        lives = np.sort(random.weibull(2, 10))
        held += (
            weibull_bounds.life_bound(fitted(np.minimum(lives, lives[2]), lives > lives[2]), 0.1, 0.95) < B10
        )
    assert held / 600 == pytest.approx(0.95, abs=0.027)


def test_inspected_units_met_late_are_covered():
    random = np.random.default_rng(4)
    fits = [fitted(*inspected(random, 40, 0.2, 3, 0.5)) for _ in range(300)]
    assert np.mean([weibull_bounds.life_bound(fit, 0.1, 0.95) < B10 for fit in fits]) == pytest.approx(
        0.95, abs=0.038
    )


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (([5, 9], None, None, [6, 0]), "entry: 6 is after"),
        (([5, 9], None, None, None, [4, NAN]), "upper: 4 is below"),
        (([5, 9], [1, 0], None, None, [6, NAN]), "marked as censored"),
        (([0, 9], None, None, None, [NAN, 10]), "greater than 0"),
        (([5, 9], [1, 1], None, [1, 1]), "no failure"),
        (([0, 0], None, None, None, [3, 4]), "no unit was seen sound"),
        (([1, 2], None, None, None, [3, 4]), "outlived a failure"),
        (([0, 5], [0, 1], [3, 7], None, [5, NAN]), "outlived a failure"),
        (([1.01, 1.02, 100], [0, 0, 1], None, [1, 1, 1]), "thin out with age"),
    ],
)
def test_what_has_no_fit_is_refused(columns, message):
    with pytest.raises(Refusal, match=message):
        fitted(*columns)


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(*[st.integers(0, 4)] * 3, st.booleans(), st.sampled_from([1, 3, 10**9])),
        min_size=1,
        max_size=5,
    )
)
def test_any_small_sample_gives_ordered_bounds_or_a_refusal(rows):
    entry, sound, gap, censored, counts = np.array(rows, dtype=float).T
    try:
        fit = fitted(entry + sound, censored, counts, entry, entry + sound + gap * (1 - censored))
        lower, upper = weibull_bounds.shape_interval(fit, 0.95)
        assert 0 <= weibull_bounds.life_bound(fit, 0.1, 0.99) <= weibull_bounds.life_bound(fit, 0.1, 0.9)
    except Refusal:
        return
    assert lower < upper
    shares = weibull_ranks.turnbull_points(fit)[1]
    assert ((shares > 0) & (shares <= 1)).all()


def test_plotted_points_follow_the_true_law():
    values, censored, _, _, upper = inspected(np.random.default_rng(5), 4000, 0.25, 3)
    late = np.arange(4000) % 2 * 0.25 * (values >= 0.25)
    kept = (np.arange(4000) % 2 == 0) | (values >= 0.25)
    ages, shares = weibull_ranks.turnbull_points(
        fitted(values[kept], censored[kept], None, late[kept], upper[kept])
    )
    assert shares == pytest.approx(stats.weibull_min.cdf(ages, 2), abs=0.02)
    plain = weibull.fit(weibull.sample(*MIXED))
    assert weibull_ranks.turnbull_points(plain)[1] == pytest.approx(
        weibull_ranks.points(plain.sample, "mean")[1]
    )
