"""What the workers do in a pass: price their cells, and pick each line's candidates.

The cells of a line are dealt at random into slots of very different sizes, and each slot gives its
best. The large slots find the line's best few edges. The small ones find its 10th, 100th and
1000th best, which still differ from line to line when bad duals make all want the same partners.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ._dask_blocks import Place, read_block, strips
from ._weights import EXACT_IN_DOUBLES, Mask

Doubles = NDArray[np.float64]

_LOW_BITS = 48
_LOW = 2**_LOW_BITS - 1


@dataclass(frozen=True)
class Duals:
    """Those of some rows, with the price added, or of some columns."""

    values: NDArray[Any]
    """Doubles, or integers as two rows: the bits from 48 up, and those below."""
    cover: Mask | None

    @classmethod
    def of(cls, duals: NDArray[Any], price: int | float, cover: Mask | None) -> "Duals":
        if isinstance(price, float) or abs(price) + _magnitude(duals) < EXACT_IN_DOUBLES // 4:
            with np.errstate(over="ignore"):
                return cls(duals.astype(np.float64) + price, cover)
        exact = duals.astype(object) + price
        return cls(np.array([exact >> _LOW_BITS, exact & _LOW], np.int64), cover)

    def __getitem__(self, index: slice | NDArray[Any]) -> "Duals":
        return Duals(self.values[..., index], None if self.cover is None else self.cover[index])

    @property
    def nbytes(self) -> int:
        return self.values.nbytes + (0 if self.cover is None else self.cover.nbytes)

    def limbs(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        if self.values.dtype.kind == "i":
            return self.values[0], self.values[1]
        integers = self.values.astype(np.int64)
        return integers >> _LOW_BITS, integers & _LOW


@dataclass(frozen=True)
class Pricing:
    """What all the tasks of a pass share."""

    sign: int
    is_exact: bool
    shares: tuple[Doubles, Doubles]
    """For a row and for a column: where each slot ends, as a share of the line."""
    seed: int


class Picks(NamedTuple):
    """The best edge so far in each slot of some lines. An empty slot has an excess of -inf."""

    excess: Doubles
    partners: NDArray[np.int32]
    weights: NDArray[Any]
    merged_bytes: int


def _magnitude(integers: NDArray[Any]) -> int:
    return max(int(integers.max(initial=0)), -int(integers.min(initial=0)))


def excess_of(
    weights: NDArray[Any], first: Duals, second: Duals, pricing: Pricing, *, outer: bool = False
) -> Doubles:
    """How far each gain is above its duals, and inf outside the cover.

    With integers the sign is exact. The duals are those of each weight's two ends, or, if `outer`,
    of a matrix's rows and columns.
    """
    down = (..., None) if outer else (...,)
    in_doubles = first.values.dtype.kind == second.values.dtype.kind == "f"
    if not pricing.is_exact or (in_doubles and _magnitude(weights) < EXACT_IN_DOUBLES // 4):
        with np.errstate(over="ignore", invalid="ignore"):
            excess: Doubles = np.multiply(weights, pricing.sign, dtype=np.float64)
            excess -= first.values[down]
            excess -= second.values
    else:
        weights = weights.astype(np.int64, copy=False)
        (first_high, first_low), (second_high, second_low) = first.limbs(), second.limbs()
        high = pricing.sign * (weights >> _LOW_BITS) - first_high[down] - second_high
        low = pricing.sign * (weights & _LOW) - first_low[down] - second_low
        excess = (high + (low >> _LOW_BITS)) * float(2**_LOW_BITS) + (low & _LOW)
    if first.cover is not None and second.cover is not None:
        excess[~first.cover[down] & ~second.cover] = np.inf
    return excess


def slot_shares(length: int, slots: int) -> Doubles:
    """Half the slots are large and equal, and the others shrink from there to one cell."""
    if length <= slots:
        return np.arange(1, length + 1) / length
    large = slots // 2
    sizes = np.append(np.ones(large), np.geomspace(0.5, min(large / length, 0.5), slots - large))
    ends = np.cumsum(sizes)
    return np.asarray(ends / ends[-1])


def price_block(
    block: object, rows: Duals, columns: Duals, *, place: Place, pricing: Pricing
) -> tuple[Picks, Picks]:
    """The picks of a block's rows, and of its columns."""
    cells, edges = read_block(block, place)
    # The same on any worker, and in a retry.
    rng = np.random.default_rng([pricing.seed, place.rows.start, place.columns.start])
    return (
        _pick(cells, edges, rows, columns, place.columns, pricing.shares[0], pricing, rng),
        _pick(cells.T, edges.T, columns, rows, place.rows, pricing.shares[1], pricing, rng),
    )


def _pick(
    cells: NDArray[Any],
    edges: Mask,
    lines: Duals,
    across: Duals,
    partners: range,
    shares: Doubles,
    pricing: Pricing,
    rng: np.random.Generator,
) -> Picks:
    count, width = cells.shape
    # Each line is shuffled in this order and then turned by its own amount, which breaks ties.
    order = rng.permutation(width)
    turns = np.asarray(rng.integers(0, width, count))
    ends = np.minimum(shares * width + rng.random(), width).astype(np.int64)
    starts = np.append(0, ends[:-1])
    slots = np.flatnonzero(starts < ends)
    best = np.full((count, len(shares)), -np.inf)
    places = np.zeros(best.shape, np.int64)
    for strip in strips(count, width):
        excess = excess_of(cells[strip], lines[strip], across, pricing, outer=True)
        excess[~edges[strip]] = -np.inf
        each = np.arange(len(excess))
        twice = np.tile(excess.take(order, axis=1), 2)
        dealt = sliding_window_view(twice, width, axis=1)[each, turns[strip]]
        for slot in slots:
            places[strip, slot] = starts[slot] + dealt[:, starts[slot] : ends[slot]].argmax(axis=1)
        best[strip, slots] = dealt[each[:, None], places[strip][:, slots]]
    chosen = order[(places + turns[:, None]) % width]
    weights = np.take_along_axis(cells, chosen, axis=1)
    weights = weights.astype(np.int64 if cells.dtype.kind == "i" else np.float64)
    return Picks(best, (chosen + partners.start).astype(np.int32), weights, 0)


def merge(*parts: Picks, seed: tuple[int, ...]) -> Picks:
    """The best of several picks for the same lines. Ties go to any of them alike."""
    excess = np.stack([part.excess for part in parts])
    lots = np.random.default_rng(seed).random(excess.shape, np.float32)
    winners = np.where(excess == excess.max(axis=0), lots, -1).argmax(axis=0)[None]
    return Picks(
        np.take_along_axis(excess, winners, 0)[0],
        np.take_along_axis(np.stack([part.partners for part in parts]), winners, 0)[0],
        np.take_along_axis(np.stack([part.weights for part in parts]), winners, 0)[0],
        sum(p.merged_bytes + p.excess.nbytes + p.partners.nbytes + p.weights.nbytes for p in parts),
    )


def for_client(picks: Picks) -> tuple[NDArray[np.int32], NDArray[Any], int]:
    """The partners, with -1 for an empty slot, their weights, and the bytes that were merged."""
    partners = np.where(picks.excess > -np.inf, picks.partners, np.int32(-1))
    return partners, picks.weights, picks.merged_bytes
