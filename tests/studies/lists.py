"""Small in-line inspection lists, on the X42 pipe of Niño Toro's example."""

import json

from tests.support import TODAY, write_workbook
from xlcorrosion.report.json import render_json
from xlcorrosion.studies.asset import assess

HEADERS = ["Distance (m)", "Feature", "Depth (%)", "Length (mm)"]
PIPE = {"Diameter": "406.4 mm", "Nominal wall": "6.4 mm", "Grade": "X42", "MAOP": "6.5 MPa"}


def loss(distance, depth, length):
    return [distance, "Metal loss", depth, length]


def assessed(folder, sheets, settings):
    given = {name: value for name, value in settings.items() if value is not None}
    return assess(write_workbook(folder / "line.xlsx", sheets), TODAY, given)


def listed(folder, rows, **settings):
    return assessed(folder, {"List": [HEADERS, *rows]}, PIPE | settings)


def result(assessment):
    assert not assessment.problems
    return json.loads(render_json(assessment))["studies"]["pipeline"]
