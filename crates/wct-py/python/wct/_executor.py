"""An executor that runs first what delivers most soonest."""

from __future__ import annotations

import functools
import operator
import os
import threading
import time
import weakref
from collections.abc import Callable, Hashable, Iterable, Mapping
from concurrent import futures
from datetime import datetime, timedelta
from typing import Any, TypeVar

from ._dispatcher import Dispatcher
from ._errors import Error
from ._task import Task, futures_in
from ._values import NANOS_PER_SECOND, nanoseconds

T = TypeVar("T")

# Sums of such numbers stay finite.
_LARGEST = 1e100
# More seconds than this, 31 years, are a timestamp and no delay.
_LONGEST_DELAY = 1e9

_dispatchers: weakref.WeakSet[Dispatcher] = weakref.WeakSet()


class Executor(futures.Executor):
    """Runs tasks with prerequisites, in an order that keeps Σ weight × end low.

    >>> with Executor(workers=2) as pool:
    ...     data = pool.schedule(range, 5, duration=2.5, weight=0)
    ...     total = pool.schedule(sum, data, weight=10)
    >>> total.result()
    10

    Args:
        workers: How many tasks run at once, or that for each kind of worker, as in
            `{"cpu": 8, "gpu": 1}`. By default, one for each core.
        backend: The executor that does the running, in place of threads. It stays yours to shut
            down, after this one.
    """

    def __init__(
        self,
        workers: int | Mapping[Any, int] | None = None,
        *,
        backend: futures.Executor | None = None,
    ) -> None:
        """Start the thread that dispatches."""
        if not isinstance(workers, Mapping):
            workers = {None: (os.cpu_count() or 1) if workers is None else workers}
        counts = list(map(operator.index, workers.values()))
        if min(counts, default=0) < 1:
            raise Error("there must be at least one worker, and one of each kind")
        self._kinds = {None: 0} | {kind: number for number, kind in enumerate(workers)}
        self._dispatcher = Dispatcher(counts, backend)
        weakref.finalize(self, self._dispatcher.close)
        _dispatchers.add(self._dispatcher)
        _finish_at_exit(type(backend).__module__)

    def schedule(
        self,
        function: Callable[..., T],
        /,
        *args: Any,
        duration: float | timedelta = 1,
        weight: float = 1,
        needs: Iterable[futures.Future[Any]] = (),
        kind: Hashable = None,
        retries: int = 0,
        not_before: datetime | timedelta | float = 0,
        **kwargs: Any,
    ) -> futures.Future[T]:
        """Call `function(*args, **kwargs)` in its turn.

        If a prerequisite fails, the future has the same exception. If one is cancelled, so is it.

        Args:
            function: What to call.
            *args: A future among them, or directly in a list, tuple or dict among them, is a
                prerequisite and is replaced by its result. It may be done, or another executor's.
            duration: An estimate, in seconds.
            weight: What each second costs until it is done. Use 0 for a mere step to other tasks.
            needs: Further prerequisites, whose results it does not take.
            kind: The kind of worker that runs it. By default, the first.
            retries: How many more times to call it if it raises an `Exception`.
            not_before: A datetime, or a delay as a timedelta or in seconds.
            **kwargs: As `args`.

        Raises:
            Error: If an option makes no sense.
            RuntimeError: After `shutdown`, unless a task or a callback of this executor calls.
        """
        if kind not in self._kinds:
            raise Error(f"there is no worker of the kind {kind!r}")
        seconds = _number("duration", duration)
        if seconds < 0 or operator.index(retries) < 0:
            raise Error("neither duration nor retries may be negative")
        task = Task(function, args, kwargs, self._kinds[kind], retries)
        return self._accept(task, needs, seconds, _number("weight", weight), _delay(not_before))

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> futures.Future[T]:
        """Schedule a call with the default options. Every keyword goes to `fn`."""
        return self._accept(Task(fn, args, kwargs, kind=0, retries=0), (), 1, 1, 0)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Take no more tasks from outside, and end the threads once all are done.

        Args:
            wait: Return only then.
            cancel_futures: Cancel the tasks that have not started, and retry none that fails.
        """
        self._dispatcher.close(cancel_futures)
        if wait:
            self._dispatcher.join()

    def _accept(
        self, task: Task, needs: Iterable[Any], duration: float, weight: float, delay: float
    ) -> futures.Future[Any]:
        needs = list(needs)
        if not all(isinstance(need, futures.Future) for need in needs):
            raise TypeError("needs must be a list of futures")
        for argument in (*task.args, *task.kwargs.values()):
            needs += futures_in(argument)
        return self._dispatcher.accept(task, needs, duration, weight, delay)


def _number(name: str, value: Any) -> float:
    nanos = nanoseconds(value)
    if nanos is None and not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    number = value if nanos is None else nanos / NANOS_PER_SECOND
    if not abs(number) <= _LARGEST:
        raise Error(f"{name} must be a number of at most {_LARGEST} in size, not {value!r}")
    return float(number)


def _delay(not_before: datetime | timedelta | float) -> float:
    if isinstance(not_before, datetime):
        return not_before.timestamp() - time.time()
    delay = _number("not_before", not_before)
    if delay > _LONGEST_DELAY:
        raise Error("not_before takes a delay in seconds; give a moment as a datetime")
    return delay


@functools.cache
def _finish_at_exit(_backend_module: str) -> None:
    """Have the tasks finished before the back ends of this module stop taking them.

    The standard ones stop before `atexit` runs, by this same hook. It calls the latest first.
    """
    threading._register_atexit(_finish_all)  # type: ignore[attr-defined]


def _finish_all() -> None:
    for dispatcher in list(_dispatchers):
        dispatcher.close()
        dispatcher.join()
