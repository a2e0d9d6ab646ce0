"""Running the report command on a small synthetic site in the working folder, and reading what it left."""

import json
import os
import re
import time
from pathlib import Path

from typer.testing import CliRunner

from tests.support import write_workbook
from xlcorrosion.batch import workers
from xlcorrosion.batch.tasks import ReadTask, ReportTask
from xlcorrosion.cli import app

OUT = Path("reports")
DAY = "2024-01-01"
DO_TASK = workers.do_task


def in_this_process(monkeypatch):
    """For tests that are not about processes: quicker, and it lets them patch the job."""
    monkeypatch.setattr(workers.Crew, "run", lambda _, tasks: map(DO_TASK, tasks))


def survey(name, wall=9.0):
    """Loses 0.25 mm a year, so under API 570 class 1 it is next due five years on, early in 2029."""
    path = Path("site", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = f"Location,Date,Wall (mm)\nA,2020-01-01,10\nA,2024-01-01,{wall}\n"
    path.write_text(f"Required wall,4 mm\n\n{rows}", encoding="utf-8")
    return path


def night(*options, paths=("site",), day=DAY, code=0):
    arguments = ["report", *paths, "--format", "json", "--as-of", day, *options]
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert code in (None, result.exit_code), result.output
    return result.output


def read(name, out=OUT):
    return json.loads((out / name).read_text(encoding="utf-8"))


def plan(out=OUT):
    return {asset["file"]: asset for asset in read("plan.json", out)["assets"]}


def verdict(result):
    return result["status"], result["due"], result["reason"]


def unruly(task):
    """A worker's job, which dies in reading, or hangs in reporting on, files so named."""
    if not task.mishap and task.path.stem == "crash" and isinstance(task, ReadTask):
        os._exit(9)
    if not task.mishap and task.path.stem == "hang" and isinstance(task, ReportTask):
        task.path.with_suffix(".pid").write_text(str(os.getpid()), encoding="utf-8")
        time.sleep(120)
    return DO_TASK(task)


def write(name, text):
    path = Path("site", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def register(name="register.csv", **walls):
    """A circuit for each latest wall. Each was 10 mm four years before, and needs 4 mm."""
    rows = "".join(f"{tag},1,2020-01-01,10\n{tag},1,2024-01-01,{wall}\n" for tag, wall in walls.items())
    return write(name, f"Required wall,4 mm\n\nTag,Location,Date,Wall (mm)\n{rows}")


def yearly(year, wall, tag="V-1", name=None, more=""):
    settings = f"Tag,{tag}\nRequired wall,4 mm\nInspection date,{year}-01-01\n{more}"
    return write(name or f"{tag} {year}.csv", f"{settings}\nLocation,Wall (mm)\nA,{wall}\n")


def site_workbook(folder="", **sheets):
    """Rows go under the usual headers, but those of Assets bring their own."""
    headers = {
        "Names": [("Name", "Means", "File")],
        "Decisions": [("Tag", "Item", "Decision", "Date", "Until", "Approved by", "Reason")],
        "Shutdowns": [("Site", "Tag", "Start", "Name")],
    }
    Path("site", folder).mkdir(parents=True, exist_ok=True)
    filled = {name: [*headers.get(name, ()), *rows] for name, rows in sheets.items()}
    return write_workbook(Path("site", folder, "xlcorrosion.xlsx"), filled)


def by_tag(out=OUT):
    assets = read("plan.json", out)["assets"]
    tagged = {asset["tag"]: asset for asset in assets}
    assert len(tagged) == len(assets), "an asset is doubled"
    return tagged


def statuses():
    return {tag: "stale " * each["stale"] + each["status"] for tag, each in by_tag().items()}


def redone(*options, **more):
    return int(re.search(r"\((\d+) redone", night(*options, **more))[1])


def reports():
    folder = OUT / "assets"
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
