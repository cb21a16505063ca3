"""Numbers of every real type as the four that the library reads. No integer is ever rounded."""

import math
import numbers
import sys
from collections.abc import Callable
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Mask: TypeAlias = NDArray[np.bool_]
# The row and column of the weight at a flat position.
Locate: TypeAlias = Callable[[int], tuple[object, object]]

# Doubles hold every integer up to this.
EXACT_IN_DOUBLES = 2**53
_INT64 = range(-(2**63), 2**63)


def _refuse(locate: Locate, position: int, cause: str) -> NoReturn:
    row, column = locate(int(position))
    raise InputError(f"row {row}, column {column}: {cause}")


def _refuse_any(faults: Mask, missing: Mask | None, locate: Locate, cause: str) -> None:
    if missing is not None:
        faults = faults & ~missing
    if faults.any():
        _refuse(locate, int(faults.argmax()), cause)


def _from_long_doubles(cells: NDArray[Any], missing: Mask | None, locate: Locate) -> NDArray[Any]:
    with np.errstate(all="ignore"):
        doubles = cells.astype(np.float64)
        lost = (np.isinf(doubles) | (doubles == 0)) & (doubles != cells)
        rounded = (doubles != cells) & (np.abs(cells) < 2.0**64) & (cells == np.floor(cells))
    _refuse_any(lost, missing, locate, "the weight is beyond the range of float64")
    _refuse_any(rounded, missing, locate, "the weight is an integer that float64 would round")
    return doubles


def from_numbers(cells: NDArray[Any], missing: Mask | None, locate: Locate) -> NDArray[Any]:
    """The array itself if the library can read it, or else the narrowest copy that it can."""
    kind, size = cells.dtype.kind, cells.dtype.itemsize
    if kind not in "biuf":
        raise TypeError(f"weights must be real numbers, not {cells.dtype}")
    if kind == "f" and size > 8:
        return _from_long_doubles(cells, missing, locate)
    if kind == "u" and size == 8:
        _refuse_any(cells >= np.uint64(2**63), missing, locate, "the weight does not fit int64")
    wide = size == 8 or (kind == "u" and size == 4)
    dtype = np.dtype(("f" if kind == "f" else "i") + ("8" if wide else "4"))
    return cells.astype(dtype, copy=cells.dtype.char == "g" or not cells.flags.aligned)


def _is_missing(value: object) -> bool:
    return (
        value is None
        or value is np.ma.masked
        or value is getattr(sys.modules.get("pandas"), "NA", None)
    )


def _as_number(value: Any, locate: Locate, position: int) -> int | float | None:  # noqa: ANN401
    if _is_missing(value):
        return None
    if isinstance(value, numbers.Integral | np.bool_) and not isinstance(value, np.timedelta64):
        return int(value)
    # A Decimal is a Number, but neither Real nor Complex.
    is_real = isinstance(value, numbers.Real) or not isinstance(value, numbers.Complex)
    if not isinstance(value, numbers.Number) or not is_real or isinstance(value, np.timedelta64):
        _refuse(locate, position, f"the weight must be a real number, not {type(value).__name__}")
    return _as_double(value, locate, position)


def _as_double(value: Any, locate: Locate, position: int) -> float:  # noqa: ANN401
    try:
        double = float(value)
    except OverflowError:
        double = math.inf
    if math.isinf(double) and double != value:
        _refuse(locate, position, "the weight is beyond the range of float64")
    if abs(double) >= EXACT_IN_DOUBLES and double != value and value == int(value):
        _refuse(
            locate,
            position,
            "the weight is an integer that float64 would round; make every weight an integer "
            "(None is a missing edge) or every weight a float",
        )
    return double


def from_objects(cells: NDArray[Any], missing: Mask | None, locate: Locate) -> tuple[Any, Any]:
    """The weights and the mask, or None, of Python objects: int64 if all are integers."""
    if missing is not None:
        cells = np.where(missing, np.array(None), cells)
    values = [
        value if type(value) in (int, float) else _as_number(value, locate, position)
        for position, value in enumerate(cells.flat)
    ]
    absent = np.array([value is None for value in values], bool).reshape(cells.shape)
    present = [0 if value is None else value for value in values]
    are_integers = float not in set(map(type, present))
    for position, value in enumerate(present):
        if type(value) is not int or abs(value) <= EXACT_IN_DOUBLES:
            continue
        if not are_integers:
            _as_double(value, locate, position)
        elif value not in _INT64:
            _refuse(locate, position, "the weight does not fit int64")
    weights = np.array(present, np.int64 if are_integers else np.float64).reshape(cells.shape)
    return weights, absent if absent.any() else None


def may_be_rounded(cells: NDArray[Any]) -> bool:
    """Whether NumPy could have rounded an integer while it made this array from mixed types."""
    if cells.dtype.kind != "f" or cells.dtype.itemsize < 8:
        return False
    return bool(np.isfinite(cells[np.abs(cells) >= EXACT_IN_DOUBLES]).any())
