"""The fund's projection: every point, in every scenario, year by year."""

import math
from typing import NamedTuple

import numpy as np

from pycore.arrays import Floats
from pycore.compilation import inlined, lean
from pycore.fund import investing as inv
from pycore.fund import policies as pol
from pycore.fund.investing import BOOK, FLOWS, MARKET, NOMINAL, Lines, total
from pycore.fund.policies import LANES, Policies
from pycore.fund.rules import Corridor, Management, allocation, income_for

# What a dwindling portfolio cannot take at this rate is paid to it in cash.
HIGHEST_RATE = 0.5
NO_RATE = -1.0

# The columns of the yearly record. Stocks are as at the year's end, before any final payment.
COLUMNS = (
    *("opening_count", "opening_reserve", "premiums", "benefits", "surrenders", "expenses", "guaranteed_interest"),
    *("financial_income", "realised_gains", "technical_result", "profit_share", "credited_share", "cash_bonus"),
    *("tax", "net_profit", "shareholder_flow", "closing_reserve", "sharing_reserve", "oldest_vintage"),
    *("capitalisation_reserve", "liquidity_provision", "own_equity", "cash", "bonds_kept"),
    *("bonds_book", "equities_book", "property_book", "bonds_market", "equities_market", "property_market"),
    *("served_rate", "guaranteed_benefits", "guaranteed_bonus", "guaranteed_reserve", "credited_rate"),
)
CONTRACTS, OPENING, PREMIUMS, BENEFITS, SURRENDERS, EXPENSES, INTEREST = range(7)
INCOME, GAINS, TECHNICAL, SHARE, CREDITED, BONUS, TAX, PROFIT, DIVIDEND, CLOSING, SHARING, OLDEST = range(7, 19)
CAPITALISATION, PROVISION, EQUITY, CASH, KEPT, BONDS_BOOK, EQUITIES_BOOK, PROPERTY_BOOK = range(19, 27)
BONDS_MARKET, EQUITIES_MARKET, PROPERTY_MARKET, SERVED, SURE_BENEFITS, SURE_BONUS, SURE_CLOSING = range(27, 34)
CREDITED_RATE = 34


class Setup(NamedTuple):
    """`opening` is a record of today. `vintages` run from the newest to the one that falls due this year."""

    policies: Policies
    lines: Lines
    opening: Floats
    vintages: Floats
    bond_book_values: Floats
    rules: Management
    corridor: Corridor
    first_corridor: Corridor
    first_rate: float
    thesis_rules: bool


class Paths(NamedTuple):
    """Each is [scenario, date, ...], as in `Market`."""

    prices: Floats
    indices: Floats
    price_index: Floats
    exit_prices: Floats
    market_rates: Floats
    target_rates: Floats
    bond_values: Floats
    bond_cash: Floats


class Work(NamedTuple):
    """Room for `LANES` scenarios."""

    state: Floats
    lanes: Floats
    bases: Floats
    ladders: Floats
    held: Floats
    vintages: Floats
    targets: Floats
    costs: Floats
    credited: Floats

    @classmethod
    def of(cls, setup: Setup, dates: int) -> "Work":
        points, rates = len(setup.policies.ends), int(setup.policies.ends.sum())
        shapes = [(points, pol.STATE_SIZE), (pol.LANES_SIZE,), (rates, 2 * LANES)]
        shapes += [(LANES, 2, dates + setup.rules.reinvestment_term), (LANES, *setup.lines.opening.shape)]
        return cls(*map(_aligned, [*shapes, (LANES, setup.vintages.size), (LANES,), (LANES,), (LANES,)]))


def _aligned(shape: tuple[int, ...]) -> Floats:
    """On a cache line, which a vector then never straddles."""
    room = np.zeros(math.prod(shape) + 8)
    return room[-room.ctypes.data % 64 // 8 :][: math.prod(shape)].reshape(shape)


@lean
def project_fund(setup: Setup, paths: Paths, work: Work, records: Floats) -> None:
    """Fills `records[scenario, date, column]`; date 0 is today."""
    count, dates = paths.price_index.shape
    state, lanes, bases, ladders, held, vintages, targets, costs, credited = work
    for first in range(0, count, LANES):
        pol.open_state(state, setup.policies, setup.thesis_rules)
        used = min(LANES, count - first)
        for j in range(LANES):
            lanes[pol.SERVED + j], lanes[pol.UPLIFT + j] = NO_RATE, 0.0
            _copy(records[first + min(j, used - 1), 0], setup.opening)
            _copy(vintages[j], setup.vintages)
            for row in range(2):
                _copy(held[j, row], setup.lines.opening[row])
                _clear(ladders[j, row])
        for n in range(dates - 1):
            _clear(lanes[pol.CONTRACTS :])
            for j in range(LANES):
                s = first + min(j, used - 1)  # spare lanes repeat the last scenario
                lanes[pol.MARKET_RATE + j], lanes[pol.PRICE_INDEX + j] = (
                    paths.market_rates[s, n],
                    paths.price_index[s, n],
                )
                targets[j] = paths.target_rates[s, n + 1]
            law = setup.corridor if n else setup.first_corridor
            if setup.thesis_rules:
                pol.advance_thesis(state, lanes, setup.policies, n, law, setup.first_rate)
            else:
                pol.advance_standard(state, lanes, bases, setup.policies, n, law, setup.first_rate)
                pol.costs_of(targets, bases, costs)
            for j in range(used):
                before, now, last = records[first + j, n], records[first + j, n + 1], n == dates - 2
                _take_flows(now, lanes, j)
                _invest(before, now, ladders[j], held[j], setup, paths, first + j, n, last)
                if setup.thesis_rules:
                    lanes[pol.SERVED + j] = _share_as_thesis(before, now, targets[j], lanes[pol.BASE + j], last)
                else:
                    most = HIGHEST_RATE * lanes[pol.BASE + j] - lanes[pol.BASE_INTEREST + j]
                    _share(before, now, held[j], vintages[j], costs[j], most, setup, last)
                    now[SERVED] = now[CLOSING] / lanes[pol.STAYING + j] - 1 if lanes[pol.STAYING + j] > 0 else np.nan
                    credited[j], lanes[pol.SERVED + j] = now[CREDITED], HIGHEST_RATE
                lanes[pol.UPLIFT + j] = _guarantee_vintage(now, setup.vintages, n, last)
                _close(before, now, held[j], setup)
            if not setup.thesis_rules:
                pol.rates_for(credited, bases, lanes[pol.SERVED : pol.UPLIFT])
            for j in range(used):
                records[first + j, n + 1, CREDITED_RATE] = lanes[pol.SERVED + j]


@inlined
def _clear(values: Floats) -> None:
    for at in range(values.size):
        values[at] = 0.0


@inlined
def _copy(target: Floats, source: Floats) -> None:
    for at in range(source.size):
        target[at] = source[at]


@inlined
def _take_flows(now: Floats, lanes: Floats, j: int) -> None:
    for column in range(INTEREST + 1):
        now[column] = lanes[pol.CONTRACTS + column * LANES + j]
    now[TECHNICAL], now[CLOSING] = lanes[pol.MARGINS + j] - now[EXPENSES], lanes[pol.CLOSING + j]
    now[SURE_BENEFITS], now[SURE_CLOSING] = lanes[pol.SURE_BENEFITS + j], lanes[pol.SURE_CLOSING + j]


@lean
def _invest(
    before: Floats, now: Floats, ladder: Floats, held: Floats, setup: Setup, paths: Paths, s: int, n: int, last: bool
) -> None:
    """Earn the year's income, then trade to the target weights; in the last year, sell everything."""
    rules, split, lines = setup.rules, setup.lines.split, held.shape[1]
    date, term, prices, kept = n + 1, rules.reinvestment_term, paths.prices[s, n + 1], before[KEPT]
    cash = (before[CASH] + now[PREMIUMS] - now[BENEFITS] * paths.exit_prices[s, n]) / paths.prices[s, n, 1]
    interest = cash - (before[CASH] + now[PREMIUMS] - now[BENEFITS])
    received = kept * paths.bond_cash[s, date] + ladder[FLOWS, date]
    received += inv.grow(held, setup.lines.yields, 0, split, paths.indices[s, date, 0] / paths.indices[s, n, 0])
    received += inv.grow(held, setup.lines.yields, split, lines, paths.indices[s, date, 1] / paths.indices[s, n, 1])
    cash += received - now[EXPENSES]
    book = kept * setup.bond_book_values[date] + total(ladder[NOMINAL], date + 1, date + term + 1)
    market = kept * paths.bond_values[s, date] + inv.ladder_value(ladder, date, term, prices)
    income = interest + received + book - before[BONDS_BOOK]

    invested = 0.0 if last else max(cash + market + total(held[MARKET], 0, lines), 0.0)
    raised, gains = inv.trade(held, 0, split, rules.equity_weight * invested)
    more_raised, more_gains = inv.trade(held, split, lines, rules.property_weight * invested)
    target, bond_gain = rules.bond_weight * invested, 0.0
    if target < market or last:
        left = target / market if market > 0 else 0.0
        inv.scale_ladder(ladder, date, term, left)
        bond_gain, book, kept = (market - book) * (1 - left), book * left, kept * left
    else:
        inv.buy_at_par(ladder, date, term, prices, target - market)
        book += target - market
    # Gains on bonds feed the capitalisation reserve, and losses draw on it. The final gains are shared.
    moved = max(min(bond_gain, 0.0) if last else bond_gain, -before[CAPITALISATION])
    now[CAPITALISATION], now[GAINS] = before[CAPITALISATION] + moved, gains + more_gains + bond_gain - moved
    now[INCOME], now[CASH] = income + now[GAINS], cash + raised + more_raised + market - target
    now[KEPT], now[BONDS_BOOK], now[BONDS_MARKET] = kept, book, target


@inlined
def _book_value(record: Floats) -> float:
    return float(record[CASH] + record[BONDS_BOOK] + record[EQUITIES_BOOK] + record[PROPERTY_BOOK])


@lean
def _share(
    before: Floats, now: Floats, held: Floats, vintages: Floats, cost: float, most: float, setup: Setup, last: bool
) -> None:
    """Reach the target from the year's share, then the reserve's oldest vintages, then unrealised gains."""
    rules, technical, interest = setup.rules, now[TECHNICAL], now[INTEREST]
    unrealised = total(held[MARKET], 0, held.shape[1]) - total(held[BOOK], 0, held.shape[1])
    loss = max(-unrealised, 0.0)
    now[PROVISION] = min(loss, before[PROVISION] + loss / rules.provision_years)
    now[INCOME] -= now[PROVISION] - before[PROVISION]
    owed, assets = now[OPENING] + now[PREMIUMS] + before[SHARING], _book_value(before) + now[PREMIUMS]
    theirs = owed / assets if assets > owed else 1.0 * (owed > 0)

    missing, at_hand = cost - before[SHARING], rules.realisable_share * max(unrealised, 0.0)
    share = allocation(theirs * now[INCOME], technical, interest, rules)
    if share < missing and allocation(theirs * (now[INCOME] + at_hand), technical, interest, rules) > share:
        gains = min(max(income_for(missing, technical, interest, rules) / theirs - now[INCOME], 0.0), at_hand)
        inv.realise(held, gains)
        now[INCOME] += gains
        now[GAINS] += gains
    now[SHARE] = allocation(theirs * now[INCOME], technical, interest, rules) if owed > 0 else 0.0

    # Vintages age by a year, the oldest leaves whatever the target, and the others are drawn oldest first.
    due = vintages[-1]
    for age in range(vintages.size - 1, 0, -1):
        vintages[age] = vintages[age - 1]
    vintages[0] = now[SHARE]
    paid, now[OLDEST] = due, 0.0
    for age in range(vintages.size - 1, -1, -1):
        is_due = last or most <= 0 or age >= rules.vintage_years
        drawn = vintages[age] if is_due else min(vintages[age], max(cost - paid, 0.0))
        vintages[age] -= drawn
        paid += drawn
        now[OLDEST] = max(now[OLDEST], age if vintages[age] > 0 else 0)
    now[SHARING], now[CREDITED] = total(vintages, 0, vintages.size), min(paid, most)
    now[BONUS] = paid - now[CREDITED]
    now[CLOSING] += now[CREDITED]
    now[EQUITY] = before[EQUITY]


@lean
def _share_as_thesis(before: Floats, now: Floats, target: float, base: float, last: bool) -> float:
    """Lamazure (2010), section 6.4.2, errors included. Returns the gross served rate."""
    now[PROVISION] = 0.0
    now[INCOME] += before[PROVISION]
    assets = _book_value(before) + now[INCOME] / 2
    earned = now[INCOME] / assets if assets > 0 else 0.0
    served = max(target, earned)
    now[SHARE], now[CREDITED] = earned * (now[CAPITALISATION] + before[SHARING] + base), served * base
    now[SHARING], now[OLDEST] = before[SHARING] + now[SHARE] - now[CREDITED], 0.0
    now[SERVED] = served - (now[TECHNICAL] + now[EXPENSES]) / base if base > 0 else np.nan
    now[CLOSING] += now[CREDITED]
    now[BONUS] = now[SHARING] if last else 0.0
    now[SHARING] -= now[BONUS]
    now[EQUITY] = 0.0  # its assets cover its reserves and no more
    return served


@inlined
def _guarantee_vintage(now: Floats, opening: Floats, n: int, last: bool) -> float:
    """Today's vintages are guaranteed from their due dates. Returns the rise in the guaranteed reserves."""
    remaining = max(opening.size - n, 0)
    due = total(opening, 0 if last else max(remaining - 1, 0), remaining)
    added = min(due, HIGHEST_RATE * max(now[SURE_CLOSING], 0.0))
    uplift = added / now[SURE_CLOSING] if added > 0 else 0.0
    now[SURE_BONUS] = due - added
    now[SURE_CLOSING] += added
    return uplift


@lean
def _close(before: Floats, now: Floats, held: Floats, setup: Setup) -> None:
    """Shareholders take the year's profit, or pay in its loss, and so pay for the guarantee."""
    split, lines = setup.lines.split, held.shape[1]
    profit = now[INCOME] + now[TECHNICAL] - now[INTEREST] - now[SHARE]
    now[TAX] = setup.rules.tax_rate * max(profit, 0.0)
    now[PROFIT] = profit - now[TAX]
    now[DIVIDEND] = now[PROFIT] + before[EQUITY] - now[EQUITY]
    now[CASH] -= now[TAX] + now[DIVIDEND] + now[BONUS]
    now[EQUITIES_BOOK], now[EQUITIES_MARKET] = total(held[BOOK], 0, split), total(held[MARKET], 0, split)
    now[PROPERTY_BOOK], now[PROPERTY_MARKET] = total(held[BOOK], split, lines), total(held[MARKET], split, lines)
