Attribute VB_Name = "Economy"
' The parameters of the rate and equity models.
Option Explicit

Public scenarioCount As Long
Public stepsAYear As Long
Public stepCount As Long
Public rateSpeed As Double
Public rateVolatility As Double
Public equityVolatility As Double
Public rateEquityCorrelation As Double

Public Sub ReadEconomy()
    Choice "scenario_source", "generate"
    Choice "rate_model", "hull-white"
    Choice "calibrate", "no"
    Choice "equity_model", "black-scholes"
    Choice "moment_matching", "no"
    If Tidy(Hypothesis("random_numbers")) <> "sheet" Then Refuse "Set random_numbers to sheet: this VBA draws nothing."
    If Not IsBlank(Hypothesis("property_volatility")) Then Refuse "This VBA has no property: clear property_volatility."
    If Not IsBlank(Hypothesis("inflation_rate")) Then Refuse "This VBA has no inflation: clear inflation_rate."

    scenarioCount = WholeHypothesis("scenarios", 100000)
    stepsAYear = CLng(Choice("steps_per_year", "1,12"))
    stepCount = WholeHypothesis("horizon", 150) * stepsAYear
    rateSpeed = Parameter("rate_speed")
    rateVolatility = Parameter("rate_volatility")
    equityVolatility = Parameter("equity_volatility")
    ReadCorrelation
    ReadDraws scenarioCount, stepCount, 3
End Sub

Private Function Parameter(ByVal key As String) As Double
    Dim given As Double
    given = NumberOr(Hypothesis(key), -1)
    If given < 0 Then Refuse key & " must be given, and not negative."
    Parameter = given
End Function

' It may stand on either side of the diagonal. With none, the two are independent.
Private Sub ReadCorrelation()
    Dim block As Variant, cDriver As Long, r As Long, content As Variant, found As Boolean

    block = ReadTable("Correlations")
    cDriver = ColumnOf(block, "Driver")
    rateEquityCorrelation = 0
    For r = 2 To UBound(block, 1)
        content = ""
        If Tidy(block(r, cDriver)) = "rates" Then content = block(r, ColumnOf(block, "Equity"))
        If Tidy(block(r, cDriver)) = "equity" Then content = block(r, ColumnOf(block, "Rates"))
        If Not IsBlank(content) Then
            If found And NumberOr(content, 0) <> rateEquityCorrelation Then
                Refuse "Rates and Equity have two different correlations."
            End If
            rateEquityCorrelation = NumberOr(content, 0)
            found = True
        End If
    Next r
    If Abs(rateEquityCorrelation) > 1 Then Refuse "A correlation lies from -1 to 1."
End Sub
