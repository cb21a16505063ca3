"""Whatever users pass as a graph, as an array or a Graph that the extension can solve.

SciPy and pandas are never imported here: a caller who holds one of their objects has done that.
"""

import os
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _weights
from ._errors import InputError, name_problem
from ._graph import Graph
from ._weights import Mask

Source: TypeAlias = Graph | NDArray[Any]
# An object of a library whose types are not at hand.
Foreign: TypeAlias = Any

_MOST_NODES = 2**31 - 1


def prepare(graph: object) -> Source | tuple[Source, ...] | None:
    """One source, or a tuple of them for a batch. A Dask array gives None: it stays lazy."""
    if is_dask_array(graph):
        return None
    if isinstance(graph, list | tuple):
        if not graph or any(map(_is_graph, graph)):
            return _prepare_batch(graph)
    elif not isinstance(graph, Graph) and not _is_sparse(graph) and not _is_frame(graph):
        graph = _as_array(graph)
        if graph.ndim == 3:
            return _prepare_batch(list(graph))
    return prepare_one(graph)


def _prepare_batch(graphs: Sequence[object]) -> tuple[Source, ...]:
    sources: list[Source] = []
    try:
        for graph in graphs:
            sources.append(prepare_one(graph))
    except Exception as error:
        name_problem(error, len(sources))
        raise
    return tuple(sources)


def prepare_one(graph: object) -> Source:
    """The source of a single problem."""
    if isinstance(graph, Graph):
        return graph
    if _is_sparse(graph):
        return _from_sparse(graph)
    if _is_frame(graph):
        return _from_frame(graph)
    array = _from_rows(graph) if isinstance(graph, list | tuple) else _as_array(graph)
    if array.ndim != 2:
        raise InputError(f"a matrix has 2 dimensions, not {array.ndim}")
    missing = None
    if type(array) is not np.ndarray and np.ma.getmask(array) is not np.ma.nomask:
        missing = np.ma.getmaskarray(array)
    cells, missing = _convert(np.asarray(array), missing)
    return cells if missing is None else Graph._from_matrix(cells, missing)


def _is_graph(item: object) -> bool:
    """Whether an item of a list is a whole problem, rather than a row."""
    if isinstance(item, list | tuple):
        return bool(item) and (isinstance(item[0], list | tuple | range) or _rank(item[0]) > 0)
    return _rank(item) >= 2


def _rank(item: object) -> int:
    return len(getattr(item, "shape", ()))


def _is_sparse(graph: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return hasattr(graph, "tocsr") and sparse is not None and sparse.issparse(graph)


def _is_frame(graph: object) -> bool:
    return isinstance(graph, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_dask_array(graph: object) -> bool:
    return isinstance(graph, getattr(sys.modules.get("dask.array"), "Array", ()))


def _refuse_lazy(graph: Foreign) -> None:
    """NumPy would compute all of a Dask collection without a word."""
    if hasattr(type(graph), "__dask_graph__") and graph.__dask_graph__() is not None:
        raise TypeError(
            f"this {type(graph).__name__} would have to be computed whole; give one Dask array to "
            "maximize or minimize, give many to bimatch.dask.solve_each, or compute() it first"
        )


def _as_array(graph: object) -> NDArray[Any]:
    _refuse_lazy(graph)
    if isinstance(graph, str | bytes | os.PathLike):
        raise TypeError("a string or path is not a graph; use read(path) or Rule(text)")
    if isinstance(graph, Sequence) and not isinstance(graph, memoryview):
        return _from_rows(graph)
    array = np.asanyarray(graph)
    if array.ndim == 0 and array.dtype == object:
        raise TypeError(f"{type(graph).__name__} is not a graph")
    return array


def _from_rows(rows: Sequence[Any]) -> NDArray[Any]:
    if not rows:
        return np.empty((0, 0))
    if "dask" in sys.modules:
        for row in rows:
            _refuse_lazy(row)
    # NumPy would drop the mask of a row, and tolist() turns it into None.
    rows = [row.tolist() if hasattr(row, "mask") else row for row in rows]
    try:
        array = np.array(rows)
    except ValueError as error:
        raise InputError(_why_ragged(rows)) from error
    if array.dtype.kind in "SU" or _weights.may_be_rounded(array):
        return np.array(rows, dtype=object)
    return array


def _why_ragged(rows: Sequence[Any]) -> str:
    for index, row in enumerate(rows):
        if not hasattr(row, "__len__"):
            return f"row {index} must be a list, not {type(row).__name__}"
        if len(row) != len(rows[0]):
            return f"row {index} has length {len(row)}, but row 0 has length {len(rows[0])}"
    return "the cells of a matrix must be numbers, not lists"


def _convert(cells: NDArray[Any], missing: Mask | None) -> tuple[NDArray[Any], Mask | None]:
    def locate(position: int) -> tuple[int, int]:
        return divmod(position, int(cells.shape[1]))

    if cells.dtype == object:
        return _weights.from_objects(cells, missing, locate)
    return _weights.from_numbers(cells, missing, locate), missing


def _from_frame(frame: Foreign) -> Graph:
    dtypes = set(frame.dtypes)
    if len(dtypes) <= 1 and all(isinstance(dtype, np.dtype) for dtype in dtypes):
        cells, missing = _convert(frame.to_numpy(), None)
    else:
        cells, missing = _convert(*_join_columns([column for _, column in frame.items()]))
    graph = Graph._from_matrix(cells) if missing is None else Graph._from_matrix(cells, missing)
    graph._axes = (frame.index, frame.columns)
    return graph


def _split_column(column: Foreign) -> tuple[NDArray[Any], Mask]:
    """The cells of a column, and which of them are NA."""
    if isinstance(column.dtype, np.dtype):
        return column.to_numpy(), np.zeros(len(column), bool)
    dtype = getattr(column.dtype, "numpy_dtype", np.dtype(object))
    if dtype.kind in "biuf":
        return column.to_numpy(dtype, na_value=dtype.type(0)), column.isna().to_numpy()
    return column.astype(object).to_numpy(), column.isna().to_numpy()


def _join_columns(columns: list[Foreign]) -> tuple[NDArray[Any], Mask | None]:
    parts, masks = zip(*map(_split_column, columns), strict=True)
    missing = np.stack(masks, axis=1)
    kinds = {part.dtype.kind for part in parts}
    cells = np.stack(parts, axis=1) if kinds <= set("biuf") else None
    if cells is None or (kinds != {"f"} and _is_inexact_join(cells, kinds)):
        cells = np.stack([column.astype(object).to_numpy() for column in columns], axis=1)
    return cells, missing if missing.any() else None


def _is_inexact_join(cells: NDArray[Any], kinds: set[str]) -> bool:
    """NumPy joins integers with floats, and also int64 with uint64, as floats."""
    return cells.dtype.kind == "f" and ("f" not in kinds or _weights.may_be_rounded(cells))


def _as_csr(matrix: Foreign) -> Foreign:
    """Sorted rows without duplicates that keep the stored zeros. `matrix` is left as it is."""
    if matrix.format == "dia":
        # SciPy drops the zeros of diagonals, so it is given the cells' positions to convert.
        positions = np.arange(1, matrix.data.size + 1).reshape(matrix.data.shape)
        csr = type(matrix)((positions, matrix.offsets), shape=matrix.shape).tocsr()
        csr.data = matrix.data.ravel()[csr.data - 1]
    else:
        csr = matrix.tocsr()
    if not csr.has_canonical_format:
        csr = csr.copy()
        csr.sum_duplicates()
    return csr


def _from_sparse(matrix: Foreign) -> Graph:
    if len(matrix.shape) != 2:
        raise InputError(f"a sparse matrix has 2 dimensions, not {len(matrix.shape)}")
    if max(matrix.shape) > _MOST_NODES:
        raise InputError(f"a sparse matrix has at most {_MOST_NODES} rows and columns")
    csr = _as_csr(matrix)
    # Always a copy, since SciPy rewrites it in place and the library trusts it.
    starts = np.array(csr.indptr, np.int64)

    def locate(position: int) -> tuple[object, object]:
        return np.searchsorted(starts, position, "right") - 1, csr.indices[position]

    weights = _weights.from_numbers(csr.data[: starts[-1]], None, locate)
    columns = np.require(csr.indices, np.int32, ["C", "A"])
    return Graph._from_csr(csr.shape[1], starts, columns, np.ascontiguousarray(weights))
