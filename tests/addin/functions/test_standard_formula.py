import math
from datetime import date, datetime

import pytest
from numpy.testing import assert_allclose

from tests.shared_data import shared
from vigie_addin.functions import (
    VG_EQUITY_SHOCK,
    VG_RATE_SHOCK,
    VG_REGIME,
    VG_RISK_MARGIN,
    VG_SOLVENCY1,
    VG_SPREAD_SHOCK,
    VG_SYMMETRIC_ADJUSTMENT,
)
from vigie_workbook.cells.files import read_workbook
from vigie_workbook.faults import InputError

# 1 April 2021 to 31 March 2024, as Excel numbers them.
DAYS = list(range(44287, 45383))
FLAT = [100.0] * len(DAYS)


def test_rates_are_shocked_in_the_order_given():
    assert_allclose(VG_RATE_SHOCK([10, 0.5], [0.01, 0.03], "up"), [[0.02], [0.051]])
    assert_allclose(VG_RATE_SHOCK([[10, 1]], [[0.01, 0.03]], "Baisse"), [[0.0069], [0.0075]])
    assert VG_RATE_SHOCK(1, 0.008, "up", "qis5") == pytest.approx(0.0136)


def test_a_ufr_has_the_2027_curve_extrapolated_again():
    quotes = [20, 60], [0.03, 0.03], "down", "solvency2-2027"
    assert_allclose(VG_RATE_SHOCK(*quotes), [[0.01], [0.03 * (1 - 0.5375)]])
    assert VG_RATE_SHOCK(*quotes, 0.03, 60) == VG_RATE_SHOCK(*quotes)
    # The shocked rates are 1.01% at 19 years and 1% at 20, and the UFR is 2.85%.
    growth, ultimate = 20 * math.log(1.01), math.log(1.0285)
    growth += 40 * ultimate + (growth - 19 * math.log(1.0101) - ultimate) * (1 - math.exp(-4.4)) / 0.11
    assert_allclose(VG_RATE_SHOCK(*quotes, 0.03), [[0.01], [math.expm1(growth / 60)]])


@pytest.mark.parametrize(
    ("ratings", "expected"),
    [
        ([0, "AAA", "Aaa"], 0.036),
        ([1, "AA-", "Aa3"], 0.044),
        ([2, "a", "A-", "A+", "A1"], 0.056),
        ([3, "BBB", "Baa2"], 0.1),
        ([4, "BB+", "Ba1"], 0.18),
        ([5, 6, "B", "B2", "CCC"], 0.3),
        (["NR", "unrated", "non noté"], 0.12),
    ],
)
def test_a_rating_is_a_step_or_letters(ratings, expected):
    assert_allclose(VG_SPREAD_SHOCK(ratings, 4), [[expected]] * len(ratings))


def test_spread_shocks_by_regime_and_issuer():
    assert VG_SPREAD_SHOCK("A", 10, "qis5") == pytest.approx(0.14)
    assert_allclose(VG_SPREAD_SHOCK(["AAA", "A"], [[2, 10]], None, "covered"), [[0.014, 0.06], [0.028, 0.105]])
    assert VG_SPREAD_SHOCK("BBB", 10, None, "État") == 0


def test_equity_shocks():
    assert_allclose(VG_EQUITY_SHOCK([1, "type 2", "strategic 1"], 0.05), [[0.44], [0.54], [0.22]])
    assert VG_EQUITY_SHOCK(1, 0.15, "solvency2-2027") == pytest.approx(0.52)
    assert VG_EQUITY_SHOCK("global", None, "qis5") == 0.3


def test_eiopas_symmetric_adjustment_of_31_march_2024():
    sheets = read_workbook(shared("public/eiopa/EIOPA_symmetric_adjustment.xlsx"))
    sheet = next(sheet for sheet in sheets if sheet.name == "Calculations")
    rows = [row[8 - sheet.left : 10 - sheet.left] for row in sheet.rows[10 - sheet.top :]]
    dates, levels = zip(*(row for row in rows if row[0]), strict=True)
    assert VG_SYMMETRIC_ADJUSTMENT(dates, levels) == pytest.approx(0.052496, abs=5e-7)
    # That day was a Sunday: the 36 months run from it, not from the last trading day.
    longer = [*dates, date(2021, 3, 31), date(2024, 4, 2)], [*levels, 9.0, 9.0]
    assert VG_SYMMETRIC_ADJUSTMENT(*longer, None, datetime(2024, 3, 31)) == pytest.approx(0.052496, abs=5e-7)


def test_only_the_last_36_months_count_and_the_regime_bounds_the_result():
    assert VG_SYMMETRIC_ADJUSTMENT([44286, *DAYS], [1e6, *FLAT]) == pytest.approx(-0.04)
    assert VG_SYMMETRIC_ADJUSTMENT([44200, *DAYS], [100, 1e6, *FLAT[1:]]) == -0.1
    assert VG_SYMMETRIC_ADJUSTMENT(DAYS, [*FLAT[1:], 200], "solvency2-2027") == 0.13


def test_36_months_from_a_29_february():
    days = range(44255, 45352)  # from 28 February 2021, which does not count
    assert VG_SYMMETRIC_ADJUSTMENT(days, [1e6, *FLAT]) == pytest.approx(-0.04)


def test_a_regimes_figures():
    assert VG_REGIME("lapse_mass") == 0.4
    assert VG_REGIME("Spread_slope.bbb.10") == 0.01
    assert VG_REGIME("required_provisions", "solvency1") == 0.05


def test_the_solvency_1_margin():
    assert VG_SOLVENCY1(0, 4_000_000, 1) == pytest.approx(4000)
    assert VG_SOLVENCY1(12_000, 100_000) == pytest.approx(900)


def test_the_2027_risk_margin_takes_the_time_factor_down_to_its_floor():
    assert VG_RISK_MARGIN([1000, 500], 0.02) == pytest.approx(0.06 * (1000 / 1.02 + 500 / 1.02**2))
    capital = [1000, 500, *[0] * 18, 200]
    expected = 0.0475 * (1000 / 1.02 + 480 / 1.02**2 + 100 / 1.02**21)
    assert VG_RISK_MARGIN(capital, 0.02, "solvency2-2027") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (VG_RATE_SHOCK, (1, 0.02, "up")),
        (VG_SPREAD_SHOCK, ("A", 5)),
        (VG_EQUITY_SHOCK, (1, None)),
        (VG_SYMMETRIC_ADJUSTMENT, (DAYS, FLAT)),
        (VG_REGIME, ("mortality",)),
        (VG_RISK_MARGIN, (100, 0.02)),
    ],
)
@pytest.mark.parametrize(("regime", "fault"), [("sbr", "Enter them in a workbook"), ("solvency1", "solvency1 has no")])
def test_a_regime_without_the_figure_is_refused(function, arguments, regime, fault):
    with pytest.raises(InputError, match=fault):
        function(*arguments, regime)


@pytest.mark.parametrize(
    ("function", "arguments", "fault"),
    [
        (VG_RATE_SHOCK, ([1, 2], [0.02, 3], "up"), "rates!A2: .* percentage"),
        (VG_RATE_SHOCK, (1, 0.02, "sideways"), "direction!A1: .* up, down"),
        (VG_RATE_SHOCK, (1, 0.02, "up", None, 0.033), "solvency2 has no shock on the UFR"),
        (VG_RATE_SHOCK, (1, 0.02, "up", "solvency2-2027", None, 20), "smoothing_point!A1: .* without a UFR"),
        (VG_SPREAD_SHOCK, (["A", None], 5), "rating!A2: .* blank"),
        (VG_SPREAD_SHOCK, (7, 5), "rating!A1"),
        (VG_SPREAD_SHOCK, ("A", -5), "duration!A1"),
        (VG_EQUITY_SHOCK, (1, 5), "adjustment!A1: .* percentage"),
        (VG_EQUITY_SHOCK, (1, 0.05, "qis5"), "qis5 has no symmetric adjustment"),
        (VG_REGIME, ("mass_lapse_",), "key!A1: .* nearest keys"),
        (VG_SOLVENCY1, (-1, 0), "reserve!A1"),
        (VG_SYMMETRIC_ADJUSTMENT, (DAYS[10:], FLAT[10:]), "dates!A1: .* shorter .* 2021-04-01 to 2024-03-31"),
        (VG_SYMMETRIC_ADJUSTMENT, (DAYS[:99] + DAYS[130:], FLAT[31:]), "dates!A100: Days are missing"),
        (VG_SYMMETRIC_ADJUSTMENT, ([*DAYS, 45000], [*FLAT, 1]), "dates!A1097: .* twice"),
        (VG_SYMMETRIC_ADJUSTMENT, (DAYS, FLAT, None, 45400), "misses the valuation date"),
        (VG_SYMMETRIC_ADJUSTMENT, (DAYS, FLAT[1:]), "1096 values, one a date"),
        (VG_SYMMETRIC_ADJUSTMENT, ([2021, 2024], [1, 2]), "dates!A1"),
    ],
)
def test_a_bad_argument_is_refused_at_its_cell(function, arguments, fault):
    with pytest.raises(InputError, match=fault):
        function(*arguments)
