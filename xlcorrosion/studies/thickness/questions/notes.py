"""What may be noted of one location, and which notes are questions."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from xlcorrosion.model.questions import Effect
from xlcorrosion.model.remedies import REVIEW, give
from xlcorrosion.studies import suspects
from xlcorrosion.studies.thickness.analysis.history import Reading
from xlcorrosion.studies.thickness.analysis.locations import Location
from xlcorrosion.studies.thickness.records.basis import Basis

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
    "maybe_renamed": Note(
        _W,
        "{} is new in the latest survey, which lacks an older location of the same number",
        f"if they are one place, spell them alike; or {REVIEW}",
    ),
    "rate_borrowed": Note(
        _I,
        "there is one reading of {}, so its rate is not its own",
        'give its "Nominal wall" and "In service"',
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


def jump_of(location: Location, accuracy: float) -> Reading | None:
    for before, after in pairwise(location.readings):
        if (rise := after.wall - before.wall) > 2 * accuracy + 1e-7:
            near = (1 - JUMP / 2) * (location.nominal or 0)
            if rise > (JUMP / 2 if before.wall < near <= after.wall else JUMP) * before.wall + 1e-7:
                return after
    return None


def notes_of(location: Location, latest: date, basis: Basis) -> dict[str, object]:
    """`latest` is the date of the last reading in its circuit."""
    standard, history, readings, last = location.standard, location.history, location.readings, location.last
    wall, required, accuracy = location.wall, location.required, basis.constants.gauge_accuracy
    found = standard.calculation
    if location.set_aside:
        thin = location.set_aside == "inactive" and last and last.wall <= (required or 0)
        return {location.set_aside: True, "inactive_thin": thin}
    if history is None or wall is None:
        return {"never_read": not location.component.renewed, "not_read_since": location.component.renewed}
    gained = wall - min(history.walls[0], history.walls[max(history.survey - 1, 0)])
    jump, calculated = jump_of(location, accuracy), standard.limit and standard.limit.source == "calculated"
    higher = required and found.wall and found.wall > _ROUNDED * required
    own = [location.rates.get(key, 0) for key in ("long_term", "short_term")]
    return {
        "no_required_wall": required is None and not (found.lacks or found.why),
        "no_design_data": found.lacks or found.why,
        "rate_borrowed": len(readings) == 1
        and not location.earlier
        and location.rate_rule in ("circuit", "minimum")
        and not location.nominal,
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
        "below_design": higher and not location.failed and wall <= (found.wall or 0),
        "derated": location.life and location.mawp and 1.001 * location.mawp < (found.pressure or 0),
        "design_higher": higher and wall > (found.wall or 0),
        "design_over_nominal": calculated and standard.nominal and (required or 0) >= standard.nominal,
        "pressure_only": calculated and found.design and found.design.shape == "pipe",
        found.assumed or "": found.assumed and calculated,
    }
