"""The tubes of a heat exchanger bundle, judged from the thinnest wall in each tube of a sample."""

from xlcorrosion.studies.base import Study
from xlcorrosion.studies.tubes.analysis.findings import assess
from xlcorrosion.studies.tubes.schema import LAYOUT

STUDY = Study("Tube bundle", LAYOUT, assess)
