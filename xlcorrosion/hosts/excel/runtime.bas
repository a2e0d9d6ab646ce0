Attribute VB_Name = "xlcorrosion_udfs"
' Written by "xlcorrosion addin build". It needs the add-in's xlwings module and its settings sheet.
Option Explicit

#If Win64 Then
    Private Const XLC_DLL As String = "xlwings64-"
#Else
    Private Const XLC_DLL As String = "xlwings32-"
#End If
Private Declare PtrSafe Function XlcLoadLibrary Lib "kernel32" Alias "LoadLibraryW" (ByVal fileName As LongPtr) As LongPtr

Private Const XLC_TITLE As String = "xlcorrosion"
Private Const XLC_FAILED As Long = 1000
Private xlcLoaded As Boolean
Private xlcDescribed As Boolean
Private xlcRetryAt As Date
Private xlcStartProblem As String

' ---- Python ----

Private Function XlcSetting(ByVal address As String) As String
    XlcSetting = CStr(ThisWorkbook.Worksheets("xlcorrosion.conf").Range(address).Value)
End Function

' xlwings' own XLPy takes its settings from the active workbook and puts that workbook's name on a
' command line. This makes the same two calls with the add-in's settings alone, and without cmd.exe.
Private Function XlcServer() As Object
    Dim server As Variant, dllPath As String, launch As String
    ' A Python that cannot start is not tried again for each of a thousand cells.
    If Now < xlcRetryAt Then Err.Raise XLC_FAILED, XLC_TITLE, xlcStartProblem
    If Not xlcLoaded Then
        dllPath = XlcSetting("B2") & "\" & XLC_DLL & XLWINGS_VERSION & ".dll"
        If XlcLoadLibrary(StrPtr(dllPath)) = 0 Then Err.Raise XLC_FAILED, XLC_TITLE, "Could not load " & dllPath
        xlcLoaded = True
    End If
    launch = """" & XlcSetting("B1") & """ -P -c ""import xlwings; xlwings.serve('$(CLSID)')"""
    If XLPyDLLActivateAuto(server, launch, 1) <> 0 Then
        xlcRetryAt = DateAdd("s", 20, Now)
        xlcStartProblem = CStr(server)
        Err.Raise XLC_FAILED, XLC_TITLE, xlcStartProblem
    End If
    Set XlcServer = server
End Function

Private Function XlcCall(ByVal functionName As String, ByVal given As Variant) As Variant
    On Error GoTo failed
    XlcCall = XlcResult(XlcServer().CallUDF("xlcorrosion.udfs", functionName, XlcValues(given)))
    Exit Function
failed:
    XlcCall = CVErr(xlErrNA)
End Function

' ---- Arguments ----

Private Function XlcValues(ByVal given As Variant) As Variant
    Dim plain As Variant, area As Range, i As Long, spare As Long
    plain = Array()
    If UBound(given) >= 0 Then ReDim plain(0 To UBound(given))
    spare = XlcSpareRows(given)
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            Set area = given(i)
            If area.Areas.Count > 1 Then
                plain(i) = CVErr(xlErrRef) ' Value would give the first area and drop the others.
            ElseIf XlcReachesBottom(area) Then
                plain(i) = area.Resize(area.Rows.Count - spare).Value
            Else
                plain(i) = area.Value
            End If
        Else
            plain(i) = given(i)
        End If
    Next i
    XlcValues = plain
End Function

Private Function XlcReachesBottom(ByVal area As Range) As Boolean
    XlcReachesBottom = (area.Row + area.Rows.Count - 1 = area.Worksheet.Rows.Count)
End Function

' How many unused rows to cut from whole columns. All lose the same number and stay taller than
' any other argument, so ranges match in size afterwards only if they did before.
Private Function XlcSpareRows(ByVal given As Variant) As Long
    Dim area As Range, used As Range, i As Long
    Dim spare As Long, unused As Long, shortest As Long, tallest As Long, tall As Long
    spare = 1048576
    shortest = 1048576
    tallest = 1
    For i = 0 To UBound(given)
        tall = 1
        If IsObject(given(i)) Then
            Set area = given(i)
            If XlcReachesBottom(area) Then
                Set used = area.Worksheet.UsedRange
                unused = area.Worksheet.Rows.Count - (used.Row + used.Rows.Count - 1)
                If unused < spare Then spare = unused
                If area.Rows.Count < shortest Then shortest = area.Rows.Count
            Else
                tall = area.Rows.Count
            End If
        ElseIf IsArray(given(i)) Then
            tall = UBound(given(i), 1) - LBound(given(i), 1) + 1
        End If
        If tall > tallest Then tallest = tall
    Next i
    If spare > shortest - tallest - 1 Then spare = shortest - tallest - 1
    If spare < 0 Then spare = 0
    XlcSpareRows = spare
End Function

' ---- Results ----

' xlwings returns one cell as a value, one row as a flat array, and anything else as a table.
Private Function XlcResult(ByVal answer As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(answer) Then
        answer = XlcCell(answer)
    ElseIf XlcIsTable(answer) Then
        For i = LBound(answer, 1) To UBound(answer, 1)
            For j = LBound(answer, 2) To UBound(answer, 2)
                answer(i, j) = XlcCell(answer(i, j))
            Next j
        Next i
    Else
        For i = LBound(answer) To UBound(answer)
            answer(i) = XlcCell(answer(i))
        Next i
    End If
    XlcResult = answer
End Function

Private Function XlcIsTable(ByRef answer As Variant) As Boolean
    On Error GoTo flat
    XlcIsTable = (UBound(answer, 2) >= LBound(answer, 2))
    Exit Function
flat:
    XlcIsTable = False
End Function

Private Function XlcCell(ByVal content As Variant) As Variant
    XlcCell = content
    If VarType(content) = vbString Then
        If Left$(content, 6) = "#NUM! " Then XlcCell = CVErr(xlErrNum)
        If Left$(content, 8) = "#VALUE! " Then XlcCell = CVErr(xlErrValue)
    End If
End Function

' ---- Ribbon ----

' File names reach Python as COM strings. The answer is a message for the user, or empty.
Private Function XlcAsk(ByVal action As String, ByVal filePath As String, ByVal kind As String) As Boolean
    Dim server As Object, message As String
    On Error GoTo failed
    Application.Cursor = xlWait
    Set server = XlcServer()
    message = server.Str(server.Call(server.Module("xlcorrosion.hosts.excel.buttons"), "press", server.Tuple(action, filePath, kind)))
    Application.Cursor = xlDefault
    If message <> "" Then MsgBox message, vbExclamation, XLC_TITLE
    XlcAsk = (message = "")
    Exit Function
failed:
    message = Err.Description
    Application.Cursor = xlDefault
    MsgBox "Python did not answer. For the remedy, run xlcorrosion doctor (in the xlcorrosion folder: py scripts\run.py doctor)." & vbCrLf & vbCrLf & message, vbCritical, XLC_TITLE
End Function

Public Sub XlcReport(control As IRibbonControl)
    Dim book As Workbook
    On Error GoTo failed
    Set book = ActiveWorkbook
    If book Is Nothing Then
        MsgBox "Open an inspection workbook first. If it is in Protected View, click Enable Editing.", vbInformation, XLC_TITLE
        Exit Sub
    End If
    If book.Path = "" Then
        MsgBox "Save this workbook first: the report is made from the saved file.", vbInformation, XLC_TITLE
        Exit Sub
    End If
    If Not book.Saved And InStr(book.FullName, "://") = 0 Then
        If MsgBox("The report is made from the saved file. Save your changes now?", vbOKCancel + vbQuestion, XLC_TITLE) <> vbOK Then Exit Sub
        book.Save
        If Not book.Saved Then Exit Sub
    End If
    XlcAsk "report", book.FullName, ""
    Exit Sub
failed:
    MsgBox "The workbook could not be saved: " & Err.Description, vbExclamation, XLC_TITLE
End Sub

Public Sub XlcNewTemplate(control As IRibbonControl)
    Dim chosen As Variant
    On Error GoTo failed
    chosen = Application.GetSaveAsFilename(control.Tag & ".xlsx", "Excel workbook (*.xlsx), *.xlsx")
    If VarType(chosen) <> vbString Then Exit Sub
    If XlcAsk("new", CStr(chosen), control.Tag) Then Workbooks.Open CStr(chosen)
    Exit Sub
failed:
    MsgBox "The template could not be opened: " & Err.Description, vbExclamation, XLC_TITLE
End Sub

Public Sub XlcHelp(control As IRibbonControl)
    XlcAsk "help", "", ""
End Sub

' ---- Function wizard ----

' MacroOptions fails while no workbook is showing, so ThisWorkbook calls this until it has worked.
Public Sub XlcRegister()
    If xlcDescribed Then Exit Sub
    On Error GoTo later
    If ActiveWorkbook Is Nothing Then Exit Sub
    XlcDescribeAll
    xlcDescribed = True
later:
    ThisWorkbook.Saved = True
End Sub

Private Sub XlcDescribe(ByVal functionName As String, ByVal summary As String, ByVal helps As Variant)
    Dim macroName As String
    macroName = "'" & ThisWorkbook.Name & "'!" & functionName
    If UBound(helps) < 0 Then
        Application.MacroOptions Macro:=macroName, Description:=summary, Category:=XlcCategory()
    Else
        Application.MacroOptions Macro:=macroName, Description:=summary, Category:=XlcCategory(), ArgumentDescriptions:=helps
    End If
End Sub

' ---- Generated from the function declarations ----
