"""The jobs on a line: its digs, each with the reason for it."""

from collections.abc import Iterator

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.questions import sentence
from xlcorrosion.model.units import DAYS_PER_YEAR
from xlcorrosion.model.verdict import days_after
from xlcorrosion.model.work import Action, Work
from xlcorrosion.studies.pipeline.analysis.digs import Dig
from xlcorrosion.studies.pipeline.analysis.limits import DEPTH, ERF, GROUP, RULE, Limits
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.schedule import FARTHEST_YEARS
from xlcorrosion.studies.pipeline.records.defects import Defects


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


def jobs(line: Line) -> Iterator[Work]:
    """The first of them heads the report, so it also says how many defects are past a limit."""
    basis, account, failing = line.basis, line.account, len(line.failing)
    if over := line.overpressure:
        maop, cap = (wording.measure(each, basis.shown.pressure) for each in (over.maop, over.cap))
        reason = f"The MAOP of {maop} is above the pipe's design pressure of {cap}."
        yield Work(
            Action.REPLACE, f"pipe at row {line.row(over.index)}", None, reason, True, since=basis.inspected
        )
    for number, dig in enumerate(line.digs):
        reason = dig_reason(line, dig)
        if number == 0 and failing > 1 and dig.defect is not None:
            reason = f"{failing:,} unrepaired defects are past a limit. {reason}"
        left = None if dig.due or dig.exceeded else dig.years * DAYS_PER_YEAR
        yield Work(
            Action.DIG,
            dig_name(line, dig),
            dig.due,
            reason,
            dig.exceeded,
            since=basis.inspected,
            days_left=left,
            reaches=None if dig.defect is None or line.schedule.criterion[dig.defect] == RULE else dig.due,
        )
    for at in account.deep_unreadable:
        depth = "over " * (at in account.bounded) + depth_text(account.ratio[at])
        reason = f"Row {line.row(at)} could not be assessed, but is {depth} % of the wall deep."
        yield Work(Action.DIG, f"row {line.row(at)}", None, reason, True, since=basis.inspected)


def conclusion(line: Line) -> str:
    if len(line.schedule.order):
        return f"No unrepaired defect reaches a limit in {FARTHEST_YEARS} years."
    return "Every defect is repaired." if len(line.defects) else "The list has no metal loss."


def dig_name(line: Line, dig: Dig) -> str:
    """A decision that gives this name as its Item closes everything between the two distances."""
    return f"{line.basis.shown.along(dig.start)} to {line.basis.shown.at(dig.end)}"


def dig_reason(line: Line, dig: Dig) -> str:
    basis, at = line.basis, dig.defect
    where = f"at {basis.shown.at(dig.distance)} (row {line.row(dig.lead)})"
    late = dig.due and not basis.today.is_before(days_after(dig.due, 1))
    when = f"on {wording.day(dig.due)}" if dig.due else f"{dig.years:.1f} years after the run"
    if at is None or line.schedule.criterion[at] == RULE:
        kind = "defect" if dig.damage is None else line.damage.kind[dig.damage]
        rule = line.rules[line.damage.rule[dig.damage or 0] if at is None else line.schedule.rule[at]]
        term = "at once" if dig.exceeded else f"within {wording.counted(round(rule.days), 'day')}"
        by = f", and {'was' if late else 'is'} due {when}" if dig.due else ""
        return f'The {kind} {where} is to be repaired {term} by the rule "{rule.title}"{by}.'
    subject, flaws, limits, rate = f"the defect {where}", line.defects, line.own, line.growth.rate[at]
    if line.schedule.criterion[at] == GROUP:
        at, flaws, limits = int(line.groups.of[at]), line.groups.flaws, line.joint
        members = line.groups.members_of(at)
        subject, rate = (
            f"the group of {len(members):,} interacting defects {where}",
            line.growth.rate[members].max(),
        )
    if dig.exceeded:
        return sentence(f"{subject} {_state(line, flaws, limits, at)}")
    limit = (
        "80 % of the wall",
        f"an ERF of 1 ({basis.method_name})",
        f"the allowed probability of {wording.level(basis.allowed or 0)}",
    )[limits.criterion[at]]
    verb = "was due to reach" if late else "reaches"
    return f"Growing at {basis.shown.rate(rate)}, {subject} {verb} {limit} {when}."


def _state(line: Line, flaws: Defects, limits: Limits, at: int) -> str:
    basis, added = line.basis, ""
    if flaws.allowance[at] > 0:
        dug = flaws.index[at] in line.defects.index[line.ditch.defects]
        added = (
            " as measured in the ditch"
            if dug
            else f" with the tolerance of {depth_text(flaws.allowance[at])} %"
        )
    if limits.criterion[at] == DEPTH:
        return f"is {depth_text(flaws.judged[at])} % of the wall deep{added}, past the limit of 80 %"
    if limits.criterion[at] == ERF:
        erf = limits.strength.judged_erf[at]
        if erf == np.inf:
            return f"is too deep for {basis.method_name} to allow any pressure"
        return f"has an ERF of {erf_text(erf)} ({basis.method_name}){added}, above the limit of 1"
    chance = wording.percent(limits.chances.pof[at], basis.allowed)
    return f"has a probability of burst of {chance}, above the {wording.level(basis.allowed or 0)} allowed"
