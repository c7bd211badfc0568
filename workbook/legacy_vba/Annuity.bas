Attribute VB_Name = "Annuity"
' A variable annuity: the fees of a new contract, then the value of those in force.
Option Explicit

Public Const FIRST_RESULT As String = "VBA fees"

Private longest As Long
Private commercialFee As Variant

' Earlier results go first, so that none outlives its inputs.
Public Sub RunModel()
    Dim fees As Variant, values As Variant

    ClearColumns FIRST_RESULT, 1, 2
    ClearColumns "VBA contracts", 1, 5 + FLOW_COUNT
    ClearColumns "VBA projection", 1, 4 + FLOW_COUNT
    LoadHypothesisSheet
    ReadLifeTables
    ReadContracts
    ReadMarket
    FindLongest
    ReadDraws pathCount, longest, fundCount
    fees = PricedCases()
    values = ValuedContracts()
    WriteBlock FIRST_RESULT, 1, fees
    WriteBlock "VBA contracts", 1, values
    WriteBlock "VBA projection", 1, yearFigures
End Sub

Private Sub FindLongest()
    Dim i As Long
    TakeNewContract
    SetDates
    longest = lastDate
    For i = 1 To contractCount
        TakeContractInForce i
        SetDates
        If lastDate > longest Then longest = lastDate
    Next i
End Sub

' The commercial fee is the highest fair fee, of the central case and the stresses.
Private Function PricedCases() As Variant
    Dim stresses As Variant, block() As Variant, cName As Long, r As Long, n As Long, margin As Variant

    stresses = ReadTable("Fee stresses")
    cName = ColumnOf(stresses, "Stress")
    ReDim block(1 To FilledCells(stresses, cName) + 3, 1 To 2)
    ' The header's row stands for the central case.
    For r = 1 To UBound(stresses, 1)
        If Not IsBlank(stresses(r, cName)) Then
            n = n + 1
            TakeNewContract
            TakeCentralMarket
            block(n, 1) = "Central case"
            If r > 1 Then
                block(n, 1) = "Stress: " & stresses(r, cName)
                StressContract stresses, r
                StressMarket stresses, r
            End If
            SetDates
            If lastDate > longest Then Refuse block(n, 1) & " outlasts every contract, and so the draws: remove it."
            SimulateAccount
            block(n, 2) = FairFee()
        End If
    Next r

    commercialFee = HighestOf(block, n)
    margin = commercialFee
    If IsNumeric(commercialFee) And IsNumeric(block(1, 2)) Then margin = commercialFee - block(1, 2)
    block(n + 1, 1) = "Commercial fee"
    block(n + 1, 2) = commercialFee
    block(n + 2, 1) = "Safety margin"
    block(n + 2, 2) = margin
    PricedCases = block
End Function

Private Function HighestOf(block As Variant, ByVal cases As Long) As Variant
    Dim n As Long, highest As Double
    For n = 1 To cases
        If IsNumeric(block(n, 2)) Then
            highest = Larger(highest, block(n, 2))
        ElseIf block(n, 2) = TOO_DEAR Then
            HighestOf = TOO_DEAR
            Exit Function
        End If
    Next n
    HighestOf = highest
End Function

Private Function ValuedContracts() As Variant
    Dim block() As Variant, i As Long, f As Long

    ReDim block(1 To contractCount, 1 To 5 + FLOW_COUNT)
    TakeCentralMarket
    StartYears longest
    For i = 1 To contractCount
        TakeContractInForce i
        If feeCharged = NOT_GIVEN Then
            If Not IsNumeric(commercialFee) Then Refuse "No fee pays for these guarantees: enter guarantee_fee."
            feeCharged = commercialFee
        End If
        SetDates
        SimulateAccount
        ValueContract feeCharged, True
        block(i, 1) = i
        block(i, 2) = feeCharged
        block(i, 3) = openingAccount
        block(i, 4) = openingAccount + GuaranteeValue() + presentValue(EXPENSES) - presentValue(MANAGEMENT_FEES)
        block(i, 5) = GuaranteeValue()
        For f = 1 To FLOW_COUNT
            block(i, 5 + f) = presentValue(f)
        Next f
    Next i
    ValuedContracts = block
End Function
