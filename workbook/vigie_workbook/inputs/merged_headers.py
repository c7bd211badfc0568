"""Headers on two rows: merged cells, a name cut in two, or a row of units."""

import re
from collections.abc import Sequence
from dataclasses import replace

from vigie_workbook.cells.grid import Cell, Grid, is_blank
from vigie_workbook.cells.numbers import CURRENCY
from vigie_workbook.inputs.declarations import TableSpec
from vigie_workbook.inputs.headers import IGNORED, find_header, full_names, named_columns, numbered_columns
from vigie_workbook.inputs.rows import is_number
from vigie_workbook.inputs.scaling import ScaledHeader
from vigie_workbook.inputs.values import as_text

_UNIT = re.compile(
    rf"[(\[](\D*)[)\]]|(?:en |in )?(%|‰|bp|pb|[km]?(?:{CURRENCY})|years?|ans?|ann[ée]es?|months?|mois)", re.IGNORECASE
)


def with_one_header(grid: Grid, spec: TableSpec) -> Grid:
    """The lower row gets each column's whole header, and the upper one is cleared. No cell moves."""
    if (header := find_header(grid, spec)) is None:
        return grid
    row, most = header[0], len(named_columns(grid.rows[header[0]], spec))
    below = [cell for cells in grid.rows[row + 1 : row + 2] for cell in cells if not is_blank(cell)]
    if below and all(isinstance(cell, str) and not is_number(cell) for cell in below):
        joined = _joined(grid, row + 1, spec)
        if len(named_columns(joined, spec)) >= most and joined != list(grid.rows[row]):
            return _with_header(grid, row + 1, joined)
    if below and _is_axis(grid.rows[row], grid.rows[row + 1], spec):
        return _with_header(grid, row + 1, _joined(grid, row + 1, spec))
    if row and len(named_columns(joined := _joined(grid, row, spec), spec)) > most:
        return _with_header(grid, row, joined)
    return grid


def _is_axis(upper: Sequence[Cell], lower: Sequence[Cell], spec: TableSpec) -> bool:
    """Seniorities or generations, under one title that spans them and beside a name that spans both rows."""
    numbered = {column.position for column in numbered_columns(lower, spec)}
    filled, titles = ({at for at, cell in enumerate(cells) if not is_blank(cell)} for cells in (lower, upper))
    return len(numbered) > 1 and filled == numbered and len(titles & numbered) <= 1 and min(titles) < min(numbered)


def _joined(grid: Grid, row: int, spec: TableSpec) -> list[Cell]:
    def header(upper: Cell, lower: Cell, full: str) -> Cell:
        # What a mapping has said of a column stands.
        if lower == IGNORED or isinstance(lower, ScaledHeader):
            return lower
        if is_blank(lower) or upper == IGNORED or isinstance(upper, ScaledHeader):
            return upper
        if not is_blank(upper) and (unit := _UNIT.fullmatch(as_text(lower))):
            return f"{as_text(upper)} ({unit[1] or unit[2]})"
        return full if full != as_text(lower) and named_columns([full], spec) else lower

    return list(map(header, grid.rows[row - 1], grid.rows[row], full_names(grid, row)))


def _with_header(grid: Grid, row: int, header: list[Cell]) -> Grid:
    return replace(grid, rows=[*grid.rows[: row - 1], [None] * len(header), header, *grid.rows[row + 1 :]])
