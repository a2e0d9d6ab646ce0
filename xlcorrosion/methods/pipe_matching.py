"""Finding the same defects in two in-line inspections, once their welds are paired.

One clock offset is removed. Defects on the same surface whose edges are then within 0.15 m and half an hour
are paired one to one, at the least sum of squared distances. Depth takes no part, as that would hide growth.
"""

from dataclasses import dataclass, replace

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.pipe_surface import Indices, Patches, gaps, turn
from xlcorrosion.methods.pipe_welds import Alignment

ALONG, AROUND = 0.15, 0.5  # Metres and hours.
_NEIGHBOURS = 6
_UNMATCHED = 3.0  # The cost of no partner, where one at a corner of the window costs 2.
_BATCH = 1000  # Defects assigned at once.
_MOST_DECOYS = 5000
_PROOF = 2.5  # Pairs that an offset must gain before it is believed.


@dataclass(frozen=True)
class Matching:
    """`placed` are the earlier defects in the later run's distances and clock. `previous` gives, for each
    later defect, its place among them, or −1.

    `decoys` is the number of matches when the clock is wrongly turned by 3, 6 and 9 hours (with no clock,
    when the run is shifted by 1, 2 and 3 m), as a share of the true number: what chance alone would give.
    """

    alignment: Alignment
    placed: Patches
    previous: Indices
    clock_offset: float
    decoys: float

    @property
    def count(self) -> int:
        return int((self.previous >= 0).sum())


def match(
    alignments: list[Alignment], earlier: Patches, later: Patches, sides: tuple[Floats, Floats]
) -> Matching:
    """By whichever alignment pairs the most defects. `sides` are codes for the surface, NaN if unknown."""
    found = []
    for alignment in alignments:
        # Seen from the other end the clock is mirrored, unless the vendor has turned it back.
        for sign in (-1, 1) if alignment.backward else (1,):
            placed = replace(earlier, centre=alignment.place(earlier.centre), clock=sign * earlier.clock % 12)
            offset = _clock_offset(placed, later)
            placed = replace(placed, clock=(placed.clock + offset) % 12)
            found.append(Matching(alignment, placed, assign(placed, later, sides), offset, 0.0))
    best = found[0]
    for other in found[1:]:
        best = other if other.count > 1.05 * best.count else best
    return replace(best, decoys=_decoys(best, later, sides))


def assign(earlier: Patches, later: Patches, sides: tuple[Floats, Floats]) -> Indices:
    """For each later defect, the earlier one that it is, or −1.

    >>> def pits(*centres):
    ...     return Patches(np.array(centres), *(np.full(len(centres), each) for each in (0.01, 6.0, 0.1)))
    >>> assign(pits(5.0, 5.1), pits(5.06, 5.17, 9.0), (np.zeros(2), np.zeros(3))).tolist()
    [0, 1, -1]
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    previous = np.full(len(later), -1)
    (one, other), (back, forth) = _nearest(earlier, later), _nearest(later, earlier)
    ours, theirs = np.append(one, forth), np.append(other, back)
    along, around = gaps(earlier.take(ours), later.take(theirs))
    near = (along <= ALONG) & (around <= AROUND + 1e-9) & ~(abs(sides[0][ours] - sides[1][theirs]) > 0)
    order = np.argsort(earlier.centre, kind="stable")
    rank, theirs = np.divmod(
        np.unique(np.argsort(order)[ours[near]] * len(later) + theirs[near]), len(later) or 1
    )
    costs = _costs(earlier.take(order[rank]), later.take(theirs))
    for batch in np.split(np.arange(len(rank)), np.searchsorted(rank, range(_BATCH, len(earlier), _BATCH))):
        if len(batch := batch[previous[theirs[batch]] < 0]):
            rows, row = np.unique(rank[batch], return_inverse=True)
            columns, column = np.unique(theirs[batch], return_inverse=True)
            alone = np.arange(len(rows))
            # Whole numbers, since the solver can cycle on ties between floats.
            weights = 1 + np.rint(500 * np.append(costs[batch], np.full(len(rows), _UNMATCHED)))
            graph = csr_matrix((weights, (np.append(row, alone), np.append(column, len(columns) + alone))))
            row, column = min_weight_full_bipartite_matching(graph)
            paired = column < len(columns)
            previous[columns[column[paired]]] = order[rows[row[paired]]]
    return previous


def _costs(earlier: Patches, later: Patches) -> Floats:
    lengths, widths = earlier.half_length + later.half_length, earlier.half_width + later.half_width
    along = (earlier.centre - later.centre) / (ALONG + lengths)
    around = np.nan_to_num(turn(earlier.clock - later.clock)) / (AROUND + widths)
    unlike = (earlier.half_length - later.half_length) / (lengths + 0.02)
    return np.asarray(along**2 + around**2 + 0.3 * unlike**2)


def _nearest(these: Patches, those: Patches) -> tuple[Indices, Indices]:
    """Each of these with the few of those whose centres are nearest; by distance alone with no clock."""
    from scipy.spatial import cKDTree

    found = [(np.zeros(0, dtype=np.intp),) * 2]
    if len(these) and len(those):
        low = min(these.centre.min(), those.centre.min())
        box = [2 * (max(these.centre.max(), those.centre.max()) - low) / ALONG + 1e3, 12 / AROUND]
        ours, theirs = (
            np.column_stack([(each.centre - low) / ALONG, each.clock / AROUND % box[1] % box[1]])
            for each in (these, those)
        )
        blank = np.isnan(these.clock)
        for rows, among, axes in (
            (np.flatnonzero(~blank), np.flatnonzero(~np.isnan(those.clock)), 2),
            (np.flatnonzero(blank), np.arange(len(those)), 1),
        ):
            if len(rows) and (count := min(_NEIGHBOURS, len(among))):
                tree = cKDTree(theirs[among, :axes], boxsize=box[:axes], balanced_tree=False)
                nearest = tree.query(ours[rows, :axes], k=count)[1]
                found.append((np.repeat(rows, count), among[nearest.ravel()]))
    return np.concatenate([each[0] for each in found]), np.concatenate([each[1] for each in found])


def _clock_offset(earlier: Patches, later: Patches) -> float:
    """The commonest difference of clock among defects that lie at one distance."""
    earlier, later = (each.take(~np.isnan(each.clock)) for each in (earlier, later))
    ours, theirs = _nearest(replace(earlier, clock=np.full(len(earlier), np.nan)), later)
    near = abs(earlier.centre[ours] - later.centre[theirs]) <= ALONG
    ours, apart = ours[near], turn(later.clock[theirs[near]] - earlier.clock[ours[near]])
    minutes = np.bincount(np.rint(60 * apart).astype(np.intp) % 720, 1 / np.bincount(ours)[ours], 720)
    kernel = 1 - (np.arange(-30, 31) / 30) ** 2
    support = np.convolve(np.concatenate([minutes[-30:], minutes, minutes[:30]]), kernel, "valid")
    best = int(support.argmax())
    return float(turn(np.array(best / 60))) if support[best] - support[0] >= _PROOF else 0.0


def _decoys(found: Matching, later: Patches, sides: tuple[Floats, Floats]) -> float:
    """On a long list, from evenly spaced stretches of it."""
    block = np.argsort(np.argsort(found.placed.centre)) // 250
    rows = np.flatnonzero(block % max(1, -(-len(block) // _MOST_DECOYS)) == 0)
    sample, true = found.placed.take(rows), int(np.isin(found.previous, rows).sum())
    if not true:
        return 0.0
    centres = np.sort(sample.centre)
    reach = 4 + sample.half_length.max() + later.half_length
    near = np.searchsorted(centres, later.centre - reach) < np.searchsorted(centres, later.centre + reach)
    clocked = min(np.isfinite(each.clock).mean() for each in (sample, later)) > 0.5
    wrong = (
        replace(sample, clock=(sample.clock + 3 * step) % 12)
        if clocked
        else replace(sample, centre=sample.centre + step)
        for step in (1, 2, 3)
    )
    counts = [(assign(each, later.take(near), (sides[0][rows], sides[1][near])) >= 0).sum() for each in wrong]
    return float(np.mean(counts)) / true
