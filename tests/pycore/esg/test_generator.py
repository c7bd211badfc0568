from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from pycore.curves import Curve
from pycore.esg.draws import METHODS, Draws
from pycore.esg.economy import Crisis, Economy
from pycore.esg.gaussian import GaussianRates
from pycore.esg.generator import generate
from pycore.esg.validation import mean_and_error, swaption_payoffs
from tests.pycore.esg.economies import CURVE, MATRIX, MODELS, whole_economy

FLAT = Curve.flat(np.expm1(0.03))


def deflated_logs(scenarios, name):
    return np.log(scenarios.series[name] * scenarios.series["deflator"])


@pytest.mark.parametrize("steps", [1, 12])
def test_with_no_volatility_every_path_is_the_curve(steps):
    scenarios = generate(Economy(GaussianRates.hull_white(CURVE, 0.1, 0), 0), Draws(3), 40, steps)
    factors = np.tile(CURVE.discount(scenarios.times), (3, 1))
    assert scenarios.series["deflator"] == pytest.approx(factors, rel=1e-12)
    assert scenarios.series["equity"] == pytest.approx(1 / factors, rel=1e-12)
    assert scenarios.zero_rates(5 * steps, [5]) == pytest.approx(1.02**2 / 1.01 - 1)
    assert scenarios.swap_rates(0, [1, 10])[0] == pytest.approx(CURVE.par([1, 10]))


@pytest.mark.parametrize("steps", [1, 12])
def test_no_reversion_gives_ho_and_lees_moments(steps):
    series = generate(Economy(GaussianRates.hull_white(FLAT, 0, 0.01)), Draws(16_384, 1, "sobol"), 10, steps).series
    rate, integral = series["short_rate"][:, -1], -np.log(series["deflator"][:, -1])
    assert rate.mean() == pytest.approx(0.03 + 1e-4 * 10**2 / 2, abs=2e-5)
    assert np.cov(rate, integral) == pytest.approx(1e-4 * np.array([[10, 50], [50, 1000 / 3]]), rel=0.01)


@pytest.mark.parametrize(
    ("rates", "price"),
    [
        (GaussianRates.hull_white(FLAT, 0.1, 0.01), 0.03464861),
        (GaussianRates.g2(FLAT, 0.5, 0.01, 0.05, 0.008, -0.7), 0.03451736),
    ],
)
def test_simulation_gives_quantlibs_swaptions(rates, price):
    scenarios = generate(Economy(rates), Draws(32_768, 1, "sobol"), 5)
    assert swaption_payoffs(scenarios, [(5, 10, np.expm1(0.03))]).mean() == pytest.approx(price, rel=2e-3)


def test_simulation_gives_black_and_scholess_put():
    economy = Economy(GaussianRates.vasicek(0.02, 0.1, 0.02, 0), 0.03)
    series = generate(economy, Draws(32_768, 1, "sobol"), 10).series
    payoffs = series["deflator"][:, -1] * np.maximum(50e6 - 45e6 * series["equity"][:, -1], 0)
    assert payoffs.mean() == pytest.approx(340_559.42, rel=2e-3)


def test_monthly_and_yearly_steps_have_the_same_law_at_year_ends():
    yearly, monthly = (generate(whole_economy("g2"), Draws(8000, steps), 10, steps) for steps in (1, 12))
    for year in (1, 10):
        ends = [[each[:, year * n] for each in run.series.values()] for run, n in ((yearly, 1), (monthly, 12))]
        assert min(stats.ks_2samp(*pair).pvalue for pair in zip(*ends, strict=True)) > 1e-4
        assert np.corrcoef(ends[0]) == pytest.approx(np.corrcoef(ends[1]), abs=0.06)


@pytest.mark.parametrize("model", MODELS)
def test_a_months_moves_have_the_matrix_as_their_correlations(model):
    scenarios = generate(whole_economy(model), Draws(16_384, 1, "sobol"), 1, 12)
    series = scenarios.series | {name: deflated_logs(scenarios, name) for name in ("equity", "property")}
    moves = [series[name][:, 1] for name in ("short_rate", "equity", "property", "inflation", "spread_A")]
    assert np.corrcoef(moves) == pytest.approx(MATRIX, abs=0.02)


def test_each_regime_has_its_own_volatility_correlations_and_chance_of_ending():
    stressed = np.eye(5)
    stressed[1, 2] = stressed[2, 1] = 0.9
    scenarios = generate(replace(whole_economy(), crisis=Crisis(0.35, 0.04, 0.2, stressed)), Draws(5000), 5, 12)
    crisis = scenarios.series["crisis"][:, 1:] == 1
    equity, buildings = (np.diff(deflated_logs(scenarios, name)) for name in ("equity", "property"))
    assert crisis[:, [0, -1]].mean(axis=0) == pytest.approx(1 / 6, abs=0.02)
    for months, volatility, correlation, next_crisis in ((crisis, 0.35, 0.9, 0.8), (~crisis, 0.17, 0.4, 0.04)):
        assert equity[months].std() * np.sqrt(12) == pytest.approx(volatility, rel=0.015)
        assert np.corrcoef(equity[months], buildings[months])[0, 1] == pytest.approx(correlation, abs=0.01)
        assert crisis[:, 1:][months[:, :-1]].mean() == pytest.approx(next_crisis, abs=0.007)


def test_yearly_dates_under_two_regimes_are_the_monthly_year_ends():
    economy = replace(whole_economy(), crisis=Crisis(0.35, 0.04, 0.2))
    yearly, monthly = (generate(economy, Draws(50), 3, steps).series for steps in (1, 12))
    for name, values in yearly.items():
        assert values == pytest.approx(monthly[name][:, ::12], abs=1e-12)


@pytest.mark.parametrize("method", ["random", "antithetic"])
def test_one_scenario_over_one_year_is_the_start_of_a_larger_run(method):
    small, large = (generate(whole_economy(), Draws(n, 1, method), years).series for n, years in ((1, 1), (300, 9)))
    for name, values in small.items():
        assert values == pytest.approx(large[name][:1, :2], abs=1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_a_shocked_run_meets_the_same_draws(method):
    shocked = Economy(GaussianRates.hull_white(CURVE.shifted(0.01), 0.1, 0.02), 0.4)
    runs = [generate(economy, Draws(200, 5, method), 5) for economy in (Economy(MODELS["hull-white"], 0.2), shocked)]
    for moves in ([run.series["short_rate"] for run in runs], [deflated_logs(run, "equity") for run in runs]):
        base, doubled = (each - each.mean(axis=0) for each in moves)
        assert doubled == pytest.approx(2 * base, abs=1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_threads_change_no_bit(method):
    economy = replace(whole_economy("g2"), crisis=Crisis(0.35, 0.04, 0.2))
    one, four = (generate(economy, Draws(700, 1, method), 3, 12, threads).series for threads in (1, 4))
    assert all(np.array_equal(one[name], four[name]) for name in one)


def test_moment_matching_reprices_exactly():
    matched = generate(whole_economy(), Draws(100), 20).matched(CURVE.discount)
    series = matched.series
    assert mean_and_error(series["deflator"], matched.groups)[0] == pytest.approx(CURVE.discount(matched.times))
    for name in ("equity", "property"):
        assert (series["deflator"] * series[name]).mean(axis=0) == pytest.approx(1, abs=1e-12)


def test_negative_rates_give_finite_prices_that_reprice_the_curve():
    scenarios = generate(Economy(GaussianRates.hull_white(Curve.flat(-0.01), 0.1, 0.01)), Draws(4096, 1, "sobol"), 10)
    assert np.isfinite(scenarios.zero_rates(5, [1, 10, 30])).all()
    assert scenarios.series["deflator"][:, 10].mean() == pytest.approx(0.99**-10, rel=1e-3)
