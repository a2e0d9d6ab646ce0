"""The site workbook through the nights. `survey` is due on the last day of 2028, at API 570's five years."""

from datetime import date
from pathlib import Path

import pytest

from tests.batch.nights import by_tag, night, read, redone, register, site_workbook, statuses, survey, write
from tests.support import write_workbook
from xlcorrosion.batch import planning

pytestmark = pytest.mark.usefixtures("scratch")
LATE = "2029-06-01"
NO_LIMIT = "Location,Date,Wall (mm)\nA,2020-01-01,10\nA,2024-01-01,9\n"
DEFERRAL = ("A", None, "deferred", date(2028, 12, 1), date(2029, 12, 1), "Chief inspector", "Shutdown moved")


def test_assets_gives_what_a_file_lacks_and_loses_to_the_file_and_to_toml():
    write("unit/bare.csv", NO_LIMIT)
    write("toml.csv", NO_LIMIT)
    write("toml.toml", '"Required wall" = "4 mm"')
    survey("own.csv")
    site_workbook(Assets=[("Tag", "Required wall"), *((tag, "9.5 mm") for tag in ("bare", "own", "toml"))])
    night()
    assert statuses() == {"bare": "act", "own": "ok", "toml": "ok"}
    sources = {each["name"]: each["source"] for each in read("assets/unit/bare.json")["settings"]}
    assert sources["Required wall"] == "xlcorrosion.xlsx, sheet Assets, B2"


def test_a_nearer_workbook_wins_and_reaches_no_higher():
    write("a.csv", NO_LIMIT)
    write("unit/b.csv", NO_LIMIT)
    site_workbook(Assets=[("File", "Required wall (mm)"), ("*", 4)])
    site_workbook("unit", Assets=[("File", "Required wall (mm)"), ("*.csv", 9.5)])
    night()
    assert statuses() == {"b": "act", "a": "ok"}


def test_a_row_may_say_how_its_file_is_read_and_may_give_files_one_tag():
    write("one.csv", "Location,Date,Wall\nA,2020-01-01,10\n")
    write("two.csv", "Location,Date,Wall\nA,2023-01-01,6\n")
    site_workbook(
        Assets=[
            ("Tag", "File", "Units", "Required wall"),
            ("V-9", "one.csv"),
            ("V-9", "two"),
            ("V-9", None, "SI", "4 mm"),
        ]
    )
    night()
    assert statuses() == {"V-9": "act"}


def test_a_listed_asset_with_no_readings_has_no_verdict_but_not_in_a_run_on_one_file():
    survey("a.csv")
    site_workbook(Assets=[("Tag",), ("a",), ("V-404",)])
    night(paths=["site/a.csv"])
    assert statuses() == {"a": "ok"}
    log = night()
    assert "V-404: listed at xlcorrosion.xlsx, sheet Assets, A3" in log
    assert "2 assets in 1 file: 1 no_verdict, 1 ok" in log
    assert statuses() == {"V-404": "no_verdict", "a": "ok"}


def test_a_change_redoes_only_what_it_touches():
    register(A=9, B=9, C=9)
    survey("other.csv")
    assert redone(day=LATE) == 4
    site_workbook(Decisions=[DEFERRAL])
    assert redone(day=LATE) == 1
    assert statuses() == {"A": "plan", "B": "act", "C": "act", "other": "act"}
    site_workbook(
        Decisions=[DEFERRAL],
        Shutdowns=[(None, None, date(2030, 1, 1), "Turnaround")],
        Names=[("Messstelle", "Location")],
    )
    assert redone(day=LATE) == 0
    site_workbook(Decisions=[DEFERRAL], Assets=[("Tag", "Class"), ("B", 2)])
    assert redone(day=LATE) == 1
    assert redone(day="2029-12-02") == 1
    assert statuses()["A"] == "act"


@pytest.mark.parametrize(
    ("column", "cell", "named"),
    [
        (0, "Z", "A2"),
        (0, None, "A2"),
        (2, "defered", "C2"),
        (3, None, "D2"),
        (4, "soon", "E2"),
        (4, date(2020, 1, 1), "E2"),
        (4, "03/04/2030", "E2"),
        (5, None, "F2"),
    ],
)
def test_a_slip_in_a_decision_names_its_cell_and_the_decision_does_not_count(column, cell, named):
    register(A=9, B=9)
    site_workbook(Decisions=[(*DEFERRAL[:column], cell, *DEFERRAL[column + 1 :]), ("B", *DEFERRAL[1:])])
    for _ in range(2):
        assert f"xlcorrosion.xlsx, sheet Decisions, {named}" in night(day=LATE)
        assert f"sheet Decisions, {named}" in str(read("plan.json"))
        assert statuses() == {"A": "act", "B": "plan"}


def test_a_mistyped_setting_or_meaning_is_told():
    survey("a.csv")
    site_workbook(
        Assets=[("Tag", "Maximum intervall"), ("a", "1 year")],
        Names=[("Dicke", "Walll"), ("Ort", "Location", "b.csv")],
    )
    log = night()
    assert 'head the column "Maximum interval"' in log
    assert 'sheet Names, B2: "Walll"' in log
    assert 'sheet Names, C3: no file is "b.csv"' in log
    assert statuses() == {"a": "no_verdict"}


def test_an_item_under_another_header_does_not_defer_the_whole_asset():
    register(A=9, B=9)
    headers = ("Tag", "Spot", "Decision", "Date", "Until", "Approved by")
    write_workbook(Path("site/xlcorrosion.xlsx"), {"Decisions": [headers, ("A", "7", *DEFERRAL[2:6])]})
    assert "sheet Decisions, B2: there is no Item column" in night(day=LATE)
    assert statuses()["A"] == "act"


def test_a_workbook_that_cannot_be_read_leaves_its_assets_stale():
    register(A=9, B=9)
    path = site_workbook(Decisions=[DEFERRAL])
    night(day=LATE)
    path.write_bytes(path.read_bytes()[:500])
    assert "xlcorrosion.xlsx" in night(day=LATE, code=1)
    assert statuses() == {"B": "stale act", "A": "stale plan"}


def test_a_review_closes_a_question_until_its_cells_change():
    def contradict(wall):
        write("two.csv", f"Tag,V-1\n\nLocation,Date,Wall (mm)\nA,2024-01-01,{wall}\n")
        night()
        return statuses()["V-1"]

    write("one.csv", f"Tag,V-1\nRequired wall,4 mm\n\n{NO_LIMIT}")
    assert contradict(9.1) == "no_verdict"
    site_workbook(Decisions=[("V-1", "readings-disagree", "reviewed", date(2024, 1, 1), None, "Engineer")])
    assert [contradict(9.1), contradict(8.9), contradict(9.1)] == ["ok", "no_verdict", "ok"]


def test_shutdowns_go_by_site_and_by_the_tag_of_a_circuit_or_its_equipment(monkeypatch):
    def render_plan(shown, *others, real=planning.render_plan):
        stops.update({each.tag: [stop.name for stop in each.shutdowns] for each in shown.entries})
        return real(shown, *others)

    stops = {}
    monkeypatch.setattr(planning, "render_plan", render_plan)
    rows = "".join(
        f"{names},1,2024-01-01,9,4\n" for names in ("North,P-1,C-1", "North,P-2,C-2", "South,P-3,C-3")
    )
    write("r.csv", f"Site,Equipment,Circuit,Location,Date,Wall (mm),Required wall (mm)\n{rows}")
    day = date(2026, 5, 1)
    site_workbook(
        Shutdowns=[
            ("north", None, day, "All"),
            ("North", "P-2", day, "Own"),
            (None, "c-3", day, "Line"),
            ("East", None, day),
        ]
    )
    assert 'no asset is at "East"' in night()
    assert stops == {"P-1 / C-1": ["All"], "P-2 / C-2": ["All", "Own"], "P-3 / C-3": ["Line"]}


def test_the_workbook_and_its_additions_are_never_assets():
    survey("a.csv")
    Path("site/xlcorrosion additions.xlsx").write_bytes(site_workbook(Names=[]).read_bytes())
    night()
    assert list(by_tag()) == ["a"]


@pytest.mark.parametrize(
    ("tag", "item", "deferred"),
    [
        ("P-1", None, ["P-1 / C-1", "P-1 / C-2"]),
        ("C-2", "1", ["P-1 / C-2"]),
        ("p-2/c-1", "1", ["P-2 / C-1"]),
        ("u/a.csv", None, ["a"]),
        ("P-1", "1", []),
        ("a", None, []),
    ],
)
def test_a_decision_counts_only_where_it_is_clear_whose_it_is(tag, item, deferred):
    rows = "".join(
        f"{names},1,{year}-01-01,9,4\n"
        for names in ("P-1,C-1", "P-1,C-2", "P-2,C-1")
        for year in (2020, 2024)
    )
    write("r.csv", f"Equipment,Circuit,Location,Date,Wall (mm),Required wall (mm)\n{rows}")
    survey("u/a.csv")
    survey("v/a.csv")
    site_workbook(Decisions=[(tag, item, *DEFERRAL[2:])])
    assert ("fits 2 assets" in night(day=LATE)) == (not deferred)
    assert sorted(each["tag"] for each in read("plan.json")["assets"] if each["status"] == "plan") == deferred
