"""Running a study again as if some unread cells had been read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from xlcorrosion.assets import gate
from xlcorrosion.assets.assessment import Section
from xlcorrosion.assets.ledger.values import Floats
from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.schema import Field, Measure
from xlcorrosion.model.settings import Setting, Settings
from xlcorrosion.model.stakes import Stakes
from xlcorrosion.model.table import Column, Table
from xlcorrosion.model.units import Unit
from xlcorrosion.model.verdict import Status
from xlcorrosion.model.work import Work
from xlcorrosion.studies.base import Inputs

# A date is earlier when it is so by a month, and by this share of the time that it allowed.
_LEAST_DAYS, _LEAST_SHARE = 31, 0.1
_GRAVITY = {Status.OK: 0, Status.PLAN: 1, Status.ACT: 2}
_EXCEEDED = 3
REFUSED = "it could not be assessed"


@dataclass
class Trials:
    """One study of one asset. Each trial gives what would follow, in words, if that is more urgent."""

    section: Section
    stakes: Stakes

    @property
    def inputs(self) -> Inputs:
        return self.section.inputs

    @cached_property
    def _first(self) -> tuple[int, Work | None]:
        return self._most_urgent(self.section.findings.work)

    @property
    def could_worsen(self) -> bool:
        return self.section.findings.judges and self._first[0] < _EXCEEDED

    def _most_urgent(self, work: Sequence[Work]) -> tuple[int, Work | None]:
        today = self.inputs.today
        job = next(iter(gate.by_urgency(work, today)), None)
        if job is None:
            return 0, None
        return _EXCEEDED if job.exceeded else _GRAVITY[gate.status(job, today)], job

    def sooner(self, due: date) -> bool:
        """Whether a date is earlier than the asset's by more than rounding."""
        job = self._first[1]
        if job is None or job.due is None:
            return True
        allowed = (job.due - job.since).days if job.since else 0
        return (job.due - due).days > max(_LEAST_DAYS, _LEAST_SHARE * allowed)

    def run(
        self, tables: Iterable[Table], settings: Settings | None = None, strong: bool = False
    ) -> str | None:
        """On weak evidence only a change of status counts. On `strong` evidence so does an earlier date."""
        inputs = replace(
            self.inputs, tables=tuple(tables), settings=settings or self.inputs.settings, trial=True
        )
        try:
            gravity, job = self._most_urgent(self.section.study.assess(inputs).work)
        except InputError:
            return REFUSED if strong else None
        if job is None or not (gravity > self._first[0] or (strong and job.due and self.sooner(job.due))):
            return None
        if job.exceeded or job.due is None:
            return "it would need action now" if gravity > 1 else "it would be due within a year"
        return f"it would be due by {wording.day(job.due)}"

    def with_column(
        self, table: Table, field: Field, values: Floats | list[Any], unit: Unit | None, strong: bool
    ) -> str | None:
        own = table.columns.get(field.key)
        if own is None:
            own = Column(field, field.label, unit, values, table.rows, [0] * len(table), {}, {}, {})
        tried = replace(table, columns=table.columns | {field.key: replace(own, values=values)})
        return self.run((tried if each is table else each for each in self.inputs.tables), None, strong)

    def with_setting(self, field: Field, value: float | str | date, place: Place, strong: bool) -> str | None:
        own = self.inputs.settings.given.get(field.key)
        unit = own.unit if own else field.kind.unit if isinstance(field.kind, Measure) else None
        setting = Setting(field, value, unit, str(value), place)
        return self.run(
            self.inputs.tables, Settings(self.inputs.settings.given | {field.key: setting}), strong
        )

    def field(self, table: Table, key: str) -> Field | None:
        settings = self.section.study.layout.settings
        own = [each.field for each in self.inputs.settings]
        return next((each for each in (*table.layout.columns, *settings, *own) if each.key == key), None)

    def own(self, table: Table, key: str) -> Floats:
        """What we have for each record: from its column, or else from the setting."""
        values, setting = table.numbers(key), self.inputs.settings.number(key)
        return values if setting is None else np.where(np.isnan(values), setting, values)

    def written_in(self, table: Table, key: str) -> Unit | None:
        given = self.inputs.settings.given
        return table.columns[key].unit if key in table else given[key].unit if key in given else None


def items(table: Table) -> list[tuple[object, ...]]:
    """What each record is of. With no names, all are of one thing."""
    names = [table.texts(key) for key in table.layout.names if key in table]
    return list(zip(*names, strict=True)) if names else [()] * len(table)


def times(table: Table) -> list[float]:
    """When each record was taken, in days from any origin; 0 where that is not known."""
    wide = table.layout.wide
    date_key = wide.date if wide else "date"
    if date_key in table:
        return [each.toordinal() if each else 0 for each in table.dates(date_key)]
    return np.nan_to_num(table.numbers(wide.age)).tolist() if wide and wide.age else [0] * len(table)


def is_latest(table: Table, measured: Floats) -> np.ndarray[Any, np.dtype[np.bool_]]:
    """Whether no later record of the same item has a reading."""
    pairs = list(zip(items(table), times(table), strict=True))
    last: dict[object, float] = {}
    for (item, when), read in zip(pairs, np.isfinite(measured).tolist(), strict=True):
        if read:
            last[item] = max(last.get(item, when), when)
    return np.array([when >= last.get(item, when) for item, when in pairs], dtype=bool)
