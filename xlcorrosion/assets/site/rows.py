"""The site workbook's sheets, and the filled rows of each under its headers."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import BadValue, InputError, parted, refuse
from xlcorrosion.model.sheet import Cell, Sheet, Unusable, show
from xlcorrosion.model.words import squeeze
from xlcorrosion.reading.dates import parse_date

ASSETS, NAMES, DECISIONS, SHUTDOWNS = "Assets", "Names", "Decisions", "Shutdowns"
HEADERS = {
    ASSETS: ("Tag", "Site", "File"),
    NAMES: ("Name", "Means", "File"),
    DECISIONS: ("Tag", "Item", "Decision", "Date", "Until", "Approved by", "Reason", "Site"),
    SHUTDOWNS: ("Site", "Tag", "Start", "Name"),
}
# A sheet has its header row where one of these stands. Under another name, it is known by the same.
_TELLING = {DECISIONS: {"Decision"}, NAMES: {"Means"}, SHUTDOWNS: {"Start"}, ASSETS: {"Tag", "File"}}
_SPELLINGS = {
    "Tag": ("Equipment", "Asset", "Equipamento"),
    "Site": ("Plant", "Planta"),
    "File": ("Arquivo",),
    "Name": ("Nome",),
    "Means": ("Meaning", "Significa"),
    "Decision": ("Decisão",),
    "Date": ("Data",),
    "Until": ("Até",),
    "Approved by": ("Approver", "Aprovado por"),
    "Reason": ("Motivo",),
    "Start": ("Start date", "Início"),
    ASSETS: ("Ativos",),
    NAMES: ("Nomes",),
    DECISIONS: ("Decisões",),
    SHUTDOWNS: ("Paradas",),
}


@dataclass(frozen=True)
class Row:
    """`columns` are by header: ours as HEADERS spells them, and any others as they are written."""

    sheet: Sheet
    number: int
    columns: dict[str, int]

    def cell(self, header: str) -> Cell:
        return self.sheet.cell(self.number, self.columns.get(header, 0))

    def place(self, header: str) -> Place:
        return self.sheet.place(self.number, self.columns.get(header))

    def text(self, header: str) -> str:
        cell = self.cell(header)
        if isinstance(cell, Unusable):
            raise self.slip(header, cell.why, f"type the {header} itself")
        return "" if cell is None else show(cell)

    def day(self, header: str) -> date:
        if self.cell(header) is None:
            raise self.slip(header, f"{header} is empty", f"type a date under {header}")
        try:
            return parse_date(self.cell(header), None, self.sheet.epoch)
        except BadValue as error:
            message = parted(str(error))[0]
            raise self.slip(header, message, f"type the date under {header} like 2027-04-30") from error

    def slip(self, header: str, message: str, remedy: str) -> InputError:
        remedy = f"{remedy}, on the site workbook's {self.sheet.name} sheet"
        return InputError([refuse("site-workbook", self.place(header), message, remedy, header)])


def kind_of(sheet: Sheet) -> str | None:
    """Which of the four a sheet is. One that only has tags may be anybody's list, so Assets goes by name."""
    named = next((kind for kind in HEADERS if _spells(sheet.name, kind)), None)
    others = (kind for kind in _TELLING if kind != ASSETS and _header(sheet, kind))
    return named or next(others, None)


def rows_of(sheet: Sheet, kind: str) -> Iterator[Row]:
    """Raises InputError for a sheet with something in it and no headers, or with a header twice."""
    if not sheet.rows:
        return
    if not (top := _header(sheet, kind)):
        message = f"the headers of the {kind} sheet were not found, so none of its rows counts"
        remedy = f"head its columns {', '.join(HEADERS[kind])}"
        raise InputError([refuse("site-workbook", sheet.place(), message, remedy)])
    columns: dict[str, int] = {}
    for column, cell in enumerate(sheet.rows[top], 1):
        header = next((each for each in HEADERS[kind] if _spells(cell, each)), show(cell or ""))
        if header and header in columns:
            message = f"{header} heads two columns, so none of the sheet's rows counts"
            raise InputError([refuse("site-workbook", sheet.place(top, column), message, "keep one of them")])
        if header:
            columns[header] = column
    yield from (Row(sheet, number, columns) for number in sheet.rows if number > top)


def _header(sheet: Sheet, kind: str) -> int | None:
    for number, cells in list(sheet.rows.items())[:10]:
        if any(_spells(cell, header) for cell in cells for header in _TELLING[kind]):
            return number
    return None


def _spells(cell: Cell, name: str) -> bool:
    return isinstance(cell, str) and squeeze(cell) in map(squeeze, (name, *_SPELLINGS.get(name, ())))
