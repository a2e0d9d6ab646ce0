"""Matching tonight's files with those that an output folder already knows."""

import contextlib
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from xlcorrosion.batch.naming import Source, alternatives, folded
from xlcorrosion.batch.records import Input
from xlcorrosion.batch.stamps import file_digest
from xlcorrosion.batch.state import State
from xlcorrosion.batch.tidying import without_copy


def site_of(path: Path, state: State) -> Path:
    """The outermost folder that was reported on as a site and holds `path`; or else `path` itself."""
    holding = [folder for folder in map(state.locate, state.folders) if path.is_relative_to(folder)]
    return min(holding, key=lambda folder: len(folder.parts), default=path)


def enrol(sources: Sequence[Source], state: State) -> set[str]:
    """Put the files in the state, and give their keys. A file keeps its names; a newcomer takes free ones."""
    _follow_moves(sources, state)
    names = {known.name for known in state.inputs.values()}
    stems = {folded(each.stem) for kept in (state.inputs, state.records) for each in kept.values()}
    enrolled = set()
    for source in sources:
        key = state.key(source.path)
        known = state.inputs.get(key)
        # A file first reported on by itself takes its place in the site when the whole site is given.
        if known is None or source.name.endswith(f"/{known.name}"):
            if known:
                names.discard(known.name)
                known = without_copy(known, state.out)
            free = next(
                each
                for each in alternatives(source)
                if folded(each.stem) not in stems and each.name not in names
            )
            names.add(free.name)
            stems.add(folded(free.stem))
            known = known or Input(key, free.name, free.stem)
            known = replace(known, name=free.name, stem=free.stem, fingerprint=None)
        state.inputs[key] = replace(known, missing=False) if known.missing else known
        enrolled.add(key)
    return enrolled


def _follow_moves(sources: Sequence[Source], state: State) -> None:
    """Recognise a site that has moved, or whose output folder has, by a file of the same name and content."""
    arrived = [source for source in sources if state.key(source.path) not in state.inputs]
    by_name = {folded(known.name): known for known in state.inputs.values()}
    moves: dict[tuple[Path, Path], list[tuple[Source, Input]]] = defaultdict(list)
    for source in arrived:
        known = by_name.get(folded(source.name))
        if known and not os.path.lexists(old := state.locate(known.path)):
            depth = len(PurePosixPath(source.name).parts)
            moves[Path(*old.parts[:-depth]), Path(*source.path.parts[:-depth])].append((source, known))
        elif known and _same_file(state.locate(known.path), source.path):
            _move(known, source.path, state)
    for (old, new), pairs in moves.items():
        if any(_same_content(source.path, known) for source, known in pairs):
            for known in list(state.inputs.values()):
                was = state.locate(known.path)
                if was.is_relative_to(old) and not os.path.lexists(was):
                    _move(known, new / was.relative_to(old), state)


def _move(known: Input, path: Path, state: State) -> None:
    if (key := state.key(path)) not in state.inputs and known.path in state.inputs:
        del state.inputs[known.path]
        state.inputs[key] = replace(known, path=key)
        for asset in [each for each in state.records.values() if known.path in each.files]:
            files = tuple(key if each == known.path else each for each in asset.files)
            state.records[asset.key] = replace(asset, files=files)


def _same_file(one: Path, other: Path) -> bool:
    """As through a mapped drive and its network path, or in another letter case."""
    with contextlib.suppress(OSError):
        return one.samefile(other)
    return False


def _same_content(path: Path, known: Input) -> bool:
    with contextlib.suppress(OSError):
        return path.is_file() and file_digest(path) == known.sha256
    return False
