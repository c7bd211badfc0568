"""The fund's points at credited rates that are given, not earned. They then need no assets, and do not interact.

The years are those of `policies.py`, reduced to their present value. Tested against the whole projection.
"""

from typing import NamedTuple

import numpy as np

from pycore.arrays import Floats
from pycore.compilation import fused, fused_inlined
from pycore.fund.policies import LANES, Policies
from pycore.fund.rules import Corridor, dynamic_surrender

# Offsets into one date's row of a block of scenarios, and into a point's state.
_CREDITED, _MARKET_RATE, _PRICE_INDEX, _DEFLATOR, _EXIT_DEFLATOR, _NEXT_DEFLATOR, _ROW = range(0, 7 * LANES, LANES)
_COUNT, _RESERVE, _PREMIUM, _VALUE, _STATE = range(0, 5 * LANES, LANES)


class Given(NamedTuple):
    """Each is [scenario, date]. `credited` is gross, and decided at that date; an exit falls in the year after it."""

    credited: Floats
    market_rates: Floats
    price_index: Floats
    deflators: Floats
    exit_deflators: Floats


class Behaviour(NamedTuple):
    corridor: Corridor
    first_corridor: Corridor
    first_rate: float
    thesis_rules: bool


def replay(policies: Policies, given: Given, behaviour: Behaviour) -> Floats:
    """Each point's present value, summed over the scenarios, in the order of `policies`."""
    count, dates = given.credited.shape
    spare = -count % LANES
    # A spare lane has no deflator, so it is worth nothing.
    rows = np.pad(np.stack([*given, np.roll(given.deflators, -1, axis=1)]), ((0, 0), (0, spare), (0, 0)))
    blocks = np.ascontiguousarray(rows.reshape(len(rows), -1, LANES, dates).transpose(1, 3, 0, 2))
    values = np.zeros(len(policies.ends))
    _replay(policies, blocks.reshape(-1, dates, _ROW), behaviour, np.empty(_STATE), values)
    return values


@fused
def _replay(policies: Policies, blocks: Floats, behaviour: Behaviour, own: Floats, values: Floats) -> None:
    years = blocks.shape[1] - 1
    for i in range(values.size):
        c = policies.constants[i]
        for b in range(len(blocks)):  # by index, since an iterated row is not known to be contiguous
            for j in range(LANES):
                own[_COUNT + j], own[_RESERVE + j] = policies.opening[i, 0], policies.opening[i, 1]
                own[_PREMIUM + j], own[_VALUE + j] = 0.0 if behaviour.thesis_rules else policies.opening[i, 2], 0.0
            for n in range(years):
                law = behaviour.corridor if n else behaviour.first_corridor
                if behaviour.thesis_rules:
                    _thesis_year(own, blocks[b, n], c, policies.yearly[n, i], n, law, behaviour.first_rate)
                else:
                    _standard_year(own, blocks[b, n], c, policies.yearly[n, i], n, law, behaviour.first_rate)
            for j in range(LANES):
                credited = blocks[b, years, _CREDITED + j]
                if behaviour.thesis_rules:
                    final = own[_RESERVE + j] + credited * own[_PREMIUM + j]
                else:
                    final = own[_RESERVE + j] * (1 + max(credited - c[0], 0.0) / (1 + c[0]))
                values[i] += own[_VALUE + j] + final * blocks[b, years, _DEFLATOR + j]


@fused_inlined
def _standard_year(own: Floats, row: Floats, c: Floats, y: Floats, n: int, law: Corridor, first_rate: float) -> None:
    g, loading, premium_loading, investment_expenses = c[0], c[1], c[2], c[3]
    w, by_count, unit_expense, surviving, rho, rider_premium, rider_claim = y[1], y[2], y[3], y[4], y[5], y[6], y[7]
    closing, if_left, if_gone, shrink = y[9], y[10], y[11], 1 / (1 + g)
    net_share, net_offset = (1 - loading, -loading) if n else (0.0, first_rate)
    for j in range(LANES):
        credited = max(row[_CREDITED + j], g)
        extra = dynamic_surrender(credited * net_share + net_offset - row[_MARKET_RATE + j], law)
        count, premium = own[_COUNT + j], own[_PREMIUM + j]
        invested = own[_RESERVE + j] * (1 + (credited - g) * shrink) + premium * (1 - premium_loading)
        gone = invested * min(max(w + extra, 0.0), 1.0)
        kept = surviving * (1 - min(max(by_count + extra, 0.0), 1.0))
        own[_COUNT + j], own[_PREMIUM + j] = count * kept, premium * rho * kept
        own[_RESERVE + j] = (invested - gone) * closing
        own[_VALUE + j] += (
            (count * rider_claim + (invested - gone) * if_left + gone * if_gone) * row[_EXIT_DEFLATOR + j]
            + (count * unit_expense * row[_PRICE_INDEX + j] + invested * investment_expenses) * row[_NEXT_DEFLATOR + j]
            - (premium + count * rider_premium) * row[_DEFLATOR + j]
        )


@fused_inlined
def _thesis_year(own: Floats, row: Floats, c: Floats, y: Floats, n: int, law: Corridor, first_rate: float) -> None:
    loading, q, w, by_count, unit, later = c[1], y[0], y[1], y[2], y[3], 1.0 if n else 0.0
    for j in range(LANES):
        served = later * (row[_CREDITED + j] - loading) + (1 - later) * first_rate
        leaving = min(max(w + dynamic_surrender(served - row[_MARKET_RATE + j], law), 0.0), 1 - q)
        count, exposed = own[_COUNT + j], 1 - (q + leaving) / 2
        reserve = own[_RESERVE + j] + later * row[_CREDITED + j] * own[_PREMIUM + j]
        own[_COUNT + j], own[_PREMIUM + j] = count * max(1 - q - by_count, 0.0), reserve * exposed
        own[_RESERVE + j] = reserve * (1 - q - leaving - loading * exposed)
        expenses = unit * row[_PRICE_INDEX + j] * (count + own[_COUNT + j]) / 2
        own[_VALUE + j] += reserve * (q + leaving) * row[_EXIT_DEFLATOR + j] + expenses * row[_NEXT_DEFLATOR + j]
