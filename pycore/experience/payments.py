"""Partial surrenders (rachats partiels) and renewals (reversements), among the contracts that stay in force."""

from collections.abc import Mapping

import numpy as np

from pycore.arrays import Floats, Ints
from pycore.experience.risk import Risk

_LEAST_SPREAD = 1e-6


def partial_surrenders(
    keys: Mapping[str, Ints], invested: Floats, withdrawn: Floats, closing: Floats
) -> tuple[Risk, Risk]:
    """By count, then as the projection means it: a share of the reserve V at mid-year.

    `invested` is the opening reserve and the year's premium. If half a year multiplies it by h, then V = h invested and
    closing = h (V - withdrawn), which gives V without the credited rate.
    """
    middle = (withdrawn + np.sqrt(withdrawn**2 + 4 * invested * closing)) / 2
    return _both(keys, withdrawn, middle)


def renewals(keys: Mapping[str, Ints], premium: Floats, next_premium: Floats) -> tuple[Risk, Risk]:
    """By count, then as the projection means it: next year's premiums over this year's, resumed ones included."""
    return _both(keys, next_premium, premium)


def _both(keys: Mapping[str, Ints], paid: Floats, base: Floats) -> tuple[Risk, Risk]:
    """A share of an amount is not all or nothing, so its variance is measured on the contracts."""
    exposed = (base > 0).astype(np.float64)
    spread = 1.0
    if 0 < paid.sum() < base.sum():
        rate = paid.sum() / base.sum()
        spread = max(((paid - rate * base) ** 2).sum() / (rate * (1 - rate) * (base**2).sum()), _LEAST_SPREAD)
    return Risk(keys, exposed * (paid > 0), exposed, exposed).by(*keys), Risk(keys, paid, base, spread * base**2).by(
        *keys
    )
