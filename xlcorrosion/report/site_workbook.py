"""A new site workbook, with a row for each answer that is wanted and drop-downs for the choices."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import xlsxwriter

from xlcorrosion.assets.site.reading import GUIDE, LISTS, NOTES, meanings
from xlcorrosion.assets.site.rows import ASSETS, DECISIONS, HEADERS, NAMES, SHUTDOWNS
from xlcorrosion.assets.site.wants import Wants, note_on
from xlcorrosion.model.place import column_letters
from xlcorrosion.model.schema import Choice, Field, Kind, Measure
from xlcorrosion.model.work import Decided
from xlcorrosion.report.writing import DATE_FORMAT, HEADER, cell_text

_SPARE_ROWS = 1000
_TO_FILL = "#FFF2CC"
_GUIDE = {
    ASSETS: "Settings that an asset's files lack. Fill in the yellow cells, with the unit, such as 4 mm. For "
    "another setting, add a column headed with its name. A row with a File and no Tag is for everything in "
    "that file. An asset that is listed here and has no readings is shown in the plan.",
    NAMES: "Your own word for a column, a setting or a value. Choose what each means, or ignore if it has no "
    "bearing. Give a File only if the word means that in some files alone.",
    DECISIONS: "deferred moves a due date to Until. repaired, replaced and plugged close an Item from Date. "
    "reviewed closes the question that Item names, until its cells change. A decision counts only with a "
    "name under Approved by, and nothing defers an exceeded limit.",
    SHUTDOWNS: "When equipment can be opened. Leave Tag empty for the whole site.",
}
_USE = "This workbook applies to its folder and all below. Save it, and run the report again."
_ADD = "Copy the rows that you want into xlcorrosion.xlsx, under the same headers. This file is never read."


@dataclass(frozen=True)
class _Column:
    """`choices` are offered and not enforced, unless `strict`. `help` is shown on selecting a cell."""

    header: str
    width: int = 16
    help: str = ""
    choices: Sequence[str] = ()
    strict: bool = False
    dated: bool = False
    text: bool = True


def site_workbook(wants: Wants, additions: bool) -> bytes:
    """The same wants give the same bytes."""
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    book.set_properties({"title": "Site workbook", "author": "xlcorrosion", "created": datetime(2000, 1, 1)})
    sheets = {name: book.add_worksheet(name) for name in (*HEADERS, GUIDE, LISTS)}
    filler = _Filler(book, sheets[LISTS])
    tags = sorted({each.tag for each in wants.assets} - {""})
    tag = _Column("Tag", min(max([14, *map(len, tags)]) + 3, 40), "As the plan shows it.", tags)
    site = _Column(
        "Site", 16, "As the plan shows it.", sorted({each.site or "" for each in wants.assets} - {""})
    )
    file = _Column("File", 24, "A file's name or path, a folder, or a pattern such as V-210*.xlsx.")
    settings = {each.label: each for listing in wants.assets for each in listing.missing}
    rows = [
        [
            each.tag,
            each.site,
            each.file,
            *(... if label in {field.label for field in each.missing} else None for label in settings),
            each.note,
        ]
        for each in wants.assets
    ]
    filler.table(
        sheets[ASSETS], [tag, site, file, *map(_setting, settings.values()), _Column(NOTES, 70)], rows
    )
    means = _Column(
        "Means", 26, "Choose a column or a setting, or ignore. A unit may follow: Wall (in).", meanings()
    )
    names = [[each.name, ..., None, note_on(each)] for each in wants.names]
    filler.table(sheets[NAMES], [_Column("Name", 30), means, file, _Column(NOTES, 70)], names)
    decisions = [
        tag,
        _Column(
            "Item",
            22,
            "The location, tube, feature or question, as the plan shows it. Empty: the whole asset.",
        ),
        _Column("Decision", 14, "", list(Decided), strict=True),
        _Column("Date", 13, "When it was decided, or done.", dated=True),
        _Column("Until", 13, "The new due date of a deferral.", dated=True),
        _Column("Approved by", 24, "Without a name, the decision does not count."),
        _Column("Reason", 50),
        site,
    ]
    filler.table(sheets[DECISIONS], decisions, [])
    filler.table(sheets[SHUTDOWNS], [site, tag, _Column("Start", 13, dated=True), _Column("Name", 36)], [])
    filler.guide(sheets[GUIDE], _ADD if additions else _USE)
    sheets[LISTS].hide()
    book.close()
    return stream.getvalue()


def _setting(field: Field) -> _Column:
    kind = field.kind
    unit = f" Type the unit too, such as {kind.unit.symbol}." if isinstance(kind, Measure) else ""
    choices = list(kind.options) if isinstance(kind, Choice) else []
    width = max(len(field.label) + 5, 14)
    return _Column(
        field.label, width, field.help + unit, choices, dated=kind is Kind.DATE, text=bool(choices)
    )


class _Filler:
    def __init__(self, book: Any, lists: Any) -> None:
        self._book, self._lists = book, lists
        self._listed: dict[tuple[str, ...], str] = {}

    def table(self, sheet: Any, columns: Sequence[_Column], rows: Sequence[Sequence[object]]) -> None:
        """An Ellipsis is a cell to fill in."""
        last = len(rows) + _SPARE_ROWS
        for at, column in enumerate(columns):
            # As text, 001 keeps its zeros and 570-1 is not taken for a date.
            look = {
                "num_format": DATE_FORMAT if column.dated else "@" if column.text else "General",
                "align": "left",
            }
            usual, wanted = (
                self._book.add_format(look | more)
                for more in ({}, {"bg_color": _TO_FILL, "border": 1, "border_color": "#D9D9D9"})
            )
            sheet.set_column(at, at, column.width, usual)
            sheet.write_string(0, at, column.header, self._book.add_format(dict(HEADER)))
            if rule := self._validation(column):
                sheet.data_validation(1, at, last, at, rule)
            for number, row in enumerate(rows, 1):
                if row[at] is ...:
                    sheet.write_blank(number, at, None, wanted)
                elif row[at]:
                    sheet.write_string(number, at, _text(row[at]), usual)
        sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)

    def guide(self, sheet: Any, use: str) -> None:
        wrapped = {"text_wrap": True, "valign": "top"}
        sheet.set_column(0, 0, 14, self._book.add_format(wrapped | {"bold": True}))
        sheet.set_column(1, 1, 100, self._book.add_format(wrapped))
        for number, row in enumerate({"This file": use, **_GUIDE}.items()):
            sheet.set_row(number, 15 * (len(row[1]) // 100 + 1) + 9)
            sheet.write_row(number, 0, row)
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)

    def _validation(self, column: _Column) -> dict[str, object]:
        rule: dict[str, object] = (
            {"validate": "any", "input_message": column.help[:255]} if column.help else {}
        )
        if column.dated:
            limits = {"criteria": "between", "minimum": date(1907, 1, 1), "maximum": date(2199, 12, 31)}
            rule |= {"validate": "date", **limits, "error_message": "Type a date, such as 2027-04-30."}
        elif column.choices:
            rule |= {"validate": "list", "source": self._range(column.choices), "show_error": column.strict}
        return rule

    def _range(self, choices: Sequence[str]) -> object:
        """A short list is written out, so that its cells can be copied to another workbook."""
        key = tuple(map(str, choices))
        if len(",".join(key)) < 200 and all(each.replace(" ", "").isalnum() for each in key):
            return list(key)
        if key not in self._listed:
            column = len(self._listed)
            for number, each in enumerate(key):
                self._lists.write_string(number, column, _text(each))
            letters = column_letters(column + 1)
            self._listed[key] = f"={LISTS}!${letters}$1:${letters}${len(key)}"
        return self._listed[key]


def _text(value: object) -> str:
    """XlsxWriter would copy text that begins with <r> into the file as its own markup."""
    text = str(value)
    return cell_text(f" {text}" if text.startswith("<r>") else text)
