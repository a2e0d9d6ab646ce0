"""What a function may return, and how results and refusals reach cells."""

import math
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any, TypeAlias

import numpy as np

from xlcorrosion.formulas.frame.cells import BadCell, Unreadable
from xlcorrosion.methods.checks import Floats, Refusal

Cell: TypeAlias = float | str | bool | datetime
Result: TypeAlias = Cell | list[list[Cell]]
Items: TypeAlias = Mapping[str, Any]
"""Values by item name. A costly one is given as a callable, and is called only if it is wanted."""

_latest: deque[str] = deque(maxlen=20)


@dataclass(frozen=True)
class Partial:
    """A vectorised function's values, with the rows that it refuses by their index in the arrays."""

    values: Floats
    refusals: Mapping[int, Refusal]


def latest_refusals() -> list[str]:
    """Newest first, each after its function's name so that no add-in takes it for an error."""
    return list(reversed(_latest))


def refuse(function: str, problem: Exception) -> str:
    """The text that a cell shows for a problem, noted for XLC_WHY."""
    if isinstance(problem, Unreadable):
        text = f"#VALUE! {problem}"
    elif isinstance(problem, BadCell):
        text = f"#VALUE! a cell holds {problem}"
    elif isinstance(problem, Refusal):
        text = f"#NUM! {problem.argument}: {problem.message}"
    else:
        text = f"#NUM! could not be calculated ({type(problem).__name__}: {problem})"
    text = text[:255]  # VBA fails on an array that holds longer text.
    note = f"{function}: {text}"[:255]
    if note in _latest:
        _latest.remove(note)
    _latest.append(note)
    return text


def to_cell(function: str, value: Any) -> Cell:
    if isinstance(value, np.generic | np.ndarray):
        value = value.item()
    if isinstance(value, float):
        if math.isfinite(value):
            return value
        return refuse(function, Refusal("result", "has no finite value for these inputs"))
    if isinstance(value, str | int | datetime):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    if isinstance(value, Refusal):
        return refuse(function, value)
    if value is None:
        return ""
    raise TypeError(f"a cell cannot hold a {type(value).__name__}")


def to_result(function: str, value: Any) -> Result:
    """One cell, or rows of equal length. A flat sequence spills down."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        return to_cell(function, value)
    rows = [row if isinstance(row, list | tuple | np.ndarray) else [row] for row in value]
    width = max(map(len, rows), default=0)
    if not width:
        return ""
    return [[to_cell(function, cell) for cell in (*row, *[None] * (width - len(row)))] for row in rows]


def pick(items: Items, item: str) -> Any:
    if item not in items:
        raise Refusal("item", f"{item} does not apply to these inputs")
    value = items[item]
    return value() if callable(value) else value


def item_table(items: Items, names: Sequence[str]) -> list[list[Any]]:
    """Names beside values. An item that is refused spoils its own cell only."""
    rows = []
    for name in names:
        if name in items:
            try:
                rows.append([name, pick(items, name)])
            except Refusal as refusal:
                rows.append([name, refusal])
    return rows
