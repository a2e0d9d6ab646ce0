"""Every row of a run accounted for: a defect to assess, not metal loss, or unreadable with its reason."""

from collections import Counter
from dataclasses import dataclass, fields

import numpy as np

from xlcorrosion.methods import burst, pipe
from xlcorrosion.methods.burst import Method
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.pipe_surface import Patches, patches
from xlcorrosion.model.questions import InputError, Question
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.work import Decision
from xlcorrosion.studies.pipeline.records import faults, features, positions
from xlcorrosion.studies.pipeline.records.basis import DEEPEST, Basis
from xlcorrosion.studies.pipeline.records.decisions import Mended
from xlcorrosion.studies.pipeline.records.features import Kinds, Sort
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices, Listing
from xlcorrosion.studies.pipeline.records.properties import Properties
from xlcorrosion.studies.pipeline.records.repairs import Repairs, find_repairs
from xlcorrosion.studies.settings import refusal

_WANTED = {
    "diameter": "Diameter",
    "pipe_wall": "Nominal wall",
    "smys": "Grade or SMYS",
    "smts": "Grade or SMTS",
    "maop": "MAOP",
}
_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Defects:
    """A value for each, in the order of the list: metres along, mm and MPa, NaN where there is none.

    `index` is the defect's place in the Listing, `start` its upstream edge, and `rate` the stated one in
    mm/year. `allowance` is what the verdict adds to the `ratio` of depth to wall.
    """

    index: Indices
    distance: Floats
    start: Floats
    ratio: Floats
    allowance: Floats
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

    def __len__(self) -> int:
        return len(self.index)

    @property
    def depth(self) -> Floats:
        return self.ratio * self.wall

    @property
    def judged(self) -> Floats:
        """The depth ratio for the verdict."""
        return self.ratio + self.allowance

    @property
    def end(self) -> Floats:
        return self.start + self.length / 1000

    @property
    def patches(self) -> Patches:
        return patches(self.start, self.length, self.clock, self.width, self.diameter)

    def take(self, rows: Indices) -> "Defects":
        return Defects(*(getattr(self, each.name)[rows] for each in fields(self)))

    def strength(self, method: Method) -> Floats:
        return self.smts if method in burst.USES_TENSILE else self.smys


@dataclass(frozen=True)
class Account:
    """What became of the rows. `missing` are the settings without which no pressure can be found.

    `deep_unreadable` are unreadable rows that still show a depth past the limit. `sized` are rows that
    are not metal loss but have a depth. `ratio`, `covered`, `joints` and `surfaces` are for every row of the
    Listing. `bounded` says, of each depth that is only a bound, whether it is an upper one. `unsized` are
    rows of unknown name that have no depth, and yet may be defects.
    The decisions `applied` are those that close some row.
    """

    defects: Defects
    assessed: dict[str, int]
    others: dict[str, int]
    unreadable: dict[int, Question]
    deep_unreadable: list[int]
    sized: list[int]
    missing: list[str]
    repairs: Repairs
    properties: Properties
    ratio: Floats
    covered: Flags
    kinds: Kinds
    joints: list[str | None]
    surfaces: list[str | None]
    bounded: dict[int, bool]
    unsized: list[int]
    applied: tuple[Decision, ...]


def account_for(listing: Listing, settings: Settings, basis: Basis, mended: list[Mended]) -> Account:
    """`mended` are the stretches that decisions call repaired.

    Raises InputError where the list has metal loss and none of it can be assessed.
    """
    kinds = features.classify(listing, settings)
    names, sorts, is_loss = kinds.names, kinds.sorts, kinds.is_loss
    distance, length = listing.numbers("distance"), listing.numbers("length")
    properties = Properties(listing, settings, is_loss)
    properties.read(basis.shown.system)
    values = properties.values
    ratio, bounded = depth_ratios(listing, values["pipe_wall"])
    strength = "smts" if basis.method in burst.USES_TENSILE else "smys"
    needed = ("diameter", "pipe_wall", strength, "maop")
    absent = [key for key in needed if np.isnan(values[key]).all()]

    capped = {at for at, upper in bounded.items() if upper and 0 < ratio[at] <= DEEPEST}
    unreadable = faults.unreadable(
        properties, names, sorts, [key for key in needed if key not in absent], capped
    )
    usable = is_loss.copy()
    usable[list(unreadable)] = False
    impossible = faults.impossible(properties, np.flatnonzero(usable), ratio, strength, basis.shown.system)
    usable[list(impossible)] = False
    unreadable = dict(sorted((unreadable | impossible).items()))
    faults.refuse_fractions(listing, listing.numbers("depth_share")[usable])
    past = {at for at, upper in bounded.items() if not upper and ratio[at] >= DEEPEST - pipe.ROUNDING}
    if unreadable and not usable.any() and past.isdisjoint(unreadable):
        raise InputError(list(dict.fromkeys(unreadable.values()))[:_MOST_PROBLEMS])

    repairs = find_repairs(listing, sorts)
    extent = np.nan_to_num(length) / 1000
    start = distance - extent / 2 * basis.centred
    covered, partly = repairs.cover(start, start + extent)
    covered |= features.marked_repaired(listing.texts("repaired"))
    closed = [(each.decision, each.holds(distance, start, start + extent)) for each in mended]
    covered |= np.any([covered, *(rows for _, rows in closed)], axis=0)
    index = np.flatnonzero(usable)
    known = {key: np.where(np.isfinite(each[index]), each[index], np.nan) for key, each in values.items()}
    defects = Defects(
        index,
        distance[index],
        start[index],
        ratio[index],
        _tolerance(listing, settings, index, known["pipe_wall"]),
        length[index],
        listing.numbers("width")[index],
        positions.clocks(listing)[index],
        diameter=known["diameter"],
        wall=known["pipe_wall"],
        smys=known["smys"],
        smts=known["smts"],
        maop=known["maop"],
        factor=known["design_factor"],
        rate=known["corrosion_rate"],
        repaired=covered[index],
        partly_covered=(partly & ~covered)[index],
    )
    return Account(
        defects,
        assessed=_tally([names[at] for at in index.tolist()]),
        others=_tally([names[at] for at in np.flatnonzero(~is_loss).tolist()]),
        unreadable=unreadable,
        deep_unreadable=[
            at
            for at in unreadable
            if (at in past if at in bounded else ratio[at] > DEEPEST + pipe.ROUNDING) and not covered[at]
        ],
        sized=np.flatnonzero(kinds.has_depth & ~is_loss).tolist(),
        missing=[_WANTED[key] for key in absent],
        repairs=repairs,
        properties=properties,
        ratio=ratio,
        covered=covered,
        kinds=kinds,
        joints=properties.joints(),
        surfaces=positions.surfaces(listing),
        bounded=bounded,
        applied=tuple(decision for decision, rows in closed if rows.any()),
        unsized=[
            at
            for at in np.flatnonzero((sorts == Sort.UNKNOWN) & ~is_loss & ~covered).tolist()
            if features.may_be_defect(names[at], bool(length[at] > 0))
        ],
    )


def depth_ratios(listing: Listing, wall: Floats) -> tuple[Floats, dict[int, bool]]:
    """With "<10" as 10 and ">80" as 80; and whether each such row's bound is an upper one."""
    share, depth, bounded = listing.numbers("depth_share"), listing.numbers("depth_length"), {}
    for key, values in (("depth_share", share), ("depth_length", depth)):
        for at, (upper, value) in listing.depth_bounds(key).items():
            if np.isnan(share[at]):
                values[at], bounded[at] = value, upper
    with np.errstate(all="ignore"):
        return np.where(np.isnan(share), depth / wall, share), bounded


def _tolerance(listing: Listing, settings: Settings, index: Indices, wall: Floats) -> Floats:
    """The greatest of those given, as a share of the wall. Raises InputError."""
    found = np.zeros(len(index))
    for key, per in (("tolerance_share", 1.0), ("tolerance_length", wall)):
        stated, own = (
            np.full(len(index), settings.number(key) or 0.0) / per,
            listing.numbers(key)[index] / per,
        )
        why = "must be from 0 to half the wall, such as 10 %"
        if ((stated < 0) | (stated > 0.5)).any() or 0 < (settings.number("tolerance_share") or 1) < 0.005:
            raise InputError([refusal(settings, key, why)])
        wrong = {
            *index[(own < 0) | (own > 0.5)].tolist(),
            *np.intersect1d(list(listing.problems(key)), index).tolist(),
        }
        if wrong:
            raise InputError.at(
                listing.place(int(min(wrong)), key), f"Depth tolerance {why}", code="unreadable-row"
            )
        found = np.fmax(found, np.fmax(stated, own))
    return found


def _tally(names: list[str]) -> dict[str, int]:
    return {name or "No name": count for name, count in Counter(names).most_common()}
