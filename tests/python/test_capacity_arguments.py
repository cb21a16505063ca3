"""Capacities against a linear programme, and the forms that they may be given in."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.optimize import linprog

import bimatch

SCORES = pd.DataFrame({"early": [9, 7, 2], "late": [4, 1, 1]}, ["Ana", "Ben", "Cy"])


def best(gains, present, rows, columns, pairs=None):
    """The optimum of the relaxation, whose corners are whole; None if there is none."""
    ends = np.nonzero(present)
    if not present.any():
        return None if pairs else 0
    loads = np.vstack([ends[side] == np.arange(present.shape[side])[:, None] for side in (0, 1)])
    size = {} if pairs is None else {"A_eq": np.ones((1, len(ends[0]))), "b_eq": [pairs]}
    found = linprog(-gains[ends], loads, np.concatenate([rows, columns]), bounds=(0, 1), **size)
    assert found.status in (0, 2)
    return None if found.status == 2 else -found.fun


def draw_capacity(random, count):
    kind = random.integers(4)
    given = [None, int(random.integers(4))][kind] if kind < 2 else random.integers(0, 5, count)
    return given, np.broadcast_to(1 if given is None else given, count)


def check_shortage(error, present, capacities):
    side = int(capacities[1].sum() < capacities[0].sum())
    assert error.side == ("rows", "columns")[side]
    others = np.delete((present.T if side else present)[error.nodes], error.partners, axis=1)
    assert (
        capacities[side][error.nodes].sum()
        > capacities[1 - side][error.partners].sum() + others.sum()
    )


@pytest.mark.parametrize("size", ["max", "full", "any", "exactly"])
@pytest.mark.parametrize(("solve", "sign"), [(bimatch.maximize, 1), (bimatch.minimize, -1)])
def test_agrees_with_a_linear_programme(solve, sign, size, tmp_path):
    for seed in range(80):
        random = np.random.default_rng([seed, sign + 1, len(size)])
        shape = random.integers(1, 9, 2)
        cells = random.normal(0, 5, shape) if seed % 2 else random.integers(-6, 7, shape)
        present = random.random(shape) < random.choice([0.3, 0.7, 1])
        (row_capacity, rows), (column_capacity, columns) = (draw_capacity(random, n) for n in shape)
        graph = [
            np.ma.array(cells, mask=~present),
            np.ma.array(np.asfortranarray(cells), mask=~present),
            sparse.csr_array((cells[present], np.nonzero(present)), shape),
        ][seed % 3]
        most = round(best(np.ones(shape), present, rows, columns))
        pairs = {
            "max": most,
            "full": min(rows.sum(), columns.sum()),
            "any": None,
            "exactly": int(random.integers(most + 2)),
        }[size]
        threshold = random.choice([0, 2, -1.5]) if size == "any" else None
        expected = best(sign * (cells - (threshold or 0)), present, rows, columns, pairs)
        options = {
            "size": pairs if size == "exactly" else size,
            "threshold": threshold,
            "row_capacity": row_capacity,
            "column_capacity": column_capacity,
        }
        if expected is None:
            with pytest.raises(bimatch.InfeasibleError) as caught:
                solve(graph, **options)
            if size == "full":
                check_shortage(caught.value, present, (rows, columns))
            else:
                assert str(caught.value).endswith(f"at most {most}")
            continue
        found = solve(graph, **options)
        assert sign * (found.weight - (threshold or 0) * found.pairs) == pytest.approx(expected), (
            seed
        )
        assert pairs in (None, found.pairs)
        assert len({pair[:2] for pair in found.iter_pairs()}) == found.pairs
        assert (np.bincount(found.rows, minlength=shape[0]) <= rows).all()
        assert (np.bincount(found.columns, minlength=shape[1]) <= columns).all()
        assert found.unmatched_rows.tolist() == sorted({*range(shape[0])} - {*found.rows})
        found.save_certificate(tmp_path / "proof")
        assert bimatch.verify(graph, tmp_path / "proof").weight == found.weight


@pytest.mark.parametrize(
    "capacity",
    [
        [2, 0],
        (2.0, 0),
        np.array([2, 0], np.uint8),
        {"late": 0, "early": 2},
        pd.Series({"late": 0, "early": 2}),
    ],
)
def test_forms(capacity):
    found = bimatch.maximize(SCORES, column_capacity=capacity)
    assert (found.weight, found.column_labels) == (16, ["early", "early"])
    assert (found.unmatched_row_labels, found.unmatched_column_labels) == (["Cy"], ["late"])
    assert (found.row_capacity, found.column_capacity.tolist()) == (None, [2, 0])


@pytest.mark.parametrize(
    ("capacity", "kind", "words"),
    [
        (-1, bimatch.InputError, "whole number"),
        (1.5, bimatch.InputError, "whole number"),
        (2**63, bimatch.InputError, "whole number"),
        ([1, np.nan], bimatch.InputError, r"column_capacity\[1\]"),
        (np.ma.array([1, 2], mask=[0, 1]), TypeError, r"column_capacity\[1\]"),
        (True, TypeError, "not bool"),
        ([2], bimatch.InputError, "there are 2 columns"),
        ({"early": 1}, bimatch.InputError, "no entry for column 'late'"),
        ({"early": 1, "noon": 1}, bimatch.InputError, "'noon', which is not a column"),
        (pd.Series([1, 2], ["late", "late"]), bimatch.InputError, "twice"),
    ],
)
def test_refusals(capacity, kind, words):
    with pytest.raises(kind, match=words):
        bimatch.maximize(SCORES, column_capacity=capacity)


def test_a_shared_graph_is_not_changed(tmp_path):
    SCORES.to_csv(tmp_path / "scores.csv")
    (tmp_path / "seats.csv").write_text("late,1\nearly,2\n")
    graph = bimatch.read(tmp_path / "scores.csv")
    plain = bimatch.maximize(graph)
    roomy = bimatch.maximize(graph, column_capacity=tmp_path / "seats.csv")
    assert bimatch.maximize(graph).weight == plain.weight == 11
    del graph
    assert plain.verify()
    assert roomy.verify()
    assert (roomy.weight, roomy.row_labels) == (17, ["Ana", "Ben", "Cy"])


def test_batches_pickles_certificates_and_reports(tmp_path):
    found, other = bimatch.maximize([SCORES, [[1, 2]]], row_capacity=2, column_capacity=2)
    assert (found.weight, other.weight) == (21, 3)
    copy = pickle.loads(pickle.dumps(found))
    assert list(copy.iter_pairs()) == list(found.iter_pairs())
    assert copy.row_capacity.tolist() == [2, 2, 2]
    proof = tmp_path / "proof"
    found.save_certificate(proof)
    assert bimatch.verify(SCORES, proof).column_capacity.tolist() == [2, 2]
    assert bimatch.verify(SCORES, proof, row_capacity=[2, 2, 2], column_capacity=2).weight == 21
    with pytest.raises(bimatch.CertificateError, match="other capacities"):
        bimatch.verify(SCORES, proof, row_capacity=2, column_capacity=3)
    found.save_report(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "<b>21</b>total weight" in page
    assert "2 of 2" in page


def test_what_cannot_take_capacities_refuses():
    with pytest.raises(bimatch.UnsupportedError):
        bimatch.maximize(bimatch.Rule("rows = 2; columns = 2; weight = x"), row_capacity=2)
    with pytest.raises(bimatch.UnsupportedError):
        bimatch.maximize(SCORES, row_capacity=2, engine="symbolic")
