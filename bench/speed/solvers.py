"""How each solver is installed and called.

A form turns a matrix into a call. It does every conversion first, so the call only solves.
"""

import math
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module, invalidate_caches
from typing import Any

import numpy as np

from families import Array, Matrix
from speed.problem import Pairs, Problem


@dataclass(frozen=True)
class Call:
    solve: Callable[[], Any]
    pairs: Callable[[Any], Pairs] = tuple  # of what `solve` returned


Form = Callable[[Problem, Matrix], Call]


@dataclass(frozen=True)
class Peer:
    name: str  # also that of its distribution
    module: str
    dense: Sequence[Form] = ()
    sparse: Sequence[Form] = ()
    has_cost_limit: bool = False

    def forms(self, problem: Problem) -> Sequence[Form]:
        if problem.cost_limit < math.inf and not self.has_cost_limit:
            return ()
        return self.sparse if problem.is_sparse else self.dense


def _from_columns(columns: Array, shape: tuple[int, int]) -> Pairs:
    """Leaves out unmatched rows and padding."""
    columns = np.asarray(columns[: shape[0]], dtype=np.int64)
    rows = np.flatnonzero((columns >= 0) & (columns < shape[1]))
    return rows, columns[rows]


def ours(problem: Problem, matrix: Matrix, threads: int = 1, kernels: str = "auto") -> Call:
    """Only a child process imports bimatch, because the import fixes the kernels."""
    if "bimatch" in sys.modules and os.environ.get("BIMATCH_KERNELS", "auto") != kernels:
        raise RuntimeError("bimatch is already imported with other kernels")
    os.environ["BIMATCH_KERNELS"] = kernels
    bimatch = import_module("bimatch")
    solve, limit = bimatch.maximize if problem.maximize else bimatch.minimize, problem.cost_limit

    def verified(matching: Any) -> Pairs:  # noqa: ANN401
        matching.verify()
        return matching.rows, matching.columns

    def verified_drop_in(answer: Pairs) -> Pairs:
        pairs = _from_columns(answer[0], matrix.shape)
        proved = verified(solve(matrix, size="any", threshold=limit))
        if not math.isclose(*(problem.terms(matrix, one).sum() for one in (pairs, proved))):
            raise ValueError("the drop-in misses the certified optimum")
        return pairs

    if limit == math.inf:
        return Call(lambda: solve(matrix, threads=threads), verified)
    lapjv = bimatch.lapjv
    return Call(lambda: lapjv(matrix, True, limit, False), verified_drop_in)


def _scipy(problem: Problem, matrix: Matrix) -> Call:
    solve = import_module("scipy.optimize").linear_sum_assignment
    costs, limit = problem.costs(matrix), problem.cost_limit
    if limit == math.inf:
        return Call(lambda: solve(costs))

    def under_limit(pairs: Pairs) -> Pairs:
        kept = costs[pairs] < limit
        return pairs[0][kept], pairs[1][kept]

    return Call(lambda: solve(np.minimum(costs, limit)), under_limit)


def _lap(problem: Problem, matrix: Matrix) -> Call:
    solve, costs, limit = import_module("lap").lapjv, problem.costs(matrix), problem.cost_limit
    extend = costs.shape[0] != costs.shape[1]
    return Call(
        lambda: solve(costs, extend, limit, False),
        lambda answer: _from_columns(answer[0], costs.shape),
    )


def _lapjv(dtype: str, problem: Problem, matrix: Matrix) -> Call:
    solve, doubles = import_module("lapjv").lapjv, dtype == "float64"
    square = np.zeros((max(matrix.shape),) * 2, dtype)
    square[: matrix.shape[0], : matrix.shape[1]] = problem.costs(matrix)
    return Call(
        lambda: solve(square, force_doubles=doubles),
        lambda answer: _from_columns(answer[0], matrix.shape),
    )


def _lapx(module: str, dtype: str, problem: Problem, matrix: Matrix) -> Call:
    solve, limit = import_module(module).lapjv, problem.cost_limit
    costs = problem.costs(matrix).astype(dtype, copy=False)
    extend = costs.shape[0] != costs.shape[1]
    return Call(lambda: solve(costs, extend, limit, False))


def _pot(problem: Problem, matrix: Matrix) -> Call:
    """One extra node on the smaller side takes up the surplus at no cost."""
    solve, (rows, columns) = import_module("ot").emd, matrix.shape
    supply, demand = (
        np.append(np.ones(own), [other - own] if other > own else [])
        for own, other in ((rows, columns), (columns, rows))
    )
    costs = np.zeros((len(supply), len(demand)))
    costs[:rows, :columns] = problem.costs(matrix)
    return Call(
        lambda: solve(supply, demand, costs, 2**62, center_dual=False, check_marginals=False),
        lambda plan: np.divmod(np.flatnonzero(plan[:rows, :columns] > 0.5), columns),
    )


def _scipy_sparse(problem: Problem, matrix: Matrix) -> Call:
    solve = import_module("scipy.sparse.csgraph").min_weight_full_bipartite_matching
    costs = problem.costs(matrix).astype(np.float64)
    return Call(lambda: solve(costs))


def _ortools(problem: Problem, matrix: Matrix) -> Call:
    solver = import_module("ortools.graph.python.linear_sum_assignment").SimpleLinearSumAssignment()
    edges, rows = problem.costs(matrix).tocoo(), np.arange(matrix.shape[0])
    solver.add_arcs_with_cost(edges.row, edges.col, edges.data)

    def pairs(status: object) -> Pairs:
        if status != solver.OPTIMAL:
            raise ValueError(status)
        return rows, np.array([solver.right_mate(row) for row in rows.tolist()])

    return Call(solver.solve, pairs)


def _lapmod(search: str, problem: Problem, matrix: Matrix) -> Call:
    """lapmod refuses costs of 10^6 or more. Dividing by a power of two loses nothing."""
    lap, costs = import_module("lap"), problem.costs(matrix)
    data = costs.data / 2.0 ** int(costs.data.max()).bit_length()
    arguments = (costs.shape[0], data, costs.indptr, costs.indices, True, False)
    return Call(
        lambda: lap.lapmod(*arguments, getattr(lap, search)),
        lambda answer: _from_columns(answer[0], costs.shape),
    )


PRECISIONS = ("float64", "float32")
SEARCHES = ("FP_DYNAMIC", "FP_2")
PEERS = (
    *(
        Peer(name, name, [partial(_lapx, name, dtype) for dtype in PRECISIONS], has_cost_limit=True)
        for name in ("lapcpp", "laprust")
    ),
    Peer("lapjv", "lapjv", [partial(_lapjv, dtype) for dtype in PRECISIONS]),
    Peer("POT", "ot", [_pot]),
    Peer("ortools", "ortools.graph.python.linear_sum_assignment", sparse=[_ortools]),
    Peer("SciPy", "scipy.optimize", [_scipy], [_scipy_sparse], has_cost_limit=True),
    Peer("lap", "lap", [_lap], [partial(_lapmod, name) for name in SEARCHES], has_cost_limit=True),
)


def load(peer: Peer, *, install: bool) -> str | None:
    """Imports the peer, so that child processes inherit it. Returns why it cannot be had."""
    try:
        import_module(peer.module)
    except ImportError as error:
        if not install:
            return str(error)
        print(f"installing {peer.name}", file=sys.stderr)
        command = [sys.executable, "-m", "pip", "install", "--quiet", peer.name]
        if subprocess.run(command, stdout=sys.stderr).returncode != 0:
            return "pip could not install it"
        invalidate_caches()
        return load(peer, install=False)
    return None
