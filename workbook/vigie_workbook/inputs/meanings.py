"""What each row of a mapping stands for: a table, a column, a hypothesis, or a thing to ignore."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from vigie_workbook.cells.grid import Grid, sheet_called
from vigie_workbook.faults import Findings, Place
from vigie_workbook.inputs.declarations import Field, TableSpec, nearest
from vigie_workbook.inputs.hypotheses import Entry
from vigie_workbook.inputs.mapped_headers import Header, is_constant
from vigie_workbook.inputs.mapped_ranges import Strip, entry_of, runs_on, side_by_side, table_of, with_strips
from vigie_workbook.inputs.mapping import IGNORE, INPUT_MAPPING, Row, range_of
from vigie_workbook.inputs.rows import is_number
from vigie_workbook.inputs.values import CellError
from vigie_workbook.language import Text, fold


@dataclass
class Meanings:
    """`unread` are sheets, by name."""

    entries: list[Entry] = field(default_factory=list)
    tables: dict[TableSpec, Grid] = field(default_factory=dict)
    headers: list[Header] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)


def meanings_of(
    rows: Sequence[Row], sheets: Sequence[Grid], specs: Sequence[TableSpec], fields: Sequence[Field], findings: Findings
) -> Meanings:
    """Where a bare name could be a table's, a hypothesis' or a column's, the kind of cell beside it decides."""
    found, strips = Meanings(), dict[TableSpec, list[Strip]]()
    for row in rows:
        name, columns = fold(row.name), _columns_named(row.name, specs)
        spec = next((spec for spec in specs if name in spec.names), None)
        hypothesis = next((declared for declared in fields if name in declared.names), None)
        sheet = sheet_called(row.yours, sheets)
        is_block = sheet is not None or ("!" in row.yours and (":" in row.yours or not hypothesis))
        is_header = "!" not in row.yours and not is_number(row.cell)
        if spec and (hypothesis or columns) and not is_block:
            spec = None
        if columns and ("." in row.name or (hypothesis and hypothesis.is_numeric and is_header)):
            spec = hypothesis = None
        try:
            if spec:
                _check_once(spec, spec in found.tables or spec in strips)
                found.tables[spec] = table_of(row, sheets)
                if (pointed := range_of(row.yours, sheets)) and runs_on(pointed[0], pointed[1].area):
                    _warn_of_more(row.place, findings)
            elif hypothesis:
                found.entries.append(entry_of(row, hypothesis, sheets))
            elif not columns:
                _refuse_name(row, specs, fields, findings)
            elif "!" in row.yours and IGNORE not in columns.values():
                spec, column = _only(columns)
                _check_once(spec, spec in found.tables)
                strips[spec] = with_strips(strips.get(spec, []), row, column, sheets)
            elif name in IGNORE.names and sheet:
                found.unread.add(sheet.name)
            else:
                if is_constant(row):
                    _only(columns)
                found.headers.append(Header(row, {spec.key: column for spec, column in columns.items()}))
        except CellError as error:
            findings.refuse(row.place, error.cause, error.fix)
    found.tables |= {spec: side_by_side(own) for spec, own in strips.items()}
    for own in strips.values():
        if all(runs_on(strip.sheet, strip.area, strip.area.left < strip.area.right) for strip in own):
            _warn_of_more(own[0].place, findings)
    return found


def _warn_of_more(place: Place, findings: Findings) -> None:
    findings.warn(
        f"{place}: figures go on past the end of this range, and are not read.",
        f"{place} : des chiffres continuent après la fin de cette plage, et ne sont pas lus.",
    )


def _columns_named(name: str, specs: Sequence[TableSpec]) -> dict[TableSpec, Field]:
    table, _, column = name.partition(".")
    named = [spec for spec in specs if fold(table) in spec.names and column]
    wanted = fold(column if named else name)
    return {spec: each for spec in named or specs for each in (*spec.fields, IGNORE) if wanted in each.names}


def _only(columns: dict[TableSpec, Field]) -> tuple[TableSpec, Field]:
    (spec, column), *others = columns.items()
    if others:
        cause = Text(f"Several tables have a column {column.key}.", f"Plusieurs tables ont une colonne {column.key}.")
        name = f"{spec.key}.{column.key}"
        raise CellError(cause, Text(f"Name its table, as in {name}.", f"Précisez sa table, comme dans {name}."))
    return spec, column


def _check_once(spec: TableSpec, is_given: bool) -> None:
    if is_given:
        raise CellError(
            Text(f"The table {spec.key} is given twice.", f"La table {spec.key} est donnée deux fois."),
            Text(
                "Give one range with its headers, or one range for each column.",
                "Donnez une plage avec ses en-têtes, ou une plage par colonne.",
            ),
        )


def _refuse_name(row: Row, specs: Sequence[TableSpec], fields: Sequence[Field], findings: Findings) -> None:
    table, _, column = row.name.partition(".")
    if spec := next((spec for spec in specs if fold(table) in spec.names), None):
        meant = (key := nearest(column, spec.fields)) and f"{spec.key}.{key}"
    else:
        meant = nearest(row.name, [*specs, *fields, IGNORE, *(each for spec in specs for each in spec.fields)], 0.75)
    fix = Text(f"Did you mean {meant}?", f"Vouliez-vous dire {meant} ?") if meant else INPUT_MAPPING.fields[0].help
    cause = Text(f'Vigie has no name "{row.name}".', f"Vigie ne connaît pas le nom « {row.name} ».")
    findings.refuse(row.name_place, cause, fix)
