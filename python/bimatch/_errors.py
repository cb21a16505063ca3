"""The exceptions. Each keeps its message in `args` and the rest in attributes, so all pickle."""

import numpy as np
from numpy.typing import NDArray


class Error(Exception):
    """The base of every exception that bimatch defines."""

    index: int | None = None
    """In a batch, the position of the problem that failed."""


class InputError(Error, ValueError):
    """A malformed graph, weight, option, rule or file."""


class InfeasibleError(Error, ValueError):
    """No matching has the size asked for.

    When size "full" fails, the `nodes` of one `side` have only `partners` between them, which are
    fewer. With capacities, `nodes` need more pairs than the places in `partners` and their edges to
    other nodes add up to. These attributes are None for other sizes. A rule or file with over 2**22
    nodes on a side gives only `side`.
    """

    side: str | None = None
    """The side that `nodes` are on: "rows" or "columns"."""
    nodes: NDArray[np.int64] | None = None
    """The positions of the nodes that cannot all be matched."""
    partners: NDArray[np.int64] | None = None
    """The positions, on the other side, of all their partners."""
    node_labels: list[object] | None = None
    """`nodes`, as the input names them."""
    partner_labels: list[object] | None = None
    """`partners`, as the input names them."""


class UnsupportedError(Error, ValueError):
    """The forced engine or kernels cannot take this problem, or an answer is too large to list."""


class CertificateError(Error):
    """A certificate does not prove its claim."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class LimitError(Error):
    """A call stopped at its time or memory limit."""


class TimeLimitError(LimitError, TimeoutError):
    """A call stopped at its time limit."""


# With MemoryError second, `__new__` fails, and Dask unpickles through it.
class MemoryLimitError(MemoryError, LimitError):
    """A call stopped at its memory limit, or memory ran out."""


def name_problem(error: BaseException, index: int) -> None:
    """Have an exception say which problem of a batch it is about."""
    if isinstance(error, Error):
        error.index = index
        error.args = (f"problem {index}: {error}",)
    elif isinstance(error, Exception):
        error.add_note(f"in problem {index} of the batch")
