"""The pressures of every defect, the line's design pressure, and the vendor's figures beside ours."""

from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import burst, burst_factored, pipe
from xlcorrosion.methods.burst import Method
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.records.basis import DEEPEST, Basis
from xlcorrosion.studies.pipeline.records.defects import Account, Defects
from xlcorrosion.studies.pipeline.records.listing import Indices, Listing

AGREEMENT = 0.01


@dataclass(frozen=True)
class Strength:
    """NaN where a method lacks an input or does not apply. `allowable` is a share of the wall.

    The `judged` figures are at the depth that the verdict takes, and the others as measured.
    """

    burst: dict[Method, Floats]
    safe: Floats
    erf: Floats
    allowable: Floats
    judged_erf: Floats
    judged_burst: Floats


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


def erf_of(defects: Defects, ratio: Floats, basis: Basis) -> Floats:
    """At these depths, however deep. Under part A it is the MAOP over the allowable pressure."""
    sizes, strength = _sizes(defects, ratio), defects.strength(basis.method)
    if factors := basis.factors(defects.wall):
        with np.errstate(divide="ignore"):
            return defects.maop / burst_factored.allowable_pressure(*sizes, strength, factors)
    return burst.erf(basis.method, *sizes, strength, defects.maop, defects.factor)


def safe_at(defects: Defects, ratio: Floats, basis: Basis) -> Floats:
    """The safe pressure at these depths."""
    sizes, strength = _sizes(defects, ratio), defects.strength(basis.method)
    if factors := basis.factors(defects.wall):
        return _within(basis.method, ratio, burst_factored.allowable_pressure(*sizes, strength, factors))
    return _within(basis.method, ratio, burst.safe_pressure(basis.method, *sizes, strength, defects.factor))


def allowable_ratio(defects: Defects, basis: Basis) -> Floats:
    """The depth at which the ERF is 1; NaN where there is none."""
    pipe_and_length = defects.diameter, defects.wall, defects.length, defects.strength(basis.method)
    if factors := basis.factors(defects.wall):
        return burst_factored.allowable_depth(*pipe_and_length, defects.maop, factors) / defects.wall
    return burst.allowable_depth(basis.method, *pipe_and_length, defects.maop, defects.factor) / defects.wall


def find_strength(defects: Defects, basis: Basis) -> Strength:
    def pressure(method: Method, ratio: Floats) -> Floats:
        return _within(
            method, ratio, burst.pressure(method, *_sizes(defects, ratio), defects.strength(method))
        )

    method, erf = basis.method, erf_of(defects, defects.ratio, basis)
    return Strength(
        {each: pressure(each, defects.ratio) for each in burst.METHODS},
        safe_at(defects, defects.ratio, basis),
        _within(method, defects.ratio, erf),
        np.where(np.isnan(erf), np.nan, np.minimum(allowable_ratio(defects, basis), DEEPEST)),
        _within(method, defects.judged, erf_of(defects, defects.judged, basis)),
        pressure(method, defects.judged),
    )


def _sizes(defects: Defects, ratio: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    return defects.diameter, defects.wall, np.minimum(ratio, 1) * defects.wall, defects.length


def _within(method: Method, ratio: Floats, values: Floats) -> Floats:
    return np.where(burst.too_deep(method, 1.0, ratio), np.nan, values)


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
