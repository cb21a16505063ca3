"""Independent problems, spread over Dask's workers. This needs the extra `bimatch[dask]`.

One large matrix needs nothing from here: `maximize` and `minimize` take a Dask array.
"""

import copy
from collections.abc import Iterable
from functools import partial
from typing import Any, Literal

try:
    from dask.base import is_dask_collection
    from dask.delayed import Delayed, delayed
except ModuleNotFoundError as error:
    error.add_note("bimatch.dask needs Dask: pip install 'bimatch[dask]'")
    raise

from . import _native
from ._dask_tasks import Watch, compute, constant
from ._errors import Error, InputError, name_problem
from ._inputs import Foreign, is_dask_array, prepare_one
from ._matching import Matching
from ._types import ProgressCallback

__all__ = ["solve_each"]


def solve_each(
    problems: Iterable[object],
    *,
    sense: Literal["maximize", "minimize"],
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
    **options: Any,  # noqa: ANN401
) -> list[Matching]:
    """Solve and verify each problem on one worker, and return the matchings in order.

    `problems` is a 3-D Dask array, a Dask bag of graphs, or any iterable of graphs and of delayed
    objects, futures and Dask arrays that give one. The options are those of `minimize`, but
    `threads` is 1 unless given. Like pickled matchings, the results hold no graph.

    The first problem that fails raises its exception, with its position in `index`.
    """
    if sense not in ("maximize", "minimize"):
        raise InputError(f"sense must be 'maximize' or 'minimize', not {sense!r}")
    watch = Watch(time_limit, progress)
    if options.get("threads") is None:
        options["threads"] = 1
    # An empty batch has the options judged here, rather than once for each problem.
    getattr(_native, sense)([], **options)
    # Dask cannot stop a running task, so each also keeps to the time limit by itself.
    options["time_limit"] = time_limit
    solve = delayed(partial(_solve_group, sense=sense, options=options), pure=False)
    matchings: list[Matching] = []
    # Held until the end, since a cluster frees the data of a future that is dropped.
    groups = _groups(problems)
    for answers in compute([solve(group) for group in groups], watch, "solving"):
        for answer in answers:
            if isinstance(answer, Exception):
                name_problem(answer, len(matchings))
                raise answer
            matchings.append(answer)
    return matchings


def _groups(problems: Foreign) -> list[Foreign]:
    """Lazy sequences of problems, one for each task."""
    if is_dask_array(problems):
        if problems.ndim != 3:
            raise InputError(f"a stack of matrices has 3 dimensions, not {problems.ndim}")
        return list(problems.rechunk({1: -1, 2: -1}).to_delayed().ravel())
    if not is_dask_collection(problems):
        return [[_as_argument(problem)] for problem in problems]
    if not hasattr(problems, "foldby"):
        raise TypeError(f"a Dask {type(problems).__name__} is not a collection of problems")
    return list(problems.to_delayed())


def _as_argument(problem: object) -> object:
    is_lazy = isinstance(problem, Delayed) or is_dask_array(problem) or _is_future(problem)
    return problem if is_lazy else constant(problem)


def _is_future(problem: object) -> bool:
    return hasattr(problem, "key") and hasattr(problem, "client")


def _solve_group(
    problems: Iterable[object], *, sense: str, options: dict[str, Any]
) -> list[Matching | Exception]:
    """A bad problem's exception is a result, since only the client knows its position."""
    answers: list[Matching | Exception] = []
    for problem in problems:
        try:
            # Copying verifies, and lets go of the graph.
            answers.append(copy.copy(getattr(_native, sense)(prepare_one(problem), **options)))
        except (Error, TypeError) as error:
            return [*answers, error.with_traceback(None)]
    return answers
