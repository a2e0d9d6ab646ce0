"""Sheets from .xlsx and .xlsm files, Transitional or Strict.

openpyxl is not used to load them. It refuses a workbook for any oddity of its styles or part names, gives a
formula or its value but never both, and trusts a sheet's stated size.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from xlcorrosion.files import xlsx_parts as parts
from xlcorrosion.files.blank_rows import WithoutBlankRows
from xlcorrosion.files.limits import Tally
from xlcorrosion.files.own_results import Formula, distrust_formulas
from xlcorrosion.files.package import Package, bare
from xlcorrosion.files.plain_rows import RUN, PlainRows, put
from xlcorrosion.files.recognise import failing_as_damaged
from xlcorrosion.files.references import Area, ListTable, area_of, column_number
from xlcorrosion.model.place import Place, column_letters
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.sheet import (
    Aggregate,
    Cell,
    Merge,
    Percent,
    Row,
    Sheet,
    Unusable,
    clean_text,
)

RESULTS_CATEGORY = "xlcorrosion results"  # The document property that marks a workbook as our output.
_AGGREGATE = re.compile(
    r"\b(?:SUM|AVERAGE|MIN|MAX|MEDIAN|COUNTA?|STDEV[.PS]*|SUBTOTAL)\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)"
)
_NO_VALUE = Unusable("the formula has no stored value; open the file in Excel, let it calculate, and save it")
_TRUE = ("1", "true")
_DIGITS = "0123456789"


def read(name: str, content: bytes) -> list[Sheet]:
    with failing_as_damaged(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        package = Package(archive)
        properties = package.tree(package.find("", "core-properties", "core.xml"))
        if properties.findtext("category") == RESULTS_CATEGORY:
            message = "this is a results workbook written by xlcorrosion; give the inspection file itself"
            raise InputError.at(Place(name), message)
        return _sheets(name, package)


def _sheets(name: str, package: Package) -> list[Sheet]:
    main = package.find("", "officedocument", "workbook.xml")
    tree = package.tree(main)
    if main is None or tree.tag != "workbook":
        raise ValueError("it holds no sheets")
    from_1904 = any(each.get("date1904") in _TRUE for each in tree.iterfind("workbookPr"))
    styles = package.find(main, "styles", "styles.xml")
    if styles is None and any(link.kind == "styles" for link in package.links(main)):
        raise ValueError("its number formats are missing")  # 25 % would be read as 0.25.
    book = _Book(
        parts.shared_texts(package, package.find(main, "sharedstrings", "sharedstrings.xml")),
        parts.number_styles(package.tree(styles)),
        MAC_EPOCH if from_1904 else WINDOWS_EPOCH,
    )
    links = {link.id: link for link in package.links(main)}
    sheets, tally = [], Tally()
    tables: list[ListTable] = []
    for each in tree.iterfind("sheets/sheet"):
        title, hidden = each.get("name", ""), each.get("state", "visible").lower() != "visible"
        if hidden and not each.get("id"):
            continue  # How old workbooks list a macro module.
        if (link := links.get(each.get("id", ""))) is None:
            raise ValueError(f"the sheet {title} is missing")
        sheet = Sheet(name, title, {}, hidden=hidden, epoch=book.epoch.date())
        if link.kind != "chartsheet":
            with package.open(link.part) as source:
                rows = tally.rows(sheet.place(), _Parser(book, sheet).rows(source))
            sheet.rows = dict(sorted(rows.items()))
            sheet.remarks = [*parts.comments(package, link.part), *parts.text_boxes(package, link.part)]
            tables += parts.list_tables(package, link.part, title)
            sheets.append(sheet)
    names = [(each.get("name", ""), each.text or "") for each in tree.iterfind("definedNames/*")]
    distrust_formulas(sheets, book.formulas, names, tables)
    return sheets


@dataclass
class _Book:
    """What the sheets of one workbook share."""

    texts: list[Cell]
    styles: dict[str, str]
    epoch: datetime
    formulas: list[Formula] = field(default_factory=list)

    def value(self, kind: str, stored: str, style: str) -> Cell:
        if kind == "s":
            return self.texts[int(stored)]
        if kind == "b":
            return stored.strip().lower() in _TRUE
        if kind == "e":
            return Unusable.error(stored)
        try:
            if kind == "n":
                return self._number(float(stored), self.styles.get(style))
            if kind == "d":
                moment = from_ISO8601(stored.strip())
                return datetime.combine(moment, time()) if type(moment) is date else moment
        except ValueError:
            pass  # Some programs store any text as a number, and it is then judged as text.
        return clean_text(stored)

    def _number(self, number: float, shown_as: str | None) -> Cell:
        if shown_as is None:
            return number
        if shown_as == "percent":
            return Percent(number)
        try:
            return from_excel(number, self.epoch, timedelta=shown_as == "elapsed")
        except (OverflowError, ValueError):
            return Unusable(f"the cell is formatted as a date, but {number:.15g} is not one")


class _Parser:
    """Gives one sheet's rows, and notes its merges, hidden rows and formulas on the way."""

    def __init__(self, book: _Book, sheet: Sheet) -> None:
        self._book, self._sheet = book, sheet
        self._key = (sheet.name or "").casefold()
        self._shared: dict[str | None, Formula] = {}
        self._row = 0

    def rows(self, source: IO[bytes]) -> Iterator[tuple[int, Row]]:
        plain = PlainRows(WithoutBlankRows(source), self._book.value)
        for _, element in iterparse(plain):
            tag = element.tag
            if not tag.endswith(("row", "mergeCell")):
                continue
            if run := element.get(RUN):
                for self._row, cells in plain.take(run):
                    yield self._row, cells
            elif bare(tag) == "row":
                cells = self._cells(element)
                yield self._row, cells
            elif area := area_of("", element.get("ref", "")):
                self._sheet.merges.append(Merge(*area[1:]))
            element.clear()

    def _cells(self, row: Element) -> Row:
        stated = row.get("r") or (len(row) and re.sub(r"\D", "", row[0].get("r", "")))
        self._row = int(float(stated or self._row + 1))
        space = row.tag.removesuffix("row")
        cells: Row = []
        column = 0
        for element in row:
            address = element.get("r")
            column = column_number(address.rstrip(_DIGITS).strip("$")) if address else column + 1
            if len(element) and (value := self._cell(element, column, space)) is not None:
                put(cells, column, value)
        if cells and row.get("hidden") in _TRUE:
            self._sheet.hidden_rows.add(self._row)
        return cells

    def _cell(self, element: Element, column: int, space: str) -> Cell:
        kind = element.get("t", "n")
        stored = element.findtext(space + "v")
        if not stored and (inline := element.find(space + "is")) is not None:
            kind, stored = "str", parts.rich_text(inline)
        value = self._book.value(kind, stored, element.get("s", "0")) if stored else None
        if (formula := element.find(space + "f")) is None:
            return value
        self._note(formula, column)
        if stored is None or (not stored and kind != "str"):
            return _NO_VALUE
        aggregate = _AGGREGATE.search(formula.text or "")
        if aggregate and aggregate[1] == column_letters(column) and isinstance(value, float):
            return Aggregate(value)
        return value

    def _note(self, element: Element, column: int) -> None:
        """Only the first cell of a shared or array formula has its text."""
        formula = Formula(Area(self._key, self._row, column, self._row, column), element.text or "")
        if element.get("t") == "array":
            formula = formula._replace(cells=area_of(self._key, element.get("ref", "")) or formula.cells)
        elif element.get("t") == "shared" and formula.text:
            self._shared[element.get("si")] = formula
        elif not formula.text and (first := self._shared.get(element.get("si"))):
            down, across = self._row - first.cells.top, column - first.cells.left
            formula = Formula(formula.cells, first.text, down, across)
        self._book.formulas.append(formula)
