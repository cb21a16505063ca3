"""A float32 matrix of more than 2^31 cells, solved in place through the shared library."""

import ctypes
import math
import resource
import sys
import time
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_int64, c_ssize_t, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

import report

# From bimatch.h.
FLOAT32, MINIMIZE, ROWS, COLUMNS, ERROR_SIZE = 1, 2, 0, 1, 512


class Number(ctypes.Structure):
    _fields_ = (("is_integer", c_bool), ("real", c_double), ("high", c_int64), ("low", c_int64))


def load_library() -> ctypes.CDLL:
    suffix = "dylib" if sys.platform == "darwin" else "so"
    library = ctypes.CDLL(str(report.BUILD / f"libbimatch.{suffix}"))
    library.bimatch_result_pairs.restype = c_int64
    library.bimatch_result_nodes.restype = POINTER(c_int64)
    library.bimatch_result_weight.restype = Number
    library.bimatch_result_gap.restype = c_double
    library.bimatch_result_engine.restype = c_char_p
    return library


def timed_call(function: Any, *arguments: object) -> float:  # noqa: ANN401
    """Calls a function that ends in a bimatch_error, and returns the seconds it took."""
    error = ctypes.create_string_buffer(ERROR_SIZE)
    started = time.perf_counter()
    if function(*arguments, error) != 0:
        raise SystemExit(f"{function.__name__}: {error.value.decode()}")
    return time.perf_counter() - started


def peak_bytes() -> int:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def checked_weight(library: ctypes.CDLL, result: c_void_p, matrix: NDArray[np.float32]) -> float:
    """Adds up the pairs in NumPy: an index that wrapped could mislead solver and checker alike."""
    shape = (library.bimatch_result_pairs(result),)
    rows, columns = (
        np.ctypeslib.as_array(library.bimatch_result_nodes(result, side), shape)
        for side in (ROWS, COLUMNS)
    )
    if not all(np.array_equal(np.sort(side), np.arange(len(matrix))) for side in (rows, columns)):
        raise SystemExit("the pairs are not a perfect matching")
    weight = math.fsum(matrix[rows, columns])
    claimed = library.bimatch_result_weight(result).real
    if not math.isclose(weight, claimed, rel_tol=1e-12):
        raise SystemExit(f"the pairs weigh {weight}, but the result says {claimed}")
    return weight


def measure(side: int) -> dict[str, str]:
    library = load_library()
    matrix = np.random.default_rng(side).random((side, side), dtype=np.float32)
    before = peak_bytes()

    graph, result = c_void_p(), c_void_p()
    layout = (*map(c_int64, matrix.shape), FLOAT32, matrix.ctypes, *map(c_ssize_t, matrix.strides))
    solving = timed_call(library.bimatch_graph_from_matrix, *layout, byref(graph))
    solving += timed_call(library.bimatch_solve, graph, MINIMIZE, None, byref(result))
    verifying = timed_call(library.bimatch_verify, result, None)
    added = peak_bytes() - before

    row = {
        "matrix": f"{side:,} x {side:,}",
        "matrix MB": f"{matrix.nbytes / 1e6:,.0f}",
        "added peak MB": f"{added / 1e6:,.1f}",
        "engine": library.bimatch_result_engine(result).decode(),
        "solve s": f"{solving:.2f}",
        "verify s": f"{verifying:.2f}",
        "weight": f"{checked_weight(library, result, matrix):.6f}",
        "gap": f"{library.bimatch_result_gap(result):.1e}",
    }
    library.bimatch_result_free(result)
    library.bimatch_graph_free(graph)
    return row


def main() -> None:
    parser = report.argument_parser(__doc__)
    parser.add_argument("--side", type=report.positive, default=50_000, help="rows, and columns")
    options = parser.parse_args()
    text = f"{report.table([measure(options.side)])}\n\nOne run. {report.machine('NumPy')}"
    report.publish("huge", text, update_docs=options.update_docs)


if __name__ == "__main__":
    main()
