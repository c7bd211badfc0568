"""Functions that take a whole workbook's tables, each as a range."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

from vigie_addin.functions.arguments import CURVE_HELP, curve_grid, is_single
from vigie_addin.functions.catalogue import Result, worksheet_function
from vigie_workbook.cells.grid import Grid, is_blank
from vigie_workbook.inputs.book import Book
from vigie_workbook.inputs.declarations import TableSpec
from vigie_workbook.inputs.mapping import INPUT_MAPPING
from vigie_workbook.language import Text
from vigie_workbook.savings.tables import CURVE, LAWS, MODEL_POINTS, SURRENDER_COUNT

_LAWS = (*LAWS, SURRENDER_COUNT)
_HYPOTHESES = Text("Keys and values in two columns.", "Clés et valeurs sur deux colonnes.")


def of_a_book(
    help: Text,
    optional: Sequence[TableSpec],
    spill: tuple[int, int] = (1, 1),
    not_in_example: Sequence[str] = (),
    required: Sequence[TableSpec] = (MODEL_POINTS, CURVE),
) -> Callable[[Callable[[Book], Result]], Callable[..., Any]]:
    """Its arguments are the hypotheses, the `required` tables, the `optional` ones, and last a mapping of headers."""
    optional = (*optional, INPUT_MAPPING)
    specs = (*required, *optional)
    helps = {"hypotheses": _HYPOTHESES} | {spec.key: _help(spec) for spec in specs}
    # An empty text is an empty table. LibreOffice would pass an argument that is skipped as 0.
    example = ", ".join('""' if key in not_in_example else f"{{{key}}}" for key in helps)
    defaults = [inspect.Parameter.empty] * (len(helps) - len(optional)) + [None] * len(optional)
    parameters = [
        inspect.Parameter(key, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=default)
        for key, default in zip(helps, defaults, strict=True)
    ]

    def declare(answer: Callable[[Book], Result]) -> Callable[..., Any]:
        def compute(**grids: Grid) -> Result:
            # Each argument is named after its table, as a sheet would be.
            return answer(Book(answer.__name__, [_as_table(grid) for grid in grids.values()]))

        compute.__name__ = compute.__qualname__ = answer.__name__
        vars(compute)["__signature__"] = inspect.Signature(parameters)
        return worksheet_function(help, example, spill, **helps)(compute)

    return declare


def _help(spec: TableSpec) -> Text:
    if spec.key == CURVE.key:
        return CURVE_HELP
    en, fr = (", or one rate", ", ou un taux unique") if spec in _LAWS else ("", "")
    return Text(
        f"As on the sheet {spec.sheet.en}, with its header row{en}.",
        f"Comme sur la feuille {spec.sheet.fr}, avec ses en-têtes{fr}.",
    )


def _as_table(grid: Grid) -> Grid:
    if grid.name == CURVE.key:
        return curve_grid(grid)
    if grid.name in (law.key for law in _LAWS) and is_single(grid) and not is_blank(grid.rows[0][0]):
        return Grid(grid.name, [["rate"], *grid.rows], grid.top - 1, grid.left)
    return grid


def with_warnings(rows: list[list[Any]], warnings: Sequence[str]) -> Result:
    """The count shows even in a range that is too short for the warnings themselves."""
    shown = [[name, "not assessed" if figure is None else figure] for name, figure in rows]
    return [*shown, ["warnings", len(warnings)], *(["warning", each] for each in warnings)]
