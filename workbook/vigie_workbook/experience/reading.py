"""A study's inputs: the user's names are applied, and the unreadable records set aside."""

from dataclasses import replace

from vigie_workbook.cells.grid import Grid
from vigie_workbook.experience.names import Names, names_of, translated
from vigie_workbook.experience.records import FaultyRecord, without_unreadable
from vigie_workbook.experience.tables import COLUMNS, EXPERIENCE, RECORDS
from vigie_workbook.faults import Findings
from vigie_workbook.inputs.book import Book, Inputs, peek, read_inputs
from vigie_workbook.inputs.declarations import DATE_ORDER, TableSpec
from vigie_workbook.inputs.tables import read_table
from vigie_workbook.language import fold


def read_study(book: Book, faulty: list[FaultyRecord], findings: Findings) -> tuple[Inputs, Names]:
    mapping = _grid_of(book, COLUMNS)
    names = names_of(read_table(mapping, COLUMNS, Findings()) if mapping else None, findings)
    book = _without_other_records(book, findings)
    grids = translated({spec: grid for spec in RECORDS if (grid := _grid_of(book, spec))}, names, findings)
    inputs = read_inputs(_with_grids(book, grids), EXPERIENCE, read := Findings())
    if read.faults:
        order = peek(book, DATE_ORDER)
        grids = {spec: without_unreadable(grid, spec, order, faulty) for spec, grid in grids.items()}
        inputs = read_inputs(_with_grids(book, grids), EXPERIENCE, read := Findings())
    findings.faults += read.faults
    findings.warnings += read.warnings
    tables = {key: table for key, table in inputs.tables.items() if key != COLUMNS.key}
    if needed := names.still_needed():
        tables[COLUMNS.key] = replace(needed, grid=inputs.tables.get(COLUMNS.key, needed).grid)
    return replace(inputs, tables=tables), names


def _grid_of(book: Book, spec: TableSpec) -> Grid | None:
    return book.tables.get(spec.key) or next((sheet for sheet in book.sheets if fold(sheet.name) in spec.names), None)


def _with_grids(book: Book, grids: dict[TableSpec, Grid]) -> Book:
    """Sheets stay sheets, so that two with one table's name are still refused."""
    sheets = {grid.name: grid for spec, grid in grids.items() if spec.key not in book.tables}
    tables = {spec.key: grid for spec, grid in grids.items() if spec.key in book.tables}
    return replace(book, sheets=[sheets.get(s.name, s) for s in book.sheets], tables={**book.tables, **tables})


def _without_other_records(book: Book, findings: Findings) -> Book:
    """A file of policies and the workbook's own snapshots need not be of one portfolio."""
    given = [spec for spec in RECORDS if spec.key in book.tables]
    if len(given) != 1:
        return book
    (other,) = (spec for spec in RECORDS if spec not in given)
    if (grid := _grid_of(book, other)) and read_table(grid, other, Findings()):
        findings.warn(
            f'The sheet "{grid.name}" is not read, since {given[0].key} comes from a file. Give both by --table.',
            f"La feuille « {grid.name} » n'est pas lue, car {given[0].key} vient d'un fichier. Donnez les deux par "
            "--table.",
        )
    return replace(book, sheets=[sheet for sheet in book.sheets if fold(sheet.name) not in other.names])
