"""The number, unit, date and header parsers: what Python's own formatting writes, they read back."""

import math
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.reading.books import read_rows
from xlcorrosion.model import units
from xlcorrosion.model.questions import BadValue
from xlcorrosion.model.schema import Measure
from xlcorrosion.model.sheet import clean_text
from xlcorrosion.reading import dates, numbers
from xlcorrosion.reading.names import Vocabulary
from xlcorrosion.studies.catalogue import layouts

UNITS = sorted(set(units._SPELLINGS.values()), key=lambda unit: unit.symbol)
COLUMNS = [(Vocabulary(each.columns, each.key), field) for each in layouts() for field in each.columns]
DAYS = st.dates(date(1950, 1, 1), date(2049, 12, 31))
_PIECES = [*"0123456789.,-+/:eE%()[]' \n²٣", "000", "2021", "mm", "in", "Mar", "de", "T", "Wall", "days"]
TEXT = (st.text() | st.lists(st.sampled_from(_PIECES), max_size=12).map("".join)).map(clean_text).filter(bool)
# As long as a cell can be, and of the shapes that make a careless pattern backtrack.
LONG = [
    piece * (32_000 // len(piece)) + "!x" for piece in ("1", "1 ", "1,", " ,", "111 ", "(", "a", "1a", "T")
]


@given(
    st.decimals(-(10**9), 10**9, places=4).map(Decimal.normalize),
    st.sampled_from([".", ".,", ",", ",.", ", ", ",\xa0", ".'"]),
    st.none() | st.sampled_from(UNITS),
)
def test_a_number_comes_back_in_any_style(value, marks, unit):
    text = f"{value:,f}".translate({ord("."): marks[0], ord(","): marks[1:]})
    text += f" {unit.symbol}" if unit else ""
    assert numbers.is_number(text)
    assert numbers.parse_number(text, marks[0]) == (float(value), unit)


@given(st.floats(-1e99, 1e99))
def test_a_float_comes_back_exactly(value):
    assert numbers.parse_number(repr(value)) == (value, None)


@given(st.integers(1000, 999_999), st.sampled_from([None, "."]))
def test_a_comma_before_three_digits_is_never_guessed(value, mark):
    with pytest.raises(BadValue, match="Decimal mark"):
        numbers.parse_number(f"{value:,}", mark, grouped=False)


@given(TEXT, st.sampled_from([None, ".", ",", numbers.UNSETTLED, numbers.BOTH]), st.booleans())
def test_any_text_is_a_finite_number_or_a_bad_value(text, mark, grouped):
    with suppress(BadValue):
        assert math.isfinite(numbers.parse_number(text, mark, grouped)[0])
        assert numbers.is_number(text)


@given(st.sampled_from(UNITS), st.sampled_from([str, str.upper, str.lower, " {} ".format]))
def test_a_unit_is_found_by_its_symbol(unit, change):
    assert units.find_unit(change(unit.symbol)) == unit


@given(
    DAYS, st.sampled_from(["%Y-%m-%d", "%Y/%m/%d %H:%M", "%Y%m%d", "%d-%b-%y", "%A, %B %d, %Y", "%d.%m.%Y"])
)
def test_a_plain_date_comes_back_with_no_setting(day, form):
    assert dates.parse_date(day.strftime(form)) == day


@given(DAYS, st.sampled_from([("DMY", "%d/%m/%Y"), ("MDY", "%m/%d/%y"), ("MDY", "%m-%d-%Y")]))
def test_a_date_is_right_or_refused_until_its_order_is_known(day, style):
    order, text = style[0], day.strftime(style[1])
    assert dates.parse_date(text, order) == day
    with suppress(BadValue):
        assert dates.parse_date(text) == day


@given(DAYS, st.sampled_from([date(1899, 12, 30), date(1904, 1, 1)]), st.sampled_from([float, str]))
def test_a_serial_number_comes_back_in_either_system(day, epoch, kind):
    assert dates.parse_date(kind((day - epoch).days), None, epoch) == day


@given(TEXT | st.floats(), st.sampled_from([None, "DMY", "MDY", dates.UNSETTLED]))
@example("1 Mar ²²²²", None)
def test_any_cell_is_a_date_or_a_bad_value(cell, order):
    dates.date_order([cell])
    with suppress(BadValue):
        assert 1900 < dates.parse_date(cell, order).year < 2200


@given(st.sampled_from(COLUMNS), st.sampled_from(["{} ({})", "{} [{}]", "{}_{}", "{},\n{}"]), st.data())
def test_a_header_gives_back_its_field_and_unit(column, form, data):
    names, field = column
    text, unit = field.label, None
    if isinstance(field.kind, Measure):
        unit = data.draw(st.sampled_from([u for u in UNITS if u.dimension == field.kind.unit.dimension]))
        text = form.format(text, unit.symbol)
    elif text == "Hours":  # The name is its own unit.
        unit = next(u for u in UNITS if u.symbol == "h")
    text = data.draw(st.sampled_from([str, str.upper, str.lower]))(text)
    assert (field, unit) in [(match.field, match.unit) for match in names.matches(text)]


@settings(max_examples=25)
@given(st.lists(TEXT, min_size=1, max_size=3))
def test_any_other_headers_leave_the_wall_read_or_give_a_problem(tmp_path_factory, headers):
    headers = ["".join(filter(str.isprintable, text)) for text in headers]
    book = read_rows(tmp_path_factory.mktemp("book"), [["Wall (mm)", *headers], [1.5], [1.6]])
    assert book.problems or list(book.tables[0].numbers("wall")) == [1.5, 1.6]


@pytest.mark.parametrize("text", LONG, ids=lambda text: text[:4])
def test_the_longest_cell_is_a_problem_like_any_other(tmp_path, text):
    book = read_rows(tmp_path, [["Date", "Wall (mm)", text], ["2021-03-25", 1.5], [f"1{text}", f"1{text}"]])
    assert [(problem.place.row, len(problem.message) < 150) for problem in book.problems] == [(3, True)] * 2
