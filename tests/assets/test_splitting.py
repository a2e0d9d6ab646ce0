"""Whose each row is. The expected owners are read off the tables by eye, or are those that made the rows."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook
from openpyxl.comments import Comment

from tests.support import write_workbook
from xlcorrosion.assets.judging import judge
from xlcorrosion.assets.loading import assets_of

TAIL = "Location,Date,Wall (mm)"


def split(folder, text):
    (folder / "r.csv").write_text(text, encoding="utf-8")
    return {each.tag: each for each in assets_of(folder / "r.csv", "r.csv", {"Required wall": "4 mm"})}


def table(header, *names):
    return f"{header},{TAIL}\n" + "".join(f"{each},L{at},2024-01-01,9\n" for at, each in enumerate(names))


def rows(assets):
    return {tag: [row for each in asset.tables for row in each.rows] for tag, asset in assets.items()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (table("Tag", "V-1", "V-2", "v - 1"), {"V-1": [2, 4], "V-2": [3]}),
        (table("Line", "6-P-1", "6-P-2"), {"6-P-1": [2], "6-P-2": [3]}),
        (table("Circuit", "1", "2"), {"r / 1": [2], "r / 2": [3]}),
        (table("Equipment,Circuit", "P-1,A", "P-2,A"), {"P-1 / A": [2], "P-2 / A": [3]}),
        (table("Equipment,Circuit", "P-1,A", "P-1,A", "V-1,"), {"P-1 / A": [2, 3], "V-1": [4]}),
        (
            table("Equipment,Circuit", "P-1,A", ",", ",B", "V-1,"),
            {"P-1 / A": [2, 3], "P-1 / B": [4], "V-1": [5]},
        ),
        (table("Tag", "V-1", "V-1", "", "V-1", "V-2"), {"V-1": [2, 3, 4, 5], "V-2": [6]}),
        (table("Functional location,Equipment", "U-P1,P-1", "U-P2,P-2"), {"P-1": [2], "P-2": [3]}),
        ("Tag,V-1\n\n" + table("Circuit", "C-1", "C-2"), {"V-1": [4, 5]}),
        (table("Site", "North", "South"), {"r": [2, 3]}),
        (
            "Tag,Location,2020-01-01,2024-01-01\nV-1,A,9,8\n,B,9,8\nV-2,A,9,8\n",
            {"V-1": [2, 2, 3, 3], "V-2": [4, 4]},
        ),
    ],
)
def test_rows_go_to_their_owners(tmp_path, text, expected):
    assets = split(tmp_path, text)
    assert {tag: sorted(each) for tag, each in rows(assets).items()} == expected
    assert not [each for asset in assets.values() for each in asset.questions if each.code == "no-owner"]


def test_a_row_that_could_be_anybody_s_is_asked_of_every_asset(tmp_path):
    assets = split(tmp_path, table("Tag", "V-1", "V-1", "", "V-2", "V-2", "V-3"))
    asked = [
        [str(each.place) for each in asset.questions if each.code == "no-owner"] for asset in assets.values()
    ]
    assert asked == [["r.csv, A4"]] * 3


def test_a_setting_may_be_a_column_and_keeps_its_cell(tmp_path):
    assets = split(tmp_path, table("Tag,Site,Confidence", "V-1,North,90 %", "V-2,South,99 %"))
    second = assets["V-2"].settings
    assert (second.text("site"), second.number("confidence")) == ("South", 0.99)
    assert str(second["confidence"].place) == "r.csv, C3"


def test_a_sheet_for_each_vessel_keeps_its_own_settings(tmp_path):
    def sheet(tag, limit):
        return [("Tag", tag), ("Required wall (mm)", limit), (), TAIL.split(","), ("A", date(2024, 1, 1), 9)]

    path = write_workbook(
        tmp_path / "r.xlsx", {"Cover": [("Site", "North")], "1": sheet("V-1", 4), "2": sheet("V-2", 9.5)}
    )
    judged = [judge(each, date(2024, 1, 2)) for each in assets_of(path, path.name, {})]
    found = [(each.tag, each.settings.text("site"), each.verdict.status == "act") for each in judged]
    assert found == [("V-1", "North", False), ("V-2", "North", True)]


@pytest.mark.parametrize(
    "text",
    [
        "Equipment,Life (days)\nP-1,100\nP-2,200\nP-3,300\n",
        "Equipment,Installation,Hours,Failures\nP-1,A,9000,1\nP-2,B,9000,2\n",
    ],
)
def test_a_population_is_not_split(tmp_path, text):
    assert list(split(tmp_path, text)) == ["r"]


@settings(max_examples=20)
@given(
    st.lists(st.tuples(st.sampled_from(["V-1", "V-2", "V-11"]), st.integers(30, 99)), min_size=1, max_size=12)
)
def test_every_reading_lands_once_with_its_own_cell(tmp_path_factory, readings):
    lines = "".join(f"{tag},L{at},2024-01-01,{wall / 10}\n" for at, (tag, wall) in enumerate(readings))
    found = {
        each.cell("wall", at).row: (tag, round(10 * wall))
        for tag, asset in split(tmp_path_factory.mktemp("r"), f"Tag,{TAIL}\n{lines}").items()
        for each in asset.tables
        for at, wall in enumerate(each.numbers("wall"))
    }
    assert found == dict(enumerate(readings, 2))


def test_a_comment_or_a_row_of_another_list_is_its_own_asset_s_and_a_footnote_everybody_s(tmp_path):
    def reported():
        judged = [
            judge(each, date(2024, 1, 2)) for each in assets_of(path, path.name, {"Required wall": "4 mm"})
        ]
        return [
            each.tag for each in judged if any(asked.code == "reported-damage" for asked in each.questions)
        ]

    register = [("Tag", *TAIL.split(",")), *((f"V-{at}", "A", date(2024, 1, 1), 9) for at in (1, 2, 3))]
    findings = [("Tag", "Finding"), ("V-3", "Leak at the flange"), ("V-1", "Painted"), ("V-2", "Painted")]
    path = write_workbook(tmp_path / "r.xlsx", {"UT": register, "Findings": findings})
    assert reported() == ["V-3"]
    book = load_workbook(path)
    book["UT"]["D3"].comment = Comment("Clamp fitted here", "Inspector")
    book.save(path)
    assert reported() == ["V-2", "V-3"]
    book["UT"]["A7"] = "Note: a leak was seen under the rack"
    book.save(path)
    assert reported() == ["V-1", "V-2", "V-3"]
