import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formulas.support import fits_cells
from xlcorrosion import udfs

RANDOM = np.random.default_rng(1)
DEPTHS = np.linspace(0.1, 0.9, 33).round(3).tolist()
LENGTHS = RANDOM.uniform(1, 15, 33).tolist()
MEASURED = RANDOM.normal(12, 1, 33).tolist()
PREDICTED = [10] * 33


def test_published_values_are_the_papers():
    assert dict(udfs.MODEL_ERROR("B31G_mod")) == {
        "mean": 1.152, "sd": 0.295, "cov": pytest.approx(0.256, abs=1e-3), "distribution": "gumbel",
    }  # fmt: skip
    assert udfs.MODEL_ERROR("pcorrc", "mean", None, "zhou_huang") == 1.079


def test_a_depth_ratio_selects_the_depth_basis_and_spills():
    (low,), (deep,) = udfs.MODEL_ERROR("dnv", "mean", [0.1, 0.8])
    assert low == pytest.approx(1 / 0.93411)
    assert deep.startswith("#NUM! depth_ratio")
    assert udfs.MODEL_ERROR("dnv", "mean", 0.8, "tests") == 1.0937


def test_deep_tests_are_left_out_and_counted():
    found = dict(udfs.MODEL_ERROR_FIT(MEASURED, PREDICTED, None, DEPTHS, LENGTHS))
    errors = np.array(MEASURED[:31]) / 10
    assert (found["n"], found["left_out"]) == (31, 2)
    assert (found["mean"], found["sd"]) == pytest.approx((errors.mean(), errors.std(ddof=1)))
    assert [found[f"length_{each}"] for each in "cba"] == pytest.approx(np.polyfit(LENGTHS[:31], errors, 2))
    assert not any(str(value).startswith("#") for value in found.values())
    assert "both_weighted_g" in found


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((MEASURED, PREDICTED, "depth_a"), "depth_ratio: is needed"),
        ((MEASURED, [1450] * 33, "mean"), "check the units"),
        ((MEASURED, [0, *PREDICTED[1:]], "mean"), "greater than 0"),
        ((MEASURED, PREDICTED, "mean", [100 * each for each in DEPTHS]), "fraction of the wall"),
        ((MEASURED, PREDICTED, "depth_a", [0.5] * 33), "4 different values"),
    ],
)
def test_slips_are_refused(arguments, message):
    assert message in udfs.MODEL_ERROR_FIT(*arguments)


@settings(max_examples=20)
@given(st.lists(st.one_of(st.floats(-1e12, 1e12), st.integers(1, 3)), min_size=8, max_size=8))
def test_any_sample_gives_cells_or_a_reasoned_refusal(values):
    for result in (udfs.DISTRIBUTION_FIT(values), udfs.KS_TWO_SAMPLE(values[:4], values[4:])):
        assert fits_cells(result)
        assert "could not be calculated" not in str(result)
