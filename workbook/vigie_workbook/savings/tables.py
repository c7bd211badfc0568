"""The tables of a savings workbook."""

from dataclasses import replace

from vigie_workbook.assets.tables import BONDS, HOLDINGS
from vigie_workbook.cells.files import MOST_ROWS
from vigie_workbook.inputs.book import Model
from vigie_workbook.inputs.declarations import Choice, Field, TableSpec
from vigie_workbook.inputs.mapping import INPUT_MAPPING
from vigie_workbook.language import Text
from vigie_workbook.savings.hypotheses import BY_PRODUCT, GUARANTEED_RATE, LOADING_RATE, OLDEST_AGE, SECTIONS
from vigie_workbook.solvency.tables import SOLVENCY_TABLES

OLDEST_IN_A_TABLE = 270

AGE = Field(
    "age",
    Text("Age", "Âge"),
    "whole",
    Text("In whole years, at the valuation date.", "En années entières, à la date d'évaluation."),
    high=OLDEST_AGE,
    aliases=("âge atteint", "âge assuré", "âge de l'assuré", "attained age"),
)
SENIORITY = Field(
    "seniority",
    Text("Seniority", "Ancienneté"),
    "whole",
    Text("Whole years since the contract began.", "Années entières depuis la souscription."),
    high=OLDEST_AGE,
    aliases=("anc", "ancienneté du contrat"),
)
PRODUCT = Field(
    "product",
    Text("Product", "Produit"),
    "text",
    Text(
        "A code, as on the Products sheet and in the laws.", "Un code, comme sur la feuille Produits et dans les lois."
    ),
    optional=True,
    aliases=("code produit", "product code"),
)
ID = Field(
    "id",
    Text("Id", "Identifiant"),
    "text",
    Text(
        "Names the point in the results. Default: its rank.",
        "Nomme le point dans les résultats. Par défaut : son rang.",
    ),
    optional=True,
    aliases=("point", "point id", "model point", "policy id"),
)
COUNT = Field(
    "count",
    Text("Contracts", "Nb contrats"),
    "number",
    Text("The number of contracts in the point.", "Le nombre de contrats du model point."),
    aliases=(
        *("number of contracts", "policy count", "nombre de contrats", "nb de contrats", "contrats", "nombre", "nb"),
        *("effectif", "fréquence", "nb_contr", "nombre de polices", "nb polices", "nb de polices", "policies"),
    ),
)
RESERVE = Field(
    "reserve",
    Text("Reserve", "PM"),
    "amount",
    Text("The opening reserve: a total for the point.", "La provision mathématique d'ouverture, totale pour le point."),
    aliases=(
        *("provision mathématique", "provisions mathématiques", "provision", "encours", "épargne", "épargne t(0)"),
        *("PM d'ouverture", "opening reserve", "reserves"),
    ),
)
SEX = Field(
    "sex",
    Text("Sex", "Sexe"),
    "choice",
    Text("F takes the life table for women, if there is one.", "F prend la table des femmes, s'il y en a une."),
    optional=True,
    aliases=("gender",),
    choices=(
        Choice("M", Text("M", "H"), ("male", "man", "homme", "masculin", "1")),
        Choice("F", Text("F", "F"), ("female", "woman", "femme", "féminin", "2")),
    ),
)
_OVERRIDE = Text("Replaces the hypothesis for this point.", "Remplace l'hypothèse pour ce model point.")

MODEL_POINTS = TableSpec(
    "model_points",
    Text("Model points", "Model points"),
    Text(
        "One row for each group of like contracts. Amounts are totals for the point.",
        "Une ligne par groupe de contrats semblables. Les montants sont les totaux du model point.",
    ),
    (
        ID,
        PRODUCT,
        AGE,
        SENIORITY,
        COUNT,
        RESERVE,
        Field(
            "premium",
            Text("Premium", "Prime annuelle"),
            "amount",
            Text(
                "Next year's savings premium: a total for the point.",
                "La prime d'épargne de l'année, totale pour le point.",
            ),
            optional=True,
            aliases=(
                "premiums",
                "annual premium",
                "prime",
                "primes",
                "cotisation",
                "cotisations",
                "cotisation annuelle",
                "primes annuelles",
                "cumul_cotis_moy",
            ),
        ),
        Field(
            "sum_at_risk",
            Text("Sum at risk", "Capital sous risque"),
            "amount",
            Text(
                "The death rider's cover: a total for the point.",
                "Le capital de la garantie décès, total pour le point.",
            ),
            optional=True,
            aliases=("capitaux sous risque", "capital décès", "capitaux décès", "CSR"),
        ),
        SEX,
        *(replace(field, help=_OVERRIDE, optional=True) for field in (GUARANTEED_RATE, LOADING_RATE)),
    ),
    aliases=("points", "model point"),
    required=True,
    most_rows=MOST_ROWS,
)

CURVE = TableSpec(
    "curve",
    Text("Curve", "Courbe"),
    Text(
        "Annually compounded spot rates. The last holds beyond the curve.",
        "Taux zéro-coupon actuariels. Le dernier vaut au-delà de la courbe.",
    ),
    (
        Field(
            "maturity",
            Text("Maturity", "Maturité"),
            "number",
            Text("In years.", "En années."),
            low=0.001,
            high=200,
            aliases=("term", "échéance", "year", "année"),
        ),
        Field(
            "rate",
            Text("Rate", "Taux"),
            "rate",
            Text("The spot rate.", "Le taux zéro-coupon."),
            low=-0.1,
            high=0.5,
            aliases=("spot", "spot rate", "zero rate", "taux ZC", "taux zéro-coupon", "taux spot"),
        ),
    ),
    aliases=("yield curve", "courbe des taux"),
    required=True,
)

MORTALITY = TableSpec(
    "mortality",
    Text("Mortality", "Mortalité"),
    Text(
        "Your own life table: every age, with lx or qx, or a column for each year of birth.",
        "Votre table : tous les âges, avec lx ou qx, ou une colonne par année de naissance.",
    ),
    (
        replace(
            AGE,
            high=OLDEST_IN_A_TABLE,
            help=Text("Every age, with no gap.", "Tous les âges, sans trou."),
            aliases=("x",),
        ),
        Field("lx", Text.same("lx"), "number", Text("Survivors.", "Survivants."), optional=True),
        Field("qx", Text.same("qx"), "rate", Text("The death rate.", "Le taux de décès."), high=1, optional=True),
    ),
    aliases=("life table", "table de mortalité"),
    numbered=Field("generation", Text("Generation", "Génération"), "number", optional=True, aliases=("lx", "qx", "g")),
)
MORTALITY_FEMALE = replace(
    MORTALITY,
    key="mortality_female",
    sheet=Text("Mortality female", "Mortalité femmes"),
    help=Text("Your own life table for women, laid out as Mortality.", "Votre table des femmes, comme Mortalité."),
    aliases=(),
)

_LAW_PRODUCT = replace(
    PRODUCT, help=Text("Blank: every product with no rows of its own.", "Vide : tout produit sans lignes propres.")
)
_HOLDS = Text("The rate holds from here until the next row.", "Le taux vaut d'ici jusqu'à la ligne suivante.")
_LAW_RATE = Field("rate", Text("Rate", "Taux"), "rate", Text("A yearly rate.", "Un taux annuel."), high=1)


def _law(key: str, sheet: Text, what: Text, *aliases: str) -> TableSpec:
    steps = [
        replace(field, high=OLDEST_IN_A_TABLE, help=_HOLDS, optional=True, aliases=(*field.aliases, *corners))
        for field, corners in (
            (AGE, ("age \\ seniority", "âge \\ ancienneté")),
            (SENIORITY, ("seniority \\ age", "ancienneté \\ âge")),
        )
    ]
    rates = [shape.format(name) for name in (sheet.en, *aliases) for shape in ("{} rate", "taux {}", "taux de {}")]
    rate = replace(_LAW_RATE, optional=True, aliases=tuple(rates))
    return TableSpec(
        key,
        sheet,
        Text(
            f"{what.en}, by age, seniority or both. A row holds until the next.",
            f"{what.fr}, par âge, ancienneté ou les deux. Une ligne vaut jusqu'à la suivante.",
        ),
        (_LAW_PRODUCT, *steps, rate),
        aliases,
        numbered=replace(_LAW_RATE, key="step"),
    )


LAWS = (
    _law(
        "surrender",
        Text("Surrender", "Rachat total"),
        Text("The share of contracts surrendered each year", "La part des contrats rachetés chaque année"),
        *("rachat", "rachats", "rachat total", "rachats totaux", "surrenders", "lapse", "lapses"),
    ),
    _law(
        "partial_surrender",
        Text("Partial surrender", "Rachat partiel"),
        Text("The share of the reserve withdrawn each year", "La part de la PM retirée chaque année"),
        *("rachat partiel", "rachats partiels", "partial surrenders"),
    ),
    _law(
        "maturity",
        Text("Maturity", "Terme"),
        Text("The share of contracts that mature each year", "La part des contrats arrivant à terme chaque année"),
        *("terme", "termes", "maturities"),
    ),
    _law(
        "renewal",
        Text("Renewal", "Reversement"),
        Text("The share of the premium paid again next year", "La part de la prime reversée l'année suivante"),
        *("reversement", "reversements", "renouvellement", "renewals"),
    ),
)

# Only a fund reads it.
SURRENDER_COUNT = _law(
    "surrender_count",
    Text("Surrender by count", "Rachat en nombre"),
    Text(
        "The share of contracts that leave, where Surrender is by amount",
        "La part des contrats rachetés, si Rachat total est en montant",
    ),
)


def _bounds(field: Field) -> tuple[Field, ...]:
    help = Text("Included. Blank: no bound.", "Borne incluse. Vide : sans borne.")
    return tuple(
        Field(
            f"{field.key}_{en}",
            Text(f"{field.label.en} {en}", f"{field.label.fr} {fr}"),
            "whole",
            help,
            high=OLDEST_IN_A_TABLE,
            optional=True,
        )
        for en, fr in (("from", "min"), ("to", "max"))
    )


LOGISTIC = TableSpec(
    "logistic",
    Text("Logistic laws", "Lois logistiques"),
    Text(
        "Rate = 1 / (1 + exp(-sum of the coefficients whose bounds hold)), and 0 where none does.",
        "Taux = 1 / (1 + exp(-somme des coefficients dont les bornes sont vérifiées)), et 0 s'il n'y en a aucun.",
    ),
    (
        Field(
            "law",
            Text("Law", "Loi"),
            "choice",
            Text("The law that this term belongs to.", "La loi dont ce terme fait partie."),
            choices=tuple(Choice(law.key, Text(*map(str.lower, law.sheet)), law.aliases) for law in LAWS),
        ),
        _LAW_PRODUCT,
        *_bounds(AGE),
        *_bounds(SENIORITY),
        Field(
            "times",
            Text("Times", "Multiplie"),
            "choice",
            Text(
                "Makes the coefficient a slope. Blank: a constant.",
                "Fait du coefficient une pente. Vide : une constante.",
            ),
            optional=True,
            choices=(Choice("age", Text("age", "âge")), Choice("seniority", Text("seniority", "ancienneté"))),
        ),
        Field(
            "coefficient",
            Text.same("Coefficient"),
            "number",
            Text("On the logit scale.", "Sur l'échelle logit."),
            low=-100,
            high=100,
        ),
    ),
)

PRODUCTS = TableSpec(
    "products",
    Text("Products", "Produits"),
    Text(
        "A row for each product that departs from the hypotheses. A blank keeps the hypothesis.",
        "Une ligne par produit qui s'écarte des hypothèses. Une cellule vide garde l'hypothèse.",
    ),
    (
        replace(PRODUCT, optional=False, help=Text("As in the model points.", "Comme dans les model points.")),
        *(replace(field, optional=True) for field in BY_PRODUCT),
    ),
)

# Each is a field of `pycore.capital.Shock`. The first four are relative changes.
FACTOR = Field(
    "factor",
    Text("Factor", "Facteur"),
    "choice",
    Text("What moves.", "Ce qui varie."),
    choices=(
        Choice("lapse", Text("lapse", "rachats"), ("lapses", "surrender", "rachat")),
        Choice("mortality", Text("mortality", "mortalité")),
        Choice("expenses", Text("expenses", "frais"), ("expense",)),
        Choice("loadings", Text("loadings", "chargements")),
        Choice("rates", Text("rates", "taux"), ("curve", "courbe")),
        Choice("inflation", Text.same("inflation")),
        Choice("guaranteed_rate", Text("guaranteed rate", "taux garanti"), ("TMG",)),
    ),
)
ADDED_FACTORS = ("rates", "inflation", "guaranteed_rate")

SENSITIVITIES = TableSpec(
    "sensitivities",
    Text("Sensitivities", "Sensibilités"),
    Text(
        "Lapse, mortality, expenses and loadings move in proportion. Rates, inflation and the guaranteed rate add the "
        "change: 0.5% is half a point.",
        "Rachats, mortalité, frais et chargements varient en proportion. Taux, inflation et taux garanti ajoutent la "
        "variation : 0,5 % est un demi-point.",
    ),
    (
        FACTOR,
        Field(
            "change",
            Text("Change", "Variation"),
            "rate",
            Text("Negative for a fall.", "Négative pour une baisse."),
            low=-1,
            high=3,
        ),
        Field(
            "name",
            Text("Name", "Nom"),
            "text",
            Text("Blank: named after the factor and its change.", "Vide : nommée d'après le facteur et sa variation."),
            optional=True,
        ),
    ),
    most_rows=200,
)

POLICY_TABLES = (MODEL_POINTS, CURVE, *LAWS, LOGISTIC, MORTALITY, MORTALITY_FEMALE, PRODUCTS, SENSITIVITIES)
SAVINGS = Model(SECTIONS, (*POLICY_TABLES, BONDS, HOLDINGS, *SOLVENCY_TABLES, INPUT_MAPPING))
