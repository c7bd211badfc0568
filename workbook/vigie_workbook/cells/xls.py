"""Excel 97-2003 workbooks, whose container also wraps every encrypted workbook."""

import io
from collections.abc import Callable
from datetime import time
from pathlib import Path
from typing import Any, BinaryIO

import xlrd

from vigie_workbook.cells import file_faults
from vigie_workbook.cells.grid import Cell, ErrorCell, Grid


def read_xls(path: Path, file: BinaryIO, wanted: Callable[[str], bool]) -> list[Grid]:
    contents = file.read()
    try:
        # xlrd would otherwise print its warnings on standard output, in the midst of `--json`.
        book = xlrd.open_workbook(file_contents=contents, on_demand=True, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in contents:
            raise file_faults.encrypted(path) from error
        if "Can't find workbook" in str(error):
            raise file_faults.unknown_format(path) from error
        raise
    with book:
        return [
            _grid(book.sheet_by_index(index), book.datemode) if wanted(name) else Grid(name, [])
            for index, name in enumerate(book.sheet_names())
        ]


def _grid(sheet: Any, date_mode: int) -> Grid:
    """The format stops at 65,536 rows of 256 columns, so even the sparsest sheet fits in memory."""
    used = [row for row in range(sheet.nrows) if any(sheet.row_types(row))]
    if not used:
        return Grid(sheet.name, [])
    left = min(next(column for column, kind in enumerate(sheet.row_types(row)) if kind) for row in used)
    width = max(map(sheet.row_len, used)) - left
    rows = []
    for row in range(used[0], used[-1] + 1):
        kinds, values = sheet.row_types(row, left), sheet.row_values(row, left)
        cells = [_cell(kind, value, date_mode) for kind, value in zip(kinds, values, strict=True)]
        rows.append(cells + [""] * (width - len(cells)))
    return Grid(sheet.name, rows, used[0], left, is_1904=bool(date_mode))


def _cell(kind: int, value: Any, date_mode: int) -> Cell:
    cell: Cell = value
    if kind == xlrd.XL_CELL_ERROR:
        cell = ErrorCell(xlrd.error_text_from_code.get(value, "#N/A"))
    elif kind == xlrd.XL_CELL_BOOLEAN:
        cell = bool(value)
    elif kind == xlrd.XL_CELL_DATE and value >= 0:
        try:
            moment = xlrd.xldate_as_datetime(value, date_mode)
        except OverflowError:  # an amount in a cell formatted as a date
            return cell
        cell = moment.time() if value < 1 else moment.date() if moment.time() == time() else moment
    return cell
