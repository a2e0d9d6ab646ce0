"""What every spreadsheet host has in common.

A host is a package that exports ``build(out)``, ``install()``, ``remove()`` and ``status()``.
"""

import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

State = Literal["ok", "warning", "missing", "broken", "not applicable"]
XLWINGS = "xlwings==0.37.8"  # The version that remedies ask for.
PACKAGE_MARK = "xlcorrosion-package.txt"  # Lies beside the Python of the Windows package.


class HostError(Exception):
    """An add-in could not be built, installed or removed. The message gives the cause and the remedy."""


@dataclass(frozen=True)
class Finding:
    """The outcome of one check of an installation, as ``xlcorrosion doctor`` prints it."""

    subject: str
    state: State
    detail: str
    remedy: str | None = None


def reinstall(*requirements: str) -> str:
    """The remedy for damaged libraries, or with none named for xlcorrosion itself, in this very Python."""
    if Path(sys.prefix, PACKAGE_MARK).is_file():
        return "Close Excel, unzip the Windows package afresh and double-click Install."
    if requirements:
        return f'Run: "{sys.executable}" -m pip install --force-reinstall {" ".join(requirements)}'
    return "Install xlcorrosion again; in a checkout, delete the .venv folder and run this again."


def run_briefly(command: list[str], seconds: float) -> tuple[int | None, bytes]:
    """A command's exit code, or None if it ran out of time, and what it printed.

    That goes to a file. A pipe would be waited on for as long as anything that the command started lives.
    """
    with tempfile.TemporaryFile() as printed:
        try:
            code = subprocess.call(
                command, stdin=subprocess.DEVNULL, stdout=printed, stderr=printed, timeout=seconds
            )
        except subprocess.TimeoutExpired:
            code = None
        printed.seek(0)
        return code, printed.read()


def write_whole(path: Path, content: bytes, staging: Path | None = None) -> None:
    """Replace a file whole or not at all. It is first written in `staging`, by default its own folder."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = (staging or path.parent) / f".{path.name}.{os.getpid()}.partial"
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
