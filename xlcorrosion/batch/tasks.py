"""What goes to a worker and what comes back. Nothing here loads a heavy library."""

import hashlib
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from xlcorrosion.batch.records import Record
from xlcorrosion.batch.stamps import fingerprint
from xlcorrosion.report.look import Look, asset_look


@dataclass(frozen=True)
class Request:
    """What is asked of every file in a run. `recipe` is a digest of the version, overrides and look."""

    out: Path
    formats: tuple[str, ...]
    as_of: date
    overrides: dict[str, str]
    look: Look
    recipe: str

    def look_for(self, path: Path) -> tuple[Look, str | None]:
        """A file's own look. A logo that cannot be used must not cost a verdict, so it gives a warning."""
        try:
            return asset_look(self.look, path, self.overrides), None
        except (ValueError, OSError) as error:
            return self.look, f"The Company, Logo and Paper size settings were not all used. {error}"

    def fingerprint(self, path: Path, name: str) -> str | None:
        """Of all that a file's reports rest on, apart from the day."""
        look, warning = self.look_for(path)
        return fingerprint(path, name, self.recipe, hashlib.sha256(look.logo or b"").hexdigest(), warning)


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
