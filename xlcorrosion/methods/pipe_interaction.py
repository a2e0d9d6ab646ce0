"""Defects that lie close enough to fail as one. Sizes are in mm, and patches in metres and hours.

    3t, 6t    edges within that many walls, along and around
    1in_6t    within 25.4 mm along and 6 walls around
    dnv       within 2√(Dt) along and 360·√(t/D) degrees around

Neighbours of neighbours belong to the group. It is as long as its whole span and as deep as its deepest
member, but under `dnv` every run of adjoining members is tried, each with the depth Σdᵢlᵢ ÷ its span.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import Literal

import numpy as np

from xlcorrosion.methods.checks import Floats, one_of
from xlcorrosion.methods.pipe_surface import Indices, Patches

Rule = Literal["3t", "6t", "1in_6t", "dnv", "none"]
RULES: tuple[Rule, ...] = ("3t", "6t", "1in_6t", "dnv", "none")

_TOUCHING = 1e-9
_EVERY_RUN, _LONGER = 40, 1.1  # Runs of more members than the first are tried in steps of the second.


def group(defects: Patches, diameter: Floats, wall: Floats, rule: Rule = "3t") -> Indices:
    """A label for each defect, which those of one group share.

    >>> pits = Patches(np.array([5.0, 5.04, 5.08, 5.2]), np.full(4, 0.01), np.full(4, 6.0), np.full(4, 0.1))
    >>> group(pits, np.full(4, 610.0), np.full(4, 9.5)).tolist()
    [0, 0, 0, 3]
    """
    one_of("rule", rule, RULES)
    if rule == "none":
        return np.arange(len(defects))
    along, around = {
        "3t": (3 * wall, 3 * wall),
        "6t": (6 * wall, 6 * wall),
        "1in_6t": (np.full_like(wall, 25.4), 6 * wall),
        "dnv": (2 * np.sqrt(diameter * wall), np.pi * np.sqrt(diameter * wall)),
    }[rule]
    reach = np.nan_to_num(along / 2000), np.nan_to_num(6 * around / (np.pi * diameter))
    return connected(defects.grown(reach[0] + _TOUCHING, reach[1] + _TOUCHING))


def connected(patches: Patches) -> Indices:
    """For each patch, the first of those that it touches, directly or through others.

    A sweep along the pipe keeps, for each arc, only the patch that reaches furthest there: the others on that
    arc are joined to it already. So thousands of pits in one joint cost no more than as many apart.
    """
    order = np.argsort(patches.start, kind="stable")
    start, end = patches.start[order], patches.end[order]
    follows = np.append(False, start[1:] <= np.maximum.accumulate(end)[:-1])[: len(order)]
    crowded = np.flatnonzero(follows | np.append(follows[1:], False))
    span = np.where(np.isnan(patches.clock), 12, 2 * patches.half_width).clip(max=12)
    left = np.where(span < 12, (patches.clock - patches.half_width) % 12, 0)
    parents, ends = list(range(len(order))), [*patches.end.tolist(), -np.inf]

    def root(at: int) -> int:
        while parents[at] != at:
            parents[at] = parents[parents[at]]
            at = parents[at]
        return at

    edges, owners = [0.0], [-1]
    rows = order[crowded]
    for row, begins, low, width, joined in zip(
        *(each.tolist() for each in (rows, start[crowded], left[rows], span[rows], follows[crowded])),
        strict=True,
    ):
        if not joined:
            edges, owners = [0.0], [-1]
        for a, b in ((low, low + width),) if low + width <= 12 else ((low, 12.0), (0.0, low + width - 12)):
            first = bisect_right(edges, a) - 1
            last = max(bisect_left(edges, b), first + 1)
            new_edges, new_owners = ([edges[first]], [owners[first]]) if edges[first] < a else ([], [])
            for at in range(first, last):
                owner = owners[at]
                if ends[owner] >= begins:
                    one, other = root(owner), root(row)
                    parents[max(one, other)] = min(one, other)
                owner = owner if ends[owner] > ends[row] else row
                if not new_owners or new_owners[-1] != owner:
                    new_edges.append(max(edges[at], a))
                    new_owners.append(owner)
            if last == len(edges) or edges[last] > b:
                new_edges.append(b)
                new_owners.append(owners[last - 1])
            edges[first:last], owners[first:last] = new_edges, new_owners
    labels = np.array(parents, dtype=np.intp)
    while (labels != (above := labels[labels])).any():
        labels = above
    return labels


def weakest_runs(
    start: Floats,
    end: Floats,
    depth: Floats,
    label: Indices,
    pressure: Callable[[Indices, Floats, Floats], Floats],
) -> tuple[Floats, Floats]:
    """The depth and length of each group's weakest run of adjoining members, by DNV-RP-F101.

    Members come in order of `label`, numbered from 0, and then of `start`, in mm. Those that overlap along
    the pipe count as one, of the greater depth. `pressure` takes labels, depths and lengths.

    >>> from xlcorrosion.methods import burst
    >>> def dnv(_, depth, length):
    ...     return burst.pressure("dnv", 812.8, 20.1, depth, length, 624)
    >>> members = np.array([0.0, 300]), np.array([200.0, 450]), np.array([4.02, 6.03]), np.zeros(2, int)
    >>> dnv(0, *weakest_runs(*members, dnv)).round(2)
    array([28.08])
    """
    apart = label * (np.ptp(np.append(start, end)) + 1)  # So that no group runs into the next.
    heads = np.flatnonzero(np.append(True, (start + apart)[1:] > np.maximum.accumulate(end + apart)[:-1]))
    start, label = start[heads], label[heads]
    end, depth = np.maximum.reduceat(end, heads), np.maximum.reduceat(depth, heads)
    area = np.append(0, np.cumsum(depth * (end - start)))
    stop = np.searchsorted(label, label, side="right")
    least, depths, lengths = np.full((3, len(heads)), np.inf)
    rows, count = np.arange(len(heads)), 1
    while len(rows):
        after = np.minimum(rows + count, stop[rows])
        length = end[after - 1] - start[rows]
        mean = (area[after] - area[rows]) / np.maximum(length, 1e-9)
        found = np.nan_to_num(pressure(label[rows], mean, length))
        weaker = found < least[rows]
        least[rows[weaker]], depths[rows[weaker]], lengths[rows[weaker]] = (
            found[weaker],
            mean[weaker],
            length[weaker],
        )
        rows, count = rows[after < stop[rows]], count + 1 if count < _EVERY_RUN else int(count * _LONGER)
    order = np.lexsort((least, label))
    weakest = order[np.diff(label[order], prepend=-1) > 0]
    return depths[weakest], lengths[weakest]
