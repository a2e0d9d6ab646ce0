"""Following a message's remedy. Expected values are those written into each file."""

from datetime import date

import pytest

from tests.reading.books import only_table, problems, read, read_rows
from tests.support import write_workbook
from xlcorrosion.studies.catalogue import studies

DAY = date(2026, 3, 17)


def test_an_unknown_table_is_told_its_headers_its_nearest_study_and_what_it_lacks(tmp_path):
    rows = [["Odometer (m)", "Sort", "Djup (%)", "Length (mm)"], [10.5, "x", 15, 30], [22.1, "x", 31, 42]]
    (problem,) = problems(read_rows(tmp_path, rows))
    assert "pipeline table, but it has no column for Depth:" in problem
    assert all(f'"{header}"' in problem for header in rows[0])
    assert "tubes" not in problem
    table = only_table(read_rows(tmp_path, rows, **{"Depth column": "C"}))
    assert table.numbers("depth_share").tolist() == [0.15, 0.31]


def test_letters_name_the_columns_of_a_table_with_no_known_header(tmp_path):
    rows = [["Raport"], [], ["Punkt", "Kiedy", "Grubość (mm)"], ["P1", DAY, 7.1], ["P2", DAY, 6.4]]
    (problem,) = problems(read_rows(tmp_path, rows))
    assert '"Grubość (mm)"' in problem
    letters = {"Location column": "A", "Date column": "b", "Wall column": "C"}
    table = only_table(read_rows(tmp_path, rows, **letters))
    assert (table.texts("location"), table.numbers("wall").tolist()) == (["P1", "P2"], [7.1, 6.4])


def test_a_letter_stands_for_its_header_on_other_sheets(tmp_path):
    first = [["CML", "Date", "Ergebnis (mm)"], ["A", DAY, 7.1], ["B", DAY, 7.2]]
    second = [["CML", "Ergebnis (mm)", "Size (in)", "Date"], ["C", 6.4, 8, DAY]]
    book = read(write_workbook(tmp_path / "A.xlsx", {"1": first, "2": second}), **{"Wall column": "C"})
    assert [table.numbers("wall").tolist() for table in book.tables] == [[7.1, 7.2], [6.4]]


@pytest.mark.parametrize("header", ["Depth, %WT/OD", "Depth (% of t)", "Djup % av vägg", "% Djup"])
def test_a_header_with_per_cent_is_never_a_length(tmp_path, header):
    rows = [["Distance (m)", header, "Length (mm)"], [10.5, 12.5, 30]]
    table = only_table(read_rows(tmp_path, rows, Units="SI", **{"Depth column": header}))
    assert table.numbers("depth_share").tolist() == [0.125]


def test_a_depth_with_no_unit_is_not_advised_to_take_that_of_units(tmp_path):
    rows = [["Distance (m)", "Depth", "Length (mm)"], [10.5, 12, 30]]
    (problem,) = problems(read_rows(tmp_path, rows))
    assert '"Depth unit"' in problem
    assert '"Units"' not in problem
    assert any("per cent" in each for each in read_rows(tmp_path, rows, Units="SI").warnings)


def test_a_column_of_units_serves_each_row(tmp_path):
    rows = [["CML", "Date", "Wall", "UoM"], ["A", DAY, 0.25, "in"], ["B", DAY, 7.1, "mm"]]
    assert only_table(read_rows(tmp_path, rows)).numbers("wall").tolist() == [6.35, 7.1]


@pytest.mark.parametrize(
    "head",
    [
        ["Reading 1", "Reading 2", "Reading 3"],
        ["Thickness A", "Thickness B", "Thickness C"],
        ["1st reading", "2nd reading", "3rd reading"],
        ["12:00", "4:00", "8:00"],
        ["0° or single", "120°", "240°"],
    ],
)
def test_numbered_columns_are_positions(tmp_path, head):
    table = only_table(read_rows(tmp_path, [["CML", "Date", *head], ["A", DAY, 7.1, 7.0, 3.1]], Units="SI"))
    assert (table.texts("position"), table.numbers("wall").tolist()) == (head, [7.1, 7.0, 3.1])


def test_unknown_names_follow_the_kind_of_the_other_sheet(tmp_path):
    shell, nozzles = (
        [["CML", "Date", "Wall (mm)"], [1, DAY, 9.1]],
        [["Stutzen", "Date", "Wall (mm)"], ["N2", DAY, 2.9]],
    )
    book = read(write_workbook(tmp_path / "A.xlsx", {"Shell": shell, "Other": nozzles}))
    assert [table.layout for table in book.tables] == [studies()["thickness"].layout] * 2
