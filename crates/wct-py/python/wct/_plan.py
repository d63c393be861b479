"""A schedule with its cost and its bound, in the caller's keys and units."""

from __future__ import annotations

import os
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from . import _native
from ._errors import ReadingNote, warn_caller
from ._jobs import Jobs
from ._output import Columns, Rows, printable
from ._report import Report
from ._values import Number, Time

# The report of a larger plan would add megabytes to a notebook that did not ask for it.
_MOST_JOBS_SHOWN = 10_000


class Slot(NamedTuple):
    """When and where one job runs."""

    id: Any
    """The job's key."""
    start: Time
    end: Time
    machine: int | None
    """Counted from 0. A job of zero duration is a milestone and has none."""
    block: int
    priority: float
    """The weight per unit of time of its block: a blocker inherits the value of what it blocks."""


class Plan(Rows):
    """A valid schedule, and a bound on how much better any other could be.

    Its rows have the fields of `Slot`, and `rank`. Printing it gives the command's table, and a
    notebook shows its report. It can be pickled.
    """

    def __init__(self, jobs: Jobs, solved: _native.Solved, machines: int) -> None:
        """Wrap what the native module has found. Plans come from `solve`."""
        self._solved = solved
        cost, bound, gap, reason, has_all_blocks = solved.summary(jobs._problem)
        self.jobs = jobs
        """The jobs that it schedules."""
        self.machines = machines
        """The number of machines."""
        self.cost: Number = cost
        """The sum of weight × end, or else the makespan. Timedeltas count in seconds."""
        self.lower_bound: Number = bound
        """No schedule costs less."""
        self.optimal = reason == "optimal"
        """Whether the bound meets the cost, which proves that no schedule is better."""
        self.gap = gap
        """How far the cost is above the bound, as a fraction: 0.01 is one per cent."""
        self.stop_reason = reason
        """Why the search ended: "optimal", "gap", "work_limit" or "time_limit"."""
        if not has_all_blocks:
            message = "the decomposition was cut short, so blocks and priorities are coarse"
            warn_caller(message, ReadingNote)

    @cached_property
    def order(self) -> list[Any]:
        """The keys by start time."""
        return self.jobs._keys_of(self._solved.order())

    @cached_property
    def schedule(self) -> list[Slot]:
        """When and where each job runs, by start time."""
        keys = self.jobs.keys
        return [
            Slot(keys[job], start, end, machine, block, priority)
            for job, start, end, machine, block, priority in self._solved.rows(self.jobs._problem)
        ]

    def ranks(self) -> dict[Any, int]:
        """Give each key its place in the list that a runner should follow, from 0.

        A runner that always starts the ready job of lowest rank follows the plan. Where the plan
        keeps a machine free, which such a runner cannot, it comes close.
        """
        ranks = self._solved.ranks(self.jobs._problem)
        return {key: rank for rank, key in sorted(zip(ranks, self.jobs.keys, strict=True))}

    def _columns(self) -> Columns:
        return self._solved.columns(self.jobs._problem)

    def to_json(self) -> str:
        """Return the JSON of `wct solve`, whose numbers are exact. Keys become text."""
        return self._solved.text(self.jobs._problem, True)

    def report(self, path: str | os.PathLike[str] | None = None) -> Report:
        """Return a page with the savings, a Gantt chart and the jobs, and save it at `path`."""
        report = Report(self._solved.report(self.jobs._problem, self.machines))
        if path is not None:
            Path(path).write_bytes(report.encode())
        return report

    def __str__(self) -> str:
        """Show the command's table."""
        return printable(self._solved.text(self.jobs._problem, False))

    def __repr__(self) -> str:
        """Show the size and the cost."""
        status = "optimal" if self.optimal else f"lower bound {self.lower_bound:,}"
        return f"<wct.Plan: {len(self.jobs):,} jobs, cost {self.cost:,}, {status}>"

    def _repr_html_(self) -> str | None:
        return self.report()._repr_html_() if len(self.jobs) <= _MOST_JOBS_SHOWN else None
