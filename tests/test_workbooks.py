"""The committed example workbooks are what scripts/build_workbooks.py makes, and can be assessed."""

import importlib
import io
from datetime import date

import openpyxl
import pytest

from tests.support import ROOT, refinery_readings
from xlcorrosion.studies.asset import assess

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT / "scripts")
    builder = importlib.import_module("build_workbooks")
    EXAMPLES = builder.all_examples()


def contents(source, data_only=False):
    book = openpyxl.load_workbook(source, data_only=data_only)
    found = {"sheets": "|".join(book.sheetnames)}
    for sheet in book:
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
            value = getattr(cell.value, "text", cell.value)  # an array formula is an object
            found[sheet.title, cell.coordinate] = value if isinstance(value, int | float) else str(value)
            found[sheet.title, cell.coordinate, "format"] = cell.number_format
    return found


def test_every_committed_workbook_has_a_declaration():
    assert {path.stem for path in builder.FOLDER.glob("[!~.]*")} == set(EXAMPLES)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_committed_workbook_is_current(name):
    built = builder.build(EXAMPLES[name])
    assert built == builder.build(EXAMPLES[name])
    for data_only in (False, True):
        expected = {
            key: value if isinstance(value, str) else pytest.approx(value, rel=1e-9, abs=0)
            for key, value in contents(io.BytesIO(built), data_only).items()
        }
        committed = contents(builder.FOLDER / f"{name}.xlsx", data_only)
        assert committed == expected, "run python scripts/build_workbooks.py"


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_is_assessed_by_its_study_and_keeps_its_credit(name):
    assessment = assess(builder.FOLDER / f"{name}.xlsx", as_of=date(2026, 1, 1))
    assert assessment.problems == ()
    assert EXAMPLES[name].study in [section.study.key for section in assessment.sections]
    assert assessment.settings.text("source") == EXAMPLES[name].credit


def test_the_refinery_bundle_holds_the_corrected_readings():
    sheet = openpyxl.load_workbook(builder.FOLDER / "refinery_bundle.xlsx")["Readings"]
    published = [(age, wall) for age, walls in refinery_readings().items() for wall in walls]
    assert list(sheet.values) == [("Age (days)", "Wall (mm)"), *published]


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
    assert builder.format_for(values) == expected
