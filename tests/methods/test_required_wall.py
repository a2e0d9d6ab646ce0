"""Expected values are worked by arithmetic from each code's equation, in the form that the code prints."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcorrosion.udfs import MAWP_PIPE, MAWP_VESSEL, TMIN_PIPE, TMIN_TANK, TMIN_VESSEL

WALLS = {
    "shell": 285 * 36 / (17_000 - 0.6 * 285),
    "sphere": 285 * 36 / (2 * 17_000 - 0.2 * 285),
    "ellipsoidal": 285 * 72 / (2 * 17_000 - 0.2 * 285),
    "torispherical": 0.885 * 285 * 72 / (17_000 - 0.1 * 285),
}


@pytest.mark.parametrize(("part", "wall"), WALLS.items())
def test_vessels(part, wall):
    assert TMIN_VESSEL(part.title(), 285, 72, 20_000, 0.85) == pytest.approx(wall)
    assert MAWP_VESSEL(part, wall, 72, 20_000, 0.85) == pytest.approx(285)


@given(st.floats(0.01, 50), st.floats(20, 2000), st.floats(0.6, 1), st.floats(0, 0.7))
def test_a_pipes_required_wall_allows_its_pressure(pressure, diameter, efficiency, y):
    wall = TMIN_PIPE(pressure, diameter, 300, efficiency, y)
    assert wall == pytest.approx(pressure * diameter / (2 * (300 * efficiency + pressure * y)))
    assert MAWP_PIPE(wall, diameter, 300, efficiency, y) == pytest.approx(pressure)


def test_a_tank_course_is_the_same_in_both_systems_and_never_under_a_tenth_of_an_inch():
    assert TMIN_TANK(36.576, 14.6304, 0.85, 162.71627) == pytest.approx(25.4 * 2.6 * 47 * 120 * 0.85 / 23_600)
    assert TMIN_TANK(120, [8, 0.5], 0.85, 23_600, 1, "US") == [[pytest.approx(0.1)]] * 2


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (TMIN_PIPE, (600, 8.625, 20), "pressure: 600 needs a wall of a sixth"),
        (TMIN_PIPE, (600, 8.625, 20_000, 85), "for 85 % write 0.85"),
        (TMIN_PIPE, (600, 8.625, 20_000, 1, 4), "y: must be from 0 to 0.7"),
        (MAWP_PIPE, (7.1, 6.625, 20_000), "wall: 7.1 is a sixth"),
        (TMIN_VESSEL, ("shell", 7701, 72, 20_000), "over 0.385"),
        (TMIN_VESSEL, ("cone", 285, 72, 20_000), "not one of shell"),
        (TMIN_VESSEL, ("sphere", -15, 72, 20_000), "pressure: must be greater than 0"),
        (MAWP_VESSEL, ("shell", 19, 72, 20_000), "too thick"),
        (TMIN_TANK, (201, 48, 0.85, 23_600, 1, "US"), "over 200 ft"),
        (TMIN_TANK, (36, 14, 850, 160), "not a specific gravity"),
        (TMIN_TANK, (36, 14, 0.85, 23_600), "check the units"),
        (TMIN_TANK, (120, 48, 0.85, 23.6, 1, "US"), "check the units"),
    ],
)
def test_outside_a_formulas_range(function, arguments, cause):
    assert cause in function(*arguments)
