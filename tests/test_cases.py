"""Synthetic files that are hard to read or to judge, each with the verdict that cases.toml gives it."""

import json
import tomllib

import pytest
from typer.testing import CliRunner

from tests.support import ROOT
from xlcorrosion.cli import app

FOLDER = ROOT / "tests" / "cases"
TOPICS = tomllib.loads((FOLDER / "cases.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "case", [case for cases in TOPICS.values() for case in cases], ids=lambda case: case["path"]
)
def test_the_plan_is_right(case, tmp_path):
    options = ["--out", str(tmp_path), "--format", "json", "--as-of", "2026-12-21", "--jobs", "1"]
    options += [word for setting in case.get("set", ()) for word in ("--set", setting)]
    CliRunner().invoke(app, ["report", str(FOLDER / case["path"]), *options], catch_exceptions=False)
    assets = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))["assets"]
    first = assets[0]
    assert first["status"] in case["status"], f"{case['why']}, but: {first['reason']}"
    assert len(assets) == case.get("assets", len(assets))
    if "due" in case:
        earliest, latest = map(str, case["due"])
        assert earliest <= min(each["due"] for each in assets if each["due"]) <= latest
    if first["status"] in ("no_verdict", "error"):
        assert case.get("names", "").casefold() in " ".join([first["reason"], *first["problems"]]).casefold()
