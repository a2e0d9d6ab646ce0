"""The name of each input's reports: its path below the folder given, without its ending.

Inputs whose reports would be the same file, on any file system, each keep what tells them apart: the
folder above, else the ending, else eight characters of a digest of the whole path.
"""

import hashlib
import itertools
import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

_LONGEST_TAG = 80  # in bytes
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    """An input. `name` is shown in messages; `stem` is its reports' path under `assets`, less the format."""

    path: Path
    name: str
    stem: str


@dataclass(frozen=True)
class _Label:
    """How much of an absolute path is used: its last `depth` parts, its ending, a digest of the whole."""

    path: Path
    depth: int
    ending: bool = False
    digest: bool = False

    @property
    def name(self) -> str:
        # A name that is not valid Unicode can be opened, but not put in a page.
        return "/".join(self.path.parts[-self.depth :]).encode("utf-8", "replace").decode("utf-8")

    @property
    def stem(self) -> str:
        stem = self.name if self.ending else self.name.removesuffix(PurePosixPath(self.name).suffix)
        return f"{stem}~{hashlib.sha256(os.fsencode(self.path)).hexdigest()[:8]}" if self.digest else stem


def name_sources(files: Mapping[Path, Path]) -> list[Source]:
    """Name files, each mapped to the folder that it was found under. All the paths are absolute."""
    labels = [_Label(path, len(path.relative_to(folder).parts)) for path, folder in files.items()]
    while True:
        groups = defaultdict(list)
        for label in labels:
            groups[folded(label.stem)].append(label)
        if len(groups) == len(labels):
            return [Source(each.path, each.name, each.stem) for each in sorted(labels, key=_order)]
        labels = [label for group in groups.values() for label in _told_apart(group)]


def alternatives(source: Source) -> Iterator[Source]:
    """A source, and then ever longer names for it, for when an earlier run gave its name to another file."""
    yield source
    for depth in range(source.name.count("/") + 1, len(source.path.parts)):
        for label in (_Label(source.path, depth), _Label(source.path, depth, ending=True)):
            yield Source(source.path, label.name, label.stem)
    for number in itertools.count(2):
        yield Source(source.path, f"{source.name} ({number})", f"{source.stem}~{number}")


def _told_apart(group: list[_Label]) -> list[_Label]:
    """One step towards different stems: the folder above, else the ending, else a digest."""
    if len(group) == 1:
        return group
    if _differ(str(each.path.parent) for each in group):
        deeper = [replace(each, depth=min(each.depth + 1, len(each.path.parts) - 1)) for each in group]
        if deeper != group:
            return deeper
    if _differ(each.path.name for each in group) and not all(each.ending for each in group):
        return [replace(each, ending=True) for each in group]
    return [replace(each, digest=True) for each in group]


def _differ(texts: Iterable[str]) -> bool:
    return len(set(map(folded, texts))) > 1


def file_name(tag: str) -> str:
    """A tag as a name that Windows allows.

    >>> file_name('6"-P-1001 / C-101'), file_name("../CON"), file_name("aux")
    ('6-P-1001 C-101', '_CON', '_aux')
    """
    name = "".join(
        each if each.isprintable() and each not in "<>:/\\|?*" else " " for each in tag if each != '"'
    )
    name = " ".join(name.encode()[:_LONGEST_TAG].decode(errors="ignore").split()).strip(". ")
    return f"_{name}" if not name or _DEVICE.match(name) else name


def folded(text: str) -> str:
    """Equal for names that Windows or macOS takes to be the same."""
    return unicodedata.normalize("NFD", text.upper().casefold())


def _order(label: _Label) -> tuple[str, str]:
    return folded(label.name), str(label.path)
