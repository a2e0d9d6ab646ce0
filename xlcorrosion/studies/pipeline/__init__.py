"""Metal loss in a pipeline, from the lists of its in-line inspections."""

from xlcorrosion.studies.base import Inputs, Study
from xlcorrosion.studies.pipeline import questions, records, work
from xlcorrosion.studies.pipeline.analysis.findings import PipelineFindings
from xlcorrosion.studies.pipeline.analysis.line import analyse
from xlcorrosion.studies.pipeline.schema import FIELD, LAYOUT, RULES, RUNS, SIDE


def assess(inputs: Inputs) -> PipelineFindings:
    """Raises InputError."""
    line = analyse(records.read(inputs))
    return PipelineFindings(
        line=line,
        work=tuple(work.jobs(line)),
        questions=tuple(questions.find(line)),
        conclusion=work.conclusion(line),
        applied=line.applied,
    )


STUDY = Study("Pipeline metal loss", LAYOUT, assess, companions=(RUNS, SIDE, FIELD, RULES))
