import pytest

from pycore.capital import aggregate, load_regime
from pycore.capital.aggregation import module_of
from pycore.capital.position import Charge


def test_the_life_capital_of_affane_2014():
    life = load_regime("qis5").correlations["life"]
    charges = {"mortality": 803_024, "lapse": 39_787_488, "expense": 620_658}
    assert aggregate([charges.get(risk, 0) for risk in life.risks], life.matrix) == pytest.approx(40_112_565, abs=1)


@pytest.mark.parametrize(
    ("matrix", "market", "bscr"), [("market_down", 107_627_644, 123_900_517), ("market_up", 104_095_944, 120_551_902)]
)
def test_the_market_and_basic_capital_of_affane_2014_as_printed_and_as_corrected(matrix, market, bscr):
    def total(name, **charges):
        both = {risk: Charge(charge, charge) for risk, charge in charges.items()}
        return module_of(both, load_regime("qis5").correlations[name]).total.gross

    assert total(matrix, interest=103_846_612, equity=7_200_468) == pytest.approx(market, abs=1)
    assert total("basic", market=market, life=40_112_565) == pytest.approx(bscr, abs=1)


@pytest.mark.parametrize(
    ("charges", "matrix", "cause"),
    [
        ([1, -1], [[1, 0], [0, 1]], "cannot be negative"),
        ([1, 1], [[1]], "2 x 2"),
        ([1, 1], [[1, 0.5], [0, 1]], "symmetric"),
        ([1, 1], [[1, 25], [25, 1]], "from -1 to 1"),
        ([1, 1, 1], [[1, -1, -1], [-1, 1, -1], [-1, -1, 1]], "negative variance"),
    ],
)
def test_wrong_charges_or_correlations_are_refused(charges, matrix, cause):
    with pytest.raises(ValueError, match=cause):
        aggregate(charges, matrix)
