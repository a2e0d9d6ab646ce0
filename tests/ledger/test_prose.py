"""Remarks as inspectors write them. Each is model-labelled with what a reader would take it to report."""

import pytest

from xlcorrosion.assets.ledger.prose import alarm
from xlcorrosion.model.stakes import DAMAGE


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("LEAK - through wall pinhole; clamp fitted", "leak"),
        ("No access, weeping at weld", "leak"),
        ("not insulated but leaking", "leak"),
        ("Leak at No 3 nozzle", "leak"),
        ("No 3 nozzle leaking", "leak"),
        ("no reading due to leak", "leak"),
        ("Leak test failed", "leak"),
        ("Leak detected", "leak"),
        ("Leak under insulation", "leak"),
        ("Leak, not repaired", "leak"),
        ("leak not yet repaired", "leak"),
        ("Clamp fitted, no leak", "clamp"),
        ("Hole found under insulation", "hole"),
        ("crack at support attachment weld", "crack"),
        ("Pinhole in drain line", "hole"),
        ("Vazamento na solda", "leak"),
        ("Riss an der Naht", "crack"),
        ("fuite sur coude", "leak"),
        ("Elbow replaced 2023", "renewal"),
    ],
)
def test_damage_is_reported(text, kind):
    assert alarm(text, DAMAGE) == kind


@pytest.mark.parametrize(
    "text",
    [
        "no leaks seen",
        "No leaks, cracks or holes were found",
        "No signs of external corrosion or leakage",
        "Leaks: none",
        "leak free",
        "Leak test passed",
        "checked for cracks",
        "cracks not found",
        "sem vazamentos",
        "Keine Leckage",
        "pas de fuite",
        "paint cracked",
        "insulation replaced",
        "weep hole clear",
        "near pipe support clamp",
        "Fluid catalytic cracking unit",
        "Manhole neck",
    ],
)
def test_a_denial_or_another_subject_is_not(text):
    assert alarm(text, DAMAGE) is None
