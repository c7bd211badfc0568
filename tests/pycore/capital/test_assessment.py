"""Whole positions that can be worked by hand: a reserve of 1,000 that is paid in two years, on a flat curve."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest

from pycore.capital import load_regime
from pycore.capital.assessment import assess
from pycore.capital.business import Savings, SharedByFormula
from pycore.capital.exposures import Counterparty, Exposure
from pycore.capital.undertaking import Undertaking
from pycore.curves import Curve, with_illiquidity_premium
from pycore.fund import Bonds
from tests.pycore.capital.regimes import without_shocks
from tests.pycore.fund.funds import plain_fund

SOLVENCY2 = load_regime("solvency2")
PORTFOLIO = plain_fund(horizon=2, rate=0.02).portfolio
BEST_ESTIMATE = 1000 / 1.02**2
MASS_LAPSE = 0.4 * (1000 - BEST_ESTIMATE)
CASH = Exposure("cash", 1100, 1100, "A")


def position(regime=SOLVENCY2, portfolio=PORTFOLIO, **company):
    return assess(Savings(portfolio), Undertaking(**company), regime)


def holding_zero_coupon(years, rating="A", category="government"):
    value = 1200 / 1.02**years
    bonds = Bonds([1200], 0, years, value, value)
    return {"bonds": bonds, "exposures": [Exposure(category, value, value, rating)]}


def test_without_assets_nothing_that_needs_them_is_assessed():
    alone = position()
    assert alone.bscr.gross == pytest.approx(MASS_LAPSE, rel=0.01)  # a catastrophe adds a little
    assert (alone.balance_sheet, alone.own_funds, alone.default, alone.scr_ratio) == (None,) * 4
    assert {"market", "default", "disability", "revision", "intangibles"} == set(alone.not_assessed)


@pytest.mark.parametrize(("years", "binding"), [(1, "interest_down"), (10, "interest_up")])
def test_rate_shocks_move_the_bonds_and_the_best_estimate(years, binding):
    result = position(**holding_zero_coupon(years))
    up, down = {1: (0.034, 0.005), 10: (0.03, 0.0138)}[years]
    for name, on_bond, on_policies in (("interest_up", up, 0.034), ("interest_down", down, 0.007)):
        assert result.stresses[name].assets == pytest.approx(1200 / (1 + on_bond) ** years)
        assert result.stresses[name].gross_liabilities == pytest.approx(1000 / (1 + on_policies) ** 2)
    stress = result.stresses[binding]
    loss = (1200 / 1.02**years - BEST_ESTIMATE) - (stress.assets - stress.gross_liabilities)
    assert (result.binding["interest"], result.modules["market"].total.gross) == (binding, pytest.approx(loss))


def test_an_adjustment_to_the_curve_is_not_shocked_and_does_not_discount_the_risk_margin():
    adjusted = replace(PORTFOLIO, curve=Curve.flat(0.025))
    result = position(portfolio=adjusted, basic_curve=Curve.flat(0.02), exposures=[CASH])
    assert result.stresses["interest_down"].gross_liabilities == pytest.approx(1000 / (1.007 + 0.005) ** 2)
    assert result.risk_margin.discount == pytest.approx([1 / 1.02, 1 / 1.02**2])


def test_equity_property_and_currency_fall_by_their_shares():
    lines = [Exposure("type1", 100, foreign=False), Exposure("type2", 50, foreign=True), Exposure("property", 80)]
    market = position(exposures=[*lines, CASH], symmetric_adjustment=0.03).modules["market"].parts
    assert market["equity"].gross == pytest.approx(sqrt(42**2 + 1.5 * 42 * 26 + 26**2))
    assert (market["property"].gross, market["currency"].gross) == pytest.approx((20, 12.5))
    assert market["concentration"] is None


def test_spread_takes_the_modified_duration():
    held = holding_zero_coupon(4, "A", "corporate")
    assert position(**held).stresses["spread"].charge.gross == pytest.approx(1200 / 1.02**4 * 0.014 * 4 / 1.02)


def test_qis5_takes_65_percent_off_the_illiquidity_premium_and_leaves_the_assets():
    portfolio = replace(PORTFOLIO, curve=with_illiquidity_premium(PORTFOLIO.curve, 0.004))
    stress = position(load_regime("qis5"), portfolio, illiquidity_premium=0.004, exposures=[CASH]).stresses[
        "illiquidity"
    ]
    assert (stress.assets, stress.gross_liabilities) == pytest.approx((1100, 1000 / 1.0214**2))


def test_disability_revision_and_intangibles_follow_the_amounts_entered():
    given = {"disability_first_year": 100, "disability_later": 200, "disability_recovery": 50}
    result = position(**given, revisable_annuities=1000, intangibles=10)
    life = result.modules["life"].parts
    assert (life["disability"].gross, life["revision"].gross) == pytest.approx((35 + 50 + 10, 30))
    assert result.bscr.gross == pytest.approx(result.modules["life"].total.gross + 8)


@pytest.mark.parametrize(("down_matrix", "correlation"), [(False, 0.0), (True, 0.5)])
def test_the_matrix_follows_the_binding_rate_shock(down_matrix, correlation):
    held = holding_zero_coupon(10)
    result = position(
        bonds=held["bonds"], exposures=[*held["exposures"], Exposure("type1", 100)], down_matrix=down_matrix
    )
    rates, market = result.stresses["interest_up"].charge.gross, result.modules["market"]
    assert market.total.gross == pytest.approx(sqrt(rates**2 + 2 * correlation * rates * 39 + 39**2))
    assert sum(market.shares.values()) == pytest.approx(market.total.gross)


def test_the_legacy_market_shocks_move_assets_that_are_worth_the_best_estimate():
    stress = position(**holding_zero_coupon(10), assets_only=True).stresses["interest_up"]
    assert stress.charge.gross == pytest.approx(BEST_ESTIMATE * (1 - (1.02 / 1.03) ** 10))
    assert stress.gross_liabilities == pytest.approx(BEST_ESTIMATE)


@pytest.mark.parametrize(("name", "cost", "weight"), [("solvency2", 0.06, 1), ("solvency2-2027", 0.0475, 0.96)])
def test_the_risk_margin_covers_life_and_operational_risk_but_not_the_market(name, cost, weight):
    regime = load_regime(name).overridden({"catastrophe": 0})
    margin = position(regime, **holding_zero_coupon(10)).risk_margin
    capital = MASS_LAPSE + 0.0045 * BEST_ESTIMATE
    assert margin.total == pytest.approx(cost * capital * (1 / 1.02 + weight / 1.02**2))


def test_each_risk_runs_off_with_its_own_driver():
    halving = plain_fund(horizon=2, rate=0.02, surrender=0.5, terms={"guaranteed_rate": 0.01}).portfolio
    charges = position(portfolio=halving, margin_drivers={"lapse": "reserve"}).risk_margin.charges
    assert charges["lapse"][1] / charges["lapse"][0] == pytest.approx(0.5 * 1.01)
    assert charges["catastrophe"][1] / charges["catastrophe"][0] == pytest.approx(0.5)


def test_the_risk_margin_by_duration():
    margin = position(SOLVENCY2.overridden({"catastrophe": 0}), margin_driver="duration").risk_margin
    assert margin.total == pytest.approx(0.06 / 1.02 * (2 / 1.02) * (MASS_LAPSE + 0.0045 * BEST_ESTIMATE))


def test_a_reinsurer_adds_to_the_risk_margin_and_a_debtor_does_not():
    margins = [
        position(counterparties=parties).risk_margin.total for parties in ([], [Counterparty("receivable", 100)])
    ]
    assert (
        margins[0] == margins[1] < position(counterparties=[Counterparty("reinsurance", 100, "BB")]).risk_margin.total
    )


@pytest.mark.parametrize("future_profits", [0, 8, 1000])
def test_deferred_tax_absorbs_up_to_its_liability_and_the_profits_that_are_justified(future_profits):
    untaxed = position(exposures=[CASH])
    taxed = position(exposures=[CASH], tax_rate=0.25, future_profits=future_profits)
    liability = 0.25 * (1000 - BEST_ESTIMATE - untaxed.risk_margin.total)
    assert taxed.own_funds.eligible.total == pytest.approx(untaxed.own_funds.eligible.total - liability)
    assert taxed.scr == pytest.approx(untaxed.scr - min(0.25 * untaxed.scr, liability + 0.25 * future_profits))


def test_a_deferred_tax_asset_is_tier_3_and_uses_up_the_future_profits():
    at_a_loss = Exposure("type1", 1100, 1500)
    result = position(exposures=[at_a_loss], tax_rate=0.25, future_profits=100)
    assert (result.own_funds.available.tier3, result.tax_adjustment.total) == (25, 0)


def test_sbr_shares_future_balances_by_formula_and_they_absorb_a_shock():
    equity = Exposure("type1", 1300, 1200)
    business = SharedByFormula(Savings(PORTFOLIO), 50, 0.7, np.array([1300.0]), 1200)
    result = assess(business, Undertaking([equity]), load_regime("sbr"))
    balances = 1000 - BEST_ESTIMATE + 1050 / 1200 * 100
    assert result.provisions.best_estimate == pytest.approx(BEST_ESTIMATE + 50 + 0.7 * balances)
    gross, net = result.stresses["equity_type1"].charge
    assert gross - net == pytest.approx(0.7 * balances)  # the shock wipes them out
    assert result.stresses["lapse_mass"].charge.gross == 0
    assert "concentration" in result.modules["basic"].parts and "concentration" not in result.modules["market"].parts


def test_solvency_1_counts_a_fifth_of_the_gains():
    result = position(load_regime("solvency1"), exposures=[Exposure("type1", 1300, 1100)], management_provision=20)
    assert (result.scr, result.mcr) == pytest.approx((51, 17), abs=0.02)
    assert result.own_funds.eligible.total == pytest.approx(1100 - 1020 + 0.2 * 200)


@pytest.mark.parametrize("name", ["solvency2", "solvency2-2027", "qis5", "qis4", "sbr"])
def test_shocks_of_size_zero_cost_exactly_nothing(name):
    held = holding_zero_coupon(7, "BBB", "corporate")
    lines = [held["exposures"][0]._replace(issuer="X", foreign=True), Exposure("type2", 90), Exposure("property", 900)]
    regime = without_shocks(load_regime(name))
    stresses = position(regime, bonds=held["bonds"], exposures=lines, illiquidity_premium=0.003).stresses
    assert len(stresses) >= 16 and {stress.charge for stress in stresses.values()} == {(0, 0)}
