"""Counterparty default risk (risque de contrepartie): articles 189 to 202 of Regulation (EU) 2015/35."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from pycore.capital.aggregation import aggregate
from pycore.capital.exposures import UNRATED, Counterparty
from pycore.capital.position import Default
from pycore.capital.regime import Regime


def default_charge(counterparties: Sequence[Counterparty], regime: Regime) -> Default:
    """Reinsurers and banks are of type 1; receivables, of type 2, lose a fixed share."""
    if not all(min(each.amount, each.mitigation, each.collateral) >= 0 for each in counterparties):
        raise ValueError("a counterparty's amounts cannot be negative")
    figures, fixed = regime.figures, ("receivable", "overdue")
    type1 = _type1([each for each in counterparties if each.kind not in fixed], regime)
    type2 = math.fsum(figures[f"default_{each.kind}"] * each.amount for each in counterparties if each.kind in fixed)
    correlation = figures["default_correlation"]
    return Default(type1, type2, aggregate([type1, type2], [[1, correlation], [correlation, 1]]))


def _type1(counterparties: Sequence[Counterparty], regime: Regime) -> float:
    """A multiple of the deviation of the loss, or the whole loss once the deviation is a large share of it."""
    names: defaultdict[str | int, list[tuple[float, float]]] = defaultdict(list)
    for row, each in enumerate(counterparties):
        if (loss := _loss_given_default(each, regime)) > 0:
            # Banks with no name are taken as one, which gives them no diversification.
            name = each.name.strip().casefold() or ("" if each.kind == "bank" else row)
            names[name].append((loss, _probability(each, regime)))
    losses = np.array([sum(loss for loss, _ in rows) for rows in names.values()])
    chances = np.array([sum(loss * chance for loss, chance in rows) for rows in names.values()]) / losses
    whole, losses, p = float(losses.sum()), losses[chances > 0], chances[chances > 0]

    # Article 201 sums over classes of equal probability, which comes to the same as over names.
    weighted = p * (1 - p) * losses
    between = np.sum(np.outer(weighted, weighted) / (1.25 * np.add.outer(p, p) - np.outer(p, p)))
    deviation = math.sqrt(between + np.sum(1.5 * weighted * losses / (2.5 - p)))
    for band in ("low", "high"):
        if deviation <= regime.figures[f"default_threshold.{band}"] * whole:
            return regime.figures[f"default_multiple.{band}"] * deviation
    return whole


def _loss_given_default(counterparty: Counterparty, regime: Regime) -> float:
    if counterparty.kind == "bank":
        return counterparty.amount
    figures = regime.figures
    exposed = counterparty.amount + figures["default_mitigation"] * counterparty.mitigation
    return max(figures["default_loss"] * exposed - figures["default_collateral"] * counterparty.collateral, 0.0)


def _probability(counterparty: Counterparty, regime: Regime) -> float:
    if counterparty.kind == "bank" and counterparty.rating == UNRATED:
        return regime.figures["default_bank_probability"]
    return regime.figures[f"default_probability.{counterparty.rating}"]
