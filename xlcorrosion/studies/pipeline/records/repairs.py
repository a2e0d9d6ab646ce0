"""The stretches under a sleeve or wrap, and the defects that lie wholly within one."""

from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.records.features import Sort
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices, Listing

# Metres. Further apart than this, a start and an end are more likely halves of two repairs.
LONGEST = 30.0
_ROUNDING = 1e-3


@dataclass(frozen=True)
class Repairs:
    """`spans` are in metres, in order and apart. `unpaired` are the rows that mark no usable stretch."""

    spans: Floats
    unpaired: list[int]

    def cover(self, start: Floats, end: Floats) -> tuple[Flags, Flags]:
        """Which of these stretches are wholly under a repair, and which only partly."""
        starts, ends = np.append(self.spans, [[np.inf, np.inf]], axis=0).T
        at = np.searchsorted(ends, start, side="right").clip(max=len(ends) - 1)
        whole = (starts[at] <= start + _ROUNDING) & (end <= ends[at] + _ROUNDING)
        return whole, ~whole & (starts[at] < end)


def find_repairs(listing: Listing, sorts: Indices) -> Repairs:
    """A start pairs with the very next mark, if that is an end. A single row needs its own length."""
    distance, length = listing.numbers("distance"), listing.numbers("length") / 1000
    spans, unpaired = [], []
    for row in np.flatnonzero(sorts == Sort.REPAIR).tolist():
        if 0 < length[row] <= LONGEST and np.isfinite(distance[row]):
            spans.append([distance[row], distance[row] + length[row]])
        else:
            unpaired.append(row)
    marks = np.flatnonzero(sorts >= Sort.REPAIR_START)
    waiting = marks[np.lexsort((-sorts[marks], distance[marks]))].tolist()[::-1]
    while waiting:
        row = waiting.pop()
        closed = sorts[row] == Sort.REPAIR_START and waiting and sorts[waiting[-1]] == Sort.REPAIR_END
        if closed and distance[waiting[-1]] - distance[row] <= LONGEST:
            spans.append([distance[row], distance[waiting.pop()]])
        else:
            unpaired.append(row)
    merged: list[list[float]] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1] + _ROUNDING:
            merged[-1][1] = max(merged[-1][1], end)
        else:
            merged.append([start, end])
    return Repairs(np.array(merged, dtype=float).reshape(-1, 2), sorted(unpaired))
