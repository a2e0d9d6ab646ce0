"""Write workbooks/examples from the declarations in scripts/examples.

python scripts/build_workbooks.py [NAME ...]
"""

import argparse
import io
import textwrap
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

import xlsxwriter

from examples import ROOT, Example, Table, Value, all_examples

FOLDER = ROOT / "workbooks" / "examples"
# Any fixed moment will do: the same declaration must give the same bytes.
CREATED = datetime(2000, 1, 1)
A4 = 9
PORTRAIT_WIDTH = 90
VALUE_WIDTH = 58
LINE_HEIGHT = 15
MOST_DECIMALS = 4
DATE_FORMAT = "yyyy-mm-dd"

TITLE = {"bold": True, "font_size": 15, "font_color": "#1F3A56", "valign": "vcenter"}
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A56", "valign": "vcenter"}
RULED = {"bottom": 1, "bottom_color": "#D0D7DE"}
LABEL = RULED | {"bold": True, "bg_color": "#EEF2F6", "valign": "top"}
SETTING = RULED | {"align": "left", "valign": "top", "text_wrap": True, "indent": 1}


def build(example: Example) -> bytes:
    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        book.set_properties({"title": example.title, "created": CREATED})
        write_settings(book, example)
        for table in example.tables:
            write_table(book, table, example.title)
    return content.getvalue()


def add_sheet(book: Any, name: str, title: str) -> Any:
    """A sheet that prints one page wide, with the title above and the page number below."""
    sheet = book.add_worksheet(name)
    sheet.set_paper(A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_header(f"&L{title.replace('&', '&&')}&R&A")
    sheet.set_footer("&L&F&RPage &P of &N")
    return sheet


def write_settings(book: Any, example: Example) -> None:
    sheet = add_sheet(book, "Asset", "")
    settings = [*example.settings, ("Data source", example.credit)]
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, max(len(label) for label, _ in settings) + 4)
    sheet.set_column(1, 1, VALUE_WIDTH)
    sheet.set_row(0, 2 * LINE_HEIGHT)
    sheet.write(0, 0, example.title, book.add_format(TITLE))
    for row, (label, value) in enumerate(settings, start=2):
        number_format = DATE_FORMAT if isinstance(value, date) else "General"
        sheet.set_row(row, LINE_HEIGHT * len(textwrap.wrap(str(value), VALUE_WIDTH - 4)) + 3)
        sheet.write(row, 0, label, book.add_format(LABEL))
        sheet.write(row, 1, value, book.add_format(SETTING | {"num_format": number_format}))


def write_table(book: Any, table: Table, title: str) -> None:
    sheet = add_sheet(book, table.sheet, title)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_row(0, LINE_HEIGHT + 6)
    total_width = 0
    for column, (header, *values) in enumerate(zip(table.headers, *table.rows, strict=True)):
        texts = [value for value in values if isinstance(value, str)]
        only_text = all(value is None or isinstance(value, str) for value in values)
        aligned = {"align": "left", "indent": 1} if only_text else {"align": "right"}
        number_format = table.formats.get(header) or format_for(values)
        width = max(map(len, [header, DATE_FORMAT, *texts])) + 4
        total_width += width
        # The whole column has the format, so that rows which a user adds look the same.
        sheet.set_column(column, column, width, book.add_format(aligned | {"num_format": number_format}))
        sheet.write(0, column, header, book.add_format(HEADER | aligned))
        sheet.write_column(
            1, column, values, book.add_format(RULED | aligned | {"num_format": number_format})
        )
    if total_width > PORTRAIT_WIDTH:
        sheet.set_landscape()


def format_for(values: Sequence[Value]) -> str:
    """A number format that lines a column up and hides none of its digits."""
    if any(isinstance(value, date) for value in values):
        return DATE_FORMAT
    numbers = [value for value in values if isinstance(value, float)]
    for decimals in range(1, MOST_DECIMALS + 1):
        if any(number % 1 for number in numbers) and all(round(each, decimals) == each for each in numbers):
            return "0." + "0" * decimals
    return "General"


def main() -> None:
    examples = all_examples()
    parser = argparse.ArgumentParser(description="Write the example workbooks.")
    parser.add_argument("name", nargs="*", help=f"any of {', '.join(examples)}; all by default")
    chosen = [name.removesuffix(".xlsx") for name in parser.parse_args().name] or list(examples)
    if unknown := [name for name in chosen if name not in examples]:
        parser.error(f"no example {', '.join(unknown)}; choose from {', '.join(examples)}")
    FOLDER.mkdir(parents=True, exist_ok=True)
    for name in chosen:
        path = FOLDER / f"{name}.xlsx"
        path.write_bytes(build(examples[name]))
        print(path.relative_to(ROOT).as_posix())


if __name__ == "__main__":
    main()
