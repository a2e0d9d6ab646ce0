"""Printing with PlutoPrint, which needs no system library. Import this only once it has loaded."""

import ctypes
import functools
import io
import sys

import plutoprint

from xlcorrosion import fonts
from xlcorrosion.report.pdf import links
from xlcorrosion.report.pdf.environment import variables
from xlcorrosion.report.pdf.headings import kept_with_next

_STYLE = """
* { font-variant-ligatures: none !important }  /* One would be copied, and searched, as a single letter. */
* { overflow-wrap: break-word !important }     /* It takes `anywhere` to mean at the end of every line. */
"""
_NOTHING = '<svg xmlns="http://www.w3.org/2000/svg" width="0" height="0"/>'


class _NoFetching(plutoprint.ResourceFetcher):
    """PlutoPrint decodes data: URLs itself, and asks this for all others, an SVG's among them."""

    def fetch_url(self, url: str) -> plutoprint.ResourceData:
        return plutoprint.ResourceData(_NOTHING, "image/svg+xml")  # To raise would print a warning.


def print_page(html: str) -> bytes:
    """The page as a PDF. Nothing that it refers to is loaded, apart from data: URLs."""
    return links.keeping_relative(_print, html)


def _print(html: str) -> bytes:
    _load_fonts()
    book = plutoprint.Book()
    book.custom_resource_fetcher = _NoFetching()
    book.load_html(kept_with_next(html), user_style=_STYLE, base_url=links.BASE)
    # What is not a date is left out, so that the same page always gives the same bytes.
    book.set_metadata(plutoprint.PDF_METADATA_CREATION_DATE, "none")
    output = io.BytesIO()
    book.write_to_pdf_stream(output)
    return output.getvalue()


@functools.cache
def _load_fonts() -> None:
    """PlutoPrint reads its font settings once, for its first page.

    Rules in the page would not reach the charts, and would have the font read again for every report.
    """
    with variables({"FONTCONFIG_FILE": _font_settings()}):
        book = plutoprint.Book()
        book.load_html("<p>A</p>")
        book.get_page_count()


def _font_settings() -> str:
    """On Windows the path is read in the code page, which may lack its letters but not its short name's."""
    if sys.platform != "win32":
        return str(fonts.FOLDER / "plutoprint.conf")
    path, short = str(fonts.FOLDER / "plutoprint_windows.conf"), ctypes.create_unicode_buffer(32_768)
    ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short))
    return short.value or path
