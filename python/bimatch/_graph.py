"""Graphs that the library holds: files, rules, and inputs that come with a mask or labels."""

import errno
import operator
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InputError
from ._types import FilePath, ProgressCallback, Setting


class Graph(_native.Graph):
    """What `read` returns, and the base of `Rule`, `Points` and `Computed`.

    It can be solved many times, and by many threads.
    """

    # The options that shaped the graph, which a certificate records.
    _reading: tuple[tuple[str, object], ...] = ()
    # The index and the columns of a frame; for points, the index of each side or None.
    _axes: tuple[Any, Any] | None = None

    def _labels(self, side: int, nodes: NDArray[np.int64]) -> list[object]:
        if self._axes is not None and self._axes[side] is not None:
            return list(self._axes[side].take(nodes))
        return [self._label(side, node) for node in nodes.tolist()]

    def __repr__(self) -> str:
        rows, columns = self.shape
        return f"<{type(self).__name__} of {rows} rows and {columns} columns>"


class Rule(Graph):
    """A graph given by formula, whose edges are never listed.

    `text` defines `rows`, `columns`, `weight` and perhaps `edge`, in terms of the row `x` and the
    column `y`. It is parsed, never run. Each keyword replaces a constant of the rule with an
    integer, a nested list of integers or the text of an expression.

    >>> Rule("bits = 4; rows = 2**bits; columns = rows; weight = (x ^ y) & 7", bits=40)
    <Rule of 1099511627776 rows and 1099511627776 columns>
    """

    _text: str
    _settings: dict[str, str]

    def __new__(cls, text: str, /, **settings: Setting) -> Self:
        if not isinstance(text, str):
            raise TypeError(f"a rule is a string, not {type(text).__name__}; read() takes a file")
        if "\0" in text:
            raise InputError("a rule cannot hold a NUL character")
        spelled = {name: _spell(name, value) for name, value in settings.items()}
        reading = (("settings", _assignments(spelled)),)
        rule = cls._from_rule(text.encode(), dict(reading))
        rule._text, rule._settings, rule._reading = text, spelled, reading
        return rule

    def __reduce__(self) -> tuple[object, ...]:
        return _restore_rule, (type(self), self._text, self._settings)


def _restore_rule(kind: type[Rule], text: str, settings: dict[str, str]) -> Rule:
    return Rule.__new__(kind, text, **settings)


def _spell(name: str, value: object) -> str:
    """A setting in the language of rules."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str):
        return value
    if isinstance(value, Sequence):
        return f"[{', '.join(_spell(name, entry) for entry in value)}]"
    if not hasattr(value, "__index__"):
        raise TypeError(
            f"the setting {name} must be an integer, a list or a string, not {type(value).__name__}"
        )
    return f"{operator.index(value):d}"


def _assignments(settings: Mapping[str, Setting]) -> tuple[str, ...]:
    return tuple(f"{name}={_spell(name, value)}" for name, value in settings.items())


def native_path(path: FilePath) -> bytes:
    """A path for the library, to which a bare "-" would mean a standard stream."""
    encoded = os.fsencode(path)
    return b"./-" if encoded == b"-" else encoded


def existing_path(path: FilePath) -> bytes:
    """The same for a file to read, which raises FileNotFoundError if it is absent."""
    name = os.fsdecode(path)
    if not Path(name).exists():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)
    return native_path(path)


def read(
    path: FilePath,
    *,
    format: str = "auto",
    weights: str | None = None,
    fields: str | Sequence[str] | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    row_capacity_sheet: str | int | None = None,
    column_capacity_sheet: str | int | None = None,
    settings: Mapping[str, Setting] | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: ProgressCallback | None = None,
) -> Graph:
    """Read any file that the `bimatch` command reads, plain or gzip, with its labels.

    The `format` is told from the content unless it is named. `settings` replace the constants of a
    rule file, as the keywords of `Rule` do. The limits and `progress` are those of `minimize`.

    `weights` is "abs" or "log-abs". `fields` are the headings of an edge list's row, column and
    weight, and `sheet` is a name or a number from 1. These, `separator`, `decimal` and `encoding`
    take the values of the command's flags, such as "semicolon", "comma" and "windows-1251".
    The other two sheets are those of capacity files that are later given with this graph.

    Raises InputError, with the line and the cause, for a malformed file.
    """
    reading = (
        ("format", format),
        ("weights", weights),
        ("fields", fields if fields is None or isinstance(fields, str) else ",".join(fields)),
        ("separator", separator),
        ("decimal", decimal),
        ("encoding", encoding),
        ("sheet", sheet),
        ("row_capacity_sheet", row_capacity_sheet),
        ("column_capacity_sheet", column_capacity_sheet),
        ("settings", _assignments(settings or {})),
    )
    options = dict(reading, time_limit=time_limit, memory_limit=memory_limit, progress=progress)
    graph = Graph._from_file(existing_path(path), options)
    graph._reading = reading
    return graph
