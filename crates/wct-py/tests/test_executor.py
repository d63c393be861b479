"""The executor, on threads, on processes and on a Dask cluster."""

import gc
import importlib
import multiprocessing
import operator
import random
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Iterator
from concurrent import futures
from contextlib import contextmanager
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Any

import pytest

import wct

PATIENCE = 60


@contextmanager
def paused(pool: wct.Executor) -> Iterator[None]:
    """Keep one worker busy, so that all that is scheduled meanwhile competes."""
    started, gate = threading.Event(), threading.Event()

    def block() -> None:
        started.set()
        gate.wait(PATIENCE)

    pool.submit(block)
    assert started.wait(PATIENCE)
    try:
        yield
    finally:
        gate.set()


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def backend(request: pytest.FixtureRequest) -> Iterator[futures.Executor | None]:
    if request.param == "threads":
        yield None
    elif request.param == "processes":
        with futures.ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as processes:
            yield processes
    else:
        distributed = importlib.import_module("distributed")
        local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
        with (
            distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster,
            distributed.Client(cluster) as client,
        ):
            yield client.get_executor()


def test_results_and_failures_flow(backend: futures.Executor | None) -> None:
    with wct.Executor(2, backend=backend) as pool:
        parts = [pool.schedule(pow, base, exp=2, weight=0) for base in range(4)]
        total = pool.schedule(sum, parts, duration=timedelta(seconds=1))
        assert total.result(PATIENCE) == 14
        assert pool.submit(dict, key=total, weight={"a": parts[2]}).result(PATIENCE) == {
            "key": 14,
            "weight": {"a": 4},
        }
        assert list(pool.map(operator.neg, range(3))) == [0, -1, -2]
        failed = pool.schedule(operator.truediv, total, 0, retries=1)
        early = pool.schedule(abs, pool.schedule(abs, failed))
        assert isinstance(early.exception(PATIENCE), ZeroDivisionError)
        late = pool.schedule(int, needs=[total, failed])
    assert late.exception() is failed.exception()


def test_every_attempt_runs(backend: futures.Executor | None, tmp_path: Path) -> None:
    log = tmp_path / "log"
    script = f"with open({str(log)!r}, 'a') as log: log.write('x')\nraise KeyError"
    with wct.Executor(1, backend=backend) as pool:
        failed = [pool.schedule(exec, script, {}, retries=2) for _ in range(2)]
    assert [type(future.exception()) for future in failed] == [KeyError] * 2
    assert log.read_text() == "x" * 6


@pytest.mark.parametrize("scale", [1e-30, 0.1, 1, 1e30])
def test_the_order_at_any_scale(scale: float) -> None:
    order: list[str] = []
    start: futures.Future[None] = futures.Future()
    with wct.Executor(1) as pool:
        gate = pool.schedule(int, duration=0, weight=0, needs=[start])
        pool.schedule(int, duration=1e60, weight=1e60).result()

        def add(name: str, duration: float, weight: float, need: Any = gate) -> Any:
            numbers: Any = {"duration": duration * scale, "weight": weight * scale}
            return pool.schedule(order.append, name, needs=[need], **numbers)

        add("loss", 0, -1)
        add("polish", 3, 2.5)
        add("launch", 1, 20, add("prep", 4, 0))
        start.set_result(None)
    assert order == ["prep", "launch", "polish", "loss"]


def test_kinds_have_their_own_workers() -> None:
    with wct.Executor({"cpu": 1, "gpu": 1}) as pool, paused(pool):
        waiting = pool.schedule(int, weight=100)
        assert pool.schedule(int, "7", kind="gpu").result(PATIENCE) == 7
        assert not waiting.done()


def test_a_retry_succeeds() -> None:
    divisors = [2, 0, 0]
    with wct.Executor(1) as pool:
        flaky = pool.schedule(lambda: 8 // divisors.pop(), retries=2)
        assert pool.submit(str, flaky).result(PATIENCE) == "4"


def test_not_before() -> None:
    with wct.Executor(1) as pool:
        never = pool.schedule(int, not_before=datetime(9000, 1, 1, tzinfo=timezone.utc))
        start = time.monotonic()
        assert pool.schedule(time.monotonic, not_before=0.05).result(PATIENCE) >= start + 0.05
        assert never.cancel()


def test_cancelling_takes_a_long_chain() -> None:
    outside: futures.Future[int] = futures.Future()
    with wct.Executor(1) as pool:
        chain = [outside]
        for _ in range(3000):
            chain.append(pool.submit(abs, chain[-1]))
        chain[2].cancel()
        assert not futures.wait(chain[2:], PATIENCE).not_done
        chain.append(pool.submit(abs, chain[-1]))
        outside.set_result(-3)
    assert chain[1].result() == 3
    assert all(future.cancelled() for future in chain[2:])


def test_shutdown() -> None:
    before = set(threading.enumerate())
    pool = wct.Executor(1)
    with paused(pool):
        waiting = [pool.submit(int), pool.schedule(int, not_before=timedelta(days=1))]
        pool.shutdown(wait=False, cancel_futures=True)
        assert all(future.cancelled() for future in waiting)
        with pytest.raises(RuntimeError, match="after shutdown"):
            pool.submit(int)
    pool.shutdown()
    assert set(threading.enumerate()) <= before


def test_tasks_schedule_and_await_tasks_on_one_worker() -> None:
    alone = threading.Lock()

    def fibonacci(number: int) -> int:
        assert alone.acquire(blocking=False)
        time.sleep(0)
        alone.release()
        return number if number < 2 else sum(pool.map(fibonacci, [number - 1, number - 2]))

    with wct.Executor(1) as pool:
        answer = pool.submit(fibonacci, 10)
    assert answer.result() == 55


def test_no_future_is_lost() -> None:
    draw = random.Random(1)
    made: list[futures.Future[Any]] = []
    with wct.Executor({"a": 2, "b": 1}) as pool:
        for _ in range(2000):
            needs = draw.sample(made, min(len(made), draw.randrange(3)))
            divisor, kind = draw.randrange(20), draw.choice("ab")
            weight = draw.uniform(-1, 9) * 10.0 ** draw.randint(-20, 20)
            made.append(pool.schedule(divmod, 1, divisor, needs=needs, kind=kind, weight=weight))
            if draw.random() < 0.1:
                draw.choice(made[-9:]).cancel()
    assert not futures.wait(made, 0).not_done
    outcomes = {type(future.exception()) for future in made if not future.cancelled()}
    assert outcomes == {type(None), ZeroDivisionError}


def test_a_back_end_that_refuses() -> None:
    with futures.ThreadPoolExecutor(1) as closed:
        pass
    with wct.Executor(1, backend=closed) as pool:
        assert isinstance(pool.submit(abs, pool.submit(int)).exception(PATIENCE), RuntimeError)


def test_a_result_goes_with_its_future() -> None:
    with wct.Executor(1) as pool:
        first: Any = pool.submit(threading.Event)
        second = pool.submit(id, first)
        is_freed = threading.Event()
        weakref.finalize(first.result(), is_freed.set)
        second.result()
        del first
        assert is_freed.wait(PATIENCE)


def test_a_forgotten_executor_ends() -> None:
    before = set(threading.enumerate())
    future = wct.Executor(1).schedule(int, "3", not_before=0.01)
    gc.collect()
    assert future.result(PATIENCE) == 3
    for thread in set(threading.enumerate()) - before:
        thread.join(PATIENCE)
    assert set(threading.enumerate()) <= before


def test_tasks_finish_before_the_interpreter_exits() -> None:
    script = "import wct; p = wct.Executor(); p.submit(print, p.schedule(int, not_before=0.1))"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert (done.stdout.strip(), done.stderr) == (b"0", b"")


@pytest.mark.parametrize(
    "options",
    [
        {"duration": -1},
        {"duration": "1"},
        {"weight": float("nan")},
        {"weight": 10**400},
        {"kind": "gpu"},
        {"retries": -1},
        {"needs": ["a"]},
        {"not_before": 1.9e9},
    ],
)
def test_options_that_make_no_sense(options: dict[str, Any]) -> None:
    with wct.Executor(1) as pool, pytest.raises((wct.Error, TypeError), match=next(iter(options))):
        pool.schedule(int, **options)
