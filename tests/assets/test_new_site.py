"""`xlcorrosion new site`, as somebody would use it: make it, fill in its yellow cells, and run the report."""

from pathlib import Path

import pytest
from openpyxl import load_workbook
from typer.testing import CliRunner

from tests.batch.nights import in_this_process, night, read, register, statuses, survey, write
from xlcorrosion.cli import app

BOOK = Path("site/xlcorrosion.xlsx")
GERMAN = "Messstelle,Datum,Restwand (mm),Grenzwert (mm)\n1,2020-01-01,4.6,4.5\n1,2024-01-01,4.4,4.5\n"
NO_LIMIT = "Tag,001\n\nLocation,Date,Wall (mm)\nA,2020-01-01,10\nA,2024-01-01,9\n"
ANSWERS = {
    "Units": "SI",
    "Date order": "DMY",
    "Required wall": "4 mm",
    "Mission time": "1 year",
    "Allowed probability": "30 %",
    "Current age": "100 days",
    "Diameter": "500 mm",
    "Nominal wall": "10 mm",
    "Grade": "X52",
    "SMYS": None,
    "MAOP": "5 MPa",
}
MEANINGS = {
    "Messstelle": "Location",
    "Datum": "Date",
    "Restwand (mm)": "Wall",
    "Grenzwert (mm)": "Required wall",
}


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    in_this_process(monkeypatch)


def new_site(code=0, folder="site"):
    result = CliRunner().invoke(app, ["new", "site", folder], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result.output


def yellow(sheet):
    cells = (
        cell for row in sheet.iter_rows(min_row=2) for cell in row if cell.fill.fgColor.rgb == "FFFFF2CC"
    )
    return {(sheet.cell(cell.row, 1).value, sheet.cell(1, cell.column).value): cell for cell in cells}


def test_filling_in_the_yellow_cells_answers_the_questions():
    for unit in "ab":
        write(f"{unit}/P-{unit}.csv", GERMAN)
    write("bare.csv", NO_LIMIT)
    register(A=9, B=9)
    assert "5 assets, 1 missing setting, 4 unknown names" in new_site()
    book = load_workbook(BOOK)
    yellow(book["Assets"])["001", "Required wall"].value = "4 mm"
    for (name, _), cell in yellow(book["Names"]).items():
        cell.value = MEANINGS[name]
    book.save(BOOK)
    night()
    assert statuses() == {"P-a": "act", "P-b": "act", "001": "ok", "A": "ok", "B": "ok"}


@pytest.mark.parametrize(
    "text",
    [
        "Tag,Location,Date,Wall\nA,1,03/04/2019,9\nA,1,03/04/2023,8.9\nB,1,03/04/2019,9\nB,1,03/04/2023,8.9\n",
        "Tag,P-1\nInspection date,2024-01-01\n\nHours,Failures\n90000,1\n",
        "Inspection date,2024-01-01\n\nLife (days)\n3000\n3300\n3600\n4000\n",
        "Inspection date,2024-01-01\nCorrosion rate,0.1 mm/year\n\n"
        "Distance (m),Depth (%),Length (mm)\n10,15,40\n",
    ],
    ids=["register", "failures", "lives", "pipeline"],
)
def test_each_study_gets_a_verdict_from_the_settings_that_it_lists(text):
    """How to read a file is asked first, and only then can it be known what else it lacks."""
    write("a.csv", text)
    for _ in range(2):
        new_site()
        for path in Path("site").glob("*additions.xlsx"):
            Path("site/more").mkdir()
            Path("site/a.csv").rename("site/more/a.csv")
            path.rename("site/more/xlcorrosion.xlsx")
        for path in Path("site").rglob(BOOK.name):
            book = load_workbook(path)
            for (_, setting), cell in yellow(book["Assets"]).items():
                cell.value = ANSWERS[setting]
            book.save(path)
    night()
    assert set(statuses().values()) <= {"ok", "plan", "act"}


def test_an_unknown_column_that_could_matter_is_listed_with_its_guess():
    rows = "A,2020-01-01,10,9.5\nA,2024-01-01,9,9.5\n"
    write(
        "a.csv",
        f"Required wall,4 mm\n\nLocation,Date,Wall (mm),Grenze (mm)\n{rows}",
    )
    new_site()
    (name, _, _, note), *others = list(load_workbook(BOOK)["Names"].values)[1:]
    assert (name, others) == ("Grenze (mm)", [])
    assert note.startswith("In a.csv. Is it")


def test_left_as_it_is_it_changes_nothing():
    for name in ("a.csv", "unit/a.csv", "b.csv"):
        survey(name)
    write("bare.csv", NO_LIMIT)
    register(**{"=A": 9, "<r>B</r>": 3})
    night()
    before = read("plan.json")
    new_site()
    assert "0 redone" in night()
    assert read("plan.json") == before


def test_it_offers_the_answers():
    register(A=9, B=9)
    new_site()
    book = load_workbook(BOOK)
    offered = {
        (sheet.title, str(rule.sqref)[0]): rule.formula1
        for sheet in book
        for rule in sheet.data_validations.dataValidation
    }
    assert offered["Decisions", "C"] == '"deferred,repaired,replaced,plugged,reviewed"'
    assert offered["Decisions", "A"] == '"A,B"'
    listed = {
        cell.value for (cell,) in book["Lists"][offered["Names", "B"].partition("!")[2].replace("$", "")]
    }
    assert listed >= {"ignore", "Wall", "Required wall", "Tag", "Circuit"}


def test_one_that_is_there_is_kept_and_the_additions_go_beside_it():
    survey("a.csv")
    new_site()
    before = BOOK.read_bytes()
    assert "nothing to add" in new_site()
    for name in ("b.csv", "b.csv", "c.csv"):
        survey(name)
        new_site()
    added = {
        path.name: [row[0] for row in load_workbook(path)["Assets"].values][1:]
        for path in Path("site").glob("* *.xlsx")
    }
    assert added == {"xlcorrosion additions.xlsx": ["b"], "xlcorrosion additions 2.xlsx": ["b", "c"]}
    assert BOOK.read_bytes() == before


def test_a_wrong_folder_or_a_damaged_workbook_is_named_and_nothing_is_written():
    assert "not a folder" in new_site(2, "nowhere")
    write(BOOK.name, "")
    assert "xlcorrosion.xlsx: the file is empty" in new_site(1)
    assert list(Path("site").iterdir()) == [BOOK]
