"""The fits on history, as sheets and as plain data."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from pycore.history.dependence import correlations, rolling_correlation
from pycore.history.diagnostics import correlogram, normal_quantiles
from pycore.history.estimators import Fit
from vigie_workbook.cells.dates import DAY_ZERO
from vigie_workbook.history.fitting import Fitted, common_moves, equity_regimes
from vigie_workbook.history.reading import days_of
from vigie_workbook.history.series import Days
from vigie_workbook.history.tables import COLUMNS
from vigie_workbook.inputs.book import Inputs
from vigie_workbook.language import Language, Text
from vigie_workbook.sheets import styles
from vigie_workbook.sheets.description import Content, Sheet
from vigie_workbook.sheets.layout import TABLE_TOP, Column, cells, put_lines, put_table
from vigie_workbook.sheets.pages import Page

HISTORY_PAGES = {
    "history_fits": Page(
        Text("History fits", "Ajustements historiques"),
        Text("Parameters a year; crisis chances a month.", "Paramètres annuels ; probabilités de crise mensuelles."),
    ),
    "history_tests": Page(
        Text("History tests", "Tests historiques"),
        Text("Each fit's tests, at 5%.", "Les tests de chaque ajustement, à 5 %."),
    ),
    "history_correlations": Page(
        Text("History correlations", "Corrélations historiques"),
        Text(
            "Of changes and log-returns, at the coarsest step.",
            "Des variations et log-rendements, au pas le plus large.",
        ),
    ),
    "history_charts": Page(
        Text("History charts", "Graphiques historiques"),
        Text(
            "Correlograms and Q-Q charts of the residuals, regimes, rolling correlations.",
            "Corrélogrammes et Q-Q des résidus, régimes, corrélations glissantes.",
        ),
    ),
    "history_points": Page(
        Text("History chart data", "Données des graphiques"),
        Text("The points of the history charts.", "Les points des graphiques historiques."),
    ),
}
_MEMORY = (
    Text("No autocorrelation found.", "Pas d'autocorrélation décelée."),
    Text("The residuals are autocorrelated.", "Les résidus sont autocorrélés."),
)
# The verdict where the null hypothesis stands, then where it is rejected.
VERDICTS = {
    "dickey_fuller": (
        Text("Mean reversion is not shown.", "Le retour à la moyenne n'est pas établi."),
        Text("The series reverts to a mean.", "La série revient à une moyenne."),
    ),
    "ljung_box": _MEMORY,
    "durbin_watson": _MEMORY,
    "white": (
        Text("The variance may be constant.", "La variance peut être constante."),
        Text("The variance depends on the level.", "La variance dépend du niveau."),
    ),
    "jarque_bera": (
        Text("The residuals may be normal.", "Les résidus peuvent être normaux."),
        Text("The residuals are not normal.", "Les résidus ne sont pas normaux."),
    ),
}
_SERIES, _MODEL = Text("Series", "Série"), Text("Model", "Modèle")
_WINDOW = 36
_COLOURS = (styles.NAVY, styles.AMBER)


def history_sheets(fits: list[Fitted], inputs: Inputs, page: Callable[[str], Sheet]) -> list[Sheet]:
    sheets, language = [page(key) for key in HISTORY_PAGES], inputs.language
    if not fits:
        for sheet in sheets:
            sheet.put(
                TABLE_TOP, 0, Text("No history is given.", "Aucun historique n'est donné.").to(language), styles.NOTE
            )
        return sheets
    parameters: list[list[Content]] = []
    tests: list[list[Content]] = []
    for each in fits:
        name, series = [COLUMNS[each.role].label.to(language), each.model], each.series
        if isinstance(each.fit, Fit):
            span = Text(
                f"{series.values.size} values, {series.per_year} a year",
                f"{series.values.size} valeurs, {series.per_year} par an",
            )
            note = f"{series.dates[0]} / {series.dates[-1]}: {span.to(language)}"
            parameters += [[*name, key, *cells(estimate), note] for key, estimate in each.fit.parameters.items()]
        else:
            parameters.append([*name, None, None, None, each.fit.to(language)])
        tests += [
            [*name, key.title().replace("_", "-"), *test, VERDICTS[key][test.rejects].to(language)]
            for key, test in each.tests.items()
        ]
    figures = [Text("Parameter", "Paramètre"), Text("Estimate", "Estimation"), Text("Standard error", "Erreur type")]
    _put(sheets[0], [_SERIES, _MODEL, *figures, Text.same("Note")], parameters, language)
    figures = [Text.same("Test"), Text("Statistic", "Statistique"), Text.same("p"), Text.same("Verdict")]
    _put(sheets[1], [_SERIES, _MODEL, *figures], tests, language)
    figures = [Text("Moves", "Variations"), *map(Text.same, ("Pearson", "p", "Spearman", "p"))]
    _put(
        sheets[2], [Text("Period", "Période"), _SERIES, Text("With", "Avec"), *figures], _pairs(fits, inputs), language
    )
    _put_charts(sheets[3], sheets[4], fits, language)
    return sheets


def history_report(fits: list[Fitted], inputs: Inputs) -> dict[str, Any] | None:
    report: dict[str, Any] = {}
    for role, model, series, fit, tests in fits:
        entry = report.setdefault(role, {"values": series.values.size, "per_year": series.per_year})
        entry[model.lower()] = (
            {key: fit[key] for key in fit.parameters} | {"tests": {key: test._asdict() for key, test in tests.items()}}
            if isinstance(fit, Fit)
            else {"refused": fit.to(inputs.language)}
        )
    keys = ("period", "first", "second", "moves", "pearson", "pearson_p", "spearman", "spearman_p")
    return (
        report | {"correlations": [dict(zip(keys, row, strict=True)) for row in _pairs(fits, inputs)]} if fits else None
    )


def _put(sheet: Sheet, headers: Sequence[Text], rows: list[list[Content]], language: Language) -> None:
    columns = []
    for at, header in enumerate(headers):
        values = [row[at] for row in rows]
        style = styles.RESULT.showing(styles.FACTOR) if float in map(type, values) else styles.RESULT
        columns.append(Column(header.to(language), values, style))
    put_table(sheet, columns)


def _pairs(fits: list[Fitted], inputs: Inputs) -> list[list[Content]]:
    start, end, regimes = inputs.hypotheses["crisis_start"], inputs.hypotheses["crisis_end"], equity_regimes(fits)
    rows: list[list[Content]] = []
    for (first, x), (second, y) in combinations({each.role: each.series for each in fits}.items(), 2):
        dates, moves = common_moves([x, y])
        periods, crisis = {Text("All", "Tout"): moves}, None
        if start or end:
            low, high = days_of(np.array([start or 0, end or 1e6]))
            crisis = (low <= dates) & (dates <= high)
        elif regimes:
            chance = np.interp(_years(dates), _years(regimes[0]), regimes[1], np.nan, np.nan)
            crisis, moves = chance[~np.isnan(chance)] > 0.5, moves[~np.isnan(chance)]
        if crisis is not None:
            periods |= {Text("Calm", "Calme"): moves[~crisis], Text("Crisis", "Crise"): moves[crisis]}
        for period, chosen in periods.items():
            found = [float(part[0, 1]) for ranks in (False, True) for part in correlations(chosen, ranks)]
            rows.append([period.to(inputs.language), first, second, len(chosen), *cells(found)])
    return rows


def _years(dates: Days) -> Any:
    return DAY_ZERO.year + 1 + (dates - np.datetime64(DAY_ZERO)).astype(float) / 365.25


def _put_charts(sheet: Sheet, points: Sheet, fits: list[Fitted], language: Language) -> None:
    def draw(title: Text, axis: Text, steps: Any, lines: dict[str, Any], kind: Any = "line") -> None:
        chart = put_lines(points, title.to(language), axis.to(language), steps, lines, "0.00", _COLOURS[: len(lines)])
        row, column = divmod(len(sheet.charts), 2)
        sheet.charts.append(replace(chart, kind=kind, anchor=(TABLE_TOP + 16 * row, 9 * column)))

    for each in fits:
        if isinstance(each.fit, Fit):
            name = f"{COLUMNS[each.role].label.to(language)}, {each.model}"
            acf, pacf = correlogram(each.fit.residuals)
            title = Text(f"{name}: correlogram", f"{name} : corrélogramme")
            draw(title, Text("Lag", "Retard"), range(1, acf.size + 1), {"ACF": acf, "PACF": pacf}, "column")
            # Evenly spaced quantiles let a line chart serve as a Q-Q chart.
            normal, sample = normal_quantiles(each.fit.residuals)
            even = np.arange(np.ceil(10 * normal[0]), 10 * normal[-1]) / 10
            lines = {Text("Residuals", "Résidus").to(language): np.interp(even, normal, sample), "N(0, 1)": even}
            draw(
                Text.same(f"{name}, Q-Q"), Text("Normal quantile", "Quantile normal"), [f"{q:.1f}" for q in even], lines
            )
    when = Text.same("Date")
    if regimes := equity_regimes(fits):
        draw(
            Text("Equity: probability of crisis", "Actions : probabilité de crise"),
            when,
            list(map(str, regimes[0])),
            {"P": regimes[1]},
            "area",
        )
    for (first, x), (second, y) in combinations({each.role: each.series for each in fits}.items(), 2):
        dates, moves = common_moves([x, y])
        if len(moves) > _WINDOW:
            title = Text(
                f"{first}, {second}: correlation over {_WINDOW} steps",
                f"{first}, {second} : corrélation sur {_WINDOW} pas",
            )
            draw(
                title,
                when,
                list(map(str, dates[_WINDOW - 1 :])),
                {"Pearson": rolling_correlation(moves[:, 0], moves[:, 1], _WINDOW)},
            )
