"""Run tables of sleeping jobs by the recipes for Python, and by what one would do without them.

`cargo xtask bench runners` runs this. It prints Markdown.
"""

import itertools
import sys
import time
from collections.abc import Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any, NamedTuple

from dask.base import annotate
from dask.delayed import delayed
from distributed import Client
from graph import WORKERS, Job, above, cost, read

import wct

SECONDS = 12


class Times(NamedTuple):
    """When a job ran."""

    start: float
    end: float


def work(seconds: float, *_needed: object) -> Times:
    """Sleep."""
    start = time.time()
    time.sleep(seconds)
    return Times(start, time.time())


def as_they_come(jobs: list[Job]) -> dict[str, Times]:
    """Hand each job to a thread pool as soon as it is ready."""
    sorter = TopologicalSorter({job.id: job.needs for job in jobs})
    sorter.prepare()
    seconds, times = {job.id: job.duration for job in jobs}, {}
    running: dict[Future[Times], str] = {}
    with ThreadPoolExecutor(WORKERS) as pool:
        while sorter.is_active():
            running |= {pool.submit(work, seconds[job]): job for job in sorter.get_ready()}
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                times[running[future]] = future.result()
                sorter.done(running.pop(future))
    return times


def by_executor(jobs: list[Job]) -> dict[str, Times]:
    """Schedule all jobs, and only then let them start."""
    gate: Future[None] = Future()
    futures: dict[str, Future[Times]] = {}
    with wct.Executor(workers=WORKERS) as pool:
        for job in jobs:
            needs: list[Future[Any]] = [gate, *(futures[need] for need in job.needs)]
            futures[job.id] = pool.schedule(
                work, job.duration, duration=job.duration, weight=job.weight, needs=needs
            )
        gate.set_result(None)
    return {job: future.result() for job, future in futures.items()}


def by_dask(jobs: list[Job], ranks: Mapping[str, int]) -> dict[str, Times]:
    """Compute the graph on one worker. Without ranks, Dask's own order applies."""
    tasks: dict[str, Any] = {}
    for job in jobs:
        with annotate(priority=-ranks.get(job.id, 0)):
            needed = (tasks[need] for need in job.needs)
            tasks[job.id] = delayed(work)(job.duration, *needed)
    local: dict[str, Any] = {"processes": False, "dashboard_address": None}
    with Client(n_workers=1, threads_per_worker=WORKERS, **local) as client:  # type: ignore[no-untyped-call]
        results = client.compute(list(tasks.values()), optimize_graph=False, sync=True)
    return dict(zip(tasks, results, strict=True))


def most_held(jobs: list[Job], times: Mapping[str, Times]) -> int:
    """Count the most results at one time that a job which has not ended needs."""
    needed_until: dict[str, float] = {}
    for job in jobs:
        for need in job.needs:
            needed_until[need] = max(needed_until.get(need, 0), times[job.id].end)
    steps = [(times[job].end, 1) for job in needed_until]
    steps += ((end, -1) for end in needed_until.values())
    return max(itertools.accumulate(step for _, step in sorted(steps)), default=0)


def measure(table: Path) -> list[str]:
    """Give the cells of one table's row."""
    jobs = read(table, SECONDS)
    by_id = {job.id: job for job in jobs}
    order = TopologicalSorter({job.id: job.needs for job in jobs}).static_order()
    jobs = [by_id[job] for job in order]
    plan = wct.solve(jobs, machines=WORKERS)
    runs = [as_they_come(jobs), by_executor(jobs), by_dask(jobs, {}), by_dask(jobs, plan.ranks())]
    cells = [table.stem, f"{len(jobs):,}"]
    for times in runs:
        ends, start = {job: it.end for job, it in times.items()}, min(times.values()).start
        cells.append(above(cost(jobs, ends, start), float(plan.cost)))
    return [*cells, " → ".join(str(most_held(jobs, times)) for times in runs[2:])]


if __name__ == "__main__":
    print("| graph | jobs | a thread pool | `wct.Executor` | Dask | Dask by rank | results held |")
    print("| --- | --: | --: | --: | --: | --: | --: |")
    for path in sys.argv[1:]:
        print("|", " | ".join(measure(Path(path))), "|", flush=True)
