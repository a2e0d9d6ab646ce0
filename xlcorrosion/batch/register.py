"""Matching tonight's files with the assets that an output folder already knows."""

import contextlib
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from xlcorrosion.batch.naming import Source, alternatives, folded
from xlcorrosion.batch.records import Record
from xlcorrosion.batch.stamps import file_digest
from xlcorrosion.batch.state import State


def site_of(path: Path, state: State) -> Path:
    """The outermost folder that was reported on as a site and holds `path`; or else `path` itself."""
    holding = [folder for folder in map(state.locate, state.folders) if path.is_relative_to(folder)]
    return min(holding, key=lambda folder: len(folder.parts), default=path)


def enrol(sources: Sequence[Source], state: State) -> dict[Path, Record]:
    """A record for each file. An asset keeps its reports' names, and a newcomer takes ones that are free."""
    _follow_moves(sources, state)
    names = {record.name for record in state.records.values()}
    stems = {folded(record.stem) for record in state.records.values()}
    enrolled = {}
    for source in sources:
        key = state.key(source.path)
        record = state.records.get(key)
        # A file first reported on by itself takes its place in the site when the whole site is given.
        if record is None or source.name.endswith(f"/{record.name}"):
            if record:
                names.discard(record.name)
            free = next(
                each
                for each in alternatives(source)
                if folded(each.stem) not in stems and each.name not in names
            )
            names.add(free.name)
            stems.add(folded(free.stem))
            record = record or Record(key, free.name, free.stem, source.path.stem)
            record = replace(record, name=free.name, stem=free.stem, current=(), fingerprint=None)
        enrolled[source.path] = replace(record, missing=False)
    return enrolled


def _follow_moves(sources: Sequence[Source], state: State) -> None:
    """Recognise a site that has moved, or whose output folder has, by a file of the same name and content."""
    arrived = [source for source in sources if state.key(source.path) not in state.records]
    by_name = {folded(record.name): record for record in state.records.values()}
    moves: dict[tuple[Path, Path], list[tuple[Source, Record]]] = defaultdict(list)
    for source in arrived:
        record = by_name.get(folded(source.name))
        if record and not os.path.lexists(old := state.locate(record.path)):
            depth = len(PurePosixPath(source.name).parts)
            moves[Path(*old.parts[:-depth]), Path(*source.path.parts[:-depth])].append((source, record))
        elif record and _same_file(state.locate(record.path), source.path):
            _move(record, source.path, state)
    for (old, new), pairs in moves.items():
        if any(_same_content(source.path, record) for source, record in pairs):
            for record in list(state.records.values()):
                was = state.locate(record.path)
                if was.is_relative_to(old) and not os.path.lexists(was):
                    _move(record, new / was.relative_to(old), state)


def _move(record: Record, path: Path, state: State) -> None:
    if (key := state.key(path)) not in state.records and record.path in state.records:
        del state.records[record.path]
        state.records[key] = replace(record, path=key)


def _same_file(one: Path, other: Path) -> bool:
    """As through a mapped drive and its network path, or in another letter case."""
    with contextlib.suppress(OSError):
        return one.samefile(other)
    return False


def _same_content(path: Path, record: Record) -> bool:
    with contextlib.suppress(OSError):
        return path.is_file() and file_digest(path) == record.sha256
    return False
