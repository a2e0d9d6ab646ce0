"""`xlcorrosion doctor`: what is missing on this PC, and the remedy."""

import atexit
import platform
import sys
from collections.abc import Callable
from importlib import import_module

import typer

from xlcorrosion import __version__
from xlcorrosion.commands.addin import Host
from xlcorrosion.commands.console import say
from xlcorrosion.hosts.base import XLWINGS, Finding, reinstall

_INDENT = len("not applicable") + 2


def doctor() -> None:
    """Check Python, xlwings, the add-ins and the PDF engine, and give the remedy for each.

    On Windows it starts Python as Excel does, and calculates a formula.
    Exits 1 if anything is broken or no PDF can be made. An add-in that is not installed is only reported.
    """
    findings = [
        _checked("Python", _python),
        _checked("xlwings", _xlwings),
        _checked("Excel add-in", lambda: Host.EXCEL.load().status()),
        _checked("Excel's formulas", lambda: import_module("xlcorrosion.hosts.excel.client").status()),
        _checked("Microsoft Defender", lambda: import_module("xlcorrosion.hosts.excel.defender").status()),
        _checked("LibreOffice functions", lambda: Host.LIBREOFFICE.load().status()),
        pdf := _checked("PDF engine", _pdf),
    ]
    for finding in findings:
        say(f"{finding.state:<{_INDENT}}{finding.subject}: {finding.detail}")
        if finding.remedy:
            say(f"{'':<{_INDENT}}Remedy: {finding.remedy}")
    if pdf.state != "ok" or any(finding.state == "broken" for finding in findings):
        raise typer.Exit(1)


def _checked(subject: str, check: Callable[[], Finding]) -> Finding:
    """A damaged library can raise anything, and must not stop the other checks."""
    try:
        return check()
    except Exception as error:
        return Finding(subject, "broken", f"{type(error).__name__}: {error}", reinstall())


def _python() -> Finding:
    """Works every function's example, which shows that NumPy and SciPy load and run."""
    from xlcorrosion.formulas import registry

    for formula in registry().values():
        result = formula(**formula.example.arguments)
        if isinstance(result, str) and result.startswith("#"):
            return Finding("Python", "broken", f"{formula.name} gives {result}", reinstall())
    detail = f"{platform.python_version()} at {sys.executable}, running xlcorrosion {__version__}."
    return Finding("Python", "ok", detail)


def _xlwings() -> Finding:
    try:
        version = import_module("xlwings").__version__
        if sys.platform == "win32":
            import_module("xlwings.com_server")  # xlwings itself imports without pywin32.
            # At exit it would kill any Excel in which it sees no workbook, such as one that is starting.
            atexit.unregister(import_module("xlwings._xlwindows").cleanup)
    except ImportError as error:
        remedy = reinstall(XLWINGS, "pywin32") if sys.platform == "win32" else reinstall(XLWINGS)
        return Finding("xlwings", "broken", f"It cannot be loaded ({error}).", remedy)
    return Finding(
        "xlwings", "ok", f"{version}, with {len(import_module('xlcorrosion.udfs').__all__)} functions."
    )


def _pdf() -> Finding:
    """Prints a page, since an engine that is present may still fail."""
    from xlcorrosion.report import pdf

    try:
        pdf.render_pdf("<!DOCTYPE html><title>Test</title><p>Test</p>")
    except pdf.PdfUnavailable as error:
        return Finding(
            "PDF engine", "broken" if pdf.engine() else "missing", "No PDF can be made.", str(error)
        )
    return Finding("PDF engine", "ok", f"{pdf.engine()} printed a test page.")
