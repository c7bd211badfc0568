import math

import numpy as np
import pytest

from vigie_addin.functions.options import VG_FIT_SWAPTIONS, VG_LMM_SWAPTION, VG_SWAPTION
from vigie_addin.functions.scenarios import VG_SCENARIOS
from vigie_workbook.faults import InputError

KNOWN = {"short": 0.04, "long": 0.03, "hump": 0.02, "decay": 0.3, "decorrelation": 0.08}
LMM = [["scenarios", 6], ["horizon", 3], ["rate_model", "lmm"]]


def test_a_caplet_is_blacks():
    black = 0.05 * 1.03**-6 * math.erf(0.2 * math.sqrt(5 / 8))
    assert VG_LMM_SWAPTION(0.03, 0.2, 0.2, 0, 0, 0.1, 5, 1, 0.02) == pytest.approx(black)


@pytest.mark.parametrize(("curve", "expiry", "message"), [(-0.02, 5, "displacement"), (0.03, 0.5, "expiry")])
def test_what_the_model_cannot_price_is_refused(curve, expiry, message):
    with pytest.raises(InputError, match=message):
        VG_LMM_SWAPTION(curve, *KNOWN.values(), expiry, 10, 0.01)


def test_a_fit_gives_the_parameters_back_and_keeps_a_given_decorrelation():
    def quote(*terms):
        return [*terms, 0.01 * VG_LMM_SWAPTION(0.03, *KNOWN.values(), *terms) / VG_SWAPTION(0.03, 0.01, *terms)]

    quotes = [quote(expiry, tenor) for expiry in (1, 5, 10) for tenor in (1, 5, 20)]
    fit = dict(VG_FIT_SWAPTIONS("lmm", 0.03, quotes))
    assert {name: fit[name] for name in KNOWN} == pytest.approx(KNOWN, rel=1e-3)
    held = dict(VG_FIT_SWAPTIONS("lmm", 0.03, quotes, None, None, None, 0))
    assert "decorrelation" not in held and held["rms_error"] > 1e-5


def test_scenarios_roll_the_one_year_rate():
    deflators, rates, swaps = (np.array(VG_SCENARIOS(LMM, 0.03, name)) for name in ("deflator", "zero_1", "swap_1"))
    assert deflators[:, :-1] / deflators[:, 1:] - 1 == pytest.approx(rates[:, :-1])
    assert swaps == pytest.approx(rates) and rates[:, 1].std() > 0.001


def test_scenarios_are_calibrated_to_a_range_of_caplets():
    caplets = [["expiry", "volatility"], *([expiry, 0.0001] for expiry in (1, 2, 5, 10))]
    rates = VG_SCENARIOS([*LMM, ["calibrate", "yes"]], 0.03, "zero_1", None, None, None, None, caplets)
    assert 0 < np.abs(np.array(rates) - 0.03).max() < 0.001
