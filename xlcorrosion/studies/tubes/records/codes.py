"""What inspectors write in place of a number: codes such as NDD and PLG, and classes of loss."""

import re
from enum import StrEnum
from functools import cache, lru_cache

from xlcorrosion.model.words import shipped, words

_CLAUSES = re.compile(r"[,;/()]| - ")
_CLASS = re.compile(r"(\d{1,3}) ?%? ?(?:[-–—]|to|a) ?(\d{1,3}) ?%?")
_DATE = re.compile(r"\b\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b|\b(?:\d\d?[-/.])?(?:19|20)\d\d\b")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


class Code(StrEnum):
    """Each has its words under [codes] in `names.toml`. Of several in one cell, the first here counts."""

    PLUGGED = "plugged"
    REPLACED = "replaced"
    TO_PLUG = "to_plug"
    PLUG = "plug"
    LEAKING = "leaking"
    UNSIZED = "unsized"
    OBSTRUCTED = "obstructed"
    DEFORMED = "deformed"
    SOUND = "sound"


@cache
def _words_of(name: str) -> frozenset[str]:
    return frozenset(word for each in shipped("tubes")["words"][name] for word in words(each))


@cache
def _codes() -> dict[str, Code]:
    listed = shipped("tubes")["codes"]
    return {"".join(words(each)): Code(key) for key, phrases in listed.items() for each in phrases}


@lru_cache(maxsize=4096)
def code_of(text: str) -> Code | None:
    """What a cell says of its tube, if a whole clause of it is a code, or calls for a plug.

    >>> texts = "Leaked, plugged May 2021", "not plugged", "Tube 7 plugged", "We recommend a plug here"
    >>> [code_of(each) for each in texts]
    [<Code.PLUGGED: 'plugged'>, None, None, <Code.TO_PLUG: 'to_plug'>]
    """
    undated = _DATE.sub(" ", text)
    found = {_clause(each) for each in (undated, *_CLAUSES.split(undated))}
    return next((each for each in Code if each in found), None)


def _clause(text: str) -> Code | None:
    said = words(text)
    code = _codes().get("".join(each for each in said if each not in _words_of("fillers")))
    if code:
        return Code.PLUG if code is Code.PLUGGED and "?" in text else code
    urged = not _words_of("urging").isdisjoint(said) and _words_of("denying").isdisjoint(said)
    return Code.TO_PLUG if urged and any(each.startswith(("plug", "tampon")) for each in said) else None


def means_yes(text: str) -> bool:
    return "".join(words(text)) in _words_of("yes")


def year_in(text: str) -> int | None:
    return int(found[0]) if (found := _YEAR.search(text)) else None


def class_of(text: str) -> tuple[float, float] | None:
    """The ends of a class in per cent.

    >>> class_of("20-39 %"), class_of("2019-20")
    ((20.0, 39.0), None)
    """
    found = _CLASS.fullmatch(text)
    return (float(found[1]), float(found[2])) if found and int(found[1]) < int(found[2]) <= 100 else None
