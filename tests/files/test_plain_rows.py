"""Rows read by pattern. The expected sheets are those that the XML parser gives for the same bytes."""

import io
import re
import zipfile
from datetime import date
from unittest.mock import patch

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from xlcorrosion.files import plain_rows, xlsx
from xlcorrosion.files.own_results import OWN_RESULT
from xlcorrosion.model.questions import InputError

SHEET = "xl/worksheets/sheet1.xml"


def written(rows):
    """Styles 1 and 2 are a percentage and a date."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 0.25, book.add_format({"num_format": "0%"}))
        for number, row in enumerate([[date(2020, 1, 2), " Weld ", " "], *rows], start=1):
            sheet.write_row(number, 0, row)
    return content.getvalue()


BLANK = written([])


def holding(rows):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BLANK)) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            if name == SHEET:
                part = re.sub(rb"(?<=<sheetData>).*(?=</sheetData>)", lambda _: rows.encode(), part)
            new.writestr(name, part)
    return content.getvalue()


def seen(content):
    try:
        (sheet,) = xlsx.read("a.xlsx", content)
    except InputError:
        return "refused"
    return {at: [(type(cell), cell) for cell in row] for at, row in sheet.rows.items()}, sheet.hidden_rows


def parsed(content):
    with patch.object(plain_rows, "_PLAIN_RUN", re.compile(b"(?!)")):
        return seen(content)


def by_openpyxl(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("write", [written, by_openpyxl])
def test_a_long_list_is_read_by_pattern_and_agrees_with_the_parser(write):
    content = write(
        [[n / 7, None, f"Weld {n % 9}", n % 2 == 0, date(2020, 1, 1 + n % 28)] for n in range(1500)]
    )
    with patch.object(xlsx._Parser, "_cell", autospec=True, side_effect=xlsx._Parser._cell) as slow:
        rows, hidden = seen(content)
    assert len(rows) >= 1500
    assert slow.call_count < 100
    assert (rows, hidden) == parsed(content)


CONTENTS = [
    *(
        "/>",
        ' s="1" />',
        "><v>1.5</v></c>",
        ' t="n"><v>-2E-3</v></c>',
        ' s="1"><v>0.3</v></c>',
        "><v></v></c>",
    ),
    *(' s="2"><v>44000</v></c>', ' s="2"><v>1e30</v></c>', ' t="s"><v>0</v></c>', ' t="s"><v>1</v></c>'),
    *(' t="b"><v>1</v></c>', ' t="e"><v>#N/A</v></c>', "><f>1+1</f><v>2</v></c>", "><f>1+1</f></c>"),
    *(f' t="inlineStr"><is><t>{text}</t></is></c>' for text in (" a/'b\" ", "a &amp; b", "ação", " ", "")),
    '><f t="array" ref="A1:C4">GUMBEL_UCL(1)</f><v>2</v></c>',
]
CELLS = st.tuples(
    st.sampled_from([' r="A1"', ' r="B1"', ' r="C1"', ' r="AA1"', ""]), st.sampled_from(CONTENTS)
)
STARTS = st.sampled_from(
    ['<row r="{}">', '<row r="{}" spans="1:3" hidden="false">', '<row r="{}" hidden="1">', "<row>"]
)


@settings(max_examples=120, derandomize=True, deadline=None)
@given(st.lists(st.tuples(STARTS, st.lists(CELLS, max_size=3)), max_size=6))
def test_any_mixture_of_rows_agrees_with_the_parser(rows):
    content = holding(
        "".join(
            f"{start.format(2 * at + 1)}{''.join(f'<c{address}{rest}' for address, rest in cells)}</row>"
            for at, (start, cells) in enumerate(rows)
        )
    )
    assert seen(content) == parsed(content) != "refused"


PLAIN = '<row r="2"><c r="A2"><v>7</v></c></row>'


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (f"<!--{PLAIN}-->", {}),
        (f'<row r="1"><c t="inlineStr"><is><t><![CDATA[{PLAIN}]]></t></is></c></row>', {1: [(str, PLAIN)]}),
        (
            f'<row r="1"><c r="A1"><f t="array" ref="A1:A2">GUMBEL_UCL(1)</f><v>2</v></c></row>{PLAIN}',
            {row: [(type(OWN_RESULT), OWN_RESULT)] for row in (1, 2)},
        ),
    ],
)
def test_what_only_looks_like_a_plain_value_is_not_read_as_one(rows, expected):
    assert seen(holding(rows)) == (expected, set())


@pytest.mark.parametrize("rows", [PLAIN.replace('"A2"', '"A2" t="s"'), PLAIN[:-3]])
def test_a_damaged_row_is_refused(rows):
    assert seen(holding(rows)) == parsed(holding(rows)) == "refused"
