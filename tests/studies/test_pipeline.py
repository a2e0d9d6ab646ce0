"""Verdicts and reports. Expected pressures come from the modified B31G equation, written out here."""

import json
import math
from datetime import date, timedelta

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.studies.lists import HEADERS, PIPE, assessed, listed, loss, result
from tests.support import ROOT, TODAY
from xlcorrosion.methods import pipe_reliability
from xlcorrosion.report.html import render_html
from xlcorrosion.report.json import render_json
from xlcorrosion.studies.asset import assess
from xlcorrosion.studies.pipeline.charts.points import thinned

RUN = date(2025, 6, 1)
DATED = {"Inspection date": RUN.isoformat()}


def burst(ratio, length):
    z = length**2 / (406.4 * 6.4)
    folias = math.sqrt(1 + 0.6275 * z - 0.003375 * z**2) if z <= 50 else 3.3 + 0.032 * z
    return 2 * 6.4 / 406.4 * (290 + 68.947573) * (1 - 0.85 * ratio) / (1 - 0.85 * ratio / folias)


def limit(length):
    return brentq(lambda ratio: 0.72 * burst(ratio, length) - 6.5, 0, 0.8)


def test_a_defect_has_the_equation_s_pressure_and_no_date_without_growth(tmp_path):
    found = listed(tmp_path, [loss(10, 30, 100)], **{"Corrosion rate": None})
    (defect,) = result(found)["defects"]
    assert (defect["row"], defect["distance_m"], defect["depth_mm"]) == (2, 10, pytest.approx(1.92))
    assert defect["burst_mpa"]["b31g_mod"] == pytest.approx(burst(0.3, 100))
    assert defect["erf"] == pytest.approx(6.5 / (0.72 * burst(0.3, 100)))
    assert (found.verdict.status, found.verdict.due) == ("no_verdict", None)
    assert "Corrosion rate" in found.verdict.reason


@pytest.mark.parametrize(
    ("settings", "rate", "status"),
    [
        ({"Corrosion rate": "0.2 mm/year", "In service": "2005-06-01"}, 0.2, "ok"),
        ({"Corrosion rate": "1 mm/year"}, 1, "plan"),
        ({"Corrosion rate": "3 mm/year"}, 3, "act"),
        ({"In service": "2005-06-01", "Corrosion rate": None}, 1.92 / 10, "ok"),
    ],
)
def test_the_line_is_due_when_its_first_defect_reaches_a_limit(tmp_path, settings, rate, status):
    found = listed(tmp_path, [loss(5, 12, 20), loss(10, 30, 100)], **DATED | settings)
    assert found.verdict.due == RUN + timedelta(days=int((limit(100) - 0.3) * 6.4 / rate * 365.25))
    assert found.verdict.status == status


def test_the_dig_list_puts_depth_then_erf_then_date_and_leaves_out_repairs(tmp_path):
    rows = [loss(1, 15, 20), loss(2, 60, 300), loss(3, 80, 5), loss(4, 83, 10), loss(6, 90, 50)]
    rows += [[5.9, "Start Sleeve"], [7, "End Sleeve"]]
    found = listed(tmp_path, rows, **DATED, **{"Corrosion rate": "0.1 mm/y"})
    defects = result(found)["defects"]
    assert [each["priority"] for each in defects] == [4, 2, 3, 1, None]
    assert [each["exceeded"] for each in defects] == [False, True, False, True, True]
    assert defects[3]["erf"] is defects[3]["burst_mpa"]["b31g_mod"] is None
    assert defects[3]["burst_mpa"]["dnv"] > 0
    assert found.verdict.status == "act"
    assert "83 % of the wall" in render_html(found).replace("\xa0", " ")


@pytest.mark.parametrize(("maop", "status"), [("6.6 MPa", "ok"), ("6.7 MPa", "act")])
def test_a_maop_above_the_design_pressure_is_a_finding_of_its_own(tmp_path, maop, status):
    found = listed(tmp_path, [loss(1, 10, 10)], MAOP=maop)  # 2 x 290 x 6.4 / 406.4 x 0.72 = 6.576
    assert result(found)["defects"][0]["erf"] < 1
    assert found.verdict.status == status


def test_an_allowed_probability_brings_the_date_forward(tmp_path):
    def chance(ratio):
        defect = "b31g_mod", 406.4, 6.4, 6.4 * ratio, 100, 290, 6.5
        return pipe_reliability.burst_probability(*defect, sampled=True).pof

    settings = DATED | {"Corrosion rate": "0.2 mm/y", "Allowed probability": "2 %"}
    found = listed(tmp_path, [loss(1, 20, 100)], **settings)
    days = (brentq(lambda ratio: chance(ratio) - 0.02, 0.2, 0.6) - 0.2) * 6.4 / 0.2 * 365.25
    assert (found.verdict.due - RUN).days == pytest.approx(days, abs=1.5)
    assert listed(tmp_path, [loss(1, 40, 100)], **settings).verdict.status == "act"


def test_the_report_prints_a_sampled_probability_for_a_deep_short_defect(tmp_path):
    """FORM alone gives about 0.55 of this figure."""
    laws = pipe_reliability.default_variables("dnv", 406.4, 6.4, 0.79 * 6.4, 10, 415, 6.5)
    rows = [loss(at, 10 + at % 30, 20 + at) for at in range(1, 80)] + [loss(100, 79, 10)]
    *_, defect = result(listed(tmp_path, rows, Method="dnv"))["defects"]
    assert defect["pof"] == pytest.approx(pipe_reliability.simulate("dnv", laws).pof, rel=0.03)


def test_a_tolerance_moves_the_verdict_and_the_date_but_not_the_erf(tmp_path):
    rows = [loss(10, 30, 100)]
    bare, found = listed(tmp_path, rows), listed(tmp_path, rows, **{"Depth tolerance": "0.64 mm"})
    assert result(found)["defects"][0]["erf"] == result(bare)["defects"][0]["erf"]
    assert result(found)["defects"][0]["judged_erf"] == pytest.approx(6.5 / (0.72 * burst(0.4, 100)))
    assert (bare.verdict.due - found.verdict.due).days == pytest.approx(0.64 / 0.05 * 365.25, abs=1)
    assert listed(tmp_path, rows, **{"Depth tolerance": "20 %"}).verdict.status == "act"
    assert "would put 1 more defect past" in render_html(listed(tmp_path, [*rows, loss(50, 75, 5)]))


def test_dnv_part_a_gives_the_verdict(tmp_path):
    """The recommended practice's example allows 17.083 MPa."""
    pipe = {"Diameter": "812.8 mm", "Nominal wall": "19.1 mm", "Grade": None, "SMTS": "495.264 MPa"}
    pipe |= {"Method": "DNV part A", "Depth SD": "8 %", "MAOP": "15 MPa"}
    assert "Safety class" in listed(tmp_path, [loss(1, 25, 200)], **pipe).verdict.reason
    found = listed(tmp_path, [loss(1, 25, 200)], **pipe | {"Safety class": "medium"})
    (defect,) = result(found)["defects"]
    assert (defect["safe_mpa"], defect["erf"]) == pytest.approx((17.083, 15 / 17.083), rel=1e-4)
    assert result(found)["digs"][0]["safe_mpa"] == pytest.approx(15)
    deep = listed(tmp_path, [loss(1, 75, 200)], **pipe | {"Safety class": "medium"})
    assert (deep.verdict.status, result(deep)["method"]) == ("act", "dnv_a")
    assert "γ<sub>m</sub> 0.85" in render_html(deep)


def test_the_user_s_own_uncertainties_are_used(tmp_path):
    def pof(**settings):
        return result(listed(tmp_path, [loss(1, 40, 100)], **settings))["defects"][0]["pof"]

    own = {"Model error mean": "1.15", "Model error SD": "0.1", "Model error distribution": "lognormal"}
    assert pof(**own) < pof() / 10
    assert pof(**{"Model error basis": "Zhou Huang"}) < pof() < pof(**{"Depth SD": "15 %"})
    assert pof(**{"Depth SD": "0.96 mm"}) == pytest.approx(pof(**{"Depth SD": "15 %"}))


def test_form_failing_is_named_and_withholds_an_ok_that_needs_it(tmp_path, monkeypatch):
    def fails(method, diameter, *_, **__):
        nothing = np.full(len(diameter), np.nan)
        return pipe_reliability.Reliability(nothing, nothing, np.isfinite(nothing), {}, {})

    monkeypatch.setattr(pipe_reliability, "burst_probability", fails)
    found = listed(tmp_path, [loss(1, 20, 30)], **{"Allowed probability": "2 %"})
    assert found.verdict.status == "no_verdict"
    assert any("did not converge for row 2" in warning for warning in found.warnings)
    assert "No result" in render_html(found)


def test_tensile_strength_is_never_guessed(tmp_path):
    rows, pipe = [HEADERS, loss(1, 20, 30)], PIPE | {"Grade": None, "SMYS": "290 MPa"}
    bursts = result(assessed(tmp_path, {"List": rows}, pipe))["defects"][0]["burst_mpa"]
    assert bursts["dnv"] is bursts["pcorrc"] is None
    found = assessed(tmp_path, {"List": rows}, pipe | {"Method": "DNV"})
    assert found.verdict.status == "no_verdict"
    assert "SMTS" in found.verdict.reason


@pytest.mark.parametrize(("depth", "status"), [(30, "no_verdict"), (85, "act")])
def test_with_no_settings_only_depth_is_judged(tmp_path, depth, status):
    found = assessed(tmp_path, {"List": [HEADERS, loss(1, depth, 30)]}, {})
    assert found.verdict.status == status
    assert "Nominal wall" in render_html(found)
    assert result(found)["defects"][0]["erf"] is None


def test_a_list_with_no_metal_loss_is_reported(tmp_path):
    found = listed(tmp_path, [[0, "Girth weld"], [12, "Valve"]])
    assert (found.verdict.status, result(found)["defects"]) == ("ok", [])
    assert "no metal loss" in render_html(found)


def test_disagreements_and_users_text_reach_the_report(tmp_path):
    rows = [[*loss(1, 30, 100), burst(0.3, 100)], [*loss(2, 30, 100), 1.05 * burst(0.3, 100)]]
    rows += [[3, "<b>Odd</b>", 20, 10], [4, "Dent", "deep", 10]]
    found = assessed(tmp_path, {"List": [[*HEADERS, "Mod B31G Pburst (MPa)"], *rows]}, PIPE)
    (vendor,) = result(found)["vendor"]
    assert (vendor["compared"], [each["row"] for each in vendor["disagreements"]]) == (2, [3])
    page = render_html(found)
    assert "-4.8" in page
    assert "&lt;b&gt;Odd" in page
    assert "<b>Odd" not in page


def test_charts_thin_a_long_list_but_keep_the_worst():
    x, y = np.random.default_rng(1).random((2, 100_000))
    kept = thinned(x, y, np.argsort(-y), 1200)
    assert 400 < len(kept) <= 1200
    assert set(np.argsort(-y)[:50]) <= set(kept)


def test_the_example():
    found = assess(ROOT / "workbooks" / "examples" / "synthetic_pipeline.xlsx", TODAY)
    assert found.verdict.status == "ok"
    assert found.warnings == ("Past a limit but taken as repaired, so confirm the repair: row 86.",)
    assert sum(each["repaired"] for each in result(found)["defects"]) == 1
    assert render_html(found).count("<figure>") == 7
    assert [len(result(found)[key]) for key in ("matching", "groups")] == [1, 1]
    assert len(result(found)["growth"]["fast_stretches"]) == 1


def test_the_vendor_s_file_needs_no_settings(field_data):
    """The counts and the burst pressures are the vendor's own."""
    found = assess(field_data / "ili_three_runs.xlsx", TODAY)
    study = json.loads(render_json(found))["studies"]["pipeline"]
    assert (study["run"]["assessed"], study["run"]["date"]) == (["2022"], "2022-02-23")
    assert study["rows"] == {"total": 5233, "assessed": 2636, "not_metal_loss": 2597, "unreadable": 0}
    assert sum(each["feature"] == "Metal Loss" for each in study["defects"]) == 2624
    assert len(study["other_features_with_depth"]) == 2
    assert not any(each["form_failed"] for each in study["defects"])
    (vendor,) = study["vendor"]
    assert vendor["compared"] == 2636
    assert vendor["largest_difference"] < 0.01
    assert "vendor-more-urgent" not in [each.code for each in found.questions]
    before = study["matching"][0]
    assert before["weld_share"] >= 0.98
    assert before["matched"] >= 0.46 * before["earlier_defects"]
    assert before["decoy_share"] <= 0.26
