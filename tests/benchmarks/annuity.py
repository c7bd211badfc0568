"""The maturity guarantee beside lifelib's, then the time of the thesis's grids.

Install the `benchmark` extra, then run `python -m tests.benchmarks.annuity`. The status is 1 if the target is missed.
"""

import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.savings import (
    LIFELIB_SCENARIOS,
    REPEATS,
    Measure,
    best_time,
    measure_lifelib,
    peak_mebibytes,
    report,
)

POINTS, YEARS = 9, 10
LEAST_RATIO = 50


def measure_vigie(threads):
    """Nine accounts under one floor, monthly. The time takes in drawing the scenarios."""
    import math

    import numpy as np

    from pycore.annuity.contract import Contract
    from pycore.annuity.funds import Funds, UnitFund
    from pycore.annuity.market import Market
    from pycore.annuity.valuation import value
    from pycore.curves import Curve
    from pycore.esg.draws import Draws

    def work():
        contracts = [
            Contract(50e6, term=YEARS, per_year=12, maturity_guarantee=1, account=account)
            for account in np.linspace(50e6, 30e6, POINTS)
        ]
        market = Market(Curve.flat(math.expm1(0.02)), Funds((UnitFund(1.0, 0.03),)), Draws(LIFELIB_SCENARIOS))
        return value(contracts, market, threads)

    return Measure(POINTS * LIFELIB_SCENARIOS * YEARS * 12, best_time(work), peak_mebibytes())


def report_grids():
    """The template holds the thesis's product, grids and 10,000 scenarios."""
    from pycore.annuity.pricing import fair_fee
    from vigie_workbook.annuity.job import check
    from vigie_workbook.cells.files import read_workbook
    from vigie_workbook.inputs.book import Book
    from vigie_workbook.templates import write_template

    with tempfile.TemporaryDirectory() as folder:
        write_template(path := Path(folder, "annuity.xlsx"), "annuity")
        study = check(Book(path.name, read_workbook(path)))
    cases = [case for grid in study.grids for line in grid.lines.values() for case in line]
    seconds = best_time(lambda: [fair_fee(*case) for case in cases])
    print(
        f"the thesis's grids: {len(cases)} fair fees on {study.central.market.draws.count:,} paths in {seconds:.2f} s"
    )


def main():
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}, best of {REPEATS}")
    lifelib = report("lifelib CashValue_ME_EX4", measure_lifelib)
    alone = report("Vigie, one thread", measure_vigie, 1)
    ratio = report("Vigie, every core", measure_vigie, None).speed / lifelib.speed
    print(f"Vigie over lifelib: {ratio:.1f}x, and {alone.speed / lifelib.speed:.1f}x on one thread", flush=True)
    report_grids()
    if ratio < LEAST_RATIO:
        sys.exit(f"missed the target: {LEAST_RATIO}x or more")


if __name__ == "__main__":
    main()
