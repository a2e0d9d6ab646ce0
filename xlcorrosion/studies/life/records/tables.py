"""A file's tables as one sample for each batch."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.model import wording
from xlcorrosion.model.questions import InputError, Question, inform, refuse, withhold
from xlcorrosion.model.remedies import REVIEW
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.table import NO_READING, Table
from xlcorrosion.model.units import find_unit
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.life.records.dated import with_lives
from xlcorrosion.studies.life.records.outcomes import read_outcomes
from xlcorrosion.studies.life.records.quantity import Quantity, factor_between, quantity_of
from xlcorrosion.studies.life.records.rows import read_rows
from xlcorrosion.studies.life.records.sample import Records
from xlcorrosion.studies.life.schema import DATED, LOWER_ENDS, MEASURES


def read_records(inputs: Inputs) -> Records:
    """Every value is put in the unit of the first table."""
    settings = inputs.settings
    refusals: list[Question] = []
    tables = [with_lives(each, settings.date("inspection_date"), refusals) for each in inputs.tables]
    unit = find_unit(settings.text("life unit") or "")
    keys = [next(key for key in MEASURES if key in table) for table in tables]
    records = Records(quantity_of(tables[0].columns[keys[0]], unit), refusals=refusals)
    batched = any(any(table.texts("batch")) for table in tables)
    spellings: dict[str, str] = {}
    for table, key in zip(tables, keys, strict=True):
        own = quantity_of(table.columns[key], unit)
        factor = factor_between(records.quantity, own)
        if factor is None:
            first = (
                f"{quote(tables[0].columns[keys[0]].header)} at {tables[0].place.seen_from(table.place.file)}"
            )
            message = f"{quote(table.columns[key].header)} cannot be combined with {first}"
            records.refusals.append(
                refuse("mixed-units", table.place, message, "give both one unit, or a file each")
            )
            continue
        records.questions += _left_out(table, key, records.quantity)
        filled = table.take(np.flatnonzero(~_are_blank(table)).tolist())
        for name, record in read_rows(filled, key, own, factor, batched, records):
            records.batches.setdefault(spellings.setdefault(name.casefold(), name), []).append(record)
    if len(tables) > 1 and not batched:
        message = f"the {len(tables)} tables are taken as one sample"
        records.questions.append(
            inform("tables-pooled", None, message, "a Batch column would keep them apart")
        )
    if not records.batches and not records.refusals:
        raise InputError([refuse("no-fit", tables[0].place, "there is no unit to fit")])
    return records


def _are_blank(table: Table) -> NDArray[np.bool_]:
    """Whether each row has a status and nothing else."""
    blank = np.ones(len(table), dtype=bool)
    for key in (*MEASURES, "upper", "survived"):
        blank &= np.isnan(table.numbers(key))
    for key in (*table.layout.measured, *DATED):
        blank[list(table.columns[key].problems) if key in table else []] = False
    return blank


def _left_out(table: Table, key: str, quantity: Quantity) -> Iterator[Question]:
    header = quote(table.columns[key].header)
    for other in MEASURES:
        if other in table and other not in (key, *LOWER_ENDS):
            message = f"{header} is analysed, and {quote(table.columns[other].header)} beside it is not"
            yield inform("second-life", table.place, message)
    empty_rows = np.flatnonzero(_are_blank(table)).tolist()
    blank = [each.place for each in table.skipped if each.reason == NO_READING]
    if blank := blank + [table.cell(key, at) for at in empty_rows]:
        outcomes = read_outcomes(table.take(empty_rows), [])
        failed = [
            at for at, each in zip(empty_rows, outcomes, strict=True) if each not in (None, "suspended")
        ]
        message = f"rows with no {quantity.name} were left out: {len(blank):,}"
        if failed:
            remedy = f"give each its value, or the ages between which it failed; {REVIEW}"
            yield withhold(
                "no-life", table.cell(key, failed[0]), f"{message}, with failures among them", remedy
            )
        else:
            yield inform("no-life", blank[0], message, "if they failed, the fit may flatter")
    if empty := int((table.numbers("count") == 0).sum()):
        yield inform("no-units", table.place, f"left out for a Count of 0: {wording.counted(empty, 'row')}")
