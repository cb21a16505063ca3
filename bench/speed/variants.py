"""Whether a speed-up survives changes to the input that should not matter."""

import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.sparse import issparse

import report
from families import Matrix, instance
from speed import large, small
from speed.plan import Plan
from speed.problem import Problem, weights, with_weights
from speed.race import MARGIN, Entries, Race, entries, race, require_same_optimum, run_own
from speed.solvers import Form, ours

PAGE = "speed-variants.md"
FACTOR = 2
SMALL_SIDES = (8, 64, 256)


@dataclass(frozen=True)
class Variant:
    name: str
    problem: Problem
    form: Form = ours
    is_new_to_peers: bool = True


def shuffled(matrix: Matrix) -> Matrix:
    rows, columns = map(np.random.default_rng(0).permutation, matrix.shape)
    if issparse(matrix):
        return matrix[rows][:, columns].sorted_indices()
    return matrix.take(rows, 0).take(columns, 1)


def variants(plain: Problem) -> Iterator[Variant]:
    def reweighted(change: Callable[[Matrix], Matrix]) -> Problem:
        return Problem([with_weights(one, change(weights(one))) for one in plain.matrices])

    # OR-Tools takes only integers.
    scale = 37 if plain.is_sparse else 0.0037
    yield Variant("shuffled", Problem([shuffled(one) for one in plain.matrices]))
    yield Variant("maximised", replace(plain, maximize=True))
    yield Variant("negated", replace(reweighted(np.negative), maximize=True), is_new_to_peers=False)
    yield Variant("scaled", reweighted(lambda values: values * scale))
    yield Variant("shifted", reweighted(lambda values: values + 1000))
    if report.has_avx2():
        yield Variant("AVX2", plain, partial(ours, kernels="avx2"), is_new_to_peers=False)


def row(name: str, plain: Race, changed: Mapping[str, Race]) -> dict[str, str]:
    verdicts = {key: one.ratio.verdict(plain.ratio.value / FACTOR) for key, one in changed.items()}
    slowdowns = {key: one.own.seconds / plain.own.seconds for key, one in changed.items()}
    for key in changed:
        # Two lower bounds say nothing of each other, so bimatch's own time must hold too.
        if plain.ratio.is_bound and verdicts[key] == "met" and slowdowns[key] > FACTOR:
            verdicts[key] = "not shown"
    faults = [f"{key} {verdict}" for key, verdict in verdicts.items() if verdict != "met"]
    return {
        "family": name,
        "peer": str(plain.fastest),
        "plain": str(plain.ratio),
        **{key: f"{one.ratio} ({slowdowns[key]:.1f})" for key, one in changed.items()},
        f"within a factor of {FACTOR}": ", ".join(faults) or "met",
    }


def measure(name: str, problem: Problem, plain: Race, peers: Entries, plan: Plan) -> dict[str, str]:
    print(f"variants of {name}", file=sys.stderr)
    peer = {key: forms for key, forms in peers.items() if key == plain.fastest}
    changed = {}
    for variant in variants(problem):
        own = run_own(variant.problem, plan.repeats, variant.form)
        if variant.is_new_to_peers and peer:
            # The peer runs just long enough to show that the speed-up holds.
            enough = MARGIN * plain.ratio.value / FACTOR * own.seconds
            limit = max(plan.floor / 10, min(enough, plan.family_seconds / 4))
            changed[variant.name] = race(variant.problem, own, peer, limit, plan.repeats)
        else:
            if not variant.is_new_to_peers:
                require_same_optimum(own, plain.own)
            changed[variant.name] = Race(own, plain.peers)
    return row(name, plain, changed)


def run_large(suite: large.Suite, plan: Plan) -> None:
    part = f"{suite.name}-variants"
    if not plan.chosen(suite.families):
        return
    for family in plan.chosen(suite.families):
        plain = plan.recall(suite.name).get(family) or large.measure(suite, family, plan)
        problem = Problem([instance(family, plain.size)])
        plan.keep(part, family, measure(family, problem, plain.race, plain.peers, plan))
    rows = plan.recall(part)
    plan.publish(part, PAGE, report.table([rows[name] for name in suite.families if name in rows]))


def run_small(plan: Plan) -> None:
    rows = []
    for family in plan.chosen(small.FAMILIES):
        for side in SMALL_SIDES if plan.shrink == 1 else SMALL_SIDES[:1]:
            case = small.Case(family, (side, side))
            problem = case.problem(plan)
            plain, peers = small.measure(problem, plan), entries(plan.peers, problem)
            rows.append(measure(str(case), problem, plain, peers, plan))
    if rows:
        plan.publish("small-variants", PAGE, report.table(rows))
