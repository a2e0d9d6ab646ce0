"""What a row is, by its name."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache

import numpy as np

from xlcorrosion.model.place import Place
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.words import shipped, squeeze, words
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices, Listing, Part

_LISTS = ("list", "listing", "log", "tally", "lista", "de")
_DENIAL = re.compile(r"\b(?:no|not|without|sem|n[aã]o)\b", re.IGNORECASE)


class Sort(IntEnum):
    """MIXED is metal loss together with a dent, gouge or crack."""

    UNNAMED = 0
    UNKNOWN = 1
    METAL_LOSS = 2
    MIXED = 3
    ANOMALY = 4
    FITTING = 5
    REPAIR = 6
    REPAIR_START = 7
    REPAIR_END = 8


@dataclass(frozen=True)
class Kinds:
    """What every row of a Listing is. `borrowed` are the unread columns in which names were found."""

    names: list[str]
    comments: list[str | None]
    sorts: Indices
    has_depth: Flags
    is_loss: Flags
    borrowed: list[Place]

    def named(self, group: str) -> Flags:
        """The rows whose name has one of a group of phrases in `names.toml`."""
        known = {name: _says(_spaced(name), group) for name in set(self.names)}
        return np.array([known[name] for name in self.names], dtype=bool)

    def remarked(self, group: str) -> Flags:
        """Likewise for the comment."""
        known = {text: affirms(text, group) for text in set(self.comments)}
        return np.array([known[text] for text in self.comments], dtype=bool)


@cache
def _phrases(group: str) -> tuple[str, ...]:
    return tuple(f" {' '.join(words(phrase))} " for phrase in shipped("pipeline")["features"][group])


@lru_cache(maxsize=4096)
def _spaced(name: str) -> str:
    return f" {' '.join(words(re.sub('(?<=[a-z])(?=[A-Z])', ' ', name)))} "


def _says(text: str, group: str) -> bool:
    return any(phrase in text for phrase in _phrases(group))


@lru_cache(maxsize=4096)
def may_be_defect(name: str, has_length: bool) -> bool:
    """Whether an unknown name with no depth still speaks of a leak, or of a flaw that has a length."""
    text = _spaced(name)
    if _says(text, "instrument"):
        return False
    return _says(text, "leak") or (has_length and (_says(text, "flaw") or _says(text, "metal_loss")))


def affirms(comment: str | None, group: str) -> bool:
    """Whether a comment has one of a group of phrases, other than after a word of denial."""
    clauses = re.split("[.;,]", comment) if comment else []
    return any(_says(_spaced(_DENIAL.split(clause)[0]), group) for clause in clauses)


@lru_cache(maxsize=4096)
def sort_of(name: str) -> Sort:
    """What a feature's name says that it is.

    >>> [sort_of(name).name for name in ("EXT ML", "GirthWeld", "Area End Sleeve", "Start Repair Marker")]
    ['METAL_LOSS', 'FITTING', 'REPAIR_END', 'FITTING']
    """
    text = _spaced(name)

    def says(group: str) -> bool:
        return _says(text, group)

    if says("metal_loss") or text in _phrases("member"):
        if says("damage"):
            return Sort.ANOMALY if " stress corrosion " in text else Sort.MIXED
        return Sort.UNKNOWN if says("harmless") else Sort.METAL_LOSS
    if says("damage") or says("anomaly"):
        return Sort.ANOMALY
    if says("repair") and not says("harmless"):
        if says("no_repair") or "?" in name:
            return Sort.FITTING
        return Sort.REPAIR_START if says("start") else Sort.REPAIR_END if says("end") else Sort.REPAIR
    if says("fitting") or says("harmless"):
        return Sort.FITTING
    return Sort.UNKNOWN if name else Sort.UNNAMED


def classify(listing: Listing, settings: Settings) -> Kinds:
    """The user's own names come before the shipped ones."""
    share, depth = listing.numbers("depth_share"), listing.numbers("depth_length")
    has_depth = (np.nan_to_num(share) != 0) | (np.nan_to_num(depth) != 0)
    has_depth[[*listing.problems("depth_share"), *listing.problems("depth_length")]] = True
    dented = np.fmax(listing.numbers("dent_share"), listing.numbers("dent_length")) > 0
    pairs = zip(listing.texts("feature"), listing.texts("identification"), strict=True)
    names, comments = (
        [f"{a} {b}" if a and b and a != b else a or b or "" for a, b in pairs],
        listing.texts("comment"),
    )
    borrowed = []
    for part, span in listing.sections():
        names[span], place = _completed(part, names[span], comments[span], has_depth[span], dented[span])
        borrowed += [place] if place else []
    sorts = _sorts(names, settings)
    # A weld or valve has no depth, so "Anomaly near weld" with one is not known to be harmless.
    sorts[(sorts == Sort.FITTING) & has_depth] = Sort.UNKNOWN
    sized = has_depth | ~np.isnan(listing.numbers("length"))
    sized[list(listing.problems("length"))] = True
    is_loss = np.isin(sorts, (Sort.METAL_LOSS, Sort.MIXED))
    is_loss |= ((sorts == Sort.UNNAMED) & sized) | ((sorts == Sort.UNKNOWN) & has_depth)
    return Kinds(names, comments, sorts, has_depth, is_loss, borrowed)


def _completed(
    part: Part, names: list[str], comments: list[str | None], has_depth: Flags, dented: Flags
) -> tuple[list[str], Place | None]:
    """Rows that their own column does not explain take their names from whichever column does, if any."""
    table, deep, rows = part.table, has_depth.tolist(), part.indices.tolist()
    lacking = [
        at for at, name in enumerate(names) if not name or (deep[at] and sort_of(name) is Sort.UNKNOWN)
    ]
    best, place = 0.6 * len(lacking), None
    chosen: list[str | None] = []
    for spare in (None, *table.spare) if lacking else ():
        cells = [spare.cells[rows[at]] if spare else comments[at] for at in lacking]
        texts = [cell if isinstance(cell, str) else None for cell in cells]
        sorts = [sort_of(text or "") for text in texts]
        known = sum(sort > Sort.UNKNOWN for sort in sorts)
        if known > best and (Sort.METAL_LOSS in sorts or not any(deep)):
            best, chosen, place = known, texts, spare.place if spare else None
    names, implied = names.copy(), _implied(part, any(deep))
    for at, text in zip(lacking, chosen or [None] * len(lacking), strict=True):
        if text:
            names[at] = f"{names[at]} {text}".strip()
        elif not names[at]:
            remark = comments[at] or ""
            told = (
                sort_of(remark) is Sort.ANOMALY and affirms(remark, "damage")
                if deep[at]
                else sort_of(remark) > Sort.UNKNOWN
            )
            names[at] = "Dent" if dented[at] and not deep[at] else remark if told else implied
    return names, place


def _implied(part: Part, has_depths: bool) -> str:
    """What nameless rows are, where their sheet is named for one kind or is a tally of joints."""
    table = part.table
    title = " ".join(
        word for word in words(table.place.sheet or "") if not word.isdecimal() and word not in _LISTS
    )
    kinds = (
        ("shape", "crack", "gouge", "anomaly") if has_depths else ("damage", "anomaly", "fitting", "repair")
    )
    for name in (title.removesuffix("s"), title):
        if any(f" {name} " in _phrases(group) for group in kinds):
            return name.capitalize()
    is_tally = "joint" in table and not has_depths and not (part.numbers("length") < 300).any()
    return "Girth weld" * (is_tally and "feature" not in table)


def _sorts(names: list[str], settings: Settings) -> Indices:
    own = {
        squeeze(name): sort
        for key, sort in (("other_names", Sort.ANOMALY), ("loss_names", Sort.METAL_LOSS))
        for name in (settings.text(key) or "", *re.split("[,;]", settings.text(key) or ""))
        if squeeze(name)
    }
    sorts = {name: int(own.get(squeeze(name)) or sort_of(name)) for name in set(names)}
    given = [name for name in names if name]
    if len(given) > 1 and all(map(str.isdecimal, given)) and len(set(given)) == len(given):
        # Serial numbers say nothing of what a row is. Codes for kinds of feature would repeat.
        sorts |= {name: int(Sort.UNNAMED) for name in given if sorts[name] == Sort.UNKNOWN}
    return np.array([sorts[name] for name in names], dtype=np.intp)


def meanings(texts: list[str | None], group: str) -> list[str | None]:
    """For each cell, the key in a group of the synonyms file under which its text is listed."""
    known = {squeeze(word): key for key, listed in shipped("pipeline")[group].items() for word in listed}
    found = {text: known.get(squeeze(text)) if text else None for text in set(texts)}
    return [found[text] for text in texts]


def marked_repaired(texts: list[str | None]) -> Flags:
    answers = meanings([None if text and "?" in text else text for text in texts], "answers")
    return np.array([each == "yes" for each in answers], dtype=bool)
