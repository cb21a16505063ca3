"""The types that signatures share."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias

from numpy.typing import NDArray

from ._progress import Progress


class Shaped(Protocol):
    """An array, a sparse matrix, a frame or a Graph."""

    @property
    def shape(self) -> tuple[int, ...]: ...


GraphLike: TypeAlias = Shaped | Sequence[Sequence[float | None]]
Size: TypeAlias = Literal["max", "full", "any"] | SupportsIndex
FilePath: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Capacity: TypeAlias = SupportsIndex | Sequence[int] | Shaped | Mapping[Any, int] | FilePath
ProgressCallback: TypeAlias = Callable[[Progress], object]
Setting: TypeAlias = "SupportsIndex | str | Sequence[Setting] | NDArray[Any]"
