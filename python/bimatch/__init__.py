"""The best matching in a weighted bipartite graph, proved optimal.

>>> import bimatch
>>> matching = bimatch.minimize([[4, 1, 3], [2, None, 5]])
>>> matching.rows, matching.columns, matching.weight
(array([0, 1]), array([1, 0]), 3)
>>> matching.verify()
True

`maximize` and `minimize` take arrays, sparse matrices, frames, `Points`, `Computed` weights, a
`Rule`, a file from `read`, or a batch of them. `linear_sum_assignment`, `lapjv`, `lapmod` and
`min_weight_full_bipartite_matching` stand in for SciPy's and lap's functions of those names.
"""

from ._computed import Computed, Points
from ._dropins import lapmod, min_weight_full_bipartite_matching
from ._errors import (
    CertificateError,
    Error,
    FileError,
    InfeasibleError,
    InputError,
    LimitError,
    MemoryLimitError,
    TimeLimitError,
    UnsupportedError,
)
from ._graph import Graph, Rule, read
from ._matching import Matching, verify
from ._native import __version__, lapjv, linear_sum_assignment, maximize, minimize
from ._progress import Progress

__all__ = [
    "CertificateError",
    "Computed",
    "Error",
    "FileError",
    "Graph",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "Matching",
    "MemoryLimitError",
    "Points",
    "Progress",
    "Rule",
    "TimeLimitError",
    "UnsupportedError",
    "__version__",
    "lapjv",
    "lapmod",
    "linear_sum_assignment",
    "maximize",
    "min_weight_full_bipartite_matching",
    "minimize",
    "read",
    "verify",
]

# Tracebacks and pickles name the classes as users do.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
