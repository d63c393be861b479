"""The keywords that say how jobs are read, where they stand now, and how long to search."""

from __future__ import annotations

import inspect
import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import IO, Any, Literal, NamedTuple, TypeAlias, TypedDict

from . import _native
from ._errors import Error, Setting
from ._values import as_written

FileLike: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
File: TypeAlias = str | tuple[str, bytes]
"""A path, or a name and the content."""
Reading: TypeAlias = tuple[list[Setting], list[File], int, bool]
"""The settings, the job tables, the machines, and whether it is for the makespan."""
Machines: TypeAlias = list[tuple[int, int]]
"""The numbers of jobs, each with its machine."""
_Time: TypeAlias = float | timedelta | str
_Several: TypeAlias = str | int | Sequence[str | int]


class Options(TypedDict, total=False):
    """The keywords of `read`, which `solve`, `decompose`, `check` and `explain` also take.

    Each means what the command's flag of that name does. A switch takes True, pairs are a dict, and
    a flag that may be repeated takes a list. A time may be a number, a timedelta, or text such as
    "90 min". Lines and rows count from 1.

    now: The time before which nothing starts. Results stay on the same clock
    done: The keys of jobs that are finished, or a dict of a flag for each key
    running: For the key of each job that holds a machine now, the time that it has left,
        or that time and its machine
    objective: "weighted", or "makespan" for the time at which all is done
    job_table: A file from which to take the durations, weights and release dates, or several
    """

    now: _Time
    done: Iterable[Any]
    running: Mapping[Any, _Time | tuple[_Time, int]]
    objective: Literal["weighted", "makespan"]
    job_table: FileLike | Sequence[FileLike]
    input_format: str
    sheet: str | int
    join: _Several
    skip_table: _Several
    header_line: int
    last_row: int
    spill: str
    columns: Mapping[str, _Several | None]
    row_numbers: int | str
    skip_rows: _Several
    keep_rows: _Several
    summary_rows: _Several
    status: Mapping[Any, str]
    priorities: Mapping[Any, float]
    weight: Mapping[str, float]
    replace: Mapping[Any, _Time]
    default_duration: _Time
    default_weight: float | str
    time_unit: str
    hours_per_day: int
    decimal_mark: str
    allow_rounding: bool
    forward_edges: bool
    reverse_edges: bool
    link_kind: Mapping[Any, str]
    ignore_lags: bool
    skip_unknown_links: bool


_TAKES = {name: takes for name, takes, _ in _native.flags()}
Options.__doc__ = f"{inspect.getdoc(Options)}\n" + "\n".join(
    f"{name}: {help_text}" for name, _, help_text in _native.flags()
)


class Search(NamedTuple):
    """The options of a search, as the native module takes them."""

    machines: int
    seconds: float | None
    gap: float
    fast: bool
    seed: int = 0
    memory_limit: int | None = None
    threads: int = 0
    start: tuple[list[int], Machines] | None = None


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


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, (list, tuple, set, range)) else [value]


def as_settings(options: Mapping[str, Any]) -> list[Setting]:
    """Give the settings for those keywords that are the reader's. None means not given."""
    settings: list[Setting] = []
    for name, value in options.items():
        takes = _TAKES.get(name)
        if takes is None and name not in Options.__annotations__:
            known = ", ".join(Options.__annotations__)
            raise TypeError(f"unexpected keyword argument {name!r}; the options are {known}")
        if takes is None or value is None or (takes == "Nothing" and not value):
            continue
        if takes == "Pairs" and not hasattr(value, "items"):
            raise TypeError(f"{name} must be a dict, not {type(value).__name__}")
        for key, values in value.items() if takes == "Pairs" else [("", value)]:
            texts = ("" if it is None else as_written(it) for it in _listed(values))
            settings += ((name, as_written(key), text) for text in texts)
    return settings


def as_reading(options: Options, machines: int) -> Reading:
    """Prepare for the native module all that says how to read."""
    objective, tables = options.get("objective"), options.get("job_table")
    if objective not in (None, "weighted", "makespan"):
        raise Error(f'the objective must be "weighted" or "makespan", not {objective!r}')
    files = [] if tables is None else list(map(as_file, _listed(tables)))
    return as_settings(options), files, machines, objective == "makespan"


def as_keywords(settings: Iterable[Setting]) -> dict[str, Any]:
    """Give the keywords for some settings."""
    keywords: dict[str, Any] = {}
    for name, key, text in dict.fromkeys(settings):
        value = int(text) if text.isdecimal() and str(int(text)) == text else text or None
        if _TAKES[name] == "Pairs":
            pairs = keywords.setdefault(name, {})
            pairs[key] = [*_listed(pairs[key]), value] if key in pairs else value
        elif _TAKES[name] == "Values":
            keywords.setdefault(name, []).append(value)
        else:
            keywords[name] = _TAKES[name] == "Nothing" or value
    return keywords
