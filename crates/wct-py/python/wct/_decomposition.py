"""The blocks of some jobs, in the caller's keys and units."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import starmap
from typing import Any

from . import _native
from ._jobs import Jobs
from ._output import Columns, Rows, printable
from ._values import Number, Time


@dataclass(slots=True)
class Block:
    """Jobs that some optimal order runs without a break: a block, or a chunk of one."""

    jobs: list[Any]
    """Their keys, in a valid order."""
    duration: Time
    weight: Number
    priority: float
    """The weight per unit of time. It is infinite for weight that takes no time."""


class Decomposition(Rows):
    """The Sidney decomposition: sets of jobs by falling weight per unit of time.

    Its rows have each job's `id`, `block` and `priority`, block by block. Printing it gives the
    command's table. It can be pickled.
    """

    def __init__(self, jobs: Jobs, native: _native.Blocks, is_in_chunks: bool) -> None:
        """Wrap what the native module has found. Decompositions come from `decompose`."""
        self._native = native
        self._is_in_chunks = is_in_chunks
        self.jobs = jobs
        """The jobs that it divides."""
        self.lower_bound: Number = native.lower_bound()
        """No order on one machine costs less."""

    @cached_property
    def blocks(self) -> list[Block]:
        """The blocks, or the chunks, first to last."""
        return list(starmap(self._block, self._native.groups()))

    @cached_property
    def best_closure(self) -> Block:
        """The leading blocks of positive weight, as one. In a mine it is the ultimate pit."""
        return self._block(*self._native.best_closure())

    def _columns(self) -> Columns:
        return self._native.columns()

    def to_json(self, certificate: bool = False) -> str:
        """Return the JSON of `wct decompose`. A certificate is of the blocks, never of chunks."""
        if certificate:
            return self._native.certificate()
        return self._native.text(True)

    def __str__(self) -> str:
        """Show the command's table."""
        return printable(self._native.text(False))

    def __repr__(self) -> str:
        """Show the size and the bound."""
        count = len(self._native)
        size = f"{len(self.jobs):,} jobs, {count:,} {'chunks' if self._is_in_chunks else 'blocks'}"
        return f"<wct.Decomposition: {size}, lower bound {self.lower_bound:,}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the blocks. Chunks are found again from them."""
        return _unpickle, (self.jobs, self._native.pickled(), self._is_in_chunks)

    def _block(self, jobs: list[int], duration: Time, weight: Number, priority: float) -> Block:
        return Block(self.jobs._keys_of(jobs), duration, weight, priority)


def _unpickle(jobs: Jobs, blocks: str, is_in_chunks: bool) -> Decomposition:
    return Decomposition(jobs, _native.Blocks(jobs._problem, blocks, is_in_chunks), is_in_chunks)


class BestClosure:
    """The closed set of most weight. Printing it gives the command's table. It can be pickled."""

    def __init__(self, jobs: Jobs) -> None:
        """Find it. Callers use `best_closure`."""
        self._all_jobs = jobs
        self._native = _native.best_closure(jobs._problem)
        members, duration, weight = self._native.summary()
        self.jobs: list[Any] = jobs._keys_of(members)
        """The keys of its jobs, in a valid order."""
        self.duration: Time = duration
        self.weight: Number = weight

    def to_json(self, certificate: bool = False) -> str:
        """Return the JSON of `wct decompose --best-closure`."""
        return self._native.text(True, bool(certificate))

    def __str__(self) -> str:
        """Show the command's table."""
        return printable(self._native.text(False, False))

    def __repr__(self) -> str:
        """Show the size and the weight."""
        return f"<wct.BestClosure: {len(self.jobs):,} jobs, weight {self.weight:,}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle all jobs. The closure is found again from them."""
        return BestClosure, (self._all_jobs,)
