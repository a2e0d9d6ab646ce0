import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

from tests.support import read_rows, reference
from xlcorrosion.methods import weibull, weibull_bounds, weibull_ranks
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.weibull_likelihood import Region

TEN = [30, 49, 82, 90, 96, 125, 151, 172, 199, 236]
HEAVY = ([1, 2, 3, 4, 5, 6], [0, 0, 0, 0, 0, 1], [1, 1, 1, 1, 1, 100])
LONE = ([100, 200], [0, 1], [1, 9])
MIXED = (TEN, [value in (82, 172) for value in TEN], None)


def fitted(*columns):
    return weibull.fit(weibull.sample(*columns))


def strengths(batch):
    return [float(row["strength_mpa"]) for row in reference("ceramic_strength.csv") if row["batch"] == batch]


def test_every_reference_fit():
    studies = {name: weibull_ranks.study(strengths(name)) for name in ("MC1", "MC2", "MC3", "MC4")}
    rows = reference("weibull.csv")
    assert len(rows) == 7 * sum(len(study.sizes) for study in studies.values())
    for row in rows:
        size = next(each for each in studies[row["batch"]].sizes if each.n == int(row["first_n"]))
        law = size.mle if row["method"] == "mle" else size.ranked[row["method"]]
        for name in filter(row.get, ("shape", "scale", "r_squared")):
            assert getattr(law, name) == pytest.approx(float(row[name]), rel=1e-6), row


def test_rms_error_against_the_reference_fits():
    rows = [row for row in reference("weibull.csv") if row["batch"] == "MC4"]
    ours, best = (np.array([float(r["shape"]) for r in rows if r["method"] == m]) for m in ("mean", "mle"))
    rms = weibull_ranks.study(strengths("MC4")).rms["mean"]
    assert rms.shape == pytest.approx(np.sqrt(np.mean((ours - best) ** 2)), rel=1e-5)
    assert rms.shape_percent == pytest.approx(100 * np.sqrt(np.mean((ours / best - 1) ** 2)), rel=1e-5)


@pytest.mark.parametrize(("columns", "expected"), [(HEAVY, (1.21554, 71.8322)), (LONE, (1.49939, 888.412))])
def test_heavy_censoring_matches_a_separate_calculation(columns, expected):
    fit = fitted(*columns)
    assert (fit.shape, fit.scale) == pytest.approx(expected, rel=5e-6)
    assert bool(fit.sample.warning) == (columns is LONE)


@pytest.mark.parametrize(
    ("columns", "expected"), [((TEN,), (1.745741, 141.3251)), (MIXED, (1.611291, 157.9985))]
)
def test_regression_of_x_on_y_matches_weibullr(columns, expected):
    law = weibull_ranks.fit(weibull.sample(*columns), "benard", "x")
    assert (law.shape, law.scale) == pytest.approx(expected, rel=1e-6)


def test_meeker_and_escobars_bearings_and_fans(field_data):
    bearings = fitted([float(row["megacycles"]) for row in read_rows(field_data / "smrd_lzbearing.csv")])
    assert (bearings.shape, bearings.scale) == pytest.approx((2.10185, 81.8746), rel=5e-6)
    rows = read_rows(field_data / "smrd_fan.csv")
    fans = fitted(
        *zip(*((float(r["hours"]), r["event"] != "Fail", float(r["count"])) for r in rows), strict=True)
    )
    assert (fans.shape, fans.scale) == pytest.approx((1.0584, 26296.8), rel=5e-5)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (([5, 5, 5, 5],), "all 4 are equal"),
        (([5],), "at least 2"),
        (([1, 2], [1, 1]), "no failure"),
        (([1, 0, 2],), "greater than 0"),
        (([1, 2, 3], [1, 1, 0]), "no fit exists"),
        (([1, 1 + 1e-13, 1],), "differ too little"),
        (([1e-200, 1e200], [0, 1], [1, 1e9]), "too little to put a number on the scale"),
        (([1, 2], [0, 2]), "true or 1"),
        (([1, 2], None, [1, 1.5]), "whole numbers"),
        (([1, 2], None, [1, 1e13]), "add up to"),
        (([1, 2], [0]), "1 entries for 2"),
    ],
)
def test_a_fit_that_does_not_exist_is_refused(columns, message):
    with pytest.raises(Refusal, match=message):
        fitted(*columns)


@pytest.mark.parametrize("factor", [1e-6, 1e9])
@pytest.mark.parametrize("columns", [(TEN, None, None), MIXED, HEAVY])
def test_the_unit_changes_nothing(columns, factor):
    def results(unit):
        fit = fitted(np.multiply(columns[0], unit), *columns[1:])
        line = weibull_ranks.fit(fit.sample, "exact")
        lives = [fit.scale, line.scale, weibull_bounds.life_bound(fit, 0.1, 0.95)]
        bounds = [
            *weibull_bounds.shape_interval(fit, 0.9),
            weibull_bounds.reliability_bound(fit, 5 * unit, 0.9),
        ]
        return [fit.shape, line.shape, *bounds, *np.divide(lives, unit)]

    assert results(factor) == pytest.approx(results(1), rel=1e-8)


def by_the_textbook(values, censored):
    """Johnson's ranks and the product-limit estimate, one unit at a time."""
    n, rank, surviving, ranks, shares = len(values), 0, 1, [], []
    for index, (_, suspended) in enumerate(sorted(zip(values, censored, strict=True))):
        if not suspended:
            rank += (n + 1 - rank) / (n - index + 1)
            surviving *= 1 - 1 / (n - index)
            ranks.append(rank)
            shares.append(1 - surviving)
    return np.array(ranks), [share for share in shares if share < 1]


@given(st.lists(st.tuples(st.integers(1, 8), st.booleans(), st.integers(0, 4)), max_size=8))
def test_counts_rank_and_fit_as_the_units_written_out_do(rows):
    values, censored, counts = zip(*rows, (2, False, 1), (5, False, 1), strict=True)
    data = weibull.sample(values, censored, counts)
    units = np.repeat(values, counts), np.repeat(censored, counts)
    ranks, shares = by_the_textbook(*units)
    assert weibull_ranks.points(data, "benard")[1] == pytest.approx((ranks - 0.3) / (data.n + 0.4))
    assert weibull_ranks.points(data, "exact")[1] == pytest.approx(
        stats.beta.median(ranks, data.n + 1 - ranks)
    )
    assert weibull_ranks.points(data, "kaplan_meier")[1] == pytest.approx(shares)
    grouped, written_out = weibull.fit(data), fitted(*units)
    assert weibull_bounds.life_bound(grouped, 0.1, 0.9) == pytest.approx(
        weibull_bounds.life_bound(written_out, 0.1, 0.9), rel=1e-7
    )


def test_huge_counts_are_never_written_out():
    fleet = fitted([1, 2, 3, 1000], [0, 0, 0, 1], [1, 1, 1, 1e11])
    assert weibull_ranks.points(fleet.sample, "mean")[1] == pytest.approx(np.array([1, 2, 3]) / (1e11 + 4))
    assert 0 < weibull_bounds.life_bound(fleet, 1e-10, 0.95) < fleet.life(1e-10)
    crowd = fitted([1, 2, 3], None, [1e10] * 3)
    assert crowd.shape == pytest.approx(fitted([1, 2, 3]).shape)
    assert weibull_bounds.shape_interval(crowd, 0.95) == pytest.approx((crowd.shape,) * 2, rel=2e-5)
    with pytest.raises(Refusal, match="at most 1,000,000 failures"):
        weibull_ranks.fit(crowd.sample)


def test_the_two_kinds_of_bound_meet_where_one_takes_over():
    exact, ratio = (fitted([1, 2, 3, 5], None, [count] * 4) for count in (25_001, 25_002))
    assert (weibull_bounds.kind(exact), weibull_bounds.kind(ratio)) == ("exact", "likelihood_ratio")
    margins = [fit.life(0.1) - weibull_bounds.life_bound(fit, 0.1, 0.95) for fit in (exact, ratio)]
    assert margins[0] == pytest.approx(margins[1], rel=0.01)


def log_likelihood(data, shape, log_scale):
    reduced = shape * (np.log(data.values) - log_scale)
    with np.errstate(over="ignore"):
        return data.failed @ (math.log(shape) + reduced) - data.counts @ np.exp(reduced)


@pytest.mark.parametrize("columns", [MIXED, HEAVY, LONE])
def test_likelihood_ratio_bounds_against_scipys_own_profile(columns):
    fit = fitted(*columns)
    data, peak = fit.sample, log_likelihood(fit.sample, fit.shape, fit.log_scale)

    def deviance(life, share):
        def loss(log_shape):
            shape = math.exp(log_shape)
            return -log_likelihood(data, shape, math.log(life) - math.log(-math.log1p(-share)) / shape)

        return 2 * (peak + optimize.minimize_scalar(loss, bounds=(-5, 3), options={"xatol": 1e-9}).fun)

    region, variate = Region(fit, 0.95), math.log(-math.log(0.9))
    lower, upper = (region.quantile(variate, side) for side in (1, -1))
    assert lower < variate < upper
    assert region.reduced(lower, 1) == pytest.approx(variate, rel=1e-8)
    for end in (lower, upper):
        assert deviance(fit.scale * math.exp(end / fit.shape), 0.1) == pytest.approx(
            stats.chi2.ppf(0.9, 1), rel=1e-7
        )
    for shape in np.multiply(region.slopes, fit.shape):
        log_scale = special.logsumexp(shape * np.log(data.values), b=data.counts / data.failures) / shape
        assert 2 * (peak - log_likelihood(data, shape, log_scale)) == pytest.approx(stats.chi2.ppf(0.9, 1))


def coverage(n, stop, trials):
    """How often the 95 % bound of B10 and interval of the shape hold, for a test ended at `stop`."""
    random, held = np.random.default_rng(n), []
    for _ in range(trials):
        lives = random.weibull(2, n)
        if lives.min() < stop:
            fit = fitted(np.minimum(lives, stop), lives > stop)
            lower, upper = weibull_bounds.shape_interval(fit, 0.95)
            held.append(
                (weibull_bounds.life_bound(fit, 0.1, 0.95) < math.sqrt(-math.log(0.9)), lower < 2 < upper)
            )
    return np.mean(held, axis=0)


@pytest.mark.parametrize(("n", "stop"), [(2, math.inf), (10, math.inf), (40, 0.5)])
def test_bounds_cover_in_simulation(n, stop):
    assert coverage(n, stop, 600) == pytest.approx([0.95, 0.95], abs=3 * math.sqrt(0.95 * 0.05 / 600))


def test_the_exact_reliability_bound_inverts_the_life_bound():
    fit = fitted(TEN)
    assert weibull_bounds.reliability_bound(
        fit, weibull_bounds.life_bound(fit, 0.1, 0.9), 0.9
    ) == pytest.approx(0.9)


@given(st.integers(0, 10_000), st.floats(0.2, 50), st.floats(0.1, 1))
def test_no_nearby_law_is_likelier(seed, shape, share):
    lives = np.random.default_rng(seed).weibull(shape, 20)
    stop = np.quantile(lives, share)
    fit = fitted(np.minimum(lives, stop), lives > stop)
    peak = log_likelihood(fit.sample, fit.shape, fit.log_scale)
    for step in (-1e-4, 1e-4):
        assert log_likelihood(fit.sample, fit.shape * (1 + step), fit.log_scale) < peak
        assert log_likelihood(fit.sample, fit.shape, fit.log_scale + step / fit.shape) < peak
