"""Building the add-in, and putting it in Excel's start-up folder, which Excel trusts by default."""

import os
from pathlib import Path

from xlcorrosion.hosts.base import Finding, HostError, write_whole
from xlcorrosion.hosts.excel import package, python
from xlcorrosion.hosts.excel.vba import module_source

_SUBJECT = "Excel add-in"
_INSTALL = "Close Excel and run: xlcorrosion addin install"


def build(out: Path) -> list[Path]:
    """Write the add-in, pointed at this Python, and its VBA as text."""
    files = {out / package.NAME: _addin(), out / "xlcorrosion.bas": module_source().encode("ascii")}
    for path, content in files.items():
        _write(path, content, out)
    return list(files)


def install() -> str:
    target = _required_target()
    if python.from_microsoft_store():
        raise HostError(
            "This Python is from the Microsoft Store, and Excel would not see the add-in that it installs. "
            "Install Python from python.org, install xlcorrosion with it, and run this again."
        )
    # Excel opens every file in XLSTART, so the unfinished one is kept in the folder above.
    _write(target, _addin(), target.parent.parent)
    return f"Installed {target}. Start Excel afresh and type =XLC_VERSION() in a cell."


def remove() -> str:
    target = _required_target()
    try:
        target.unlink()
    except FileNotFoundError:
        return f"Nothing to remove: there is no {target}."
    except OSError as error:
        raise _failure(target, "removed", error) from error
    return f"Removed {target}."


def status() -> Finding:
    target = location()
    if target is None:
        return Finding(_SUBJECT, "not applicable", "It needs Excel on Windows.")
    if not target.exists():
        return Finding(_SUBJECT, "missing", f"There is no {target}.", _INSTALL)
    try:
        wanted = python.settings()
    except HostError as error:
        return Finding(_SUBJECT, "broken", "It cannot use this Python.", str(error))
    if problem := _mismatch(target, wanted):
        return Finding(_SUBJECT, "broken", problem, _INSTALL)
    return Finding(_SUBJECT, "ok", f"{target}, for this Python and xlwings {wanted.xlwings_version}.")


def _mismatch(target: Path, wanted: package.Settings) -> str | None:
    try:
        found, current = package.read_settings(target), package.is_current(target)
    except Exception as error:  # Damage can surface in the zip, the XML or the VBA project.
        return f"{target} cannot be read ({error})."
    if os.path.normcase(found.python) != os.path.normcase(wanted.python):
        return f"It starts {found.python}, but this Python is {wanted.python}."
    if found.xlwings_version != wanted.xlwings_version:
        return f"It is for xlwings {found.xlwings_version}, but {wanted.xlwings_version} is installed."
    if os.path.normcase(found.dll_folder) != os.path.normcase(wanted.dll_folder):
        return f"It looks for xlwings' DLL in {found.dll_folder}, but that is in {wanted.dll_folder}."
    return None if current else "It was built by another version of xlcorrosion."


def _addin() -> bytes:
    return package.make(python.starter(), python.settings())


def location() -> Path | None:
    """Where the add-in goes. None where there is no APPDATA, which is anywhere but Windows."""
    appdata = os.environ.get("APPDATA")
    return Path(appdata, "Microsoft", "Excel", "XLSTART", package.NAME) if appdata else None


def _required_target() -> Path:
    if (target := location()) is None:
        raise HostError(
            "The Excel add-in needs Windows, and this system has no APPDATA folder. "
            "For LibreOffice Calc, add: --host libreoffice"
        )
    return target


def _write(path: Path, content: bytes, staging: Path) -> None:
    try:
        write_whole(path, content, staging)
    except OSError as error:
        raise _failure(path, "written", error) from error


def _failure(path: Path, verb: str, error: OSError) -> HostError:
    message = f"{path} could not be {verb}: {error.strerror or error}."
    if isinstance(error, PermissionError):
        message += " Excel holds the add-in while it runs: close every Excel window and try again."
    return HostError(message)
