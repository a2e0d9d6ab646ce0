"""Unread numbers: could they be a wall, a limit, a depth, an age or a count, and would that be worse?"""

from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.assets.ledger.trial import REFUSED, Trials, is_latest, items
from xlcorrosion.assets.ledger.values import Floats, Values
from xlcorrosion.model.schema import Choice, Field, Kind, Measure
from xlcorrosion.model.stakes import Stake
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import INCH, MM, Unit

_ROUNDING, _PAST_LIMIT = 0.005, 1.4
_ALIKE = 0.6, 1.4
# The share of a column that must be plausible, with and without a unit to vouch for it.
_SHARE_STATED, _SHARE_BARE = 0.25, 0.5


@dataclass(frozen=True)
class Candidate:
    """Unread numbers taken as one field, in its unit. `strong` if more than their size suggests it."""

    stake: Stake
    field: Field
    values: Floats
    unit: Unit | None
    strong: bool


def candidates(
    found: Values, table: Table, trials: Trials, beside: bool, limit: bool = False
) -> list[Candidate]:
    """What the numbers could be. They stand `beside` the table's records, or else somewhere of their own.

    What is said to be a `limit` is plausible even above the readings.
    """
    stakes = (
        replace(each, span=(each.span[0], each.span[1] * _PAST_LIMIT)) if limit else each
        for each in trials.stakes.numbers
    )
    taken = (_candidate(found, stake, table, trials, beside) for stake in stakes)
    return [each for each in taken if each]


def _candidate(found: Values, stake: Stake, table: Table, trials: Trials, beside: bool) -> Candidate | None:
    field, numbers = trials.field(table, stake.key), found.numbers
    if (
        field is None
        or numbers is None
        or (stake.worse is None and np.isfinite(trials.own(table, stake.key)).any())
    ):
        return None
    written = trials.written_in(table, stake.key) or trials.written_in(table, stake.like or stake.key)
    unlike = stake.key not in table and (
        stake.reading or (not stake.like and isinstance(field.kind, Measure))
    )
    # Only a unit, or a few findings among noughts, can suggest a measurement that has no like in the table.
    if unlike and not found.unit and not (beside and stake.reading and stake.like and found.is_sparse):
        return None
    like = trials.own(table, stake.like) if stake.like else np.ones(len(table))
    known = like[np.isfinite(like) & (like > 0)]
    if not len(known):
        return None
    usual = float(np.median(known))
    if stake.like and found.has_strange_unit and written in (MM, INCH):
        other = INCH if written == MM else MM
        written = other if _ALIKE[0] < np.nanmedian(numbers) * other.size / usual < _ALIKE[1] else written
    scale = _scale(found, field, written)
    if scale is None:
        return None
    values = numbers * scale
    counted = np.isfinite(values) & ((values != 0) | (not stake.reading or stake.worse == "low"))
    if not counted.any():
        return None
    ratios = (values / (np.where(like > 0, like, usual) if beside else usual))[counted]
    # A limit above every reading is the nominal, unless these are only the few items that failed.
    paired = beside and stake.like is not None and stake.like in table
    few = paired and stake.steady and stake.worse == "high" and _is_excerpt(table, trials)
    within = np.mean((ratios >= stake.span[0]) & (ratios <= stake.span[1] * (_PAST_LIMIT if few else 1)))
    if within < (_SHARE_STATED if found.unit else _SHARE_BARE) or np.mean(ratios < 0) > _SHARE_STATED:
        return None
    bare_whole = found.whole and not found.unit
    if bare_whole and stake.like and isinstance(field.kind, Measure) and not _are_whole(known / scale):
        return None  # Sizes and serial numbers are whole, and these readings are not.
    if beside and stake.steady and not is_steady(numbers, table):
        return None
    if (
        beside
        and stake.reading
        and bare_whole
        and len(ratios) > len(known) / 2
        and agreement(values, like) < 0.6
    ):
        return None
    if paired and stake.reading and _is_fixed(values, like, table):
        return None
    alike = (
        not found.whole
        and stake.like is not None
        and (not beside or _ALIKE[0] < np.median(ratios) < _ALIKE[1])
    )
    return Candidate(
        stake, field, values, found.unit or written, bool(found.unit or (alike and stake.reading))
    )


def _is_excerpt(table: Table, trials: Trials) -> bool:
    count = len(set(items(table)))
    return bool(items(table)[0]) and (
        count == 1 or 2 * count <= len({item for each in trials.inputs.tables for item in items(each)})
    )


def _scale(found: Values, field: Field, written: Unit | None) -> float | None:
    """The factor to the field's own unit. Numbers with no unit are taken to be in that of their like."""
    if isinstance(field.kind, Measure):
        unit = found.unit or written
        return field.kind.unit.per(unit) if unit and unit.dimension == field.kind.unit.dimension else None
    if field.kind is Kind.NUMBER and found.unit:
        return written.per(found.unit) if written and written.dimension == found.unit.dimension else None
    return None if found.unit or (field.kind is Kind.COUNT and not found.whole) else 1.0


def _are_whole(values: Floats) -> bool:
    return bool(np.mean(np.abs(values - np.round(values)) < 1e-6) > 0.5)


def is_steady(values: Floats, table: Table) -> bool:
    """Whether most items that have several records have one value on them all."""
    seen = _by_item(values, table)
    if list(seen) == [()]:  # With no items, a property changes now and then along the list.
        return len(set(seen[()])) <= max(2, len(seen[()]) / 3)
    repeated = [each for each in seen.values() if len(each) > 1]
    return 2 * sum(len(set(each)) > 1 for each in repeated) <= len(repeated)


def _is_fixed(values: Floats, own: Floats, table: Table) -> bool:
    """Whether the values stay the same for each item, although its own readings change."""
    if len(set(table.rows)) < len(table):  # A row of a wide table has one value, whatever it is.
        filled = values[np.isfinite(values)]
        return len(set(table.rows)) > 2 and len(filled) == len(table) and not np.ptp(filled)
    pairs = zip(
        *(
            _by_item(np.where(np.isfinite(values + own), each, np.nan), table).values()
            for each in (values, own)
        ),
        strict=True,
    )
    changing = [fixed for fixed, read in pairs if len(set(read)) > 1]
    return bool(changing) and all(len(set(each)) == 1 for each in changing)


def _by_item(values: Floats, table: Table) -> dict[object, list[float]]:
    seen: dict[object, list[float]] = {}
    for item, value in zip(items(table), values.tolist(), strict=True):
        if value == value:
            seen.setdefault(item, []).append(value)
    return seen


def agreement(one: Floats, other: Floats) -> float:
    """The correlation of two columns where both are filled; 0 where that says nothing."""
    both = np.isfinite(one) & np.isfinite(other)
    if both.sum() < 3 or not (np.ptp(one[both]) and np.ptp(other[both])):
        return 0.0
    return float(np.corrcoef(one[both], other[both])[0, 1])


def _read_alike(found: Candidate, table: Table, trials: Trials) -> list[Floats]:
    """Every column and setting that was read in the same kind of unit."""
    fields = [each.field for each in (*table.columns.values(), *trials.inputs.settings)]
    keys = {each.key for each in fields if isinstance(each.kind, Measure) and each.kind == found.field.kind}
    return [trials.own(table, key) for key in keys]


def was_read(found: Candidate, table: Table, trials: Trials) -> bool:
    """Whether a lone figure only repeats one that was read."""
    read = _read_alike(found, table, trials)
    return any(np.isclose(each, found.values[0], rtol=_ROUNDING).any() for each in read)


def is_extreme(found: Candidate, table: Table, trials: Trials) -> bool:
    """Whether a lone figure is the least or greatest of readings that differ, as a summary gives."""
    keys = {each.key for each in trials.stakes.numbers if each.reading and each.key in table}
    read = (own[np.isfinite(own)] for own in map(table.numbers, keys))
    ends = [end for own in read if len(set(own.tolist())) > 2 for end in (own.min(), own.max())]
    return bool(np.isclose(ends, found.values[0], rtol=1e-9).any())


def is_derived(found: Candidate, table: Table, trials: Trials) -> bool:
    """Whether each row's number follows from what was read on it, or is a loss since some fixed wall.

    A row may hold several records, of which one is enough: the last survey's margin, or a grid's least.
    """
    read, filled = _read_alike(found, table, trials), np.isfinite(found.values)
    rows = np.asarray(table.rows)
    if len(wanted := np.unique(rows[filled])) < 3:
        return False
    slack = _ROUNDING * max((np.nanmedian(each) for each in read if np.isfinite(each).any()), default=0)
    follows = [one - other for one, other in permutations(read, 2)]
    if len(np.unique(rows)) < len(table):
        readings = table.numbers(found.stake.like or found.stake.key)
        follows += [readings, *_by_row(readings, rows)]
    if any(np.isin(wanted, rows[np.abs(each - found.values) <= slack]).all() for each in follows):
        return True
    own = table.numbers(found.stake.like or found.stake.key)
    return _is_fixed(np.round(own + found.values, 6), own, table)


def _by_row(readings: Floats, rows: NDArray[np.int_]) -> tuple[Floats, Floats]:
    """The mean and the range of the readings on each record's row."""
    _, row = np.unique(rows, return_inverse=True)
    filled = np.isfinite(readings)
    least, most = np.full((2, row.max() + 1), np.nan)
    np.fmin.at(least, row, readings)
    np.fmax.at(most, row, readings)
    mean = np.bincount(row, np.where(filled, readings, 0)) / np.maximum(np.bincount(row, filled), 1)
    return mean[row], (most - least)[row]


def try_beside(found: Candidate, table: Table, trials: Trials) -> str | None:
    """What would follow if a table's own column were this field."""
    values = found.values
    if found.stake.reading:  # A worse early reading would only slow the rate.
        values = np.where(
            is_latest(table, table.numbers(found.stake.like or found.stake.key)), values, np.nan
        )
    return _try(found, values, table, trials, found.strong)


def try_apart(found: Candidate, table: Table, trials: Trials, alone: bool) -> str | None:
    """What would follow if the worst of some numbers from elsewhere held for the table's latest records.

    A figure that stands `alone` is tried on one record, and must change the status.
    """
    stake, strong = found.stake, found.strong and not alone
    if stake.worse is None:
        return None
    sign = 1 if stake.worse == "high" else -1
    plausible = found.values[found.values > 0]
    if not len(plausible):
        return None
    values = np.full(len(table), sign * np.max(sign * plausible))
    if stake.reading:
        own = table.numbers(stake.key if stake.key in table else stake.like or stake.key)
        chosen = is_latest(table, own) & np.isfinite(own)
        if alone and chosen.any():
            chosen = np.arange(len(table)) == np.argmax(np.where(chosen, sign * own, -np.inf))
        elif trials.stakes.pools:  # A law cannot be fitted to a sample that is all one value.
            rows = np.flatnonzero(chosen)[np.argsort(sign * own[chosen])][: len(plausible)][
                : max(chosen.sum() // 2, 1)
            ]
            chosen = np.isin(np.arange(len(table)), rows)
            values[rows] = (sign * np.sort(sign * plausible)[::-1])[: len(rows)]
        values[~chosen] = np.nan
    return _try(found, values, table, trials, strong)


def _try(found: Candidate, values: Floats, table: Table, trials: Trials, strong: bool) -> str | None:
    stake, own = found.stake, trials.own(table, found.stake.key)
    sign = -1 if stake.worse == "low" else 1
    worse = np.isfinite(values) & ~(sign * (values - own) <= _ROUNDING * np.abs(own))
    if not worse.any():
        return None
    if any(each.key == stake.key for each in table.layout.columns):
        outcome = trials.with_column(
            table, found.field, np.where(worse, values, table.numbers(stake.key)), found.unit, strong
        )
    else:
        outcome = trials.with_setting(
            found.field, float(sign * np.max(sign * values[worse])), table.place, strong
        )
    # What the study finds impossible as a limit is no limit; a list of impossible readings is still unread.
    return None if outcome == REFUSED and not stake.reading else outcome


def choices(found: Values, field: Field) -> list[str]:
    """The options of a setting that these cells name, if each names one."""
    kind = field.kind
    named = [kind.find(label) for label in set(found.labels) if label] if isinstance(kind, Choice) else []
    return sorted(filter(None, named)) if all(named) else []
