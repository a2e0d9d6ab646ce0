"""Unread labels: do they part records that were pooled, and would those be more urgent apart?"""

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise

import numpy as np

from xlcorrosion.assets.ledger.trial import Trials, items, times
from xlcorrosion.assets.ledger.values import Floats, Values
from xlcorrosion.model.table import Table

_MOST_GROUPS, _FEWEST_IN_GROUP = 60, 3
# A reading that is better than the one before by this share is not of the same wall.
_RISE = 0.1
_UNLIKE = 0.01


def try_groups(found: Values, table: Table, trials: Trials) -> tuple[str, str] | None:
    """The label of a group that would be more urgent by itself, and what would follow."""
    if not 1 < len(found.distinct) <= len(table) / 2:
        return None
    stake = next((each for each in trials.stakes.numbers if each.reading and each.key in table), None)
    if stake is None:
        return None
    readings = table.numbers(stake.key)
    labels = _carried(found.labels)
    groups: dict[str | None, list[int]] = {}
    for at, label in enumerate(labels):
        groups.setdefault(label, []).append(at)
    named = items(table)
    mixed = bool(named[0]) and _is_mixed(
        named, labels, times(table), readings * (1 if stake.worse == "low" else -1)
    )
    if not (mixed or (trials.stakes.pools and _are_unlike(groups.values(), times(table), readings))):
        return None
    if len(groups) > _MOST_GROUPS:
        return str(next(iter(groups))), "it might be more urgent"
    others = [each for each in trials.inputs.tables if each.layout is not table.layout]
    outcomes = (
        (label, trials.run([table.take(rows), *others], None, mixed)) for label, rows in groups.items()
    )
    return next(((label or "", outcome) for label, outcome in outcomes if outcome), None)


def _carried(labels: Sequence[str | None]) -> list[str | None]:
    """A group is often named on its first row alone."""
    carried = list(labels)
    for at in range(1, len(carried)) if labels[0] else ():
        carried[at] = carried[at] or carried[at - 1]
    return carried


def _is_mixed(
    named: Sequence[Hashable], labels: Sequence[Hashable], when: Sequence[float], sound: Floats
) -> bool:
    """Whether items' histories make more sense for being parted by the labels."""
    apart = list(zip(named, labels, strict=True))
    if len(set(apart)) == len(set(named)):
        return False
    return _clashes(apart, when, sound) < _clashes(named, when, sound)


def _clashes(named: Sequence[Hashable], when: Sequence[float], sound: Floats) -> int:
    """How many items are read twice at once, grow sounder, or have dates that start again."""
    histories: dict[Hashable, list[tuple[float, float]]] = {}
    for item, day, value in zip(named, when, sound.tolist(), strict=True):
        if value == value:
            histories.setdefault(item, []).append((day, value))
    count = 0
    for history in histories.values():
        days = [day for day, _ in history]
        count += len(days) - len(set(days))
        count += days not in (sorted(days), sorted(days, reverse=True))
        count += any(
            after - before > _RISE * abs(before) for (_, before), (_, after) in pairwise(sorted(history))
        )
    return count


def _are_unlike(groups: Iterable[list[int]], when: Sequence[float], readings: Floats) -> bool:
    """Whether the groups' readings differ beyond chance (Kruskal-Wallis), within the last inspection.

    Any sample looks worse in halves, as bounds widen, so that alone must not raise a question.
    """
    last = (
        np.asarray(when) == max(when)
        if len(set(when)) <= len(when) / _FEWEST_IN_GROUP
        else np.ones(len(when), bool)
    )
    kept = np.isfinite(readings) & last
    samples = [sample for rows in groups if len(sample := readings[rows][kept[rows]]) >= _FEWEST_IN_GROUP]
    if len(samples) < 2 or not np.ptp(np.concatenate(samples)):
        return False
    from scipy.stats import kruskal  # slow to load, and seldom needed

    return bool(kruskal(*samples).pvalue < _UNLIKE)
