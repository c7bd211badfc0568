"""From policies to model points (regroupement des contrats)."""

from pycore.grouping.cells import Grouping, exact_cells, fewest_points
from pycore.grouping.clustering import cluster

__all__ = ["Grouping", "cluster", "exact_cells", "fewest_points"]
