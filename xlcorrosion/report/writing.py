"""New workbooks of plain tables. Text stays text, and the same content always gives the same bytes."""

import io
import math
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from xlcorrosion.files.xlsx import RESULTS_CATEGORY
from xlcorrosion.report.rows import RowSheet

Value = str | float | int | bool | date | None
Look = Mapping[str, object]  # XlsxWriter's format properties

DATE_FORMAT = "yyyy-mm-dd"
HEADER: Look = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#39434E", "text_wrap": True}
MOST_ROWS = 1_048_575  # Excel's limit, less the header.
_MOST_CHARACTERS = 32_767
_CUT = "… [cut short]"
_FIRST_DAY = date(1900, 3, 1)  # Excel has no earlier dates that it counts rightly.
_NARROWEST, _WIDEST, _PAGE_WIDTH, _SAMPLED = 9, 60, 200, 500
_PAPERS = {"A4": 9, "Letter": 1}
_UPRIGHT_WIDTH = 110
_LONGEST_LINK = 2000
_MOST_REMEMBERED = 100_000
_LINE, _MOST_LINES = 15, 27  # In points. Excel allows a row 409.


@dataclass(frozen=True)
class Field:
    """A column. A value among `words` is shown as its word, and one among `looks` gets that look.

    One among `links` leads to that relative URL.
    """

    heading: str
    number_format: str = "General"
    words: Mapping[Any, str] = field(default_factory=dict)
    looks: Mapping[Any, Look] = field(default_factory=dict)
    links: Mapping[Any, str] = field(default_factory=dict)


class Writer:
    """Rows go to temporary files as they are written, so each sheet must be written from the top down."""

    def __init__(self, title: str, paper: str = "A4") -> None:
        self._paper = _PAPERS[paper]
        self._title = _printable(title)[:80]
        self._bytes = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._bytes, {"constant_memory": True})
        self._book.set_properties(
            {
                "title": self._title,
                "author": "xlcorrosion",
                "category": RESULTS_CATEGORY,
                "created": datetime(2000, 1, 1),
            }
        )
        self._names = {"history"}  # Excel keeps this name for itself.
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def finish(self) -> bytes:
        self._book.close()
        return self._bytes.getvalue()

    def sheet(self, title: str, widths: Sequence[float]) -> Any:
        """An empty XlsxWriter worksheet, set up to print, under the nearest name that Excel allows."""
        name = sheet_name(title, self._names)
        self._names.add(name.casefold())
        sheet = self._book.add_worksheet(name, RowSheet)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_paper(self._paper)
        sheet.set_margins(left=0.5, right=0.5)
        sheet.fit_to_pages(math.ceil(sum(widths) / _PAGE_WIDTH), 0)
        sheet.set_header(f"&L&10 {self._title.replace('&', '&&')}&R&10 &A")
        sheet.set_footer("&C&10 Page &P of &N")
        return sheet

    def write(self, sheet: Any, row: int, column: int, value: Value, look: Look) -> None:
        """One cell, counting from 0."""
        usual = self._format(look)
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value, usual)
        elif isinstance(value, float | int) and math.isfinite(value):
            sheet.write_number(row, column, value, usual)
        elif value is None:
            sheet.write_blank(row, column, None, usual)
        elif isinstance(value, date) and value >= _FIRST_DAY:
            sheet.write_datetime(row, column, value, self._format({**look, "num_format": DATE_FORMAT}))
        else:
            text = cell_text(str(value))
            if text.startswith(("=", "+", "-", "@")):
                # The mark keeps it text even when someone edits the cell.
                sheet.write_string(row, column, text, self._format({**look, "quote_prefix": True}))
            elif text.startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter would copy this into the file as its own markup, but for the space.
                sheet.write_string(row, column, cell_text(f" {text}"), usual)
            else:
                sheet.write_string(row, column, text, usual)

    def table(
        self, title: str, fields: Sequence[Field], rows: Sequence[Sequence[Value]], frozen: int = 1
    ) -> Any:
        """A sheet with a header in row 1, filters and `frozen` columns. Excess rows go on another."""
        sample = _sample(rows)
        widths = [_width(each, (row[at] for row in sample)) for at, each in enumerate(fields)]
        sheets = [
            self._table(title, fields, widths, rows[start : start + MOST_ROWS], frozen)
            for start in range(0, len(rows) or 1, MOST_ROWS)
        ]
        return sheets[0]

    def _table(
        self,
        title: str,
        fields: Sequence[Field],
        widths: list[int],
        rows: Sequence[Sequence[Value]],
        frozen: int,
    ) -> Any:
        sheet = self.sheet(title, widths)
        if sum(widths) > _UPRIGHT_WIDTH:
            sheet.set_landscape()
        sheet.hide_gridlines(0)
        sheet.repeat_rows(0)
        sheet.freeze_panes(1, frozen)
        if frozen:
            sheet.repeat_columns(0, frozen - 1)
        sheet.autofilter(0, 0, len(rows), len(fields) - 1)
        # Bold type is wider, and the filter's button takes a corner.
        heights = [row_height(each.heading, width - 3) for each, width in zip(fields, widths, strict=True)]
        sheet.set_row(0, max(heights) + 3)
        looks = []
        for at, (each, width) in enumerate(zip(fields, widths, strict=True)):
            self.write(sheet, 0, at, each.heading, {**HEADER, "valign": "top", "align": "center"})
            look = {"num_format": each.number_format, "valign": "top", "text_wrap": width == _WIDEST}
            if any(isinstance(row[at], str | bool) for row in _sample(rows)):
                look |= {"align": "left", "indent": 1}
            looks.append(look)
        self._body(sheet, fields, looks, rows)
        return sheet

    def _body(
        self, sheet: RowSheet, fields: Sequence[Field], looks: Sequence[Look], rows: Sequence[Sequence[Value]]
    ) -> None:
        sheet.begin_row(1)
        wrapped = [at for at, look in enumerate(looks) if look["text_wrap"]]
        starts = [f'<c r="{xl_col_to_name(at)}' for at in range(len(fields))]
        before_numbers = [
            "" if each.looks or each.links else sheet.before_number(self._format(look))
            for each, look in zip(fields, looks, strict=True)
        ]
        columns = list(zip(range(len(fields)), starts, before_numbers, strict=True))
        worded: dict[tuple[int, type, Value], str] = {}
        for number, row in enumerate(rows, 1):
            cells, place = [], f'{number + 1}"'
            for (at, start, before_number), value in zip(columns, row, strict=True):
                if value is None:
                    continue
                if before_number and (type(value) is int or (type(value) is float and math.isfinite(value))):
                    cells.append(f"{start}{place}{before_number}{value:.16G}</v></c>")
                    continue
                if (cell := worded.get(key := (at, type(value), value))) is None:
                    self._cell(sheet, number, at, value, fields[at], looks[at])
                    cell = sheet.take_cell(number, at)
                    if value not in fields[at].links and len(worded) < _MOST_REMEMBERED:
                        worded[key] = cell
                cells.append(start + place + cell)
            height = max(row_height(row[at], _WIDEST - 2) for at in wrapped) if wrapped else _LINE
            sheet.add_row(number, cells, height if height > _LINE else None)
        sheet.reach(len(rows), len(fields) - 1)

    def _cell(self, sheet: Any, row: int, column: int, value: Value, each: Field, look: Look) -> None:
        shown = _worded(value, each)
        if value in each.links and len(each.links[value]) < _LONGEST_LINK:
            linked = self._format({**look, "font_color": "#17466E", "underline": 1})
            address = f"external:{each.links[value]}"
            # It refuses more links than Excel allows a sheet.
            if not sheet.write_url(row, column, address, linked, cell_text(str(shown))):
                return
        self.write(sheet, row, column, shown, {**look, **each.looks.get(value, {})})

    def _format(self, look: Look) -> Any:
        key = tuple(look.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(dict(look))
        return self._formats[key]


def row_height(value: Value, width: int) -> int:
    """The points that a value needs when wrapped. Not every program fits rows to their text on opening.

    >>> row_height("Wall", 10), row_height("Required wall", 10)
    (15, 30)
    """
    if not isinstance(value, str):
        return _LINE
    parts = value[: width * _MOST_LINES].split("\n")
    return _LINE * min(sum(len(textwrap.wrap(part, width)) or 1 for part in parts), _MOST_LINES)


def cell_text(text: str) -> str:
    """Text that a cell can hold. Excel counts its length in UTF-16."""
    if text.isascii() and len(text) <= _MOST_CHARACTERS:
        return text
    coded = text.encode("utf-16-le", "replace")
    if len(coded) <= 2 * _MOST_CHARACTERS:
        return coded.decode("utf-16-le")
    return coded[: 2 * (_MOST_CHARACTERS - len(_CUT))].decode("utf-16-le", "ignore") + _CUT


def sheet_name(title: str, taken: set[str]) -> str:
    """The nearest valid name to `title` that is not among those `taken`, which are case-folded.

    >>> sheet_name("'Runs: 2021/22'", set()), sheet_name("Defects", {"defects"})
    ('Runs 2021 22', 'Defects 2')
    """
    base = " ".join(re.sub(r"[\[\]:*?/\\\U00010000-\U0010ffff]", " ", _printable(title)).split())
    base = base.strip("' ")[:31].rstrip("' ") or "Sheet"
    name, number = base, 1
    while name.casefold() in taken:
        number += 1
        name = f"{base[: 30 - len(str(number))]} {number}"
    return name


def _sample(rows: Sequence[Sequence[Value]]) -> Sequence[Sequence[Value]]:
    return rows[:: max(len(rows) // _SAMPLED, 1)]


def _worded(value: Value, column: Field) -> Value:
    return column.words.get(value, value) if isinstance(value, str | bool) else value


def _printable(text: str) -> str:
    return "".join(each if each.isprintable() else " " for each in text)


def _width(column: Field, values: Iterable[Value]) -> int:
    """Room for the values, and for the heading on about three lines beside its filter button."""
    heading = max(len(column.heading) // 3, *map(len, column.heading.split() or [""])) + 4
    lengths = (_length(_worded(value, column)) + 3 for value in values)
    return min(max(_NARROWEST, heading, *lengths), _WIDEST)


def _length(value: Value) -> int:
    if isinstance(value, float):
        return max(len(f"{value:,.0f}") + 4, 8) if abs(value) < 1e15 else 10
    return 0 if value is None else len(str(value))
