"""The wall that a location's design data require."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlcorrosion.methods import required_wall
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.model.units import METRE
from xlcorrosion.studies.thickness.records import Record, phrases, sizes
from xlcorrosion.studies.thickness.records.basis import Basis

_COURSE = re.compile(r"(?:course|ring|strake|anel|virola)\W*(?:no\W*)?(\d\d?)(?!\d)|\b(\d)\w* course", re.I)
_TALLEST_COURSE = 3700  # mm. Plate is rolled up to 12 ft wide.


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
class Calculation:
    """`wall` is what the design data require, for `pressure`.

    Where they cannot say, `lacks` has the labels that are missing or `why` says what is wrong, and `at_least`
    is a wall that is needed whatever they are. `assumed` is the note for a part or shape that was not stated.
    """

    wall: float | None = None
    design: Design | None = None
    pressure: float | None = None
    at_least: float | None = None
    lacks: tuple[str, ...] = ()
    why: str | None = None
    assumed: str | None = None

    def needs(self, values: dict[str, object]) -> None:
        self.lacks = tuple(label for label, value in values.items() if value is None)

    def gives(self, wall: float) -> None:
        self.wall, self.at_least = (None, round(wall, 9)) if self.lacks else (round(wall, 9), None)


class DesignData:
    """A row's own values, or else the settings. A course's head of liquid depends on the other `records`."""

    def __init__(self, records: Sequence[Record], basis: Basis) -> None:
        self.basis, self.settings = basis, basis.settings
        self.values: dict[str, Any] = {key: each.value for key, each in basis.settings.given.items()}
        courses = [(number, each) for each in records if basis.tank and (number := _course(each))]
        self.heights = {number: height for number, each in courses if (height := self._course_height(each))}
        self.own_heads = len({each.own("fill_height") for _, each in courses} - {None}) > 1

    def value(self, record: Record, key: str) -> Any:
        return record.own(key) if key in record.facts else self.values.get(key)

    def pipe(self, record: Record) -> sizes.Pipe | None:
        if (size := self.value(record, "size")) is None:
            return None
        row = record.facts.get("size")
        header = row.table.columns["size"].header if row else self.settings["size"].label
        return sizes.pipe(size, self.value(record, "schedule") or "", header)

    def calculate(self, record: Record, part: str | None, nominal: float | None) -> Calculation:
        found = Calculation()
        try:
            if not self.basis.tank:
                self._under_pressure(record, part, nominal, found)
            elif part in ("shell", None):
                self._course(record, found)
        except Refusal as refusal:
            found.why = f"{refusal.argument.replace('gravity', 'specific gravity')} {refusal.message}"
        return found

    def _diameter(self, record: Record, part: str | None) -> tuple[float, bool] | None:
        """And whether it is the outside one. A bare Diameter is read so as to need the thicker wall."""
        piped = self.basis.piping or part == "nozzle"
        for own in (True, False) if part != "nozzle" else (True,):
            values = {key: record.own(key) for key in record.facts} if own else self.values
            for key in ("outside_diameter", "inside_diameter")[:: 1 if piped else -1]:
                if isinstance(diameter := values.get(key), float):
                    return diameter, key == "outside_diameter"
            if piped and "size" in values:
                return (made.outside, True) if (made := self.pipe(record)) else None
        if part == "nozzle" or (diameter := self.settings.number("diameter")) is None:
            return None
        return (sizes.outside_diameter(diameter), True) if part == "pipe" else (diameter, False)

    def _under_pressure(
        self, record: Record, part: str | None, nominal: float | None, found: Calculation
    ) -> None:
        pressures = (self.value(record, key) for key in ("design_pressure", "rated_pressure"))
        pressure = found.pressure = max((each for each in pressures if each is not None), default=None)
        stress = self.value(record, "stress")
        if pressure is None and stress is None:
            return
        efficiency, diameter = _share(self.value(record, "efficiency")), self._diameter(record, part)
        if (shape := self._shape(record, part, found)) == "other":
            found.why = "there is no formula for such a part"
            return
        size = "Size" if self.basis.piping or part == "nozzle" else "Inside diameter"
        found.needs(
            {
                "Design pressure": pressure,
                "Allowable stress": stress,
                "Joint efficiency": efficiency,
                size: diameter,
            }
        )
        if stress is None or diameter is None:
            return

        def design(shape: str) -> Design:
            return Design(shape, *diameter, stress, efficiency or 1, self.values.get("y", required_wall.Y))

        if shape is None and pressure is not None and nominal and efficiency:
            thickest = max(row.wall or 0 for row in record.rows)
            # Every common head but the torispherical needs an ellipsoidal one's wall, or less.
            if thickest <= 1.1 * nominal < design("torispherical").wall(pressure):
                shape, found.assumed = "ellipsoidal", "ellipsoidal_head"
        found.lacks += ("Head type",) * (shape is None)
        if shape and efficiency:
            found.design = design(shape)
        if pressure is not None:
            found.gives(design(shape or "sphere").wall(pressure))

    def _shape(self, record: Record, part: str | None, found: Calculation) -> str | None:
        if part == "head":
            texts = [record.own("head_type"), *record.about, self.settings.text("head_type")]
            return next(filter(None, (phrases.named(text, "shapes") for text in texts if text)), None)
        if part is None and not self.basis.piping:
            kind = phrases.named(self.settings.text("equipment_type") or "", "parts")
            found.assumed = None if kind == "sphere" else "taken_as_shell"
            return "sphere" if kind == "sphere" else "shell"
        return "pipe" if part in (None, "pipe", "nozzle") else part

    def _course_height(self, record: Record) -> float | None:
        height = record.own("height")
        own: float | None = record.own("course_height")
        return own or (height if height and height <= _TALLEST_COURSE else None)

    def _fill_height(self, record: Record) -> float | None:
        """A tank with none is taken as full."""
        whole = (each for each in (record.own("height"), self.values.get("height")) if each)
        height: float | None = self.value(record, "fill_height")
        return height or next((each for each in whole if each > _TALLEST_COURSE), None)

    def _course(self, record: Record, found: Calculation) -> None:
        """Fill heights that differ from course to course are each above that course's own foot."""
        stress, gravity = self.value(record, "stress"), self.values.get("gravity")
        if stress is None and gravity is None:
            return
        number = 1 if self.own_heads and "fill_height" in record.facts else _course(record)
        if number is None:
            found.why = "its course is not known"
            return
        keys = ("diameter", "inside_diameter", "outside_diameter")
        diameter = next(filter(None, (self.value(record, key) for key in keys)), None)
        height, efficiency = self._fill_height(record), _share(self.value(record, "efficiency"))
        below = [self.heights.get(each, self.values.get("course_height", 0)) for each in range(1, number)]
        found.needs(
            {"Diameter": diameter, "Fill height": height, "Course height": all(below) or None}
            | {"Specific gravity": gravity, "Allowable stress": stress, "Joint efficiency": efficiency}
        )
        if diameter and height and gravity is not None and stress is not None and all(below):
            if not 0 < height < 4 * diameter:
                raise Refusal("diameter", "and fill height are not a tank's; check their units")
            if not all(0 < each <= _TALLEST_COURSE for each in below):
                raise Refusal("course height", "is not that of one course")
            metres = diameter / METRE.size, max(height - sum(below), 1) / METRE.size
            found.gives(required_wall.course_wall(*metres, gravity, stress, efficiency or 1))


def _course(record: Record) -> int | None:
    texts = [f"course {record.names[2]}" if record.names[2] else "", *record.about]
    found = next(filter(None, map(_COURSE.search, texts)), None)
    return int(found[1] or found[2]) or None if found else None


def _share(efficiency: float | None) -> float | None:
    """No joint is 10 times as strong as its plate, so such a figure is a percentage."""
    if efficiency is None:
        return None
    share = efficiency / 100 if efficiency >= 10 else efficiency
    if not 0 < share <= 1:
        raise Refusal("joint efficiency", f"must be above 0 and at most 1, not {efficiency:g}")
    return share
