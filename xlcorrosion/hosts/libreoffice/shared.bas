' Written by "xlcorrosion addin install --host libreoffice", which overwrites any changes.
' With VBASupport a reference arrives as a range, in which a blank, a zero and an error differ.
Option VBASupport 1
Option Explicit

Private Const XLC_PYTHON = "@PYTHON@"
Private Const XLC_NOTHING = 0, XLC_NUMBER = 1, XLC_TEXT = 2, XLC_LIST = 3

Global xlcConnection As Object

Private Function XlcCall(functionName, given)
    Dim request(3), book As Object, i As Long, reply
    For i = 0 To UBound(given)
        If IsArray(given(i)) Then
            given(i) = XlcConstants(given(i))
        ElseIf Not IsEmpty(given(i)) And VarType(given(i)) <> 5 And VarType(given(i)) <> 8 Then
            If book Is Nothing Then Set book = XlcBook(given(i))
            given(i) = XlcRange(given(i), book)
        End If
    Next
    request(0) = functionName
    request(1) = given
    If Not book Is Nothing Then request(2) = Array(book.NullDate.Year, book.NullDate.Month, book.NullDate.Day)
    reply = XlcAsk(request)
    If IsEmpty(reply) Then
        request(3) = XlcFormulas(book)
        reply = XlcAsk(request)
    End If
    XlcCall = reply
End Function

Private Function XlcBroken(functionName, problem)
    ' Calc takes an array of three dimensions for #VALUE!.
    Dim failure(0, 0, 0)
    If functionName = "XLC_WHY" Then
        XlcBroken = "xlcorrosion's Python did not answer. Run: xlcorrosion doctor. (" & problem & ")"
    Else
        XlcBroken = failure
    End If
End Function

' Reading arguments. Basic takes whatever stands before a dot for an object throughout its
' procedure, so what may be a number is never looked into in the same one.

Private Sub XlcKeep(kept, position, given)
    If TypeName(given) = "Range" Then
        Set kept(position) = XlcCellRange(given)
    Else
        kept(position) = given
    End If
End Sub

Private Function XlcCellRange(reference)
    Set XlcCellRange = reference.getCellRange()
End Function

Private Function XlcBook(area)
    Set XlcBook = area.Spreadsheet.DrawPage.Forms.Parent
End Function

' An array constant or a calculated array, in the form that XlcRange gives.
Private Function XlcConstants(matrix)
    Dim i As Long, j As Long, height As Long, across As Long
    height = UBound(matrix, 1) - LBound(matrix, 1) + 1
    across = UBound(matrix, 2) - LBound(matrix, 2) + 1
    Dim entries(height * across - 1)
    For i = 0 To height - 1
        For j = 0 To across - 1
            entries(i * across + j) = matrix(i + LBound(matrix, 1), j + LBound(matrix, 2))
        Next
    Next
    XlcConstants = Array(height, across, across, entries, Array())
End Function

' Height and width as selected; the width in use; the cells in use; their formats.
Private Function XlcRange(area, book)
    Dim corner As Object, last As Object, cursor As Object, used As Object
    Dim height As Long, across As Long, lines
    Set corner = area.getRangeAddress()
    height = corner.EndRow - corner.StartRow + 1
    across = corner.EndColumn - corner.StartColumn + 1
    Set used = area
    If CDbl(height) * across > 100 Then
        Set cursor = area.Spreadsheet.createCursor()
        cursor.gotoEndOfUsedArea False
        Set last = cursor.getRangeAddress()
        Set used = area.getCellRangeByPosition(0, 0, _
            XlcWithin(last.EndColumn - corner.StartColumn, across), XlcWithin(last.EndRow - corner.StartRow, height))
    End If
    lines = used.getDataArray()
    XlcRange = Array(height, across, UBound(lines(0)) + 1, XlcCells(used, lines), XlcFormats(used, corner, book))
End Function

Private Function XlcWithin(offset, size) As Long
    XlcWithin = offset
    If offset < 0 Then XlcWithin = 0
    If offset >= size Then XlcWithin = size - 1
End Function

' Cells in reading order. Array(n) stands for n blanks, which are slow to send one by one, and
' Array(0, code) for an error. In the lines an error is Empty and a blank is "".
Private Function XlcCells(used, lines)
    Dim across As Long, place As Long, sent As Long, n As Long, entries, entry, kept()
    across = UBound(lines(0)) + 1
    ReDim kept((UBound(lines) + 1) * across)
    For Each entries In lines
        For Each entry In entries
            If VarType(entry) <> 8 Or Len(entry) > 0 Then
                If place > sent Then
                    kept(n) = Array(place - sent)
                    n = n + 1
                End If
                If IsEmpty(entry) Then
                    kept(n) = Array(0, used.getCellByPosition(place Mod across, place \ across).getError())
                Else
                    kept(n) = entry
                End If
                n = n + 1
                sent = place + 1
            End If
            place = place + 1
        Next
    Next
    ReDim Preserve kept(n)
    XlcCells = kept
End Function

' Dates and truth values are numbers to Calc, and only their format tells them from readings.
Private Function XlcFormats(used, corner, book)
    Dim groups As Object, alike As Object, i As Long, kind As Long
    Set groups = used.getUniqueCellFormatRanges()
    Dim found(groups.getCount() - 1)
    For i = 0 To UBound(found)
        Set alike = groups.getByIndex(i)
        kind = book.NumberFormats.getByKey(alike.NumberFormat).getPropertyValue("Type")
        If kind And (com.sun.star.util.NumberFormat.DATE Or com.sun.star.util.NumberFormat.LOGICAL) Then
            found(i) = Array(kind, XlcBlocks(alike.getRangeAddresses(), corner))
        End If
    Next
    XlcFormats = found
End Function

Private Function XlcBlocks(places, corner)
    Dim i As Long, place As Object
    Dim blocks(UBound(places))
    For i = 0 To UBound(places)
        Set place = places(i)
        blocks(i) = Array(place.StartRow - corner.StartRow, place.EndRow - corner.StartRow, _
            place.StartColumn - corner.StartColumn, place.EndColumn - corner.StartColumn)
    Next
    XlcBlocks = blocks
End Function

' The text of every formula that could have made this call. Calc does not say which did.
Private Function XlcFormulas(book)
    Dim books As Object
    If Not book Is Nothing Then
        XlcFormulas = XlcFormulasIn(book)
        Exit Function
    End If
    Set books = GetDefaultContext().getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
    Set books = books.createEnumeration()
    XlcFormulas = ""
    Do While books.hasMoreElements()
        XlcFormulas = XlcFormulas & XlcFormulasIn(books.nextElement())
    Loop
End Function

Private Function XlcFormulasIn(book) As String
    Dim found As String, blocks As Object, i As Long, j As Long, entry
    If Not HasUnoInterfaces(book, "com.sun.star.sheet.XSpreadsheetDocument") Then Exit Function
    For i = 0 To book.NamedRanges.getCount() - 1
        found = found & book.NamedRanges.getByIndex(i).getContent() & Chr(30)
    Next
    For i = 0 To book.Sheets.getCount() - 1
        Set blocks = book.Sheets.getByIndex(i).queryContentCells(com.sun.star.sheet.CellFlags.FORMULA)
        For j = 0 To blocks.getCount() - 1
            For Each entry In blocks.getByIndex(j).getFormulaArray()
                found = found & Join(entry, Chr(30)) & Chr(30)
            Next
        Next
    Next
    XlcFormulasIn = found
End Function

' The pipe. wire.py describes what passes through it.

Private Function XlcAsk(request)
    Dim buffer As Object, writer As Object, bytes, attempt As Integer
    Set buffer = CreateUnoService("com.sun.star.io.Pipe")
    Set writer = CreateUnoService("com.sun.star.io.DataOutputStream")
    writer.setOutputStream buffer
    XlcPut writer, request
    bytes = Array()
    buffer.readBytes bytes, buffer.available()
    ' The second attempt starts the server afresh, in case it has been ended.
    For attempt = 1 To 2
        If xlcConnection Is Nothing Then XlcConnect
        If XlcExchange(bytes, buffer) Then
            XlcAsk = XlcAnswer(buffer)
            Exit Function
        End If
        Set xlcConnection = Nothing
    Next
    Error 57
End Function

Private Function XlcExchange(bytes, buffer) As Boolean
    Dim head, body, size As Long
    head = Array()
    body = Array()
    On Error GoTo Lost
    xlcConnection.write bytes
    xlcConnection.flush
    If xlcConnection.read(head, 4) < 4 Then Exit Function
    size = (((head(0) And 255) * 256& + (head(1) And 255)) * 256& + (head(2) And 255)) * 256& + (head(3) And 255)
    If xlcConnection.read(body, size) < size Then Exit Function
    buffer.writeBytes body
    XlcExchange = True
Lost:
End Function

' The command returns once the server listens, and has written the pipe's name in the profile.
Private Sub XlcConnect()
    Dim note As String, pipeName As String, handle As Integer
    note = CreateUnoService("com.sun.star.util.PathSubstitution").getSubstituteVariableValue("user")
    note = note & "/xlcorrosion.pipe"
    Shell XLC_PYTHON, 0, "-E -P -m xlcorrosion.hosts.libreoffice.server """ & note & """", True
    handle = FreeFile
    Open note For Input As #handle
    Line Input #handle, pipeName
    Close #handle
    Kill note
    Set xlcConnection = CreateUnoService("com.sun.star.connection.Connector").connect("pipe,name=" & pipeName)
End Sub

Private Sub XlcPut(writer, item)
    Dim i As Long
    If IsArray(item) Then
        writer.writeByte XLC_LIST
        writer.writeLong UBound(item) + 1
        For i = 0 To UBound(item)
            If VarType(item(i)) = 5 Then
                writer.writeByte XLC_NUMBER
                writer.writeDouble item(i)
            Else
                XlcPut writer, item(i)
            End If
        Next
    ElseIf IsEmpty(item) Then
        writer.writeByte XLC_NOTHING
    ElseIf VarType(item) = 8 Then
        writer.writeByte XLC_TEXT
        writer.writeUTF item
    Else
        writer.writeByte XLC_NUMBER
        writer.writeDouble item
    End If
End Sub

Private Function XlcAnswer(buffer)
    Dim reader As Object, height As Long, across As Long, i As Long, j As Long
    Set reader = CreateUnoService("com.sun.star.io.DataInputStream")
    reader.setInputStream buffer
    height = reader.readLong()
    across = reader.readLong()
    If height = 0 Then
        XlcAnswer = Empty
    ElseIf height * across = 1 Then
        XlcAnswer = XlcGet(reader)
    Else
        Dim table(height - 1, across - 1)
        For i = 0 To height - 1
            For j = 0 To across - 1
                table(i, j) = XlcGet(reader)
            Next
        Next
        XlcAnswer = table
    End If
End Function

Private Function XlcGet(reader)
    If reader.readByte() = XLC_TEXT Then
        XlcGet = reader.readUTF()
    Else
        XlcGet = reader.readDouble()
    End If
End Function
