' ---- Arguments ----

Private Function XlcValues(ByVal given As Variant) As Variant
    Dim plain As Variant, content As Variant, area As Range, i As Long, spare As Long
    plain = Array()
    If UBound(given) >= 0 Then ReDim plain(0 To UBound(given))
    spare = XlcSpareRows(given)
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            Set area = given(i)
            If area.Areas.Count > 1 Then
                plain(i) = CVErr(xlErrRef) ' Value would give the first area and drop the others.
            Else
                If XlcReachesBottom(area) Then Set area = area.Resize(area.Rows.Count - spare)
                content = area.Value
                If XlcUncalculated(area, content) Then Err.Raise XLC_FAILED
                plain(i) = content
            End If
        Else
            plain(i) = given(i)
        End If
    Next i
    XlcValues = plain
End Function

' Excel may call a function before it has calculated the cells that it is given. They then read as
' empty, which no calculated formula does. It discards that call's result and calls again later.
Private Function XlcUncalculated(ByVal area As Range, ByRef content As Variant) As Boolean
    Dim formulas As Variant, i As Long, j As Long
    On Error GoTo hidden
    If Not IsNull(area.HasFormula) Then
        If Not area.HasFormula Then Exit Function
    End If
    If Not IsArray(content) Then
        XlcUncalculated = IsEmpty(content)
        Exit Function
    End If
    For j = 1 To UBound(content, 2)
        For i = 1 To UBound(content, 1)
            If IsEmpty(content(i, j)) Then
                If IsEmpty(formulas) Then formulas = area.Formula
                If Left$(formulas(i, j), 1) = "=" Then
                    XlcUncalculated = True
                    Exit Function
                End If
            End If
        Next i
    Next j
    Exit Function
hidden:
    XlcUncalculated = False ' A protected sheet can refuse to show its formulas.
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

' ---- Array formulas ----

' A result ends at its last row in use. In the rest of an array formula's cells Excel would show #N/A,
' or, worse, repeat a result of one row. They get empty text. A true single answer is left to repeat.
Private Function XlcFilled(ByRef answer As Variant, ByVal functionName As String, ByRef given As Variant) As Variant
    Dim filled() As Variant, singles As String, i As Long, j As Long, side As Long
    Dim has(1 To 2) As Long, wanted(1 To 2) As Long, spills As Boolean
    XlcFilled = answer
    If IsError(answer) Or TypeName(Application.Caller) <> "Range" Then Exit Function
    If Application.Caller.Rows.Count = 1 And Application.Caller.Columns.Count = 1 Then Exit Function
    singles = XlcSingles(functionName)
    For side = 1 To 2
        has(side) = XlcExtent(answer, side)
        wanted(side) = XlcExtent(Application.Caller, side)
        spills = has(side) > 1
        For i = 0 To UBound(given)
            If Mid$(singles, i + 1, 1) = "1" And (IsObject(given(i)) Or IsArray(given(i))) Then
                If XlcExtent(given(i), side) > 1 Then spills = True
            End If
        Next i
        If wanted(side) < has(side) Or Not spills Then wanted(side) = has(side)
    Next side
    If wanted(1) = has(1) And wanted(2) = has(2) Then Exit Function
    ReDim filled(1 To wanted(1), 1 To wanted(2))
    For i = 1 To wanted(1)
        For j = 1 To wanted(2)
            If i > has(1) Or j > has(2) Then
                filled(i, j) = ""
            ElseIf Not IsArray(answer) Then
                filled(i, j) = answer
            ElseIf has(1) = 1 Then
                filled(i, j) = answer(LBound(answer) + j - 1)
            Else
                filled(i, j) = answer(LBound(answer, 1) + i - 1, LBound(answer, 2) + j - 1)
            End If
        Next j
    Next i
    XlcFilled = filled
End Function

' The rows (side 1) or columns (side 2) of a range, an array or a value.
Private Function XlcExtent(ByRef content As Variant, ByVal side As Long) As Long
    XlcExtent = 1
    If IsObject(content) Then
        If side = 1 Then XlcExtent = content.Rows.Count Else XlcExtent = content.Columns.Count
    ElseIf IsArray(content) Then
        If XlcIsTable(content) Then
            XlcExtent = UBound(content, side) - LBound(content, side) + 1
        ElseIf side = 2 Then
            XlcExtent = UBound(content) - LBound(content) + 1
        End If
    End If
End Function
