"""Variable annuities' capital, on cases worked by hand."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from pycore.annuity.contract import Contract
from pycore.annuity.funds import Funds, UnitFund
from pycore.annuity.market import Market
from pycore.capital import load_regime
from pycore.capital.assessment import assess
from pycore.capital.exposures import Exposure
from pycore.capital.undertaking import Undertaking
from pycore.capital.unit_linked import UnitLinked, holdings
from pycore.curves import Curve
from pycore.decrements import Mortality
from pycore.esg.draws import Draws

S2, RATE = load_regime("solvency2"), 0.03
PLAIN = Contract(1000, term=10, management_fee=0.01)
FEES = 1000 * (1 - 0.99**10)
EQUITY = {"category": "type1"}


def business(contracts, funds=((1.0, 0.0),), rebalancing="none", count=16, method="antithetic"):
    funds = Funds(tuple(UnitFund(*each) for each in funds), None, rebalancing)
    held = holdings(contracts, funds)
    return UnitLinked(contracts, Market(Curve.flat(RATE), funds, Draws(count, 1, method))), held


def position(contracts, lines=(EQUITY,), own=(), regime=S2, company=None, **market):
    linked, held = business(contracts, **market)
    funds = [Exposure(value=v, book_value=v, linked=True, **line) for v, line in zip(held, lines, strict=True)]
    return assess(linked, Undertaking([*own, *funds], absolute_floor=0.0, **company or {}), regime)


def charge(result, shock):
    return result.stresses[shock].charge.gross


def put(spot, strike, years, volatility, rate=RATE):
    deviation, strike, normal = volatility * math.sqrt(years), strike / (1 + rate) ** years, NormalDist().cdf
    d1 = math.log(spot / strike) / deviation + deviation / 2
    return strike * normal(deviation - d1) - spot * normal(-d1)


def test_with_no_guarantee_only_the_fees_are_at_risk():
    result = position([PLAIN])
    assert result.provisions.best_estimate == approx(1000 - FEES)
    assert (charge(result, "equity_type1"), charge(result, "lapse_mass")) == approx((0.39 * FEES, 0.4 * FEES))
    assert result.stresses["equity_type1"].assets == approx(610)
    assert (charge(result, "interest_up"), charge(result, "interest_down")) == approx((0, 0), abs=1e-9)
    assert result.scr == approx(FEES * math.sqrt(0.39**2 + 0.4**2 + 0.5 * 0.39 * 0.4))
    assert result.minimum.linear == approx(0.007 * (1000 - FEES) + 0.0007 * FEES)
    assert result.risk_margin.total == approx(0.06 * 0.4 * FEES * (1 - 1.03**-10) / 0.03)
    assert result.own_funds.eligible.total == approx(FEES - result.risk_margin.total)
    assert result.balance_sheet.assets["unit_linked"] == (1000, 1000)


def test_a_penalty_lowers_the_mass_lapse_and_a_contract_that_gains_does_not_offset_it():
    costly = Contract(1000, term=10, maturity_guarantee=2.0)
    result = position([replace(PLAIN, surrender_penalty=0.02), costly])
    assert charge(result, "lapse_mass") == approx(0.4 * (FEES - 20))


def test_expenses_bear_their_shock_and_an_operational_charge_with_no_cap():
    contract = Contract(1000, term=10, count=2, expense_per_contract=5)
    result = position([contract], company={"unit_linked_expenses": 400.0, "earned_premiums": 1e6})
    expected = sum(10 * (1.1 * 1.01**year - 1) / 1.03 ** (year + 1) for year in range(10))
    assert (charge(result, "expense"), result.operational.total) == approx((expected, 100))
    assert result.risk_margin.capital == approx(np.full(10, expected + 100))


@pytest.mark.parametrize("key", ["surrender_rate", "excess_withdrawal_rate"])
def test_each_lapse_shock_counts_on_the_contracts_that_it_hurts(key):
    leaving = {"term": 2, "surrenders": "fixed", key: 0.5}
    result = position([replace(PLAIN, **leaving), Contract(1000, maturity_guarantee=1.5, **leaving)])
    assert charge(result, "lapse_up") == approx(0.25 * 990 * 0.01)
    assert charge(result, "lapse_down") == approx(0.2 * (1500 / 1.03**2 - 1000))


def test_a_death_guarantee_bears_mortality_and_catastrophe_and_solvency1():
    contract = Contract(1000, 60, 1, death_guarantee=True, mortality=Mortality(), account=600)
    rate, claim, result = contract.death_rates[0], 1000 / 1.03 - 600, position([contract])
    shocks = [charge(result, name) for name in ("mortality", "longevity", "catastrophe")]
    assert shocks == approx([0.15 * rate * claim, 0, 0.0015 * claim])
    assert result.provisions.capital_at_risk == approx(400 - rate * claim)
    margin = position([contract], regime=load_regime("solvency1"), company={"sum_at_risk": 400.0})
    assert margin.scr == approx(0.04 * 600 + 0.003 * 400)


def test_a_maturity_guarantees_charges_are_differences_of_puts():
    result = position([Contract(100, term=10, maturity_guarantee=1.0)], funds=[(1.0, 0.2)], count=40_000)
    base = put(100, 100, 10, 0.2)
    for shock, after in {
        "equity_type1": put(61, 100, 10, 0.2),
        "interest_down": put(100, 100, 10, 0.2, 0.0207),
    }.items():
        stress = result.stresses[shock]
        assert 0 < stress.error < 0.01 * stress.charge.net
        assert stress.charge.net == approx(after - base, abs=3 * stress.error)


def test_a_bond_fund_falls_by_its_duration_rating_and_currency():
    line = {"category": "corporate", "rating": "BBB", "duration": 4.0, "foreign": True}
    result = position([PLAIN], [line], funds=[(1.0, 0.0, "bond", 4.0)])
    falls = {"interest_up": 1 - (1.03 / (1 + 0.03 * 1.59)) ** 4, "spread": 0.1, "currency_down": 0.25}
    assert {name: charge(result, name) / FEES for name in falls} == approx(falls)


def test_each_contract_falls_by_its_own_allocation():
    contracts = [replace(PLAIN, equity_share=0.9), replace(PLAIN, account=3000, equity_share=0.1)]
    result = position(contracts, [EQUITY, {"category": "property"}], funds=[(0.5, 0.0), (0.5, 0.0, "property")])
    assert charge(result, "equity_type1") == approx(0.39 * (0.9 + 0.3) * FEES)
    assert charge(result, "property") == approx(0.25 * (0.1 + 2.7) * FEES)


def test_the_weights_move_with_the_shock():
    """Half is cash, so the guarantee is a put on the other half."""
    contract, funds = Contract(100, term=5, maturity_guarantee=1.0), [(0.5, 0.3), (0.5, 0.0, "cash")]
    result = position([contract], [EQUITY, {"category": "cash"}], funds=funds, count=40_000)
    strike, stress = 100 - 50 * 1.03**5, result.stresses["equity_type1"]
    assert stress.charge.net == approx(put(30.5, strike, 5, 0.3) - put(50, strike, 5, 0.3), abs=3 * stress.error)
    assert result.default is None


def test_the_units_neither_bear_nor_dilute_concentration():
    own = [Exposure("type1", 100, 100, "A", "One")]
    result = position([PLAIN], [EQUITY | {"issuer": "One"}], own)
    assert charge(result, "concentration") == approx(0.21 * 97)
    assert charge(result, "equity_type1") == approx(0.39 * (100 + FEES))


@pytest.mark.parametrize("per_year", [1, 4])
def test_a_contract_leaves_the_run_off_when_it_matures(per_year):
    contracts = [Contract(100, term=2, count=3, per_year=per_year), Contract(50, term=4, per_year=per_year)]
    flows = business(contracts)[0].projection.flows
    assert flows["opening_count"] == approx([4, 4, 1, 1])
    assert flows["opening_reserve"] == approx([150, 154.5, 50 * 1.03**2, 50 * 1.03**3])


@pytest.mark.parametrize("method", ["antithetic", "sobol"])
def test_shocks_of_size_zero_cost_exactly_nothing(method):
    shocks = ("mortality", "longevity", "lapse", "expense", "catastrophe", "equity_fall", "rate_", "property")
    regime = replace(S2, figures={key: 0.0 if key.startswith(shocks) else each for key, each in S2.figures.items()})
    contract = Contract(100, 60, withdrawal="life", withdrawal_rate=0.05, mortality=Mortality(), management_fee=0.01)
    market = {"funds": [(1.0, 0.2)], "count": 256, "method": method}
    assert position([contract], regime=regime, **market).scr == 0
    linked, held = business([contract], **market)
    assert linked.market(Curve.flat(RATE), held) == (0, 0, 0)


def test_a_shock_that_shortens_the_projection_meets_the_same_quasi_random_numbers():
    """At these ages, higher mortality closes the table early."""
    old = Contract(100, 100, death_guarantee=True, mortality=Mortality(factor=1.8))
    assert replace(old, mortality=Mortality(factor=1.8 * 1.15)).steps < old.steps
    young = Contract(100, term=3, maturity_guarantee=1.0)
    linked, _ = business([replace(old, premium=0.0), young], [(1.0, 0.2)], count=256, method="sobol")
    assert linked.life(S2)["mortality"].net == 0
