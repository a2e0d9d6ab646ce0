"""The jobs: measure each location, inspect the asset, and repair or replace what is wearing out."""

from collections.abc import Iterator, Sequence
from datetime import date

from xlcorrosion.model import wording
from xlcorrosion.model.verdict import Status
from xlcorrosion.model.work import Action, Work
from xlcorrosion.studies.thickness.analysis.inspections import Inspection
from xlcorrosion.studies.thickness.analysis.locations import Location
from xlcorrosion.studies.thickness.records.basis import Basis, code_name, years

# A retirement further off than this many years is no job yet: a later reading will move it.
HORIZON = 10

_RATES = {
    "replaced": ", the old component's rate,",
    "circuit": ", the highest rate in its circuit,",
    "stated": ", the inspector's rate,",
    "from_nominal": " from its nominal wall",
    "minimum": ", the minimum rate,",
}


def jobs(locations: Sequence[Location], inspections: Sequence[Inspection], basis: Basis) -> Iterator[Work]:
    """`locations` are most urgent first. One read at several positions has the jobs of its most urgent."""
    measured: dict[str, Location] = {}
    worn: dict[str, Location] = {}
    for each in (each for each in locations if each.due):
        item = each.record.item
        measured.setdefault(item, each)
        if each.life is not None and each.life <= HORIZON:
            worn[item] = min(worn.get(item, each), each, key=lambda one: (not one.failed, one.retirement))
    failed = [each for each in worn.values() if each.failed]
    for each in failed:
        reason = _failure(each, len(failed) - 1 if each is failed[0] else 0, basis)
        yield Work(_mending(each), each.record.item, each.due, reason, exceeded=True, since=each.since)
    for item, each in measured.items():
        if not (each.failed or each.floor):
            reason = _measurement(each, basis)
            yield Work(Action.MEASURE, item, each.due, reason, since=each.since, reaches=each.retirement)
    for one in inspections:
        reaches = one.by.retirement if one.by else None
        yield Work(
            Action.INSPECT, one.title, one.due, _inspection(one, basis), since=one.last, reaches=reaches
        )
    for item, each in worn.items():
        if not each.failed and (when := each.retirement):
            reason = (
                f"{_subject(each)} reaches its required wall of {_limit(each, basis)} "
                f"by {wording.day(when)}, at {basis.rate(each.rate or 0)} {basis.rate_unit.symbol}."
            )
            yield Work(_mending(each), item, when, reason, since=each.since, reaches=when)


def _mending(location: Location) -> Action:
    """Pipe and nozzles are cut out; shells, heads and plates are patched or built up."""
    piped = location.code.startswith("570") or location.standard.part == "nozzle"
    return Action.REPLACE if piped else Action.REPAIR


def _subject(location: Location) -> str:
    return f"Location {location.name}" if any(location.record.names[-2:]) else location.name


def _limit(location: Location, basis: Basis) -> str:
    limit = location.standard.limit
    assert limit is not None
    return basis.given(limit.wall) if limit.place else basis.rounded(limit.wall)


def _failure(location: Location, more: int, basis: Basis) -> str:
    assert location.wall is not None
    pit = location.last.pit if location.last else 0
    under = f" under a pit of {basis.given(pit)}" if pit else ""
    others = f", and so {'is' if more == 1 else 'are'} {more:,} more" if more else ""
    return (
        f"{_subject(location)}, at {basis.given(location.wall)}{under}, is at or below its required wall "
        f"of {_limit(location, basis)}{others}."
    )


def _measurement(location: Location, basis: Basis) -> str:
    assert location.due is not None
    tense = "was" if location.status is Status.ACT else "is"
    when, why = wording.day(location.due), _why(location, basis)
    return f"{_subject(location)} {tense} due for measurement by {when}: {why}."


def _why(location: Location, basis: Basis) -> str:
    rule, longest = location.date_rule, years(location.interval or 0)
    cap = {
        "injection_point": f"an injection point is allowed at most {longest}",
        "unknown_rate": f"API 653 then allows at most {longest}",
        "floor_cap": f"a floor is allowed at most {longest}",
        "code_cap": f"{code_name(location.code)} allows at most {longest}",
        "maximum_interval": f"Maximum interval allows at most {longest}",
    }.get(rule or "")
    if rule == "stated":
        return "that is the inspector's own date"
    if location.life is None or location.rate is None or location.since is None:
        return f"it has no {'corrosion rate' if location.rate is None else 'required wall'}, and {cap}"
    if location.unbounded:
        return f"its rate is 0, so its life is unbounded, but {cap}"
    whose = _RATES.get(location.rate_rule or "", "")
    life = (
        f"at {basis.rate(location.rate)} {basis.rate_unit.symbol}{whose} it "
        f"had {wording.significant(location.life, 3 if location.life >= 1 else 2)} years of life left "
        f"on {wording.day(location.since)}"
    )
    return f"{life}, but {cap}" if cap else life


def _inspection(inspection: Inspection, basis: Basis) -> str:
    tense = "was" if basis.today.status(inspection.due) is Status.ACT else "is"
    plate, last = inspection.by, wording.day(inspection.last or date.min)
    if plate and plate.failed:
        why = f"{plate.name} is at or below its required wall"
    elif plate:
        why = f"{plate.name} governs, as {_why(plate, basis)}"
    elif inspection.rule == "stated":
        why = "that is the inspector's own date"
    elif inspection.rule == "quarter_life":
        why = f"that is a quarter of the shell's remaining life after the last, on {last}"
    else:
        why = f"at most {years(inspection.years or 0)} may pass after the last, on {last}"
    return f"The {inspection.title.lower()} {tense} due by {wording.day(inspection.due)}: {why}."
