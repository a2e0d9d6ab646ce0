"""Free text: does it report damage or a repair, and not deny it?"""

import re
from collections.abc import Iterator
from functools import lru_cache

from xlcorrosion.assets.ledger.words import lists, pattern, plain

_SENTENCE = re.compile(r"[;!?\n]|\.(?!\d)|\s[-–—]+\s")
# How many words before or after an alarm may deny it.
_REACH_BEFORE, _REACH_AFTER = 5, 3


@lru_cache(maxsize=16384)
def alarm(text: str, kinds: tuple[str, ...]) -> str | None:
    """The kind of damage that a text reports.

    >>> texts = "No access, leaking", "no leaks, cracks or holes", "Leaks: none"
    >>> [alarm(each, ("leak", "crack")) for each in texts]
    ['leak', None, None]
    """
    whole = plain(text)
    present = [kind for kind in kinds if pattern("alarms", kind, "words").search(whole)]
    clauses = (
        [clause for sentence in _SENTENCE.split(text) for clause in _clauses(sentence)] if present else []
    )
    return next((kind for kind in present if any(_reports(clause, kind) for clause in clauses)), None)


def says(kind: str) -> str:
    return str(lists()["alarms"][kind]["says"])


def affirms(text: str) -> bool:
    """Whether a cell says yes to its header."""
    return bool(pattern("denials", "yes").fullmatch(plain(text)))


def explains_no_reading(text: str) -> bool:
    return bool(pattern("denials", "missed").search(plain(text)))


def _clauses(sentence: str) -> Iterator[str]:
    """A sentence's clauses, less those that only go on with a list under one denial."""
    denied = False
    for clause in (
        each for part in sentence.split(",") for each in pattern("denials", "despite").split(plain(part))
    ):
        bare = clause
        for kind in lists()["alarms"]:
            bare = pattern("alarms", kind, "words").sub("", bare)
        listed = not pattern("denials", "listing").sub("", bare).strip()
        if not (denied and listed):
            denied = bare != clause and bool(pattern("denials", "before").search(clause))
            yield clause if "failed" not in plain(sentence) else re.sub(r"\btest\w*", "", clause)


def _reports(clause: str, kind: str) -> bool:
    if kind != "leak" and pattern("denials", "elsewhere").search(clause):
        return False
    for found in pattern("alarms", kind, "words").finditer(clause):
        before = " ".join(clause[: found.start()].split()[-_REACH_BEFORE:])
        after = clause[found.end() :].split()[:_REACH_AFTER]
        # "Leak at no 3 nozzle" denies nothing, so what follows must be the next word, or end the clause.
        ending = after[-1:] if len(clause[found.end() :].split()) <= _REACH_AFTER else []
        denial = [
            " ".join(each) for each in (after[:1], after[:2], ending, after[1:2] if "not" in after else [])
        ]
        if not (_denies(before) or any(map(pattern("denials", "after").fullmatch, denial))):
            return True
    return False


def _denies(before: str) -> bool:
    """ "No" before a number only numbers something, and "due to" gives the cause of what is denied."""
    before = re.split(r"\b(?:due to|because|owing to|devido|wegen|debido)\b", before)[-1]
    return bool(pattern("denials", "before").search(re.sub(r"\bno (?=\d)", "", before)))
