"""The user's own headers and exit labels, turned into Vigie's before a table is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from vigie_workbook.cells.grid import Cell, Grid, is_blank
from vigie_workbook.cells.numbers import NumberReader
from vigie_workbook.experience.tables import COLUMNS, EXIT_CAUSE, OWN_FACTORS, RECORDS
from vigie_workbook.faults import Findings, Place
from vigie_workbook.inputs.declarations import Choice, Field, TableSpec, nearest
from vigie_workbook.inputs.headers import find_header
from vigie_workbook.inputs.tables import Table
from vigie_workbook.inputs.values import CellError, as_text, read_value
from vigie_workbook.language import Text, fold

UNIT = Field(
    "duration_unit",
    Text("Unit of durations", "Unité des durées"),
    "choice",
    choices=(
        Choice(1.0, Text("years", "années"), ("year", "an", "ans")),
        Choice(4.0, Text("quarters", "trimestres"), ("quarter", "trimestre")),
        Choice(12.0, Text("months", "mois"), ("month",)),
        Choice(365.25, Text("days", "jours"), ("day", "jour")),
    ),
)
_IGNORE = Field("ignore", Text("ignore", "ignorer"), "text")
_FACTOR = Field("factor", Text("factor", "facteur"), "text")
_CAUSES = {fold(name): str(choice.value) for choice in EXIT_CAUSE.choices for name in (*choice.label, *choice.aliases)}
_ROWS_SEARCHED, _MOST_LABELS = 50, 20


class Header(NamedTuple):
    """`keys` gives the column that it stands for, in each table that may have it."""

    yours: str
    keys: dict[str, str]
    place: Place


@dataclass
class Names:
    """`per_year` is the number of units of duration in a year, if it is given. `given` is the sheet's pairs."""

    headers: list[Header] = field(default_factory=list)
    causes: dict[str, str] = field(default_factory=dict)
    per_year: float | None = None
    given: list[tuple[str, str]] = field(default_factory=list)

    @property
    def factors(self) -> dict[str, str]:
        """The user's name for each numbered factor."""
        own = {declared.key for declared in OWN_FACTORS}
        return {key: header.yours for header in self.headers for key in header.keys.values() if key in own}

    def still_needed(self) -> Table | None:
        """Once the tables bear Vigie's names. Any other row could be applied a second time."""
        units = [(UNIT.key, choice.label.en) for choice in UNIT.choices if choice.value == self.per_year]
        rows = [*self.factors.items(), *units]
        return Table.of(COLUMNS, name=[row[0] for row in rows], yours=[row[1] for row in rows]) if rows else None


def names_of(table: Table | None, findings: Findings) -> Names:
    if table is None:
        return Names()
    names = Names(given=list(zip(table["name"], table["yours"], strict=True)))
    taken = {fold(name) for name, _ in names.given}
    free = [declared.key for declared in OWN_FACTORS if not declared.names & taken]
    for row, (name, yours) in enumerate(names.given):
        place = table.place(row, "yours")
        if fold(name) in UNIT.names:
            try:
                names.per_year = float(str(read_value(yours, UNIT, NumberReader([]))))
            except CellError as error:
                findings.refuse(place, error.cause, error.fix)
        elif cause := _CAUSES.get(fold(name)):
            if names.causes.setdefault(yours.casefold(), cause) != cause:
                _refuse_twice(place, yours, findings)
        elif keys := _keys_of(free.pop(0) if fold(name) in _FACTOR.names and free else name):
            if any(fold(other.yours) == fold(yours) and other.keys.keys() & keys for other in names.headers):
                _refuse_twice(place, yours, findings)
            names.headers.append(Header(yours, keys, place))
        else:
            _refuse_name(table.place(row, "name"), name, findings)
    return names


def _keys_of(name: str) -> dict[str, str]:
    table, _, column = name.partition(".")
    named = [spec for spec in RECORDS if fold(table) in spec.names and column]
    wanted = fold(column if named else name)
    return {spec.key: f.key for spec in named or RECORDS for f in (*spec.fields, _IGNORE) if wanted in f.names}


def _refuse_twice(place: Place, yours: str, findings: Findings) -> None:
    cause = Text(f'"{yours}" is given two meanings.', f"« {yours} » reçoit deux sens.")
    findings.refuse(place, cause, Text("Keep one of the two rows.", "Ne gardez qu'une des deux lignes."))


def _refuse_name(place: Place, name: str, findings: Findings) -> None:
    if fold(name) in _FACTOR.names:
        most = len(OWN_FACTORS)
        cause = Text(f"There are over {most} factors.", f"Il y a plus de {most} facteurs.")
        findings.refuse(place, cause, Text("Remove this row.", "Supprimez cette ligne."))
        return
    fix = COLUMNS.fields[0].help
    if meant := nearest(name, [UNIT, _FACTOR, _IGNORE, *(f for spec in RECORDS for f in spec.fields)], 0.75):
        fix = Text(f"Did you mean {meant}?", f"Vouliez-vous dire {meant} ?")
    findings.refuse(place, Text(f'Vigie has no name "{name}".', f"Vigie ne connaît pas le nom « {name} »."), fix)


def translated(grids: Mapping[TableSpec, Grid], names: Names, findings: Findings) -> dict[TableSpec, Grid]:
    """Every cell keeps its address."""
    found: set[Place] = set()
    renamed = {spec: _with_headers(grid, spec, names, found) for spec, grid in grids.items()}
    for yours, keys, place in names.headers:
        if place not in found and _IGNORE.key not in keys.values():
            findings.refuse(
                place,
                Text(f'No table has a column headed "{yours}".', f"Aucune table n'a de colonne « {yours} »."),
                Text("Spell it as in your table, or remove the row.", "Écrivez-le comme dans votre table, ou ôtez-le."),
            )
    return {spec: _with_causes(grid, spec, names, findings) for spec, grid in renamed.items()}


def _with_headers(grid: Grid, spec: TableSpec, names: Names, found: set[Place]) -> Grid:
    headers = {fold(header.yours): header for header in names.headers if spec.key in header.keys}
    if not headers or not grid.rows:
        return grid
    known = {*headers, *(name for declared in spec.fields for name in declared.names)}
    top = [[fold(as_text(cell)) for cell in cells] for cells in grid.rows[:_ROWS_SEARCHED]]
    row = max(range(len(top)), key=lambda row: len(known.intersection(top[row])))
    keys = {at: headers[name].keys[spec.key] for at, name in enumerate(top[row]) if name in headers}
    # A result file has Vigie's headers already, and keeps the user's names for its factors.
    done = {declared.key for declared in OWN_FACTORS if declared.names.intersection(top[row])}
    found.update(h.place for name, h in headers.items() if name in top[row] or h.keys[spec.key] in done)
    rows = list(grid.rows)
    # A header in percent keeps its unit.
    rows[row] = [
        f"{keys[at]}{' (%)' * ('%' in as_text(cell))}" if at in keys else cell for at, cell in enumerate(rows[row])
    ]
    if ignored := [at for at, key in keys.items() if key == _IGNORE.key]:
        rows[row:] = ([None if at in ignored else cell for at, cell in enumerate(cells)] for cells in rows[row:])
    return replace(grid, rows=rows)


def _with_causes(grid: Grid, spec: TableSpec, names: Names, findings: Findings) -> Grid:
    """An unknown label is refused: listing its records as faulty would take a whole cause out of the study."""
    header_row, columns = find_header(grid, spec) or (0, [])
    at = next((column.position for column in columns if column.field is EXIT_CAUSE), None)
    if at is None:
        return grid
    labels = [cells[at] for cells in grid.rows[header_row + 1 :]]
    causes: dict[Cell, Cell] = {}
    unknown = 0
    for label in dict.fromkeys(labels):
        if is_blank(label) or not isinstance(label, str | int | float):
            continue
        text = as_text(label)
        if text.casefold() in names.causes:
            causes[label] = names.causes[text.casefold()]
        elif fold(text) not in _CAUSES and (unknown := unknown + 1) <= _MOST_LABELS:
            allowed = EXIT_CAUSE.allowed()
            findings.refuse(
                grid.place(header_row + 1 + labels.index(label), at),
                Text(f'The exit cause "{text}" is unknown.', f"La cause de sortie « {text} » est inconnue."),
                Text(
                    f'On the sheet "{COLUMNS.sheet.en}", put it beside one of: {allowed.en}.',
                    f"Sur la feuille « {COLUMNS.sheet.fr} », placez-la en face de l'une de : {allowed.fr}.",
                ),
            )
    if not causes:
        return grid
    rows = list(grid.rows)
    for row in (header_row + 1 + np.flatnonzero([label in causes for label in labels])).tolist():
        rows[row] = [*rows[row][:at], causes[rows[row][at]], *rows[row][at + 1 :]]
    return replace(grid, rows=rows)
