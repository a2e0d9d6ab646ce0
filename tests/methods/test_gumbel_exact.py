import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.methods.slow_integration import SlowPivot
from tests.support import reference, refinery_readings
from xlcorrosion.methods import gumbel
from xlcorrosion.methods import gumbel_exact as exact
from xlcorrosion.methods.checks import Refusal

LAST = gumbel.fit(refinery_readings()[2115])


def walls(n, seed=0):
    return 2 - 0.1 * np.random.default_rng([n, seed]).gumbel(size=n)


@pytest.mark.parametrize("row", reference("gumbel.csv"), ids=lambda row: row["age_days"] + row["column"])
def test_reference_table(row):
    fit = gumbel.fit(refinery_readings(row["column"])[int(row["age_days"])])
    intervals = exact.intervals(fit, 0.95)
    found = {
        "n": fit.n,
        "location": fit.location,
        "scale": fit.scale,
        "pof": fit.probability(0.8),
        "ucl": exact.ucl(fit, 0.8, 0.95),
        "location_lower": intervals.location[0],
        "location_upper": intervals.location[1],
        "scale_lower": intervals.scale[0],
        "scale_upper": intervals.scale[1],
        "quantile_1pct_bound": exact.quantile_bound(fit, 0.01, 0.95),
        "worst_of_500": exact.worst_bound(fit, 500, 0.95),
    }
    assert found == pytest.approx({name: float(row[name]) for name in found}, rel=1e-5)


@pytest.mark.parametrize("n", [3, 4, 6, 40, 5000])
@pytest.mark.parametrize("distance", [-30, -1, 0, 3, 20, 300, 3000])
def test_ucl_against_adaptive_quadrature(n, distance):
    fit, slow = gumbel.fit(walls(n)), SlowPivot(walls(n))
    limit = fit.location - distance * fit.scale
    for confidence in (0.5, 0.95, 0.999):
        assert slow.confirms_ucl(exact.ucl(fit, limit, confidence), limit, confidence)


@pytest.mark.parametrize("n", [3, 5, 300])
@pytest.mark.parametrize("confidence", [0.5, 0.999])
def test_other_bounds_against_adaptive_quadrature(n, confidence):
    fit, slow = gumbel.fit(walls(n)), SlowPivot(walls(n))
    risk = (1 - confidence) / 2
    for share in (1e-12, 0.1, 0.999):
        t = -fit.reduced(exact.quantile_bound(fit, share, confidence))
        assert 1 - slow.chance(t, np.log(-np.log1p(-share))) == pytest.approx(1 - confidence, rel=1e-6)

    t = -fit.reduced(exact.worst_bound(fit, n + 100_000, confidence))
    survival = slow.integral(lambda w, log_s: (1 + 100_000 * np.exp(-w * t - log_s)) ** -n) / slow.mass
    assert 1 - survival == pytest.approx(1 - confidence, rel=1e-6)

    intervals = exact.intervals(fit, confidence)
    assert slow.chance(-fit.reduced(intervals.mean[1]), -np.euler_gamma) == pytest.approx(risk, rel=1e-6)
    edge = fit.scale / intervals.scale[1]
    assert slow.integral(lambda w, _: w < edge, [edge]) / slow.mass == pytest.approx(risk, rel=1e-6)


@pytest.mark.parametrize("n", [5, 30])
def test_bounds_cover_95_percent_of_simulated_bundles(n):
    trials, total, share = 2000, 200, 0.01
    true_quantile = np.log(-np.log1p(-share))
    covered = np.zeros(3)
    for bundle in -np.random.default_rng(n).gumbel(size=(trials, total)):
        fit = gumbel.fit(bundle[:n])
        covered += [
            exact.ucl(fit, true_quantile, 0.95) >= share,
            exact.quantile_bound(fit, share, 0.95) <= true_quantile,
            exact.worst_bound(fit, total, 0.95) <= bundle.min(),
        ]
    assert covered / trials == pytest.approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / trials))


@given(st.integers(3, 60), st.integers(-100, 100), st.floats(-1e6, 1e6), st.floats(0, 2.5), st.booleans())
def test_ucl_is_the_same_in_any_unit_offset_or_tail(n, power, offset, limit, mirrored):
    factor = (-1 if mirrored else 1) * 10.0**power
    moved = gumbel.fit((walls(n) + offset) * factor, "max" if mirrored else "min")
    expected = exact.ucl(gumbel.fit(walls(n)), limit, 0.95)
    assert exact.ucl(moved, (limit + offset) * factor, 0.95) == pytest.approx(expected, rel=1e-5, abs=0)


@given(st.lists(st.integers(1, 400), min_size=3, max_size=30).filter(np.ptp), st.floats(1e-9, 0.99))
def test_ucl_at_a_quantile_bound_is_its_probability(readings, share):
    fit = gumbel.fit(readings)
    assert exact.ucl(fit, exact.quantile_bound(fit, share, 0.9), 0.9) == pytest.approx(share, rel=1e-6, abs=0)


def test_maxima_mirror_minima():
    pits = gumbel.fit(-LAST.readings, "max")
    assert exact.worst_bound(pits, 500, 0.95) == pytest.approx(-exact.worst_bound(LAST, 500, 0.95))
    lower, upper = exact.intervals(LAST, 0.9).mean
    assert exact.intervals(pits, 0.9).mean == pytest.approx((-upper, -lower))


def test_band_is_two_one_sided_bounds():
    shares = [0.001, 0.5, 0.99]
    lower, upper = exact.quantile_band(LAST, shares, 0.9)
    assert lower == pytest.approx([exact.quantile_bound(LAST, share, 0.95) for share in shares])
    assert upper == pytest.approx([exact.quantile_bound(LAST, share, 0.05) for share in shares])


def test_worst_bound_is_never_better_than_the_worst_reading():
    assert exact.worst_bound(LAST, 13, 0.95) == exact.worst_bound(LAST, 14, 0.5) == min(LAST.readings)
    with pytest.raises(Refusal, match="total: 12 is fewer than the 13 readings"):
        exact.worst_bound(LAST, 12, 0.95)


def test_leaving_out_each_reading_finds_the_misprint():
    readings = refinery_readings("as_printed_mm")[2115]
    ucls = exact.ucls_without_each(gumbel.fit(readings), 0.8, 0.95)
    assert readings[ucls.argmin()] == 1.60
    for index, ucl in enumerate(ucls[:6]):
        assert SlowPivot(np.delete(readings, index)).confirms_ucl(ucl, 0.8, 0.95)


def test_leaving_out_gives_nan_where_the_rest_have_no_fit():
    assert np.isnan(exact.ucls_without_each(gumbel.fit([1, 2, 3]), 0, 0.95)).all()
    assert np.isnan(exact.ucls_without_each(gumbel.fit([1, 2, 1, 1]), 0, 0.95)).tolist() == [0, 1, 0, 0]


def test_more_readings_are_the_sample_repeated():
    ucls = [exact.ucl_with_more_readings(LAST, 0.8, 0.95, n) for n in (13, 14, 39, 10**6)]
    assert ucls == sorted(ucls, reverse=True)
    assert ucls[0] == exact.ucl(LAST, 0.8, 0.95)
    assert SlowPivot(np.tile(LAST.readings, 3)).confirms_ucl(ucls[2], 0.8, 0.95)
    assert ucls[3] == pytest.approx(LAST.probability(0.8), rel=0.01)


def test_limits_beyond_all_reach_give_0_and_1():
    assert (exact.ucl(LAST, -1e308, 0.95), exact.ucl(LAST, 1e308, 0.95)) == (0, 1)


@pytest.mark.parametrize(
    ("confidence", "words"), [(95, "write 0.95"), (0, "fraction"), (1 - 1e-9, "0.999999")]
)
def test_bad_confidence_is_refused(confidence, words):
    with pytest.raises(Refusal, match=words):
        exact.ucl(LAST, 0.8, confidence)
