"""An asset's files, joined. The yardstick is the same readings in one file."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlcorrosion.batch.gathering import assess_paths

HEAD = "Location,Date,Wall (mm)\n"
LIMIT = "Required wall,4 mm\n"
HISTORY = [
    f"{name},{year}-01-01,{wall}\n"
    for name, walls in (("A", (10, 9.5, 8.6)), ("B", (10, 9.9, 9.8)))
    for year, wall in zip((2016, 2020, 2024), walls, strict=True)
]
WALLS = "Wall (mm)\n" + "\n".join(map(str, (1.9, 1.95, 2.0, 1.85, 1.92, 1.97, 1.9)))


def joined(folder, *files):
    for number, text in enumerate(files):
        (folder / f"{number}.csv").write_text(f"Tag,V-1\n{text}", encoding="utf-8")
    (assessment,) = assess_paths([folder], date(2024, 6, 1), {})
    return assessment


def readings(assessment):
    return sum(map(len, assessment.tables))


def withheld(assessment):
    return [each.code for each in assessment.questions if each.effect != "inform"]


@settings(max_examples=15)
@given(st.lists(st.sets(st.integers(0, 2), min_size=1), min_size=6, max_size=6))
def test_however_a_history_is_spread_and_repeated_it_is_judged_as_one_file(tmp_path_factory, homes):
    files = ["".join(row for row, home in zip(HISTORY, homes, strict=True) if at in home) for at in range(3)]
    spread = joined(tmp_path_factory.mktemp("a"), *(f"{LIMIT}\n{HEAD}{each}" for each in files if each))
    whole = joined(tmp_path_factory.mktemp("b"), f"{LIMIT}\n{HEAD}{''.join(HISTORY)}")
    assert (spread.verdict, readings(spread)) == (whole.verdict, 6)


def test_the_latest_survey_s_settings_count_and_earlier_ones_fill_the_gaps(tmp_path):
    found = joined(
        tmp_path,
        f"Required wall,5 mm\n\n{HEAD}A,2024-01-01,9\n",
        f"{LIMIT}Description,Drum\n\n{HEAD}A,2020-01-01,10\n",
    )
    assert found.sections[0].inputs.settings.number("required_wall") == 5
    assert (found.settings.text("description"), found.file, found.files) == (
        "Drum",
        "0.csv",
        ("1.csv", "0.csv"),
    )


def test_one_reading_in_two_units_is_no_contradiction(tmp_path):
    found = joined(
        tmp_path,
        f"{LIMIT}\n{HEAD}A,2020-01-01,7.2\nA,2024-01-01,7.11\n",
        "\nLocation,Date,Wall (in)\nA,2024-01-01,0.280\n",
    )
    assert (readings(found), withheld(found)) == (2, [])


@pytest.mark.parametrize(("wall", "status"), [(9.2, "no_verdict"), (3, "act")])
@pytest.mark.parametrize("order", [1, -1])
def test_files_that_disagree_on_a_reading_name_both_cells_and_the_worse_is_judged(
    tmp_path, wall, status, order
):
    files = [f"{LIMIT}\n{HEAD}A,2020-01-01,10\nA,2024-01-01,{each}\n" for each in (9, wall)]
    found = joined(tmp_path, *files[::order])
    (asked,) = (str(each) for each in found.questions if each.code == "readings-disagree")
    assert (found.verdict.status, "0.csv, C6" in asked, "1.csv, C6" in asked) == (status, True, True)


def test_files_that_disagree_on_a_fact_that_cannot_change_are_asked_about(tmp_path):
    files = (f"{LIMIT}In service,{year - 20}-01-01\n\n{HEAD}A,{year}-01-01,9\n" for year in (2020, 2024))
    assert withheld(joined(tmp_path, *files)) == ["files-disagree"]


def test_a_survey_with_no_date_does_not_borrow_another_s(tmp_path):
    found = joined(
        tmp_path,
        f"{LIMIT}Inspection date,2024-01-01\n\nLocation,Wall (mm)\nA,9\n",
        "\nLocation,Wall (mm)\nA,8.9\n",
    )
    assert found.verdict.status != "ok"
    assert [day for each in found.tables for day in each.dates("date")] == [None, date(2024, 1, 1)]


def test_tubes_with_no_numbers_count_once_in_a_copy_that_was_saved_again(tmp_path):
    text = f"Required wall,0.8 mm\nInspection date,2024-01-01\n\n{WALLS}\n"
    assert readings(joined(tmp_path, text, f"Description,Cooler\n{text}", text.replace("2024", "2020"))) == 14


def test_exports_of_work_orders_that_overlap_count_each_order_once(tmp_path):
    orders = [f"{2018 + at}-03-01,X\n" for at in range(6)]
    head = (
        "Mission time,1 year\nAllowed probability,90 %\nInspection date,{}-01-01\n\nFailure date,Breakdown\n"
    )
    found = joined(tmp_path, head.format(2022) + "".join(orders[:4]), head.format(2024) + "".join(orders[2:]))
    assert (readings(found), withheld(found)) == (6, [])
