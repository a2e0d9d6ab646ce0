"""How well each burst method predicts a user's own full-scale tests."""

from xlcorrosion.studies.base import Inputs, Study
from xlcorrosion.studies.burst_tests import questions, work
from xlcorrosion.studies.burst_tests.analysis import BurstTestFindings, analyse_all
from xlcorrosion.studies.burst_tests.records import read_specimens
from xlcorrosion.studies.burst_tests.schema import LAYOUT


def assess(inputs: Inputs) -> BurstTestFindings:
    """Raises InputError."""
    tests = read_specimens(inputs.tables)
    analyses = analyse_all(tests, inputs.tables[0])
    return BurstTestFindings(
        questions=tuple(questions.ask(tests, analyses, inputs.tables)),
        conclusion=work.conclusion(tests, analyses),
        judges=False,
        tests=tests,
        analyses=analyses,
    )


STUDY = Study("Burst tests", LAYOUT, assess)
