"""Reviewers for papers, against OR-Tools' min-cost flow on the same integer scores."""

import multiprocessing
import tempfile
import time
from collections.abc import Callable
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import measure
import report
from speed.solvers import Peer, load

Scores = NDArray[np.int32]

REVIEWS, LOAD = 3, 6  # of a paper, and at most of a reviewer
TOP_SCORE = 1_000_000
TOPICS = 50
TARGET = 5
ORTOOLS = Peer("ortools", "ortools.graph.python.min_cost_flow")


def uniform(side: int) -> Scores:
    return np.random.default_rng(side).integers(TOP_SCORE, size=(side, side), dtype=np.int32)


def topics(side: int) -> Scores:
    """Papers crowd into a few topics, reviewers less so, and some reviewers suit everyone more."""
    random = np.random.default_rng(side)

    def interests(skew: float) -> NDArray[np.float64]:
        fashion = np.arange(1, TOPICS + 1) ** -skew
        mixes = random.dirichlet(3 * fashion / fashion.sum(), side)
        return np.asarray(mixes / np.linalg.norm(mixes, axis=1, keepdims=True))

    papers = interests(1.0)
    reviewers = interests(0.5) * random.uniform(0.5, 1, (side, 1))
    affinities = (TOP_SCORE * papers).astype(np.float32) @ reviewers.T.astype(np.float32)
    return np.asarray(affinities, dtype=np.int32)


def run_bimatch(scores: Scores) -> measure.Run:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scores.npy")
        np.save(path, scores)
        capacities = (f"--row-capacity={REVIEWS}", f"--column-capacity={LOAD}")
        return measure.run_command("maximize", path, "--size=full", *capacities)


def _solve_with_ortools(scores: Scores, parent: Connection) -> None:
    flow = import_module(ORTOOLS.module).SimpleMinCostFlow()
    add_arcs = flow.add_arcs_with_capacity_and_unit_cost
    side = len(scores)
    reviewers, ones, sink = np.arange(side, 2 * side), np.ones(side, np.int64), 2 * side
    for paper, row in enumerate(scores):
        add_arcs(paper * ones, reviewers, ones, -row)
        flow.set_node_supply(paper, REVIEWS)
    add_arcs(reviewers, sink * ones, LOAD * ones, 0 * ones)
    flow.set_node_supply(sink, -REVIEWS * side)
    parent.send("loaded")
    started = time.perf_counter()
    if flow.solve() != flow.OPTIMAL:
        raise SystemExit("OR-Tools found no optimum")
    parent.send(measure.Run(time.perf_counter() - started, -flow.optimal_cost()))


def run_ortools(scores: Scores, patience: float | None) -> measure.Run | None:
    """None if solving takes over `patience` seconds. Adding the arcs is not timed."""
    context = multiprocessing.get_context("fork")
    answers, sender = context.Pipe(duplex=False)
    child = context.Process(target=_solve_with_ortools, args=(scores, sender))
    child.start()
    sender.close()
    try:
        answers.recv()
        return answers.recv() if answers.poll(patience) else None
    except EOFError:
        raise SystemExit("OR-Tools ended without an answer; it may be short of memory") from None
    finally:
        child.kill()
        child.join()


def race(family: Callable[[int], Scores], side: int, multiple: int | None) -> dict[str, str]:
    scores = family(side)
    ours = run_bimatch(scores)
    theirs = run_ortools(scores, multiple * ours.seconds if multiple else None)
    if theirs and theirs.weight != ours.weight:
        raise SystemExit(f"the optima differ: {ours.weight} and OR-Tools' {theirs.weight}")
    ratio = theirs.seconds / ours.seconds if theirs else multiple or 0
    over = "" if theirs else "over "
    return {
        "scores": family.__name__,
        "papers x reviewers": f"{side:,} x {side:,}",
        "bimatch ms": report.milliseconds(ours.seconds),
        "OR-Tools ms": over + report.milliseconds(ratio * ours.seconds),
        "times faster": f"{over}{ratio:.0f}",
        "optima": "equal" if theirs else "not compared",
        f"{TARGET} times": report.verdict(ratio >= TARGET),
    }


def main() -> None:
    parser = report.argument_parser(__doc__)
    positive = report.positive
    parser.add_argument("--side", type=positive, default=10_000, help="papers, and reviewers")
    parser.add_argument("--check-side", type=positive, default=1000, help="where OR-Tools finishes")
    parser.add_argument(
        "--patience", type=positive, default=6, help="stop OR-Tools at this multiple of our time"
    )
    options = parser.parse_args()
    if problem := load(ORTOOLS, install=True):
        raise SystemExit(f"OR-Tools is needed: {problem}")
    rows = [
        race(family, side, multiple)
        for side, multiple in ((options.check_side, None), (options.side, options.patience))
        for family in (topics, uniform)
    ]
    text = f"{report.table(rows)}\n\nOne run each. {report.machine('NumPy', 'ortools')}"
    report.publish("capacities", text, update_docs=options.update_docs, page="capacities.md")


if __name__ == "__main__":
    main()
