"""What like locations say together. It informs, and sets no date."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xlcorrosion.methods import thickness_circuit
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.thickness import DAYS_PER_YEAR
from xlcorrosion.studies.settings import DEFAULT_CONFIDENCE
from xlcorrosion.studies.thickness.analysis.locations import Location
from xlcorrosion.studies.thickness.records.basis import Basis


@dataclass(frozen=True)
class Group:
    """Like locations, and the `bound` on the thinnest of `spots` such places.

    Unless the user `counted` them, the spots are those measured and one more.
    """

    name: str
    measured: int
    spots: int
    counted: bool
    confidence: float
    thinnest: float
    bound: float
    required: float | None


def groups(locations: Sequence[Location], basis: Basis) -> Iterator[Group]:
    """Like locations share circuit, part, nominal wall and age, and were read in the latest survey.

    Where there is no nominal wall, a shared limit stands for it. A location counts once, by its thinnest.
    """
    like: dict[tuple[object, ...], list[Location]] = {}
    for each in locations:
        if each.last and not each.set_aside:
            key = each.circuit[0], each.standard.part, each.nominal or each.required, each.start
            like.setdefault(key, []).append(each)
    confidence = basis.settings.number("confidence") or DEFAULT_CONFIDENCE
    counted = int(basis.settings.number("spots") or 0)
    for members in like.values():
        latest, walls = max(each.readings[-1].date for each in members), dict[str, float]()
        for each in members:
            if (
                latest - each.readings[-1].date
            ).days < basis.constants.settling_days and each.wall is not None:
                walls[each.record.item] = min(each.wall, walls.get(each.record.item, each.wall))
        spots = counted if counted >= len(walls) else len(walls) + 1
        try:
            bound = thickness_circuit.thinnest_spot(sorted(walls.values()), spots, confidence)
        except Refusal:
            continue
        required = max((each.required for each in members if each.required), default=None)
        name = _name(members[0], basis)
        yield Group(
            name, len(walls), spots, spots == counted, confidence, min(walls.values()), bound, required
        )


def _name(location: Location, basis: Basis) -> str:
    part, nominal = location.standard.part, location.nominal
    size = nominal and f"{basis.given(nominal)} nominal"
    what = part.title() if part and part not in ("other", "pipe") else None
    return ", ".join(filter(None, [location.circuit[0], what, size or None])) or "All locations"


def unlike(locations: Sequence[Location], basis: Basis) -> Iterator[Location]:
    """Those whose own readings show them corroding far faster than the rest of their circuit."""
    circuits: dict[object, list[tuple[Location, float, float]]] = {}
    for each in locations:
        history = each.history
        if history and not history.one_survey and not each.set_aside:
            years = (history.days[-1] - history.days[history.survey - 1]) / DAYS_PER_YEAR
            rate = max(each.rates["long_term"], each.rates["short_term"])
            circuits.setdefault(each.circuit, []).append((each, rate, years))
    for members in circuits.values():
        resolution = basis.constants.gauge_accuracy / min(years for _, _, years in members)
        found = thickness_circuit.unlike([rate for _, rate, _ in members], resolution)
        yield from (members[index][0] for index in found)
