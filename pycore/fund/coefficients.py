"""The savings model's year, reduced to coefficients that serve every scenario.

Its flows are linear in the amount invested and in the surrender rate. So `standard_year` is run on 1 invested, once
with no surrender and once with nothing else, and a scenario has only to mix the two.
"""

import numpy as np

from pycore.arrays import Floats, Ints
from pycore.compilation import inlined, lean
from pycore.fund.policies import Policies
from pycore.liabilities import Portfolio
from pycore.liabilities.kernels import Opening, Points, Rates, Rules, Tables, standard_year
from pycore.liabilities.preparation import points_of, rules_of, spelt_out, tables_of


def policies_of(portfolio: Portfolio) -> Policies:
    size = len(portfolio.points)
    groups = [(terms, rows, points_of(portfolio, terms, rows)) for terms, rows in portfolio.groups()]
    constants, opening = np.empty((size, 6)), np.empty((size, 3))
    for terms, rows, own in groups:
        g = own.guaranteed_rate
        cover = np.divide(own.sum_at_risk, own.contracts, out=np.zeros(rows.size), where=own.contracts > 0)
        fixed = (terms.premium_loading, terms.investment_expense_rate, cover, (1 + g) ** portfolio.exit_timing)
        constants[rows] = np.stack(np.broadcast_arrays(g, own.loading_rate, *fixed), axis=-1)
        opening[rows] = np.column_stack([own.contracts, own.reserve, own.premium])
    order = np.lexsort((constants[:, 1], constants[:, 0]))
    constants, ranks, yearly = constants[order], np.argsort(order), np.empty((portfolio.horizon, size, 18))
    for terms, rows, own in groups:
        by_count = spelt_out([terms.surrender_count or terms.surrender])
        tables, rules = tables_of(terms, portfolio.horizon), rules_of(portfolio, terms)
        _fill(own, ranks[rows], tables, by_count, rules, constants, yearly)
    ends = np.append(np.diff(constants[:, 0]) > 0, True).astype(np.float64)
    return Policies(opening[order], constants, yearly, ends, order)


@lean
def _fill(
    points: Points, ranks: Ints, tables: Tables, by_count: Floats, rules: Rules, constants: Floats, yearly: Floats
) -> None:
    no_rules = Rules(0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    for n in range(len(yearly)):
        for i in range(ranks.size):
            c, y, age, seniority = constants[ranks[i]], yearly[n, ranks[i]], points.age[i] + n, points.seniority[i] + n
            life = points.mortality_row[i], min(age, tables.tariff_qx.shape[1] - 1)
            laws = tables.laws[_place(tables.laws, age, seniority)]
            q = min(tables.expected_q[life] + (0.0 if n else rules.first_year_addition), 1.0)
            p, m, rho = laws[1], 1.0 if age >= rules.retirement_age else laws[2], laws[3]
            penalty = rules.surrender_penalty if seniority < rules.penalty_years else 0.0
            growth, to_exit = 1 + c[0], c[5]
            tariff = tables.tariff_qx[life] / np.sqrt(growth) + rules.rider_loading
            y[0], y[1], y[2], y[3], y[5] = (
                q,
                laws[0],
                by_count[_place(by_count, age, seniority)][0],
                tables.unit_expense[n],
                rho,
            )
            for w in range(2):
                each = Rates(
                    q, 1.0 * w, p, m, rho, False, penalty, c[1], tariff, 0.0, growth, to_exit, growth / to_exit
                )
                year, staying, _ = standard_year(Opening(1.0, 1.0, 0.0, c[4]), each, no_rules)
                y[12 + w] = year.surrenders + year.partial_surrenders
                y[10 + w] = year.deaths + year.maturities + y[12 + w]
                y[14 + w], y[16 + w] = year.credited_interest, year.loadings + year.penalties
                if w == 0:
                    y[4], y[6], y[7] = staying, year.rider_premiums, year.rider_claims
                    y[8], y[9] = staying * (1 - p), year.closing_reserve


@inlined
def _place(laws: Floats, age: int, seniority: int) -> tuple[int, int]:
    return min(age, laws.shape[0] - 1), min(seniority, laws.shape[1] - 1)
