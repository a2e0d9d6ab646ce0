"""Each location's rate, remaining life and next measurement, by the rules of `methods.thickness_rules`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.methods import thickness, thickness_rules
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.thickness import DAYS_PER_YEAR
from xlcorrosion.methods.thickness_rules import History, Outlook
from xlcorrosion.model.verdict import Status, days_after
from xlcorrosion.model.work import Decision
from xlcorrosion.studies.thickness.analysis.history import Component, Decisions, Reading, components
from xlcorrosion.studies.thickness.analysis.limits import PLATES, Standard, Standards
from xlcorrosion.studies.thickness.records import Record, phrases
from xlcorrosion.studies.thickness.records.basis import Basis

_OTHER_RATE = {"governing": (), "long_term": ("short_term",), "short_term": ("long_term",)}
_SHORTEST_LIFE = 0.05  # Years. A stated life of 0 is one that was rounded.


@dataclass
class Location:
    """`readings` are the present component's, oldest first, and `earlier` those of any that it replaced.

    `wall` is the one judged, as it was on the day `since`, from which `life` and `interval` run in years.
    For a component not yet measured it is the nominal, or else the old one's thickest.
    `rates` has each rule's figure.
    Without a rate, `due` is only the latest date that the caps allow. One `set_aside` is listed, not judged.
    """

    record: Record
    standard: Standard
    code: str
    component: Component
    earlier: list[Reading]
    decisions: list[Decision]
    set_aside: str | None
    history: History | None = None
    start: date | None = None
    wall: float | None = None
    since: date | None = None
    rates: dict[str, float] = field(default_factory=dict)
    rate: float | None = None
    rate_rule: str | None = None
    life: float | None = None
    interval: float | None = None
    date_rule: str | None = None
    due: date | None = None
    mawp: float | None = None
    status: Status = Status.NO_VERDICT
    notes: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.record.name

    @property
    def readings(self) -> list[Reading]:
        return self.component.readings

    @property
    def last(self) -> Reading | None:
        return self.readings[-1] if self.readings else None

    @property
    def required(self) -> float | None:
        return self.standard.limit.wall if self.standard.limit else None

    @property
    def nominal(self) -> float | None:
        return self.standard.nominal

    @property
    def derived(self) -> bool:
        """Whether there is more to say of its limit than that it is the Required wall."""
        limit = self.standard.limit
        return bool(
            limit
            and not self.set_aside
            and (limit.source != "required_wall" or self.standard.calculation.wall)
        )

    @property
    def floor(self) -> bool:
        return self.standard.part == "floor"

    @property
    def circuit(self) -> tuple[str | None, str | None]:
        """Those of one circuit corrode alike. A tank's floor and its roof are each one of their own."""
        part = self.standard.part
        return self.record.names[0], part if part in PLATES else None

    @property
    def failed(self) -> bool:
        return self.life == 0

    @property
    def unbounded(self) -> bool:
        return self.life == math.inf

    @property
    def retirement(self) -> date | None:
        """None also where it is beyond the calendar."""
        if self.since is None or self.life is None:
            return None
        when = days_after(self.since, self.life * DAYS_PER_YEAR)
        return when if when < date.max else None

    @property
    def urgency(self) -> tuple[bool, bool, date, float, float, str]:
        """Sorts the most urgent first. Of those due together, the shortest life and then the least margin."""
        margin = self.wall / self.required if self.wall is not None and self.required else math.inf
        life = math.inf if self.life is None else self.life
        due = date.min if self.failed else self.due or date.max
        return bool(self.set_aside), not self.failed, due, life, margin, self.name


def analyse(records: Sequence[Record], basis: Basis, decisions: Sequence[Decision]) -> list[Location]:
    """In the records' order."""
    standards, without = Standards(records, basis), _OTHER_RATE[basis.rate_basis]
    decided = Decisions(decisions, records)
    locations = [_locate(each, standards.of(each), basis, decided) for each in records]
    followed = [(each, each.history) for each in locations if each.history and not each.set_aside]
    highest: dict[object, float] = {}
    for each, history in followed:
        each.rates = thickness_rules.rates(history)
        if (rate := thickness_rules.measured_rate(history, each.rates, without)) is not None:
            highest[each.circuit] = max(rate, highest.get(each.circuit, 0.0))
    files = {row.table.place.file for each in records for row in each.rows[-1:] + each.rows[:1]}
    for each, history in followed:
        if history.one_survey:
            history.circuit_rate = highest.get(each.circuit)
            each.rates = thickness_rules.rates(history)
        if ruling := thickness_rules.highest(each.rates, basis.constants, without):
            each.rate, each.rate_rule = ruling
        _schedule(each, basis, files)
    return locations


def _locate(record: Record, standard: Standard, basis: Basis, decided: Decisions) -> Location:
    limit = standard.limit.wall if standard.limit else 0.0
    own = decided.of(record, limit)
    *old, present = components(record, own, standard.nominal)
    piping_class = basis.piping and phrases.piping_class(record.own("class") or "")
    code = f"570-{piping_class}" if piping_class else basis.code
    if basis.piping and not piping_class and "-" not in (basis.settings.text("code") or ""):
        code = f"570-{basis.settings.text('class') or 1}"
    earlier = [reading for each in old for reading in each.readings]
    found = Location(record, standard, code, present, earlier, own, _set_aside(record, standard, present))
    first, replaced_rate = record.own("in_service") or basis.start, None
    for each in old:
        if each.readings:
            history = _history(each, each.renewed or first, replaced_rate, standard.nominal, basis)
            replaced_rate = max(thickness_rules.rates(history).values(), default=None)
    found.start = present.renewed or first
    if present.readings:
        found.history = _history(present, found.start, replaced_rate, standard.nominal, basis)
        found.since = present.readings[-1].date
    elif present.renewed and (new := standard.nominal or max([0, *(each.wall for each in earlier)])) > limit:
        day = present.renewed.toordinal()
        found.history = History([day], [new], basis.constants, replaced_rate=replaced_rate)
        found.since = present.renewed
    if found.history:
        found.wall = found.history.wall
        found.history.stated_rate = _stated_rate(found, basis)
    return found


def _set_aside(record: Record, standard: Standard, present: Component) -> str | None:
    if record.inactive:
        return "inactive"
    if standard.part not in PLATES:
        return None
    if not present.readings:
        return "repaired" if present.decision else None
    last = [row.given.get("repaired") for row in record.rows if row.date == present.readings[-1].date]
    return "repaired" if all(text and phrases.says_repaired(text) for text in last) else None


def _history(
    component: Component, start: date | None, replaced_rate: float | None, nominal: float | None, basis: Basis
) -> History:
    days = [each.date.toordinal() for each in component.readings]
    walls = [each.wall for each in component.readings]
    return History(days, walls, basis.constants, nominal, start.toordinal() if start else None, replaced_rate)


def _stated_rate(location: Location, basis: Basis) -> float | None:
    """The inspector's own rate, or the one that gives the remaining life stated beside the last reading."""
    record, row = location.record, location.record.facts.get("stated_life")
    keys = [key for key in ("rate", "long_term", "short_term") if key not in _OTHER_RATE[basis.rate_basis]]
    own = [record.own(f"stated_{key}") for key in keys if f"stated_{key}" in record.facts]
    given = own or [basis.settings.number(f"stated_{key}") for key in keys]
    if row and row.date == location.since and location.wall is not None and location.required:
        life = phrases.stated_years(row.given["stated_life"], row.table.columns["stated_life"].header)
        given.append(
            None if life is None else (location.wall - location.required) / max(life, _SHORTEST_LIFE)
        )
    return max((rate for rate in given if rate is not None and rate >= 0), default=None)


def _stated_date(location: Location, since: date, basis: Basis, files: set[str]) -> date | None:
    """The inspector's own date, unless the location has been read in answer to it."""
    span, found = basis.constants.settling_days, []
    if row := location.record.facts.get("stated_date"):
        when, set_on = row.given["stated_date"], row.date or since
        if (since - set_on).days < min(span, (when - set_on).days / 2):
            found.append(when)
    if when := basis.settings.date("stated_date"):
        file = basis.settings["stated_date"].place.file
        beside = location.last is not None and location.last.row.table.place.file == file
        if beside or (file not in files and (when - since).days >= span):
            found.append(when)
    return min((each for each in found if each > since), default=None)


def _schedule(location: Location, basis: Basis, files: set[str]) -> None:
    wall, since, standard = location.wall, location.since, location.standard
    assert wall is not None
    assert since is not None
    standard.hold(wall)
    required, stated = location.required, _stated_date(location, since, basis, files)
    if required is not None and (location.rate is not None or wall <= required):
        location.life = thickness.remaining_life(wall, required, location.rate or 0)
    if required is None and stated is None:
        return
    years = (stated - since).days / DAYS_PER_YEAR if stated else None
    outlook = Outlook(
        location.life,
        location.code,
        basis.constants,
        location.record.injection or basis.injection,
        location.floor,
        years,
        rate_known=location.rate is not None,
    )
    location.interval, location.date_rule = thickness_rules.next_interval(outlook)
    location.due = days_after(since, location.interval * DAYS_PER_YEAR)
    location.status = Status.ACT if location.failed else basis.today.status(location.due)
    if design := standard.calculation.design:
        ahead = 2 * (location.rate or 0) * location.interval if location.code == "510" else 0
        try:
            location.mawp = design.pressure(wall - ahead) if wall > ahead else 0.0
        except Refusal:
            location.mawp = None
