"""linear_sum_assignment and lapjv against SciPy's and lap's: the same optimum or the same error."""

import sys
import tracemalloc

import lap
import numpy as np
import pytest
import scipy.optimize
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import bimatch

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=250)
REALS = ["float64", "float32", "float16", ">f8", "longdouble"]
INTEGERS = ["int64", "int32", "int16", "int8", "uint8", "uint32", "uint64", ">i4", "bool"]


def unaligned(matrix):
    records = np.zeros(matrix.shape, [("pad", "u1"), ("cost", matrix.dtype)])
    records["cost"] = matrix
    return records["cost"]


LAYOUTS = [
    np.ascontiguousarray,
    np.asfortranarray,
    lambda matrix: matrix[::-1, ::-1],
    lambda matrix: np.repeat(np.repeat(matrix, 2, 0), 3, 1)[::2, ::3],
    lambda matrix: np.broadcast_to(matrix[:1], matrix.shape),
    unaligned,
]


@st.composite
def matrices(draw, specials):
    """Eighths and small integers, whose totals are exact in a double."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    sides = st.integers(0, 9) | st.sampled_from([17, 70])
    rows = draw(sides)
    shape = rows, draw(st.just(rows) | sides)
    dtype = np.dtype(draw(st.sampled_from(REALS) | st.sampled_from(INTEGERS)))
    spread = draw(st.sampled_from([1, 2, 5, 100]))
    values = rng.integers(0 if dtype.kind == "u" else -spread + 1, spread, shape)
    if dtype.kind == "f":
        values = values / 8
        share = draw(st.sampled_from([0, 0.05, 0.3, 0.7]))
        values[rng.random(shape) < share] = draw(st.sampled_from(specials))
    return draw(st.sampled_from(LAYOUTS))(values.astype(dtype))


def outcome(function, *arguments, **keywords):
    try:
        return function(*arguments, **keywords)
    except (TypeError, ValueError) as error:
        return error


def failed_alike(ours, theirs):
    if not isinstance(ours, Exception) and not isinstance(theirs, Exception):
        return False
    assert (type(ours), str(ours)) == (type(theirs), str(theirs))
    return True


def forms(arrays):
    return [(type(array), array.dtype, array.shape, array.flags.writeable) for array in arrays]


@SEEDED
@given(matrices([np.inf, -np.inf, np.nan]), st.booleans(), st.booleans())
def test_linear_sum_assignment_agrees_with_scipy(matrix, maximize, as_list):
    given_as = matrix.tolist() if as_list else matrix
    ours = outcome(bimatch.linear_sum_assignment, given_as, maximize=maximize)
    theirs = outcome(scipy.optimize.linear_sum_assignment, given_as, maximize=maximize)
    if failed_alike(ours, theirs):
        return
    rows, columns = ours
    assert forms(ours) == forms(theirs)
    assert (np.diff(rows) > 0).all()
    assert len(set(columns)) == len(columns)
    assert matrix[ours].sum(dtype=float) == matrix[theirs].sum(dtype=float)


@pytest.mark.parametrize(
    "argument",
    [
        [],
        1,
        None,
        np.zeros((1, 1, 1)),
        [[1, 2], [3]],
        [["a"]],
        [[1j]],
        [[None]],
        np.array([["1"]]),
        np.array([1], object),
        np.array([[1j]]),
        np.array([[1]], "m8[s]"),
    ],
    ids=repr,
)
def test_linear_sum_assignment_refuses_as_scipy_does(argument):
    ours = outcome(bimatch.linear_sum_assignment, argument)
    assert failed_alike(ours, outcome(scipy.optimize.linear_sum_assignment, argument))


@pytest.mark.parametrize("shape", [(3, 3), (4, 9), (9, 4), (70, 70), (400, 380), (380, 400)])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_constant_matrix_gives_the_identity(shape, layout):
    identity = list(range(min(shape)))
    for value in 0, 7, -2.5:
        for maximize in False, True:
            pairs = bimatch.linear_sum_assignment(layout(np.full(shape, value)), maximize)
            assert [ends.tolist() for ends in pairs] == [identity, identity]


def test_a_mask_is_ignored_as_in_the_originals():
    masked = np.ma.array([[1, 5], [5, 1]], mask=[[1, 0], [0, 0]])
    assert bimatch.linear_sum_assignment(masked)[1].tolist() == [0, 1]
    assert bimatch.lapjv(masked)[1].tolist() == [0, 1]


def test_integers_beyond_doubles_stay_exact():
    costs = np.array([[1, 0], [0, 1]]) + 2**60
    assert bimatch.linear_sum_assignment(costs)[1].tolist() == [1, 0]
    assert bimatch.lapjv(costs)[1].tolist() == [1, 0]


def matched_costs(matrix, x, y):
    rows = np.flatnonzero(x >= 0)
    assert (y[x[rows]] == rows).all()
    assert (y == -1).sum() == len(y) - len(rows)
    assert (x == -1).sum() == len(x) - len(rows)
    return matrix[rows, x[rows]].astype(float)


def best_total(matrix, limit):
    """A second opinion, from SciPy."""
    costs = matrix.astype(float)
    if limit < np.inf:
        costs = np.minimum(costs - limit, 0)
    pairs = outcome(scipy.optimize.linear_sum_assignment, costs)
    return np.inf if isinstance(pairs, ValueError) else costs[pairs].sum()


@SEEDED
@given(matrices([np.inf]), st.booleans(), st.sampled_from([np.inf, np.inf, 0, 1, 0.375, -2, 50]))
def test_lapjv_agrees_with_lap(matrix, extend_cost, limit):
    assume(matrix.shape != (0, 0))  # which makes lap corrupt the heap
    ours = outcome(bimatch.lapjv, matrix, extend_cost, cost_limit=limit)
    theirs = outcome(lap.lapjv, matrix, extend_cost, cost_limit=limit)
    if failed_alike(ours, theirs):
        return
    assert type(ours[0]) is type(theirs[0])
    assert forms(ours[1:]) == forms(theirs[1:])
    costs, their_costs = matched_costs(matrix, *ours[1:]), matched_costs(matrix, *theirs[1:])
    assert ours[0] == costs.sum()
    assert (costs <= limit).all()
    assert limit < np.inf or len(costs) == min(matrix.shape)
    shift = limit if limit < np.inf else 0
    assert (costs - shift).sum() == (their_costs - shift).sum() == best_total(matrix, limit)


@pytest.mark.parametrize(
    ("costs", "keywords"),
    [
        ([[1.0]], {"cost_limit": 1}),
        ([[1.0]], {"cost_limit": 0.99}),
        ([[1.0]], {"cost_limit": np.nan}),
        ([[1.0]], {"cost_limit": -np.inf}),
        ([[1, 5], [5, 0]], {"cost_limit": 1}),
        ([[1, 3], [3, 9]], {"cost_limit": 4}),
        ([[np.inf]], {}),
        ([[np.inf, np.inf], [1, 2]], {"cost_limit": 5}),
        ([[1], [2]], {"extend_cost": np.True_, "return_cost": False}),
        ([[1, 2, 0]], {"extend_cost": 2, "return_cost": 0}),
        ([["2", "1"], ["1", "3"]], {}),
    ],
    ids=str,
)
def test_lapjv_gives_laps_very_answer(costs, keywords):
    ours, theirs = (solve(cost=np.array(costs), **keywords) for solve in (bimatch.lapjv, lap.lapjv))
    assert repr(ours) == repr(theirs)


@pytest.mark.parametrize(
    "arguments",
    [
        ([[1]],),
        (None,),
        (np.ones(3),),
        (np.ones((0, 3)),),
        (np.ones((1, 2)), False, 1),
        (np.ones((1, 1)), None),
        (np.ones((1, 1)), False, None),
        (np.ones((1, 1)), False, 1, "yes"),
        (np.ones((1, 1)), False, 1, True, True),
    ],
    ids=repr,
)
def test_lapjv_refuses_as_lap_does(arguments):
    assert failed_alike(outcome(bimatch.lapjv, *arguments), outcome(lap.lapjv, *arguments))


def test_lapjv_takes_an_empty_matrix():
    total, *partners = bimatch.lapjv(np.zeros((0, 0)))
    assert total == 0
    assert forms(partners) == forms([np.zeros(0, np.int32)] * 2)


@pytest.mark.parametrize("bad", [np.nan, -np.inf])
@pytest.mark.parametrize("limit", [np.inf, 5])
def test_lapjv_names_a_cost_that_has_no_optimum(bad, limit):
    with pytest.raises(ValueError, match="row 0, column 1: the weight is"):
        bimatch.lapjv(np.array([[1, bad], [2, 2]]), cost_limit=limit)


@pytest.mark.parametrize(
    ("solve", "first"), [(bimatch.linear_sum_assignment, "cost_matrix"), (bimatch.lapjv, "cost")]
)
def test_bad_calls_are_type_errors(solve, first):
    with pytest.raises(TypeError, match=f"missing required argument '{first}'"):
        solve()
    with pytest.raises(TypeError, match="unexpected keyword argument 'size'"):
        solve(np.eye(2), size=1)
    with pytest.raises(TypeError, match=f"multiple values for keyword argument '{first}'"):
        solve(np.eye(2), **{first: np.eye(2)})


@pytest.mark.parametrize("solve", [bimatch.linear_sum_assignment, bimatch.lapjv])
@pytest.mark.parametrize("dtype", ["float64", "float32", "int64", "int32"])
def test_the_matrix_is_neither_copied_nor_kept(solve, dtype):
    matrix = np.random.default_rng(1).integers(0, 1000, (300, 600)).astype(dtype)[:, ::2].T
    references = sys.getrefcount(matrix)
    tracemalloc.start()
    solve(matrix)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < matrix.nbytes / 10
    assert sys.getrefcount(matrix) == references
