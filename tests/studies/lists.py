"""Small in-line inspection lists, on the X42 pipe of Niño Toro's example."""

import json
from dataclasses import replace

from tests.support import TODAY, write_workbook
from xlcorrosion.assets.judging import assess, judge
from xlcorrosion.assets.loading import assets_of
from xlcorrosion.model.place import Place
from xlcorrosion.model.work import Decided, Decision
from xlcorrosion.report.json import render_json

HEADERS = ["Distance (m)", "Feature", "Depth (%)", "Length (mm)"]
PIPE = {"Diameter": "406.4 mm", "Nominal wall": "6.4 mm", "Grade": "X42", "MAOP": "6.5 MPa"}
GROWING = PIPE | {"Corrosion rate": "0.05 mm/year", "Inspection date": "2025-06-01"}


def loss(distance, depth, length):
    return [distance, "Metal loss", depth, length]


def assessed(folder, sheets, settings):
    given = {name: value for name, value in settings.items() if value is not None}
    return assess(write_workbook(folder / "line.xlsx", sheets), TODAY, given)


def listed(folder, rows, **settings):
    return assessed(folder, {"List": [HEADERS, *rows]}, GROWING | settings)


def result(assessment):
    assert not assessment.problems
    return json.loads(render_json(assessment))["studies"]["pipeline"]


def codes(assessment, effect="withhold"):
    return [each.code for each in assessment.questions if each.effect == effect]


def column(assessment, key, of="defects"):
    return [each[key] for each in result(assessment)[of]]


def decided(path, as_of, settings, item, day):
    """The assessment with one approved repair."""
    repair = Decision(Decided.REPAIRED, item, day, "Integrity engineer", Place("xlcorrosion.xlsx"))
    (asset,) = assets_of(path, path.name, settings)
    return judge(replace(asset, decisions=(repair,)), as_of)
