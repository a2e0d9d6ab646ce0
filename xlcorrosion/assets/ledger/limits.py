"""A list that states its own limit, such as of settlement or vibration, is judged against that."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlcorrosion.assets.ledger import asking
from xlcorrosion.assets.ledger.values import Values
from xlcorrosion.assets.ledger.words import pattern, plain
from xlcorrosion.model.questions import Question
from xlcorrosion.model.words import BRACKETS

# With fewer rows, values that are all under a limit could be a few walls under their minimum.
_FEWEST = 4


def _pairs(columns: Sequence[Values]) -> Iterator[tuple[Values, Values]]:
    """Each column of numbers with the last that is headed as its ceiling, in the same unit."""
    figures = [each for each in columns if each.numbers is not None and not each.counts_up]
    if len(figures) < 2 or any(
        pattern("limits", "least").search(plain(each.spare.header)) for each in figures
    ):
        return
    limits = [each for each in figures if pattern("limits", "most").search(plain(each.spare.header))]
    for each in figures:
        name = plain(each.spare.header)
        own = [limit for limit in limits if (unit := _unit(limit)) and unit in (_unit(each), name)]
        if own and not any(each is limit for limit in limits):
            yield each, own[-1]


def _unit(found: Values) -> str:
    return plain(" ".join(each[0] for each in BRACKETS.finditer(found.spare.header)))


def weigh(columns: Sequence[Values]) -> tuple[list[Values], Question | None]:
    """The columns that no such limit explains, and a question on the first value that passes one."""
    explained: set[int] = set()
    passed = []
    for each, limit in _pairs(columns):
        excess = np.abs(np.asarray(each.numbers)) - np.asarray(limit.numbers)
        over, under = excess > 0, excess <= 0
        if over.any() and under.any():
            passed.append(asking.own_limit(each, limit, int(np.argmax(over))))
        elif under.sum() >= _FEWEST:
            explained |= {id(each), id(limit)}
    return [each for each in columns if id(each) not in explained], next(iter(passed), None)
