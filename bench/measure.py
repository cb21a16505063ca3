"""Runs solvers on one instance, side by side, and insists that their optima agree."""

import json
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from report import BUILD

LIMIT_STATUS = 3


@dataclass(frozen=True)
class Run:
    seconds: float
    weight: float
    peak_bytes: int = 0  # 0 for a solver that has no process of its own
    stats: Mapping[str, int] = field(default_factory=dict)
    whole_seconds: float = 0  # of the process: with reading, checking and writing
    engine: str = ""


class LimitReached(SystemExit):
    """The command stopped at its limit of time or of memory."""

    def __init__(self, message: str, limit: str, peak_bytes: int) -> None:
        super().__init__(message)
        self.limit = limit
        self.peak_bytes = peak_bytes


def peak_bytes() -> int:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024


def reset_peak() -> int:
    """Lowers the peak to the present use: making the input left a peak that would hide a copy."""
    Path("/proc/self/clear_refs").write_text("5")
    return peak_bytes()


def run_command(*arguments: str | Path, threads: int = 1) -> Run:
    """Runs bimatch. The time is the one it reports, which leaves out reading."""
    program = os.environ.get("BIMATCH", BUILD / "bimatch")
    with tempfile.NamedTemporaryFile("r") as peak_kib:
        # A child of this process would inherit its peak memory, so the small GNU time forks it.
        launcher = ["time", "--quiet", "--format=%M", f"--output={peak_kib.name}"]
        words = (program, *arguments, "--threads", threads, "--json", "--quiet")
        command = [str(word) for word in words]
        started = time.perf_counter()
        done = subprocess.run([*launcher, *command], capture_output=True, text=True)
        whole_seconds = time.perf_counter() - started
        peak_bytes = int(peak_kib.read() or 0) * 1024
    if done.returncode != 0:
        message = f"{' '.join(command)}: status {done.returncode}\n{done.stderr}"
        if done.returncode == LIMIT_STATUS:
            raise LimitReached(message, json.loads(done.stdout)["status"], peak_bytes)
        raise SystemExit(message)
    answer = json.loads(done.stdout)
    if not answer["verified"]:
        raise SystemExit(f"{' '.join(command)}: the answer is not verified")
    return Run(
        answer["seconds"],
        answer["weight"],
        peak_bytes,
        answer["stats"],
        whole_seconds,
        answer["engine"],
    )


def run_scipy(matrix: NDArray[np.float64], *, maximize: bool) -> Run:
    started = time.perf_counter()
    pairs = linear_sum_assignment(matrix, maximize=maximize)
    seconds = time.perf_counter() - started
    return Run(seconds, float(matrix[pairs].sum()))


def compare(solvers: Mapping[str, Callable[[], Run]], repeats: int) -> dict[str, Run]:
    """Each solver's best time and worst peak memory. Optima must be exactly equal.

    The solvers take turns, so that a slow spell of the machine falls on all of them.
    """
    runs: dict[str, list[Run]] = {name: [] for name in solvers}
    for _ in range(repeats):
        for name, solve in solvers.items():
            runs[name].append(solve())
    optima = {(name, run.weight) for name in runs for run in runs[name]}
    if len({weight for _, weight in optima}) > 1:
        raise SystemExit(f"the optima differ: {sorted(optima)}")
    return {name: _best(repeated) for name, repeated in runs.items()}


def _best(runs: list[Run]) -> Run:
    fastest = min(runs, key=lambda run: run.seconds)
    return replace(fastest, peak_bytes=max(run.peak_bytes for run in runs))
