"""HTML to PDF, by WeasyPrint or, where its system libraries are missing, by an installed browser."""

import contextlib
import functools
import importlib
import io
import os
import sys
from pathlib import Path
from types import ModuleType

from xlcorrosion.report.pdf.browser import BrowserFailed, find_browser, print_page


class PdfUnavailable(Exception):
    """No PDF can be made on this computer. The message gives the remedy."""


def render_pdf(html: str) -> bytes:
    """Print a self-contained page. Nothing that it refers to is loaded, apart from data: URLs."""
    chosen = _choose()
    if isinstance(chosen, Path):
        try:
            return print_page(chosen, html)
        except BrowserFailed as error:
            raise PdfUnavailable(
                f"{error} Name another browser in XLCORROSION_BROWSER, or {_pango_remedy()}."
            ) from error
    from xlcorrosion.report.pdf import weasy

    return weasy.print_page(html)


def engine() -> str | None:
    """What `render_pdf` would use, in words, or None when there is nothing."""
    try:
        chosen = _choose()
    except PdfUnavailable:
        return None
    return f"browser ({chosen})" if isinstance(chosen, Path) else f"WeasyPrint {chosen.__version__}"


def _choose() -> ModuleType | Path:
    """The WeasyPrint module, or the path of a browser."""
    wanted = os.environ.get("XLCORROSION_PDF_ENGINE", "").strip().lower()
    if wanted not in ("", "weasyprint", "browser", "none"):
        raise PdfUnavailable(f'XLCORROSION_PDF_ENGINE is "{wanted}": use weasyprint, browser or none.')
    if wanted == "none":
        raise PdfUnavailable(
            "PDF is switched off by XLCORROSION_PDF_ENGINE=none. Remove that setting and, "
            f"if there is still no PDF, install Edge, Chrome or Chromium, or {_pango_remedy()}."
        )
    if wanted != "browser":
        weasyprint = _weasyprint()
        if weasyprint is not None:
            return weasyprint
        if wanted == "weasyprint":
            raise PdfUnavailable(
                "WeasyPrint cannot load. Remove XLCORROSION_PDF_ENGINE to use a browser, "
                f"or {_pango_remedy()}."
            )
    try:
        browser = find_browser()
    except BrowserFailed as error:
        raise PdfUnavailable(f"{error} Correct that setting, or install Edge, Chrome or Chromium.") from error
    if browser is not None:
        return browser
    if wanted == "browser":
        raise PdfUnavailable(
            "No browser was found. Install Edge, Chrome or Chromium, or give its path in XLCORROSION_BROWSER."
        )
    raise PdfUnavailable(
        "WeasyPrint cannot load and no browser was found. "
        f"For PDF, install Edge, Chrome or Chromium, or {_pango_remedy()}."
    )


@functools.cache
def _weasyprint() -> ModuleType | None:
    # Without Pango the import prints a banner and raises OSError. With too old a Pango, or another
    # program's copy of it on PATH, a missing symbol is an AttributeError.
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            return importlib.import_module("weasyprint")
    except (OSError, ImportError, AttributeError):
        return None


def _pango_remedy() -> str:
    how = {
        "win32": "in MSYS2: pacman -S mingw-w64-ucrt-x86_64-pango",
        "darwin": "brew install pango",
    }.get(
        sys.platform,
        "Debian or Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0; "
        "Fedora: sudo dnf install pango",
    )
    return f"install Pango for WeasyPrint ({how})"
