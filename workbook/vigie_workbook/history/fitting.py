"""Every model that suits each series, and the correlations between the series."""

from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from pycore.arrays import Floats
from pycore.history.diagnostics import Outcome, diagnose
from pycore.history.estimators import Fit, FitError, fit_cir, fit_lognormal, fit_vasicek
from pycore.history.regimes import RegimeFit, fit_rsln
from vigie_workbook.history.series import Days, Series, periods_of
from vigie_workbook.language import Text

ESTIMATORS = {"Vasicek": fit_vasicek, "CIR": fit_cir, "Lognormal": fit_lognormal, "RSLN": fit_rsln}
REASONS = {
    "short": Text("The series is too short for this model.", "La série est trop courte pour ce modèle."),
    "constant": Text("The series has no random moves.", "La série n'a aucune variation aléatoire."),
    "not_positive": Text("This model needs values above zero.", "Ce modèle demande des valeurs strictement positives."),
    "no_reversion": Text(
        "No mean reversion: the AR coefficient is 1 or more.",
        "Pas de retour à la moyenne : le coefficient AR vaut 1 ou plus.",
    ),
    "no_memory": Text(
        "No speed can be measured: the AR coefficient is 0 or less.",
        "Vitesse non mesurable : le coefficient AR vaut 0 ou moins.",
    ),
    "negative_level": Text(
        "The fitted long-run level is not positive.", "Le niveau de long terme ajusté n'est pas positif."
    ),
    "one_regime": Text(
        "The series does not show two lasting regimes.", "La série ne montre pas deux régimes durables."
    ),
}


class Fitted(NamedTuple):
    """`fit` is the reason, where the model does not suit the series."""

    role: str
    model: str
    series: Series
    fit: Fit | Text
    tests: dict[str, Outcome]


def fit_all(histories: Mapping[str, Series]) -> list[Fitted]:
    fits = []
    for role, given in histories.items():
        series = given.as_rate() if role == "inflation" else given
        for model in ("Lognormal", "RSLN") if series.is_index else ("Vasicek", "CIR"):
            try:
                fit = ESTIMATORS[model](series.values, series.per_year)
                fits.append(Fitted(role, model, series, fit, diagnose(fit)))
            except FitError as error:
                fits.append(Fitted(role, model, series, REASONS[error.reason], {}))
    return fits


def common_moves(series: list[Series]) -> tuple[Days, Floats]:
    """Changes of rates and log-returns of indices, between the ends of the periods of the coarsest step."""
    per_year = min(each.per_year for each in series)
    periods = [periods_of(each.dates, per_year) for each in series]
    shared = reduce(np.intersect1d, map(np.unique, periods))
    lasts = [np.searchsorted(each, shared, side="right") - 1 for each in periods]
    levels = [
        np.log(each.values[at]) if each.is_index else each.values[at] for each, at in zip(series, lasts, strict=True)
    ]
    whole = np.diff(shared) <= (10 if per_year > 52 else 1)
    return series[0].dates[lasts[0]][1:][whole], np.diff(np.column_stack(levels), axis=0)[whole]


def equity_regimes(fits: list[Fitted]) -> tuple[Days, Floats] | None:
    """The end of each return, and its probability of crisis."""
    for each in fits:
        if each.role == "equity" and isinstance(each.fit, RegimeFit):
            return each.series.dates[1:], each.fit.crisis
    return None
