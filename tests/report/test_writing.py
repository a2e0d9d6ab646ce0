"""The table writer. What it writes is read back by openpyxl, which shares no code with it."""

import io
import re
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape

from xlcorrosion.report import writing
from xlcorrosion.report.writing import Field, Writer


def written(values, title="Table"):
    writer = Writer(title)
    writer.table(title, [Field("Value")], [(value,) for value in values])
    return writer.finish()


def cells(values):
    return openpyxl.load_workbook(io.BytesIO(written(values))).active["A"][1:]


@pytest.mark.parametrize("text", ["=1+1", "+44", "-5", "@SUM(A1)", "{=A1}", "https://example.com", "007"])
def test_text_stays_text(text):
    (cell,) = cells([text])
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)
    assert cell.quotePrefix == (text[0] in "=+-@")


def test_awkward_text_leaves_a_sound_file():
    control, markup, half, long, wide = cells(
        ["a\x00\x1bb", "<r>&</r>", "a\udc80", "x" * 40_000, "😀" * 20_000]
    )
    assert (unescape(control.value), markup.value.strip(), half.value) == ("a\x00\x1bb", "<r>&</r>", "a?")
    for cell in (long, wide):
        assert cell.value.endswith("[cut short]")
        assert len(cell.value.encode("utf-16-le")) <= 2 * 32_767


def test_values_keep_their_types():
    found = cells([1.5, date(2021, 4, 3), date(1850, 1, 1), float("inf"), None, True])
    assert [cell.value for cell in found] == [1.5, datetime(2021, 4, 3), "1850-01-01", "inf", None, True]


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.text(max_size=50) | st.sampled_from(["History", "'", "a" * 30 + "'b", "R&D"]))
def test_any_title_makes_valid_and_distinct_sheets(title):
    writer = Writer(title)
    for each in (title, title.upper(), title):
        writer.table(each, [Field(title)], [])
    names = openpyxl.load_workbook(io.BytesIO(writer.finish())).sheetnames
    assert len({name.lower() for name in names} - {"history"}) == 3
    assert all(0 < len(name) <= 31 for name in names)


def test_rows_past_the_last_go_on_another_sheet(monkeypatch):
    monkeypatch.setattr(writing, "MOST_ROWS", 2)
    book = openpyxl.load_workbook(io.BytesIO(written([1, 2, 3])))
    assert {sheet.title: [cell.value for cell in sheet["A"]] for sheet in book} == {
        "Table": ["Value", 1, 2],
        "Table 2": ["Value", 3],
    }


def test_the_bytes_hold_no_time_of_writing():
    assert written(["a", 1]) == written(["a", 1])
    with zipfile.ZipFile(io.BytesIO(written([]))) as package:
        assert {each.date_time[0] for each in package.infolist()} == {1980}
        assert package.read("docProps/core.xml").count(b"2000-01-01T00:00:00Z") == 2


VALUES = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-(10**20), 10**20),
    st.floats(),
    st.dates(),
    st.text(max_size=8),
    st.sampled_from(["linked", "marked", "=A1", ' a"b" ', "word " * 30, 0, 1, 1.0]),
)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.tuples(VALUES, VALUES, st.integers(0, 9)), max_size=8))
def test_whole_rows_are_what_xlsxwriter_gives_a_cell_at_a_time(rows):
    class CellByCell(Writer):
        def _body(self, sheet, fields, looks, rows):
            for number, row in enumerate(rows, 1):
                heights = [writing.row_height(row[at], 58) for at in range(3) if looks[at]["text_wrap"]]
                if max(heights, default=0) > 15:
                    sheet.set_row(number, max(heights))
                for at, value in enumerate(row):
                    if value is not None:
                        self._cell(sheet, number, at, value, fields[at], looks[at])

    def sheet(writer):
        special = Field("B", words={True: "Yes"}, looks={"marked": {"bold": True}}, links={"linked": "a.pdf"})
        writer.table("Table", [Field("A", "0.00"), special, Field("C")], rows)
        content = writer.finish()
        styles = [
            cell.style_id and (cell.number_format, cell.font.b) for row in read(content) for cell in row
        ]
        xml = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
        return re.sub(rb' s="\d+"', b"", xml), styles  # Styles are numbered in the order of their first use.

    def read(content):
        return openpyxl.load_workbook(io.BytesIO(content)).active

    assert sheet(Writer("Title")) == sheet(CellByCell("Title"))
