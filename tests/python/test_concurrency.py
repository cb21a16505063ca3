"""Batches, threads, fork, Ctrl-C, limits and what the package imports."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment

import bimatch

# Neither diagrams nor classes can hold this, so only a limit or an exception ends its solve.
ENDLESS = bimatch.Rule("rows = 2**30; columns = rows; weight = (x * y) % 1000003")
SMALL = np.eye(2)
endless_calls = pytest.mark.parametrize(
    "graph", [ENDLESS, [ENDLESS] * 3, [SMALL, ENDLESS]], ids=["one", "batch", "uneven batch"]
)


def random_matrices(count):
    random = np.random.default_rng(3)
    return [random.integers(20, size=random.integers(60, size=2)) for _ in range(count)]


def optimum(cells):
    return cells[linear_sum_assignment(cells)].sum()


def run_python(code, **environment):
    environment["PYTHONPATH"] = str(Path(bimatch.__file__).parents[1])
    return subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=60,
        check=False,
    )


@pytest.mark.parametrize("threads", [None, 1, 7])
def test_a_batch_gives_the_pairs_of_single_calls(threads):
    matrices = random_matrices(200)
    for cells, matching in zip(matrices, bimatch.minimize(matrices, threads=threads), strict=True):
        assert matching.weight == optimum(cells)
        assert list(matching.iter_pairs()) == list(bimatch.minimize(cells).iter_pairs())


def test_forms_of_a_batch():
    stack = np.arange(24).reshape(2, 3, 4)
    for batch in stack, stack.astype("u1"), stack.tolist(), np.asfortranarray(stack), tuple(stack):
        assert [matching.weight for matching in bimatch.minimize(batch)] == [15, 51]
    assert [len(one) for one in bimatch.minimize(np.ma.masked_greater(stack, 13))] == [3, 1]
    mixed = [[], [[None, 2]], sp.eye_array(3), bimatch.Rule("rows = 4; columns = 4; weight = 1")]
    assert [matching.weight for matching in bimatch.minimize(mixed)] == [0, 2, 3, 4]
    assert bimatch.minimize([]) == bimatch.minimize(stack[:0]) == []


@pytest.mark.parametrize("threads", [1, 4])
@pytest.mark.parametrize(
    ("bad", "kind"),
    [
        (np.array([[np.nan]]), bimatch.InputError),
        ([[1], []], bimatch.InputError),
        ([[None]], bimatch.InfeasibleError),
    ],
)
def test_the_first_failure_is_named_and_stops_the_rest(threads, bad, kind):
    batch = [*random_matrices(50), bad, bad, ENDLESS]
    with pytest.raises(kind, match=r"^problem 50: ") as caught:
        bimatch.minimize(batch, size="full", threads=threads)
    assert caught.value.index == 50


@endless_calls
def test_limits(graph):
    with pytest.raises(bimatch.TimeLimitError):
        bimatch.maximize(graph, time_limit=0.05)
    with pytest.raises(bimatch.MemoryLimitError):
        bimatch.maximize(graph, memory_limit="4M")


def test_the_time_limit_covers_a_whole_batch():
    cells = np.random.default_rng(4).random((60, 60))
    with pytest.raises(TimeoutError):
        bimatch.minimize([cells] * 20_000, time_limit=0.005, threads=2)


@endless_calls
def test_an_exception_in_progress_comes_back_as_itself(graph):
    error = bimatch.InputError("mine")
    reports = []

    def progress(report):
        reports.append((threading.get_ident(), report))
        if len(reports) == 2:
            raise error

    with pytest.raises(bimatch.InputError) as caught:
        bimatch.maximize(graph, progress=progress, time_limit=30)
    assert caught.value is error
    assert error.args == ("mine",)
    assert [thread for thread, _ in reports] == [threading.get_ident()] * 2
    assert 0 < reports[0][1].seconds < reports[1][1].seconds


@endless_calls
def test_ctrl_c_from_a_thread_that_runs_meanwhile(graph):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            bimatch.maximize(graph, time_limit=30)
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert caught.value.__context__ is None


def test_many_threads_solve_and_share_a_matching():
    rule = bimatch.Rule("rows = 2**30; columns = rows; weight = popcount((x ^ y) & 255)")
    shared = bimatch.maximize(rule, engine="symbolic")

    def work(cells):
        assert shared.verify()
        assert shared.row_of(shared.column_of(cells.size)) == cells.size
        assert shared.weight_counts() == {8: 2**30}
        return bimatch.minimize([cells] * 20)[-1].weight

    matrices = random_matrices(40)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, matrices)) == [optimum(cells) for cells in matrices]


def test_a_fork_while_other_threads_solve():
    done = run_python("""
import os, threading, bimatch, numpy as np
stack = np.random.default_rng(0).random((8, 100, 100))
def solve():
    return [(one.weight, one.gap) for one in bimatch.minimize(stack, threads=3)]
def keep_solving():
    while not stop.is_set():
        solve()
expected, stop, codes = solve(), threading.Event(), []
threading.Thread(target=keep_solving).start()
for _ in range(5):
    if (child := os.fork()) == 0:
        os._exit(7 if solve() == expected else 1)
    codes.append(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
stop.set()
print(codes)
""")
    assert done.stdout == "[7, 7, 7, 7, 7]\n", done.stderr


def test_neither_scipy_nor_pandas_is_imported():
    done = run_python(
        "import sys, bimatch; bimatch.minimize([[1, None]]).verify();"
        "print({'scipy', 'pandas'} & set(sys.modules))"
    )
    assert done.stdout == "set()\n", done.stderr


def test_the_environment_forces_the_kernels():
    code = "import bimatch; print(bimatch.minimize([[3]]).weight)"
    assert run_python(code, BIMATCH_KERNELS="portable").stdout == "3\n"
    assert "BIMATCH_KERNELS: kernels must be" in run_python(code, BIMATCH_KERNELS="mmx").stderr
