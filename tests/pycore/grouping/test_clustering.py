from dataclasses import replace

import numpy as np
import pytest

from pycore.capital import load_regime
from pycore.capital.life import life_capital
from pycore.grouping import cluster, exact_cells, fewest_points
from pycore.grouping.cells import AMOUNTS
from pycore.liabilities import ModelPoints, point_values
from pycore.liabilities.portfolio import CONVENTIONS
from tests.pycore.grouping.listings import RATES, listing


def mixed(size, seed):
    """With products, both sexes, and rates that only some policies give."""
    portfolio, rng = listing(size, seed), np.random.default_rng(seed)
    points = portfolio.points.with_columns(
        product=rng.choice(["a", "b"], size),
        female=rng.random(size) < 0.5,
        guaranteed_rate=rng.choice([np.nan, 0.01, 0.0100001], size),
        loading_rate=rng.choice([np.nan, 0.01], size),
    )
    return replace(portfolio, points=points)


def test_100_000_policies_compress_to_1_000_points_within_a_thousandth_of_the_reserve():
    portfolio, regime = listing(100_000), load_regime("solvency2")
    policies = portfolio.points
    assert len(set(zip(policies.age, policies.seniority, policies.guaranteed_rate, strict=True))) > 10_000
    grouping = cluster(portfolio, 1_000)
    grouped = replace(portfolio, points=grouping.points)
    before, after = point_values(portfolio), point_values(grouped)
    assert len(grouping.points) == 1_000
    assert abs(after.sum() - before.sum()) < 1e-3 * policies.reserve.sum()
    life = [life_capital(each, regime, values).total for each, values in ((portfolio, before), (grouped, after))]
    assert life[1] == pytest.approx(life[0], rel=0.005)

    # Nor is it a fit to one basis: other laws and another curve, on the same points.
    other = replace(portfolio.terms, surrender=portfolio.terms.surrender.scaled(0.4, 1), retirement_age=75)
    moved = [replace(each, terms=other, curve=each.curve.shifted(-0.015)) for each in (portfolio, grouped)]
    assert abs(point_values(moved[1]).sum() - point_values(moved[0]).sum()) < 1e-3 * policies.reserve.sum()


def test_cells_are_added_up_as_by_hand():
    policies = ModelPoints([50, 40, 50, 50], [1, 1, 1, 2], [1, 1, 2, 1], [10, 20, 30, 40], premium=[1, 2, 3, 4])
    points, point_of = exact_cells(policies)
    assert point_of.tolist() == [1, 0, 1, 2]
    assert [points.age.tolist(), points.seniority.tolist()] == [[40, 50, 50], [1, 1, 2]]
    assert [points.count.tolist(), points.reserve.tolist(), points.premium.tolist()] == [
        [1, 3, 1],
        [20, 40, 40],
        [2, 4, 4],
    ]


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_exact_cells_leave_the_best_estimate_alone(convention):
    portfolio = listing(5_000, convention=convention)
    cells = exact_cells(portfolio.points)
    assert len(cells.points) < 4_500
    grouped = point_values(replace(portfolio, points=cells.points))
    assert grouped == pytest.approx(cells.totals(point_values(portfolio)), rel=1e-11, abs=1e-6)


@pytest.mark.parametrize(("seed", "target"), [(1, 24), (2, 25), (3, 150), (4, 590)])
def test_amounts_are_kept_and_families_never_mixed(seed, target):
    policies = (portfolio := mixed(600, seed)).points
    points, point_of = grouping = cluster(portfolio, target)
    assert len(points) == target
    for name in AMOUNTS:
        assert getattr(points, name) == pytest.approx(grouping.totals(getattr(policies, name)), rel=1e-13)
        assert getattr(points, name).sum() == pytest.approx(getattr(policies, name).sum(), rel=1e-13)
    for name in ("product", "female", "guaranteed_rate", "loading_rate"):
        np.testing.assert_array_equal(getattr(points, name)[point_of], getattr(policies, name))
    lives = set(zip(point_of, policies.age, policies.seniority, strict=True))
    assert lives >= set(zip(range(target), points.age, points.seniority, strict=True))


def test_the_order_of_the_policies_changes_no_point():
    portfolio, order = listing(2_000), np.random.default_rng(5).permutation(2_000)
    shuffled = cluster(replace(portfolio, points=portfolio.points.take(order)), 60)
    assert shuffled.point_of.tolist() == cluster(portfolio, 60).point_of[order].tolist()


def test_too_few_points_are_refused_and_too_many_give_the_cells():
    portfolio = listing(300)
    assert fewest_points(portfolio.points) == len(RATES)
    with pytest.raises(ValueError, match="10 or more"):
        cluster(portfolio, 9)
    assert len(cluster(portfolio, 10_000).points) == len(exact_cells(portfolio.points).points)


def test_policies_with_no_amounts_still_cluster():
    portfolio = listing(200)
    empty = portfolio.points.with_columns(**dict.fromkeys(AMOUNTS[1:], np.zeros(200)))
    free = replace(portfolio.terms, expense_per_contract=0)
    assert cluster(replace(portfolio, points=empty, terms=free), 30).points.count.sum() == 200
