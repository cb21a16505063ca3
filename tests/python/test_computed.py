"""Points, computed weights and mapped matrices, against SciPy."""

import gc
import pickle
import signal
import threading
import tracemalloc
import weakref

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import bimatch

METRICS = ["euclidean", "sqeuclidean", "manhattan", "cosine", "dot"]


def matrix_of(a, b, metric):
    return a @ b.T if metric == "dot" else cdist(a, b, metric.replace("manhattan", "cityblock"))


def best(matrix, maximize=False):
    return pytest.approx(matrix[linear_sum_assignment(matrix, maximize)].sum(), abs=1e-9)


def blocks_of(matrix):
    return bimatch.Computed(lambda rows, columns: matrix[np.ix_(rows, columns)], matrix.shape)


def products(rows, columns):
    return np.outer(rows, columns) % 11


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("shape", [(1, 1, 1), (7, 12, 3), (260, 170, 2), (150, 150, 9)])
@pytest.mark.parametrize("repeats", [False, True])
def test_points_agree_with_scipy(metric, shape, repeats):
    rng = np.random.default_rng(shape)
    points = rng.normal(size=(shape[0] + shape[1], shape[2]))
    if repeats:
        points = points[rng.integers(0, min(9, len(points)), len(points))]
    a, b = points[: shape[0]], points[shape[0] :]
    matrix, graph = matrix_of(a, b, metric), bimatch.Points(a, b, metric=metric)
    for solve in (bimatch.minimize, bimatch.maximize):
        found = solve(graph)
        assert found.weight == best(matrix, solve is bimatch.maximize)
        assert found.weights == pytest.approx(matrix[found.rows, found.columns], abs=1e-12)
        assert found.verify()
    threshold = np.quantile(matrix, 0.05)
    found = bimatch.minimize(graph, size="any", threshold=threshold)
    assert found.weight - threshold * found.pairs == best(np.minimum(matrix - threshold, 0))
    assert found.verify()


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        np.ma.array,
        lambda cells: cells.astype(">f4"),
        lambda cells: cells.astype(np.uint8),
        lambda cells: pd.DataFrame(cells).convert_dtypes(),
    ],
)
def test_points_in_any_container(convert):
    a, b = np.random.default_rng(1).integers(0, 200, (2, 9, 3))
    graph = bimatch.Points(convert(a), convert(b), metric="manhattan")
    assert bimatch.minimize(graph).weight == best(matrix_of(a, b, "manhattan"))


def test_vectors_and_empty_sides():
    line = bimatch.Points([1, 10], pd.Series([12, 0], ["far", "near"]), metric="euclidean")
    found = bimatch.minimize(line)
    assert (found.row_labels, found.column_labels, found.weight) == ([0, 1], ["near", "far"], 3)
    for sides in (([], [[1, 2]]), ([[1, 2]], [])):
        assert bimatch.minimize(bimatch.Points(*sides, metric="dot")).pairs == 0


def test_frames_keep_labels_and_pair_their_columns_by_name():
    a = pd.DataFrame({"lat": [0, 9], "lon": [9, 0]}, ["east", "north"])
    b = pd.DataFrame({"lon": [0, 8, 50], "lat": [8, 0, 50]}, ["N", "E", "far"])
    found = bimatch.minimize(bimatch.Points(a, b, metric="euclidean"))
    assert (found.row_labels, found.column_labels) == (["east", "north"], ["E", "N"])
    assert (found.weight, found.unmatched_column_labels) == (2, ["far"])
    with pytest.raises(bimatch.InputError, match="the columns of a are"):
        bimatch.Points(a, b.rename(columns={"lon": "lng"}), metric="euclidean")


@pytest.mark.parametrize(
    ("a", "metric", "kind", "message"),
    [
        ([[1, 2], [3]], "dot", bimatch.InputError, "of a differ in their numbers"),
        ([[1, 2, 3]], "dot", bimatch.InputError, "have 3 coordinates, but those of b have 2"),
        ([[1, 2], [np.nan, 2]], "dot", bimatch.InputError, "row 1: a coordinate is NaN"),
        (pd.DataFrame([[1, None]], dtype="Int64"), "dot", bimatch.InputError, "row 0: a coord"),
        (np.ma.masked_equal([[1, 2]], 2), "dot", bimatch.InputError, "masked"),
        ([np.ma.masked_equal([1, 2], 2)], "dot", bimatch.InputError, "masked"),
        ([[0, 0]], "cosine", bimatch.InputError, "row 0: .* origin"),
        ([[1, 2]], "chebyshev", bimatch.InputError, "metric must be .* not 'chebyshev'"),
        (np.ones((2, 2, 2)), "dot", bimatch.InputError, "3 dimensions"),
        ([[1j, 2]], "dot", TypeError, "real numbers, not complex"),
        ([["1", "2"]], "dot", TypeError, "real numbers"),
        (pd.DataFrame({"name": ["7"], "x": [1]}), "dot", TypeError, "'name' of a .* index"),
        ("depots.csv", "dot", TypeError, "string or path"),
    ],
)
def test_bad_points(a, metric, kind, message):
    with pytest.raises(kind, match=message):
        bimatch.Points(a, [[1, 1]], metric=metric)


def test_certificates_of_points_and_functions(tmp_path):
    a, b = np.random.default_rng(2).random((2, 30, 2))
    path = tmp_path / "proof"
    found = bimatch.minimize(bimatch.Points(a, b, metric="euclidean"))
    found.save_certificate(path)
    assert bimatch.verify(blocks_of(cdist(a, b)), path).weight == pytest.approx(found.weight)
    assert pickle.loads(pickle.dumps(found)).weight == pytest.approx(found.weight)
    with pytest.raises(bimatch.CertificateError):
        bimatch.verify(bimatch.Points(a, b, metric="manhattan"), path)


@pytest.mark.parametrize("shape", [(3, 3), (200, 320), (320, 200)])
@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int64, bool])
def test_computed_agrees_with_scipy(shape, dtype):
    matrix = (np.random.default_rng(shape).random(shape) * 999 // 7).astype(dtype)
    for solve in (bimatch.minimize, bimatch.maximize):
        found = solve(blocks_of(matrix))
        assert found.weight == best(matrix.astype(float), solve is bimatch.maximize)
        assert found.verify()


def test_an_infinity_is_no_edge():
    graph = blocks_of(np.array([[1, np.inf], [2, np.inf]]))
    assert bimatch.minimize(graph).weight == 1
    with pytest.raises(bimatch.InfeasibleError) as caught:
        bimatch.minimize(graph, size="full")
    assert (caught.value.nodes.tolist(), caught.value.partners.tolist()) == ([0, 1], [0])


def test_the_function_owns_its_arguments():
    def spoil(rows, columns):
        assert rows.dtype == columns.dtype == np.int64
        block = products(rows, columns)
        rows[:] = columns[:] = -1
        return block.tolist()

    found = bimatch.maximize(bimatch.Computed(spoil, (90, 80)))
    assert found.weight == best(products(np.arange(90), np.arange(80)), True)


class Failing:
    """Raises `error` once `left` calls have been made."""

    def __init__(self, left):
        self.left, self.error = left, ZeroDivisionError("no route")

    def __call__(self, rows, columns):
        self.left -= 1
        if self.left < 0:
            raise self.error
        return products(rows, columns)


@pytest.mark.parametrize("side", [5, 300])
def test_an_exception_comes_back_as_itself(side, tmp_path):
    function = Failing(10**9)
    graph = bimatch.Computed(function, (side, side))
    found = bimatch.maximize(graph)
    calls = 10**9 - function.left
    found.save_certificate(tmp_path / "proof")
    attempts = [(left, lambda: bimatch.maximize(graph)) for left in (0, calls // 2, calls - 1)]
    attempts += [
        (0, found.verify),
        (0, lambda: bimatch.verify(graph, tmp_path / "proof")),
        (0, lambda: found.save_report(tmp_path / "page")),
    ]
    for function.left, attempt in attempts:
        with pytest.raises(ZeroDivisionError) as caught:
            attempt()
        assert caught.value is function.error
        assert function.left == -1
    # Solving kept the pairs' weights, so these need no function.
    assert found.weights.tolist() == (found.rows * found.columns % 11).tolist()
    function.left = 10**9
    assert found.verify()


@pytest.mark.parametrize(
    ("spoil", "kind", "message"),
    [
        (lambda block: None, TypeError, "real numbers, not NoneType"),
        (lambda block: block * 1j, TypeError, "real numbers, not complex"),
        (lambda block: block.astype(str), TypeError, "real numbers"),
        (lambda block: block.T, bimatch.InputError, r"shape \(9, \d\) for \d rows and 9 columns"),
        (lambda block: 1.0, bimatch.InputError, r"shape \(\)"),
        (lambda block: [[1], [1, 2]], bimatch.InputError, "different lengths"),
        (lambda block: np.ma.masked_equal(block, 0), bimatch.InputError, "masked"),
        (lambda block: block + 2**53 + 1, bimatch.InputError, "float64 rounds"),
        (lambda block: block * np.nan, bimatch.InputError, "NaN"),
    ],
)
def test_bad_blocks(spoil, kind, message):
    with pytest.raises(kind, match=message):
        bimatch.minimize(bimatch.Computed(lambda *nodes: spoil(products(*nodes)), (4, 9)))


def test_bad_arguments():
    for shape in (5, (1, 2, 3), (1.5, 2)):
        with pytest.raises(TypeError, match="shape must be two integers"):
            bimatch.Computed(products, shape)
    for shape in ((-1, 2), (2**40, 2), (2**70, 2)):
        with pytest.raises(bimatch.InputError):
            bimatch.Computed(products, shape)
    with pytest.raises(TypeError, match="callable"):
        bimatch.Computed(None, (1, 2))
    with pytest.raises(bimatch.UnsupportedError, match="capacities"):
        bimatch.minimize(bimatch.Computed(products, (3, 3)), row_capacity=2)


def test_ctrl_c_stops_a_function():
    def interrupt(rows, columns):
        signal.raise_signal(signal.SIGINT)
        return products(rows, columns)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            bimatch.minimize(bimatch.Computed(interrupt, (5000, 5000)))
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_matching_keeps_the_function_and_a_cycle_is_collected():
    function = Failing(10**9)
    found = function.matching = bimatch.maximize(bimatch.Computed(function, (20, 20)))
    alive = weakref.ref(function)
    del function
    gc.collect()
    assert found.verify()
    del found
    gc.collect()
    assert alive() is None


def test_a_batch_calls_functions_on_the_callers_thread():
    threads = set()

    def note(rows, columns):
        threads.add(threading.get_ident())
        return products(rows, columns)

    matrix = products(np.arange(150), np.arange(150))
    points = bimatch.Points([0, 5], [1, 7], metric="dot")
    copy = pickle.loads(pickle.dumps(bimatch.Computed(products, matrix.shape)))
    graphs = [points, matrix, copy, *[bimatch.Computed(note, matrix.shape)] * 4]
    found = bimatch.maximize(graphs, threads=4)
    assert [one.weight for one in found] == [35] + [best(matrix, True)] * 6
    assert threads == {threading.get_ident()}
    failing = Failing(0)
    with pytest.raises(ZeroDivisionError) as caught:
        bimatch.maximize([*graphs, bimatch.Computed(failing, matrix.shape)], threads=4)
    assert caught.value is failing.error
    assert caught.value.__notes__ == ["in problem 7 of the batch"]


@pytest.mark.parametrize("order", ["C", "F"])
def test_a_mapped_array_is_read_in_place(tmp_path, order):
    matrix = np.random.default_rng(3).random((1200, 1200)).copy(order)
    np.save(tmp_path / "costs.npy", matrix)
    mapped = np.load(tmp_path / "costs.npy", mmap_mode="r")
    limit = matrix.nbytes // 4
    tracemalloc.start()
    try:
        found = bimatch.minimize(mapped, memory_limit=limit, threads=1)
        assert found.verify(memory_limit=limit)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < limit
    assert found.weight == best(matrix)
