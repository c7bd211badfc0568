import pytest

from pycore.capital.regime import load_regime
from pycore.capital.solvency1 import required_margin

MOROCCO = load_regime("solvency1")


def test_khatirs_hundred_one_year_term_policies():
    assert required_margin(0, 100 * 40_000, MOROCCO, rider_term=1).total == pytest.approx(4000)


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({}, (600, 300, 300)),
        ({"rider_term": 3}, (600, 100, 700 / 3)),
        ({"rider_term": 5}, (600, 150, 250)),
        ({"rider_term": 5.5}, (600, 300, 300)),
        ({"reserve_retention": 0.9, "risk_retention": 0.6}, (540, 180, 240)),
        ({"reserve_retention": 0.2, "risk_retention": 0.2}, (510, 150, 220)),
        ({"least_fund": 1000}, (600, 300, 1000)),
        ({"unit_linked": True, "reserve_retention": 0.9, "risk_retention": 0.6, "rider_term": 1}, (480, 180, 220)),
    ],
)
def test_worked_margins_and_guarantee_funds(terms, expected):
    assert required_margin(12_000, 100_000, MOROCCO, **terms) == pytest.approx(expected)


def test_an_inverted_retention_is_refused():
    with pytest.raises(ValueError, match="net over gross"):
        required_margin(12_000, 100_000, MOROCCO, risk_retention=1 / 0.6)
