"""A table of jobs whose durations are scaled to seconds of sleep."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

WORKERS = 4


@dataclass(frozen=True)
class Job:
    """A row of a table."""

    id: str
    duration: float
    weight: float
    needs: list[str]


def read(table: Path, seconds: float) -> list[Job]:
    """Read a clean table, whose work then keeps each worker busy for this long."""
    rows = list(csv.DictReader(table.read_text("utf-8").splitlines()))
    scale = seconds * WORKERS / sum(float(row["duration"]) for row in rows)
    return [
        Job(
            row["id"],
            round(float(row["duration"]) * scale, 4),
            float(row["weight"]),
            row["predecessors"].split(),
        )
        for row in rows
    ]


def cost(jobs: list[Job], ends: Mapping[str, float], start: float) -> float:
    """Add up weight × end for a run that began at `start`, after checking its order."""
    assert all(ends[need] <= ends[job.id] for job in jobs for need in job.needs)
    return sum(job.weight * (ends[job.id] - start) for job in jobs)


def above(cost: float, planned: float) -> str:
    """Say how far a run's cost is above that of the plan."""
    return f"{cost / planned - 1:+.1%}"
