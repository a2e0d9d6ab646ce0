import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from xlcorrosion import udfs
from xlcorrosion.methods import sampling


@given(st.integers(1, 400), st.integers(0, 3000), st.sampled_from([0.6, 0.9, 0.95, 0.999]))
def test_units_worse_is_the_least_that_scipys_hypergeometric_law_allows(inspected, unseen, confidence):
    total = inspected + unseen
    worse = sampling.units_worse(inspected, total, confidence)
    missed = stats.hypergeom.pmf(0, total, [worse + 1, worse], inspected)
    assert missed[0] <= (1 - confidence) * (1 + 1e-8) < missed[1]
    assert sampling.units_to_read(worse, total, confidence) <= inspected


def test_a_chance_equal_to_the_risk_is_enough():
    """One of 20 tubes is left unread: it is the worst with a chance of exactly 5 %."""
    assert sampling.units_worse(19, 20, 0.95) == 0
    assert sampling.units_to_read(0, 20, 0.95) == 19


def test_a_vast_lot_tends_to_the_binomial_share():
    assert sampling.units_worse(30, 10**12, 0.95) / 1e12 == pytest.approx(1 - 0.05 ** (1 / 30), rel=1e-6)


def test_share_bound_is_scipys_exact_limit():
    expected = stats.binomtest(3, 40, alternative="less").proportion_ci(0.95).high
    assert sampling.share_bound(3, 40, 0.95) == pytest.approx(expected)


def test_the_worksheet_function():
    assert udfs.TUBES_WORSE([30, 500], 500) == [[46], [0]]
    assert udfs.TUBES_WORSE(600, 500) == "#NUM! total: 500 is fewer than the 600 inspected"
