"""The user's own headers, turned into Vigie's before a table is read. Every cell keeps its address."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from vigie_workbook.cells.grid import Cell, Grid, is_blank
from vigie_workbook.faults import Findings, Place
from vigie_workbook.inputs.declarations import Field, TableSpec
from vigie_workbook.inputs.headers import IGNORED, ROWS_SEARCHED, THOUSANDS, find_header, full_names, named_columns
from vigie_workbook.inputs.mapping import IGNORE, Row, check_multiplied, multiplier
from vigie_workbook.inputs.merged_headers import with_one_header
from vigie_workbook.inputs.scaling import ScaledHeader
from vigie_workbook.inputs.values import CellError, as_text
from vigie_workbook.language import Text, fold

_CONSTANT = re.compile(r"(?:all|partout)\s*:\s*(.+)", re.IGNORECASE)
_SCALE = re.compile(rf"%|‰|\b(?:bp|pb)\b|{THOUSANDS.pattern}", re.IGNORECASE)


class Header(NamedTuple):
    """`fields` gives the column that the row's header stands for, in each table that may have it."""

    row: Row
    fields: Mapping[str, Field]


def is_constant(row: Row) -> bool:
    return bool(_CONSTANT.fullmatch(row.yours))


def renamed(grids: Mapping[TableSpec, Grid], headers: Sequence[Header], findings: Findings) -> dict[TableSpec, Grid]:
    """Only the grids that change."""
    found: set[Place] = set()
    changed = {
        spec: _renamed(grid, spec, own, found, findings)
        for spec, grid in grids.items()
        if grid.rows and (own := [header for header in headers if spec.key in header.fields])
    }
    for row, fields in headers:
        if row.place not in found and not row.may_lack and IGNORE not in fields.values():
            error = _no_column(row.yours)
            findings.refuse(row.place, error.cause, error.fix)
    return changed


def _no_column(header: str) -> CellError:
    return CellError(
        Text(f'No table has a column headed "{header}".', f"Aucune table n'a de colonne « {header} »."),
        Text("Spell it as in your table, or remove the row.", "Écrivez-le comme dans votre table, ou ôtez-le."),
    )


def _renamed(grid: Grid, spec: TableSpec, headers: Sequence[Header], found: set[Place], findings: Findings) -> Grid:
    known = {*(fold(row.yours) for row, _ in headers), *(name for field in spec.fields for name in field.names)}
    spellings = [_spellings(grid, row) for row in range(min(ROWS_SEARCHED, len(grid.rows)))]
    top = max(range(len(spellings)), key=lambda row: sum(not known.isdisjoint(each) for each in spellings[row]))
    before, mapped, spare = grid.rows[top], dict[int, Cell](), set[int]()

    def position(header: str) -> int | None:
        places = [at for at, names in enumerate(spellings[top]) if fold(header) in names]
        if len(places) > 1:
            cause = Text(f'Several columns are headed "{header}".', f"Plusieurs colonnes s'intitulent « {header} ».")
            fix = Text("Put the title above it first, or give a range.", "Ajoutez-y son titre, ou donnez une plage.")
            raise CellError(cause, fix)
        return places[0] if places else None

    constants: dict[str, str] = {}
    for row, fields in headers:
        if (field := fields[spec.key]) is IGNORE:
            spare |= {at for at, names in enumerate(spellings[top]) if fold(row.yours) in names}
            continue
        try:
            check_multiplied(row, None if (constant := _CONSTANT.fullmatch(row.yours)) else field)
            if constant:
                constants[field.key] = constant[1]
                found.add(row.place)
                continue
            if (at := position(row.yours)) is None:
                continue
            if at in mapped:
                cause = Text(f'"{row.yours}" is given two meanings.', f"« {row.yours} » reçoit deux sens.")
                raise CellError(cause, Text("Keep one of the two rows.", "Ne gardez qu'une des deux lignes."))
            # A header keeps its unit, unless the row says what to multiply by.
            unit = _SCALE.search(as_text(before[at]))
            mapped[at] = f"{field.key} ({unit[0]})" if unit else field.key
            if row.times:
                if (times := multiplier(row.times) or position(row.times)) is None:
                    raise _no_column(row.times)
                mapped[at] = ScaledHeader.of(field, times)
                spare |= {times} if isinstance(times, int) and not named_columns([before[times]], spec) else set()
        except CellError as error:
            findings.refuse(row.place, error.cause, error.fix)
        found.add(row.place)

    # A mapped column replaces its namesakes; and one that is chosen by its title, those of the other titles too.
    keys = {column.position: column.field.key for column in named_columns(before, spec)}
    taken, counts = {c.field.key for c in named_columns([*mapped.values(), *constants], spec)}, Counter(keys.values())
    is_chosen = any(counts[keys.get(at, "")] > 1 for at in mapped)
    spare |= {at for at, key in keys.items() if key in taken or (is_chosen and counts[key] > 1)}
    after = [mapped.get(at, IGNORED if at in spare else cell) for at, cell in enumerate(before)]
    grid = replace(grid, rows=[*grid.rows[:top], after, *grid.rows[top + 1 :]])
    return _with_constants(with_one_header(grid, spec), spec, constants) if constants else grid


def _with_constants(grid: Grid, spec: TableSpec, constants: Mapping[str, str]) -> Grid:
    """New columns on the right, filled on each row that has more than a note."""
    top, _ = find_header(grid, spec) or (0, [])

    def added(at: int, row: Sequence[Cell]) -> Iterable[Cell]:
        is_filled = at > top and sum(not is_blank(cell) for cell in row) > 1
        return constants if at == top else constants.values() if is_filled else [None] * len(constants)

    return replace(grid, rows=[[*row, *added(at, row)] for at, row in enumerate(grid.rows)])


def _spellings(grid: Grid, row: int) -> list[set[str]]:
    """Each cell alone, and after the title above it."""
    return [
        {fold(as_text(cell)), fold(full)} - {""}
        for cell, full in zip(grid.rows[row], full_names(grid, row), strict=True)
    ]
