"""The sparse drop-ins: the checks of SciPy and lap, in front of one compiled solver."""

import math
import sys
import warnings
from typing import Any, Literal, SupportsInt, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._errors import InputError
from ._native import match_compressed

Sparse: TypeAlias = Any  # SciPy is optional, and has no type stubs
Scalar: TypeAlias = Any  # of a NumPy type that depends on the input
Partners = NDArray[np.int32]
Solution = tuple[float, Partners, Partners]

_READ_IN_PLACE = tuple(map(np.dtype, ("float64", "float32", "int64", "int32")))
_LAPMOD_COST_BOUND = 1_000_000


def _vector(array: NDArray[Any], dtype: DTypeLike) -> NDArray[Any]:
    vector = np.ascontiguousarray(array, dtype)
    return vector if vector.flags.aligned else vector.copy()


def _weights(array: NDArray[Any]) -> NDArray[Any]:
    return _vector(array, array.dtype if array.dtype in _READ_IN_PLACE else np.float64)


def _indices(array: NDArray[Any], columns: int) -> NDArray[np.int32]:
    # Narrowing could wrap a bad index into range. The library checks those that fit.
    if array.dtype != np.int32 and array.size and not 0 <= array.min() <= array.max() < columns:
        edge = np.flatnonzero((array < 0) | (array >= columns))[0]
        raise InputError(f"edge {edge} is in column {array[edge]}, but there are {columns} columns")
    return _vector(array, np.int32)


def _canonical(matrix: Sparse) -> Sparse:
    """The same weights as CSR or CSC, each pair stored once. The caller's arrays never change."""
    if matrix.format == "coo":
        matrix = matrix.tocsr()
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    if matrix.dtype.kind == "c":
        matrix = matrix.astype(np.float64)
    return matrix


def _match_fully(matrix: Sparse, maximize: bool) -> Partners:
    """The column of each row, or -1. CSC is solved in place, as the CSR of its transpose."""
    by_rows = matrix.format == "csr"
    across, edges = matrix.shape[1 if by_rows else 0], matrix.nnz
    try:
        solution = match_compressed(
            across,
            _vector(matrix.indptr, np.int64),
            _indices(matrix.indices[:edges], across),
            _weights(matrix.data[:edges]),
            maximize,
            "full",
        )
    except InputError as error:
        if by_rows:
            raise
        raise InputError(f"in the transposed matrix, {error}") from None
    if solution is None:
        raise ValueError("no full matching exists")
    return solution[1] if by_rows else solution[2]


def min_weight_full_bipartite_matching(
    biadjacency: Sparse, maximize: bool = False
) -> tuple[NDArray[np.signedinteger[Any]], NDArray[np.signedinteger[Any]]]:
    """Match all of the smaller side of a sparse matrix at the least total weight, or the greatest.

    Stands in for the function of this name in scipy.sparse.csgraph. The matrix is CSR, CSC or COO.
    Stored zeros are dropped with a warning, and +inf (-inf when maximising) is no edge. Among
    equally good answers, it may pick another.

    Returns (row_ind, col_ind), the ends of the pairs, with the rows ascending.
    Raises ValueError for NaN, the other infinity, or a graph with no such matching.
    """
    sparse = sys.modules.get("scipy.sparse")  # whoever holds such a matrix has imported it
    if sparse is None or not sparse.issparse(biadjacency):
        raise TypeError("graph must be sparse")
    if biadjacency.format not in ("csr", "csc", "coo"):
        raise TypeError("graph must be in CSC, CSR, or COO format.")
    if biadjacency.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {biadjacency.ndim} array")
    matrix = _canonical(biadjacency)
    if not matrix.data[: matrix.nnz].all():
        warnings.warn("explicit zero weights are removed before matching", stacklevel=2)
        matrix = matrix.copy()
        matrix.eliminate_zeros()
    column_of = _match_fully(matrix, maximize)
    rows, columns = matrix.shape
    # SciPy numbers the smaller side in intp, and the other in int32.
    if rows <= columns:
        return np.arange(rows), column_of
    matched = np.flatnonzero(column_of >= 0)
    return matched.astype(np.int32), column_of[matched].astype(np.intp)


def _check_lapmod_costs(n: int, costs: NDArray[Any]) -> None:
    if n == 0:
        raise ValueError("Cost matrix has zero rows.")
    if costs.size == 0:
        raise ValueError("Cost matrix has zero columns.")
    if costs.min() < 0:
        raise ValueError("Cost matrix values must be non-negative.")
    if costs.max() >= _LAPMOD_COST_BOUND:
        raise ValueError(f"Cost matrix values must be less than {_LAPMOD_COST_BOUND}")
    if n < 0:
        raise OverflowError(f"n is {n}, but a count of rows cannot be negative")


def _lapmod_edges(n: int, costs: NDArray[Any], starts: NDArray[Any], indices: NDArray[Any]) -> int:
    """Check that the arrays hold n rows, and count the edges in them."""
    if not costs.ndim == starts.ndim == indices.ndim == 1:
        raise InputError("cc, ii and kk must be 1-dimensional")
    if starts.dtype.kind not in "iu" or indices.dtype.kind not in "iu":
        raise TypeError("ii and kk must hold integers")
    if starts.size <= n:
        raise IndexError(f"ii has {starts.size} entries, but {n} rows need {n + 1}")
    edges = int(starts[n])
    if starts[0] != 0 or not 0 <= edges <= min(costs.size, indices.size):
        raise InputError(
            f"ii runs from {starts[0]} to {edges}, but must start at 0 and stay within "
            f"cc ({costs.size} entries) and kk ({indices.size})"
        )
    return edges


def _in_type_of(costs: NDArray[Any], total: float) -> Scalar:
    """The total in the type that adding up the costs would give, or a wider one if it overflows."""
    kind, dtype = costs.dtype.kind, costs.dtype
    if kind in "iu" and total <= np.iinfo(dtype).max:
        return dtype.type(total)
    if kind in "biu":
        return np.int64(total)
    fits = kind in "fc" and total <= float(np.finfo(dtype).max)
    return dtype.type(total) if fits else np.float64(total)


@overload
def lapmod(
    n: SupportsInt,
    cc: ArrayLike,
    ii: ArrayLike,
    kk: ArrayLike,
    fast: bool = True,
    return_cost: Literal[True] = True,
    fp_version: int = 3,
) -> Solution: ...


@overload
def lapmod(
    n: SupportsInt,
    cc: ArrayLike,
    ii: ArrayLike,
    kk: ArrayLike,
    fast: bool = True,
    *,
    return_cost: Literal[False],
    fp_version: int = 3,
) -> tuple[Partners, Partners]: ...


@overload
def lapmod(
    n: SupportsInt,
    cc: ArrayLike,
    ii: ArrayLike,
    kk: ArrayLike,
    fast: bool = True,
    return_cost: bool = True,
    fp_version: int = 3,
) -> Solution | tuple[Partners, Partners]: ...


def lapmod(
    n: SupportsInt,
    cc: ArrayLike,
    ii: ArrayLike,
    kk: ArrayLike,
    fast: bool = True,
    return_cost: bool = True,
    fp_version: int = 3,
) -> Solution | tuple[Partners, Partners]:
    """Match the rows of a sparse n x n matrix to its columns at the least total cost.

    Stands in for lap.lapmod. Row i has the costs cc[ii[i]:ii[i + 1]], each at least 0 and below
    1,000,000, in the columns kk[ii[i]:ii[i + 1]]. `fast` and `fp_version` choose among lap's
    methods; here there is one. Among equally good answers, it may pick another.

    Returns (total, x, y), or (x, y) if return_cost is false: x[i] is the column of row i and y[j]
    the row of column j. If no matching is perfect, the total is inf, and x and y hold the
    cheapest of the largest matchings, with -1 for the rest.
    """
    rows, costs, starts, indices = int(n), np.asarray(cc), np.asarray(ii), np.asarray(kk)
    weights = _weights(costs)
    _check_lapmod_costs(rows, weights)
    edges = _lapmod_edges(rows, costs, starts, indices)
    starts, indices = _vector(starts[: rows + 1], np.int64), _indices(indices[:edges], rows)
    solution = match_compressed(rows, starts, indices, weights, False, "max")
    assert solution is not None
    total, x, y = solution
    if not return_cost:
        return x, y
    if x.min() < 0:
        return math.inf, x, y
    return _in_type_of(costs, total) if fast else np.float64(total), x, y
