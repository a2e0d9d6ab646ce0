"""Lawless's bounds for samples censored at a reading, and the fit to the worst share."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.methods.slow_integration import SlowPivot
from xlcorrosion import udfs
from xlcorrosion.methods import gumbel, gumbel_exact
from xlcorrosion.methods.checks import Refusal


def walls(n, seed=0):
    return 2 - 0.1 * np.random.default_rng([n, seed]).gumbel(size=n)


@pytest.mark.parametrize(("n", "share", "kept"), [(30, 0.5, 15), (31, 0.5, 16), (30, 0.1, 3), (100, 0.07, 7)])
def test_the_fit_is_scipys_for_censored_data(n, share, kept):
    ordered = np.sort(walls(n))
    data = stats.CensoredData(ordered[:kept], right=np.full(n - kept, ordered[kept - 1]))
    fit = gumbel.fit_worst(walls(n), share)
    assert (fit.n, fit.units) == (kept, n)
    assert (fit.location, fit.scale) == pytest.approx(stats.gumbel_l.fit(data), abs=2e-4)


@pytest.mark.parametrize(
    "censored",
    [[0, 0], [0, 8], [0, 1e9], [1e6, 0], [0, 0, 17], [5000, 0, 0, 3], [2] * 12, [0] * 399 + [400]],
    ids=lambda each: f"{len(each)}+{sum(each):g}",
)
@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.999])
def test_bounds_against_adaptive_quadrature(censored, confidence):
    readings, censored = np.sort(walls(len(censored))), np.array(censored, dtype=float)
    slow = SlowPivot(readings, censored)
    # Two readings have heavier tails than the reference's range allows for.
    slow.edges[[0, -1]] = np.exp(np.array([-45, 9]) / np.sqrt(slow.n))
    fit = gumbel.GumbelFit(readings, "min", readings.size, slow.location, slow.scale, censored)
    for share in (1e-6, 0.1, 0.9):
        bound = gumbel_exact.quantile_bound(fit, share, confidence)
        reached = slow.chance(-fit.reduced(bound), gumbel.reduced_variate(share))
        assert 1 - reached == pytest.approx(1 - confidence, rel=1e-4)
        assert gumbel_exact.ucl(fit, bound, confidence) == pytest.approx(share, rel=1e-4)


def test_the_bounds_cover_as_often_as_they_say():
    """By simulation, to three standard errors."""
    runs, quantile = 1000, stats.gumbel_l.ppf(0.1, 2, 0.1)
    held = []
    for seed in range(runs):
        bundle = walls(200, seed)
        fit = gumbel.fit_worst(bundle[:20], 0.15)
        held.append(
            [
                gumbel_exact.quantile_bound(fit, 0.1, 0.95) <= quantile,
                gumbel_exact.worst_bound(fit, 200, 0.95) <= bundle.min(),
            ]
        )
    assert np.mean(held, axis=0) == pytest.approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / runs))


def test_ties_are_spread_over_their_step():
    tied = [1.0, 1.1, 1.1, 1.2, 1.2, 1.2, 1.2, 1.3]
    spread = [1.0, 1.075, 1.125, 1.1625, 1.1875, 1.2125, 1.2375, 1.3]
    assert gumbel.fit_worst(tied, 0.5).readings == pytest.approx(spread[:4])


@given(st.lists(st.integers(0, 40), min_size=6, max_size=60), st.floats(0.01, 50))
def test_the_sound_readings_do_not_matter_and_the_tails_mirror(readings, more):
    ordered = np.sort(readings).astype(float)
    if ordered[0] == ordered[-1]:
        with pytest.raises(Refusal, match="are equal"):
            gumbel.fit_worst(ordered, 0.5)
        return
    fit, mirrored = gumbel.fit_worst(ordered, 0.5), gumbel.fit_worst(-ordered, 0.5, "max")
    assert (mirrored.location, mirrored.scale) == pytest.approx((-fit.location, fit.scale))
    untied = ordered + np.arange(ordered.size) * 1e-3
    thicker = untied + more * (np.arange(ordered.size) >= fit.n)
    assert gumbel.fit_worst(thicker, 0.5).scale == pytest.approx(gumbel.fit_worst(untied, 0.5).scale)


def test_the_worksheet_argument():
    cells = walls(30).round(2).tolist()
    assert udfs.GUMBEL_UCL(cells, 1.5, worst_share=1) == udfs.GUMBEL_UCL(cells, 1.5)
    bound = udfs.GUMBEL_QUANTILE(cells, 0.1, 0.95, "min", 0.5)
    assert udfs.GUMBEL_UCL(cells, bound, 0.95, "min", 0.5) == pytest.approx(0.1)
    assert "for 50 % write 0.5" in udfs.GUMBEL_UCL(cells, 1.5, worst_share=50)
    assert "keeps 2 of the 30" in udfs.GUMBEL_QUANTILE(cells, 0.1, worst_share=0.05)
