"""What the engineer should know before trusting the verdict: one question for each kind of doubt."""

import re
from collections.abc import Container, Iterator, Sequence
from datetime import date

from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Effect, Question, inform, refuse, withhold
from xlcorrosion.model.remedies import give
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.verdict import Status
from xlcorrosion.studies import suspects
from xlcorrosion.studies.thickness.analysis import circuit
from xlcorrosion.studies.thickness.analysis.locations import Location
from xlcorrosion.studies.thickness.questions.notes import NOTES, Note, jump_of, notes_of
from xlcorrosion.studies.thickness.records.basis import Basis, years
from xlcorrosion.studies.thickness.records.rows import Row, title


def named(locations: Sequence[Location]) -> str:
    """The first few by name, and a count of the rest."""
    return f"location{'s' * (len(locations) > 1)} {wording.some([each.name for each in locations])}"


def _place(location: Location) -> Place:
    return location.last.place if location.last else location.record.rows[-1].place


def impossible(location: Location, basis: Basis) -> Iterator[Question]:
    """Figures that cannot all be true of one location."""
    name, nominal, limit = location.name, location.nominal, location.standard.limit
    if location.set_aside or not location.last:
        return
    if limit and limit.place and (why := suspects.impossible_required(limit.wall, nominal, basis.unit)):
        message = f"the required wall of {name}, {basis.given(limit.wall)}, {why}"
        yield refuse("impossible-limit", location.last.place, message)
    for each in location.readings:
        if why := suspects.impossible_wall(each.wall, nominal, basis.unit):
            yield refuse("impossible-wall", each.place, f"{basis.given(each.wall)} puts {name} at {why}")


def _suspects(location: Location, basis: Basis) -> Iterator[Question]:
    last, nominal, limit = location.last, location.nominal, location.standard.limit
    if last is None or location.set_aside:
        return
    given = limit.wall if limit and limit.place else None
    usual = suspects.usual_wall([each.wall + each.pit for each in location.readings], given)
    if limit and limit.place:
        yield from suspects.of_required(limit.wall, limit.place, limit.unit or basis.unit, nominal or usual)
    low, high = suspects.SLIPPED * (nominal or usual), suspects.THICK * (nominal or usual)
    for each in location.readings:
        wall = each.wall + each.pit
        if not low < wall <= high and not suspects.impossible_wall(wall, nominal, basis.unit):
            yield from suspects.of_wall(wall, each.place, basis.unit, nominal, usual, each is last)
    for each in reversed(location.readings):
        if not basis.today.is_before(each.date):
            break
        dated = "date" in each.row.table
        place = each.row.cell("date") if dated else basis.settings["inspection_date"].place
        yield suspects.of_future(each.date, place)
    rows = (
        [row for row in location.record.rows if row.wall is not None] if "repeated" in location.notes else []
    )
    # Different walls on one date are the points of a grid, and a copy in another file is the same reading.
    if len({(row.date, row.wall) for row in rows}) == len({row.date for row in rows}):
        what = f"this reading of {location.name}"
        copies = (((row.table.place.file, row.date), what, row.place) for row in rows)
        yield from suspects.of_repeats(copies, "it was counted once, so check that no other was meant", False)


def ask(
    locations: Sequence[Location], basis: Basis, trial: bool, doubted: Container[str]
) -> Iterator[Question]:
    """Also gives each location its notes, and takes the `ok` from one that is asked about or `doubted`."""
    latest: dict[object, date] = {}
    for each in locations:
        latest[each.circuit] = max(
            each.last.date if each.last else date.min, latest.get(each.circuit, date.min)
        )
    for each in locations:
        each.notes = [key for key, on in notes_of(each, latest[each.circuit], basis).items() if on]
    for each in _maybe_renamed(locations):
        each.notes.append("maybe_renamed")
    for each in () if trial else circuit.unlike(locations, basis):
        each.notes.append("unlike")
    suspect, noted = [], dict[str, list[Location]]()
    for each in locations:
        suspect += (own := list(_suspects(each, basis)))
        for key in each.notes:
            noted.setdefault(key, []).append(each)
        effects = [*(one.effect for one in own), *(NOTES[key].effect for key in each.notes if key in NOTES)]
        lacking = "no_design_data" in each.notes or each.life is None
        if each.status is Status.OK and (Effect.WITHHOLD in effects or lacking or each.name in doubted):
            each.status = Status.NO_VERDICT
    yield from suspects.gathered(suspect)
    yield from _design_gaps(noted.get("no_design_data", ()))
    for key, note in NOTES.items():
        if found := noted.get(key):
            yield _of_note(key, note, found, basis)
    yield from _of_asset(locations, basis)


def _maybe_renamed(locations: Sequence[Location]) -> Iterator[Location]:
    """A history that ends just as another of the same number begins: "CML 1", and then "1"."""

    def number(location: Location) -> tuple[object, ...]:
        return location.circuit, *map(int, re.findall(r"\d+", location.record.item))

    ended = {number(each): each.last.date for each in locations if "missed" in each.notes and each.last}
    for each in locations if ended else ():
        begun = each.readings[0].date if each.readings and not each.earlier else date.min
        if number(each)[1:] and ended.get(number(each), date.max) < begun:
            yield each


def _of_note(key: str, note: Note, found: Sequence[Location], basis: Basis) -> Question:
    """A review of a jump lasts while that reading does, so that the next survey does not reopen it."""
    jumps = [jump_of(each, basis.constants.gauge_accuracy) for each in found] if key == "jump" else []
    place = jumps[0].place if jumps and jumps[0] else _place(found[0])
    evidence = [each.name for each in found], [(each.date, each.wall) for each in jumps if each]
    subject = found[0].record.item if len({each.record.item for each in found}) == 1 else ""
    message = note.message.format(named(found))
    return Question(key.replace("_", "-"), note.effect, place, message, note.remedy, subject, ascii(evidence))


def _design_gaps(locations: Sequence[Location]) -> Iterator[Question]:
    gaps: dict[tuple[tuple[str, ...], str | None], list[Location]] = {}
    for each in locations:
        gaps.setdefault((each.standard.calculation.lacks, each.standard.calculation.why), []).append(each)
    for (lacks, why), found in gaps.items():
        labels = wording.listed(f'"{each}"' for each in lacks)
        message = f"the required wall of {named(found)} cannot be calculated"
        if why:
            remedy = 'correct the design data, or give it in a "Required wall" column'
            yield withhold("no-formula", _place(found[0]), f"{message}: {why}", remedy)
        else:
            remedy = (
                f'give {labels} in the file or under Assets in the site workbook, or else "Required wall"'
            )
            yield withhold("no-design-data", _place(found[0]), f"{message} without {labels}", remedy)


def of_labels(rows: Sequence[Row]) -> Iterator[Question]:
    if rows:
        names = wording.some([quote(title(row.names)) for row in rows])
        remedy = 'if it is a location, write "No access" in place of its reading'
        yield inform(
            "no-reading", rows[0].place, f"{names} has no reading, and was taken as a heading", remedy
        )


def _of_asset(locations: Sequence[Location], basis: Basis) -> Iterator[Question]:
    settings = basis.settings
    if all(each.set_aside == "inactive" for each in locations):
        message = "every location is inactive, so nothing was judged"
        yield withhold(
            "all-inactive", None, message, "list an active one, or move the file out of the folder"
        )
    dated = "last_internal" in settings or "next_internal" in settings
    if basis.tank and not dated and not any(each.floor for each in locations):
        message = "nothing is known of the floor, so no internal inspection is scheduled"
        yield inform("floor-unknown", None, message, give("Last internal inspection"))
    if basis.assumed:
        message = f"{basis.assumed} is not given, so {basis.code_name} was assumed"
        yield inform("code-assumed", None, message, give(basis.assumed), basis.assumed)
    if basis.cap > basis.code_cap + 1e-9 and basis.code != "570-4":
        message = f"Maximum interval, {years(basis.cap)}, is longer than the {years(basis.code_cap)} of "
        yield inform("long-interval", settings["maximum_interval"].place, message + basis.code_name)
    for key in ("last_external", "last_internal"):
        if (when := settings.date(key)) and basis.today.is_before(when):
            yield suspects.of_future(when, settings[key].place)
