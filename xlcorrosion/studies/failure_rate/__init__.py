"""Equipment that fails at a constant rate, judged from its hours and failures and from any prior."""

from xlcorrosion.studies.base import Study
from xlcorrosion.studies.failure_rate.analysis.findings import assess
from xlcorrosion.studies.failure_rate.schema import LAYOUT, PRIORS

STUDY = Study("Failure rate", LAYOUT, assess, companions=(PRIORS,))
