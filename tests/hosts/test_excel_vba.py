"""The add-in's VBA, run by pyOpenVBA's interpreter and its model of Excel. This is not Excel.

Stand-ins replace xlwings' DLL, the COM server, and the few members of Application that the model lacks.
Expected values are the declarations' published examples and Excel's documented error numbers.
"""

import re
from datetime import date, datetime, timedelta

import pytest
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBADate, VBAErrorValue, error

from tests.formulas.support import assert_matches_example
from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import CATEGORY
from xlcorrosion.formulas.frame.cells import FIRST_ERROR
from xlcorrosion.hosts.excel.vba import MODULE, literal, module_source

VALUE, NUM, NA = map(VBAErrorValue, (2015, 2036, 2042))
PYTHON = "C:\\Users\\João & Sons 100%\\python.exe"
STAND_INS = """
Public Const XLWINGS_VERSION As String = "1.2.3"
Public standIn As Object
Public cursor As Long
Sub Connect(given)
    Set standIn = given
End Sub
' The model's own Value stops at the last used row, which would hide whether the add-in trims.
Function ValueOf(area)
    Dim found(), i
    If area.Rows.Count > 100 Then Err.Raise 7
    ReDim found(1 To area.Rows.Count, 1 To 1)
    For i = 1 To area.Rows.Count
        found(i, 1) = area.Cells(i, 1).Value
    Next i
    ValueOf = found
End Function
Function StrPtr(text)
    StrPtr = text
End Function
Function XlcLoadLibrary(path)
    XlcLoadLibrary = standIn.Load(path)
End Function
Function XLPyDLLActivateAuto(ByRef result, launch, mode)
    XLPyDLLActivateAuto = standIn.Start(launch)
    If XLPyDLLActivateAuto = 0 Then Set result = standIn Else result = "Python exited"
End Function
"""


def from_vba(value):
    """As pywin32 delivers it."""
    if isinstance(value, VBAArray):
        indices = [range(lower, upper + 1) for lower, upper in value.bounds]
        if value.dimensions == 1:
            return tuple(map(from_vba, value.items))
        return tuple(tuple(from_vba(value.get([i, j])) for j in indices[1]) for i in indices[0])
    if isinstance(value, VBAErrorValue):
        return FIRST_ERROR + value.number - 2000
    if isinstance(value, VBADate):
        return value.to_datetime()
    return None if value is EMPTY or value is MISSING else value


def to_vba(result):
    """As xlwings' CallUDF returns it: a value, a flat row or a table, counted from zero."""
    if not isinstance(result, list):
        return result
    if len(result) == 1:
        row = result[0]
        return row[0] if len(row) == 1 else VBAArray([(0, len(row) - 1)], items=row)
    items = [cell for column in zip(*result, strict=True) for cell in column]
    return VBAArray([(0, len(result) - 1), (0, len(result[0]) - 1)], items=items)


class StandIn(VBAObject):
    def __init__(self):
        self.launches, self.calls, self.presses, self.described = [], [], [], {}
        self.dll, self.fault, self.message, self.chosen, self.tag = None, None, "", False, "tubes"

    @method
    def Load(self, path):
        self.dll = path
        return int(self.fault != "dll")

    @method
    def Start(self, launch):
        self.launches.append(launch)
        return int(self.fault == "start")

    @method
    def CallUDF(self, module, name, given):
        if self.fault == "call":
            raise error(440)
        self.calls.append(from_vba(given))
        return to_vba(registry()[name](*self.calls[-1]))

    @method
    def Module(self, name):
        return name

    @method
    def Tuple(self, *items):
        self.presses.append(items)
        return 0

    @method
    def Call(self, module, name, items):
        return self.message

    @method
    def Str(self, value):
        return value

    @method
    def Tag(self):
        return self.tag

    @method
    def GetSaveAsFilename(self, name, kinds):
        return self.chosen

    @method
    def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions=MISSING):
        if self.fault == "hidden":
            raise error(1004)
        self.described[Macro.partition("!")[2]] = (
            Description,
            Category,
            from_vba(ArgumentDescriptions) or (),
        )


class Excel:
    def __init__(self):
        source = re.sub(r"Private Declare .*", "", module_source())
        source = re.sub(r"Application\.(MacroOptions|GetSaveAsFilename)", r"standIn.\1", source)
        source = re.sub(r"= (area\b.*)\.Value", r"= ValueOf(\1)", source)
        source = source.replace("Application.Cursor", "cursor").replace("As IRibbonControl", "As Object")
        self.app, self.python = ExcelApplication(), StandIn()
        self.app.add_workbook()
        self.app.evaluate("Worksheets.Add")
        self.settings, self.sheet = self.app.sheet(1), self.app.sheet(2)
        self.app.add_module(STAND_INS, name="standins")
        self.app.add_module(source, name=MODULE)
        self.app.add_module(
            'Sub Arrange()\nWorksheets(1).Name = "xlcorrosion.conf"\nWorksheets(2).Activate\nEnd Sub',
            name="setup",
        )
        self.app.run("Arrange")
        self.app.run("Connect", self.python)
        self.settings.set_value("B1", PYTHON)
        self.settings.set_value("B2", "C:\\Python")

    def put(self, column, cells):
        for row, cell in enumerate(cells, start=1):
            self.sheet.set_value(f"{column}{row}", cell)

    def __call__(self, expression):
        return self.app.evaluate(expression)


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
    assert excel.python.launches == [f'"{PYTHON}" -P -c "import xlwings; xlwings.serve(\'$(CLSID)\')"']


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


def test_report_asks_for_an_unsaved_workbook_to_be_saved(excel):
    excel.app.run("XlcReport", excel.python)
    assert "Save this workbook first" in str(excel.app.dialogs)
    assert excel.python.presses == []


def test_report_sends_the_name_and_shows_the_answer(excel, tmp_path):
    path = tmp_path / "R&D 100%.xlsx"
    other = ExcelApplication()
    other.add_workbook()
    other.save(path)
    excel.app.activate_workbook(excel.app.open_workbook(path))
    excel.python.message = "No table was found."
    excel.app.run("XlcReport", excel.python)
    assert excel.python.presses == [("report", str(path), "")]
    assert "No table was found." in str(excel.app.dialogs)


def test_new_template_can_be_cancelled_or_refused(excel):
    excel.app.run("XlcNewTemplate", excel.python)
    assert excel.python.presses == []
    excel.python.chosen, excel.python.message = "C:\\E-101.xlsx", "It is already there."
    excel.app.run("XlcNewTemplate", excel.python)
    assert excel.python.presses == [("new", "C:\\E-101.xlsx", "tubes")]
    assert len(excel.app.dialogs) == 1


def test_a_button_says_when_python_does_not_start(excel):
    excel.python.fault = "start"
    excel.app.run("XlcHelp", excel.python)
    assert re.search("xlcorrosion doctor.*Python exited", str(excel.app.dialogs))
