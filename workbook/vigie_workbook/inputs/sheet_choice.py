"""Which sheet of a file is the table that was asked for."""

from collections.abc import Sequence

from vigie_workbook.cells.grid import Grid
from vigie_workbook.faults import InputError, Place
from vigie_workbook.inputs.declarations import TableSpec
from vigie_workbook.language import Text, fold


def sheet_for(spec: TableSpec, file_name: str, sheets: Sequence[Grid]) -> Grid:
    """The one that is named after it, or else the only one in use."""
    named = [sheet for sheet in sheets if fold(sheet.name) in spec.names]
    found = named or [sheet for sheet in sheets if sheet.rows] or sheets
    if len(found) != 1:
        cause = Text(
            f"Several sheets could be the table {spec.key}.", f"Plusieurs feuilles peuvent être la table {spec.key}."
        )
        fix = Text(f'Name one of them "{spec.sheet.en}".', f"Nommez l'une d'elles « {spec.sheet.fr} ».")
        raise InputError.at(Place(file_name), cause, fix)
    return found[0]
