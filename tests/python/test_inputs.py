"""Every kind of input gives the optimum of the plain matrix, exactly, or a clear error."""

import tracemalloc
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import bimatch

CELLS = np.array([[4, 1, 3, 9], [2, 0, 5, 7], [3, 2, 2, 8]])
BIG = 2**62
FORMATS = ["csr", "csc", "coo", "bsr", "dia", "lil", "dok"]
needs_long_double = pytest.mark.skipif(np.finfo(np.longdouble).nmant < 63, reason="is float64")


def triples(matching):
    return list(matching.iter_pairs())


def best_by_pairs(rows, best):
    """The best weight for each number of pairs, by trying every matching."""
    width = len(rows[0])
    weights = {}
    for choice in set(permutations([*range(width), *[None] * len(rows)], len(rows))):
        cells = [row[j] for row, j in zip(rows, choice, strict=True) if j is not None]
        if None not in cells:
            weights.setdefault(len(cells), []).append(sum(cells))
    return {pairs: best(sums) for pairs, sums in weights.items()}


def as_masked(rows):
    return np.ma.array([[w or 0 for w in row] for row in rows], mask=np.equal(rows, None))


def as_sparse(rows):
    masked = as_masked(rows)
    return sp.coo_array((masked.compressed(), np.nonzero(~masked.mask)), shape=masked.shape)


weights = st.none() | st.integers(-3, 3) | st.integers(-(2**63), 2**63 - 1)
tables = st.integers(1, 4).flatmap(
    lambda width: st.lists(
        st.lists(weights, min_size=width, max_size=width), min_size=1, max_size=3
    )
)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(
    tables,
    st.sampled_from([list, as_masked, as_sparse, lambda rows: pd.DataFrame(rows, dtype="Int64")]),
    st.sampled_from([(bimatch.minimize, min), (bimatch.maximize, max)]),
    st.sampled_from(["max", "full", "any", 0, 1, 2]),
)
def test_every_form_agrees_with_brute_force(rows, form, sense, size):
    solve, best = sense
    table = best_by_pairs(rows, best)
    pairs = {"max": max(table), "full": min(len(rows), len(rows[0]))}.get(size, size)
    if size != "any" and pairs not in table:
        with pytest.raises(bimatch.InfeasibleError):
            solve(form(rows), size=size)
        return
    matching = solve(form(rows), size=size)
    assert matching.weight == (best(table.values()) if size == "any" else table[pairs])
    assert all(rows[row][column] == weight for row, column, weight in triples(matching))
    assert matching.gap == 0


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("code", "bBhHiIlLqQefdg")
def test_real_dtypes(code, order):
    matching = bimatch.minimize(CELLS.astype(np.dtype(code).newbyteorder(order)))
    assert triples(matching) == [(0, 1, 1), (1, 0, 2), (2, 2, 2)]
    assert type(matching.weight) is (float if code in "efdg" else int)


def test_narrow_types_keep_their_extremes():
    assert bimatch.maximize(np.eye(3, dtype=bool)).weight == 3
    assert bimatch.maximize(np.array([[2**32 - 1]], np.uint32)).weight == 2**32 - 1
    assert bimatch.maximize(np.array([[2**63 - 1]], np.uint64)).weight == 2**63 - 1


def unaligned(cells):
    record = np.zeros(cells.shape, [("pad", "i1"), ("cell", cells.dtype)])
    record["cell"] = cells
    return record["cell"]


@pytest.mark.parametrize(
    "view",
    [
        np.asfortranarray,
        unaligned,
        memoryview,
        list,
        np.ma.array,
        lambda cells: cells[::-1, ::-1].copy()[::-1, ::-1],
        lambda cells: cells.repeat(3, axis=1)[:, ::3],
        lambda cells: cells.view(np.matrix),
        lambda cells: cells.astype(object),
        lambda cells: tuple(map(tuple, cells.tolist())),
    ],
)
def test_layouts(view):
    assert triples(bimatch.minimize(view(CELLS))) == [(0, 1, 1), (1, 0, 2), (2, 2, 2)]


@pytest.mark.parametrize("dtype", ["f4", "f8", "i4", "i8"])
@pytest.mark.parametrize(
    "form", [np.asarray, np.transpose, lambda cells: pd.DataFrame(cells, copy=False), np.ma.array]
)
def test_arrays_are_not_copied(dtype, form):
    cells = np.random.default_rng(0).integers(1000, size=(400, 400)).astype(dtype)
    graph = form(cells)
    tracemalloc.start()
    bimatch.minimize(graph)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < cells.nbytes / 10


@pytest.mark.parametrize("shape", [(0, 0), (0, 5), (5, 0)])
@pytest.mark.parametrize("form", [np.asarray, pd.DataFrame, sp.csr_array, np.ma.array])
def test_empty_sides(shape, form):
    matching = bimatch.minimize(form(np.zeros(shape)), size="full")
    assert (matching.shape, matching.rows.tolist(), matching.weight) == (shape, [], 0)
    assert (triples(matching), matching.weight_counts(), matching.gap) == ([], {}, 0)


def test_integers_stay_exact():
    rows = [[BIG + 1, BIG], [BIG, BIG + 1]]
    mixed = pd.DataFrame({"a": np.array(rows[0], "u8"), "b": np.array(rows[1], "i8")})
    for graph in rows, np.array(rows), np.array(rows, "u8"), mixed, [[BIG + 1, None], rows[1]]:
        assert bimatch.maximize(graph).weight == 2**63 + 2
    assert bimatch.maximize([[BIG + 1]], size="any", threshold=BIG).pairs == 1
    assert bimatch.maximize([[BIG + 1]], size="any", threshold=BIG + 2).pairs == 0


def test_other_real_numbers():
    assert bimatch.minimize([[Fraction(1, 2), None], [None, Decimal("0.25")]]).weight == 0.75
    assert bimatch.minimize([[BIG, np.inf], [1e300, 0.0]]).weight == 2.0**62


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (np.array([[0, 2**63]], "u8"), "row 0, column 1: the weight does not fit int64"),
        (sp.csr_array(np.array([[0, 0], [0, 2**63]], "u8")), "row 1, column 1: .* int64"),
        ([[-1, 2**63]], "row 0, column 1: .* int64"),
        ([[1], [-(10**400)]], "row 1, column 0: .* int64"),
        ([[0.5, 10**400]], "beyond the range of float64"),
        ([[0.5, 2**53 + 1]], "row 0, column 1: .* float64 would round"),
        ([[np.inf, np.int64(BIG + 1)]], "float64 would round"),
        ([np.array([0.5]), np.array([BIG + 1])], "float64 would round"),
        (pd.DataFrame({"a": [0.5], "b": [BIG + 1]}), "row 0, column 1: .* would round"),
        ([[1, "2"]], "row 0, column 1: the weight must be a real number, not str"),
        ([[None, 1j]], "not complex"),
        (pd.DataFrame({"a": [1], "name": ["Ana"]}), "row 0, column 1: .* not str"),
        ([[1, 2], [3]], "row 1 has length 1, but row 0 has length 2"),
        ([[1, 2], 3], "row 1 must be a list"),
        ([1, 2], "2 dimensions, not 1"),
        (np.zeros((1, 1, 1, 1)), "2 dimensions, not 4"),
        ([[1, np.nan]], "row 0, column 1: the weight is NaN"),
        ([[1], [-np.inf]], "row 1, column 0: the weight is -inf"),
        (sp.coo_array((1, 2**31)), "at most 2147483647"),
    ],
)
def test_bad_values(graph, message):
    with pytest.raises(bimatch.InputError, match=message):
        bimatch.minimize(graph)


@needs_long_double
def test_long_doubles_that_do_not_fit():
    for value in "1e400", "1e-400", str(BIG + 1):
        with pytest.raises(bimatch.InputError, match="float64"):
            bimatch.minimize(np.array([[np.longdouble(value)]]))


@pytest.mark.parametrize(
    "graph", ["costs.csv", None, {}, np.ones((2, 2), complex), np.ones((2, 2), "m8[s]")]
)
def test_bad_types(graph):
    with pytest.raises(TypeError, match=r"not a graph|real numbers"):
        bimatch.minimize(graph)


@pytest.mark.parametrize("hidden", [np.nan, -np.inf, np.uint64(2**64 - 1), "text"])
def test_masked_cells_are_never_judged(hidden):
    cells = np.ones((2, 2), object if isinstance(hidden, str) else type(hidden))
    cells[0, 0] = hidden
    masked = np.ma.array(cells, mask=[[True, False], [False, False]])
    for graph in masked, masked.T, list(masked):
        assert triples(bimatch.minimize(graph)) == [(0, 1, 1), (1, 0, 1)]


@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("name", FORMATS)
def test_sparse_formats(name, kind):
    matrix = getattr(sp, f"{name}_{kind}")(np.array([[0, 7, 0], [0, 0, 0], [2, 0, 0]], "i2"))
    assert triples(bimatch.minimize(matrix)) == [(0, 1, 7), (2, 0, 2)]


def test_zeros_on_a_diagonal_are_edges_but_its_padding_is_not():
    matrix = sp.dia_array(([[-9, 0, 4]], [1]), shape=(3, 3))
    assert triples(bimatch.minimize(matrix)) == [(0, 1, 0), (1, 2, 4)]


@pytest.mark.parametrize("name", ["csr", "csc", "coo", "bsr"])
def test_stored_zeros_are_edges(name):
    matrix = sp.coo_array(([0.0, -3.0], ([0, 1], [0, 1]))).asformat(name)
    assert triples(bimatch.maximize(matrix)) == [(0, 0, 0), (1, 1, -3)]


@pytest.mark.parametrize("kind", [sp.csr_array, sp.csc_array, lambda x: sp.csr_array(x).tocoo()])
def test_duplicates_are_summed_in_a_copy(kind):
    matrix = kind(([2, 9, 3], [1, 0, 1], [0, 3]))
    assert bimatch.minimize(matrix).weight == 5
    assert matrix.data.tolist() == [2, 9, 3]


def test_csr_is_read_in_place():
    matrix = sp.csr_array(CELLS + 1.0)
    matching = bimatch.minimize(matrix)
    matrix.data[0] = -100
    with pytest.raises(bimatch.CertificateError):
        matching.verify()


def test_frames_keep_labels_and_na_is_no_edge():
    frame = pd.DataFrame(
        {
            "early": pd.array([1, None, None], "Int8"),
            "late": pd.array([None, 0.5, None], "Float64"),
            ("night", 2): pd.Categorical([None, 4, None]),
        }
    ).set_axis(pd.MultiIndex.from_tuples([("Ana", 1), ("Ben", 2), ("Cy", 3)]))
    matching = bimatch.minimize(frame)
    assert matching.row_labels == [("Ana", 1), ("Ben", 2)]
    assert (matching.column_labels, matching.weight) == (["early", "late"], 1.5)
    with pytest.raises(bimatch.InfeasibleError) as caught:
        bimatch.minimize(frame, size="full")
    assert caught.value.node_labels == [("Cy", 3)]


def test_reading_options_reach_the_reader_and_the_certificate(tmp_path):
    path, proof = tmp_path / "list.csv", tmp_path / "proof"
    path.write_bytes("кто;что;сколько\nя;ю;-1.250\n".encode("cp1251"))
    options = {"separator": "semicolon", "decimal": "comma", "encoding": "windows-1251"}
    graph = bimatch.read(path, fields=["кто", "что", "сколько"], weights="abs", **options)
    matching = bimatch.maximize(graph)
    matching.save_certificate(proof)
    assert matching.weight == bimatch.verify(graph, proof).weight == 1250
    assert "option weights abs" in proof.read_text("utf-8")
    with pytest.raises(bimatch.InputError, match="sheet is for"):
        bimatch.read(path, sheet=2, **options)
