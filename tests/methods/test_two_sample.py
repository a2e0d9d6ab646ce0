from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from xlcorrosion.methods.two_sample import compare


@pytest.mark.parametrize(("m", "n", "shift"), [(4, 9, 0.5), (44, 43, 1.0), (363, 64, 0.2), (50, 50, 4.0)])
def test_it_agrees_with_scipys_exact_test(m, n, shift):
    random = np.random.default_rng(m)
    first, second = random.normal(size=m), random.normal(shift, size=n)
    ours, theirs = compare(first, second), stats.ks_2samp(first, second, method="exact")
    assert (ours.statistic, ours.p_value) == pytest.approx((theirs.statistic, theirs.pvalue), rel=1e-8, abs=0)


def test_large_samples_take_the_limit():
    first, second = np.random.default_rng(1).normal(size=(2, 6000))
    ours = compare(first, second)
    assert not ours.exact
    assert ours.p_value == pytest.approx(stats.ks_2samp(first, second, method="exact").pvalue, abs=0.005)


@settings(max_examples=25)
@given(st.lists(st.integers(0, 4), min_size=9, max_size=9))
def test_with_ties_it_agrees_with_counting_every_deal(values):
    def gap(chosen):
        below = np.array(values)[:, None] <= np.arange(5)
        inside = np.isin(np.arange(9), chosen)
        return np.abs(5 * below[inside].sum(axis=0) - 4 * below[~inside].sum(axis=0)).max()

    expected = np.mean([gap(chosen) >= gap(range(4)) for chosen in combinations(range(9), 4)])
    assert compare(values[:4], values[4:]).p_value == pytest.approx(expected)
