"""What has two readings is a question, whose answers are keywords."""

import io
import pickle
from typing import Any

import networkx as nx
import pandas as pd
import pytest

import wct
from wct import _native

pytestmark = pytest.mark.filterwarnings("ignore::wct.ReadingNote")


def orders(source: Any, **given: Any) -> list[list[Any]]:
    """Follow each answer to its end."""
    try:
        return [
            wct.solve(io.StringIO(source) if isinstance(source, str) else source, **given).order
        ]
    except wct.InputError as error:
        message, answers = str(error), error.questions[0].answers
    assert "--" not in message.replace("-->", "")
    assert all(given | answer.options != given for answer in answers)
    return [order for answer in answers for order in orders(source, **given | answer.options)]


def two(**columns: list[Any]) -> dict[str, list[Any]]:
    return {"id": ["a", "b"], **columns}


@pytest.mark.parametrize(
    "source",
    [
        two(priority=[2, 1]),
        two(priority=["Low", "High"], sweat=[5, 1]),
        two(duration=[5, 5], weight=[None, 1]),
        two(duration=["1 day", "9 h"], status=["parked", "open"]),
        two(duration=[1, 5], gate=["b", None]),
        "id,duration,gate,jewels\na,1,b,1\nb,5,,9\n",
        {"a": ["b"], "b": []},
        {"a": {"b"}},
        nx.DiGraph([("a", "b")]).adj,
        nx.DiGraph([("a", "b", {"type": "depends on"})]),
    ],
    ids=range(10),
)
def test_every_answer_works(source: Any) -> None:
    found = orders(source)
    assert len(found) > 1
    assert ["b", "a"] in found


def test_a_dict_of_needs_keeps_its_keys() -> None:
    assert wct.solve({(1, 1): [2], 2: [(0, 0)]}, reverse_edges=True).order == [(0, 0), 2, (1, 1)]


def test_links_by_number_keep_the_names_as_keys() -> None:
    named = pd.DataFrame({"name": [*"abc"], "duration": [8, 9, 1], "needs": [[], [], [1]]})
    assert all(it in orders(named) for it in (["a", "c", "b"], ["b", "c", "a"]))
    assert ["a", "c", "b"] in orders(named.assign(needs=pd.Series([None, None, 0])))


def test_jobs_may_be_named_like_headers() -> None:
    assert len(wct.solve({"process": ["fetch"], "release": ["box"]}, reverse_edges=True).order) == 4


def test_links_may_fit_both_the_first_column_and_the_index() -> None:
    table = pd.DataFrame({"lot": [1, 0, 2], "duration": [8, 9, 1], "needs": [[], [], [1]]})
    with pytest.raises(wct.InputError, match="how do the links name the jobs"):
        wct.solve(table)


def test_an_answer_keeps_the_columns_that_were_given() -> None:
    table = two(sweat=[1, 5], gate=["b", None])
    with pytest.raises(wct.InputError) as caught:
        wct.solve(table, columns={"duration": "sweat"})
    (question,) = pickle.loads(pickle.dumps(caught.value)).questions
    assert question.line == 1
    assert question.answers[0].options == {"columns": {"duration": "sweat", "predecessors": "gate"}}


def test_an_assignee_is_a_question_on_several_machines() -> None:
    table = two(duration=[1, 2], weight=[1, 1], assignee=["x", "x"])
    sources: list[Any] = [table, wct.read(table)]
    for source in sources:
        with pytest.raises(wct.InputError, match="assignee"):
            wct.solve(source, machines=2)
    assert orders(table, machines=2) == [["a", "b"]]


def test_every_option_of_the_reader_has_a_type() -> None:
    own = {"now", "done", "running", "objective", "job_table"}
    assert set(wct.Options.__annotations__) == own | {name for name, _, _ in _native.flags()}


def test_work_inside_a_job_is_a_question() -> None:
    tasks = [{"id": "a", "hours": 2}]
    for inside in ({"tasks": tasks}, {"plan": {"tasks": tasks}}, {"lanes": [{"cards": tasks}]}):
        jobs = [{"id": "p", "weight": 1, **inside}]
        with pytest.raises(wct.InputError, match="are the objects in") as caught:
            wct.solve(jobs)
        with pytest.warns(wct.ReadingNote):
            assert wct.solve(jobs, **caught.value.questions[0].answers[0].options).order == ["p"]
    noted = [{"id": "p", "hours": 2, "weight": 1, "comments": [{"id": 1, "time": "10:00"}]}]
    assert wct.solve(noted).cost == 2
