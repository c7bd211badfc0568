"""Real-world rate models fitted to today's continuous yields. One curve says little of volatilities: they are held."""

from collections.abc import Callable

import numpy as np

from pycore.arrays import Floats
from pycore.esg.cir import SquareRoot
from pycore.realworld.rates import BlackKarasinski, TwoFactors, inflation_yields

_SPEEDS = (0.02, 5.0)
# Of the parameters that fit alike, the speeds nearest to those given win: doubling one costs as an error of 0.7 bp.
_PULL = 1e-4


def fit_inflation(given: SquareRoot, terms: Floats, yields: Floats) -> SquareRoot:
    def model(x: list[float]) -> SquareRoot:
        return SquareRoot(x[0], x[2], x[1], given.sigma)

    start = [given.start, given.b, given.a]
    return model(_fit(lambda x: inflation_yields(model(x), terms, x[0]) - yields, start, 2, 0.0))


def fit_real_rates(given: TwoFactors, terms: Floats, yields: Floats) -> TwoFactors:
    """The second speed is held too: it sets how far long rates wander, which one day's curve cannot tell."""
    fitted = _fit(lambda x: given.starting(x).yields(terms) - yields, list(given[:4]), 3, -0.1)
    return given.starting(fitted)


def fit_black_karasinski(given: TwoFactors, terms: Floats, yields: Floats) -> TwoFactors:
    """The three rates alone: with relative volatilities, the speeds decide how far rates can climb."""

    def errors(x: list[float]) -> Floats:
        return BlackKarasinski(given, given.starting(x)).yields(terms) - yields

    return given.starting(_fit(errors, list(given[:3]), 3, 1e-4))


def _fit(errors: Callable[[list[float]], Floats], given: list[float], rates: int, lowest: float) -> list[float]:
    """`given` holds that many rates, then speeds."""
    from scipy.optimize import least_squares

    low, high = np.array([(lowest, 0.5)] * rates + [_SPEEDS] * (len(given) - rates)).T
    start = np.clip(given, low, high)

    def residuals(x: Floats) -> Floats:
        pulls = 10 * _PULL * (x - start)[:rates], _PULL * np.log(x[rates:] / start[rates:])
        return 1e4 * np.concatenate([errors(x.tolist()), *pulls])

    scales = [0.01] * rates + [0.1] * (len(given) - rates)
    return list(least_squares(residuals, start, bounds=(low, high), x_scale=scales).x.tolist())
