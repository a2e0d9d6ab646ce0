' ---- Formulas from elsewhere ----

' Excel saves the path of the author's add-in with a workbook. This points it at the add-in on this PC.
Public Sub XlcRepoint(ByVal book As Workbook)
    Dim links As Variant, link As Variant, wasSaved As Boolean
    On Error GoTo refused
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Sub
    wasSaved = book.Saved
    For Each link In links
        If XlcIsAddin(link) And LCase$(link) <> LCase$(ThisWorkbook.FullName) Then
            book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
            book.Saved = wasSaved
        End If
    Next link
    Exit Sub
refused:
    Err.Clear ' As for a protected sheet. The Repair button says so.
End Sub

Private Function XlcIsAddin(ByVal link As String) As Boolean
    link = Replace(Replace(link, "/", "\"), "]", "")
    XlcIsAddin = LCase$(Replace(Mid$(link, InStrRev(link, "\") + 1), "[", "")) = XLC_ADDIN
End Function

' A workbook that Excel did not write calls our functions by bare name, which it may not look up again.
Public Sub XlcRepair(control As IRibbonControl)
    Dim sheet As Worksheet, found As Range, cell As Range
    Dim mode As Long, entered As Long, refused As Long, message As String
    If XlcNoWorkbook() Then Exit Sub
    mode = Application.Calculation
    On Error GoTo failed
    Application.Calculation = xlCalculationManual
    XlcRepoint ActiveWorkbook
    For Each sheet In ActiveWorkbook.Worksheets
        If sheet.ProtectContents Then
            message = message & vbCrLf & "Sheet " & sheet.Name & " is protected, and was left alone."
        Else
            Set found = XlcFormulaCells(sheet)
            If Not found Is Nothing Then
                For Each cell In found
                    XlcReenter cell, entered, refused
                Next cell
            End If
        End If
    Next sheet
    Application.Calculation = mode
    If refused > 0 Then message = message & vbCrLf & "Excel refused " & refused & ". Select each, press F2 and enter it again."
    MsgBox "Formulas entered again: " & entered & "." & message, vbInformation, XLC_TITLE
    Exit Sub
failed:
    message = Err.Description
    Application.Calculation = mode
    MsgBox "The repair stopped: " & message, vbExclamation, XLC_TITLE
End Sub

Private Function XlcFormulaCells(ByVal sheet As Worksheet) As Range
    On Error GoTo none
    Set XlcFormulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    Exit Function
none:
    Set XlcFormulaCells = Nothing
End Function

' The cell is an Object, since Excel before 365 has no Formula2 and would not compile this otherwise.
Private Sub XlcReenter(ByVal cell As Object, ByRef entered As Long, ByRef refused As Long)
    Dim text As String
    On Error GoTo failed
    If XlcBare(cell.Formula) = "" Then Exit Sub
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
        cell.CurrentArray.FormulaArray = XlcBare(cell.FormulaArray)
    Else
        text = XlcBare(XlcFormula2(cell)) ' Formula would stop a formula that spills from spilling.
        If text <> "" Then cell.Formula2 = text Else cell.Formula = XlcBare(cell.Formula)
    End If
    entered = entered + 1
    Exit Sub
failed:
    refused = refused + 1
End Sub

Private Function XlcFormula2(ByVal cell As Object) As String
    On Error GoTo older
    XlcFormula2 = cell.Formula2
    Exit Function
older:
    XlcFormula2 = ""
End Function

' The formula with no path or prefix before our functions, or nothing if it calls none of them.
Private Function XlcBare(ByVal text As String) As String
    Dim i As Long, letter As String, quote As String, word As String, bare As String
    Dim callee As String, book As String, ours As Boolean
    For i = 1 To Len(text)
        letter = Mid$(text, i, 1)
        If quote <> "" Then
            If letter = quote Then quote = ""
            word = word & letter
        ElseIf letter = """" Or letter = "'" Then
            quote = letter
            word = word & letter
        ElseIf InStr("()=+-*/^&<>,;{}@ " & vbLf, letter) = 0 Then
            word = word & letter
        Else
            If letter = "(" Then
                book = Left$(word, InStrRev(word, "!"))
                callee = Replace(UCase$(Mid$(word, Len(book) + 1)), "_XLUDF.", "")
                If book = "" Then book = XLC_ADDIN & "!"
                If XlcSingles(callee) <> "?" And XlcIsAddin(Replace(Left$(book, Len(book) - 1), "'", "")) Then
                    word = callee
                    ours = True
                End If
            End If
            bare = bare & word & letter
            word = ""
        End If
    Next i
    If ours Then XlcBare = bare & word
End Function
