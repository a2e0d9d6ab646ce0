"""The lives or strengths of like parts, described by the Weibull law."""

from dataclasses import replace

from xlcorrosion.model.questions import InputError
from xlcorrosion.studies.base import Inputs, Study
from xlcorrosion.studies.life import questions, work
from xlcorrosion.studies.life.analysis.findings import LifeFindings, analyse
from xlcorrosion.studies.life.records.basis import read_basis
from xlcorrosion.studies.life.records.tables import read_records
from xlcorrosion.studies.life.schema import LAYOUT


def assess(inputs: Inputs) -> LifeFindings:
    records = read_records(inputs)
    basis, refusals = read_basis(inputs, records.quantity)
    if refusals or records.refusals:
        raise InputError([*refusals, *records.refusals])
    found = analyse(records, basis)
    return replace(
        found,
        work=tuple(work.jobs(found)),
        conclusion=work.conclusion(found),
        questions=tuple(questions.ask(found, records)),
    )


STUDY = Study("Life and strength", LAYOUT, assess)
