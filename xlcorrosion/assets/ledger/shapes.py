"""Lists whose columns must be read together: a tally by class, a checklist, a legend."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from xlcorrosion.assets.ledger import prose
from xlcorrosion.assets.ledger.values import Values
from xlcorrosion.assets.ledger.words import pattern, plain
from xlcorrosion.model.leftovers import Block, Spare
from xlcorrosion.model.sheet import show

_NUMBER = r"\d+(?:[.,]\d+)?"
_CLASS = re.compile(rf"(?:([<≤])|[>≥]|({_NUMBER}) ?%? ?(?:[-–]|to|a|bis)) ?({_NUMBER}) ?(%)?")
_LONGEST_TOPIC = 5  # words


def untallied(columns: Sequence[Values]) -> list[Values]:
    """A tally's counts are no readings. Each class that has any stands for the least that it could hold."""
    for at, (classes, counts) in enumerate(pairwise(columns)):
        found = [_CLASS.fullmatch(cell) if isinstance(cell, str) else None for cell in classes.spare.cells]
        ranges = list(filter(None, found))
        shares = any(each[4] for each in ranges) or "%" in classes.spare.header
        if shares and len(ranges) > 1 and counts.numbers is not None and counts.whole:
            tallies = [each.numbers for each in columns[at + 1 :] if each.numbers is not None]
            least = [
                f"{each[2] or each[3]} %" if each and not each[1] and count > 0 else None
                for each, count in zip(found, np.nansum(tallies, axis=0), strict=True)
            ]
            return [*columns[:at], Values(replace(classes.spare, cells=list(least)))]
    return list(columns)


def answered(spare: Spare, columns: Sequence[Spare]) -> set[int]:
    """The rows of a checklist on which the next cell says no, unless that is to "Repaired"."""
    beside = next((each for each in columns if each.place.column == (spare.place.column or 0) + 1), None)
    if beside is None or beside.rows != spare.rows or pattern("denials", "done").search(plain(beside.header)):
        return set()
    return {
        at
        for at, (topic, answer) in enumerate(zip(spare.cells, beside.cells, strict=True))
        if isinstance(topic, str) and answer is not None and len(topic.split()) <= _LONGEST_TOPIC
        if prose.says_no(show(answer))
    }


def is_legend(block: Block) -> bool:
    first = show(block.columns[0].cells[0]) if block.form and block.columns else block.title
    return any(
        pattern("harmless", "legends").fullmatch(plain(each)) for each in (block.place.sheet or "", first)
    )


def explains_use(line: Values, used: Container[object]) -> bool:
    """Whether a legend's line explains a mark or a code that the table may carry."""
    key = show(line.spare.cells[0]).partition(" ")[0].rstrip(":=")
    return not key[:1].isalpha() or key in used
