"""The cost of one call on the small matrices of trackers."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

import report
from speed.plan import Plan
from speed.problem import Problem
from speed.race import Race, entries, race, rematch, run_own

PAGE = "speed-small.md"
FAMILIES = ("uniform", "geometric")
SHAPES = (*((n, n) for n in (4, 8, 16, 32, 64, 128, 256)), (100, 25), (900, 30))
LIMITED_SHAPES = ((8, 8), (32, 32), (64, 64), (256, 256), (100, 25), (900, 30))
CELLS_A_PASS = 150_000
# A pass takes about a millisecond, so a slow spell of the machine can cover many.
PASSES_A_REPEAT = 4
REMATCHES = 4


@dataclass(frozen=True)
class Case:
    family: str
    shape: tuple[int, int]
    limited: bool = False

    def __str__(self) -> str:
        return f"{self.family} {self.shape[0]} x {self.shape[1]}"

    @property
    def target(self) -> int:
        return 2 if max(self.shape) >= 64 else 1

    def problem(self, plan: Plan) -> Problem:
        rng, (rows, columns) = np.random.default_rng(self.shape), self.shape
        count = max(2, min(200, max(6, CELLS_A_PASS // (rows * columns))) // plan.shrink)
        matrices = [
            rng.random(self.shape)
            if self.family == "uniform"
            else cdist(rng.random((rows, 2)), rng.random((columns, 2)))
            for _ in range(count)
        ]
        # Leaves each node of the smaller side about two partners.
        limit = float(np.quantile(matrices, 2 / max(self.shape))) if self.limited else math.inf
        return Problem(matrices, cost_limit=limit)


def measure(problem: Problem, plan: Plan) -> Race:
    peers = entries(plan.peers, problem)
    passes = PASSES_A_REPEAT * plan.repeats
    outcome = race(problem, run_own(problem, passes), peers, plan.floor, passes)
    for _ in range(REMATCHES if plan.shrink == 1 else 1):
        outcome = rematch(outcome, problem, peers, passes)
    return outcome


def row(case: Case, varied: Race, repeated: Race, calls: int) -> dict[str, str]:
    peer_seconds = varied.ratio.value * varied.own.seconds
    return {
        "matrix": str(case),
        "`cost_limit`": "yes" if case.limited else "no",
        "bimatch µs": f"{varied.own.seconds / calls * 1e6:.2f}",
        "fastest peer": str(varied.fastest),
        "its µs": f"{peer_seconds / calls * 1e6:.2f}",
        "target": str(case.target),
        "speed-up, varied": f"{varied.ratio}: {varied.ratio.verdict(case.target)}",
        "speed-up, repeated": f"{repeated.ratio}: {repeated.ratio.verdict(case.target)}",
    }


def run(plan: Plan) -> None:
    cases = [
        Case(family, shape, limited)
        for limited, shapes in ((False, SHAPES), (True, LIMITED_SHAPES))
        for family in plan.chosen(FAMILIES)
        for shape in shapes
        if plan.shrink == 1 or shape in ((8, 8), (100, 25))
    ]
    if not cases:
        return
    rows, ratios = [], []
    for case in cases:
        problem = case.problem(plan)
        calls = len(problem.matrices)
        one = Problem([problem.matrices[0]] * calls, cost_limit=problem.cost_limit)
        varied = measure(problem, plan)
        rows.append(row(case, varied, measure(one, plan), calls))
        ratios.append(varied.ratio)
    plan.publish("small", PAGE, report.table(rows))
    ratios.sort(key=lambda ratio: ratio.value)
    text = f"On varied small matrices, the speed-up of a call is from {ratios[0]} to {ratios[-1]}."
    report.headline("small", text, update_docs=plan.update_docs)
