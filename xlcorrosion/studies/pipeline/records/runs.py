"""Which of an asset's lists is the latest run, which came before it, and when each was made."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from xlcorrosion.model import wording
from xlcorrosion.model.questions import InputError, Question, inform
from xlcorrosion.model.remedies import give
from xlcorrosion.model.settings import Setting
from xlcorrosion.model.units import DAYS_PER_YEAR
from xlcorrosion.model.words import squeeze
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.pipeline.records.listing import Listing
from xlcorrosion.studies.pipeline.records.lists import ONE_RUN_DAYS, Candidate, find_lists, titles
from xlcorrosion.studies.pipeline.records.positions import surfaces
from xlcorrosion.studies.pipeline.schema import RUNS

_REMEDY = 'set "Run" to the one to assess, or to "all" if they are parts of one run'


@dataclass(frozen=True)
class Earlier:
    """A run before the one assessed. `years` lie between them."""

    listing: Listing
    lists: tuple[Candidate, ...]
    day: date
    years: float

    @property
    def title(self) -> str:
        return titles(self.lists)


@dataclass(frozen=True)
class Run:
    """`dated_by` says where `day` came from. `earlier` are the dated `others`, the latest first."""

    listing: Listing
    chosen: tuple[Candidate, ...]
    others: tuple[Candidate, ...]
    day: date | None
    dated_by: str
    questions: tuple[Question, ...]
    earlier: tuple[Earlier, ...]
    why: str

    @property
    def title(self) -> str:
        return titles(self.chosen)


def choose_run(inputs: Inputs) -> Run:
    """Raises InputError where the latest run cannot be told."""
    lists, sides = find_lists(inputs.tables, inputs.settings)
    if "run" in inputs.settings:
        chosen, why = _named(lists, inputs.settings["run"]), "the Run setting names it"
    else:
        chosen, why = _latest(lists)
    others = tuple(each for each in lists if each not in chosen)
    day, dated_by, questions = _day(chosen, inputs)
    summaries = [table for table in inputs.tables if table.layout is RUNS]
    newest = max((each for table in summaries for each in table.dates("run_date") if each), default=None)
    if day and newest and newest.year > day.year and "run" not in inputs.settings:
        message = f"the summary has a run of {wording.day(newest)}, but no list of it was read"
        remedy = 'add its list, or to assess an earlier run name that in the "Run" setting'
        raise InputError.at(summaries[0].place, message, remedy, "run-missing")

    def listing(own: Sequence[Candidate]) -> Listing:
        beside = (each for each in sides if _belongs(each, own, lists, own is chosen))
        return Listing([each.part for each in (*own, *beside)])

    earlier, left = [], [each for each in others if each.year]
    exact = "inspection_date" in inputs.settings or any(each.day for each in chosen)
    while day and left:
        last = max(left, key=_start)
        own = [each for each in left if abs(_start(last) - _start(each)).days <= ONE_RUN_DAYS]
        left = [each for each in left if each not in own]
        then = last.day or date(last.year or 1, 7 if exact else 1, 1)
        if (day - then).days > ONE_RUN_DAYS:
            earlier.append(Earlier(listing(own), tuple(own), then, (day - then).days / DAYS_PER_YEAR))
    why = why if len(lists) > 1 else ""
    return Run(listing(chosen), tuple(chosen), others, day, dated_by, questions, tuple(earlier), why)


def _start(each: Candidate) -> date:
    return each.day or date(each.year or 1, 1, 1)


def _belongs(side: Candidate, run: Sequence[Candidate], lists: list[Candidate], assessed: bool) -> bool:
    """A table with no metal loss goes with the run of its year, or else with the latest of its file."""
    if side.year and any(each.year == side.year for each in lists):
        return any(each.year == side.year for each in run)
    filed = [each for each in lists if each.file == side.file]
    return max(filed, key=_start) in run if len({each.file for each in lists}) > 1 and filed else assessed


def _named(lists: list[Candidate], setting: Setting) -> list[Candidate]:
    text = str(setting.value)
    if squeeze(text) in ("all", "todas"):
        return lists
    whole = any(squeeze(each.name) == squeeze(text) for each in lists)
    chosen = []
    for name in [text] if whole else re.split("[,;]", text):
        found = [each for each in lists if squeeze(each.name) == squeeze(name)]
        found = found or [each for each in lists if str(each.year) == name.strip()]
        if not found and (len(lists) > 1 or setting.place.row is None):  # on a sheet it may be just a title
            raise InputError.at(
                setting.place, f'Run: "{name.strip()}" is none of {titles(lists)}', code="impossible-setting"
            )
        chosen += found or lists
    return [each for each in lists if each in chosen]


def _latest(lists: list[Candidate]) -> tuple[list[Candidate], str]:
    chosen = lists
    if all(each.day for each in lists):
        last = max(each.day for each in lists if each.day)
        chosen = [each for each in lists if each.day and (last - each.day).days <= ONE_RUN_DAYS]
    elif all(each.year for each in lists):
        chosen = [each for each in lists if each.year == max(other.year or 0 for other in lists)]
    reaches = sorted(each.part.reach for each in chosen)
    # Lists for each side of the wall cover the same distances, and are one run all the same.
    sides = [frozenset(surfaces(Listing([each.part]))) for each in chosen] if len(chosen) == 2 else []
    by_side = set(sides) == {frozenset(["internal"]), frozenset(["external"])}
    if not by_side and not all(follows(before, after) for before, after in pairwise(reaches)):
        message = f"{titles(chosen)} cover the same distances, and nothing tells which is later"
        raise InputError.at(chosen[-1].part.table.place, message, _REMEDY, "runs-unordered")
    if len(chosen) == len(lists):
        return chosen, "they are parts of one run"
    first = chosen[0]
    when = wording.day(first.day) if first.day else first.year
    return chosen, f"that is the latest run ({when}, from {first.source})"


def follows(before: tuple[float, float], after: tuple[float, float]) -> bool:
    """Sections may share a joint or two."""
    shorter = min(before[1] - before[0], after[1] - after[0])
    return before[1] - after[0] <= min(30.0, 0.05 * shorter) and before != after


def _day(chosen: list[Candidate], inputs: Inputs) -> tuple[date | None, str, tuple[Question, ...]]:
    """The earliest date of the run's sections, which is the cautious one."""
    first = min(chosen, key=lambda each: each.day or date(each.year or date.max.year, 12, 31))
    stated = inputs.settings.date("inspection_date")
    day, source, doubt, remedy = first.day, first.source, "", ""
    if stated and first.year in (None, stated.year):
        day, source = stated, "the Inspection date setting"
    elif stated and not day:
        day, source = stated, "the Inspection date setting"
        doubt = f"the Inspection date, {wording.day(stated)}, is not in the year of {first.title}"
    elif stated:
        doubt = f"the Inspection date setting was not used: {first.title} is dated by {source}"
    elif not day and first.year and first.year <= inputs.today.year():
        day = date(first.year, 1, 1)
        doubt, remedy = f"the run is taken as made on {wording.day(day)}", give("Inspection date")
    if day and inputs.today.is_before(day):
        place = inputs.settings["inspection_date"].place if day == stated else first.part.table.place
        raise InputError.at(
            place, f"the run's date, {wording.day(day)}, is in the future", code="future-date"
        )
    return day, source if day else "", (inform("run-date", None, doubt, remedy),) if doubt else ()
