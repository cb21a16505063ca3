"""Time and peak memory of rule files as they grow, with SciPy on one matrix in the same run."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import report
from measure import LimitReached, Run, run_command, run_scipy

PAGE = "rule-scaling.md"
# Each folder of bench/ fills the section of its name. The targets are about the first.
FOLDERS = ("rules", "scaling")
ENGINES = ("auto", "symbolic")
TARGET_BITS = 40
# The hardest cases, on which the symbolic engine's diagrams grow fastest.
WITHOUT_TARGET = {"auto": {"cubepop"}, "symbolic": {"cubepop", "popprod"}}

Outcome = Run | LimitReached
Outcomes = Mapping[tuple[str, str, int], Outcome]  # by rule, engine and bits


@dataclass(frozen=True)
class Plan:
    bits: Sequence[int]
    limits: Sequence[str]
    repeats: int


def measure(rule: Path, engine: str, bits: int, plan: Plan) -> Outcome:
    """The fastest run, or the limit that stopped the first."""
    print(f"{rule.stem}, {engine}, {bits} bits", file=sys.stderr)
    arguments = ("maximize", str(rule), "--set", f"bits={bits}", "--engine", engine, *plan.limits)
    runs: list[Run] = []
    try:
        while len(runs) < plan.repeats:
            runs.append(run_command(*arguments))
    except LimitReached as stop:
        if not runs:
            return stop
    return min(runs, key=lambda run: run.whole_seconds)


def measure_all(rules: Sequence[Path], plan: Plan) -> Outcomes:
    outcomes = {}
    for rule in rules:
        for bits in plan.bits:
            both = {(rule.stem, name, bits): measure(rule, name, bits, plan) for name in ENGINES}
            if len({run.weight for run in both.values() if isinstance(run, Run)}) > 1:
                raise SystemExit(f"the optima differ: {both}")
            outcomes.update(both)
    return outcomes


def cell(outcome: Outcome, engine: str) -> str:
    memory = f"{outcome.peak_bytes / 1e6:.0f} MB"
    if isinstance(outcome, LimitReached):
        return f"{outcome.limit.replace('-', ' ')}, {memory}"
    chosen = f", {outcome.engine}" if engine == "auto" else ""
    return f"{outcome.whole_seconds * 1e3:.0f} ms, {memory}{chosen}"


def growth_table(outcomes: Outcomes) -> str:
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for (rule, engine, bits), outcome in outcomes.items():
        row = rows.setdefault((rule, engine), {"rule": rule, "engine": engine})
        row[f"{bits} bits"] = cell(outcome, engine)
    return report.table(list(rows.values()))


def target_row(outcomes: Outcomes, engine: str, peer_seconds: float) -> dict[str, str]:
    """The symbolic engine is judged on the sum of its times, and auto on its worst rule."""
    judged = {
        rule: outcome
        for (rule, name, bits), outcome in outcomes.items()
        if name == engine and bits == TARGET_BITS and rule not in WITHOUT_TARGET[engine]
    }
    times = {rule: run.whole_seconds for rule, run in judged.items() if isinstance(run, Run)}
    peak = max(outcome.peak_bytes for outcome in judged.values()) / 1e6
    if engine == "auto":
        ratio = max(times.values(), default=0) / peer_seconds
        what, target, met = "the slowest of", "under 0.25 and 100 MB", ratio < 0.25 and peak < 100
    else:
        ratio = sum(times.values()) / peer_seconds
        what, target, met = "the sum of", "under 1", ratio < 1
    stopped = sorted(judged.keys() - times.keys())
    return {
        "engine": engine,
        f"at {TARGET_BITS} bits": f"{what} {len(judged)} rules",
        "time / SciPy": f"stopped: {', '.join(stopped)}" if stopped else f"{ratio:.2f}",
        "largest peak MB": f"{peak:.0f}",
        "target": target,
        "met": "yes" if met and not stopped else "no",
    }


def targets(outcomes: Outcomes, side: int, repeats: int) -> str:
    matrix = np.random.default_rng(side).random((side, side))
    seconds = min(run_scipy(matrix, maximize=False).seconds for _ in range(repeats))
    rows = report.table([target_row(outcomes, engine, seconds) for engine in ENGINES])
    return f"{rows}\n\nSciPy took {seconds * 1e3:.0f} ms for one uniform {side} x {side} matrix."


def headline(outcomes: Outcomes) -> str:
    runs = [run for key, run in outcomes.items() if key[1:] == ("auto", TARGET_BITS)]
    times = [run.whole_seconds for run in runs if isinstance(run, Run)]
    return (
        f"Of {len(runs)} rules with 2^{TARGET_BITS} nodes a side, the command solves and verifies "
        f"{len(times)}, the slowest in {max(times, default=0) * 1e3:.0f} ms."
    )


def main() -> None:
    parser = report.argument_parser(__doc__)
    parser.add_argument("--bits", nargs="+", type=report.positive, default=[10, 20, 40, 60])
    parser.add_argument("--only", choices=FOLDERS, help="run one folder of rules")
    parser.add_argument("--rules", nargs="+", metavar="NAME", help="run only these rules")
    parser.add_argument("--time-limit", default="1", help="seconds for each run")
    parser.add_argument("--memory-limit", default="1G", help="for each run")
    parser.add_argument("--repeats", type=report.positive, default=3, help="runs of each rule")
    parser.add_argument("--side", type=report.positive, default=2000, help="of SciPy's matrix")
    options = parser.parse_args()

    limits = ("--time-limit", options.time_limit, "--memory-limit", options.memory_limit)
    plan = Plan(options.bits, limits, options.repeats)
    method = f"Best of {plan.repeats}, with `{' '.join(limits)}`. {report.machine('SciPy')}"
    for folder in [options.only] if options.only else FOLDERS:
        rules = sorted((report.ROOT / "bench" / folder).glob("*.rule"))
        rules = [rule for rule in rules if not options.rules or rule.stem in options.rules]
        if not rules:
            continue
        outcomes = measure_all(rules, plan)
        parts = [growth_table(outcomes)]
        has_targets = {rule.stem for rule in rules} - WITHOUT_TARGET["symbolic"]
        if folder == FOLDERS[0] and TARGET_BITS in plan.bits and has_targets:
            parts.append(targets(outcomes, options.side, plan.repeats))
            report.headline("rules", headline(outcomes), update_docs=options.update_docs)
        text = "\n\n".join([*parts, method])
        report.publish(folder, text, update_docs=options.update_docs, page=PAGE)


if __name__ == "__main__":
    main()
