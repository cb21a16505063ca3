"""What a call from Python costs beside SciPy's: time on a small matrix, memory on a large one."""

import math
import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

import bimatch
import report
from measure import Run, compare, peak_bytes, reset_peak

Matrix = NDArray[np.floating[Any]]

SMALL_SIDE = 8
SMALL_MATRICES = 1000
MEMORY_TARGET = 0.1
LAYOUTS = ("float64, C", "float64, Fortran", "float32, C", "float32, Fortran")
SOLVERS: dict[str, Callable[[Matrix], Any]] = {
    "SciPy": linear_sum_assignment,
    "drop-in": bimatch.linear_sum_assignment,
    "minimize": bimatch.minimize,
}


def uniform(side: int, layout: str, seed: int = 0) -> Matrix:
    dtype, order = layout.split(", ")
    matrix = np.random.default_rng(seed).random((side, side)).astype(dtype, copy=False)
    return matrix if order == "C" else matrix.T


def weight(matrix: Matrix, answer: bimatch.Matching | tuple[Any, Any]) -> float:
    pairs = (answer.rows, answer.columns) if isinstance(answer, bimatch.Matching) else answer
    return math.fsum(matrix[pairs])


def time_calls(solver: str, matrices: list[Matrix]) -> Run:
    """The matrices differ, so that the processor cannot learn the branches of one."""
    solve = SOLVERS[solver]
    total = math.fsum(weight(matrix, solve(matrix)) for matrix in matrices)
    started = time.perf_counter()
    for matrix in matrices:
        solve(matrix)
    return Run((time.perf_counter() - started) / len(matrices), total)


def time_row(layout: str, repeats: int) -> dict[str, str]:
    matrices = [uniform(SMALL_SIDE, layout, seed) for seed in range(SMALL_MATRICES)]
    runs = compare({name: partial(time_calls, name, matrices) for name in SOLVERS}, repeats)
    ratio = runs["drop-in"].seconds / runs["SciPy"].seconds
    return {
        "matrix": f"{SMALL_SIDE} x {SMALL_SIDE}",
        "layout": layout,
        **{f"{name} µs": f"{run.seconds * 1e6:.2f}" for name, run in runs.items()},
        "drop-in / SciPy": f"{ratio:.2f}",
        "at most 1": "yes" if ratio <= 1 else "no",
    }


def first_call(solver: str, side: int, layout: str) -> Run:
    matrix = uniform(side, layout)
    before, started = reset_peak(), time.perf_counter()
    answer = SOLVERS[solver](matrix)
    seconds, added = time.perf_counter() - started, peak_bytes() - before
    return Run(seconds, weight(matrix, answer), added)


def in_new_process(solver: str, side: int, layout: str) -> Run:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(first_call, solver, side, layout).result()


def memory_row(layout: str, side: int) -> dict[str, str]:
    runs = compare({name: partial(in_new_process, name, side, layout) for name in SOLVERS}, 1)
    size = side * side * uniform(1, layout).itemsize
    shares = {name: run.peak_bytes / size for name, run in runs.items()}
    met = max(shares["drop-in"], shares["minimize"]) < MEMORY_TARGET
    return {
        "matrix": f"{side} x {side}",
        "layout": layout,
        "matrix MB": f"{size / 1e6:.0f}",
        **{name: f"{share:.1%}" for name, share in shares.items()},
        f"under {MEMORY_TARGET:.0%}": "yes" if met else "no",
        "drop-in / SciPy time": f"{runs['drop-in'].seconds / runs['SciPy'].seconds:.2f}",
    }


def main() -> None:
    parser = report.argument_parser(__doc__)
    parser.add_argument("--side", type=report.positive, default=4000, help="of the large matrix")
    parser.add_argument("--repeats", type=report.positive, default=25, help="of the small calls")
    options = parser.parse_args()
    sections = [
        "Time of one call:",
        report.table([time_row(layout, options.repeats) for layout in LAYOUTS]),
        "Added peak memory, as a share of the matrix:",
        report.table([memory_row(layout, options.side) for layout in LAYOUTS]),
        f"Small calls: best of {options.repeats}. {report.machine('NumPy', 'SciPy')}",
    ]
    report.publish("calls", "\n\n".join(sections), update_docs=options.update_docs)


if __name__ == "__main__":
    main()
