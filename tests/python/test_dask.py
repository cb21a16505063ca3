"""Dask arrays and collections, on the local scheduler and on a loopback cluster."""

import os
import pickle
import signal
import subprocess
import sys
import time
from fractions import Fraction

import dask
import dask.array as da
import dask.bag
import numpy as np
import pytest
from distributed import Client, LocalCluster
from scipy.optimize import linear_sum_assignment

import bimatch
import families
from bimatch.dask import solve_each

SOLVERS = {1: bimatch.maximize, -1: bimatch.minimize}


@pytest.fixture(autouse=True)
def _one_thread():
    with dask.config.set(scheduler="synchronous"):
        yield


def lazy(matrix, chunks=2):
    return da.from_array(matrix, chunks=chunks, asarray=False, name=False)


def live(matrix, chunks):
    """An array that sees later changes to `matrix`."""

    def read(block_info):
        return matrix[tuple(slice(*ends) for ends in block_info[None]["array-location"])]

    return da.map_blocks(read, chunks=lazy(matrix, chunks).chunks, meta=matrix[:0, :0])


def optimum(matrix):
    return matrix[linear_sum_assignment(matrix)].sum()


def random_chunks(count, rng):
    return tuple(
        np.diff([0, *np.sort(rng.integers(0, count + 1, rng.integers(3))), count]).tolist()
    )


def random_matrix(kind, sign, rng):
    shape = rng.integers(1, 70, 2)
    missing = rng.random(shape) < rng.choice([0, 0.5, 0.97])
    missing[: rng.integers(shape[0]), : rng.integers(shape[1])] |= rng.random() < 0.5
    if kind == "floats":
        cells = rng.normal(size=shape) * 10.0 ** rng.choice([-200, 0, 200])
        return np.where(missing, -sign * np.inf, cells)
    cells = {
        "float32": rng.random(shape, np.float32),
        "ties": rng.integers(0, 3, shape, np.uint8),
        "huge": rng.integers(-(2**63), 2**63, shape),
        # Doubles cannot tell these apart.
        "close": rng.choice([-(2**63), 2**63 - 50], shape) + rng.integers(0, 50, shape),
    }[kind]
    return np.ma.array(cells, mask=missing)


@pytest.mark.parametrize("kind", ["floats", "float32", "ties", "huge", "close"])
@pytest.mark.parametrize("size", ["max", "full", "any", "count"])
def test_agrees_with_the_local_solver(kind, size):
    for seed in range(int(os.environ.get("BIMATCH_DASK_CASES", 4))):
        rng = np.random.default_rng([seed, *f"{kind}{size}".encode()])
        sign = (1, -1)[seed % 2]
        matrix = random_matrix(kind, sign, rng)
        array = lazy(matrix, tuple(random_chunks(count, rng) for count in matrix.shape))
        options = {"size": rng.integers(min(matrix.shape) + 2) if size == "count" else size}
        if size == "any":
            options["threshold"] = [None, 1, 0.5][rng.integers(2 if kind in "huge close" else 3)]
        try:
            expected = SOLVERS[sign](matrix, **options)
        except bimatch.InfeasibleError as error:
            check_infeasible(SOLVERS[sign], matrix, array, options, error)
            continue
        found = SOLVERS[sign](array, **options)
        assert found.verify()
        assert found.weights.tolist() == matrix[found.rows, found.columns].tolist()
        assert size == "any" or found.pairs == expected.pairs
        assert abs(worth(found) - worth(expected)) <= max(found.gap, expected.gap)
        assert isinstance(found.price, float) or found.gap == 0


def worth(matching):
    threshold = Fraction(matching.threshold or 0)
    return sum(Fraction(weight) - threshold for weight in matching.weights.tolist())


def check_infeasible(solver, matrix, array, options, expected):
    with pytest.raises(bimatch.InfeasibleError) as caught:
        solver(array, **options)
    error = caught.value
    assert error.side == expected.side
    if options["size"] != "full":
        assert str(error) == str(expected)
        return
    edges = ~np.ma.getmaskarray(np.ma.masked_invalid(matrix))
    reached = (edges if error.side == "rows" else edges.T)[error.nodes].any(axis=0)
    assert np.flatnonzero(reached).tolist() == error.partners.tolist()
    assert len(error.partners) < len(error.nodes)


@pytest.mark.parametrize("name", ["int-50", "geometric", "low-rank", "machol-wien", "wide"])
def test_hard_families_take_few_passes_and_a_small_core(name):
    matrix = families.instance(name, 400)
    found = bimatch.minimize(lazy(matrix, 250))
    assert found.weight == pytest.approx(optimum(matrix), rel=1e-12)
    assert found.stats["passes"] <= 8
    assert found.stats["core_edges"] <= 50 * sum(matrix.shape)


def test_stand_ins_that_the_optimum_avoids_cost_no_precision():
    rng = np.random.default_rng(4)
    matrix = np.where(rng.random((200, 200)) < 0.9, 1e18, rng.random((200, 200)))
    found = bimatch.minimize(lazy(matrix, 100))
    assert found.weight == pytest.approx(optimum(np.where(matrix > 1, np.inf, matrix)), rel=1e-12)
    assert found.gap < 1e-10


def test_finds_the_only_full_matching_of_a_triangle():
    matrix = np.where(np.tri(200), np.random.default_rng(0).random((200, 200)), np.inf)
    found = bimatch.minimize(lazy(matrix, 100), size="full")
    assert found.columns.tolist() == list(range(200))
    assert found.stats["passes"] <= 15


def test_a_pass_reads_each_block_once_and_sends_it_only_its_duals():
    reads = []
    array = lazy(families.instance("uniform", 60), (20, 30))
    array = array.map_blocks(lambda block: reads.append(1) or block, meta=np.empty((0, 0)))
    stats = bimatch.minimize(graph=array).stats
    assert len(reads) == 6 * stats["passes"]
    assert stats["dual_bytes"] == len(reads) * (20 + 30) * 8
    assert stats["bytes_moved"] > stats["candidate_bytes"] > 0


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0)])
def test_empty_arrays(shape):
    found = bimatch.maximize(da.zeros(shape))
    assert (found.pairs, found.shape, found.gap) == (0, shape, 0)


@pytest.mark.parametrize("dtype", [np.int64, np.float64])
def test_verify_reads_the_whole_array(dtype):
    offset = 2**62 if dtype is np.int64 else 0
    matrix = (np.random.default_rng(1).integers(1, 10**6, (150, 150)) + offset).astype(dtype)
    found = bimatch.minimize(live(matrix, 80))
    row, column = np.unravel_index(matrix.argmax(), matrix.shape)
    bound = found.price - found.row_dual(row) - found.column_dual(column)
    matrix[row, column] = bound
    assert found.verify()
    matrix[row, column] = bound - 1
    with pytest.raises(bimatch.CertificateError, match=f"row {row}, column {column}: this edge"):
        found.verify()
    matrix[row, column] = bound
    matrix[90, found.columns[90]] += 1
    with pytest.raises(bimatch.CertificateError, match=r"row 90, .* not an edge of weight"):
        found.verify()


def test_gap_bounds_a_better_matching():
    matrix = np.array([[1.0, 1.0], [5.0, 1.0]])
    found = bimatch.minimize(live(matrix, 1))
    matrix[1, 0] = 1 - 2**-40
    assert 2**-40 <= found.gap < 2**-39


def test_verify_checks_the_cover():
    matrix = np.array([[1, np.inf], [2, np.inf]])
    found = bimatch.minimize(live(matrix, 1))
    matrix[1, 1] = 100
    with pytest.raises(bimatch.CertificateError, match="row 1, column 1: the cover misses"):
        found.verify()


def test_the_result_pickles_and_its_certificate_fits_the_matrix(tmp_path):
    matrix = families.instance("geometric", 100)
    found = bimatch.minimize(lazy(matrix, 50))
    restored = pickle.loads(pickle.dumps(found))
    assert (restored.stats, restored.gap) == (found.stats, found.gap)
    assert restored.columns.tolist() == linear_sum_assignment(matrix)[1].tolist()
    found.save_certificate(tmp_path / "proof")
    assert bimatch.verify(matrix, tmp_path / "proof").weight == found.weight
    with pytest.raises(bimatch.UnsupportedError, match="no report"):
        found.save_report(tmp_path / "report.html")


@pytest.mark.parametrize("bad", [np.nan, -np.inf, np.uint64(2**63)])
def test_a_bad_weight_is_named_as_in_a_local_array(bad):
    matrix = np.ones((5, 6), type(bad))
    matrix[3, 4] = bad
    with pytest.raises(bimatch.InputError, match="row 3, column 4") as expected:
        bimatch.minimize(matrix)
    with pytest.raises(bimatch.InputError) as found:
        bimatch.minimize(lazy(matrix))
    assert str(found.value) == str(expected.value)
    assert bimatch.minimize(lazy(np.ma.array(matrix, mask=matrix != 1))).weight == 5


def test_infeasible_is_explained():
    matrix = np.ma.masked_equal([[1, 0, 0], [2, 0, 0], [5, 3, 4]], 0)
    with pytest.raises(bimatch.InfeasibleError, match=r"rows 0 and 1 can .* only with column 0$"):
        bimatch.minimize(lazy(matrix), size="full")


ONES = da.ones((4, 4), chunks=2)


@pytest.mark.parametrize(
    ("array", "options", "kind", "words"),
    [
        (ONES, {"row_capacity": 2}, bimatch.UnsupportedError, "no row_capacity"),
        (ONES, {"engine": "dense"}, bimatch.UnsupportedError, "'auto' or 'sparse'"),
        (ONES, {"size": "most"}, bimatch.InputError, "size"),
        (ONES, {"time_limit": -1}, bimatch.InputError, "time-limit"),
        (ONES, {"colour": 1}, TypeError, "unexpected keyword"),
        (ONES, {"memory_limit": 1}, bimatch.MemoryLimitError, "memory"),
        (ONES[None], {}, bimatch.InputError, "solve_each"),
        (ONES[ONES[0] > 0], {}, bimatch.InputError, "compute_chunk_sizes"),
        (ONES * 1j, {}, TypeError, "real numbers"),
        (ONES.map_blocks(np.sqrt, dtype=int), {}, bimatch.InputError, "dtype says integers"),
        (ONES.map_blocks(np.ravel, dtype=float), {}, bimatch.InputError, "has shape"),
        ([ONES, ONES], {}, TypeError, "computed whole"),
        ([ONES[0], ONES[1]], {}, TypeError, "computed whole"),
    ],
)
def test_refusals(array, options, kind, words):
    with pytest.raises(kind, match=words):
        bimatch.minimize(array, **options)


def test_progress_and_the_time_limit_reach_into_a_pass():
    reads, stages = [], []

    def slow(block):
        reads.append(time.sleep(0.06))
        return block

    array = da.ones((20, 20), chunks=2).map_blocks(slow, meta=np.empty((0, 0)))
    with pytest.raises(bimatch.TimeLimitError):
        bimatch.minimize(array, time_limit=0.1)
    assert len(reads) <= 2

    def stop(progress):
        stages.append(progress.stage)
        if stages.count("pricing, pass 1") == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bimatch.minimize(array, progress=stop)
    assert len(reads) <= 3


def test_dask_is_not_imported_unasked():
    code = "import bimatch, sys; bimatch.minimize([[1]]); sys.exit('dask' in sys.modules)"
    path = os.pathsep.join(sys.path)
    subprocess.run([sys.executable, "-c", code], env=os.environ | {"PYTHONPATH": path}, check=True)


STACK = np.random.default_rng(2).integers(0, 100, (5, 6, 7))


@pytest.mark.parametrize(
    "problems",
    [
        STACK,
        lazy(STACK, (2, 3, 4)),
        dask.bag.from_sequence(list(STACK), npartitions=2),
        [STACK[0].tolist(), lazy(STACK[1]), dask.delayed(np.copy)(STACK[2]), *STACK[3:]],
    ],
    ids=["array", "stack", "bag", "mixed"],
)
def test_solve_each(problems):
    with dask.config.set(scheduler="threads"):
        found = pickle.loads(pickle.dumps(solve_each(problems, sense="minimize")))
    assert [one.weight for one in found] == [optimum(matrix) for matrix in STACK]


def test_solve_each_names_the_first_failure():
    stack = STACK.astype(float)
    stack[3:, 0] = -np.inf
    with pytest.raises(bimatch.InfeasibleError, match="problem 3: ") as caught:
        solve_each(lazy(stack, (2, 6, 7)), sense="maximize", size="full")
    assert caught.value.index == 3
    assert solve_each([], sense="maximize") == []
    with pytest.raises(bimatch.InputError, match="sense"):
        solve_each([], sense="max")


@pytest.fixture(scope="module")
def cluster():
    loopback = {"host": "127.0.0.1", "dashboard_address": None}
    # The scheduler serves HTTP even with no dashboard, by default on every interface.
    quiet = {"scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False}}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **loopback, **quiet) as workers,
        Client(workers, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def client(cluster, _one_thread):
    with dask.config.set(scheduler=cluster):
        yield cluster


def test_a_cluster_gives_the_local_answers(client):
    matrix = families.instance("geometric", 300)
    found = bimatch.minimize(lazy(matrix, 150).persist())
    assert found.columns.tolist() == linear_sum_assignment(matrix)[1].tolist()
    assert found.verify()
    with dask.config.set(scheduler="synchronous"):
        assert found.stats == bimatch.minimize(lazy(matrix, 150)).stats
    problems = [client.submit(np.copy, STACK[0]), *STACK[1:]]
    assert [one.weight for one in solve_each(problems, sense="minimize")] == [*map(optimum, STACK)]
    matrix[200, 7] = np.nan
    with pytest.raises(bimatch.InputError, match="row 200, column 7"):
        bimatch.minimize(lazy(matrix, 150))


def test_a_worker_may_die_in_mid_solve(client):
    array = da.random.default_rng(3).random((300, 300), chunks=100).persist()
    matrix = array.compute()
    holders = client.has_what()
    victims = [client.run(os.getpid)[max(holders, key=lambda worker: len(holders[worker]))]]

    def stop_a_worker(progress):
        if progress.stage == "pricing, pass 2" and victims:
            os.kill(victims.pop(), signal.SIGKILL)

    found = bimatch.minimize(array, progress=stop_a_worker, time_limit=120)
    assert not victims
    assert found.columns.tolist() == linear_sum_assignment(matrix)[1].tolist()
    assert found.verify()
