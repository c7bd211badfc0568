Attribute VB_Name = "Normals"
' The normal draws of the Draws sheet.
Option Explicit

' By scenario, step and column.
Public normalDraw() As Double

' Rows may come in any order, and those beyond the run are left out.
Public Sub ReadDraws(ByVal paths As Long, ByVal steps As Long, ByVal drivers As Long)
    Dim block As Variant, cScenario As Long, cStep As Long, cDraw() As Long
    Dim r As Long, s As Long, k As Long, j As Long, filled As Long, seen() As Boolean, shortfall As String

    block = ReadTable("Draws")
    shortfall = "Draws must cover scenarios 1 to " & paths & " and steps 1 to " & steps & "."
    If UBound(block, 1) - 1 < paths * steps Then Refuse shortfall
    cScenario = ColumnOf(block, "Scenario")
    cStep = ColumnOf(block, "Step")
    ReDim cDraw(1 To drivers)
    For j = 1 To drivers
        cDraw(j) = ColumnOf(block, "z" & j)
    Next j

    ReDim normalDraw(1 To paths, 1 To steps, 1 To drivers)
    ReDim seen(1 To paths, 1 To steps)
    For r = 2 To UBound(block, 1)
        s = NumberOr(block(r, cScenario), 0)
        k = NumberOr(block(r, cStep), 0)
        If s >= 1 And s <= paths And k >= 1 And k <= steps Then
            If seen(s, k) Then Refuse "Draws gives scenario " & s & ", step " & k & " twice."
            seen(s, k) = True
            filled = filled + 1
            For j = 1 To drivers
                If IsBlank(block(r, cDraw(j))) Then
                    Refuse "Draws has no z" & j & " in row " & (HEADER_ROW + r - 1) & "."
                End If
                normalDraw(s, k, j) = NumberOr(block(r, cDraw(j)), 0)
            Next j
        End If
    Next r
    If filled < paths * steps Then Refuse shortfall
End Sub
