"""This Python and its xlwings, as Excel must be told of them."""

import site
import sys
from importlib import metadata
from pathlib import Path

from xlcorrosion.hosts.base import XLWINGS, HostError, reinstall
from xlcorrosion.hosts.excel.package import Settings


def starter() -> Path:
    path = Path(str(_xlwings().locate_file("xlwings/quickstart_addin_ribbon.xlam")))
    if not path.is_file():
        raise HostError(f"xlwings lacks its starter add-in, {path}. {reinstall(XLWINGS)}")
    return path


def settings() -> Settings:
    version = _xlwings().version
    return Settings(_launchable(sys.executable), str(_dll_folder(version)), version)


def from_microsoft_store() -> bool:
    """Windows keeps what such a Python writes under APPDATA where other programs do not see it."""
    return "windowsapps\\pythonsoftwarefoundation" in sys.base_prefix.lower()


def _xlwings() -> metadata.Distribution:
    try:
        return metadata.distribution("xlwings")
    except metadata.PackageNotFoundError:
        raise HostError(f"xlwings is not installed. {reinstall(XLWINGS)}") from None


def _dll_folder(version: str) -> Path:
    """The two folders in which xlwings' VBA looks, then those that pip may have used."""
    beside = Path(sys.executable).parent
    for folder in (beside, beside.parent, Path(sys.prefix), Path(site.getuserbase())):
        if dlls := list(folder.glob(f"xlwings[36][24]-{version}.dll")):
            for dll in dlls:  # Excel may be 32-bit, and this Python could not load that DLL to try it.
                if not dll.read_bytes().startswith(b"MZ"):
                    raise HostError(f"{dll} is damaged. {reinstall(XLWINGS)}")
            return folder
    if sys.platform == "win32":
        raise HostError(f"xlwings64-{version}.dll is not in {sys.prefix}. {reinstall(XLWINGS)}")
    return Path(sys.prefix)


def _launchable(python: str) -> str:
    """xlwings' DLL takes its command in the PC's code page. Other letters need the path's 8.3 form."""
    if _fits_command(python):
        return python
    if sys.platform == "win32":
        import ctypes

        short = ctypes.create_unicode_buffer(32768)
        if ctypes.windll.kernel32.GetShortPathNameW(python, short, len(short)) and _fits_command(short.value):
            return short.value
    raise HostError(
        f"Excel cannot start {python}, because of a character in that path. "
        "Install xlcorrosion in a folder with a plain name, such as C:\\xlcorrosion."
    )


def _fits_command(path: str) -> bool:
    encoding = "mbcs" if sys.platform == "win32" else "utf-8"
    # "$(" starts one of the DLL's own placeholders.
    return "$(" not in path and path.encode(encoding, "replace").decode(encoding) == path
