"""A study's workbook, blank or filled in: its inputs, with live results and a chart beside the table."""

import io
import re
from typing import Any

from xlsxwriter.utility import xl_col_to_name, xl_range_abs, xl_rowcol_to_cell

from sheets import inputs, live, style
from sheets.declaration import Scatter, Template
from sheets.evaluate import Error, evaluate
from sheets.live import Calculation, Filling
from xlcorrosion.formulas import registry
from xlcorrosion.model.schema import Kind
from xlcorrosion.reading.asides import MARK

# The rows of a blank template that have their own formulas. Each would print, so there are not thousands.
PREPARED_ROWS = 200
WIDTHS = (42, 26, 9)
FIRST_RESULT = 3
CHART_ROWS = 14
# The same column may hold ages in days, which are smaller than any date since 1968.
DATE_OR_AGE = "[<25000]0;yyyy-mm"
# Excel recalculates, on opening, a file that an older calculation engine saved.
CURRENT_ENGINE = 191029


def build(template: Template, filling: Filling | None = None, title: str | None = None) -> bytes:
    content, title = io.BytesIO(), title or template.title
    with style.new_book(content, title) as book:
        if filling:  # Recalculating with no add-in would turn the stored numbers into #NAME?.
            book.set_calc_mode("auto", CURRENT_ENGINE)
            book.calc_on_load = False
        filling = filling or Filling(template.presets)
        values = Calculation(template, filling)
        inputs.write_settings(book, template, filling, title)
        sheet = style.add_sheet(book, template.sheet, title)
        inputs.write_table(book, sheet, template, filling)
        for name, formula in live.named_formulas(template).items():
            book.define_name(name, f"={formula}")
        gap = len(template.columns)
        sheet.set_column(gap, gap, 2)
        left = _write_row_results(book, sheet, template, values, gap + 1)
        bottom = _write_results(book, sheet, template, values, left)
        sheet.insert_chart(bottom + 1, left, _chart(book, template, left), {"object_position": 2})
        if template.row_results:  # Side by side they would print too small, so each has its own pages.
            panel = xl_range_abs(0, left, bottom + CHART_ROWS + 2, left + len(WIDTHS) - 1)
            table = xl_range_abs(0, 0, sheet.xls_rowmax - 1, left - 2)
            sheet.print_area_range = f"{sheet.name}!{panel},{sheet.name}!{table}"
        if template.working:
            _write_working(book, template, values)
    return content.getvalue()


def _write_working(book: Any, template: Template, values: Calculation) -> None:
    sheet, plain = book.add_worksheet("Working"), book.add_format({"align": "right"})
    sheet.hide()
    sheet.write_string(0, 0, f"Working {MARK}")
    # Where rows have been deleted from the table, the array formula ends in as many #N/A.
    rows = f"MIN({live.MOST_ROWS},ROWS({template.table()[0].name}))"
    for column, name in enumerate((f"work_{each}" for each in template.working), start=1):
        stored = values(name) if isinstance(values(name), list) else [""]
        sheet.write_string(0, column, name)
        formula = f"{{={values.formulas[name]}}}"
        sheet.write_array_formula(1, column, live.MOST_ROWS, column, formula, plain, _stored(stored[0]))
        for row in range(1, live.MOST_ROWS):
            sheet.write(row + 1, column, _stored(stored[row]) if row < len(stored) else "", plain)
        cells = f"Working!{xl_range_abs(1, column, live.MOST_ROWS, column)}"
        book.define_name(name, f"={cells.partition(':')[0]}:INDEX({cells},{rows})")


def _stored(value: Any) -> Any:
    if isinstance(value, Error):
        raise ValueError(f"a shipped workbook would show {value.why}")
    # Rounded, so that rebuilding on another machine seldom changes the file.
    return float(f"{value:.12g}") if isinstance(value, float) else value


def _write_row_results(book: Any, sheet: Any, template: Template, values: Calculation, left: int) -> int:
    """Gives the first column after them."""
    if not template.row_results:
        return left
    # The narrow column before them carries the mark that keeps the reader out.
    sheet.set_column(left, left, 10)
    sheet.write_string(0, left, f"Live {MARK}", book.add_format(style.NOTE | {"font_size": 8}))
    columns = {each.name: at for at, each in enumerate(template.table())}
    columns |= {f"live_{each.key}": at for at, each in enumerate(template.row_results, start=left + 1)}
    for result in template.row_results:
        name = f"live_{result.key}"
        column, stored = columns[name], values(name)
        look = book.add_format(style.RULED | style.RIGHT | {"num_format": result.format})
        header = book.add_format(style.HEADER | style.RIGHT)
        sheet.set_column(column, column, 15)
        heading = f'"{result.label}"'
        if result.unit_of:
            heading = f'"{result.label} ("&{live.unit_formula(template, result.unit_of)}&")"'
        sheet.write_formula(0, column, f"={heading}", header, evaluate(heading, values))
        formula = re.sub(
            r"@(\w+)",
            lambda found: f"${xl_col_to_name(columns[found[1]])}@",
            live.result_formula(result, template.row_if),
        )
        for row in range(1, len(stored) if len(stored) > 1 else PREPARED_ROWS + 1):
            value = _stored(stored[min(row, len(stored)) - 1])
            sheet.write_formula(row, column, "=" + formula.replace("@", str(row + 1)), look, value)
        book.define_name(name, inputs.column_range(sheet, column))
    gap = max(columns.values()) + 1
    sheet.set_column(gap, gap, 2)
    return gap + 1


def _write_results(book: Any, sheet: Any, template: Template, values: Calculation, left: int) -> int:
    """Gives the first row after them."""

    def write(row: int, column: int, name: str, look: dict[str, Any]) -> None:
        formula, shown = values.formulas[name], (book.add_format(look), _stored(values(name)))
        if any(f"{function}(" in formula for function in registry()):
            sheet.write_formula(row, column, f"={formula}", *shown)
        else:
            sheet.write_array_formula(row, column, row, column, f"{{={formula}}}", *shown)
        book.define_name(name, f"={sheet.name}!{xl_rowcol_to_cell(row, column, True, True)}")

    for column, width in enumerate(WIDTHS, start=left):
        sheet.set_column(column, column, width)
    sheet.write_row(0, left, [f"Live results {MARK}", "", ""], book.add_format(style.HEADER))
    write(1, left, "live_check", {"bold": True, "font_color": style.NAVY})
    advice = "They need the add-in to recalculate, and use this workbook's cells alone."
    sheet.write_string(2, left, advice, book.add_format(style.NOTE | {"text_wrap": False}))
    for row, result in enumerate(template.results, start=FIRST_RESULT):
        sheet.write_string(row, left, result.label, book.add_format(style.LABEL | {"bold": False}))
        write(row, left + 1, f"live_{result.key}", style.RULED | style.RIGHT | {"num_format": result.format})
        unit = live.unit_formula(template, result.unit_of) if result.unit_of else None
        if unit:
            sheet.write_formula(
                row, left + 2, f"={unit}", book.add_format(style.RULED), evaluate(unit, values)
            )
        else:
            sheet.write_blank(row, left + 2, None, book.add_format(style.RULED))
    return FIRST_RESULT + len(template.results)


def _chart(book: Any, template: Template, left: int) -> Any:
    plan, name = template.chart, template.sheet
    plain = {"bold": False, "size": 9}
    grid = {"major_gridlines": {"visible": True, "line": {"color": style.RULE}}, "name_font": plain}
    if isinstance(plan, Scatter):
        x, y = ([each.key for each in template.columns].index(key) for key in (plan.x, plan.y))
        chart = book.add_chart({"type": "scatter"})
        marker = {"type": "circle", "size": 4, "fill": {"color": style.NAVY}, "border": {"none": True}}
        chart.add_series(
            {
                "categories": [name, 1, x, live.MOST_ROWS, x],
                "values": [name, 1, y, live.MOST_ROWS, y],
                "marker": marker,
            }
        )
        dated = {"num_format": DATE_OR_AGE} if template.table()[x].field.kind is Kind.DATE else {}
        # LibreOffice does not update a title linked to a heading, and would show "Wall (mm)" over inches.
        chart.set_x_axis(grid | dated | {"name": plan.x_title})
        chart.set_y_axis(grid | {"name": plan.y_title})
    else:
        keys = [each.key for each in template.results]
        first, last = (FIRST_RESULT + keys.index(key) for key in (plan.first, plan.last))
        chart = book.add_chart({"type": "column"})
        chart.add_series(
            {
                "categories": [name, first, left, last, left],
                "values": [name, first, left + 1, last, left + 1],
                "fill": {"color": style.NAVY},
            }
        )
        chart.set_y_axis(grid | {"min": 0})
    chart.set_title({"name": plan.title, "name_font": {"size": 11}})
    chart.set_legend({"none": True})
    chart.set_size({"width": 7 * sum(WIDTHS) + 10, "height": 20 * CHART_ROWS})
    return chart
