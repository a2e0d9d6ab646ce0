"""Templates filled in as a user would, each with the report's figures that its live results must equal."""

import importlib
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest

from tests.support import ROOT

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT / "scripts")
    builder = importlib.import_module("build_workbooks")
    live = importlib.import_module("sheets.live")
    TEMPLATES, EXAMPLES = builder.all_templates(), builder.all_examples()

PSI = 0.006894757293168361
_LAST = date(2024, 5, 6)
# Gumbel quantiles of the smallest value, so that the law fits.
_SCATTER = np.log(-np.log(1 - (np.arange(20) + 0.5) / 20))
_WALLS = [round(float(mean + 0.06 * each), 3) for mean in (1.9, 1.6) for each in _SCATTER]
_DATES = [date(2020, 3, 2)] * 20 + [_LAST] * 12 + [_LAST + timedelta(days=2)] * 8
_BUNDLE = {"Tag": "E-101", "In service": date(2012, 1, 9), "Required wall (mm)": 1.1, "Tubes": 400}
_BUNDLE |= {"Nominal wall (mm)": 2.1, "Confidence": 0.9}
_LIVES = [410, 620, 790, 850, 1010, 1190, 1300, 1420, 1600, 1600]
_HISTORY = {"Hours": [698, 23125, 3534, 1720, 9000], "Failures": [1, 2, 1, 1, 0]}
_MISSION = {"Mission time (h)": 720, "Allowed probability": 0.2}
_LINE = {"Grade": "X52", "In service": date(1995, 4, 3), "Inspection date": _LAST}
_RATIOS = [0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.75]

# By name: the study, its settings by label, and its columns by heading. The first of each is frozen.
CASES = {
    "tubes": ("tubes", _BUNDLE, {"Date": _DATES, "Wall (mm)": _WALLS}),
    "loss in inches, newest first": (
        "tubes",
        _BUNDLE,
        {"Date": _DATES[::-1], "Wall loss (in)": [round((2.1 - each) / 25.4, 5) for each in _WALLS[::-1]]},
    ),
    "loss in percent, by age": (
        "tubes",
        {"Required wall (in)": 0.043, "Nominal wall (in)": 0.083},
        {
            "Age (days)": [900] * 20 + [2000] * 20,
            "Wall loss (%)": [round(100 - w / 0.021, 1) for w in _WALLS],
        },
    ),
    "life": (
        "life",
        {"Current age (days)": 100, "Inspection date": _LAST, "Allowed probability": 0.02},
        {"Life (days)": _LIVES, "Status": ["Failed"] * 9 + ["Suspended"], "Count": [None] * 9 + [4]},
    ),
    "two batches": (
        "life",
        {"Confidence": 0.9, "Allowed probability": 0.02},
        {"Strength (MPa)": _LIVES, "Status": ["Failed"] * 10, "Batch": ["A", "B"] * 5},
    ),
    "failure_rate": (
        "failure_rate",
        _MISSION | {"Prior mean (per 10⁶ h)": 120, "Prior SD (per 10⁶ h)": 190},
        _HISTORY,
    ),
    "no prior": ("failure_rate", _MISSION | {"Confidence": 0.8}, _HISTORY),
    "pipeline": (
        "pipeline",
        _LINE | {"Diameter (mm)": 406.4, "Nominal wall (mm)": 7.9, "MAOP (MPa)": 6.5},
        {"Distance (m)": [10, 250, 900], "Depth (%)": [22, 45, 31], "Length (mm)": [40, 180, 900]},
    ),
    "inches and DNV": (
        "pipeline",
        _LINE | {"Diameter (in)": 16, "MAOP (psi)": 900, "Method": "dnv", "Design factor": 0.67},
        {
            "Distance (ft)": [10, 250, 900],
            "Wall (in)": [0.312, 0.375, 0.312],
            "Feature": ["Metal loss"] * 3,
            "Depth (in)": [0.07, 0.15, 0.1],
            "Length (in)": [2, 7, 30],
        },
    ),
    "thickness": (
        "thickness",
        {"Required wall (mm)": 4.0, "Code": "API 570", "Class": 2},
        {
            "Location": ["Elbow", "Tee"] * 3,
            "Date": [_LAST] * 2 + [date(2016, 2, 1)] * 2 + [date(2020, 3, 2)] * 2,
            "Wall (mm)": [6.1, 7.6, 8.0, 8.1, 7.4, 7.9],
        },
    ),
    "a renewed nozzle, in inches": (
        "thickness",
        {"Required wall (mm)": 2.0, "Code": "API 510"},
        {
            "Location": ["N1", "n1", "N1", "N1", "N2"],
            "Date": [date(2016, 2, 1), date(2020, 3, 2), _LAST, _LAST, _LAST],
            "Wall (in)": [0.21, 0.37, 0.29, 0.27, 0.2],
            "Required wall (in)": [0.2],
            "Replaced on": [None, date(2016, 3, 1)],
        },
    ),
    "vessel": (
        "vessel",
        {
            "Code": "API 510",
            "Design pressure (bar)": 19,
            "Inside diameter (mm)": 1800,
            "Joint efficiency": 0.85,
        }
        | {"Allowable stress (psi)": 20000, "Head type": "hemispherical"},
        {
            "Component": ["Shell", "Head"] * 2,
            "Location": ["1", "2"] * 2,
            "Date": [date(2016, 2, 1)] * 2 + [_LAST] * 2,
            "Wall (in)": [0.74, 0.5, 0.72, 0.49],
        },
    ),
    "tank": (
        "tank",
        {"Code": "API 653", "Diameter (m)": 30, "Fill height (ft)": 40, "Course height (m)": 2.4}
        | {"Specific gravity": 0.9, "Allowable stress (MPa)": 160, "Joint efficiency": 0.85},
        {
            "Component": ["Course 1", "Course 3"] * 2,
            "Location": ["A"] * 4,
            "Date": [date(2016, 2, 1)] * 2 + [_LAST] * 2,
            "Wall (mm)": [14.0, 10.0, 13.8, 9.9],
        },
    ),
    "burst_tests": (
        "burst_tests",
        {},
        {
            "Diameter (in)": [20] * 10,
            "Wall (mm)": [8] * 10,
            "Depth (mm)": [8 * each for each in _RATIOS],
            "Length (mm)": [90, 300, 150, 500, 120, 260, 700, 200, 110, 340],
            "Yield strength (MPa)": [400] * 10,
            "Tensile strength (psi)": [75000] * 10,
            "Burst pressure (MPa)": [16.9, 14.1, 15.8, 12.0, 16.1, 13.3, 9.6, 11.9, 14.2, 7.4],
        },
    ),
}


def fill(path, study, settings, columns):
    """Through openpyxl, which drops every stored value. A heading is chosen as from its drop-down list."""
    book, filling = (
        openpyxl.load_workbook(builder.FOLDER / "templates" / f"{study}.xlsx"),
        live.Filling(settings, columns),
    )
    for each in (*TEMPLATES[study].given(), *TEMPLATES[study].table()):
        ((name, address),) = book.defined_names[f"{each.name}_heading"].destinations
        cell = book[name][address]
        cell.value = heading = filling.heading(each).text
        if each.name.startswith("given_"):
            cell.offset(0, 1).value = settings.get(heading)
        else:
            for row, value in enumerate(columns.get(heading, ()), start=1):
                cell.offset(row, 0).value = value
    book.save(path)
    return path


def reported(study, settings, found):
    """The live results, as the study's JSON gives them. A list is a result for each row."""
    if study == "tubes":
        last, unit = found["inspections"][-1], 25.4 if "Required wall (in)" in settings else 1
        figures = {key: last[f"{key}_mm"] / unit for key in ("thinnest", "location", "scale")}
        figures |= {"worst": found["worst_tube"][0]["wall_mm"]} if "Tubes" in settings else {}
        return figures | {key: last[key] for key in ("n", "p_value", "pof", "ucl")}
    if study == "life":
        batch = found["batches"][0]
        lower = {round(100 * each["probability"]): each["lower"] for each in batch["b_lives"]}
        figures = {f"lower_{share}": lower[share] for share in (1, 5, 10, 50)} | {"limit": lower[2]}
        return figures | {key: batch[key] for key in ("n", "failures", "shape", "scale")}
    if study == "failure_rate":
        return {key: found[key] for key in ("failures", "hours", "lower", "mean", "upper", "mission_pof")}
    if study in ("vessel", "tank"):
        parts = ((each["location"].split(" / ")[0], each["required_wall_mm"]) for each in found["locations"])
        return {
            part.lower().replace(" ", "_"): wall / (25.4 if study == "vessel" else 1) for part, wall in parts
        }
    if study == "thickness":
        place = next(each for each in found["locations"] if each["location"] in ("Elbow", "N1"))
        unit = 25.4 if place["location"] == "N1" else 1
        figures = {key: place[f"{key}_mm_per_year"] / unit for key in ("long_term", "short_term")}
        for key, name in (("retirement", "retirement_date"), ("next", "next_inspection")):
            figures[key] = (date.fromisoformat(place[name]) - date(1899, 12, 30)).days
        return figures | {"wall": place["wall_mm"] / unit, "years": place["remaining_life_years"]}
    if study == "pipeline":
        unit = PSI if "MAOP (psi)" in settings else 1
        burst = [each["burst_mpa"][found["method"]] / unit for each in found["defects"]]
        return {"burst": burst, "erf": [each["erf"] for each in found["defects"]]}
    return {f"{key}_{name}": each[key] for name, each in found["methods"].items() for key in ("mean", "cov")}
