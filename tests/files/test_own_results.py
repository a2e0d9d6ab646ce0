"""Stored results of our own functions, and columns marked as not to be read, are never inputs."""

import re
import zipfile

import pytest
import xlsxwriter

from xlcorrosion import assess
from xlcorrosion.files import read_sheets
from xlcorrosion.files.own_results import OWN_RESULT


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
    return assess(path)


def refused_rows(book):
    assert all("xlcorrosion function" in problem.message for problem in book.problems)
    return [problem.place.row for problem in book.problems]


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
    assert ([len(table) for table in book.tables], book.problems) == ([5], ())
    assert "required_wall" not in book.sections[0].inputs.settings
    assert "sheet Data, C1" in str([str(each.place) for each in book.ledger])


@pytest.mark.parametrize(
    ("formula", "ours"),
    [
        ("=F5", True),
        ("=ROUND($g$9,2)", True),
        ("='Ana''s sums'!B2+0", True),
        ("=MIN(F:F)", True),
        ("=SUM(4:6)", True),
        ("=SUM(E1:F400)", True),
        ("=SUM('Data:Ana''s sums'!B2)", True),
        ("=bound", True),
        ("=MIN(Limits[Least])", True),
        ('=INDIRECT("F"&5)', True),
        ("=MIN(Limits[Nominal])", False),
        ("=F50+AF5+F4", False),
        ("='Ana''s sums'!F5", False),
        ("=[1]Data!F5", False),
        ('=LEN("F5")', False),
        ("=VLOOKUP(D1,D:G,3,0)", True),
        ("=VLOOKUP(D1,D:G,2,0)", False),
        ("=H1", False),
    ],
)
def test_a_formula_on_our_result_is_not_trusted_through_any_chain(tmp_path, formula, ours):
    def write(book, sheet):
        sums = book.add_worksheet("Ana's sums")
        sheet.write_formula("F5", "=GUMBEL_WORST(D1:D9,100)", None, 1.6)
        sums.write_formula("B2", "=Data!G9", None, 1.6)
        sheet.write_formula("G9", "=F5*1", None, 1.6)
        book.define_name("bound", "=Data!$G$9")
        sums.add_table("D1:E2", {"name": "Limits", "columns": [{"header": "Nominal"}, {"header": "Least"}]})
        sums.write_formula("E2", "=B2", None, 1.6)
        sheet.write_formula("H1", "=H2", None, 1)
        sheet.write_formula("H2", "=H1", None, 1)
        sheet.write_formula("A3", formula, None, 1.6)

    read(tmp_path, write)
    data, _ = read_sheets("a.xlsx", (tmp_path / "a.xlsx").read_bytes())
    assert data.cell(3, 1) == (OWN_RESULT if ours else 1.6)


def test_a_shared_formula_reads_its_own_row(tmp_path):
    def write(_, sheet):
        sheet.write_formula("F4", "=GUMBEL_WORST(D1:D9,100)", None, 1.7)
        sheet.write_formula("A2", "=F2", None, 1.5)
        for row in (3, 4, 5):
            sheet.write_formula(f"A{row}", "=7", None, 1.7)

    def share(text):
        text = text.replace("<f>F2", '<f t="shared" ref="A2:A5" si="0">F2')
        return text.replace("<f>7</f>", '<f t="shared" si="0"/>')

    assert refused_rows(read(tmp_path, write, share)) == [4]
