"""Each earlier run laid over the latest: which defects are the same, which have gone, which were missed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import pipe_matching, pipe_surface, pipe_welds
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.pipe_matching import Matching
from xlcorrosion.model.work import Decision
from xlcorrosion.studies.pipeline.records.basis import Basis
from xlcorrosion.studies.pipeline.records.decisions import read_mended
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices
from xlcorrosion.studies.pipeline.records.runs import Earlier
from xlcorrosion.studies.pipeline.records.survey import Survey

_CREDIBLE, _ENOUGH = 0.1, 20  # Welds pair by chance if under this share of so many defects then match.
_BEYOND = 2.58 * math.sqrt(2)  # Of one tool's SD, between two tools' depths.
_ADRIFT, _DRIFT = 30.0, 0.01  # How far two odometers may differ: metres, and a share of the distance.
_JOINT = 13.0  # Metres.


@dataclass(frozen=True)
class Overlay:
    """`matching` is None where the runs do not align, and `failure` then says why.

    For each row of the latest run, `previous` is its row in the earlier one or −1, and `before` the most that
    it can have been deep then; NaN where that run did not look. Of the earlier run's unrepaired rows, `gone`
    are deep and not found again, `renewed` lay in pipe that is now new, and `unseen` lie beyond the latest
    run. `left` is the greatest depth now found near each that is gone.
    """

    run: Earlier
    survey: Survey
    matching: Matching | None
    failure: str
    previous: Indices
    before: Floats
    left: Floats
    compared: int
    gone: Indices
    renewed: Indices
    unseen: Indices
    applied: tuple[Decision, ...]


def overlay(run: Earlier, then: Survey, now: Survey, basis: Basis, decisions: Sequence[Decision]) -> Overlay:
    old, new = then.sized, now.sized
    matching, failure = _match(then, now)
    previous, before = np.full(len(now.ratio), -1), np.full(len(now.ratio), np.nan)
    distance = then.listing.numbers("distance")
    placed = matching.alignment.place(distance) if matching else distance
    low, high = now.reach
    # A list that leaves out the welds does not show how far its run went.
    slack = _JOINT if matching else _ADRIFT + _DRIFT * abs(placed[old])
    inside = (placed[old] >= low - slack) & (placed[old] <= high + slack) | (len(now.welds) < 2)
    inside &= matching is not None or (then.reach[0] <= high and then.reach[1] >= low)
    renewed = np.zeros(len(old), dtype=bool)
    if matching:
        previous[new] = np.append(old, -1)[matching.previous]
        near = pipe_surface.greatest_near(
            now.patches.take(new).grown(0.15, 0.5), matching.placed, then.ratio[old]
        )
        threshold = float(np.clip(then.ratio[old].min(initial=1), 0.1, 0.2)) if len(old) else 0.1
        ends = matching.alignment.place(np.array(then.reach))
        looked = (now.patches.centre[new] >= ends.min()) & (now.patches.centre[new] <= ends.max())
        before[new] = np.where(np.isnan(near) & looked, threshold, near)
        found = pipe_surface.greatest_near(
            matching.placed.grown(0.3, 1), now.patches.take(new), now.ratio[new]
        )
        renewed = _in_new_pipe(matching, now.welds) & np.isnan(found)
        sleeved = np.any(now.repairs.cover(matching.placed.start, matching.placed.end), axis=0)
    else:
        found = _deepest_within(now, placed[old] - slack, placed[old] + slack)
        sleeved = np.any(now.repairs.cover(placed[old] - slack, placed[old] + slack), axis=0)
    live = then.kinds.is_loss[old] & ~then.repaired[old] & ~then.steady[old]
    lost = ~(found >= then.ratio[old] - _BEYOND * basis.depth_sd_share)
    gone = live & inside & lost & (then.ratio[old] >= basis.deep - 1e-9) & ~sleeved & ~renewed
    unseen, applied = live & ~inside, []
    for each in read_mended(
        [each for each in decisions if each.date >= run.day], then.listing, basis.shown.distance
    ):
        closed = each.holds(distance[old], then.patches.start[old], then.patches.end[old])
        applied += [each.decision] * bool((closed & (gone | unseen)).any())
        gone, unseen = gone & ~closed, unseen & ~closed
    first = np.flatnonzero(gone)[np.argsort(-then.ratio[old[gone]], kind="stable")]
    rows = old[first], old[live & renewed], old[unseen]
    return Overlay(
        run, then, matching, failure, previous, before, found[first], int(inside.sum()), *rows, tuple(applied)
    )


def _match(then: Survey, now: Survey) -> tuple[Matching | None, str]:
    if min(len(then.welds), len(now.welds)) < 3:
        return None, "they do not both list their girth welds"
    aligned = [each for each in pipe_welds.align(then.welds, now.welds) if each.holds]
    if not aligned:
        return None, "their girth welds do not align"
    old, new = then.sized, now.sized
    sides = then.side[old], now.side[new]
    found = pipe_matching.match(aligned, then.patches.take(old), now.patches.take(new), sides)
    paired = found.alignment.later
    counts = (
        ((each >= paired[0]) & (each <= paired[-1])).sum()
        for each in (found.placed.centre, now.patches.centre[new])
    )
    if (fewer := min(counts)) >= _ENOUGH and found.count < _CREDIBLE * fewer:
        return None, "their girth welds seem to align, but hardly any defects then match"
    return found, ""


def _in_new_pipe(matching: Matching, welds: Floats) -> Flags:
    """Between two welds that the earlier run did not have."""
    paired = matching.alignment.later
    new = np.pad(~np.isin(welds, paired) & (welds > paired[0]) & (welds < paired[-1]), 1)
    after = np.searchsorted(welds, matching.placed.centre)
    return np.asarray(new[after] & new[after + 1])


def _deepest_within(now: Survey, low: Floats, high: Floats) -> Floats:
    """In steps of 10 m, rounded outwards."""
    rows = now.sized
    steps, which = np.unique(now.patches.centre[rows] // 10, return_inverse=True)
    deepest = np.full(len(steps) + 1, np.nan)
    np.fmax.at(deepest, which, now.ratio[rows])
    first, after = np.searchsorted(steps, low // 10), np.searchsorted(steps, high // 10, side="right")
    order = np.argsort(first, kind="stable")
    found = np.empty(len(low))
    found[order] = (
        np.fmax.reduceat(deepest, np.column_stack([first, after])[order].ravel())[::2] if len(low) else 0
    )
    return np.where(after > first, found, np.nan)
