"""The slips that a bundle's readings and settings may hold."""

import re
from collections.abc import Iterator

from xlcorrosion.model.settings import Settings
from xlcorrosion.studies import slips
from xlcorrosion.studies.slips import Slip
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.readings import Reading
from xlcorrosion.studies.tubes.records.samples import Sample

_REPEATED = "each repeat was counted as a tube of its own, so name each tube once, with its thinnest wall"
_LABEL = re.compile(r"[^\d]*[^\W\d]{4}[^\d]*|.*%.*")


def find(readings: list[Reading], samples: list[Sample], basis: Basis, settings: Settings) -> Iterator[Slip]:
    """There are no `samples` where the readings could not be fitted."""
    if not readings:
        return
    nominal = basis.nominal if basis.nominal and basis.nominal > 0 else None
    usual = slips.usual_wall([each.wall for each in readings], basis.required)
    if basis.required:
        setting = settings["required_wall"]
        yield from slips.of_required(
            basis.required, setting.place, setting.unit or basis.unit, nominal or usual
        )
    earlier = {each.place for sample in samples[:-1] for each in sample.readings}
    pitted = slips.pitted((each.wall for each in readings), nominal or usual)
    for each in readings:
        # A thin wall that was worked out from a deep loss has no decimal point of its own.
        if (each.measure == "wall" and not pitted) or each.wall > usual:
            yield from slips.of_wall(
                each.wall, each.place, basis.unit, nominal, usual, each.place not in earlier
            )
    yield from _labels(readings)
    for sample in samples:
        first = sample.readings[0]
        if sample.date and basis.today.is_before(sample.date):
            stated = sample.date == basis.inspection_date and not first.date
            yield slips.of_future(
                sample.date, settings["inspection_date"].place if stated else first.timed_at
            )
        if nominal and all(each.measure in ("wall_loss", "pit_depth") for each in sample.readings):
            yield from slips.of_depths((nominal - sample.walls).tolist(), first.place, basis.unit, nominal)
        named = (
            (each.tube.casefold(), f"this tube ({each.tube})", each.place)
            for each in sample.readings
            if each.tube
        )
        yield from slips.of_repeats(named, _REPEATED, flatters=True)


def _labels(readings: list[Reading]) -> Iterator[Slip]:
    """A few names in words among numbered tubes, as a summary under the list has."""
    worded = [each for each in readings if each.tube and len(each.tube) < 80 and _LABEL.fullmatch(each.tube)]
    if 2 * len(worded) < len(readings):
        for each in worded:
            message = f'"{each.tube}" was read as a tube: if its row is a summary, move it to another sheet'
            yield Slip(each.place, "label", message, True)
