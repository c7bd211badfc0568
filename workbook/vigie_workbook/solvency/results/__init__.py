"""A solvency position, described as sheets."""

from vigie_workbook.sheets.description import Sheet
from vigie_workbook.solvency import qrt
from vigie_workbook.solvency.outcome import Solvency
from vigie_workbook.solvency.results import page
from vigie_workbook.solvency.results.amounts import headline
from vigie_workbook.solvency.results.balance import balance_sheet
from vigie_workbook.solvency.results.comparison import comparison_sheet
from vigie_workbook.solvency.results.figures import figures_sheet
from vigie_workbook.solvency.results.margin import margin_sheet
from vigie_workbook.solvency.results.overview import overview_sheet
from vigie_workbook.solvency.results.stresses import stresses_sheet
from vigie_workbook.solvency.results.tree import tree_sheet

__all__ = ["PAGES", "headline", "solvency_sheets"]

PAGES = page.PAGES | qrt.PAGES


def solvency_sheets(solvency: Solvency) -> list[Sheet]:
    """Always the same sheets, so that none is left stale when a live workbook is valued again."""
    return [
        overview_sheet(solvency),
        balance_sheet(solvency),
        tree_sheet(solvency),
        stresses_sheet(solvency),
        margin_sheet(solvency),
        comparison_sheet(solvency),
        figures_sheet(solvency),
        *qrt.qrt_sheets(solvency),
    ]
