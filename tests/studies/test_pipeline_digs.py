"""Groups, repair rules and digs. Expected values are read off the rows, or are those of a single defect."""

import io
from datetime import date

import openpyxl
import pytest

from tests.studies.lists import GROWING, HEADERS, assessed, codes, column, decided, listed, loss, result
from tests.support import TODAY, write_workbook
from xlcorrosion import udfs
from xlcorrosion.report.html import render_html
from xlcorrosion.report.xlsx import render_xlsx

WIDE = [*HEADERS, "Width (mm)", "Clock"]
CFR = {"Repair rules": "49 CFR 195"}


def placed(folder, rows, beside=(), **settings):
    return assessed(folder, {"List": [WIDE, *rows], **dict(beside)}, GROWING | settings)


def pits(gap, clock="6:00"):
    return [[*loss(10, 45, 50), 20, "6:00"], [*loss(10.05 + gap / 1000, 50, 50), 20, clock]]


def test_a_group_is_as_long_as_its_span_and_as_deep_as_its_deepest(tmp_path):
    found, (single,) = placed(tmp_path, pits(19)), result(listed(tmp_path, [loss(10, 50, 119)]))["defects"]
    (group,) = result(found)["groups"]
    assert (group["rows"], group["erf"]) == ([2, 3], pytest.approx(single["erf"]))
    assert (found.verdict.status, max(column(found, "erf")) < 1) == ("act", True)


@pytest.mark.parametrize(
    ("rows", "rule", "count"),
    [
        (pits(20), None, 0),
        (pits(20), "6 walls", 1),
        (pits(5), "none", 0),
        (pits(5, "9:00"), None, 0),
        (pits(5, None), None, 1),
    ],
)
def test_the_rule_and_the_clock_decide_what_interacts(tmp_path, rows, rule, count):
    assert len(result(placed(tmp_path, rows, Interaction=rule))["groups"]) == count


def test_dnv_s_example_of_two_defects(tmp_path):
    pipe = {
        "Diameter": "812.8 mm",
        "Nominal wall": "20.1 mm",
        "Grade": None,
        "SMTS": "624 MPa",
        "MAOP": "15 MPa",
    }
    found = listed(
        tmp_path, [loss(10, 20, 200), loss(10.3, 30, 150)], Method="dnv", Interaction="dnv", **pipe
    )
    assert [each["dnv"] for each in column(found, "burst_mpa")] == pytest.approx([29.81, 29.58], abs=0.005)
    assert column(found, "safe_mpa", "groups") == pytest.approx([0.9 * 0.72 * 28.08], abs=0.005)


@pytest.mark.parametrize("rule", ["3t", "dnv"])
def test_a_cluster_and_its_members_count_once(tmp_path, rule):
    found = placed(tmp_path, [[10, "Cluster", 50, 119, 40, "6:00"], *pits(19)], Interaction=rule)
    assert (result(found)["groups"], column(found, "cluster_row")) == ([], [None, 2, 2])
    assert found.verdict.reason.startswith("The defect at 10.00 m (row 2)")


def test_a_dig_gathers_what_one_excavation_exposes(tmp_path):
    rows = [[0, "Valve"], [88, "Girth weld"], loss(98, 70, 5), loss(98.3, 10, 5), [100, "Girth weld"]]
    rows += [loss(103, 75, 5), loss(140, 72, 5), [150, "AGM 3"], loss(300, 10, 5)]
    found = listed(tmp_path, rows, **{"Corrosion rate": "0.2 mm/year"})
    first, second = result(found)["digs"]
    assert (first["rows"], second["rows"]) == ([7, 4, 5], [8])
    assert (first["from_weld_m"], first["marker"], first["from_marker_m"]) == (3, "AGM 3", -47)
    assert first["due"] == first["safe_until"] == "2027-01-06"  # 5 % of 6.4 mm at 0.2 mm a year: 584 days.
    assert first["safe_mpa"] == pytest.approx(udfs.SAFE_PRESSURE("b31g_mod", 406.4, 6.4, 5.12, 5, 290, 0.72))
    assert [(job.action, job.item) for job in found.work] == [
        ("dig", each["item"]) for each in (first, second)
    ]
    assert render_html(found).count("<h2>Dig sheet") == 2


def test_a_dig_that_is_due_has_a_pressure_that_allows_for_growth(tmp_path):
    (dig,) = result(listed(tmp_path, [loss(10, 50, 200)], **{"Corrosion rate": "0.5 mm/year"}))["digs"]
    depth = 3.2 + 0.5 * (date(2026, 12, 31) - date(2025, 6, 1)).days / 365.25
    assert dig["safe_mpa"] == pytest.approx(udfs.SAFE_PRESSURE("b31g_mod", 406.4, 6.4, depth, 200, 290, 0.72))
    assert dig["safe_until"] == "2026-12-31"


@pytest.mark.parametrize("item", ["1,009.50 to 1,010.70 m", "1010", "row 3", "Joint 20"])
def test_a_repair_that_is_recorded_closes_the_dig(tmp_path, item):
    rows = [[*HEADERS, "Joint"], [*loss(5, 12, 20), 10], [*loss(1010, 50, 200), 20]]
    path = write_workbook(tmp_path / "line.xlsx", {"List": rows})
    before = decided(path, TODAY, GROWING, item, date(2025, 1, 1))
    assert (before.work[0].item, codes(before, "inform")) == ("1,009.50 to 1,010.70 m", ["decision-unused"])
    found = decided(path, TODAY, GROWING, item, date(2025, 9, 1))
    assert (found.verdict.status, column(found, "repaired")) == ("ok", [False, True])
    assert codes(found, "inform") == ["confirm-repair"]


@pytest.mark.parametrize(
    ("rows", "days"),
    [
        ([[9, "Dent", 1, 300, 200, "12:00"], [*loss(9.1, 15, 20), 20, "12:10"]], 0),
        ([[9, "Dent", 6.5, 300, 200, "3:00"]], 0),
        ([[9, "Dent", 3.5, 300, 200, "9:00"]], 60),
        ([[9, "Dent", 1, 300, 200, "6:00"], [*loss(9.1, 15, 20), 20, "6:00"]], 60),
        ([[9, "Dent", 2.5, 300, 200, "6:00"], [9.2, "Girth weld"]], 180),
        ([[9, "Dent", 6.5, 300, 200, "6:00"]], 180),
        ([[*loss(9, 55, 35), 35, "6:00"]], 180),
        ([[9, "Corrosion on seam weld", 15, 20, 20, "2:00"]], 180),
        ([[9, "Dent", 2.5, 300, 200, "6:00"], [*loss(20, 55, 15), 15, "6:00"]], None),
    ],
)
def test_the_shipped_repair_rules(tmp_path, rows, days):
    found = placed(tmp_path, rows, **CFR, **{"Discovery date": "2026-01-01"})
    ruled = [job for job in found.work if "by the rule" in job.reason]
    assert [0 if job.exceeded else (job.due - date(2026, 1, 1)).days for job in ruled] == [days] * (
        days is not None
    )
    assert not codes(found)
    assert "by the rule" not in placed(tmp_path, rows).verdict.reason


def test_small_pipe_has_a_quarter_inch_in_place_of_a_percentage(tmp_path):
    pipe = CFR | {"Diameter": "168.3 mm"}  # 0.25 in is 3.8 %.
    assert [
        placed(tmp_path, [[9, "Dent", depth, 90, 90, "12:00"]], **pipe).verdict.status for depth in (3.5, 4)
    ] == ["ok", "act"]


def test_the_owner_s_table_of_rules(tmp_path):
    table = [["Rule", "Applies to", "Deeper than (%)", "Repair within (days)"], ["R1", "Metal loss", 40, 365]]
    rows = [[*loss(9, 45, 10), 10, "6:00"]]
    found = placed(tmp_path, rows, {"Rules": table})
    assert (found.verdict.status, found.verdict.due) == ("plan", date(2026, 6, 1))
    assert placed(tmp_path, rows, {"Rules": table}, **{"Repair rules": "none"}).verdict.status == "ok"
    assert "sheet Rules, D3" in placed(tmp_path, rows, {"Rules": [*table, ["R2", "Dent", 2]]}).verdict.reason


def test_measurements_come_back_from_the_ditch(tmp_path):
    rows = [[*loss(at, 30, 20), 20, "6:00"] for at in (10, 20, 30)]

    def back(*measured):
        return placed(
            tmp_path, rows, {"Digs": [["Distance (m)", "Clock", "Field depth (mm)", "Repaired"], *measured]}
        )

    found = back([10, "6:00", 2.24], [20.05, "6:10", 1.6, "Yes"])
    assert column(found, "field_depth_ratio") == pytest.approx([0.35, 0.25, None])
    assert (column(found, "repaired"), found.verdict.status) == ([False, True, False], "ok")
    assert "The tool against the ditch" in render_html(found)
    assert "85 % of the wall deep as measured in the ditch" in back([10, "6:00", 5.44]).verdict.reason
    assert codes(back([10, "6:00", 4.2, "Yes"])) == ["tool-under-reads"]
    assert codes(back([15, "6:00", 2])) == ["field-unmatched"]


def test_a_crew_s_report_closes_a_dent(tmp_path):
    rows = [[9, "Dent", 6.5, 300, 200, "3:00"]]
    report = {"Digs": [["Distance (m)", "Clock", "Field depth (mm)", "Repaired"], [9, "3:00", None, "Yes"]]}
    assert [placed(tmp_path, rows, each, **CFR).verdict.status for each in ({}, report)] == ["act", "ok"]


def test_the_rules_in_the_results_workbook_read_back_as_they_were(tmp_path):
    rows = [[*loss(9, 20, 10), 10, "6:00"]]
    found = placed(tmp_path, rows, **CFR)
    table = list(openpyxl.load_workbook(io.BytesIO(render_xlsx(found)))["Repair rules"].values)
    assert result(placed(tmp_path, rows, {"Rules": table}))["rules"] == result(found)["rules"]


def test_a_repair_given_by_its_ends_must_cover_the_whole_defect(tmp_path):
    path = write_workbook(tmp_path / "line.xlsx", {"List": [HEADERS, loss(10.5, 50, 900)]})
    found = [decided(path, TODAY, GROWING, item, date(2025, 9, 1)) for item in ("10 to 11", "10 to 11.4")]
    assert [each.verdict.status for each in found] == ["act", "ok"]
