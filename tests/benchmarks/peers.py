"""The peer that several parts share."""

from functools import cache
from pathlib import Path

from tests.benchmarks.measuring import apart, measured

LIFELIB_SCENARIOS = 10_000


@cache
def lifelib():
    return apart(_lifelib)


def _lifelib():
    """The value of the maturity guarantee alone, which lifelib gives several times sooner than its full results."""
    import lifelib
    import modelx

    model = modelx.read_model(Path(lifelib.__file__).parent / "libraries" / "savings" / "CashValue_ME_EX4")
    projection = model.Projection
    projection.scen_size = LIFELIB_SCENARIOS
    return measured(
        len(projection.model_point()) * int(projection.max_proj_len()),
        lambda: projection.pv_claims_over_av("MATURITY"),
        lambda values: f"guarantees {values.sum() / LIFELIB_SCENARIOS:,.0f}",
        model.clear_all,
    )
