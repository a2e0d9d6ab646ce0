"""Equipment that is repaired and fails again, judged from its record and from any prior."""

from dataclasses import replace

from xlcorrosion.studies.base import Inputs, Study
from xlcorrosion.studies.failure_rate import questions, work
from xlcorrosion.studies.failure_rate.analysis.findings import RateFindings, analyse
from xlcorrosion.studies.failure_rate.records.history import read_history
from xlcorrosion.studies.failure_rate.schema import EVENTS, LAYOUT, PRIORS


def assess(inputs: Inputs) -> RateFindings:
    history = read_history(inputs)
    found = analyse(history, inputs)
    return replace(
        found,
        work=tuple(work.jobs(found)),
        conclusion=work.conclusion(found),
        questions=tuple(questions.ask(found, history, inputs.today)),
    )


STUDY = Study("Failure rate", LAYOUT, assess, companions=(EVENTS, PRIORS))
