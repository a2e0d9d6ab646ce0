"""The stretches of a line that the site's decisions call repaired or replaced."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.model.units import Unit, find_unit
from xlcorrosion.model.work import Decided, Decision, same_item
from xlcorrosion.studies.pipeline.records.listing import Flags, Listing
from xlcorrosion.studies.pipeline.records.properties import carry

_NUMBER = r"(-?\d{1,3}(?:,\d{3})+(?:\.\d+)?|-?\d+(?:[.,]\d+)?)"
_STRETCH = re.compile(
    rf"(?:dig )?(?:at |from )?{_NUMBER} ?([a-z]+)??(?: ?(?:to|[-–]) ?{_NUMBER} ?([a-z]+)?)?"
)
_NAMED = re.compile(r"(row|joint) ?(.+)")
_ROUNDING = 0.011  # Metres.


@dataclass(frozen=True)
class Mended:
    """A stretch that a decision calls repaired or replaced, in metres.

    One given by its `ends` must hold the whole of a feature. Any other names features by their distances.
    """

    decision: Decision
    start: float
    end: float
    ends: bool

    def holds(self, distance: Floats, start: Floats, end: Floats) -> Flags:
        low, high = (start, end) if self.ends else (distance, distance)
        return (low >= self.start - _ROUNDING) & (high <= self.end + _ROUNDING)


def read_mended(decisions: Sequence[Decision], listing: Listing, unit: Unit) -> list[Mended]:
    """An item is a dig as the plan names it, a distance, "row 12" or "joint 340", all in this list."""
    found = []
    for each in decisions:
        item = " ".join(each.item.casefold().split())
        stated = _stretch(item, unit)
        if each.kind is not Decided.PLUGGED and (ends := stated or _rows(item, listing)):
            found.append(Mended(each, min(ends), max(ends), len(stated) == 2))
    return found


def _stretch(item: str, unit: Unit) -> list[float]:
    """In metres.

    >>> from xlcorrosion.model.units import METRE
    >>> _stretch("1,000.00 to 1,010.00 ft", METRE), _stretch("50,5", METRE), _stretch("cml 3", METRE)
    ([304.8, 307.848], [50.5], [])
    """
    if not (match := _STRETCH.fullmatch(item)):
        return []
    own = find_unit(written) if (written := match[4] or match[2]) else unit
    if own is None or own.dimension != unit.dimension:
        return []
    numbers = (
        re.sub(r",(?=\d{3}(?!\d))", "", each).replace(",", ".") for each in (match[1], match[3]) if each
    )
    return [float(each) * own.size / 1000 for each in numbers]


def _rows(item: str, listing: Listing) -> list[float]:
    if not (match := _NAMED.fullmatch(item)):
        return []
    distance = listing.numbers("distance")
    if match[1] == "row":
        number = match[2].split()[0]
        rows = np.flatnonzero(listing.rows == int(number)).tolist() if number.isdecimal() else []
        rows = [at for at in rows if same_item(listing.row(at), match[2])]
    else:
        texts = listing.texts("joint")
        wanted = {text for text in set(texts) if text and same_item(text, match[2])}
        flags = carry(
            np.array([np.nan if text is None else text in wanted for text in texts], dtype=float), distance
        )
        rows = np.flatnonzero(flags == 1).tolist()
    return [each for each in distance[rows].tolist() if np.isfinite(each)]
