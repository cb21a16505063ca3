"""Table 1 and Figure 8 of Gu, Chang and Xu (2011), with SciPy in the same run."""

import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from matplotlib.figure import Figure

import report
from measure import Run, compare, run_command, run_scipy

# Nodes on both sides together, and the largest weight of each row.
TABLE_1 = {
    1000: (20, 50),
    2000: (20, 50, 100, 200, 300),
    2400: (20, 50, 100, 200, 300, 500),
    3000: (50, 150),
}
FIGURE_8 = {2500: (20, 50, 100, 150, 200, 300, 400, 500, 750, 1000)}

# The options that select each solver. An entry adds a column to the table and a line to the plot.
SOLVERS = {
    "symbolic": ("--engine", "symbolic"),
    "KMA": ("--engine", "dense", "--method", "kuhn-munkres"),
    "CSA": ("--engine", "sparse", "--method", "cost-scaling"),
    "dense": ("--engine", "dense"),
}
PEER = "SciPy"
COUNTERS = ("phases", "rounds", "layers", "peak_nodes")


@dataclass(frozen=True)
class Case:
    nodes: int
    top_weight: int
    runs: Mapping[str, Run]

    def ratio(self, solver: str) -> float:
        return self.runs[solver].seconds / self.runs[PEER].seconds


def measure_case(nodes: int, top_weight: int, solvers: Sequence[str], repeats: int) -> Case:
    print(f"{nodes} nodes, weights 0 to {top_weight}", file=sys.stderr)
    rng = np.random.default_rng([nodes, top_weight])
    matrix = rng.integers(0, top_weight, (nodes // 2, nodes // 2), endpoint=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "weights.npy")
        np.save(path, matrix)
        calls = {name: partial(run_command, "maximize", path, *SOLVERS[name]) for name in solvers}
        # SciPy gets its own type, so that its time holds no conversion.
        calls[PEER] = partial(run_scipy, matrix.astype(np.float64), maximize=True)
        return Case(nodes, top_weight, compare(calls, repeats))


def table_row(case: Case, subject: str) -> dict[str, str]:
    run = case.runs[subject]
    return {
        "nodes": str(case.nodes),
        "weights": f"[0, {case.top_weight}]",
        **{f"{name} ms": f"{other.seconds * 1e3:.1f}" for name, other in case.runs.items()},
        f"{subject} / {PEER}": f"{case.ratio(subject):.2f}",
        "peak MB": f"{run.peak_bytes / 1e6:.0f}",
        **{name.replace("_", " "): str(run.stats[name]) for name in COUNTERS if name in run.stats},
    }


def summary(cases: Sequence[Case], solvers: Sequence[str]) -> str:
    return report.table(
        [
            {
                "solver": name,
                f"time / {PEER}, geometric mean": (
                    f"{geometric_mean(case.ratio(name) for case in cases):.2f}"
                ),
                "worst row": f"{max(case.ratio(name) for case in cases):.2f}",
                "largest peak MB": f"{max(case.runs[name].peak_bytes for case in cases) / 1e6:.0f}",
            }
            for name in solvers
        ]
    )


def describe(cases: Sequence[Case], solvers: Sequence[str], repeats: int) -> str:
    rows = report.table([table_row(case, solvers[0]) for case in cases])
    method = f"Best of {repeats}. {report.machine('NumPy', 'SciPy')}"
    return f"{rows}\n\n{summary(cases, solvers)}\n\n{method}"


def headline(cases: Sequence[Case], solvers: Sequence[str]) -> str:
    means = (f"{name} {geometric_mean(case.ratio(name) for case in cases):.2f}" for name in solvers)
    return (
        f"On the paper's {len(cases)} random integer matrices, the time as a share of {PEER}'s is, "
        f"in the geometric mean: {', '.join(means)}."
    )


def plot(cases: Sequence[Case], path: Path) -> None:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for name in cases[0].runs:
        milliseconds = [case.runs[name].seconds * 1e3 for case in cases]
        style = "s--" if name == PEER else "o-"
        axes.plot([case.top_weight for case in cases], milliseconds, style, label=name)
    axes.set_title(f"Complete graphs of {cases[0].nodes} nodes")
    axes.set(xlabel="largest weight", ylabel="milliseconds", xlim=(0, None), ylim=(0, None))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=120)


def main() -> None:
    parser = report.argument_parser(__doc__)
    parser.add_argument(
        "--solvers",
        nargs="+",
        choices=SOLVERS,
        default=list(SOLVERS),
        help="the table details the first",
    )
    parser.add_argument("--repeats", type=report.positive, default=5, help="runs of each solver")
    parser.add_argument(
        "--shrink", type=report.positive, default=1, help="divide the nodes by this"
    )
    parser.add_argument("--only", choices=("table", "figure"), help="run one of the two parts")
    parser.add_argument(
        "--plot", type=Path, default=report.BUILD / "figure-8.png", help="without --update-docs"
    )
    options = parser.parse_args()

    def measure(sizes: Mapping[int, Sequence[int]]) -> list[Case]:
        return [
            measure_case(max(2, nodes // options.shrink), top, options.solvers, options.repeats)
            for nodes, tops in sizes.items()
            for top in tops
        ]

    if options.only != "figure":
        cases = measure(TABLE_1)
        report.headline("paper", headline(cases, options.solvers), update_docs=options.update_docs)
        text = describe(cases, options.solvers, options.repeats)
        report.publish("table-1", text, update_docs=options.update_docs)
    if options.only != "table":
        cases = measure(FIGURE_8)
        path = report.DOCS / "figure-8.png" if options.update_docs else options.plot
        plot(cases, path)
        image = f"![Time against the largest weight]({path.name if options.update_docs else path})"
        text = describe(cases, options.solvers, options.repeats)
        report.publish("figure-8", f"{image}\n\n{text}", update_docs=options.update_docs)


if __name__ == "__main__":
    main()
