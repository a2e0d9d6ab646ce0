"""Burst and leak, against Niño Toro's table, plain simulation with SciPy's laws, and closed forms."""

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from tests.support import reference
from xlcorrosion.methods import burst, form, model_error, nataf, pipe
from xlcorrosion.methods import pipe_reliability as reliability
from xlcorrosion.methods.marginals import marginal
from xlcorrosion.methods.pipe_reliability_states import Piece

DIAMETER, WALL, MAOP = 406.4, 6.4, 6.5


def defect(method, ratio, length, maop=MAOP):
    strength = 415 if method in burst.USES_TENSILE else 290
    return method, DIAMETER, WALL, np.multiply(ratio, WALL), length, strength, maop


def paper(ratio, mean, sd):
    laws = reliability.default_variables("dnv", DIAMETER, WALL, 1, 40.64, 414, MAOP)
    depth = marginal("lognormal", ratio * WALL, ratio * WALL / 2)
    return reliability.first_order(
        "dnv", laws | {"depth": depth, "model_error": marginal("normal", mean, sd)}
    )


def plain_simulation(method, diameter, wall, depth, length, strength, maop, count=300_000):
    """The default uncertainties drawn by NumPy, with nothing of the code under test."""
    random = np.random.default_rng(2)
    gumbel_scale = np.sqrt(6) / np.pi

    def gumbel(mean, sd):
        return random.gumbel(mean - np.euler_gamma * sd * gumbel_scale, sd * gumbel_scale, count)

    def lognormal(mean, sd):
        return random.lognormal(
            np.log(mean**2 / np.hypot(mean, sd)), np.log1p((sd / mean) ** 2) ** 0.5, count
        )

    def frechet(mean, sd):
        shape = optimize.brentq(
            lambda c: stats.invweibull.std(c) / stats.invweibull.mean(c) - sd / mean, 3, 9
        )
        return mean / stats.invweibull.mean(shape) / random.weibull(shape, count)

    error = {
        "b31g": lambda: frechet(1.2889, 0.499),
        "b31g_mod": lambda: gumbel(1.152, 0.295),
        "dnv": lambda: lognormal(1.0937, 0.349),
        "pcorrc": lambda: lognormal(1.1089, 0.359),
    }[method]()
    walls = random.normal(wall, 0.03 * wall, count)
    depths = np.clip(random.normal(depth, 0.078 * wall, count), 0, walls)
    lengths = np.maximum(random.normal(length, 19.5, count), 1e-3)
    strengths = 1.09 * strength * random.normal(1, 0.03, count)
    bursts = burst.pressure(method, diameter, walls, depths, lengths, strengths)
    pof = np.mean(error * bursts <= gumbel(1.05 * maop, 0.0315 * maop))
    return pof, np.sqrt(pof * (1 - pof) / count)


@pytest.mark.parametrize("row", reference("form.csv"), ids=lambda row: row["depth_ratio"])
def test_the_papers_table(row):
    found = paper(float(row["depth_ratio"]), float(row["model_error_mean"]), 1.259)
    assert found.beta == pytest.approx(float(row["beta"]), abs=1e-6)
    assert found.beta == pytest.approx(float(row["published_beta"]), abs=1e-4)


def test_the_papers_pipe_with_its_scatter_scaled():
    error = model_error.published("dnv", "depth", 0.1)
    assert paper(0.1, error.mean, error.sd).beta == pytest.approx(2.96845, abs=1e-4)  # OpenTURNS


@pytest.mark.parametrize("method", burst.METHODS)
@given(ratio=st.floats(0.01, 0.95), length=st.floats(5, 2000))
def test_the_limit_states_follow_the_burst_equations(method, ratio, length):
    z = length**2 / (DIAMETER * WALL)
    piece = Piece(method, z > (20 if method == "b31g" else 50))
    pressure = burst.pressure(method, DIAMETER, WALL, ratio * WALL, length, 400)
    x = np.array([DIAMETER, WALL, ratio * WALL, length, 400, 1.1 * pressure, 1.1])[:, None]
    for state in (piece.by_pressure, piece.by_depth)[: 1 + piece.has_cliff]:
        g, gradient = state(x)
        assert g == pytest.approx(0, abs=1e-6)
        nudges = 1e-9 * np.diag(x[:, 0])
        differences = (state(x + nudges)[0] - state(x - nudges)[0]) / 2e-9
        assert (gradient * x)[:, 0] == pytest.approx(differences, rel=1e-3, abs=1e-3 * abs(differences).max())


@pytest.mark.parametrize("method", burst.METHODS)
@pytest.mark.parametrize(("ratio", "length"), [(0.3, 100), (0.5, 360), (0.8, 1000)])
def test_form_and_importance_sampling_agree_with_plain_simulation(method, ratio, length):
    pof, error = plain_simulation(*defect(method, ratio, length))
    sampled = reliability.simulate(
        method, reliability.default_variables(*defect(method, ratio, length)), (), 40_000
    )
    assert sampled.pof == pytest.approx(pof, abs=4 * np.hypot(error, sampled.standard_error))
    assert reliability.burst_probability(*defect(method, ratio, length)).pof == pytest.approx(pof, rel=0.1)


@pytest.mark.parametrize("method", burst.METHODS)
@pytest.mark.parametrize(("ratio", "length"), [(0.8, 10), (0.7, 25), (0.4, 225)])
def test_sampling_mends_a_deep_short_defect(method, ratio, length):
    pof, error = plain_simulation(*defect(method, ratio, length))
    found = reliability.burst_probability(*defect(method, [ratio] * 20, length), sampled=True)
    assert found.pof == pytest.approx(np.full(20, pof), abs=3 * error + 0.02 * pof)


@pytest.mark.parametrize("length", [190, 225, 228.1, 260])
def test_both_branches_of_b31g_are_weighed(length):
    pof, _ = plain_simulation(*defect("b31g", 0.4, length))
    assert reliability.burst_probability(*defect("b31g", 0.4, length)).pof == pytest.approx(pof, rel=0.03)


def test_the_papers_pipe_beside_the_jump():
    case = defect("b31g", 0.4, 225)
    alone = form.solve(Piece("b31g").by_pressure, nataf.join(reliability.default_variables(*case)))
    assert stats.norm.sf(alone.beta[0]) == pytest.approx(0.043, abs=0.001)
    assert reliability.burst_probability(*case).pof == pytest.approx(0.178, abs=0.003)
    simulated = reliability.simulate("b31g", reliability.default_variables(*case))
    assert simulated.pof == pytest.approx(0.178, abs=0.002)


@pytest.mark.parametrize(("method", "z", "step"), [("b31g", 20, 0.005), ("b31g_mod", 50, 0.001)])
@pytest.mark.parametrize("ratio", [0.2, 0.5, 0.8])
def test_the_index_is_continuous_across_a_branch_point(method, z, step, ratio):
    lengths = np.sqrt(z * DIAMETER * WALL) + np.linspace(-60, 60, 2401)
    falls = -np.diff(reliability.burst_probability(*defect(method, ratio, lengths)).beta)
    assert falls.min() > -1e-6
    assert falls.max() < step


@pytest.mark.parametrize("method", burst.METHODS)
@pytest.mark.parametrize(
    ("diameter", "wall", "maop"), [(406.4, 6.4, 6.5), (114.3, 6, 5), (1219, 20, 4), (406.4, 6.4, 14)]
)
def test_probability_never_falls_as_depth_grows(method, diameter, wall, maop):
    spans = np.array([0, 0.02, 0.1, 0.2, 0.4, 0.7, 1, 2, 3, 4.2, 20**0.5, 4.8, 7, 50**0.5, 20, 200])[:, None]
    depths, lengths = np.linspace(0, wall, 251), spans * np.sqrt(diameter * wall)
    found = reliability.burst_probability(method, diameter, wall, depths, lengths, 350, maop)
    assert found.converged.all()
    assert np.diff(found.beta, axis=1).max() < 1e-9


@pytest.mark.parametrize("method", ["dnv", "pcorrc"])
def test_a_deep_pinhole_fails_through_its_depth(method):
    """From the medians a search finds the model error's design point, near 2.5; the wall is nearer."""
    found = reliability.burst_probability(*defect(method, 0.9, 2))
    assert found.beta == pytest.approx(0.1 / np.hypot(0.03, 0.078), abs=0.03)
    assert found.sensitivities["depth"] > 0.8


@pytest.mark.parametrize("method", burst.METHODS)
def test_a_defect_that_fails_at_its_mean_has_a_negative_index(method):
    found = reliability.burst_probability(*defect(method, 0.8, 600))
    assert found.beta < -0.5
    assert found.pof == pytest.approx(stats.norm.sf(found.beta))


@pytest.mark.parametrize("method", burst.METHODS)
def test_design_points_are_possible_defects_that_just_burst(method):
    ratios, lengths = np.linspace(0, 0.95, 20), np.array([[0], [60], [1500]])
    found = reliability.burst_probability(*defect(method, ratios, lengths))
    diameter, wall, depth, length, strength, pressure, error = found.design_point.values()
    assert ((depth >= 0) & (depth <= wall) & (length > 0)).all()
    resistance = error * burst.pressure(method, diameter, wall, depth, length, strength)
    assert resistance[1:] == pytest.approx(pressure[1:], rel=1e-3)
    assert sum(found.sensitivities.values()) == pytest.approx(np.ones((3, 20)))
    assert (found.sensitivities["model_error"][:, :5] > 0.5).all()


def test_a_lognormal_model_error_alone_gives_the_closed_form():
    values = DIAMETER, WALL, 3.2, 228, 414, 5
    laws = {
        name: marginal("fixed", value) for name, value in zip(reliability.VARIABLES, values, strict=False)
    }
    found = reliability.first_order("dnv", laws | {"model_error": marginal("lognormal", 1, 0.2)})
    spread = np.log(1.04)
    assert found.beta == pytest.approx((np.log(8.141526 / 5) - spread / 2) / np.sqrt(spread))  # burst.csv
    assert reliability.leak(laws | {"model_error": marginal("lognormal", 1, 0.2)}) == 0


def test_leak_is_the_normal_margin():
    laws = reliability.default_variables(*defect("dnv", 0.8, 50), depth_sd=0.5)
    assert reliability.leak_probability(WALL, 5.12, 0.5) == pytest.approx(
        stats.norm.sf(1.28 / np.hypot(0.5, 0.192))
    )
    spread = np.sqrt(0.5**2 + 0.192**2 - 2 * 0.4 * 0.5 * 0.192)
    assert reliability.leak(laws, [("depth", "wall", 0.4)]) == pytest.approx(stats.norm.sf(1.28 / spread))


def test_a_defect_with_no_design_point_is_named_and_spoils_no_other():
    exact = model_error.ModelError("fixed", np.array(1.0), np.array(0.0))
    found = reliability.burst_probability("b31g", DIAMETER, WALL, 0, 50, 290, [1e-200, MAOP], 0.0, exact)
    assert found.converged.tolist() == [False, True]
    assert np.isnan([found.beta[0], found.pof[0], found.sensitivities["wall"][0]]).all()


def test_a_result_does_not_depend_on_its_neighbours():
    ratios = np.linspace(0, 0.8, 5000)
    together = reliability.burst_probability(*defect("b31g", ratios, 200)).beta
    for row in (0, 4095, 4096, 4999):
        assert reliability.burst_probability(*defect("b31g", ratios[row], 200)).beta == pytest.approx(
            together[row]
        )
    assert reliability.burst_probability(*defect("b31g", [], 200)).pof.shape == (0,)


def test_form_converges_on_a_vendors_whole_list(field_data):
    book = openpyxl.load_workbook(field_data / "ili_three_runs.xlsx", read_only=True, data_only=True)
    header, *rows = book["2022"].values
    book.close()
    rows = [row for row in rows if row[header.index("Event Description")] == "Metal Loss"]

    def column(start):
        index = next(index for index, name in enumerate(header) if name.startswith(start))
        return np.array([row[index] for row in rows], dtype=float)

    diameter, wall, length = (
        column(name) * pipe.INCH for name in ("Pipe Diameter", "WT [in]", "Length [in]")
    )
    depth = column("Metal Loss Depth \n[%]") / 100 * wall
    smys, maop = column("SMYS") * pipe.PSI, column("Evaluation Pressure") * pipe.PSI
    for method in burst.METHODS:
        strength = smys * (77 / 65 if method in burst.USES_TENSILE else 1)
        found = reliability.burst_probability(method, diameter, wall, depth, length, strength, maop)
        assert found.converged.sum() == 2624
