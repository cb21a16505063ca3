"""Point sets: time beside SciPy with cdist, growth with the size, and peak memory."""

import math
import multiprocessing
import tempfile
from multiprocessing.connection import Connection
from pathlib import Path
from time import perf_counter

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import report
from measure import Run, run_command

Points = NDArray[np.float64]

METRICS = ("euclidean", "sqeuclidean")
SPEED_TARGET = 10
TOWNS = 6754
MEGABYTE = 1e6


def towns(count: int, rng: np.random.Generator) -> Points:
    """Clusters of very different sizes, the same on both sides."""
    layout = np.random.default_rng(0)
    centres, radii = layout.random((40, 2)), 0.1 * layout.random(40) ** 2
    chosen = rng.integers(0, 40, count)
    return np.asarray(centres[chosen] + radii[chosen, None] * rng.normal(size=(count, 2)))


def embeddings(count: int, rng: np.random.Generator) -> Points:
    centres = np.random.default_rng(0).normal(size=(20, 64))
    return np.asarray(centres[rng.integers(0, 20, count)] + rng.normal(size=(count, 64)))


def run_bimatch(sides: list[Points], metric: str, threads: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("rows.npy", "columns.npy")]
        for path, points in zip(paths, sides, strict=True):
            np.save(path, points)
        return run_command("minimize", "--points", *paths, "--metric", metric, threads=threads)


def send_scipy(sides: list[Points], metric: str, pipe: Connection) -> None:
    started = perf_counter()
    matrix = cdist(sides[0], sides[1], metric)
    pairs = linear_sum_assignment(matrix)
    pipe.send(Run(perf_counter() - started, math.fsum(matrix[pairs])))


def run_scipy(sides: list[Points], metric: str, limit: float) -> Run | None:
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(
        target=send_scipy, args=(sides, metric, theirs)
    )
    child.start()
    run: Run | None = ours.recv() if ours.poll(limit) else None
    child.kill()
    child.join()
    return run


def race(sides: list[Points], metric: str, patience: int) -> dict[str, str]:
    own = run_bimatch(sides, metric, 1)
    limit = max(patience * own.whole_seconds, 1)
    rival = run_scipy(sides, metric, limit)
    if rival and not math.isclose(own.weight, rival.weight, rel_tol=1e-9):
        raise SystemExit(f"{metric}: the optimum is {own.weight}, but SciPy's is {rival.weight}")
    seconds, mark = (rival.seconds, "") if rival else (limit, "≥ ")
    return {
        "metric": metric,
        "bimatch s": f"{own.whole_seconds:.2f}",
        "SciPy s": f"{mark}{seconds:.1f}",
        "speed-up": f"{mark}{seconds / own.whole_seconds:.1f}",
        "peak MB": f"{own.peak_bytes / MEGABYTE:.0f}",
        f"{SPEED_TARGET} times": report.verdict(seconds >= SPEED_TARGET * own.whole_seconds),
    }


def large_row(name: str, sides: list[Points], metric: str, threads: int) -> dict[str, str]:
    run = run_bimatch(sides, metric, threads)
    return {
        "points": name,
        "a side": f"{len(sides[0]):,}",
        "metric": metric,
        "solve s": f"{run.seconds:.2f}",
        "with check s": f"{run.whole_seconds:.2f}",
        "peak MB": f"{run.peak_bytes / MEGABYTE:.0f}",
        "matrix GB": f"{8 * len(sides[0]) ** 2 / 1e9:.0f}",
    }


def growth(side: int, threads: int, rng: np.random.Generator) -> str:
    rows = []
    for metric in METRICS:
        for count in (side // 10, side):
            rows.append(large_row("uniform 2-D", list(rng.random((2, count, 2))), metric, threads))
        small, large = (max(float(row["solve s"]), 0.01) for row in rows[-2:])
        rows[-1]["time grows as"] = f"n^{math.log10(large / small):.2f}"
        rows[-2]["time grows as"] = ""
    return report.table(rows)


def main() -> None:
    parser = report.argument_parser(__doc__)
    positive = report.positive
    parts = ["scipy", "growth", "embeddings"]
    parser.add_argument("--only", nargs="+", choices=parts, default=parts, help="run these parts")
    parser.add_argument("--files", nargs=2, type=Path, help="CSV files of points, to race SciPy on")
    parser.add_argument("--shrink", type=positive, default=1, help="divide the sizes by this")
    parser.add_argument("--threads", type=positive, default=2, help="for the large sets")
    parser.add_argument("--patience", type=positive, default=15, help="SciPy's time, in ours")
    options = parser.parse_args()
    rng = np.random.default_rng(1)
    sections = {}
    if "scipy" in options.only:
        files = options.files or []
        sides = [np.loadtxt(path, delimiter=",", skiprows=1) for path in files]
        sides = sides or [towns(TOWNS // options.shrink, rng) for _ in range(2)]
        source = " and ".join(f"`{path.name}`" for path in files) or "clustered random points"
        table = report.table([race(sides, metric, options.patience) for metric in METRICS])
        sections["scipy"] = f"{table}\n\n{len(sides[0]):,} a side, from {source}. One thread."
    threads = f"Threads: {options.threads}."
    if "growth" in options.only:
        table = growth(250_000 // options.shrink, options.threads, rng)
        sections["growth"] = f"{table}\n\n{threads}"
    if "embeddings" in options.only:
        sides = [embeddings(50_000 // options.shrink, rng) for _ in range(2)]
        row = large_row("64-D, in 20 clusters", sides, "cosine", options.threads)
        sections["embeddings"] = f"{report.table([row])}\n\n{threads}"
    for name, text in sections.items():
        measured = f"{text} One run. {report.machine('NumPy', 'SciPy')}"
        report.publish(
            f"points-{name}", measured, update_docs=options.update_docs, page="points.md"
        )


if __name__ == "__main__":
    main()
