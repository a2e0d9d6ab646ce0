"""Finding and typing tables. Expected values are those written into each file, with 25.4 mm to the inch."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.reading.books import only_table, problems, read, read_rows, read_text
from tests.support import assess_rows, write_workbook

MARCH, JUNE = date(2021, 3, 25), date(2023, 6, 14)


def test_a_long_table_under_title_rows_keeps_each_cell_address(tmp_path):
    rows = [["IRIS survey"], [], [None, "Tube", "Date", "Wall (mm)"]]
    rows += [[None, "R1-T4", MARCH, 1.9], [None, 17, JUNE, "1.75"]]
    table = only_table(read_rows(tmp_path, rows))
    assert list(table.numbers("wall")) == [1.9, 1.75]
    assert table.dates("date") == [MARCH, JUNE]
    assert table.texts("tube") == ["R1-T4", "17"]
    assert str(table.cell("wall", 1)) == "E-101.xlsx, sheet Readings, D5"


@pytest.mark.parametrize("headers", [[MARCH, JUNE], ["2021-03-25", "Wall 14/06/2023"]])
def test_a_wide_table_by_date_becomes_long(tmp_path, headers):
    rows = [["Tube", *headers], [1, 1.9, 1.8], [2, 2.0, None], [3, 1.7, 1.6]]
    table = only_table(read_rows(tmp_path, rows, Units="SI"))
    assert list(table.numbers("wall")) == [1.9, 2.0, 1.7, 1.8, 1.6]
    assert table.dates("date") == [MARCH] * 3 + [JUNE] * 2
    assert table.cell("wall", 4).within_file == "sheet Readings, C4"


def test_a_wide_table_by_age_converts_years_and_inches(tmp_path):
    rows = [["Tube", "Wall at 480 days (in)", "Wall at 4 years (in)"], [1, 0.08, 0.07]]
    table = only_table(read_rows(tmp_path, rows))
    assert list(table.numbers("age")) == [480, 1461]
    assert list(table.numbers("wall")) == [2.032, 1.778]
    assert table.columns["wall"].unit.symbol == "in"


@pytest.mark.parametrize("header", ["Wall (mm)", "WALL  [mm]", "min_wall_mm", "Espessura\nmínima (mm)"])
def test_headers_match_through_synonyms(tmp_path, header):
    assert list(only_table(read_rows(tmp_path, [[header], [1.5], [1.6]])).numbers("wall")) == [1.5, 1.6]


def test_a_user_may_add_a_synonym(tmp_path):
    (tmp_path / "xlcorrosion.toml").write_text('[synonyms]\nWall = ["Wanddicke"]\n', encoding="utf-8")
    assert list(only_table(read_rows(tmp_path, [["Wanddicke (mm)"], [1.5]])).numbers("wall")) == [1.5]


def test_macro_workbooks_and_text_files_read_alike(tmp_path):
    macros = write_workbook(tmp_path / "E-101.xlsm", {"Any": [["Age (days)", "Wall (mm)"], [459, 1.5]]})
    for book in read(macros), read_text(tmp_path, "Age (days),Wall (mm)\n459,1.5\n"):
        table = only_table(book)
        assert (table.numbers("age")[0], table.numbers("wall")[0]) == (459, 1.5)


def test_every_bad_cell_is_named_at_once(tmp_path):
    book = read_rows(tmp_path, [["Date", "Wall (mm)"], [MARCH, "1.2.3"], [MARCH, 1.5], ["soon", "?0.5"]])
    assert problems(book) == [
        'E-101.xlsx, sheet Readings, B2: "1.2.3" is not a number',
        'E-101.xlsx, sheet Readings, A4: "soon" is not a date; write it like 2021-03-25',
        'E-101.xlsx, sheet Readings, B4: "?0.5" is not a number',
    ]


def test_a_measurement_without_a_unit_names_its_column(tmp_path):
    rows = [["Tube", "Wall"], [1, 0.08], [2, 0.07]]
    (problem,) = problems(read_rows(tmp_path, rows))
    assert problem.startswith("E-101.xlsx, sheet Readings, B1: Wall has no unit")
    assert list(only_table(read_rows(tmp_path, rows, Units="US")).numbers("wall")) == [2.032, 1.778]


def test_rows_without_a_reading_are_counted(tmp_path):
    rows = [["Tube", "Wall (mm)"], [1, 1.5], [2, "not inspected"], [3, 1.7], ["Average", 1.6]]
    table = only_table(read_rows(tmp_path, rows))
    assert table.numbers("wall")[[0, 2]].tolist() == [1.5, 1.7]
    assert table.columns["wall"].said == {1: "not inspected"}
    assert [each.place.row for each in table.skipped] == [5]


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "empty"), (b"PK\x03\x04 cut", "damaged"), (b"\xd0\xcf\x11\xe0", "password")]
)
def test_a_file_that_is_no_workbook_is_one_problem(tmp_path, content, cause):
    (tmp_path / "E-101.xlsx").write_bytes(content)
    (problem,) = problems(read(tmp_path / "E-101.xlsx"))
    assert cause in problem


@given(st.lists(st.floats(0.01, 999), min_size=1, max_size=20), st.integers(0, 4), st.integers(0, 3))
def test_walls_come_back_wherever_the_table_stands(tmp_path_factory, walls, down, across):
    lines = [",".join([""] * across + [str(cell)]) for cell in ["Wall (mm)", *walls]]
    table = only_table(read_text(tmp_path_factory.mktemp("book"), "\n" * down + "\n".join(lines)))
    assert list(table.numbers("wall")) == pytest.approx(walls, rel=1e-14)
    assert (table.cell("wall", 0).row, table.cell("wall", 0).column) == (down + 2, across + 1)


def test_an_unreadable_cell_does_not_hide_a_failed_tube(tmp_path):
    rows = [["Required wall (mm)", 0.8], [], ["Wall (mm)"], [1.5], [1.6], [0.5], [1.4], ["thin"]]
    verdict = assess_rows(tmp_path, rows).verdict
    assert verdict.status == "error"
    assert '"thin" is not a number' in verdict.reason
    assert "0.50 mm" in verdict.reason
