"""The cells that a user fills in: the Asset sheet and the table, with their lists and validation."""

from datetime import date
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from sheets import style
from sheets.declaration import Input, Template
from sheets.live import MOST_ROWS, Filling
from xlcorrosion.model.schema import Kind
from xlcorrosion.reading.asides import MARK

LABEL_WIDTH, VALUE_WIDTH, NOTE_WIDTH = 28, 44, 72
FIRST_SETTING = 2


def write_settings(book: Any, template: Template, filling: Filling, title: str) -> None:
    sheet = style.add_sheet(book, "Asset", "")
    sheet.fit_to_pages(1, 1)
    for column, width in enumerate((LABEL_WIDTH, VALUE_WIDTH, NOTE_WIDTH)):
        sheet.set_column(column, column, width)
    header, note = (book.add_format(each | style.LEFT) for each in (style.HEADER, style.NOTE))
    sheet.set_row(0, 2 * style.LINE_HEIGHT)
    sheet.write_string(0, 0, title, book.add_format(style.TITLE))
    sheet.write_row(1, 0, ["", "", f"Notes {MARK}"], header)
    given = template.given()
    for row, each in enumerate(given, start=FIRST_SETTING):
        label = filling.heading(each).text
        value = filling.settings.get(label)
        look = style.INPUT | style.LEFT | {"valign": "top", "text_wrap": True, "num_format": _format(each)}
        sheet.set_row(row, style.height_for((value, VALUE_WIDTH - 2), (each.help, NOTE_WIDTH)))
        sheet.write_string(row, 0, label, book.add_format(style.LABEL))
        _write(sheet, row, 1, value, book.add_format(look))
        sheet.write_string(row, 2, each.help, book.add_format(style.NOTE | style.LEFT | style.RULED))
        _offer_headings(sheet, row, 0, each)
        if rule := _rule(each):
            sheet.data_validation(row, 1, row, 1, rule)
        book.define_name(f"{each.name}_heading", f"=Asset!$A${row + 1}")
        book.define_name(each.name, f"=Asset!$B${row + 1}")
    steps = [
        f"Fill in the yellow cells here and on sheet {template.sheet}. Leave blank what does not apply.",
        "To change a unit, click the label or heading and choose from its list. Numbers are not converted.",
        *template.steps,
        "To remove data, clear its cells: deleting a whole row would take the results beside it.",
        "Save, then run: xlcorrosion report FILE. The report gives the verdict, and needs no add-in.",
    ]
    top = FIRST_SETTING + len(given) + 1
    sheet.write_string(top, 2, "How to use this workbook", header)
    for number, step in enumerate(steps, start=1):
        sheet.set_row(top + number, style.height_for((step, NOTE_WIDTH - 2)))
        sheet.write_string(top + number, 2, f"{number}. {step}", note)


def write_table(book: Any, sheet: Any, template: Template, filling: Filling) -> None:
    table = template.table()
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_row(0, 2 * style.LINE_HEIGHT + 4)
    for column, each in enumerate(table):
        heading = filling.heading(each).text
        values = filling.columns.get(heading, ())
        aligned = style.RIGHT if each.numeric else style.LEFT
        shown = style.format_for(values) if values and each.numeric else _format(each)
        look = book.add_format(style.INPUT | aligned | {"num_format": shown})
        texts = [each.field.label, *each.words, *(value for value in values if isinstance(value, str))]
        # The whole column has the format, so that rows which a user adds look the same.
        sheet.set_column(column, column, max(10, *map(len, texts)) + 4, look)
        sheet.write_string(0, column, heading, book.add_format(style.HEADER | aligned))
        for row, value in enumerate(values, start=1):
            if value is not None:
                _write(sheet, row, column, value, look)
        _offer_headings(sheet, 0, column, each)
        prompt = {"input_title": each.field.label, "input_message": each.help}
        sheet.data_validation(1, column, 1, column, (_rule(each) or {"validate": "any"}) | prompt)
        if rule := _rule(each):
            sheet.data_validation(2, column, MOST_ROWS, column, rule)
        book.define_name(f"{each.name}_heading", f"={sheet.name}!${xl_col_to_name(column)}$1")
        book.define_name(each.name, column_range(sheet, column))
    # These take in the empty column after the table, which is where a user would add one.
    after = xl_col_to_name(len(table))
    book.define_name("table_headings", f"={sheet.name}!$A$1:${after}$1")
    book.define_name("table_columns", f"={sheet.name}!$A:${after}")
    corners = f"INDEX(table_columns,{MOST_ROWS + 2},1):INDEX(table_columns,ROWS(table_columns),{len(table)})"
    book.define_name("table_overflow", f"={corners}")


def column_range(sheet: Any, column: int) -> str:
    letter = xl_col_to_name(column)
    return f"={sheet.name}!${letter}$2:${letter}${MOST_ROWS + 1}"


def _write(sheet: Any, row: int, column: int, value: object, look: Any) -> None:
    # XlsxWriter's `write` takes "{=...}" for a formula whatever its options.
    (sheet.write_string if isinstance(value, str) else sheet.write)(row, column, value, look)


def _format(each: Input) -> str:
    """In a cell formatted as text, what begins with = + - or @ stays as it was typed."""
    if not each.numeric:
        return "@"
    if each.field.kind is Kind.DATE and not each.entry.others:
        return style.DATE_FORMAT
    return "0.0###%" if each.field.kind is Kind.PROBABILITY else "General"


def _offer_headings(sheet: Any, row: int, column: int, each: Input) -> None:
    if len(each.headings) > 1:
        rule = {
            "validate": "list",
            "source": [heading.text for heading in each.headings],
            "error_type": "warning",
            "error_message": "The report may read this heading, but the live results need one from the list.",
        }
        sheet.data_validation(row, column, row, column, rule)


def _rule(each: Input) -> dict[str, Any]:
    kind = each.field.kind
    if each.words:
        wanted = "one of the words in the list"
        rule = {"validate": "list", "source": list(each.words), "show_error": not each.entry.loose}
    elif kind is Kind.DATE and not each.entry.others:
        wanted, rule = "a date", {"validate": "date", "criteria": ">=", "value": date(1901, 1, 1)}
    elif kind is Kind.COUNT:
        wanted, rule = "a whole number, zero or more", {"validate": "integer", "criteria": ">=", "value": 0}
    elif kind is Kind.PROBABILITY:
        wanted = "a percentage between 0 and 100, such as 10%"
        rule = {"validate": "decimal", "criteria": "between", "minimum": 1e-12, "maximum": 0.999999}
    elif each.numeric:
        wanted = "a date or an age" if kind is Kind.DATE else "a number without its unit"
        wanted += "" if each.entry.signed else ", not below zero"
        rule = {"validate": "decimal", "criteria": ">=", "value": -1e9 if each.entry.signed else 0}
    else:
        return {}
    return rule | {"error_title": each.field.label, "error_message": f"Enter {wanted}."}
