"""The tubes of a heat exchanger bundle, judged from the thinnest wall in each tube that was read."""

from dataclasses import replace

from xlcorrosion.studies.base import Inputs, Study
from xlcorrosion.studies.tubes.analysis.findings import TubeFindings, analyse
from xlcorrosion.studies.tubes.questions import ask
from xlcorrosion.studies.tubes.records.bundle import read_bundle
from xlcorrosion.studies.tubes.schema import LAYOUT, LISTS
from xlcorrosion.studies.tubes.work import jobs


def assess(inputs: Inputs) -> TubeFindings:
    found = analyse(read_bundle(inputs), inputs.trial)
    return replace(
        found, work=jobs(found), questions=ask(found, inputs.settings), applied=found.bundle.applied
    )


STUDY = Study("Tube bundle", LAYOUT, assess, companions=(LISTS,))
