"""The savings projection. NumPy does the same equations, without the yearly totals; lifelib has another model."""

import itertools

import numpy as np

from pycore.curves import Curve
from pycore.decrements import Law, Mortality, built_in_table
from pycore.liabilities import Discounting, ModelPoints, Portfolio, Terms, kernels, project
from pycore.liabilities.preparation import points_of, rules_of, tables_of
from tests.benchmarks.measuring import apart, best_time, measured, row, target
from tests.benchmarks.peers import lifelib

POINTS, YEARS = 1_000_000, 50
# NumPy is fastest on arrays that stay in the processor's cache.
NUMPY_BLOCK = 16_384


def portfolio_of(size):
    """Unsorted points of three products and both sexes, with every law, charge and rider in use."""
    rng = np.random.default_rng(0)

    def law(low, high):
        return Law(np.arange(20, 90, 5), np.arange(12), rng.uniform(low, high, (14, 12)))

    def terms(guaranteed_rate):
        return Terms(
            guaranteed_rate=guaranteed_rate,
            loading_rate=0.006,
            premium_loading=0.02,
            rider_loading=0.0005,
            expense_per_contract=100,
            expense_inflation=0.02,
            investment_expense_rate=0.001,
            surrender_penalty=0.05,
            penalty_years=6,
            mortality=Mortality(built_in_table("TH00-02"), 0.3, built_in_table("TF00-02")),
            surrender=law(0.02, 0.12),
            partial_surrender=law(0, 0.05),
            maturity=law(0, 0.03),
            renewal=law(0.8, 1),
        )

    points = ModelPoints(
        age=rng.integers(18, 60, size),
        seniority=rng.integers(0, 20, size),
        count=rng.integers(1, 10, size),
        reserve=rng.uniform(1e3, 1e6, size),
        premium=rng.uniform(0, 2e4, size),
        sum_at_risk=rng.uniform(0, 1e6, size),
        product=rng.choice(["a", "b", "c"], size),
        female=rng.random(size) < 0.5,
    )
    products = {"a": terms(0.01), "b": terms(0.02), "c": terms(0.03)}
    return Portfolio(points, Curve([1, 10, 30], [0.025, 0.03, 0.035]), products=products, horizon=YEARS)


def numpy_value(portfolio, terms, rows):
    """The convention `standard`, a year at a time over arrays of points."""
    points, tables, d = points_of(portfolio, terms, rows), tables_of(terms, YEARS), Discounting.of(portfolio)
    count, reserve, premium, cover = points.contracts, points.reserve, points.premium, points.sum_at_risk
    growth, value = 1 + points.guaranteed_rate, 0.0
    half = np.sqrt(growth)
    for n in range(YEARS):
        age, seniority = points.age + n, points.seniority + n
        life = points.mortality_row, np.minimum(age, tables.expected_q.shape[1] - 1)
        ages, seniorities = (size - 1 for size in tables.laws.shape[:2])
        w, p, m, rho = tables.laws[np.minimum(age, ages), np.minimum(seniority, seniorities)].T
        q, paid = tables.expected_q[life], 1 - terms.surrender_penalty * (seniority < terms.penalty_years)
        kept, invested = (1 - q) * (1 - w) * (1 - m), reserve + premium * (1 - terms.premium_loading)
        exits = q + (1 - q) * (1 - w) * m + paid * ((1 - q) * w + kept * p)
        value -= (premium + cover * (tables.tariff_qx[life] / half + terms.rider_loading)) * d.premiums[n]
        value += (invested * half * exits + cover * q) * d.benefits[n]
        value += (count * tables.unit_expense[n] + invested * terms.investment_expense_rate) * d.expenses[n]
        reserve = invested * kept * (1 - p) * growth * (1 - points.loading_rate)
        count, premium, cover = count * kept, premium * rho * kept, cover * kept
    return (value + reserve * d.closing_reserve[-1]).sum()


def with_numpy():
    portfolio = portfolio_of(POINTS)

    def work():
        groups = portfolio.groups()
        blocks = [
            (terms, rows[at : at + NUMPY_BLOCK]) for terms, rows in groups for at in range(0, rows.size, NUMPY_BLOCK)
        ]
        return sum(numpy_value(portfolio, *block) for block in blocks)

    return measured(POINTS * YEARS, work, "best estimate {:,.0f}".format)


def with_vigie(threads):
    portfolio = portfolio_of(POINTS)
    return measured(POINTS * YEARS, lambda: project(portfolio, threads).best_estimate, "best estimate {:,.0f}".format)


def warm_function():
    """Each call has a new amount, or its result would be remembered."""
    from vigie_addin.functions import VG_BE

    portfolio, edits = portfolio_of(1000), itertools.count(100)
    keys, terms = ("age", "seniority", "count", "reserve", "premium", "sum_at_risk"), portfolio.products["a"]
    points = [list(keys), *np.column_stack([getattr(portfolio.points, key) for key in keys]).tolist()]
    hypotheses = [["horizon", YEARS], ["guaranteed_rate", 0.02], ["mortality_table", "TH00-02"]]
    curve, law = [[t, 0.02 + t / 5000] for t in range(1, 51)], [["seniority", "rate"], [0, 0.04], [8, 0.09]]
    whole = best_time(lambda: VG_BE([*hypotheses, ["expense_per_contract", next(edits)]], points, curve, law))
    ready = points_of(portfolio, terms, np.arange(1000)), tables_of(terms, YEARS), rules_of(portfolio, terms)
    discounting = Discounting.of(portfolio)
    return whole, best_time(lambda: kernels.project_block(*ready, discounting))


def main():
    peer = row("lifelib CashValue_ME_EX4", lifelib())
    plain = row("NumPy", apart(with_numpy), peer)
    alone, vigie = row("Vigie, one thread", apart(with_vigie, 1), peer), row("Vigie", apart(with_vigie, None), peer)
    print(f"  Over NumPy: {alone.speed / plain.speed:.1f}x on one thread, {vigie.speed / plain.speed:.1f}x on all")
    target("savings over lifelib", vigie.speed / peer.speed, least=10)
    target("savings, MiB", vigie.mebibytes, most=1024)
    whole, kernel = apart(warm_function)
    target(f"warm VG_BE on 1,000 points, ms (kernel {1000 * kernel:.2f})", 1000 * whole, most=max(20, 1e4 * kernel))
