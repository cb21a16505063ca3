"""The benchmarks run, at small sizes, and measure what they say. No time is asserted."""

import subprocess
import sys

import numpy as np
import pytest

import report
from measure import Run, compare, run_command, run_scipy


def table_rows(script, *arguments):
    command = [sys.executable, report.ROOT / "bench" / script, *arguments]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    lines = [line for line in output.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]


def test_paper_gives_every_row_and_a_plot(tmp_path):
    plot = tmp_path / "plot.png"
    rows = table_rows("paper.py", "--shrink", "50", "--repeats", "1", "--plot", plot)
    nodes = [int(row[0]) * 50 for row in rows if row[0].isdigit()]
    assert nodes == [1000] * 2 + [2000] * 5 + [2400] * 6 + [3000] * 2 + [2500] * 10
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_huge_finds_the_optimum():
    header, _, row = table_rows("huge.py", "--side", "200")
    matrix = np.random.default_rng(200).random((200, 200), dtype=np.float32)
    expected = run_scipy(matrix.astype(np.float64), maximize=False).weight
    assert float(row[header.index("weight")]) == pytest.approx(expected, abs=1e-6)


def test_peak_memory_leaves_out_the_parent():
    ballast = np.ones(200_000_000, dtype=np.uint8)
    run = run_command("minimize", report.ROOT / "examples/couriers.csv")
    assert 0 < run.peak_bytes < ballast.nbytes


def test_compare_keeps_best_time_and_worst_memory():
    runs = iter([Run(2, 7, 30), Run(1, 7, 10), Run(3, 7, 20)])
    assert compare({"solver": lambda: next(runs)}, 3) == {"solver": Run(1, 7, 30)}


def test_compare_refuses_different_optima():
    with pytest.raises(SystemExit, match="optima differ"):
        compare({"one": lambda: Run(1, 7), "other": lambda: Run(1, 8)}, 1)


def test_only_the_named_section_is_replaced():
    page = "a\n<!-- begin x -->\nold\n<!-- end x -->\n<!-- begin y -->\nold\n<!-- end y -->\n"
    assert report.replace_section(page, "x", "new") == page.replace("old", "new", 1)
    with pytest.raises(ValueError, match="no section"):
        report.replace_section(page, "z", "new")
