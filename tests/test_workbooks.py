"""The committed workbooks are what scripts/build_workbooks.py makes, and the examples can be assessed."""

import importlib
import io
import re
import zipfile
from dataclasses import replace
from datetime import date

import openpyxl
import pytest

from tests.filled import EXAMPLES, TEMPLATES, builder, live
from tests.support import ROOT, refinery_readings
from xlcorrosion.formulas import registry
from xlcorrosion.studies.asset import assess
from xlcorrosion.studies.catalogue import studies

WORKBOOKS = builder.workbooks()
STORED_NUMBER = re.compile(rb"(?<=v>)(-?\d[\d.]*(?:[eE][-+]?\d+)?)(?=</)")


def parts(content):
    """Each part of the file, as its text and, apart from that, its stored numbers."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        pieces = {name: STORED_NUMBER.split(archive.read(name)) for name in archive.namelist()}
    text = {name: b"".join(each[::2]) for name, each in pieces.items()}
    return text, [float(number) for name in sorted(pieces) for number in pieces[name][1::2]]


def test_every_committed_workbook_is_built_and_every_study_has_a_template():
    assert {path.relative_to(builder.FOLDER) for path in builder.FOLDER.rglob("[!~.]*.xlsx")} == set(
        WORKBOOKS
    )
    assert set(TEMPLATES) == {*studies(), "vessel", "tank"}


@pytest.mark.parametrize("path", WORKBOOKS, ids=str)
def test_the_committed_workbook_is_current(path):
    text, numbers = parts(WORKBOOKS[path]())
    committed_text, committed_numbers = parts((builder.FOLDER / path).read_bytes())
    stale = [name for name in text | committed_text if text.get(name) != committed_text.get(name)]
    assert not stale, "run python scripts/build_workbooks.py"
    assert committed_numbers == pytest.approx(numbers, rel=1e-7, abs=0)


def test_a_declaration_always_gives_the_same_bytes():
    assert builder.build_example(EXAMPLES["pump_seals"]) == builder.build_example(EXAMPLES["pump_seals"])


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_is_assessed_by_its_study_and_keeps_its_credit(name):
    assessment = assess(builder.FOLDER / "examples" / f"{name}.xlsx", as_of=date(2026, 1, 1))
    assert assessment.problems == ()
    assert [section.study.key for section in assessment.sections] == [
        TEMPLATES[EXAMPLES[name].study].layout.key
    ]
    assert assessment.settings.text("source") == EXAMPLES[name].credit
    assert (
        live.Calculation(TEMPLATES[EXAMPLES[name].study], EXAMPLES[name].filling())("live_check") == "Ready"
    )


def test_the_refinery_bundle_holds_the_corrected_readings_and_shows_their_ucl():
    book = openpyxl.load_workbook(builder.FOLDER / "examples" / "refinery_bundle.xlsx", data_only=True)
    sheet = book["Readings"]
    published = [(age, wall) for age, walls in refinery_readings().items() for wall in walls]
    assert [row[:2] for row in sheet.values] == [("Age (days)", "Wall (mm)"), *published]
    # The range that the README's first formula uses.
    assert [cell.row for cell in sheet["A"] if cell.value == 2115] == list(range(104, 117))
    ((_, address),) = book.defined_names["live_ucl"].destinations
    assert sheet[address].value == pytest.approx(0.049686506, rel=1e-5)  # tests/reference/gumbel.csv


def test_text_that_looks_like_a_formula_is_written_as_text():
    typed = {"Tag": "=1+1", "Description": "{=1+1}", "Site": "@A1"}
    example = replace(EXAMPLES["pump_failures"], settings=list(typed.items()))
    sheet = openpyxl.load_workbook(io.BytesIO(builder.build_example(example)))["Asset"]
    cells = [cell for label, cell, _ in sheet.iter_rows() if label.value in typed]
    assert [(cell.value, cell.data_type, cell.number_format) for cell in cells] == [
        (text, "s", "@") for text in typed.values()
    ]


def test_the_gallery_calls_every_function_and_stores_no_pass():
    path = builder.FOLDER / "gallery.xlsx"
    written, stored = (openpyxl.load_workbook(path, data_only=each) for each in (False, True))
    cells = (cell for sheet in written for row in sheet.iter_rows() for cell in row if cell.data_type == "f")
    formulas = " ".join(getattr(cell.value, "text", cell.value) for cell in cells)
    assert set(registry()) <= set(re.findall(r"(\w+)\(", formulas))
    assert "PASS" not in {cell for sheet in stored for row in sheet.values for cell in row}
    ((sheet, address),) = stored.defined_names["overall"].destinations
    assert stored[sheet][address].value == "NOT CALCULATED"


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([1.6, 1.35, None, "n/a"], "0.00"),
        ([459, 937.0], "General"),
        ([0.5, 1.2e-7], "General"),
        ([date(2020, 1, 2)], "yyyy-mm-dd"),
    ],
)
def test_a_column_format_hides_no_digit(values, expected):
    assert importlib.import_module("sheets.style").format_for(values) == expected


@pytest.mark.parametrize("study", ["tubes", "pipeline"])
def test_a_template_s_chart_names_no_unit_since_the_user_may_change_it(study):
    with zipfile.ZipFile(ROOT / "workbooks" / "templates" / f"{study}.xlsx") as book:
        chart = book.read("xl/charts/chart1.xml").decode()
    assert "as in the table" in chart
    assert not any(unit in chart for unit in ("(mm)", "(m)", "(%)"))
