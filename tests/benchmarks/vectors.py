"""The first compilation, and the arithmetic on whole vectors in each main kernel's assembly."""

import os
import re
import tempfile
from unittest.mock import patch

from tests.benchmarks.measuring import apart, target, timed

# On x86, then on ARM.
VECTOR = r"\tv(?:add|sub|mul|fn?m(?:add|sub)\d*)pd\s.*[yz]mm|\tf(?:add|sub|mul|ml[as]).*\.2d"


def count():
    """Compiled afresh, since numba shows no assembly for what it loads from disk."""
    from pycore.annuity import kernel
    from pycore.esg import generator
    from pycore.fund import policies, replay, value_fund
    from pycore.fund.coefficients import policies_of
    from pycore.fund.revaluation import Revaluation
    from pycore.fund.source import Source
    from pycore.liabilities import kernels, project
    from tests.benchmarks import annuity
    from tests.benchmarks.fund import fund_and_scenarios

    fund, scenarios = fund_and_scenarios(2, size=2)
    seconds = {
        "savings": timed(lambda: project(fund.portfolio)),
        "fund": timed(lambda: value_fund(fund, scenarios)),
        "annuity": timed(lambda: annuity.with_vigie(1)),
    }
    Revaluation(Source.of(fund, scenarios)).replayed(fund, policies_of(fund.portfolio), None)
    loops = {"savings": kernels.project_block, "fund": policies.advance_standard, "replay": replay._replay}
    loops |= {"annuity": kernel._project, "scenarios": generator._advance}
    codes = {name: "".join(loop.inspect_asm().values()) for name, loop in loops.items()}
    return seconds, {name: len(re.findall(VECTOR, code)) for name, code in codes.items()}


def main():
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, NUMBA_CACHE_DIR=folder):
        seconds, counts = apart(count)
    print("First compilation:", ", ".join(f"{name} {taken:.1f} s" for name, taken in seconds.items()))
    for name, vectors in counts.items():
        target(f"vector instructions, {name}", vectors, least=2)
