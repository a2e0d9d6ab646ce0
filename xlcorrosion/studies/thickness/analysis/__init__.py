"""The study's results."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from xlcorrosion.methods.thickness import DAYS_PER_YEAR
from xlcorrosion.methods.thickness_rules import DATE_NAMES, RATE_NAMES
from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import MM, MM_PER_YEAR, MPA, PSI, YEAR, Unit
from xlcorrosion.studies.base import Figure, Findings, Spot
from xlcorrosion.studies.thickness import export
from xlcorrosion.studies.thickness.analysis import circuit
from xlcorrosion.studies.thickness.analysis.inspections import Inspection
from xlcorrosion.studies.thickness.analysis.limits import SOURCES
from xlcorrosion.studies.thickness.analysis.locations import Location
from xlcorrosion.studies.thickness.records import Row, phrases
from xlcorrosion.studies.thickness.records.basis import Basis, wall_unit
from xlcorrosion.studies.thickness.schema import LAYOUT, NAMES

# Beside a Tag, a column headed Circuit would divide the field sheet into new assets.
_HEADERS = ["Sub-circuit", *(LAYOUT.column(key).label for key in NAMES[1:])]


def _tells_of_renewal(row: Row) -> bool:
    text = " ".join(cell for each in row.table.spare if isinstance(cell := each.cells[row.index], str))
    return phrases.holds(text, "renewal") and not phrases.holds(text, "damage")


@dataclass(frozen=True, kw_only=True)
class ThicknessFindings(Findings):
    """`locations` are most urgent first, and `listed` are the same in the files' order."""

    basis: Basis
    locations: tuple[Location, ...]
    listed: tuple[Location, ...]
    inspections: tuple[Inspection, ...]
    used: frozenset[Place]

    rate_names, date_names, limit_names = RATE_NAMES, DATE_NAMES, SOURCES

    @property
    def governing(self) -> Location | None:
        """The location that is due first."""
        return self.locations[0] if self.locations[0].due else None

    @cached_property
    def latest(self) -> date:
        return max(reading.date for each in self.locations for reading in each.readings[-1:] or each.earlier)

    @cached_property
    def groups(self) -> list[circuit.Group]:
        return list(circuit.groups(self.listed, self.basis))

    @cached_property
    def weakest(self) -> Location | None:
        """The location that allows the lowest pressure."""
        rated = (each for each in self.locations if each.mawp is not None)
        return min(rated, key=lambda each: each.mawp or 0, default=None)

    @property
    def pressure_unit(self) -> Unit:
        settings = self.basis.settings
        given = settings["design_pressure"].unit if "design_pressure" in settings else None
        return given or (PSI if self.basis.unit.system == "US" else MPA)

    def pressure(self, mpa: float) -> str:
        return wording.measure(mpa, self.pressure_unit)

    def uses(self, table: Table) -> Iterable[Place]:
        return [each.place for each in table.spare if each.place in self.used]

    def closed(self, table: Table) -> Iterator[int]:
        """The rows of what is out of use or has been renewed since, and a remark on that renewal."""
        for each in self.listed:
            renewed = each.component.renewed
            first = each.readings[0].date if each.readings else None
            for row in each.record.rows if each.set_aside or renewed else ():
                if row.table is table and (
                    each.set_aside
                    or (row.date and renewed and row.date <= renewed and row.date != first)
                    or (row.date == first and _tells_of_renewal(row))
                ):
                    yield row.index

    def figures(self, table: Table) -> Iterator[Figure]:
        """Only a location's last reading has any. The file's own may be worked from unrounded readings."""
        values = np.full((4, len(table)), np.nan)
        for each in self.listed:
            for row in each.record.rows if each.last and each.life is not None else ():
                if row.table is table and row.date == each.since and row.wall is not None:
                    dates = (day.toordinal() if day else np.nan for day in (each.due, each.retirement))
                    life = np.nan if each.unbounded else (each.life or 0) * DAYS_PER_YEAR
                    values[:, row.index] = np.nan if each.rate is None else each.rate, life, *dates
        yield Figure("corrosion rate", values[0], MM_PER_YEAR, "high", 0.0127)
        yield Figure("remaining life", values[1], YEAR, "low", 1)
        yield Figure("next measurement", values[2], None, "low", 31, is_date=True)
        yield Figure("retirement date", values[3], None, "low", 366, is_date=True)

    def spots(self) -> Iterator[Spot]:
        """Floor plates are scanned from inside, and are no part of a survey."""
        for each in self.listed:
            if each.set_aside or each.floor:
                continue
            record = each.record
            names = dict(zip((*_HEADERS, "Position"), (*record.names, record.position), strict=True))
            yield Spot(
                record.item,
                {header: name for header, name in names.items() if name},
                each.due,
                each.since if each.last else None,
                each.wall + each.last.pit if each.last and each.wall is not None else None,
                each.required if not (each.required and each.last) else each.required + each.last.pit,
                each.rate,
                wall_unit(record.rows[-1].table) or self.basis.unit,
            )

    def shown_units(self) -> dict[str, Unit]:
        basis = self.basis
        return {MM.symbol: basis.unit, MM_PER_YEAR.symbol: basis.rate_unit, MPA.symbol: self.pressure_unit}

    def to_json(self) -> dict[str, Any]:
        return export.to_json(self)
