"""Thickness monitoring: the same locations of a pipe, vessel or tank, measured survey after survey."""

from xlcorrosion.model.questions import InputError
from xlcorrosion.studies import suspects
from xlcorrosion.studies.base import Inputs, Study
from xlcorrosion.studies.thickness import questions, work
from xlcorrosion.studies.thickness.analysis import ThicknessFindings
from xlcorrosion.studies.thickness.analysis.inspections import inspections
from xlcorrosion.studies.thickness.analysis.locations import analyse
from xlcorrosion.studies.thickness.records import read_records
from xlcorrosion.studies.thickness.records.basis import read_basis, setting_refusals
from xlcorrosion.studies.thickness.schema import FLOOR_SCAN, LAYOUT


def assess(inputs: Inputs) -> ThicknessFindings:
    """Raises InputError, though an impossible wall at one location never hides a failure at another."""
    basis = read_basis(inputs)
    records = read_records(inputs.tables, basis)
    if wrong := list(setting_refusals(basis)):
        raise InputError([*wrong, *records.refusals])
    listed = analyse(records.locations, basis, inputs.decisions)
    locations = sorted(listed, key=lambda each: each.urgency)
    impossible = {each.name: found for each in locations if (found := [*questions.impossible(each, basis)])}
    refusals = [each for found in impossible.values() for each in found]
    limits = {name for name, found in impossible.items() if found[0].code == "impossible-limit"}
    failed = {each.name for each in locations if each.failed}
    if records.refusals or (refusals and (not failed or failed & limits)):
        raise InputError([*records.refusals, *refusals])
    asked = [*suspects.outranked(refusals), *questions.ask(locations, basis, inputs.trial, impossible)]
    due = tuple(inspections(locations, basis))
    return ThicknessFindings(
        work=tuple(work.jobs(locations, due, basis)),
        questions=(*asked, *questions.of_labels(records.passed_over)),
        conclusion="No location could be judged.",
        applied=tuple(dict.fromkeys(one for each in listed for one in each.decisions)),
        basis=basis,
        locations=tuple(locations),
        listed=tuple(listed),
        inspections=due,
        used=frozenset(records.used),
    )


STUDY = Study("Thickness monitoring", LAYOUT, assess, companions=(FLOOR_SCAN,))
