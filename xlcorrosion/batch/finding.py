"""From the paths that a user gave to the files to assess."""

import os
import stat
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from xlcorrosion.assets.site import SITE_FILE, is_site_file
from xlcorrosion.batch.naming import Source, name_sources
from xlcorrosion.batch.records import ASSETS
from xlcorrosion.files import SUFFIXES

STATE_FILE = ".xlcorrosion-state.jsonl"
_PLAN_WORKBOOK = "plan.xlsx"
_LOCK_PREFIX = "~$"


class CannotStart(Exception):
    """The paths or the output folder leave nothing that can safely be done."""


@dataclass(frozen=True)
class Found:
    """`problems` say which folders were empty or `unreachable`; `notes` say what was passed over."""

    sources: list[Source]
    problems: list[str]
    notes: list[str]
    unreachable: list[Path]
    site_books: list[Path]


def absolute(path: Path) -> Path:
    return Path(os.path.abspath(path))  # noqa: PTH100 - a link keeps the name that the user knows


def find_sources(
    paths: Sequence[Path],
    out: Path | None,
    known: Sequence[Path] = (),
    sites: Sequence[Path] = (),
    plan_is_ours: bool = False,
) -> Found:
    """The files named, and the workbooks at any depth in the folders named, each once.

    No source lies where reports are written, so none can be written over. A path that gives nothing is a
    wrong call, unless it held files `known` from earlier runs. A file in one of `sites` is named from there.
    """
    assets, plan = (_real(out / ASSETS), _real(out / _PLAN_WORKBOOK)) if out else (None, None)
    search = _Search(ours={_real(out), assets} if out and assets else set())
    files: dict[Path, tuple[Path, Path]] = {}
    books: list[Path] = []
    for given in paths:
        path = absolute(given)
        held = any(each.is_relative_to(path) for each in known)
        if not os.path.exists(path):  # noqa: PTH110 - unlike Path.exists, it never raises
            if not held:
                raise CannotStart(f"{given} does not exist, or cannot be reached.")
            search.problems.append(f"{path} does not exist, or cannot be reached.")
            search.unreachable += [] if path in known else [path]
            continue
        listed = list(search.workbooks(path)) if path.is_dir() else [path]
        books += [file for file in listed if file.name.casefold() == SITE_FILE and path.is_dir()]
        listed = [file for file in listed if not is_site_file(file.name)]
        if held and not listed and path not in search.unreachable and _real(path) not in search.repeated:
            search.problems.append(f"{path} has no workbook in it any more. Is its drive connected?")
        folder = path if path.is_dir() else path.parent
        folder = next((site for site in sites if folder.is_relative_to(site)), folder)
        for file in listed:
            if not file.name.startswith(_LOCK_PREFIX):
                files.setdefault(_real(file), (file, folder))
    if plan and plan_is_ours:
        files.pop(plan, None)
    for real, (file, _) in files.items():
        if assets and real.is_relative_to(assets):
            raise CannotStart(f"{file} is in {assets}, where reports are written. Choose another --out.")
        if real == plan:
            raise CannotStart(f"{file} is where the plan is written. Choose another --out.")
    if not (files or books or (known and search.problems)):
        nothing = f"no workbook ({', '.join(sorted(SUFFIXES))}) was found in {', '.join(map(str, paths))}."
        raise CannotStart(" ".join([nothing, *search.problems, *search.notes]))
    return Found(name_sources(dict(files.values())), search.problems, search.notes, search.unreachable, books)


@dataclass
class _Search:
    ours: set[Path]
    visited: set[Path] = field(default_factory=set)
    problems: list[str] = field(default_factory=list)
    repeated: set[Path] = field(default_factory=set)
    unreachable: list[Path] = field(default_factory=list)
    outputs: list[Path] = field(default_factory=list)
    others: Counter[str] = field(default_factory=Counter)

    def workbooks(self, folder: Path) -> Iterator[Path]:
        if _real(folder) in self.visited:
            self.repeated.add(_real(folder))
            return
        self.visited.add(_real(folder))
        try:
            with os.scandir(folder) as listing:
                entries = sorted((each for each in listing if not _hidden(each)), key=lambda each: each.name)
        except OSError as error:
            self.problems.append(f"{folder}: the folder could not be searched: {error.strerror}.")
            self.unreachable.append(folder)
            return
        # Another run's output folder, such as the one that Excel's Report button makes.
        if _real(folder) not in self.ours and os.path.lexists(folder / STATE_FILE):
            entries = [each for each in entries if each.name not in (ASSETS, _PLAN_WORKBOOK)]
            self.outputs.append(folder / ASSETS)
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
