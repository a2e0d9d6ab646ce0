"""Slips of keyboard, unit and calendar, caught alike in every study. No value is ever corrected.

What is impossible is refused. What is only suspect is used as written and brings a question, which withholds
an `ok` if the value may flatter the asset.
"""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from statistics import median_low

from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Effect, Question
from xlcorrosion.model.units import INCH, MM, Unit

# Times the nominal wall. Tubes are made up to a fifth over it, and fittings more.
THICK, THICKEST = 1.5, 2
# Half way to a misplaced decimal point: this many times more, or less, than its like.
APART = 5
# Shares of the expected wall. Ten times less than a real wall is under the first; pits fill the range.
SLIPPED, PITTED = 0.12, 0.4
# A required wall is less than the wall, so one that has lost a decimal place is always past this.
MOST_TIMES_REQUIRED = 10
# Fewer lives or hours than this can lie far apart by chance.
FEWEST_PEERS = 8
# A cause is named only if undoing it comes within this factor of what was expected.
_NEAR = 2
_DECIMAL = "a misplaced decimal point"


def _suspect(code: str, place: Place, message: str, remedy: str, flatters: bool) -> Question:
    """A value `flatters` if the truth may be worse."""
    return Question(code, Effect.WITHHOLD if flatters else Effect.INFORM, place, message, remedy)


def cause(value: float, expected: float, unit: Unit | None = None) -> str | None:
    """The slip that would turn about `expected` into `value`, for a length written in `unit`.

    >>> cause(0.075, 2.11, MM), cause(48.3, 2.11, INCH), cause(19, 2.11, MM), cause(3, 2.11, MM)
    ('inches given as millimetres', 'millimetres given as inches', 'a misplaced decimal point', None)
    """
    if value <= 0 or expected <= 0:
        return None
    factors = {10.0**power: _DECIMAL for power in (-3, -2, -1, 1, 2, 3)}
    if unit == MM:
        factors[1 / INCH.size] = "inches given as millimetres"
    elif unit == INCH:
        factors[INCH.size] = "millimetres given as inches"
    apart = math.log(value) - math.log(expected)
    miss, name = min((abs(apart - math.log(factor)), name) for factor, name in factors.items())
    return name if miss <= math.log(_NEAR) else None


def advice(likely: str | None) -> str:
    return f"check for {likely}" if likely else "check both, and their units"


def usual_wall(walls: Sequence[float], required: float | None = None) -> float:
    """What stands in for a nominal wall: the median, of the walls that suit the required one if any do."""
    suited = [each for each in walls if required and required < each <= MOST_TIMES_REQUIRED * required]
    return median_low(suited or walls)


def impossible_wall(wall: float, nominal: float | None, unit: Unit) -> str | None:
    """Why a wall cannot be, as the end of a sentence."""
    if nominal is None or nominal <= 0 or wall <= THICKEST * nominal:
        return None
    given = wording.as_given(nominal, unit)
    return f"over {THICKEST} times the nominal wall of {given}: {advice(cause(wall, nominal, unit))}"


def impossible_required(required: float | None, nominal: float | None, unit: Unit) -> str | None:
    """Why a required wall cannot be, as the end of a sentence."""
    if required is None or nominal is None or not 0 < nominal <= required:
        return None
    # Either may be the wrong one, and a required wall is commonly about half the nominal.
    likely = cause(nominal, 2 * required, unit) if unit == MM else cause(required, nominal / 2, unit)
    ending = f": {advice(likely)}" if likely else ""
    return f"must be less than the nominal wall, {wording.as_given(nominal, unit)}{ending}"


def of_wall(
    wall: float, place: Place, unit: Unit, nominal: float | None, usual: float, latest: bool = True
) -> Iterator[Question]:
    """A wall far from the nominal, or else from the `usual` one.

    A thin one flatters only if it is not the `latest`, as it then hides the loss since.
    """
    expected = nominal or usual
    thick = wall > (THICK if nominal else APART) * expected > 0
    if not thick and wall > SLIPPED * expected:
        return
    likely = cause(wall, expected, unit)
    if thick or likely:
        message = (
            f"a wall of {wording.as_given(wall, unit)} is far {'above' if thick else 'below'} the "
            f"{'nominal' if nominal else 'usual'} wall of {wording.as_given(expected, unit)}"
        )
        remedy = advice(likely) + ("" if thick else ", but take it as real until it is measured again")
        yield _suspect("suspect-wall", place, message, remedy, thick or not latest)


def pitted(walls: Iterable[float], expected: float) -> bool:
    """Whether several walls are nearly as thin as a slip would make them, so that a thinner is no stray."""
    return sum(SLIPPED * expected < wall < PITTED * expected for wall in walls) > 1


def far_above_required(wall: float, required: float | None) -> bool:
    return required is not None and 0 < MOST_TIMES_REQUIRED * required < wall


def of_required(required: float | None, place: Place, unit: Unit, wall: float) -> Iterator[Question]:
    """A required wall too thin for the nominal or usual `wall`. One of 0 is meant: it stands for a leak."""
    if required and far_above_required(wall, required):
        likely = cause(wall, 2 * required, unit) if unit == INCH else cause(required, wall / 2, unit)
        message = (
            f"the wall of {wording.as_given(wall, unit)} is over {MOST_TIMES_REQUIRED} times the required "
            f"wall of {wording.as_given(required, unit)}"
        )
        yield _suspect("suspect-limit", place, message, advice(likely), True)


def of_depths(depths: Sequence[float], place: Place, unit: Unit | None, wall: float) -> Iterator[Question]:
    """An inspection's losses in mm, if all would fit the wall as inches and are finer than a gauge reads."""
    deepest = max(depths, default=0)
    if unit == MM and 0 < deepest * INCH.size <= wall and any(round(x, 2) != round(x, 6) for x in depths):
        message = f"the deepest loss of this inspection is only {wording.as_given(deepest, MM)}"
        yield _suspect("suspect-depths", place, message, advice(cause(1, INCH.size, MM)), True)


def of_extremes(name: str, values: Sequence[tuple[float, Place]], low: bool = True) -> Iterator[Question]:
    """The greatest of some lives or hours, and the least if `low`, where it stands far from all the rest.

    Such values scatter widely, so the gap must also be wide beside the scatter of the others.
    """
    ranked = sorted((each for each in values if each[0] > 0), key=lambda each: each[0])
    if len(ranked) < FEWEST_PEERS:
        return
    logs = [math.log(value) for value, _ in ranked]
    ends = [(-1, -2, "greatest", logs[-2] - median_low(logs))]
    ends += [(0, 1, "least", logs[-2] - logs[1])] * low
    for end, beside, word, scatter in ends:
        if abs(logs[end] - logs[beside]) > max(math.log(APART), 1.5 * scatter):
            message = (
                f"the {word} {name}, {ranked[end][0]:,.7g}, is far from the next, {ranked[beside][0]:,.7g}"
            )
            yield _suspect("suspect-extreme", ranked[end][1], message, advice(_DECIMAL), word == "greatest")


def of_repeats(
    rows: Iterable[tuple[Hashable, str, Place]], remedy: str, flatters: bool
) -> Iterator[Question]:
    """Rows, each as its identity, name and place, that an earlier one has already given."""
    first: dict[Hashable, Place] = {}
    for identity, name, place in rows:
        if (there := first.setdefault(identity, place)) is not place:
            message = f"{name} is listed twice, first at {there.seen_from(place.file)}"
            yield _suspect("listed-twice", place, message, remedy, flatters)


def in_future(when: date) -> str:
    return f"{wording.day(when)} is in the future"


def of_future(when: date, place: Place) -> Question:
    """A report may be made as of an earlier day, so only a date that has not yet come at all flatters."""
    remedy = "check the year, and the order of day and month"
    return _suspect("future-date", place, in_future(when), remedy, when > date.today())


def before_service(when: date | None, in_service: date | None) -> str | None:
    if when and in_service and when < in_service:
        return f"{wording.day(when)} is before In service, {wording.day(in_service)}"
    return None


def gathered(found: Iterable[Question]) -> Iterator[Question]:
    """One question for each kind, which sets out the first and names the next few cells."""
    kinds: dict[tuple[str, Effect, str], dict[Place | None, Question]] = {}
    for each in found:
        kinds.setdefault((each.code, each.effect, each.remedy), {}).setdefault(each.place, each)
    for first, *rest in (kind.values() for kind in kinds.values()):
        home = first.place or Place("")
        places = [each.place for each in rest if each.place]
        names = [
            (each.cell if (each.file, each.sheet) == (home.file, home.sheet) else "")
            or each.seen_from(home.file)
            for each in places
        ]
        more = f", and likewise at {wording.some(names)}" if names else ""
        yield replace(first, message=first.message + more, evidence=" ".join(each.mark for each in rest))


def outranked(refusals: Iterable[Question]) -> Iterator[Question]:
    """What would have refused the asset, had a failed reading not mattered more."""
    return (replace(each, effect=Effect.WITHHOLD) for each in refusals)
