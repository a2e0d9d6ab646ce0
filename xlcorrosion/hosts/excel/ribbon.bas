' ---- Ribbon ----

' Python does a button's work in the background, and Excel asks after it each second. File names reach
' Python as COM strings. The answers are described in buttons.py.
Private Function XlcAsk(ByVal request As String, ByVal subject As String, ByVal filePath As String, ByVal detail As String, ByVal folder As String) As String
    Dim server As Object
    Set server = XlcServer()
    XlcAsk = server.Str(server.Call(server.Module("xlcorrosion.hosts.excel.buttons"), "ask", server.Tuple(request, subject, filePath, detail, folder)))
End Function

Private Sub XlcStart(ByVal action As String, ByVal filePath As String, ByVal detail As String, ByVal folder As String)
    On Error GoTo failed
    If xlcWorking Then
        MsgBox "xlcorrosion is still working on the last request.", vbInformation, XLC_TITLE
        Exit Sub
    End If
    xlcWebAddress = ""
    If InStr(filePath, "://") > 0 Then
        xlcWebAddress = filePath
        filePath = XlcAsk("scratch", Mid$(filePath, InStrRev(filePath, "/") + 1), "", "", "")
    End If
    XlcObey XlcAsk("start", action, filePath, detail, folder)
    Exit Sub
failed:
    XlcGiveUp Err.Description
End Sub

Public Sub XlcPoll()
    On Error GoTo failed
    XlcObey XlcAsk("poll", "", "", "", "")
    Exit Sub
failed:
    XlcGiveUp Err.Description
End Sub

Private Sub XlcGiveUp(ByVal cause As String)
    xlcWorking = False
    Application.StatusBar = False
    MsgBox "Python did not answer. For the remedy, choose xlcorrosion > Check the installation in the Start menu, or run xlcorrosion doctor." & vbCrLf & vbCrLf & cause, vbCritical, XLC_TITLE
End Sub

Private Sub XlcObey(ByVal answer As String)
    Dim parts As Variant, filePath As String, book As Workbook
    parts = Split(answer, vbLf, 3)
    filePath = parts(1)
    xlcWorking = (parts(0) = "wait")
    If xlcWorking Then
        Application.StatusBar = parts(2)
        Application.OnTime DateAdd("s", 1, Now), "'" & ThisWorkbook.Name & "'!XlcPoll"
        Exit Sub
    End If
    Application.StatusBar = False
    If parts(2) <> "" Then MsgBox parts(2), vbExclamation, XLC_TITLE
    On Error GoTo failed
    If parts(0) = "show" Then
        ' A viewer that Python opened would be ended with Python, when Excel closes.
        If XlcShellExecute(0, 0, StrPtr(filePath), 0, 0, 1) <= 32 Then Err.Raise XLC_FAILED, XLC_TITLE, "No program opens such a file."
    ElseIf parts(0) = "open" Then
        Set book = Workbooks.Open(filePath)
        If xlcWebAddress <> "" Then book.SaveAs xlcWebAddress
    End If
    Exit Sub
failed:
    MsgBox filePath & " was written, but then: " & Err.Description, vbExclamation, XLC_TITLE
End Sub

Private Function XlcNoWorkbook() As Boolean
    XlcNoWorkbook = ActiveWorkbook Is Nothing
    If XlcNoWorkbook Then MsgBox "Open a workbook first. If it is in Protected View, click Enable Editing.", vbInformation, XLC_TITLE
End Function

Public Sub XlcReport(control As IRibbonControl)
    Dim book As Workbook, filePath As String
    On Error GoTo failed
    If XlcNoWorkbook() Then Exit Sub
    Set book = ActiveWorkbook
    filePath = book.FullName
    If book.Path = "" Or InStr(filePath, "://") > 0 Then
        If MsgBox("This workbook is in OneDrive or SharePoint, or has never been saved. The report is made from a temporary copy, without any settings file kept beside the workbook. Save the report from its viewer to keep it.", vbOKCancel + vbInformation, XLC_TITLE) <> vbOK Then Exit Sub
        filePath = XlcAsk("scratch", book.Name, "", "", "")
        book.SaveCopyAs filePath
    ElseIf Not book.Saved Then
        If MsgBox("The report is made from the saved file. Save your changes now?", vbOKCancel + vbQuestion, XLC_TITLE) <> vbOK Then Exit Sub
        book.Save
        If Not book.Saved Then Exit Sub
    End If
    XlcStart "report", filePath, "", ""
    Exit Sub
failed:
    MsgBox "The workbook could not be saved for the report: " & Err.Description, vbExclamation, XLC_TITLE
End Sub

Public Sub XlcNewTemplate(control As IRibbonControl)
    Dim chosen As Variant
    chosen = Application.GetSaveAsFilename(control.Tag & ".xlsx", "Excel workbook (*.xlsx), *.xlsx")
    If VarType(chosen) = vbString Then XlcStart "new", CStr(chosen), control.Tag, ""
End Sub

Public Sub XlcSurvey(control As IRibbonControl)
    Dim picker As Object, folder As String, lastDay As String, chosen As Variant
    Set picker = Application.FileDialog(4) ' msoFileDialogFolderPicker
    picker.Title = "The site's folder of inspection workbooks"
    If picker.Show = 0 Then Exit Sub
    folder = picker.SelectedItems(1)
    lastDay = Trim$(InputBox("List the locations that are due by this date (YYYY-MM-DD):", XLC_TITLE, Format$(DateAdd("m", 12, Date), "yyyy-mm-dd")))
    If lastDay = "" Then Exit Sub
    chosen = Application.GetSaveAsFilename("Field sheet " & Format$(Date, "yyyy-mm-dd") & ".xlsx", "Excel workbook (*.xlsx), *.xlsx")
    If VarType(chosen) = vbString Then XlcStart "survey", CStr(chosen), lastDay, folder
End Sub

Public Sub XlcHelp(control As IRibbonControl)
    XlcStart "help", "", "", ""
End Sub
