"""The time to read a large CSV matrix, beside pandas, and how each reader's cost grows."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import bimatch
import report
from file_shapes import SHAPES
from growth import measure_growth
from measure import Run, compare

# How each kind of cell is written, and the number that uniform values stay below.
CELLS = {
    "doubles in full": ("%.17g", 1),
    "two decimals": ("%.2f", 100),
    "integers": ("%d", 100_000),
}


def read_with_pandas(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, header=None)


READERS: dict[str, Callable[[Path], Any]] = {"pandas": read_with_pandas, "bimatch": bimatch.read}


def write_matrix(path: Path, side: int, cells: str) -> None:
    pattern, end = CELLS[cells]
    matrix: NDArray[np.float64] = np.random.default_rng(0).random((side, side)) * end
    np.savetxt(path, matrix, pattern, ",")


def time_reading(reader: str, path: Path) -> Run:
    started = time.perf_counter()
    rows, columns = READERS[reader](path).shape
    return Run(time.perf_counter() - started, rows * columns)


def check_optimum(path: Path) -> None:
    """The tolerance is for pandas, whose default parser does not round doubles correctly."""
    ours = bimatch.maximize(bimatch.read(path)).weight
    theirs = bimatch.maximize(read_with_pandas(path).to_numpy()).weight
    if abs(ours - theirs) > 1e-12 * abs(theirs):
        raise SystemExit(f"the optima differ: {ours} and {theirs}")


def measure(cells: str, side: int, repeats: int) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "matrix.csv"
        write_matrix(path, side, cells)
        size = path.stat().st_size
        check_optimum(path)
        runs = compare({name: partial(time_reading, name, path) for name in READERS}, repeats)
    ratio = runs["pandas"].seconds / runs["bimatch"].seconds
    return {
        "cells": cells,
        "file MB": f"{size / 1e6:.0f}",
        **{f"{name} ms": report.milliseconds(run.seconds) for name, run in runs.items()},
        "pandas / bimatch": f"{ratio:.1f}",
        "above 1": report.verdict(ratio > 1),
    }


def main() -> None:
    parser = report.argument_parser(__doc__)
    parser.add_argument("--side", type=report.positive, default=4000, help="of the matrix")
    parser.add_argument("--repeats", type=report.positive, default=3, help="of each reading")
    parser.add_argument("--items", type=report.positive, default=50_000, help="in a usual file")
    parser.add_argument("--only", choices=["pandas", "growth"], help="run one part")
    options = parser.parse_args()
    if options.only != "pandas":
        rows = [measure_growth(shape, options.items, options.repeats) for shape in SHAPES]
        text = f"{report.table(rows)}\n\nBest of {options.repeats}. {report.machine()}"
        report.publish("growth", text, update_docs=options.update_docs, page="limits.md")
    if options.only == "growth":
        return
    sections = [
        report.table([measure(cells, options.side, options.repeats) for cells in CELLS]),
        f"{options.side} x {options.side}, best of {options.repeats}. {report.machine('pandas')}",
    ]
    report.publish("reading", "\n\n".join(sections), update_docs=options.update_docs)


if __name__ == "__main__":
    main()
