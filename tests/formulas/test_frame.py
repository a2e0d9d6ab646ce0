"""The frame, through small functions whose answers are plain arithmetic."""

from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Annotated

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcorrosion.formulas.frame import (
    Count,
    Example,
    Fraction,
    Item,
    Number,
    Numbers,
    Option,
    Paired,
    PairedDates,
    PairedFlags,
    Partial,
    Table,
    formula,
    read_number,
)
from xlcorrosion.methods.checks import Refusal

ANY = Example({}, 0, "None needed")
X = Annotated[float, Number("A number.")]
Sign = Annotated[str, Option("A word.", ("plus", "minus", "510"))]


def declare(function, **options):
    function.__doc__ = "Help."
    return formula(ANY, **options)(function)


@declare
def echo(values: Annotated[list, Numbers("A range.")]):
    return values


@declare
def pairs(
    dates: Annotated[list, PairedDates("Dates.")],
    walls: Annotated[list, Paired("Walls.")],
    flags: Annotated[list | None, PairedFlags("Flags.")] = None,
    counts: Annotated[list | None, Paired("Counts.", blank=1)] = None,
):
    return [column for column in (dates, walls, flags, counts) if column is not None]


def quotient(top: X, bottom: X = None, sign: Sign = "plus"):
    if np.any(top < 0):
        raise Refusal("top", "is negative")
    return np.divide(top, 1 if bottom is None else bottom) * (-1 if sign == "minus" else 1)


@pytest.fixture(params=[False, True], ids=["row by row", "vectorised"])
def divide(request):
    return declare(quotient, vectorised=request.param)


def test_a_range_skips_blanks_and_its_heading():
    cells = [
        "Wall (mm)",
        1,
        None,
        " ",
        "1,5",
        "0,125",
        " 2.5 ",
        "1,234.5",
        Decimal("3.5"),
        np.float32(4),
        None,
    ]
    assert echo(cells) == [[1], [1.5], [0.125], [2.5], [1234.5], [3.5], [4]]
    assert echo([["A", "B"], [1, 2], [3, None]]) == [[1], [2], [3]]


@pytest.mark.parametrize(
    "cell",
    ["<0.5", "1.2.3", "1.2 mm", "n/a", "-", "nan", "O.5", "approx 1.2", "1,234", "1_0", "1e999", "#N/A",
     "#SPILL!", -2146826246, -2146826243, True, datetime(2020, 1, 1), np.nan, np.inf, 10**400],
    ids=lambda cell: str(cell)[:20],
)  # fmt: skip
def test_what_is_neither_number_nor_heading_is_refused(cell):
    assert echo([cell, 1.0, 2.0]).startswith("#VALUE! values: row 1 holds ")


def test_messages_place_the_cell():
    assert echo([1, "leak"]) == '#VALUE! values: row 2 holds "leak", which is not a number'
    assert echo([[1, 2], [3, "#REF!"]]) == "#VALUE! values: row 2, column 2 holds #REF!"
    assert echo([[1, 2], [3]]) == "#VALUE! values: its rows differ in length"


@given(st.floats(-1e9, 1e9))
def test_a_number_survives_being_text(number):
    assert read_number(repr(number)) == number
    assert read_number(f"{number:.4f}".replace(".", ",")) == float(f"{number:.4f}")


def test_paired_ranges_stay_aligned():
    # Excel's serial number for 1 January 2020 is 43831.
    dates = ["Date", datetime(2020, 1, 1, 12, tzinfo=UTC), None, 43833, "2020-01-04", date(2020, 1, 5)]
    walls = ["Wall", 5, 4, 3, 2, None]
    assert pairs(dates, walls, [None] * 6) == [[43831.5, 43833, 43834], [5, 3, 2]]
    assert pairs(dates, walls, ["Suspended", True, 1, None, "yes", 0], [None, 2, 9, None, 3, 9])[2:] == [
        [True, False, True],
        [2, 1, 3],
    ]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (([1, 2, 3], [1, 2]), "walls: has 2 cells but dates has 3"),
        ((["Date", 1, 2], [1, 2, None]), 'dates: row 1 holds "Date"'),
        ((["03/04/2021", 1], [1, 2]), 'dates: row 1 holds "03/04/2021"'),
        (([1, None], ["#N/A", 2]), "walls: row 1 holds #N/A"),
        (([1, 2], [1, 2], [0, 2]), "flags: row 2 holds 2"),
    ],
)
def test_paired_ranges_that_cannot_be_trusted_are_refused(cells, message):
    assert pairs(*cells).startswith(f"#VALUE! {message}")


def test_columns_spill_and_bad_rows_spoil_only_themselves(divide):
    tops = ["Top", 6, "x", None, -1, 1, "8", 9, None, None]
    bottoms = ["Bottom", 3, 1, None, 1, 0, None, 3, None, None]
    signs = ["Sign", "MINUS", None, None, None, None, 510.0, "up", None, None]
    assert divide(tops, bottoms, signs) == [
        [""],
        [-2],
        ['#VALUE! top: holds "x", which is not a number'],
        [""],
        ["#NUM! top: is negative"],
        ["#NUM! result: has no finite value for these inputs"],
        [8],
        ['#VALUE! sign: holds "up", which is not one of plus, minus, 510'],
    ]


def test_shapes_broadcast_as_in_excel(divide):
    assert divide(6, 3) == 2
    assert divide(-6) == "#NUM! top: is negative"
    assert divide([[6, 9]], 3) == [[2, 3]]
    assert divide([6, 12], [[2, 3]]) == [[3, 2], [6, 4]]
    assert divide(6, [2, None, 3]) == [[3], [6], [2]]
    assert divide([6, 12] + [None] * 1_048_574, 2) == [[3], [6]]
    assert divide([1, 2, 3], [1, 2]) == "#VALUE! bottom: has 2 rows but top has 3"


def test_a_vectorised_function_is_called_once_for_all_good_rows():
    sizes = []

    def double(x: X):
        sizes.append(len(x))
        return Partial(2 * x, {row: Refusal("x", "is 7") for row in np.flatnonzero(x == 7)})

    result = declare(double, vectorised=True)(["#N/A", *map(float, range(10_000))])
    assert sizes == [10_000]
    assert result[7:10] == [[12], ["#NUM! x: is 7"], [16]]


def test_one_item_leaves_the_others_uncomputed():
    called = []

    def costly():
        called.append(True)
        raise Refusal("x", "is too small")

    @declare
    def table(x: X, item: Annotated[str | None, Item("An item.", ("cheap", "costly"))] = None):
        return {"cheap": np.float64(x), "costly": costly}

    assert table([1, 2], "Cheap") == [[1], [2]]
    assert not called
    assert table(1) == [["cheap", 1], ["costly", "#NUM! x: is too small"]]
    assert table([1, 2]).startswith("#VALUE! item: name one")


def test_fractions_and_counts():
    @declare
    def share(p: Annotated[float, Fraction("A share.")], n: Annotated[int, Count("A count.")]):
        return p * n

    assert share("50 %", 4.0) == 2
    assert share(95, 4).endswith("for 95 % write 0.95")
    assert share(0.5, 2.5).startswith("#NUM! n: 2.5 is not a whole number")


def test_a_raw_table_keeps_its_rows():
    @declare
    def rows(table: Annotated[list, Table("A table.")]):
        return table

    assert rows([["a", 1, None], ["b", 2, None], [None] * 3]) == [["a", 1, ""], ["b", 2, ""]]
    assert rows(["a", "b", 0.5]) == [["a", "b", 0.5]]
    assert rows([["a", -2146826281]]) == "#VALUE! table: column 2 holds #DIV/0!"


def test_an_exception_becomes_a_refusal():
    @declare
    def inverse(x: X):
        return 1 / x

    assert inverse(0).startswith("#NUM! could not be calculated (ZeroDivisionError")


def test_help_too_long_for_excel_is_rejected():
    def wordy(x: Annotated[float, Number("x" * 256)]): ...

    with pytest.raises(ValueError, match="255"):
        declare(wordy)
