"""A file's tables as one set of tests, with every row that is left out and why."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods import pipe
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.model_error import DEEPEST_TEST
from xlcorrosion.model import wording
from xlcorrosion.model.problems import InputError, Place, Problem
from xlcorrosion.model.sheet import quote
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

    @property
    def depth_ratio(self) -> Floats:
        return self.depth / self.wall

    @property
    def length_ratio(self) -> Floats:
        return np.asarray(self.length / np.sqrt(self.diameter * self.wall))


def read_specimens(tables: tuple[Table, ...]) -> tuple[Specimens, list[str]]:
    """The tests, and warnings about how they were read. Raises InputError for an impossible one."""
    problems: list[Problem] = []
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
        raise InputError(sorted(problems, key=lambda each: (each.place.sheet or "", each.place.row or 0)))
    kinds = [_origin(text) for text in origins]
    columns = dict(zip((*_SIZES, *STRENGTHS), np.array(rows).reshape(-1, 7).T, strict=True))
    unit = tables[0].columns["pressure"].unit or MPA
    tests = Specimens(
        tuple(places),
        **columns,
        origin=np.array(kinds, str),
        unit=unit,
        length_unit=tables[0].columns["diameter"].unit or MM,
        left_out=left_out,
    )
    unknown = [text for text, kind in zip(origins, kinds, strict=True) if not kind]
    return tests, [*_length_warnings(tables), *(_origin_warnings(unknown) if any(origins) else ())]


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


def _faults(table: Table, values: dict[str, Floats]) -> list[Problem]:
    """A blank is no fault: its row is left out and counted."""
    found = [
        Problem(table.cell("pressure", index), "the burst pressure must be greater than 0")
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
                    Problem(table.cell(at, index), f"{table.layout.column(at).label} {fault.message}")
                )
    message = "the tensile strength is below the yield strength; are they swapped?"
    swapped = np.flatnonzero(values["tensile_strength"] < values["yield_strength"]).tolist()
    return found + [Problem(table.cell("tensile_strength", index), message) for index in swapped]


def _length_warnings(tables: tuple[Table, ...]) -> list[str]:
    """A bare "Length" may be the specimen's, so the report says whenever there was a choice."""
    bare = {squeeze(name) for name in shipped("burst_tests")["fallback"]["length"]}
    warnings = []
    for table in tables:
        read = table.columns["length"].header
        others = [each.text for each in table.headings if not each.read_as and bare & set(words(each.text))]
        if rivals := [text for text in others if words(text)[0] in bare or words(read)[0] in bare]:
            warnings.append(
                f"{quote(read)} is read as the defect's length, not {wording.listed(map(quote, rivals))}. "
                'If that is wrong, set "Length column" to the right letter.'
            )
    return warnings


def _origin_warnings(unknown: list[str | None]) -> list[str]:
    if not unknown:
        return []
    examples = [quote(text) if text else "a blank" for text in dict.fromkeys(unknown)][:3]
    return [
        f"The pooling test omits {wording.counted(len(unknown), 'test')} whose origin is not plainly real "
        f"or machined: {wording.listed(examples)}."
    ]
