"""What goes to a worker and what comes back. Nothing here loads a heavy library."""

import hashlib
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from xlcorrosion.batch.records import Part, Record
from xlcorrosion.batch.stamps import digest, fingerprint
from xlcorrosion.model.questions import Question
from xlcorrosion.report.look import Look, asset_look

# A piece of an asset as bytes, which only a worker opens: its own, and then any that it shares.
Packed = tuple[bytes, ...]


@dataclass(frozen=True)
class Request:
    """What is asked of every asset in a run. `recipe` is a digest of the version, overrides and look."""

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

    def look_digest(self, path: Path) -> str:
        look, warning = self.look_for(path)
        return digest(hashlib.sha256(look.logo or b"").hexdigest(), warning)

    def fingerprint(self, path: Path, name: str) -> str | None:
        """Of all that the reading of a file rests on."""
        return fingerprint(path, name, self.recipe, self.look_digest(path))


@dataclass(frozen=True)
class ReadTask:
    """A file to read and split. With a `mishap` it is not opened again: that is all there is to say of it."""

    key: str
    path: Path
    name: str
    request: Request
    mishap: str | None = None


@dataclass(frozen=True)
class Read:
    """A file's parts, each with its piece. With a `problem` it was not read, and its one part says so."""

    key: str
    parts: tuple[Part, ...]
    pieces: tuple[Packed, ...]
    sha256: str | None = None
    fingerprint: str | None = None
    look: str = ""
    problem: str | None = None


@dataclass(frozen=True)
class ReportTask:
    """An asset to judge and report on, from its `pieces`, oldest first, of which the `lead` is from `path`.

    `lost` are its files that cannot be used, each with why. `barred` are about the decisions that may be
    another asset's, and so do not count. With a `mishap` its report says just that.
    """

    record: Record
    path: Path
    request: Request
    pieces: tuple[Packed, ...]
    fingerprint: str
    cells: str
    lead: int = -1
    lost: tuple[tuple[str, str], ...] = ()
    latest_lost: bool = False
    barred: tuple[Question, ...] = ()
    questions: tuple[Question, ...] = ()
    mishap: str | None = None


@dataclass(frozen=True)
class Outcome:
    """What became of an asset. `failures` are reports that could not be written or removed."""

    record: Record
    failures: tuple[str, ...] = ()
    redone: bool = True

    @property
    def succeeded(self) -> bool:
        return bool(self.record.current) and not self.record.error and not self.failures


Task = ReadTask | ReportTask
Result = Read | Outcome
