"""Results as values, tables and workbooks. Expected values are the JSON report's, or the input's own."""

import io
import json
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cache

import openpyxl
import pytest

from tests.support import ROOT, TODAY, assess_rows
from xlcorrosion.report import results
from xlcorrosion.report.json import render_json
from xlcorrosion.report.results_headings import plan_of
from xlcorrosion.report.xlsx import render_xlsx
from xlcorrosion.studies.asset import assess
from xlcorrosion.studies.base import Findings

EXAMPLES = sorted(path.stem for path in (ROOT / "workbooks" / "examples").glob("*.xlsx"))
WALLS = [0.069, 0.072, 0.068, 0.081, 0.073, 0.082, 0.079, 0.075]


@cache
def example(name):
    return assess(ROOT / "workbooks" / "examples" / f"{name}.xlsx", TODAY)


def opened(assessment):
    return openpyxl.load_workbook(io.BytesIO(render_xlsx(assessment)))


def records(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def summary(book):
    return {label.value: cell for label, cell in book["Summary"].rows}


def table(assessment, key):
    found = next(each for each in results.tables(assessment) if each.key == key)
    return [dict(zip((column.key for column in found.columns), row, strict=True)) for row in found.rows]


def numbers(value):
    if isinstance(value, dict | list):
        return {n for each in (value.values() if isinstance(value, dict) else value) for n in numbers(each)}
    return {float(f"{value:.16g}")} if isinstance(value, float) else set()


def assert_all_headed(assessment):
    (section,) = assessment.sections
    study, plan = section.study.key, plan_of(section.study.key)
    for each in results.tables(assessment):
        owner, _, path = each.key.partition(".")
        if owner == study and not path.startswith("records"):
            assert path in plan.tables
            assert [column.key for column in each.columns] == plan.tables[path].columns
            assert [one.key for one in each.columns if not plan.heading(one.key, path).declared] == []
    keys = [key.partition(".")[2] for key in results.values(assessment) if key.startswith(f"{study}.")]
    tabled = tuple(f"{path}." for path in plan.tables)
    assert [key for key in keys if not key.startswith(tabled) and not plan.heading(key).declared] == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_is_complete_and_every_key_has_a_heading(name):
    found = example(name)
    assert_all_headed(found)
    book = opened(found)
    shown = numbers(
        [[float(v) for row in sheet.values for v in row if type(v) in (int, float)] for sheet in book]
    )
    assert numbers(json.loads(render_json(found))["studies"]) <= shown
    assert (summary(book)["Reason"].value, summary(book)["SHA-256"].value) == (
        found.verdict.reason,
        found.sha256,
    )
    for sheet in book.worksheets[1:]:
        headings = [cell.value for cell in sheet[1]]
        assert len(set(headings)) == len(headings)
        assert sheet.auto_filter.ref == sheet.dimensions
        assert sheet.freeze_panes.endswith("2")


def test_defects_are_in_dig_order_with_typed_dates_and_colours():
    found = example("synthetic_pipeline")
    book = opened(found)
    defects = records(book["Defects"])
    assert [each["Dig order"] for each in defects] == [*range(1, len(defects)), None]
    assert defects[0]["Due"] == summary(book)["Due"].value == datetime.fromisoformat(str(found.verdict.due))
    assert f"row {defects[0]['Source row']}" in found.verdict.reason
    assert (defects[-1]["Repaired"], defects[-1]["Past a limit"]) == ("Yes", "Yes")
    assert book["Defects"].cell(len(defects) + 1, 4).fill.fgColor.rgb == "FFA8261C"
    assert summary(book)["Status"].fill.fgColor.rgb == "FFD9ECDD"
    assert summary(book)["ERF"].value == defects[0]["ERF"]
    assert render_xlsx(found) == render_xlsx(found)


def test_a_us_line_is_in_its_own_units_while_its_tables_keep_the_json_s(tmp_path):
    headers = [
        "Distance (ft)",
        "Feature",
        "Depth (%)",
        "Length (in)",
        "Wall (in)",
        "Mod B31G burst pressure (psi)",
    ]
    rows = [headers, [1000, "Metal loss", 40, 4, 0.344, 999], [1200, "Metal loss", "deep", 4, 0.344, None]]
    found = assess_rows(tmp_path, rows, Diameter="24 in", Grade="X65", MAOP="1000 psi")
    assert_all_headed(found)
    book = opened(found)
    (shown,), (plain,) = records(book["Defects"]), table(found, "pipeline.defects")
    assert (shown["Distance (ft)"], shown["Wall (in)"], shown["Length (in)"]) == (1000, 0.344, 4)
    assert (plain["distance_m"], plain["length_mm"]) == pytest.approx((304.8, 101.6))
    assert shown["Burst pressure: B31G (psi)"] == pytest.approx(plain["burst_mpa.b31g"] * 145.03774)
    assert records(book["Unreadable rows"])[0]["Source row"] == 3
    assert records(book["Vendor disagreements"])[0]["Vendor's burst pressure (psi)"] == 999


def test_a_bundle_in_inches_with_its_settings_and_skipped_rows(tmp_path):
    rows = [
        ["Tube", "Date", "Wall (in)"],
        *([f"=T{n}", date(2025, 3, 1), w] for n, w in enumerate(WALLS)),
        [None, date(2025, 3, 1), "n/a"],
    ]
    found = assess_rows(tmp_path, rows, **{"Required wall": "0.068 in", "Tag": "=A1"})
    assert_all_headed(found)
    book = opened(found)
    assert [each["Wall (in)"] for each in records(book["Readings"])] == WALLS
    assert records(book["Failed readings"])[0]["Tube"] == "=T2"
    assert [each["Source row"] for each in records(book["Skipped rows"])] == [10]
    assert (summary(book)["Status"].value, summary(book)["Required wall (in)"].value) == ("Act", 0.068)
    assert {each["Setting"]: each["As given"] for each in records(book["Settings"])}[
        "Required wall"
    ] == "0.068 in"
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert results.values(found)["tubes.required_wall_mm"] == pytest.approx(0.068 * 25.4)
    assert table(found, "tubes.inspections")[0]["date"] == date(2025, 3, 1)


def test_strengths_in_ksi_come_back_in_ksi(tmp_path):
    found = assess_rows(tmp_path, [["Strength (ksi)"], *([each] for each in (40, 42, 43, 45, 46, 48))])
    (fit,) = records(opened(found)["Weibull fits"])
    assert fit["Scale (ksi)"] * 6.894757 == pytest.approx(table(found, "life.batches")[0]["scale"])


def test_failure_modes_and_installations_have_headings(tmp_path):
    rows = [
        ["Installation", "Failure mode", "Hours", "Failures"],
        ["A", "Leak", 9000, 2],
        ["B", "Wear", 7000, 5],
    ]
    found = assess_rows(tmp_path, rows, **{"Prior mean": 120, "Prior SD": 190})
    assert_all_headed(found)
    assert [each["Failures"] for each in records(opened(found)["Installations"])] == [2, 5]


def test_names_exist_even_where_there_is_nothing_to_hold():
    found = example("refinery_bundle")
    assert results.values(found)["tubes.peaks_over_threshold.shape"] is None
    assert table(found, "tubes.failed_readings") == []


def test_a_file_in_error_lists_its_problems(tmp_path):
    book = opened(assess_rows(tmp_path, [["Tube", "Wall (mm)"], [1, 1.5], [2, "thin"], [3, "1.2.3"]]))
    assert summary(book)["Status"].value == "Error"
    assert [each["Where"] for each in records(book["Problems"])] == [
        "sheet Readings, B3",
        "sheet Readings, B4",
    ]


def test_a_results_workbook_is_never_assessed_as_an_asset(tmp_path):
    path = tmp_path / "results.xlsx"
    path.write_bytes(render_xlsx(example("refinery_bundle")))
    (problem,) = assess(path).problems
    assert "results workbook" in problem.message


def test_a_study_with_no_headings_gets_them_from_its_keys():
    @dataclass(frozen=True)
    class Novel(Findings):
        def to_json(self):
            return {"least_wall_mm": 4.0, "spots": [{"name": "A", "past": [{"due": "2030-01-02"}]}]}

    found = example("pump_failures")
    (section,) = found.sections
    study = replace(section.study, layout=replace(section.study.layout, key="novel"))
    book = opened(
        replace(found, sections=(replace(section, study=study, findings=Novel(verdict=found.verdict)),))
    )
    assert summary(book)["Least wall (mm)"].value == 4
    assert records(book["Spots past"]) == [{"Name": "A", "Due": datetime(2030, 1, 2)}]


def test_jobs_and_open_questions_have_their_sheets():
    found = example("refinery_bundle")
    book, document = opened(found), json.loads(render_json(found))
    jobs, asked = records(book["Work"]), records(book["Questions"])
    assert [(job["Action"].lower(), job["Reason"]) for job in jobs] == [
        (job["action"], job["reason"]) for job in document["work"]
    ]
    assert [(each["Reference"], each["Withholds OK"] == "Yes") for each in asked] == [
        (each["reference"], each["effect"] == "withhold") for each in document["questions"]
    ]
