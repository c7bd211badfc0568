Attribute VB_Name = "AnnuityFee"
' The fair fee: the one at which the guarantees of the contract in hand are worth nothing.
Option Explicit

Public Const TOO_DEAR As String = "no fair fee"
Private Const HIGHEST_FEE As Double = 0.5
Private Const CLOSE_ENOUGH As Double = 0.0000000000001

' A rate, or why there is none. The trial doubles until it pays for the claims.
Public Function FairFee() As Variant
    Dim low As Double, high As Double, atLow As Double, atHigh As Double

    atHigh = Shortfall(0)
    If atHigh < 0 Then
        FairFee = "none needed"
        Exit Function
    End If
    Do While atHigh > 0
        If high = HIGHEST_FEE Then
            FairFee = TOO_DEAR
            Exit Function
        End If
        low = high
        atLow = atHigh
        high = Within(2 * high, 0.005, HIGHEST_FEE)
        atHigh = Shortfall(high)
    Loop
    FairFee = RootBetween(low, atLow, high, atHigh)
End Function

' False position. An end that stays has its value halved (the Illinois rule), so that both ends close in.
Private Function RootBetween(ByVal a As Double, ByVal atA As Double, ByVal b As Double, ByVal atB As Double) As Double
    Dim trial As Double, atTrial As Double, trials As Long

    Do While atB <> 0 And Abs(b - a) > CLOSE_ENOUGH
        trials = trials + 1
        If trials > 200 Then Refuse "The search for the fair fee does not settle."
        trial = b - atB * (b - a) / (atB - atA)
        atTrial = Shortfall(trial)
        If Sgn(atTrial) = Sgn(atB) Then
            atA = atA / 2
        Else
            a = b
            atA = atB
        End If
        b = trial
        atB = atTrial
    Loop
    RootBetween = b
End Function

Private Function Shortfall(ByVal fee As Double) As Double
    ValueContract fee, False
    Shortfall = GuaranteeValue()
End Function
