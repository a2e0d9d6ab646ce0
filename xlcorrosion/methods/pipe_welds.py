"""Lining up two in-line inspections of one pipeline by their girth welds. Distances are in metres.

Odometers slip and tools miss welds, but the pattern of joint lengths is the line's own. Stretches whose
pattern occurs once in each run show roughly where the runs correspond. A dynamic programme then pairs the
welds in a band about that guide, so the work grows in step with the length of the line.
"""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from xlcorrosion.methods.checks import Floats

Indices = NDArray[np.intp]

LEAST_PAIRED = 0.7  # Of the welds where the runs overlap.
_FEWEST = 3
_CONVINCING = 6  # Short joints paired, where the runs share under half of their welds.
_PATTERN = 5  # Ratios of successive joint lengths.
_BAND = 12  # Welds each side of the guide.
_STEPS = [(a, b) for a in range(1, 5) for b in range(1, 5) if a + b <= 6]
_SLACK, _SLIP = 0.1, 0.015  # Two spans agree within this many metres plus this share of one joint.
_SKIP, _BREAK, _OFF_GUIDE = 0.25, 2.0, 1e-3  # Costs, where a perfect joint earns 1.


@dataclass(frozen=True)
class Alignment:
    """`earlier` and `later` are the distances of the paired welds, in the order of the later run.

    `share` is of the welds where the runs overlap, in the run that has fewer there. `residual` is the median
    difference in length of the paired joints.
    """

    earlier: Floats
    later: Floats
    backward: bool
    share: float
    residual: float
    holds: bool

    def place(self, distance: Floats) -> Floats:
        """Where distances of the earlier run lie in the later one."""
        sign = -1.0 if self.backward else 1.0
        return _carry(sign * distance, sign * self.earlier, self.later)


def align(earlier: Floats, later: Floats) -> list[Alignment]:
    """The welds paired with the earlier run taken each way that is plausible, the better first.

    Joints of one length read the same both ways, and only the defects can then decide.

    >>> best = align(np.array([0, 12, 19, 31.2, 35, 46]), np.array([100, 112.1, 119.1, 135.2, 146.2]))[0]
    >>> best.earlier.tolist(), best.holds, best.place(np.array([6.0])).round(2).tolist()
    ([0.0, 12.0, 19.0, 35.0, 46.0], True, [106.05])
    """
    earlier, later = distinct(earlier), distinct(later)
    if min(len(earlier), len(later)) < _FEWEST:
        return []
    ways = [(False, earlier), (True, -earlier[::-1])]
    seeds = [_seeds(welds, later) for _, welds in ways]
    found = []
    for (backward, welds), own, other in zip(ways, seeds, seeds[::-1], strict=True):
        if len(other[0]) <= 10 * (len(own[0]) + 1):
            if len(own[0]):
                guides = [_carry(welds, welds[own[0]], later[own[1]])]
            else:  # The runs may share their first weld, their last, or their odometer's zero.
                shifts = [0.0] * (not backward) + [later[0] - welds[0], later[-1] - welds[-1]]
                guides = [welds + shift for shift in shifts]
            scale = _scale(welds[own[0]], later[own[1]])
            _, first, second = max((_pair(welds * scale, later, each) for each in guides), key=lambda t: t[0])
            if len(first):
                found.append(_measured(welds, later, first, second, backward))
    return sorted(found, key=lambda each: (not each.holds, -len(each.later)))


def distinct(welds: Floats) -> Floats:
    """In order, with a weld that is listed twice taken once."""
    welds = np.sort(welds[np.isfinite(welds)])
    return welds[np.diff(welds, prepend=-np.inf) > 0.05]


def _carry(distance: Floats, here: Floats, there: Floats) -> Floats:
    """Interpolated between known points, and shifted with the nearest beyond them."""
    return np.asarray(distance + np.interp(distance, here, there - here))


def _scale(here: Floats, there: Floats) -> float:
    return float(np.clip(np.median(np.diff(there) / np.diff(here)), 0.9, 1.1)) if len(here) > 2 else 1.0


def _seeds(earlier: Floats, later: Floats) -> tuple[Indices, Indices]:
    """Welds that begin a pattern with one clear counterpart, where the next weld agrees."""
    from scipy.spatial import cKDTree  # Slow to import, and most lines have one run.

    none = np.zeros(0, dtype=np.intp)
    if min(len(earlier), len(later)) < _PATTERN + 3:
        return none, none
    ours, theirs = (
        sliding_window_view(np.diff(np.log(np.diff(each))), _PATTERN) for each in (earlier, later)
    )
    patterns, where, counts = np.unique(theirs.round(4), axis=0, return_index=True, return_counts=True)
    gaps, nearest = cKDTree(patterns).query(ours, k=2, eps=0.5)
    best = nearest[:, 0]
    clear = (gaps[:, 0] < np.minimum(0.6 * gaps[:, 1], 0.06)) & (counts[best] == 1)
    first = np.flatnonzero(clear[:-1] & clear[1:] & (np.diff(where[best]) == 1))
    second = where[best[first]]
    chain = _rising(second.tolist())
    first, second = first[chain], second[chain]
    # A chance likeness is at odds with the seeds on both sides of it.
    agrees = abs(np.diff(later[second]) / np.diff(earlier[first]) - 1) < 0.05
    kept = np.append(agrees, False) | np.append(False, agrees) if len(first) > 1 else slice(None)
    return first[kept], second[kept]


def _rising(values: list[int]) -> list[int]:
    """The positions of a longest rising subsequence."""
    tails: list[int] = []
    heights = []
    for value in values:
        heights.append(height := bisect_left(tails, value))
        tails[height : height + 1] = [value]
    chain, wanted = [], len(tails) - 1
    for at in reversed(range(len(values))):
        if heights[at] == wanted:
            chain.append(at)
            wanted -= 1
    return chain[::-1]


def _pair(earlier: Floats, later: Floats, guide: Floats) -> tuple[float, Indices, Indices]:
    """The best chain of pairs and its score. A step may skip welds, and a break any length of new pipe."""
    width, pad = 2 * _BAND + 1, 4
    nearest = np.searchsorted((later[1:] + later[:-1]) / 2, guide)
    columns = np.maximum.accumulate(nearest)[:, None] + np.arange(-_BAND, _BAND + 1)
    back_a, back_b = np.array(_STEPS).T[:, :, None]
    ours = np.append(np.full(pad, np.nan), earlier)
    theirs = np.pad(later, (_BAND + pad, _BAND), constant_values=np.nan)
    scores = np.full((len(earlier) + pad) * width + 1, -np.inf)  # The last cell stands for none.
    came_from = np.full(len(earlier) * width, -1)
    stepped = np.zeros(len(earlier) * width, dtype=bool)
    # The best chain so far that ends before each weld of the later run.
    before, before_cell = np.full(len(later) + width + 1, _BREAK), np.full(len(later) + width + 1, -1)
    lane, reached = np.arange(width), 0
    for top in range(0, len(earlier), 512):
        rows = np.arange(top, min(top + 512, len(earlier)))[:, None, None]
        here = columns[rows[:, 0]]
        span = ours[rows + pad] - ours[rows + pad - back_a]
        miss = abs(theirs[here + _BAND + pad] - theirs[here + _BAND + pad - back_b] - span)
        fit = 1 - miss / (_SLACK + _SLIP * np.sqrt(span * np.minimum(span, 12)))
        source = here - back_b - columns[np.maximum(rows - back_a, 0), 0]
        usable = (fit > -1) & (source >= 0) & (source < width)
        gains = np.where(usable, (1 + fit) / 2 - _SKIP * (back_a + back_b - 2) / 2, -np.inf)
        cells = np.where(usable, (rows + pad - back_a) * width + source, -1)
        off = np.where((here >= 0) & (here < len(later)), _OFF_GUIDE * abs(lane - _BAND), np.inf)[:, 0]
        for at, row in enumerate(rows.ravel().tolist()):
            low = int(columns[row, 0]) + _BAND
            if low + width > reached:
                fresh = slice(reached + 1, low + width + 1)
                before[fresh], before_cell[fresh] = before[reached], before_cell[reached]
                reached = low + width
            options = scores[cells[at]] + gains[at]
            step = options.argmax(axis=0)
            walked, broken = options[step, lane], before[low : low + width] - _BREAK
            own = slice(row * width, (row + 1) * width)
            stepped[own] = took = walked >= broken
            came_from[own] = np.where(
                took, cells[at][step, lane] - pad * width, before_cell[low : low + width]
            )
            scores[(row + pad) * width : (row + pad + 1) * width] = now = np.maximum(walked, broken) - off[at]
            best, ahead = np.maximum.accumulate(now), slice(low + 1, low + width + 1)
            owner = np.maximum.accumulate(np.where(now == best, lane, 0)) + row * width
            before_cell[ahead] = np.where(best > before[ahead], owner, before_cell[ahead])
            before[ahead] = np.maximum(best, before[ahead])
    cell = int(scores[pad * width : -1].argmax())
    score, chain, supported = float(scores[cell + pad * width]), [], False
    while cell >= 0:
        if supported or stepped[cell]:
            chain.append(cell)
        supported, cell = bool(stepped[cell]), int(came_from[cell])
    path = np.array(chain[::-1], dtype=np.intp)
    return score, path // width, columns.ravel()[path]


def _measured(earlier: Floats, later: Floats, first: Indices, second: Indices, backward: bool) -> Alignment:
    placed = _carry(earlier, earlier[first], later[second])
    low, high = max(placed[0], later[0]) - _SLACK, min(placed[-1], later[-1]) + _SLACK
    overlap = min(int(((each >= low) & (each <= high)).sum()) for each in (placed, later))
    share = len(first) / max(overlap, len(first))
    # Spans over skipped welds agree by chance too easily to count as proof, and so do joints of full length.
    direct = int(((np.diff(first) == 1) | (np.diff(second) == 1)).sum()) + 1
    odd = _odd_joints(placed, first, low, high), _odd_joints(later, second, low, high)
    holds = (
        direct >= max(_FEWEST, LEAST_PAIRED * overlap)
        and any(paired + 1 >= LEAST_PAIRED * (count + 1) for paired, count in odd)
        and (2 * direct >= min(len(earlier), len(later)) or max(odd)[0] >= _CONVINCING)
    )
    residual = float(np.median(abs(np.diff(later[second] - earlier[first]))))
    sign = -1 if backward else 1
    return Alignment(sign * earlier[first], later[second], backward, share, residual, holds)


def _odd_joints(welds: Floats, paired: Indices, low: float, high: float) -> tuple[int, int]:
    """Of the short joints where the runs overlap: those with both welds paired, and all."""
    lengths, is_paired = np.diff(welds), np.zeros(len(welds), dtype=bool)
    is_paired[paired] = True
    odd = (lengths < np.median(lengths) - 0.5) & (welds[:-1] >= low) & (welds[1:] <= high)
    return int((is_paired[:-1] & is_paired[1:] & odd).sum()), int(odd.sum())
