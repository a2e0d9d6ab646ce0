Attribute VB_Name = "xlcorrosion_udfs"
' Written by "xlcorrosion addin build". It needs the add-in's xlwings module and its settings sheet.
Option Explicit

#If Win64 Then
    Private Const XLC_DLL As String = "xlwings64-"
#Else
    Private Const XLC_DLL As String = "xlwings32-"
#End If
Private Declare PtrSafe Function XlcLoadLibrary Lib "kernel32" Alias "LoadLibraryW" (ByVal fileName As LongPtr) As LongPtr
Private Declare PtrSafe Function XlcShellExecute Lib "shell32" Alias "ShellExecuteW" (ByVal owner As LongPtr, ByVal verb As LongPtr, ByVal fileName As LongPtr, ByVal parameters As LongPtr, ByVal folder As LongPtr, ByVal showAs As Long) As LongPtr

Private Const XLC_TITLE As String = "xlcorrosion"
Private Const XLC_ADDIN As String = "xlcorrosion.xlam"
' xlwings loads Matplotlib and pandas if it finds them, which takes longer than all that a formula needs.
Private Const XLC_ARGUMENTS As String = "-P -c ""import sys; sys.modules.update(matplotlib=None, pandas=None); import xlwings; xlwings.serve('$(CLSID)')"""
Private Const XLC_FAILED As Long = 1000
Private xlcLoaded As Boolean
Private xlcDescribed As Boolean
Private xlcRetryAt As Date
Private xlcStartProblem As String
Private xlcWorking As Boolean
Private xlcWebAddress As String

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
    launch = """" & XlcSetting("B1") & """ " & XLC_ARGUMENTS
    If XLPyDLLActivateAuto(server, launch, 1) <> 0 Then
        xlcRetryAt = DateAdd("s", 20, Now)
        xlcStartProblem = CStr(server)
        Err.Raise XLC_FAILED, XLC_TITLE, xlcStartProblem
    End If
    Set XlcServer = server
End Function

Private Function XlcCall(ByVal functionName As String, ByVal given As Variant) As Variant
    Dim plain As Variant, answer As Variant
    On Error GoTo failed
    plain = XlcValues(given)
    answer = XlcResult(XlcServer().CallUDF("xlcorrosion.udfs", functionName, plain))
    XlcCall = XlcFilled(answer, functionName, given)
    Exit Function
failed:
    XlcCall = CVErr(xlErrNA)
End Function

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
