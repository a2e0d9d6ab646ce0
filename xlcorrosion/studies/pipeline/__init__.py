"""Metal loss in a pipeline, from the list of an in-line inspection."""

from xlcorrosion.studies.base import Study
from xlcorrosion.studies.pipeline.analysis.findings import assess
from xlcorrosion.studies.pipeline.schema import LAYOUT, RUNS

STUDY = Study("Pipeline metal loss", LAYOUT, assess, companions=(RUNS,))
