"""The verdict on a line."""

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.units import DAYS_PER_YEAR
from xlcorrosion.model.verdict import Status, Verdict, status_with
from xlcorrosion.model.wording import counted
from xlcorrosion.studies.pipeline.analysis.line import Entry, Line
from xlcorrosion.studies.pipeline.analysis.schedule import FARTHEST_YEARS
from xlcorrosion.studies.pipeline.questions import doubts
from xlcorrosion.studies.pipeline.records.basis import DEEPEST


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
        unjudged.append(f"another kind of feature is deeper than 80 % of the wall ({line.rows(deep)})")
    if verdict.status is Status.OK:
        unjudged += doubts.find(line)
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
    if not basis.inspected and growth.years[at] < FARTHEST_YEARS:
        # The run was today at the latest, so no more time than this can be left.
        status = status_with(growth.years[at] * DAYS_PER_YEAR)
    if wanted and status is Status.OK:
        reason = f"No unrepaired metal loss is past a limit as measured; a due date needs {wanted} to be set."
        return Verdict(Status.OK, None, reason)
    if not first.due and status is Status.OK:
        return Verdict(Status.OK, None, f"No unrepaired defect reaches a limit in {FARTHEST_YEARS} years.")
    limit = {
        "depth": "80 % of the wall",
        "erf": f"an ERF of 1 ({basis.method_name})",
        "probability": f"the allowed probability of {wording.level(basis.allowed or 0)}",
    }[first.criterion]
    unit = basis.shown.size
    rate = f"{wording.significant(growth.rate[at] / unit.size, 3)} {unit.symbol}/year"
    growing = f"Growing at {rate}, the defect {_named(first, line)}"
    if not first.due:
        reason = f"{growing} reaches {limit} within a year of the run; a due date needs {wanted} to be set."
        return Verdict(status, None, reason)
    verb = "was due to reach" if status is Status.ACT else "reaches"
    return Verdict(status, first.due, f"{growing} {verb} {limit} on {wording.day(first.due)}.")
