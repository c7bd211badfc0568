"""One chosen path at no interest, on a premium of 100."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pycore.annuity.contract import Contract
from pycore.annuity.funds import Funds, UnitFund
from pycore.annuity.kernel import FLOWS
from pycore.annuity.market import Market
from pycore.annuity.valuation import value
from pycore.curves import Curve
from pycore.decrements import Mortality
from pycore.esg.draws import Draws

MORTALITY = Mortality()
QX = MORTALITY.table.qx[0]
FLOORED = Contract(100, age=60, maturity_guarantee=1)
ONE_FUND = Funds((UnitFund(1.0, 1.0),))


def along(contract, growth, funds=ONE_FUND, **changes):
    """The draws are those that give a fund of volatility 1 that growth."""
    contract = replace(contract, **changes)
    step = 1 / contract.per_year
    normals = (np.log(growth) + step / 2) / math.sqrt(step)
    given = np.repeat(normals[None, :, None], len(funds.funds), axis=2)
    return value([contract], Market(Curve.flat(0), funds, Draws(1, given=given)), yearly=True)


@pytest.mark.parametrize(
    ("terms", "claim"),
    [
        ({}, 10),
        ({"maturity_guarantee": 1.2}, 30),
        ({"roll_up": 0.1}, 43.1),
        ({"roll_up": 0.1, "roll_up_age": 62}, 31),
        ({"ratchet_years": 1}, 60),
        ({"ratchet_years": 2}, 30),
        ({"ratchet_years": 1, "ratchet_age": 61}, 60),
        ({"ratchet_years": 2, "ratchet_age": 61}, 10),
        ({"ratchet_years": 1, "roll_up": 0.1}, 60),
        ({"ratchet_years": 1, "roll_up": 0.2}, 82.8),
    ],
)
def test_the_base_of_an_account_that_goes_to_150_120_and_90(terms, claim):
    assert along(FLOORED, [1.5, 0.8, 0.75], term=3, **terms).mean("maturity_claims") == approx(claim)


@pytest.mark.parametrize(
    ("terms", "growth", "claims"),
    [
        ({"withdrawal_rate": 0.4}, [0.5, 1, 1], [0, 30, 20]),
        ({"withdrawal_rate": 0.4, "term": 2}, [0.5, 1], [0, 30]),
        ({"withdrawal_rate": 0.4, "term": 4}, [0.5, 1, 1, 1], [0, 30, 20, 0]),
        ({"withdrawal_rate": 0.8, "per_year": 2}, [0.5, 1, 1], [30, 20]),
        ({"withdrawal_rate": 0.5, "deferral": 1, "roll_up": 0.1}, [0.5, 1, 1], [0, 5, 55]),
        (
            {"withdrawal_rate": 0.5, "deferral": 1, "ratchet_years": 1, "withdrawal_roll_up": 0.1},
            [2, 0.1, 1],
            [0, 90, 121],
        ),
        (
            {"withdrawal_rate": 0.25, "deferral": 1, "withdrawal_ratchet_years": 2},
            [1, 1, 4, 0.01, 1],
            [0, 0, 0, 66, 68.75],
        ),
    ],
    ids=["part instalment", "short term", "long term", "half-yearly", "roll-up", "ratchet rolls up", "late ratchet"],
)
def test_withdrawals(terms, growth, claims):
    assert along(Contract(100, withdrawal="term", **terms), growth).yearly["withdrawal_claims"] == approx(claims)


def test_withdrawals_for_life_from_an_empty_account_are_a_life_annuity():
    contract = Contract(100, age=80, withdrawal="life", withdrawal_rate=0.05, mortality=MORTALITY, account=0)
    assert along(contract, np.ones(contract.steps)).best_estimate == approx(5 * np.cumprod(1 - QX[80:]).sum())


def test_withdrawals_come_off_the_maturity_and_death_guarantees():
    terms = {"withdrawal": "term", "withdrawal_rate": 0.1, "death_guarantee": True, "mortality": MORTALITY}
    flows = along(FLOORED, [0.5, 0.5], term=2, **terms).yearly
    assert flows["death_claims"] == approx([QX[60] * 50, (1 - QX[60]) * QX[61] * (90 - 20)])
    assert flows["maturity_claims"] == approx([0, (1 - QX[60]) * (1 - QX[61]) * (80 - 10)])


def test_a_death_ratchet_counts_from_the_next_date():
    contract = Contract(100, age=60, term=2, death_guarantee=True, death_ratchet_years=1, mortality=MORTALITY)
    assert along(contract, [1.5, 0.8]).yearly["death_claims"] == approx([0, (1 - QX[60]) * QX[61] * 30])


@pytest.mark.parametrize(
    ("terms", "growth", "fees", "managed"),
    [
        ({}, [1, 1], 9 + 7.29, 10 + 8.1),
        ({"fee_basis": "premium"}, [1, 1], 20, 10 + 8),
        ({"fee_basis": "base"}, [1, 1], 12 + 14.4, 10 + 7.8),
        ({"fee_basis": "premium"}, [0.05, 1], 4.5, 0.5),
        ({"continuous_fees": True}, [1, 1], -50 * math.expm1(-0.4), -50 * math.expm1(-0.4)),
        ({"per_year": 2, "term": 1}, [1, 1], 4.75 * 1.9025, 5 * 1.9025),
    ],
)
def test_fees(terms, growth, fees, managed):
    result = along(replace(FLOORED, term=2, roll_up=0.2, guarantee_fee=0.1, management_fee=0.1), growth, **terms)
    assert (result.mean("guarantee_fees"), result.mean("management_fees")) == approx((fees, managed))


def test_expenses_follow_the_count_and_inflation():
    result = along(Contract(100, term=2, count=3, expense_per_contract=2, expense_inflation=0.5), [1, 1])
    assert (result.best_estimate, *result.yearly["in_force"]) == approx((100 + 6 + 9, 3, 3))


def test_an_excess_withdrawal_cuts_the_guarantee_pro_rata_and_pays_a_penalty_in_the_first_years():
    result = along(FLOORED, [0.5, 1, 1], term=3, excess_withdrawal_rate=0.2, surrender_penalty=0.1, penalty_years=1)
    assert [result.mean(name) for name in ("claims", "penalties", "from_account")] == approx([64 - 32, 1, 49])


@pytest.mark.parametrize(
    ("surrenders", "growth", "leaving"),
    [
        ("none", [0.5, 1], 0),
        ("fixed", [0.5, 1], 0.2),
        ("dynamic", [0.5, 1], 0.1),
        ("dynamic", [0.8, 0.625], 0.2 * (1 - 1.25 * 0.15)),
        ("dynamic", [1.25, 0.4], 0.2),
    ],
)
def test_surrenders(surrenders, growth, leaving):
    result = along(FLOORED, growth, term=2, surrenders=surrenders, surrender_rate=0.2)
    assert result.mean("claims") == approx(50 * (1 - leaving))


def test_nobody_surrenders_an_empty_account():
    contract = Contract(100, withdrawal="term", withdrawal_rate=0.5, surrenders="fixed", surrender_rate=0.5)
    assert along(contract, [0.1, 1]).mean("claims") == approx(90)


@pytest.mark.parametrize(
    ("rebalancing", "per_year", "share", "account"),
    [
        ("none", 1, None, 75),
        ("yearly", 1, None, 93.75),
        ("yearly", 2, None, 75),
        ("each-date", 2, None, 93.75),
        ("none", 1, 0.8, 60),
    ],
)
def test_rebalancing(rebalancing, per_year, share, account):
    funds = Funds((UnitFund(0.5, 1.0), UnitFund(0.5, 0.0, "cash")), rebalancing=rebalancing)
    result = along(FLOORED, [2, 0.25], funds, term=2 / per_year, per_year=per_year, equity_share=share)
    assert result.mean("from_account") == approx(account)


def test_a_volatility_stops_at_zero():
    funds = Funds((UnitFund(0.4, 0.2), UnitFund(0.4, 0.05), UnitFund(0.2, 0.03, "bond")))
    assert [fund.volatility for fund in funds.with_equity_volatility(-0.12).funds] == approx([0.08, 0, 0.03])


@pytest.mark.parametrize("seniority", [1, 3, 4, 7])
@pytest.mark.parametrize("per_year", [1, 4])
@pytest.mark.parametrize(
    "terms",
    [
        {"withdrawal": "term", "withdrawal_roll_up": 0.03, "death_roll_up": 0.05, "roll_up_age": 68},
        {"withdrawal": "life", "withdrawal_ratchet_years": 2, "withdrawal_roll_up": 0.01, "death_guarantee": False},
        {"withdrawal": "term", "ratchet_years": 1, "withdrawal_roll_up": 0.02, "death_guarantee": False},
        {"term": 12, "maturity_guarantee": 1, "income_rate": 0.1, "ratchet_years": 2, "fee_basis": "base"},
    ],
    ids=["roll-ups", "ratchet in withdrawals", "ratchet in deferral", "at the term"],
)
def test_a_contract_in_force_is_the_tail_of_a_new_one(terms, per_year, seniority):
    new = Contract(100, 60, deferral=3, per_year=per_year, withdrawal_rate=0.08, roll_up=0.02, death_guarantee=True)
    new = replace(new, guarantee_fee=0.01, mortality=MORTALITY, surrenders="dynamic", surrender_rate=0.05, **terms)
    new = replace(new, surrender_penalty=0.1, penalty_years=5)
    growth = np.repeat([1.2, 1.1, 0.9, 1.1, 1.4, 0.5, *[0.8] * 60], per_year) ** (1 / per_year)
    whole = along(new, growth).yearly
    alive, account, base = (whole[key][seniority - 1] for key in ("in_force", "account", "benefit_base"))
    today = {"age": 60 + seniority, "seniority": seniority, "account": account / alive, "benefit_base": base / alive}
    rest = along(new, growth[seniority * per_year :], **today).yearly
    for flow in FLOWS:
        assert alive * rest[flow] == approx(whole[flow][seniority:], abs=1e-9), flow
