"""The ledger's word lists."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from xlcorrosion.model.words import BRACKETS, words

_UNSPACED = re.compile("[\u3040-\u30ff\u4e00-\u9fff]")
_REVISION = re.compile(r" (?:rev\w*|version\w*) \w\w?\b")  # "Nozzles rev 2" still holds nozzles.


@cache
def lists() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))


@cache
def pattern(*path: str) -> re.Pattern[str]:
    """Finds any phrase of one list in `plain` text."""
    phrases = lists()
    for key in path:
        phrases = phrases[key]
    choices = (re.escape(plain(each)) + r"\w*" * each.endswith("*") for each in phrases)
    return re.compile(rf"\b(?:{'|'.join(sorted(choices, key=len, reverse=True))})\b")


def plain(text: str) -> str:
    """Chinese and Japanese have no spaces, so each character counts as a word."""
    return " ".join(words(text if text.isascii() else _UNSPACED.sub(r" \g<0> ", text)))


def names_other_thing(text: str) -> bool:
    said = _REVISION.sub("", plain(text))
    return bool(pattern("harmless", "things").search(said)) and not pattern("harmless", "beneath").search(
        said
    )


@lru_cache(maxsize=4096)
def harmless_header(text: str) -> str | None:
    """The rule by which a header or label shows that its cells are no measure of the asset.

    >>> [bool(harmless_header(each)) for each in ("Surface temp", "Messwert (°C)", "Wall at temperature")]
    [True, True, False]
    """
    inside = (found[0][1:-1].replace(" ", "").casefold() for found in BRACKETS.finditer(text))
    # One letter in brackets may as well name a position.
    if (
        any(each in lists()["harmless"]["units"] and (len(each) > 1 or not each.isalpha()) for each in inside)
        or "°" in text[-2:-1]
    ):
        return "In a unit that no reading has"
    said = plain(text)
    figure = pattern("harmless", "figures").search(said) and not pattern("harmless", "readings").search(said)
    return "Its header names something else" if figure or names_other_thing(text) else None
