"""The answer to a problem. The extension makes it, and holds `rows`, `columns` and `weight`."""

import operator
from collections.abc import Iterator
from typing import Any, Literal, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._capacities import apply_one
from ._errors import InfeasibleError, UnsupportedError
from ._graph import Graph, existing_path, native_path
from ._inputs import prepare_one
from ._lazy import lazy
from ._types import Capacity, FilePath, GraphLike, ProgressCallback

_ROWS, _COLUMNS = 0, 1
_SIDES = ("row", "column")
# The longest array that a rule gives.
_MOST_LISTED = 2**22
_PAIRS_AT_A_TIME = 4096
# What a pickle holds beside the pairs.
_PICKLED = (
    *("sense", "size", "threshold", "engine", "seconds", "stats"),
    *("gap", "price", "row_duals", "column_duals", "row_labels", "column_labels"),
    *("row_capacity", "column_capacity", "unmatched_row_labels", "unmatched_column_labels"),
)


class Matching(_native.Result):
    """An optimal matching and its proof, as `maximize` and `minimize` return it.

    Pair `k` joins `rows[k]` to `columns[k]`, which are positions counted from 0. The matching keeps
    its input alive and does not copy it: `weights`, `gap` and `verify()` read it again.

    A rule's pairs are not stored, and its arrays are refused beyond 2**22 entries. Use `pairs`,
    `column_of`, `row_of`, `iter_pairs` and `weight_counts`, which work at any size.
    """

    _is_unpickled = False

    @lazy
    def sense(self) -> Literal["maximize", "minimize"]:
        """The function that was called."""
        return self._facts["sense"]

    @lazy
    def size(self) -> str | int:
        """The size that was asked for: "max", "full", "any" or a number of pairs."""
        size = self._facts["size"]
        return int(size) if size.isdigit() else size

    @lazy
    def threshold(self) -> int | float | None:
        """What a pair had to beat under size "any", and None for other sizes."""
        text = self._facts["threshold"]
        return None if text is None else type(self.price)(text)

    @lazy
    def engine(self) -> str:
        """The engine that ran."""
        return self._facts["engine"]

    @lazy
    def seconds(self) -> float:
        """The time that solving took."""
        return self._facts["seconds"]

    @lazy
    def stats(self) -> dict[str, int]:
        """The engine's counters, whose names may change between versions."""
        return self._facts["stats"]

    @lazy
    def weights(self) -> NDArray[Any]:
        """The weight of each pair, as int64 or float64."""
        return self._list_all(2)

    @lazy
    def row_labels(self) -> list[object]:
        """`rows`, as the frame or file names them."""
        return self._labels(_ROWS, self.rows)

    @lazy
    def column_labels(self) -> list[object]:
        """`columns`, as the frame or file names them."""
        return self._labels(_COLUMNS, self.columns)

    @lazy
    def row_capacity(self) -> NDArray[np.int64] | None:
        """The most pairs that each row could be in, or None if none were given."""
        return self._capacities(_ROWS, self.shape[_ROWS])

    @lazy
    def column_capacity(self) -> NDArray[np.int64] | None:
        """The same for the columns."""
        return self._capacities(_COLUMNS, self.shape[_COLUMNS])

    @lazy
    def unmatched_rows(self) -> NDArray[np.int64]:
        """The rows that are in no pair, ascending."""
        return self._unmatched(_ROWS)

    @lazy
    def unmatched_columns(self) -> NDArray[np.int64]:
        """The columns that are in no pair, ascending."""
        return self._unmatched(_COLUMNS)

    @lazy
    def unmatched_row_labels(self) -> list[object]:
        """`unmatched_rows`, as the frame or file names them."""
        return self._labels(_ROWS, self.unmatched_rows)

    @lazy
    def unmatched_column_labels(self) -> list[object]:
        """`unmatched_columns`, as the frame or file names them."""
        return self._labels(_COLUMNS, self.unmatched_columns)

    @lazy
    def gap(self) -> float:
        """No matching is better by more than this; 0 for integers. The first read verifies."""
        return self._verify({})

    @lazy
    def price(self) -> int | float:
        """The price p of a pair.

        With the duals u and v, every edge has w <= p + u + v when maximising and w >= p - u - v
        when minimising, with equality on the pairs. With capacities, the pairs have the opposite
        inequality instead.
        """
        return self._facts["price"]

    @lazy
    def row_duals(self) -> NDArray[Any]:
        """The dual of every row: float64, int64, or Python ints where one needs over 64 bits."""
        return self._all_duals(_ROWS)

    @lazy
    def column_duals(self) -> NDArray[Any]:
        """The dual of every column, like `row_duals`."""
        return self._all_duals(_COLUMNS)

    def row_dual(self, row: SupportsIndex) -> int | float:
        """The dual of one row: at least 0, and 0 unless it is filled."""
        row = self._node(_ROWS, row)
        return self.row_duals.item(row) if self._is_listed else self._dual(_ROWS, row)

    def column_dual(self, column: SupportsIndex) -> int | float:
        """The dual of one column."""
        column = self._node(_COLUMNS, column)
        return self.column_duals.item(column) if self._is_listed else self._dual(_COLUMNS, column)

    def column_of(self, row: SupportsIndex) -> int | None:
        """The least partner of a row, or None if it has none."""
        column = self._partner(_ROWS, self._node(_ROWS, row))
        return None if column < 0 else column

    def row_of(self, column: SupportsIndex) -> int | None:
        """The least partner of a column, or None if it has none."""
        row = self._partner(_COLUMNS, self._node(_COLUMNS, column))
        return None if row < 0 else row

    def iter_pairs(
        self, *, rows: range | None = None, columns: range | None = None
    ) -> Iterator[tuple[int, int, int | float]]:
        """Stream (row, column, weight) for a range of rows or of columns, in that side's order.

        With no range, all the pairs come in the order of their rows. Unmatched nodes take no time.
        """
        if rows is not None and columns is not None:
            raise TypeError("give a range of rows or of columns, not both")
        side, nodes = (_ROWS, rows) if columns is None else (_COLUMNS, columns)
        count = self.shape[side]
        if nodes is None:
            nodes = range(count)
        if not isinstance(nodes, range) or nodes.step != 1:
            raise TypeError(f"{_SIDES[side]}s must be a range with step 1, not {nodes!r}")
        return self._stream(side, max(nodes.start, 0), min(nodes.stop, count))

    def weight_counts(
        self,
        *,
        time_limit: float | None = None,
        memory_limit: int | str | None = None,
        progress: ProgressCallback | None = None,
    ) -> dict[int | float, int]:
        """How many pairs have each weight, ascending. A rule's pairs are counted, not visited."""
        most = self.pairs if self._is_listed else _MOST_LISTED + 1
        options = {"time_limit": time_limit, "memory_limit": memory_limit, "progress": progress}
        counts, _, weights = self._list_weights(most, options)
        if len(counts) > _MOST_LISTED and not self._is_listed:
            raise UnsupportedError(f"the pairs have over {_MOST_LISTED} different weights")
        return dict(zip(weights.tolist(), counts.tolist(), strict=True))

    def verify(
        self,
        *,
        time_limit: float | None = None,
        memory_limit: int | str | None = None,
        progress: ProgressCallback | None = None,
    ) -> Literal[True]:
        """Check the proof against the input as it is now, with code that no engine uses.

        Sets `gap` and returns True, or raises CertificateError.
        """
        self._require_graph()
        vars(self).pop("gap", None)
        options = {"time_limit": time_limit, "memory_limit": memory_limit, "progress": progress}
        vars(self)["gap"] = self._verify(options)
        return True

    def save_certificate(self, path: FilePath) -> None:
        """Write the proof for `bimatch.verify` or the command. The file is replaced atomically."""
        self._write("certificate", path)

    def save_report(self, path: FilePath) -> None:
        """Verify, and write one HTML page for people. The file is replaced atomically.

        Nodes have the labels of a file from `read`, but a frame's appear by position.
        """
        self.verify()
        self._write("html", path)

    def __len__(self) -> int:
        return self.pairs

    def __repr__(self) -> str:
        rows, columns = self.shape
        return (
            f"<Matching of {self.pairs} pair{'' if self.pairs == 1 else 's'} in {rows} x {columns}:"
            f" weight={self.weight!r}, sense={self.sense!r}, size={self.size!r},"
            f" engine={self.engine!r}>"
        )

    def __reduce__(self) -> tuple[object, ...]:
        if not self._is_listed:
            raise TypeError("a rule's matching cannot be pickled; use save_certificate()")
        pairs = self._list_pairs(_ROWS, 0, self.shape[_ROWS], self.pairs)
        state = {name: getattr(self, name) for name in _PICKLED}
        return _restore, (self.shape, *pairs), state | {"_is_unpickled": True}

    def _require_graph(self) -> None:
        if self._is_unpickled:
            raise UnsupportedError(
                "a pickled or copied matching has no graph; it was verified when it was pickled"
            )

    def _write(self, format: str, path: FilePath) -> None:
        self._require_graph()
        reading = self._source._reading if isinstance(self._source, Graph) else ()
        self._save(format, native_path(path), dict(reading))

    def _unmatched(self, side: int) -> NDArray[np.int64]:
        count = self.shape[side]
        if self._can_list(count):
            free = np.ones(count, bool)
            free[self.columns if side == _COLUMNS else self.rows] = False
            return np.flatnonzero(free)
        if count == self.pairs:
            return np.empty(0, np.int64)
        raise UnsupportedError(f"{count} {_SIDES[side]}s are too many to search for unmatched ones")

    def _total_capacity(self, side: int) -> int:
        capacities = self._capacities(side, self.shape[side])
        return self.shape[side] if capacities is None else sum(capacities.tolist())

    def _node(self, side: int, node: SupportsIndex) -> int:
        position, count = operator.index(node), self.shape[side]
        if not 0 <= position < count:
            raise IndexError(f"there is no {_SIDES[side]} {position} among {count}")
        return position

    def _labels(self, side: int, nodes: NDArray[np.int64]) -> list[object]:
        if isinstance(self._source, Graph):
            return self._source._labels(side, nodes)
        return list(nodes.tolist())

    def _can_list(self, count: int) -> bool:
        return self._is_listed or count <= _MOST_LISTED

    def _list_all(self, part: int) -> NDArray[Any]:
        """The rows, columns or weights. The extension calls this too, for a rule."""
        if not self._can_list(self.pairs):
            raise UnsupportedError(
                f"{self.pairs} pairs are too many for an array; "
                "use column_of(), row_of(), iter_pairs() or weight_counts()"
            )
        return self._list_pairs(_ROWS, 0, self.shape[_ROWS], self.pairs)[part]

    def _all_duals(self, side: int) -> NDArray[Any]:
        count, name = self.shape[side], _SIDES[side]
        if not self._can_list(count):
            raise UnsupportedError(f"{count} {name}s are too many for an array; use {name}_dual()")
        duals = self._duals(side, count)
        if duals is None:
            return np.array([self._dual(side, node) for node in range(count)], dtype=object)
        return duals

    def _stream(self, side: int, first: int, end: int) -> Iterator[tuple[int, int, int | float]]:
        most = self.pairs + 1 if self._is_listed else _PAIRS_AT_A_TIME
        while first < end:
            parts = self._list_pairs(side, first, end, most)
            yield from zip(*(part.tolist() for part in parts), strict=True)
            first = int(parts[side][-1]) + 1 if len(parts[side]) == most else end

    def _shortage(self, message: str) -> InfeasibleError:
        """The exception for a result that proves no matching exists. The extension calls this."""
        error = InfeasibleError(message)
        if self.size != "full":
            return error
        side = _ROWS if self._total_capacity(_ROWS) <= self._total_capacity(_COLUMNS) else _COLUMNS
        other = 1 - side
        error.side = f"{_SIDES[side]}s"
        if self._can_list(self.shape[other]):
            error.nodes = np.flatnonzero(~self._cover(side, self.shape[side]))
            error.partners = np.flatnonzero(self._cover(other, self.shape[other]))
            error.node_labels = self._labels(side, error.nodes)
            error.partner_labels = self._labels(other, error.partners)
        return error


def _restore(
    shape: tuple[int, int], rows: NDArray[Any], columns: NDArray[Any], weights: NDArray[Any]
) -> Matching:
    """A matching on the graph of the pickled pairs alone, whose only largest matching they are."""
    starts = np.searchsorted(rows, np.arange(shape[_ROWS] + 1)).astype(np.int64)
    weights = np.array(weights, weights.dtype.newbyteorder("="))
    graph = Graph._from_csr(shape[1], starts, columns.astype(np.int32), weights)
    if len(np.unique(rows)) == len(np.unique(columns)) == len(rows):
        return _native.maximize(graph)
    loads = np.bincount(columns, minlength=shape[_COLUMNS])
    return _native.maximize(graph, row_capacity=np.diff(starts), column_capacity=loads)


def verify(
    graph: GraphLike,
    certificate: FilePath,
    *,
    row_capacity: Capacity | None = None,
    column_capacity: Capacity | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: ProgressCallback | None = None,
) -> Matching:
    """Check a saved certificate against a graph, and return the matching that it proves optimal.

    The certificate states its own question: see the matching's `sense`, `size`, `threshold` and
    capacities. If either capacity is given here, the certificate's must be the same on both sides.

    Raises CertificateError if the proof fails, InputError if the file is malformed, and
    InfeasibleError if what it proves is that no matching has its size.
    """
    options = {"time_limit": time_limit, "memory_limit": memory_limit, "progress": progress}
    source = prepare_one(graph)
    if row_capacity is not None or column_capacity is not None:
        source = apply_one(source, row_capacity, column_capacity)
    matching, gap = _native.load(source, existing_path(certificate), options)
    vars(matching)["gap"] = gap
    return matching
