"""The market model's forward rates, stepped under the spot measure by a predictor and a corrector."""

import math
from typing import NamedTuple

import numpy as np

from pycore.arrays import Floats, Ints
from pycore.compilation import kernel

# Lognormal forwards run away on some paths. One that gets here stays here: with no volatility it needs no drift.
CEILING = 1.0


class Readings(NamedTuple):
    """At each of `dates`, a bond is so much of the yearly bonds on either side of it. The others are [date, bond]."""

    dates: Ints
    whole: Ints  # years from the last year end to the earlier bond
    earlier: Floats
    later: Floats


@kernel
def deflate(
    today: Floats, loadings: Floats, shift: float, motions: Floats, a_year: int, readings: Readings, out: Floats
) -> None:
    """Fills `out[scenario, date, bond]` from displaced forwards and from `motions[date, factor, scenario]`.

    A date within a year is one short step from the year's start, so it does not change the year ends.
    """
    size = motions.shape[2]
    now = np.repeat(today, size).reshape(today.size, size)
    within, bonds = np.empty_like(now), np.empty((today.size + 1, size))
    deflators, year = np.ones(size), 0
    for at in range(readings.dates.size):
        date = readings.dates[at]
        while year < date // a_year:
            shocks = motions[(year + 1) * a_year] - motions[year * a_year]
            _step(now[year + 1 :], loadings, shift, shocks, 1.0)
            for i in range(size):
                deflators[i] /= 1 - shift + now[year, i]
            year += 1
        count = readings.whole[at].max() + 1
        for k in range(count):
            for i in range(size):
                within[k, i] = now[year + k, i]
        if date % a_year:
            _step(within[1:count], loadings, shift, motions[date] - motions[year * a_year], date % a_year / a_year)
        for i in range(size):
            bonds[0, i] = deflators[i]
        for k in range(count):
            for i in range(size):
                bonds[k + 1, i] = bonds[k, i] / (1 - shift + within[k, i])
        for bond in range(out.shape[2]):
            k, earlier, later = readings.whole[at, bond], readings.earlier[at, bond], readings.later[at, bond]
            for i in range(size):
                out[i, at, bond] = earlier * bonds[k, i] + later * bonds[k + 1, i]


@kernel
def _step(forwards: Floats, loadings: Floats, shift: float, shocks: Floats, length: float) -> None:
    """In place, from the next forward to fix. The drift is the mean of those at the step's two ends.

    A forward's drift comes from itself and the earlier ones, whose ends are known by then: only its own is predicted.
    Each adds its part to `shocks`.
    """
    factors, size = shocks.shape
    moves, shares, rest, ceiling = np.empty(size), np.empty(size), 1 - shift, CEILING + shift
    for k in range(len(forwards)):
        row, variance = forwards[k], 0.0
        moves[:] = 0.0
        for factor in range(factors):
            loading, shock = loadings[k, factor], shocks[factor]
            variance += loading * loading * length
            for i in range(size):
                moves[i] += loading * shock[i]
        for i in range(size):
            shares[i] = row[i] / (rest + row[i])
            guess = moves[i] + variance * (shares[i] - 0.5)
            predicted = row[i] * (1 + guess + guess * guess / 2)
            moves[i] += variance * (shares[i] + predicted / (rest + predicted) - 1) / 2
        for i in range(size):
            moves[i] = math.exp(moves[i])
        for i in range(size):
            alive = row[i] < ceiling
            row[i] = min(row[i] * moves[i], ceiling) if alive else ceiling
            shares[i] = (shares[i] + row[i] / (rest + row[i])) * length / 2 if alive else 0.0
        for factor in range(factors):
            loading, shock = loadings[k, factor], shocks[factor]
            for i in range(size):
                shock[i] += loading * shares[i]
