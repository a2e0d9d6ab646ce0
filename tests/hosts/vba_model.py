"""The add-in's VBA, run by pyOpenVBA's interpreter and its model of Excel. This is not Excel.

Stand-ins replace xlwings' DLL, the COM server, and the few members of Application that the model lacks.
"""

import re

from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBADate, VBAErrorValue, error

from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame.cells import FIRST_ERROR
from xlcorrosion.hosts.excel.vba import MODULE, module_source

VALUE, NUM, NA = map(VBAErrorValue, (2015, 2036, 2042))
PYTHON = "C:\\Users\\João & Sons 100%\\python.exe"
STAND_INS = """
Public Const XLWINGS_VERSION As String = "1.2.3"
Public standIn As Object
Sub Connect(given)
    Set standIn = given
End Sub
' The model's own Value stops at the last used row, which would hide whether the add-in trims.
Function ValueOf(area)
    Dim found(), i
    If area.Rows.Count > 100 Then Err.Raise 7
    If area.Cells.Count = 1 Then
        If area.Address <> standIn.Uncalculated() Then ValueOf = area.Value
        Exit Function
    End If
    ReDim found(1 To area.Rows.Count, 1 To 1)
    For i = 1 To area.Rows.Count
        found(i, 1) = ValueOf(area.Cells(i, 1))
    Next i
    ValueOf = found
End Function
Function CallingCells()
    If standIn.Caller() = "" Then CallingCells = CVErr(2023) Else Set CallingCells = Range(standIn.Caller())
End Function
Function XlcShellExecute(owner, verb, path, parameters, folder, showAs)
    XlcShellExecute = standIn.View(path)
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
        self.dll, self.fault, self.chosen, self.tag = None, None, False, "tubes"
        self.answers, self.viewed, self.timers, self.links = [], [], [], []
        self.caller = self.uncalculated = self.folder = self.typed = self.address = ""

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
        return self.answers.pop(0)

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
    def Caller(self):
        return self.caller

    @method
    def Uncalculated(self):
        return self.uncalculated

    @method
    def View(self, path):
        self.viewed.append(path)
        return 2 if self.fault == "viewer" else 42

    @method
    def OnTime(self, when, macro):
        self.timers.append(macro.partition("!")[2])

    @method
    def FileDialog(self, kind):
        return self

    @method
    def Show(self):
        return -1 if self.folder else 0

    @method
    def SelectedItems(self, index):
        return self.folder

    @method
    def InputBox(self, prompt, title, default):
        return self.typed

    @method
    def FullName(self, book):
        return self.address or book

    @method
    def SaveCopyAs(self, path):
        self.copy = path

    @method
    def SaveAs(self, path):
        self.saved_as = path

    @method
    def LinkSources(self, kind):
        return VBAArray([(1, len(self.links))], items=list(self.links)) if self.links else EMPTY

    @method
    def ChangeLink(self, old, new, kind):
        if self.fault == "protected":
            raise error(1004)
        self.links[self.links.index(old)] = new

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
        source = re.sub(
            r"Application\.(MacroOptions|GetSaveAsFilename|OnTime|FileDialog)", r"standIn.\1", source
        )
        source = re.sub(r"book\.(SaveCopyAs|SaveAs|LinkSources|ChangeLink)\b", r"standIn.\1", source)
        source = re.sub(r"\bbook\.FullName", "standIn.FullName(book.FullName)", source)
        source = re.sub(r"picker\.Title = .*", "", source).replace("InputBox(", "standIn.InputBox(")
        source = re.sub(r"= (area\b.*)\.Value", r"= ValueOf(\1)", source)
        source = source.replace("Application.Caller", "CallingCells()").replace(
            "As IRibbonControl", "As Object"
        )
        source += "Public Function Bare(text)\r\nBare = XlcBare(text)\r\nEnd Function\r\n"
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
