"""A list that runs on to a second sheet. Expected values are those written into each file."""

import pytest

from tests.reading.books import problems, read
from tests.support import write_workbook

HEADERS = ["Distance (m)", "Feature", "Depth (%)", "Length (mm)"]
FIRST = [HEADERS, [0, "Girth weld"], [3.5, "Metal loss", 20, 30], [12, "Girth weld"]]
MORE = [[24, "Girth weld"], [25.5, "Metal loss", 85, 40]]


def book(folder, second):
    return read(write_workbook(folder / "line.xlsx", {"Part 1": FIRST, "Part 2": second}))


def test_rows_without_their_headers_are_refused(tmp_path):
    (problem,) = problems(book(tmp_path, MORE))
    assert problem.startswith("line.xlsx, sheet Part 2, row 1: these rows look like more of the table")


def test_repeating_the_headers_reads_them(tmp_path):
    found = book(tmp_path, [HEADERS, *MORE])
    assert not found.problems
    assert [len(table) for table in found.tables] == [3, 2]


@pytest.mark.parametrize(
    "other", [[["Notes (not read by the report)"], *MORE], [["Job", 4471], ["Crew", 3]], [[1, 2, 3]], []]
)
def test_other_sheets_are_passed_over(tmp_path, other):
    found = book(tmp_path, other)
    assert not found.problems
    assert len(found.tables) == 1
