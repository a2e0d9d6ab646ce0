"""What .xls and .xlsb share: values from calamine, put right by what a pass over the records finds.

Calamine gives an error as an empty text, and says nothing of percentages, formulas or hidden rows. It also
sets aside memory for a sheet's whole rectangle, and ends the process if it cannot, so that is measured first.
"""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from xlcorrosion.files import limits
from xlcorrosion.files.own_results import OWN_RESULT, distrust
from xlcorrosion.files.references import Area
from xlcorrosion.files.tokens import Tokens
from xlcorrosion.model.place import Place
from xlcorrosion.model.sheet import (
    EPOCH_1900,
    Aggregate,
    Cell,
    Merge,
    Percent,
    Remark,
    Row,
    Sheet,
    Unusable,
    clean_text,
    shows_percent,
    trimmed,
)

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}
_EPOCH_1904 = date(1904, 1, 1)
_LOST = Unusable("the cell rests on the old result of a formula lost on saving; enter the value itself")


def percent_styles(styles: Sequence[int], formats: Mapping[int, str]) -> set[int]:
    """Which styles, each given by the number of its format, show a percentage."""
    codes = {**_BUILT_IN_FORMATS, **formats}
    percent = {number for number, code in codes.items() if shows_percent(code)}
    return {index for index, number in enumerate(styles) if number in percent}


@dataclass
class Marks:
    """What calamine leaves out of one sheet. Its methods count rows and columns from 0, as the records do.

    `cells` holds, by row and column, a cell that replaces calamine's or the class that its number takes.
    """

    tokens: Tokens
    percent: set[int]
    cells: dict[int, dict[int, Unusable | type[float]]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    remarks: list[Remark] = field(default_factory=list)
    formulas: list[tuple[int, int, bytes]] = field(default_factory=list)
    height: int = 0
    width: int = 0
    _groups: dict[int, tuple[int, bytes]] = field(default_factory=dict)
    _latest: tuple[int, int] = (0, 0)

    def value(self, row: int, column: int) -> None:
        if row >= self.height:
            self.height = row + 1
        if column >= self.width:
            self.width = column + 1

    def number(self, row: int, column: int, style: int) -> None:
        self.value(row, column)
        if style in self.percent:
            self._mark(row, column, Percent)

    def error(self, row: int, column: int, code: int) -> None:
        self.value(row, column)
        self._mark(row, column, Unusable.error(_ERRORS.get(code, "#VALUE!")))

    def formula(self, row: int, column: int, tokens: bytes) -> None:
        """Follows the cell's value. A cell of a shared or array formula has only a pointer for its tokens."""
        self._latest = row, column
        if tokens.startswith(b"\x01") and row <= (group := self._groups.get(column, (-1, b"")))[0]:
            tokens = group[1]
        self.formulas.append((row, column, tokens))
        if isinstance(self.cells.get(row, {}).get(column), Unusable):
            return
        if self.tokens.is_lost(tokens):
            self._mark(row, column, _LOST)
        elif self.tokens.sums_up(tokens, column):
            self._mark(row, column, Aggregate)

    def group(self, bottom: int, left: int, right: int, tokens: bytes) -> None:
        """A shared or array formula, whose record follows that of its first cell."""
        columns = range(left, min(right + 1, limits.COLUMNS.most))
        self._groups |= dict.fromkeys(columns, (bottom, tokens))
        self.formula(*self._latest, tokens)

    def merge(self, top: int, bottom: int, left: int, right: int) -> None:
        self.merges.append(Merge(top + 1, left + 1, bottom + 1, right + 1))

    def remark(self, row: int, column: int, written: str) -> None:
        if text := clean_text(written):
            self.remarks.append(Remark(row + 1, column + 1, text))

    def _mark(self, row: int, column: int, mark: Unusable | type[float]) -> None:
        self.cells.setdefault(row, {})[column] = mark


def read_marked(name: str, content: bytes, marked: Mapping[str, Marks], from_1904: bool) -> list[Sheet]:
    area = 0
    for title, marks in marked.items():
        area += marks.height * marks.width
        limits.AREA.check(area, Place(name, title, marks.height, marks.width))
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        for index, about in enumerate(book.sheets_metadata):
            if about.typ == SheetTypeEnum.WorkSheet:
                marks = marked[about.name]
                rows = _rows(book.get_sheet_by_index(index).to_python(skip_empty_area=False), marks)
                sheets.append(
                    Sheet(
                        name,
                        about.name,
                        rows,
                        merges=marks.merges,
                        remarks=marks.remarks,
                        hidden_rows={row + 1 for row in marks.hidden_rows if row + 1 in rows},
                        hidden=about.visible != SheetVisibleEnum.Visible,
                        epoch=_EPOCH_1904 if from_1904 else EPOCH_1900,
                    )
                )
    _distrust(sheets, marked)
    return sheets


def _distrust(sheets: Sequence[Sheet], marked: Mapping[str, Marks]) -> None:
    formulas = [
        (Area(title.casefold(), row + 1, column + 1, row + 1, column + 1), tokens, marks)
        for title, marks in marked.items()
        for row, column, tokens in marks.formulas
    ]
    lost = [at for at, _, marks in formulas if marks.cells.get(at.top - 1, {}).get(at.left - 1) is _LOST]
    ours = [at for at, tokens, marks in formulas if marks.tokens.calls_ours(tokens)]
    for cells, mark in ((lost, _LOST), (ours, OWN_RESULT)):
        reads = ((at, area) for at, tokens, marks in formulas for area in marks.tokens.read_by(tokens, at))
        distrust(sheets, cells, reads, mark)


def _rows(values: Sequence[Sequence[object]], marks: Marks) -> dict[int, Row]:
    rows = {}
    for row in range(max(len(values), marks.height)):
        cells = [_cell(value) for value in values[row]] if row < len(values) else []
        for column, mark in marks.cells.get(row, {}).items():
            cells += [None] * (column + 1 - len(cells))
            if isinstance(mark, Unusable):
                cells[column] = mark
            elif isinstance(cells[column], float):
                cells[column] = mark(cells[column])
        if trimmed(cells):
            rows[row + 1] = cells
    return rows


def _cell(value: object) -> Cell:
    """The same types as from an .xlsx file."""
    if isinstance(value, str):
        return clean_text(value) if value else None
    if type(value) is int:
        return float(value)
    return datetime.combine(value, time()) if type(value) is date else value
