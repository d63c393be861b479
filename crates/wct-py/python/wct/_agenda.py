"""A backlog of real numbers, whose units follow the size of its live jobs."""

from __future__ import annotations

import math
from collections.abc import Iterable

from ._backlog import Backlog

# A total of this many bits is fine enough, and clear of the backlog's limit of 63.
_BITS = range(41, 62)
_FRESH_BITS = 52


class _Scale:
    """The durations or the weights of the live jobs, and a power of two that makes them whole."""

    def __init__(self) -> None:
        self.values: dict[int, float] = {}
        self._total = 0.0
        self._shift = 0

    def put(self, key: int, value: float) -> bool:
        """Note a job's number, and say whether that has changed the unit."""
        self._total += abs(value) - abs(self.values.get(key, 0))
        self.values[key] = value
        if not value or (self._total > 0 and math.frexp(self._total)[1] + self._shift in _BITS):
            return False
        self._total = sum(map(abs, self.values.values()))
        self._shift = _FRESH_BITS - math.frexp(self._total)[1]
        return True

    def remove(self, key: int) -> None:
        self._total -= abs(self.values.pop(key))

    def units(self, key: int) -> int:
        return math.ceil(math.ldexp(self.values[key], self._shift))


class Agenda:
    """Makes those edits to `backlog` that change its totals."""

    def __init__(self) -> None:
        self.backlog: Backlog[int] = Backlog()
        self._durations, self._weights = _Scale(), _Scale()

    def insert(self, key: int, duration: float, weight: float, needs: Iterable[int]) -> None:
        if self._durations.put(key, duration) | self._weights.put(key, weight):
            self._update(self.backlog)
        self.backlog.insert(key, *self._units(key), needs)

    def pass_weight(self, source: int, target: int) -> None:
        """Add to the weight of `target` that of `source`, which waits for it."""
        weights = self._weights.values
        has_new_unit = self._weights.put(target, weights[target] + max(weights[source], 0))
        self._update(self.backlog if has_new_unit else [target])

    def finish(self, key: int) -> None:
        self.backlog.finish(key)
        self._remove([key])

    def cancel(self, key: int) -> list[int]:
        return self._remove(self.backlog.cancel(key))

    def _remove(self, keys: list[int]) -> list[int]:
        for key in keys:
            self._durations.remove(key)
            self._weights.remove(key)
        return keys

    def _update(self, keys: Iterable[int]) -> None:
        for key in keys:
            self.backlog.update(key, *self._units(key))

    def _units(self, key: int) -> tuple[int, int]:
        # A negative weight needs a duration.
        return max(self._durations.units(key), 1), self._weights.units(key)
