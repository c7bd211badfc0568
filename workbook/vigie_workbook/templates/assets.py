"""Invented assets for the templates, in the proportions of Affane (2014): bonds, mostly the Treasury's."""

from vigie_workbook.assets.tables import BONDS, HOLDINGS
from vigie_workbook.inputs.declarations import Value
from vigie_workbook.inputs.tables import Table
from vigie_workbook.language import Text
from vigie_workbook.templates import published
from vigie_workbook.templates.template import table_of

# Share of the assets, coupon, maturity, rating and spread; the Treasury has no rating here.
_BONDS = (
    (0.22, 0.042, 3, None, 0.0),
    (0.24, 0.05, 5, None, 0.0),
    (0.22, 0.056, 10, None, 0.0),
    (0.15, 0.06, 15, None, 0.0),
    (0.06, 0.06, 5, "A", 0.01),
    (0.05, 0.068, 7, "BBB", 0.016),
)
_SYNTHETIC = Text(
    "SYNTHETIC: invented lines that cover this example's reserve. The Treasury is taken as exempt.",
    "SYNTHÉTIQUE : lignes inventées, qui couvrent la PM de cet exemple. Le Trésor est supposé exempté.",
)
ASSET_NOTES = dict.fromkeys((BONDS.key, HOLDINGS.key), _SYNTHETIC)
ASSET_HYPOTHESES: dict[str, Value] = {"reporting_currency": "MAD", "symmetric_adjustment": 0.0, "absolute_floor": 0.0}


def assets_worth(total: float) -> tuple[Table, Table]:
    def amount(share: float) -> float:
        return round(share * total, -2)

    bonds = []
    for rank, (share, coupon, maturity, rating, spread) in enumerate(_BONDS, start=1):
        factors = [(1 + rate + spread) ** -year for year, rate in enumerate(published.SPOT_RATES[:maturity], start=1)]
        values = amount(share), amount(share * (coupon * sum(factors) + factors[-1]))
        issuer = ("corporate", f"Issuer {rank}") if rating else ("government", "Treasury")
        bonds.append((f"B{rank}", rating, amount(share), coupon, maturity, *values, *issuer, "MAD"))
    holdings = [
        ("E1", "equity", amount(0.027), amount(0.03), "type2", None, None, "MAD"),
        ("C1", "cash", amount(0.03), amount(0.03), None, "Bank 1", "BBB", "MAD"),
    ]
    shared = ("book_value", "market_value")
    return (
        table_of(
            BONDS,
            ("id", "rating", "nominal", "coupon", "maturity", *shared, "issuer_type", "issuer", "currency"),
            bonds,
        ),
        table_of(HOLDINGS, ("id", "kind", *shared, "equity_type", "issuer", "rating", "currency"), holdings),
    )
