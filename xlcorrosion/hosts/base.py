"""What every spreadsheet host has in common.

A host is a package that exports ``build(out)``, ``install()``, ``remove()`` and ``status()``.
"""

import os
import sys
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


def write_whole(path: Path, content: bytes, staging: Path | None = None) -> None:
    """Replace a file whole or not at all. It is first written in `staging`, by default its own folder."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = (staging or path.parent) / f".{path.name}.{os.getpid()}.partial"
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
