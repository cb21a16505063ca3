"""The comparison with other solvers judges fairly and reports faults. No speed is asserted."""

import itertools
import os
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import report
from families import DENSE, SPARSE, instance
from speed import solvers, variants
from speed.problem import Problem
from speed.race import Race, Ratio, judged, mean_ratio, race
from speed.solvers import PEERS, Call, Peer, load
from speed.timing import NOT_OPTIMAL, SOLVED, TIMED_OUT, Outcome, run

PROBLEM = Problem([np.array([[1.0, 5.0], [4.0, 2.0]])])
OWN = Outcome(SOLVED, 1, 3)


def answering(*columns):
    return lambda *_: Call(lambda: (np.arange(len(columns)), np.array(columns)))


def hanging(*_):
    return Call(lambda: time.sleep(600))


def crashing(*_):
    return Call(lambda: os.kill(os.getpid(), signal.SIGKILL))


def bench(root, *arguments):
    paths = os.pathsep.join(map(str, (root / "bench", report.BUILD / "python")))
    command = [sys.executable, "-m", "speed", "--no-install", "--repeats", "1", *arguments]
    environment = os.environ | {"PYTHONPATH": paths}
    return subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True)


def test_quick_mode_runs_every_part(tmp_path):
    families = ("--families", "uniform", "high-cost")
    output = bench(report.ROOT, "--quick", "--folder", tmp_path, *families).stdout
    assert output.count("Measured on") == (9 if sys.platform == "linux" else 8)
    assert output.count("not shown, as families are missing") == 2
    assert (tmp_path / "speed-dense.png").read_bytes().startswith(b"\x89PNG")


def test_runs_add_up_in_the_manual_and_the_readme(tmp_path):
    for folder in ("bench", "docs"):
        shutil.copytree(report.ROOT / folder, tmp_path / folder)
    shutil.copy(report.ROOT / "README.md", tmp_path)
    large = tmp_path / "bench/speed/large.py"
    large.write_text(large.read_text().replace("4000", "40"))
    for family in ("wide", "int-50"):
        bench(tmp_path, "--only", "dense", "--families", family, "--update-docs")
    for page in ("README.md", "docs/speed.md"):
        assert "On 2 dense families" in (tmp_path / page).read_text()


def test_faults_are_recorded_and_do_not_win():
    peers = {
        "wrong": [answering(1, 0)],
        "invalid": [answering(0, 0)],
        "partial": [answering(0)],
        "crash": [crashing],
        "second form": [answering(1, 0), answering(0, 1)],
        "hang": [hanging],
    }
    result = race(PROBLEM, OWN, peers, 500, 1)
    assert [peer.status for peer in result.peers.values()] == [
        NOT_OPTIMAL,
        "failed: the pairs are not a matching",
        "failed: the matching is not full",
        "crashed",
        SOLVED,
        TIMED_OUT,
    ]
    assert (result.fastest, result.ratio.is_bound) == ("second form", False)
    assert result.peers["hang"].seconds < 500


def test_a_better_peer_stops_the_run():
    with pytest.raises(SystemExit, match="optima differ"):
        judged(Outcome(SOLVED, 1, 2), OWN)


def test_time_outs_give_only_a_bound():
    ratio = race(PROBLEM, Outcome(SOLVED, 0.0025, 3), {"hang": [hanging]}, 0.01, 1).ratio
    assert (str(ratio), ratio.verdict(3), ratio.verdict(5)) == ("≥ 4.00", "met", "not shown")
    assert str(mean_ratio([ratio, Ratio(1)])) == "≥ 2.00"
    assert Ratio(4).verdict(5) == "missed"


def test_two_bounds_do_not_hide_a_slow_variant():
    def stopped(seconds):
        return Race(Outcome(SOLVED, seconds), {"peer": Outcome(TIMED_OUT, 25 * seconds)})

    row = variants.row("family", stopped(1), {"fast": stopped(1.5), "slow": stopped(3)})
    assert row["within a factor of 2"] == "slow not shown"


def test_a_peer_that_does_not_install_is_recorded(monkeypatch):
    monkeypatch.setattr(solvers.sys, "executable", shutil.which("false"))
    assert load(Peer("absent", "absent_module"), install=True) == "pip could not install it"


def brute_force(problem):
    matrix = problem.matrices[0]
    costs = matrix.toarray() if problem.is_sparse else matrix
    costs = -costs if problem.maximize else costs
    if problem.is_sparse:
        costs = np.where(costs == 0, np.inf, costs)
    if problem.cost_limit < np.inf:
        costs = np.minimum(costs - problem.cost_limit, 0)
    costs = costs if len(costs) <= len(costs.T) else costs.T
    choices = itertools.permutations(range(len(costs.T)), len(costs))
    return min(costs[range(len(costs)), columns].sum() for columns in choices)


@pytest.mark.parametrize("peer", PEERS, ids=lambda peer: peer.name)
def test_every_form_of_a_peer_finds_the_optimum(peer):
    pytest.importorskip(peer.module)
    rng = np.random.default_rng(0)
    dense = [rng.integers(1, 99, shape).astype(float) for shape in ((5, 5), (3, 6), (6, 3))]
    problems = [
        *(Problem([one], sense) for one in (*dense, instance("high-cost", 6)) for sense in (0, 1)),
        *(Problem([one], cost_limit=20.5) for one in dense),
    ]
    for problem in problems:
        for form in peer.forms(problem):
            assert run(form, problem, 60, 1).value == brute_force(problem)


@pytest.mark.parametrize("family", [*DENSE, *SPARSE])
def test_families_are_seeded(family):
    assert abs(instance(family, 32) - instance(family, 32)).max() == 0
