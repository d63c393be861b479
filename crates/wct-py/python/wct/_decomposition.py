"""The blocks of some jobs, in the caller's keys and units."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from . import _native
from ._jobs import Jobs
from ._output import data_frame, printable, structured
from ._values import Number, Time, integer_array, integers

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


@dataclass(slots=True)
class Block:
    """Jobs that some optimal order runs without a break: a block, or a chunk of one."""

    jobs: list[Any]
    """Their keys, in a valid order."""
    duration: Time
    weight: Number
    priority: float
    """The weight per unit of time. It is infinite for weight that takes no time."""


class Decomposition:
    """The Sidney decomposition: sets of jobs by falling weight per unit of time.

    Printing it gives the command's table. It can be pickled.
    """

    def __init__(self, jobs: Jobs, native: _native.Blocks, is_in_chunks: bool) -> None:
        """Wrap what the native module has found. Decompositions come from `decompose`."""
        self._native = native
        self._is_in_chunks = is_in_chunks
        self.jobs = jobs
        """The jobs that it divides."""
        self.lower_bound: Number = jobs._units.cost(native.lower_bound(jobs._problem))
        """No order on one machine costs less."""

    @cached_property
    def blocks(self) -> list[Block]:
        """The blocks, or the chunks, first to last."""
        units, priorities = self.jobs._units, self._priorities()
        keys = map(self.jobs.keys.__getitem__, integers(self._native.order()))
        groups = zip(*map(integers, self._native.groups(self.jobs._problem)), strict=True)
        return [
            Block(list(islice(keys, size)), units.time(time), units.weight(weight), priorities[at])
            for size, time, weight, at in groups
        ]

    @cached_property
    def best_closure(self) -> Block:
        """The leading blocks of positive weight, as one. In a mine it is the ultimate pit."""
        units = self.jobs._units
        size, duration, weight = self._native.best_closure(self.jobs._problem)
        keys = self.jobs._keys_of(integers(self._native.order())[:size])
        return Block(
            keys, units.time(duration), units.weight(weight), units.priority(duration, weight)
        )

    def to_numpy(self) -> NDArray[Any]:
        """Return a structured array with a row for each job, block by block.

        It has `job`, an index into `jobs.keys`; `block`, an index into `blocks`; and `priority`.
        """
        return structured(self._columns())

    def to_pandas(self) -> pd.DataFrame:
        """Return a DataFrame of each job's `id`, `block` and `priority`, block by block."""
        return data_frame(self.jobs, self._columns())

    def to_json(self, certificate: bool = False) -> str:
        """Return the JSON of `wct decompose`. A certificate is of the blocks, never of chunks."""
        if certificate:
            return self._native.certificate(self.jobs._problem)
        return self._native.text(self.jobs._problem, True)

    def __str__(self) -> str:
        """Show the command's table."""
        return printable(self._native.text(self.jobs._problem, False))

    def __repr__(self) -> str:
        """Show the size and the bound."""
        count = len(integers(self._native.groups(self.jobs._problem)[0]))
        size = f"{len(self.jobs):,} jobs, {count:,} {'chunks' if self._is_in_chunks else 'blocks'}"
        return f"<wct.Decomposition: {size}, lower bound {self.lower_bound:,}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the blocks. Chunks are found again from them."""
        return _unpickle, (self.jobs, self._native.pickled(), self._is_in_chunks)

    def _priorities(self) -> list[float]:
        return self.jobs._units.priorities(self._native.block_totals(self.jobs._problem))

    def _columns(self) -> dict[str, NDArray[Any]]:
        import numpy as np

        sizes, _, _, blocks = map(integer_array, self._native.groups(self.jobs._problem))
        return {
            "job": integer_array(self._native.order()),
            "block": np.arange(len(sizes)).repeat(sizes),
            "priority": np.array(self._priorities())[blocks].repeat(sizes),
        }


def _unpickle(jobs: Jobs, blocks: str, is_in_chunks: bool) -> Decomposition:
    native = _native.Blocks(blocks, jobs._problem if is_in_chunks else None)
    return Decomposition(jobs, native, is_in_chunks)
