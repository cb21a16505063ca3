"""Times one solver in a forked child, which shares the matrices and may hang or crash."""

import gc
import math
import multiprocessing
import signal
import time
from dataclasses import dataclass
from multiprocessing.connection import Connection

from measure import peak_bytes, reset_peak
from speed.problem import Problem
from speed.solvers import Form

SOLVED, TIMED_OUT, NOT_OPTIMAL = "solved", "timed out", "not optimal"
REPEAT_FOR_SECONDS = 0.4


@dataclass(frozen=True)
class Outcome:
    status: str  # one of the above, or what went wrong
    seconds: float = math.inf  # for all the matrices; after a time-out, the limit
    value: float = math.nan
    tolerance: float = 0
    added_bytes: int = 0


def _measure(form: Form, problem: Problem, limit: float, repeats: int, memory: bool) -> Outcome:
    prepared = {id(matrix): matrix for matrix in problem.matrices}
    by_matrix = {key: form(problem, matrix) for key, matrix in prepared.items()}
    calls = [by_matrix[id(matrix)] for matrix in problem.matrices]
    *leading, last = (call.solve for call in calls)
    before = reset_peak() if memory else 0
    times: list[float] = []
    while len(times) < repeats and sum(times) < REPEAT_FOR_SECONDS:
        # The alarm ends the process, even inside native code. Only the first run is under it.
        signal.setitimer(signal.ITIMER_REAL, 0 if times else limit)
        started = time.perf_counter()
        for solve in leading:
            solve()
        answer = last()
        times.append(time.perf_counter() - started)
        signal.setitimer(signal.ITIMER_REAL, 0)
    added = peak_bytes() - before if memory else 0
    pairs = [*(call.pairs(call.solve()) for call in calls[:-1]), calls[-1].pairs(answer)]
    return Outcome(SOLVED, min(times), *problem.value(pairs), added)


def run(
    form: Form, problem: Problem, limit: float, repeats: int, *, memory: bool = False
) -> Outcome:
    """The best of `repeats` runs, or of fewer if they are slow."""

    def child(pipe: Connection) -> None:
        gc.disable()
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        try:
            pipe.send(_measure(form, problem, limit, repeats, memory))
        except Exception as error:
            pipe.send(Outcome(f"failed: {error}"))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,), daemon=True)
    with receiver:
        with sender:
            process.start()
        try:
            outcome: Outcome = receiver.recv()
        except EOFError:
            process.join()
            timed_out = process.exitcode == -signal.SIGALRM
            return Outcome(TIMED_OUT, limit) if timed_out else Outcome("crashed")
    process.join()
    return outcome
