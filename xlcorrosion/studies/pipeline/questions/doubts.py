"""What withholds a line's OK although every defect that was assessed is within its limits."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from xlcorrosion.methods import burst
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.model import wording
from xlcorrosion.model.units import DAYS_PER_YEAR
from xlcorrosion.model.verdict import days_after
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.strength import AGREEMENT
from xlcorrosion.studies.pipeline.records import features
from xlcorrosion.studies.pipeline.schema import LAYOUT

DEPTHS_APART = 0.03  # Of the wall.
_STALE_YEARS = 10


def find(line: Line) -> Iterator[str]:
    """Each is a clause that names its cause and its remedy."""
    account, defects, listing = line.account, line.defects, line.run.listing
    if account.unsized:
        yield (
            f'"{account.names[account.unsized[0]][:60]}" may be a defect and has no depth '
            f'({line.rows(account.unsized)}); give one, or list the name in "Other features"'
        )
    other = listing.numbers("depth_length")[defects.index] / defects.wall
    if deeper := defects.index[(other - defects.ratio > DEPTHS_APART) & ~defects.repaired].tolist():
        yield f"the depth as a length is more than the percentage that was used ({line.rows(deeper)})"
    comments = listing.texts("comment")
    if said := [at for at in defects.index[~defects.repaired].tolist() if features.damaged(comments[at])]:
        yield f"a comment puts a dent, gouge or crack with metal loss ({line.rows(said)})"
    yield from _gaps(line)
    yield from _others(line)
    for each in line.comparisons:
        if each.method == line.basis.method:
            failing = (each.theirs * defects.factor < (1 - AGREEMENT) * defects.maop) & ~defects.repaired
            if rows := defects.index[failing].tolist():
                yield f'the vendor\'s "{each.header}" gives an ERF above 1 ({line.rows(rows)})'
    if apart := line.run.elsewhere:
        titles = wording.listed(each.title for each in apart)
        yield f'no list that was assessed covers the distances of {titles}; set "Run" to those to assess'
    day = line.basis.inspected
    if day and np.isnan(line.growth.rate[line.growth.order]).any():
        stale = days_after(day, _STALE_YEARS * DAYS_PER_YEAR)
        if stale and not line.basis.today.is_before(stale):
            yield (
                f"the run of {wording.day(day)} is too old to judge without growth; "
                'set "Corrosion rate" or "In service"'
            )


def _others(line: Line) -> Iterator[str]:
    """A crack, gouge or mill flaw is not known to be stronger than metal loss of its size."""
    account, method = line.account, line.basis.method
    values, length = account.properties.values, line.run.listing.numbers("length")
    strength = "smts" if method in burst.USES_TENSILE else "smys"
    given = np.array(
        [
            values["diameter"],
            values["pipe_wall"],
            length,
            values[strength],
            values["maop"],
            values["design_factor"],
        ]
    )
    distance = line.run.listing.numbers("distance")
    covered, _ = account.repairs.cover(distance, distance + length / 1000)
    weak = []
    for at in account.sized:
        diameter, wall, long, stress, maop, factor = given[:, at].tolist()
        if np.isfinite(given[:, at]).all() and not covered[at] and not features.is_dent(account.names[at]):
            with suppress(Refusal):
                deepest = burst.allowable_depth(method, diameter, wall, long, stress, maop, factor)
                weak += [at] if account.ratio[at] * wall > deepest else []
    if weak:
        yield f"another kind of feature would be past a limit if it were metal loss ({line.rows(weak)})"


def _gaps(line: Line) -> Iterator[str]:
    """In a column filled on most defects a blank is a gap, and the next value is as likely as the last."""
    defects, listing = line.defects, line.run.listing
    order = np.argsort(listing.numbers("distance"), kind="stable")
    for key, used, sign in (("pipe_wall", defects.wall, 1), ("maop", defects.maop, -1)):
        given = listing.numbers(key)
        blank = np.isnan(given[defects.index])
        if not 0 < blank.sum() < len(defects) / 2:
            continue
        known = np.flatnonzero(~np.isnan(given[order]))
        after = np.searchsorted(known, np.argsort(order)[defects.index]).clip(max=len(known) - 1)
        last, following = order[known[(after - 1).clip(min=0)]], order[known[after]]
        # A value on a weld or fitting holds for the pipe that follows it.
        carried = blank & line.account.properties.is_defect[last] & (used == given[last])
        flattered = carried & (sign * (used - given[following]) > 0.01 * used) & ~defects.repaired
        if rows := defects.index[flattered].tolist():
            yield f"{LAYOUT.column(key).label} is blank where it changes ({line.rows(rows)}); fill it in"
