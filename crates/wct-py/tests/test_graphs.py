"""Graphs of networkx, and arrays of NumPy."""

import pickle
from datetime import timedelta
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import wct


def path(nodes: list[Any]) -> "nx.DiGraph[Any]":
    """Give a chain that would run last first, if it could."""
    graph: nx.DiGraph[Any] = nx.DiGraph()
    for weight, node in reversed(list(enumerate(nodes))):
        graph.add_node(node, duration=1, weight=weight)
    graph.add_edges_from(pairwise(nodes))
    return graph


def test_nodes_that_are_tuples(frame: pd.DataFrame) -> None:
    graph: nx.DiGraph[tuple[str, int]] = nx.DiGraph()
    for name, duration, weight, need in frame.itertuples(index=False):
        graph.add_node((name, 1), duration=duration, weight=weight)
        if isinstance(need, str):
            graph.add_edge((need, 1), (name, 1))
    for source in (graph, nx.MultiDiGraph(graph)):
        plan = wct.solve(source)
        assert (plan.cost, plan.order[:2]) == (1071, [("chore", 1), ("prep", 1)])
    assert wct.solve(graph.reverse(), reverse_edges=True).cost == 1071


def test_every_node_is_a_job_of_its_own() -> None:
    nodes = [
        "Total",
        1,
        "1",
        " 1",
        "",
        "none",
        "-",
        "a, b",
        "a",
        "A",
        "1FS+2d",
        "x\ny",
        1.5,
        (),
        "id",
    ]
    assert wct.solve(path(nodes)).order == nodes


def test_harmless_attributes_are_ignored() -> None:
    graph = path([0, 1, 2])
    for node, fields in graph.nodes(data=True):
        fields.update(id=7, pos=(node + 0.5, 0.5), layer=2 - node, owner=object())
    assert wct.solve(graph).order == [0, 1, 2]


@pytest.mark.parametrize("nodes", [[0, 1, 2], ["a b", "a", "b"], [(0, 1), (1, 0), (1, 1)]])
def test_links_in_attributes_add_to_the_edges(nodes: list[Any]) -> None:
    first, second, third = nodes
    for needs in (first, [first], (first,), {first}):
        graph = path(nodes)
        graph.remove_edge(first, second)
        graph.nodes[second]["depends_on"] = needs
        assert wct.solve(graph).order == [first, second, third]


def test_the_weights_of_edges_are_not_those_of_nodes() -> None:
    graph = path(["a", "b"])
    graph.edges["a", "b"]["weight"] = 7
    with pytest.raises(wct.InputError, match=r"^edge 'a' → 'b'") as caught:
        wct.solve(graph)
    assert wct.solve(graph, **caught.value.questions[0].answers[0].options).cost == 2


def test_attributes_follow_the_rules_of_columns() -> None:
    graph = path([0, 1])
    del graph.nodes[1]["duration"]
    with pytest.raises(wct.InputError, match=r"^node 1: `1` has no duration"):
        wct.solve(graph)
    graph.add_nodes_from([0, 1], takes=timedelta(minutes=2))
    assert wct.solve(graph, columns={"duration": "takes"}).cost == 240


def test_faults_of_graphs() -> None:
    graph = path([(0, 0), (0, 1), (0, 2)])
    with pytest.raises(TypeError, match="directed"):
        wct.solve(graph.to_undirected())
    graph.add_edge((0, 2), (0, 1), lag=2)
    with pytest.raises(wct.InputError, match="lag"):
        wct.solve(graph)
    graph.edges[(0, 2), (0, 1)]["lag"] = 0
    with pytest.raises(wct.CycleError) as cycle:
        wct.solve(graph)
    assert sorted(cycle.value.jobs) == [(0, 1), (0, 2)]
    graph.nodes[0, 0]["duration"] = -1
    with pytest.raises(wct.InputError, match=r"^node \(0, 0\)") as negative:
        wct.solve(graph)
    assert negative.value.jobs == [(0, 0)]


@pytest.mark.parametrize("dtype", ["int8", "uint64", ">i4", "float32", "float64", "timedelta64[s]"])
def test_arrays_give_the_blocks_of_a_table(dtype: str) -> None:
    draw, count = np.random.default_rng(1), 5000
    duration, weight = draw.integers(1, 100, count), draw.integers(-20, 80, count) / 8
    later = np.arange(1, count)
    edges = np.array([draw.integers(0, later), later], dtype="int32").T
    table = {
        "id": range(count),
        "duration": duration,
        "weight": weight,
        "needs": [None, *edges[:, 0]],
    }
    expected = wct.decompose(table)

    found = wct.decompose(wct.from_arrays(duration.astype(dtype), weight, edges))
    assert found.lower_bound == expected.lower_bound
    assert (found.to_numpy() == expected.to_numpy()).all()


def test_a_plan_as_an_array() -> None:
    jobs = wct.from_arrays([2, 0, 1], [1, 5, 1], edges=[(0, 1)], release=[0.5, 0, 9])
    plan = wct.solve(jobs)
    assert plan.to_numpy().tolist() == [
        (0, 0.5, 2.5, 0, 0, 3.0, 0),
        (1, 2.5, 2.5, -1, 0, 3.0, 1),
        (2, 9.0, 10.0, 0, 1, 1.0, 2),
    ]
    assert wct.check(jobs, plan.to_numpy()).cost == plan.cost == 25


def test_an_index_stays_when_others_are_done() -> None:
    jobs = wct.read(wct.from_arrays([5, 3, 1, 2], [1, 1, 100, 7]), done=[0])
    plan = wct.solve(jobs, done=[1])
    assert plan.to_numpy()["job"].tolist() == plan.order == [2, 3]
    assert wct.check(plan.jobs, plan.to_numpy()).cost == plan.cost


def test_floats_are_rounded_only_if_their_total_needs_it() -> None:
    assert wct.solve(wct.from_arrays([1e-12, 1 / 3], [1, 1])).schedule[0].end == 1e-12
    with pytest.raises(wct.InputError, match="job 0 is too small"):
        wct.from_arrays([1e-30, 1], [1, 1])
    with pytest.warns(wct.ReadingNote, match="1 job are rounded"):
        plan = wct.solve(wct.from_arrays([1e-30, 1], [1, 1], allow_rounding=True))
    assert (plan.schedule[0].end, plan.schedule[0].machine) == (1e-15, 0)


def test_whole_floats_give_ints_at_any_size() -> None:
    plan = wct.solve(wct.from_arrays([1e30, 2e30], [3e40, -1e40]))
    assert (plan.cost, plan.schedule[1][1:3]) == (0, (10**30, 3 * 10**30))
    assert plan.to_numpy()["end"].tolist() == [1e30, 3e30]
    best = pickle.loads(pickle.dumps(wct.decompose(plan.jobs))).best_closure
    assert (best.duration, best.weight) == (10**30, 3 * 10**40)
    assert wct.solve(wct.from_arrays([1e30], [7e40])).cost == 7 * 10**70
    assert type(wct.solve(wct.from_arrays([0.5], [1e40])).cost) is float


def test_times_too_long_for_nanoseconds_come_in_a_coarser_unit() -> None:
    age = np.timedelta64(200 * 365, "D")
    jobs = wct.from_arrays(np.array([age, age, np.timedelta64(100, "ns")]), [1, 1, 0])
    assert (wct.solve(jobs).to_numpy()["end"] == [age, 2 * age, 2 * age]).all()


@pytest.mark.parametrize(
    ("arrays", "jobs"),
    [
        ({"duration": [1, np.nan]}, [1]),
        ({"duration": [1, -1]}, [1]),
        ({"duration": np.array([1, "NaT"], "timedelta64[s]")}, [1]),
        ({"duration": np.array([1, 10**6], "timedelta64[D]")}, [1]),
        ({"duration": np.ma.masked_equal([1, 2], 2)}, [1]),
        ({"duration": [2**62, 2**62]}, [1]),
        ({"weight": [2**62, 2**62]}, [1]),
        ({"duration": [1, 0], "weight": [1, -1]}, [1]),
        ({"release": [np.nan, 0]}, [0]),
        ({"weight": [np.inf, 1]}, [0]),
        ({"weight": np.array([1, 2**63], "uint64")}, [1]),
        ({"weight": [1]}, []),
        ({"edges": [(0, 2**32 + 1)]}, [2**32 + 1]),
        ({"edges": [(-1, 0)]}, [-1]),
        ({"edges": [0, 1]}, []),
        ({"edges": np.nonzero(np.eye(2)[::-1])}, []),
        ({"edges": [(0, 1), (1, 0)]}, [0, 1]),
    ],
)
def test_faults_of_arrays(arrays: dict[str, Any], jobs: list[int]) -> None:
    with pytest.raises(wct.Error) as caught:
        wct.from_arrays(**{"duration": [1, 2], "weight": [1, 2], **arrays})
    assert caught.value.jobs == jobs
