"""The Gumbel worksheet functions against tests/reference/gumbel.csv and SciPy."""

import pytest
from scipy.stats import gumbel_l

from tests.support import reference, refinery_readings
from xlcorrosion import udfs
from xlcorrosion.methods import gumbel, gumbel_exact

ROWS = reference("gumbel.csv")
WALLS = refinery_readings()[2115]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['age_days']} {row['column']}")
def test_reference_table(row):
    walls = refinery_readings(row["column"])[int(row["age_days"])]
    found = dict(udfs.GUMBEL_FIT(walls)) | {
        "pof": udfs.GUMBEL_POF(walls, 0.8),
        "ucl": udfs.GUMBEL_UCL(walls, 0.8),
        "quantile_1pct_bound": udfs.GUMBEL_QUANTILE(walls, 0.01, 0.95),
        "worst_of_500": udfs.GUMBEL_WORST(walls, 500),
    }
    expected = {name: float(row[name]) for name in found.keys() & row.keys()}
    assert len(expected) == 11
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-5)


def test_point_estimates_agree_with_scipy():
    law = gumbel_l(*gumbel_l.fit(WALLS))
    assert udfs.GUMBEL_QUANTILE(WALLS, 0.01) == pytest.approx(law.ppf(0.01))
    assert udfs.GUMBEL_FIT(WALLS, ["mean", "SD"]) == [[pytest.approx(law.mean())], [pytest.approx(law.std())]]
    half_width = 1.959964 * law.args[1] * (1.1087 / len(WALLS)) ** 0.5
    assert udfs.GUMBEL_FIT(WALLS, "location_upper", method="wald") == pytest.approx(
        law.args[0] + half_width, rel=1e-5
    )


def test_losses_mirror_walls():
    losses = [2 - wall for wall in WALLS]
    assert udfs.GUMBEL_UCL(losses, 1.2, tail="MAX") == pytest.approx(0.049686506, rel=1e-5)
    assert udfs.GUMBEL_WORST(losses, 500, tail="max") == pytest.approx(2 - 0.16803593, rel=1e-5)


def test_a_cheap_item_needs_no_integral_or_test(monkeypatch):
    monkeypatch.delattr(gumbel_exact, "intervals")
    monkeypatch.delattr(gumbel, "goodness_of_fit")
    assert udfs.GUMBEL_FIT(WALLS, "scale") == pytest.approx(0.08952548)


def test_quadratic_inspection_time():
    ages, ucls = ([float(row[name]) for row in ROWS[:4]] for name in ("age_days", "ucl"))
    assert udfs.INSPECTION_TIME(ages, ucls, 0.1, "Quadratic") == pytest.approx(2606.1, abs=0.05)


def test_refusals_name_the_cause():
    assert udfs.GUMBEL_UCL([1.5] * 4, 0.8) == "#NUM! readings: all 4 are equal"
    assert udfs.GUMBEL_UCL([1.5, 1.6], 0.8).startswith("#NUM! readings: at least 3")
    assert udfs.GUMBEL_UCL(WALLS, 0.8, 95).endswith("write 0.95")
    assert udfs.GUMBEL_SAMPLE_SIZE(0.1, "mean").startswith("#NUM! readings: ")
    assert "never rises" in udfs.INSPECTION_TIME([1, 2, 3], [0.03, 0.02, 0.01], 0.1)
