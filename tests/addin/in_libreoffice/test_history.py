"""The History button."""

import openpyxl
import pytest

from tests.books import edited
from vigie_workbook.templates import write_template


def test_history_shows_the_commands_fits_and_draws_charts(start, tmp_path, run_json):
    path = tmp_path / "scenarios.xlsx"
    write_template(path, "scenarios", "en")
    rows = {row[1].value: row[1].row for row in openpyxl.load_workbook(path)["Hypotheses"]}
    changes = {f"Hypotheses!C{rows[key]}": value for key, value in {"horizon": 2, "scenarios": 100}.items()}
    excel = start(edited(path, path, changes))
    charts = []
    excel.host.add_chart = lambda sheet, name, chart, source: charts.append(chart.title)
    excel.click("history")
    shown = {tuple(row[:3]): row[4] for row in excel.book.rows("History fits")}
    assert shown["Short rate", "Vasicek", "a"] == pytest.approx(run_json(path)["history"]["short_rate"]["vasicek"]["a"])
    assert {"Equity: probability of crisis", "Short rate: residuals' Q-Q chart"} <= set(charts)
