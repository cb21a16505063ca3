"""The benchmark families: seeded cost matrices and edge lists, all to be minimised.

Each entry of DENSE maps (n, rng) to a float64 matrix; each entry of SPARSE maps (n, rng) to
an n-by-n CSR matrix of positive integers that has a perfect matching.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import sparse
from scipy.spatial.distance import cdist

Array: TypeAlias = NDArray[Any]
Matrix: TypeAlias = Any  # an array or a CSR matrix: SciPy has no types
Family: TypeAlias = Callable[[int, Generator], Matrix]
Cost: TypeAlias = Callable[[Array, Array], Array]


def _integers(top: int) -> Family:
    return lambda n, rng: rng.integers(0, top + 1, (n, n)).astype(float)


def _low_rank(n: int, rng: Generator) -> Matrix:
    factors = rng.random((n, 4))
    return factors @ factors.T


def _embeddings(n: int, rng: Generator) -> Matrix:
    centres = rng.normal(size=(20, 64))
    a, b = (centres[rng.integers(0, 20, n)] + rng.normal(size=(n, 64)) for _ in range(2))
    return cdist(a, b, "cosine")


def _blob_to_grid(n: int, rng: Generator) -> Matrix:
    side = int(np.ceil(np.sqrt(n)))
    grid = np.stack(np.divmod(np.arange(n), side), axis=1) / side
    centres = rng.random((8, 2))
    points = centres[rng.integers(0, 8, n)] + 0.05 * rng.normal(size=(n, 2))
    return cdist(points, grid, "sqeuclidean")


DENSE: dict[str, Family] = {
    "uniform": lambda n, rng: rng.random((n, n)),
    "int-50": _integers(50),
    "int-500": _integers(500),
    "int-1e6": _integers(10**6),
    "geometric": lambda n, rng: cdist(rng.random((n, 2)), rng.random((n, 2))),
    "disjoint": lambda n, rng: cdist(rng.random((n, 2)), rng.random((n, 2)) + np.array([1, 0])),
    "blob-to-grid": _blob_to_grid,
    "embeddings": _embeddings,
    "low-rank": _low_rank,
    "machol-wien": lambda n, rng: np.outer(np.arange(1.0, n + 1), np.arange(1.0, n + 1)),
    "wide": lambda n, rng: rng.random((n // 2, 2 * n)),
}


def _edges(n: int, rows: Array, cols: Array, cost: Cost) -> Matrix:
    """Drop repeated pairs, then give each pair the cost that `cost(rows, cols)` returns."""
    cells = np.sort(rows.astype(np.int64) * n + cols)  # np.unique hashes, which is far slower
    rows, cols = np.divmod(cells[np.append(True, cells[1:] != cells[:-1])], n)
    return sparse.csr_matrix((cost(rows, cols).astype(np.int64), (rows, cols)), shape=(n, n))


def _random_graph(n: int, rng: Generator, degree: int, cost: Cost) -> Matrix:
    cols = rng.integers(0, n, (n, degree))
    cols[:, 0] = rng.permutation(n)
    return _edges(n, np.repeat(np.arange(n), degree), cols.ravel(), cost)


def _log_degree(draw: Callable[[Generator, int], Array]) -> Family:
    """The Goldberg-Kennedy shape: degree 2 log2(2n), costs from `draw(rng, count)`."""
    return lambda n, rng: _random_graph(
        n, rng, int(2 * np.log2(2 * n)), lambda r, _: draw(rng, len(r))
    )


def _fixed_cost(n: int, rng: Generator) -> Matrix:
    return _random_graph(n, rng, min(n // 8, 256), lambda r, c: (r + 1) * (c + 1))


def _picture(n: int, rng: Generator) -> Matrix:
    """Checkerboard pixels of a smooth noisy image, joined to their four neighbours."""
    half = int(np.sqrt(n / 2))
    side, n = 2 * half, 2 * half * half
    y, x = np.mgrid[:side, :side]
    grey = (128 + 90 * np.sin(x / 23) * np.cos(y / 31) + rng.normal(0, 8, x.shape)).astype(int)
    black = (x + y) % 2 == 0
    rows, cols, costs = [], [], []
    for dy, dx in ((0, 1), (1, 0), (0, -1), (-1, 0)):
        ok = black & (y + dy >= 0) & (y + dy < side) & (x + dx >= 0) & (x + dx < side)
        py, px = y[ok], x[ok]
        rows.append((py * side + px) // 2)
        cols.append(((py + dy) * side + px + dx) // 2)
        costs.append(1 + abs(grey[py, px] - grey[py + dy, px + dx]))
    ends = np.concatenate(rows), np.concatenate(cols)
    return sparse.csr_matrix((np.concatenate(costs).astype(np.int64), ends), shape=(n, n))


SPARSE: dict[str, Family] = {
    "high-cost": _log_degree(lambda rng, k: rng.integers(1, 10**8 + 1, k)),
    "low-cost": _log_degree(lambda rng, k: rng.integers(1, 101, k)),
    "two-cost": _log_degree(lambda rng, k: np.where(rng.random(k) < 0.5, 100, 10**8)),
    "fixed-cost": _fixed_cost,
    "picture": _picture,
}


def instance(name: str, n: int) -> Matrix:
    return (DENSE | SPARSE)[name](n, np.random.default_rng(n))
