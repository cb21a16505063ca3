"""The example rules agree with independent solvers."""

from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment, linprog

ROOT = Path(__file__).resolve().parents[2]


def best_for_packets(slots):
    x, y = np.ogrid[:slots, :slots]
    weight = np.array([90, 60, 30, 10])[x % 4] - np.array([20, 8, 2, 0])[x % 4] * (y - x)
    edge = (y - x >= 0) & (y - x <= 3) & (y % 16 != 0)
    pairs = linear_sum_assignment(np.where(edge, weight + 10**6, 0), maximize=True)
    return np.array([edge[pairs].sum(), (weight * edge)[pairs].sum()])


def test_packets(bimatch):
    """The optimum grows by the same amount with each further period."""
    small, double, fourfold = (best_for_packets(slots) for slots in (256, 512, 1024))
    assert list(fourfold - double) == list(2 * (double - small))
    for bits in (8, 40):
        answer = bimatch.json("maximize", ROOT / "examples/packets.rule", "--set", f"bits={bits}")
        expected = small + (double - small) * (2**bits // 256 - 1)
        assert [answer["pairs"], answer["weight"]] == list(expected)
    assert answer["engine"] == "symbolic"


def test_posts(bimatch):
    """As a linear programme between the sixteen kinds of each side, in millions."""
    people = np.outer([90, 240, 150, 120], [3, 4, 2, 1]).ravel() / 10
    posts = np.outer([110, 140, 110, 180], [4, 3, 2, 1]).ravel() / 10
    home, skill, site, grade = np.indices((4, 4, 4, 4)).reshape(4, -1)
    moving = np.array([[0, 12, 30, 15], [12, 0, 14, 28], [30, 14, 0, 11], [15, 28, 11, 0]])
    weight = np.array([20, 35, 60, 100])[grade] - 5 * (skill - grade) - moving[home, site]
    best = linprog(
        -weight,
        A_ub=np.kron(np.eye(16), np.ones(16)),
        b_ub=people,
        A_eq=np.kron(np.ones(16), np.eye(16)),
        b_eq=posts,
        bounds=[(0, None if allowed else 0) for allowed in skill >= grade],
    )
    answer = bimatch.json("maximize", ROOT / "examples/posts.rule")
    assert (answer["pairs"], answer["weight"]) == (540_000_000, round(-best.fun * 1e6))
    assert answer["engine"] == "classes"
