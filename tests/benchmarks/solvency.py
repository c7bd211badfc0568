"""The whole gross and net SCR of the benchmark's fund, beside one run of its best estimate.

Run `python -m tests.benchmarks.solvency`. The status is 1 if the target is missed.
"""

import sys

from pycore.capital import load_regime
from pycore.capital.assessment import assess
from pycore.capital.exposures import UNRATED, Exposure
from pycore.capital.undertaking import Undertaking
from pycore.capital.with_profits import WithProfits
from pycore.fund import value_fund
from pycore.fund.revaluation import Revaluation
from pycore.fund.source import Source
from tests.benchmarks.fund import SCENARIOS, fund_and_scenarios
from tests.benchmarks.savings import best_time

MOST_RUNS = 40


def undertaking(assets):
    """With few issuers, and some foreign lines, so that every market shock is run."""
    bonds = zip(assets.bonds.market_value.tolist(), assets.bonds.rating.tolist(), strict=True)
    lines = [
        Exposure("corporate", value, value, rating or UNRATED, f"Issuer {at % 20}", at % 10 == 0)
        for at, (value, rating) in enumerate(bonds)
    ]
    others = [*assets.equities.market_value, *assets.properties.market_value, assets.cash]
    lines += [Exposure(name, v, v) for name, v in zip(("type1", "type2", "property", "cash"), others, strict=True)]
    return Undertaking(lines, assets.bonds, tax_rate=0.25)


def main():
    fund, scenarios = fund_and_scenarios(SCENARIOS, 0.0025)
    runs = []

    def whole_position():
        runs.clear()
        business = WithProfits(fund, Revaluation(Source.of(fund, scenarios)), lambda: runs.append(1))
        return assess(business, undertaking(fund.assets), load_regime("solvency2"))

    value_fund(fund, scenarios), whole_position()  # compiles, if need be
    once, whole = best_time(lambda: value_fund(fund, scenarios)), best_time(whole_position)
    # A workbook's job also makes the run that its other sheets show.
    ratio = (once + whole) / once
    print(f"Best estimate {once:.2f} s; position {whole:.2f} s, in {len(runs)} runs; both: {ratio:.1f} best estimates")
    if ratio > MOST_RUNS:
        sys.exit(f"missed: the target is {MOST_RUNS}")


if __name__ == "__main__":
    main()
