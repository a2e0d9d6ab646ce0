"""The lives or strengths of like parts, described by the Weibull law."""

from xlcorrosion.studies.base import Study
from xlcorrosion.studies.life.analysis.findings import assess
from xlcorrosion.studies.life.schema import LAYOUT

STUDY = Study("Life and strength", LAYOUT, assess)
