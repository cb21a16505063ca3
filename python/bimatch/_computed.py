"""Graphs whose weights are worked out when needed: between points, or by a function."""

import operator
import os
import sys
from collections.abc import Callable
from typing import Any, Literal, Self, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._graph import Graph
from ._inputs import Foreign
from ._weights import EXACT_IN_DOUBLES

Metric: TypeAlias = Literal["euclidean", "sqeuclidean", "manhattan", "cosine", "dot"]
Nodes: TypeAlias = NDArray[np.int64]
BlockFunction: TypeAlias = Callable[[Nodes, Nodes], ArrayLike]


class Points(Graph):
    """Two sets of points, where a pair weighs its distance. Their matrix is never stored.

    `a` gives the rows and `b` the columns. Each is an array, a list or a frame with one point in
    each row, or a vector of points on a line. The coordinates are copied as float64. A frame's
    index gives the labels, and two frames' columns are paired by name if they differ in order.

    The `metric` is "euclidean", "sqeuclidean", "manhattan", "cosine" (1 less the cosine of the
    angle) or "dot" (the dot product).

    >>> Points([[0, 0], [4, 3]], [[4, 0], [0, 1], [9, 9]], metric="euclidean")
    <Points of 2 rows and 3 columns>
    """

    def __new__(cls, a: ArrayLike, b: ArrayLike, *, metric: Metric) -> Self:
        if not isinstance(metric, str):
            raise TypeError(f"metric must be a string, not {type(metric).__name__}")
        rows, columns = _coordinates(a, "a"), _coordinates(_align(a, b), "b")
        # An empty list does not say how many coordinates its points would have.
        if len(rows) == 0:
            rows = np.empty((0, columns.shape[1]))
        if len(columns) > 0 and rows.shape[1] != columns.shape[1]:
            raise InputError(
                f"the points of a have {rows.shape[1]} coordinates, "
                f"but those of b have {columns.shape[1]}"
            )
        graph = cls._from_points(rows, columns.reshape(len(columns), rows.shape[1]), metric)
        graph._reading = (("metric", metric),)
        if _is_pandas(a) or _is_pandas(b):
            graph._axes = (_index(a), _index(b))
        return graph


def _is_pandas(points: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(points, pandas.DataFrame | pandas.Series)


def _index(points: Foreign) -> Foreign:
    return points.index if _is_pandas(points) else None


def _align(a: Foreign, b: Foreign) -> Foreign:
    """`b`, with its columns in the order of `a`: one may have latitude first, the other second."""
    if not all(_is_pandas(points) and points.ndim == 2 for points in (a, b)):
        return b
    ours, theirs = list(a.columns), list(b.columns)
    shared = set(ours) & set(theirs)
    pairs = zip(ours, theirs, strict=False)
    if len(ours) != len(theirs) or all(one == other or one not in shared for one, other in pairs):
        return b
    if len(shared) < len(ours):
        raise InputError(f"the columns of a are {ours}, but those of b are {theirs}")
    return b[ours]


def _frame_cells(points: Foreign, name: str) -> NDArray[np.float64]:
    frame = points.to_frame() if points.ndim == 1 else points
    for column, dtype in frame.dtypes.items():
        if dtype.kind not in "biuf":
            raise TypeError(
                f"the column {column!r} of {name} holds {dtype}, not numbers; "
                "labels belong in the index"
            )
    return np.asarray(frame.to_numpy(np.float64, na_value=np.nan))


def _coordinates(points: Foreign, name: str) -> NDArray[np.float64]:
    if isinstance(points, str | bytes | os.PathLike):
        raise TypeError(f"{name} must hold points, not be a string or path")
    try:
        array = _frame_cells(points, name) if _is_pandas(points) else np.asanyarray(points)
    except ValueError as error:
        raise InputError(f"the points of {name} differ in their numbers of coordinates") from error
    if array.dtype.kind not in "biuf":
        raise TypeError(f"the coordinates of {name} must be real numbers, not {array.dtype}")
    if array.ndim not in (1, 2):
        raise InputError(f"{name} has {array.ndim} dimensions, but a set of points has 1 or 2")
    # NumPy drops the masks of a list's rows.
    if any(map(_is_masked, points if isinstance(points, list | tuple) else [array])):
        raise InputError(f"a coordinate of {name} is masked")
    with np.errstate(over="ignore"):
        return _as_doubles(array[:, None] if array.ndim == 1 else array)


def _is_masked(cells: object) -> bool:
    return hasattr(cells, "mask") and np.ma.is_masked(cells)


def _as_doubles(cells: NDArray[Any]) -> NDArray[np.float64]:
    return np.require(np.asarray(cells), np.float64, ["C", "A"])


class Computed(Graph):
    """A graph whose weights a function gives, a block at a time. Their matrix is never stored.

    `function(rows, columns)` gets two int64 arrays of positions, which need not be consecutive,
    and returns the len(rows) x len(columns) array of their weights, which count as float64. It must
    give the same weight each time. The infinity that repels is no edge.

    The function runs on the thread that solves or verifies. An exception from it stops that call,
    and comes back as itself.

    >>> Computed(lambda rows, columns: np.outer(rows, columns) % 7, (2000, 3000))
    <Computed of 2000 rows and 3000 columns>
    """

    # Held here, where the garbage collector can see a cycle through it.
    _function: BlockFunction

    def __new__(cls, function: BlockFunction, shape: tuple[SupportsIndex, SupportsIndex]) -> Self:
        if not callable(function):
            raise TypeError(f"function must be callable, not {type(function).__name__}")
        try:
            rows, columns = map(operator.index, shape)
        except (TypeError, ValueError):
            raise TypeError(f"shape must be two integers, not {shape!r}") from None
        if max(abs(rows), abs(columns)) >= 2**63:
            raise InputError(f"the shape {shape!r} does not fit int64")
        graph = cls._from_callback(rows, columns)
        graph._function = function
        return graph

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._function, self.shape)

    def _block(self, rows: Nodes, columns: Nodes) -> NDArray[np.float64]:
        """The extension calls this."""
        shape = (len(rows), len(columns))
        return _checked_block(self._function(rows, columns), shape)


def _checked_block(answer: ArrayLike, shape: tuple[int, int]) -> NDArray[np.float64]:
    try:
        block = np.asanyarray(answer)
    except ValueError as error:
        raise InputError("the function returned rows of different lengths") from error
    kind, size = block.dtype.kind, block.dtype.itemsize
    if kind not in "biuf":
        found = block.dtype if block.ndim else type(answer).__name__
        raise TypeError(f"the function must return an array of real numbers, not {found}")
    if block.shape != shape:
        raise InputError(
            f"the function returned shape {block.shape} for {shape[0]} rows and {shape[1]} columns"
        )
    if _is_masked(block):
        raise InputError("the function returned masked cells; use an infinity for no edge")
    if kind != "f" and size == 8 and block.size:
        largest = max(int(block.max()), -int(block.min()))
        if largest > EXACT_IN_DOUBLES:
            raise InputError("the function returned an integer beyond 2**53, which float64 rounds")
    doubles = _as_doubles(block)
    if size > 8 and (np.isinf(doubles) != np.isinf(block)).any():
        raise InputError("the function returned a weight beyond the range of float64")
    return doubles
