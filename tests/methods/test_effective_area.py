import math
from itertools import accumulate, combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.effective_area import MOST_POINTS, critical_stretch

PROFILES = st.lists(st.tuples(st.floats(0.5, 150), st.floats(0, 5.12)), min_size=2, max_size=25)


def by_hand(positions, depths, first, last):
    """The standard's equation for one stretch of 406.4 × 6.4 mm X42 pipe, in plain Python."""
    area = sum(
        (positions[i + 1] - positions[i]) * (depths[i] + depths[i + 1]) / 2 for i in range(first, last)
    )
    length = positions[last] - positions[first]
    z = length**2 / (406.4 * 6.4)
    folias = math.sqrt(1 + 0.6275 * z - 0.003375 * z * z) if z <= 50 else 3.3 + 0.032 * z
    lost = area / (length * 6.4)
    return 2 * 6.4 / 406.4 * (290 + 68.94757293) * (1 - lost) / (1 - lost / folias)


@given(PROFILES)
def test_against_brute_force_in_both_directions(profile):
    steps, depths = zip(*profile, strict=True)
    positions = list(accumulate(steps))
    least = min(by_hand(positions, depths, *pair) for pair in combinations(range(len(depths)), 2))
    found = critical_stretch(406.4, 6.4, positions, depths, 290)
    assert found.pressure == pytest.approx(least, rel=1e-9)
    ends = positions.index(found.start), positions.index(found.end)
    assert by_hand(positions, depths, *ends) == pytest.approx(least, rel=1e-9)
    assert critical_stretch(406.4, 6.4, positions[::-1], depths[::-1], 290) == found


def test_a_deep_patch_governs_a_long_shallow_defect():
    found = critical_stretch(406.4, 6.4, [0, 900, 901, 1001, 1002, 2000], [0.3, 0.3, 5, 5, 0.3, 0.3], 290)
    assert 900 <= found.start < found.end <= 1002


def test_the_limit_on_points():
    """From burst.csv: modified B31G for a depth of 3.2 mm, whose 0.85 is this flat profile."""
    positions = np.linspace(0, 228, MOST_POINTS)
    found = critical_stretch(406.4, 6.4, positions, np.full(MOST_POINTS, 2.72), 290)
    assert found.pressure == pytest.approx(7.4014599, rel=1e-6)
    with pytest.raises(Refusal, match="at most 2,000 points can be assessed, not 2,001"):
        critical_stretch(406.4, 6.4, range(2001), [1] * 2001, 290)


@pytest.mark.parametrize(
    ("positions", "depths", "cause"),
    [
        ([0], [1], "positions: at least 2"),
        ([0, 10, 20], [1, 1], "depths: there are 2 for 3 positions"),
        ([0, 10, 10], [1, 2, 1], "10 mm is followed by 10 mm"),
        ([0, 10, 200, 30, 40], [1] * 5, "200 mm is followed by 30 mm"),
        ([0, 10, 20], [1, -1, 1], "depths: at 10 mm, must not be negative"),
        ([0, 10, 20], [1, 1, 7], "depths: at 20 mm, 7 mm is deeper than the wall"),
        ([0, 10, 20], [1, 5.2, 1], "depths: at 10 mm, 5.2 mm is 81.25 % of the wall"),
    ],
)
def test_bad_profiles(positions, depths, cause):
    with pytest.raises(Refusal, match=cause):
        critical_stretch(406.4, 6.4, positions, depths, 290)
