Attribute VB_Name = "LifeTables"
' The life tables of men and women.
Option Explicit

' By sex (1 men, 2 women) and age. -1 marks an age below the table.
Private lifeTable() As Double

Public Sub ReadLifeTables()
    Dim x As Long
    ReDim lifeTable(1 To 2, 0 To OLDEST)
    If Not ReadLifeTable("Mortality", 1) Then Refuse "This VBA needs the life table on the Mortality sheet."
    If Not ReadLifeTable("Mortality female", 2) Then
        If Not IsBlank(Hypothesis("mortality_table_female")) Then
            Refuse "This VBA needs the life table for women on the Mortality female sheet."
        End If
        For x = 0 To OLDEST
            lifeTable(2, x) = lifeTable(1, x)
        Next x
    End If
End Sub

Private Function ReadLifeTable(ByVal sheetName As String, ByVal sex As Long) As Boolean
    Dim block As Variant, cAge As Long, cValue As Long, fromSurvivors As Boolean
    Dim listed() As Double, r As Long, x As Long, youngest As Long, eldest As Long

    block = ReadTable(sheetName)
    cAge = ColumnOf(block, "Age")
    If FilledCells(block, cAge) = 0 Then Exit Function
    fromSurvivors = (FilledCells(block, ColumnOf(block, "qx")) = 0)
    If fromSurvivors Then cValue = ColumnOf(block, "lx") Else cValue = ColumnOf(block, "qx")

    ReDim listed(0 To OLDEST + 1)
    youngest = OLDEST
    For r = 2 To UBound(block, 1)
        If Not IsBlank(block(r, cValue)) Then
            x = NumberOr(block(r, cAge), 0)
            listed(x) = NumberOr(block(r, cValue), 0)
            If x < youngest Then youngest = x
            If x > eldest Then eldest = x
        End If
    Next r
    If FilledCells(block, cValue) <> eldest - youngest + 1 Then
        Refuse sheetName & " needs lx or qx at every age, once."
    End If

    For x = 0 To OLDEST
        If x < youngest Then
            lifeTable(sex, x) = -1
        ElseIf x > eldest Then
            lifeTable(sex, x) = 1
        ElseIf Not fromSurvivors Then
            lifeTable(sex, x) = listed(x)
        ElseIf listed(x) > 0 Then
            lifeTable(sex, x) = 1 - listed(x + 1) / listed(x)
        Else
            lifeTable(sex, x) = 1
        End If
    Next x
    ReadLifeTable = True
End Function

Public Function TableDeathRate(ByVal isWoman As Boolean, ByVal x As Long) As Double
    Dim q As Double
    If isWoman Then q = lifeTable(2, x) Else q = lifeTable(1, x)
    If q < 0 Then Refuse "The life table starts after age " & x & "."
    TableDeathRate = q
End Function
