"""The displaced market model, against closed forms, QuantLib and the absence of arbitrage."""

from dataclasses import replace

import numpy as np
import pytest
import QuantLib as ql  # noqa: N813

from pycore.curves import Curve
from pycore.esg import validation
from pycore.esg.calibration import MARKET_MODEL, MARKET_VOLATILITY, Quotes, fit_market_model
from pycore.esg.draws import METHODS, Draws
from pycore.esg.economy import Crisis, Economy
from pycore.esg.gaussian import GaussianRates
from pycore.esg.generator import generate
from pycore.esg.market_model import MarketModel, Swaptions
from pycore.esg.streaming import Stream
from pycore.esg.swaptions import swap_terms
from pycore.fund.market import _expected_swap_rates, _sampled_convexity, swap_rates
from tests.pycore.esg.economies import CURVE, whole_economy
from tests.shared_data import shared

MODEL = MarketModel(CURVE, 0.1, short=0.06, long=0.025, hump=0.005, decay=0.15, decorrelation=0.05, factors=3)
# Nearly lognormal and volatile, so that an error in the drift shows.
WILD = MarketModel(Curve.flat(0.03), 0.01, short=0.2, long=0.12, hump=0.02, decay=0.15, decorrelation=0.05, factors=3)
ECONOMY = replace(whole_economy(), rates=MODEL)
GRID = [(expiry, tenor) for expiry in (1, 5, 10, 20) for tenor in (1, 10, 20)]


@pytest.fixture(scope="module", params=[MODEL, WILD], ids=["displaced", "nearly lognormal"])
def sample(request):
    return generate(Economy(request.param), Draws(16384, method="sobol"), 20)


def worst(checks):
    return max(check.scores().max() for check in checks.values())


@pytest.mark.parametrize("dates_a_year", [1, 12])
@pytest.mark.parametrize("method", METHODS)
def test_every_asset_passes_its_tests_under_each_way_of_drawing(method, dates_a_year):
    scenarios = generate(ECONOMY, Draws(1024, method=method), 10, dates_a_year)
    checks = validation.martingale_checks(scenarios, CURVE.discount) | validation.mean_checks(scenarios, ECONOMY)
    assert checks.keys() >= {"deflator", "bond_30", "equity", "property", "price_index", "spread_A"}
    checks |= validation.correlation_checks(scenarios, ECONOMY)
    assert worst(checks) < validation.threshold(100, np.unique(scenarios.groups).size)


def test_equity_with_regimes_stays_a_martingale():
    scenarios = generate(replace(ECONOMY, crisis=Crisis(0.35, 0.02, 0.2)), Draws(2000), 5)
    assert worst(validation.martingale_checks(scenarios, CURVE.discount)) < 4


def test_bonds_reprice_closely(sample):
    checks = validation.martingale_checks(sample, sample.rates.discount)
    assert worst(checks) < 4
    assert max(np.abs(check.mean / check.expected - 1).max() for check in checks.values()) < 0.002


def test_bonds_are_martingales_between_year_ends_and_at_broken_terms():
    scenarios, terms = generate(Economy(WILD), Draws(4096, method="sobol"), 5, 12), np.array([0, 0.3, 1, 7.6])
    dates = np.array([0, 1, 7, 30, 59])
    deflated = scenarios.series["deflator"][:, dates, None] * scenarios.bonds_at(dates, terms)
    assert deflated.mean(axis=0) == pytest.approx(1.03 ** -(dates[:, None] / 12 + terms), rel=5e-4)


@pytest.mark.parametrize("expiry", [1, 5, 20])
def test_caplets_reprice_quantlibs_displaced_black(sample, expiry):
    model, left = sample.rates, np.arange(expiry) + 0.5
    volatilities = (model.short - model.long + model.hump * left) * np.exp(-model.decay * left) + model.long
    deviation, paid = np.sqrt((volatilities**2).sum()), float(model.discount(expiry + 1))
    forward = float(model.discount(expiry)) / paid - 1
    strikes = [forward - 0.01, forward, forward + 0.005]
    black = [ql.blackFormula(ql.Option.Call, each, forward, deviation, paid, model.displacement) for each in strikes]
    payoffs = validation.swaption_payoffs(sample, [(expiry, 1, strike) for strike in strikes])
    check = validation.Check.of(np.array(black), payoffs, sample.groups)
    assert check.scores().max() < 3.5 and (check.error < 0.01 * check.expected).all()
    assert Swaptions(model.curve, model.displacement, [expiry], [1]).prices(model) == pytest.approx([black[1]])


def test_the_caplet_test_sees_a_volatility_wrong_by_a_twentieth(sample):
    model = sample.rates
    wrong = replace(model, short=1.05 * model.short, long=1.05 * model.long, hump=1.05 * model.hump)
    assert validation.caplet_checks(sample, model)[1].scores().max() < 3.5
    assert validation.caplet_checks(sample, wrong)[1].scores().min() > 5


def test_the_swaption_approximation_is_near_the_simulation(sample):
    model = sample.rates
    payoffs = validation.swaption_payoffs(sample, [(*each, swap_terms(model.discount, *each)[0]) for each in GRID])
    prices = Swaptions(model.curve, model.displacement, *zip(*GRID, strict=True)).prices(model)
    assert prices == pytest.approx(payoffs.mean(axis=0), rel=0.015 if model is MODEL else 0.025)


def test_a_displacement_of_one_gives_ho_and_lees_drift_exactly():
    """Then ln(1 + L) is normal, and the k-th forward to fix gains (k - 1/2) sigma^2 a year."""
    model = MarketModel(Curve.flat(0.03), 1, 0.01, 0.01, 0, 0, 0, 1)
    scenarios = generate(Economy(model), Draws(1, given=np.full((1, 1, 1), 0.7)), 1)
    growth = -np.diff(np.log(scenarios.bonds(1, np.arange(31))[0]))
    assert growth == pytest.approx(np.log(1.03) + 0.007 + 1e-4 * (np.arange(1, 31) - 0.5), abs=1e-13)


def test_a_displacement_of_one_gives_ho_and_lees_swap_rate_convexity():
    forwards = swap_rates(CURVE.discount(np.arange(21.0)))
    exact = _expected_swap_rates(GaussianRates.hull_white(CURVE, 0, 0.01), np.arange(11.0)) - forwards
    sampled = _sampled_convexity(MarketModel(CURVE, 1, 0.01, 0.01, 0, 0, 0, 1), forwards)
    assert sampled == pytest.approx(exact, rel=0.05, abs=1e-12)


def test_no_volatility_gives_todays_forward_curve_at_every_month():
    scenarios = generate(Economy(replace(MODEL, short=0, long=0, hump=0)), Draws(2), 6, 12)
    assert scenarios.series["deflator"][0] == pytest.approx(CURVE.discount(scenarios.times))
    assert scenarios.bonds(17, [2.5, 60])[0] == pytest.approx(
        CURVE.discount(17 / 12 + np.array([2.5, 60])) / CURVE.discount(17 / 12)
    )


def test_more_factors_come_nearer_the_correlations_and_keep_the_volatilities():
    years, gaps = np.arange(30), []
    for factors in (1, 3, 10):
        loadings = replace(MODEL, short=0.05, long=0.05, hump=0, factors=factors).loadings(30) / 0.05
        assert np.linalg.norm(loadings, axis=1) == pytest.approx(1)
        gaps.append(np.abs(loadings @ loadings.T - np.exp(-0.05 * np.abs(years[:, None] - years))).mean())
    assert gaps[0] > 3 * gaps[1] > 9 * gaps[2]


def test_rates_stay_between_the_floor_and_the_ceiling():
    rates = generate(Economy(replace(WILD, short=1, long=1)), Draws(256), 40).all_zero_rates([1])
    assert rates.min() > -0.01 - 1e-9 and rates.max() == pytest.approx(1)


@pytest.mark.parametrize("method", METHODS)
def test_parts_and_threads_change_no_bit(method):
    stream = Stream(ECONOMY, Draws(300, method=method), 12)
    whole, parts = generate(ECONOMY, stream.draws, 3, 12, 2), [stream.generate(rows, 3) for rows in stream.parts(128)]
    for name, values in whole.series.items():
        assert np.array_equal(values, np.concatenate([part.series[name] for part in parts]))
    assert np.array_equal(whole.bonds(20, [10]), np.concatenate([part.bonds(20, [10]) for part in parts]))


@pytest.mark.parametrize("changes", [{"displacement": 0.004}, {"factors": 0}, {"long": -0.1}, {"hump": np.nan}])
def test_impossible_parameters_are_refused(changes):
    with pytest.raises(ValueError, match=r"must|factors"):
        replace(MODEL, **changes)


def test_a_fit_recovers_known_parameters():
    known = {"short": 0.04, "long": 0.03, "hump": 0.02, "decay": 0.3, "decorrelation": 0.08}
    expiries, tenors = np.array(GRID).T
    prices = Swaptions(CURVE, 0.1, expiries, tenors).prices(replace(MODEL, **known))
    annuities = np.array([swap_terms(CURVE.discount, *each)[1] for each in GRID])
    fit = fit_market_model(MODEL, Quotes(expiries, tenors, prices / annuities * np.sqrt(2 * np.pi / expiries)))
    assert fit.parameters == pytest.approx(known, rel=1e-3)


@pytest.mark.parametrize(("bounds", "rms", "largest"), [(MARKET_MODEL, 2.43, 8.73), (MARKET_VOLATILITY, 3.78, 12.11)])
def test_the_market_matrix_fits_as_the_manual_says(bounds, rms, largest):
    matrix = np.loadtxt(shared("public/market/swaption_atm_vols.csv"), delimiter=",", skiprows=1, usecols=range(1, 31))
    quotes = Quotes(*(np.indices(matrix.shape).reshape(2, -1) + 1), matrix.ravel())
    fit = fit_market_model(replace(MODEL, curve=Curve.flat(0.01)), quotes, bounds)
    assert (fit.rms_error * 1e4, fit.largest_error * 1e4) == pytest.approx((rms, largest), abs=0.01)
