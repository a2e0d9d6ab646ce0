"""The verdict on a line, and the warnings that go with it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from xlcorrosion.methods import burst
from xlcorrosion.studies import wording
from xlcorrosion.studies.pipeline.basis import DEEPEST
from xlcorrosion.studies.pipeline.growth import FARTHEST_YEARS
from xlcorrosion.studies.pipeline.line import Entry, Line
from xlcorrosion.studies.pipeline.properties import carry
from xlcorrosion.studies.pipeline.repairs import LONGEST
from xlcorrosion.studies.pipeline.strength import AGREEMENT
from xlcorrosion.studies.verdict import Status, Verdict
from xlcorrosion.studies.wording import counted

_SAYS_REPAIRED = re.compile(r"\b(?:repaired|reparad[oa])\b", re.IGNORECASE)
_DEPTHS_APART = 0.03  # Of the wall.


def erf_text(erf: float) -> str:
    """An ERF that is never rounded to the limit.

    >>> erf_text(0.8761), erf_text(1.0002)
    ('0.876', '1.0002')
    """
    return f"{erf:.{next((n for n in (3, 4, 5) if round(erf, n) != 1), 3)}f}"


def depth_text(ratio: float) -> str:
    """A depth in per cent of the wall, likewise.

    >>> depth_text(0.35), depth_text(0.8004), depth_text(0.3333)
    ('35', '80.04', '33.3')
    """
    return f"{round(100 * ratio, 3 if round(ratio, 3) == 0.8 else 1):g}"


def judge(line: Line) -> Verdict:
    """A line is never OK while some of its metal loss has not been judged."""
    if reason := _exceeded(line):
        return Verdict(Status.ACT, None, f"{reason}.")
    account = line.account
    if account.missing:
        wanted = wording.listed(f'"{name}"' for name in account.missing)
        return Verdict(Status.NO_VERDICT, None, f"The defects cannot be judged until you set {wanted}.")
    verdict = _by_growth(line)
    unjudged = []
    if account.unreadable:
        unjudged.append(f"{counted(len(account.unreadable), 'row')} that may be metal loss could not be read")
    if line.basis.allowed and line.unranked.any():
        unjudged.append(f"there is no probability for {counted(int(line.unranked.sum()), 'defect')}")
    if deep := [at for at in account.sized if account.ratio[at] > DEEPEST]:
        unjudged.append(f"another kind of feature is deeper than 80 % of the wall ({_rows(line, deep)})")
    if not unjudged:
        return verdict
    doubt = " and ".join(unjudged)
    if verdict.status is Status.OK:
        return Verdict(Status.NO_VERDICT, None, f"No assessed defect is past a limit, but {doubt}.")
    return Verdict(verdict.status, verdict.due, f"{verdict.reason[:-1]}; also, {doubt}.")


def why_no_date(line: Line) -> str:
    """What stands between this line and a due date, if anything."""
    wanted = [] if line.basis.inspected else ['"Inspection date"']
    if not line.basis.age and np.isnan(line.growth.rate[line.growth.order]).any():
        wanted.append('either "Corrosion rate" or "In service"')
    return " and ".join(wanted)


def _named(entry: Entry, line: Line) -> str:
    return f"at {line.basis.shown.at(entry.distance)} (row {entry.row})"


def _exceeded(line: Line) -> str:
    basis, failing, clauses = line.basis, line.failing, []
    if over := line.overpressure:
        maop, cap = (wording.measure(each, basis.shown.pressure) for each in (over.maop, over.cap))
        clauses.append(f"the MAOP of {maop} is above the pipe's design pressure of {cap}")
    if failing.size:
        worst = line.entry(failing[0])
        state = {
            "depth": f"is {depth_text(worst.ratio or 0)} % of the wall deep, past the limit of 80 %",
            "erf": f"has an ERF of {erf_text(worst.erf or 0)} ({basis.method_name}), above the limit of 1",
            "probability": f"has a probability of burst of {wording.percent(worst.pof or 0, basis.allowed)}, "
            f"above the {wording.level(basis.allowed or 0)} allowed",
        }[worst.criterion]
        many = f"{failing.size:,} unrepaired defects are past a limit; the worst"
        clauses.append(
            f"{many}, {_named(worst, line)}, {state}"
            if failing.size > 1
            else f"the defect {_named(worst, line)} {state}"
        )
    elif deep := line.account.deep_unreadable:
        depth = "over " * (deep[0] in line.account.bounded) + depth_text(line.account.ratio[deep[0]])
        clauses.append(f"row {line.row(deep[0])} could not be assessed, but is {depth} % of the wall deep")
    text = ", and ".join(clauses)
    return text[:1].upper() + text[1:]


def _by_growth(line: Line) -> Verdict:
    growth, basis = line.growth, line.basis
    if not growth.order.size:
        reason = "Every defect is repaired." if len(line.defects) else "The list has no metal loss."
        return Verdict(Status.OK, None, reason)
    at = growth.order[0]
    first, wanted = line.entry(at), why_no_date(line)
    status = basis.today.status(first.due) if first.due else Status.OK
    if wanted and status is Status.OK:
        reason = f"No unrepaired metal loss is past a limit as measured; a due date needs {wanted} to be set."
        return Verdict(Status.OK, None, reason)
    if not first.due:
        return Verdict(Status.OK, None, f"No unrepaired defect reaches a limit in {FARTHEST_YEARS} years.")
    limit = {
        "depth": "80 % of the wall",
        "erf": f"an ERF of 1 ({basis.method_name})",
        "probability": f"the allowed probability of {wording.level(basis.allowed or 0)}",
    }[first.criterion]
    unit = basis.shown.size
    rate = f"{wording.significant(growth.rate[at] / unit.size, 3)} {unit.symbol}/year"
    verb = "was due to reach" if status is Status.ACT else "reaches"
    when = wording.day(first.due)
    reason = f"Growing at {rate}, the defect {_named(first, line)} {verb} {limit} on {when}."
    return Verdict(status, first.due, reason)


def _rows(line: Line, indices: Sequence[int]) -> str:
    more = f" and {len(indices) - 5:,} more" if len(indices) > 5 else ""
    return f"row{'s' * (len(indices) > 1)} {', '.join(map(line.row, indices[:5]))}{more}"


def cautions(line: Line) -> Iterator[str]:
    account, defects = line.account, line.defects
    yield from line.run.warnings
    if account.missing:
        yield f"No ERF was found, for want of {wording.listed(account.missing)}."
    if account.unreadable:
        first = next(iter(account.unreadable.values()))
        stop = "" if first.message.endswith((".", "?")) else "."
        yield (
            f"{counted(len(account.unreadable), 'row')} that may be metal loss could not be assessed. "
            f"The first is {first.place.within_file or first.place}: {first.message}{stop}"
        )
    if account.sized:
        kinds = Counter(account.names[at] for at in account.sized).most_common(4)
        yield (
            f"Not metal loss, and not covered by this verdict: {counted(len(account.sized), 'feature')} "
            f"with a depth ({wording.listed(name for name, _ in kinds)}; {_rows(line, account.sized)})."
        )
    if capped := sorted(
        at for at in account.bounded if account.properties.is_defect[at] and at not in account.unreadable
    ):
        yield f"A depth given only as less than some figure was taken at that figure: {_rows(line, capped)}."
    yield from account.properties.warnings
    yield from _repairs(line)
    yield from _sizes(line)
    yield from _pipe(line)
    if failed := defects.index[line.chances.failed].tolist():
        yield f"FORM did not converge for {_rows(line, failed)}, so no probability of burst is given there."
    if deep := defects.index[line.unranked & ~line.chances.failed].tolist():
        yield f"The model error by depth holds to 70 % of the wall, so not for {_rows(line, deep)}."
    for each in line.comparisons:
        if each.disagreeing.size:
            yield (
                f'The vendor\'s "{each.header}" differs from our {burst.NAMES[each.method]} by more than '
                f"{wording.level(AGREEMENT)} for {each.disagreeing.size:,} of {each.count:,} defects."
            )


def _repairs(line: Line) -> Iterator[str]:
    defects, listing = line.defects, line.run.listing
    if unpaired := line.account.repairs.unpaired:
        yield (
            f"Nothing is taken as repaired by the sleeve or wrap on {_rows(line, unpaired)}: it needs a "
            f"start and an end within {LONGEST:g} m, or a length."
        )
    if spared := defects.index[defects.repaired & line.growth.exceeded].tolist():
        yield f"Past a limit but taken as repaired, so confirm the repair: {_rows(line, spared)}."
    if partly := defects.index[defects.partly_covered].tolist():
        yield f"Only partly under a sleeve or wrap, and so taken as unrepaired: {_rows(line, partly)}."
    comments = listing.texts("comment")
    bare = defects.index[~defects.repaired & ~defects.partly_covered].tolist()
    if said := [at for at in bare if _SAYS_REPAIRED.search(comments[at] or "")]:
        yield f"Under no sleeve or wrap, and so taken as unrepaired despite the comment: {_rows(line, said)}."


def _pipe(line: Line) -> Iterator[str]:
    defects, listing = line.defects, line.run.listing
    wall, is_defect = listing.numbers("pipe_wall"), line.account.properties.is_defect
    of_joint = carry(np.where(is_defect, np.nan, wall), listing.numbers("distance"))[defects.index]
    if thick := defects.index[np.isnan(wall[defects.index]) & (defects.wall > 1.01 * of_joint)].tolist():
        yield (
            "A wall carried down from another defect is thicker than that of the weld or fitting before it; "
            f"confirm it for {_rows(line, thick)}."
        )


def _sizes(line: Line) -> Iterator[str]:
    defects, listing = line.defects, line.run.listing
    other = listing.numbers("depth_length")[defects.index] / defects.wall
    if apart := defects.index[abs(other - defects.ratio) > _DEPTHS_APART].tolist():
        yield f"The two depth columns disagree on {_rows(line, apart)}; the percentage was used."
    texts = listing.texts("clock")
    if lost := [at for at in defects.index[np.isnan(defects.clock)].tolist() if texts[at]]:
        yield f"The clock position could not be read on {_rows(line, lost)}."
