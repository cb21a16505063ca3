"""The dense and the sparse families against every peer."""

import sys
import timeit
from collections.abc import Mapping
from dataclasses import dataclass

import report
from families import DENSE, SPARSE, Family, instance
from speed.plan import Plan
from speed.plot import plot_races
from speed.problem import Problem, weights
from speed.race import Entries, Race, mean_ratio, race, ranked, run_own
from speed.timing import SOLVED, TIMED_OUT, Outcome

PAGE = "speed.md"
TRIAL_SHRINK = 8
MOST_READS = {
    **dict.fromkeys(DENSE, 60),
    **dict.fromkeys(("uniform", "int-50", "int-500", "int-1e6", "wide"), 5),
    "machol-wien": 22,
}


@dataclass(frozen=True)
class Suite:
    name: str
    families: Mapping[str, Family]
    sizes: Mapping[str, int]
    each_target: float
    mean_target: float


DENSE_SUITE = Suite("dense", DENSE, dict.fromkeys(DENSE, 4000), 5, 15)
SPARSE_SUITE = Suite(
    "sparse", SPARSE, {**dict.fromkeys(SPARSE, 100_000), "fixed-cost": 20_000}, 2, 4
)


@dataclass(frozen=True)
class Result:
    size: int
    race: Race
    read_seconds: float
    peers: Entries


def measure(suite: Suite, family: str, plan: Plan) -> Result:
    size = plan.size(suite.sizes[family])
    trial = Problem([instance(family, max(16, size // TRIAL_SHRINK))])
    peers = ranked(plan.peers, trial, plan.floor / 2)
    problem = Problem([instance(family, size)])
    read = weights(problem.matrices[0]).min
    reads = timeit.repeat(read, number=1, repeat=5)
    own = run_own(problem, plan.repeats)
    limit = plan.limit(own.seconds, len(peers), suite.each_target)
    outcome = race(problem, own, peers, limit, plan.repeats)
    # Again, for a read during a slow spell of the machine would flatter bimatch.
    reads += timeit.repeat(read, number=1, repeat=5)
    result = Result(size, outcome, min(reads), peers)
    print(f"{family}: {cell(own)} ms, speed-up {result.race.ratio}", file=sys.stderr)
    plan.keep(suite.name, family, result)
    return result


def cell(outcome: Outcome) -> str:
    if outcome.status not in (SOLVED, TIMED_OUT):
        return outcome.status.partition(":")[0]
    bound = "≥ " if outcome.status == TIMED_OUT else ""
    return bound + report.milliseconds(outcome.seconds)


def time_row(family: str, result: Result) -> dict[str, str]:
    peers = sorted(result.race.peers.items(), key=lambda peer: peer[0].lower())
    return {
        "family": family,
        "n": f"{result.size:,}",
        "bimatch": cell(result.race.own),
        **{name: cell(outcome) for name, outcome in peers},
    }


def target_row(suite: Suite, family: str, result: Result) -> dict[str, str]:
    agreeing = sum(peer.status == SOLVED for peer in result.race.peers.values())
    row = {
        "family": family,
        "optimum confirmed by": f"certificate, {agreeing} of the peers"
        if agreeing
        else "certificate",
        "fastest peer": str(result.race.fastest) if agreeing else "none finished",
        "speed-up": str(result.race.ratio),
        f"at least {suite.each_target}": result.race.ratio.verdict(suite.each_target),
    }
    if family in MOST_READS:
        reads, most = result.race.own.seconds / result.read_seconds, MOST_READS[family]
        row["read ms"] = report.milliseconds(result.read_seconds)
        row["reads"] = f"{reads:.1f}"
        row["at most"] = f"{most}: {report.verdict(reads <= most)}"
    return row


def headline(suite: Suite, races: Mapping[str, Race]) -> str:
    mean = mean_ratio([one.ratio for one in races.values()])
    worst = min(races, key=lambda family: races[family].ratio.value)
    return (
        f"On {len(races)} {suite.name} families, the speed-up over the fastest other solver of "
        f"each is {mean} in the geometric mean, and {races[worst].ratio} at the least ({worst})."
    )


def run(suite: Suite, plan: Plan) -> None:
    if not plan.chosen(suite.families):
        return
    for family in plan.chosen(suite.families):
        measure(suite, family, plan)
    kept = plan.recall(suite.name)
    results: dict[str, Result] = {name: kept[name] for name in suite.families if name in kept}
    races = {family: result.race for family, result in results.items()}
    verdict = mean_ratio([one.ratio for one in races.values()]).verdict(suite.mean_target)
    if len(races) < len(suite.families):
        verdict = "not shown, as families are missing"
    path = (report.DOCS if plan.update_docs else plan.folder) / f"speed-{suite.name}.png"
    plot_races(races, f"The {suite.name} families on one thread", path)
    plan.publish(
        suite.name,
        PAGE,
        f"![Time on each {suite.name} family]({path.name if plan.update_docs else path})",
        report.table([target_row(suite, *entry) for entry in results.items()]),
        f"{headline(suite, races)} The target for the mean, {suite.mean_target}, is {verdict}.",
        "Milliseconds:",
        report.table([time_row(*entry) for entry in results.items()]),
        " ".join(
            f"On {family}, {name} {peer.status}."
            for family in races
            for name, peer in races[family].peers.items()
            if ":" in peer.status
        ),
    )
    report.headline(suite.name, headline(suite, races), update_docs=plan.update_docs)
