"""The sparse core that the client solves: the edges of a Dask matrix that may matter."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._dask_pricing import Duals, Pricing, excess_of
from ._errors import InfeasibleError
from ._graph import Graph
from ._matching import Matching
from ._weights import Mask


def cover_of(matching: Matching) -> tuple[Mask, Mask] | tuple[None, None]:
    """The vertex cover, if the proof needs one."""
    rows, columns = matching.shape
    if matching.size != "max" or matching.pairs == min(rows, columns):
        return None, None
    return matching._cover(0, rows), matching._cover(1, columns)


class Core:
    """Edges in the order of their cells, which are numbered row by row."""

    def __init__(self, shape: tuple[int, int], sign: int, is_integer: bool) -> None:
        self._shape, self._sign = shape, sign
        self._cells = np.empty(0, np.int64)
        self._weights: NDArray[Any] = np.empty(0, np.int64 if is_integer else np.float64)
        # An edge that broke the duals stays until the optimum improves, so no core comes twice.
        self._pinned = np.empty(0, bool)
        self._record: tuple[float, ...] = ()

    def __len__(self) -> int:
        return len(self._cells)

    def solve(self, options: dict[str, Any]) -> Matching:
        """The optimum, or the best of the largest matchings if none has the size asked for."""
        rows, columns = self._shape
        starts = np.searchsorted(self._cells, np.arange(rows + 1) * columns).astype(np.int64)
        ends = (self._cells % max(columns, 1)).astype(np.int32)
        graph = Graph._from_csr(columns, starts, ends, self._weights)
        solve = _native.maximize if self._sign > 0 else _native.minimize
        try:
            return solve(graph, **options)
        except InfeasibleError:
            largest: dict[str, Any] = options | {"size": "max"}
            return solve(graph, **largest)

    def excess(
        self, cells: NDArray[np.int64], weights: NDArray[Any], duals: list[Duals], pricing: Pricing
    ) -> NDArray[np.float64]:
        rows, columns = np.divmod(cells, self._shape[1])
        return excess_of(weights, duals[0][rows], duals[1][columns], pricing)

    def lacks(self, cells: NDArray[np.int64]) -> Mask:
        places = np.searchsorted(self._cells, cells)
        return np.asarray(np.append(self._cells, -1)[places] != cells)

    def trim(self, most: int, matching: Matching, duals: list[Duals], pricing: Pricing) -> None:
        """Keep the pairs, the pinned edges, and about `most` that are near to tight."""
        if matching.threshold is None:
            record = (matching.pairs, self._sign * matching.weight)
        else:
            record = (0, self._sign * (matching.weight - matching.pairs * matching.threshold))
        if record > self._record:
            self._record, self._pinned = record, np.zeros(len(self), bool)
        if len(self) <= most:
            return
        excess = self.excess(self._cells, self._weights, duals, pricing)
        shuffled = np.random.default_rng(pricing.seed).permutation(len(self))
        by_excess = shuffled[np.argsort(-excess[shuffled], kind="stable")]
        # An edge counts by its rank at the end where it ranks better, so that no node goes short.
        ranks = np.minimum(*map(_ranks, np.divmod(self._cells[by_excess], self._shape[1])))
        kept = self._pinned.copy()
        kept[by_excess[np.argsort(ranks, kind="stable")[:most]]] = True
        kept[np.searchsorted(self._cells, matching.rows * self._shape[1] + matching.columns)] = True
        self._select(kept)

    def add(self, cells: NDArray[np.int64], weights: NDArray[Any], pinned: Mask) -> None:
        self._cells = np.append(self._cells, cells)
        self._weights = np.append(self._weights, weights)
        self._pinned = np.append(self._pinned, pinned)
        self._select(np.unique(self._cells, return_index=True)[1])

    def _select(self, edges: NDArray[Any]) -> None:
        self._cells, self._weights = self._cells[edges], self._weights[edges]
        self._pinned = self._pinned[edges]


def _ranks(nodes: NDArray[np.int64]) -> NDArray[np.int64]:
    """How many times each entry has come before."""
    order = np.argsort(nodes, kind="stable")
    counts = np.bincount(nodes)
    ranks = np.empty(len(nodes), np.int64)
    ranks[order] = np.arange(len(nodes)) - np.repeat(np.cumsum(counts) - counts, counts)
    return ranks
