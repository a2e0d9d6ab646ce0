"""What goes to a worker and what comes back. Nothing here loads a heavy library."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from xlcorrosion.batch.records import Record
from xlcorrosion.report.look import Look


@dataclass(frozen=True)
class Request:
    """What is asked of every file in a run. `recipe` is a digest of the version, overrides and look."""

    out: Path
    formats: tuple[str, ...]
    as_of: date
    overrides: dict[str, str]
    look: Look
    recipe: str


@dataclass(frozen=True)
class Task:
    """A file, and what is known of it. With a `mishap` it is not opened again: its report says just that."""

    path: Path
    record: Record
    request: Request
    mishap: str | None = None


@dataclass(frozen=True)
class Outcome:
    """What became of a file. `failures` are reports that could not be written or removed."""

    record: Record
    failures: tuple[str, ...] = ()
    redone: bool = True

    @property
    def succeeded(self) -> bool:
        return bool(self.record.current) and not self.record.error and not self.failures
