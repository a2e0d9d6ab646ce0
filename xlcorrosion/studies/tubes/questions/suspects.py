"""The slips that a bundle's readings and settings may hold."""

import re
from collections.abc import Iterator

from xlcorrosion.model.questions import Question, withhold
from xlcorrosion.model.settings import Settings
from xlcorrosion.studies import suspects
from xlcorrosion.studies.tubes.records.bundle import Bundle
from xlcorrosion.studies.tubes.records.entries import Reading
from xlcorrosion.studies.tubes.schema import LENGTHS

_LABEL = re.compile(r"[^\d]*[^\W\d]{4}[^\d]*|.*%.*")


def find(bundle: Bundle, settings: Settings) -> Iterator[Question]:
    basis, samples = bundle.basis, bundle.samples
    readings = [each for sample in samples for each in (*sample.readings, *sample.lesser)]
    if not readings:
        return
    nominal = basis.nominal if basis.nominal and basis.nominal > 0 else None
    usual = suspects.usual_wall([each.wall for each in readings], basis.required)
    if basis.required and basis.required == settings.number("required_wall"):
        setting = settings["required_wall"]
        yield from suspects.of_required(
            basis.required, setting.place, setting.unit or basis.unit, nominal or usual
        )
    earlier = {each for sample in samples[:-1] for each in sample.readings}
    pitted = suspects.pitted((each.wall for each in readings), nominal or usual)
    for each in readings:
        # A thin wall that was worked out from a deep loss has no decimal point of its own.
        if ((each.measure == "wall" and not pitted) or each.wall > usual) and not bundle.tube_of(each).plug:
            yield from suspects.of_wall(
                each.wall, each.place, basis.unit, nominal, usual, each not in earlier
            )
    yield from _labels(readings)
    for sample in samples:
        first = sample.readings[0]
        if sample.date and basis.today.is_before(sample.date):
            stated = sample.date == basis.inspection_date and not first.date
            yield suspects.of_future(
                sample.date, settings["inspection_date"].place if stated else first.timed_at
            )
        if nominal and all(each.measure in LENGTHS[1:] for each in sample.readings):
            yield from suspects.of_depths((nominal - sample.walls).tolist(), first.place, basis.unit, nominal)


def _labels(readings: list[Reading]) -> Iterator[Question]:
    """A few names in words among numbered tubes, as a summary under the list has."""
    worded = [each for each in readings if each.tube and len(each.tube) < 80 and _LABEL.fullmatch(each.tube)]
    for each in worded if 2 * len(worded) < len(readings) else ():
        remedy = "if its row is a summary, move it to another sheet"
        yield withhold("label-as-tube", each.place, f'"{each.tube}" was read as a tube', remedy)
