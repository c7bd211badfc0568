"""What holds for any contract, and the fair fee's edges."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pycore.annuity.contract import Contract
from pycore.annuity.funds import Funds, UnitFund
from pycore.annuity.market import Market
from pycore.annuity.pricing import NoFairFeeError, fair_fee
from pycore.annuity.valuation import value
from pycore.curves import Curve
from pycore.decrements import Mortality
from pycore.esg.draws import METHODS, Draws
from pycore.esg.economy import Economy
from pycore.esg.gaussian import GaussianRates

CURVE = Curve([1, 20], [0.03, 0.045])
FUNDS = Funds((UnitFund(0.7, 0.2), UnitFund(0.3, 0.04, "bond", 5))).with_correlation(0.2)
MARKET = Market(CURVE, FUNDS, Draws(256))
CERTAIN = Market(CURVE, Funds((UnitFund(1.0, 0.0),)), Draws(1))
ECONOMY = Economy(GaussianRates.hull_white(CURVE, 0.1, 0.01), 0.2)
STATIC = Contract(withdrawal="term", withdrawal_rate=0.1)
FULL = Contract(100, 65, deferral=3, withdrawal="life", withdrawal_rate=0.05, roll_up=0.02, mortality=Mortality())
FULL = replace(FULL, withdrawal_ratchet_years=3, death_guarantee=True, management_fee=0.01, surrender_penalty=0.02)
FULL = replace(FULL, surrenders="dynamic", surrender_rate=0.03, excess_withdrawal_rate=0.01)


def any_contract(seed):
    random = np.random.default_rng(seed)
    choices = {
        "per_year": (1, 2, 4, 12),
        "withdrawal": ("none", "term", "life"),
        "withdrawal_rate": (0.04, 0.3),
        "seniority": (0, 2, 9),
        "account": (0, 60, 500),
        "fee_basis": ("account", "premium", "base"),
        "surrenders": ("none", "fixed", "dynamic"),
        **dict.fromkeys(("continuous_fees", "death_guarantee"), (False, True)),
        **dict.fromkeys(("ratchet_years", "withdrawal_ratchet_years", "death_ratchet_years"), (0, 1, 3)),
        **dict.fromkeys(("withdrawal_roll_up", "death_roll_up", "guarantee_fee", "income_rate"), (0, 0.06)),
    }
    return replace(FULL, term=15, **{key: each[random.integers(len(each))] for key, each in choices.items()})


@pytest.mark.parametrize("seed", range(30))
def test_any_account_is_all_paid_out_and_any_value_scales_with_the_amounts(seed):
    contract = any_contract(seed)
    assert value([contract], CERTAIN).unexplained == approx(0, abs=1e-9)
    larger = replace(contract, premium=8 * contract.premium, account=8 * contract.account)
    both = value([contract, larger], MARKET).contracts
    assert both[:, 1] == approx(8 * both[:, 0]) and both.min() >= 0


def test_a_portfolio_is_the_sum_of_its_contracts():
    contracts = [replace(FULL, equity_share=0.2), STATIC, replace(STATIC, seniority=4, equity_share=1), FULL]
    alone = np.hstack([value([each], MARKET).contracts for each in contracts])
    assert value(contracts, MARKET).contracts == approx(alone)


@pytest.mark.parametrize("economy", [None, ECONOMY], ids=["lognormal", "generator"])
def test_at_the_fair_fee_the_premium_is_what_is_paid_out_and_the_management_fees(economy):
    market = replace(MARKET, draws=Draws(8192, 1, "sobol"), economy=economy)
    result = value([replace(FULL, guarantee_fee=fair_fee(FULL, market).rate)], market)
    assert result.mean("claims") > 1 and result.mean("guarantee") == approx(0, abs=1e-7)
    assert result.mean("paid_out") + result.mean("management_fees") == approx(100, abs=0.3)


@pytest.mark.parametrize("method", METHODS[:3])
def test_the_fees_error_is_its_spread_over_seeds(method):
    market = replace(CERTAIN, funds=Funds((UnitFund(1.0, 0.2),)))
    fees = [fair_fee(STATIC, replace(market, draws=Draws(512, seed, method)), 1) for seed in range(40)]
    assert np.mean([fee.error for fee in fees]) == approx(np.std([fee.rate for fee in fees], ddof=1), rel=0.3)


@pytest.mark.parametrize("economy", [None, ECONOMY], ids=["lognormal", "generator"])
def test_threads_change_no_bit(economy):
    market = replace(MARKET, draws=Draws(2500), economy=economy)
    one, three = (value([FULL, STATIC], market, threads, yearly=True) for threads in (1, 3))
    assert np.array_equal(one.paths, three.paths) and np.array_equal(one.yearly["account"], three.yearly["account"])
    assert fair_fee(STATIC, market, 1) == fair_fee(STATIC, market, 3)


def test_given_draws_serve_a_shorter_contract_on_the_generator():
    given = np.random.default_rng(0).normal(size=(4, 36, ECONOMY.draws_a_step))
    market = replace(MARKET, draws=Draws(4, given=given), economy=ECONOMY)
    short, long = (Contract(term=term, per_year=4, maturity_guarantee=2) for term in (2, 3))
    assert value([short], market).contracts[:, 0] == approx(value([short, long], market).contracts[:, 0])


@pytest.mark.parametrize("rate", [0.0, 0.03])
@pytest.mark.parametrize("withdrawal_rate", [0.03, 0.07, 0.1])
def test_a_guarantee_that_never_pays_is_free(rate, withdrawal_rate):
    contract = replace(STATIC, withdrawal_rate=withdrawal_rate, per_year=12)
    assert fair_fee(contract, replace(CERTAIN, curve=Curve.flat(rate))).rate == 0


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"roll_up": 0.2}, "too_dear"), ({"surrender_penalty": 1, "surrender_rate": 0.5}, "paid_by_penalties")],
)
def test_no_fair_fee(changes, reason):
    with pytest.raises(NoFairFeeError) as refusal:
        fair_fee(replace(FULL, **{"deferral": 10, "surrender_rate": 0} | changes), MARKET)
    assert refusal.value.reason == reason
