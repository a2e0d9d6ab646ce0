"""The pressures of every defect, the line's design pressure, and the vendor's figures beside ours."""

from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import burst, pipe
from xlcorrosion.methods.burst import Method
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.records.basis import DEEPEST, Basis
from xlcorrosion.studies.pipeline.records.defects import Account, Defects
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices, Listing

AGREEMENT = 0.01


@dataclass(frozen=True)
class Strength:
    """NaN where a method lacks an input or does not apply. `allowable` is a share of the wall."""

    burst: dict[Method, Floats]
    safe: Floats
    erf: Floats
    allowable: Floats
    too_deep: Flags


@dataclass(frozen=True)
class Overpressure:
    """The row of the Listing at which the MAOP is furthest above the pipe's design pressure."""

    index: int
    maop: float
    cap: float


@dataclass(frozen=True)
class Comparison:
    """`difference` is ours ÷ theirs − 1 for each defect, and `disagreeing` the worst first."""

    method: Method
    header: str
    assumed: bool
    theirs: Floats
    difference: Floats
    disagreeing: Indices

    @property
    def count(self) -> int:
        return int(np.isfinite(self.difference).sum())

    @property
    def largest(self) -> float:
        return float(np.nanmax(abs(self.difference)))


def find_strength(defects: Defects, method: Method) -> Strength:
    diameter, wall, length, depth = defects.diameter, defects.wall, defects.length, defects.depth
    sizes = diameter, wall, depth, length

    def within(each: Method, values: Floats) -> Floats:
        return np.where(burst.too_deep(each, wall, depth), np.nan, values)

    strength, maop, factor = defects.strength(method), defects.maop, defects.factor
    deepest = burst.allowable_depth(method, diameter, wall, length, strength, maop, factor) / wall
    erf = burst.erf(method, *sizes, strength, maop, factor)
    return Strength(
        {each: within(each, burst.pressure(each, *sizes, defects.strength(each))) for each in burst.METHODS},
        within(method, burst.safe_pressure(method, *sizes, strength, factor)),
        within(method, erf),
        np.where(np.isnan(erf), np.nan, np.minimum(deepest, DEEPEST)),
        defects.ratio > DEEPEST * (1 + pipe.ROUNDING),
    )


def find_overpressure(account: Account, method: Method) -> Overpressure | None:
    """Every row with a plausible pipe counts, as a thin joint needs no defect to be overstressed."""
    values = account.properties.values
    keys = "diameter", "pipe_wall", "smys", "maop", "design_factor"
    rows = np.flatnonzero(np.isfinite([values[key] for key in keys]).all(axis=0))
    diameter, wall, smys, maop, factor = (values[key][rows] for key in keys)
    with np.errstate(all="ignore"):
        cap = burst.pressure_cap(method, diameter, wall, smys, factor)
        over = burst.exceeds_cap(maop, cap) & (cap > 0)
        over[list(pipe.faults(diameter, wall, 0, 0, smys, maop))] = False
        if not over.any():
            return None
        worst = int(np.where(over, maop / cap, 0).argmax())
    return Overpressure(int(rows[worst]), float(maop[worst]), float(cap[worst]))


def compare(listing: Listing, defects: Defects, strength: Strength, basis: Basis) -> list[Comparison]:
    """A column that names no method is set beside the governing one."""
    found = []
    for key, method in (*((f"vendor_{each}", each) for each in burst.METHODS), ("vendor", basis.method)):
        if column := listing.column(key):
            theirs = listing.numbers(key)[defects.index]
            difference = strength.burst[method] / np.where(theirs > 0, theirs, np.nan) - 1
            apart = np.flatnonzero(abs(difference) > AGREEMENT)
            apart = apart[np.argsort(-abs(difference[apart]), kind="stable")]
            if np.isfinite(difference).any():
                found.append(Comparison(method, column.header, key == "vendor", theirs, difference, apart))
    return found
