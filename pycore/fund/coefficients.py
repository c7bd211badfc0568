"""The savings model's year, reduced to coefficients that serve every scenario.

Its flows are linear in the amount invested and in the surrender rate. So `standard_year` is run on 1 invested, once
with no surrender and once with nothing else, and a scenario has only to mix the two.
"""

import numpy as np

from pycore.arrays import Floats
from pycore.compilation import kernel
from pycore.fund.policies import Policies
from pycore.liabilities import Portfolio
from pycore.liabilities.kernels import Opening, Rates, Rules, standard_year


def policies_of(portfolio: Portfolio) -> Policies:
    points, years = portfolio.points, np.arange(portfolio.horizon)[:, None]
    constants, rates = np.empty((len(points), 6)), np.empty((9, years.size, len(points)))
    for terms, rows in portfolio.groups():
        own, mortality = points.take(rows), terms.mortality
        age, seniority, table = own.age + years, own.seniority + years, mortality.stacked()
        if ((lives := mortality.rows(own.age, own.female)) < 0).any():
            raise ValueError(f"the life table lacks the age or generation of point {rows[lives < 0][0]}")
        g = np.where(np.isnan(own.guaranteed_rate), terms.guaranteed_rate, own.guaranteed_rate)
        loading = np.where(np.isnan(own.loading_rate), terms.loading_rate, own.loading_rate)
        cover = np.divide(own.sum_at_risk, own.count, out=np.zeros(rows.size), where=own.count > 0)
        fixed = (
            g,
            loading,
            terms.premium_loading,
            terms.investment_expense_rate,
            cover,
            (1 + g) ** portfolio.exit_timing,
        )
        constants[rows] = np.stack(np.broadcast_arrays(*fixed), axis=-1)
        qx = table[lives, np.minimum(age, table.shape[1] - 1)]
        laws = (terms.surrender, terms.surrender_count or terms.surrender, terms.partial_surrender, terms.maturity)
        w, by_count, p, m = (law.at(age, seniority) for law in laws)
        columns = (
            np.minimum(mortality.expected(qx) + mortality.first_year_addition * (years == 0), 1.0),
            *(w, by_count, p, np.where(age >= (terms.retirement_age or np.inf), 1.0, m)),
            terms.renewal.at(age, seniority),
            terms.surrender_penalty * (seniority < terms.penalty_years),
            qx / np.sqrt(1 + g) + terms.rider_loading,
            terms.expense_per_contract * (1.0 + terms.expense_inflation) ** years,
        )
        for rate, column in zip(rates, columns, strict=True):
            rate[:, rows] = column
    order = np.argsort(constants[:, 0], kind="stable")
    opening = np.column_stack([points.count, points.reserve, points.premium * portfolio.future_premiums])
    ends = np.append(np.diff(constants[order, 0]) > 0, True).astype(np.float64)
    yearly = _coefficients(constants[order], np.ascontiguousarray(rates[..., order]))
    return Policies(opening[order], constants[order], yearly, ends, order)


@kernel
def _coefficients(constants: Floats, rates: Floats) -> Floats:
    yearly = np.empty((rates.shape[1], rates.shape[2], 18))
    no_rules = Rules(0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    for n in range(len(yearly)):
        for i in range(len(constants)):
            r, y, growth, to_exit = rates[:, n, i], yearly[n, i], 1 + constants[i, 0], constants[i, 5]
            q, p, m, rho, penalty, tariff, loading = r[0], r[3], r[4], r[5], r[6], r[7], constants[i, 1]
            y[0], y[1], y[2], y[3], y[5] = q, r[1], r[2], r[8], rho
            for w in range(2):
                each = Rates(
                    q, 1.0 * w, p, m, rho, False, penalty, loading, tariff, 0.0, growth, to_exit, growth / to_exit
                )
                year, staying, _ = standard_year(Opening(1.0, 1.0, 0.0, constants[i, 4]), each, no_rules)
                y[12 + w] = year.surrenders + year.partial_surrenders
                y[10 + w] = year.deaths + year.maturities + y[12 + w]
                y[14 + w], y[16 + w] = year.credited_interest, year.loadings + year.penalties
                if w == 0:
                    y[4], y[6], y[7] = staying, year.rider_premiums, year.rider_claims
                    y[8], y[9] = staying * (1 - p), year.closing_reserve
    return yearly
