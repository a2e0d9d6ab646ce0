"""Putting the functions into a LibreOffice profile, checking them, and taking them out."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from xlcorrosion.hosts.base import Finding, HostError, write_whole
from xlcorrosion.hosts.libreoffice import basic, profile

_SUBJECT = "LibreOffice functions"
_INSTALL = "Close LibreOffice and run: xlcorrosion addin install --host libreoffice"
_LINUX_ONLY = "The LibreOffice functions run on Linux only."
_MODULE = Path("user", "basic", "Standard", f"{basic.MODULE}.xba")
_PYTHON = re.compile(r'XLC_PYTHON = "(file://([^"]*))"')


def build(out: Path) -> list[Path]:
    """Write the module as Basic text, which LibreOffice's macro editor can import."""
    path = out / f"{basic.MODULE}.bas"
    with _changing(out):
        write_whole(path, basic.source().encode())
    return [path]


def install() -> str:
    if not _on_linux():
        raise HostError(f"{_LINUX_ONLY} With Excel on Windows, leave out --host libreoffice.")
    if (program := profile.soffice()) is None:
        raise HostError("LibreOffice was not found. On Debian or Ubuntu: sudo apt install libreoffice-calc")
    module = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<!DOCTYPE script:module PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "module.dtd">\n'
        '<script:module xmlns:script="http://openoffice.org/2000/script" '
        f'script:name="{basic.MODULE}" script:language="StarBasic">{escape(basic.source())}</script:module>'
    )
    folder = profile.location()
    with _changing(folder):
        profile.require_closed(folder)
        profile.prepare(folder, program)
        library = profile.Library(folder)
        write_whole(folder / _MODULE, module.encode())
        library.add(basic.MODULE)
    return f"Installed the functions in {folder}. Start LibreOffice Calc and try =XLC_VERSION()."


def remove() -> str:
    folder = profile.location()
    with _changing(folder):
        if not (folder / _MODULE).exists():
            return f"The functions are not installed in {folder}."
        profile.require_closed(folder)
        profile.Library(folder).discard(basic.MODULE)
        (folder / _MODULE).unlink()
    return f"Removed the functions from {folder}."


def status() -> Finding:
    if not _on_linux():
        return Finding(_SUBJECT, "not applicable", _LINUX_ONLY)
    if profile.soffice() is None:
        return Finding(_SUBJECT, "not applicable", "LibreOffice was not found.")
    folder = profile.location()
    try:
        if not (folder / _MODULE).exists():
            return Finding(_SUBJECT, "missing", f"Not installed in {folder}.", _INSTALL)
        fault = _fault(folder)
    except (OSError, ElementTree.ParseError, HostError) as problem:
        fault = f"The installation in {folder} is damaged: {problem}"
    if fault:
        return Finding(_SUBJECT, "broken", fault, _INSTALL)
    return Finding(_SUBJECT, "ok", f"Installed in {folder}.")


def _on_linux() -> bool:
    return sys.platform.startswith("linux")


def _fault(folder: Path) -> str | None:
    if basic.MODULE not in profile.Library(folder):
        return f"The Standard library in {folder} does not list {basic.MODULE}."
    module = ElementTree.parse(folder / _MODULE).getroot().text or ""
    named = _PYTHON.search(module)
    if named is None or module.split() != basic.source(named[1]).split():
        return "They were edited, or installed by another version of xlcorrosion."
    python = Path(unquote(named[2]))
    if python.parent != Path(sys.executable).parent or not python.exists():
        return f"They calculate with another Python, {python}."
    return None


@contextmanager
def _changing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as problem:
        raise HostError(f"Could not write in {folder} ({problem}). Check that you may write there.") from None
