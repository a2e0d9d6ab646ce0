"""Which of a file's lists is the latest run, and when it was made."""

import re
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.problems import InputError
from xlcorrosion.model.settings import Setting
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import squeeze
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.pipeline.records.listing import Listing, Part
from xlcorrosion.studies.pipeline.schema import LAYOUT, RUNS

# A run may take some days, and the sections of a line some weeks.
_ONE_RUN_DAYS = 60
_YEAR = re.compile(r"(?<!\d)(?:19[6-9]\d|20\d\d)(?!\d)")
_CHAINAGE = re.compile(r"\b(?:km|kp|mp|ft|m|joints?|juntas?)\b", re.IGNORECASE)
_REMEDY = 'set "Run" to the one to assess, or to "all" if they are parts of one run'


@dataclass(frozen=True)
class Candidate:
    """One list. `source` says where its date, or failing that its year, came from."""

    part: Part
    name: str
    title: str
    day: date | None = None
    year: int | None = None
    source: str = ""


@dataclass(frozen=True)
class Run:
    """`why` says how it was chosen, where there was a choice, and `dated_by` where `day` came from.

    `elsewhere` are lists that were passed over as earlier runs, but share no distance with those chosen.
    """

    listing: Listing
    chosen: tuple[Candidate, ...]
    others: tuple[Candidate, ...]
    why: str
    day: date | None
    dated_by: str
    warnings: tuple[str, ...]
    elsewhere: tuple[Candidate, ...]

    @property
    def title(self) -> str:
        return _titles(self.chosen)


def choose_run(inputs: Inputs) -> Run:
    """Raises InputError where the latest run cannot be told."""
    summaries = [table for table in inputs.tables if table.layout is RUNS]
    lists = [each for table in inputs.tables if table.layout is LAYOUT for each in _split(table)]
    if not lists:
        message = "these runs have no list with columns for Distance, Depth and Length"
        raise InputError.at(summaries[0].place, message)
    lists = [_dated(each, summaries) for each in lists]
    if "run" in inputs.settings:
        chosen, why = _named(lists, inputs.settings["run"]), "the Run setting names it"
    else:
        chosen, why = _latest(lists)
    others = tuple(each for each in lists if each not in chosen)
    day, dated_by, warnings = _day(chosen, inputs)
    if len(lists) > 1:
        left = f" Not assessed: {_titles(others)}." if others else ""
        warnings.insert(0, f"Of {len(lists)} lists, the assessment covers {_titles(chosen)}, as {why}.{left}")
        warnings += _uncovered(chosen, others)
    newest = max((each for table in summaries for each in table.dates("run_date") if each), default=None)
    if day and newest and newest.year > day.year and "run" not in inputs.settings:
        message = (
            f"the summary has a run of {wording.day(newest)}, but no list of it was read; "
            f'to assess {_titles(chosen)} instead, name it in the "Run" setting'
        )
        raise InputError.at(summaries[0].place, message)
    listing = Listing([each.part for each in chosen])
    elsewhere = () if "run" in inputs.settings else tuple(each for each in others if _apart(each, chosen))
    return Run(listing, tuple(chosen), others, why, day, dated_by, tuple(warnings), elsewhere)


def _apart(other: Candidate, chosen: list[Candidate]) -> bool:
    return all(_follows(*sorted((other.part.reach, each.part.reach))) for each in chosen)


def _titles(lists: list[Candidate] | tuple[Candidate, ...]) -> str:
    return wording.listed(each.title for each in lists)


def _split(table: Table) -> list[Candidate]:
    """A table is several lists where its Run or Date column says so. A blank continues the run above."""
    sheet, days = table.place.sheet, table.dates("date")
    known = sorted(set(filter(None, days)))
    first_days = dict(zip(known[:1], known, strict=False))
    for before, day in pairwise(known):
        first_days[day] = first_days[before] if (day - before).days <= _ONE_RUN_DAYS else day
    labels = table.texts("run")
    if not any(labels) and len(set(first_days.values())) > 1:
        if blank := days.count(None):
            message = (
                f"the dates are those of several runs, but {wording.counted(blank, 'row')} cannot be "
                "placed in one; date every row, or rename the column if it is not the date of the run"
            )
            raise InputError.at(table.cell("date", days.index(None)), message)
        labels = [first_days[day].isoformat() for day in days if day]
    groups: dict[str | None, list[int]] = {}
    current = next(filter(None, labels), None)
    for index, label in enumerate(labels):
        current = label or current
        groups.setdefault(current, []).append(index)
    found = []
    for label, indices in groups.items():
        # Dates on a few scattered rows are more likely those of digs than of the run.
        own = min(filter(None, map(days.__getitem__, indices))) if days[indices[0]] else None
        title = f"run {label}" if label else f"sheet {sheet}" if sheet else "the list"
        part = Part(table, np.array(indices))
        year = own.year if own else None
        found.append(Candidate(part, label or sheet or "", title, own, year, "the list's dates"))
    return found


def _dated(each: Candidate, summaries: list[Table]) -> Candidate:
    if each.day:
        return each
    years = [] if _CHAINAGE.search(each.name) else _YEAR.findall(each.name)
    year = int(years[0]) if len(years) == 1 else None
    rows = [
        (day, name, table.cell("run_date", index))
        for table in summaries
        for index, (day, name) in enumerate(zip(table.dates("run_date"), table.texts("run"), strict=True))
        if day
    ]
    matches = [row for row in rows if row[1] and squeeze(row[1]) == squeeze(each.name)]
    matches = matches or [row for row in rows if row[0].year == year or (len(rows) == 1 and not year)]
    if len(matches) == 1:
        day, _, place = matches[0]
        return replace(each, day=day, year=day.year, source=place.within_file)
    return replace(each, year=year, source="the year in its name")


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
            raise InputError.at(setting.place, f'Run: "{name.strip()}" is none of {_titles(lists)}')
        chosen += found or lists
    return [each for each in lists if each in chosen]


def _latest(lists: list[Candidate]) -> tuple[list[Candidate], str]:
    chosen = lists
    if all(each.day for each in lists):
        last = max(each.day for each in lists if each.day)
        chosen = [each for each in lists if each.day and (last - each.day).days <= _ONE_RUN_DAYS]
    elif all(each.year for each in lists):
        chosen = [each for each in lists if each.year == max(other.year or 0 for other in lists)]
    reaches = sorted(each.part.reach for each in chosen)
    if not all(_follows(before, after) for before, after in pairwise(reaches)):
        message = f"{_titles(chosen)} cover the same distances, and nothing tells which is later; {_REMEDY}"
        raise InputError.at(chosen[-1].part.table.place, message)
    if len(chosen) == len(lists):
        return chosen, "they cover different distances and so are sections of one run"
    first = chosen[0]
    when = wording.day(first.day) if first.day else first.year
    return chosen, f"that is the latest run ({when}, from {first.source})"


def _follows(before: tuple[float, float], after: tuple[float, float]) -> bool:
    """Sections may share a joint or two."""
    shorter = min(before[1] - before[0], after[1] - after[0])
    return before[1] - after[0] <= min(30.0, 0.05 * shorter) and before != after


def _uncovered(chosen: list[Candidate], others: tuple[Candidate, ...]) -> list[str]:
    start, end = min(each.part.reach[0] for each in chosen), max(each.part.reach[1] for each in chosen)
    return [
        f"Much of {each.title} lies outside the distances assessed. If it is another section of the line, "
        'name both in the "Run" setting.'
        for each in others
        for low, high in [each.part.reach]
        if min(high, end) - max(low, start) < 0.75 * (high - low)
    ]


def _day(chosen: list[Candidate], inputs: Inputs) -> tuple[date | None, str, list[str]]:
    """The earliest date of the run's sections, which is the cautious one."""
    first = min(chosen, key=lambda each: each.day or date(each.year or date.max.year, 12, 31))
    stated = inputs.settings.date("inspection_date")
    day, source, warnings = first.day, first.source, []
    if stated and first.year in (None, stated.year):
        day, source = stated, "the Inspection date setting"
    elif stated and not day:
        day, source = stated, "the Inspection date setting"
        warnings.append(f"The Inspection date, {wording.day(stated)}, is not in the year of {first.title}.")
    elif stated:
        warnings.append(f"The Inspection date setting was not used: {first.title} is dated by {source}.")
    elif not day and first.year and first.year <= inputs.today.year():
        day = date(first.year, 1, 1)
        warnings.append(f'The run is taken as made on {wording.day(day)}; set "Inspection date" to its day.')
    if day and inputs.today.is_before(day):
        place = inputs.settings["inspection_date"].place if day == stated else first.part.table.place
        raise InputError.at(place, f"the run's date, {wording.day(day)}, is in the future")
    return day, source if day else "", warnings
