"""Stored results of our own functions, and columns marked as not to be read, are never inputs."""

import re
import zipfile

import pytest
import xlsxwriter

from tests.reading.books import read_book
from xlcorrosion.files.own_results import function_names
from xlcorrosion.formulas import registry
from xlcorrosion.studies.catalogue import layouts


def read(tmp_path, write, edit=None):
    path = tmp_path / "a.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        sheet.write_column(0, 0, ["Wall (mm)", 1.5, 1.6, 1.7, 1.8, 1.9])
        write(book, sheet)
    if edit:
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in parts.items():
                archive.writestr(name, edit(text))
    return read_book(path, path.name, layouts(), {})


def refused_rows(book):
    assert all("xlcorrosion function" in problem.message for problem in book.problems)
    return [problem.place.row for problem in book.problems]


def test_the_list_of_names_is_current():
    assert function_names() == tuple(sorted(registry())), "edit own_functions.txt"


@pytest.mark.parametrize(
    ("formula", "ours"),
    [
        ("=GUMBEL_WORST(D1:D9,100)", True),
        ("=2*gumbel_worst(D1:D9,100)", True),
        (r"='C:\Users\A B\XLSTART\xlcorrosion.xlam'!GUMBEL_WORST(D1:D9,100)", True),
        ("=[1]!GUMBEL_WORST(D1:D9,100)", True),
        ("=_xludf.GUMBEL_WORST(D1:D9,100)", True),
        ("=twice_worst/2", True),
        ("=MY_GUMBEL_WORST(D1:D9)", False),
        ('=LEN("GUMBEL_WORST(")/10', False),
        ("=worst_case", False),
    ],
)
def test_a_reading_that_our_function_gave_is_refused(tmp_path, formula, ours):
    def write(book, sheet):
        book.define_name("twice_worst", "=2*worst")
        book.define_name("worst", "=GUMBEL_WORST(Data!$D$1:$D$9,100)")
        sheet.write_formula("A3", formula, None, 1.6)

    assert refused_rows(read(tmp_path, write)) == [3] * ours


def test_every_cell_of_a_spill_is_refused(tmp_path):
    book = read(tmp_path, lambda _, s: s.write_array_formula("A3:A5", "{=PLOTTING_POSITIONS(3)}", None, 0.2))
    assert refused_rows(book) == [3, 4, 5]


def test_every_cell_of_a_shared_formula_is_refused(tmp_path):
    def write(_, sheet):
        sheet.write_formula("A2", "=GUMBEL_WORST(D1:D9,100)", None, 1.5)
        sheet.write_formula("A4", "=7", None, 1.7)

    def share(text):
        text = re.sub("<f>(?=GUMBEL)", '<f t="shared" ref="A2:A4" si="0">', text)
        return text.replace("<f>7</f>", '<f t="shared" si="0"/>')

    assert refused_rows(read(tmp_path, write, share)) == [2, 4]


def test_a_setting_is_refused_and_a_result_that_nothing_needs_is_no_problem(tmp_path):
    def write(_, sheet):
        sheet.write_column("D1", ["UCL", "Required wall (mm)"])
        sheet.write_formula("E1", "=GUMBEL_UCL(A2:A6,0.8)", None, 0.05)
        sheet.write_formula("E2", "=GUMBEL_QUANTILE(A2:A6,0.1)", None, 0.8)

    assert refused_rows(read(tmp_path, write)) == [2]


def test_marked_columns_are_left_out_and_the_report_says_so(tmp_path):
    def write(_, sheet):
        sheet.write_column("C1", ["Sums (not read by the report)", "Required wall (mm)"])
        sheet.write_column("D2", [0.8])
        sheet.write_column("F1", ["Wall (mm)", 1, 2, 3])

    book = read(tmp_path, write)
    assert ([len(table) for table in book.tables], book.problems, book.warnings) == ([5], [], [])
    assert "required_wall" not in book.study_settings["tubes"]
    assert any("sheet Data, C1" in note for note in book.notes)
