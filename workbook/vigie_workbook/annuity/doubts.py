"""Warnings: of an input that changes nothing, and of a result that cannot be relied on."""

from collections.abc import Mapping, Sequence

from pycore.annuity.contract import Contract
from pycore.annuity.pricing import HIGHEST_FEE, Fee, Reason
from pycore.annuity.valuation import Value
from vigie_workbook.annuity.hypotheses import GENERATOR, GENERATOR_FIELDS
from vigie_workbook.annuity.tables import CONTRACTS
from vigie_workbook.curves import CURVE_SECTION
from vigie_workbook.faults import Findings
from vigie_workbook.inputs.book import Inputs
from vigie_workbook.language import Text, figure, some_of
from vigie_workbook.savings.tables import CURVE

_FEW_CLAIMS, _LEAK_IN_ERRORS = 100, 4
_MOST = figure(HIGHEST_FEE, ".0%")
NO_FEE: dict[Reason, Text] = {
    "too_dear": Text(
        f"No fair fee exists: the claims are worth more than any fee up to {_MOST.en} a year can bring in.",
        f"Aucun tarif pur n'existe : les prestations garanties valent plus que tout tarif jusqu'à {_MOST.fr} par an.",
    ),
    "paid_by_penalties": Text(
        "No fair fee exists: the penalties alone are worth more than the claims.",
        "Aucun tarif pur n'existe : les pénalités seules valent plus que les prestations garanties.",
    ),
}


def warn_of_inputs(inputs: Inputs, priced: Contract, in_force: Sequence[Contract], findings: Findings) -> None:
    hypotheses, contracts = inputs.hypotheses, [priced, *in_force]
    changed = {field.key for field in inputs.model.fields if hypotheses[field.key] != field.default}
    withdrawing = any(each.withdrawal != "none" for each in contracts)
    living = withdrawing or any(each.maturity_guarantee or each.income_rate for each in contracts)
    dynamic = [f"surrender_{key}" for key in ("slope", "threshold", "floor", "cap")]
    unused = (
        (not withdrawing, ["withdrawal_rate", "deferral", "withdrawal_roll_up", "withdrawal_ratchet_years"]),
        (not living, ["roll_up", "ratchet_years"]),
        (all(each.withdrawal == "life" for each in contracts), ["term"]),
        (not any(each.death_guarantee for each in contracts), ["death_roll_up", "death_ratchet_years"]),
        (priced.surrenders == "none", ["surrender_rate"]),
        (priced.surrenders != "dynamic", dynamic),
        (hypotheses["market_model"] != GENERATOR, [field.key for field in GENERATOR_FIELDS]),
        (CURVE.key not in inputs.tables, [field.key for field in CURVE_SECTION.fields]),
    )
    if names := ", ".join(key for idle, keys in unused if idle for key in keys if key in changed):
        findings.warn(
            f"Not used, given the guarantees, surrenders, market and curve that are chosen: {names}.",
            f"Sans effet, vu les garanties, les rachats, le marché et la courbe choisis : {names}.",
        )
    if table := inputs.tables.get(CONTRACTS.key):
        unknown = (
            table.place(row, "seniority").cell
            for row, each in enumerate(in_force)
            if each.seniority and _lacks_a_base(each)
        )
        if cells := some_of(unknown):
            findings.warn(
                f"{table.grid.name}: a base is blank, so past ratchets are ignored, on the rows of {cells}.",
                f"{table.grid.name} : une assiette est vide, donc les cliquets passés sont ignorés, aux lignes de "
                f"{cells}.",
            )


def _lacks_a_base(contract: Contract) -> bool:
    ratcheted = contract.ratchet_years or (contract.withdrawal_ratchet_years and contract.seniority > contract.deferral)
    on_death = contract.death_guarantee and contract.death_ratchet_years
    return bool((ratcheted and contract.benefit_base is None) or (on_death and contract.death_base is None))


def warn_of_prices(central: Fee | Reason, stresses: Mapping[str, Fee | Reason], findings: Findings) -> None:
    if not isinstance(central, Fee):
        findings.warn(*NO_FEE[central])
    elif central.claiming < _FEW_CLAIMS:
        findings.warn(
            f"A guarantee pays in only {central.claiming} scenarios, so the fair fee and its error are rough.",
            f"Une garantie ne joue que dans {central.claiming} scénarios : le tarif pur et son erreur sont "
            "approximatifs.",
        )
    for name, price in stresses.items():
        if not isinstance(price, Fee) and price != central:
            findings.warn(f'Stress "{name}". {NO_FEE[price].en}', f"Stress « {name} ». {NO_FEE[price].fr}")


def warn_of_value(value: Value, findings: Findings) -> None:
    if (
        abs(value.unexplained)
        > _LEAK_IN_ERRORS * value.standard_error("account_outflows") + 1e-9 * value.accounts.sum()
    ):
        findings.warn(
            "What leaves the accounts is not worth the accounts, even within sampling error. Add scenarios.",
            "Ce qui sort de l'épargne ne vaut pas l'épargne, même à l'erreur d'échantillonnage près. Ajoutez des "
            "scénarios.",
        )
