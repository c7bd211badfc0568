"""The two-regime lognormal model (RSLN), by maximum likelihood."""

import math
import warnings
from dataclasses import dataclass

import numpy as np

from pycore.arrays import Floats
from pycore.history.estimators import Estimate, Fit, FitError, log_returns

FEWEST_RETURNS = 30
# On standardised returns: the chances of being calm next from calm and from crisis, two means, two variances.
_STARTS = ((0.97, 0.1, 0.05, -0.2, 0.5, 3.0), (0.8, 0.3, 0.3, -0.5, 0.5, 1.5))
# The likelihood has no bound where a regime shrinks onto a few equal returns.
_LEAST_VARIANCE, _FEWEST_IN_REGIME = 1e-3, 3
# In log-likelihood, over one regime. Akaike's 4 finds two regimes in about one lognormal series in twelve.
_LEAST_GAIN = 6


@dataclass(frozen=True)
class RegimeFit(Fit):
    """Drifts are of the logarithm. `crisis_entry` and `crisis_exit` are monthly chances, whatever the series' step.

    `crisis` is the smoothed probability that each return was drawn in the more volatile regime.
    """

    crisis: Floats
    log_likelihood: float


def fit_rsln(levels: Floats, per_year: float) -> RegimeFit:
    from scipy.special import ndtr, ndtri
    from statsmodels.tsa.regime_switching.markov_regression import MarkovRegression

    returns = log_returns(levels, per_year)
    if returns.size < FEWEST_RETURNS:
        raise FitError("short")
    centre, scale = float(returns.mean()), float(returns.std())
    scaled = (returns - centre) / scale
    model, found = MarkovRegression(scaled, 2, switching_variance=True), []
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # convergence is checked here
        for start in _STARTS:
            try:
                result = model.fit(np.array(start), maxiter=300)
            except (np.linalg.LinAlgError, RuntimeError):
                continue
            if (
                result.mle_retvals["converged"]
                and result.params[4:].min() > _LEAST_VARIANCE
                and result.params[0] > result.params[1]
                and result.smoothed_marginal_probabilities.sum(axis=0).min() >= _FEWEST_IN_REGIME
            ):
                found.append(result)
        best = max(found, key=lambda result: result.llf, default=None)
        if best is None or best.llf + returns.size * (1 + math.log(2 * math.pi)) / 2 < _LEAST_GAIN:
            raise FitError("one_regime")
        calm, crisis = np.argsort(best.params[4:])

        def published(raw: Floats) -> Floats:
            leaving = np.array([1 - raw[0], raw[1]])
            monthly = leaving / leaving.sum() * (1 - (1 - leaving.sum()) ** (per_year / 12))
            drifts, volatilities = (centre + scale * raw[2:4]) * per_year, scale * np.sqrt(raw[4:] * per_year)
            return np.array(
                [drifts[calm], volatilities[calm], drifts[crisis], volatilities[crisis], *monthly[[calm, crisis]]]
            )

        values = published(best.params)
        jacobian = np.array([(published(best.params + step) - values) / 1e-7 for step in 1e-7 * np.eye(6)]).T
        errors = np.sqrt(np.diag(jacobian @ best.cov_params() @ jacobian.T))
    # Each return's rank in its forecast distribution, as a normal score.
    ranks = ndtr((scaled[:, None] - best.params[2:4]) / np.sqrt(best.params[4:]))
    residuals = ndtri(np.clip((best.predicted_marginal_probabilities * ranks).sum(axis=1), 1e-15, 1 - 1e-15))
    names = (
        "calm_log_drift",
        "calm_volatility",
        "crisis_log_drift",
        "crisis_volatility",
        "crisis_entry",
        "crisis_exit",
    )
    return RegimeFit(
        dict(zip(names, map(Estimate, values.tolist(), errors.tolist()), strict=True)),
        residuals,
        np.log(levels[:-1]),
        np.array(best.smoothed_marginal_probabilities[:, crisis]),
        float(best.llf) - returns.size * math.log(scale),
    )
