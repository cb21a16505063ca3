"""The matching of a Dask array, and its checker, which shares no arithmetic with the passes.

The library checks the certificate against the core. That settles all but two things, which the
workers check: that the array has the pairs' weights, and that its other cells keep to the duals.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NoReturn, Self, cast

import numpy as np
from dask.delayed import delayed
from numpy.typing import NDArray

from ._dask_blocks import Place, read_block, strips
from ._dask_core import cover_of
from ._dask_tasks import Grid, Watch, compute, constant
from ._errors import CertificateError, InputError, UnsupportedError
from ._inputs import Foreign
from ._matching import Matching
from ._types import FilePath
from ._weights import EXACT_IN_DOUBLES, Mask

Doubles = NDArray[np.float64]

# The library's checker has the same.
_TOLERANCE = 1e-9
_BEYOND_DUALS = "this edge is better than the duals allow"


@dataclass(frozen=True)
class Claim:
    """What the certificate says of some rows, or of some columns."""

    duals: NDArray[Any]
    cover: Mask | None
    pairs: tuple[NDArray[np.int64], NDArray[np.int64], NDArray[Any]] | None
    """For rows: the rows, columns and weights of their pairs."""


@dataclass(frozen=True)
class Finding:
    """What some blocks of the same rows hold."""

    excess: Doubles
    """For each row, at least 0 and at least the amount by which any gain is above its duals."""
    worst: tuple[float, int, int]
    """The largest of those, with its row and column."""
    best_gain: float


class DaskMatching(Matching):
    """A matching of the core that stands for the whole array."""

    _grid: Grid

    @classmethod
    def adopt(cls, matching: Matching, grid: Grid, seconds: float, stats: dict[str, int]) -> Self:
        matching.__class__ = cls
        vars(matching).update(_grid=grid, seconds=seconds, stats=stats)
        return cast(Self, matching)

    def save_report(self, path: FilePath) -> None:
        raise UnsupportedError("there is no report for a Dask array")

    def _verify(self, options: Mapping[str, Any], /) -> float:
        watch = Watch(options.get("time_limit"), options.get("progress"))
        core_gap = super()._verify({**options, "time_limit": None, "progress": watch.relay})
        findings = compute(self._checks(), watch, "checking")
        if isinstance(self.price, int) or not findings:
            return core_gap
        worst, row, column = max(finding.worst for finding in findings)
        # A rival has at most one edge a row, and gains no more than their excesses.
        rivals = min(self.shape) if self.size == "any" else self.pairs
        with np.errstate(over="ignore"):
            total = float(sum(finding.excess.sum() for finding in findings))
        lead = min(total, rivals * worst) if rivals else 0.0
        gap = (core_gap + lead) * (1 + (self.shape[0] + 4) * 2.0**-52) if lead else core_gap
        best_gain = max(finding.best_gain for finding in findings)
        scale = max(
            float(np.abs(self.weights, dtype=np.float64).max(initial=0)),
            abs(self.threshold or 0),
            abs(best_gain) if math.isfinite(best_gain) else 0,
        )
        if not gap <= _TOLERANCE * max(self.pairs, 1) * scale:
            _reject(row, column, f"{_BEYOND_DUALS} (the gap is {gap})")
        return gap

    def _checks(self) -> list[Foreign]:
        """A task for each span of rows."""
        grid, covers = self._grid, cover_of(self)

        def claim(side: int, span: range) -> Foreign:
            nodes, cover = slice(span.start, span.stop), covers[side]
            own = slice(*np.searchsorted(self.rows, (span.start, span.stop)))
            pairs = None if side else (self.rows[own], self.columns[own], self.weights[own])
            duals = (self.column_duals if side else self.row_duals)[nodes]
            return constant(Claim(duals, None if cover is None else cover[nodes], pairs))

        rows, columns = ({span: claim(side, span) for span in grid.spans[side]} for side in (0, 1))
        findings: dict[range, list[Foreign]] = {span: [] for span in rows}
        for block, place in grid.blocks:
            check = partial(check_block, place=place, price=grid.sign * self.price)
            task = delayed(check, pure=False)(block, rows[place.rows], columns[place.columns])
            findings[place.rows].append(task)
        return [delayed(join, pure=False)(*tasks) for tasks in findings.values()]


def _reject(row: int, column: int, cause: str) -> NoReturn:
    raise CertificateError(f"row {row}, column {column}: {cause}")


def _reject_any(faults: Mask, rows: range, columns: range, cause: str) -> None:
    if faults.any():
        row, column = divmod(int(faults.argmax()), len(columns))
        _reject(rows[row], columns[column], cause)


def join(*findings: Finding) -> Finding:
    return Finding(
        np.max([finding.excess for finding in findings], axis=0),
        max(finding.worst for finding in findings),
        max(finding.best_gain for finding in findings),
    )


def check_block(
    block: object, rows: Claim, columns: Claim, *, place: Place, price: int | float
) -> Finding:
    try:
        cells, edges = read_block(block, place)
    except InputError as error:
        raise CertificateError(str(error)) from error
    _check_pairs(cells, edges, rows, place)
    if rows.cover is not None and columns.cover is not None:
        missed = edges & ~rows.cover[:, None] & ~columns.cover
        _reject_any(missed, place.rows, place.columns, "the cover misses this edge")
    excess, partners = np.zeros(len(cells)), np.zeros(len(cells), np.int64)
    best_gain = -math.inf
    for strip in strips(*cells.shape):
        duals = rows.duals[strip], columns.duals
        if isinstance(price, int):
            faults = _integer_faults(cells[strip], edges[strip], *duals, price, place.sign)
            _reject_any(faults, place.rows[strip], place.columns, _BEYOND_DUALS)
            continue
        gains = np.where(edges[strip], _gains_up(cells[strip], place.sign), -np.inf)
        best_gain = max(best_gain, float(gains.max()))
        over = _add_up(gains, -duals[1])
        partners[strip] = over.argmax(axis=1)
        excess[strip] = np.maximum(_add_up(_add_up(over.max(axis=1), -price), -duals[0]), 0)
    row = int(excess.argmax())
    worst = float(excess[row]), place.rows[row], place.columns[partners[row]]
    return Finding(excess, worst, best_gain)


def _check_pairs(cells: NDArray[Any], edges: Mask, claim: Claim, place: Place) -> None:
    assert claim.pairs is not None
    inside = (place.columns.start <= claim.pairs[1]) & (claim.pairs[1] < place.columns.stop)
    rows, columns, weights = (part[inside] for part in claim.pairs)
    at = rows - place.rows.start, columns - place.columns.start
    for pair in np.flatnonzero(~edges[at] | (cells[at] != weights))[:1]:
        _reject(rows[pair], columns[pair], f"this pair is not an edge of weight {weights[pair]}")


def _integer_faults(
    cells: NDArray[Any], edges: Mask, u: NDArray[Any], v: NDArray[Any], price: int, sign: int
) -> Mask:
    """Doubles clear most cells, and Python's integers decide those that rounding leaves open."""
    gains = sign * cells.astype(np.float64)
    down, across = u.astype(np.float64)[:, None], v.astype(np.float64)
    estimate = gains - float(price) - down - across
    bulk = np.abs(gains) + abs(float(price)) + down + across
    faults: Mask = edges & (estimate > 0)
    is_open = edges & (bulk >= EXACT_IN_DOUBLES // 2) & (np.abs(estimate) <= bulk * 2.0**-48)
    i, j = np.nonzero(is_open)
    bounds = u[i].astype(object) + v[j].astype(object) + price
    faults[i, j] = sign * cells[i, j].astype(object) > bounds
    return faults


def _gains_up(cells: NDArray[Any], sign: int) -> Doubles:
    gains = sign * cells.astype(np.float64)
    if cells.dtype.kind == "f":
        return gains
    return np.where(np.abs(gains) >= EXACT_IN_DOUBLES, np.nextafter(gains, np.inf), gains)


def _add_up(first: Doubles, second: Doubles | float) -> Doubles:
    """The sum, rounded upwards. Knuth's two-sum gives the error of rounding to nearest."""
    with np.errstate(over="ignore", invalid="ignore"):
        total = first + second
        share = total - first
        error = (first - (total - share)) + (second - share)
        is_low = ~(error <= 0) & np.isfinite(total)
        return np.nextafter(total, np.inf, out=total, where=is_low)
