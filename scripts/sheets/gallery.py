"""The function gallery: every declared example as a live formula, by which a user checks an installation."""

import io
from collections.abc import Sequence
from datetime import date
from typing import Any

from xlsxwriter.utility import xl_range

from sheets import style
from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import Formula

TITLE = "xlcorrosion function gallery"
UNCALCULATED = "NOT CALCULATED"
FIRST_ROW = 5
COLUMNS = {"Function": 26, "What it gives": 52, "Formula": 52, "Result": 16, "Expected": 16, "Check": 9}
_ADVICE = (
    "PASS means that every function works on this computer. On FAIL or #NAME?, run: xlcorrosion doctor. "
    f"On {UNCALCULATED}, enable editing and press Ctrl+Alt+F9 (in LibreOffice, Ctrl+Shift+F9)."
)


class Blocks:
    """A sheet of titled blocks of cells, one under another."""

    def __init__(self, book: Any, name: str) -> None:
        self.sheet = style.add_sheet(book, name, TITLE)
        self.sheet.set_column(0, 9, 20)
        self.bold = book.add_format({"bold": True, "font_color": style.NAVY})
        self.look = book.add_format(style.RULED | style.RIGHT)
        self.dated = book.add_format(style.RULED | style.RIGHT | {"num_format": style.DATE_FORMAT})
        self.row = 0

    def add(self, title: str, rows: Sequence[Sequence[Any]], formula: str | None = None) -> str:
        """Writes the rows, or a formula of their shape, and gives their address."""
        self.sheet.write_string(self.row, 0, title, self.bold)
        corners = self.row + 1, 0, self.row + len(rows), len(rows[0]) - 1
        if formula:
            self.sheet.write_array_formula(*corners, f"{{={formula}}}", self.look, "")
        for row, cells in enumerate(rows, start=self.row + 1):
            for column, cell in enumerate(cells):
                if not formula:
                    self.sheet.write(row, column, cell, self.dated if isinstance(cell, date) else self.look)
                elif (row, column) != corners[:2]:
                    self.sheet.write_blank(row, column, None, self.look)
        self.row += len(rows) + 2
        return f"{self.sheet.name}!{xl_range(*corners)}"


def build() -> bytes:
    """No result is stored, so nothing can read PASS until the add-in has calculated it."""
    content = io.BytesIO()
    with style.new_book(content, TITLE) as book:
        sheet = style.add_sheet(book, "Gallery", "")
        tables, inputs = Blocks(book, "Tables"), Blocks(book, "Inputs")
        for column, width in enumerate(COLUMNS.values()):
            sheet.set_column(column, column, width)
        sheet.write_string(0, 0, TITLE, book.add_format(style.TITLE))
        sheet.merge_range(2, 0, 2, len(COLUMNS) - 1, _ADVICE, book.add_format(style.NOTE))
        sheet.set_row(0, 2 * style.LINE_HEIGHT)
        sheet.set_row(1, 2 * style.LINE_HEIGHT)
        sheet.set_row(2, 2 * style.LINE_HEIGHT)
        sheet.write_row(FIRST_ROW - 1, 0, COLUMNS, book.add_format(style.HEADER))
        sheet.freeze_panes(FIRST_ROW, 0)
        sheet.repeat_rows(FIRST_ROW - 1)
        for row, formula in enumerate(registry().values(), start=FIRST_ROW):
            _write_example(book, sheet, row, formula, _call(formula, inputs), tables)
        checks = xl_range(FIRST_ROW, 5, FIRST_ROW + len(registry()) - 1, 5)
        # NOW makes it calculate on every opening, so a copy saved elsewhere does not keep its PASS.
        passed = f'AND(NOW()>0,ISTEXT(XLC_VERSION()),COUNTIF({checks},"PASS")={len(registry())})'
        large = {"bold": True, "font_size": 14, "valign": "vcenter"}
        sheet.write_string(1, 0, "This installation", book.add_format(large))
        overall = f'=IFERROR(IF({passed},"PASS","FAIL"),"FAIL")'
        sheet.write_formula(1, 1, overall, book.add_format(large), UNCALCULATED)
        book.define_name("overall", "=Gallery!$B$2")
        for cells in ("B2", checks):
            for word, colour in (("PASS", "#CFE8D1"), ("FAIL", "#F4B6B0")):
                look = book.add_format({"bg_color": colour})
                rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": look}
                sheet.conditional_format(cells, rule)
    return content.getvalue()


def _rows(value: Sequence[Any]) -> list[Sequence[Any]]:
    return [row if isinstance(row, list | tuple) else [row] for row in value]


def _call(formula: Formula, inputs: Blocks) -> str:
    typed = []
    for argument in formula.arguments:
        value = formula.example.arguments.get(argument.name)
        if isinstance(value, list | tuple):
            typed.append(inputs.add(f"{formula.name}: {argument.name}", _rows(value)))
        elif isinstance(value, bool):
            typed.append(str(value).upper())
        elif isinstance(value, str | date):
            typed.append('"' + str(value).replace('"', '""') + '"')
        else:
            typed.append("" if value is None else f"{value:.15g}")
    return f"{formula.name}({','.join(typed).rstrip(',')})"


def _write_example(book: Any, sheet: Any, row: int, formula: Formula, call: str, tables: Blocks) -> None:
    expected, tolerance = formula.example.expected, f"{formula.example.tolerance:.12f}".rstrip("0")
    cell = style.RULED | {"valign": "top", "text_wrap": True}
    plain, value = (
        book.add_format(cell),
        book.add_format(cell | {"align": "left", "num_format": "0.0#######"}),
    )
    shown = "=" + call.replace(",", ", ")
    sheet.set_row(row, style.height_for((formula.help, 52), (shown, 48)))
    sheet.write_string(row, 0, formula.name, book.add_format(cell | {"bold": True}))
    sheet.write_row(row, 1, [formula.help, shown], plain)
    ours, theirs = f"D{row + 1}", f"E{row + 1}"
    if isinstance(expected, list | tuple):
        ours = tables.add(f"{formula.name}: result", _rows(expected), call)
        theirs = tables.add(f"{formula.name}: expected", _rows(expected))
        sheet.write_row(row, 3, [ours, theirs], plain)
    elif expected is None:
        sheet.write_formula(row, 3, f'=IF(ISTEXT({call}),"Some text","No text")', value, "")
        sheet.write_string(row, 4, "Some text", value)
    else:
        sheet.write_formula(row, 3, f"={call}", value, "")
        sheet.write(row, 4, expected, value)
    close = f"ISNUMBER({ours})*(ABS({ours}-{theirs})<={tolerance}*ABS({theirs}))"
    agree = f'AND(IF(ISNUMBER({theirs}),{close},1*({ours}&""={theirs}&"")))'
    sheet.write_array_formula(row, 5, row, 5, f'{{=IFERROR(IF({agree},"PASS","FAIL"),"FAIL")}}', plain, "")
