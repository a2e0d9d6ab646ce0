"""The JSON report's promised keys. The figures are the refinery bundle's published ones."""

import json
from datetime import date

import pytest

from tests.studies.bundles import bundle, one_column, refinery_rows
from xlcorrosion.report.json import _laid_out, render_json
from xlcorrosion.studies.base import Records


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


@pytest.mark.parametrize("repeats", [0, 1, 100])
def test_records_are_written_as_the_standard_library_writes_their_list(repeats):
    columns = {
        '%s, "é"': ["a, b", None, "%s", "a, b"],
        "zeros": [0.0, -0.0, None, 1e-300],
        "mixed": [1, 1.0, True, [1]],
        "flags": [True, False, None, True],
        "rows": [1, 0, 10**20, None],
        "none": [None] * 4,
    }
    inner = Records({key: values * repeats for key, values in columns.items()})
    records = Records({**inner.columns, "nested": inner})
    text = "".join(_laid_out({"list": records}, "\n"))
    assert text == "".join(_laid_out({"list": records.listed()}, "\n"))
    assert json.dumps(json.loads(text)) == json.dumps({"list": records.listed()})
    assert len(json.loads(text)["list"]) == 4 * repeats


def test_a_column_that_holds_nan_is_refused():
    with pytest.raises(ValueError, match="JSON"):
        list(_laid_out(Records({"erf": [float("nan")] * 300}), "\n"))
