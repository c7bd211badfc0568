"""What a study hands to a valuation, as grids that a workbook's tables could be."""

from collections.abc import Mapping, Sequence

from vigie_workbook.cells.grid import Cell, Grid
from vigie_workbook.experience.job import Experience, Study
from vigie_workbook.savings.tables import MODEL_POINTS

_CARRIED = ("id", "product", "sex", "reserve", "premium", "guaranteed_rate")


def _grid(name: str, columns: Mapping[str, Sequence[Cell]]) -> Grid:
    return Grid(name, [list(columns), *zip(*columns.values(), strict=True)])


def points_in_force(study: Study) -> Grid | None:
    """A model point for each sound contract in force at the study's end. None without one, or without ages or reserves.

    From snapshots, the premium is the last year's. A blank reserve stays blank.
    """
    history = study.histories[0]
    table, held = history.table, history.in_force
    if held.age is None or "reserve" not in table or not held.rows.size:
        return None
    columns = {"age": held.age.tolist(), "seniority": held.seniority.tolist(), "count": [1] * held.rows.size}
    for key in (key for key in _CARRIED if key in table):
        columns[key] = [cell if cell == cell else None for cell in table[key][held.rows].tolist()]
    return _grid(MODEL_POINTS.key, columns)


def fitted_tables(result: Experience) -> tuple[dict[str, Grid], float | None]:
    """Each fitted law by the key of its table; and the abatement on the study's life table, if there is one."""
    tables = {key: law.table().columns for key, law in result.laws.items()}
    grids = {key: _grid(key, {name: cells.tolist() for name, cells in each.items()}) for key, each in tables.items()}
    return grids, result.abatement
