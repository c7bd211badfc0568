"""The fund's model points, taken through one year in `LANES` scenarios at once.

Scenarios make the inner loop: a point's rates are then looked up once for all of them, and no sum runs across the
processor's vector, so the compiler vectorises it without reordering any addition.
"""

import math
from typing import NamedTuple

from pycore.arrays import Floats, Ints
from pycore.compilation import fused, fused_inlined, inlined, lean
from pycore.fund.rules import Corridor, dynamic_surrender

# More would speed up a small fund a little, and push a large one out of the cache.
LANES = 32

# Offsets into a point's state, and into the lanes' rates and totals. In flat arrays, at constant offsets, the compiler
# sees that rows cannot overlap.
COUNT, RESERVE, PREMIUM, GUARANTEED, STATE_SIZE = range(0, 5 * LANES, LANES)
SERVED, UPLIFT, MARKET_RATE, PRICE_INDEX, EXTRA_SURRENDERS, BONUS_FACTOR = range(0, 6 * LANES, LANES)
CONTRACTS, OPENING, PREMIUMS, BENEFITS, SURRENDERS, EXPENSES, INTEREST, MARGINS = range(6 * LANES, 14 * LANES, LANES)
STAYING, BASE, BASE_INTEREST, CLOSING, SURE_BENEFITS, SURE_CLOSING, LANES_SIZE = range(14 * LANES, 21 * LANES, LANES)


class Policies(NamedTuple):
    """The points in rising order of guaranteed rate, then of loading. `ends` marks the last point at each rate."""

    opening: Floats  # [point, (count, reserve, premium)]
    constants: Floats  # [point, (g, loading, premium loading, investment expenses, cover a contract, (1 + g)^theta)]
    yearly: Floats  # [year, point, coefficient]: see `coefficients.py`
    ends: Floats
    rows: Ints  # of each point in the portfolio


@inlined
def open_state(state: Floats, policies: Policies, thesis_rules: bool) -> None:
    for i in range(len(state)):
        for j in range(LANES):
            state[i, COUNT + j] = policies.opening[i, 0]
            state[i, RESERVE + j] = state[i, GUARANTEED + j] = policies.opening[i, 1]
            state[i, PREMIUM + j] = 0.0 if thesis_rules else policies.opening[i, 2]


@fused
def advance_standard(
    state: Floats, lanes: Floats, bases: Floats, policies: Policies, n: int, law: Corridor, first_rate: float
) -> None:
    """Credit last year's served rate, then run the savings model's year at each point's guaranteed rate.

    `bases[k]` gets what stays in force over the first k + 1 guaranteed rates, then the same weighted by those rates.
    """
    bucket, g, loading = 0, math.nan, math.nan
    for i in range(len(state)):
        c, y, own = policies.constants[i], policies.yearly[n, i], state[i]
        if c[0] != g or c[1] != loading:  # points at the same rates react alike
            g, loading = c[0], c[1]
            net_share, net_offset = (1 - loading, -loading) if n else (0.0, first_rate)
            for j in range(LANES):
                credited = max(lanes[SERVED + j], g)
                gap = credited * net_share + net_offset - lanes[MARKET_RATE + j]
                lanes[EXTRA_SURRENDERS + j] = dynamic_surrender(gap, law)
                lanes[BONUS_FACTOR + j] = 1 + (credited - g) * (1 / (1 + g))
        _standard_point(own, lanes, c, y)
        if policies.ends[i]:
            for j in range(LANES):
                base, lanes[CLOSING + j] = lanes[CLOSING + j] * (1 / (1 + g)), 0.0
                lanes[BASE + j] += base
                lanes[BASE_INTEREST + j] += base * g
            for j in range(2 * LANES):
                bases[bucket, j] = lanes[BASE + j]
            bucket += 1
    for j in range(LANES):
        lanes[CLOSING + j] = lanes[BASE + j] + lanes[BASE_INTEREST + j]


@fused_inlined
def _standard_point(own: Floats, lanes: Floats, c: Floats, y: Floats) -> None:
    premium_loading, investment_expenses = c[2], c[3]
    w, by_count, unit_expense, surviving, rho, rider_premium, rider_claim = y[1], y[2], y[3], y[4], y[5], y[6], y[7]
    staying, closing = y[8], y[9]
    benefits, surrenders, interest, margins = (y[10], y[11]), (y[12], y[13]), (y[14], y[15]), (y[16], y[17])
    for j in range(LANES):
        extra = lanes[EXTRA_SURRENDERS + j]
        leaving = min(max(w + extra, 0.0), 1.0)
        count, premium = own[COUNT + j], own[PREMIUM + j]
        reserve, saved = own[RESERVE + j] * lanes[BONUS_FACTOR + j], premium * (1 - premium_loading)
        invested, sure = reserve + saved, own[GUARANTEED + j] * (1 + lanes[UPLIFT + j]) + saved
        gone, sure_gone = invested * leaving, sure * leaving
        left, sure_left = invested - gone, sure - sure_gone
        kept = surviving * (1 - min(max(by_count + extra, 0.0), 1.0))
        own[COUNT + j], own[PREMIUM + j] = count * kept, premium * rho * kept
        own[RESERVE + j], own[GUARANTEED + j] = left * closing, sure_left * closing

        claims, paid_in = count * rider_claim, premium + count * rider_premium
        lanes[CONTRACTS + j] += count
        lanes[OPENING + j] += reserve
        lanes[PREMIUMS + j] += paid_in
        lanes[BENEFITS + j] += claims + left * benefits[0] + gone * benefits[1]
        lanes[SURRENDERS + j] = lanes[SURRENDERS + j] + left * surrenders[0] + gone * surrenders[1]
        lanes[EXPENSES + j] += count * unit_expense * lanes[PRICE_INDEX + j] + invested * investment_expenses
        lanes[INTEREST + j] = lanes[INTEREST + j] + left * interest[0] + gone * interest[1]
        lanes[MARGINS + j] += paid_in - saved - claims + left * margins[0] + gone * margins[1]
        lanes[STAYING + j] += left * staying
        lanes[CLOSING + j] += left * closing
        lanes[SURE_BENEFITS + j] += claims + sure_left * benefits[0] + sure_gone * benefits[1]
        lanes[SURE_CLOSING + j] += sure_left * closing


@lean
def advance_thesis(state: Floats, lanes: Floats, policies: Policies, n: int, law: Corridor, first_rate: float) -> None:
    """Lamazure (2010), section 6.4.1. With no premium, that row holds the amount that earns the served rate."""
    later = 1.0 if n else 0.0
    for i in range(len(state)):
        y, own, loading = policies.yearly[n, i], state[i], policies.constants[i, 1]
        q, w, by_count, unit = y[0], y[1], y[2], y[3]
        for j in range(LANES):
            served = later * (lanes[SERVED + j] - loading) + (1 - later) * first_rate
            leaving = min(max(w + dynamic_surrender(served - lanes[MARKET_RATE + j], law), 0.0), 1 - q)
            count, sure = own[COUNT + j], own[GUARANTEED + j] * (1 + lanes[UPLIFT + j])
            reserve = own[RESERVE + j] + later * lanes[SERVED + j] * own[PREMIUM + j]
            exposed = 1 - (q + leaving) / 2
            left = 1 - q - leaving - loading * exposed
            own[COUNT + j], own[PREMIUM + j] = count * max(1 - q - by_count, 0.0), reserve * exposed
            own[RESERVE + j], own[GUARANTEED + j] = reserve * left, sure * left
            lanes[CONTRACTS + j] += count
            lanes[OPENING + j] += reserve
            lanes[BENEFITS + j] += reserve * (q + leaving)
            lanes[SURRENDERS + j] += reserve * leaving
            lanes[EXPENSES + j] += unit * lanes[PRICE_INDEX + j] * (count + own[COUNT + j]) / 2
            lanes[MARGINS + j] += reserve * loading * exposed
            lanes[CLOSING + j] += reserve * left
            lanes[BASE + j] += reserve * exposed
            lanes[SURE_BENEFITS + j] += sure * (q + leaving)
            lanes[SURE_CLOSING + j] += sure * left


@lean
def costs_of(rates: Floats, bases: Floats, costs: Floats) -> None:
    """What it costs to lift every point to each lane's rate: the sum of base x max(0, rate - g)."""
    for j in range(LANES):
        costs[j] = 0.0
    for k in range(len(bases)):
        for j in range(LANES):
            costs[j] = max(costs[j], rates[j] * bases[k, j] - bases[k, LANES + j])


@lean
def rates_for(amounts: Floats, bases: Floats, rates: Floats) -> None:
    """The inverse of `costs_of`. `rates` come in as the most that may be served."""
    for k in range(len(bases)):
        for j in range(LANES):
            rate = (amounts[j] + bases[k, LANES + j]) / bases[k, j]
            rates[j] = rate if rate < rates[j] else rates[j]  # not `min`: an empty base gives NaN
