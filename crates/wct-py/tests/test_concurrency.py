"""Other threads run during a search, a signal stops it, and a forked process can search too."""

import _thread
import multiprocessing
import random
import signal
import threading
from collections.abc import Callable
from typing import Any

import pytest

import wct

FOR_EVER = 600


@pytest.mark.parametrize(
    "search",
    [
        lambda jobs: wct.solve(jobs, time_limit=FOR_EVER),
        lambda jobs: wct.solve(jobs, machines=3, time_limit=FOR_EVER),
        lambda jobs: wct.explain(jobs, 1, time_limit=FOR_EVER),
        lambda jobs: wct.check(jobs, jobs.keys, time_limit=FOR_EVER),
    ],
)
def test_ctrl_c_from_another_thread(search: Callable[[wct.Jobs], object], hard: Any) -> None:
    jobs = wct.read(hard)
    # A process that a shell runs in the background starts without this handler.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer can only run if the search has released the GIL.
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        search(jobs)


def search_briefly(jobs: wct.Jobs) -> wct.Plan:
    return wct.solve(jobs, time_limit=0.3)


def chunk_a_large_backlog() -> int:
    draw = random.Random(1)
    backlog: wct.Backlog[int] = wct.Backlog()
    for job in range(20_000):
        needs = draw.sample(range(job), min(job, 3))
        backlog.insert(job, draw.randint(1, 99), draw.randint(1, 9), needs)
    return len(backlog.chunks())


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning", "ignore:.*cut short")
def test_searching_after_a_fork(hard: Any) -> None:
    jobs = wct.read(hard)
    search_briefly(jobs)
    chunks = chunk_a_large_backlog()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        plan = pool.apply_async(search_briefly, [jobs]).get(60)
        assert pool.apply_async(chunk_a_large_backlog).get(60) == chunks
    assert wct.check(jobs, plan, fast=True).cost == plan.cost
