"""A synthetic listing of single policies, for the tests and the benchmark."""

import numpy as np

from pycore.curves import Curve
from pycore.decrements import Law, Mortality, built_in_table
from pycore.liabilities import ModelPoints, Portfolio, Terms

RATES = np.arange(10) * 0.005


def listing(size, seed=0, **changes):
    """Its laws jump with age and seniority, and its policies retire, so that neighbours differ."""
    rng = np.random.default_rng(seed)
    age = rng.integers(20, 85, size)
    reserve = rng.lognormal(9.5, 1.2, size)
    policies = ModelPoints(
        age=age,
        seniority=rng.integers(0, np.minimum(age - 17, 36)),
        count=np.ones(size),
        reserve=reserve,
        premium=np.where(rng.random(size) < 0.4, rng.lognormal(7, 0.8, size), 0),
        sum_at_risk=np.where(rng.random(size) < 0.2, 2 * reserve, 0),
        guaranteed_rate=rng.choice(RATES, size),
    )
    terms = Terms(
        loading_rate=0.006,
        premium_loading=0.02,
        rider_loading=0.0005,
        expense_per_contract=40,
        expense_inflation=0.02,
        surrender_penalty=0.04,
        penalty_years=5,
        retirement_age=88,
        mortality=Mortality(built_in_table("TH00-02"), 0.3),
        surrender=Law(np.array([0, 45, 62]), np.array([0, 3, 8, 9]), np.outer([1.3, 1, 0.6], [0.03, 0.05, 0.16, 0.07])),
        partial_surrender=Law.constant(0.02),
        renewal=Law.constant(0.9),
    )
    return Portfolio(policies, Curve([1, 10, 30], [0.025, 0.03, 0.035]), terms, **changes)
