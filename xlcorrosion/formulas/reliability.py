"""Corroded pipe: probability of failure."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import numpy as np

from xlcorrosion.formulas.burst import (
    Depth,
    Diameter,
    Length,
    Maop,
    Method,
    Strength,
    Units,
    Wall,
    read_defects,
)
from xlcorrosion.formulas.frame import (
    Example,
    Item,
    Items,
    Number,
    Option,
    Partial,
    Table,
    Unreadable,
    formula,
    read_number,
    read_text,
)
from xlcorrosion.formulas.frame.cells import BadCell, is_heading, quote
from xlcorrosion.methods import burst, model_error, pipe, pipe_reliability
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.marginals import DISTRIBUTIONS, Marginal, marginal
from xlcorrosion.methods.nataf import Correlation
from xlcorrosion.methods.pipe_reliability import VARIABLES

_ITEMS = (
    "beta", "pof", "standard_error", "leak_pof",
    *(f"design_{name}" for name in VARIABLES), *(f"sensitivity_{name}" for name in VARIABLES),
)  # fmt: skip
_NO_DESIGN_POINT = "FORM did not converge; failure may be out of reach of these uncertainties"
_MODEL_ERROR_MEANS = 0.2, 5.0

_PAPER = [
    ["diameter", "fixed", 406.4, 0],
    ["wall", "normal", 6.4, 0.192],
    ["depth", "lognormal", 0.64, 0.32],
    ["length", "normal", 40.64, 19.5],
    ["strength", "normal", 451.26, 13.5378],
    ["pressure", "gumbel", 6.825, 0.20475],
    ["model_error", "normal", 1.0705377, 0.199303],
]


@formula(
    Example({"method": "dnv", "variables": _PAPER, "item": "beta"}, 2.968455, "OpenTURNS' FORM on this table")
)
def burst_reliability(
    method: Method,
    variables: Annotated[
        list[list[Any]],
        Table(
            "Rows of name, distribution, mean and SD for diameter, wall, depth, length, strength (yield for "
            "the B31G methods, otherwise tensile), pressure and model_error. Distributions: fixed, normal, "
            "lognormal, gumbel, frechet."
        ),
    ],
    item: Annotated[str | None, Item("The one value to return; a table of all if left out.", _ITEMS)] = None,
    correlations: Annotated[
        list[list[Any]] | None, Table("Rows of name, name and correlation; all independent if left out.")
    ] = None,
    solver: Annotated[str, Option("form (the default) or monte_carlo.", ("form", "monte_carlo"))] = "form",
    units: Units = "SI",
) -> Items:
    """The reliability index and probability of burst of one defect, from your own uncertainties, with the
    design point and each variable's share of the result.

    Means are taken as given, so give the real mean strength and pressure, not the specified ones. `form`
    gives the design point and the sensitivities (α², which sum to 1); `monte_carlo` is seeded and gives its
    `standard_error`. `leak_pof` is the chance that the depth has reached the wall, by FORM with either
    solver. See [reliability](methods/reliability.md).
    """
    scale = pipe.SCALES[units]
    sizes = dict(zip(VARIABLES, (*[scale.mm] * 4, scale.mpa, scale.mpa, 1.0), strict=True))
    laws = _laws(method, variables, sizes, units)
    pairs = list(_correlations(correlations or []))
    items: dict[str, Any] = {"leak_pof": lambda: pipe_reliability.leak(laws, pairs)}
    if solver == "monte_carlo":
        estimate = pipe_reliability.simulate(method, laws, pairs)
        return items | {"beta": estimate.beta, "pof": estimate.pof, "standard_error": estimate.standard_error}
    found = pipe_reliability.first_order(method, laws, pairs)
    if not found.converged:
        raise Refusal("variables", f"{_NO_DESIGN_POINT}; try the solver monte_carlo")
    for name in VARIABLES:
        items[f"design_{name}"] = found.design_point[name] / sizes[name]
        items[f"sensitivity_{name}"] = found.sensitivities[name]
    return items | {"beta": found.beta, "pof": found.pof}


@formula(
    Example(
        {
            "method": "dnv",
            "diameter": 406.4,
            "wall": 6.4,
            "depth": 3.2,
            "length": 228,
            "strength": 414,
            "maop": 6.5,
        },
        0.1844656,
        "OpenTURNS' FORM with the default uncertainties",
    ),
    vectorised=True,
)
def burst_pof(
    method: Method,
    diameter: Diameter,
    wall: Wall,
    depth: Depth,
    length: Length,
    strength: Strength,
    maop: Maop,
    depth_sd: Annotated[
        Floats | None,
        Number("The standard deviation of the depth, in mm or inches; 0.078 × the wall if left out."),
    ] = None,
    basis: Annotated[
        str,
        Option(
            "Which published model error: tests (the default), zhou_huang, depth (to 70 % of the wall), "
            "low_strength or high_strength.",
            model_error.BASES,
        ),
    ] = "tests",
    units: Units = "SI",
    solver: Annotated[
        str,
        Option(
            "form (the default), or monte_carlo: slower, and right for a deep, short defect.",
            ("form", "monte_carlo"),
        ),
    ] = "form",
) -> Partial:
    """The probability of burst by FORM with the default uncertainties, for a whole column in one call. Use
    it to rank defects: the published model errors give even sound pipe a sizeable figure.

    The [defaults](methods/reliability.md#default-uncertainties) are about the specified strength and the
    MAOP. `BURST_RELIABILITY` takes your own.
    """
    scale = pipe.SCALES[units]
    defects = read_defects(method, diameter, wall, depth, length, strength, units, maop=maop)
    refusals, ratio = dict(defects.refusals), depth / wall
    if depth_sd is not None:
        for row in np.flatnonzero((depth_sd < 0) | (depth_sd > wall / 2)).tolist():
            why = f"must be from 0 to half the wall, in {scale.length_unit}, not {depth_sd[row]:g}"
            refusals.setdefault(row, Refusal("depth_sd", why))
    if basis == "depth":
        deepest = model_error.DEEPEST_RATIO
        for row in np.flatnonzero(ratio > deepest * (1 + pipe.ROUNDING)).tolist():
            why = f"depth holds to {100 * deepest:g} % of the wall, not {100 * ratio[row]:.4g} %"
            refusals.setdefault(row, Refusal("basis", why))
        ratio = np.minimum(ratio, deepest)
    pof = np.full(len(wall), np.nan)
    if len(good := np.delete(np.arange(len(wall)), list(refusals))):
        diameter, wall, depth, length, strength = (column[good] for column in defects.columns)
        spread = None if depth_sd is None else depth_sd[good] * scale.mm
        error = model_error.published(method, basis, ratio[good] if basis == "depth" else None)
        loads = strength, maop[good] * scale.mpa
        found = pipe_reliability.burst_probability(
            method, diameter, wall, depth, length, *loads, spread, error, sampled=solver == "monte_carlo"
        )
        pof[good] = found.pof
        refusals |= dict.fromkeys(good[~found.converged].tolist(), Refusal("result", _NO_DESIGN_POINT))
    return Partial(pof, refusals)


def _laws(
    method: burst.Method, table: list[list[Any]], sizes: dict[str, float], units: pipe.System
) -> dict[str, Marginal]:
    """The variables in mm and MPa, once their means are known to describe a pipe that `method` covers."""
    laws, means = {}, {}
    for number, (name, law, mean, sd) in _rows("variables", table, ("name", "distribution", "mean", "SD")):
        try:
            name, law = _word(name, VARIABLES), _word(law, DISTRIBUTIONS)
            mean, sd = _number(mean, "mean"), 0.0 if sd is None and law == "fixed" else _number(sd, "SD")
        except BadCell as problem:
            raise Unreadable("variables", f"row {number} holds {problem}") from None
        if name in laws:
            raise Unreadable("variables", f"row {number} gives {name} a second time")
        marginal(law, mean, sd, name)  # So that a refusal quotes the user's own numbers.
        means[name] = np.array([mean])
        laws[name] = marginal(law, mean * sizes[name], sd * sizes[name], name)
    if missing := [name for name in VARIABLES if name not in laws]:
        raise Unreadable("variables", f"no row gives {', '.join(missing)}")
    diameter, wall, depth, length, strength, pressure, error = (means[name] for name in VARIABLES)
    defects = read_defects(method, diameter, wall, depth, length, strength, units, maop=pressure)
    for fault in defects.refusals.values():
        raise Refusal("pressure" if fault.argument == "maop" else fault.argument, fault.message)
    least, most = _MODEL_ERROR_MEANS
    if not least <= error[0] <= most:
        why = f"its mean is a ratio near 1, from {least:g} to {most:g}, not {error[0]:g}"
        raise Refusal("model_error", why)
    return laws


def _correlations(table: list[list[Any]]) -> Iterator[Correlation]:
    for number, (first, second, rho) in _rows("correlations", table, ("name", "name", "correlation")):
        try:
            yield _word(first, VARIABLES), _word(second, VARIABLES), _number(rho, "correlation")
        except BadCell as problem:
            raise Unreadable("correlations", f"row {number} holds {problem}") from None


def _rows(argument: str, table: list[list[Any]], columns: Sequence[str]) -> Iterator[tuple[int, list[Any]]]:
    """The numbered rows that are neither blank nor the heading, each as wide as `columns`."""
    used = [(number, row) for number, row in enumerate(table, 1) if any(cell is not None for cell in row)]
    for number, row in used:
        if len(row) < 3 or any(cell is not None for cell in row[len(columns) :]):
            raise Unreadable(argument, f"must have {len(columns)} columns: {', '.join(columns)}")
        heading = number == used[0][0] and is_heading(row[2]) and _key(str(row[0])) not in VARIABLES
        if not heading:
            yield number, [*row, None][: len(columns)]


def _key(text: str) -> str:
    return "_".join(text.lower().replace("é", "e").split())


def _word(cell: object, words: Sequence[str]) -> str:
    if cell is None or (word := _key(read_text(cell))) not in words:
        raise BadCell(f"{'a blank' if cell is None else quote(cell)}, which is not one of {', '.join(words)}")
    return word


def _number(cell: object, what: str) -> float:
    if cell is None:
        raise BadCell(f"no {what}")
    return read_number(cell)
