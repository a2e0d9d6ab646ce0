"""What inspectors write in place of a number: codes such as NDD and PLG, and classes of loss."""

import re
from enum import StrEnum
from functools import cache, lru_cache

from xlcorrosion.model.words import shipped, words

_CLAUSES = re.compile(r"[,;/()]| - ")
_CLASS = re.compile(r"(\d{1,3}) ?%? ?(?:[-–—]|to|a) ?(\d{1,3}) ?%?")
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


def _words_of(name: str) -> frozenset[str]:
    return frozenset(word for each in shipped("tubes")["words"][name] for word in words(each))


@cache
def _vocabulary() -> tuple[dict[str, Code], frozenset[str], frozenset[str]]:
    listed = shipped("tubes")["codes"]
    codes = {"".join(words(each)): Code(key) for key, phrases in listed.items() for each in phrases}
    return codes, _words_of("fillers"), _words_of("yes")


@lru_cache(maxsize=4096)
def code_of(text: str) -> Code | None:
    """What a cell says of its tube, if a whole clause of it is a code.

    >>> [code_of(each) for each in ("Leaked, plugged May 2021", "not plugged", "To be plugged")]
    [<Code.PLUGGED: 'plugged'>, None, <Code.TO_PLUG: 'to_plug'>]
    """
    codes, fillers, _ = _vocabulary()
    found = set()
    for clause in (text, *_CLAUSES.split(text)):
        found.add(
            codes.get("".join(each for each in words(clause) if not (each in fillers or each.isdigit())))
        )
    return next((each for each in Code if each in found), None)


def means_yes(text: str) -> bool:
    return "".join(words(text)) in _vocabulary()[2]


def year_in(text: str) -> int | None:
    return int(found[0]) if (found := _YEAR.search(text)) else None


def class_of(text: str) -> tuple[float, float] | None:
    """The ends of a class in per cent.

    >>> class_of("20-39 %"), class_of("2019-20")
    ((20.0, 39.0), None)
    """
    found = _CLASS.fullmatch(text)
    return (float(found[1]), float(found[2])) if found and int(found[1]) < int(found[2]) <= 100 else None
