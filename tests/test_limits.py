"""The stated limits. Large files are read in a process of their own, under caps on memory and CPU time."""

import json
import os
import subprocess
import sys
import zipfile
from itertools import chain

import pytest

from tests.files.binary_workbook import binary_workbook, cell, row
from tests.support import ROOT, write_workbook
from xlcorrosion.files import limits, read_sheets
from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame.limits import MOST_CELLS, MOST_FITS, MOST_STUDIED
from xlcorrosion.methods import checks, effective_area, monte_carlo, weibull_ranks
from xlcorrosion.model.questions import InputError

CAPPED = """
import json, sys
try:
    import resource
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
    resource.setrlimit(resource.RLIMIT_AS, (1_000_000_000, 1_000_000_000))
except (ImportError, ValueError):  # Windows has no caps, and macOS refuses that on memory.
    pass
from pathlib import Path
from xlcorrosion.studies.catalogue import layouts
from tests.reading.books import read_book
for path in map(Path, sys.argv[1:]):
    book = read_book(path, path.name, layouts(), {})
    outcome = " ".join(map(str, book.problems)) or sum(map(len, book.tables))
    print(json.dumps([path.name, outcome]), flush=True)
"""
TABLE = [["Age (days)", "Wall (mm)"], *([400, 2 + tube / 100] for tube in range(10))]
LAST_ROW = 1_048_576
SHEET = "xl/worksheets/sheet1.xml"


def write_parts(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as part:
                for piece in pieces:
                    part.write(piece)


def write_xlsx(path, rows=(), after=b""):
    """The table, then these rows' XML, and more XML after the last row."""
    with zipfile.ZipFile(write_workbook(path, {"Data": TABLE})) as archive:
        parts = {name: [archive.read(name)] for name in archive.namelist()}
    head, tail = parts[SHEET][0].split(b"</sheetData>")
    write_parts(path, parts | {SHEET: chain([head], rows, [b"</sheetData>", after, tail])})


def write_ods(path, rows, columns, value='o:value-type="float" o:value="1"'):
    """The table, then one cell repeated over so many rows and columns."""
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in (("o", "office"), ("t", "table"))
    )
    text = '<t:table-cell o:value-type="string" o:string-value="{}"/>'
    number = '<t:table-cell o:value-type="float" o:value="{}"/>'
    lines = (
        "".join((text if isinstance(each, str) else number).format(each) for each in line) for line in TABLE
    )
    table = "".join(f"<t:table-row>{line}</t:table-row>" for line in lines)
    repeated = (
        f'<t:table-row t:number-rows-repeated="{rows}">'
        f'<t:table-cell t:number-columns-repeated="{columns}" {value}/></t:table-row>'
    )
    body = f'<o:spreadsheet {spaces}><t:table t:name="Data">{table}{repeated}</t:table></o:spreadsheet>'
    write_parts(path, {"content.xml": [body.encode()], "META-INF/manifest.xml": [b"<manifest/>"]})


def stating_size(path, part, size):
    """An .xlsx whose directory gives one part this size, since the refusal must come before unpacking."""
    write_xlsx(path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr(part, b"")
        archive.getinfo(part).file_size = size


def formatted_rows():
    blank = b'<row r="%d" s="0" customFormat="1"><c s="0"/><c s="0"/></row>'
    for start in range(12, LAST_ROW + 1, 4096):
        yield b"".join(blank % number for number in range(start, min(start + 4096, LAST_ROW + 1)))


def far_cell(number):
    return b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (number, number)


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    """For each file, its problems or else its count of readings."""
    folder = tmp_path_factory.mktemp("limits")
    write_xlsx(folder / "formatted.xlsx", formatted_rows())
    write_xlsx(folder / "far.xlsx", [far_cell(LAST_ROW)])
    write_xlsx(folder / "merged.xlsx", after=b'<mergeCells><mergeCell ref="A11:XFD1048576"/></mergeCells>')
    write_xlsx(folder / "cells.xlsx", map(far_cell, range(12, 100_000)))
    write_xlsx(folder / "rows.xlsx", [far_cell(LAST_ROW + 1)])
    stating_size(folder / "unpacked.xlsx", "xl/worksheets/sheet2.xml", 2001 * limits.MB)
    stating_size(folder / "texts.xlsx", "xl/texts.xml", 201 * limits.MB)
    write_ods(folder / "formatted.ods", LAST_ROW - 11, 16_384, value="")
    write_ods(folder / "cells.ods", 1_000_000, 16_384)
    write_ods(folder / "rows.ods", 10**12, 1)
    write_ods(folder / "columns.ods", 1, 10**12)
    (folder / "far.xlsb").write_bytes(
        binary_workbook({"Data": [row(1), cell(1, 1), row(LAST_ROW), cell(16_384, 1)]})
    )
    (folder / "line.csv").write_bytes(b"Tube,Wall\n" + b"1.5," * 2_000_000)
    (folder / "columns.csv").write_bytes(b"Tube,Wall\n" + b"1.5," * 20_000)
    (folder / "rows.csv").write_bytes(b"Tube,Wall" + b"\n" * LAST_ROW + b"1,2")
    with (folder / "size.csv").open("wb") as file:
        file.truncate(200 * limits.MB + 1)
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, *folder.iterdir()],
        cwd=ROOT,
        env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    (folder / "size.csv").unlink()
    assert run.returncode == 0, run.stdout + run.stderr
    return dict(map(json.loads, run.stdout.splitlines()))


def test_large_sheets_with_little_in_them_are_read_and_files_past_a_limit_name_it(outcomes):
    for name in ("formatted.xlsx", "far.xlsx", "merged.xlsx", "formatted.ods"):
        assert outcomes.pop(name) == 10, name
    named = {
        "cells": limits.CELLS,
        "rows": limits.ROWS,
        "columns": limits.COLUMNS,
        "unpacked": limits.UNPACKED_SIZE,
        "texts": limits.PART_SIZE,
        "far": limits.AREA,
        "line": limits.LINE_LENGTH,
        "size": limits.FILE_SIZE,
    }
    for name, message in outcomes.items():
        limit = named[name.split(".")[0]]
        assert f"{limit.excess} the limit of {limit};" in message, name
    assert "XFD1048576" in outcomes["far.xlsb"]


def test_no_value_is_lost_among_empty_rows(tmp_path):
    filled = set(range(500, 30_000, 1777))
    rows = (
        b'<row r="%d"><c r="A%d">%s</c></row>' % (number, number, b"<v>7</v>" * (number in filled))
        for number in range(12, 30_000)
    )
    write_xlsx(tmp_path / "a.xlsx", [b"".join(rows)])
    (sheet,) = read_sheets("a.xlsx", (tmp_path / "a.xlsx").read_bytes())
    assert {number for number, cells in sheet.rows.items() if cells == [7]} == filled


def test_a_vendors_list_is_well_inside_the_limits():
    tally, place = limits.Tally(), limits.Place("a.xlsx")
    tally.add(place, 400_000, 45, repeats=400_000)
    with pytest.raises(InputError, match="20,000,000 cells"):
        tally.add(place, 500_000, 45, repeats=100_000)


@pytest.mark.parametrize(
    ("name", "changes", "limit"),
    [
        ("GUMBEL_FIT", {"readings": [[1.0, 2.0]] * (MOST_CELLS // 2 + 1)}, MOST_CELLS),
        ("BURST_B31G", {"depth": [1.0] * 2000, "length": (50.0,) * 2000}, MOST_CELLS),
        ("GUMBEL_UCL", {"limit": [1.0] * (MOST_FITS + 1)}, MOST_FITS),
        ("GUMBEL_WORST", {"total": 1e300}, checks.MOST_COUNTED),
        ("FAILURE_RATE", {"failures": 1e13}, checks.MOST_COUNTED),
        ("WEIBULL_FIT", {"values": [1, 2, 3], "censored": None, "counts": [1e12] * 3}, checks.MOST_COUNTED),
        ("WEIBULL_RANK_STUDY", {"values": list(range(1, 20_002)), "step": 5000}, MOST_STUDIED),
        ("PLOTTING_POSITIONS", {"n": 1e15}, weibull_ranks.MOST_RANKS),
        (
            "BURST_EFFECTIVE_AREA",
            {"positions": list(range(2001)), "depths": [0.01] * 2001},
            effective_area.MOST_POINTS,
        ),
    ],
)
def test_a_function_past_a_limit_names_it(name, changes, limit):
    formula = registry()[name]
    result = formula(**{**formula.example.arguments, **changes})
    assert result.startswith("#")
    assert f"{limit:,}" in result


def test_the_page_states_every_limit():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    rows = [line.split("|")[2].strip() for line in page.splitlines() if line.startswith("| ")]
    of_files = [str(each) for each in vars(limits).values() if isinstance(each, limits.Limit)]
    of_functions = [
        MOST_CELLS,
        MOST_FITS,
        checks.MOST_COUNTED,
        weibull_ranks.MOST_RANKS,
        MOST_STUDIED,
        weibull_ranks.MOST_SIZES,
        effective_area.MOST_POINTS,
        monte_carlo.MOST_SAMPLES,
    ]
    assert rows == ["Limit", *of_files, "Limit", *(f"{each:,}" for each in of_functions)]
    assert f"draws {monte_carlo.SAMPLES:,}" in page
