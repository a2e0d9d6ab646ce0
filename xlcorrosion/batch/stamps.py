"""Telling whether a file is as it was: an input by its content, and a report by the stamp taken of it."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

from xlcorrosion.assets.site import site_files
from xlcorrosion.batch.writing import write_whole
from xlcorrosion.reading.sidecars import settings_files


@dataclass(frozen=True)
class Stamp:
    """A file as we wrote it."""

    size: int
    modified_ns: int
    sha256: str

    def matches(self, path: Path) -> bool:
        """A copy has another time, so then the content decides."""
        try:
            now = path.stat()
            return now.st_size == self.size and (
                now.st_mtime_ns == self.modified_ns or file_digest(path) == self.sha256
            )
        except OSError:
            return False


def write_stamped(path: Path, content: bytes) -> Stamp:
    write_whole(path, content)
    return Stamp(len(content), path.stat().st_mtime_ns, hashlib.sha256(content).hexdigest())


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def digest(*parts: object) -> str:
    """Of plain values, in order."""
    return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()


def fingerprint(path: Path, *others: object) -> str | None:
    """Of a file, its settings files, its site workbooks and some plain values. None if any cannot be read.

    Times and sizes are not trusted here: a restored or synchronised file can change and keep both.
    """
    try:
        if not path.is_file():
            return None
        settings = [file_digest(each) if each.is_file() else None for each in settings_files(path)]
        sites = list(map(file_digest, site_files(path.parent)))
        return digest(file_digest(path), settings, sites, *others)
    except OSError:
        return None
