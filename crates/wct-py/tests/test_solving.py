"""What `solve`, `decompose`, `check` and `explain` give back."""

import html
import io
import json
import pickle
import random
from datetime import timedelta
from itertools import accumulate, permutations
from pathlib import Path
from typing import Any

import pandas as pd
import pytest

import wct


@pytest.mark.parametrize("seed", range(20))
def test_the_cost_is_that_of_brute_force(seed: int) -> None:
    draw = random.Random(seed)
    duration = [draw.randint(1, 9) for _ in range(6)]
    weight = [draw.randint(-3, 9) for _ in range(6)]
    needs = [[first for first in range(job) if draw.random() < 0.3] for job in range(6)]

    def cost(order: Any) -> int:
        ends = accumulate(duration[job] for job in order)
        return sum(weight[job] * end for job, end in zip(order, ends, strict=True))

    def is_valid(order: Any) -> bool:
        return all(set(needs[job]) <= set(order[:place]) for place, job in enumerate(order))

    plan = wct.solve({"id": range(6), "duration": duration, "weight": weight, "needs": needs})
    assert is_valid(plan.order)
    assert plan.cost == cost(plan.order) == min(map(cost, filter(is_valid, permutations(range(6)))))


def test_a_plan_is_the_same_in_every_form(frame: pd.DataFrame) -> None:
    frame = frame.assign(label=frame["id"].str.upper(), duration=[0.3, 0.1, 0, 0.2, 3, 0.1])
    plan = wct.solve(frame, machines=2)
    written = json.loads(plan.to_json())["schedule"]
    rows = plan.to_pandas().astype(object).replace({pd.NA: None}).to_dict("records")
    assert rows == written
    more = {key: {"rank": rank, "label": key.upper()} for key, rank in plan.ranks().items()}
    assert [slot._asdict() | more[slot.id] for slot in plan.schedule] == written
    assert repr(plan) == f"<wct.Plan: 6 jobs, cost {plan.cost}, optimal>"
    assert "Lower bound" in str(plan)


def test_limits(hard: list[dict[str, Any]]) -> None:
    jobs = wct.read(hard)
    fast = wct.solve(jobs, fast=True)
    assert (fast.stop_reason, fast.optimal) == ("work_limit", False)
    assert fast.gap == pytest.approx(fast.cost / fast.lower_bound - 1)
    assert wct.solve(jobs, gap=fast.gap * 1.01, threads=1, seed=2).stop_reason == "gap"
    longer = wct.solve(jobs, time_limit=timedelta(seconds=0.4), memory_limit=10**8)
    assert (longer.stop_reason, longer.cost <= fast.cost) == ("time_limit", True)
    assert wct.solve(jobs, fast=True, start_from=longer).cost <= longer.cost


@pytest.mark.parametrize(
    "options",
    [
        {"machines": 0},
        {"machines": -1},
        {"gap": -1},
        {"time_limit": float("nan")},
        {"threads": 0},
        {"columns": {"cost": "weight"}},
        {"input_format": "xml"},
        {"hours_per_day": 1000},
        {"now": -1},
        {"done": ["nothing"]},
    ],
    ids=str,
)
def test_bad_options(frame: pd.DataFrame, options: dict[str, Any]) -> None:
    with pytest.raises(wct.Error):
        wct.solve(frame, **options)


def test_a_misspelt_option(frame: pd.DataFrame) -> None:
    with pytest.raises(TypeError, match="'workers'"):
        wct.solve(frame, workers=2)  # type: ignore[call-arg]


def test_planning_from_the_present(frame: pd.DataFrame) -> None:
    plan = wct.solve(frame, now=10.5, done={"chore"}, running={"slog": 2})
    assert plan.order == ["slog", "dream", "prep", "launch", "tweak"]
    assert plan.schedule[0][:3] == ("slog", 10.5, 12.5)
    with pytest.raises(wct.InputError, match="done=") as caught:
        wct.solve(frame, running={"dream": 1})
    assert caught.value.jobs == ["dream"]


def test_a_mask_is_no_list_of_keys() -> None:
    jobs = pd.DataFrame({"id": [0, 1, 2], "duration": [1, 2, 3], "weight": 1})
    mask = jobs["id"] == 2
    masks: list[Any] = [mask, mask.to_numpy(), [*mask.to_numpy()], mask.astype(int), {0: "open"}]
    for done in masks:
        with pytest.raises(TypeError, match="done"):
            wct.solve(jobs, done=done)
    assert wct.solve(jobs, done=jobs["id"][mask]).order == [0, 1]
    assert wct.solve(jobs, done={0: True, 1: False}).order == [1, 2]
    with pytest.raises(wct.UnknownJobError):
        wct.explain(jobs, True)


def test_blocks_and_chunks() -> None:
    table = {
        "id": [*"abcd"],
        "duration": [1, 1, 1, 2],
        "weight": [-1, 5, 2, -1],
        "needs": [*" a  "],
    }
    pits = wct.decompose(table)
    assert [(sorted(it.jobs), it.duration, it.weight, it.priority) for it in pits.blocks] == [
        (["a", "b", "c"], 3, 6, 2.0),
        (["d"], 2, -1, -0.5),
    ]
    assert pits.best_closure == pits.blocks[0]
    assert pits.lower_bound == json.loads(pits.to_json())["lower_bound"]
    assert wct.check(table, pits).lower_bound == pits.lower_bound
    chunks = wct.decompose(table, chunks=True)
    assert sorted(chunk.jobs for chunk in chunks.blocks) == [["a", "b"], ["c"], ["d"]]
    assert chunks.to_pandas().iloc[-1].tolist() == ["d", 2, -0.5]
    assert "3 chunks" in repr(chunks)


def test_the_bound_of_blocks_holds_for_negative_weights_that_start_late() -> None:
    jobs = wct.read({"id": [1, 2], "duration": [2, 3], "weight": [-1, -4]}, now=10)
    blocks = wct.decompose(jobs)
    assert blocks.lower_bound == wct.solve(jobs).cost == wct.check(jobs, blocks).lower_bound == -72
    proof = json.loads(blocks.to_json(certificate=True))
    for claim in (-122, -71):
        answer = io.StringIO(json.dumps(proof | {"lower_bound": claim}))
        assert wct.check(jobs, answer).valid == (claim < -72)


def test_check(frame: pd.DataFrame, tmp_path: Path) -> None:
    order = ["tweak", "chore", "prep", "launch", "slog", "dream"]
    verdict = wct.check(frame, order)
    assert (verdict.cost, verdict.best_cost, verdict.saving) == (1096, 1071, 25)
    assert (bool(verdict), verdict.largest_savings) == (True, {"launch": 40})

    verdict = wct.check(frame, [*order[1:], (1, 2)])
    assert not verdict
    assert [it[:2] for it in verdict.violations] == [
        ("unknown_job", [(1, 2)]),
        ("missing", ["tweak"]),
    ]

    plan = wct.solve(frame, machines=2)
    (tmp_path / "plan.json").write_text(plan.to_json())
    assert wct.check(frame, plan).cost == plan.cost
    answers: list[Any] = [plan.schedule, plan.to_pandas().set_index("id"), tmp_path / "plan.json"]
    for answer in answers:
        assert wct.check(frame, answer, machines=2).cost == plan.cost
        assert {it.kind for it in wct.check(frame, answer).violations} == {"machine"}
    assert wct.check(frame.assign(weight=2 * frame["weight"]), plan).cost == 2 * plan.cost


def test_explain(frame: pd.DataFrame) -> None:
    why = wct.explain(frame, "chore")
    assert (why.start, why.end, why.priority, why.unblocks) == (0, 3, 4.0, ["prep", "launch"])
    why = wct.explain(frame, "dream")
    assert (why.waits_for, why.cost, why.earliest_end, why.earliest_cost) == (
        ["slog"],
        1071,
        31,
        1609,
    )
    assert "slog" in str(why)
    with pytest.raises(wct.UnknownJobError, match=r"^there is no job 7$"):
        wct.explain(frame, 7)


def test_the_report_keeps_text_as_text(tmp_path: Path) -> None:
    plan = wct.solve([{"id": '"></iframe><script>é', "duration": 1, "weight": 1}])
    report = plan.report(tmp_path / "plan.html")
    assert (tmp_path / "plan.html").read_text("utf-8") == report
    frame = plan._repr_html_() or ""
    assert (frame.count("<"), html.unescape(frame.split('"')[-2])) == (2, report)


def test_results_and_errors_can_be_pickled(frame: pd.DataFrame) -> None:
    frame = frame.assign(
        label="x", duration=pd.to_timedelta(frame["duration"] / 8, "s"), weight=-0.5
    )
    plan, chunks = wct.solve(frame, now=3), wct.decompose(frame, chunks=True)
    error = wct.CycleError("a cycle", [(1, 2)])
    plan_copy, chunks_copy, error_copy = pickle.loads(pickle.dumps((plan, chunks, error)))
    assert (plan_copy.schedule, plan_copy.to_json()) == (plan.schedule, plan.to_json())
    assert wct.solve(plan_copy.jobs).cost == plan.cost
    assert chunks_copy.blocks == chunks.blocks
    assert (str(error_copy), error_copy.jobs) == ("a cycle", [(1, 2)])


def test_the_best_closure_is_that_of_the_blocks_and_has_a_proof() -> None:
    jobs = [
        {"id": "soil", "duration": 2, "weight": -1.5},
        {"id": "ore", "duration": 1, "weight": 4, "predecessors": ["soil"]},
        {"id": "rock", "duration": 1, "weight": -9, "predecessors": ["ore"]},
    ]
    pit = pickle.loads(pickle.dumps(wct.best_closure(jobs)))
    assert (pit.jobs, pit.duration, pit.weight) == (["soil", "ore"], 3, 2.5)
    assert pit.jobs == wct.decompose(jobs).best_closure.jobs
    assert wct.check(jobs, pit).valid
    jobs[2]["weight"] = 9
    assert not wct.check(jobs, pit).valid
