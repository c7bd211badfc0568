Attribute VB_Name = "AnnuityMarket"
' Correlated Black-Scholes funds on a known curve, and the return of an account that holds them.
Option Explicit

Public pathCount As Long
Public fundCount As Long
' For the contract in hand: by scenario and date, and by date.
Public accountGrowth() As Double
Public discountTo() As Double

Private fundName() As String
Private isEquity() As Boolean
Private fundWeight() As Double
Private centralVolatility() As Double
Private centralCorrelation() As Double
Private rebalancing As String
Private hasCurve As Boolean

' The case in hand.
Private fundVolatility() As Double
Private fundCorrelation() As Double
Private onCurve As Boolean
Private flatRate As Double

Public Sub ReadMarket()
    Dim points As Variant

    Choice "market_model", "black-scholes"
    If Tidy(Hypothesis("random_numbers")) <> "sheet" Then Refuse "Set random_numbers to sheet: this VBA draws nothing."
    pathCount = WholeHypothesis("scenarios", 100000)
    rebalancing = Choice("rebalancing", "none,yearly,each-date")
    points = ReadTable("Curve")
    hasCurve = (FilledCells(points, ColumnOf(points, "Maturity")) > 0)
    If hasCurve Then ReadCurve
    If Not hasCurve And IsBlank(Hypothesis("risk_free_rate")) Then Refuse "Give a risk_free_rate, or a curve."
    ReadFunds
    ReadPairs
End Sub

Private Sub ReadFunds()
    Dim block As Variant, cFund As Long, r As Long, j As Long, total As Double, kind As String

    block = ReadTable("Funds")
    cFund = ColumnOf(block, "Fund")
    ReDim fundName(1 To UBound(block, 1))
    ReDim isEquity(1 To UBound(block, 1))
    ReDim fundWeight(1 To UBound(block, 1))
    ReDim centralVolatility(1 To UBound(block, 1))
    fundCount = 0
    For r = 2 To UBound(block, 1)
        If Not IsBlank(block(r, cFund)) Then
            fundCount = fundCount + 1
            fundName(fundCount) = Trim(CStr(block(r, cFund)))
            kind = OneOf(block(r, ColumnOf(block, "Kind")), "A fund's kind", "equity,property,bond,cash")
            isEquity(fundCount) = (kind = "equity")
            fundWeight(fundCount) = NumberIn(block, r, "Weight", 0)
            centralVolatility(fundCount) = NumberIn(block, r, "Volatility", -1)
            If centralVolatility(fundCount) < 0 Then Refuse "Each fund needs a volatility."
            total = total + fundWeight(fundCount)
        End If
    Next r
    If Abs(total - 1) > 0.001 Then Refuse "The funds' weights must add up to 100%."
    For j = 1 To fundCount
        fundWeight(j) = fundWeight(j) / total
    Next j
End Sub

Private Sub ReadPairs()
    Dim block As Variant, r As Long, i As Long, j As Long

    ReDim centralCorrelation(1 To fundCount, 1 To fundCount)
    For j = 1 To fundCount
        centralCorrelation(j, j) = 1
    Next j
    block = ReadTable("Fund pairs")
    For r = 2 To UBound(block, 1)
        If Not IsBlank(block(r, ColumnOf(block, "Correlation"))) Then
            i = FundNamed(block(r, ColumnOf(block, "Fund")))
            j = FundNamed(block(r, ColumnOf(block, "Other fund")))
            centralCorrelation(i, j) = NumberIn(block, r, "Correlation", 0)
            centralCorrelation(j, i) = centralCorrelation(i, j)
        End If
    Next r
End Sub

Private Function FundNamed(ByVal content As Variant) As Long
    Dim j As Long
    For j = 1 To fundCount
        If fundName(j) = Trim(CStr(content)) Then
            FundNamed = j
            Exit Function
        End If
    Next j
    Refuse "Fund pairs names '" & content & "', which is no fund."
End Function

Public Sub TakeCentralMarket()
    Dim i As Long, j As Long

    onCurve = hasCurve
    flatRate = NumberOr(Hypothesis("risk_free_rate"), 0)
    ReDim fundVolatility(1 To fundCount)
    ReDim fundCorrelation(1 To fundCount, 1 To fundCount)
    For i = 1 To fundCount
        fundVolatility(i) = centralVolatility(i)
        For j = 1 To fundCount
            fundCorrelation(i, j) = centralCorrelation(i, j)
        Next j
    Next i
End Sub

' The volatility is the first equity fund's, and any other moves by as much.
' The correlation is between each equity fund and each other fund.
Public Sub StressMarket(stresses As Variant, ByVal r As Long)
    Dim i As Long, j As Long, moved As Double, found As Boolean

    If Not IsBlank(stresses(r, ColumnOf(stresses, "Risk-free rate"))) Then onCurve = False
    flatRate = NumberIn(stresses, r, "Risk-free rate", flatRate)
    For i = 1 To fundCount
        If isEquity(i) Then
            If Not found Then moved = NumberIn(stresses, r, "Equity volatility", fundVolatility(i)) - fundVolatility(i)
            found = True
            fundVolatility(i) = Abs(fundVolatility(i) + moved)
        End If
        For j = 1 To fundCount
            If isEquity(i) <> isEquity(j) Then
                fundCorrelation(i, j) = NumberIn(stresses, r, "Correlation", fundCorrelation(i, j))
            End If
        Next j
    Next i
End Sub

Public Function PriceOfOne(ByVal t As Double) As Double
    If onCurve Then PriceOfOne = DiscountAt(t) Else PriceOfOne = Exp(-flatRate * t)
End Function

' Follows 1 invested today. Fees and withdrawals are taken from every fund alike, so they leave its return alone.
Public Sub SimulateAccount()
    Dim weights() As Double, root() As Double, held() As Double, rebalances As Boolean
    Dim s As Long, k As Long, i As Long, j As Long, before As Double, worth As Double, z As Double, spread As Double

    ReDim weights(1 To fundCount)
    ReDim root(1 To fundCount, 1 To fundCount)
    ReDim held(1 To fundCount)
    ReDim discountTo(0 To lastDate)
    ReDim accountGrowth(1 To pathCount, 1 To lastDate)
    SetWeights weights
    SetCholesky root
    For k = 0 To lastDate
        discountTo(k) = PriceOfOne(k / datesAYear)
    Next k

    For s = 1 To pathCount
        worth = 1
        For k = 1 To lastDate
            rebalances = (rebalancing = "each-date") Or (rebalancing = "yearly" And (k - 1) Mod datesAYear = 0)
            before = worth
            worth = 0
            For i = 1 To fundCount
                If k = 1 Or rebalances Then held(i) = weights(i) * before
                z = 0
                For j = 1 To i
                    z = z + root(i, j) * normalDraw(s, k, j)
                Next j
                spread = fundVolatility(i) / Sqr(datesAYear)
                held(i) = held(i) * discountTo(k - 1) / discountTo(k) * Exp(spread * z - spread * spread / 2)
                worth = worth + held(i)
            Next i
            accountGrowth(s, k) = worth / before
        Next k
    Next s
End Sub

' An equity share scales the equity funds together, and the others together. A side that holds nothing is split evenly.
Private Sub SetWeights(weights() As Double)
    Dim i As Long, j As Long, sideWeight As Double, sideFunds As Long, wanted As Double, total As Double

    For i = 1 To fundCount
        weights(i) = fundWeight(i)
        If equityShare <> NOT_GIVEN Then
            sideWeight = 0
            sideFunds = 0
            For j = 1 To fundCount
                If isEquity(j) = isEquity(i) Then
                    sideWeight = sideWeight + fundWeight(j)
                    sideFunds = sideFunds + 1
                End If
            Next j
            If isEquity(i) Then wanted = equityShare Else wanted = 1 - equityShare
            If sideWeight > 0 Then weights(i) = wanted * fundWeight(i) / sideWeight Else weights(i) = wanted / sideFunds
        End If
        total = total + weights(i)
    Next i
    If Abs(total - 1) > 0.000000001 Then Refuse "An equity share needs both an equity fund and another."
End Sub

' A fund that the earlier ones explain in full takes no draw of its own.
Private Sub SetCholesky(root() As Double)
    Dim i As Long, j As Long, m As Long, rest As Double

    For i = 1 To fundCount
        For j = 1 To i
            rest = fundCorrelation(i, j)
            For m = 1 To j - 1
                rest = rest - root(i, m) * root(j, m)
            Next m
            If j = i And rest > 0.000000000001 Then
                root(i, i) = Sqr(rest)
            ElseIf j < i And root(j, j) > 0 Then
                root(i, j) = rest / root(j, j)
            ElseIf Abs(rest) > 0.000001 Then
                Refuse "The funds' correlations cannot hold together."
            End If
        Next j
    Next i
End Sub
