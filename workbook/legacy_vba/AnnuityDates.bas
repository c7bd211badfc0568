Attribute VB_Name = "AnnuityDates"
' What is known of the contract in hand without a scenario. Date k is k / datesAYear years from today.
Option Explicit

Public lastDate As Long
' Years from issue to the end of the deferral. Without withdrawals, it never ends.
Public accumulation As Double
' By date: the chance of dying since the last one, and what the two bases have rolled up by.
Public deathChance() As Double
Public baseGrowth() As Double
Public coverGrowth() As Double
' By date, from 0: the share of the base that has been withdrawn since issue.
Public withdrawnShare() As Double

' Each base is the larger of a part that rolls up, and a part that ratchets.
Public openingRolled As Double
Public openingBase As Double
Public openingRolledCover As Double
Public openingCover As Double

Public Sub SetDates()
    Dim k As Long, t As Double, before As Double

    If withdrawalKind = "none" Then accumulation = NO_LIMIT Else accumulation = deferral
    If withdrawalKind <> "none" And withdrawalRate <= 0 Then Refuse "A withdrawal guarantee needs a withdrawal rate."
    If maturityShare + incomeRate > 0 And (withdrawalKind = "life" Or contractTerm = NOT_GIVEN) Then
        Refuse "A maturity or income guarantee needs a term, and no withdrawals for life."
    End If
    ' A last period that is begun counts in full.
    lastDate = -Int(0.000000001 - YearsLeft() * datesAYear)
    If lastDate < 1 Or lastDate > 150 * datesAYear Then Refuse "A contract is over, or has more than 150 years left."

    ReDim deathChance(1 To lastDate)
    ReDim baseGrowth(1 To lastDate)
    ReDim coverGrowth(1 To lastDate)
    ReDim withdrawnShare(0 To lastDate)
    withdrawnShare(0) = WithdrawnBy(seniority)
    For k = 1 To lastDate
        t = seniority + k / datesAYear
        before = seniority + (k - 1) / datesAYear
        deathChance(k) = PerDate(DeathRate(ageToday + (k - 1) \ datesAYear))
        baseGrowth(k) = BaseIndex(t) / BaseIndex(before)
        coverGrowth(k) = CoverIndex(t) / CoverIndex(before)
        withdrawnShare(k) = WithdrawnBy(t)
    Next k
    SetOpeningBases
End Sub

Private Function YearsLeft() As Double
    Dim x As Long
    If withdrawalKind = "life" Or (withdrawalKind = "none" And contractTerm = NOT_GIVEN) Then
        x = ageToday
        Do While DeathRate(x) < 1
            x = x + 1
        Loop
        YearsLeft = x + 1 - ageToday
    ElseIf contractTerm = NOT_GIVEN Then
        YearsLeft = deferral + 1 / withdrawalRate - seniority
    Else
        YearsLeft = contractTerm - seniority
    End If
End Function

' No abatement reopens a table that has closed.
Public Function DeathRate(ByVal x As Long) As Double
    Dim q As Double
    q = TableDeathRate(isFemale, Smaller(x, OLDEST))
    If q < 1 Then q = Smaller(1, (1 - abatement) * q)
    DeathRate = q
End Function

' A yearly rate of exit, at a constant force.
Public Function PerDate(ByVal yearlyRate As Double) As Double
    PerDate = 1 - (1 - yearlyRate) ^ (1 / datesAYear)
End Function

' From here on, t is in years since issue. Roll-ups stop at their age limit.
Private Function RollingYears(ByVal t As Double) As Double
    RollingYears = Within(rollUpAge - (ageToday - seniority), 0, t)
End Function

Private Function BaseIndex(ByVal t As Double) As Double
    Dim deferred As Double
    deferred = Smaller(RollingYears(t), accumulation)
    BaseIndex = (1 + rollUpBefore) ^ deferred * (1 + rollUpDuring) ^ (RollingYears(t) - deferred)
End Function

Private Function CoverIndex(ByVal t As Double) As Double
    CoverIndex = (1 + deathRollUp) ^ RollingYears(t)
End Function

' A term guarantee stops once it has returned the base.
Private Function WithdrawnBy(ByVal t As Double) As Double
    Dim share As Double
    share = withdrawalRate * Larger(0, t - accumulation)
    If withdrawalKind = "term" Then share = Smaller(1, share)
    WithdrawnBy = share
End Function

' A base that is not given is what the premium has become with no ratchet. What a ratchet added does not roll up.
Private Sub SetOpeningBases()
    Dim plainBase As Double, plainCover As Double, hasRatchetPart As Boolean

    plainBase = premium * BaseIndex(seniority)
    If givenBase = NOT_GIVEN Then openingBase = plainBase Else openingBase = givenBase
    If seniority < accumulation Then
        hasRatchetPart = (ratchetBefore > 0)
    Else
        ' The deferral's ratchets joined the part that rolls up, and later ones cannot be told from them.
        hasRatchetPart = (ratchetDuring > 0 And seniority > deferral And (ratchetBefore = 0 Or deferral = 0))
    End If
    openingRolled = openingBase
    If hasRatchetPart Then openingRolled = Smaller(openingBase, plainBase)

    plainCover = CoverSinceIssue()
    If givenDeathBase = NOT_GIVEN Then openingCover = plainCover Else openingCover = givenDeathBase
    openingRolledCover = openingCover
    If deathRatchet > 0 Then openingRolledCover = Smaller(openingCover, plainCover)
End Sub

' The past, by the rule of the future: at each date the cover rolls up, then loses the withdrawal.
Private Function CoverSinceIssue() As Double
    Dim k As Long, t As Double, before As Double, cover As Double, baseThen As Double

    cover = premium
    For k = 1 To seniority * datesAYear
        t = k / datesAYear
        baseThen = openingBase * BaseIndex(t) / BaseIndex(seniority)
        cover = cover * CoverIndex(t) / CoverIndex(before)
        cover = Larger(0, cover - baseThen * (WithdrawnBy(t) - WithdrawnBy(before)))
        before = t
    Next k
    CoverSinceIssue = cover
End Function
