"""What a location is on, its nominal wall, and the thinnest that it may become."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from xlcorrosion.model.place import Place
from xlcorrosion.model.units import INCH, Unit
from xlcorrosion.studies.thickness.analysis.design import Calculation, DesignData
from xlcorrosion.studies.thickness.records import LIMITS, Record, phrases
from xlcorrosion.studies.thickness.records.basis import Basis

PLATES = {"floor": 0.10 * INCH.size, "roof": 0.09 * INCH.size}
SOURCES = {
    "required_wall": "Required wall",
    "owner_minimum": "Owner's minimum",
    "pressure_minimum": "Pressure minimum",
    "structural_minimum": "Structural minimum",
    "calculated": "Design data",
    "floor_minimum": "Floor minimum",
    "roof_minimum": "Roof minimum",
}
_NOZZLE = re.compile(r"[nm]w? ?-?\d{1,2}[a-z]?", re.IGNORECASE)
_HEAD = re.compile(r"[a-z]?h ?-?\d{1,2}", re.IGNORECASE)


@dataclass(frozen=True)
class Limit:
    """`source` is a key of `SOURCES`. One that the user gave has a `place`, and the `unit` written there."""

    wall: float
    source: str
    place: Place | None = None
    unit: Unit | None = None


@dataclass
class Standard:
    """What one location is held to. `limit` is the greatest of its limits."""

    part: str | None
    nominal: float | None
    limit: Limit | None
    calculation: Calculation

    def hold(self, wall: float) -> None:
        """A wall that fails whatever the missing design data are need not wait for them."""
        least = self.calculation.at_least
        if least and wall <= least and (self.limit is None or self.limit.wall < least):
            self.limit = Limit(least, "calculated")


def part_of(record: Record, basis: Basis) -> str | None:
    """A key of [parts] in `names.toml`; or pipe; or None where nothing says."""
    if basis.piping and basis.assumed != "Code":
        return "pipe"
    component, name = record.names[1], record.names[-2] or record.names[-1] or ""
    said = [each for text in record.about if (each := phrases.part(text, text == component))]
    said = [each for each in said if basis.tank or each not in PLATES]
    if "nozzle" in said or (_NOZZLE.fullmatch(name) and not said):
        return "nozzle"
    if said:
        return said[0]
    if _HEAD.fullmatch(name) and not basis.tank:
        return "head"
    sheet = phrases.part(record.rows[-1].table.place.sheet or "")
    return sheet if sheet in ("nozzle", "head", "shell") else "other" if component else None


class Standards:
    """Finds the standard of each of an asset's `records`."""

    def __init__(self, records: Sequence[Record], basis: Basis) -> None:
        self.basis, self.settings, self.data = basis, basis.settings, DesignData(records, basis)
        self.parts = {id(each): part_of(each, basis) for each in records}
        self.plates_only = all(each in PLATES for each in self.parts.values())

    def of(self, record: Record) -> Standard:
        part = self.parts[id(record)]
        inherits = part not in PLATES or self.plates_only  # A tank's settings are its shell's.
        nominal, limits = self._nominal(record, part, inherits), list(self._given(record, inherits))
        if part in PLATES:
            key = f"{part}_minimum"
            limits.append(Limit(self.settings.number(key) or round(PLATES[part], 9), key))
        found, sources = self.data.calculate(record, part, nominal), {each.source for each in limits}
        if found.wall and not sources & {"required_wall", "pressure_minimum"}:
            limits.append(Limit(found.wall, "calculated"))
        if sources - {"structural_minimum"}:
            found.lacks, found.why, found.at_least = (), None, None
        return Standard(part, nominal, max(limits, key=lambda each: each.wall, default=None), found)

    def _given(self, record: Record, inherits: bool) -> Iterable[Limit]:
        """The Required wall setting is only for locations with no limit of their own, but a structural."""
        own = {"owner_minimum", "pressure_minimum"} & record.facts.keys()
        for key in LIMITS:
            if row := record.facts.get(key):
                if row.given[key]:
                    yield Limit(row.given[key], key, row.cell(key), row.table.columns[key].unit)
            elif inherits and key in self.settings and not (own and key == "required_wall"):
                setting = self.settings[key]
                yield Limit(round(self.settings.number(key) or 0, 9), key, setting.place, setting.unit)

    def _nominal(self, record: Record, part: str | None, inherits: bool) -> float | None:
        """A row's own size and schedule come before the Nominal wall setting."""
        if "nominal_wall" in record.facts:
            return float(record.own("nominal_wall"))
        wall = self.settings.number("nominal_wall") if inherits else None
        sized = "size" in record.facts or "schedule" in record.facts
        if (self.basis.piping and (sized or wall is None)) or (part == "nozzle" and sized):
            made = self.data.pipe(record)
            wall = (made and made.wall) or wall
        return None if wall is None else round(wall, 9)
