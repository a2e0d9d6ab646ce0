"""What the engineer should know before trusting the verdict: one warning for each kind of doubt."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from xlcorrosion.model import wording
from xlcorrosion.model.table import NO_READING, Table
from xlcorrosion.studies import slips
from xlcorrosion.studies.thickness.basis import Basis
from xlcorrosion.studies.thickness.locations import Location

# Readings this close together are of one survey.
SURVEY_DAYS = 90
# A rise of this share is more than a gauge's scatter; half of it is enough if it ends near nominal.
JUMP = 0.1

# A note with no words is warned of as a slip, by its cell.
NOTES = {
    "no_required_wall": "No required wall is given for {}. Give Required wall, as a setting or a column.",
    "no_rate": "There is no corrosion rate for {}. A rate needs readings on two dates, or one reading with "
    "Nominal wall and In service.",
    "future": None,
    "jump": "The wall jumps up at {}, as if renewed. If it was, give the date under Replaced on: "
    "until then the rates span both components and may be too low.",
    "growth": "The wall seems to have grown at {}. A negative rate was taken as 0; check those readings.",
    "far_above_required": None,
    "missed": "The latest survey has no reading for {}. Each is judged from its own last reading.",
    "close_dates": f"The last two readings are under {SURVEY_DAYS} days apart at {{}}, so the "
    "short-term rate may be mostly the gauge's scatter.",
    "slower_rate": "Rate basis chooses the lower of the two rates at {}.",
    "required_varies": "The required wall differs between rows of {}. The latest was used.",
    "from_nominal": "The rate runs from the nominal wall to a single reading at {}. "
    "A wall that began thicker than nominal has corroded faster.",
    "repeated": "There are several readings on one date at {}. The thinnest was used.",
}


def named(locations: Sequence[Location]) -> str:
    """The first few by name, and a count of the rest."""
    return f"location{'s' * (len(locations) > 1)} {wording.some([each.name for each in locations])}"


def notes(location: Location, latest: date, basis: Basis) -> tuple[str, ...]:
    """The keys of `NOTES` that apply. `latest` is the date of the asset's last reading."""
    rates, last, required = location.rates, location.last, location.required
    jump = _jumps(location)
    applies = {
        "no_required_wall": required is None,
        "no_rate": rates is None,
        "future": last and basis.today.is_before(last.date),
        "jump": jump,
        "growth": rates and rates.grew,
        "far_above_required": last and slips.far_above_required(last.wall, required),
        "missed": last and (latest - last.date).days > SURVEY_DAYS,
        "close_dates": rates and rates.days[-1] - rates.days[-2] < SURVEY_DAYS,
        "slower_rate": rates and location.rate != rates.governing,
        "required_varies": location.required_varies,
        "from_nominal": location.origin,
        "repeated": any(each.count > 1 for each in location.readings),
    }
    return tuple(key for key in NOTES if applies[key])


def _jumps(location: Location) -> bool:
    nominal = location.nominal
    for before, after in pairwise(each.wall for each in location.readings):
        like_new = nominal is not None and before < (1 - JUMP / 2) * nominal <= after
        if after - before > (JUMP / 2 if like_new else JUMP) * before:
            return True
    return False


def warnings(
    noted: Sequence[tuple[Location, tuple[str, ...]]], tables: Sequence[Table], basis: Basis
) -> Iterator[str]:
    if basis.assumed:
        yield basis.assumed
    if basis.cap > basis.code_cap + 1e-9:
        yield (
            f"Maximum interval, {basis.cap_words}, is longer than the {basis.code_cap:g} years "
            f"of {basis.code_name}."
        )
    for key, text in NOTES.items():
        if text and (locations := [location for location, keys in noted if key in keys]):
            yield text.format(named(locations))
    skipped = (each for table in tables for each in table.skipped)
    if empty := [each.place for each in skipped if each.reason == NO_READING and each.place.column is None]:
        yield (
            f"There is no reading on {wording.counted(len(empty), 'row')}, starting at "
            f"{empty[0].within_file}. A location that was never measured is not assessed."
        )
