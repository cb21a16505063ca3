from collections.abc import Mapping, Sequence
from typing import Any, Literal, Self, TypeAlias, TypedDict, Unpack, overload, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._matching import Matching
from ._types import Capacity, GraphLike, ProgressCallback, Shaped, Size

__version__: str

_Nodes: TypeAlias = NDArray[np.int64]
# An array whose rank is unknown is taken for a matrix, whose overload therefore comes first.
_Matrix: TypeAlias = np.ndarray[tuple[int, int], Any]
_Stack: TypeAlias = np.ndarray[tuple[int, int, int], Any]

@type_check_only
class _Options(TypedDict, total=False):
    size: Size
    threshold: float | None
    row_capacity: Capacity | None
    column_capacity: Capacity | None
    engine: str
    method: str
    proximity: str | None
    threads: int | None
    time_limit: float | None
    memory_limit: int | str | None
    progress: ProgressCallback | None

@type_check_only
class _Facts(TypedDict):
    sense: Literal["maximize", "minimize"]
    size: str
    threshold: str | None
    engine: str
    seconds: float
    price: int | float
    stats: dict[str, int]

class Graph:
    @property
    def shape(self) -> tuple[int, int]: ...
    @property
    def description(self) -> str: ...
    @classmethod
    def _from_matrix(cls, cells: NDArray[Any], missing: NDArray[np.bool_] = ..., /) -> Self: ...
    @classmethod
    def _from_csr(
        cls, columns: int, starts: _Nodes, ends: NDArray[np.int32], weights: NDArray[Any], /
    ) -> Self: ...
    @classmethod
    def _from_points(
        cls, rows: NDArray[np.float64], columns: NDArray[np.float64], metric: str, /
    ) -> Self: ...
    @classmethod
    def _from_callback(cls, rows: int, columns: int, /) -> Self: ...
    @classmethod
    def _from_rule(cls, text: bytes, options: Mapping[str, object], /) -> Self: ...
    @classmethod
    def _from_file(cls, path: bytes, options: Mapping[str, object], /) -> Self: ...
    @classmethod
    def _view_of(cls, graph: Graph, /) -> Self: ...
    def _set_capacities(self, side: int, capacities: NDArray[np.int64], /) -> None: ...
    def _read_capacities(
        self, side: int, path: bytes, options: Mapping[str, object], /
    ) -> None: ...
    def _label(self, side: int, node: int, /) -> int | str: ...

class Result:
    @property
    def rows(self) -> _Nodes: ...
    @property
    def columns(self) -> _Nodes: ...
    @property
    def pairs(self) -> int: ...
    @property
    def weight(self) -> int | float: ...
    @property
    def shape(self) -> tuple[int, int]: ...
    @property
    def _source(self) -> Graph | NDArray[Any]: ...
    @property
    def _is_listed(self) -> bool: ...
    @property
    def _facts(self) -> _Facts: ...
    def _verify(self, options: Mapping[str, object], /) -> float: ...
    def _save(self, format: str, path: bytes, options: Mapping[str, object], /) -> None: ...
    def _partner(self, side: int, node: int, /) -> int: ...
    def _dual(self, side: int, node: int, /) -> int | float: ...
    def _duals(self, side: int, count: int, /) -> NDArray[Any] | None: ...
    def _capacities(self, side: int, count: int, /) -> NDArray[np.int64] | None: ...
    def _cover(self, side: int, count: int, /) -> NDArray[np.bool_]: ...
    def _list_pairs(
        self, side: int, first: int, end: int, most: int, /
    ) -> tuple[_Nodes, _Nodes, NDArray[Any]]: ...
    def _list_weights(
        self, most: int, options: Mapping[str, object], /
    ) -> tuple[_Nodes, _Nodes, NDArray[Any]]: ...

@overload
def maximize(graph: _Matrix, **options: Unpack[_Options]) -> Matching: ...
@overload
def maximize(graph: _Stack, **options: Unpack[_Options]) -> list[Matching]: ...  # type: ignore[overload-overlap]
@overload
def maximize(graph: Shaped, **options: Unpack[_Options]) -> Matching: ...
@overload
def maximize(graph: Sequence[Shaped], **options: Unpack[_Options]) -> list[Matching]: ...
@overload
def maximize(graph: GraphLike, **options: Unpack[_Options]) -> Matching: ...
@overload
def maximize(graph: Sequence[GraphLike], **options: Unpack[_Options]) -> list[Matching]: ...
@overload
def minimize(graph: _Matrix, **options: Unpack[_Options]) -> Matching: ...
@overload
def minimize(graph: _Stack, **options: Unpack[_Options]) -> list[Matching]: ...  # type: ignore[overload-overlap]
@overload
def minimize(graph: Shaped, **options: Unpack[_Options]) -> Matching: ...
@overload
def minimize(graph: Sequence[Shaped], **options: Unpack[_Options]) -> list[Matching]: ...
@overload
def minimize(graph: GraphLike, **options: Unpack[_Options]) -> Matching: ...
@overload
def minimize(graph: Sequence[GraphLike], **options: Unpack[_Options]) -> list[Matching]: ...
def load(
    graph: Graph | NDArray[Any], path: bytes, options: Mapping[str, object], /
) -> tuple[Matching, float]: ...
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
