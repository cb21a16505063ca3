"""bimatch alone: a second thread, growing matrices, and the memory of a large sparse graph."""

import math
import sys
from functools import partial

import report
from families import DENSE, instance
from speed.large import DENSE_SUITE
from speed.plan import Plan
from speed.problem import Problem
from speed.race import require_same_optimum, run_own
from speed.solvers import ours

PAGE = "speed-scaling.md"
GROWTH_SIZES = (1000, 2000, 4000, 8000, 16_000)
GROWTH_FAMILIES = ("uniform", "int-500", "geometric", "low-rank", "machol-wien")
MEMORY_FAMILY, MEMORY_SIZE, MOST_BYTES_AN_EDGE = "high-cost", 1_000_000, 40


def threads(plan: Plan) -> None:
    rows = []
    for family in plan.chosen(DENSE):
        size = plan.size(DENSE_SUITE.sizes[family])
        problem = Problem([instance(family, size)])
        one, two = (run_own(problem, plan.repeats, partial(ours, threads=n)) for n in (1, 2))
        require_same_optimum(one, two)
        rows.append(
            {
                "family": family,
                "n": f"{size:,}",
                "one thread ms": report.milliseconds(one.seconds),
                "two threads ms": report.milliseconds(two.seconds),
                "gain": f"{one.seconds / two.seconds:.2f}",
            }
        )
    if rows:
        plan.publish("threads", PAGE, report.table(rows), peers=False)


def growth_row(family: str, plan: Plan) -> dict[str, str]:
    print(f"growth of {family}", file=sys.stderr)
    sizes = [plan.size(size) for size in GROWTH_SIZES]
    times = {n: run_own(Problem([instance(family, n)]), plan.repeats).seconds for n in sizes}
    exponent = math.log(times[sizes[-1]] / times[sizes[0]], sizes[-1] / sizes[0])
    return {
        "family": family,
        **{f"n = {n:,}": report.milliseconds(seconds) for n, seconds in times.items()},
        "exponent": f"{exponent:.2f}",
    }


def growth(plan: Plan) -> None:
    families = plan.chosen(DENSE if plan.families else GROWTH_FAMILIES)
    for family in families:
        plan.keep("growth", family, growth_row(family, plan))
    if families:
        rows = plan.recall("growth")
        table = report.table([rows[family] for family in DENSE if family in rows])
        plan.publish("growth", PAGE, table, peers=False)


def memory(plan: Plan) -> None:
    if not plan.chosen([MEMORY_FAMILY]):
        return
    if sys.platform != "linux":
        print("memory is not measured: that needs Linux's /proc", file=sys.stderr)
        return
    graph = instance(MEMORY_FAMILY, plan.size(MEMORY_SIZE))
    outcome = run_own(Problem([graph]), 1, memory=True)
    given = sum(array.nbytes for array in (graph.data, graph.indices, graph.indptr)) / graph.nnz
    added = outcome.added_bytes / graph.nnz
    row = {
        "family": MEMORY_FAMILY,
        "n": f"{graph.shape[0]:,}",
        "edges": f"{graph.nnz:,}",
        "seconds": f"{outcome.seconds:.2f}",
        "input": f"{given:.1f}",
        "added": f"{added:.1f}",
        "bytes an edge": f"{given + added:.1f}",
        f"at most {MOST_BYTES_AN_EDGE}": report.verdict(given + added <= MOST_BYTES_AN_EDGE),
    }
    plan.publish("memory", PAGE, report.table([row]), peers=False)
