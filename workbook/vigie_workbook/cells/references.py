"""Ranges, as users write them: `Flows!C2:C43`."""

import re
from dataclasses import replace
from typing import NamedTuple

from vigie_workbook.cells.grid import SHEET_ROWS, Area, Grid, column_number

_CELL = r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})"
_RANGE = re.compile(rf"=?(?:(.+)!)?(?:{_CELL}(?::{_CELL})?|\$?([A-Z]{{1,3}}):\$?([A-Z]{{1,3}}))", re.I | re.ASCII)


class Reference(NamedTuple):
    """`sheet` is empty if none is named."""

    sheet: str
    area: Area


def reference_of(text: str) -> Reference | None:
    if not (found := _RANGE.fullmatch(text)):
        return None
    # Excel hides the first of the two apostrophes round a sheet's name.
    sheet = (found[1] or "").removeprefix("'").removesuffix("'").replace("''", "'")
    top, bottom = sorted((int(found[3] or 1), int(found[5] or found[3] or SHEET_ROWS)))
    left, right = sorted(map(column_number, (found[2] or found[6], found[4] or found[2] or found[7])))
    return Reference(sheet, Area(top - 1, left, bottom - 1, right))


def cut(grid: Grid, area: Area) -> Grid:
    """The part of a sheet's used range that lies in the area."""
    top, left = max(area.top, grid.top), max(area.left, grid.left)
    columns = slice(left - grid.left, max(area.right + 1 - grid.left, 0))
    rows = [row[columns] for row in grid.rows[top - grid.top : max(area.bottom + 1 - grid.top, 0)]]
    return replace(grid, rows=rows if rows and rows[0] else [], top=top, left=left)
