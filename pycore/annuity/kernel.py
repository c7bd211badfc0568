"""One contract along each path. At each date: growth, roll-up, fees, deaths, withdrawals, surrenders, ratchets."""

from typing import NamedTuple

import numpy as np

from pycore.annuity.contract import Schedule
from pycore.arrays import Floats
from pycore.compilation import inlined, kernel, lean

# `from_account` is all that the policyholders' own accounts pay them, net of penalties.
FLOWS = (
    *("withdrawal_claims", "death_claims", "maturity_claims"),
    *("guarantee_fees", "penalties", "management_fees", "from_account", "expenses"),
)
STOCKS = ("in_force", "account", "benefit_base")

# The rows of one flat array lie a fixed distance apart, so the compiler knows that none overlap and takes several
# paths at a time.
_LANES = 128
_WITHDRAWN, _DIED, _MATURED, _FEES, _PENALTIES, _MANAGED, _OWN, _SPENT, _ALIVE, _ACCOUNT, _ROLLED, _HIGH = range(
    0, 12 * _LANES, _LANES
)
_COVER, _COVER_HIGH, _GROWTH, _DEFLATOR, _ROOM = range(12 * _LANES, 17 * _LANES, _LANES)
_FLOWS = len(FLOWS)


class Terms(NamedTuple):
    """Today's account and bases; the shares that a step's fees take; the multiple of surrenders."""

    account: float
    rolled: float
    high: float
    cover: float
    cover_high: float
    management: float
    fee_on_account: float
    fee_on_base: float
    flat_fee: float
    slope: float
    threshold: float
    floor: float
    cap: float


def project(terms: Terms, plan: Schedule, growth: Floats, deflators: Floats, floors: Floats, sums: Floats) -> Floats:
    """Present values as [flow, path], from growth and deflators as [step, path].

    `floors` is what 1 of base guarantees at the end, on each path. Deflators that are the same on every path may have
    one column. Unless it is empty, `sums`, as [step, flow then stock], gains the flows so far and the stocks.
    """
    values = np.empty((_FLOWS, growth.shape[1]))
    _project(terms, plan, growth, deflators, floors, sums, np.empty(_ROOM), values)
    return values


@lean
def _project(
    terms: Terms,
    plan: Schedule,
    growth: Floats,
    deflators: Floats,
    floors: Floats,
    sums: Floats,
    work: Floats,
    values: Floats,
) -> None:
    last = plan.deaths.size - 1
    charged = terms.management != 0 or terms.fee_on_account != 0 or terms.fee_on_base != 0 or terms.flat_fee != 0
    for first in range(0, growth.shape[1], _LANES):
        size = min(_LANES, growth.shape[1] - first)
        _start(terms, work)
        for step in range(plan.deaths.size):
            _load(work[_GROWTH:], growth[step], first, size)
            _load(work[_DEFLATOR:], deflators[step], first, size)
            _grow(plan, step, work, size)
            if charged or plan.expenses[step] != 0:
                _charge(terms, plan.expenses[step], work, size)
            if plan.deaths[step] > 0:
                _die(plan.deaths[step], plan.death_cover[step], work, size)
            if plan.withdrawal[step] > 0:
                _withdraw(plan.withdrawal[step], work, size)
            # Nobody pays a penalty to leave on the last date.
            if step < last and plan.excess[step] + plan.surrenders[step] > 0:
                _surrender(terms, plan, step, work, size)
            if plan.ratchet[step] + plan.death_ratchet[step] + plan.deferral_ends[step] > 0:
                _ratchet(plan, step, work, size)
            if step == last:
                _mature(work, floors[first : first + size])
            if sums.size:
                _add_up(work, size, sums[step])
        for flow in range(_FLOWS):
            _load(values[flow, first:], work, flow * _LANES, size)


@inlined
def _load(target: Floats, source: Floats, first: int, size: int) -> None:
    if source.size == 1:
        for i in range(size):
            target[i] = source[0]
    else:
        part = source[first:]
        for i in range(size):
            target[i] = part[i]


@lean
def _start(terms: Terms, work: Floats) -> None:
    work[:] = 0.0
    for i in range(_LANES):
        work[_ALIVE + i], work[_ACCOUNT + i] = 1.0, terms.account
        work[_ROLLED + i], work[_HIGH + i] = terms.rolled, terms.high
        work[_COVER + i], work[_COVER_HIGH + i] = terms.cover, terms.cover_high


@lean
def _grow(plan: Schedule, step: int, work: Floats, size: int) -> None:
    roll_up, death_roll_up = plan.roll_up[step], plan.death_roll_up[step]
    for i in range(size):
        work[_ACCOUNT + i] *= work[_GROWTH + i]
    if roll_up != 1 or death_roll_up != 1:
        for i in range(size):
            work[_ROLLED + i] *= roll_up
            work[_COVER + i] *= death_roll_up


@lean
def _charge(terms: Terms, expenses: float, work: Floats, size: int) -> None:
    for i in range(size):
        weight, account = work[_ALIVE + i] * work[_DEFLATOR + i], work[_ACCOUNT + i]
        managed = account * terms.management
        due = account * terms.fee_on_account + _base(work, i) * terms.fee_on_base + terms.flat_fee
        fee = min(due, account - managed)
        work[_MANAGED + i] += weight * managed
        work[_FEES + i] += weight * fee
        work[_SPENT + i] += weight * expenses
        work[_ACCOUNT + i] = account - managed - fee


@lean
def _die(deaths: float, covered: float, work: Floats, size: int) -> None:
    for i in range(size):
        weight, account = work[_ALIVE + i] * work[_DEFLATOR + i], work[_ACCOUNT + i]
        work[_DIED + i] += weight * deaths * max(covered * max(work[_COVER + i], work[_COVER_HIGH + i]) - account, 0.0)
        work[_OWN + i] += weight * deaths * account
        work[_ALIVE + i] *= 1 - deaths


@lean
def _withdraw(share: float, work: Floats, size: int) -> None:
    for i in range(size):
        weight, withdrawal = work[_ALIVE + i] * work[_DEFLATOR + i], share * _base(work, i)
        taken = min(withdrawal, work[_ACCOUNT + i])
        work[_WITHDRAWN + i] += weight * (withdrawal - taken)
        work[_OWN + i] += weight * taken
        work[_ACCOUNT + i] -= taken
        work[_COVER + i] = max(work[_COVER + i] - withdrawal, 0.0)
        work[_COVER_HIGH + i] = max(work[_COVER_HIGH + i] - withdrawal, 0.0)


@lean
def _surrender(terms: Terms, plan: Schedule, step: int, work: Floats, size: int) -> None:
    """In part, then in full. An empty account has nothing to take, so its guarantees are neither cut nor given up."""
    excess, surrenders, penalty = plan.excess[step], plan.surrenders[step], plan.penalty[step]
    owed, covered = plan.owed[step], plan.death_cover[step]
    for i in range(size):
        alive, account = work[_ALIVE + i], work[_ACCOUNT + i]
        guaranteed = max(owed * _base(work, i), covered * max(work[_COVER + i], work[_COVER_HIGH + i]))
        multiple = min(max(1 - terms.slope * (guaranteed / account - terms.threshold), terms.floor), terms.cap)
        kept = 1.0 - excess if account > 0 else 1.0
        staying = 1.0 - min(surrenders * multiple, 1.0) if account > 0 else 1.0
        released = alive * work[_DEFLATOR + i] * account * (1 - kept * staying)
        work[_PENALTIES + i] += penalty * released
        work[_OWN + i] += (1 - penalty) * released
        work[_ALIVE + i], work[_ACCOUNT + i] = alive * staying, account * kept
        work[_ROLLED + i] *= kept
        work[_HIGH + i] *= kept
        work[_COVER + i] *= kept
        work[_COVER_HIGH + i] *= kept


@lean
def _ratchet(plan: Schedule, step: int, work: Floats, size: int) -> None:
    """When the deferral ends, the base as it stands becomes what rolls up from then on."""
    living, death, merged = plan.ratchet[step], plan.death_ratchet[step], plan.deferral_ends[step]
    for i in range(size):
        work[_HIGH + i] = max(work[_HIGH + i], living * work[_ACCOUNT + i])
        work[_ROLLED + i] = max(work[_ROLLED + i], merged * work[_HIGH + i])
        work[_COVER_HIGH + i] = max(work[_COVER_HIGH + i], death * work[_ACCOUNT + i])


@lean
def _mature(work: Floats, floors: Floats) -> None:
    for i in range(floors.size):
        weight, account = work[_ALIVE + i] * work[_DEFLATOR + i], work[_ACCOUNT + i]
        work[_MATURED + i] += weight * max(floors[i] * _base(work, i) - account, 0.0)
        work[_OWN + i] += weight * account


@inlined
def _base(work: Floats, i: int) -> float:
    base: float = max(work[_ROLLED + i], work[_HIGH + i])
    return base


@lean
def _add_up(work: Floats, size: int, sums: Floats) -> None:
    for i in range(size):
        for flow in range(_FLOWS):
            sums[flow] += work[flow * _LANES + i]
        sums[_FLOWS] += work[_ALIVE + i]
        sums[_FLOWS + 1] += work[_ALIVE + i] * work[_ACCOUNT + i]
        sums[_FLOWS + 2] += work[_ALIVE + i] * _base(work, i)


@kernel
def mixed(growth: Floats, weights: Floats, every: int) -> Floats:
    """An account's growth as [step, path], from its funds' as [step, fund, path].

    The funds go back to their weights every so many steps; with 0 they drift.
    """
    steps, funds, size = growth.shape
    result, shares = np.zeros((steps, size)), np.empty((funds, size))
    for step in range(steps):
        total = result[step]
        for fund in range(funds):
            share, own = shares[fund], growth[step, fund]
            if step == 0 or (every > 0 and step % every == 0):
                share[:] = weights[fund]
            for i in range(size):
                share[i] *= own[i]
                total[i] += share[i]
        for fund in range(funds):
            share = shares[fund]
            for i in range(size):
                share[i] /= total[i]
    return result
