"""What tests in several folders share."""

import csv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "tests" / "reference"


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def reference(name):
    """The rows of a reference table, as dictionaries of text."""
    return read_rows(REFERENCE / name)


def refinery_readings(column="min_wall_mm"):
    """Vivanco's (1994) walls in mm, by age in days."""
    readings = {}
    for row in reference("replan_bundle.csv"):
        readings.setdefault(int(row["age_days"]), []).append(float(row[column]))
    return readings
