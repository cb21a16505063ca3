"""min_weight_full_bipartite_matching and lapmod against SciPy's and lap's."""

import pickle
import warnings

import lap
import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import min_weight_full_bipartite_matching as scipys_matching

import bimatch

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=200)
DTYPES = st.sampled_from(["float64", "float32", "longdouble", "int64", "int32", "uint16", "bool"])
FORMATS = [sp.csr_array, sp.csc_array, sp.coo_array, sp.csr_matrix, sp.csc_matrix, sp.coo_matrix]
SIDES = st.integers(0, 8) | st.just(70)


@st.composite
def edges(draw, shape, lowest):
    """Small whole weights, and the cells that are stored."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    dtype = np.dtype(draw(DTYPES))
    lowest = max(lowest, 0) if dtype.kind == "u" else lowest
    weights = rng.integers(lowest, draw(st.sampled_from([2, 4, 200])), shape).astype(dtype)
    return weights, rng.random(shape) < draw(st.sampled_from([0.2, 0.5, 0.9, 1]))


def outcome(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            answer = function(*arguments, **keywords)
        except (TypeError, ValueError) as error:
            answer = f"{type(error).__name__}: {error}"
    return answer, [(warning.category, str(warning.message)) for warning in caught]


def forms(arrays):
    return [(type(array), array.dtype, array.shape) for array in arrays]


@SEEDED
@given(st.data(), st.tuples(SIDES, SIDES), st.sampled_from(FORMATS), st.booleans(), st.booleans())
def test_matching_agrees_with_scipy(data, shape, form, maximize, wide_indices):
    weights, stored = data.draw(edges(shape, data.draw(st.sampled_from([-3, 1]))))
    if weights.dtype.kind == "f":
        weights[weights == 3] = -np.inf if maximize else np.inf
    ends = [end.astype(np.int64 if wide_indices else np.int32) for end in np.nonzero(stored)]
    matrix = form(sp.coo_array((weights[stored], tuple(ends)), shape))
    # With int64 indices, SciPy misreads COO and CSC.
    for_scipy = matrix.tocsr(copy=True) if wide_indices else matrix.copy()
    theirs, their_warnings = outcome(scipys_matching, for_scipy, maximize)
    arrays = [matrix.data, *(matrix.coords if matrix.format == "coo" else [matrix.indices])]
    before = pickle.dumps(arrays)
    ours, our_warnings = outcome(bimatch.min_weight_full_bipartite_matching, matrix, maximize)
    assert pickle.dumps(arrays) == before
    assert our_warnings == their_warnings
    if isinstance(ours, str) or isinstance(theirs, str):
        assert ours == theirs
        return
    rows, columns = ours
    assert forms(ours) == forms(theirs)
    assert (np.diff(rows) > 0).all()
    assert len(set(columns)) == len(columns)
    assert (stored & (weights != 0))[ours].all()
    assert weights[ours].sum(dtype=float) == weights[theirs].sum(dtype=float)


@pytest.mark.parametrize(
    "matrix",
    [
        np.eye(2),
        [[1]],
        sp.lil_array(np.eye(2)),
        sp.dia_array(np.eye(2)),
        sp.csr_array((2, 2)),
        sp.csr_array([[1j, 2], [3, 1]]),
        sp.csr_array(([1.0, 9, 3, 9], [1, 0, 0, 1], [0, 2, 4])),
        sp.coo_array(([3.0, 3, 2, 3, 1], ([0, 0, 0, 1, 1], [0, 0, 1, 0, 1]))),
    ],
)
def test_matching_gives_scipys_very_answer(matrix):
    ours = outcome(bimatch.min_weight_full_bipartite_matching, biadjacency=matrix)
    assert repr(ours) == repr(outcome(scipys_matching, biadjacency=matrix))


def test_repeated_entries_add_up_and_stay_in_the_callers_matrix():
    matrix = sp.csr_array(([3.0, 3, 2, 3, 1], [0, 0, 1, 0, 1], [0, 3, 5]))
    assert bimatch.min_weight_full_bipartite_matching(matrix)[1].tolist() == [1, 0]
    assert matrix.data.tolist() == [3, 3, 2, 3, 1]


@pytest.mark.parametrize(("bad", "maximize"), [(np.nan, False), (-np.inf, False), (np.inf, True)])
def test_matching_names_a_weight_that_has_no_optimum(bad, maximize):
    with pytest.raises(ValueError, match=r"^row 0, column 1: the weight is"):
        bimatch.min_weight_full_bipartite_matching(sp.csr_array([[1, bad], [2, 2]]), maximize)
    with pytest.raises(ValueError, match=r"^in the transposed matrix, row 1, column 0"):
        bimatch.min_weight_full_bipartite_matching(sp.csc_array([[1, bad], [2, 2]]), maximize)


def compress(weights, stored, index_type=np.int64):
    starts = np.concatenate([[0], stored.sum(axis=1).cumsum()]).astype(index_type)
    return len(weights), weights[stored], starts, np.nonzero(stored)[1].astype(index_type)


@SEEDED
@given(st.data(), SIDES, st.sampled_from(["int32", "int64", "uint32"]), st.sampled_from([1, 2, 3]))
def test_lapmod_agrees_with_lap(data, n, index_type, fp_version):
    weights, stored = data.draw(edges((n, n), data.draw(st.sampled_from([0, 0, 0, -1]))))
    stored[np.arange(n), data.draw(st.permutations(range(n)))] = True  # lap needs a solution
    arguments = compress(weights, stored, index_type)
    ours, _ = outcome(bimatch.lapmod, *arguments, fp_version=fp_version)
    theirs, _ = outcome(lap.lapmod, *arguments, fp_version=fp_version)
    if isinstance(ours, str) or isinstance(theirs, str):
        assert ours == theirs
        return
    total, x, y = ours
    assert forms(ours) == forms(theirs)
    assert y[x].tolist() == list(range(n))
    assert stored[range(n), x].all()
    assert total == theirs[0] == weights[range(n), x].sum()


@SEEDED
@given(st.data(), st.integers(1, 8))
def test_lapmod_finds_the_cheapest_largest_matching(data, n):
    weights, stored = data.draw(edges((n, n), 0))
    stored[0, 0] = True
    total, x, y = bimatch.lapmod(*compress(weights, stored))
    penalised = np.where(stored, weights.astype(float), 1e6)
    best = penalised[scipy.optimize.linear_sum_assignment(penalised)].sum()
    rows = np.flatnonzero(x >= 0)
    assert (y[x[rows]] == rows).all()
    assert (y >= 0).sum() == len(rows)
    assert penalised[rows, x[rows]].sum() + 1e6 * (n - len(rows)) == best
    assert total == (best if len(rows) == n else np.inf)


@pytest.mark.parametrize(
    ("costs", "keywords"),
    [
        ([1, 2, 3, 1], {"fast": False}),
        ([1, 2, 3, 1], {"return_cost": False}),
        ([1, 2, 3, 1, 0], {"fp_version": 7}),
        ([1, 2, 3, 1e6], {}),
        ([1, 2, 3, np.inf], {}),
    ],
    ids=str,
)
def test_lapmod_gives_laps_very_answer(costs, keywords):
    arrays = {"cc": np.array(costs), "ii": np.array([0, 2, 4]), "kk": np.array([0, 1, 0, 1])}
    ours = outcome(bimatch.lapmod, n=2, **arrays, **keywords)
    assert repr(ours) == repr(outcome(lap.lapmod, n=2, **arrays, **keywords))


def test_lapmod_takes_unsorted_rows_and_widens_a_total_that_overflows():
    total, x, _ = bimatch.lapmod(2, np.array([100, 101, 102, 100], "int8"), [0, 2, 4], [1, 0, 1, 0])
    assert (total, x.tolist()) == (200, [1, 0])


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"n": -1}, OverflowError, "cannot be negative"),
        ({"cc": []}, ValueError, "zero columns"),
        ({"cc": [1, np.nan, 3, 1]}, ValueError, "row 0, column 1: the weight is NaN"),
        ({"cc": [[1, 2], [3, 1]]}, ValueError, "1-dimensional"),
        ({"ii": [0, 2]}, IndexError, "2 rows need 3"),
        ({"ii": [1, 2, 4]}, ValueError, "must start at 0"),
        ({"ii": [0, 9, 4]}, ValueError, "row 1 ends before it starts"),
        ({"ii": [0.0, 2, 4]}, TypeError, "must hold integers"),
        ({"kk": [0, 1, 0]}, ValueError, "stay within"),
        ({"kk": [0, 0, 0, 1]}, ValueError, "row 0, column 0 is given twice"),
        ({"kk": [0, 1, 0, 2**32 + 1]}, ValueError, "edge 3 is in column 4294967297"),
        ({"kk": np.array([0, 1, 0, -1], "int32")}, ValueError, "edge 3 is in column -1"),
    ],
)
def test_lapmod_refuses_malformed_rows(change, error, message):
    arguments = {"n": 2, "cc": [1, 2, 3, 1], "ii": [0, 2, 4], "kk": [0, 1, 0, 1]}
    with pytest.raises(error, match=message):
        bimatch.lapmod(**arguments | change)
