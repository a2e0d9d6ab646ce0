"""The failure rate functions, called with what cells hold."""

import math

import pytest

from tests.support import read_rows, reference
from xlcorrosion import udfs

HOURS = ["Hours", 698, 23125, None, "3534", 1720, 10842]


@pytest.mark.parametrize("failures", [5, ["Failures", 1, 1, None, 1, 1, 1]])
def test_bayes_sums_its_ranges(failures):
    table = dict(udfs.BAYES_RATE(123.75, 196.22, failures, HOURS))
    published = {"mean": 125.14, "sd": 53.86, "lower": 51.51, "upper": 224.85}  # Fonseca (2021)
    assert {key: table[key] for key in published} == pytest.approx(published, abs=0.005)
    expected = [(0.0431330947 / (0.0431330947 + time)) ** 5.39774422 for time in (0, 0.00876)]
    spilled = udfs.BAYES_RELIABILITY(123.75, 196.22, failures, HOURS, [0, 8760])
    assert [cell for (cell,) in spilled] == pytest.approx(expected)


@pytest.mark.parametrize("item", ["alpha", "beta", "lower", "upper"])
def test_no_record_gives_the_reference_priors(item):
    rows = reference("pump_priors.csv")
    means, sds, expected = ([float(row[key]) for row in rows] for key in ("mean", "sd", item))
    spilled = udfs.BAYES_RATE(means, sds, 0, 0, item)
    assert [cell for (cell,) in spilled] == pytest.approx(expected, rel=1e-6, abs=0)


def test_ten_pumps_pooled(field_data):
    rows = read_rows(field_data / "pumps.csv")
    hours = [1000 * float(row["kilohours"]) for row in rows]
    table = dict(udfs.OREDA_POOL([row["failures"] for row in rows], hours))
    expected = {"mean": 662.37, "sd": 448.35, "lower": 130.80, "upper": 1528.67}  # computed separately
    assert {key: table[key] for key in expected} == pytest.approx(expected, abs=0.005)


def test_no_failures():
    for table in dict(udfs.FAILURE_RATE(0, 1e6)), dict(udfs.OREDA_POOL([0, 0], [4e5, 6e5])):
        assert (table["mean"], table["lower"], table["upper"]) == (0, 0, pytest.approx(-math.log(0.05)))
        assert table["mttf"].startswith("#NUM! failures: there are none")


def test_like_installations_are_one_sample():
    table = dict(udfs.OREDA_POOL([9, 11], [1e6, 1e6]))
    assert table["method"] == "one sample"
    assert dict(udfs.FAILURE_RATE(20, 2e6)).items() <= table.items()


def test_refusals():
    assert udfs.OREDA_POOL([1, None, 3], [10, 20, 30]) == "#VALUE! failures: row 2 is blank beside a value"
    assert "write 0.9" in udfs.FAILURE_RATE(1, 10, "mean", 90)
    assert udfs.BAYES_RATE(10, 10, [2, -1], 100).startswith("#NUM! failures: -1")
