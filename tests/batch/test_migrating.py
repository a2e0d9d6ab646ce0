"""tests/frozen/night_1 is a site and its reports as the first release left them, after two nights.

It pooled register.csv, and took each file of V-1 and V-2 for an asset. Before the second night broken.csv
was emptied, and gone.csv and the survey that found V-2 under its limit were deleted.
"""

import json
import shutil
from pathlib import Path

import pytest

from tests.batch.nights import OUT, by_tag, night, redone, reports, statuses, write
from tests.support import ROOT
from xlcorrosion.batch.finding import STATE_FILE

DAY = "2024-03-01"
KEPT = {"V-2": "stale act", "V-3": "stale plan", "V-1": "ok", "V-4": "stale ok"}


@pytest.fixture(autouse=True)
def _released(scratch):
    shutil.copytree(ROOT / "tests" / "frozen" / "night_1", Path(), dirs_exist_ok=True)


def test_no_asset_is_doubled_and_no_stale_verdict_is_lost():
    assert "damaged" not in night(day=DAY, code=1)
    assert statuses() == KEPT | {"C-2": "act", "C-1": "ok"}
    assert {by_tag()[tag]["stale_since"] for tag in ("V-2", "V-3", "V-4")} == {"2024-01-01"}
    assert "11.50 mm" in by_tag()["V-2"]["reason"]
    assert json.loads((OUT / STATE_FILE).read_bytes().splitlines()[0])["version"] == 2
    assert redone(day=DAY, code=1) == 0
    night(day="2024-09-01", code=1)
    assert statuses()["V-3"] == "stale act"


def test_every_file_keeps_its_json():
    before = reports()
    night(day=DAY, code=1)
    assert reports() == sorted([*before, "register/C-1.json", "register/C-2.json"])


def test_a_pooled_verdict_is_kept_until_its_register_can_be_split():
    content = Path("site/register.csv").read_text("utf-8")
    write("register.csv", "")
    night(day=DAY, code=1)
    assert statuses() == KEPT | {"register": "stale act"}
    write("register.csv", content.replace("3.9", "3.9.1"))
    night(day=DAY, code=1)
    assert statuses() == KEPT | {"C-2": "stale act", "C-1": "ok"}


def test_a_run_on_one_file_keeps_the_others():
    night(day=DAY, paths=["site/register.csv"])
    assert {tag: each.split()[-1] for tag, each in statuses().items() if tag in KEPT} == {
        tag: each.split()[-1] for tag, each in KEPT.items()
    }
