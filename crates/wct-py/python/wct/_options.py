"""The keywords that say how jobs are read, where they stand now, and how long to search."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import IO, Any, NamedTuple, TypeAlias, TypedDict

from ._errors import Error
from ._values import as_written

FileLike: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
File: TypeAlias = str | tuple[str, bytes]
"""A path, or a name and the content."""


class Options(TypedDict, total=False):
    """The keywords of `read`, which `solve`, `decompose`, `check` and `explain` also take.

    Each means what the command's flag of that name does. A time may be a number, a timedelta, or
    text such as "90 min".
    """

    columns: Mapping[str, str | list[str] | None]
    """For a role, the header or headers that have it, or None if none does. The roles are id,
    label, duration, weight, release, predecessors, successors, outline and ignore."""
    default_duration: float | timedelta | str
    """The duration of jobs that have none."""
    default_weight: float | str
    """The weight of jobs that have none."""
    priorities: Mapping[str, float]
    """The weight of each word in the column of weights, such as {"high": 5, "low": 1}."""
    hours_per_day: int
    """The hours in a day, where text such as "2 days" is mixed with shorter units."""
    skip_unknown_links: bool
    """Leave out links to ids that are no jobs."""
    reverse_edges: bool
    """Turn every link round, for graphs in which a → b means that a needs b."""
    job_table: FileLike
    """A file from which to take the durations, weights and release dates."""
    input_format: str
    """The format of a file: csv, tsv, xlsx, dot, json, psplib, patterson or edges."""
    sheet: str | int
    """The name of a workbook's sheet, or its number, counting from 1."""
    header_line: int
    """The line of a file that has the header, counting from 1."""
    now: float | timedelta | str
    """The time before which nothing starts. Results stay on the same clock."""
    done: Iterable[Any]
    """The keys of jobs that are finished."""
    running: Mapping[Any, float | timedelta | str]
    """For the key of each job that holds a machine now, the time that it has left."""


class Search(NamedTuple):
    """The options of a search, as the native module takes them."""

    machines: int
    seconds: float | None
    gap: float
    fast: bool
    seed: int = 0
    memory_limit: int | None = None
    threads: int = 0
    start: list[int] | None = None


_PRESENT = ("now", "done", "running")


def is_file(source: object) -> bool:
    """Whether `source` is a path or an open file."""
    return isinstance(source, (str, os.PathLike)) or callable(getattr(type(source), "read", None))


def as_file(source: Any) -> File:
    """Prepare a path or an open file for the native module."""
    if isinstance(source, (str, os.PathLike)):
        return os.fsdecode(source)
    content = source.read()
    name = str(getattr(source, "name", "<stream>"))
    return name, content.encode() if isinstance(content, str) else bytes(content)


def _column_choices(columns: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [
        (role, "" if header is None else str(header))
        for role, headers in columns.items()
        for header in (headers if isinstance(headers, list) else [headers])
    ]


def for_reader(options: Mapping[str, Any]) -> dict[str, Any]:
    """Prepare the options that are about reading for the native module. None means not given."""
    prepared: dict[str, Any] = {}
    for name, value in options.items():
        if name not in Options.__annotations__:
            known = ", ".join(Options.__annotations__)
            raise TypeError(f"unexpected keyword argument {name!r}; the options are {known}")
        if value is None or name in _PRESENT:
            continue
        if name == "columns":
            prepared[name] = _column_choices(value)
        elif name == "priorities":
            prepared[name] = [(str(word), str(weight)) for word, weight in value.items()]
        elif name == "hours_per_day" and not 1 <= value <= 24:
            raise Error(f"hours_per_day must be from 1 to 24, not {value}")
        elif name == "header_line" and value < 1:
            raise Error(f"header_line counts from 1, so it cannot be {value}")
        elif name == "job_table":
            prepared[name] = as_file(value)
        elif name in ("default_duration", "default_weight", "sheet"):
            prepared[name] = as_written(value)
        else:
            prepared[name] = value
    return prepared
