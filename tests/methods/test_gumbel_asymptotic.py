"""Expected values are Vivanco's (1994) equations 2.44 to 2.55, with the constants as printed."""

import numpy as np
import pytest

from tests.support import refinery_readings
from xlcorrosion.methods import gumbel
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.gumbel_asymptotic import intervals, sample_size

FIT, K = gumbel.fit(refinery_readings()[459]), 1.959964


@pytest.mark.parametrize(("target", "constant"), [("location", 1.0529), ("scale", 0.7797), ("mean", 1.2680)])
def test_intervals(target, constant):
    estimate, reach = getattr(FIT, target), np.array([-1, 1]) * K * constant * FIT.scale / 5
    assert getattr(intervals(FIT, 0.95, "wald"), target) == pytest.approx(estimate + reach, rel=1e-5)
    logged = estimate * np.exp(reach / estimate)
    assert getattr(intervals(FIT, 0.95, "log"), target) == pytest.approx(logged, rel=1e-5)


@pytest.mark.parametrize(
    ("target", "wald", "log"),
    [("location", 1.1087, 4.4347), ("scale", 0.6079, 2.4317), ("mean", 1.6079, 6.4317)],
)
@pytest.mark.parametrize("precision", [0.02, 0.4])
def test_sample_sizes(target, wald, log, precision):
    ratio = K * FIT.scale / getattr(FIT, target)
    sizes = wald * (ratio / precision) ** 2, log * (ratio / np.log((1 + precision) / (1 - precision))) ** 2
    for method, size in zip(("wald", "log"), sizes, strict=True):
        assert sample_size(precision, target, FIT, 0.95, method) == max(3, np.ceil(size))


def test_refusals():
    with pytest.raises(Refusal, match="readings: earlier readings are needed"):
        sample_size(0.1, "mean", None, 0.95, "wald")
    with pytest.raises(Refusal, match="method: log needs a location above 0"):
        intervals(gumbel.fit([-1, -2, -3]), 0.95, "log")
