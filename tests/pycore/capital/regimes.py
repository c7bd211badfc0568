_SHOCKS = (
    *("mortality", "longevity", "lapse", "expense", "catastrophe", "rate_", "equity_", "property", "currency"),
    *("spread_", "concentration_", "illiquidity"),
)


def without_shocks(regime):
    return regime.overridden(
        {key: 0 for key in regime.figures if key.startswith(_SHOCKS) and regime.bounds(key)[0] <= 0}
    )
