"""The look that the shipped workbooks share."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any

import xlsxwriter

from sheets.declaration import Value

# Any fixed moment will do: the same declaration must give the same bytes.
CREATED = datetime(2000, 1, 1)
A4 = 9
LINE_HEIGHT = 15
MOST_DECIMALS = 4
DATE_FORMAT = "yyyy-mm-dd"
NAVY, RULE = "#1F3A56", "#D0D7DE"

TITLE = {"bold": True, "font_size": 15, "font_color": NAVY, "valign": "vcenter"}
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "valign": "vcenter", "text_wrap": True}
RULED = {"bottom": 1, "bottom_color": RULE}
LABEL = RULED | {"bold": True, "bg_color": "#EEF2F6", "valign": "top"}
INPUT = {"bg_color": "#FFF9DB", "border": 1, "border_color": RULE}
NOTE = {"font_color": "#4A5560", "text_wrap": True, "valign": "top"}
LEFT, RIGHT = {"align": "left", "indent": 1}, {"align": "right", "indent": 1}


@contextmanager
def new_book(content: io.BytesIO, title: str) -> Iterator[Any]:
    """Text is always written as text, whatever it begins with."""
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        book.set_properties({"title": title, "created": CREATED})
        yield book


def add_sheet(book: Any, name: str, title: str) -> Any:
    """A sheet that prints one page wide, with the title above and the page number below."""
    sheet = book.add_worksheet(name)
    sheet.hide_gridlines(2)
    sheet.set_paper(A4)
    sheet.set_landscape()
    sheet.set_margins(0.5, 0.5)
    sheet.fit_to_pages(1, 0)
    sheet.set_header(f"&L{title.replace('&', '&&')}&R&A")
    sheet.set_footer("&L&F&RPage &P of &N")
    return sheet


def height_for(*texts: tuple[object, int]) -> int:
    """The height of a row that holds each text in a column of its width."""
    return LINE_HEIGHT * max(len(textwrap.wrap(str(text), width)) or 1 for text, width in texts) + 3


def format_for(values: Sequence[Value]) -> str:
    """A number format that lines a column up and hides none of its digits."""
    if any(isinstance(value, date) for value in values):
        return DATE_FORMAT
    numbers = [value for value in values if isinstance(value, float)]
    for decimals in range(1, MOST_DECIMALS + 1):
        if any(number % 1 for number in numbers) and all(round(each, decimals) == each for each in numbers):
            return "0." + "0" * decimals
    return "General"
