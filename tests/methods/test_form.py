"""Marginals, the Nataf model, FORM and Monte Carlo, against SciPy and closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from xlcorrosion.methods import form, form_system, monte_carlo
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.marginals import marginal
from xlcorrosion.methods.nataf import join

STANDARD = marginal("normal", 0, 1)
PLANE = join({"a": STANDARD, "b": STANDARD})


def margin(x):
    return x[0] - x[1], np.array([[1.0], [-1.0]])


@pytest.mark.parametrize("law", ["normal", "lognormal", "gumbel", "frechet"])
def test_marginals_have_the_stated_moments_and_scipys_quantiles(law):
    ours = marginal(law, 1.2889, 0.499)
    theirs = {
        "normal": lambda: stats.norm(ours.location, ours.scale),
        "lognormal": lambda: stats.lognorm(ours.scale, scale=np.exp(ours.location)),
        "gumbel": lambda: stats.gumbel_r(ours.location, ours.scale),
        "frechet": lambda: stats.invweibull(1 / ours.scale, scale=np.exp(ours.location)),
    }[law]()
    assert (theirs.mean(), theirs.std()) == pytest.approx((1.2889, 0.499), rel=1e-9)
    z = np.array([-12, -3, 0, 2, 12.0])
    expected = np.where(z < 0, theirs.ppf(stats.norm.cdf(z)), theirs.isf(stats.norm.sf(z)))
    values, slopes = ours.at(z)
    assert values == pytest.approx(expected, rel=1e-9)
    assert np.broadcast_to(slopes, z.shape) == pytest.approx(
        stats.norm.pdf(z) / theirs.pdf(expected), rel=1e-7
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("normal", 1, -1), "SD must be 0 or more"),
        (("fixed", 1, 0.1), "is fixed but has an SD"),
        (("lognormal", 0, 1), "mean above 0"),
        (("weibull", 1, 1), "must be one of"),
        (("normal", np.nan, 1), "finite"),
    ],
)
def test_impossible_marginals_are_refused(arguments, cause):
    with pytest.raises(Refusal, match=cause):
        marginal(*arguments)


def test_many_normal_margins_give_the_exact_signed_index():
    means = np.linspace(-50, 110, 33)
    joint = join({"r": marginal("normal", means, 3), "s": marginal("normal", 10, 4)})
    found = form.solve(margin, joint)
    assert found.beta == pytest.approx((means - 10) / 5, abs=1e-9)
    assert found.importance(joint)[0] == pytest.approx(np.full(33, 9 / 25))


@given(st.floats(0.3, 5), st.floats(0.05, 0.6), st.floats(0.05, 0.6), st.floats(-0.6, 0.8))
def test_correlated_lognormal_margins_give_the_closed_form(mean, first, second, rho):
    laws = {"r": marginal("lognormal", mean, first * mean), "s": marginal("lognormal", 1, second)}
    one, other, shared = np.log1p([first**2, second**2, rho * first * second])
    expected = (np.log(mean) - one / 2 + other / 2) / np.sqrt(one + other - 2 * shared)
    if abs(expected) < 20:
        joint = join(laws, [("r", "s", rho)])
        found = form.solve(margin, joint)
        assert found.beta[0] == pytest.approx(expected, abs=1e-6)
        assert found.importance(joint)[0, 0] == pytest.approx(one / (one + other), abs=1e-4)


def test_a_surface_on_which_plain_steps_cycle():
    """The cubic x³ + y³ − 18, against SciPy's SLSQP."""
    joint = join({"x": marginal("normal", 10, 5), "y": marginal("normal", 9.9, 5)})
    surface = {"type": "eq", "fun": lambda u: (((10, 9.9) + 5 * u) ** 3).sum() - 18}
    best = optimize.minimize(lambda u: u @ u, [-1.5, -1.5], constraints=surface, tol=1e-12)
    found = form.solve(lambda x: ((x**3).sum(axis=0) - 18, 3 * x**2), joint)
    assert found.beta[0] == pytest.approx(np.sqrt(best.fun), abs=1e-6)
    assert found.point[:, 0] == pytest.approx(best.x, abs=1e-4)


def test_a_problem_with_no_failure_is_marked_and_spoils_no_other():
    joint = join({"r": marginal("lognormal", 1, 0.5), "s": marginal("fixed", [-1, 0.5])})
    found = form.solve(margin, joint)
    assert found.converged.tolist() == [False, True]
    assert np.isnan(found.alpha[:, 0]).all()


def test_nataf_samples_have_the_stated_correlation():
    joint = join({"a": marginal("gumbel", 5, 2), "b": marginal("lognormal", 1, 0.6)}, [("b", "a", -0.6)])
    values, _ = joint.at(np.random.default_rng(1).standard_normal((2, 400_000)))
    assert np.corrcoef(values)[0, 1] == pytest.approx(-0.6, abs=0.004)


@pytest.mark.parametrize(
    ("pairs", "cause"),
    [
        ([("a", "b", 0.9), ("a", "c", 0.9), ("b", "c", 0.1)], "not positive definite"),
        ([("a", "b", -0.6)], "not attainable for a and b.* -0.500 to 1.000"),  # (e^−ln 2 − 1)/(e^ln 2 − 1)
        ([("a", "b", -0.4), ("a", "c", -0.4), ("b", "c", -0.4)], "together they are not attainable"),
        ([("a", "b", 1)], "below 1"),
        ([("a", "a", 0.5)], "itself"),
        ([("a", "b", 0.5), ("b", "a", 0.4)], "two different"),
        ([("a", "d", 0.5)], "d is fixed"),
        ([("a", "e", 0.5)], "e is not one of"),
    ],
)
def test_impossible_correlations_are_refused(pairs, cause):
    laws = dict.fromkeys("abc", marginal("lognormal", 1, 1)) | {"d": marginal("fixed", 1)}
    with pytest.raises(Refusal, match=cause):
        join(laws, pairs)


@pytest.mark.parametrize(("h", "k", "rho"), [(1, 0.3, 0.4), (2, -1, -0.7), (-1, -2, 0.95), (3, 1, 0.9)])
def test_two_half_spaces_against_scipy(h, k, rho):
    normals = np.array([[1, 0], [rho, np.sqrt(1 - rho**2)]])
    planes = [form.Solution(np.array([float(b)]), a[:, None]) for b, a in zip((h, k), normals, strict=True)]
    chance = stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf([-h, -k])
    assert form_system.both(*planes)[0] == pytest.approx(chance, rel=1e-5)
    inside = {"type": "ineq", "fun": lambda u: normals @ u - (h, k)}
    best = optimize.minimize(lambda u: u @ u, [1, 1], constraints=inside, tol=1e-12)
    assert form_system.nearest(*planes)[:, 0] == pytest.approx(best.x, abs=1e-5)


@pytest.mark.parametrize("beta", [-7, 0.5, 4, 30])
def test_simulation_reaches_small_probabilities(beta):
    found = monte_carlo.simulate(lambda x: x[0] > beta, PLANE, np.array([[beta], [0.0]]), 50_000)
    assert found.beta == pytest.approx(beta, abs=0.02)
    assert 0 < found.standard_error < 0.05 * stats.norm.sf(abs(beta))


def test_the_standard_error_is_the_scatter_between_seeds():
    centres = np.array([[3.0, -3.0], [0, 0]])
    runs = [monte_carlo.simulate(lambda x: abs(x[0]) > 3, PLANE, centres, 1000, seed) for seed in range(200)]
    scores = [(run.pof - 2 * stats.norm.sf(3)) / run.standard_error for run in runs]
    assert (np.mean(scores), np.std(scores)) == pytest.approx((0, 1), abs=0.2)
    assert monte_carlo.simulate(lambda x: abs(x[0]) > 3, PLANE, centres, 1000, 0) == runs[0]


def test_simulation_refuses_rather_than_report_zero():
    with pytest.raises(Refusal, match="too few of 1,000 simulated cases failed"):
        monte_carlo.simulate(lambda x: x[0] > 8, PLANE, samples=1000)
    with pytest.raises(Refusal, match="at most 20,000,000"):
        monte_carlo.simulate(lambda x: x[0] > 1, PLANE, samples=10**9)
