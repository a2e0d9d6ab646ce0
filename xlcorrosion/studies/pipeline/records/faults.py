"""Why a row of metal loss cannot be assessed."""

import numpy as np

from xlcorrosion.methods import pipe
from xlcorrosion.methods.checks import Floats
from xlcorrosion.model import questions
from xlcorrosion.model.questions import InputError, Question
from xlcorrosion.studies.pipeline.records.features import Sort
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices, Listing
from xlcorrosion.studies.pipeline.records.properties import Properties
from xlcorrosion.studies.pipeline.schema import LAYOUT

_NOT_GIVEN = "fill it in, or if it stands under another header, say so under Names in the site workbook"
_FASTEST = 25.0  # mm/year
_SHORTEST = 1.0  # mm


def unreadable(
    properties: Properties, names: list[str], sorts: Indices, needed: list[str], capped: set[int]
) -> dict[int, Question]:
    """The first reason why each row of metal loss lacks something. Those `capped` have a usable depth."""
    listing, is_loss = properties.listing, properties.is_defect
    found: dict[int, Question] = {}

    def among(flags: Flags) -> list[int]:
        return [at for at in np.flatnonzero(flags & is_loss).tolist() if at not in found]

    def refuse(at: int, key: str, why: str, remedy: str = "") -> None:
        if is_loss[at] and at not in found and not (at in capped and key.startswith("depth")):
            found[at] = questions.refuse("unreadable-row", listing.place(at, key), why, remedy)

    for at in among(sorts == Sort.UNKNOWN):
        remedy = 'list it in the setting "Metal loss features" or "Other features"'
        refuse(at, "feature", f'"{names[at][:60]}" has a depth but is not a known feature', remedy)
    for at in among(sorts == Sort.MIXED):
        refuse(at, "feature", f'"{names[at][:60]}" is more than metal loss, and needs its own assessment')
    no_share = np.isnan(listing.numbers("depth_share"))
    for key in ("distance", "depth_share", "depth_length", "length"):
        for at, why in listing.problems(key).items():
            if key != "depth_length" or no_share[at]:
                refuse(at, key, f"{LAYOUT.column(key).label}: {why}")
    depth_key = "depth_share" if listing.column("depth_share") else "depth_length"
    for key, blank in (
        ("distance", np.isnan(listing.numbers("distance"))),
        (depth_key, no_share & np.isnan(listing.numbers("depth_length"))),
        ("length", np.isnan(listing.numbers("length"))),
    ):
        for at in among(blank):
            refuse(at, key, f"{LAYOUT.column(key).label} is not given", _NOT_GIVEN)
    for key in (*needed, "design_factor", "corrosion_rate"):
        values = properties.values[key]
        for at in among(np.isinf(values) if key == "corrosion_rate" else ~np.isfinite(values)):
            refuse(at, *properties.why_not(key, at))
    return found


def impossible(
    properties: Properties, rows: Indices, ratio: Floats, strength: str, system: pipe.System
) -> dict[int, Question]:
    """Where a setting is missing a plausible value stands in, so that the others are still checked."""
    listing = properties.listing
    values = {key: each[rows] for key, each in properties.values.items()}
    found: dict[int, Question] = {}

    def refuse(at: int, key: str, why: str) -> None:
        row = int(rows[at])
        place = properties.place(key, row) if key in values else listing.place(row, key)
        found.setdefault(row, questions.refuse("unreadable-row", place, f"{LAYOUT.column(key).label}: {why}"))

    def otherwise(key: str, stand_in: Floats | float) -> Floats:
        return np.where(np.isfinite(values[key]), values[key], stand_in)

    as_share = ~np.isnan(listing.numbers("depth_share")[rows])
    for at in np.flatnonzero(as_share & ((ratio[rows] > 1) | (ratio[rows] < 0))).tolist():
        why = "is deeper than the wall" if ratio[rows[at]] > 1 else "must not be negative"
        refuse(at, "depth_share", f"{100 * ratio[rows[at]]:g} % {why}")
    wall = otherwise("pipe_wall", otherwise("diameter", 500) / 50)
    sizes = otherwise("diameter", 50 * wall), wall, np.nan_to_num(ratio[rows]) * wall
    length = listing.numbers("length")[rows]
    for key in dict.fromkeys((strength, "smys", "smts")):
        maop = otherwise("maop", 1e-3) if key == strength else None
        faults = pipe.faults(*sizes, length, otherwise(key, 600), maop, system=system, strength_name=key)
        for at, fault in faults.items():
            column = {"wall": "pipe_wall", "depth": "depth_length"}.get(fault.argument, fault.argument)
            refuse(at, column, fault.message)
    for at in np.flatnonzero((length < _SHORTEST) & (ratio[rows] > 0)).tolist():
        refuse(at, "length", f"{length[at]:g} mm is shorter than any tool can size; check it and its unit")
    factor, rate = values["design_factor"], values["corrosion_rate"]
    for key, wrong, why in (
        ("smts", values["smts"] < values["smys"], "is below the SMYS; are the two swapped?"),
        ("design_factor", (factor <= 0) | (factor > 1), "must be above 0 and at most 1, such as 0.72"),
        ("corrosion_rate", (rate < 0) | (rate > _FASTEST), f"must be from 0 to {_FASTEST:g} mm/year"),
    ):
        for at in np.flatnonzero(wrong & np.isfinite(values[key]) & ~np.isinf(values["smys"])).tolist():
            refuse(at, key, why)
    return found


def refuse_fractions(listing: Listing, shares: Floats) -> None:
    """No tool reports metal loss under 1 % of the wall, so 0.35 under "Depth (%)" may well mean 35 %."""
    column = listing.column("depth_share")
    if column and shares.size and 0 < np.fmax.reduce(shares) < 0.01:
        message = f'every "{column.header}" is under 1 %; if 0.35 means 35 %, head it "Depth (fraction)"'
        raise InputError.at(listing.parts[0].table.place, message, code="suspect-depths")
