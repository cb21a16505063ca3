"""One block of a Dask array, as a worker reads it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _weights
from ._errors import InputError
from ._weights import Mask

# Temporary arrays have about this many cells, however large the block is.
_STRIP_CELLS = 2**16


@dataclass(frozen=True)
class Place:
    """Where a block lies, and what its array promised about it."""

    rows: range
    columns: range
    is_integer: bool
    sign: int
    """1 when maximising and -1 when minimising. An edge's gain is its weight times this."""

    def locate(self, position: int) -> tuple[int, int]:
        row, column = divmod(position, len(self.columns))
        return self.rows[row], self.columns[column]

    def __str__(self) -> str:
        return f"the block at row {self.rows.start}, column {self.columns.start}"


def read_block(block: object, place: Place) -> tuple[NDArray[Any], Mask]:
    """The weights, and which of them are edges."""
    if not isinstance(block, np.ndarray):
        raise TypeError(f"{place} must be a NumPy array, not {type(block).__name__}")
    shape = (len(place.rows), len(place.columns))
    if block.shape != shape:
        raise InputError(f"{place} has shape {block.shape}, but the array's chunks say {shape}")
    missing = np.ma.getmaskarray(block)
    cells = _weights.from_numbers(np.asarray(block), missing, place.locate)
    if cells.dtype.kind != "f":
        if place.is_integer:
            return cells, ~missing
        cells = _as_doubles(cells, missing, place)
    elif place.is_integer:
        raise InputError(f"{place} holds {block.dtype}, but the array's dtype says integers")
    edges = ~missing & (cells != -place.sign * np.inf)
    faults = edges & ~np.isfinite(cells)
    if faults.any():
        position = int(faults.argmax())
        row, column = place.locate(position)
        cause = _why_bad(float(cells.flat[position]), place.sign)
        raise InputError(f"row {row}, column {column}: {cause}")
    return cells, edges


def _as_doubles(cells: NDArray[Any], missing: Mask, place: Place) -> NDArray[np.float64]:
    doubles = cells.astype(np.float64)
    if _weights.may_be_rounded(doubles[~missing]):
        raise InputError(f"{place} holds large integers, but the array's dtype says floats")
    return doubles


def _why_bad(weight: float, sign: int) -> str:
    if np.isnan(weight):
        return "the weight is NaN"
    sense = "maximising" if sign > 0 else "minimising"
    return f"the weight is {weight:+}; when {sense}, only {-weight:+} marks a missing edge"


def strips(lines: int, width: int) -> Iterator[slice]:
    step = max(_STRIP_CELLS // width, 16)
    return (slice(first, first + step) for first in range(0, lines, step))
