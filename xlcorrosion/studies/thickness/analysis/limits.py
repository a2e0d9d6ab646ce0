"""What a location is on, its nominal wall, and the thinnest that it may become."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from xlcorrosion.methods import required_wall
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.model.place import Place
from xlcorrosion.model.units import INCH, METRE, Unit
from xlcorrosion.studies.thickness.records import LIMITS, Record, phrases, sizes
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
_COURSE = re.compile(
    r"(?:course|ring|strake|anel|virola|\bc)\W*(?:no\W*)?(\d+)|(\d+)\w* course", re.IGNORECASE
)


@dataclass(frozen=True)
class Limit:
    """`source` is a key of `SOURCES`. One that the user gave has a `place`, and the `unit` written there."""

    wall: float
    source: str
    place: Place | None = None
    unit: Unit | None = None


@dataclass(frozen=True)
class Design:
    """A part's design data, in mm and MPa. `shape` is pipe, or one of `required_wall.SHAPES`."""

    shape: str
    diameter: float
    outside: bool
    stress: float
    efficiency: float
    y: float

    def wall(self, pressure: float) -> float:
        if self.shape == "pipe":
            share = required_wall.pipe_wall(pressure, 1, self.stress, self.efficiency, self.y)
            return share * self.diameter / (1 if self.outside else 1 - 2 * share)
        share = required_wall.vessel_wall(self.shape, pressure, 1, self.stress, self.efficiency)
        return share * self.diameter / (1 + 2 * share * self.outside)

    def pressure(self, wall: float) -> float:
        if self.shape == "pipe":
            outside = self.diameter + 2 * wall * (not self.outside)
            return required_wall.pipe_pressure(wall, outside, self.stress, self.efficiency, self.y)
        inside = self.diameter - 2 * wall * self.outside
        return required_wall.vessel_pressure(self.shape, wall, inside, self.stress, self.efficiency)


@dataclass
class Standard:
    """What one location is held to.

    `calculated` is the wall that its design data require. Where they cannot give one, `lacks` has the labels
    that are missing or `why` says what is wrong, and `at_least` is a wall that it needs whatever they are.
    `assumed` is a key of the notes, for a part or a shape that the file does not state.
    """

    part: str | None
    nominal: float | None = None
    limit: Limit | None = None
    design: Design | None = None
    pressure: float | None = None
    calculated: float | None = None
    at_least: float | None = None
    lacks: tuple[str, ...] = ()
    why: str | None = None
    assumed: str | None = None

    def hold_to_least(self) -> None:
        """A wall that fails whatever the missing data are need not wait for them."""
        if self.at_least and (self.limit is None or self.limit.wall < self.at_least):
            self.limit = Limit(self.at_least, "calculated")


def part_of(record: Record, basis: Basis) -> str | None:
    """A key of [parts] in `names.toml`; or pipe; or None where nothing says."""
    if basis.piping and basis.assumed != "Code":
        return "pipe"
    said = [each for text in record.about if (each := phrases.named(text, "parts"))]
    said = [each for each in said if basis.tank or each not in PLATES]
    name = record.names[-2] or record.names[-1] or ""
    if "nozzle" in said or _NOZZLE.fullmatch(name):
        return "nozzle"
    if said:
        return said[0]
    if _HEAD.fullmatch(name) and not basis.tank:
        return "head"
    sheet = phrases.named(record.rows[-1].table.place.sheet or "", "parts")
    return sheet if sheet in ("nozzle", "head", "shell") else "other" if record.names[1] else None


class Standards:
    """Finds each location's. `records` are all of the asset's, as a course's head depends on those below."""

    def __init__(self, records: Iterable[Record], basis: Basis) -> None:
        self.basis, self.settings = basis, basis.settings
        self.values = {key: each.value for key, each in basis.settings.given.items()}
        self.parts = {id(each): part_of(each, basis) for each in records}
        self.plates_only = all(each in PLATES for each in self.parts.values())
        courses = [(_course(each), each) for each in records] if basis.tank else []
        self.heights = {n: each.own("course_height") for n, each in courses if each.own("course_height")}
        self.own_heads = len({each.own("fill_height") for n, each in courses if n} - {None}) > 1

    def of(self, record: Record) -> Standard:
        found = Standard(self.parts[id(record)])
        # A tank's settings are its shell's, and a vessel's are not its nozzles'.
        inherits = found.part not in PLATES or self.plates_only
        found.nominal = self._nominal(record, found.part, inherits)
        limits = list(self._given(record, inherits))
        if found.part in PLATES:
            key = f"{found.part}_minimum"
            limits.append(Limit(self.settings.number(key) or round(PLATES[found.part], 9), key))
        else:
            try:
                (self._course if self.basis.tank else self._under_pressure)(record, found)
            except Refusal as refusal:
                found.why = f"{refusal.argument.replace('gravity', 'specific gravity')} {refusal.message}"
        sources = {each.source for each in limits}
        if found.calculated and not sources & {"required_wall", "pressure_minimum"}:
            limits.append(Limit(found.calculated, "calculated"))
        if sources - {"structural_minimum"}:
            found.lacks, found.why, found.at_least = (), None, None
        found.limit = max(limits, key=lambda each: each.wall, default=None)
        return found

    def _value(self, record: Record, key: str) -> Any:
        return record.own(key) if key in record.facts else self.values.get(key)

    def _given(self, record: Record, inherits: bool) -> Iterable[Limit]:
        """The Required wall setting is only for locations with no limit of their own, but a structural."""
        own = {"owner_minimum", "pressure_minimum"} & record.facts.keys()
        for key in LIMITS:
            if row := record.facts.get(key):
                if row.given[key]:
                    yield Limit(row.given[key], key, row.cell(key), row.table.columns[key].unit)
            elif inherits and key in self.values and not (own and key == "required_wall"):
                setting = self.settings[key]
                yield Limit(round(self.settings.number(key) or 0, 9), key, setting.place, setting.unit)

    def _pipe(self, record: Record) -> sizes.Pipe | None:
        row = record.facts.get("size")
        header = row.table.columns["size"].header if row else ""
        header = self.settings["size"].label if not row and "size" in self.settings else header
        size = self._value(record, "size")
        return sizes.pipe(size, self._value(record, "schedule") or "", header) if size else None

    def _nominal(self, record: Record, part: str | None, inherits: bool) -> float | None:
        if "nominal_wall" in record.facts:
            return float(record.own("nominal_wall"))
        setting = self.settings.number("nominal_wall") if inherits else None
        sized = "size" in record.facts or "schedule" in record.facts
        scheduled = "schedule" in record.facts or "schedule" in self.settings
        text = f"{self._value(record, 'size')}"
        if (sized or (setting is None and self.basis.piping)) and (scheduled or not text.isdecimal()):
            made = self._pipe(record) if self.basis.piping or part == "nozzle" else None
            setting = (made and made.wall) or setting
        return None if setting is None else round(setting, 9)

    def _diameter(self, record: Record, part: str | None) -> tuple[float, bool] | None:
        """And whether it is the outside one. A bare Diameter is read so as to need the thicker wall."""
        piped = self.basis.piping or part == "nozzle"
        for own in (True, False) if part != "nozzle" else (True,):
            values = {key: record.own(key) for key in record.facts} if own else self.values
            for key in ("outside_diameter", "inside_diameter")[:: 1 if piped else -1]:
                if isinstance(diameter := values.get(key), float):
                    return diameter, key == "outside_diameter"
            if piped and "size" in values:
                return (made.outside, True) if (made := self._pipe(record)) else None
        if part == "nozzle" or (diameter := self.settings.number("diameter")) is None:
            return None
        return (sizes.outside_diameter(diameter), True) if part == "pipe" else (diameter, False)

    def _under_pressure(self, record: Record, found: Standard) -> None:
        found.pressure, stress = self._value(record, "design_pressure"), self._value(record, "stress")
        if found.pressure is None and stress is None:
            return
        efficiency, diameter = _share(self._value(record, "efficiency")), self._diameter(record, found.part)
        shape = self._shape(record, found)
        needs = {
            "Design pressure": found.pressure,
            "Allowable stress": stress,
            "Joint efficiency": efficiency,
            "Size" if self.basis.piping or found.part == "nozzle" else "Inside diameter": diameter,
        }
        found.lacks = tuple(label for label, value in needs.items() if value is None)
        if shape == "other":
            found.lacks, found.why = (), "there is no formula for such a part"
        if shape == "other" or stress is None or diameter is None:
            return
        y = self.settings.number("y")

        def design(shape: str) -> Design:
            return Design(shape, *diameter, stress, efficiency or 1, required_wall.Y if y is None else y)

        if shape is None and found.pressure is not None and found.nominal and efficiency:
            thickest = max((row.wall or 0 for row in record.rows), default=0)
            # Every common head but the torispherical needs an ellipsoidal one's wall, or less.
            if thickest <= 1.1 * found.nominal < design("torispherical").wall(found.pressure):
                shape, found.assumed = "ellipsoidal", "ellipsoidal_head"
        found.lacks += ("Head type",) * (shape is None)
        if shape and efficiency:
            found.design = design(shape)
        if found.pressure is not None:
            wall = round(design(shape or "sphere").wall(found.pressure), 9)
            found.calculated, found.at_least = (None, wall) if found.lacks else (wall, None)

    def _shape(self, record: Record, found: Standard) -> str | None:
        if found.part == "head":
            texts = [record.own("head_type"), *record.about, self.settings.text("head_type")]
            return next(filter(None, (phrases.named(text, "shapes") for text in texts if text)), None)
        if found.part is None and not self.basis.piping:
            kind = phrases.named(self.settings.text("equipment_type") or "", "parts")
            found.assumed = None if kind == "sphere" else "taken_as_shell"
            return "sphere" if kind == "sphere" else "shell"
        return "pipe" if found.part in (None, "pipe", "nozzle") else found.part

    def _course(self, record: Record, found: Standard) -> None:
        stress, gravity = self._value(record, "stress"), self.settings.number("gravity")
        if (stress is None and gravity is None) or found.part not in ("shell", None):
            return
        keys = ("diameter", "inside_diameter", "outside_diameter")
        diameter = next(filter(None, (self._value(record, key) for key in keys)), None)
        height, efficiency = self._value(record, "fill_height"), _share(self._value(record, "efficiency"))
        number = _course(record)
        own = self.own_heads and "fill_height" in record.facts
        below = (
            []
            if own
            else [self.heights.get(n, self.values.get("course_height")) for n in range(1, number or 1)]
        )
        needs = {"Diameter": diameter, "Fill height": height, "Specific gravity": gravity}
        needs |= {
            "Allowable stress": stress,
            "Joint efficiency": efficiency,
            "Course height": all(below) or None,
        }
        found.lacks = tuple(label for label, value in needs.items() if value is None)
        if number is None and not own:
            found.lacks, found.why = (), "its course is not known"
        elif diameter and height and gravity and stress and all(below):
            if diameter < height / 4:
                raise Refusal("diameter", "is under a quarter of the fill height; check their units")
            head = max(height - sum(below), 1.0) if height > 0 else height
            sizes = diameter / METRE.size, head / METRE.size
            wall = round(required_wall.course_wall(*sizes, gravity, stress, efficiency or 1), 9)
            found.calculated, found.at_least = (None, wall) if found.lacks else (wall, None)


def _course(record: Record) -> int | None:
    texts = [f"course {record.names[2]}" if record.names[2] else "", *record.about]
    found = next(filter(None, map(_COURSE.search, texts)), None)
    return int(found[1] or found[2]) or None if found and len(found[1] or found[2]) < 3 else None


def _share(efficiency: float | None) -> float | None:
    """No joint is 10 times as strong as its plate, so such a figure is a percentage."""
    if efficiency is None:
        return None
    share = efficiency / 100 if efficiency >= 10 else efficiency
    if not 0 < share <= 1:
        raise Refusal("joint efficiency", f"must be above 0 and at most 1, not {efficiency:g}")
    return share
