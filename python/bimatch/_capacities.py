"""The keywords `row_capacity` and `column_capacity`, applied to a view of the caller's graph."""

import numbers
import os
import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, name_problem
from ._graph import Graph, existing_path
from ._inputs import Foreign, Source

_SIDES = ("row", "column")


def apply(
    source: Source | tuple[Source, ...], rows: object, columns: object
) -> Graph | tuple[Graph, ...]:
    """The source, or each of a batch, with capacities. The extension calls this."""
    if not isinstance(source, tuple):
        return apply_one(source, rows, columns)
    graphs: list[Graph] = []
    try:
        for one in source:
            graphs.append(apply_one(one, rows, columns))
    except Exception as error:
        name_problem(error, len(graphs))
        raise
    return tuple(graphs)


def apply_one(source: Source, rows: object, columns: object) -> Graph:
    """A new graph on the same edges, so that one which others share stays as it is."""
    if isinstance(source, Graph):
        graph = Graph._view_of(source)
        graph._axes, graph._reading = source._axes, source._reading
    else:
        graph = Graph._from_matrix(source)
    for side, value in enumerate((rows, columns)):
        if not isinstance(value, str | bytes | os.PathLike):
            if value is not None:
                graph._set_capacities(side, _as_array(graph, side, value))
        elif graph._axes is None:
            graph._read_capacities(side, existing_path(value), dict(graph._reading))
        else:
            raise TypeError(f"with a frame, give {_SIDES[side]}_capacity as a Series, not a file")
    return graph


def _as_array(graph: Graph, side: int, value: Foreign) -> NDArray[np.int64]:
    """One capacity for each node, or a single one for them all."""
    noun, count = _SIDES[side], graph.shape[side]
    if isinstance(value, Mapping | getattr(sys.modules.get("pandas"), "Series", Mapping)):
        return _by_label(graph, side, value.items())
    if not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        return np.array([_whole(value, f"{noun}_capacity")], np.int64)
    array = np.asanyarray(value, None if isinstance(value, np.ndarray) else object)
    if array.shape != (count,):
        raise InputError(f"{noun}_capacity has shape {array.shape}, but there are {count} {noun}s")
    if type(array) is np.ndarray and array.dtype.kind == "i" and (array >= 0).all():
        return np.array(array, np.int64)
    entries = enumerate(array.tolist())
    return np.array([_whole(entry, f"{noun}_capacity[{at}]") for at, entry in entries], np.int64)


def _by_label(graph: Graph, side: int, items: Iterable[tuple[Any, Any]]) -> NDArray[np.int64]:
    noun = _SIDES[side]
    labels = graph._labels(side, np.arange(graph.shape[side]))
    known = set(labels)
    if len(known) < len(labels):
        raise InputError(f"the {noun}s' labels repeat, so give {noun}_capacity as an array")
    given: dict[object, int] = {}
    for key, value in items:
        # A file's labels are text even where they look like numbers.
        label = key if key in known else str(key)
        if label not in known:
            raise InputError(f"{noun}_capacity names {key!r}, which is not a {noun}")
        if label in given:
            raise InputError(f"{noun}_capacity names {key!r} twice")
        given[label] = _whole(value, f"{noun}_capacity[{key!r}]")
    for label in labels:
        if label not in given:
            raise InputError(f"{noun}_capacity has no entry for {noun} {label!r}")
    return np.array([given[label] for label in labels], np.int64)


def _whole(value: Foreign, name: str) -> int:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    number: Any = value
    if not 0 <= number < 2**63 or number != int(number):
        raise InputError(f"{name} must be a whole number from 0 to 2**63 - 1, not {value!r}")
    return int(number)
