"""Jobs that have been read, together with the caller's keys."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._errors import InputError, UnknownJobError, Unreadable, file_error, warn, with_keywords
from ._options import FileLike, Options, as_file, for_reader, is_file
from ._sources import Graph, as_table
from ._table import Table
from ._values import as_written

if TYPE_CHECKING:
    from typing_extensions import Unpack

Source: TypeAlias = "Jobs | FileLike | Iterable[Any]"
"""What `read` takes. Data frames and graphs are iterable too."""


class Jobs:
    """Jobs that are read and checked, to be solved many times. See `read` and `from_arrays`."""

    def __init__(self, problem: _native.Problem, keys: Sequence[Any] | None) -> None:
        """Wrap what the native module has read. Without `keys`, its ids are the keys."""
        self._problem = problem
        if keys is not None:
            self.keys = keys
        self.time_unit = problem.time_unit()
        """The unit of the times, such as "h", if they have one. Timedeltas count in "s"."""

    @cached_property
    def keys(self) -> Sequence[Any]:
        """The key of each job, in the order of the input. Those of a file are strings."""
        return self._problem.ids()

    def __len__(self) -> int:
        """Count the jobs."""
        return self._problem.size()[0]

    def __repr__(self) -> str:
        """Show the size."""
        return "<wct.Jobs: {:,} jobs, {:,} prerequisites>".format(*self._problem.size())

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Open a pickle. One of format 1 says beside the jobs whether they have timedeltas."""
        vars(self).update(state)
        if units := vars(self).pop("_units", None):
            self._problem = self._problem.with_timedeltas(units.is_timedelta)

    @cached_property
    def _numbers(self) -> dict[Any, int]:
        return {key: number for number, key in enumerate(self.keys)}

    def _get(self, key: object) -> int | None:
        """Find a job by its key, or else as the command would: by its id as text, or its label."""
        number = self._numbers.get(key)
        return self._problem.get(str(key)) if number is None else number

    def _find(self, key: object) -> int:
        number = self._get(key)
        if number is None:
            raise UnknownJobError(f"there is no job {key!r}", [key])
        return number

    def _keys_of(self, numbers: Iterable[int]) -> list[Any]:
        keys = self.keys
        return [keys[number] for number in numbers]

    def _changed(self, problem: _native.Problem, keys: Sequence[Any]) -> Jobs:
        known = self._problem.notes()
        warn([remark for remark in problem.notes() if remark not in known])
        return Jobs(problem, keys)

    def _in_present(
        self, now: object, done: Iterable[Any] | None, running: Mapping[Any, object] | None
    ) -> Jobs:
        problem, keys = self._problem, self.keys
        if isinstance(done, str):
            raise TypeError(f"done must be a list of keys, such as [{done!r}]")
        if done is not None:
            gone = {self._find(key) for key in done if not problem.is_left_out(str(key))}
            problem = problem.without(sorted(gone))
            keys = [key for number, key in enumerate(keys) if number not in gone]
        if now is None and running is None:
            return self._changed(problem, keys)
        rest = Jobs(problem, keys)
        pairs = [] if running is None else list(running.items())
        remaining = [(rest._find(key), as_written(time)) for key, time in pairs]
        try:
            return self._changed(problem.at(as_written(now or 0), remaining), keys)
        except Unreadable as refusal:
            _, _, message, advice, _ = refusal.args[0][0]
            message = with_keywords(f"{message}; {advice}" if advice else message)
            at_fault = (key for key, _ in pairs if f"`{problem.id(rest._find(key))}`" in message)
            raise InputError(message, at_fault) from None


def read(source: Source, **options: Unpack[Options]) -> Jobs:
    """Read and check jobs once, to solve them several times.

    `source` is one of these:

    - A path or an open file, in any format that the command reads.
    - A DataFrame, a list of dicts or a dict of columns, read by the same rules as a file. The usual
      columns are id, duration, weight, predecessors and release. A cell of links may be a list.
    - A networkx DiGraph whose nodes have `duration` and `weight`. An edge a → b puts a first.
    - A `Backlog`.
    - `Jobs`, as from `from_arrays`, to which only `now`, `done` and `running` apply.

    Keys may be any hashable objects, and come back as they went in. See `Options` for the keywords.

    Raises:
        InputError: If the jobs cannot be used, and `CycleError` if they form a loop.
        OSError: If a file cannot be opened.

    Warns:
        AssumptionWarning, ReadingNote: For all that the command would say on standard error.
    """
    if not options:
        return _read(source, {})
    jobs = _read(source, for_reader(options))
    present = options.get("now"), options.get("done"), options.get("running")
    return jobs if all(it is None for it in present) else jobs._in_present(*present)


def _read(source: Source, options: dict[str, Any]) -> Jobs:
    if isinstance(source, Jobs):
        if options:
            raise TypeError(f"{', '.join(options)} cannot apply to jobs that are already read")
        return source
    if isinstance(source, list) or not is_file(source):
        return _read_table(as_table(source, options.get("columns", [])), options)
    try:
        problem = _native.read_file(as_file(source), options)
    except Unreadable as refusal:
        raise file_error(refusal) from None
    warn(problem.notes())
    return Jobs(problem, None)


def _read_table(table: Table, options: dict[str, Any]) -> Jobs:
    if table.choices:
        options["columns"] = table.choices
    try:
        problem, keys = _native.read_table(table, options)
    except Unreadable as refusal:
        raise table.error(refusal) from None
    if notes := problem.notes():
        warn(notes, table.wording)
    if isinstance(table, Graph):
        keys = [table.nodes[job_id] for job_id in keys]
    return Jobs(problem, keys)
