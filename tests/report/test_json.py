"""The JSON report's promised keys. The figures are the refinery bundle's published ones."""

import json
from datetime import date

import pytest

from tests.studies.bundles import bundle, one_column, refinery_rows
from xlcorrosion.report.json import render_json


def test_the_promised_keys(tmp_path):
    document = json.loads(render_json(bundle(tmp_path, refinery_rows(), tag="E-101")))
    assert [document[key] for key in ("schema", "tag", "status", "due")] == [1, "E-101", "plan", None]
    assert "2,255 days" in document["reason"]
    assert document["warnings"]
    assert document["studies"]["tubes"]["limit_age_days"] == pytest.approx(2255.3, abs=0.05)


def test_another_day_gives_the_same_document(tmp_path):
    first = bundle(tmp_path, refinery_rows(), in_service="2018-06-01", as_of=date(2024, 6, 1))
    second = bundle(tmp_path, refinery_rows(), in_service="2018-06-01", as_of=date(2024, 6, 2))
    one, other = (json.loads(render_json(each)) | {"sha256": None} for each in (first, second))
    assert one == other
    assert one["due"] == "2024-08-03"


@pytest.mark.parametrize("values", [[0.7], [1.5, 1.5, 1.5000001], [0.9, 1.5, 90], [1e-6, 2e-6, 3e-6]])
def test_extreme_readings_give_no_nan_or_infinity(tmp_path, values):
    text = render_json(bundle(tmp_path, one_column(values)))
    assert json.loads(text, parse_constant=pytest.fail)["status"] in ("act", "no_verdict")


def test_an_error_lists_its_problems(tmp_path):
    document = json.loads(render_json(bundle(tmp_path, one_column([1.5, 1.6]))))
    assert (document["status"], document["studies"]) == ("error", {})
    assert document["problems"][0]["place"].endswith("A2")
