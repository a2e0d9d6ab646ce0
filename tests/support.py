"""What tests in several folders share."""

import csv
from datetime import date
from pathlib import Path

import openpyxl

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "tests" / "reference"
TODAY = date(2026, 1, 15)


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def reference(name):
    """The rows of a reference table, as dictionaries of text."""
    return read_rows(REFERENCE / name)


def refinery_readings(column="min_wall_mm"):
    """Vivanco's (1994) walls in mm, by age in days."""
    readings = {}
    for row in reference("replan_bundle.csv"):
        readings.setdefault(int(row["age_days"]), []).append(float(row[column]))
    return readings


def write_workbook(path, sheets):
    """An .xlsx file with these rows on each named sheet. Text that begins with = stays text."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    book.save(path)
    return path


def assess_rows(folder, rows, as_of=TODAY, **settings):
    """The assessment of E-101.xlsx with these rows on its sheet Readings, and settings as from --set."""
    from xlcorrosion.studies.asset import assess

    return assess(write_workbook(folder / "E-101.xlsx", {"Readings": rows}), as_of, settings)
