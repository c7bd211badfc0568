"""Laws fitted on simulated histories, and each statistic against another library."""

import csv

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats
from scipy.special import expit

from pycore.experience.classes import chimerge
from pycore.experience.deaths import ratio_interval
from pycore.experience.exposure import Spells, expose
from pycore.experience.fitting import Method, compare, explain, fit_law, held_out
from pycore.experience.logit import NoEstimateError, fit_logit, roc
from pycore.experience.regression import regress
from pycore.experience.risk import Risk
from pycore.experience.smoothing import smooth
from tests.shared_data import shared

PLANTED = [-2, -0.5, -1, -0.6, 0.3, -0.6]


def planted(age, seniority):
    by_age = np.array([0, *PLANTED[1:3]])[np.digitize(age, [40, 56])]
    return expit(PLANTED[0] + by_age + np.array([0, *PLANTED[3:]])[np.digitize(seniority, [4, 8, 10])])


def history(law, size, seed):
    """Issued over twenty years, and censored at their end. Other exits compete, at 3% a year."""
    random = np.random.default_rng(seed)
    age, issue = random.integers(20, 66, size), 2005 + 20 * random.random(size)
    other = random.exponential(1 / 0.03, size)
    stop, cause = np.minimum(2025 - issue, other), np.where(other < 2025 - issue, 3, -1)
    for seniority in range(20):
        day = seniority + random.exponential(-1 / np.log1p(-law(age + seniority, np.full(size, seniority))))
        leaves = day < np.minimum(seniority + 1, stop)
        stop, cause = np.where(leaves, day, stop), np.where(leaves, 1, cause)
    factors = {"noise": random.integers(0, 3, size)}
    return Spells(np.zeros(size), stop, cause, issue, age + 0.5, random.lognormal(9, 0.8, size), factors)


def counted(events, exposure, **keys):
    exposure = np.broadcast_to(np.array(exposure, float), len(events))
    return Risk({name: np.array(key) for name, key in keys.items()}, np.array(events, float), exposure, exposure)


@pytest.mark.parametrize(("seed", "by_amount"), [(0, False), (1, False), (2, True)])
def test_planted_classes_and_coefficients_are_recovered(seed, by_amount):
    risk = expose(history(planted, 60_000, seed)).risk("surrender", by_amount).by("age", "seniority", "year")
    fit = fit_law(risk, Method())
    assert {name: starts[1:].tolist() for name, starts in fit.classes.items()} == {
        "age": [40, 56],
        "seniority": [4, 8, 10],
    }
    logit = fit.regression.logit
    assert np.abs((logit.estimates - PLANTED) / logit.errors).max() < 3.5
    assert compare(fit.law, risk).ratios == pytest.approx(1)
    earlier, late = held_out(risk, Method(), 2)
    assert set(late.keys["year"]) == {2023, 2024}
    assert earlier.risk.keys["year"].max() == 2022
    assert compare(earlier.law, late).ratios == pytest.approx(1, abs=0.06)


def test_age_gets_no_classes_from_its_tie_to_seniority():
    risk = expose(history(lambda age, seniority: np.where(seniority < 3, 0.2, 0.03), 40_000, 3)).risk("surrender")
    assert chimerge(risk, "age", 1e-4).size > 1
    fit = fit_law(risk, Method())
    assert fit.classes["age"].size == 1
    assert list(explain(fit, Method(significance=0.01)).levels) == ["seniority"]
    assert list(explain(fit, Method(significance=None)).levels) == ["seniority", "noise"]


def test_distinct_rows_without_exposure_give_a_wrong_rate():
    """Khatir's table has one row for each age, seniority and outcome that occurs, however many contracts share it."""
    risk = expose(history(lambda age, seniority: np.full(age.size, 0.05), 20_000, 4)).risk("surrender")
    cells = risk.by("age", "seniority")
    outcomes = np.r_[np.ones((cells.events > 0).sum()), np.zeros((cells.exposure > cells.events).sum())]
    distinct = expit(sm.Logit(outcomes, np.ones(outcomes.size)).fit(disp=0).params[0])
    assert distinct > 0.4
    assert fit_law(risk, Method()).law.rates == pytest.approx(0.05, abs=0.002)


def test_the_logit_on_cells_equals_statsmodels_on_a_row_a_trial():
    random = np.random.default_rng(5)
    covariates = np.column_stack([random.integers(0, 2, 3000), 1e6 * random.integers(1, 6, 3000)])
    outcome = random.random(3000) < expit(-1 + covariates @ [0.4, -1e-7])
    scale = np.array([1, 1, 1e6])
    design = sm.add_constant(covariates) / scale
    rows = sm.Logit(outcome, design).fit(disp=0)
    cells, group = np.unique(covariates, axis=0, return_inverse=True)
    events, exposure = np.bincount(group, outcome), np.bincount(group).astype(float)
    ours = fit_logit(events, exposure, cells)
    assert ours.estimates * scale == pytest.approx(rows.params, rel=1e-8)
    assert ours.errors * scale == pytest.approx(rows.bse, rel=1e-7)
    assert [wald.p_value for wald in ours.walds] == pytest.approx(rows.pvalues, rel=1e-5)
    null = sm.GLM(outcome, design[:, :1], sm.families.Binomial()).fit()
    assert {name: test.statistic for name, test in ours.tests.items()} == pytest.approx(
        {
            "likelihood_ratio": rows.llr,
            "score": null.score_test(exog_extra=design[:, 1:])[0].item(),
            "wald": rows.wald_test(np.eye(3)[1:], scalar=True).statistic,
        }
    )
    rates = expit(sm.add_constant(cells) @ ours.estimates)
    wins = stats.mannwhitneyu(rates[group][outcome], rates[group][~outcome]).statistic
    assert roc(events, exposure, rates).area == pytest.approx(wins / outcome.sum() / (~outcome).sum())


def test_intervals_equal_scipys():
    low, high = counted([0, 7], [20, 50]).interval()
    for at, (events, trials) in enumerate([(0, 20), (7, 50)]):
        assert (low[at], high[at]) == pytest.approx(
            tuple(stats.binomtest(events, trials).proportion_ci(method="wilson"))
        )
    expected = stats.chi2.ppf([0.025, 0.975], [20, 22]) / 2 / 8
    assert np.ravel(ratio_interval(np.array([10.0]), np.array([8.0]))) == pytest.approx(expected)


def test_intervals_by_amount_cover_the_true_rate():
    random = np.random.default_rng(6)
    group, leaves = np.repeat(np.arange(500), 400), random.random(200_000) < 0.2
    amount = random.lognormal(0, 1, group.size)
    spells = Spells(
        np.zeros(group.size), np.ones(group.size), np.where(leaves, 1, -1), None, None, amount, {"g": group}
    )
    low, high = expose(spells).risk("surrender", by_amount=True).by("g").interval()
    assert 0.92 < ((low < 0.2) & (high > 0.2)).mean() < 0.98


def test_chimerge_stops_at_pearsons_p_value():
    p_value = stats.chi2_contingency([[30, 170], [50, 150]], correction=False).pvalue
    risk = counted([30, 50], 200, age=[20, 21])
    assert [chimerge(risk, "age", p_value * factor).size for factor in (0.999, 1.001)] == [1, 2]
    assert chimerge(counted([10, 60, 190], 200, age=[1, 2, 3]), "age", 0.05, most=2).tolist() == [1, 3]


def test_stepwise_takes_out_a_factor_that_two_others_explain():
    """`proxy` follows a + b, so it enters first and is then of no use."""
    a, b, proxy = np.indices((2, 2, 3)).reshape(3, -1)
    exposure = np.where(proxy == a + b, 10_000, 500)
    regression = regress(
        counted(exposure * expit(a + b - 2.0), exposure, a=a, b=b, proxy=proxy), ["a", "b", "proxy"], 0.05
    )
    assert [step[:2] for step in (regression.steps[0], regression.steps[-1])] == [("proxy", True), ("proxy", False)]
    assert regression.logit.estimates == pytest.approx([-2, 1, 1])


def test_a_class_with_one_outcome_keeps_its_rate_and_names_a_neighbour():
    risk = counted([0, 10, 30, 100], 100, age=[0, 1, 2, 3])
    regression = regress(risk, ["age"], 0.05)
    assert sorted(regression.separated) == [("age", 0, 0, 1), ("age", 3, 1, 2)]
    assert regression.rates(risk.keys, 4) == pytest.approx([0, 0.1, 0.3, 1])


def test_separation_that_no_single_class_shows():
    risk = counted([0, 40, 60, 100], 100, a=[0, 0, 1, 1], b=[0, 1, 0, 1])
    assert regress(risk, ["a", "b"], 0.05).unusable == [("b", [("a", 1), ("b", 1)], True)]
    with pytest.raises(NoEstimateError, match="separate"):
        fit_logit(np.array([0.0, 0, 1, 1]), np.ones(4), np.arange(4.0)[:, None])
    rare = fit_logit(np.array([1.0, 0, 2]), np.full(3, 1e7), np.arange(3.0)[:, None])
    assert rare.estimates[0] < -12


def test_smoothing_passes_through_the_published_law():
    """Degree 6 through seven points is exact, and the tail is the pooled rate."""
    with shared("published/lapse_by_seniority_2013.csv").open() as file:
        years, rates = np.array([list(map(float, row.values())) for row in csv.DictReader(file)]).T
    smoothing = smooth(counted(1000 * rates, 1000, seniority=years.astype(int)), 6, 8)
    assert smoothing.law.at(0, np.arange(9)) == pytest.approx([rates[0], *rates[:7], rates[7:].mean()])
    assert smoothing.r_squared == pytest.approx(1)


def test_smoothing_is_weighted_least_squares():
    events, exposure, years = np.array([50, 90, 60, 20, 9, 1]), np.array([1000, 800, 500, 200, 150, 50]), np.arange(6)
    smoothing = smooth(counted(events, exposure, seniority=years), 2, 4)
    expected = sm.WLS((events / exposure)[:4], np.vander(years[:4], 3, increasing=True), exposure[:4]).fit()
    assert (*smoothing.coefficients, smoothing.r_squared) == pytest.approx((*expected.params, expected.rsquared))
    assert smoothing.law.at(0, 30) == pytest.approx(10 / 200)
    assert smoothing.law.at(0, years) @ exposure == pytest.approx(events.sum())
