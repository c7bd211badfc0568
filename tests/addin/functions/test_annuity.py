import inspect

import pytest
from pytest import approx

from vigie_addin.functions import VG_GMWB_FEE, VG_VA_FEE, VG_VA_VALUE
from vigie_workbook.faults import InputError

FUNDS = [["fund", "kind", "weight", "volatility"], ["a", "equity", 1, 0.2]]
STATIC = {"withdrawal": "term", "withdrawal_rate": 0.1, "continuous_fees": "yes", "risk_free_rate": 0.05}
NO_DEATH = {"mortality_abatement": 1, "random_numbers": "sobol", "scenarios": 2**15}


def cells(hypotheses):
    return [list(pair) for pair in hypotheses.items()]


def test_the_static_fee_is_yearly_unless_told():
    assert list(inspect.signature(VG_GMWB_FEE).parameters) == ["withdrawal_rate", "r", "sigma", "per_year"]
    assert VG_GMWB_FEE(0.1, 0.05, 0.2) == approx(92.41e-4, abs=0.3e-4)
    assert VG_GMWB_FEE(0.1, 0.05, 0.2, 4) == approx(95.81e-4, abs=0.3e-4)


def test_without_volatility_the_static_guarantee_is_free():
    assert VG_GMWB_FEE(0.3, 0.05, 0) == VG_GMWB_FEE(0.3, 0, 0) == 0


@pytest.mark.parametrize(
    "arguments", [(0.1, 0, 0.2), (0.1, -0.01, 0), (0, 0.05, 0.2), (0.1, 5, 0.2), (0.1, 0.05, 20), (0.1, 0.05, 0.2, 3)]
)
def test_the_static_fee_refuses(arguments):
    with pytest.raises(InputError):
        VG_GMWB_FEE(*arguments)


def test_the_fee_of_a_contract_in_cells():
    stresses = [["name", "risk_free_rate"], ["low", 0.04]]
    figures = dict(VG_VA_FEE(cells(STATIC | NO_DEATH), FUNDS, fee_stresses=stresses))
    assert figures["fair_fee"] == approx(92.41e-4, abs=0.5e-4)
    assert figures["commercial_fee"] == approx(VG_GMWB_FEE(0.1, 0.04, 0.2), abs=0.5e-4)


def test_the_value_of_a_contract_in_cells():
    hypotheses = NO_DEATH | {"term": 12, "maturity_guarantee": 1, "guarantee_fee": 0, "risk_free_rate": 0.02}
    contracts = [["age", "seniority", "count", "premium", "account"], [50, 2, 100, 50e6, 45e6]]
    figures = dict(VG_VA_VALUE(cells(hypotheses), [FUNDS[0], ["a", "equity", 1, 0.03]], contracts=contracts))
    assert (figures["guarantee_value"], figures["best_estimate"] - 45e6) == approx([340_559.42] * 2, rel=1e-3)
    # A put is its delta, plus the floor's share, which is what rho measures.
    assert figures["delta"] - figures["rho"] / 10 == approx(340_559.42, abs=0.01 * abs(figures["delta"]))
