"""Burst tests call for no work, so the report is headed by their conclusion."""

from collections.abc import Sequence

from xlcorrosion.model import wording
from xlcorrosion.studies.burst_tests.analysis.method import Analysis
from xlcorrosion.studies.burst_tests.records import Specimens


def conclusion(tests: Specimens, analyses: Sequence[Analysis]) -> str:
    means = sorted(analyses, key=lambda each: each.moments.mean)
    low, high = (f"{wording.fixed(each.moments.mean, 2)} for {each.name}" for each in (means[0], means[-1]))
    count = wording.counted(len(tests.places), "test")
    return f"In {count}, the mean of measured ÷ predicted burst pressure runs from {low} to {high}."
