"""Jobs that have been read, together with the caller's keys."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from . import _native
from ._errors import Remark, UnknownJobError
from ._graphs import of_graph
from ._options import FileLike, Options, as_file, as_reading, is_file
from ._remarks import Origin, sentence
from ._sources import cells, lay_out
from ._values import as_written, is_a

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Stream(Protocol):
    """A table that speaks Arrow, as those of Polars, DuckDB and PyArrow do."""

    @property
    def __arrow_c_stream__(self) -> Any:
        """Export the table."""


Source: TypeAlias = "Jobs | FileLike | Stream | Iterable[Any]"
"""What `read` takes. Data frames and graphs are iterable too."""


class Jobs:
    """Jobs that are read and checked, to be solved many times. See `read` and `from_arrays`."""

    _has_indexes = False
    """Whether the keys are indexes into the caller's arrays, though some may be done."""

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
        # True equals 1, but is no name for that job.
        if number is not None and _is_flag(key) != _is_flag(self.keys[number]):
            return None
        return self._problem.get(str(key)) if number is None else number

    def _find(self, key: object) -> int:
        number = self._get(key)
        if number is None:
            raise UnknownJobError(f"there is no job {key!r}", [key])
        return number

    def _keys_of(self, numbers: Iterable[int]) -> list[Any]:
        keys = self.keys
        return [keys[number] for number in numbers]

    def _done(self, done: Iterable[Any]) -> set[int]:
        """Find the jobs of some keys. A mask is refused, since it may be of other rows."""
        if isinstance(done, Mapping):
            if not all(map(_is_flag, done.values())):
                raise TypeError("a dict in done must have True or False for each key")
            done = [key for key, is_done in done.items() if is_done]
        if isinstance(done, str):
            raise TypeError(f"done must be a list of keys, such as [{done!r}]")
        keys = cells(done)
        has_flags = any(_is_flag(key) and self._get(key) is None for key in keys)
        if has_flags or (len(keys) == len(self) > len(set(keys)) and set(keys) <= {0, 1}):
            raise TypeError("done must list keys, such as jobs.id[mask], and not be a mask")
        return {self._find(key) for key in keys if not self._problem.is_left_out(str(key))}

    def _for_makespan(self) -> Jobs:
        if self._problem.is_for_makespan():
            raise TypeError("jobs that were read for the makespan have no weights")
        jobs = copy.copy(self)
        jobs._problem = self._problem.for_makespan()
        return jobs

    def _in_present(
        self, now: object, done: Iterable[Any] | None, running: Mapping[Any, object] | None
    ) -> Jobs:
        rest = Jobs(self._problem, self.keys)
        if done is not None:
            gone = self._done(done)
            keys = [key for number, key in enumerate(self.keys) if number not in gone]
            rest = Jobs(self._problem.without(sorted(gone)), keys)
        if now is not None or running is not None:
            pairs = () if running is None else running.items()
            remaining = [(rest._find(key), _time_and_machine(it)) for key, it in pairs]
            with _Read(rest):
                rest = Jobs(rest._problem.at(as_written(now or 0), remaining), rest.keys)
        known = self._problem.notes()
        _Read(rest).warn([remark for remark in rest._problem.notes() if remark not in known])
        rest._has_indexes = self._has_indexes or isinstance(self.keys, range)
        return rest


def _time_and_machine(value: object) -> str:
    return "@".join(map(as_written, value)) if isinstance(value, tuple) else as_written(value)


def _is_flag(value: object) -> bool:
    return isinstance(value, bool) or is_a(value, "numpy", "bool_")


class _Read(Origin):
    """Jobs that are read, and so have keys but no places."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs = jobs

    def key(self, job_id: str) -> Any:
        number = self._jobs._problem.get(job_id)
        return job_id if number is None else self._jobs.keys[number]

    def locate(self, remark: Remark) -> tuple[str, list[Any]]:
        return sentence(remark), []


def read(source: Source, **options: Unpack[Options]) -> Jobs:
    """Read and check jobs once, to solve them several times.

    `source` is one of these:

    - A path or an open file, in any format that the command reads.
    - A DataFrame, an Arrow stream, a list of dicts, or a dict of columns or of each job's fields,
      read by the same rules as a file. The usual columns are id, duration, weight, predecessors and
      release. A cell of links may be a list.
    - A dict from each job to those that it is linked to, with `reverse_edges` or `forward_edges`.
    - A networkx DiGraph whose nodes have `duration` and `weight`. An edge a → b puts a first.
    - A `Backlog`. Its started jobs are `running` for their whole durations, or as that says.
    - `Jobs`, as from `from_arrays`, to which only `now`, `done`, `running` and `objective` apply.

    Keys may be any hashable objects, and come back as they went in. See `Options` for the keywords.

    Raises:
        InputError: If the jobs raise questions or cannot be used; `CycleError` for a loop.
        OSError: If a file cannot be opened.

    Warns:
        AssumptionWarning, ReadingNote: For what the command would say on standard error.
    """
    return read_for(0, source, options)


def _with_started(jobs: Jobs, started: dict[Any, int], options: Options) -> Options:
    """Add to `running` the started jobs of which the caller says nothing."""
    done, running = options.get("done"), options.get("running") or {}
    gone = set() if done is None else jobs._done(done)
    known = gone | set(map(jobs._find, running))
    rest = {key: time for key, time in started.items() if jobs._find(key) not in known}
    return {**options, "done": jobs._keys_of(gone), "running": {**rest, **running}}


def read_for(machines: int, source: Source, options: Options) -> Jobs:
    """Read jobs for this many machines, or 0 if unknown. On several, an assignee is a question."""
    settings, job_tables, _, is_for_makespan = reading = as_reading(options, machines)
    if isinstance(source, Jobs):
        if settings or job_tables:
            name = settings[0][0] if settings else "job_table"
            raise TypeError(f"{name} cannot apply to jobs that are already read")
        jobs = source
        if options.get("objective") and is_for_makespan != jobs._problem.is_for_makespan():
            jobs = jobs._for_makespan()
    elif hasattr(source, "_as_graph"):
        nodes, edges, started = source._as_graph()
        jobs = Jobs(*of_graph(nodes, edges, settings).read(reading))
        if started:
            options = _with_started(jobs, started, options)
    elif isinstance(source, list) or not is_file(source):
        jobs = Jobs(*lay_out(source, settings).read(reading))
    else:
        with Origin(settings):
            jobs = Jobs(_native.read_file(as_file(source), reading), None)
        Origin(settings).warn(jobs._problem.notes())
    present = options.get("now"), options.get("done"), options.get("running")
    if options and any(it is not None for it in present):
        jobs = jobs._in_present(*present)
    if machines and (jobs is source or options):
        with _Read(jobs):
            jobs._problem.check_machines(machines)
    return jobs
