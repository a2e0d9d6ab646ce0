import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from xlcorrosion.methods import burst
from xlcorrosion.methods.checks import Refusal

METHODS = st.sampled_from(burst.METHODS)
WALLS = st.floats(3, 30)
SLENDERNESS = st.floats(8, 150)
LENGTHS = st.floats(0, 5000)
STRENGTHS = st.floats(200, 700)


@given(METHODS, WALLS, SLENDERNESS, LENGTHS, STRENGTHS)
def test_pressure_is_finite_and_never_rises_with_depth(method, wall, slenderness, length, strength):
    pressures = burst.pressure(method, wall * slenderness, wall, np.linspace(0, wall, 41), length, strength)
    assert np.isfinite(pressures).all()
    assert pressures.min() >= 0
    assert (np.diff(pressures) <= 1e-12 * pressures[0]).all()


@given(METHODS, WALLS, SLENDERNESS, st.floats(0, 0.8))
def test_pressure_never_rises_with_length(method, wall, slenderness, ratio):
    pressures = burst.pressure(method, wall * slenderness, wall, ratio * wall, np.arange(0, 4000, 5), 400)
    assert (np.diff(pressures) <= 1e-12 * pressures[0]).all()


@pytest.mark.parametrize("method", burst.METHODS)
def test_a_hole_of_no_length_leaves_the_strength_of_sound_pipe(method):
    with np.errstate(all="raise", under="ignore"):
        assert burst.pressure(method, 400, 8, 8, 0, 400) == burst.sound_pressure(method, 400, 8, 400)


def test_the_corrected_bulging_factor_meets_its_long_branch():
    """By hand at z = 50: √23.9375 against 4.9. The sign as printed would give 6.39."""
    assert burst.modified_folias(np.array([50, 50.000001])) == pytest.approx([math.sqrt(23.9375), 4.9])


def test_z_of_exactly_20_is_short_in_any_unit():
    """By hand, for a depth of half the wall: (2/3)/(1 − 1/(3√17))."""
    diameter, wall = np.meshgrid(np.arange(6, 49) * 25.4, np.arange(5, 20) * 0.635)
    length = np.sqrt(20 * diameter * wall)
    assert (length**2 / (diameter * wall) > 20).any()
    pressures = burst.pressure("b31g", diameter, wall, wall / 2, length, 300)
    assert pressures == pytest.approx(660 * wall / diameter * (2 / 3) / (1 - 1 / (3 * math.sqrt(17))))


@given(METHODS, WALLS, SLENDERNESS, LENGTHS, STRENGTHS, st.floats(0.02, 1.3), st.floats(0.3, 1))
def test_allowable_depth_parts_safe_from_unsafe(method, wall, slenderness, length, strength, load, factor):
    diameter = wall * slenderness
    maop = load * factor * 2 * strength / slenderness

    def erf(depth):
        return burst.erf(method, diameter, wall, depth, length, strength, maop, factor)

    assume(abs(erf(0) - 1) > 1e-6)
    depth = burst.allowable_depth(method, diameter, wall, length, strength, maop, factor)
    assert np.isnan(depth) == (erf(0) > 1)
    if not np.isnan(depth):
        assert erf(depth) <= 1 + 1e-12
        assert depth == burst.DEEPEST[method] * wall or erf(depth + 1e-7 * wall) > 1


def test_erf_is_taken_before_the_cap():
    """From burst.csv: 11.146012 MPa for this defect, against a design pressure of 6.576 MPa."""
    defect = "b31g_mod", 406.4, 6.4, 0.64, 40.64, 290
    assert burst.erf(*defect, 6, 0.72) == pytest.approx(6 / (0.72 * 11.146012))
    assert burst.safe_pressure(*defect, 0.72) == pytest.approx(2 * 290 * 6.4 / 406.4 * 0.72)


def test_half_a_percent_is_allowed_above_the_cap():
    assert burst.exceeds_cap([1000, 1005, 1005.1], 1000).tolist() == [False, False, True]
    assert not burst.exceeds_cap(1e6, burst.pressure_cap("dnv", 400, 8, 400, 0.72))


def test_an_unknown_method_is_refused():
    with pytest.raises(Refusal, match="method: must be one of"):
        burst.pressure("rstreng", 400, 8, 1, 10, 400)
