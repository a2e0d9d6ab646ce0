"""Reasons to doubt a failure rate, or the verdict drawn from it."""

from collections.abc import Iterator
from dataclasses import replace

from xlcorrosion.methods import failure_rate
from xlcorrosion.methods.failure_trend import SIGNIFICANCE
from xlcorrosion.model import wording
from xlcorrosion.model.questions import Effect, Question, inform, withhold
from xlcorrosion.model.remedies import REVIEW, give
from xlcorrosion.model.today import Today
from xlcorrosion.studies import suspects
from xlcorrosion.studies.failure_rate.analysis.findings import RateFindings
from xlcorrosion.studies.failure_rate.questions import estimates, slips
from xlcorrosion.studies.failure_rate.records.history import History
from xlcorrosion.studies.failure_rate.records.reading import Doubt


def ask(found: RateFindings, history: History, today: Today) -> Iterator[Question]:
    yield from _of_trend(found, history)
    wanted = (
        ("no-mission-time", "Mission time", found.mission, "1 year"),
        ("no-allowed-probability", "Allowed probability", found.allowed, "10 %"),
    )
    for code, label, value, example in wanted if found.judges else ():
        if value is None:
            yield withhold(
                code, None, f"a verdict on the failure rate needs {label}", give(label, example), label
            )
    yield from suspects.gathered(slips.find(history, today))
    yield from suspects.gathered(filter(None, (_weighed(each, found) for each in history.reading.doubts)))
    yield from estimates.of_priors(found)
    yield from suspects.gathered(history.reading.questions)
    yield from estimates.of_record(found)


def _of_trend(found: RateFindings, history: History) -> Iterator[Question]:
    """A review holds until another failure is added, and not merely while the days pass."""
    rising = [each for each in found.machines if each.rate.is_rising and not each.mended]
    if rising:
        whose = f" of {wording.some([each.name for each in rising])}" if rising[0].name else ""
        order = "" if all(each.date for each in history.periods) else ", taking the rows in order of time"
        message = f"the failures{whose} are coming faster than chance explains{order}"
        evidence = " ".join(f"{each.rate.failures} {each.latest}" for each in rising)
        yield withhold("rising-rate", None, message, f"look for the cause; {REVIEW}", "trend", evidence)
    elif named := [each.name for each in found.installations if each.is_rising and not found.span]:
        yield inform(
            "rising-unit",
            None,
            f"the failures of {wording.some(named)} are coming faster, though not those of all together",
        )
    course = found.overall.course
    unordered = found.basis == "separate" and not any(each.date for each in history.periods)
    if course and unordered and course.trend.p_value > 1 - SIGNIFICANCE:
        message = "the failures thin out down the rows; if the newest is first, the rate is rising"
        yield inform("maybe-newest-first", None, message, "give each row its Date")


def _weighed(doubt: Doubt, found: RateFindings) -> Question | None:
    """The doubt's question, which withholds if its reading would turn a passing chance into a failing one."""
    machine = next((each for each in found.machines if each.name == doubt.installation), found.governing)
    rate = machine.rate
    if found.mission and found.allowed and (rate.current_chance or 0) <= found.allowed and not machine.mended:
        hours = rate.hours - doubt.fewer_hours
        other = failure_rate.classical(rate.failures + doubt.more_failures, hours) if hours > 0 else None
        if (doubt.fewer_hours or doubt.more_failures) and (
            not other or other.chance(found.mission) > found.allowed
        ):
            message = f"the chance of failing may be above that allowed: {doubt.question.message}"
            return replace(doubt.question, effect=Effect.WITHHOLD, message=message)
    return None if doubt.quiet else doubt.question
