"""One workbook, stored in the ways that other programs store it. What is expected is what was written."""

import io
import re
import zipfile
from datetime import datetime

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from xlcorrosion.files import read_sheets
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.sheet import Merge, Percent

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
SHEET, STYLES = "xl/worksheets/sheet1.xml", "xl/styles.xml"
ROWS = {1: ["Inspeção"], 2: [datetime(2021, 4, 3), Percent(0.25), 1.5, "Weld"]}
REMARKS = [(2, 3, "Weeping"), (5, 2, "Clamp fitted")]


def written():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "dd/mm/yyyy"}) as book:
        sheet = book.add_worksheet("Data")
        sheet.merge_range("A1:B1", "Inspeção", book.add_format({"bg_color": "red"}))
        sheet.write_row("A2", ROWS[2])
        sheet.write("B2", 0.25, book.add_format({"num_format": "0.0%"}))
        sheet.write_comment("C2", "Weeping")
        sheet.insert_textbox("B5", "Clamp fitted")
    with zipfile.ZipFile(content) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


PARTS = written()


def read(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return read_sheets("a.xlsx", content.getvalue())[0]


def everywhere(*changes):
    def change(parts):
        for old, new in changes:
            parts = {name: re.sub(old, new, text) for name, text in parts.items()}
        return parts

    return change


def renamed(rename):
    return lambda parts: {rename(name): text for name, text in parts.items()}


def prefixed(parts):
    def prefix(text):
        return re.sub(r"<(/?)(?=\w+[ />])", r"<\1x:", text).replace("xmlns=", "xmlns:x=")

    return {
        name: prefix(text) if "spreadsheetml/main" in text or MAIN in text else text
        for name, text in parts.items()
    }


def moved(parts):
    parts = everywhere((r"workbook\.xml", "main%20book.xml"), (r"styles\.xml", "looks.xml"))(parts)
    return renamed(lambda name: name.replace("workbook.", "main book.").replace("styles.", "looks."))(parts)


ODDITIES = {
    "odd styles": everywhere(
        ("<fill>.*?</fill>", "<fill/>"), ('<family val="2"/>', '<family val="99"/>'), ('xfId="0"', 'xfId="x"')
    ),
    "odd properties": everywhere(
        (r"\d{4}-\d\d-\d\dT[\d:]+Z", "yesterday"), ("<sheetView ", '<sheetView a="" ')
    ),
    "wrong size": everywhere(('<dimension ref=".*?"', '<dimension ref="A1"')),
    "no cell addresses": everywhere((r'<c r="\w+"', "<c"), (r'<row r="\d+"', "<row")),
    "dates as text": everywhere(("><v>44289<", ' t="d"><v>2021-04-03<')),
    "absolute targets": everywhere(('Target="worksheets', 'Target="/xl/worksheets')),
    "texts not linked": everywhere(("<Relationship [^>]*sharedStrings[^>]*>", "")),
    "strict": everywhere(
        (
            r"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006",
            r"http://purl.oclc.org/ooxml/\1",
        )
    ),
    "prefixes": prefixed,
    "indented": everywhere(("><(?!/)", ">\n  <")),
    "other part names": moved,
    "no content types": lambda parts: {name: text for name, text in parts.items() if "[" not in name},
    "capitals": renamed(str.upper),
    "backslashes": renamed(lambda name: name.replace("/", "\\")),
}


def check(sheet):
    assert (sheet.rows, sheet.merges, sheet.remarks) == (ROWS, [Merge(1, 1, 1, 2)], REMARKS)
    assert type(sheet.cell(2, 2)) is Percent


@pytest.mark.parametrize("oddity", ODDITIES)
def test_an_oddity_changes_nothing(oddity):
    parts = ODDITIES[oddity](PARTS)
    assert parts != PARTS
    check(read(parts))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.sets(st.sampled_from(list(ODDITIES))))
def test_nor_does_any_mixture(chosen):
    parts = PARTS
    for name in filter(chosen.__contains__, ODDITIES):
        parts = ODDITIES[name](parts)
    check(read(parts))


def test_text_stored_as_a_number_is_text():
    assert read(everywhere(("<v>1.5<", "<v>1,5<"))(PARTS)).cell(2, 3) == "1,5"


def test_a_threaded_comment_replaces_its_note():
    link = '<Relationship Id="t" Type="x/threadedComment" Target="../thread.xml"/></Relationships>'
    replies = "".join(f'<threadedComment ref="C2"><text>{each}</text></threadedComment>' for each in "ab")
    links = "xl/worksheets/_rels/sheet1.xml.rels"
    parts = {links: PARTS[links].replace("</Relationships>", link), "xl/thread.xml": f"<all>{replies}</all>"}
    assert read(PARTS | parts).remarks[0] == (2, 3, "a\nb")


@pytest.mark.parametrize("lost", [SHEET, STYLES, "xl/sharedStrings.xml"])
def test_a_lost_or_broken_part_that_the_cells_need_is_refused(lost):
    """Without its styles, 25 % would be read as 0.25."""
    for parts in ({**PARTS, lost: PARTS[lost][:-30]}, {key: PARTS[key] for key in PARTS if key != lost}):
        with pytest.raises(InputError, match="damaged"):
            read(parts)
