from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

__version__: str

def linear_sum_assignment(
    cost_matrix: ArrayLike, maximize: bool = False
) -> tuple[NDArray[np.intp], NDArray[np.intp]]: ...
@overload
def lapjv(
    cost: NDArray[Any],
    extend_cost: bool = False,
    cost_limit: float = ...,
    return_cost: Literal[True] = True,
) -> tuple[float, NDArray[np.int32], NDArray[np.int32]]: ...
@overload
def lapjv(
    cost: NDArray[Any],
    extend_cost: bool = False,
    cost_limit: float = ...,
    *,
    return_cost: Literal[False],
) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...
@overload
def lapjv(
    cost: NDArray[Any], extend_cost: bool = False, cost_limit: float = ..., return_cost: bool = True
) -> tuple[Any, ...]: ...
def match_compressed(
    columns: int,
    starts: NDArray[np.int64],
    indices: NDArray[np.int32],
    weights: NDArray[Any],
    maximize: bool,
    size: str,
    /,
) -> tuple[float, NDArray[np.int32], NDArray[np.int32]] | None: ...
