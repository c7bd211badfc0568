import pytest

from pycore.capital.minimum import minimum_capital
from pycore.capital.position import Provisions
from pycore.capital.regime import load_regime

TODAY = load_regime("solvency2")


def provisions(line="with_profits", best_estimate=12_000, discretionary=2000):
    return Provisions(line, best_estimate, discretionary, *[0.0] * 5, capital_at_risk=10_000)


@pytest.mark.parametrize(
    ("name", "business", "recoverables", "linear"),
    [
        ("solvency2", provisions(), 0, 370 - 104 + 7),
        ("solvency2", provisions(), 1000, 333 - 104 + 7),
        ("solvency2", provisions(best_estimate=9000, discretionary=-1000), 0, 370 + 7),
        ("solvency2", provisions("other", 10_000, 0), 1000, 189 + 7),
        ("solvency2", provisions("other", -10_000, 0), 0, 7),
        ("solvency2", provisions("unit_linked", 10_000, 0), 0, 70 + 7),
        ("qis5", provisions(), 0, 500 - 176 + 10),
        ("qis5", provisions(best_estimate=15_000, discretionary=5000), 0, 160 + 10),  # its floor, for 500 - 440
        ("qis5", provisions("unit_linked", 10_000, 0), 0, 180 + 10),
        ("qis5", provisions("other", 10_000, 0), 0, 290 + 10),
    ],
)
def test_worked_linear_formulas(name, business, recoverables, linear):
    assert minimum_capital(business, 1000, load_regime(name), recoverables).linear == pytest.approx(linear)


@pytest.mark.parametrize(
    ("scr", "least", "combined", "total"),
    [(1000, 0, 273, 273), (2000, 0, 500, 500), (400, 0, 180, 180), (400, 200, 180, 200), (1000, None, 273, 4e6)],
)
def test_the_corridor_then_the_absolute_floor(scr, least, combined, total):
    minimum = minimum_capital(provisions(), scr, TODAY, absolute_floor=least)
    assert (minimum.combined, minimum.total) == pytest.approx((combined, total))


def test_the_bases_are_those_of_the_template():
    expected = {"guaranteed": 9500, "discretionary": 2000, "unit_linked": 0, "other": 0, "capital_at_risk": 10_000}
    assert minimum_capital(provisions(), 1000, TODAY, 500).bases == expected


@pytest.mark.parametrize("name", ["qis4", "sbr", "solvency1"])
def test_a_regime_with_no_known_minimum_gives_none(name):
    assert minimum_capital(provisions(), 1000, load_regime(name)) is None
