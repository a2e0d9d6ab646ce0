import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

from xlcorrosion import udfs
from xlcorrosion.methods.failure_trend import Watch, of_times, of_watches

TIMES = [400, 700, 850, 920, 960]


def test_the_worked_example():
    """Computed apart from the product."""
    expected = {"laplace": 2.06043, "p_value": 0.01968, "shape": 3.20577, "rate": 5 * 3.20577 / 1000}
    assert dict(udfs.FAILURE_TREND(["Hours", *TIMES, None], 1000)) == pytest.approx(expected, abs=5e-6)


@pytest.mark.parametrize("end", [None, 1000])
def test_a_failure_that_ends_the_watch_is_left_out(end):
    assert of_times([*TIMES, 1000], end) == of_times(TIMES, 1000)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([900, 400, 300],), "not the times between failures"),
        (([0, 400],), "greater than 0"),
        ((TIMES, 900), "before the last failure"),
        (([400],), "no trend"),
        (([5, 5], None, "shape"), "no power law"),
    ],
)
def test_refusals_name_the_cause(arguments, message):
    assert message in udfs.FAILURE_TREND(*arguments)


@given(st.floats(1e-100, 1e100))
def test_the_unit_changes_only_the_rate(unit):
    found = of_times(np.multiply(TIMES, unit), 1000 * unit)
    assert (found.laplace, found.shape, found.rate * unit) == pytest.approx(
        (2.06043, 3.20577, 0.0160289), 1e-5
    )


def test_counts_by_period_have_the_shape_of_greatest_likelihood():
    edges, counts = np.array([0, 2, 3, 7, 10.0]), np.array([1, 0, 6, 9.0])
    best = optimize.minimize_scalar(lambda b: -counts @ np.log(np.diff((edges / 10) ** b)), bounds=(0.1, 9))
    assert of_watches([Watch(edges[:-1], edges[1:], counts, 10)]).shape == pytest.approx(best.x, rel=1e-4)


def test_a_constant_rate_is_called_rising_once_in_twenty():
    random, edges, alarms = np.random.default_rng(1), np.array([0, 1, 4, 5.0]), []
    for _ in range(1500):
        times = np.sort(random.uniform(0, 9, 6))
        counted = Watch(edges[:-1], edges[1:], random.poisson(4 * np.diff(edges)).astype(float), 5)
        alarms.append(of_watches([Watch(times, times, np.ones(6), times[-1]), counted]).rising)
    assert np.mean(alarms) == pytest.approx(0.05, abs=0.017)
