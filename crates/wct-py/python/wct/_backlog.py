"""Jobs that come and go, under the caller's keys."""

from __future__ import annotations

import operator
import threading
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from itertools import starmap
from typing import Any, Generic, NamedTuple, TypeVar

from . import _native
from ._decomposition import Block
from ._errors import Error, InputError, UnknownJobError
from ._jobs import Jobs, read

K = TypeVar("K", bound=Hashable)

_LIMIT = 2**63
_CLASSES = range(2**32)


class BacklogJob(NamedTuple):
    """A job in a `Backlog`."""

    id: Any
    """Its key."""
    duration: int
    weight: int
    needs: list[Any]
    """The live jobs that it directly waits for."""
    started: bool
    job_class: int = 0
    held: bool = False
    serial: int = 0
    """No other job of this backlog has had it, even under the same key."""


class Selection(NamedTuple):
    """A closed set of jobs that fits a capacity."""

    jobs: list[Any]
    """Their keys, in a valid order."""
    duration: int
    weight: int
    bound: int
    """No closed set that fits weighs more."""


class Backlog(Generic[K]):
    """Jobs that come and go, with a plan that stays up to date.

    >>> backlog = Backlog()
    >>> backlog.insert("polish", 3, 2)
    >>> backlog.insert("prep", 4, 0)
    >>> backlog.insert("launch", 1, 20, needs=["prep"])
    >>> backlog.start_next()
    'prep'

    Durations and weights are whole numbers, and weights may be negative. A call that fails changes
    nothing: it raises `UnknownJobError`, `CycleError` or another `InputError`, with the keys in
    `jobs`. Ctrl-C leaves a call either made or not made. Threads may share a backlog, and it can be
    pickled. `solve` plans its live jobs, of which those that have started keep their machines.
    """

    def __init__(self) -> None:
        """Start with no jobs."""
        self.__setstate__(None)

    def insert(self, key: K, duration: int, weight: int, needs: Iterable[K] = ()) -> None:
        """Add a job that waits for the live jobs `needs`."""
        if key is None:
            raise InputError("None cannot be a key: it means that no job is ready", [key])
        if isinstance(needs, str):
            raise TypeError(f"needs must be a list of keys, such as [{needs!r}]")
        numbers, needs = _numbers(key, duration, weight), list(needs)
        with self._lock:
            self._native.insert(key, *numbers, needs)

    def before(self, first: K, second: K) -> None:
        """Make `second` wait for `first`, unless that would close a cycle."""
        with self._lock:
            self._native.before(first, second)

    def update(self, key: K, duration: int, weight: int) -> None:
        """Give a job another duration and weight."""
        with self._lock:
            self._native.update(key, *_numbers(key, duration, weight))

    def cancel(self, key: K) -> list[K]:
        """Remove a job and all that wait for it. Return them in a valid order."""
        with self._lock:
            return self._native.cancel(key)

    @contextmanager
    def trial(self) -> Iterator[Trial[K]]:
        """Make edits in a `with` block, which takes them back unless they are committed.

        Meanwhile the backlog shows the edits, hands out no jobs, and keeps other threads waiting.
        """
        with self._lock:
            if self._native.is_on_trial():
                raise Error("a trial cannot begin during another")
            trial = Trial(self)
            try:
                self._native.begin_trial()
                yield trial
            finally:
                self._native.end_trial(False)
                trial._backlog = None

    def set_class(self, key: K, job_class: int) -> None:
        """Put a job in a class for `start_next_in`: a number below 2^32, and 0 at first."""
        with self._lock:
            self._native.set_class(key, _class(job_class))

    def hold(self, key: K) -> None:
        """Hand out this job only after `release`. It keeps its place."""
        with self._lock:
            self._native.hold(key)

    def release(self, key: K) -> None:
        """Let a held job be handed out."""
        with self._lock:
            self._native.release(key)

    def ready(self, limit: int | None = None) -> list[K]:
        """List the jobs that could start, best first, or only the first `limit`."""
        with self._lock:
            return self._native.ready(limit)

    def start_next(self) -> K | None:
        """Start the best job that is ready and not started. It stays until it is finished."""
        with self._lock:
            return self._native.start_next(None)

    def start_next_in(self, classes: Iterable[int]) -> K | None:
        """Start the best ready job of these classes."""
        classes = list(map(_class, classes))
        with self._lock:
            return self._native.start_next(classes)

    def start(self, key: K) -> None:
        """Start this job, whatever its priority."""
        with self._lock:
            self._native.start(key)

    def requeue(self, key: K) -> None:
        """Put back a started job that has failed, so that it is handed out again in its turn."""
        with self._lock:
            self._native.requeue(key, None)

    def requeue_checked(self, key: K, serial: int) -> None:
        """Put back a job only if it has this `BacklogJob.serial`."""
        with self._lock:
            self._native.requeue(key, operator.index(serial))

    def finish(self, key: K) -> None:
        """Remove a job that has no prerequisite left, started or not.

        If a running job was cancelled and its key inserted again, its worker's report is refused
        until the new job starts. After that, only `finish_checked` can tell the two apart.
        """
        with self._lock:
            self._native.finish(key, None)

    def finish_checked(self, key: K, serial: int) -> None:
        """Finish a job only if it has this `BacklogJob.serial`."""
        with self._lock:
            self._native.finish(key, operator.index(serial))

    def chunks(self, limit: int | None = None, worst_first: bool = False) -> list[Block]:
        """List the chunks, best first and each after those that it needs.

        With a `limit`, only that many are looked at, from either end.
        """
        with self._lock:
            return list(starmap(Block, self._native.chunks(limit, worst_first)))

    def chunk_of(self, key: K) -> Block:
        """Find the chunk that holds this job."""
        with self._lock:
            return Block(*self._native.chunk_of(key))

    def select(self, capacity: int) -> list[K]:
        """Choose a closed set of at most this duration and of high weight, in a valid order."""
        return self.select_with_bound(capacity).jobs

    def select_with_bound(self, capacity: int) -> Selection:
        """Choose as `select` does, and say how good the set is."""
        capacity = _whole(capacity, "the capacity", [])
        if capacity < 0:
            raise Error(f"the capacity {capacity} is negative")
        with self._lock:
            return Selection(*self._native.select(min(capacity, _LIMIT)))

    def ancestors(self, key: K) -> list[K]:
        """List this job and all that it waits for, in a valid order."""
        with self._lock:
            return self._native.ancestors(key)

    def descendants(self, key: K) -> list[K]:
        """List this job and all that wait for it, in a valid order."""
        with self._lock:
            return self._native.descendants(key)

    def cluster(self, key: K) -> list[K]:
        """List this job and all that prerequisites link it with, in a valid order."""
        with self._lock:
            return self._native.cluster(key)

    def waiters(self, key: K) -> list[K]:
        """List the jobs that directly wait for this one."""
        with self._lock:
            return self._native.waiters(key)

    def snapshot(self) -> Jobs:
        """Copy the live jobs for `solve`. Those that have started run for their whole durations."""
        return read(self)

    def get(self, key: K) -> BacklogJob | None:
        """Look up a job that may not be live."""
        try:
            return self[key]
        except UnknownJobError:
            return None

    def jobs(self) -> list[BacklogJob]:
        """List the live jobs, oldest first."""
        with self._lock:
            return list(starmap(BacklogJob, self._native.jobs()))

    def __getitem__(self, key: K) -> BacklogJob:
        """Look up a live job."""
        with self._lock:
            return BacklogJob(*self._native.get(key))

    def __contains__(self, key: object) -> bool:
        """Say whether a live job has this key."""
        with self._lock:
            return key in self._native

    def __iter__(self) -> Iterator[K]:
        """Yield the keys that are live at this moment, oldest first."""
        with self._lock:
            return iter(self._native.keys())

    def __len__(self) -> int:
        """Count the live jobs, started or not."""
        with self._lock:
            return len(self._native)

    def __repr__(self) -> str:
        """Show the size."""
        return f"<wct.Backlog: {len(self):,} jobs>"

    def __getstate__(self) -> tuple[str, dict[int, K]]:
        """Take a copy of one moment."""
        with self._lock:
            return self._native.state()

    def __setstate__(self, state: tuple[str, dict[int, K]] | None) -> None:
        """Go on from that moment."""
        self._lock = threading.RLock()
        self._native: _native.Backlog[K] = _native.Backlog(state)

    def _as_graph(self) -> tuple[dict[K, Any], list[Any], dict[K, int]]:
        """Give the nodes, the edges and the running jobs of one moment."""
        jobs = self.jobs()
        nodes = {job.id: {"duration": job.duration, "weight": job.weight} for job in jobs}
        edges: list[Any] = [(need, job.id, {}) for job in jobs for need in job.needs]
        return nodes, edges, {job.id: job.duration for job in jobs if job.started and not job.needs}


class Trial(Generic[K]):
    """Edits that are compared, and then kept or taken back. See `Backlog.trial`."""

    def __init__(self, backlog: Backlog[K]) -> None:
        """Wrap a backlog that is on trial."""
        self._backlog: Backlog[K] | None = backlog

    def insert(self, key: K, duration: int, weight: int, needs: Iterable[K] = ()) -> None:
        """As `Backlog.insert`."""
        self._open().insert(key, duration, weight, needs)

    def before(self, first: K, second: K) -> None:
        """As `Backlog.before`."""
        self._open().before(first, second)

    def update(self, key: K, duration: int, weight: int) -> None:
        """As `Backlog.update`."""
        self._open().update(key, duration, weight)

    def cancel(self, key: K) -> list[K]:
        """As `Backlog.cancel`."""
        return self._open().cancel(key)

    def compare(self) -> int | None:
        """Compare the most weight that can be done by each time with that before the edits.

        Returns:
            1 if it is somewhere higher and nowhere lower, -1 for the reverse, 0 if it is the same,
            and None if the two cross.
        """
        return self._open()._native.compare()

    def commit(self) -> None:
        """Keep the edits, and end the trial."""
        self._open()._native.end_trial(True)
        self._backlog = None

    def _open(self) -> Backlog[K]:
        if self._backlog is None:
            raise Error("the trial has ended")
        return self._backlog


def _class(number: int) -> int:
    if operator.index(number) not in _CLASSES:
        raise Error(f"a class must be at least 0 and below 2^32, not {number}")
    return number


def _whole(number: Any, what: str, jobs: list[Any]) -> int:
    try:
        return operator.index(number)
    except TypeError:
        if isinstance(number, float) and number.is_integer():
            return int(number)
    message = f"{what} must be a whole number, not {number!r}; count in a smaller unit"
    raise InputError(message, jobs)


def _numbers(key: Hashable, duration: int, weight: int) -> tuple[int, int]:
    if type(duration) is not int or type(weight) is not int:
        duration = _whole(duration, f"the duration of job {key!r}", [key])
        weight = _whole(weight, f"the weight of job {key!r}", [key])
    return duration, weight
