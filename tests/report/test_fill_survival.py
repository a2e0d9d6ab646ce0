"""What filling must not touch, and the stored results that it must not leave behind."""

import io
import re
import shutil
import subprocess
from importlib.metadata import distribution

import pytest
from PIL import Image

from tests.report.forms import SHEET_PART, edited, fill, make_form, parts, sheet_of

IGNORABLE = (
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" mc:Ignorable="xr9" '
    'xmlns:xr9="http://schemas.microsoft.com/office/spreadsheetml/2016/revision9"'
)


def picture():
    Image.new("RGB", (8, 8), "navy").save(content := io.BytesIO(), "PNG")
    return content


def add_chart(book, sheet, values):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": values})
    sheet.insert_chart("H1", chart)


def furnish(book, sheet):
    macros = parts(distribution("xlwings").locate_file("xlwings/quickstart.xlsm").read_bytes())
    book.add_vba_project(io.BytesIO(macros["xl/vbaProject.bin"]), is_stream=True)
    book.add_worksheet("Fixed").write_column("A1", [1, 2, "=A1+A2"])
    add_chart(book, sheet, "=Fixed!$A$1:$A$2")
    sheet.insert_image("D1", "logo.png", {"image_data": picture()})
    sheet.set_header("&L&G", {"image_left": "logo.png", "image_data_left": picture()})
    sheet.insert_textbox("D5", "Controlled document")
    sheet.insert_button("D20", {"macro": "SampleCall"})
    sheet.write_comment("B1", "A note")
    sheet.data_validation("B2", {"validate": "list", "source": ["a", "b"]})
    sheet.conditional_format("A1:A5", {"type": "data_bar", "data_bar_2010": True})
    sheet.add_sparkline("B3", {"range": "Fixed!A1:A2"})
    sheet.protect()


def test_every_other_part_is_copied_byte_for_byte():
    form = make_form({"A1": "{{ tag }}", "A2": "=LEN(A1)"}, furnish)
    before, after = parts(form), parts(fill(form))
    assert list(after) == list(before)
    assert [name for name in before if before[name] != after[name]] == [SHEET_PART]
    for kind in (
        "vbaProject.bin",
        "media/image",
        "charts/chart",
        "drawings/drawing",
        "vmlDrawing",
        "comments",
    ):
        assert any(kind in name for name in after)

    def outside_cells(xml):
        return re.sub(rb"<dimension.*?>|<sheetData>.*</sheetData>", b"", xml).replace(b" />", b"/>")

    assert outside_cells(after[SHEET_PART]) == outside_cells(before[SHEET_PART])
    assert b"<f>LEN(A1)</f>" in after[SHEET_PART]


def test_a_prefix_that_only_ignorable_names_keeps_its_declaration():
    form = make_form({"A1": "{{ tag }}"})
    form = edited(form, SHEET_PART, lambda xml: xml.replace("<worksheet ", f"<worksheet {IGNORABLE} "))
    assert IGNORABLE in parts(fill(form))[SHEET_PART].decode()


def test_a_text_box_changes_in_its_text_alone():
    form = make_form({}, lambda book, sheet: sheet.insert_textbox("B2", "For {{ tag }}"))
    part = "xl/drawings/drawing1.xml"
    expected = parts(form)[part].replace(b"{{ tag }}", b"R&amp;D")
    assert parts(fill(form, tag="R&D"))[part].replace(b" />", b"/>") == expected


def test_a_template_becomes_a_workbook():
    types, form = "[Content_Types].xml", make_form({"A1": "{{ tag }}"})
    template = edited(form, types, lambda xml: xml.replace("sheet.main", "template.main"))
    assert parts(fill(template))[types].replace(b" />", b"/>") == parts(form)[types]


@pytest.fixture
def calculated():
    """Filled from a form in which every result that depends on A1 is stored as 777."""

    def more(book, sheet):
        sheet.write_formula("B1", "=Far!A1+1", None, 777)
        sheet.write_array_formula("C1:C2", "{=A1*{1;2}}", None, 777)
        sheet.write_number("C2", 777)
        sheet.insert_textbox("E5", "777", {"textlink": "=$B$1"})
        book.add_worksheet("Far").write_formula("A1", "=Near!A1*2", None, 777)
        book.add_worksheet("Near").write_formula("A1", "=wall*2", None, 777)
        book.add_worksheet("Apart").write_formula("A1", "=5+5", None, 10)
        add_chart(book, sheet, "=Far!$A$1:$A$1")

    form = make_form({"A1": "{{ tubes.wall_mm }}"}, more, {"wall": "$A$1"})
    assert sum(b">777<" in part for part in parts(form).values()) == 5
    return fill(edited(form, "xl/workbook.xml", lambda xml: re.sub("<calcPr.*?>", "", xml)))


def test_no_old_result_is_left(calculated):
    assert not [name for name, part in parts(calculated).items() if b">777<" in part]
    book = sheet_of(calculated, data_only=True).parent
    assert book["Apart"]["A1"].value == 10
    assert b'</definedNames><calcPr fullCalcOnLoad="1"' in parts(calculated)["xl/workbook.xml"]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_shows_new_results(calculated, tmp_path):
    (tmp_path / "filled.xlsx").write_bytes(calculated)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [shutil.which("soffice"), profile, "--headless", "--convert-to", "xlsx", "--outdir", "shown"]
    subprocess.run([*command, "filled.xlsx"], cwd=tmp_path, check=True, capture_output=True, timeout=180)
    sheet = sheet_of((tmp_path / "shown" / "filled.xlsx").read_bytes(), data_only=True)
    assert [sheet[each].value for each in ("B1", "C1", "C2")] == [0.8125 * 4 + 1, 0.8125, 0.8125 * 2]
