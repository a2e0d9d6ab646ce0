"""One asset in several files, through the nights.

From 10 mm in 2020 to 6 mm in 2023 is 1.33 mm a year, so the 2 mm left are gone in 18 months and the next
measurement, at half of that, was due in October 2023.
"""

import shutil

import pytest

from tests.batch.nights import by_tag, night, read, redone, register, reports, statuses, survey, write, yearly

pytestmark = pytest.mark.usefixtures("scratch")


def test_the_asset_takes_the_names_of_its_latest_file_and_each_file_keeps_its_json():
    yearly(2020, 10)
    night("--format", "json,xlsx")
    yearly(2023, 6, "v - 1", "later/new.csv")
    assert "1 asset in 2 files" in night("--format", "json,xlsx")
    (asset,) = by_tag().values()
    assert (asset["status"], asset["due"][:7]) == ("act", "2023-10")
    assert asset["files"] == ["V-1 2020.csv", "later/new.csv"]
    assert reports() == ["V-1 2020.json", "later/new.json", "later/new.xlsx"]
    assert read("assets/V-1 2020.json") == read("assets/later/new.json")
    assert redone() == 0


@pytest.mark.parametrize("fate", ["gone", "empty", "bad cell"])
@pytest.mark.parametrize("year", [2019, 2023])
def test_it_is_never_ok_on_the_rest(fate, year):
    paths = {each: yearly(each, wall) for each, wall in ((2019, 10), (2021, 9.9), (2023, 9.8))}
    night()
    assert statuses() == {"V-1": "ok"}
    content = paths[year].read_bytes()
    {
        "gone": paths[year].unlink,
        "empty": lambda: paths[year].write_bytes(b""),
        "bad cell": lambda: yearly(year, "1.2.3"),
    }[fate]()
    for _ in range(2):
        night(code=int(fate != "gone"))
        assert statuses() == {"V-1": "stale no_verdict"}
        assert paths[year].name in by_tag()["V-1"]["problems"][0]
        assert "ok" not in {read(f"assets/{each}")["status"] for each in reports()}
    paths[year].write_bytes(content)
    night()
    assert statuses() == {"V-1": "ok"}


def test_losing_the_file_that_called_for_action_does_not_lose_the_call():
    yearly(2021, 10)
    yearly(2022, 10)
    thin = yearly(2023, 3)
    night()
    thin.unlink()
    night()
    assert statuses() == {"V-1": "stale act"}
    assert "3.0" in by_tag()["V-1"]["reason"]
    assert any(job["action"] != "answer" and job["due"] <= "2024" for job in read("plan.json")["work"])
    night("--retire", thin.name)
    assert statuses() == {"V-1": "ok"}
    assert reports() == ["V-1 2021.json", "V-1 2022.json"]


def test_a_new_survey_is_still_judged_while_an_old_file_is_missed():
    old = yearly(2019, 10)
    yearly(2021, 9.9)
    night()
    old.unlink()
    yearly(2023, 3)
    night()
    assert statuses() == {"V-1": "stale act"}


def test_a_file_that_is_moved_or_copied_changes_no_verdict():
    old = yearly(2020, 10)
    yearly(2023, 9.9)
    night()
    due = by_tag()["V-1"]["due"]
    shutil.copy("site/V-1 2023.csv", "site/V-1 2023 - Copy.csv")
    old.rename("site/archive.csv")
    night()
    asset = by_tag()["V-1"]
    assert (asset["status"], asset["stale"], asset["due"], asset["file"]) == (
        "ok",
        False,
        due,
        "V-1 2023.csv",
    )


def test_one_file_reported_into_the_site_is_joined_with_those_known():
    yearly(2020, 10)
    survey("other.csv")
    night()
    assert redone(paths=[str(yearly(2023, 6))]) == 1
    assert statuses() == {"V-1": "act", "other": "ok"}


def test_correcting_a_tag_doubles_nothing():
    yearly(2020, 10)
    yearly(2023, 6, "V-I", "new.csv")
    night()
    yearly(2023, 6, "V-1", "new.csv")
    night()
    assert statuses() == {"V-1": "act"}


def test_a_list_of_new_readings_joins_a_circuit_and_a_file_with_no_tag():
    register(A=9, B=9)
    survey("unit/a.csv")
    night()
    write("field.csv", "Tag,Location,Date,Wall (mm)\nB,1,2024-06-01,3\nunit/a.csv,A,2024-06-01,3\n")
    assert redone(day="2024-07-01") == 2
    assert statuses() == {"B": "act", "a": "act", "A": "ok"}
    assert by_tag()["a"]["file"] == "unit/a.csv"


def test_a_file_s_name_joins_nothing_and_nor_does_a_tag_at_another_site():
    survey("V-1.csv")
    yearly(2023, 9, name="north.csv", more="Site,North\n")
    yearly(2023, 9, name="south.csv", more="Site,South\n")
    night()
    assert len(read("plan.json")["assets"]) == 3


def test_without_its_latest_survey_it_is_not_called_overdue():
    yearly(2010, 10)
    yearly(2014, 9.9)
    latest = yearly(2023, 9.8)
    night()
    work = read("plan.json")["work"]
    latest.unlink()
    night()
    assert statuses() == {"V-1": "stale no_verdict"}
    assert [job["due"] for job in read("plan.json")["work"] if job["action"] != "answer"] == [
        job["due"] for job in work
    ]
    assert read("assets/V-1 2023.json")["last_verdict"]["status"] == "ok"


def test_a_hyphen_or_a_missing_site_does_not_part_a_history():
    yearly(2020, 10, "V-101", more="Site,North\n")
    yearly(2023, 6, "V101")
    night()
    (asset,) = by_tag().values()
    assert (asset["status"], asset["site"], len(asset["files"])) == ("act", "North", 2)
    yearly(2020, 10, "V-101", "south.csv", more="Site,South\n")
    yearly(2023, 9.9, "V101")
    night()
    found = {each["site"]: each for each in read("plan.json")["assets"]}
    assert found.keys() == {"North", "South", None}
    assert "V101 is a tag at North and South" in str(read(found[None]["reports"]["json"])["questions"])
    assert found[None]["status"] != "ok"


@pytest.mark.parametrize("tags", ["A", "AB"])
def test_a_field_sheet_never_names_a_report(tags):
    register(A=9, B=9)
    night()
    before = reports()
    printed = "Due,Last read,Last reading (mm),Limit (mm),Expected (mm),Give or take (mm)"
    rows = "".join(f"{tag},1,,,,,,,3,2024-06-01\n" for tag in tags)
    write("round.csv", f"Tag,Location,{printed},Wall (mm),Date\n{rows}")
    night(day="2024-07-01")
    assert reports() == [*before, "round.json"]
    assert read("assets/register/A.json")["status"] == "act"
