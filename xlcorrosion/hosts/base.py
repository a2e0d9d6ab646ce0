"""What every spreadsheet host has in common.

A host is a package that exports ``build(out)``, ``install()``, ``remove()`` and ``status()``.
"""

from dataclasses import dataclass
from typing import Literal

State = Literal["ok", "missing", "broken", "not applicable"]


class HostError(Exception):
    """An add-in could not be built, installed or removed. The message gives the cause and the remedy."""


@dataclass(frozen=True)
class Finding:
    """The outcome of one check of an installation, as ``xlcorrosion doctor`` prints it."""

    subject: str
    state: State
    detail: str
    remedy: str | None = None
