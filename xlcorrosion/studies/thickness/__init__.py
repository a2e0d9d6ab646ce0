"""Thickness monitoring: the same locations of a pipe, vessel or tank, measured survey after survey."""

from xlcorrosion.studies.base import Study
from xlcorrosion.studies.thickness.findings import assess
from xlcorrosion.studies.thickness.schema import LAYOUT

STUDY = Study("Thickness monitoring", LAYOUT, assess)
