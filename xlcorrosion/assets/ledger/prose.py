"""Free text: does it report damage or a repair, and not deny it?"""

import re
from collections.abc import Iterator
from functools import lru_cache

from xlcorrosion.assets.ledger.words import lists, pattern, plain

_SENTENCE = re.compile(r"[;!?\n。；]|\.(?!\d)|\s[-–—]+\s")
_REACH = 7  # words before an alarm that may deny it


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


def says_no(text: str) -> bool:
    rest = pattern("denials", "listing").sub("", plain(text)).strip()
    return bool(pattern("denials", "after").fullmatch(rest))


def explains_no_reading(text: str) -> bool:
    return bool(pattern("denials", "missed").search(plain(text)))


def _clauses(sentence: str) -> Iterator[str]:
    """A sentence's clauses, less those that only go on with a list under one denial."""
    denied = False
    for clause in (
        each
        for part in re.split("[,，]", sentence)
        for each in pattern("denials", "despite").split(plain(part))
    ):
        bare = clause
        for kind in lists()["alarms"]:
            bare = pattern("alarms", kind, "words").sub("", bare)
        listed = not pattern("denials", "listing").sub("", bare).strip()
        if not (denied and listed):
            undenied = pattern("denials", "before").sub("", clause)
            denied = undenied != clause and (
                bare != clause or not pattern("denials", "listing").sub("", undenied).strip()
            )
            yield clause if "failed" not in plain(sentence) else re.sub(r"\btest\w*", "", clause)


def _reports(clause: str, kind: str) -> bool:
    for found in pattern("alarms", kind, "words").finditer(clause):
        if kind != "leak" and _is_elsewhere(clause[: found.start()], clause[found.end() :]):
            continue
        before = " ".join(clause[: found.start()].split()[-_REACH:])
        if not (_denies(before) or _is_denied(clause[found.end() :].strip())):
            return True
    return False


def _is_elsewhere(before: str, after: str) -> bool:
    """Whether it is the paint that cracked. "A crack under the paint" only says where."""
    subject = pattern("denials", "where").split(after)[0]
    return bool(
        pattern("denials", "elsewhere").search(f"{pattern('denials', 'where').split(before)[-1]} {subject}")
    )


def _is_denied(after: str) -> bool:
    """By what follows: "leak test", "leaks none", "cracks not found". "Leak not repaired" is no denial."""
    counted = after.split()[1:] in (["0"], ["none"], ["nil"]) and not pattern("denials", "where").match(after)
    return bool(pattern("denials", "next").match(after)) or says_no(after) or counted


def _denies(before: str) -> bool:
    """ "No" before a number only numbers something, and "due to" gives the cause of what is denied."""
    before = re.split(r"\b(?:due to|because|owing to|devido|wegen|debido)\b", before)[-1]
    return bool(pattern("denials", "before").search(re.sub(r"\bno (?=\d)", "", before)))
