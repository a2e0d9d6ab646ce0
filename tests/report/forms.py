"""Forms built with XlsxWriter, and a small offer to fill them with."""

import io
import zipfile
from datetime import date

import openpyxl
import pytest
import xlsxwriter

from xlcorrosion.model.questions import InputError
from xlcorrosion.report.fill import Column, Offer, fill_form

SHEET_PART = "xl/worksheets/sheet1.xml"
VALUES = {"tag": "E-101", "due": date(2027, 3, 1), "site": None, "status": "plan", "tubes.wall_mm": 0.8125}
TABLES = {
    "tubes.inspections": [
        Column("n", "Readings", "0", [25, 36, 41]),
        Column("ucl", "UCL", "0.0%", [0.001, None, 0.05]),
    ],
    "settings": [Column("name", "Setting", "General", ["Tag"])],
    "tubes.failed": [Column("tube", "Tube", "General", [])],
}


def make_form(cells, more=None, names=None, **options):
    """A form whose sheet Form has these cells. `more(book, sheet)` adds anything else."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, **options}) as book:
        sheet = book.add_worksheet("Form")
        for address, value in cells.items():
            sheet.write(address, value)
        for name, area in (names or {}).items():
            book.define_name(name, f"=Form!{area}")
        if more:
            more(book, sheet)
    return content.getvalue()


def fill(form, **values):
    return fill_form("form.xlsx", form, Offer(VALUES | values, TABLES, ("tubes", "pipeline"))).content


def problems(form, **values):
    with pytest.raises(InputError) as caught:
        fill(form, **values)
    return [str(each) for each in caught.value.problems]


def sheet_of(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)["Form"]


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(content, part, change):
    """The package with `change` applied to the text of one part."""
    found, result = parts(content), io.BytesIO()
    found[part] = change(found[part].decode()).encode()
    with zipfile.ZipFile(result, "w") as archive:
        for name, data in found.items():
            archive.writestr(name, data)
    return result.getvalue()
