"""A call that an executor was asked to make, and one attempt at it."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

current = threading.local()
"""`current.attempt` is the `Attempt` that this thread is making, if any."""


def futures_in(argument: Any) -> list[Future[Any]]:
    """Find the futures that an argument is, or that it holds as a plain list, tuple or dict."""
    items: Iterable[Any] = argument if type(argument) in (list, tuple) else [argument]
    if type(argument) is dict:
        items = argument.values()
    return [item for item in items if isinstance(item, Future)]


def _resolved(argument: Any) -> Any:
    def value(item: Any) -> Any:
        return item.result(0) if isinstance(item, Future) else item

    if not futures_in(argument):
        return argument
    if type(argument) is dict:
        return {name: value(item) for name, item in argument.items()}
    if type(argument) in (list, tuple):
        return type(argument)(map(value, argument))
    return value(argument)


@dataclass
class Task:
    """What to call, and how far that has come."""

    function: Callable[..., Any]
    args: tuple[Any, ...]
    kwargs: dict[str, Any]
    kind: int
    retries: int
    holds: int = 0
    """How many things it waits for that are not in the backlog: futures, and its time."""
    attempts: int = 0
    turn: threading.Event | None = None
    """Set when it has back the worker that it lent."""


class Attempt:
    """What a back end runs. No two are alike, so that none is answered from a cache."""

    def __init__(self, executor: bytes, key: int, task: Task) -> None:
        self.executor, self.key, self._number = executor, key, task.attempts
        self._function = task.function
        self._args = list(map(_resolved, task.args))
        self._kwargs = {name: _resolved(value) for name, value in task.kwargs.items()}

    def __call__(self) -> Any:
        current.attempt = self
        try:
            return self._function(*self._args, **self._kwargs)
        finally:
            current.attempt = None
