"""The benchmarks run, at small sizes, and measure what they say. No time is asserted."""

import subprocess
import sys

import numpy as np
import pytest

import report
from file_shapes import SHAPES
from growth import measure_growth
from measure import LimitReached, Run, compare, run_command, run_scipy
from rules import target_row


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


def test_points_races_scipy_and_covers_every_set():
    rows = table_rows("points.py", "--shrink", "250", "--patience", "1000")
    assert [row[0] for row in rows if row[0].endswith("euclidean")] == ["euclidean", "sqeuclidean"]
    assert [row[1] for row in rows if row[0] == "uniform 2-D"] == ["100", "1,000"] * 2
    assert rows[-1][1:3] == ["200", "cosine"]


def test_cluster_counts_two_sizes_and_extrapolates(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(report.BUILD / "python"))
    rows = table_rows("cluster.py", "--only", "geometric", "--sizes", "40", "80")
    small, large, million = (row for row in rows if row[0] == "geometric")
    assert (small[1], large[1]) == ("40", "80")
    assert int(million[2]) == 8 * int(million[1]) >= 8 * int(large[2]) > 0


def test_huge_finds_the_optimum():
    header, _, row = table_rows("huge.py", "--side", "200")
    matrix = np.random.default_rng(200).random((200, 200), dtype=np.float32)
    expected = run_scipy(matrix.astype(np.float64), maximize=False).weight
    assert float(row[header.index("weight")]) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_of_file_is_read_and_grows_tenfold(shape):
    growth = measure_growth(shape, 1000, 1)["file MB"].partition("(")[2].removesuffix("x)")
    assert 8 < float(growth) < 13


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


def test_rules_gives_every_size_and_the_targets():
    arguments = "--rules tiers band --bits 10 40 --repeats 1 --side 50 --time-limit 60"
    header, _, *rows = table_rows("rules.py", *arguments.split())
    assert header == ["rule", "engine", "10 bits", "40 bits"]
    assert [row[0] for row in rows[:4]] == ["band", "band", "tiers", "tiers"]
    assert all(" ms, " in cell for row in rows[:4] for cell in row[2:])
    assert [row[1] for row in rows[-2:]] == ["the slowest of 2 rules", "the sum of 2 rules"]


def test_rules_shows_a_limit_in_place_of_a_time():
    arguments = "--rules product --bits 40 --memory-limit 10M --time-limit 60"
    _, _, *rows = table_rows("rules.py", *arguments.split())
    assert [row[2].split(",")[0] for row in rows] == ["memory limit"] * 2


def test_a_stopped_rule_fails_its_target():
    outcomes = {("a", "symbolic", 40): Run(0, 7, whole_seconds=0.5)}
    assert target_row(outcomes, "symbolic", 1)["met"] == "yes"
    assert target_row(outcomes, "symbolic", 0.4)["met"] == "no"
    stopped = outcomes | {("b", "symbolic", 40): LimitReached("", "time-limit", 1)}
    assert target_row(stopped, "symbolic", 1)["met"] == "no"
