"""Exposure, on cases worked by hand and against a loop over days."""

from collections import Counter

import numpy as np
import pytest

from pycore.experience.exposure import Spells, calendar_time, expose
from pycore.experience.payments import partial_surrenders, renewals

DEATH, SURRENDER, MATURITY, OTHER, IN_FORCE = 0, 1, 2, 3, -1


def times(*dates):
    return calendar_time(np.array(dates, "datetime64[D]").astype(float))


def test_competing_exits_in_the_projections_order():
    """Of 100 contracts 10 die, 18 of the other 90 are surrendered, and 36 of the last 72 mature."""
    cause = np.repeat([DEATH, SURRENDER, MATURITY, IN_FORCE], [10, 18, 36, 36])
    exposure = expose(Spells(np.zeros(100), np.where(cause == IN_FORCE, 1, 0.3), cause))
    assert [exposure.risk(name).rate for name in ("death", "surrender", "maturity")] == pytest.approx([0.1, 0.2, 0.5])
    assert exposure.count.lived.sum() == pytest.approx(36 + 64 * 0.3)


def test_censoring_anniversaries_and_amounts():
    spells = Spells(
        start=np.array([0, 0, 0, 0.75, 0]),
        stop=np.array([2, 1.25, 0.5, 1.5, 0]),
        cause=np.array([SURRENDER, OTHER, IN_FORCE, SURRENDER, SURRENDER]),
        amount=np.array([100.0, 10, 1, 1000, 0]),
    )
    count, amount = (expose(spells).risk("surrender", by_amount).by("seniority") for by_amount in (False, True))
    assert count.events.tolist() == [1, 2]
    assert count.exposure == pytest.approx([1 + 1 + 0.5 + 0.25 + 1, 1 + 0.25 + 1])
    assert amount.events.tolist() == [0, 1100]
    assert amount.exposure == pytest.approx([100 + 10 + 0.5 + 250, 100 + 2.5 + 1000])


def test_anniversaries_are_whole_years_and_a_year_ends_on_31_december():
    assert times("2019-12-31", "2020-12-31").tolist() == [2020, 2021]
    assert np.diff(times("2019-03-01", "2020-03-01", "2023-03-01")) == pytest.approx([1, 3], abs=1e-12)
    issue, left = times("2018-06-30", "2018-06-30"), times("2019-12-31", "2020-01-01")
    by_year = expose(Spells(np.zeros(2), left - issue, np.full(2, SURRENDER), issue)).risk("surrender").by("year")
    assert dict(zip(by_year.keys["year"], by_year.events, strict=True)) == {2018: 0, 2019: 1, 2020: 1}


def test_cells_equal_a_count_of_days():
    random = np.random.default_rng(1)
    issue, days, age = random.integers(0, 2000, 60), random.integers(1, 1500, 60), random.integers(20, 24, 60)
    cause, (start, end) = random.integers(-1, 4, 60), (2 * 365, 6 * 365)
    lived, exits = Counter(), Counter()
    for first, length, entry_age, why in zip(issue, days, age, cause, strict=True):
        for day in range(max(first, start), min(first + length, end)):
            cell = (entry_age + (day - first) // 365, (day - first) // 365, 2000 + day // 365)
            lived[cell] += 1 / 365
            exits[cell] += why == SURRENDER and day == first + length - 1
    spells = Spells(np.zeros(60), days / 365, cause, 2000 + issue / 365, age + 0.5)
    exposure = expose(spells.within(2002, 2006))
    cells = list(zip(*(exposure.keys[name] for name in ("age", "seniority", "year")), strict=True))
    ours, our_exits = Counter(), Counter()
    for cell, years, left in zip(cells, exposure.count.lived, exposure.count.exits[SURRENDER], strict=True):
        ours[cell] += years
        our_exits[cell] += left
    assert dict(ours) == pytest.approx(dict(lived))
    assert +our_exits == +exits


def test_years_of_a_valuation_open_on_its_anniversaries():
    """Issued in mid-2020 at 40.7: on 31 December the contract has 0 whole years, and its holder is 41."""
    spells = Spells(np.zeros(1), np.array([1.75]), np.array([SURRENDER]), np.array([2020.5]), np.array([40.7]))
    risk = expose(spells.on_years_ending(2025)).risk("surrender")
    assert {name: key.tolist() for name, key in risk.keys.items()} == {
        "age": [41, 42],
        "year": [2021, 2022],
        "seniority": [0, 1],
    }
    assert (risk.events.tolist(), risk.exposure.tolist()) == ([0, 1], [1, 1])


def test_payments_are_shares_of_amounts():
    keys, half_year = {"seniority": np.zeros(2, int)}, 1.08**0.5
    middle = np.array([1000, 3000]) * half_year
    withdrawn = middle * [0.4, 0]
    count, amount = partial_surrenders(keys, np.array([1000.0, 3000]), withdrawn, (middle - withdrawn) * half_year)
    assert (count.rate, amount.rate) == pytest.approx((0.5, 0.1))
    count, amount = renewals({"seniority": np.zeros(3, int)}, np.array([100.0, 300, 0]), np.array([0.0, 300, 20]))
    assert (count.rate, amount.rate) == pytest.approx((0.5, 0.8))
