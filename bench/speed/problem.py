"""What the solvers are asked, and the value of an answer, computed without any of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import issparse

from families import Array, Matrix

Pairs = tuple[Array, Array]


@dataclass(frozen=True)
class Problem:
    matrices: Sequence[Matrix]  # of one shape, solved one after another
    maximize: bool = False
    cost_limit: float = math.inf

    @property
    def is_sparse(self) -> bool:
        return bool(issparse(self.matrices[0]))

    def costs(self, matrix: Matrix) -> Matrix:
        """Positive costs with the same best pairs, for solvers that only minimise."""
        if not self.maximize:
            return matrix
        values = weights(matrix)
        return with_weights(matrix, values.max() + int(self.is_sparse) - values)

    def terms(self, matrix: Matrix, pairs: Pairs) -> Array:
        """What each pair adds to the sum that is minimised."""
        rows, columns = pairs
        if any(len(set(side.tolist())) < len(side) or (side < 0).any() for side in pairs):
            raise ValueError("the pairs are not a matching")
        chosen: Array = np.asarray(matrix[rows, columns]).ravel()
        if self.is_sparse and not chosen.all():  # No sparse family has a weight of 0.
            raise ValueError("a pair is not an edge")
        if self.cost_limit < math.inf:
            return chosen - self.cost_limit
        if len(rows) < min(matrix.shape):
            raise ValueError("the matching is not full")
        return -chosen if self.maximize else chosen

    def value(self, answers: Sequence[Pairs]) -> tuple[float, float]:
        """The sum over all the matrices, and how far rounding may move another solver's sum."""
        terms = np.concatenate(list(map(self.terms, self.matrices, answers)))
        whole = np.array_equal(terms, np.round(terms))
        return math.fsum(terms), 0 if whole else 1e-12 * math.fsum(abs(terms))


def weights(matrix: Matrix) -> Array:
    values: Array = matrix.data if issparse(matrix) else matrix
    return values


def with_weights(matrix: Matrix, values: Array) -> Matrix:
    if issparse(matrix):
        return type(matrix)((values, matrix.indices, matrix.indptr), matrix.shape)
    return values
