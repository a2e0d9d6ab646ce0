"""What the engineer should know before trusting the verdict: one question for each kind of doubt."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Effect, Question, inform, refuse, withhold
from xlcorrosion.model.remedies import REVIEW, give
from xlcorrosion.model.verdict import Status
from xlcorrosion.studies import suspects
from xlcorrosion.studies.thickness.analysis import circuit
from xlcorrosion.studies.thickness.analysis.history import Reading
from xlcorrosion.studies.thickness.analysis.locations import Location
from xlcorrosion.studies.thickness.records.basis import Basis, years

# A rise of this share is more than a gauge's scatter; half of it is enough if it ends near nominal.
JUMP = 0.1
_ROUNDED = 1.02  # A stated limit may be this much under the calculated one by rounding alone.


@dataclass(frozen=True)
class Note:
    """`message` takes the names of the locations."""

    effect: Effect
    message: str
    remedy: str = ""


_W, _I = Effect.WITHHOLD, Effect.INFORM
# By each location's notes. Those that are not here are only listed in its results.
NOTES = {
    "no_required_wall": Note(_W, "there is no required wall for {}", give("Required wall", "6 mm")),
    "no_rate": Note(
        _W,
        "there is no corrosion rate for {}",
        'add a survey six months apart, or give "Nominal wall" and "In service", or "Corrosion rate"',
    ),
    "never_read": Note(
        _W, "there has never been a reading of {}", "measure it, or write Inactive in a Status column"
    ),
    "not_read_since": Note(_W, "there is no reading of {} since the renewal", "measure the new component"),
    "jump": Note(
        _W,
        "the wall jumps up at {}, as if renewed, so the rate may be too low",
        'if it was renewed, give the date in a "Replaced on" column; if a reading is wrong, correct it',
    ),
    "below_design": Note(
        _W, "the wall at {} is thinner than the design data require", f"check the required wall; {REVIEW}"
    ),
    "derated": Note(
        _I,
        "the wall at {} allows less than the design pressure until its next measurement",
        "measure it sooner, or lower the pressure",
    ),
    "design_higher": Note(_I, "the design data require more wall than the limit given for {}", "check both"),
    "design_over_nominal": Note(
        _I, "the design data require more than the nominal wall at {}", "check them, and their units"
    ),
    "taken_as_shell": Note(
        _I, "the shell's formula gave the limit of {}", "name each part in a Component column"
    ),
    "ellipsoidal_head": Note(
        _I,
        "the head at {} was taken as 2:1 ellipsoidal, as its nominal wall is too thin for a torispherical",
        give("Head type"),
    ),
    "pressure_only": Note(
        _I, "the limit of {} allows for pressure alone", give("Structural minimum", "2.8 mm")
    ),
    "thicker_again": Note(
        _I,
        "a second reading of {} was thicker, and the thinner is judged",
        "if the thinner was a mistake, delete it",
    ),
    "grew": Note(_I, "the wall has grown by more than the gauge's accuracy at {}", "check those readings"),
    "missed": Note(_I, "the latest survey has no reading for {}, so an older one is judged"),
    "inactive_thin": Note(
        _I, "{}, marked inactive, was last read at or below the required wall", "check that it is out of use"
    ),
    "assumed_new": Note(_I, "the wall of {} is taken as new from the day of the decision", "measure it"),
    "slower_rate": Note(_I, "Rate basis chooses the lower of the two rates at {}"),
    "required_varies": Note(_I, "the required wall differs between rows of {}, and the latest was used"),
    "unlike": Note(
        _I, "corrosion is far faster at {} than in the rest of the circuit", "look for a local cause"
    ),
}


def named(locations: Sequence[Location]) -> str:
    """The first few by name, and a count of the rest."""
    return f"location{'s' * (len(locations) > 1)} {wording.some([each.name for each in locations])}"


def _place(location: Location) -> Place:
    return location.last.place if location.last else location.record.rows[-1].place


def _jump(location: Location, accuracy: float) -> Reading | None:
    for before, after in pairwise(location.readings):
        if (rise := after.wall - before.wall) > 2 * accuracy + 1e-7:
            near = (1 - JUMP / 2) * (location.nominal or 0)
            if rise > (JUMP / 2 if before.wall < near <= after.wall else JUMP) * before.wall + 1e-7:
                return after
    return None


def _notes(location: Location, latest: date, basis: Basis) -> dict[str, object]:
    """`latest` is the date of the last reading in its circuit."""
    standard, history, readings, last = location.standard, location.history, location.readings, location.last
    wall, required, accuracy = location.wall, location.required, basis.constants.gauge_accuracy
    if location.set_aside:
        thin = location.set_aside == "inactive" and last and last.wall <= (required or 0)
        return {location.set_aside: True, "inactive_thin": thin}
    if history is None or wall is None:
        return {"never_read": not location.component.renewed, "not_read_since": location.component.renewed}
    gained = wall - min(history.walls[0], history.walls[max(history.survey - 1, 0)])
    jump, calculated = _jump(location, accuracy), standard.limit and standard.limit.source == "calculated"
    higher = required and standard.calculated and standard.calculated > _ROUNDED * required
    own = [location.rates.get(key, 0) for key in ("long_term", "short_term")]
    return {
        "no_required_wall": required is None and not (standard.lacks or standard.why),
        "no_design_data": standard.lacks or standard.why,
        "no_rate": location.rate is None and not location.failed and not location.component.decision,
        "not_read_since": not last and not location.component.decision,
        "assumed_new": not last and location.component.decision,
        "future": last and basis.today.is_before(last.date),
        "jump": jump,
        "growth": gained > 0,
        "grew": gained > 2 * accuracy and not jump,
        "thicker_again": last and last.wall - wall > accuracy and not jump,
        "far_above_required": not calculated and suspects.far_above_required(wall, required),
        "missed": last and (latest - last.date).days >= basis.constants.settling_days,
        "close_dates": history.survey < len(readings) - 1,
        "slower_rate": location.rate is not None and location.rate < max(own) - 1e-9,
        "required_varies": len({each.row.given.get("required_wall") for each in readings} - {None}) > 1,
        "from_nominal": location.rate_rule == "from_nominal",
        "repeated": any(each.count > 1 for each in readings),
        "below_design": higher and not location.failed and wall <= (standard.calculated or 0),
        "derated": location.life and location.mawp and 1.001 * location.mawp < (standard.pressure or 0),
        "design_higher": higher and wall > (standard.calculated or 0),
        "design_over_nominal": calculated and standard.nominal and (required or 0) >= standard.nominal,
        "pressure_only": calculated and standard.design and standard.design.shape == "pipe",
        standard.assumed or "": standard.assumed and calculated,
    }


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
        each.notes = [key for key, on in _notes(each, latest[each.circuit], basis).items() if on]
    for each in () if trial else circuit.unlike(locations, basis):
        each.notes.append("unlike")
    suspect, noted = [], dict[str, list[Location]]()
    for each in locations:
        suspect += (own := list(_suspects(each, basis)))
        for key in each.notes:
            noted.setdefault(key, []).append(each)
        effects = [*(one.effect for one in own), *(NOTES[key].effect for key in each.notes if key in NOTES)]
        lacking = "no_design_data" in each.notes or each.life is None
        if each.status is Status.OK and (_W in effects or lacking or each.name in doubted):
            each.status = Status.NO_VERDICT
    yield from suspects.gathered(suspect)
    yield from _design_gaps(noted.get("no_design_data", ()))
    for key, note in NOTES.items():
        if found := noted.get(key):
            yield _of_note(key, note, found, basis)
    yield from _of_asset(locations, basis)


def _of_note(key: str, note: Note, found: Sequence[Location], basis: Basis) -> Question:
    """A review of a jump lasts while that reading does, so that the next survey does not reopen it."""
    jumps = [_jump(each, basis.constants.gauge_accuracy) for each in found] if key == "jump" else []
    place = jumps[0].place if jumps and jumps[0] else _place(found[0])
    evidence = [each.name for each in found], [(each.date, each.wall) for each in jumps if each]
    subject = found[0].record.item if len({each.record.item for each in found}) == 1 else ""
    message = note.message.format(named(found))
    return Question(key.replace("_", "-"), note.effect, place, message, note.remedy, subject, ascii(evidence))


def _design_gaps(locations: Sequence[Location]) -> Iterator[Question]:
    gaps: dict[tuple[tuple[str, ...], str | None], list[Location]] = {}
    for each in locations:
        gaps.setdefault((each.standard.lacks, each.standard.why), []).append(each)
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


def _of_asset(locations: Sequence[Location], basis: Basis) -> Iterator[Question]:
    settings = basis.settings
    if all(each.set_aside == "inactive" for each in locations):
        message = "every location is inactive, so nothing was judged"
        yield withhold(
            "all-inactive", None, message, "list an active one, or move the file out of the folder"
        )
    if basis.assumed:
        message = f"{basis.assumed} is not given, so {basis.code_name} was assumed"
        yield inform("code-assumed", None, message, give(basis.assumed), basis.assumed)
    if basis.cap > basis.code_cap + 1e-9 and basis.code != "570-4":
        message = f"Maximum interval, {years(basis.cap)}, is longer than the {years(basis.code_cap)} of "
        yield inform("long-interval", settings["maximum_interval"].place, message + basis.code_name)
    for key in ("last_external", "last_internal"):
        if (when := settings.date(key)) and basis.today.is_before(when):
            yield suspects.of_future(when, settings[key].place)
