"""The thread behind an executor.

It alone touches the backlog. Other threads post it events, so no user's code runs under a lock, and
Ctrl-C cannot strike in the middle of a step. Events and callbacks name a task by its key, and so
keep no result alive.
"""

from __future__ import annotations

import heapq
import itertools
import os
import queue
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from ._agenda import Agenda
from ._task import Attempt, Task, current

T = TypeVar("T")


class _Future(futures.Future[T]):
    """A task that waits for this lends its worker meanwhile."""

    def __init__(self, dispatcher: Dispatcher, key: int) -> None:
        super().__init__()
        self.dispatcher, self.key = dispatcher, key

    def result(self, timeout: float | None = None) -> T:
        self._wait(timeout)
        try:
            return super().result(0)
        finally:
            # The traceback of this future's own exception would make a cycle through here.
            del self

    def exception(self, timeout: float | None = None) -> BaseException | None:
        self._wait(timeout)
        return super().exception(0)

    def _wait(self, timeout: float | None) -> None:
        if timeout != 0 and not self.done():
            with self.dispatcher.waiting_for(self.key):
                super().exception(timeout)


class Dispatcher:
    """Hands the best ready task of each kind to the back end, while that kind has a free worker."""

    def __init__(self, workers: list[int], backend: futures.Executor | None) -> None:
        self._name = os.urandom(16)
        self._has_own_threads = backend is None
        # A task that lends its worker keeps its thread, so `_free` is the only limit.
        self._backend = backend or futures.ThreadPoolExecutor(sys.maxsize, "wct-worker")
        self._free = workers
        self._lenders: list[deque[threading.Event]] = [deque() for _ in workers]
        self._agenda = Agenda()
        self._backlog = self._agenda.backlog
        self._timers: list[tuple[float, int]] = []
        self._keys = itertools.count()
        self._tasks: dict[int, tuple[Task, _Future[Any]]] = {}
        self._events: queue.SimpleQueue[Callable[[], object]] = queue.SimpleQueue()
        # Held to accept a task, and to end: so every task that was accepted is settled.
        self._door = threading.RLock()
        self._is_closed = self._is_cancelling = self._has_ended = False
        self._thread = threading.Thread(target=self._run, name="wct-dispatcher", daemon=True)
        self._thread.start()

    def accept(
        self, task: Task, needs: list[Any], duration: float, weight: float, delay: float
    ) -> futures.Future[Any]:
        """Take a task from any thread. Once closed, take only those of tasks and callbacks."""
        key = next(self._keys)
        future: _Future[Any] = _Future(self, key)
        future.add_done_callback(partial(self._on_done, key))
        with self._door:
            if self._has_ended or (self._is_closed and not self._is_inside()):
                raise RuntimeError("cannot schedule new futures after shutdown")
            self._tasks[key] = task, future
            self._post(self._insert, key, needs, duration, weight, delay)
        if self._is_cancelling:
            future.cancel()
        return future

    def close(self, cancel_futures: bool = False) -> None:
        """End once all is done. The garbage collector may call this, so it takes no lock."""
        self._is_closed = True
        if cancel_futures:
            self._is_cancelling = True
            for _, future in self._tasks.copy().values():
                future.cancel()
        self._post(lambda: None)

    def join(self) -> None:
        """Wait for the end, unless that waits for the caller."""
        if not self._is_inside():
            self._thread.join()

    @contextmanager
    def waiting_for(self, key: int) -> Iterator[None]:
        """Lend the worker of the calling task, if it is one, and wait to have it back."""
        if threading.current_thread() is self._thread:
            raise RuntimeError("a callback cannot wait for a future of its own executor")
        if not (self._has_own_threads and self._is_inside()):
            yield
            return
        task, _ = self._tasks[current.attempt.key]
        task.turn = turn = threading.Event()
        self._post(self._lend, current.attempt.key, key)
        try:
            yield
        finally:
            self._post(self._lenders[task.kind].append, turn)
            if not self._has_ended:
                turn.wait()

    def _is_inside(self) -> bool:
        attempt = getattr(current, "attempt", None)
        is_task = attempt is not None and attempt.executor == self._name
        return is_task or threading.current_thread() is self._thread

    def _post(self, handler: Callable[..., object], *arguments: Any) -> None:
        if not self._has_ended:
            self._events.put(partial(handler, *arguments))

    def _run(self) -> None:
        broken = futures.BrokenExecutor("the executor ended before this task did")
        try:
            while not self._is_over():
                self._handle_events()
                for kind in range(len(self._free)):
                    self._fill(kind)
        except BaseException as error:  # noqa: BLE001
            broken.__cause__ = error
        with self._door:
            self._has_ended = True
        for task, future in self._tasks.copy().values():
            if task.turn:
                task.turn.set()
            with suppress(BaseException):
                self._fail(future, broken)
        self._tasks.clear()
        if self._has_own_threads:
            self._backend.shutdown()

    def _is_over(self) -> bool:
        with self._door:
            return self._is_closed and not self._backlog and self._events.empty()

    def _handle_events(self) -> None:
        """Sleep until something happens. Leave what comes meanwhile, so that no worker starves."""
        timeout = max(self._timers[0][0] - time.monotonic(), 0) if self._timers else None
        try:
            event = self._events.get(timeout=timeout and min(timeout, threading.TIMEOUT_MAX))
        except queue.Empty:
            pass
        else:
            event()
        for _ in range(self._events.qsize()):
            self._events.get()()
        while self._timers and self._timers[0][0] <= time.monotonic():
            self._release(heapq.heappop(self._timers)[1])

    def _insert(
        self, key: int, needs: list[Any], duration: float, weight: float, delay: float
    ) -> None:
        task, future = self._tasks[key]
        live, others = [], []
        for need in needs:
            if isinstance(need, _Future) and need.dispatcher is self and need.key in self._backlog:
                live.append(need.key)
            else:
                others.append(need)
        self._agenda.insert(key, duration, weight, live)
        self._backlog.set_class(key, task.kind)
        task.holds = len(others) + (delay > 0)
        if task.holds:
            self._backlog.hold(key)
        if delay > 0:
            heapq.heappush(self._timers, (time.monotonic() + delay, key))
        # A shutdown may have cancelled it before this event was posted.
        self._on_done(key, future)
        for need in others:
            if need.done():
                self._on_need_done(key, need)
            else:
                need.add_done_callback(partial(self._post, self._on_need_done, key))

    def _on_need_done(self, key: int, need: futures.Future[Any]) -> None:
        if need.cancelled():
            self._drop(key, None)
        elif (error := need.exception()) is not None:
            self._drop(key, error)
        else:
            self._release(key)

    def _release(self, key: int) -> None:
        if key in self._backlog:
            task, _ = self._tasks[key]
            task.holds -= 1
            if not task.holds:
                self._backlog.release(key)

    def _lend(self, key: int, awaited: int) -> None:
        self._free[self._tasks[key][0].kind] += 1
        if awaited in self._backlog:
            self._agenda.pass_weight(key, awaited)

    def _fill(self, kind: int) -> None:
        while self._free[kind]:
            if self._lenders[kind]:
                self._free[kind] -= 1
                self._lenders[kind].popleft().set()
            elif (key := self._backlog.start_next_in([kind])) is not None:
                self._start(key)
            else:
                return

    def _start(self, key: int) -> None:
        task, future = self._tasks[key]
        if not task.attempts and not future.set_running_or_notify_cancel():
            del self._tasks[key]
            self._drop(key, None)
            return
        task.attempts += 1
        try:
            outcome = self._backend.submit(Attempt(self._name, key, task))
        except Exception as error:  # noqa: BLE001
            self._drop(key, error)
        else:
            self._free[task.kind] -= 1
            outcome.add_done_callback(partial(self._post, self._on_outcome, key))

    def _on_outcome(self, key: int, outcome: futures.Future[Any]) -> None:
        task, future = self._tasks[key]
        self._free[task.kind] += 1
        error = futures.CancelledError() if outcome.cancelled() else outcome.exception()
        may_retry = task.attempts <= task.retries and not self._is_cancelling
        if error is None:
            self._agenda.finish(key)
            del self._tasks[key]
            future.set_result(outcome.result())
        elif may_retry and isinstance(error, Exception):
            self._backlog.requeue(key)
        else:
            self._drop(key, error)

    def _on_done(self, key: int, future: futures.Future[Any]) -> None:
        if future.cancelled():
            self._post(self._drop, key, None)

    def _drop(self, key: int, error: BaseException | None) -> None:
        """Fail a task and all that wait for it, or cancel them if there is no error."""
        if key in self._backlog:
            for gone in self._agenda.cancel(key):
                if entry := self._tasks.pop(gone, None):
                    self._fail(entry[1], error)

    @staticmethod
    def _fail(future: futures.Future[Any], error: BaseException | None) -> None:
        if error is None:
            future.cancel()
        # `futures.wait` sees a cancellation only after this call.
        if future.running() or future.set_running_or_notify_cancel():
            future.set_exception(error)
