"""Sheets from .xlsx and .xlsm files, through openpyxl."""

import io
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

import openpyxl
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_excel, from_ISO8601
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from xlcorrosion.files.blank_rows import WithoutBlankRows
from xlcorrosion.files.limits import Tally
from xlcorrosion.files.own_results import OWN_RESULT, OwnResults, own_pattern
from xlcorrosion.files.plain_rows import RUN, PlainRows, gaps_in, parts_of
from xlcorrosion.model.problems import InputError, Place, column_letters
from xlcorrosion.model.sheet import (
    Aggregate,
    Cell,
    Merge,
    Percent,
    Row,
    Sheet,
    Unusable,
    clean_text,
    shows_percent,
    trimmed,
)

RESULTS_CATEGORY = "xlcorrosion results"  # The document property that marks a workbook as our output.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_NAMESPACE = VALUE_TAG.removesuffix("v")
_AGGREGATE = re.compile(
    r"\b(?:SUM|AVERAGE|MIN|MAX|MEDIAN|COUNTA?|STDEV[.PS]*|SUBTOTAL)\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)"
)
_VALUES_KEPT = 65_536  # A long list repeats its sizes and names, so each is converted once.
_NO_VALUE = Unusable("the formula has no stored value; open the file in Excel, let it calculate, and save it")


def read(name: str, content: bytes) -> list[Sheet]:
    if content.startswith(_COMPOUND_FILE):
        raise InputError.at(
            Place(name),
            "the workbook is password-protected, or is an .xls file under another name; "
            "save it as .xlsx without a password",
        )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of features that it would lose on saving
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
            if book.properties.category == RESULTS_CATEGORY:
                message = "this is a results workbook written by xlcorrosion; give the inspection file itself"
                raise InputError.at(Place(name), message)
            tally = Tally()
            return [_read_sheet(name, book, sheet, tally) for sheet in book.worksheets]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged archive can fail in zipfile, zlib, the XML parser or openpyxl
        raise InputError.at(
            Place(name),
            f"the file is damaged, only partly copied, or not an Excel workbook ({error}); "
            "open it in Excel and save it again",
        ) from error


def _read_sheet(name: str, book: Any, worksheet: Any, tally: Tally) -> Sheet:
    with worksheet._get_source() as source:
        own = OwnResults(own_pattern(_names(book)))
        parser = _Parser(WithoutBlankRows(source), worksheet._shared_strings, book, own)
        rows = tally.rows(Place(name, worksheet.title), parser.rows())
    merged = parser.merged_cells.mergeCell if parser.merged_cells else ()
    return Sheet(
        name,
        worksheet.title,
        dict(sorted(rows.items())),
        merges=[Merge(m.min_row, m.min_col, m.max_row, m.max_col) for m in merged],
        hidden_rows=parser.hidden_rows,
        hidden=worksheet.sheet_state != "visible",
        epoch=book.epoch.date(),
    )


def _names(book: Any) -> list[tuple[str, str]]:
    """Each defined name with its formula, whether it belongs to the workbook or to one sheet."""
    scopes = [book.defined_names, *(getattr(sheet, "defined_names", {}) for sheet in book.worksheets)]
    return [(name, each.attr_text or "") for scope in scopes for name, each in scope.items()]


def _percent_styles(book: Any) -> set[str]:
    styles = set()
    for index, style in enumerate(book._cell_styles):
        custom = style.numFmtId - BUILTIN_FORMATS_MAX_SIZE
        known = 0 <= custom < len(book._number_formats)
        code = book._number_formats[custom] if known else BUILTIN_FORMATS.get(style.numFmtId, "")
        if shows_percent(code):
            styles.add(str(index))
    return styles


def _put(cells: Row, column: int, value: Cell) -> None:
    cells += [None] * (column - len(cells) - 1)
    cells[column - 1 : column] = (value,)


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's sheet parser, giving our cells.

    Its public modes give a formula or its value but never both, so that a formula with no stored value
    looks blank; they trust the sheet's stated size; and read-only mode hides merges and hidden rows.
    """

    def __init__(self, source: Any, strings: list[str], book: Any, own: OwnResults) -> None:
        self.plain = PlainRows(source)
        super().__init__(self.plain, strings, epoch=book.epoch)
        self.own = own
        self.date_styles = {str(style) for style in book._date_formats}
        self.elapsed_styles = {str(style) for style in book._timedelta_formats}
        self.percent_styles = _percent_styles(book)
        self.hidden_rows: set[int] = set()
        self.row_counter = 0

    def rows(self) -> Iterator[tuple[int, Row]]:
        """Every row in order, with its number."""
        value_of = lru_cache(_VALUES_KEPT)(lambda content: self._value(*parts_of(content)))
        for parsed in self.parse():
            if not isinstance(parsed, str):
                yield parsed
                continue
            for number, letters, contents in self.plain.take(parsed):
                self.row_counter = number
                if not self.own.spills and (gaps := gaps_in(letters)) is not None:
                    cells = list(map(value_of, contents))
                    for gap in gaps:
                        cells.insert(gap, None)
                    yield number, trimmed(cells)
                    continue
                cells = []
                for column, content in zip(map(column_index_from_string, letters), contents, strict=True):
                    value = OWN_RESULT if self.own.holds(None, number, column) else value_of(content)
                    if value is not None:
                        _put(cells, column, value)
                yield number, cells

    def parse_row(self, row: Element) -> tuple[int, Row] | str:
        """A row with its number, or the key of a run of plain rows."""
        if run := row.get(RUN):
            return run
        self.row_counter = int(float(row.get("r") or self.row_counter + 1))
        cells: Row = []
        column = 0
        for element in row:
            address = element.get("r")
            column = column_index_from_string(address.rstrip("0123456789")) if address else column + 1
            if len(element) and (value := self._cell(element, column)) is not None:
                _put(cells, column, value)
        if cells and row.get("hidden") in ("1", "true"):
            self.hidden_rows.add(self.row_counter)
        return self.row_counter, cells

    def _cell(self, element: Element, column: int) -> Cell:
        kind = element.get("t", "n")
        formula = element[0] if element[0].tag == FORMULA_TAG else None
        if (formula is not None or self.own.spills) and self.own.holds(formula, self.row_counter, column):
            # An empty text is no result: a spill is often longer than the data beside it.
            return None if kind == "str" and not element.findtext(VALUE_TAG) else OWN_RESULT
        if kind == "inlineStr":
            parts = [
                *element.iterfind(f"*/{_NAMESPACE}t"),
                *element.iterfind(f"*/{_NAMESPACE}r/{_NAMESPACE}t"),
            ]
            return clean_text("".join(part.text or "" for part in parts))
        stored = element.findtext(VALUE_TAG)
        value = self._value(kind, stored, element.get("s", "0")) if stored else None
        if formula is None:
            return value
        if stored is None or (not stored and kind != "str"):
            return _NO_VALUE
        aggregate = _AGGREGATE.search(formula.text or "")
        if aggregate and aggregate[1] == column_letters(column) and isinstance(value, float):
            return Aggregate(value)
        return value

    def _value(self, kind: str, stored: str, style: str) -> Cell:
        if kind == "n":
            number = float(stored)
            if style in self.date_styles:
                try:
                    return from_excel(number, self.epoch, timedelta=style in self.elapsed_styles)
                except (OverflowError, ValueError):
                    return Unusable(f"the cell is formatted as a date, but {stored} is not one")
            return Percent(number) if style in self.percent_styles else number
        if kind == "s":
            return clean_text(self.shared_strings[int(stored)])
        if kind == "b":
            return stored in ("1", "true")
        if kind == "e":
            return Unusable.error(stored)
        return from_ISO8601(stored) if kind == "d" else clean_text(stored)
