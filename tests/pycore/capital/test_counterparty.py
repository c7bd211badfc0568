import math

import numpy as np
import pytest

from pycore.capital.counterparty import default_charge
from pycore.capital.exposures import RATINGS, Counterparty
from pycore.capital.regime import load_regime

TODAY = load_regime("solvency2")


def charge(*counterparties, regime=TODAY):
    return default_charge(counterparties, regime)


def lone(p):
    """The deviation of a loss of 1,000 with probability p."""
    return 1000 * math.sqrt(p * (1 - p))


@pytest.mark.parametrize(
    ("rating", "expected"),
    [("A", 3 * lone(0.0005)), ("unrated", 5 * lone(0.005)), ("BB", 5 * lone(0.012)), ("B", 1000)],
)
def test_one_bank_is_a_bernoulli_loss_in_each_of_the_three_bands(rating, expected):
    assert charge(Counterparty("bank", 1000, rating, collateral=400)) == pytest.approx((expected, 0, expected))


def test_a_reinsurer_loses_half_of_its_recoverables_and_a_quarter_of_its_mitigation():
    reinsurer = Counterparty("reinsurance", 2000, "AA", mitigation=400, collateral=200)
    assert charge(reinsurer).total == pytest.approx(3 * lone(0.0001))
    assert charge(reinsurer._replace(rating="unrated")).total == 1000
    assert charge(reinsurer._replace(collateral=5000)).total == 0


def test_two_banks_worked_by_hand():
    # Each one's own variance, 499.75 and 9,576.96, and twice 0.49975 x 4.78848 / 0.0036238.
    banks = Counterparty("bank", 1000, "A", "P"), Counterparty("bank", 2000, "BBB", "Q")
    assert charge(*banks).total == pytest.approx(3 * math.sqrt(499.75 + 9576.96 + 1320.74), abs=1e-3)


@pytest.mark.parametrize("names", [("Bank", " BANK"), ("", "")])
def test_rows_of_one_name_take_their_mean_probability(names):
    banks = Counterparty("bank", 750, "AA", names[0]), Counterparty("bank", 250, "BBB", names[1])
    assert charge(*banks).total == pytest.approx(3 * lone(0.000675))


def test_reinsurers_with_no_name_are_distinct():
    blank = Counterparty("reinsurance", 1000, "A")
    assert charge(blank, blank) == charge(blank._replace(name="P"), blank._replace(name="Q"))
    assert charge(blank, blank).total < charge(blank._replace(amount=2000)).total


def test_receivables_and_the_two_types_together():
    result = charge(Counterparty("bank", 100, "B"), Counterparty("receivable", 200), Counterparty("overdue", 100))
    assert result == pytest.approx((100, 120, math.sqrt(10_000 + 18_000 + 14_400)))


def test_nothing_at_risk_costs_nothing():
    safe = TODAY.overridden({"default_probability.A": 0})
    assert charge() == charge(Counterparty("bank", 0)) == charge(Counterparty("bank", 9, "A"), regime=safe) == (0, 0, 0)


@pytest.mark.parametrize("name", ["solvency2", "qis5", "qis4", "sbr"])
def test_the_charge_scales_and_never_exceeds_the_loss(name):
    random, regime = np.random.default_rng(5), load_regime(name)
    for count in range(1, 20):
        rows = zip(random.lognormal(5, 2, count), random.choice(RATINGS, count), strict=True)
        banks = [Counterparty("bank", amount, rating, str(row)) for row, (amount, rating) in enumerate(rows)]
        total = charge(*banks, regime=regime).total
        assert 0 < total <= sum(bank.amount for bank in banks) * (1 + 1e-12)
        assert charge(*banks, *banks, regime=regime).total == pytest.approx(2 * total)


def test_a_negative_amount_is_refused():
    with pytest.raises(ValueError, match="negative"):
        charge(Counterparty("receivable", -1))
