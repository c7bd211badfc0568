"""Find a table's header row, and which declared column each header names."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from vigie_workbook.cells.grid import Cell, Grid, is_blank
from vigie_workbook.cells.numbers import CURRENCY
from vigie_workbook.faults import Findings, Place
from vigie_workbook.inputs.declarations import Field, TableSpec, nearest
from vigie_workbook.inputs.values import as_text
from vigie_workbook.language import Text, fold, some_of

ROWS_SEARCHED = 50
IGNORED = "(ignored)"  # the header that a mapping gives a column to leave it out
THOUSANDS = re.compile(rf"\b[km] ?(?:{CURRENCY})(?!\w)|\b(?:milliers|thousands|millions)\b|'000", re.IGNORECASE)
_WITH_UNIT = re.compile(
    rf"(.+?)\s*(?:[(\[]\s*(?:en |in )?(.*?)\s*[)\]]|(?: en| in)?\s*(%|‰)| (?:en |in )?({CURRENCY}))", re.I
)
_NEUTRAL_UNIT = re.compile(rf"{CURRENCY}|years?|ans?|ann[ée]es?|total|optional|facultatif", re.IGNORECASE)
_LONGEST_HEADER = 200
_EXPONENTS = {"%": -2, "‰": -3, "bp": -4, "pb": -4}
_NUMBERED = re.compile(r"([^\W\d]*)[\s_]*([0-9]{1,4})(?:\s*(?:ans?|years?))?\s*(?:\+|et \+|et plus)?")


class Column(NamedTuple):
    """`exponent` is the power of ten that the header's unit implies, or None for a unit that Vigie cannot apply."""

    field: Field
    position: int
    exponent: int | None


def find_header(grid: Grid, spec: TableSpec) -> tuple[int, list[Column]] | None:
    """The first row that names the most declared columns, and then the most numbered ones."""
    best, most = None, (0, 0)
    for row, cells in enumerate(grid.rows[:ROWS_SEARCHED]):
        named, numbered = named_columns(cells, spec), numbered_columns(cells, spec)
        if named and (len(named), len(numbered)) > most:
            best, most = (row, named + numbered), (len(named), len(numbered))
    return best


def named_columns(cells: Sequence[Cell], spec: TableSpec) -> list[Column]:
    return [column for at, cell in enumerate(cells) if (column := _declared(cell, at, spec))]


def numbered_columns(cells: Sequence[Cell], spec: TableSpec) -> list[Column]:
    return [column for at, cell in enumerate(cells) if (column := _numbered(cell, at, spec.numbered))]


def full_names(grid: Grid, row: int) -> list[str]:
    """Each header after the title above it. A merged title is in the first of its cells only."""
    names, title = [], ""
    for at, cell in enumerate(grid.rows[row]):
        above = as_text(grid.rows[row - 1][at]) if row else ""
        title = above or ("" if is_blank(cell) else title)
        names.append(f"{title} {as_text(cell)}".strip())
    return names


def number_of(field: Field) -> int | None:
    """The generation, age or seniority that heads a numbered column."""
    found = _NUMBERED.fullmatch(field.key)
    return int(found[2]) if found else None


def _declared(cell: Cell, position: int, spec: TableSpec) -> Column | None:
    if not isinstance(cell, str) or len(cell) > _LONGEST_HEADER:
        return None
    spellings = [(cell, "")]
    if parts := _WITH_UNIT.fullmatch(cell.strip()):
        # The unit comes first, since folding the whole header would drop a % sign.
        spellings.insert(0, (parts[1], parts[2] or parts[3] or parts[4] or ""))
    elif cell.lstrip().startswith(("%", "‰")):
        spellings.insert(0, (cell, cell.lstrip()[0]))
    for name, unit in spellings:
        for field in spec.fields:
            if fold(name) in field.names:
                if unit in _EXPONENTS:
                    return Column(field, position, _EXPONENTS[unit] if field.kind == "rate" else None)
                neutral = not unit or _NEUTRAL_UNIT.fullmatch(unit) or fold(cell) in field.names
                return Column(field, position, 0 if neutral else None)
    return None


def _numbered(cell: Cell, position: int, model: Field | None) -> Column | None:
    found = _NUMBERED.fullmatch(as_text(cell))
    if not model or not found or (prefix := fold(found[1])) not in model.names | {""}:
        return None
    key = f"{prefix}{int(found[2])}"
    return Column(replace(model, key=key, label=Text.same(key)), position, 0)


def check_header(grid: Grid, row: int, columns: list[Column], spec: TableSpec, findings: Findings) -> None:
    """Refuse doubled, missing and misspelt columns, and warn of those that are not read."""
    seen: dict[str, Place] = {}
    titled = full_names(grid, row)
    for field, position, exponent in columns:
        place, header = grid.place(row, position), as_text(grid.rows[row][position])
        rivals = [at for other, at, _ in columns if other.key == field.key] if field.key in seen else []
        if len({titled[at].removesuffix(as_text(grid.rows[row][at])) for at in rivals}) > 1:
            _refuse_rivals(seen[field.key], f"{spec.key}.{field.key}", [titled[at] for at in rivals], findings)
        elif field.key in seen:
            first = seen[field.key].cell
            findings.refuse(
                place,
                Text(
                    f'"{header}" is a second column for {field.key}, after {first}.',
                    f"« {header} » est une deuxième colonne pour {field.key}, après {first}.",
                ),
                Text("Rename or remove one of them.", "Renommez ou supprimez l'une des deux."),
            )
        if exponent is None:
            findings.refuse(
                place,
                Text(f'The unit of "{header}" cannot be applied.', f"L'unité de « {header} » ne peut être appliquée."),
                Text(
                    "Give yearly figures in plain units; or multiply the column on the sheet Input mapping.",
                    "Donnez des valeurs annuelles en unités simples ; ou multipliez la colonne sur la feuille "
                    "Correspondance des données.",
                ),
            )
        seen.setdefault(field.key, place)

    absent = {field.key: field for field in spec.fields if field.key not in seen}
    read = {column.position for column in columns}
    ignored = []
    is_grid = spec.numbered and any(number_of(column.field) is not None for column in columns)
    for position, cell in enumerate(grid.rows[row]):
        if position in read or is_blank(cell) or cell == IGNORED:
            continue
        header = as_text(cell)
        if is_grid and re.search("[0-9]", header):
            findings.refuse(
                grid.place(row, position),
                Text(
                    f'The header "{header}" is not one whole number, as those beside it are.',
                    f"L'en-tête « {header} » n'est pas un entier, à la différence de ses voisins.",
                ),
                Text(
                    "Head the column with its first year alone, or remove it.",
                    "Intitulez la colonne de sa seule première année, ou supprimez-la.",
                ),
            )
        elif meant := nearest(header, absent.values(), cutoff=0.85):
            del absent[meant]
            findings.refuse(
                grid.place(row, position),
                Text(
                    f'The column "{header}" is unknown, but close to {meant}.',
                    f"La colonne « {header} » est inconnue, mais proche de {meant}.",
                ),
                Text(
                    f"Name it {meant} to have it read, or something unlike it to have it left out.",
                    f"Nommez-la {meant} pour qu'elle soit lue, ou tout autrement pour qu'elle soit ignorée.",
                ),
            )
        else:
            ignored.append(header)
    for field in absent.values():
        if not field.optional:
            findings.refuse(
                grid.place(row, min(read)),
                Text(f"The column {field.key} is missing.", f"La colonne {field.key} est absente."),
                Text(
                    f'Add a column headed "{field.label.en}", or put {spec.key}.{field.key} beside your own header on '
                    "the sheet Input mapping.",
                    f"Ajoutez une colonne « {field.label.fr} », ou placez {spec.key}.{field.key} en face de votre "
                    "en-tête sur la feuille Correspondance des données.",
                ),
            )
    if ignored:
        names = some_of(ignored, 20)
        findings.warn(
            f"{grid.name}: these columns are not read: {names}.", f"{grid.name} : colonnes non lues : {names}."
        )


def _refuse_rivals(place: Place, name: str, rivals: Sequence[str], findings: Findings) -> None:
    names = some_of(rivals, 10)
    findings.refuse(
        place,
        Text(f"Several columns could be {name}: {names}.", f"Plusieurs colonnes peuvent être {name} : {names}."),
        Text(
            f"On the sheet Input mapping, put {name} beside the one to read.",
            f"Sur la feuille Correspondance des données, placez {name} en face de celle à lire.",
        ),
    )


def check_titles(grid: Grid, header_row: int, columns: Sequence[Column], findings: Findings) -> None:
    """A title such as "In thousands" changes no figure."""
    if all(column.field.kind != "amount" for column in columns):
        return
    for row, cells in enumerate(grid.rows[:header_row]):
        for at, cell in enumerate(cells):
            if isinstance(cell, str) and (unit := THOUSANDS.search(cell)):
                findings.warn(
                    f'{grid.place(row, at)}: the title says "{unit[0]}", but amounts are read as they stand.',
                    f"{grid.place(row, at)} : le titre dit « {unit[0]} », mais les montants sont lus tels quels.",
                )


def check_headless_cells(grid: Grid, header_row: int, rows: Sequence[int], findings: Findings) -> None:
    """In a text file, a cell past the headers means that a separator has split a number and shifted its row."""
    headers = grid.rows[header_row]
    headless = [at for at, header in enumerate(headers) if is_blank(header)]
    last = max(set(range(len(headers))).difference(headless))
    for at in headless:
        row = next((row for row in rows if not is_blank(grid.rows[row][at])), None)
        if row is None:
            continue
        place = grid.place(row, at)
        if grid.separator and at > last:
            findings.refuse(
                place,
                Text("This row has more cells than the header.", "Cette ligne a plus de cellules que l'en-tête."),
                Text(
                    "Give each column a header. If numbers hold commas, separate the columns with semicolons.",
                    "Donnez un en-tête à chaque colonne. Si les nombres ont des virgules, séparez les colonnes par "
                    "des points-virgules.",
                ),
            )
            return
        findings.warn(
            f"{place}: this column has no header, and is not read.",
            f"{place} : cette colonne n'a pas d'en-tête, et n'est pas lue.",
        )
