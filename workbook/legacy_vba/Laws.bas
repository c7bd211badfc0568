Attribute VB_Name = "Laws"
' The laws of behaviour.
Option Explicit

Public Const LAW_SURRENDER As Long = 1
Public Const LAW_PARTIAL As Long = 2
Public Const LAW_MATURITY As Long = 3
Public Const LAW_RENEWAL As Long = 4
Public Const LAW_COUNT As Long = 5

' A law's table: for each age and each seniority, the listed one that holds there; and the listed rates.
Private hasTable(1 To 5) As Boolean
Private ageListed() As Long
Private seniorityListed() As Long
Private listedRate() As Variant

' The logistic terms, one a row.
Private hasTerms(1 To 5) As Boolean
Private termCount As Long
Private termLaw() As Long
Private termBounds() As Double
Private termTimes() As String
Private termCoefficient() As Double

Public Sub ReadLaws()
    ReDim ageListed(1 To 5, 0 To OLDEST)
    ReDim seniorityListed(1 To 5, 0 To OLDEST)
    ReDim listedRate(1 To 5, 0 To OLDEST, 0 To OLDEST)
    ReadLawTable LAW_SURRENDER, "Surrender"
    ReadLawTable LAW_PARTIAL, "Partial surrender"
    ReadLawTable LAW_MATURITY, "Maturity"
    ReadLawTable LAW_RENEWAL, "Renewal"
    ReadLogisticTerms
End Sub

' Only a fund has this sheet. Returns whether it is filled.
Public Function ReadCountLaw() As Boolean
    ReadLawTable LAW_COUNT, "Surrender by count"
    ReadCountLaw = hasTable(LAW_COUNT)
End Function

Private Sub RefuseProducts(block As Variant, ByVal sheetName As String)
    If FilledCells(block, ColumnOf(block, "Product")) > 0 Then
        Refuse "This VBA values one product: leave the Product column of " & sheetName & " empty."
    End If
End Sub

Private Sub ReadLawTable(ByVal law As Long, ByVal sheetName As String)
    Dim block As Variant, cAge As Long, cSeniority As Long, cRate As Long, r As Long, x As Long, s As Long
    Dim isAge() As Boolean, isSeniority() As Boolean, firstAge As Long, firstSeniority As Long

    block = ReadTable(sheetName)
    RefuseProducts block, sheetName
    cAge = ColumnOf(block, "Age")
    cSeniority = ColumnOf(block, "Seniority")
    cRate = ColumnOf(block, "Rate")
    hasTable(law) = (FilledCells(block, cRate) > 0)
    If FilledCells(block, cRate) < Larger(FilledCells(block, cAge), FilledCells(block, cSeniority)) Then
        Refuse sheetName & " needs a figure in its Rate column on every row."
    End If
    If Not hasTable(law) Then Exit Sub

    ReDim isAge(0 To OLDEST)
    ReDim isSeniority(0 To OLDEST)
    firstAge = OLDEST
    firstSeniority = OLDEST
    For r = 2 To UBound(block, 1)
        If Not IsBlank(block(r, cRate)) Then
            x = NumberOr(block(r, cAge), 0)
            s = NumberOr(block(r, cSeniority), 0)
            listedRate(law, x, s) = NumberOr(block(r, cRate), 0)
            isAge(x) = True
            isSeniority(s) = True
            If x < firstAge Then firstAge = x
            If s < firstSeniority Then firstSeniority = s
        End If
    Next r

    ' A row holds until the next, and the first also holds before it.
    x = firstAge
    s = firstSeniority
    For r = 0 To OLDEST
        If isAge(r) Then x = r
        If isSeniority(r) Then s = r
        ageListed(law, r) = x
        seniorityListed(law, r) = s
    Next r
End Sub

Private Sub ReadLogisticTerms()
    Dim block As Variant, r As Long, law As Long, cLaw As Long

    block = ReadTable("Logistic laws")
    RefuseProducts block, "Logistic laws"
    cLaw = ColumnOf(block, "Law")
    ReDim termLaw(1 To UBound(block, 1))
    ReDim termBounds(1 To UBound(block, 1), 1 To 4)
    ReDim termTimes(1 To UBound(block, 1))
    ReDim termCoefficient(1 To UBound(block, 1))
    termCount = 0
    For law = 1 To 4
        hasTerms(law) = False
    Next law

    For r = 2 To UBound(block, 1)
        If Not IsBlank(block(r, cLaw)) Then
            law = LawNamed(Tidy(block(r, cLaw)))
            hasTerms(law) = True
            termCount = termCount + 1
            termLaw(termCount) = law
            termBounds(termCount, 1) = NumberOr(block(r, ColumnOf(block, "Age from")), 0)
            termBounds(termCount, 2) = NumberOr(block(r, ColumnOf(block, "Age to")), OLDEST)
            termBounds(termCount, 3) = NumberOr(block(r, ColumnOf(block, "Seniority from")), 0)
            termBounds(termCount, 4) = NumberOr(block(r, ColumnOf(block, "Seniority to")), OLDEST)
            termTimes(termCount) = OneOf(block(r, ColumnOf(block, "Times")), "Times", "1,age,seniority")
            termCoefficient(termCount) = NumberOr(block(r, ColumnOf(block, "Coefficient")), 0)
        End If
    Next r
End Sub

Private Function LawNamed(ByVal label As String) As Long
    Select Case label
        Case "surrender"
            LawNamed = LAW_SURRENDER
        Case "partial surrender"
            LawNamed = LAW_PARTIAL
        Case "maturity"
            LawNamed = LAW_MATURITY
        Case "renewal"
            LawNamed = LAW_RENEWAL
        Case Else
            Refuse "Logistic laws: '" & label & "' is not a law."
    End Select
End Function

' A table wins over coefficients. With neither, nobody leaves and every premium is renewed.
Public Function LawRate(ByVal law As Long, ByVal x As Long, ByVal s As Long) As Double
    If hasTable(law) Then
        LawRate = TableRate(law, ageListed(law, x), seniorityListed(law, s))
    ElseIf hasTerms(law) Then
        LawRate = LogisticRate(law, x, s)
    ElseIf law = LAW_RENEWAL Then
        LawRate = 1
    Else
        LawRate = 0
    End If
End Function

' Each age may list its own seniorities: take its last one up to s, or else its first.
Private Function TableRate(ByVal law As Long, ByVal x As Long, ByVal s As Long) As Double
    Do While s > 0 And IsEmpty(listedRate(law, x, s))
        s = s - 1
    Loop
    Do While IsEmpty(listedRate(law, x, s))
        s = s + 1
    Loop
    TableRate = listedRate(law, x, s)
End Function

Private Function LogisticRate(ByVal law As Long, ByVal x As Long, ByVal s As Long) As Double
    Dim j As Long, logit As Double, anyHolds As Boolean
    For j = 1 To termCount
        If termLaw(j) = law Then
            If x >= termBounds(j, 1) And x <= termBounds(j, 2) And s >= termBounds(j, 3) And s <= termBounds(j, 4) Then
                anyHolds = True
                Select Case termTimes(j)
                    Case "age"
                        logit = logit + termCoefficient(j) * x
                    Case "seniority"
                        logit = logit + termCoefficient(j) * s
                    Case Else
                        logit = logit + termCoefficient(j)
                End Select
            End If
        End If
    Next j
    ' Exp overflows past 709.
    If anyHolds And logit > -700 Then LogisticRate = 1 / (1 + Exp(-logit))
End Function
