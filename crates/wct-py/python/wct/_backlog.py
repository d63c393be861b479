"""Jobs that come and go, under the caller's keys."""

from __future__ import annotations

import operator
import re
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, Generic, NamedTuple, TypeVar

from . import _native
from ._decomposition import Block
from ._errors import Error, InputError, UnknownJobError
from ._sources import Choices, Graph, HasGraph

K = TypeVar("K", bound=Hashable)

_HANDLE = re.compile(r"\{(\d+)\}")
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


class Backlog(HasGraph, Generic[K]):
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
        self._lock = threading.RLock()
        self._native = _native.Backlog(None)
        # The native backlog knows each job by a number that is never used again.
        self._handles: dict[K, int] = {}
        self._keys: dict[int, K] = {}
        self._next_handle = 0

    def insert(self, key: K, duration: int, weight: int, needs: Iterable[K] = ()) -> None:
        """Add a job that waits for the live jobs `needs`."""
        if isinstance(needs, str):
            raise TypeError(f"needs must be a list of keys, such as [{needs!r}]")
        numbers, needs = _numbers(key, duration, weight), list(needs)
        with self._lock:
            if key in self._handles:
                raise InputError(f"job {key!r} is already in the backlog", [key])
            handles = [self._handle(need, key) for need in needs]
            handle = self._next_handle
            self._next_handle += 1
            self._keys[handle] = key
            try:
                self._call(self._native.insert, handle, *numbers, handles)
            except Error:
                del self._keys[handle]
                raise
            self._handles[key] = handle

    def before(self, first: K, second: K) -> None:
        """Make `second` wait for `first`, unless that would close a cycle."""
        with self._lock:
            self._call(self._native.before, self._handle(first), self._handle(second))

    def update(self, key: K, duration: int, weight: int) -> None:
        """Give a job another duration and weight."""
        with self._lock:
            self._call(self._native.update, self._handle(key), *_numbers(key, duration, weight))

    def cancel(self, key: K) -> list[K]:
        """Remove a job and all that wait for it. Return them in a valid order."""
        with self._lock:
            return list(map(self._forget, self._native.cancel(self._handle(key))))

    def start_next(self) -> K | None:
        """Start the best job that is ready and not started. It stays until it is finished."""
        with self._lock:
            handle = self._native.start_next()
            return None if handle is None else self._keys[handle]

    def start(self, key: K) -> None:
        """Start this job, whatever its priority."""
        with self._lock:
            self._call(self._native.start, self._handle(key))

    def requeue(self, key: K) -> None:
        """Put back a started job that has failed, so that it is handed out again in its turn."""
        with self._lock:
            self._call(self._native.requeue, self._handle(key))

    def finish(self, key: K) -> None:
        """Remove a job that has no prerequisite left, started or not."""
        with self._lock:
            handle = self._handle(key)
            self._call(self._native.finish, handle)
            self._forget(handle)

    def chunks(self, limit: int | None = None, worst_first: bool = False) -> list[Block]:
        """List the chunks, best first and each after those that it needs.

        With a `limit`, only that many are looked at, from either end.
        """
        with self._lock:
            chunks = self._native.chunks(limit, worst_first)
            return [Block(self._keys_of(jobs), *totals) for jobs, *totals in chunks]

    def select(self, capacity: int) -> list[K]:
        """Choose a closed set of at most this duration and of high weight, in a valid order."""
        capacity = _whole(capacity, "the capacity", [])
        if capacity < 0:
            raise Error(f"the capacity {capacity} is negative")
        with self._lock:
            return self._keys_of(self._native.select(min(capacity, _LIMIT)))

    def jobs(self) -> list[BacklogJob]:
        """List the live jobs, oldest first."""
        with self._lock:
            return list(map(self._job, self._native.jobs()))

    def __getitem__(self, key: K) -> BacklogJob:
        """Look up a live job."""
        with self._lock:
            row = self._native.get(self._handle(key))
            assert row is not None, "every handle is live"
            return self._job(row)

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
            return self._native.to_json(), dict(self._keys)

    def __setstate__(self, state: tuple[str, dict[int, K]]) -> None:
        """Go on from that moment."""
        self._lock = threading.RLock()
        self._native, self._keys = _native.Backlog(state[0]), state[1]
        self._handles = {key: handle for handle, key in self._keys.items()}
        self._next_handle = max(self._keys, default=-1) + 1

    def _as_graph(self, choices: Choices) -> Graph:
        jobs = self.jobs()
        fields = {job.id: {"duration": job.duration, "weight": job.weight} for job in jobs}
        return Graph(fields, (job.needs for job in jobs), choices)

    def _handle(self, key: K, *waiting: K) -> int:
        handle = self._handles.get(key)
        if handle is None:
            role = "".join(f", which {job!r} needs," for job in waiting)
            raise UnknownJobError(f"job {key!r}{role} is not in the backlog", [key, *waiting])
        return handle

    def _forget(self, handle: int) -> K:
        key = self._keys.pop(handle)
        del self._handles[key]
        return key

    def _keys_of(self, handles: Iterable[int]) -> list[K]:
        return [self._keys[handle] for handle in handles]

    def _job(self, row: tuple[int, int, int, list[int], bool]) -> BacklogJob:
        handle, duration, weight, needs, is_started = row
        return BacklogJob(self._keys[handle], duration, weight, self._keys_of(needs), is_started)

    def _call(self, edit: Callable[..., None], *arguments: object) -> None:
        """Make an edit. If it is refused, put keys for the handles in the error."""
        try:
            edit(*arguments)
        except Error as error:
            handles = error.jobs or map(int, _HANDLE.findall(str(error)))
            message = _HANDLE.sub(lambda found: repr(self._keys[int(found[1])]), str(error))
            raise type(error)(message, self._keys_of(handles)) from None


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
    if not 0 <= duration < _LIMIT:
        raise InputError(f"the duration of job {key!r} is negative, or 2^63 or more", [key])
    if abs(weight) >= _LIMIT:
        raise InputError(f"the weight of job {key!r} is 2^63 or more in size", [key])
    return duration, weight
