"""How a study's JSON keys are headed and formatted. Each study's are data, in its `headings.toml`.

A study needs none: each list of records in its `to_json()` becomes a sheet, and each single value a line of
the summary. A key with no entry is headed by its own words. Every key takes its unit from its ending, or the
one that the findings' `shown_units()` gives in its place. The file may hold:

    headings       for each key its heading, or its heading and kind: count, number, share, chance, code...
    words          how to show each value of a `code` column
    key_figures    the single values that lead the summary
    key_row        some `columns` of one `row` of a `table`, to follow them under a `title`
    values         keys within a record that may be null, so that their names always exist
    records        the title for the rows as read; empty to leave them out
    tables.<path>  `title`, `note`, `columns` in order, the column to `order` rows by, how many columns are
                   `frozen`, and its own `headings`; for a mapping, `by` names the columns for its keys
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from xlcorrosion.model import units
from xlcorrosion.model.units import Unit
from xlcorrosion.report.writing import DATE_FORMAT

_FOLDER = Path(__file__).parent.parent / "studies"
_ENDINGS = {
    "_mm_per_year": units.MM_PER_YEAR,
    "_mm": units.MM,
    "_m": units.METRE,
    "_mpa": units.MPA,
    "_days": units.DAY,
    "_hours": units.HOUR,
}
_ANY_SIZE = "[>=1000]#,##0;[>=0.01]0.000;0.00E+00"
_BY_KIND = {
    "count": "#,##0",
    "number": "0.000",
    "coefficient": "0.00000",
    "positive": _ANY_SIZE,
    "quantity": _ANY_SIZE,
    "rate": "[=0]0;[<0.1]0.00E+00;#,##0.00",
    "share": "0.0%",
    "level": "0.0##%",
    "chance": '[<0.00001]"< 0.001%";0.000%',
    "small": "0.00E+00",
    "p_value": '[<0.001]"< 0.001";0.000',
    "clock": "0.00",
    "date": DATE_FORMAT,
}
_DECIMALS = {"mm": 2, "m": 2, "ft": 2, "MPa": 2, "bar": 1, "mil": 1, "km": 5, "mi": 5, "in/year": 4}
_WHOLE = {"psi", "kPa", "days", "h", "µm"}


@dataclass(frozen=True)
class Heading:
    """`unit` is the one that the JSON's value is in. A heading is not `declared` if made from its key."""

    text: str
    kind: str
    unit: Unit | None
    declared: bool


@dataclass(frozen=True)
class TablePlan:
    """`by` names the columns that a mapping's keys become, and `value` the one for its plain values."""

    title: str
    columns: list[str] = field(default_factory=list)
    note: str = ""
    by: list[str] = field(default_factory=list)
    value: str = "value"
    order: str | None = None
    frozen: int = 1
    headings: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class KeyRow:
    """Part of one row of a table, for the summary. `row` counts from 0, or back from -1."""

    title: str
    table: str
    row: int
    columns: list[str]


@dataclass(frozen=True)
class StudyPlan:
    """`records` is the title for the rows as read, or empty where a table of results already lists them."""

    records: str = "Records"
    key_figures: list[str] = field(default_factory=list)
    key_row: KeyRow | None = None
    values: list[str] = field(default_factory=list)
    headings: Mapping[str, Any] = field(default_factory=dict)
    words: Mapping[str, str] = field(default_factory=dict)
    tables: Mapping[str, TablePlan] = field(default_factory=dict)

    def heading(self, key: str, table: str = "") -> Heading:
        """A dotted key with no entry of its own is headed by its parts."""
        known = {**self.headings, **(self.tables[table].headings if table in self.tables else {})}
        texts, kind, unit, declared = [], "", None, True
        for part in [key] if key in known else key.split("."):
            ending = next(filter(part.endswith, _ENDINGS), "")
            unit = _ENDINGS.get(ending, unit)
            entry = known.get(part) or self.words.get(part)
            if entry is None:
                entry, declared = in_words(part.removesuffix(ending)), False
            text, kind = (entry, kind) if isinstance(entry, str) else entry
            texts.append(text)
        if key.rpartition(".")[2] in ("date", "due"):
            kind = "date"
        return Heading(": ".join(texts), kind, None if kind == "clock" else unit, declared)


@cache
def plan_of(study: str) -> StudyPlan:
    path = _FOLDER / study / "headings.toml"
    data = tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}
    tables = {key: TablePlan(**each) for key, each in data.pop("tables", {}).items()}
    key_row = KeyRow(**data.pop("key_row")) if "key_row" in data else None
    return StudyPlan(**data, key_row=key_row, tables=tables)


def unit_ending(unit: Unit) -> str:
    """How a key in this unit ends. A fraction or a rate has no ending.

    >>> unit_ending(units.DAY), unit_ending(units.PERCENT), unit_ending(units.FRACTION)
    ('_days', '_percent', '')
    """
    endings = {**_ENDINGS, "_percent": units.PERCENT}
    return next((ending for ending, each in endings.items() if each == unit), "")


def in_words(key: str) -> str:
    """A key as a heading.

    >>> in_words("remaining_life")
    'Remaining life'
    """
    return key.replace("_", " ").replace(".", ": ").capitalize()


def number_format(kind: str, unit: Unit | None = None) -> str:
    if kind in _BY_KIND or unit is None:
        return _BY_KIND.get(kind, "General")
    return "#,##0" if unit.symbol in _WHOLE else "#,##0." + "0" * _DECIMALS.get(unit.symbol, 3)
