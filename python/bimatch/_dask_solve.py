"""`maximize` and `minimize` for a Dask array: workers price, and the client solves a core."""

import itertools
from collections import Counter
from functools import partial
from typing import Any

import numpy as np
from dask.delayed import delayed
from numpy.typing import NDArray

from ._dask_check import DaskMatching
from ._dask_core import Core, cover_of
from ._dask_pricing import Duals, Pricing, for_client, merge, price_block, slot_shares
from ._dask_tasks import Grid, Watch, compute, constant
from ._errors import InfeasibleError, UnsupportedError
from ._inputs import Foreign
from ._matching import Matching

_FIRST_SLOTS, _MOST_SLOTS = 16, 64
# The edges a node that the core keeps from pass to pass, for each slot.
_KEPT_A_SLOT = 1
_MERGED_AT_ONCE = 8
_MOST_NAMED = 5


def solve(function: str, array: Foreign, options: dict[str, Any]) -> Matching:
    """The extension calls this with its own name and keywords."""
    options.pop("graph", None)
    _refuse_what_cannot_apply(options)
    watch = Watch(options.pop("time_limit", None), options.pop("progress", None))
    options["progress"] = watch.relay
    grid = Grid(array, 1 if function == "maximize" else -1)
    matching, stats = _run_passes(grid, options, watch)
    if _falls_short(matching, options.get("size")):
        raise _shortage(matching, options["size"])
    stats["bytes_moved"] = stats["dual_bytes"] + stats["merged_bytes"] + stats["candidate_bytes"]
    return DaskMatching.adopt(matching, grid, watch.seconds, dict(stats))


def _refuse_what_cannot_apply(options: dict[str, Any]) -> None:
    for name in ("row_capacity", "column_capacity"):
        if options.get(name) is not None:
            raise UnsupportedError(f"a Dask array takes no {name}; compute() it first")
    engine = options.get("engine")
    if isinstance(engine, str) and engine not in ("auto", "sparse"):
        raise UnsupportedError(f"a Dask array takes engine 'auto' or 'sparse', not {engine!r}")


def _run_passes(grid: Grid, options: dict[str, Any], watch: Watch) -> tuple[Matching, Counter[str]]:
    core = Core(grid.shape, grid.sign, grid.is_integer)
    matching = core.solve(options)
    names = ("passes", "core_edges", "dual_bytes", "merged_bytes", "candidate_bytes")
    stats = Counter(dict.fromkeys(names, 0))
    slots, last_faults = _FIRST_SLOTS, 0
    while grid.blocks:
        stats["passes"] += 1
        shares = slot_shares(grid.shape[1], slots), slot_shares(grid.shape[0], slots)
        pricing = Pricing(grid.sign, isinstance(matching.price, int), shares, stats["passes"])
        covers = cover_of(matching)
        duals = [
            Duals.of(matching.row_duals, grid.sign * matching.price, covers[0]),
            Duals.of(matching.column_duals, type(matching.price)(0), covers[1]),
        ]
        # The empty core's cover misses every edge, and would leave the first picks to chance.
        sent = duals if len(core) else [Duals(side.values, None) for side in duals]
        cells, weights = _fetch_candidates(grid, sent, pricing, watch, stats)
        excess = core.excess(cells, weights, duals, pricing)
        faults = (excess > _tolerance(matching)) & core.lacks(cells)
        if _falls_short(matching, options.get("size")) and not np.isposinf(excess).any():
            break
        if not faults.any():
            break
        core.trim(_KEPT_A_SLOT * slots * sum(grid.shape), matching, duals, pricing)
        core.add(cells, weights, faults)
        stats["core_edges"] = max(stats["core_edges"], len(core))
        if stats["passes"] > 3 and 2 * faults.sum() > last_faults:
            slots = min(slots + slots // 2, _MOST_SLOTS)
        last_faults = int(faults.sum())
        matching = core.solve(options)
    return matching, stats


def _fetch_candidates(
    grid: Grid, duals: list[Duals], pricing: Pricing, watch: Watch, stats: Counter[str]
) -> tuple[NDArray[np.int64], NDArray[Any]]:
    """One pass. Gives the cells that were picked, and their weights."""
    lines = [(side, span) for side in (0, 1) for span in grid.spans[side]]
    slices = {(side, span): duals[side][span.start : span.stop] for side, span in lines}
    sent = {line: constant(part) for line, part in slices.items()}
    picks: dict[tuple[int, range], list[Foreign]] = {line: [] for line in lines}
    for block, place in grid.blocks:
        ends = (0, place.rows), (1, place.columns)
        price = delayed(partial(price_block, place=place, pricing=pricing), pure=False, nout=2)
        for line, part in zip(ends, price(block, *(sent[line] for line in ends)), strict=True):
            picks[line].append(part)
            stats["dual_bytes"] += slices[line].nbytes
    tasks = [_reduce(picks[side, span], (pricing.seed, side, span.start)) for side, span in lines]
    answers = compute(tasks, watch, f"pricing, pass {stats['passes']}")
    cells, weights = [], []
    for (side, span), (partners, found, merged_bytes) in zip(lines, answers, strict=True):
        stats["merged_bytes"] += merged_bytes
        stats["candidate_bytes"] += partners.nbytes + found.nbytes
        filled = partners >= 0
        nodes = np.nonzero(filled)[0] + span.start, partners[filled].astype(np.int64)
        cells.append(nodes[side] * grid.shape[1] + nodes[1 - side])
        weights.append(found[filled])
    return np.concatenate(cells), np.concatenate(weights)


def _reduce(parts: list[Foreign], seed: tuple[int, ...]) -> Foreign:
    serial = itertools.count()
    while len(parts) > 1:
        groups = [parts[at : at + _MERGED_AT_ONCE] for at in range(0, len(parts), _MERGED_AT_ONCE)]
        parts = [
            delayed(partial(merge, seed=(*seed, next(serial))), pure=False)(*group)
            if len(group) > 1
            else group[0]
            for group in groups
        ]
    return delayed(for_client, pure=False)(parts[0])


def _tolerance(matching: Matching) -> float:
    """The excess that rounding explains. It stays well below what the checker accepts."""
    if isinstance(matching.price, int):
        return 0
    largest = max(matching.row_duals.max(), matching.column_duals.max(), abs(matching.price))
    scale = np.abs(matching.weights, dtype=np.float64).max(initial=0)
    return float(min(2.0**-48 * largest, 1e-10 * scale))


def _falls_short(matching: Matching, size: object) -> bool:
    """Whether the core had no matching of this size, and gave its largest instead."""
    return matching.size == "max" and size not in (None, "max")


def _shortage(largest: Matching, size: object) -> InfeasibleError:
    if size != "full":
        return InfeasibleError(
            f"no matching has {size} pairs: there can be at most {largest.pairs}"
        )
    vars(largest)["size"] = "full"
    error = largest._shortage("")
    assert error.nodes is not None
    assert error.partners is not None
    noun, other = ("row", "column") if error.side == "rows" else ("column", "row")
    if len(error.partners):
        cause = f"can be paired only with {_name(other, error.partners)}"
    else:
        cause = "has no edge" if len(error.nodes) == 1 else "have no edge"
    error.args = (f"no full matching exists: {_name(noun, error.nodes)} {cause}",)
    return error


def _name(noun: str, nodes: NDArray[np.int64]) -> str:
    """Such as "row 1", "rows 0 and 1" or "rows 0, 1, 2, 3, 4 and 7 more"."""
    words = [str(node) for node in nodes[:_MOST_NAMED]]
    if len(nodes) > _MOST_NAMED:
        words.append(f"{len(nodes) - _MOST_NAMED} more")
    if len(words) == 1:
        return f"{noun} {words[0]}"
    return f"{noun}s {', '.join(words[:-1])} and {words[-1]}"
