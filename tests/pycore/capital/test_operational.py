import pytest

from pycore.capital.operational import operational_charge
from pycore.capital.position import Provisions
from pycore.capital.regime import load_regime


def provisions(best_estimate, line="with_profits"):
    return Provisions(line, best_estimate, *[0.0] * 7)


@pytest.mark.parametrize(
    ("name", "bscr", "best_estimate", "previous", "expected"),
    [
        ("solvency2", 1000, 20_000, None, (40, 90, 300, 90)),
        ("solvency2", 1000, 2000, 500, (56, 9, 300, 56)),  # 400 of growth beyond 20%
        ("solvency2", 1000, -2000, 900, (40, 0, 300, 40)),
        ("solvency2", 1000, 0, 0, (80, 0, 300, 80)),
        ("solvency2", 100, 20_000, None, (40, 90, 30, 30)),
        ("qis5", 1000, 2000, 500, (58, 9, 300, 58)),
        ("qis4", 1000, 2000, 500, (30, 6, 300, 30)),
    ],
)
def test_worked_charges_on_1000_of_premiums(name, bscr, best_estimate, previous, expected):
    charge = operational_charge(bscr, provisions(best_estimate), 1000, previous, load_regime(name))
    assert charge == pytest.approx(expected)


def test_unit_linked_business_bears_only_a_quarter_of_its_expenses_outside_the_cap():
    charge = operational_charge(10, provisions(20_000, "unit_linked"), 1000, 0, load_regime("solvency2"), 80)
    assert charge == pytest.approx((0, 0, 3, 20))


def test_sbr_takes_a_share_of_the_basic_requirement():
    regime = load_regime("sbr").overridden({"operational_share": 0.05})
    assert operational_charge(1000, provisions(20_000), 1000, None, regime) == (None, None, None, 50)
