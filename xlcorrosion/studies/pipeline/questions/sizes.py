"""The slips that a list's sizes may hold. A list may be long, so only the rows that stand out are visited."""

from collections.abc import Iterator

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.units import INCH, MM
from xlcorrosion.studies import slips
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.slips import Slip

_LEAST_STRESS = 0.02  # Of the SMYS.
_LEAST_DEPTH = 0.01  # Of the wall. No tool reports less.
_LEAST_USUAL_LENGTH = 4.0  # mm. Tools size little that is shorter.


def find(line: Line) -> Iterator[Slip]:
    if len(line.defects):
        yield from _pipe(line)
        yield from _sizes(line)
        yield from _repeats(line)


def _pipe(line: Line) -> Iterator[Slip]:
    defects, properties = line.defects, line.account.properties
    stress = defects.maop * defects.diameter / (2 * defects.wall * defects.smys)
    if (stress < _LEAST_STRESS).all():
        message = f"the MAOP gives a stress under {wording.level(_LEAST_STRESS)} of the SMYS: check its unit"
        yield Slip(properties.place("maop", int(defects.index[0])), "maop", message, True)
    # A line has heavy wall at its crossings, so the nominal wall is only what is usual.
    walls = line.run.listing.numbers("pipe_wall")
    if (given := walls[walls > 0]).size:
        usual = properties.settings.number("nominal_wall") or slips.usual_wall(given.tolist())
        odd = ((walls > slips.APART * usual) | (walls * slips.APART < usual)) & np.isin(walls, defects.wall)
        for at in np.flatnonzero(odd).tolist():
            place = line.run.listing.place(at, "pipe_wall")
            yield from slips.of_wall(float(walls[at]), place, line.basis.shown.size, None, usual)


def _sizes(line: Line) -> Iterator[Slip]:
    defects, listing = line.defects, line.run.listing
    first, as_share = int(defects.index[0]), ~np.isnan(listing.numbers("depth_share")[defects.index])
    whole: list[Slip] = []
    if (column := listing.column("depth_length")) and not as_share.any():
        place, wall = listing.place(first, "depth_length"), float(np.fmax.reduce(defects.wall))
        whole += slips.of_depths(defects.depth.tolist(), place, column.unit, wall)
    yield from whole
    slight = (defects.ratio > 0) & (defects.ratio < _LEAST_DEPTH) & ~defects.repaired
    if not whole and slight.any() and np.nanmedian(defects.ratio) >= slips.APART * _LEAST_DEPTH:
        for at in np.flatnonzero(slight).tolist():
            likely = (
                "a fraction among percentages" if as_share[at] else "inches, or a misplaced decimal point"
            )
            depth = wording.significant(100 * defects.ratio[at], 2)
            message = f"a depth of {depth} % of the wall is less than a tool reports: {slips.advice(likely)}"
            place = listing.place(int(defects.index[at]), "depth_share" if as_share[at] else "depth_length")
            yield Slip(place, "depth", message, True)
    usual, column = float(np.median(defects.length)), listing.column("length")
    if column and column.unit == MM and 0 < usual < _LEAST_USUAL_LENGTH:
        likely = slips.advice(slips.cause(1, INCH.size, MM))
        message = f"half of the defects are no longer than {wording.as_given(usual, MM)}: {likely}"
        yield Slip(listing.place(first, "length"), "lengths", message, True)


def _repeats(line: Line) -> Iterator[Slip]:
    defects = line.defects
    _, group, counts = np.unique(defects.distance, return_inverse=True, return_counts=True)
    rows = np.flatnonzero(counts[group] > 1)
    columns = defects.distance, defects.ratio, defects.length, defects.width, defects.clock
    sizes = np.nan_to_num([each[rows] for each in columns], nan=-1).T.tolist()
    alike = (
        ((*size, defects.surface[at]), "this defect", line.run.listing.place(int(defects.index[at])))
        for at, size in zip(rows.tolist(), sizes, strict=True)
    )
    yield from slips.of_repeats(alike, "each was assessed, so it is counted twice", flatters=False)
