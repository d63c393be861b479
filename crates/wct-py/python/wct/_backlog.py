"""Jobs that come and go, under the caller's keys."""

from __future__ import annotations

import operator
import threading
from collections.abc import Hashable, Iterable, Iterator
from itertools import starmap
from typing import Any, Generic, NamedTuple, TypeVar

from . import _native
from ._decomposition import Block
from ._errors import Error, InputError

K = TypeVar("K", bound=Hashable)

_LIMIT = 2**63


class BacklogJob(NamedTuple):
    """A job in a `Backlog`."""

    id: Any
    """Its key."""
    duration: int
    weight: int
    needs: list[Any]
    """The live jobs that it directly waits for."""
    started: bool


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
    `jobs`. Threads may share a backlog, and it can be pickled. `solve` plans its live jobs afresh,
    started or not.
    """

    def __init__(self) -> None:
        """Start with no jobs."""
        self._open(None, {})

    def insert(self, key: K, duration: int, weight: int, needs: Iterable[K] = ()) -> None:
        """Add a job that waits for the live jobs `needs`."""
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

    def start_next(self) -> K | None:
        """Start the best job that is ready and not started. It stays until it is finished."""
        with self._lock:
            return self._native.start_next()

    def start(self, key: K) -> None:
        """Start this job, whatever its priority."""
        with self._lock:
            self._native.start(key)

    def requeue(self, key: K) -> None:
        """Put back a started job that has failed, so that it is handed out again in its turn."""
        with self._lock:
            self._native.requeue(key)

    def finish(self, key: K) -> None:
        """Remove a job that has no prerequisite left, started or not."""
        with self._lock:
            self._native.finish(key)

    def chunks(self, limit: int | None = None, worst_first: bool = False) -> list[Block]:
        """List the chunks, best first and each after those that it needs.

        With a `limit`, only that many are looked at, from either end.
        """
        with self._lock:
            return list(starmap(Block, self._native.chunks(limit, worst_first)))

    def select(self, capacity: int) -> list[K]:
        """Choose a closed set of at most this duration and of high weight, in a valid order."""
        capacity = _whole(capacity, "the capacity", [])
        if capacity < 0:
            raise Error(f"the capacity {capacity} is negative")
        with self._lock:
            return self._native.select(min(capacity, _LIMIT))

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
        return key in self._handles

    def __iter__(self) -> Iterator[K]:
        """Yield the keys that are live at this moment, oldest first."""
        with self._lock:
            return iter(list(self._handles))

    def __len__(self) -> int:
        """Count the live jobs, started or not."""
        return len(self._handles)

    def __repr__(self) -> str:
        """Show the size."""
        return f"<wct.Backlog: {len(self):,} jobs>"

    def __getstate__(self) -> tuple[str, dict[int, K]]:
        """Take a copy of one moment."""
        with self._lock:
            return self._native.to_json(), {handle: key for key, handle in self._handles.items()}

    def __setstate__(self, state: tuple[str, dict[int, K]]) -> None:
        """Go on from that moment."""
        jobs, keys = state
        self._open(jobs, {key: handle for handle, key in keys.items()})

    def _open(self, jobs: str | None, handles: dict[K, int]) -> None:
        self._lock = threading.RLock()
        # The native backlog's number for each live key, oldest first. It keeps them up to date.
        self._handles = handles
        self._native: _native.Backlog[K] = _native.Backlog(jobs, handles)

    def _nodes_and_edges(self) -> tuple[dict[K, Any], list[Any]]:
        jobs = self.jobs()
        nodes = {job.id: {"duration": job.duration, "weight": job.weight} for job in jobs}
        return nodes, [(need, job.id, {}) for job in jobs for need in job.needs]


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
