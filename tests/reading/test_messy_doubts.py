"""Files that are truly ambiguous: the message names the cause and a setting, and that setting settles it."""

from dataclasses import replace
from datetime import date

import openpyxl
import pytest

from tests.reading.books import only_table, problems, read, read_rows, read_text
from tests.reading.samples import SAMPLES, assessed, result, save_book, save_text
from tests.support import ROOT
from xlcorrosion.model.place import column_letters


def complaints(assessment):
    """A pipeline's unreadable rows are warnings, as the rest of the line is still assessed."""
    return " ".join([*map(str, assessment.problems), *assessment.warnings])


def with_first_reading(sample, cell):
    first = list(sample.body[0])
    first[sample.reading] = cell
    return replace(sample, body=[first, *sample.body[1:]])


@pytest.mark.parametrize("key", ["tubes", "failure_rate", "pipeline", "thickness"])
@pytest.mark.parametrize(("order", "form"), [("DMY", "%d/%m/%Y"), ("MDY", "%m/%d/%Y")])
def test_date_order_settles_dates_that_nothing_else_does(tmp_path, key, order, form):
    early = SAMPLES[key].mapped(lambda cell: cell.replace(day=2) if isinstance(cell, date) else cell)
    typed = early.mapped(lambda cell: cell.strftime(form) if isinstance(cell, date) else cell)
    path = save_text(tmp_path, typed.rows)
    messages = [problem.text for problem in assessed(path).problems]
    assert messages
    assert all("could be" in message and '"Date order"' in message for message in messages)
    clean = result(assessed(save_book(tmp_path, early.rows)))
    assert result(assessed(path, **{"Date order": order})) == clean


@pytest.mark.parametrize("save", [save_book, save_text])
@pytest.mark.parametrize("key", ["tubes", "pipeline", "burst_tests", "thickness"])
def test_a_lone_comma_among_decimal_points_is_not_a_thousand(tmp_path, key, save):
    sample = SAMPLES[key]
    clean = result(assessed(save(tmp_path, with_first_reading(sample, 1.934).rows)))
    path = save(tmp_path, with_first_reading(sample, "1,934").rows)
    assert '"1,934" could be 1.934 or 1934; set "Decimal mark"' in complaints(assessed(path))
    assert result(assessed(path, **{"Decimal mark": "comma"})) == clean


def test_a_lone_point_among_decimal_commas_is_not_a_thousand(tmp_path):
    text = "Tube;Wall (mm)\n1;1,5\n2;1.234\n3;1,875"
    (problem,) = problems(read_text(tmp_path, text))
    assert "B3" in problem
    settled = only_table(read_text(tmp_path, text, **{"Decimal mark": "point"}))
    assert list(settled.numbers("wall")) == [1.5, 1.234, 1.875]


@pytest.mark.parametrize("header", ["Life (h)", "Operating time (h)"])
def test_decimal_mark_settles_a_column_that_shows_nothing(tmp_path, header):
    rows = [[header], ["1,234"], ["2,500"]]
    assert all('"Decimal mark"' in problem for problem in problems(read_rows(tmp_path, rows)))
    for mark, first in (("point", 1234), ("comma", 1.234)):
        (column,) = only_table(read_rows(tmp_path, rows, **{"Decimal mark": mark})).columns.values()
        assert column.values[0] == first


@pytest.mark.parametrize("other", ["950.5", "2,100.5"])
def test_thousands_need_no_setting_where_the_column_shows_them(tmp_path, other):
    assert only_table(read_rows(tmp_path, [["Life (h)"], ["1,234"], [other]])).numbers("life")[0] == 1234


def test_decimal_mark_settles_a_setting_given_outside_the_file(tmp_path):
    path = save_book(tmp_path, SAMPLES["pipeline"].rows)
    assert '"Decimal mark"' in complaints(assessed(path, MAOP="1,025 psi"))
    settled = assessed(path, **{"MAOP": "1,025 psi", "Decimal mark": "point"})
    assert result(settled) == result(assessed(path, MAOP="1025 psi"))


def without_stored_values(folder, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(folder / "asset.xlsx")
    return folder / "asset.xlsx"


@pytest.mark.parametrize("key", SAMPLES)
def test_a_formula_with_no_stored_value_is_not_a_blank(tmp_path, key):
    path = without_stored_values(tmp_path, with_first_reading(SAMPLES[key], "=1+1").rows)
    assert "the formula has no stored value; open the file in Excel" in complaints(assessed(path))


def test_a_setting_with_no_stored_value_can_be_given_outside(tmp_path):
    sample = SAMPLES["tubes"]
    clean = result(assessed(save_book(tmp_path, sample.rows)))
    path = without_stored_values(tmp_path, [["Required wall (mm)", "=0.4*2"], *sample.rows[1:]])
    assert "Required wall: the formula has no stored value" in complaints(assessed(path))
    assert result(assessed(path, **{"Required wall": "0.8 mm"})) == clean


@pytest.mark.parametrize(
    ("key", "label", "rival"),
    [
        ("tubes", "Wall", "Thickness (mm)"),
        ("thickness", "Wall", "Thickness (mm)"),
        ("life", "Life", "Time to failure (h)"),
        ("failure_rate", "Hours", "Running hours"),
        ("pipeline", "Depth", "Peak depth (%)"),
        ("burst_tests", "Burst pressure", "Failure pressure (MPa)"),
    ],
)
def test_a_column_setting_chooses_between_two_that_fit(tmp_path, key, label, rival):
    sample = SAMPLES[key]
    clean = result(assessed(save_book(tmp_path, sample.rows)))
    both = replace(sample, header=[*sample.header, rival], body=[[*row, 5] for row in sample.body])
    path = save_book(tmp_path, both.rows)
    assert f'could each be the {label}; set "{label} column"' in complaints(assessed(path))
    for choice in (column_letters(sample.reading + 1), sample.header[sample.reading]):
        assert result(assessed(path, **{f"{label} column": choice})) == clean


def test_a_units_row_that_contradicts_the_header_is_refused(tmp_path):
    (problem,) = problems(read_rows(tmp_path, [["Tube", "Wall (mm)"], [None, "in"], [1, 0.08], [2, 0.07]]))
    assert "B2: the header says mm but the row under it says in" in problem


@pytest.mark.parametrize("corner", ["Tube", "Location"])
def test_a_wide_table_with_no_unit_is_one_problem(tmp_path, corner):
    rows = [[corner, date(2019, 4, 3), date(2023, 9, 14)], ["A", 2.0, 1.8], ["B", 2.1, 1.7]]
    assert problems(read_rows(tmp_path, rows)) == [
        'E-101.xlsx, sheet Readings, row 1: Wall has no unit in these columns; set "Units" to SI or US'
    ]
    assert list(only_table(read_rows(tmp_path, rows, Units="SI")).numbers("wall")) == [2.0, 2.1, 1.8, 1.7]


def test_one_name_spelled_in_other_bytes_is_one_location(tmp_path):
    path = tmp_path / "E-101.csv"
    lines = [b"Location,Wall (mm)", "Seção,9".encode(), "Sec\u0327a\u0303o,\uff18".encode()]
    path.write_bytes(b"\n".join([*lines, "Seç".encode() + "ão,7".encode("cp1252")]))
    table = only_table(read(path))
    assert (table.texts("location"), list(table.numbers("wall"))) == (["Seção"] * 3, [9, 8, 7])


@pytest.mark.parametrize(
    "name", ["refinery_bundle", "ceramic_strength", "pump_failures", "synthetic_circuit"]
)
def test_the_side_panels_of_our_own_workbooks_leave_no_note(name):
    assert read(ROOT / "workbooks" / "examples" / f"{name}.xlsx").notes == []
