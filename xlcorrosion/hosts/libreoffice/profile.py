"""Finding LibreOffice and the user's profile, and editing its Standard Basic library."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from xlcorrosion.hosts.base import HostError, write_whole

PROFILE_VARIABLE = "XLCORROSION_LIBREOFFICE_PROFILE"
_SET_UP = re.compile(rb'"ooSetupInstCompleted"[^>]*><value>true<')


def soffice() -> str | None:
    return shutil.which("soffice") or shutil.which("libreoffice")


def location() -> Path:
    """The folder that holds the profile's `user` folder."""
    if chosen := os.environ.get(PROFILE_VARIABLE):
        return Path(chosen).resolve()
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice", "4").absolute()


def require_closed(profile: Path) -> None:
    """A running LibreOffice would not see a change, and could write its own library over it."""
    if (lock := profile / ".lock").exists():
        raise HostError(
            "LibreOffice is running. Close all its windows and run this again. "
            f"If it is closed already, it ended abruptly: delete {lock}."
        )


def prepare(profile: Path, program: str) -> None:
    """Have LibreOffice make a new profile now, since its first start replaces the Standard library."""
    if _is_set_up(profile):
        return
    command = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--terminate_after_init"]
    advice = "Start LibreOffice once, close it, and run this again."
    try:
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=180, check=False)
    except (OSError, subprocess.TimeoutExpired) as problem:
        raise HostError(f"LibreOffice could not be started ({problem}). {advice}") from None
    if not _is_set_up(profile):
        raise HostError(f"LibreOffice did not make its profile in {profile}. {advice}")


def _is_set_up(profile: Path) -> bool:
    settings = profile / "user" / "registrymodifications.xcu"
    return settings.is_file() and _SET_UP.search(settings.read_bytes()) is not None


class Library:
    """The Standard library's list of modules, of which the user's own are left as they are."""

    def __init__(self, profile: Path) -> None:
        self.path = profile / "user" / "basic" / "Standard" / "script.xlb"
        try:
            self._document = minidom.parseString(self.path.read_bytes())
        except (OSError, ExpatError) as problem:
            raise HostError(
                f"LibreOffice's list of macros, {self.path}, cannot be read ({problem}). "
                "Restore it from a backup, or reset the profile with Help > Restart in Safe Mode."
            ) from None
        self._root = self._document.getElementsByTagName("*")[0]

    def _entries(self, module: str) -> list[minidom.Element]:
        entries = self._root.getElementsByTagName("library:element")
        return [entry for entry in entries if entry.getAttribute("library:name") == module]

    def __contains__(self, module: str) -> bool:
        return bool(self._entries(module))

    def add(self, module: str) -> None:
        if module not in self:
            entry = self._document.createElement("library:element")
            entry.setAttribute("library:name", module)
            self._root.appendChild(entry)
            write_whole(self.path, self._document.toxml(encoding="UTF-8"))

    def discard(self, module: str) -> None:
        for entry in self._entries(module):
            self._root.removeChild(entry)
            write_whole(self.path, self._document.toxml(encoding="UTF-8"))
