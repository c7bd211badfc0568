Attribute VB_Name = "AnnuityProjection"
' The contract in hand, along each scenario: the state vector of Ellatifi and Faye (2012), date by date.
Option Explicit

' In the order of the result sheets' columns. A claim is what a guarantee pays beyond the account.
Public Const WITHDRAWAL_CLAIMS As Long = 1
Public Const DEATH_CLAIMS As Long = 2
Public Const MATURITY_CLAIMS As Long = 3
Public Const GUARANTEE_FEES As Long = 4
Public Const PENALTIES As Long = 5
Public Const MANAGEMENT_FEES As Long = 6
Public Const FROM_ACCOUNT As Long = 7
Public Const EXPENSES As Long = 8
Public Const FLOW_COUNT As Long = 8

' Means over the scenarios: by flow; and by year, the year, the flows, then contracts, accounts and bases at its end.
Public presentValue() As Double
Public yearFigures() As Variant
Private portfolioEnd As Long
Private recording As Boolean

' The date in hand, and the share of today's contracts that are still in force.
Private k As Long
Private inForce As Double
' As if all were in force. The cover is the death guarantee's base.
Private account As Double
Private benefitBase As Double
Private rolledBase As Double
Private cover As Double
Private rolledCover As Double
Private ratchetedCover As Double

Public Sub StartYears(ByVal dateCount As Long)
    Dim n As Long, c As Long
    portfolioEnd = dateCount
    ReDim yearFigures(1 To YearOf(dateCount), 1 To 4 + FLOW_COUNT)
    For n = 1 To YearOf(dateCount)
        yearFigures(n, 1) = n
        For c = 2 To 4 + FLOW_COUNT
            yearFigures(n, c) = 0
        Next c
    Next n
End Sub

Public Sub ValueContract(ByVal fee As Double, ByVal byYear As Boolean)
    Dim s As Long, finalShare As Double

    ReDim presentValue(1 To FLOW_COUNT)
    recording = byYear
    finalShare = GuaranteedAtTerm()
    For s = 1 To pathCount
        OpenContract
        For k = 1 To lastDate
            Grow accountGrowth(s, k)
            TakeFees fee
            PayDeaths
            PayWithdrawal
            ' Nobody pays a penalty to leave on the last date.
            If k < lastDate Then PaySurrenders
            If k Mod datesAYear = 0 Then PassAnniversary seniority + k \ datesAYear
            If recording Then RecordStocks
            If k = lastDate Then PayAtLeast MATURITY_CLAIMS, inForce, finalShare * benefitBase
        Next k
    Next s
End Sub

' The claims, less what pays for them.
Public Function GuaranteeValue() As Double
    GuaranteeValue = presentValue(WITHDRAWAL_CLAIMS) + presentValue(DEATH_CLAIMS) + presentValue(MATURITY_CLAIMS) _
        - presentValue(GUARANTEE_FEES) - presentValue(PENALTIES)
End Function

Private Sub OpenContract()
    inForce = 1
    account = openingAccount
    benefitBase = openingBase
    rolledBase = openingRolled
    rolledCover = openingRolledCover
    ratchetedCover = openingCover
End Sub

' Between two dates, the account earns its return and the roll-ups accrue.
Private Sub Grow(ByVal growth As Double)
    account = account * growth
    rolledBase = rolledBase * baseGrowth(k)
    benefitBase = Larger(benefitBase, rolledBase)
    rolledCover = rolledCover * coverGrowth(k)
End Sub

' The management fee comes first. The guarantee's is taken from what is left, while that lasts.
Private Sub TakeFees(ByVal fee As Double)
    Dim managed As Double, due As Double, onAccount As Double, both As Double

    If feeBasis = "account" Then onAccount = fee
    If continuousFees Then
        both = account * (1 - Exp(-(managementFee + onAccount) / datesAYear))
        managed = both * Ratio(managementFee, managementFee + onAccount)
        due = both * Ratio(onAccount, managementFee + onAccount)
    Else
        managed = account * managementFee / datesAYear
        due = (account - managed) * onAccount / datesAYear
    End If
    If feeBasis = "premium" Then due = premium * fee / datesAYear
    If feeBasis = "base" Then due = benefitBase * fee / datesAYear
    account = account - managed
    due = Smaller(due, account)
    account = account - due
    Pay MANAGEMENT_FEES, inForce * managed
    Pay GUARANTEE_FEES, inForce * due
    Pay EXPENSES, inForce * policies * unitExpense / datesAYear * (1 + expenseInflation) ^ (YearOf(k) - 1)
End Sub

Private Sub PayDeaths()
    SetCover
    PayAtLeast DEATH_CLAIMS, inForce * deathChance(k), cover
    inForce = inForce * (1 - deathChance(k))
End Sub

Private Sub SetCover()
    cover = 0
    If hasDeathGuarantee And ageToday + k / datesAYear <= deathGuaranteeAge Then
        cover = Larger(rolledCover, ratchetedCover)
    End If
End Sub

' It leaves the benefit base alone, and comes off the death guarantee.
Private Sub PayWithdrawal()
    Dim withdrawal As Double, own As Double

    withdrawal = benefitBase * (withdrawnShare(k) - withdrawnShare(k - 1))
    If withdrawal = 0 Then Exit Sub
    own = Smaller(withdrawal, account)
    Pay FROM_ACCOUNT, inForce * own
    Pay WITHDRAWAL_CLAIMS, inForce * (withdrawal - own)
    account = account - own
    rolledCover = Larger(0, rolledCover - withdrawal)
    ratchetedCover = Larger(0, ratchetedCover - withdrawal)
End Sub

' Some leave; the others make their excess withdrawal, which cuts every guarantee pro rata.
' Nobody gives up a guarantee for an empty account.
Private Sub PaySurrenders()
    Dim leaving As Double, kept As Double, taken As Double, penalty As Double

    If account <= 0 Or (surrenderKind = "none" And excessRate = 0) Then Exit Sub
    If surrenderKind <> "none" Then leaving = PerDate(surrenderRate)
    If surrenderKind = "dynamic" Then leaving = Smaller(1, leaving * SurrenderMultiple())
    kept = 1 - PerDate(excessRate)
    taken = inForce * account * (leaving + (1 - leaving) * (1 - kept))
    If seniority + k / datesAYear <= penaltyYears Then penalty = penaltyRate * taken
    Pay PENALTIES, penalty
    Pay FROM_ACCOUNT, taken - penalty
    inForce = inForce * (1 - leaving)
    account = account * kept
    benefitBase = benefitBase * kept
    rolledBase = rolledBase * kept
    rolledCover = rolledCover * kept
    ratchetedCover = ratchetedCover * kept
End Sub

' Holders set the account against the most that is still guaranteed to them, alive or dead.
Private Function SurrenderMultiple() As Double
    Dim owed As Double, moneyness As Double

    If withdrawalKind = "life" Then
        owed = 1
    Else
        owed = Larger(withdrawnShare(lastDate), maturityShare)
        If incomeRate > 0 Then owed = Larger(owed, 1)
        owed = owed - withdrawnShare(k)
    End If
    SetCover
    moneyness = Larger(owed * benefitBase, cover) / account
    SurrenderMultiple = Within(1 - surrenderSlope * (moneyness - surrenderThreshold), surrenderFloor, surrenderCap)
End Function

' The n-th since issue. When the deferral ends, the whole base becomes what rolls up.
Private Sub PassAnniversary(ByVal n As Long)
    Dim ratchets As Boolean

    If ageToday + k \ datesAYear <= ratchetAge Then
        If n <= accumulation Then
            ratchets = IsMultiple(n, ratchetBefore)
        Else
            ratchets = IsMultiple(n - accumulation, ratchetDuring)
        End If
        If ratchets Then benefitBase = Larger(benefitBase, account)
        If IsMultiple(n, deathRatchet) Then ratchetedCover = Larger(ratchetedCover, account)
    End If
    If n = accumulation Then rolledBase = benefitBase
End Sub

Private Function IsMultiple(ByVal n As Long, ByVal period As Long) As Boolean
    If period > 0 Then IsMultiple = (n Mod period = 0)
End Function

' For 1 of base, less withdrawals: the amount, or the life annuity in arrears if that is worth more.
Private Function GuaranteedAtTerm() As Double
    Dim n As Long, years As Long, alive As Double, annuityValue As Double

    years = lastDate \ datesAYear
    If incomeRate > 0 Then alive = 1
    Do While alive > 0
        alive = alive * (1 - DeathRate(ageToday + years + n))
        n = n + 1
        annuityValue = annuityValue + alive * PriceOfOne(years + n) / PriceOfOne(years)
    Loop
    GuaranteedAtTerm = Larger(maturityShare - withdrawnShare(lastDate), _
        incomeRate * annuityValue * Larger(0, 1 - withdrawnShare(lastDate)))
End Function

' Those who go receive their account, and the guarantee makes up the rest.
Private Sub PayAtLeast(ByVal claim As Long, ByVal going As Double, ByVal guaranteed As Double)
    Pay FROM_ACCOUNT, going * account
    If guaranteed > account Then Pay claim, going * (guaranteed - account)
End Sub

Private Sub Pay(ByVal flow As Long, ByVal amount As Double)
    presentValue(flow) = presentValue(flow) + amount * discountTo(k) / pathCount
    If recording Then AddToYear 1 + flow, amount
End Sub

Private Sub RecordStocks()
    If k Mod datesAYear <> 0 And k < portfolioEnd Then Exit Sub
    AddToYear FLOW_COUNT + 2, inForce * policies
    AddToYear FLOW_COUNT + 3, inForce * account
    AddToYear FLOW_COUNT + 4, inForce * benefitBase
End Sub

Private Sub AddToYear(ByVal c As Long, ByVal amount As Double)
    Dim n As Long
    n = YearOf(k)
    yearFigures(n, c) = yearFigures(n, c) + amount / pathCount
End Sub

Private Function YearOf(ByVal dateNumber As Long) As Long
    YearOf = (dateNumber - 1) \ datesAYear + 1
End Function
