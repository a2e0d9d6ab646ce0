"""The results workbook of a long in-line inspection list."""

import io
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

from xlcorrosion.report.results import tables
from xlcorrosion.report.xlsx import render_xlsx
from xlcorrosion.studies.asset import assess

from . import Measurement
from ._workbooks import AS_OF
from .scale import ROWS, write_list


def measure(rows: int = ROWS) -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as scratch:
        write_list(path := Path(scratch, "list.xlsx"), rows)
        assessment = assess(path, AS_OF)
    start = time.process_time()
    render_xlsx(assessment)
    ours, values = time.process_time() - start, tables(assessment)
    if max(len(table.rows) for table in values) < rows / 2:
        raise RuntimeError(f"the list was not assessed: {assessment.verdict.reason}")
    start = time.process_time()
    with xlsxwriter.Workbook(io.BytesIO()) as book:
        for table in values:
            sheet = book.add_worksheet()
            for number, row in enumerate(table.rows):
                sheet.write_row(number, 0, row)
    bare = time.process_time() - start
    yield Measurement(
        f"Results workbook / a bare XlsxWriter pass, {rows:,} rows",
        ours / bare,
        at_most=1.5,
        detail=f"{ours:.1f} s / {bare:.1f} s",
    )
