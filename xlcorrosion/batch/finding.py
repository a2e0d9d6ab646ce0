"""From the paths that a user gave to the files to assess."""

import os
import stat
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from xlcorrosion.batch.naming import Source, name_sources
from xlcorrosion.workbook.formats import SUFFIXES

ASSETS = "assets"
_LOCK_PREFIX = "~$"


class CannotStart(Exception):
    """The paths or the output folder leave nothing that can safely be done."""


@dataclass(frozen=True)
class Found:
    """`problems` are folders that could not be searched; `notes` say what was passed over."""

    sources: list[Source]
    problems: list[str]
    notes: list[str]


def find_sources(paths: Sequence[Path], out: Path) -> Found:
    """The files named, and the workbooks at any depth in the folders named, each once.

    No source lies in the folder that reports are written to, so none can be written over.
    """
    assets = _real(out / ASSETS)
    search = _Search(ours={_real(out), assets})
    files: dict[Path, tuple[Path, Path]] = {}
    for given in paths:
        path = Path(os.path.abspath(given))  # noqa: PTH100 - a link keeps the name that the user knows
        folder = path if path.is_dir() else path.parent
        for file in search.workbooks(path) if path.is_dir() else [path]:
            if not file.name.startswith(_LOCK_PREFIX):
                files.setdefault(_real(file), (file, folder))
    for real, (file, _) in files.items():
        if real.is_relative_to(assets):
            raise CannotStart(f"{file} is in {assets}, where reports are written. Choose another --out.")
    if not files:
        nothing = f"no workbook ({', '.join(sorted(SUFFIXES))}) was found in {', '.join(map(str, paths))}."
        raise CannotStart(" ".join([nothing, *search.problems, *search.notes]))
    return Found(name_sources(dict(files.values())), search.problems, search.notes)


@dataclass
class _Search:
    ours: set[Path]
    visited: set[Path] = field(default_factory=set)
    problems: list[str] = field(default_factory=list)
    outputs: list[Path] = field(default_factory=list)
    others: Counter[str] = field(default_factory=Counter)

    def workbooks(self, folder: Path) -> Iterator[Path]:
        if _real(folder) in self.visited:
            return
        self.visited.add(_real(folder))
        try:
            with os.scandir(folder) as listing:
                entries = sorted((each for each in listing if not _hidden(each)), key=lambda each: each.name)
        except OSError as error:
            self.problems.append(f"{folder}: the folder could not be searched: {error.strerror}.")
            return
        for entry in entries:
            path = Path(entry)
            if os.path.isdir(path):  # noqa: PTH112 - unlike Path.is_dir, it never raises
                if _real(path) in self.ours:
                    self.outputs.append(path)
                else:
                    yield from self.workbooks(path)
            elif path.suffix.lower() in SUFFIXES:
                yield path
            elif path.suffix.lower() != ".toml":
                self.others[path.suffix.lower() or "with no ending"] += 1

    @property
    def notes(self) -> list[str]:
        notes = [f"Passed over {folder}, where reports are written." for folder in self.outputs]
        if self.others:
            kinds = ", ".join(f"{count:,} {ending}" for ending, count in self.others.most_common())
            notes.append(f"Passed over files of other kinds: {kinds}.")
        return notes


def _hidden(entry: os.DirEntry[str]) -> bool:
    if entry.name.startswith((".", _LOCK_PREFIX)):
        return True
    # Only Windows has the attribute, and there the listing has already fetched it.
    details = entry.stat(follow_symlinks=False) if os.name == "nt" else None
    return bool(getattr(details, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN)


def _real(path: Path) -> Path:
    """Like Path.resolve, which before Python 3.13 raises for a link that leads back to itself."""
    return Path(os.path.realpath(path))
