"""Which asset some readings are of, and so which files are one asset. Nothing here loads a heavy library."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache


@lru_cache(maxsize=16384)
def plain(name: str | None) -> str:
    """A tag or a site without its case and spacing. Punctuation stays, as V-1-1 is not V-11.

    >>> plain("E - 101 a") == plain("e–101A")
    True
    """
    letters = unicodedata.normalize("NFKC", name or "").casefold()
    return "".join("-" if unicodedata.category(each) == "Pd" else each for each in "".join(letters.split()))


@dataclass(frozen=True)
class Identity:
    """A circuit's `aliases` are its equipment's name and its own.

    A tag that is not `stated` is the file's name, and its alias is the file's path.
    """

    tag: str
    site: str | None = None
    stated: bool = False
    aliases: tuple[str, ...] = ()

    def key(self, file: str) -> str:
        """The same for every file of one asset."""
        return f"tag\n{plain(self.site)}\n{plain(self.tag)}" if self.stated else f"file\n{file}"

    @property
    def names(self) -> set[str]:
        """What the site workbook may call it, each made plain."""
        return {plain(each) for each in (self.tag, *self.aliases)}

    def is_at(self, site: str | None) -> bool:
        """Whether a row of the site workbook with this Site may mean it."""
        return not (site and self.site) or plain(site) == plain(self.site)


@dataclass(frozen=True)
class Share:
    """One file's share of an asset: the `index` of its identities."""

    file: str
    index: int


def group(files: Mapping[str, Sequence[Identity]]) -> dict[str, tuple[Identity | None, list[Share]]]:
    """The shares of each asset, by its key.

    A Tag that is the name of a file, as on a field sheet for an asset with no tag, means that file's
    asset. Such an asset comes with that file's identity, and any other with None.
    """
    by_ending = defaultdict(list)
    for file, identities in files.items():
        if len(identities) == 1:
            by_ending[_path(file).rpartition("/")[2]].append(file)
    groups: dict[str, tuple[Identity | None, list[Share]]] = {}
    for file, identities in files.items():
        for index, identity in enumerate(identities):
            tag = _path(identity.tag)
            named = [each for each in by_ending.get(tag.rpartition("/")[2], ()) if each != file]
            exact = [each for each in named if _path(each) == tag]
            named = exact or [each for each in named if _one_ends_other(_path(each), tag)]
            owner = files[named[0]][0] if identity.stated and len(named) == 1 else None
            key = owner.key(named[0]) if owner else identity.key(file)
            known, shares = groups.get(key, (None, []))
            shares.append(Share(file, index))
            groups[key] = owner or known, shares
    return groups


def recency(file: str, latest: date | None) -> tuple[date, int, str]:
    """Sorts an asset's files with the latest last. Of a file and its copy, the shorter name is the later."""
    return latest or date.min, -len(file), file


def _path(name: str) -> str:
    return plain(name).replace("\\", "/")


def _one_ends_other(one: str, other: str) -> bool:
    return one.endswith(f"/{other}") or other.endswith(f"/{one}")
