"""The rows of one table, checked: each unit's ages, and whether it failed."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods.checks import Floats
from xlcorrosion.model import wording
from xlcorrosion.model.questions import inform, refuse
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.table import Table
from xlcorrosion.studies.life.records.marks import find_marks
from xlcorrosion.studies.life.records.outcomes import read_outcomes
from xlcorrosion.studies.life.records.quantity import Quantity, factor_between, quantity_of
from xlcorrosion.studies.life.records.sample import Record, Records, Rival
from xlcorrosion.studies.life.schema import LOWER_ENDS, OUTCOMES

# How statistics programs write the open end of an interval.
_OPEN = {"*", "inf", "+inf", "infinity", "∞"}
# Three decimals may be thousands, which is for the reader to settle.
_NUMBER = r"(\d+(?:\.\d\d?)?)"
_OUTLIVED = re.compile(rf">\s*{_NUMBER}|{_NUMBER}\s*\+")
_CORRECT = "correct one of them"


def _ages(table: Table, key: str, own: Quantity, into: Records) -> Floats:
    """Another column of ages, in the unit of the table's values, which it has unless it states its own."""
    if key not in table or not (stated := quantity_of(table.columns[key])).symbol:
        return table.numbers(key)
    calendar = own.calendar if stated.unit == own.unit else stated.calendar
    factor = factor_between(own, replace(stated, is_strength=own.is_strength, calendar=calendar))
    if factor is None:
        message = (
            f"{quote(table.columns[key].header)} is not in the unit of the lives, "
            f"{own.symbol or 'which state none'}"
        )
        into.refusals.append(refuse("mixed-units", table.place, message, "write one unit in both headers"))
    return table.numbers(key) * (factor or math.nan)


def _open_ends(table: Table, key: str) -> set[int]:
    """The rows in which an end of the interval is written as open."""
    unread = table.columns[key].unread if key in table else {}
    return {at for at, text in unread.items() if text.casefold() in _OPEN}


def _outlived(table: Table, key: str) -> dict[int, float]:
    """The suspensions written as 3000+ or >3000, by row."""
    found = {at: _OUTLIVED.fullmatch(text) for at, text in table.columns[key].unread.items()}
    return {at: float(each[1] or each[2]) for at, each in found.items() if each}


def _unreadable(table: Table, key: str, into: Records) -> set[int]:
    ends = (key, "upper") if "upper" in table else ()
    excused = {table.cell(each, at) for each in ends for at in _open_ends(table, each)}
    excused |= {table.cell(key, at) for at in _outlived(table, key)}
    into.refusals += (each for each in table.problems if each.place not in excused)
    return {
        at
        for name, each in table.columns.items()
        for at in each.problems
        if table.cell(name, at) not in excused
    }


def read_rows(
    table: Table, key: str, own: Quantity, factor: float, batched: bool, into: Records
) -> Iterator[tuple[str, Record]]:
    """Each row with its batch. `key` has the values in the unit `own`; `factor` gives the file's unit."""
    unreadable, counts = _unreadable(table, key, into), np.nan_to_num(table.numbers("count"), nan=1.0)
    values, uppers = table.numbers(key), _ages(table, "upper", own, into)
    entries = np.nan_to_num(_ages(table, "entry", own, into))
    # Beside lives of known length, another column may hold the last age at which the others were sound.
    lowers = _ages(table, next((each for each in LOWER_ENDS if each in table), "sound"), own, into)
    running = np.isnan(uppers) & (np.isnan(values) | (key in LOWER_ENDS))
    running[list(_open_ends(table, "upper"))] = True
    if undated := "removed_on" in table:
        running |= np.array([each is None for each in table.dates("removed_on")], dtype=bool)
    # A suspension's age may have a column of its own, even beside another unit's failure.
    survived, outlived = _ages(table, "survived", own, into), _outlived(table, key)
    beside = (survived > 0) & (values > 0)
    values = np.where(np.isnan(values), np.where(np.isnan(survived), lowers, survived), values)
    values[list(outlived)] = list(outlived.values())
    outcomes = _outcomes(table, key, np.nan_to_num(values), counts, running, into)
    names, modes = table.texts("batch"), table.texts("mode")
    numbers = np.array([values, counts, entries, lowers, uppers]).T.tolist()
    for index, (value, count, entry, lower, upper) in enumerate(numbers):
        if index in unreadable or not count:
            continue
        outcome = outcomes[index] or ("suspended" if running[index] else "failed")
        outcome = "suspended" if index in outlived else outcome
        if undated and running[index] and outcome != "suspended":
            message = "this part failed, but has no date of removal"
            into.refusals.append(
                refuse("impossible-life", table.cell("removed_on", index), message, "give it one")
            )
        if outcome != "suspended" and lower < value and not upper > value:
            value, upper = lower, value
        if outcome == "before" and not upper > value:
            value, upper = 0.0, value if math.isnan(upper) else upper
        if math.isnan(value) and upper > 0:
            value = upper if outcome == "suspended" else 0.0
        if fault := _fault(value, entry, upper, outcome, own):
            into.refusals.append(refuse("impossible-life", table.cell(fault[0] or key, index), *fault[1:]))
        elif batched and not names[index]:
            message = "this row has no Batch, as others have"
            into.refusals.append(refuse("no-batch", table.cell("batch", index), message, "give it one"))
        else:
            upper = value if math.isnan(upper) else upper
            ages = entry * factor, upper * factor
            record = Record(
                value * factor, outcome == "suspended", count, *ages, modes[index], table.cell(key, index)
            )
            yield names[index] or "", record
            if beside[index]:
                age = float(survived[index]) * factor
                yield names[index] or "", Record(age, True, 1, 0, age, None, table.cell("survived", index))


def _fault(
    value: float, entry: float, upper: float, outcome: str, own: Quantity
) -> tuple[str, str, str] | None:
    """The key of the cell that cannot be, why, and the remedy. No key stands for the value's own."""
    if not (value > 0 or (value == 0 and upper > 0)):
        given = "blank" if math.isnan(value) else f"{value:g}"
        return "", f"the {own.name} is {given}, but must be greater than 0", "correct it, or remove the row"
    if upper < value:
        return "upper", f"the upper end, {own.given(upper)}, is below the lower, {own.given(value)}", _CORRECT
    if upper > value and outcome == "suspended":
        remedy = (
            'leave it blank for a suspension, or if these are the ages watched, head them "Entry age" '
            'and "Life"'
        )
        return "upper", f"this unit is suspended, but was found failed at {own.given(upper)}", remedy
    if outcome == "between" and math.isnan(upper):
        return (
            "upper",
            "this unit failed in an interval that has no upper end",
            'give it under "Found failed"',
        )
    if entry < 0:
        return "entry", "an entry age cannot be negative", "write 0 for a unit watched from new"
    if entry > (last := value or upper):
        ending = (
            "was suspended" if outcome == "suspended" else "was last sound" if upper > value > 0 else "failed"
        )
        message = f"the entry age, {own.given(entry)}, is after the unit {ending}, at {own.given(last)}"
        return "entry", message, "give both as ages from new, and not as the time under watch"
    return None


def _outcomes(
    table: Table, key: str, values: Floats, counts: Floats, running: NDArray[np.bool_], into: Records
) -> list[str | None]:
    """Where no column is headed as the status, the likeliest is taken, and the other readings are kept.

    The `running` are known to be suspensions already.
    """
    if any(each in table for each in OUTCOMES):
        return read_outcomes(table, into.refusals)
    marks = find_marks(table, values, counts) if len(table) else []
    marks = [each for each in marks if each.said or not running.any()]
    if not marks:
        return [None] * len(table)
    places, best = [table.cell(key, at) for at in range(len(table))], marks[0]
    # A strength has no bound to judge that could show a guess to be unsafe.
    if best.said or (best.likely and key != "strength"):
        into.taken.append(best.place)
        into.questions.append(
            inform("status-found", best.place, f"{best.described} are taken as suspensions")
        )
        if not best.said:
            into.rivals.append(Rival(best, False, dict.fromkeys(places, False)))
        return ["suspended" if each else None for each in best.rows]
    into.rivals += (Rival(each, True, dict(zip(places, each.rows.tolist(), strict=True))) for each in marks)
    unread = [quote(each.header) for each in table.spare if any(mark.place == each.place for mark in marks)]
    if unread and key != "strength":
        message = f"with no Status column, every row counts as a failure; not read: {wording.listed(unread)}"
        into.questions.append(inform("no-status", table.place, message))
    return [None] * len(table)
