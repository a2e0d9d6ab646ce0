"""Figures inside sentences, such as "2.6 mm at the support": would they be worse as a reading or a limit?"""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from xlcorrosion.assets.ledger import asking, numbers
from xlcorrosion.assets.ledger.trial import Trials
from xlcorrosion.assets.ledger.values import Values
from xlcorrosion.assets.ledger.words import lists, pattern, plain
from xlcorrosion.model.leftovers import Spare
from xlcorrosion.model.questions import Question
from xlcorrosion.model.stakes import Stake
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import find_unit

# Whole inches and their fractions are the sizes of pipes.
_FIGURE = re.compile(
    r"(?<![\w.,/±+<>≤≥×-])(?:\d+(?:[.,]\d+)? ?(?:mm|%)|\d*\.\d+ ?(?:inch(?:es)?|in|\"))(?![\w/²])"
    r"|(?<![\w.,/±+<>≤≥×§#-])(?:\d+[.,]\d\d?|0\.\d{3})(?![\w/\"°%-]|[.,]\d)",
    re.IGNORECASE,
)
_CLAUSE = re.compile(r"[;!?()\n]|[.,](?!\d)")
_BEFORE, _AFTER, _MOST = 6, 2, 200
_SENTENCE = 5  # The fewest words among which a number with no unit is weighed.
READING, DEPTH, LIMIT = "reading", "depth", "limit"


@lru_cache(maxsize=16384)
def figures(text: str) -> tuple[tuple[str, str], ...]:
    """Each figure that the words around it do not show to be something else, and what it would be.

    >>> figures("Scanned 50 mm downstream: 2.6 mm spot, pit 1 mm deep; 5 mm probe")
    (('2.6 mm', 'reading'), ('1 mm', 'depth'))
    """
    found = []
    for clause in _CLAUSE.split(text) if _FIGURE.search(text) else ():
        around = [plain(each).split() for each in _FIGURE.split(clause)]
        if pattern("figures", "rules").search(plain(clause)):
            continue
        for at, figure in enumerate(_FIGURE.findall(clause)):
            near = " ".join([*around[at][bool(at) :][-_BEFORE:], *around[at + 1][:_AFTER]])
            role = next((each for each in (LIMIT, DEPTH) if pattern("figures", each).search(near)), READING)
            other: object = pattern("harmless", "things").search(near) or pattern(
                "figures", "extents"
            ).search(near)
            if figure[-1].isdigit():
                other = other or not _is_bare_reading(near, around, at)
            if not other and (role == DEPTH or "%" not in figure):
                found.append((figure, role))
    return tuple(found)


def _is_bare_reading(near: str, around: list[list[str]], at: int) -> bool:
    """Whether a number with no unit stands in a sentence, and neither a unit nor a label explains it."""
    unit = "".join(around[at + 1][:1])
    explained = (
        find_unit(unit) or unit in lists()["harmless"]["units"] or pattern("harmless", "figures").search(near)
    )
    return sum(word.isalpha() for each in around for word in each) >= _SENTENCE and not explained


def ask(
    found: Values, table: Table, trials: Trials, closed: Collection[int] | None = None
) -> Question | None:
    """Text stands beside the table's records, of which some are `closed`, or else somewhere of its own."""
    said = {text: figures(text) for text in found.texts} if trials.stakes.alarms else {}
    if not any(said.values()):
        return None
    cells = [at for at, cell in enumerate(found.spare.cells) if said.get(cell) and at not in (closed or ())]
    worst: dict[Stake, tuple[float, int, numbers.Candidate]] = {}
    for at in cells[-_MOST:]:
        for each in _candidates(found, at, said[found.spare.cells[at]], table, trials):
            gravity = each.values[0] * (1 if each.stake.worse == "high" else -1)
            if each.stake not in worst or gravity > worst[each.stake][0]:
                worst[each.stake] = gravity, at, each
    for _, at, each in worst.values():
        if closed is None:
            outcome = numbers.try_apart(each, table, trials, alone=True)
        else:
            values = np.where(np.equal(table.rows, table.rows[at]), each.values[0], np.nan)
            outcome = numbers.try_beside(replace(each, values=values, strong=False), table, trials)
        if outcome:
            return asking.quoted(found, at, each.field, outcome)
    return None


def _candidates(
    found: Values, at: int, said: tuple[tuple[str, str], ...], table: Table, trials: Trials
) -> Iterator[numbers.Candidate]:
    for figure, role in said:
        alone = Values(Spare(found.spare.cell(at), "", [figure], [found.spare.rows[at]]))
        for each in numbers.candidates(alone, table, trials, beside=False, limit=role == LIMIT):
            stake = each.stake
            own = LIMIT if not stake.reading else DEPTH if stake.worse == "high" else READING
            if own == role and (role == LIMIT or not numbers.was_read(each, table, trials)):
                yield each
