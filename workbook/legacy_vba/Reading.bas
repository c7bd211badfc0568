Attribute VB_Name = "Reading"
' Blocks of cells, columns by header and hypotheses by key.
Option Explicit

Public Const HEADER_ROW As Long = 5
Public Const OLDEST As Long = 270

Private hypothesisRows As Variant
Private keyColumn As Long
Private valueColumn As Long

Public Sub Refuse(ByVal reason As String)
    Err.Raise 1000, "Reference VBA", reason
End Sub

' Row 1 of the block is the header. It has at least two rows and two columns.
Public Function ReadTable(ByVal sheetName As String) As Variant
    Dim ws As Object, lastRow As Long, lastColumn As Long
    Set ws = ThisWorkbook.Worksheets(sheetName)
    lastRow = ws.UsedRange.Row + ws.UsedRange.Rows.Count - 1
    If lastRow <= HEADER_ROW Then lastRow = HEADER_ROW + 1
    lastColumn = ws.UsedRange.Column + ws.UsedRange.Columns.Count
    ReadTable = ws.Range(ws.Cells(HEADER_ROW, 1), ws.Cells(lastRow, lastColumn)).Value
End Function

Public Function Tidy(ByVal content As Variant) As String
    Tidy = LCase(Trim(CStr(content)))
End Function

Public Function IsBlank(ByVal content As Variant) As Boolean
    IsBlank = (Len(Trim(CStr(content))) = 0)
End Function

Public Function ColumnOf(block As Variant, ByVal header As String) As Long
    Dim c As Long
    For c = 1 To UBound(block, 2)
        If Tidy(block(1, c)) = LCase(header) Then
            ColumnOf = c
            Exit Function
        End If
    Next c
    Refuse "An input sheet has lost its column '" & header & "' from row 5."
End Function

Public Function FilledCells(block As Variant, ByVal c As Long) As Long
    Dim r As Long, filled As Long
    For r = 2 To UBound(block, 1)
        If Not IsBlank(block(r, c)) Then filled = filled + 1
    Next r
    FilledCells = filled
End Function

' Text is refused, since its reading would depend on the machine's decimal mark.
Public Function NumberOr(ByVal content As Variant, ByVal ifBlank As Double) As Double
    If IsBlank(content) Then
        NumberOr = ifBlank
    ElseIf VarType(content) = vbString Then
        Refuse "'" & content & "' is text where a number is expected."
    Else
        NumberOr = CDbl(content)
    End If
End Function

Public Function NumberIn(block As Variant, ByVal r As Long, ByVal header As String, ByVal ifBlank As Double) As Double
    NumberIn = NumberOr(block(r, ColumnOf(block, header)), ifBlank)
End Function

Public Sub LoadHypothesisSheet()
    hypothesisRows = ReadTable("Hypotheses")
    keyColumn = ColumnOf(hypothesisRows, "Key")
    valueColumn = ColumnOf(hypothesisRows, "Value")
End Sub

Public Function Hypothesis(ByVal key As String) As Variant
    Dim r As Long
    Hypothesis = ""
    For r = 2 To UBound(hypothesisRows, 1)
        If hypothesisRows(r, keyColumn) = key Then
            Hypothesis = hypothesisRows(r, valueColumn)
            Exit Function
        End If
    Next r
End Function

Public Function WholeHypothesis(ByVal key As String, ByVal most As Long) As Long
    Dim given As Double
    given = NumberOr(Hypothesis(key), 0)
    If given < 1 Or given > most Or given <> Int(given) Then
        Refuse key & " must be a whole number from 1 to " & most & "."
    End If
    WholeHypothesis = given
End Function

Public Function Choice(ByVal key As String, ByVal choices As String) As String
    Choice = OneOf(Hypothesis(key), key, choices)
End Function

' The choices are separated by commas, and a blank takes the first.
Public Function OneOf(ByVal content As Variant, ByVal subject As String, ByVal choices As String) As String
    Dim chosen As String
    chosen = Tidy(content)
    If chosen = "" Then chosen = Split(choices, ",")(0)
    If InStr("," & choices & ",", "," & chosen & ",") = 0 Then
        Refuse subject & " is '" & chosen & "', but this VBA knows only: " & Replace(choices, ",", ", ") & "."
    End If
    OneOf = chosen
End Function
