"""CIR paths beside pyesg's, and the real-world job of Gauthier (2011).

Run `python -m tests.benchmarks.real_world`. The status is 1 if pyesg is faster.
"""

import sys
from dataclasses import replace

import numpy as np
import pyesg

from pycore.esg.cir import SquareRoot
from pycore.esg.draws import Draws
from pycore.realworld.generator import generate
from pycore.realworld.world import Crash
from pycore.threads import map_blocks
from tests.benchmarks.scenarios import PATHS, REPEATS, YEARS, seconds
from tests.pycore.realworld.test_world import INFLATION, WORLD


def with_pyesg():
    process = pyesg.CoxIngersollRossProcess(INFLATION.b, INFLATION.sigma, INFLATION.a)
    return process.scenarios(INFLATION.start, 1 / 12, PATHS, 12 * YEARS, random_state=1)


def with_vigie(threads):
    draws, paths = Draws(PATHS), np.empty((12 * YEARS + 1, PATHS))

    def fill(block):
        paths[:, block.start : block.stop] = INFLATION.paths(1 / 12, draws.normals(block, 12 * YEARS, 1)[:, 0])

    map_blocks(fill, draws.blocks(), threads)
    return paths


def main():
    spreads = {name: SquareRoot(0.01, 0.3, 0.01, 0.05) for name in ("AAA", "AA", "A", "BBB")}
    world = replace(WORLD, spreads=spreads, crash=Crash(0.1, 0.3))
    runs = {
        "CIR, pyesg": with_pyesg,
        "CIR, Vigie, one thread": lambda: with_vigie(1),
        "CIR, Vigie, all threads": lambda: with_vigie(None),
        "All assets, 1,000 paths": lambda: generate(world, Draws(1000), YEARS, 12),
    }
    best = np.min([[seconds(work) for work in runs.values()] for _ in range(REPEATS)], axis=0)
    print(f"{12 * YEARS} months; {PATHS:,} CIR paths; best of {REPEATS}")
    for name, taken in zip(runs, best, strict=True):
        print(f"{name:26}{taken:7.3f} s")
    return int(best[0] < best[1])


if __name__ == "__main__":
    sys.exit(main())
