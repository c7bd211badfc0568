"""The sheets that a job needs, from a file or from the open workbook. The others are never parsed."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from vigie_workbook.cells.files import read_workbook
from vigie_workbook.cells.grid import Grid
from vigie_workbook.faults import Findings
from vigie_workbook.inputs.book import Book
from vigie_workbook.inputs.mapping import INPUT_MAPPING, rows_of, sheets_named
from vigie_workbook.jobs import is_input

Reader = Callable[[Callable[[str], bool]], list[Grid]]
"""Gives every sheet, with no rows unless its name is wanted."""


def book_of(name: str, read: Reader, mapping: Grid | None = None, wanted: Callable[[str], bool] = is_input) -> Book:
    """The `wanted` sheets, and those that the mapping points into. `mapping` replaces the workbook's own."""
    book = Book(name, read(wanted), {INPUT_MAPPING.key: mapping} if mapping else {})
    named = sheets_named(rows_of(book.grid_of(INPUT_MAPPING), Findings()))
    others = {sheet.name for sheet in book.sheets if sheet.name.casefold() in named and not wanted(sheet.name)}
    if not others:
        return book
    pairs = zip(book.sheets, read(others.__contains__), strict=True)
    return Book(name, [more if sheet.name in others else sheet for sheet, more in pairs], book.tables)


def book_at(path: Path, mapping: Grid | None = None) -> Book:
    return book_of(path.name, partial(read_workbook, path), mapping)
