Attribute VB_Name = "AnnuityTerms"
' The terms of the contract in hand: the hypotheses, then what a row in force or a stress changes.
Option Explicit

Public Const NOT_GIVEN As Double = -1
Public Const NO_LIMIT As Double = 9999

Public contractCount As Long
Private inForceRows As Variant
Private rowOfContract() As Long

Public ageToday As Long
Public seniority As Long
Public isFemale As Boolean
Public policies As Double
Public premium As Double
Public openingAccount As Double
Public givenBase As Double
Public givenDeathBase As Double
Public equityShare As Double
Public contractTerm As Double
Public datesAYear As Long

Public withdrawalKind As String
Public withdrawalRate As Double
Public deferral As Double
Public maturityShare As Double
Public incomeRate As Double
Public rollUpBefore As Double
Public rollUpDuring As Double
Public ratchetBefore As Long
Public ratchetDuring As Long
Public rollUpAge As Double
Public ratchetAge As Double

Public hasDeathGuarantee As Boolean
Public deathRollUp As Double
Public deathRatchet As Long
Public deathGuaranteeAge As Double

Public feeCharged As Double
Public feeBasis As String
Public managementFee As Double
Public continuousFees As Boolean
Public unitExpense As Double
Public expenseInflation As Double

Public abatement As Double
Public surrenderKind As String
Public surrenderRate As Double
Public surrenderSlope As Double
Public surrenderThreshold As Double
Public surrenderFloor As Double
Public surrenderCap As Double
Public excessRate As Double
Public penaltyRate As Double
Public penaltyYears As Double

' With no row, the portfolio is the new contract.
Public Sub ReadContracts()
    Dim r As Long, cAge As Long, cAccount As Long

    inForceRows = ReadTable("Contracts in force")
    cAge = ColumnOf(inForceRows, "Age")
    cAccount = ColumnOf(inForceRows, "Account")
    ReDim rowOfContract(1 To UBound(inForceRows, 1))
    contractCount = 0
    For r = 2 To UBound(inForceRows, 1)
        If IsBlank(inForceRows(r, cAge)) <> IsBlank(inForceRows(r, cAccount)) Then
            Refuse "The contract in row " & (HEADER_ROW + r - 1) & " needs both an age and an account."
        ElseIf Not IsBlank(inForceRows(r, cAge)) Then
            contractCount = contractCount + 1
            rowOfContract(contractCount) = r
        End If
    Next r
    If contractCount = 0 Then contractCount = 1
End Sub

Public Sub TakeNewContract()
    ageToday = NumberOr(Hypothesis("age"), 55)
    seniority = 0
    isFemale = (Choice("sex", "m,f") = "f")
    policies = 1
    premium = NumberOr(Hypothesis("premium"), 1000)
    openingAccount = premium
    givenBase = NOT_GIVEN
    givenDeathBase = NOT_GIVEN
    equityShare = NOT_GIVEN
    contractTerm = NumberOr(Hypothesis("term"), NOT_GIVEN)
    datesAYear = CLng(Choice("per_year", "1,2,4,12"))

    withdrawalKind = Choice("withdrawal", "none,term,life")
    withdrawalRate = NumberOr(Hypothesis("withdrawal_rate"), 0)
    deferral = NumberOr(Hypothesis("deferral"), 0)
    maturityShare = NumberOr(Hypothesis("maturity_guarantee"), 0)
    incomeRate = NumberOr(Hypothesis("income_rate"), 0)
    rollUpBefore = NumberOr(Hypothesis("roll_up"), 0)
    rollUpDuring = NumberOr(Hypothesis("withdrawal_roll_up"), 0)
    ratchetBefore = NumberOr(Hypothesis("ratchet_years"), 0)
    ratchetDuring = NumberOr(Hypothesis("withdrawal_ratchet_years"), 0)
    rollUpAge = NumberOr(Hypothesis("roll_up_age"), NO_LIMIT)
    ratchetAge = NumberOr(Hypothesis("ratchet_age"), NO_LIMIT)

    hasDeathGuarantee = (Choice("death_guarantee", "no,yes") = "yes")
    deathRollUp = NumberOr(Hypothesis("death_roll_up"), 0)
    deathRatchet = NumberOr(Hypothesis("death_ratchet_years"), 0)
    deathGuaranteeAge = NumberOr(Hypothesis("death_guarantee_age"), NO_LIMIT)

    feeCharged = NumberOr(Hypothesis("guarantee_fee"), NOT_GIVEN)
    feeBasis = Choice("fee_basis", "account,premium,base")
    managementFee = NumberOr(Hypothesis("management_fee"), 0)
    continuousFees = (Choice("continuous_fees", "no,yes") = "yes")
    unitExpense = NumberOr(Hypothesis("expense_per_contract"), 0)
    expenseInflation = NumberOr(Hypothesis("expense_inflation"), 0)

    abatement = NumberOr(Hypothesis("mortality_abatement"), 0)
    surrenderKind = Choice("surrenders", "none,fixed,dynamic")
    surrenderRate = NumberOr(Hypothesis("surrender_rate"), 0)
    surrenderSlope = NumberOr(Hypothesis("surrender_slope"), 1.25)
    surrenderThreshold = NumberOr(Hypothesis("surrender_threshold"), 1.1)
    surrenderFloor = NumberOr(Hypothesis("surrender_floor"), 0.5)
    surrenderCap = NumberOr(Hypothesis("surrender_cap"), 1)
    excessRate = NumberOr(Hypothesis("excess_withdrawal_rate"), 0)
    penaltyRate = NumberOr(Hypothesis("surrender_penalty"), 0)
    penaltyYears = NumberOr(Hypothesis("penalty_years"), NO_LIMIT)
End Sub

Public Sub TakeContractInForce(ByVal i As Long)
    Dim r As Long

    TakeNewContract
    r = rowOfContract(i)
    If r = 0 Then Exit Sub
    ageToday = NumberIn(inForceRows, r, "Age", 0)
    seniority = NumberIn(inForceRows, r, "Seniority", 0)
    policies = NumberIn(inForceRows, r, "Contracts", 1)
    premium = NumberIn(inForceRows, r, "Single premium", NOT_GIVEN)
    If premium < 0 Then Refuse "The contract in row " & (HEADER_ROW + r - 1) & " needs its single premium."
    openingAccount = NumberIn(inForceRows, r, "Account", 0)
    givenBase = NumberIn(inForceRows, r, "Benefit base", NOT_GIVEN)
    givenDeathBase = NumberIn(inForceRows, r, "Death base", NOT_GIVEN)
    isFemale = IsAnswer(inForceRows, r, "Sex", "f,m", isFemale)
    equityShare = NumberIn(inForceRows, r, "Equity share", NOT_GIVEN)
    feeCharged = NumberIn(inForceRows, r, "Guarantee fee charged", feeCharged)
    withdrawalKind = ChoiceIn(inForceRows, r, "Withdrawal guarantee", "none,term,life", withdrawalKind)
    withdrawalRate = NumberIn(inForceRows, r, "Withdrawal rate", withdrawalRate)
    deferral = NumberIn(inForceRows, r, "Deferral", deferral)
    contractTerm = NumberIn(inForceRows, r, "Term", contractTerm)
    maturityShare = NumberIn(inForceRows, r, "Maturity guarantee", maturityShare)
    incomeRate = NumberIn(inForceRows, r, "Guaranteed annuity rate", incomeRate)
    hasDeathGuarantee = IsAnswer(inForceRows, r, "Death guarantee", "yes,no", hasDeathGuarantee)
End Sub

Public Sub StressContract(stresses As Variant, ByVal r As Long)
    ageToday = NumberIn(stresses, r, "Age at issue", ageToday)
    equityShare = NumberIn(stresses, r, "Equity share", NOT_GIVEN)
    abatement = NumberIn(stresses, r, "Mortality abatement", abatement)
    hasDeathGuarantee = IsAnswer(stresses, r, "Death guarantee", "yes,no", hasDeathGuarantee)
    If NumberIn(stresses, r, "Surrender rate", NOT_GIVEN) <> NOT_GIVEN Then
        surrenderRate = NumberIn(stresses, r, "Surrender rate", 0)
        If surrenderKind = "none" Then surrenderKind = "fixed"
    End If
End Sub

Private Function ChoiceIn(block As Variant, ByVal r As Long, ByVal header As String, ByVal choices As String, _
        ByVal ifBlank As String) As String
    Dim content As Variant
    content = block(r, ColumnOf(block, header))
    If IsBlank(content) Then content = ifBlank
    ChoiceIn = OneOf(content, header, choices)
End Function

' Whether the cell holds the first of two answers.
Private Function IsAnswer(block As Variant, ByVal r As Long, ByVal header As String, ByVal answers As String, _
        ByVal ifBlank As Boolean) As Boolean
    IsAnswer = ifBlank
    If Not IsBlank(block(r, ColumnOf(block, header))) Then
        IsAnswer = (ChoiceIn(block, r, header, answers, "") = Split(answers, ",")(0))
    End If
End Function
