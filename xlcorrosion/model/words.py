"""Text compared as people compare it, and the word lists that ship as data."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from xlcorrosion.model.sheet import Cell
from xlcorrosion.model.units import find_unit

_HERE = Path(__file__).parent
BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")


def words(text: str) -> list[str]:
    """The words of a text, without case, accents or punctuation. A plus sign counts as a word.

    >>> words("Espessura  MÍNIMA_\\n(tubo)")
    ['espessura', 'minima', 'tubo']
    """
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+|\+", text.casefold())


@lru_cache(maxsize=8192)
def squeeze(text: str) -> str:
    """What is left of a name when case, accents, spacing and punctuation are ignored."""
    return "".join(words(text))


@cache
def shipped(name: str) -> dict[str, Any]:
    """The `names.toml` of a study, or the common one; empty where there is none."""
    path = (_HERE if name == "common" else _HERE.parent / "studies" / name) / "names.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(map(squeeze, shipped("common")["words"][name]))


def means_missing(cell: Cell) -> bool:
    """Whether a cell is blank, a dash, or says that there is no reading."""
    if not isinstance(cell, str):
        return cell is None
    return not cell[0].isdigit() and (not cell.strip("-–—. ") or squeeze(cell) in _listed("missing"))


def is_portuguese(text: str) -> bool:
    return not _listed("portuguese").isdisjoint(words(text))


def names_summary(text: str, subjects: frozenset[str]) -> bool:
    """Whether a cell labels its row as a total, a mean or the like, of the table or one of these words.

    >>> names_summary("Mean wall:", frozenset(["wall"])), names_summary("Mean water level", frozenset())
    (True, False)
    """
    if not squeeze(text).startswith(_summary_starts()):
        return False
    text = BRACKETS.sub(lambda found: "" if find_unit(found[0][1:-1]) else found[0], text)
    first, *rest = words(text) or [""]
    if first in _listed("tally_start") and rest and _listed("summary_rest").issuperset(rest):
        return True
    about = all(word in subjects or word in _listed("summary_rest") or word.isdigit() for word in rest)
    return squeeze(text) in _listed("summary") or (first in _listed("summary_start") and about)


@cache
def _summary_starts() -> tuple[str, ...]:
    return (*_listed("summary"), *_listed("summary_start"), *_listed("tally_start"))


def starts_note(text: str) -> bool:
    parts = words(text)
    marked = text.startswith(("#", "*", "//")) and any(len(part) > 2 and part.isalpha() for part in parts)
    return marked or (len(parts) > 1 and parts[0] in _listed("note_start"))
