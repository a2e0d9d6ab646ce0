"""Whose each row of a table is, by the columns that name equipment, circuits and sites."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from xlcorrosion.assets.identity import plain
from xlcorrosion.model.leftovers import Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, withhold
from xlcorrosion.model.sheet import Unusable, quote, show
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import means_missing, squeeze

JOINER = " / "


class Owner(NamedTuple):
    """As the first of its rows writes it. Any part may be empty."""

    site: str = ""
    equipment: str = ""
    circuit: str = ""


@dataclass
class Owners:
    """The indices of each owner's records, and the `columns` that told them apart."""

    records: dict[Owner, list[int]] = field(default_factory=dict)
    columns: list[Spare] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)


def owners_of(table: Table, stated: str | None) -> Owners:
    """Empty for a table that names nobody, or that is one population.

    Circuits stay parts of the asset whose tag the file has `stated`, unless the table names other equipment.
    """
    named = {
        key: [each for each in table.spare if each.setting == key and not _is_empty(each)]
        for key in ("site", "tag", "circuit")
    }
    tags = _deciding(named["tag"])
    others = {plain(show(cell)) for each in tags for cell in set(each.cells) if not means_missing(cell)} - {
        plain(stated)
    }
    circuits = named["circuit"] if others or not stated else []
    if not (tags or circuits):
        return Owners()
    found = Owners(columns=[*named["site"][:1], *tags, *circuits])
    # A table of one column for each date has several records on a row.
    firsts = sorted({row: at for at, row in reversed(list(enumerate(table.rows)))}.items())
    order = [at for _, at in firsts]
    blank = [""] * len(order)
    site = _filled_down(named["site"][0], order, blank) if named["site"] else blank
    equipment = _together([_owned(each, order, found) for each in tags]) or blank
    if tags:
        circuit = _together([_filled_down(each, order, equipment) for each in circuits]) or blank
    else:
        circuit = _together(
            [_owned(circuits[0], order, found), *(_filled_down(each, order, blank) for each in circuits[1:])]
        )
    written = dict(zip((row for row, _ in firsts), zip(site, equipment, circuit, strict=True), strict=True))
    spelt: dict[tuple[str, ...], Owner] = {}
    owner = {
        each: spelt.setdefault(tuple(map(plain, each)), Owner(*each))
        for each in dict.fromkeys(written.values())
    }
    records = defaultdict(list)
    for at, row in enumerate(table.rows):
        records[owner[written[row]]].append(at)
    found.records = dict(records)
    pooled = any(key in table for key in table.layout.pooled_by)
    return Owners() if pooled and len(records) > 1 else found


def _is_empty(column: Spare) -> bool:
    return all(map(means_missing, column.cells))


def _deciding(columns: Sequence[Spare]) -> list[Spare]:
    """Of several columns of tags, the one that people go by, and any other that divides it further."""
    if len(columns) < 2:
        return list(columns)
    first, *others = sorted(columns, key=lambda each: "location" in squeeze(each.header))
    count = len(set(first.cells))
    finer = [
        each
        for each in others
        if len({pair for pair in zip(first.cells, each.cells, strict=True) if pair[1] is not None}) > count
    ]
    return [first, *finer]


def _texts(column: Spare, order: Sequence[int]) -> list[str]:
    texts = {
        cell: "" if means_missing(cell) or isinstance(cell, Unusable) else show(cell)
        for cell in set(column.cells)
    }
    return [texts[column.cells[at]] for at in order]


def _written_once(texts: Sequence[str]) -> bool:
    """Whether a name stands on the first of its rows alone, and not on each."""
    return not any(one and one == other for one, other in pairwise(texts))


def _filled_down(column: Spare, order: Sequence[int], within: Sequence[str]) -> list[str]:
    """A blank is of the name above if names are written once, or if the same name follows. Otherwise the
    equipment has no such thing, as a vessel has no circuit.
    """
    texts = _texts(column, order)
    if all(texts):
        return texts
    once, below = _written_once(texts), _next_filled(texts)
    for at in range(1, len(texts)):
        if not texts[at] and within[at] == within[at - 1] and (once or below[at] == texts[at - 1]):
            texts[at] = texts[at - 1]
    return texts


def _owned(column: Spare, order: Sequence[int], found: Owners) -> list[str]:
    """Every row must be somebody's. One that could be anybody's is judged with the name above, and asked."""
    texts = _filled_down(column, order, [""] * len(order))
    errors = [at for at, index in enumerate(order) if isinstance(column.cells[index], Unusable)]
    if strays := sorted({*errors, *(at for at, text in enumerate(texts) if not text)}):
        more = f" (nor {len(strays) - 1:,} more)" if len(strays) > 1 else ""
        message = f"this row{more} has no {quote(column.header)}, so its readings may be any asset's"
        place: Place = column.cell(order[strays[0]])
        remedy = f"fill in {quote(column.header)} on every row"
        found.questions.append(withhold("no-owner", place, message, remedy, column.header))
        below = _next_filled(texts)
        for at in strays:
            texts[at] = (at and texts[at - 1]) or below[at]
    return texts


def _next_filled(texts: Sequence[str]) -> list[str]:
    below = list(texts)
    for at in reversed(range(len(below) - 1)):
        below[at] = below[at] or below[at + 1]
    return below


def _together(columns: Sequence[list[str]]) -> list[str]:
    if len(columns) == 1:
        return columns[0]
    return [JOINER.join(dict.fromkeys(filter(None, names))) for names in zip(*columns, strict=True)]
