"""The contract model against published fees and option formulas."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from pycore.annuity.contract import Contract
from pycore.annuity.funds import Funds, UnitFund
from pycore.annuity.market import Market
from pycore.annuity.pricing import fair_fee, static_withdrawal_fee
from pycore.annuity.risk import greeks, real_world_profits, tail
from pycore.annuity.valuation import value
from pycore.curves import Curve
from pycore.decrements import Mortality
from pycore.esg.correlations import DRIVERS
from pycore.esg.draws import Draws
from pycore.esg.economy import Economy
from pycore.esg.gaussian import GaussianRates

NORMAL, SOBOL = NormalDist(), Draws(2**15, 1, "sobol")
MORTALITY = Mortality()
QX = MORTALITY.table.qx[0]


def put(spot, strike, r, sigma, term):
    spread, floor = sigma * math.sqrt(term), strike * math.exp(-r * term)
    d1 = math.log(spot / floor) / spread + spread / 2
    return floor * NORMAL.cdf(spread - d1) - spot * NORMAL.cdf(-d1)


def market(r, sigma, draws=SOBOL, premium=0.0):
    return Market(Curve.flat(math.expm1(r)), Funds((UnitFund(1.0, sigma, risk_premium=premium),)), draws)


@pytest.mark.parametrize(("rate", "per_year", "points"), [(0.05, 4, 28.33), (0.1, 4, 95.81), (0.1, 1, 92.41)])
def test_the_static_withdrawal_fees(rate, per_year, points):
    assert 1e4 * static_withdrawal_fee(rate, 0.05, 0.2, per_year).rate == approx(points, abs=0.3)


@pytest.mark.parametrize("per_year", [1, 4])
def test_the_maturity_guarantee_and_its_greeks(per_year):
    contracts = [Contract(50e6, term=10, per_year=per_year, maturity_guarantee=1, account=45e6)]
    base = value(contracts, world := market(0.02, 0.03))
    assert base.mean("guarantee") == approx(340_559.42, rel=1e-3)
    assert base.best_estimate == approx(45_340_559.42, rel=1e-5)
    spread, floor = 0.03 * math.sqrt(10), 50e6 * math.exp(-0.2)
    d1 = math.log(45e6 / floor) / spread + spread / 2
    density = 45e6 * NORMAL.pdf(d1)
    exact = (-45e6 * NORMAL.cdf(-d1), density / spread, density * math.sqrt(10), -10 * floor * NORMAL.cdf(spread - d1))
    assert np.ravel(greeks(contracts, world, base)) == approx(exact, rel=0.01)


@pytest.mark.parametrize("limit", [math.inf, 75])
def test_a_death_guarantee_is_a_sum_of_weighted_puts(limit):
    terms = {"death_guarantee": True, "death_roll_up": 0.02, "death_guarantee_age": limit, "management_fee": 0.01}
    contract = Contract(age=70, term=10, mortality=MORTALITY, **terms)
    years = range(1, int(min(10, limit - 70)) + 1)
    puts = sum(np.prod(1 - QX[70 : 69 + t]) * QX[69 + t] * put(0.99**t, 1.02**t, 0.03, 0.2, t) for t in years)
    assert value([contract], market(0.03, 0.2)).mean("death_claims") == approx(puts, rel=2e-3)


def test_an_income_guarantee_is_a_put_on_the_price_of_its_annuity():
    contract = Contract(age=55, term=10, income_rate=0.07, roll_up=0.03, mortality=MORTALITY)
    annuity = sum(np.prod(1 - QX[65 : 65 + t]) * math.exp(-0.03 * t) for t in range(1, QX.size - 64))
    exact = np.prod(1 - QX[55:65]) * put(1, 0.07 * 1.03**10 * annuity, 0.03, 0.2, 10)
    assert value([contract], market(0.03, 0.2)).mean("maturity_claims") == approx(exact, rel=1e-3)


def test_two_rebalanced_funds_that_move_as_one_are_that_fund():
    funds = Funds((UnitFund(0.3, 0.2), UnitFund(0.7, 0.2)), np.ones((2, 2)), "yearly")
    claims = value([Contract(term=5, maturity_guarantee=1)], replace(market(0.03, 0), funds=funds)).mean("claims")
    assert claims == approx(put(1, 1, 0.03, 0.2, 5), rel=1e-3)


def test_the_funds_have_their_volatilities_and_correlation():
    funds = Funds((UnitFund(0.5, 0.2), UnitFund(0.5, 0.05, "bond"))).with_correlation(-0.4)
    growth = Market(Curve.flat(0), funds, Draws(1024)).paths(range(1024), 100, 4).growth
    covariance = 4 * np.cov(np.log(growth).swapaxes(0, 1).reshape(2, -1))
    assert covariance.ravel() == approx([0.04, -0.004, -0.004, 0.0025], rel=0.03)


@pytest.mark.parametrize(("per_year", "r"), [(1, 0.03), (4, 0.01)])
def test_a_maturity_guarantee_under_hull_white_even_on_a_moved_curve(per_year, r):
    a, sigma, equity, rho, term = 0.1, 0.015, 0.15, 0.4, 8
    curve, matrix = Curve.flat(math.expm1(0.03)), np.eye(len(DRIVERS))
    matrix[0, DRIVERS.index("equity")] = matrix[DRIVERS.index("equity"), 0] = rho
    economy = Economy(GaussianRates.hull_white(curve, a, sigma), equity, correlations=matrix)
    world = Market(curve, Funds((UnitFund(1.0, 0.0),)), Draws(2**14, 1, "sobol"), economy)
    # The variance of the forward price, as in Merton (1973).
    duration = -math.expm1(-a * term) / a
    variance = equity**2 * term + 2 * rho * equity * sigma * (term - duration) / a
    variance += (sigma / a) ** 2 * (term - duration - a * duration**2 / 2)
    contract = Contract(term=term, per_year=per_year, maturity_guarantee=1)
    claims = value([contract], world.on_curve(Curve.flat(math.expm1(r)))).mean("claims")
    assert claims == approx(put(1, 1, r, math.sqrt(variance / term), term), rel=5e-3)


@pytest.mark.parametrize("kind", ["equity", "bond", "cash"])
def test_a_generator_without_noise_gives_the_moved_curves_own_figures(kind):
    curve, moved = Curve([1, 10], [0.01, 0.04]), Curve([1, 5, 30], [0.03, 0.01, 0.02])
    funds, economy = Funds((UnitFund(1.0, 0.0, kind, 4),)), Economy(GaussianRates.hull_white(curve, 0.1, 0), 0.0)
    contracts = [Contract(age=60, term=5, per_year=2, income_rate=0.15, management_fee=0.01, mortality=MORTALITY)]
    generated = value(contracts, Market(curve, funds, Draws(1), economy).on_curve(moved))
    assert generated.paths == approx(value(contracts, Market(moved, funds, Draws(1))).paths)
    assert generated.mean("claims") > 0.1


def test_the_fair_fee_of_a_maturity_guarantee_pays_for_its_put():
    fee = fair_fee(Contract(term=10, maturity_guarantee=1, continuous_fees=True), market(0.03, 0.2)).rate
    assert put(math.exp(-10 * fee), 1, 0.03, 0.2, 10) == approx(-math.expm1(-10 * fee), rel=2e-3)


def test_the_real_world_loss_has_the_lognormal_quantile_and_tail():
    profits = real_world_profits([Contract(term=4, maturity_guarantee=1)], market(0.0, 0.2, premium=0.05))
    z = NORMAL.inv_cdf(0.05)
    exact = (math.exp(0.12 + 0.4 * z) - 1, math.exp(0.2) * NORMAL.cdf(z - 0.4) / 0.05 - 1)
    assert tail(profits, 0.95) == approx(exact, rel=3e-3)
