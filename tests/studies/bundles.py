"""Tube tables for the tests of the study and its report."""

from datetime import date

import numpy as np

from tests.support import assess_rows, refinery_readings

TODAY = date(2024, 6, 1)


def refinery_rows(column="min_wall_mm", inspections=4):
    """Vivanco's (1994) bundle, by age."""
    readings = list(refinery_readings(column).items())[:inspections]
    return [["Age (days)", "Wall (mm)"], *([age, wall] for age, walls in readings for wall in walls)]


def walls(location=1.8, scale=0.08, n=30):
    """Synthetic walls, evenly spread through a Gumbel law."""
    shares = (np.arange(n) + 0.5) / n
    return (location + scale * np.log(-np.log1p(-shares))).round(3).tolist()


def one_column(values, header="Wall (mm)"):
    return [[header], *([value] for value in values)]


def bundle(tmp_path, rows, **settings):
    """The assessment, with a required wall of 0.8 mm unless it is given as None."""
    settings = {"as_of": TODAY, "required_wall": "0.8 mm"} | settings
    return assess_rows(tmp_path, rows, **{name: value for name, value in settings.items() if value})


def figures(assessment):
    assert not assessment.problems
    return assessment.sections[0].findings.to_json()
