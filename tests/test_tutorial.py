"""The synthetic site tells the story of docs/tutorial.md, on whatever day it is made."""

import json
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from tests.batch.nights import in_this_process
from xlcorrosion.batch.writing import write_whole
from xlcorrosion.cli import app
from xlcorrosion.commands.example_site import example_site


def plan(day):
    result = CliRunner().invoke(app, ["report", "demo", "--format", "json", "--as-of", str(day)])
    assert result.exit_code == 0, result.output
    document = json.loads(Path("reports/plan.json").read_text(encoding="utf-8"))
    return document, {each["tag"]: each for each in document["assets"]}


@pytest.mark.parametrize("day", [date(2027, 1, 1), date(2032, 2, 29)])
def test_the_story(day, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    in_this_process(monkeypatch)
    for path, content in example_site(day).items():
        write_whole("demo" / path, content)
    document, assets = plan(day)
    statuses = [assets[each]["status"] for each in ("P-1014", "P-1022", "D-305", "P-1001")]
    assert (statuses, len(assets["V-210"]["files"])) == (["act", "plan", "no_verdict", "ok"], 3)
    assert {each["tag"] for each in document["work"] if each["deferral"]} == {"P-1022"}
    assert all(each["jobs"] for each in document["shutdowns"])
    assert {tag for each in document["questions"] for tag in each["tags"]} == {"D-305"}

    book = openpyxl.load_workbook("demo/xlcorrosion.xlsx")
    book["Names"].append(["Red line", "Required wall"])
    book.save("demo/xlcorrosion.xlsx")
    document, assets = plan(day)
    assert (document["questions"], assets["D-305"]["status"]) == ([], "plan")
