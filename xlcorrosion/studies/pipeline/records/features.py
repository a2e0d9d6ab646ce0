"""What a row is, by its name; and its side of the wall and clock position."""

import math
import re
from enum import IntEnum
from functools import cache, lru_cache

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.words import shipped, squeeze, words
from xlcorrosion.studies.pipeline.records.listing import Indices, Listing

_TIME = re.compile(r"(\d{1,2})\s?[:h]\s?([0-5]\d)(?::[\d.]+)?\s?(?:[ap]m|h)?", re.IGNORECASE)
_DENIAL = re.compile(r"\b(?:no|not|without|sem|n[aã]o)\b", re.IGNORECASE)
_BARE = re.compile(r"(\d+(?:[.,]\d+)?)\s?(°|deg)?\s?(?:h|o'?\s?clock)?", re.IGNORECASE)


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


@cache
def _phrases(group: str) -> tuple[str, ...]:
    return tuple(f" {' '.join(words(phrase))} " for phrase in shipped("pipeline")["features"][group])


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


def is_dent(name: str) -> bool:
    """Whether a feature's depth is one of shape, and not into the wall."""
    return _says(_spaced(name), "shape")


@lru_cache(maxsize=4096)
def damaged(comment: str | None) -> bool:
    """Whether a comment names a dent, gouge or crack, other than after a word of denial."""
    clauses = re.split("[.;,]", comment or "")
    return any(_says(_spaced(_DENIAL.split(clause)[0]), "damage") for clause in clauses)


@lru_cache(maxsize=4096)
def sort_of(name: str) -> Sort:
    """What a feature's name says that it is.

    >>> [sort_of(name).name for name in ("EXT ML", "GirthWeld", "Area End Sleeve", "Start Repair Marker")]
    ['METAL_LOSS', 'FITTING', 'REPAIR_END', 'FITTING']
    """
    text = _spaced(name)

    def says(group: str) -> bool:
        return _says(text, group)

    if says("metal_loss"):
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


def classify(listing: Listing, settings: Settings) -> tuple[list[str], Indices]:
    """Each row's name and Sort. The user's own names come before the shipped ones."""
    pairs = zip(listing.texts("feature"), listing.texts("identification"), strict=True)
    names = [f"{a} {b}" if a and b and a != b else a or b or "" for a, b in pairs]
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
    return names, np.array([sorts[name] for name in names], dtype=np.intp)


def meanings(texts: list[str | None], group: str) -> list[str | None]:
    """For each cell, the key in a group of the synonyms file under which its text is listed."""
    known = {squeeze(word): key for key, listed in shipped("pipeline")[group].items() for word in listed}
    return [known.get(squeeze(text)) if text else None for text in texts]


def surfaces(listing: Listing) -> list[str | None]:
    answers = meanings(listing.texts("internal"), "answers")
    sides = {"yes": "internal", "no": "external"}
    named = meanings(listing.texts("surface"), "surfaces")
    return [side or sides.get(answer or "") for side, answer in zip(named, answers, strict=True)]


def clock_hours(texts: list[str | None], header: str = "") -> Floats:
    """Hours from the top, 0 to 12. Bare numbers are degrees, hours or shares of a day, as the column shows.

    >>> clock_hours(["06:30:00", "12:15", None, "3"]).tolist(), clock_hours(["90", "6"]).tolist()
    ([6.5, 0.25, nan, 3.0], [3.0, 0.2])
    """
    hours: dict[str | None, float] = {}
    bare: dict[str | None, float] = {}
    degrees = bool(re.search("deg|°|grau", header, re.IGNORECASE))
    for text in filter(None, set(texts)):
        if (match := _TIME.fullmatch(text)) and int(match[1]) <= 24:
            hours[text] = int(match[1]) + int(match[2]) / 60
        elif (match := _BARE.fullmatch(text)) and (value := float(match[1].replace(",", "."))) <= 360:
            bare[text] = value
            degrees |= bool(match[2]) or value >= 13
    if bare:
        per_hour = 30 if degrees else 1 / 24 if max(bare.values()) < 1 else 1
        hours |= {text: value / per_hour for text, value in bare.items()}
    return np.array([hours.get(text, math.nan) % 12 for text in texts], dtype=float)
