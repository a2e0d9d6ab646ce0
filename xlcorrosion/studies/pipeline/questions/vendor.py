"""The vendor's own results, where they are more urgent than ours by more than rounding."""

from collections.abc import Iterator

import numpy as np

from xlcorrosion.methods import burst
from xlcorrosion.methods.checks import Floats
from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question, inform, withhold
from xlcorrosion.model.remedies import REVIEW
from xlcorrosion.model.units import Unit
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.strength import AGREEMENT

# Of our figure. Depths are listed to 1 % of the wall, and grades differ by 1.6 % between the systems.
_ROUNDING = 0.03
_REMEDY = f"give the Method, Grade, MAOP, Design factor and Depth tolerance that the vendor used; {REVIEW}"


def find(line: Line) -> Iterator[Question]:
    defects, listing, shown, strength = line.defects, line.run.listing, line.basis.shown, line.strength
    worst = line.worst_erf
    # Vendors differ on whether a safe pressure, and so the ERF, is capped at the design pressure.
    with np.errstate(all="ignore"):
        capped = np.fmax(worst, defects.maop / strength.safe)
        safe, failure = defects.maop / capped, strength.burst[line.basis.method] * strength.erf / worst
    left = defects.wall * (1 - defects.judged)
    checks: list[tuple[str, Floats, Floats, Floats, Unit | None]] = [
        ("vendor_erf", strength.erf, capped, 0.005 + _ROUNDING * capped, None),
        ("vendor_safe", strength.safe, safe, -_ROUNDING * safe, shown.pressure),
        ("vendor_wall", left, left, -0.05 - 0.015 * defects.wall, shown.size),
        *(
            (key, failure, failure, -_ROUNDING * failure, shown.pressure)
            for key in ("vendor", f"vendor_{line.basis.method}")
        ),
    ]
    if listing.column("vendor_ratio"):
        given = listing.numbers("vendor_ratio")[defects.index]
        ratio = max(line.pressure_ratios, key=lambda each: np.nansum(1 / (0.01 + abs(given - each))))
        checks.append(("vendor_ratio", ratio, ratio, -0.005 - _ROUNDING * ratio, None))
    withheld = set()
    for key, ours, bound, rounding, unit in checks:
        if not (column := listing.column(key)):
            continue
        theirs = listing.numbers(key)[defects.index]
        with np.errstate(all="ignore"):
            excess = np.where(
                defects.repaired | line.schedule.exceeded | (theirs <= 0), 0, (theirs - bound) / rounding
            )
        if len(rows := np.flatnonzero(excess > 1)):
            at = rows[excess[rows].argmax()]
            said, own = (
                wording.measure(each[at], unit) if unit else f"{each[at]:.2f}" for each in (theirs, ours)
            )
            more = f", and it is more urgent on {wording.counted(len(rows) - 1, 'more row')}" * (
                len(rows) > 1
            )
            message = f'the vendor\'s "{column.header}" is {said} where ours is {own}{more}'
            withheld.add(column.header)
            place = listing.place(int(defects.index[at]), key)
            yield withhold(
                "vendor-more-urgent", place, message, _REMEDY, column.header, repr(theirs[rows].tolist())
            )
    for each in line.comparisons:
        if each.disagreeing.size and each.header not in withheld:
            message = (
                f'the vendor\'s "{each.header}" differs from our {burst.NAMES[each.method]} by more than '
                f"{wording.level(AGREEMENT)} for {each.disagreeing.size:,} of {each.count:,} defects"
            )
            yield inform("vendor-differs", None, message, subject=each.header)
