"""DNV-RP-F101 part A, against its worked example and its factors as tabulated to two decimals."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcorrosion import udfs
from xlcorrosion.methods import burst_factored
from xlcorrosion.methods.pipe import INCH, PSI


def test_the_worked_example_in_both_systems():
    assert udfs.DNV_ALLOWABLE_PRESSURE(812.8, 19.1, 4.775, 200, 495.264, 0.08, "Medium") == pytest.approx(
        17.083, abs=5e-4
    )
    inches = (each / INCH for each in (812.8, 19.1, 4.775, 200))
    found = udfs.DNV_ALLOWABLE_PRESSURE(*inches, 495.264 / PSI, 0.08, "medium", "absolute", "US")
    assert found * PSI == pytest.approx(17.083 * 0.88 / 0.85, abs=1e-3)


def test_a_factored_depth_through_the_wall_allows_nothing_and_a_percentage_is_refused():
    assert udfs.DNV_ALLOWABLE_PRESSURE(812.8, 19.1, 15, 200, 495, 0.08, "high") == 0
    assert udfs.DNV_ALLOWABLE_PRESSURE(812.8, 19.1, 5, 200, 495, 8, "high").startswith("#NUM! depth_sd")


@pytest.mark.parametrize(
    ("safety_class", "expected"),
    [("low", [1, 1.16, 1.2, 1.2]), ("medium", [1, 1.16, 1.28, 1.38]), ("high", [1, 1.16, 1.32, 1.58])],
)
def test_the_factors(safety_class, expected):
    found = burst_factored.factors([0, 0.04, 0.08, 0.16], safety_class)
    assert found.depth == pytest.approx(expected, abs=0.006)
    assert found.fractile == pytest.approx([0, 0, 1, 2], abs=0.006)


@given(
    st.floats(0, 0.16),
    st.sampled_from(burst_factored.SAFETY_CLASSES),
    st.floats(0.01, 0.3),
    st.floats(20, 2000),
)
def test_the_allowable_depth_undoes_the_allowable_pressure(sd, safety_class, ratio, length):
    by = burst_factored.factors(sd, safety_class)
    if pressure := burst_factored.allowable_pressure(610, 9.5, 9.5 * ratio, length, 520, by):
        assert burst_factored.allowable_depth(610, 9.5, length, 520, pressure, by) == pytest.approx(
            9.5 * ratio
        )
    assert np.isnan(burst_factored.allowable_depth(610, 9.5, length, 520, 20, by))
