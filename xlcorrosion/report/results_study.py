"""One study's JSON entry, laid flat as single values and tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import chain
from typing import Any

from xlcorrosion.assets.assessment import Section
from xlcorrosion.model.schema import Kind, Measure
from xlcorrosion.model.table import Column, Table
from xlcorrosion.model.units import MPA, PER_MILLION_HOURS
from xlcorrosion.report.results_headings import TablePlan, in_words, number_format, plan_of, unit_ending
from xlcorrosion.report.writing import Value

Record = Mapping[str, Any]
Columns = dict[str, list[Any]]


@dataclass(frozen=True)
class ResultColumn:
    """`heading` ends with the unit. `words` puts a code such as `b31g_mod` as a reader would have it."""

    key: str
    heading: str
    number_format: str
    words: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)


@dataclass(frozen=True)
class ResultTable:
    """The first `frozen` columns say which row is which."""

    key: str
    title: str
    columns: tuple[ResultColumn, ...]
    rows: Sequence[tuple[Value, ...]]
    note: str = ""
    frozen: int = 1


class StudyResults:
    """In the JSON's units, or with `own_units` in the user's. Keys are the same either way.

    So `wall_mm` may then hold inches: show such results under their headings, never by key.
    """

    def __init__(self, section: Section, own_units: bool) -> None:
        self.key, self.title = section.study.key, section.study.title
        self.plan = plan_of(self.key)
        self._section, self._own_units = section, own_units
        self._shown = section.findings.shown_units() if own_units else {}
        self._entry = section.findings.to_json()

    def figures(self) -> dict[str, tuple[ResultColumn, Value]]:
        """Each single value with its heading. One that the plan lists is there even when it is empty."""
        found = dict.fromkeys(self.plan.values) | dict(self._leaves(self._entry, ""))
        if found.get("unit") in self._shown:
            found["unit"] = self._shown[str(found["unit"])].symbol
        figures = {}
        for key, value in found.items():
            if value is not None or not any(other.startswith(f"{key}.") for other in found):
                column, cells = self._column(key, [value], "")
                figures[key] = column, cells[0]
        return figures

    def in_a_table(self, key: str) -> bool:
        return any(key.startswith(f"{path}.") for path in self.plan.tables)

    def tables(self) -> list[ResultTable]:
        """One that the plan lists is there, with all its columns, even when it has no rows."""
        found: dict[str, Columns] = {path: {} for path in self.plan.tables}
        self._spread([self._entry], "", "", {}, found)
        return [self._table(path, columns) for path, columns in found.items()] + self._records()

    def _leaves(self, record: Record, prefix: str) -> Iterator[tuple[str, Any]]:
        for name, value in record.items():
            key = prefix + name
            if isinstance(value, dict):
                yield from self._leaves(value, f"{key}.")
            elif not isinstance(value, list):
                yield key, value
            elif not (_holds_records(value) or key in self.plan.tables or self.in_a_table(key)):
                yield key, _joined(value)

    def _spread(
        self, records: list[Record], table: str, prefix: str, owner: Columns, found: dict[str, Columns]
    ) -> Columns:
        """These records' columns. A table within them goes into `found`, led by their first column."""
        columns: Columns = {}
        for name in dict.fromkeys(chain.from_iterable(records)):
            key, cells = prefix + name, [record.get(name) for record in records]
            path, kinds = f"{table}.{key}".lstrip("."), set(map(type, cells))
            if path in self.plan.tables or (list in kinds and any(map(_holds_records, cells))):
                plan, rows = self._plan(path), list[Record]()
                for at, cell in enumerate(cells):
                    lead = {label: values[at] for label, values in owner.items()}
                    within = _listed(cell, plan.by, plan.value)
                    rows += [{**lead, **each} for each in within] if lead else within
                found[path] = self._spread(rows, path, "", {}, found)
            elif dict in kinds:
                columns |= self._spread([cell or {} for cell in cells], table, f"{key}.", owner, found)
            else:
                columns[key] = list(map(_joined, cells)) if list in kinds else cells
                if table and not owner:
                    owner = {key: columns[key]}
        return columns

    def _plan(self, path: str) -> TablePlan:
        return self.plan.tables.get(path) or TablePlan(in_words(path))

    def _table(self, path: str, found: Columns) -> ResultTable:
        plan, count = self._plan(path), max(map(len, found.values()), default=0)
        # A record that is null in every row, such as a missing prior, is not a column.
        filled = [key for key, cells in found.items() if not plan.columns or cells.count(None) < count]
        keys = list(dict.fromkeys([*plan.columns, *filled]))
        keys = [key for key in keys if not any(other.startswith(f"{key}.") for other in keys)]
        made = [self._column(key, found.get(key) or [None] * count, path) for key in keys]
        rows = list(zip(*(cells for _, cells in made), strict=True))
        if plan.order:
            at = keys.index(plan.order)
            rows.sort(key=lambda row: (row[at] is None, row[at] or 0))
        columns = tuple(column for column, _ in made)
        return ResultTable(f"{self.key}.{path}", plan.title, columns, rows, plan.note, plan.frozen)

    def _column(self, key: str, cells: list[Any], table: str) -> tuple[ResultColumn, list[Any]]:
        heading = self.plan.heading(key, table)
        unit, symbol = heading.unit, None
        if heading.kind == "quantity":
            symbol = self._entry.get("unit")
            unit = MPA if symbol == MPA.symbol else None
        elif heading.kind == "rate":
            unit = PER_MILLION_HOURS
        if unit:
            shown = self._shown.get(unit.symbol, unit)
            cells, unit, symbol = scaled(cells, shown.per(unit)), shown, shown.symbol
        if heading.kind == "date":
            cells = [date.fromisoformat(cell) if isinstance(cell, str) else cell for cell in cells]
        text = f"{heading.text} ({symbol})" if symbol else heading.text
        words = self.plan.words if heading.kind == "code" else {}
        return ResultColumn(key, text, number_format(heading.kind, unit), words), cells

    def _records(self) -> list[ResultTable]:
        """The rows as they were read. Tables with the same columns and units are joined into one."""
        joined: dict[tuple[tuple[str, str], ...], tuple[tuple[ResultColumn, ...], list[Any]]] = {}
        for table in self._section.inputs.tables if self.plan.records else ():
            made = [*_places(table), *map(self._as_read, table.columns.values())]
            columns = tuple(column for column, _ in made)
            _, rows = joined.setdefault(tuple((each.key, each.heading) for each in columns), (columns, []))
            rows += zip(*(cells for _, cells in made), strict=True)
        note = "The rows as they were read from the source file."
        return [
            ResultTable(f"{self.key}.records{f'_{n}' if n > 1 else ''}", self.plan.records, *each, note, 2)
            for n, each in enumerate(joined.values(), 1)
        ]

    def _as_read(self, column: Column) -> tuple[ResultColumn, list[Any]]:
        key, kind, heading, shape = column.field.key, column.field.kind, column.field.label, "General"
        cells = column.values
        if not isinstance(cells, list):
            cells = [None if each != each else each for each in cells.tolist()]
        if isinstance(kind, Measure):
            ending = unit_ending(kind.unit)
            key = key if f"_{key}".endswith(ending) else key + ending
            unit = column.unit if self._own_units and column.unit else kind.unit
            cells, heading = scaled(cells, unit.per(kind.unit)), f"{heading} ({unit.symbol})"
        elif kind is Kind.NUMBER:
            heading = column.header
        elif kind is Kind.DATE:
            shape = number_format("date")
        return ResultColumn(key, heading, shape), cells


def _places(table: Table) -> list[tuple[ResultColumn, list[Any]]]:
    return [
        (ResultColumn("sheet", "Source sheet", "General"), [table.place.sheet] * len(table)),
        (ResultColumn("row", "Source row", "General"), table.rows),
    ]


def scaled(cells: list[Any], factor: float) -> list[Any]:
    """Twelve digits, so that a wall of 0.344 in is 0.344 again after its trip through millimetres."""
    if factor == 1:
        return cells
    return [float(f"{cell * factor:.12g}") if isinstance(cell, float | int) else cell for cell in cells]


def _holds_records(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _joined(value: Any) -> Any:
    return "; ".join(map(str, value)) or None if isinstance(value, list) else value


def _listed(value: Any, by: list[str], plain: str) -> list[Record]:
    """A list of records as it is; a mapping as records, with its keys in the columns `by`."""
    if value is None or isinstance(value, list):
        return value or []
    if not by:
        return [value if isinstance(value, dict) else {plain: value}]
    return [{by[0]: key, **row} for key, each in value.items() for row in _listed(each, by[1:], plain)]
