"""How well each burst method predicts a user's own full-scale tests."""

from xlcorrosion.studies.base import Study
from xlcorrosion.studies.burst_tests.findings import assess
from xlcorrosion.studies.burst_tests.schema import LAYOUT

STUDY = Study("Burst tests", LAYOUT, assess)
