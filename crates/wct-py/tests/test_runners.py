"""What runners are handed: ranks, weights by pattern, the makespan, and machines that are kept."""

import io
import pickle
from typing import Any

import pandas as pd
import pytest

import wct

STEPS = "id,predecessors\nlib,\napp,lib\nlib_test,lib\ndocs,\n"
TIMES = "id,duration\nlib,4\napp,3\nlib_test,1\ndocs,2\n"
PAIR: list[dict[str, Any]] = [{"id": key, "duration": 4, "weight": 1.5} for key in (1, 2)]


def machines(plan: wct.Plan) -> dict[Any, int | None]:
    return {slot.id: slot.machine for slot in plan.schedule}


def test_ranks_come_by_key_and_as_a_column(frame: pd.DataFrame) -> None:
    plan = wct.solve(frame)
    assert list(plan.ranks().items()) == [(key, rank) for rank, key in enumerate(plan.order)]
    assert plan.to_pandas().set_index("id")["rank"].to_dict() == plan.ranks()


def test_patterns_weigh_and_a_later_table_wins() -> None:
    tables = [io.StringIO(TIMES), io.StringIO("id,duration\nlib,5\n")]
    plan = wct.solve(io.StringIO(STEPS), job_table=tables, weight={"*_test": 10})
    assert (plan.order[:2], plan.cost) == (["lib", "lib_test"], 60)


def test_the_makespan_is_the_cost() -> None:
    jobs = wct.from_arrays([3, 3, 2, 2, 2], [0.5, 9, 1, 1, 1])
    plan = pickle.loads(pickle.dumps(wct.solve(jobs, machines=2, objective="makespan")))
    assert (plan.cost, plan.optimal, wct.check(jobs, plan).cost) == (6, True, 6)
    assert '"objective": "makespan"' in plan.to_json()
    assert wct.solve(jobs).cost > 12
    unranked = {"id": ["a", "b"], "duration": [1, 2], "priority": [3, 1]}
    assert wct.solve(unranked, objective="makespan").cost == 3
    with pytest.raises(TypeError, match="no weights"):
        wct.solve(plan.jobs, objective="weighted")
    with pytest.raises(wct.Error, match="objective"):
        wct.solve(jobs, objective="speed")  # type: ignore[arg-type]


def test_running_jobs_stay_on_their_machines() -> None:
    present = pickle.loads(pickle.dumps(wct.read(PAIR, running={1: (3, 2), 2: "1@0"})))
    first = wct.solve(present, machines=3)
    assert machines(first) == {1: 2, 2: 0}
    again = wct.solve(PAIR, machines=3, now=1, running={1: 2, 2: 1}, start_from=first)
    assert machines(again) == machines(first)
    with pytest.raises(wct.InputError, match="machine 2, but the last is 1"):
        wct.solve(present, machines=2)
