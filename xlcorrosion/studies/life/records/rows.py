"""A file's tables as one sample for each batch."""

from dataclasses import dataclass

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.problems import Place, Problem
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.table import NO_READING, Table
from xlcorrosion.studies.life.records.outcomes import read_suspensions
from xlcorrosion.studies.life.records.quantity import Quantity, quantity_of
from xlcorrosion.studies.life.schema import MEASURES, OUTCOMES


@dataclass(frozen=True)
class Record:
    """One row: `count` units that failed, or were suspended, at `value`."""

    value: float
    suspended: bool
    count: float
    mode: str | None
    place: Place


@dataclass
class Records:
    """`batches` keeps the file's order. A file that names no batch has one, named ""."""

    quantity: Quantity
    batches: dict[str, list[Record]]
    problems: list[Problem]
    warnings: list[str]


def read_records(tables: tuple[Table, ...]) -> Records:
    """Every value is put in the unit of the first table."""
    keys = [next(key for key in MEASURES if key in table) for table in tables]
    records = Records(quantity_of(tables[0].columns[keys[0]]), {}, [], [])
    batched = any(any(table.texts("batch")) for table in tables)
    spellings: dict[str, str] = {}
    for table, key in zip(tables, keys, strict=True):
        header = quote(table.columns[key].header)
        factor = _factor(records.quantity, quantity_of(table.columns[key]))
        if factor is None:
            first = f"{quote(tables[0].columns[keys[0]].header)} at {tables[0].place.within_file}"
            message = f"{header} cannot be combined with {first}; give both one unit, or a file each"
            records.problems.append(Problem(table.place, message))
            continue
        records.warnings += [
            f"{header} is analysed, and {quote(table.columns[other].header)} beside it is not."
            for other in MEASURES
            if other in table and other != key
        ]
        unread = [quote(heading.text) for heading in table.headings if heading.read_as is None]
        if unread and key != "strength" and not any(each in table for each in OUTCOMES):
            records.warnings.append(
                f"With no Status column, every row counts as a failure. Not read: {wording.listed(unread)}."
            )
        blank = [each.place for each in table.skipped if each.reason == NO_READING]
        if blank:
            records.warnings.append(
                f"Rows with no {records.quantity.name} were left out "
                f"({wording.some([each.within_file for each in blank], 1)}). "
                "If they failed, the fit may flatter."
            )
        for name, record in _rows(table, key, factor, batched, records):
            records.batches.setdefault(spellings.setdefault(name.casefold(), name), []).append(record)
    if len(tables) > 1 and not batched:
        records.warnings.append(
            f"The file's {len(tables)} tables are taken as one sample. A Batch column would keep them apart."
        )
    return records


def _factor(wanted: Quantity, given: Quantity) -> float | None:
    if wanted.is_strength != given.is_strength or wanted.calendar != given.calendar:
        return None
    if given.unit:
        return wanted.per(given.unit)
    return 1.0 if given.symbol.casefold() == wanted.symbol.casefold() else None


def _rows(table: Table, key: str, factor: float, batched: bool, into: Records) -> list[tuple[str, Record]]:
    suspended, problems = read_suspensions(table)
    into.problems += problems
    values, counts = table.numbers(key), np.nan_to_num(table.numbers("count"), nan=1.0)
    names, modes = table.texts("batch"), table.texts("mode")
    rows = []
    for index, (value, count) in enumerate(zip(values.tolist(), counts.tolist(), strict=True)):
        place = table.cell(key, index)
        if index in table.columns[key].problems or not count:
            continue
        if not value > 0:
            given = "blank" if np.isnan(value) else f"{value:g}"
            message = f"the {into.quantity.name} is {given}, but must be greater than 0"
            into.problems.append(Problem(place, message))
        elif batched and not names[index]:
            into.problems.append(Problem(table.cell("batch", index), "this row has no Batch, as others have"))
        else:
            record = Record(value * factor, suspended[index], count, modes[index], place)
            rows.append((names[index] or "", record))
    if empty := int((counts == 0).sum()):
        into.warnings.append(f"Left out for a Count of 0: {wording.counted(empty, 'row')}.")
    return rows
