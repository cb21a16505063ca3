"""Options, results, rules, files, certificates and exceptions."""

import doctest
import gc
import inspect
import pickle
import weakref
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import bimatch

ROOT = Path(__file__).parents[2]
SHORT = [[1, None, None], [2, None, None], [5, 3, 4]]
XOR = "bits = 3; rows = 2**bits; columns = rows; weight = (x ^ y) & 7"


def through_pickle(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("engine", ["dense", "sparse", "symbolic", "classes"])
@pytest.mark.parametrize(("solve", "sign"), [(bimatch.maximize, 1), (bimatch.minimize, -1)])
def test_duals_prove_the_optimum(engine, solve, sign):
    cells = np.random.default_rng(1).integers(-50, 50, (6, 9))
    matching = solve(cells, size=4, engine=engine)
    slack = sign * (matching.price - cells) + matching.row_duals[:, None] + matching.column_duals
    assert slack.min() == 0
    assert not slack[matching.rows, matching.columns].any()
    assert matching.weights.tolist() == cells[matching.rows, matching.columns].tolist()
    assert (matching.engine, matching.size, matching.sense) == (engine, 4, solve.__name__)
    assert matching.row_dual(2) == matching.row_duals[2]


def test_duals_beyond_64_bits_are_exact():
    low, high = -(2**63), 2**63 - 1
    rows = [[low, high, None], [None, low, high], [None, None, low]]
    matching = bimatch.maximize(rows)
    u, v = matching.row_duals, matching.column_duals
    assert object in (u.dtype, v.dtype)
    assert [matching.price + int(u[i]) + int(v[i]) for i in range(3)] == [low] * 3
    assert matching.weight == 3 * low


def test_queries():
    matching = bimatch.minimize(SHORT)
    assert [matching.column_of(row) for row in range(3)] == [0, None, 1]
    assert [matching.row_of(column) for column in range(3)] == [0, 2, None]
    assert list(matching.iter_pairs(columns=range(1, 10**30))) == [(2, 1, 3)]
    assert (len(matching), matching.weight_counts()) == (2, {1: 1, 3: 1})
    assert "2 pairs in 3 x 3: weight=4" in repr(matching)
    for node in -1, 3, 2**70:
        with pytest.raises(IndexError):
            matching.column_of(node)
    with pytest.raises(TypeError, match="step 1"):
        matching.iter_pairs(rows=range(0, 3, 2))


@pytest.mark.parametrize("threshold", [7, 6.5, np.float32(7), np.array(6.5)])
def test_threshold(threshold):
    matching = bimatch.minimize(graph=[[2, 6], [6, 90]], size="any", threshold=threshold)
    assert (matching.weights.tolist(), matching.weight, matching.threshold) == ([2], 2, threshold)


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"size": "most"}, bimatch.InputError, "size must be"),
        ({"size": -1}, bimatch.InputError, "size must be"),
        ({"size": True}, TypeError, "size must be"),
        ({"size": 1.5}, TypeError, "size must be"),
        ({"threshold": 1}, bimatch.InputError, "needs size any"),
        ({"size": "any", "threshold": 2**70}, bimatch.InputError, "64 bits"),
        ({"engine": "dense\0"}, ValueError, "null"),
        ({"threads": -1}, bimatch.InputError, "threads must be"),
        ({"time_limit": 0}, bimatch.InputError, "above 0"),
        ({"progress": 1}, TypeError, "callable"),
        ({"format": "csv"}, TypeError, "unexpected keyword argument 'format'"),
        ({"graph": [[1]]}, TypeError, "one graph"),
    ],
)
@pytest.mark.parametrize("graph", [SHORT, [SHORT]])
def test_bad_options(graph, options, kind, message):
    with pytest.raises(kind, match=message):
        bimatch.minimize(graph, **options)


def test_the_signature_states_the_defaults():
    parameters = list(inspect.signature(bimatch.maximize).parameters.values())[1:]
    assert bimatch.maximize(SHORT, **{one.name: one.default for one in parameters}).weight == 6


def test_a_shortage_names_the_nodes():
    wide = [[*row, None] for row in SHORT]
    for graph, side in (SHORT, "rows"), (list(zip(*wide, strict=True)), "columns"):
        with pytest.raises(ValueError, match="no full matching") as caught:
            bimatch.minimize(graph, size="full")
        error = through_pickle(caught.value)
        assert (error.side, error.nodes.tolist(), error.partners.tolist()) == (side, [0, 1], [0])


def test_a_shortage_in_a_very_wide_matrix_names_the_nodes():
    with pytest.raises(bimatch.InfeasibleError) as caught:
        bimatch.minimize(np.broadcast_to(np.inf, (1, 2**22 + 1)), size="full")
    assert caught.value.nodes.tolist() == [0]


@pytest.mark.parametrize("name", [name for name in bimatch.__all__ if name.endswith("Error")])
def test_exceptions_pickle(name):
    error = getattr(bimatch, name)("why")
    error.index = 3
    copy = through_pickle(error)
    assert (type(copy), str(copy), copy.index) == (type(error), "why", 3)
    assert type(type(error).__new__(type(error))) is type(error)  # as Dask unpickles


def test_a_matching_keeps_its_input_and_no_longer():
    cells = np.eye(3)
    alive = weakref.ref(cells)
    matching = bimatch.maximize(cells)
    del cells
    gc.collect()
    assert alive() is not None
    assert matching.verify()
    del matching
    assert alive() is None


def test_verify_sees_a_changed_input():
    cells = np.eye(3, dtype=int)
    matching = bimatch.maximize(cells)
    assert matching.gap == 0
    cells[0, 1] = 10
    with pytest.raises(bimatch.CertificateError):
        matching.verify()


@pytest.mark.parametrize("scale", [1, 0.1])
def test_a_pickle_holds_the_answer_but_not_the_graph(scale):
    cells = np.random.default_rng(2).integers(-99, 99, (200, 300)) * scale
    matching = bimatch.minimize(pd.DataFrame(cells).add_prefix("c"), size=150)
    assert len(pickle.dumps(matching)) < cells.nbytes / 10
    copy = through_pickle(through_pickle(matching))
    for name in dir(matching):
        if not name.startswith("_") and not callable(getattr(matching, name)):
            np.testing.assert_equal(getattr(copy, name), getattr(matching, name))
    assert [*map(copy.column_dual, range(300))] == matching.column_duals.tolist()
    with pytest.raises(bimatch.UnsupportedError, match="no graph"):
        copy.verify()


def test_a_huge_rule_is_queried_but_never_listed():
    matching = bimatch.maximize(through_pickle(bimatch.Rule(XOR, bits=62)))
    assert (matching.pairs, matching.weight, matching.gap) == (2**62, 7 * 2**62, 0)
    assert matching.weight_counts() == {7: 2**62}
    pairs = list(islice(matching.iter_pairs(columns=range(2**61, 2**62)), 10_000))
    assert [column for _, column, _ in pairs] == list(range(2**61, 2**61 + 10_000))
    row, column, weight = pairs[-1]
    assert (matching.column_of(row), matching.row_of(column)) == (column, row)
    assert matching.price + matching.row_dual(row) + matching.column_dual(column) == weight
    for name in "rows", "columns", "weights", "row_labels", "column_duals":
        with pytest.raises(bimatch.UnsupportedError, match="too many"):
            getattr(matching, name)
    with pytest.raises(TypeError, match="save_certificate"):
        pickle.dumps(matching)


def test_a_small_rule_gives_arrays():
    text = "t = [[0]]; rows = 2; columns = 2; weight = t[x][y]"
    matching = bimatch.minimize(bimatch.Rule(text, t=np.array([[5, -1], [2, 9]])))
    assert (matching.columns.tolist(), matching.weights.tolist()) == ([1, 0], [-1, 2])


def test_rules_that_fail():
    with pytest.raises(bimatch.InputError, match="nope"):
        bimatch.Rule(XOR, nope=1)
    with pytest.raises(bimatch.InputError, match="NUL"):
        bimatch.Rule(XOR + "\0 + 1")
    with pytest.raises(TypeError, match="bits"):
        bimatch.Rule(XOR, bits=1.5)
    for bits, nodes in (2, [0, 1, 2, 3]), (40, None):
        with pytest.raises(bimatch.InfeasibleError) as caught:
            bimatch.maximize(bimatch.Rule(XOR + "; edge = y == 0", bits=bits), size="full")
        assert caught.value.node_labels == nodes


def test_files(tmp_path):
    path = tmp_path / "graph"
    with pytest.raises(FileNotFoundError):
        bimatch.read(path)
    path.write_text("hours,early,late\nZoë,1,\nBen,2,9\n", encoding="utf-8")
    matching = bimatch.minimize(bimatch.read(path))
    assert (matching.row_labels, matching.column_labels) == (["Zoë", "Ben"], ["early", "late"])
    path.write_text("%%MatrixMarket matrix coordinate integer general\n2 3 1\n2 3 7\n")
    matching = bimatch.minimize(bimatch.read(path))
    assert (matching.columns.tolist(), matching.column_labels) == ([2], [3])
    path.write_text("%%MatrixMarket matrix coordinate integer general\n2 3 1\n2 9 7\n")
    with pytest.raises(bimatch.InputError, match="graph:3"):
        bimatch.read(path)
    path.write_text(XOR.replace("; ", "\n"))
    assert bimatch.read(path, settings={"bits": 30}).shape == (2**30, 2**30)


@pytest.mark.parametrize(
    ("graph", "other"),
    [
        (SHORT, [[1, None, None], [2, None, None], [5, 3, 6]]),
        (bimatch.Rule(XOR, bits=40), bimatch.Rule(XOR + "| (x & 8)", bits=40)),
    ],
)
def test_certificates(tmp_path, graph, other):
    matching = bimatch.maximize(graph)
    matching.save_certificate(tmp_path / "proof")
    loaded = bimatch.verify(graph, tmp_path / "proof")
    assert (loaded.weight, loaded.sense, loaded.gap) == (matching.weight, "maximize", 0)
    assert loaded.column_of(2) == matching.column_of(2)
    with pytest.raises(bimatch.CertificateError):
        bimatch.verify(other, tmp_path / "proof")
    with pytest.raises(bimatch.FileError):
        matching.save_certificate(tmp_path / "no" / "folder")


def test_a_certificate_records_the_settings(tmp_path):
    bimatch.maximize(bimatch.Rule(XOR, bits=20)).save_certificate(tmp_path / "proof")
    assert "bits=20" in (tmp_path / "proof").read_text()


def test_the_docstrings_run():
    for text in bimatch.__doc__, bimatch.Rule.__doc__:
        test = doctest.DocTestParser().get_doctest(text, {"Rule": bimatch.Rule}, "", None, 0)
        failed, attempted = doctest.DocTestRunner().run(test)
        assert attempted > failed == 0
