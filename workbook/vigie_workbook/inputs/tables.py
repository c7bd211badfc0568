"""A table, read column by column from its grid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from operator import itemgetter
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vigie_workbook.cells.dates import is_year_last, order_of
from vigie_workbook.cells.grid import Cell, Grid, is_blank
from vigie_workbook.cells.numbers import NumberReader, currencies, readings
from vigie_workbook.faults import Findings, Place
from vigie_workbook.inputs.declarations import Field, TableSpec, Value
from vigie_workbook.inputs.headers import Column, check_header, check_headless_cells, find_header, number_of
from vigie_workbook.inputs.values import LARGEST, CellError, as_text, read_value
from vigie_workbook.language import Text, figure, some_of

SWAPPED_DATES = Text(
    "Only some dates are text, as when a spreadsheet has swapped days and months.",
    "Seules certaines dates sont du texte, comme lorsqu'un tableur a inversé jours et mois.",
)
_MOST_FAULTS_A_COLUMN = 50
_SMALL_PERCENTAGE = 0.5
_TOTAL = re.compile(r"\s*(grand |sous[- ]|sub-?)?(total|totals|totaux|somme|sum)\b( g[ée]n[ée]ral)?[\s:]*", re.I)


@dataclass(frozen=True)
class Table:
    """Numbers are floats, NaN where blank; texts and choices are objects, None where blank.

    An optional column that is wholly blank has a position only. `grid`, `rows` and `positions` lead back to the cells.
    """

    spec: TableSpec
    fields: Sequence[Field]
    columns: dict[str, NDArray[Any]]
    grid: Grid = field(default_factory=lambda: Grid("", []))
    rows: Sequence[int] = ()
    positions: dict[str, int] = field(default_factory=dict)
    header_row: int = 0

    @classmethod
    def of(cls, spec: TableSpec, **columns: Sequence[Value]) -> "Table":
        fields = [declared for declared in spec.fields if declared.key in columns]
        return cls(spec, fields, {f.key: np.array(columns[f.key], float if f.is_numeric else object) for f in fields})

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __contains__(self, key: str) -> bool:
        return key in self.columns

    def __getitem__(self, key: str) -> NDArray[Any]:
        return self.columns[key]

    def place(self, row: int, key: str) -> Place:
        return self.grid.place(self.rows[row], self.positions[key])

    def cells(self, key: str, chosen: NDArray[np.bool_]) -> str:
        """The addresses of the first few chosen rows, for a message."""
        return some_of(self.place(row, key).cell for row in np.flatnonzero(chosen).tolist())

    def header_place(self, key: str) -> Place:
        return self.grid.place(self.header_row, self.positions[key])

    def numbered(self) -> list[tuple[int, str]]:
        """The number and key of each column that is headed by a number, in rising order."""
        return sorted((number, f.key) for f in self.fields if (number := number_of(f)) is not None)

    def record(self, row: int) -> dict[str, Any]:
        """A row's cells that are not blank."""
        cells = {key: column[row] for key, column in self.columns.items()}
        return {key: cell for key, cell in cells.items() if cell is not None and cell == cell}


def read_table(grid: Grid, spec: TableSpec, findings: Findings, date_order: str | None = None) -> Table | None:
    """None if the table has no row, or has a fault: `findings` tells which."""
    faults_before = len(findings.faults)
    header = find_header(grid, spec)
    if header is None:
        if spec.required or any(_is_number(cell) for row in grid.rows for cell in row):
            _refuse_headless(grid, spec, findings)
        return None
    header_row, found = header
    rows = _data_rows(grid, header_row, found, findings)
    if len(rows) > spec.most_rows or (spec.required and not rows):
        count, most = figure(len(rows)), figure(spec.most_rows)
        findings.refuse(
            grid.place(header_row, found[0].position),
            Text(f"The table has {count.en} rows under its header.", f"La table a {count.fr} lignes sous son en-tête."),
            Text(f"Give it from 1 to {most.en} rows.", f"Donnez-lui de 1 à {most.fr} lignes."),
        )
        return None
    if not rows:
        return None
    check_header(grid, header_row, found, spec, findings)
    check_headless_cells(grid, header_row, rows, findings)

    positions = {column.field.key: column.position for column in found}
    body = [grid.rows[row] for row in rows]
    cells = {column.position: list(map(itemgetter(column.position), body)) for column in found}
    found = [c for c in found if not (c.field.optional and all(map(is_blank, cells[c.position])))]
    numbers = NumberReader(
        (cells[c.position] for c in found if c.field.is_numeric and c.field.kind != "date"), grid.separator
    )
    columns = {}
    for column in found:
        _check_percent_header(grid.place(header_row, column.position), column, cells[column.position], findings)
        columns[column.field.key] = _read_column(
            grid, rows, column, cells[column.position], numbers, findings, date_order
        )
    if len(findings.faults) > faults_before:
        return None
    return Table(spec, [column.field for column in found], columns, grid, rows, positions, header_row)


def _is_number(cell: Cell) -> bool:
    return bool(readings(cell)) if isinstance(cell, str) else cell is not None


def _refuse_headless(grid: Grid, spec: TableSpec, findings: Findings) -> None:
    keys = ", ".join(declared.key for declared in spec.fields)
    findings.refuse(
        grid.place(0, 0),
        Text(f"No header row was found for {spec.key}.", f"Aucune ligne d'en-têtes n'a été trouvée pour {spec.key}."),
        Text(f"Head its columns with these names: {keys}.", f"Intitulez ses colonnes avec ces noms : {keys}."),
    )


def _data_rows(grid: Grid, header_row: int, columns: list[Column], findings: Findings) -> list[int]:
    """The rows under the header, without the empty ones and the totals."""
    positions = [column.position for column in columns]
    numeric = [c.position for c in columns if c.field.is_numeric and not c.field.optional]
    numeric = numeric or [c.position for c in columns if c.field.is_numeric][:1]
    texts = [c.position for c in columns if not c.field.is_numeric]

    def total_label(row: int) -> int | None:
        at, first = next((at, cell) for at, cell in enumerate(grid.rows[row]) if not is_blank(cell))
        return at if isinstance(first, str) and _TOTAL.match(first) else None

    def is_data(row: int) -> bool:
        cells = grid.rows[row]
        for position in numeric:
            cell = cells[position]
            if cell is None or (isinstance(cell, str) and not cell[:1].isdigit()):
                break
        else:
            if numeric:
                return True  # so a whole row stays, even if its id is "Total"
        if all(is_blank(cells[position]) for position in positions):
            return False
        if (at := total_label(row)) is None or all(_is_number(cells[position]) for position in numeric):
            return True
        if at in texts and not _TOTAL.fullmatch(label := as_text(cells[at])):
            # It may as well be a product such as "Total Vie", with a cell missing.
            findings.warn(
                f'{grid.place(row, at)}: the row "{label}" is taken as a total, and left out.',
                f"{grid.place(row, at)} : la ligne « {label} » est prise pour un total, et ignorée.",
            )
        return False

    rows = list(filter(is_data, range(header_row + 1, len(grid.rows))))
    if len(rows) > 1 and (at := total_label(rows[-1])) is not None:
        place = grid.place(rows[-1], at)
        findings.warn(
            f"{place}: the last row is named like a total, but is complete, so it is counted. Remove it if it is one.",
            f"{place} : la dernière ligne porte un nom de total, mais elle est complète, donc comptée. Si c'est un "
            "total, supprimez-la.",
        )
    return rows


def _check_percent_header(place: Place, column: Column, cells: list[Cell], findings: Findings) -> None:
    """A sheet's cell that shows 3.91% holds 0.0391, so small numbers under `Rate (%)` can be read two ways."""
    if column.exponent != -2:
        return
    sizes = [abs(cell) for cell in cells if isinstance(cell, int | float)]
    if sizes and 0 < max(sizes) <= 1:
        findings.refuse(
            place,
            Text(
                "The header says %, but no number is above 1, so they may already be decimals.",
                "L'en-tête indique %, mais aucun nombre ne dépasse 1 : ce sont peut-être déjà des décimaux.",
            ),
            Text(
                "Take % out of the header, and give decimals or cells formatted as percentages.",
                "Retirez % de l'en-tête, et donnez des décimaux ou des cellules au format pourcentage.",
            ),
        )
    # Text has no format to hide a %, so the header decides; but an export may have dropped the format.
    bare = [cell for cell in set(cells) if isinstance(cell, str) and "%" not in cell]
    largest = max((abs(size) for cell in bare for size in readings(cell).values()), default=0)
    if not sizes and 0 < largest < _SMALL_PERCENTAGE:
        shown = figure(largest)
        findings.warn(
            f"{place}: the header says %, so {shown.en} is read as {shown.en}%. If these are decimals, take % out.",
            f"{place} : l'en-tête indique %, donc {shown.fr} est lu {shown.fr} %. Si ce sont des décimaux, retirez %.",
        )


def _read_column(
    grid: Grid,
    rows: list[int],
    column: Column,
    cells: list[Cell],
    numbers: NumberReader,
    findings: Findings,
    date_order: str | None,
) -> NDArray[Any]:
    declared = column.field
    if declared.kind == "text" and declared.optional and set(map(type, cells)) <= {str, float, NoneType}:
        return np.array([as_text(cell) or None for cell in cells], dtype=object)
    is_date = declared.kind == "date"
    order = date_order or (order_of(cells) if is_date else None)
    if is_date and any(isinstance(cell, date | float) for cell in cells) and any(texts := [*map(is_year_last, cells)]):
        findings.refuse(
            grid.place(rows[texts.index(True)], column.position),
            SWAPPED_DATES,
            Text("Paste the dates again, all as text.", "Recollez les dates, toutes en texte."),
        )
    plain = numbers.plain_column(cells) if declared.is_numeric and not is_date and not column.exponent else None
    if plain is None:
        values = np.full(len(cells), np.nan if declared.is_numeric else None)
        doubtful: Sequence[int] = range(len(cells))
    else:
        good = (declared.low <= plain) & (plain <= min(declared.high, LARGEST))
        if declared.kind == "whole":
            good &= plain == np.floor(plain)
        values, doubtful = plain, np.flatnonzero(~good).tolist()

    faults = 0
    known: dict[tuple[type, Cell], Value] = {}
    for at in doubtful:
        cell = cells[at]
        try:
            if (key := (type(cell), cell)) not in known:
                known[key] = read_value(cell, declared, numbers, column.exponent or 0, order)
            values[at] = known[key]
        except CellError as error:
            place = grid.place(rows[at], column.position)
            if (faults := faults + 1) > _MOST_FAULTS_A_COLUMN:
                findings.refuse(
                    place,
                    Text(
                        "This column has more faults from here on.", "Cette colonne a d'autres erreurs à partir d'ici."
                    ),
                    Text("Mend it as above, then check again.", "Corrigez-la comme ci-dessus, puis revérifiez."),
                )
                break
            findings.refuse(place, error.cause, error.fix)
    if declared.kind == "amount" and len(mixed := currencies(cell for _, cell in known)) > 1:
        names = ", ".join(sorted(mixed))
        findings.refuse(
            grid.place(rows[0], column.position),
            Text(f"This column mixes currencies: {names}.", f"Cette colonne mélange des devises : {names}."),
            Text("Convert its amounts to one of them.", "Convertissez ses montants dans l'une d'elles."),
        )
    return values


def refuse_repeats(table: Table, keys: Sequence[str], findings: Findings) -> bool:
    """Refuse each row that has the same `keys` as an earlier one, and say whether there was any."""
    first_rows: dict[tuple[Any, ...], int] = {}
    repeated = False
    # A blank number is NaN, which would differ from every other blank.
    columns = ([cell if cell == cell else None for cell in table[key].tolist()] for key in keys)
    for row, values in enumerate(zip(*columns, strict=True)):
        if (first := first_rows.setdefault(values, row)) != row:
            repeated = True
            labels = {declared.key: declared.label for declared in table.fields}
            shown = [
                (labels[k], f"{v:g}" if isinstance(v, float) else v)
                for k, v in zip(keys, values, strict=True)
                if v is not None
            ]
            en, fr = (", ".join(f"{label[side].lower()} {value}" for label, value in shown) for side in (0, 1))
            cell = table.place(first, keys[-1]).cell
            findings.refuse(
                table.place(row, keys[-1]),
                Text(
                    f"This row repeats {en or 'a blank'}, first given in {cell}.",
                    f"Cette ligne fait doublon avec {cell} ({fr or 'vide'}).",
                ),
                Text("Keep one of the two rows.", "Ne gardez qu'une des deux lignes."),
            )
    return repeated
