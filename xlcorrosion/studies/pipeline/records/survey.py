"""A run as a map of the pipe: its welds, markers and repairs, and where each feature lies."""

import textwrap
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import pipe_welds
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.pipe_surface import Patches, patches
from xlcorrosion.model.settings import Settings
from xlcorrosion.studies.pipeline.records import features, positions
from xlcorrosion.studies.pipeline.records.defects import Account, depth_ratios
from xlcorrosion.studies.pipeline.records.features import Kinds, Sort
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices, Listing
from xlcorrosion.studies.pipeline.records.properties import carry
from xlcorrosion.studies.pipeline.records.repairs import Repairs, find_repairs

_USUAL_DIAMETER = 600.0  # Turns widths into hours where the diameter is not given.


@dataclass(frozen=True)
class Survey:
    """`distance`, `patches`, `ratio`, `side` and the flags are for every row of the Listing.

    `steady` features cannot grow, and `recoated` ones have stopped. `markers` are rows, in order of distance.
    """

    listing: Listing
    kinds: Kinds
    distance: Floats
    patches: Patches
    ratio: Floats
    side: Floats
    steady: Flags
    repaired: Flags
    recoated: Flags
    repairs: Repairs
    welds: Floats
    markers: Indices

    @property
    def sized(self) -> Indices:
        """The rows with a depth into the wall."""
        usable = np.isfinite(self.patches.centre) & (self.ratio > 0) & (self.ratio <= 1)
        return np.flatnonzero(usable & (self.kinds.is_loss | self.steady))

    @property
    def reach(self) -> tuple[float, float]:
        return float(np.fmin.reduce(self.patches.start)), float(np.fmax.reduce(self.patches.end))

    def marker_name(self, row: int) -> str:
        name, comment = self.kinds.names[row], self.kinds.comments[row]
        text = comment if comment and name.casefold() in comment.casefold() else f"{name} {comment or ''}"
        return textwrap.shorten(text, 50, placeholder="…")


def latest_survey(account: Account, centred: bool) -> Survey:
    listing, diameter = account.properties.listing, account.properties.values["diameter"]
    diameter = np.where(np.isfinite(diameter) & (diameter > 0), diameter, _USUAL_DIAMETER)
    return _survey(listing, account.kinds, account.ratio, account.covered, diameter, centred)


def earlier_survey(listing: Listing, settings: Settings, latest: Account, centred: bool) -> Survey:
    """An earlier list need give no more of the pipe than its depths need, and a bad row is only left out."""

    def usual(values: Floats, otherwise: float) -> float:
        return float(np.median(values[np.isfinite(values)])) if np.isfinite(values).any() else otherwise

    distance = listing.numbers("distance")
    wall = carry(listing.numbers("pipe_wall"), distance)
    wall = np.where(np.isfinite(wall), wall, usual(latest.defects.wall, np.nan))
    diameter = usual(latest.defects.diameter, _USUAL_DIAMETER)
    marked = features.marked_repaired(listing.texts("repaired"))
    kinds = features.classify(listing, settings)
    return _survey(listing, kinds, depth_ratios(listing, wall)[0], marked, diameter, centred)


def _survey(
    listing: Listing, kinds: Kinds, ratio: Floats, marked: Flags, diameter: Floats | float, centred: bool
) -> Survey:
    distance, length = listing.numbers("distance"), listing.numbers("length")
    start = distance - np.nan_to_num(length) / 2000 * centred
    found = patches(start, length, positions.clocks(listing), listing.numbers("width"), diameter)
    repairs, fitting = find_repairs(listing, kinds.sorts), kinds.sorts == Sort.FITTING
    coats = fitting & kinds.named("recoat")
    marks = np.select(
        [coats & kinds.named("start"), coats & kinds.named("end"), coats],
        [Sort.REPAIR_START, Sort.REPAIR_END, Sort.REPAIR],
    )
    welds = distance[fitting & kinds.named("weld") & ~kinds.named("other_weld")]
    if len(welds) < 2:
        welds = np.append(welds, distance - abs(listing.numbers("to_weld")))
    markers = np.flatnonzero(
        fitting & kinds.named("marker") & ~kinds.named("other_weld") & np.isfinite(distance)
    )
    codes: dict[str | None, float] = {"external": 0.0, "internal": 1.0}
    return Survey(
        listing,
        kinds,
        distance,
        found,
        ratio,
        side=np.array([codes.get(each, np.nan) for each in positions.surfaces(listing)]),
        steady=kinds.named("steady"),
        repaired=marked | repairs.cover(found.start, found.end)[0],
        recoated=kinds.remarked("recoat") | find_repairs(listing, marks).cover(found.centre, found.centre)[0],
        repairs=repairs,
        welds=pipe_welds.distinct(welds),
        markers=markers[np.argsort(distance[markers], kind="stable")],
    )
