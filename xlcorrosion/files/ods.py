"""Sheets from OpenDocument .ods files.

Errors, percentages, formulas, merges and repeat counts are attributes of the cells that hold the values, and
calamine gives none of them, so one pass over the XML reads all.
"""

import io
import re
import zipfile
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from xlcorrosion.files import limits
from xlcorrosion.files.own_results import Formula, distrust_formulas
from xlcorrosion.files.recognise import failing_as_damaged, protected
from xlcorrosion.files.references import Area
from xlcorrosion.model.place import Place, column_letters
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.sheet import Aggregate, Cell, Merge, Percent, Remark, Row, Sheet, Unusable, clean_text

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_AGGREGATE = re.compile(
    r"\b(?:SUM|AVERAGE|MIN|MAX|MEDIAN|COUNTA?|STDEV[.PS]*|SUBTOTAL)"
    r"\((?:\d+;)?\[\.\$?([A-Z]+)\$?\d+:\.\$?\1\$?\d+\]\)"
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_SHEET = r"\$?('(?:[^']|'')*'|[^.:\[\]']*)"
_REFERENCE = re.compile(rf'"[^"]*"|\[{_SHEET}\.([$\w]+)(?::{_SHEET}\.([$\w]+))?\]')
_NO_VALUE = Unusable("the formula has no stored value; open the file, let it calculate, and save it")


def read(name: str, content: bytes) -> list[Sheet]:
    with failing_as_damaged(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise protected(name)
        with archive.open("content.xml") as source:
            return _Book(name).read(source)


@dataclass
class _Book:
    """`formulas` wait for the end, where the defined names that may call our functions are listed."""

    name: str
    sheets: list[Sheet] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)
    tally: limits.Tally = field(default_factory=limits.Tally)
    next_row: int = 1

    def read(self, source: IO[bytes]) -> list[Sheet]:
        hidden_styles, names, epoch = set(), [], None
        parents: list[Element] = []
        for event, element in iterparse(source, ("start", "end")):
            tag = element.tag
            if event == "start":
                if tag == f"{_TABLE}table":
                    if parents[-1].tag not in (f"{_OFFICE}spreadsheet", f"{_TABLE}dde-link"):
                        raise InputError.at(Place(self.name), "the file is a document, not a spreadsheet")
                    hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                    self.sheets.append(Sheet(self.name, element.get(f"{_TABLE}name"), {}, hidden=hidden))
                    self.next_row = 1
                parents.append(element)
                continue
            parents.pop()
            if tag == f"{_TABLE}table-row":
                self._row(self.sheets[-1], element)
                parents[-1].remove(element)
            elif tag == f"{_STYLE}table-properties" and element.get(f"{_TABLE}display") == "false":
                hidden_styles.add(parents[-1].get(f"{_STYLE}name"))
            elif tag in (f"{_TABLE}named-expression", f"{_TABLE}named-range"):
                cells = element.get(f"{_TABLE}cell-range-address")
                formula = f"[{cells}]" if cells else element.get(f"{_TABLE}expression", "")
                names.append((element.get(f"{_TABLE}name", ""), _as_in_excel(formula)))
            elif tag == f"{_TABLE}shapes":
                self.sheets[-1].remarks += _remarks(element, 1, 1)
            elif tag == f"{_TABLE}null-date" and (stated := element.get(f"{_TABLE}date-value")):
                epoch = date.fromisoformat(stated[:10])
        distrust_formulas(self.sheets, self.formulas, names)
        for sheet in self.sheets:
            sheet.epoch = epoch or sheet.epoch
        # Values copied from linked files are kept as tables with no name, or named 'file'#sheet.
        return [sheet for sheet in self.sheets if sheet.name and not re.match(r"'.*'#", sheet.name)]

    def _row(self, sheet: Sheet, element: Element) -> None:
        top, height = self.next_row, _count(element, "rows-repeated")
        self.next_row += height
        cells: Row = []
        column = 1
        for each in element:
            width = _count(each, "columns-repeated")
            if (value := _cell(each, column)) is not None:
                limits.COLUMNS.check(column + width - 1, sheet.place(top))
                cells += [None] * (column - 1 - len(cells)) + [value] * width
                down, across = _count(each, "rows-spanned"), _count(each, "columns-spanned")
                if down * across > 1:
                    sheet.merges.append(Merge(top, column, top + down - 1, column + across - 1))
            if formula := each.get(f"{_TABLE}formula"):
                down = max(height, _count(each, "matrix-rows-spanned"))
                across = max(width, _count(each, "matrix-columns-spanned"))
                area = Area((sheet.name or "").casefold(), top, column, top + down - 1, column + across - 1)
                self.formulas.append(Formula(area, _as_in_excel(formula)))
            sheet.remarks += _remarks(each, top, column)
            column += width
        if cells:
            self.tally.add(sheet.place(), top + height - 1, len(cells), height)
            sheet.rows.update((row, cells.copy()) for row in range(top, top + height))
            if element.get(f"{_TABLE}visibility", "visible") != "visible":
                sheet.hidden_rows.update(range(top, top + height))


def _as_in_excel(formula: str) -> str:
    """A formula with its references in Excel's notation.

    >>> _as_in_excel("of:=[.F5]+SUM([$'Raw data'.A1:.A9])")
    "of:=F5+SUM('Raw data'!A1:A9)"
    """

    def rewritten(found: re.Match[str]) -> str:
        sheet, first, last_sheet, last = found.groups()
        if first is None:
            return found[0]
        names = dict.fromkeys(re.sub("^'|'$", "", each) for each in (sheet, last_sheet) if each)
        return (f"'{':'.join(names)}'!" if names else "") + first + (f":{last}" if last else "")

    return _REFERENCE.sub(rewritten, formula)


def _remarks(holder: Element, row: int, column: int) -> list[Remark]:
    """The comment and the shapes of a cell, or the shapes that belong to no cell."""
    drawn = (each for each in holder if each.tag != f"{_TEXT}p")
    texts = (clean_text("\n".join(map(_text, each.iter(f"{_TEXT}p")))) for each in drawn)
    return [Remark(row, column, text) for text in texts if text]


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _cell(element: Element, column: int) -> Cell:
    kind, formula = element.get(f"{_OFFICE}value-type"), element.get(f"{_TABLE}formula")
    if element.get(_CALC_TYPE) == "error" or kind == "error":
        return Unusable.error(_paragraphs(element))
    if formula in ("of:=TRUE()", "of:=FALSE()"):  # a number, unless formatted as a truth value
        return "TRUE" in formula
    if kind in ("float", "percentage", "currency"):
        number = float(element.attrib[f"{_OFFICE}value"])
        if formula and (summed := _AGGREGATE.search(formula)) and summed[1] == column_letters(column):
            return Aggregate(number)
        return Percent(number) if kind == "percentage" else number
    if kind == "boolean":
        return element.get(f"{_OFFICE}boolean-value") in ("true", "1")
    if kind in ("date", "time"):
        return _moment(element.attrib[f"{_OFFICE}{kind}-value"])
    if formula and kind is None and not len(element):
        return _NO_VALUE
    return clean_text(element.get(f"{_OFFICE}string-value") or _paragraphs(element))


def _moment(stored: str) -> Cell:
    """A date, a time of day, or a duration of a day or more."""
    try:
        if (found := _DURATION.fullmatch(stored)) is None:
            return datetime.fromisoformat(stored).replace(tzinfo=None)
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
        span = timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if found[1] else 1)
    except (OverflowError, ValueError):
        return Unusable(f"the cell is formatted as a date, but {stored} is not one")
    return span if span.days else (datetime.min + span).time()


def _paragraphs(cell: Element) -> str:
    """A cell's own text, without that of its comment."""
    return "\n".join(map(_text, cell.findall(f"{_TEXT}p")))


def _text(element: Element) -> str:
    inner = ((_SPACES.get(child.tag) or _text(child)) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)
