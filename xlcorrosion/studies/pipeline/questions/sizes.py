"""The slips that a list's sizes may hold. A list may be long, so only the rows that stand out are visited."""

from collections.abc import Iterator

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question, withhold
from xlcorrosion.model.units import INCH, MM
from xlcorrosion.studies import suspects
from xlcorrosion.studies.pipeline.analysis.line import Line

_LEAST_STRESS = 0.02  # Of the SMYS.
_LEAST_DEPTH = 0.01  # Of the wall. No tool reports less.
_LEAST_USUAL_LENGTH = 4.0  # mm. Tools size little that is shorter.


def find(line: Line) -> Iterator[Question]:
    if len(line.defects):
        yield from _pipe(line)
        yield from _sizes(line)
        yield from _repeats(line)


def _pipe(line: Line) -> Iterator[Question]:
    defects, properties = line.defects, line.account.properties
    stress = defects.maop * defects.diameter / (2 * defects.wall * defects.smys)
    if (stress < _LEAST_STRESS).all():
        message = f"the MAOP gives a stress under {wording.level(_LEAST_STRESS)} of the SMYS"
        yield withhold(
            "suspect-maop", properties.place("maop", int(defects.index[0])), message, "check its unit"
        )
    # A line has heavy wall at its crossings, so the nominal wall is only what is usual.
    walls = line.run.listing.numbers("pipe_wall")
    if (given := walls[walls > 0]).size:
        usual = properties.settings.number("nominal_wall") or suspects.usual_wall(given.tolist())
        odd = ((walls > suspects.APART * usual) | (walls * suspects.APART < usual)) & np.isin(
            walls, defects.wall
        )
        for at in np.flatnonzero(odd).tolist():
            place = line.run.listing.place(at, "pipe_wall")
            yield from suspects.of_wall(float(walls[at]), place, line.basis.shown.size, None, usual)


def _sizes(line: Line) -> Iterator[Question]:
    defects, listing = line.defects, line.run.listing
    first, as_share = int(defects.index[0]), ~np.isnan(listing.numbers("depth_share")[defects.index])
    whole: list[Question] = []
    if (column := listing.column("depth_length")) and not as_share.any():
        place, wall = listing.place(first, "depth_length"), float(np.fmax.reduce(defects.wall))
        whole += suspects.of_depths(defects.depth.tolist(), place, column.unit, wall)
    yield from whole
    slight = (defects.ratio > 0) & (defects.ratio < _LEAST_DEPTH) & ~defects.repaired
    if not whole and slight.any() and np.nanmedian(defects.ratio) >= suspects.APART * _LEAST_DEPTH:
        for at in np.flatnonzero(slight).tolist():
            likely = (
                "a fraction among percentages" if as_share[at] else "inches, or a misplaced decimal point"
            )
            depth = wording.significant(100 * defects.ratio[at], 2)
            message = f"a depth of {depth} % of the wall is less than a tool reports"
            place = listing.place(int(defects.index[at]), "depth_share" if as_share[at] else "depth_length")
            yield withhold("suspect-depth", place, message, suspects.advice(likely))
    usual, column = float(np.median(defects.length)), listing.column("length")
    if column and column.unit == MM and 0 < usual < _LEAST_USUAL_LENGTH:
        likely = suspects.advice(suspects.cause(1, INCH.size, MM))
        message = f"half of the defects are no longer than {wording.as_given(usual, MM)}"
        yield withhold("suspect-lengths", listing.place(first, "length"), message, likely)


def _repeats(line: Line) -> Iterator[Question]:
    defects = line.defects
    _, group, counts = np.unique(defects.distance, return_inverse=True, return_counts=True)
    rows = np.flatnonzero(counts[group] > 1)
    columns = defects.distance, defects.ratio, defects.length, defects.width, defects.clock
    sizes = np.nan_to_num([each[rows] for each in columns], nan=-1).T.tolist()
    alike = (
        (
            (*size, line.account.surfaces[defects.index[at]], line.cluster[at] >= 0),
            "this defect",
            line.run.listing.place(int(defects.index[at])),
        )
        for at, size in zip(rows.tolist(), sizes, strict=True)
    )
    yield from suspects.of_repeats(alike, "delete one, if they are the same defect", flatters=False)
