"""The lists of an asset, each with its name and whatever tells its date."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import squeeze
from xlcorrosion.studies.pipeline.records import features
from xlcorrosion.studies.pipeline.records.listing import Listing, Part
from xlcorrosion.studies.pipeline.schema import FIELD, LAYOUT, RUNS, SIDE

# A run may take some days, and the sections of a line some weeks.
ONE_RUN_DAYS = 60
_YEAR = re.compile(r"(?<!\d)(?:19[6-9]\d|20\d\d)(?!\d)")
_CHAINAGE = re.compile(r"\b(?:km|kp|mp|ft|m|joints?|juntas?)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One list. `source` says where its date, or failing that its year, came from."""

    part: Part
    name: str
    title: str
    day: date | None = None
    year: int | None = None
    source: str = ""

    @property
    def file(self) -> str:
        return self.part.table.place.file


def titles(lists: Sequence[Candidate]) -> str:
    return wording.listed(each.title for each in lists)


def is_dig_record(table: Table, tables: Sequence[Table]) -> bool:
    """Whether a table is a crew's. A list is, if it is the shorter and most rows have a field depth."""
    measured = np.fmax(table.numbers("field_share"), table.numbers("field_length"))
    longer = any(each.layout is LAYOUT and len(each) > len(table) for each in tables)
    if table.layout is LAYOUT:
        return longer and bool(np.isfinite(measured).mean() > 0.5)
    return table.layout is FIELD or (
        table.layout is SIDE and ("field_share" in table or "field_length" in table)
    )


def find_lists(tables: Sequence[Table], settings: Settings) -> tuple[list[Candidate], list[Candidate]]:
    """The lists of metal loss, and those of other features that stand beside them. Raises InputError."""
    listed = [each for each in tables if each.layout in (LAYOUT, SIDE) and not is_dig_record(each, tables)]
    several = len({each.place.file for each in listed}) > 1
    found = [_dated(each, tables) for table in listed for each in _split(table, several)]
    found = list({_content(each): each for each in found}.values()) if several else found
    lists = [each for each in found if each.part.table.layout is LAYOUT]
    if not lists:
        message = "this table has no list beside it with columns for Distance, Depth and Length"
        raise InputError.at(
            tables[0].place, message, "add the inspection's list, under the same Tag", "no-list"
        )
    if len(listed) == 1:
        return lists, []
    with_loss = [each for each in found if features.classify(Listing([each.part]), settings).is_loss.any()]
    # A whole run may have found no metal loss, but then it has a date of its own.
    years = {each.year for each in with_loss} | {None}
    lists = [each for each in lists if each in with_loss or each.year not in years] or lists[:1]
    return lists, [each for each in found if each not in lists]


def _content(each: Candidate) -> tuple[object, ...]:
    """The same for a copy of a list, in whatever format it was saved."""
    keys = "distance", "depth_share", "depth_length", "length", "pipe_wall"
    sizes = (np.nan_to_num(each.part.numbers(key)).round(6).tobytes() for key in keys)
    return each.day, each.year, *sizes, *Listing([each.part]).texts("feature")


def _split(table: Table, several: bool) -> list[Candidate]:
    """A table is several lists where its Run or Date column says so. A blank continues the run above."""
    sheet, days = table.place.sheet, table.dates("date")
    known = sorted(set(filter(None, days)))
    first_days = dict(zip(known[:1], known, strict=False))
    for before, day in pairwise(known):
        first_days[day] = first_days[before] if (day - before).days <= ONE_RUN_DAYS else day
    labels = table.texts("run")
    if not any(labels) and len(set(first_days.values())) > 1 and table.layout is LAYOUT:
        if blank := days.count(None):
            message = f"the dates are of several runs, but there is none on {wording.counted(blank, 'row')}"
            remedy = "date every row, or rename the column if it is not the date of the run"
            raise InputError.at(table.cell("date", days.index(None)), message, remedy, "runs-unordered")
        names = {day: first.isoformat() for day, first in first_days.items()}
        labels = [names[day] for day in days if day]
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
        title = f"the run of {wording.day(own)}" if own and label == own.isoformat() else title
        title = f"{title} in {table.place.file}".removeprefix("the list in ") if several else title
        part, year = Part(table, np.array(indices)), own.year if own else None
        found.append(Candidate(part, label or sheet or "", title, own, year, "the list's dates"))
    return found


def _year_in(name: str) -> int | None:
    years = [] if _CHAINAGE.search(name) else _YEAR.findall(name)
    return int(years[0]) if len(years) == 1 else None


def _dated(each: Candidate, tables: Sequence[Table]) -> Candidate:
    """A file's date may be written on all its lists, and then yields to another year in a list's name."""
    year = _year_in(each.name)
    stamps = each.part.table.columns.get("date")
    if each.day and stamps and (year in (None, each.year) or stamps.rows == each.part.table.rows):
        return each
    if not year and any(table.place.file != each.file for table in tables if table.layout is LAYOUT):
        year = _year_in(PurePath(each.file).stem)
    rows = [
        (day, name, table.cell("run_date", index))
        for table in tables
        if table.layout is RUNS and table.place.file == each.file
        for index, (day, name) in enumerate(zip(table.dates("run_date"), table.texts("run"), strict=True))
        if day
    ]
    matches = [row for row in rows if row[1] and squeeze(row[1]) == squeeze(each.name)]
    matches = matches or [row for row in rows if row[0].year == year or (len(rows) == 1 and not year)]
    if len(matches) == 1:
        day, _, place = matches[0]
        return replace(each, day=day, year=day.year, source=place.within_file)
    return replace(each, day=None, year=year, source="the year in its name")
