"""The job: to find and remove the cause, where the chance of failing in the mission is more than allowed."""

from collections.abc import Iterator

from xlcorrosion.model import wording
from xlcorrosion.model.work import Action, Work
from xlcorrosion.studies.failure_rate.analysis.findings import Machine, RateFindings


def jobs(found: RateFindings) -> Iterator[Work]:
    for each in sorted(found.machines, key=lambda each: -(each.rate.current_chance or 0)):
        if found.allowed and (each.rate.current_chance or 0) > found.allowed and not each.mended:
            yield Work(Action.REPAIR, each.name, None, _judged(each, found), exceeded=True, since=each.latest)


def conclusion(found: RateFindings) -> str:
    machine = found.governing
    if found.mission and found.allowed:
        return _judged(machine, found)
    estimate, whose = machine.rate.current, f" of {machine.name}" if machine.name else ""
    rate = f"{wording.significant(estimate.mean)} per 10⁶ h"
    if not estimate.mean:
        level = wording.level((1 + found.confidence) / 2)
        rate = f"below {wording.significant(estimate.upper)} per 10⁶ h at {level} one-sided confidence"
    return f"The failure rate{whose} is {rate}; give Mission time and Allowed probability for a verdict."


def _judged(machine: Machine, found: RateFindings) -> str:
    rate, allowed, chance = machine.rate, found.allowed or 0, machine.rate.current_chance or 0
    who = machine.name or ("a typical installation" if rate.estimate.method == "pooled" else "")
    judged = (
        f"chance of {f'{who} ' if who else ''}failing within the mission time of "
        f"{wording.significant(found.mission or 0)} h "
        f"{'was' if machine.mended else 'is'} {wording.percent(chance, allowed)}, "
        f"{'above' if chance > allowed else 'within'} the {wording.level(allowed)} allowed."
    )
    if mended := machine.mended:
        return (
            f"Nothing has failed since it was {mended.kind} on {wording.day(mended.date)}; before that, "
            f"the {judged}"
        )
    if rate.current is not rate.estimate:
        return f"Failures are coming faster, and at the latest rate the {judged}"
    return f"The {judged}"
