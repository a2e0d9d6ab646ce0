"""The verdict on all of an asset's locations."""

from collections.abc import Sequence

from xlcorrosion.model import wording
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.studies.thickness import cautions
from xlcorrosion.studies.thickness.basis import Basis
from xlcorrosion.studies.thickness.locations import Location


def judge(locations: Sequence[Location], basis: Basis) -> Verdict:
    first = locations[0]
    if first.failed and first.last and first.required is not None:
        more = sum(each.failed for each in locations) - 1
        others = f", and so {'is' if more == 1 else 'are'} {more:,} more" if more else ""
        reason = (
            f"Location {first.name}, at {basis.given(first.last.wall)}, is at or below its required wall "
            f"of {basis.given(first.required)}{others}."
        )
        return Verdict(Status.ACT, first.due, reason)
    if first.status is not Status.NO_VERDICT:
        return Verdict(first.status, first.due, f"Location {_due(first, basis)}.")
    unlimited = [each for each in locations if each.required is None]
    lacking = unlimited or [each for each in locations if each.life is None]
    reason = f"There is no {'required wall' if unlimited else 'corrosion rate'} for {cautions.named(lacking)}"
    if judged := next((each for each in locations if each.life is not None), None):
        reason += f"; of those that can be judged, {_due(judged, basis)}"
    return Verdict(Status.NO_VERDICT, judged.due if judged else None, f"{reason}.")


def _due(location: Location, basis: Basis) -> str:
    """When a location is to be measured and why, from its name onwards."""
    assert location.due is not None
    late = location.status is Status.ACT
    start = f"{location.name} {'was' if late else 'is'} due for measurement by {wording.day(location.due)}"
    source = "Maximum interval" if basis.maximum_interval else basis.code_name
    cap = f"{source} allows at most {basis.cap_words}"
    if location.life is None or location.rate is None or location.last is None:
        return f"{start}: it has no corrosion rate, and {cap}"
    if location.unbounded:
        return f"{start}: its rate is 0, so its life is unbounded, but {cap}"
    life = (
        f"at {basis.rate(location.rate)} {basis.rate_unit.symbol} it had "
        f"{wording.significant(location.life, 3 if location.life >= 1 else 2)} years of life left "
        f"on {wording.day(location.last.date)}"
    )
    return f"{start}: {life}, but {cap}" if location.interval == basis.cap else f"{start}: {life}"
