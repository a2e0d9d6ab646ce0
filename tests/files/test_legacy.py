""".xls, .xlsb and .ods files, and files under the wrong ending.

The .xls and .ods files are LibreOffice's copies of a synthetic .xlsx, which gives the expected cells.
"""

import io
import random
import zipfile
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from struct import pack

import pytest
from pyopenvba.cfb import CFB

from tests.files import binary_workbook as binary
from tests.files.binary_workbook import binary_workbook, cell, record, row
from tests.files.legacy.make import HERE, write_source
from tests.reading.books import read_book
from xlcorrosion.files import SUFFIXES, read_sheets
from xlcorrosion.files.own_results import OWN_RESULT
from xlcorrosion.files.recognise import failing_as_damaged
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.sheet import Aggregate, Merge, Percent, Unusable
from xlcorrosion.studies.asset import assess
from xlcorrosion.studies.catalogue import layouts

XLS, ODS = ((HERE / f"from_1900.{kind}").read_bytes() for kind in ("xls", "ods"))


def typed(rows):
    """Each cell with its class. The cells from row 12 of Kinds have no result that may be used."""
    return {
        number: [(type(each), None if number in (12, 13) else each) for each in cells]
        for number, cells in rows.items()
    }


def refusal(name, content):
    with pytest.raises(InputError) as raised:
        read_sheets(name, content)
    return str(raised.value)


@pytest.mark.parametrize("kind", ["xls", "ods"])
@pytest.mark.parametrize("year", [1900, 1904])
def test_the_cells_are_those_of_the_xlsx(tmp_path, kind, year):
    source, copy = write_source(tmp_path / "a.xlsx", year == 1904), HERE / f"from_{year}.{kind}"
    sheets = [read_sheets(each.name, each.read_bytes()) for each in (source, copy)]
    for expected, found in zip(*sheets, strict=True):
        assert typed(found.rows) == typed(expected.rows)
        for name in ("name", "merges", "hidden", "hidden_rows", "epoch"):
            assert getattr(found, name) == getattr(expected, name)
        assert sorted(found.remarks) == sorted(expected.remarks)
    assert sorted(found.remarks) == [
        (3, 10, "Leak at the flange\nClamp fitted"),
        (4, 3, "A comment is not a value"),
        (9, 11, "Reparação ≥ 2"),
    ]
    assert [type(each) for each in found.rows[12][4:]] == [Unusable, Unusable]


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_the_verdict_is_that_of_the_xlsx(tmp_path, kind):
    files = write_source(tmp_path / "from_1900.xlsx"), HERE / f"from_1900.{kind}"
    expected, found = (assess(each, date(2021, 6, 1)) for each in files)
    assert not found.problems
    assert (found.verdict, found.warnings, found.notes) == (
        expected.verdict,
        expected.warnings,
        expected.notes,
    )
    assert len(read_book(files[1], "a." + kind, layouts(), {}).tables[0]) == 6


def test_a_call_to_our_add_in_in_an_xls_is_not_an_input():
    """LibreOffice's file, with the name Bound made ours and the formula in G2 made a call to it."""
    container = CFB.from_bytes(XLS)
    stream = container.get_stream("Workbook")
    name = b"\x18\x00\x16\x00"
    at = stream.index(name)
    ours = pack("<HBBH", 0x0E, 0, 7, 0) + bytes(9) + b"GPD_FIT"
    stream = stream[:at] + name + ours + stream[at + 26 :]
    percent_formula = bytes.fromhex("44010001c01e020005")
    container.write_stream("Workbook", stream.replace(percent_formula, bytes.fromhex("23010000004201ff00")))
    readings, kinds = read_sheets("a.xls", container.to_bytes())
    assert kinds.cell(2, 7) is OWN_RESULT
    assert readings.rows[1][7:] == [OWN_RESULT, OWN_RESULT, 0.25]


def xlsb_sample(**options):
    call = b"\x23" + pack("<I", 1) + b"\x42\x01\xff\x00"
    total = b"\x25" + pack("<IIHH", 1, 2, 0xC001, 0xC001) + b"\x19\x10\x00\x00"
    pointer = b"\x01" + pack("<I", 4)
    spill = record(426, pack("<4IBI", 4, 5, 0, 0, 0, len(call)) + call + bytes(4))
    records = [
        *(row(1), cell(1, "Título ")),
        *(row(2), cell(1, 44289, binary.DATE), cell(2, 0.25, binary.PERCENT), cell(3, b"\x2a")),
        *(row(3, hidden=True), cell(1, 7), cell(2, 0.5, binary.CUSTOM_PERCENT)),
        *(
            row(4),
            cell(1, 0.1, tokens=call),
            cell(2, 0.75, tokens=total),
            cell(3, b"\x07", tokens=b"\x1c\x07"),
        ),
        *(row(5), cell(1, 0.2, tokens=pointer), spill, cell(2, "ab", tokens=b"\x17\x02\x00a\x00b\x00")),
        *(row(6), cell(1, 0.3, tokens=pointer)),
    ]
    sheets = {"Data": records, "Old": [row(3), cell(2, 1.5)]}
    return binary_workbook(sheets, [(0, 0, 0, 2)], ["Old"], "GUMBEL_UCL", **options)


def test_an_xlsb_gives_the_cells_that_were_written():
    data, old = read_sheets("a.xlsb", xlsb_sample())
    expected = {
        1: ["Título"],
        2: [datetime(2021, 4, 3), Percent(0.25), Unusable.error("#N/A")],
        3: [7.0, Percent(0.5)],
        4: [OWN_RESULT, Aggregate(0.75), Unusable.error("#DIV/0!")],
        5: [OWN_RESULT, "ab"],
        6: [OWN_RESULT],
    }
    assert typed(data.rows) == typed(expected)
    assert (data.merges, data.hidden_rows, data.hidden) == ([Merge(1, 1, 1, 3)], {3}, False)
    assert (old.rows, old.hidden) == ({3: [None, 1.5]}, True)
    data, _ = read_sheets("a.xlsb", xlsb_sample(from_1904=True))
    assert (data.cell(2, 1), data.epoch) == (datetime(2025, 4, 4), date(1904, 1, 1))


def test_an_xlsb_formula_on_our_result_is_not_trusted():
    call = b"\x23" + pack("<I", 1) + b"\x42\x01\xff\x00"
    formulas = [call, *(b"\x44" + pack("<IH", 0, 0xC000 + column) for column in (0, 1, 5))]
    records = [row(1), *(cell(at, 0.5, tokens=each) for at, each in enumerate(formulas, 1))]
    (sheet,) = read_sheets("a.xlsb", binary_workbook({"A": records}, function="GUMBEL_UCL"))
    assert sheet.rows[1] == [OWN_RESULT] * 3 + [0.5]


def test_an_xlsb_cell_that_calamine_passes_over_is_refused():
    short_number = record(16, pack("<Id", 0, 1.5))
    assert "row 2: a cell is stored" in refusal("a.xlsb", binary_workbook({"A": [row(2), short_number]}))


@pytest.mark.parametrize(
    ("name", "kind"),
    [("a.xlsx", "xls"), ("a.xls", "xlsx"), ("a.csv", "xlsx"), ("a.xls", "ods"), ("a.xlsx", "xlsb")],
)
def test_a_misnamed_workbook_is_read_as_what_it_is(tmp_path, name, kind):
    source = write_source(tmp_path / "a.xlsx").read_bytes()
    content = {"xls": XLS, "ods": ODS, "xlsx": source, "xlsb": xlsb_sample()}[kind]
    first = read_sheets(name, content)[0]
    assert first.rows == read_sheets(f"a.{kind}", content)[0].rows
    assert f"named {Path(name).suffix} but is an .{kind} workbook" in first.notes[-1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_exports_named_xls(encoding):
    (sheet,) = read_sheets("a.xls", "Tube\tWall\r\nA\tthin\r\n".encode(encoding))
    assert sheet.rows == {1: ["Tube", "Wall"], 2: ["A", "thin"]}
    for markup in ("\n<HTML><table>", '<?xml version="1.0"?><Workbook>', "MIME-Version: 1.0"):
        assert "web page or an XML export" in refusal("a.xls", markup.encode(encoding))


def test_a_password_is_named():
    """Each file is given the mark that its format puts on an encrypted one."""
    container = CFB.from_bytes(XLS)
    stream = container.get_stream("Workbook")
    container.write_stream("Workbook", stream[:20] + pack("<HH", 0x2F, 6) + bytes(6) + stream[20:])
    wrapper = CFB.from_bytes(XLS)
    wrapper.remove_stream("Workbook")
    wrapper.add_stream_at((), "EncryptedPackage", bytes(100))
    document = io.BytesIO()
    with zipfile.ZipFile(document, "w") as archive:
        archive.writestr("content.xml", bytes(100))
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    files = {"a.xls": container.to_bytes(), "a.xlsx": wrapper.to_bytes(), "a.ods": document.getvalue()}
    for name, content in files.items():
        assert (
            refusal(name, content)
            == f"{name}: the workbook is password-protected; save it without a password"
        )


@pytest.mark.parametrize("name", ["a.xls", "a.ods", "a.xlsb"])
def test_a_damaged_file_is_refused_without_a_traceback(name):
    content = {"a.xls": XLS, "a.ods": ODS, "a.xlsb": xlsb_sample()}[name]
    assert "damaged" in refusal(name, content[: len(content) // 2])
    chance = random.Random(1)
    for _ in range(40):
        at = chance.randrange(len(content))
        with suppress(InputError):
            read_sheets(name, content[:at] + bytes(4) + content[at + 4 :])


def test_a_panic_is_a_damaged_file_but_an_interrupt_is_not():
    with pytest.raises(InputError, match="damaged"), failing_as_damaged("a.xls"):
        raise type("PanicException", (BaseException,), {})("index out of bounds")
    with pytest.raises(KeyboardInterrupt), failing_as_damaged("a.xls"):
        raise KeyboardInterrupt


def test_folders_are_searched_for_them():
    assert {".xls", ".xlsb", ".ods"} <= SUFFIXES
