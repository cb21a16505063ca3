"""Tasks on whichever Dask scheduler is current, under a call's time limit and progress."""

import contextlib
import itertools
import time
from collections.abc import Sequence
from typing import Any

import dask.base
import dask.callbacks
from dask.delayed import delayed

from . import _native
from ._dask_blocks import Place
from ._errors import InputError, TimeLimitError
from ._inputs import Foreign
from ._progress import Progress
from ._types import ProgressCallback

_POLL_SECONDS = 0.05
_MOST_NODES = 2**31 - 1


class Watch:
    """One call's clock, time limit and progress callback."""

    def __init__(self, time_limit: float | None, progress: ProgressCallback | None) -> None:
        # The library judges the two values, so that they mean what they do everywhere else.
        _native.maximize([], time_limit=time_limit, progress=progress)
        self._started = self._reported = time.monotonic()
        self._time_limit, self._progress = time_limit, progress

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def report(self, stage: str, done: int, total: int, memory: int = 0) -> None:
        self._reported = time.monotonic()
        if self._progress is not None:
            self._progress(Progress(stage, self.seconds, done, total, memory))
        if self._time_limit and self.seconds > self._time_limit:
            raise TimeLimitError(f"the time limit was reached while {stage}")

    def poll(self, stage: str, done: int, total: int) -> None:
        if time.monotonic() - self._reported >= _POLL_SECONDS:
            self.report(stage, done, total)

    def relay(self, progress: Progress) -> None:
        """The progress callback for a call into the library."""
        self.report(progress.stage, progress.done, progress.total, progress.memory)


def compute(tasks: Sequence[Foreign], watch: Watch, stage: str) -> list[Any]:
    watch.report(stage, 0, len(tasks))
    client = getattr(dask.base.get_scheduler(collections=tasks), "__self__", None)
    if hasattr(client, "gather"):
        return _compute_on_cluster(client, tasks, watch, stage)
    waiting = {task.key for task in tasks}

    def after_task(key: object, *_: object) -> None:
        waiting.discard(key)
        watch.poll(stage, len(tasks) - len(waiting), len(tasks))

    # Naming callbacks displaces those that the user has registered, unless they are named too.
    callbacks = [*dask.callbacks.Callback.active, (None, None, None, after_task, None)]
    return list(dask.base.compute(*tasks, callbacks=callbacks))


def _compute_on_cluster(
    client: Foreign, tasks: Sequence[Foreign], watch: Watch, stage: str
) -> list[Any]:
    futures = client.compute(list(tasks))
    try:
        while waiting := [future for future in futures if future.status != "finished"]:
            for future in waiting:
                if future.status in ("error", "cancelled"):
                    future.result()
            watch.poll(stage, len(futures) - len(waiting), len(futures))
            with contextlib.suppress(TimeoutError):
                waiting[0].exception(timeout=_POLL_SECONDS)
        return list(client.gather(futures))
    finally:
        for future in futures:
            future.release()


def constant(value: object) -> Foreign:
    """A value that enters the task graph once, however many tasks use it."""
    return delayed(value, traverse=False, pure=False)


def spans(chunks: Sequence[int]) -> list[range]:
    if any(chunk != chunk for chunk in chunks):
        raise InputError("the Dask array's chunk sizes are unknown; call compute_chunk_sizes()")
    return [range(*ends) for ends in itertools.pairwise([0, *itertools.accumulate(chunks)])]


class Grid:
    """A Dask matrix as its blocks, without the empty ones."""

    def __init__(self, array: Foreign, sign: int) -> None:
        if array.ndim != 2:
            hint = "; bimatch.dask.solve_each takes a stack of them" if array.ndim == 3 else ""
            raise InputError(f"a Dask matrix has 2 dimensions, not {array.ndim}{hint}")
        if array.dtype.kind not in "biuf":
            raise TypeError(f"weights must be real numbers, not {array.dtype}")
        every = [spans(chunks) for chunks in array.chunks]
        self.shape = (int(array.shape[0]), int(array.shape[1]))
        if max(self.shape) > _MOST_NODES:
            raise InputError(f"a Dask matrix has at most {_MOST_NODES} rows and columns")
        self.sign, self.is_integer = sign, array.dtype.kind != "f"
        self.spans = [[span for span in side if span and min(self.shape)] for side in every]
        # A cluster frees persisted blocks with the array, even if delayed objects name them.
        self._array = array
        blocks = array.to_delayed()
        self.blocks = [
            (blocks[i, j], Place(rows, columns, self.is_integer, sign))
            for (i, rows), (j, columns) in itertools.product(*map(enumerate, every))
            if rows and columns
        ]
