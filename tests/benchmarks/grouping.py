"""Clustering policies to 1,000 points, and valuing both. The memory is what that adds to the listing."""

import tracemalloc
from dataclasses import replace

from pycore.grouping import cluster, exact_cells
from pycore.liabilities import point_values
from tests.benchmarks.measuring import best_time, target
from tests.pycore.grouping.listings import listing

SIZES, POINTS = (100_000, 300_000, 1_000_000), 1_000


def measure(size):
    portfolio = listing(size)

    def error():
        grouped = replace(portfolio, points=cluster(portfolio, POINTS).points)
        return (point_values(grouped).sum() - point_values(portfolio).sum()) / portfolio.points.reserve.sum()

    seconds = best_time(error)
    tracemalloc.start()
    moved, peak = error(), tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    cells = len(exact_cells(portfolio.points).points)
    print(f"{size:>9,} policies in {cells:,} cells: {seconds:.2f} s, {peak:.0f} MiB, error {moved:+.4%} of the reserve")
    return seconds, peak


def main():
    first, *_, last = map(measure, SIZES)
    for name, before, after in zip(("time", "memory"), first, last, strict=True):
        target(f"{name} of ten times the policies", after / before, most=11)
