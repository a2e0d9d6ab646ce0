"""The loop from the plan to the field and back. Dates and walls are worked by hand."""

import csv
import json
import re
import shutil
import subprocess
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from tests.support import write_workbook
from xlcorrosion.cli import app
from xlcorrosion.files import read_sheets

SHEET = Path("site", "round.xlsx")
DAY, LATER = "2026-01-15", "2026-03-10"
HEADERS = ["Location", "Date", "Wall (mm)", "Required wall (mm)"]


def history(name, last, wall=9.0):
    """0.25 mm a year. Under API 570 class 1 it is due five years after the year `last`."""
    return [[name, date(last - 4, 3, 1), wall + 1, 4], [name, date(last, 3, 1), wall, 4]]


@pytest.fixture(autouse=True)
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("site").mkdir()
    rows = [["C-1", *row] for row in history("001", 2021) + history("002", 2025)]
    rows += [["C-2", *row] for row in history("001", 2021, 8.0)]
    write_workbook(Path("site/register.xlsx"), {"UT": [["Site", "North"], [], ["Tag", *HEADERS], *rows]})
    write_workbook(Path("site/untagged.xlsx"), {"UT": [HEADERS, *history("=Boot", 2021)]})


def run(*arguments, code=0):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result.output


def survey(code=0, until="2026-06-30", out=SHEET):
    return run("survey", "site", "--until", until, "--out", out, "--as-of", DAY, code=code)


def plan(day=DAY, code=0):
    run("report", "site", "--format", "json", "--as-of", day, "--jobs", 1, code=code)
    return json.loads(Path("reports/plan.json").read_text(encoding="utf-8"))


def due_soon(document):
    return {(each["tag"], each["item"]) for each in document["work"] if (each["due"] or "") < "2027"}


def opened():
    book = openpyxl.load_workbook(SHEET)
    header, *rows = book.active.iter_rows(min_row=6)
    named = [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]
    return book, {row["Tag"].value: row for row in named}


def fill(walls, day=datetime(2026, 3, 9)):
    book, rows = opened()
    book.active["B3"] = day
    for tag, wall in walls.items():
        rows[tag][next(name for name in rows[tag] if name.startswith("Wall"))].value = wall
    book.save(SHEET)


def test_the_sheet_has_the_locations_due_with_their_figures():
    assert "3 locations" in survey()
    _, rows = opened()
    assert sorted(rows) == ["C-1", "C-2", "untagged.xlsx"]
    wanted = ("Location", "Last reading (mm)", "Limit (mm)", "Expected (mm)", "Give or take (mm)")
    assert [rows["C-1"][each].value for each in wanted] == pytest.approx(["001", 9, 4, 7.75, 1.25], abs=0.01)
    assert rows["untagged.xlsx"]["Location"].data_type == "s"


def test_a_filled_sheet_closes_its_jobs_and_a_blank_one_changes_nothing():
    before = plan()
    assert due_soon(before) == {("C-1", "001"), ("C-2", "001"), ("untagged", "=Boot")}
    survey()
    assert plan() == before
    fill({"C-1": 7.8, "untagged.xlsx": 7.7})
    after = plan(LATER)
    assert due_soon(after) == {("C-2", "001")}
    assert {each["tag"]: each["status"] for each in after["assets"]} == {
        "C-1": "ok",
        "C-2": "act",
        "untagged": "ok",
    }


def test_assets_named_by_different_columns_share_a_sheet():
    circuits = [["Tag", "V-1"], [], ["Circuit", *HEADERS]]
    circuits += [[name, *row] for name in "AB" for row in history("1", 2021 if name == "A" else 2025)]
    write_workbook(Path("site/V-1.xlsx"), {"UT": circuits})
    tank = [["Tag", "T-1"], [], ["Course", *HEADERS[1:]], *history("1", 2021)]
    write_workbook(Path("site/T-1.xlsx"), {"UT": tank})
    survey()
    tags = sorted(opened()[1])
    fill(dict.fromkeys(tags, 7.5))
    after = plan(LATER)
    assert (len(tags), len(after["assets"]), due_soon(after)) == (5, 5, set())


def test_a_note_of_a_leak_with_no_reading_reaches_its_asset():
    survey()
    book, rows = opened()
    book.active["B3"], rows["C-2"]["Notes"].value = datetime(2026, 3, 9), "Weeping at the weld"
    book.save(SHEET)
    assert [each["tags"] for each in plan(LATER)["questions"] if "Weeping" in each["message"]] == [["C-2"]]


def test_a_thin_reading_from_the_field_calls_for_action():
    survey()
    fill({"C-1": 3.9})
    first = plan(LATER)["work"][0]
    assert (first["tag"], first["item"], first["exceeded"]) == ("C-1", "001", True)


def test_readings_with_no_date_name_the_cell_for_it():
    survey()
    fill({"C-1": 7.8}, day=None)
    assert "B3" in plan(LATER, code=1)["questions"][0]["place"]


def test_a_deferred_location_is_not_due():
    decisions = [
        ["Tag", "Item", "Decision", "Date", "Until", "Approved by", "Reason"],
        ["C-2", "001", "deferred", date(2026, 1, 5), date(2026, 10, 1), "Integrity engineer", "No access"],
    ]
    write_workbook(Path("site/xlcorrosion.xlsx"), {"Decisions": decisions})
    survey()
    assert "C-2" not in opened()[1]


def test_inches_stay_inches():
    rows = [["Tag", "V-9"], [], ["Location", "Date", "Wall (in)", "Required wall (in)"]]
    rows += [["A", date(2017, 3, 1), 0.5, 0.2], ["A", date(2021, 3, 1), 0.48, 0.2]]
    shutil.rmtree("site")
    Path("site").mkdir()
    write_workbook(Path("site/V-9.xlsx"), {"UT": rows})
    survey()
    assert opened()[1]["V-9"]["Last reading (in)"].value == 0.48
    fill({"V-9": 0.455})
    assert due_soon(plan(LATER)) == set()


def test_only_a_blank_sheet_is_replaced():
    survey()
    survey()
    fill({"C-1": 7.8})
    filled = SHEET.read_bytes()
    assert "may hold readings" in survey(code=2)
    assert "may hold readings" in survey(code=2, out="site/register.xlsx")
    assert SHEET.read_bytes() == filled


def test_nothing_due_writes_nothing_and_a_broken_file_is_named():
    Path("site/broken.xlsx").write_bytes(b"PK\x03\x04")
    said = survey(code=1, until="2026-02-01")
    assert "broken is left out" in said
    assert "nothing was written" in said
    assert not SHEET.exists()


def test_a_sheet_saved_as_text_is_still_known():
    survey()
    fill({"C-2": 6.8})
    with Path("round.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(opened()[0].active.values)
    (sheet,) = read_sheets("round.csv", Path("round.csv").read_bytes())
    *_, last = sheet.rows.values()
    assert list(filter(None, last)) == ["North", "C-2", "001", "6.8", "2026-03-09 00:00:00"]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_colours_a_thin_wall_red_and_a_strange_one_amber(tmp_path):
    survey()
    fill({"C-1": 3.9, "C-2": 8.6, "untagged.xlsx": 7.7})
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "html", SHEET], check=True, timeout=120)
    cells = re.findall(
        r'<td[^>]*bgcolor="#(\w+)"[^>]*sdval="([\d.]+)"', Path("round.html").read_text("utf-8")
    )
    colours = {value: colour.upper() for colour, value in cells}
    assert [colours[each] for each in ("3.9", "8.6", "7.7")] == ["C00000", "FFC000", "FFFDE8"]
