"""The best matching in a weighted bipartite graph, proved optimal."""

from ._dropins import lapmod, min_weight_full_bipartite_matching
from ._native import __version__, lapjv, linear_sum_assignment

__all__ = [
    "__version__",
    "lapjv",
    "lapmod",
    "linear_sum_assignment",
    "min_weight_full_bipartite_matching",
]
