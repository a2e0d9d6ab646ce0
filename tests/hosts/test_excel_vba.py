"""The add-in's formulas, in the model of `vba_model`.

Expected values are the declarations' published examples and Excel's documented error numbers.
"""

import re
from datetime import date, datetime, timedelta

import pytest
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray

from tests.formulas.support import assert_matches_example
from tests.hosts.vba_model import NA, NUM, PYTHON, VALUE, Excel
from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import CATEGORY
from xlcorrosion.hosts.excel.vba import launch_command, literal, module_source


@pytest.fixture
def excel():
    excel = Excel()
    excel.put("A", ["Wall", 1.31, 1.12, 1.25, 1.4, 1.18])
    return excel


def as_argument(value):
    if isinstance(value, list | tuple):
        rows = [list(row) if isinstance(row, list | tuple) else [row] for row in value]
        items = [as_argument(cell) for column in zip(*rows, strict=True) for cell in column]
        return VBAArray([(1, len(rows)), (1, len(rows[0]))], items=items)
    return value.isoformat() if isinstance(value, date) else EMPTY if value is None else value


def test_every_wrapper_gives_its_example(excel):
    for name, formula in registry().items():
        given = formula.example.arguments
        passed = [
            as_argument(given[each.name]) if each.name in given else MISSING for each in formula.arguments
        ]
        result = excel.app.run(name, *passed)
        if not formula.volatile:
            assert_matches_example(result, formula.example)


def test_python_is_started_from_the_settings_alone(excel):
    excel("XLC_VERSION()")
    assert re.fullmatch(r"C:\\Python\\xlwings(32|64)-1\.2\.3\.dll", excel.python.dll)
    (launch,) = excel.python.launches
    assert launch == launch_command(PYTHON, module_source())
    assert launch.startswith(f'"{PYTHON}" -P -c "')
    assert launch.endswith("import xlwings; xlwings.serve('$(CLSID)')\"")


def test_refusals_are_error_values(excel):
    assert excel('GUMBEL_UCL(Range("A2:A6"), 0.8, 95)') == NUM
    assert excel('GUMBEL_UCL(Range("A2:A6"), "thin")') == VALUE
    assert "thin" in str(excel("XLC_WHY()")), "the reasons stay text"


def test_refusals_inside_a_spill_spoil_their_own_cells(excel):
    good = excel('GUMBEL_UCL(Range("A2:A6"), 0.8, 0.9)')
    assert excel('GUMBEL_UCL(Range("A2:A6"), 0.8, Array(0.9, 95, "x"))') == [good, NUM, VALUE]
    excel.put("B", [0.9, 95, "x"])
    assert excel('GUMBEL_UCL(Range("A2:A6"), 0.8, Range("B1:B3"))') == [[good], [NUM], [VALUE]]


@pytest.mark.parametrize("fault", ["dll", "start", "call"])
def test_a_python_failure_is_an_error_value(excel, fault):
    excel.python.fault = fault
    assert excel('GUMBEL_UCL(Range("A2:A6"), 0.8)') == excel("XLC_WHY()") == NA


def test_a_failed_start_is_not_repeated_for_every_cell(excel):
    now = datetime(2030, 1, 1, 12)
    excel.app.freeze_clock(now)
    excel.python.fault = "start"
    assert [excel("XLC_VERSION()") for _ in range(3)] == [NA] * 3
    assert len(excel.python.launches) == 1
    excel.python.fault = None
    excel.app.freeze_clock(now + timedelta(seconds=21))
    assert excel("XLC_VERSION()") == registry()["XLC_VERSION"]()


@pytest.mark.parametrize(("address", "rows"), [("A:A", 6), ("A2:A1048576", 5)])
def test_a_whole_column_sends_its_used_rows_only(excel, address, rows):
    assert excel(f'GUMBEL_POF(Range("{address}"), 0.8)') == excel('GUMBEL_POF(Range("A2:A6"), 0.8)')
    assert len(excel.python.calls[0][0]) == rows


def test_whole_columns_of_two_sheets_stay_equal(excel):
    excel('INSPECTION_TIME(Worksheets(1).Range("B:B"), Range("A:A"), 0.1)')
    assert [len(column) for column in excel.python.calls[0][:2]] == [6, 6]


def test_trimming_never_makes_unequal_ranges_match(excel):
    excel.put("B", ["Age", 1, 2, 3, 4, 5])
    assert excel('INSPECTION_TIME(Range("B2:B7"), Range("A:A"), 0.1)') == VALUE
    assert [len(column) for column in excel.python.calls[0][:2]] == [6, 7]


def test_several_areas_are_refused_not_cut_to_the_first(excel):
    assert excel('GUMBEL_POF(Range("A2:A4,A5:A6"), 0.8)') == VALUE


def test_wizard_help_is_registered_as_soon_as_excel_allows(excel):
    excel.python.fault = "hidden"
    excel.app.run("XlcRegister")
    excel.python.fault = None
    excel.app.run("XlcRegister")
    assert excel.python.described == {
        name: (formula.help, CATEGORY, tuple(each.help for each in formula.arguments))
        for name, formula in registry().items()
    }


@pytest.mark.parametrize("text", ["", 'say "β" ≤ 3', "a\nb", "𝛽 & _"])
def test_a_literal_is_its_text(excel, text):
    assert excel(literal(text)).encode("utf-16", "surrogatepass") == text.encode("utf-16")


@pytest.mark.parametrize("given", ["A2:A8", "A:A"])
def test_python_is_not_asked_about_cells_that_excel_has_yet_to_calculate(excel, given):
    excel.sheet.set_value("A8", "=A2-0.1")
    calculated = excel(f'GUMBEL_POF(Range("{given}"), 0.8)')
    assert calculated == registry()["GUMBEL_POF"]([1.31, 1.12, 1.25, 1.4, 1.18, 1.31 - 0.1], 0.8)
    excel.python.uncalculated = "$A$8"
    assert excel(f'GUMBEL_POF(Range("{given}"), 0.8)') == NA
    assert excel('GUMBEL_POF(Range("A2:A6"), Range("A8"))') == NA
    assert len(excel.python.calls) == 1


def in_cells(excel, cells, expression):
    excel.python.caller = cells
    return excel(expression)


@pytest.mark.parametrize("levels", [[0.9, 0.8], [0.9]])
def test_an_array_formula_is_blank_below_the_last_row_in_use(excel, levels):
    """Excel would pad two rows with #N/A, and repeat a single one beside the blank rows."""
    good = [[excel(f'GUMBEL_UCL(Range("A2:A6"), 0.8, {level})')] for level in levels]
    excel.put("B", levels)
    result = in_cells(excel, "C1:C4", 'GUMBEL_UCL(Range("A2:A6"), 0.8, Range("B1:B4"))')
    assert result == good + [[""]] * (4 - len(levels))


def test_an_array_formula_across_a_row_is_blank_after_the_last_column(excel):
    good = excel('GUMBEL_UCL(Range("A2:A6"), 0.8, 0.9)')
    assert in_cells(excel, "C1:E1", 'GUMBEL_UCL(Range("A2:A6"), Array(0.8, 0.8, ""), 0.9)') == [
        [good, good, ""]
    ]


def test_a_single_answer_or_a_refusal_is_left_for_excel_to_repeat(excel):
    good = excel('GUMBEL_UCL(Range("A2:A6"), 0.8)')
    assert in_cells(excel, "C1:D4", 'GUMBEL_UCL(Range("A2:A6"), 0.8)') == good
    assert in_cells(excel, "C1:C4", 'GUMBEL_UCL("x", Range("A2:A5"))') == VALUE
