"""What a release pickled still opens, whole.

The folder `stored/N` holds pickles of format version `N`. They never change.
"""

import json
import pickle
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

import pytest

import wct


def opened(name: str, version: int = 1) -> Any:
    return pickle.loads((Path(__file__).parent / f"stored/{version}/{name}.pickle").read_bytes())


def seconds(count: float) -> timedelta:
    return timedelta(seconds=count)


@dataclass
class Sample:
    """What the jobs, the plan and the decomposition of one name hold."""

    name: str
    keys: list[Any]
    time_unit: str | None
    machines: int
    cost: float
    slots: list[tuple[Any, Any, Any, int | None, int]]
    """The key, start, end, machine and block of each."""
    blocks: list[tuple[list[Any], Any, float]]
    """The keys, duration and weight of each."""
    block_bound: float


WASTE, ORE = ("waste", 0), ("ore", 0)
SAMPLES = [
    Sample(
        name="floats",
        keys=[WASTE, ORE, "rock", 7],
        time_unit=None,
        machines=1,
        cost=15.6875,
        slots=[
            (WASTE, 0, 1.5, 0, 0),
            (ORE, 1.5, 1.75, 0, 0),
            (7, 1.75, 2.5, 0, 1),
            ("rock", 2.5, 4.5, 0, 2),
        ],
        blocks=[([WASTE, ORE], 1.75, 8.25), ([7], 0.75, 0.5), (["rock"], 2, -0.125)],
        block_bound=7.53125,
    ),
    Sample(
        name="timedeltas",
        keys=["compile", "test", "docs", "ship"],
        time_unit="s",
        machines=2,
        cost=306.625,
        slots=[
            ("compile", seconds(10), seconds(11.5), 0, 0),
            ("test", seconds(11.5), seconds(41.5), 0, 0),
            ("docs", seconds(12), seconds(32.25), 1, 1),
            ("ship", seconds(41.5), seconds(41.5), None, 0),
        ],
        blocks=[(["compile", "test", "ship"], seconds(31.5), 7), (["docs"], seconds(20.25), 0.5)],
        block_bound=211.125,
    ),
    Sample(
        name="file",
        keys=["prep", "launch", "polish"],
        time_unit="h",
        machines=1,
        cost=116,
        slots=[("prep", 0, 4, 0, 0), ("launch", 4, 5, 0, 0), ("polish", 5, 8, 0, 1)],
        blocks=[(["prep", "launch"], 5, 20), (["polish"], 3, 2)],
        block_bound=76,
    ),
    Sample(
        name="arrays",
        keys=[0, 1, 2, 3],
        time_unit=None,
        machines=1,
        cost=1.5,
        slots=[(1, 0, 1, 0, 0), (0, 1, 2, 0, 0), (2, 2, 3, 0, 0), (3, 3, 4, 0, 1)],
        blocks=[([0, 1, 2], 3, 4.5), ([3], 1, -4)],
        block_bound=-7,
    ),
]
each_version = pytest.mark.parametrize("version", [1, 2])
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)


def check_jobs(jobs: wct.Jobs, sample: Sample) -> None:
    assert (list(jobs.keys), jobs.time_unit) == (sample.keys, sample.time_unit)
    assert wct.solve(jobs, machines=sample.machines).cost == sample.cost


@each_version
@each_sample
def test_jobs(sample: Sample, version: int) -> None:
    check_jobs(opened(f"{sample.name}-jobs", version), sample)


@each_version
@each_sample
def test_a_plan(sample: Sample, version: int) -> None:
    plan: wct.Plan = opened(f"{sample.name}-plan", version)
    check_jobs(plan.jobs, sample)
    assert (plan.cost, plan.lower_bound, plan.gap) == (sample.cost, sample.cost, 0)
    assert (plan.optimal, plan.stop_reason, plan.machines) == (True, "optimal", sample.machines)
    assert [slot[:5] for slot in plan.schedule] == sample.slots
    assert json.loads(plan.to_json())["cost"] == sample.cost


@each_version
@each_sample
def test_a_decomposition(sample: Sample, version: int) -> None:
    blocks: wct.Decomposition = opened(f"{sample.name}-decomposition", version)
    check_jobs(blocks.jobs, sample)
    assert [(block.jobs, block.duration, block.weight) for block in blocks.blocks] == sample.blocks
    assert blocks.lower_bound == sample.block_bound
    assert blocks.best_closure.weight == sum(max(weight, 0) for *_, weight in sample.blocks)


@each_version
def test_ids_and_labels(version: int) -> None:
    rows = json.loads(opened("timedeltas-plan", version).to_json())["schedule"]
    assert [row["id"] for row in rows] == ["compile", "test", "docs", "ship"]
    assert [row["label"] for row in rows] == ["Compile it", "Test it", "Write", "Ship it"]


def test_a_plan_whose_schedule_had_been_listed() -> None:
    plan: wct.Plan = opened("used-plan")
    assert plan.order == ["prep", "launch"]
    assert [slot[:6] for slot in plan.schedule] == [
        ("prep", 0, 4, 0, 0, 4),
        ("launch", 4, 5, 0, 0, 4),
    ]


def test_chunks() -> None:
    assert opened("chunks").blocks == [wct.Block(["a"], 1, 1, 1), wct.Block(["b"], 2, 2, 1)]


def test_a_backlog_goes_on() -> None:
    backlog: wct.Backlog[Any] = opened("backlog")
    prep, polish = ("prep", 1), ("polish", 1)
    assert [job[:5] for job in backlog.jobs()] == [
        (polish, 3, -2, [], False),
        (prep, 4, 0, [], True),
        ("launch", 1, 20, [prep], False),
        (7, 2, 1, [], False),
    ]
    backlog.insert("tidy", 1, 0)
    backlog.finish(prep)
    assert list(iter(backlog.start_next, None)) == ["launch", 7, "tidy", polish]


def test_a_backlog_with_classes_holds_and_a_cancelled_run() -> None:
    backlog: wct.Backlog[Any] = opened("backlog", 2)
    assert backlog.jobs() == [
        (("prep", 1), 4, 0, [], True, 0, False, 0),
        ("launch", 1, 20, [("prep", 1)], False, 2, True, 1),
    ]
    backlog.insert("gone", 1, 1)
    with pytest.raises(wct.InputError, match="earlier job"):
        backlog.finish("gone")
