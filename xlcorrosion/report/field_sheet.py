"""The sheet that an inspector takes into the field: the locations due, and cells that check each reading.

The checks are conditional formats, which need no add-in. `files.field_sheet` reads the sheet back.
"""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import xlsxwriter

from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.files.field_sheet import DATE, HELP, NOTES, PRINTED, SURVEYED, TITLE, WALL
from xlcorrosion.model import wording
from xlcorrosion.model.place import column_letters
from xlcorrosion.model.work import Action, item_key
from xlcorrosion.report.writing import DATE_FORMAT, HEADER, Look, Value, cell_text, sheet_name
from xlcorrosion.studies.base import Spot

LEAST_DOUBT = 0.5  # In mm: two readings, each within a gauge's usual 0.25 mm.
_HEADER_ROW = 5
_BOX: Look = {"border": 1, "border_color": "#8894A0", "valign": "vcenter"}
_TO_FILL: Look = {**_BOX, "bg_color": "#FFFDE8"}
_RED: Look = {"bg_color": "#C00000", "font_color": "#FFFFFF", "bold": True}
_AMBER: Look = {"bg_color": "#FFC000", "italic": True}
_INSTRUCTIONS = (
    f"{HELP} as you read it. Red is below the limit, and amber is far from what was expected: read it again. "
    "Leave a row blank if it was not read. Give a row its own date only if it differs."
)


@dataclass(frozen=True)
class Visit:
    """A location to read. `names` are its cells under the headers that join it to its history."""

    names: dict[str, str]
    due: date | None
    spot: Spot
    loss: float  # expected since the last reading, in mm


def visits(assessment: Assessment, until: date) -> Iterator[Visit]:
    """Those due or at their limit by then, deferrals counted, and those never read."""
    dates = {
        item_key(job.item): min(job.due, job.reaches or job.due)
        for job in assessment.work
        if job.action is Action.MEASURE and job.due
    }
    exceeded = {item_key(job.item) for job in assessment.work if job.exceeded}
    asset = {
        "Site": assessment.settings.text("site") or "",
        # A file's name joins nothing, unless it is given whole.
        "Tag": assessment.tag if "tag" in assessment.settings else assessment.file,
    }
    for spot in (each for section in assessment.sections for each in section.findings.spots()):
        key = item_key(spot.item)
        due = None if key in exceeded else dates.get(key, spot.due)
        if key in exceeded or (due <= until if due else spot.last is None):
            day = max(due or assessment.as_of, assessment.as_of)
            years = (day - spot.last_date).days / 365.25 if spot.last_date else 0
            yield Visit(asset | spot.names, due, spot, max((spot.rate or 0) * years, 0))


def field_sheet(due: Sequence[Visit], until: date) -> bytes:
    """A workbook with one sheet for each unit of length."""
    content = io.BytesIO()
    units = list(dict.fromkeys(each.spot.unit.symbol for each in due))
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": TITLE, "author": "xlcorrosion", "created": datetime(2000, 1, 1)})
        for unit in units:
            sheet = book.add_worksheet(sheet_name(f"Readings {unit}" if units[1:] else "Readings", set()))
            _Page(book, sheet, [each for each in due if each.spot.unit.symbol == unit]).write(until)
    return content.getvalue()


class _Page:
    def __init__(self, book: Any, sheet: Any, due: Sequence[Visit]) -> None:
        self._book, self._sheet, self._due = book, sheet, due
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}
        used = dict.fromkeys(name for each in due for name, text in each.names.items() if text)
        order = {"Site": -2, "Tag": -1, "Location": 1, "Position": 2}
        self._naming = sorted(used, key=lambda name: order.get(name, 0))
        self._columns = [*self._naming, *PRINTED, WALL, DATE, NOTES]

    def write(self, until: date) -> None:
        sheet, last = self._sheet, len(self._columns) - 1
        self._put(0, 0, f"{TITLE}: locations due by {wording.day(until)}", {"bold": True, "font_size": 15})
        sheet.merge_range(1, 0, 1, last, _INSTRUCTIONS, self._format({"text_wrap": True, "valign": "top"}))
        for row, label, shown in ((2, SURVEYED, DATE_FORMAT), (3, "Inspector", "@")):
            self._put(row, 0, label, {"bold": True, "valign": "vcenter"})
            self._put(row, 1, None, {**_TO_FILL, "num_format": shown, "align": "left"})
        for row, height in enumerate((24, 32, 21, 21, 8, 32)):
            sheet.set_row(row, height)
        self._table()
        self._checks()
        sheet.hide_gridlines(2)
        sheet.freeze_panes(_HEADER_ROW + 1, 0)
        sheet.set_selection(2, 1, 2, 1)
        sheet.set_landscape()
        sheet.set_margins(left=0.4, right=0.4, top=0.5)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(_HEADER_ROW)
        sheet.set_footer("&C&9 Page &P of &N")

    def _table(self) -> None:
        unit = self._due[0].spot.unit
        length = {"mm": "0.00", "mil": "0", "µm": "0"}.get(unit.symbol, "0.000")
        shown = [*["@"] * len(self._naming), *[DATE_FORMAT] * 2, *[length] * 5, DATE_FORMAT, "@"]
        for at, (name, code) in enumerate(zip(self._columns, shown, strict=True)):
            heading = f"{name} ({unit.symbol})" if code == length else name
            align = "left" if code == "@" else "center"
            self._put(_HEADER_ROW, at, heading, {**HEADER, **_BOX, "align": align})
            longest = max(len(each.names.get(name, "")) for each in self._due)
            least = 28 if name == NOTES else 19 if at == 0 else 12
            self._sheet.set_column(at, at, min(max(longest + 2, least), 45))
        for row, visit in enumerate(self._due, _HEADER_ROW + 1):
            spot = visit.spot
            expected = None if spot.last is None else max(spot.last - visit.loss, 0)
            doubt = None if spot.last is None else max(visit.loss, LEAST_DOUBT)
            lengths = (spot.last, spot.limit, expected, doubt)
            values: list[Value] = [visit.names.get(name) or None for name in self._naming]
            values += [visit.due or "Now", spot.last_date]
            values += [None if each is None else round(each / unit.size, 9) for each in lengths]
            self._sheet.set_row(row, 21)
            for at, code in enumerate(shown):
                look = {"num_format": code, "align": "left" if code == "@" else "center"}
                value = values[at] if at < len(values) else None
                self._put(row, at, value, {**(_BOX if at < len(values) else _TO_FILL), **look})

    def _checks(self) -> None:
        first, last = _HEADER_ROW + 1, _HEADER_ROW + len(self._due)
        letter = {name: column_letters(at) for at, name in enumerate(self._columns, 1)}
        *_, limit, expected, doubt, wall = (f"${letter[name]}{first + 1}" for name in (*PRINTED, WALL))
        walls, dates = (f"${letter[each]}${first + 1}:${letter[each]}${last + 1}" for each in (WALL, DATE))
        rules = [
            (walls, f"AND(COUNT({wall},{limit})=2,{wall}<{limit})", _RED),
            (walls, f"IF(COUNT({wall},{expected})=2,ABS({wall}-{expected})>{doubt},ISTEXT({wall}))", _AMBER),
            ("B3", f"AND(ISBLANK($B$3),COUNT({walls})>COUNT({dates}))", _AMBER),
        ]
        for cells, formula, look in rules:
            rule = {"type": "formula", "criteria": f"={formula}", "stop_if_true": True}
            self._sheet.conditional_format(cells.replace("$", ""), rule | {"format": self._format(look)})
        a_date = {
            "validate": "date",
            "criteria": ">",
            "value": date(1950, 1, 1),
            "error_message": "Type a date.",
        }
        for cells in ("B3", dates.replace("$", "")):
            self._sheet.data_validation(cells, dict(a_date))

    def _put(self, row: int, column: int, value: Value, look: Look) -> None:
        if isinstance(value, str):
            # XlsxWriter would copy <r>...</r> into the file as its own markup, but for the space.
            text = cell_text(f" {value}" if value.startswith("<r>") else value)
            self._sheet.write_string(row, column, text, self._format(look))
        else:
            self._sheet.write(row, column, value, self._format(look))

    def _format(self, look: Look) -> Any:
        key = tuple(look.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(dict(look))
        return self._formats[key]
