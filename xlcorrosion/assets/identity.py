"""Which asset some readings are of, and so which files are one asset. Nothing here loads a heavy library."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache

from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, withhold

# Between two digits it stays, as V-1-1 is not V-11.
_SEPARATOR = re.compile(r"(?<![\d._-])[._-]+|[._-]+(?![\d._-])")


@lru_cache(maxsize=16384)
def plain(name: str | None) -> str:
    """A tag or a site without its case, spacing and hyphens.

    >>> plain("E - 101 a") == plain("e–101A") == plain("E101-A"), plain("V-1-1") == plain("V-11")
    (True, False)
    """
    return _SEPARATOR.sub("", _unspaced(name or ""))


def _unspaced(name: str) -> str:
    letters = "".join(unicodedata.normalize("NFKC", name).casefold().split())
    return "".join("-" if unicodedata.category(each) == "Pd" else each for each in letters)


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


@dataclass
class Group:
    """One asset's `shares`. It has an `owner` where a Tag names a file: that file's identity.

    `site` is the one that any of them states. If none does, `rivals` are the sites that have its tag.
    """

    shares: list[Share] = field(default_factory=list)
    owner: Identity | None = None
    site: str | None = None
    rivals: tuple[str, ...] = ()

    def lead(self, oldest_first: Sequence[tuple[Identity, bool]]) -> int:
        """Which share names the asset, given whether each is of a field sheet: the latest that is not."""
        ranks = [
            (each == self.owner, not field_sheet, at) for at, (each, field_sheet) in enumerate(oldest_first)
        ]
        return max(ranks)[-1]

    def questions(self, tag: str, file: str) -> tuple[Question, ...]:
        if not self.rivals:
            return ()
        message = f"no Site is given, and {tag} is a tag at {wording.listed(self.rivals)}"
        return (
            withhold(
                "no-site",
                Place(file),
                message,
                'give "Site" in the file, or beside its File under Assets in the site workbook',
                "Site",
            ),
        )


def group(files: Mapping[str, Sequence[Identity]]) -> dict[str, Group]:
    """Each asset, by its key. A tag with no site is of the one site that has that tag.

    A Tag that is the name of a file, as on a field sheet for an asset with no tag, means that file's asset.
    """
    sites: dict[str, dict[str, str]] = defaultdict(dict)
    for identity in (each for identities in files.values() for each in identities):
        if identity.stated and identity.site:
            sites[plain(identity.tag)].setdefault(plain(identity.site), identity.site)
    by_ending = defaultdict(list)
    for file, identities in files.items():
        if len(identities) == 1:
            by_ending[_path(file).rpartition("/")[2]].append(file)
    groups: dict[str, Group] = {}
    for file, identities in files.items():
        for index, identity in enumerate(identities):
            tag = _path(identity.tag)
            named = [each for each in by_ending.get(tag.rpartition("/")[2], ()) if each != file]
            exact = [each for each in named if _path(each) == tag]
            named = exact or [each for each in named if _one_ends_other(_path(each), tag)]
            owner = files[named[0]][0] if identity.stated and len(named) == 1 else None
            meant = owner or identity
            known = () if meant.site or not meant.stated else tuple(sites[plain(meant.tag)].values())
            if len(known) == 1:
                meant = replace(meant, site=known[0])
            found = groups.setdefault(meant.key(named[0] if owner else file), Group())
            found.shares.append(Share(file, index))
            found.owner, found.site = owner or found.owner, found.site or meant.site
            found.rivals = known if len(known) > 1 else ()
    return groups


def recency(file: str, latest: date | None) -> tuple[date, int, str]:
    """Sorts an asset's files with the latest last. Of a file and its copy, the shorter name is the later."""
    return latest or date.min, -len(file), file


def _path(name: str) -> str:
    return _unspaced(name).replace("\\", "/")


def _one_ends_other(one: str, other: str) -> bool:
    return one.endswith(f"/{other}") or other.endswith(f"/{one}")
