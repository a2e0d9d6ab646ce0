"""Every row of a run accounted for: a defect to assess, not metal loss, or unreadable with its reason."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import burst, pipe
from xlcorrosion.methods.burst import Method
from xlcorrosion.methods.checks import Floats
from xlcorrosion.model.problems import InputError, Problem
from xlcorrosion.model.settings import Settings
from xlcorrosion.studies.pipeline.records import features
from xlcorrosion.studies.pipeline.records.basis import DEEPEST, Basis
from xlcorrosion.studies.pipeline.records.features import Sort
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices, Listing
from xlcorrosion.studies.pipeline.records.properties import Properties
from xlcorrosion.studies.pipeline.records.repairs import Repairs, find_repairs
from xlcorrosion.studies.pipeline.schema import LAYOUT

_WANTED = {
    "diameter": "Diameter",
    "pipe_wall": "Nominal wall",
    "smys": "Grade or SMYS",
    "smts": "Grade or SMTS",
    "maop": "MAOP",
}
_FASTEST = 25.0  # mm/year
_SHORTEST = 1.0  # mm
_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Defects:
    """A value for each, in the order of the list: metres along, mm and MPa, NaN where there is none.

    `index` is the defect's place in the Listing, and `rate` the stated one in mm/year.
    """

    index: Indices
    distance: Floats
    ratio: Floats
    length: Floats
    width: Floats
    clock: Floats
    diameter: Floats
    wall: Floats
    smys: Floats
    smts: Floats
    maop: Floats
    factor: Floats
    rate: Floats
    repaired: Flags
    partly_covered: Flags
    feature: list[str]
    joint: list[str | None]
    surface: list[str | None]

    def __len__(self) -> int:
        return len(self.index)

    @property
    def depth(self) -> Floats:
        return self.ratio * self.wall

    def strength(self, method: Method) -> Floats:
        return self.smts if method in burst.USES_TENSILE else self.smys


@dataclass(frozen=True)
class Account:
    """What became of the rows. `missing` are the settings without which no pressure can be found.

    `deep_unreadable` are unreadable rows that still show a depth past the limit. `sized` are rows that
    are not metal loss but have a depth. `ratio` and `names` are for every row of the Listing.
    `bounded` says, of each depth that is only a bound, whether it is an upper one.
    `unsized` are rows of unknown name that have no depth, and yet may be defects.
    """

    defects: Defects
    assessed: dict[str, int]
    others: dict[str, int]
    unreadable: dict[int, Problem]
    deep_unreadable: list[int]
    sized: list[int]
    missing: list[str]
    repairs: Repairs
    properties: Properties
    ratio: Floats
    names: list[str]
    bounded: dict[int, bool]
    unsized: list[int]


def account_for(listing: Listing, settings: Settings, basis: Basis) -> Account:
    """Raises InputError where the list has metal loss and none of it can be assessed."""
    names, sorts = features.classify(listing, settings)
    share, depth = listing.numbers("depth_share"), listing.numbers("depth_length")
    distance, length = listing.numbers("distance"), listing.numbers("length")
    has_depth = (np.nan_to_num(share) != 0) | (np.nan_to_num(depth) != 0)
    has_depth[[*listing.problems("depth_share"), *listing.problems("depth_length")]] = True
    # A weld or valve has no depth, so "Anomaly near weld" with one is not known to be harmless.
    sorts[(sorts == Sort.FITTING) & has_depth] = Sort.UNKNOWN
    unnamed = (sorts == Sort.UNNAMED) & (has_depth | ~np.isnan(length))
    unnamed[[at for at in listing.problems("length") if sorts[at] == Sort.UNNAMED]] = True
    is_loss = np.isin(sorts, (Sort.METAL_LOSS, Sort.MIXED)) | unnamed | ((sorts == Sort.UNKNOWN) & has_depth)

    properties = Properties(listing, settings, is_loss)
    properties.read(basis.shown.system)
    values = properties.values
    share, depth, bounded = _at_bounds(listing, share, depth)
    with np.errstate(all="ignore"):
        ratio = np.where(np.isnan(share), depth / values["pipe_wall"], share)
    strength = "smts" if basis.method in burst.USES_TENSILE else "smys"
    needed = ("diameter", "pipe_wall", strength, "maop")
    absent = [key for key in needed if np.isnan(values[key]).all()]

    capped = {at for at, upper in bounded.items() if upper and 0 < ratio[at] <= DEEPEST}
    unreadable = _unreadable(properties, names, sorts, [key for key in needed if key not in absent], capped)
    usable = is_loss.copy()
    usable[list(unreadable)] = False
    impossible = _impossible(properties, np.flatnonzero(usable), ratio, strength, basis.shown.system)
    usable[list(impossible)] = False
    unreadable = dict(sorted((unreadable | impossible).items()))
    _refuse_fractions(listing, share[usable])
    past = {at for at, upper in bounded.items() if not upper and ratio[at] >= DEEPEST - pipe.ROUNDING}
    if unreadable and not usable.any() and past.isdisjoint(unreadable):
        raise InputError(list(dict.fromkeys(unreadable.values()))[:_MOST_PROBLEMS])

    repairs = find_repairs(listing, sorts)
    start = distance - (length / 2000 if basis.centred else 0)
    covered, partly = repairs.cover(start, start + length / 1000)
    answers = [None if "?" in (text or "") else text for text in listing.texts("repaired")]
    covered |= np.array([each == "yes" for each in features.meanings(answers, "answers")])
    index = np.flatnonzero(usable)
    rows = index.tolist()
    joints, surfaces, clock = properties.joints(), features.surfaces(listing), listing.column("clock")
    known = {key: np.where(np.isfinite(each[index]), each[index], np.nan) for key, each in values.items()}
    defects = Defects(
        index,
        distance[index],
        ratio[index],
        length[index],
        listing.numbers("width")[index],
        features.clock_hours(listing.texts("clock"), clock.header if clock else "")[index],
        diameter=known["diameter"],
        wall=known["pipe_wall"],
        smys=known["smys"],
        smts=known["smts"],
        maop=known["maop"],
        factor=known["design_factor"],
        rate=known["corrosion_rate"],
        repaired=covered[index],
        partly_covered=(partly & ~covered)[index],
        feature=[names[at] for at in rows],
        joint=[joints[at] for at in rows],
        surface=[surfaces[at] for at in rows],
    )
    return Account(
        defects,
        assessed=_tally(defects.feature),
        others=_tally([names[at] for at in np.flatnonzero(~is_loss).tolist()]),
        unreadable=unreadable,
        deep_unreadable=[
            at
            for at in unreadable
            if (at in past if at in bounded else ratio[at] > DEEPEST + pipe.ROUNDING) and not covered[at]
        ],
        sized=np.flatnonzero(has_depth & ~is_loss).tolist(),
        missing=[_WANTED[key] for key in absent],
        repairs=repairs,
        properties=properties,
        ratio=ratio,
        names=names,
        bounded=bounded,
        unsized=[
            at
            for at in np.flatnonzero((sorts == Sort.UNKNOWN) & ~is_loss & ~covered).tolist()
            if features.may_be_defect(names[at], bool(length[at] > 0))
        ],
    )


def _at_bounds(listing: Listing, share: Floats, depth: Floats) -> tuple[Floats, Floats, dict[int, bool]]:
    """The depths with "<10" as 10 and ">80" as 80, and whether each such row's bound is an upper one."""
    share, depth, bounded = share.copy(), depth.copy(), {}
    for key, values in (("depth_share", share), ("depth_length", depth)):
        for at, (upper, value) in listing.depth_bounds(key).items():
            if np.isnan(share[at]):
                values[at], bounded[at] = value, upper
    return share, depth, bounded


def _tally(names: list[str]) -> dict[str, int]:
    return {name or "No name": count for name, count in Counter(names).most_common()}


def _unreadable(
    properties: Properties, names: list[str], sorts: Indices, needed: list[str], capped: set[int]
) -> dict[int, Problem]:
    """The first reason why each row of metal loss lacks something. Those `capped` have a usable depth."""
    listing, is_loss = properties.listing, properties.is_defect
    found: dict[int, Problem] = {}

    def among(flags: Flags) -> list[int]:
        return [at for at in np.flatnonzero(flags & is_loss).tolist() if at not in found]

    def refuse(at: int, key: str, why: str) -> None:
        if is_loss[at] and at not in found and not (at in capped and key.startswith("depth")):
            found[at] = Problem(listing.place(at, key), why)

    for at in among(sorts == Sort.UNKNOWN):
        remedy = 'list it in the setting "Metal loss features" or "Other features"'
        refuse(at, "feature", f'"{names[at][:60]}" has a depth but is not a known feature; {remedy}')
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
            refuse(at, key, f"{LAYOUT.column(key).label} is not given")
    for key in (*needed, "design_factor", "corrosion_rate"):
        values = properties.values[key]
        for at in among(np.isinf(values) if key == "corrosion_rate" else ~np.isfinite(values)):
            refuse(at, *properties.why_not(key, at))
    return found


def _impossible(
    properties: Properties, rows: Indices, ratio: Floats, strength: str, system: pipe.System
) -> dict[int, Problem]:
    """Where a setting is missing a plausible value stands in, so that the others are still checked."""
    listing = properties.listing
    values = {key: each[rows] for key, each in properties.values.items()}
    found: dict[int, Problem] = {}

    def refuse(at: int, key: str, why: str) -> None:
        row = int(rows[at])
        place = properties.place(key, row) if key in values else listing.place(row, key)
        found.setdefault(row, Problem(place, f"{LAYOUT.column(key).label}: {why}"))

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


def _refuse_fractions(listing: Listing, shares: Floats) -> None:
    """No tool reports metal loss under 1 % of the wall, so 0.35 under "Depth (%)" may well mean 35 %."""
    column = listing.column("depth_share")
    if column and shares.size and 0 < np.fmax.reduce(shares) < 0.01:
        message = f'every "{column.header}" is under 1 %; if 0.35 means 35 %, head it "Depth (fraction)"'
        raise InputError.at(listing.parts[0].table.place, message)
