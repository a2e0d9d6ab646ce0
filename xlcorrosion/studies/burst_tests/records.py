"""A file's tables as one set of tests, with every row that is left out and why."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods import pipe
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.model_error import DEEPEST_TEST
from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError, Question, refuse
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import MM, MPA, Unit
from xlcorrosion.model.words import shipped, squeeze, words

STRENGTHS = ("yield_strength", "tensile_strength")
_SIZES = ("pressure", "diameter", "wall", "depth", "length")


@dataclass(frozen=True)
class Specimens:
    """The tests that are kept, in mm and MPa. A strength may be NaN, and an origin "" for not known.

    `places` are the cells of their pressures, and `unit` the one in which those were written.
    """

    places: tuple[Place, ...]
    pressure: Floats
    diameter: Floats
    wall: Floats
    depth: Floats
    length: Floats
    yield_strength: Floats
    tensile_strength: Floats
    origin: NDArray[np.str_]
    unit: Unit
    length_unit: Unit
    left_out: dict[str, list[Place]]
    unknown_origins: tuple[str | None, ...]

    @property
    def why_left_out(self) -> str:
        """Each reason with its count, as a sentence lists them."""
        return wording.listed(f"{why.lower()} ({len(places):,})" for why, places in self.left_out.items())

    @property
    def depth_ratio(self) -> Floats:
        return self.depth / self.wall

    @property
    def length_ratio(self) -> Floats:
        return np.asarray(self.length / np.sqrt(self.diameter * self.wall))


def read_specimens(tables: tuple[Table, ...]) -> Specimens:
    """Raises InputError for an impossible test."""
    problems: list[Question] = []
    left_out: dict[str, list[Place]] = {}
    places, rows, origins = [], [], []
    for table in tables:
        values = {key: table.numbers(key) for key in (*_SIZES, *STRENGTHS)}
        shared = table.numbers("depth_share") * values["wall"]
        values["depth"] = np.where(np.isnan(values["depth"]), shared, values["depth"])
        problems += _faults(table, values)
        texts = zip(table.texts("origin"), table.texts("orientation"), strict=True)
        for index, (origin, orientation) in enumerate(texts):
            row = {key: float(column[index]) for key, column in values.items()}
            place = table.cell("pressure", index)
            if reason := _why_left_out(row, orientation if "orientation" in table else "longitudinal"):
                left_out.setdefault(reason, []).append(place)
            else:
                places.append(place)
                rows.append(list(row.values()))
                origins.append(origin)
    if problems:
        raise InputError(sorted(problems, key=_sheet_order))
    kinds = [_origin(text) for text in origins]
    columns = dict(zip((*_SIZES, *STRENGTHS), np.array(rows).reshape(-1, 7).T, strict=True))
    unit = tables[0].columns["pressure"].unit or MPA
    unknown = [text for text, kind in zip(origins, kinds, strict=True) if not kind]
    return Specimens(
        tuple(places),
        **columns,
        origin=np.array(kinds, str),
        unit=unit,
        length_unit=tables[0].columns["diameter"].unit or MM,
        left_out=left_out,
        unknown_origins=tuple(unknown) if any(origins) else (),
    )


def _sheet_order(refusal: Question) -> tuple[str, int]:
    place = refusal.place or Place("")
    return place.sheet or "", place.row or 0


def _holds(text: str | None, group: str, name: str) -> bool:
    said = set(words(text or ""))
    return not said & {"not", "non", "nao"} and bool(
        said & set(map(squeeze, shipped("burst_tests")[group][name]))
    )


def _origin(text: str | None) -> str:
    found = [name for name in ("real", "machined") if _holds(text, "origins", name)]
    return found[0] if len(found) == 1 else ""


def _why_left_out(row: dict[str, float], orientation: str | None) -> str | None:
    if row["depth"] == 0 or row["length"] == 0:
        return "No defect"
    if not _holds(orientation, "orientations", "longitudinal"):
        return "Not marked as longitudinal"
    if missing := [key for key in _SIZES if np.isnan(row[key])]:
        return f"No {missing[0]} given"
    if all(np.isnan(row[key]) for key in STRENGTHS):
        return "No strength given"
    if row["depth"] > DEEPEST_TEST * row["wall"] * (1 + pipe.ROUNDING):
        return f"Deeper than {wording.level(DEEPEST_TEST)} of the wall"
    return None


def _faults(table: Table, values: dict[str, Floats]) -> list[Question]:
    """A blank is no fault: its row is left out and counted."""
    found = [
        refuse("impossible-value", table.cell("pressure", index), "the burst pressure must be greater than 0")
        for index in np.flatnonzero(values["pressure"] <= 0).tolist()
    ]
    sizes = [values["diameter"], values["wall"], *np.nan_to_num([values["depth"], values["length"]])]
    for key in (key for key in STRENGTHS if key in table):
        unit = table.columns[key].unit
        system: pipe.System = "US" if unit and unit.system == "US" else "SI"
        diameter, wall, depth, length = sizes
        faults = pipe.faults(diameter, wall, depth, length, values[key], system=system, strength_name=key)
        for index, fault in faults.items():
            if not np.isnan(values[fault.argument][index]):
                at = fault.argument if fault.argument in table else "depth_share"
                found.append(
                    refuse(
                        "impossible-value",
                        table.cell(at, index),
                        f"{table.layout.column(at).label} {fault.message}",
                    )
                )
    message = "the tensile strength is below the yield strength"
    swapped = np.flatnonzero(values["tensile_strength"] < values["yield_strength"]).tolist()
    return found + [
        refuse(
            "impossible-value",
            table.cell("tensile_strength", index),
            message,
            "check whether they are swapped",
        )
        for index in swapped
    ]


def rows_of(places: Sequence[Place], most: int = 12) -> str:
    """Row numbers, under the name of each sheet."""
    sheets: dict[str | None, list[str]] = {}
    for place in places[:most]:
        sheets.setdefault(place.sheet, []).append(str(place.row))
    parts = (
        f"{f'sheet {sheet}, ' if sheet else ''}row{'s' * (len(numbers) > 1)} {', '.join(numbers)}"
        for sheet, numbers in sheets.items()
    )
    return "; ".join(parts) + (" and others" if len(places) > most else "")
