"""The PDF engines: which are wanted, in what order, and whether each is on this computer."""

import contextlib
import functools
import importlib
import io
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass

VARIABLE = "XLCORROSION_PDF_ENGINE"
NAMES = {"weasyprint": "WeasyPrint", "plutoprint": "PlutoPrint", "browser": "The browser"}
ENGINES = tuple(NAMES)


class PdfUnavailable(Exception):
    """No PDF can be made on this computer. The message gives the remedy."""


@dataclass(frozen=True)
class Engine:
    title: str
    print_page: Callable[[str], bytes]


def wanted() -> tuple[str, ...]:
    """The engines to try, in order. One that is asked for by name is used alone."""
    name = os.environ.get(VARIABLE, "").strip().lower()
    if name == "none":
        raise PdfUnavailable(f"PDF is switched off by {VARIABLE}=none. Remove that setting.")
    if name and name not in ENGINES:
        raise PdfUnavailable(f'{VARIABLE} is "{name}": use {", ".join(ENGINES)} or none.')
    return (name,) if name else ENGINES


def load(name: str) -> Engine | str:
    """The engine, or else why it is not to be had."""
    if name == "browser":
        return _browser()
    return _weasyprint() if name == "weasyprint" else _plutoprint()


def remedy(tried: tuple[str, ...]) -> str:
    """What to do when none of these engines gave a PDF."""
    if tried == ENGINES:
        return "Install xlcorrosion again, which restores PlutoPrint."
    own = {
        "weasyprint": f"install Pango for WeasyPrint ({_how_to_install_pango()})",
        "plutoprint": "install xlcorrosion again",
        "browser": "give the path of a working Edge, Chrome or Chromium in XLCORROSION_BROWSER",
    }
    return f"Leave out --pdf-engine and {VARIABLE}, so that another engine may print, or {own[tried[0]]}."


@functools.cache
def _weasyprint() -> Engine | str:
    # Without Pango the import prints a banner and raises OSError. With too old a Pango, or another
    # program's copy of it on PATH, it can raise anything.
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            version = importlib.import_module("weasyprint").__version__
        from xlcorrosion.report.pdf import weasy
    except Exception:
        return "WeasyPrint cannot load."
    return Engine(f"WeasyPrint {version}", weasy.print_page)


@functools.cache
def _plutoprint() -> Engine | str:
    try:
        version = importlib.import_module("plutoprint").__version__
        from xlcorrosion.report.pdf import pluto
    except Exception as error:
        return f"PlutoPrint cannot load ({error})."
    return Engine(f"PlutoPrint {version}", pluto.print_page)


def _browser() -> Engine | str:
    from xlcorrosion.report.pdf import browser

    try:
        program = browser.find_browser()
    except browser.BrowserFailed as error:
        return str(error)
    if program is None:
        return "No browser was found."
    return Engine(f"browser ({program})", functools.partial(browser.print_page, program))


def _how_to_install_pango() -> str:
    return {
        "win32": "in MSYS2: pacman -S mingw-w64-ucrt-x86_64-pango",
        "darwin": "brew install pango",
    }.get(
        sys.platform,
        "Debian or Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0; "
        "Fedora: sudo dnf install pango",
    )
