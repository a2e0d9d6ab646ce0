"""Installing, upgrading and uninstalling the Windows package, for one user."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from xlcorrosion import __version__
from xlcorrosion.desktop import nights, reporting, shell
from xlcorrosion.hosts.base import PACKAGE_MARK, HostError
from xlcorrosion.hosts.excel import installation as addin

KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\xlcorrosion"
ENTRIES = {
    "Report on a folder": "report",
    "Report on a folder every night": "schedule",
    "Stop the nightly reports": "unschedule",
    "Report on the examples": "examples",
    "Check the installation": "doctor",
}
_SEND_TO = "xlcorrosion report.lnk"
# A running Python cannot delete itself. cmd reads a whole line first, so this file can.
_UNINSTALL = """\
@echo off
cd /d "%SystemRoot%"
"%~dp0python.exe" -m xlcorrosion.desktop uninstall %*
if errorlevel 1 exit /b 1
rmdir /s /q "%~dp0." & exit 0
"""


def install(folder: Path | None) -> int:
    """Copy this Python and its libraries to where they can stay, and let that copy set itself up."""
    source = Path(sys.prefix)
    if not (source / PACKAGE_MARK).is_file():
        raise HostError("Only the Windows package installs itself. Run: xlcorrosion addin install")
    earlier = shell.read_value(KEY, "InstallLocation")
    home = Path(folder or earlier or Path(os.environ["LOCALAPPDATA"], "Programs", "xlcorrosion")).absolute()
    if earlier and Path(earlier) != home and Path(earlier, PACKAGE_MARK).is_file():
        raise HostError(f"xlcorrosion is already in {earlier}. To move it, uninstall it first.")
    _refuse_if_in_use([addin.location(), *_programs(home)])
    print(f"Installing xlcorrosion {__version__} in {home}. This takes a minute or two.")
    replace_folder(source, home)
    return subprocess.call([home / "python.exe", "-m", "xlcorrosion.desktop", "register", "--quiet"])


def replace_folder(source: Path, home: Path) -> None:
    """The old version stays whole until the new one is, and no file of it is left among the new."""
    if home.resolve().is_relative_to(source.resolve()) or source.resolve().is_relative_to(home.resolve()):
        raise HostError(
            f"The package cannot be installed in {home}, where it was unzipped. Unzip it elsewhere."
        )
    if home.exists() and any(home.iterdir()) and not (home / PACKAGE_MARK).is_file():
        raise HostError(f"{home} holds other files, which uninstalling would delete. Name an empty folder.")
    new, old = (home.with_name(f".{home.name}.{age}") for age in ("new", "old"))
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)
    try:
        # copyfile leaves behind the mark that Windows puts on downloaded files.
        shutil.copytree(source, new, copy_function=shutil.copyfile)
        if home.exists():
            home.rename(old)
        new.rename(home)
    except OSError as error:
        if old.exists():
            old.rename(home)
        cause = error.args[0][0][2] if isinstance(error, shutil.Error) else error
        raise HostError(
            f"Nothing was changed, because {home} could not be written: {cause}. "
            "Close Excel and any window that shows that folder, see that the disk has room, and try again."
        ) from error
    finally:
        shutil.rmtree(new, ignore_errors=True)
    shutil.rmtree(old, ignore_errors=True)


def register() -> int:
    """Make this Python the user's xlcorrosion, and check it."""
    home, python = Path(sys.prefix), Path(sys.executable)
    uninstaller = home / "Uninstall.cmd"
    uninstaller.write_text(_UNINSTALL, encoding="ascii", newline="\r\n")
    shell.write_values(
        KEY,
        {
            "DisplayName": "xlcorrosion",
            "DisplayVersion": __version__,
            "InstallLocation": str(home),
            "UninstallString": f'"{uninstaller}"',
            "NoModify": 1,
            "NoRepair": 1,
        },
    )
    _remove_shortcuts()
    for name, action in ENTRIES.items():
        shell.make_shortcut(_menu() / f"{name}.lnk", python, "-m", "xlcorrosion.desktop", action)
    shell.make_shortcut(
        shell.known_folder("SENDTO") / _SEND_TO, python, "-m", "xlcorrosion.desktop", "report"
    )
    shell.keep_on_path(home / "Scripts", wanted=True)
    addin.install()
    if code := reporting.run("doctor"):
        print("\nxlcorrosion was copied, but its check failed. The remedy is above.")
    else:
        print("\nInstalled. Excel now has an xlcorrosion tab, and the Start menu an xlcorrosion folder.")
    return code


def uninstall(*, ask: bool) -> int:
    """Undo `register`. On success, Uninstall.cmd deletes this Python's folder."""
    home = Path(sys.prefix)
    if not (home / PACKAGE_MARK).is_file():
        raise HostError("Only the Windows package uninstalls itself. Run: xlcorrosion addin remove")
    if ask and not shell.confirm("Remove xlcorrosion from this PC? Your workbooks and reports stay."):
        raise HostError("Nothing was removed.")
    _refuse_if_in_use([addin.location(), home / "pythonw.exe", *home.glob("xlwings*.dll")])
    addin.remove()
    nights.unschedule()
    _remove_shortcuts()
    shell.keep_on_path(home / "Scripts", wanted=False)
    shell.delete_key(KEY)
    print("xlcorrosion is uninstalled. Your workbooks and reports were left where they are.")
    return 0


def _menu() -> Path:
    return shell.known_folder("PROGRAMS") / "xlcorrosion"


def _remove_shortcuts() -> None:
    for shortcut in (*_menu().glob("*.lnk"), shell.known_folder("SENDTO") / _SEND_TO):
        shortcut.unlink(missing_ok=True)
    if _menu().is_dir() and not any(_menu().iterdir()):
        _menu().rmdir()


def _programs(home: Path) -> list[Path]:
    return [*home.glob("*.exe"), *home.glob("xlwings*.dll")]


def _refuse_if_in_use(files: Iterable[Path | None]) -> None:
    """Windows lets nobody write to a program that is running, or to an add-in that Excel has open."""
    for file in files:
        if file and file.is_file():
            try:
                file.open("r+b").close()
            except PermissionError:
                raise HostError(
                    f"Nothing was changed, because {file} is in use. Close every Excel and xlcorrosion "
                    "window, let any report finish, and try again."
                ) from None
