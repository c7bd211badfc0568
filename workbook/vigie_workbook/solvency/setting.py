"""From checked inputs to the regimes and the undertaking that a position is assessed for."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

from pycore.capital import Regime, load_regime
from pycore.capital.exposures import Counterparty
from pycore.capital.undertaking import Undertaking
from pycore.fund import Assets
from pycore.liabilities import Portfolio
from vigie_workbook.assets.building import exposures_of
from vigie_workbook.assets.doubts import check_bonds
from vigie_workbook.curves import BuiltCurve
from vigie_workbook.faults import Findings
from vigie_workbook.inputs.book import Inputs
from vigie_workbook.inputs.tables import refuse_repeats
from vigie_workbook.solvency.overrides import overridden_regimes
from vigie_workbook.solvency.tables import COUNTERPARTIES, MARGIN_DRIVERS


@dataclass(frozen=True)
class Setting:
    """`overridden` has the regimes that the user has changed."""

    inputs: Inputs
    company: Undertaking
    curve: BuiltCurve
    overridden: Mapping[str, Regime]

    def regime_named(self, name: str) -> Regime:
        return self.overridden.get(name) or load_regime(name)

    @property
    def regime(self) -> Regime | None:
        name = self.inputs.hypotheses["regime"]
        return None if name == "none" else self.regime_named(name)


def setting_of(inputs: Inputs, portfolio: Portfolio, assets: Assets, curve: BuiltCurve, findings: Findings) -> Setting:
    values, points = inputs.hypotheses.values, portfolio.points
    check_bonds(assets.bonds, curve.curve, inputs, findings)
    given = {each.name: values[each.name] for each in fields(Undertaking) if values.get(each.name) is not None}
    company = Undertaking(
        exposures_of(inputs, findings),
        assets.bonds,
        _counterparties(inputs),
        curve.basic,
        curve.tail,
        margin_driver=values["risk_margin_driver"],
        margin_drivers=_margin_drivers(inputs, findings),
        sum_at_risk=float(points.sum_at_risk.sum()),
        assets_only=values["legacy_assets_only"],
        down_matrix=values["legacy_down_matrix"],
        **{"earned_premiums": float(points.premium.sum())} | given,
    )
    return Setting(inputs, company, curve, overridden_regimes(inputs, findings))


def _counterparties(inputs: Inputs) -> list[Counterparty]:
    table = inputs.tables.get(COUNTERPARTIES.key)
    return [Counterparty(**table.record(row)) for row in range(len(table))] if table else []


def _margin_drivers(inputs: Inputs, findings: Findings) -> dict[str, str]:
    table = inputs.tables.get(MARGIN_DRIVERS.key)
    if table is None or refuse_repeats(table, ["risk"], findings):
        return {}
    return dict(zip(table["risk"], table["driver"], strict=True))
