"""Each estimator recovers the parameters of a series simulated from the exact law, at three steps."""

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import norm

from pycore.history.dependence import correlations, rolling_correlation
from pycore.history.diagnostics import correlogram, diagnose, normal_quantiles
from pycore.history.estimators import FitError, fit_cir, fit_lognormal, fit_vasicek
from pycore.history.regimes import fit_rsln

steps = pytest.mark.parametrize("per_year", [252, 12, 1])


def normals(size, seed=1):
    return np.random.default_rng(seed).standard_normal(size)


def autoregression(slope, shocks):
    return lfilter([1], [1, -slope], shocks)


def assert_recovered(fit, known, precision):
    """Within 3.5 standard errors, which must be small enough for that to mean something."""
    for name, value in known.items():
        estimate = fit.parameters[name]
        assert abs(estimate.value - value) < 3.5 * estimate.error < precision * abs(value), name


@steps
def test_vasicek(per_year):
    slope = np.exp(-0.8 / per_year)
    rates = 0.03 + autoregression(slope, 0.01 * np.sqrt((1 - slope**2) / 1.6) * normals(max(2000 * per_year, 20_000)))
    assert_recovered(fit_vasicek(rates, per_year), {"a": 0.8, "b": 0.03, "sigma": 0.01}, 0.15)


@steps
@pytest.mark.parametrize("sigma", [0.08, 0.25], ids=["Feller holds", "Feller fails"])
def test_cir(per_year, sigma):
    random, slope, rates = np.random.default_rng(2), np.exp(-0.8 / per_year), [0.03]
    scale = sigma**2 * (1 - slope) / 3.2
    for _ in range(max(1000 * per_year, 20_000)):
        rates.append(scale * random.noncentral_chisquare(4 * 0.8 * 0.03 / sigma**2, rates[-1] * slope / scale))
    assert_recovered(fit_cir(np.array(rates), per_year), {"a": 0.8, "b": 0.03, "sigma": sigma}, 0.25)


@steps
def test_lognormal(per_year):
    levels = np.exp(np.cumsum(0.06 / per_year + 0.2 / np.sqrt(per_year) * normals(5000 * per_year)))
    assert_recovered(fit_lognormal(levels, per_year), {"drift": 0.08, "volatility": 0.2, "log_drift": 0.06}, 0.2)


@pytest.mark.parametrize(("per_year", "entry", "leave"), [(252, 0.1, 0.3), (12, 0.03, 0.1), (1, 0.008, 0.024)])
def test_rsln(per_year, entry, leave):
    from scipy.linalg import fractional_matrix_power

    step = fractional_matrix_power(np.array([[1 - entry, entry], [leave, 1 - leave]]), 12 / per_year).real
    crisis = [0]
    for draw in np.random.default_rng(3).random(5999):
        crisis.append(int(draw < step[crisis[-1], 1]))
    returns = np.where(crisis, -0.15, 0.08) / per_year + np.where(crisis, 0.3, 0.1) / np.sqrt(per_year) * normals(6000)
    fit = fit_rsln(np.exp(np.append(0, np.cumsum(returns))), per_year)
    assert_recovered(fit, {"calm_volatility": 0.1, "crisis_volatility": 0.3}, 0.12)
    assert_recovered(fit, {"crisis_entry": entry, "crisis_exit": leave}, 0.8)
    # Twenty-four years of days say little of a drift.
    assert_recovered(fit, {"calm_log_drift": 0.08, "crisis_log_drift": -0.15}, 4 if per_year == 252 else 0.7)
    assert np.mean((fit.crisis > 0.5) == crisis) > 0.88


def test_standard_errors_are_the_spread_of_the_estimates():
    fits = [fit_vasicek(0.03 + autoregression(0.7, 0.01 * normals(500, seed)), 12) for seed in range(300)]
    for name in ("a", "b", "sigma"):
        values, errors = np.array([fit.parameters[name] for fit in fits]).T
        assert errors.mean() == pytest.approx(values.std(), rel=0.15), name


@pytest.mark.parametrize(
    ("estimator", "values", "reason"),
    [
        (fit_vasicek, 0.01 * 1.05 ** np.arange(50) + 1e-5 * normals(50), "no_reversion"),
        (fit_vasicek, autoregression(-0.8, normals(50)), "no_memory"),
        (fit_vasicek, np.full(50, 0.02), "constant"),
        (fit_vasicek, normals(9), "short"),
        (fit_cir, autoregression(0.8, normals(50)), "not_positive"),
        (fit_lognormal, 1.01 ** np.arange(50), "constant"),
        (fit_rsln, np.exp(0.05 * np.cumsum(normals(300))), "one_regime"),
    ],
)
def test_a_model_that_does_not_suit_is_refused(estimator, values, reason):
    with pytest.raises(FitError, match=reason):
        estimator(values, 12)


def _widening():
    values = [0.0]
    for shock in normals(2000):
        values.append(0.8 * values[-1] + shock * np.sqrt(1 + 0.2 * values[-1] ** 2))
    return np.array(values)


@pytest.mark.parametrize(
    ("test", "values"),
    [
        ("ljung_box", autoregression(0.8, autoregression(0.4, normals(2000)))),
        ("durbin_watson", autoregression(0.8, autoregression(0.4, normals(2000)))),
        ("white", _widening()),
        ("jarque_bera", autoregression(0.8, normals(2000) ** 3)),
    ],
)
def test_each_test_finds_its_fault_and_passes_a_sound_series(test, values):
    sound = autoregression(0.8, normals(2000))
    assert diagnose(fit_vasicek(values, 12), values)[test].rejects
    assert not diagnose(fit_vasicek(sound, 12), sound)[test].rejects


@pytest.mark.parametrize(("slope", "reverts"), [(0.8, True), (1, False)])
def test_dickey_fuller_tells_a_random_walk(slope, reverts):
    values = autoregression(slope, normals(500))
    assert diagnose(fit_vasicek(values, 12), values)["dickey_fuller"].rejects == reverts


def test_the_correlogram_of_an_autoregression():
    acf, pacf = correlogram(autoregression(0.8, normals(20_000)))
    assert acf[:3] == pytest.approx([0.8, 0.64, 0.512], abs=0.03)
    assert pacf[:3] == pytest.approx([0.8, 0, 0], abs=0.03)


def test_normal_scores_lie_on_the_diagonal():
    normal, sample = normal_quantiles(norm.ppf((np.arange(200) + 0.5) / 200)[::-1])
    assert sample == pytest.approx(normal)
    assert normal[0] == pytest.approx(-2.807034)


def test_correlations_worked_by_hand():
    # Ranks differ by 1, 1, 1, 1, 0: 1 - 6 * 4 / 120. Student's t is 2.309 on 3 degrees.
    moves = np.array([[1, 2], [2, 1], [3, 4], [4, 3], [5, 50.0]])
    values, p_values = correlations(moves, ranks=True)
    assert (values[0, 1], p_values[1, 0]) == pytest.approx((0.8, 0.1041), abs=1e-4)
    assert correlations(moves).values[0, 1] == pytest.approx(98 / np.sqrt(10 * 1810))
    assert rolling_correlation(moves[:, 0], moves[:, 1], 4)[0] == pytest.approx(0.6)
