"""Expected values are worked by arithmetic, over spans of 1,461 days: four years exactly."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.thickness import CAPS, corrosion_rates, interval, remaining_life


@pytest.mark.parametrize(
    ("walls", "long_term", "short_term", "grew"),
    [
        ([10, 9.6, 8.4], 0.2, 0.3, False),
        ([10, 8.8, 8.4], 0.2, 0.1, False),
        ([10, 8.0, 8.4], 0.2, 0, True),
        ([8, 9.0, 8.6], 0, 0.1, True),
        ([8, 8, 8], 0, 0, False),
    ],
)
def test_rates(walls, long_term, short_term, grew):
    rates = corrosion_rates([0, 1461, 2922], walls)
    expected = (long_term, short_term, max(long_term, short_term))
    assert (rates.long_term, rates.short_term, rates.governing) == pytest.approx(expected)
    assert rates.grew is grew


def test_the_thinnest_reading_of_a_day_counts_whatever_its_time():
    assert corrosion_rates([0, 1461, 1461.5], [10, 9, 9.5]).short_term == 0.25


@given(st.permutations(range(5)), st.floats(0, 1), st.floats(1e-3, 1e3))
def test_steady_thinning_gives_its_own_rate_in_any_order_and_unit(order, rate, scale):
    rates = corrosion_rates([365.25 * year for year in order], [scale * (9 - rate * year) for year in order])
    assert (rates.long_term / scale, rates.short_term / scale) == pytest.approx((rate, rate), abs=1e-12)


@pytest.mark.parametrize(
    ("life", "code", "years"),
    [
        *[(9, "570-1", 4.5), (11, "570-1", 5), (19, "570-2", 9.5), (50, "570-2", 10), (50, "570-3", 10)],
        *[(1.5, "510", 1.5), (3.9, "510", 2), (4, "510", 2), (6, "510", 3), (50, "510", 10)],
        *[(3, "653", 1.5), (28, "653", 14), (math.inf, "653", 15)],
    ],
)
def test_intervals(life, code, years):
    assert interval(life, code) == years


@given(st.floats(0, 100), st.floats(0, 100), st.sampled_from(list(CAPS)))
def test_the_interval_grows_with_the_life_and_never_passes_it(life, more, code):
    assert interval(life, "570-1") <= interval(life, code) <= min(life, interval(life + more, code))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: corrosion_rates([5, 5], [9, 8]), "two dates"),
        (lambda: corrosion_rates([1, 2], [9, -8]), "negative"),
        (lambda: corrosion_rates([1, 2, 3], [9, 8]), "3 dates"),
        (lambda: remaining_life(9, -1, 0.1), "required"),
        (lambda: interval(9, "570"), "code"),
        (lambda: interval(9, maximum=0), "maximum"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(Refusal, match=words):
        call()
