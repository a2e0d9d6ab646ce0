"""The tube sheet: where each tube lies, and whether the damage and the sample are spread over it."""

from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import scatter
from xlcorrosion.studies.tubes.records.bundle import Bundle
from xlcorrosion.studies.tubes.records.entries import Reading
from xlcorrosion.studies.tubes.records.names import Spot

SIGNIFICANCE = 0.01
# A sample that reaches less than this share of what a random one would is not spread over the sheet.
LEAST_REACH = 0.5
_FEWEST = 10
# The worst tenth of the tubes read are tested, but no fewer and no more than these.
_WORST = (5, 40)


@dataclass(frozen=True)
class TubeSheet:
    """`read` are the latest readings of tubes in service. `cluster` has the worst, if they bunch."""

    read: dict[Spot, Reading]
    plugged: tuple[Spot, ...]
    unread: tuple[Spot, ...]
    cluster: tuple[Spot, ...]
    confined: bool


def lay_out(bundle: Bundle) -> TubeSheet | None:
    """None unless nearly every tube that was read has a place of its own."""
    last = bundle.samples[-1]
    placed = {each.spot: each for each in last.readings if each.spot}
    if len(placed) < max(0.9 * len(last.readings), 2):
        return None
    plugged = tuple(each.spot for each in bundle.plugs if each.spot)
    read = {spot: each for spot, each in placed.items() if not bundle.tube_of(each).plug}
    named = [*bundle.marks, *(tube.history[-1][1] for tube in bundle.in_service if tube.history)]
    unread = tuple(sorted({each.spot for each in named if each.spot} - {*read, *plugged}))
    # A list of the damaged tubes alone does not show where the others were read.
    if last.unlisted or len(placed) < _FEWEST:
        return TubeSheet(read, plugged, () if last.unlisted else unread, (), False)
    total = max(bundle.basis.tubes or 0, len(placed) + len(unread))
    confined = not last.complete and scatter.reach(np.array(list(placed), dtype=float), total) < LEAST_REACH
    return TubeSheet(read, plugged, unread, _cluster(placed), confined)


def _cluster(placed: dict[Spot, Reading]) -> tuple[Spot, ...]:
    """Of the worst few, and the worst tenth. Ties at the cut are left out, as their order is the list's."""
    spots = np.array(list(placed), dtype=float)
    walls = np.array([each.wall if each.sized else np.inf for each in placed.values()])
    for count in sorted({int(np.clip(len(walls) // 10, *_WORST)), _WORST[0] + 1}, reverse=True):
        worst = spots[walls < np.sort(walls)[count]]
        if len(worst) >= _WORST[0] - 1 and scatter.clustering(spots, worst) < SIGNIFICANCE / 2:
            return tuple((int(row), int(column)) for row, column in worst)
    return ()
