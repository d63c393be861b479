"""Data frames and lists of dicts follow the rules of files, whatever their cells hold."""

import io
import uuid
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import wct

BEST = ["chore", "prep", "launch", "tweak", "slog", "dream"]


@dataclass(frozen=True)
class Target:
    """A key that prints like every other of its kind."""

    number: int

    def __str__(self) -> str:
        """Hide the number."""
        return "target"


Stage = Enum("Stage", "A B C")


def chain(ids: list[Any], needs: list[Any]) -> dict[str, list[Any]]:
    """Give three jobs that would run last first, if they did not wait for each other."""
    return {"id": ids, "duration": [3, 2, 1], "weight": [1, 1, 1], "needs": needs}


def test_every_kind_of_table_gives_the_same_plan(
    csv: str, frame: pd.DataFrame, tmp_path: Path
) -> None:
    path = tmp_path / "jobs.csv"
    path.write_text(csv)
    sources: list[Any] = [
        path,
        str(path),
        io.StringIO(csv),
        io.BytesIO(csv.encode("utf-16")),
        frame,
        frame.convert_dtypes(),
        frame.astype({"id": "category", "duration": "float32", "weight": "UInt8"}),
        frame.set_index("id"),
        frame.set_index("id").rename_axis(None),
        frame.set_index("id").rename_axis("package"),
        frame.set_index("duration"),
        frame.assign(owner="data team"),
        frame.rename(columns={"id": "Task", "predecessors": "Depends on"}).sample(
            frac=1, random_state=1
        ),
        frame.set_axis(list("uvwxyz")),
        frame.to_dict("records"),
        frame.to_dict("list"),
        frame.set_index("id").to_dict("index"),
        frame.to_records(index=False),
        frame.itertuples(index=False),
        frame.to_dict(),
        frame.set_index("id").to_dict(),
        frame.to_dict("index"),
        frame.to_dict("series"),
        frame.set_index(["id", "duration"]),
        frame.set_index(["weight", "predecessors"]),
        {name: it.sample(frac=1, random_state=len(str(name))) for name, it in frame.items()},
    ]
    for source in sources:
        plan = wct.solve(source)
        assert (plan.cost, plan.lower_bound, plan.optimal, plan.order) == (1071, 1071, True, BEST)
        assert type(plan.cost) is int


@pytest.mark.parametrize(
    "keys",
    [
        [10, 20, 30],
        [0.5, 1.0, 2.0],
        [2**70, -1, np.int64(7)],
        ["a b", "a", "c, d"],
        [("a", 1), ("a", 2), ("b", 1)],
        [(0, 1), (1, 0), (1, 1)],
        [(1,), "(1,)", frozenset({1})],
        [Target(1), Target(2), Target(3)],
        [uuid.UUID(int=1), date(2020, 1, 1), Path("a b")],
        list(Stage),
        [wct.Slot(job, 0, 0, 0, 0, 0) for job in "abc"],
        [b"a", "\udc80", "<b>é</b>"],
    ],
    ids=ascii,
)
def test_keys_come_back_as_they_went_in(keys: list[Any]) -> None:
    first, second, _ = keys
    for needs in ([[], [first], [second]], [(), (first,), {first, second}], [None, first, second]):
        plan = wct.solve(chain(keys, needs))
        assert all(key is own for key, own in zip(plan.order, keys, strict=True))
        assert plan.to_pandas()["id"].tolist() == keys
        assert wct.check(chain(keys, needs), keys[::-1]).violations[0].jobs == [second, first]


@pytest.mark.parametrize(
    "needs",
    [
        [np.nan, 0.0, 1.0],
        pd.array([pd.NA, 0, 1], dtype="Int64"),
        ["", "0", "0, 1"],
        [np.array([], int), np.array([0]), np.array([0.0, 1.0])],
        [pd.NaT, [0, None], range(2)],
    ],
    ids=range(5),
)
def test_links_to_the_index(needs: Any) -> None:
    frame = pd.DataFrame(chain([0, 1, 2], needs))
    assert wct.solve(frame).order == [0, 1, 2]
    assert wct.solve(frame.drop(columns="id")[::-1]).order == [0, 1, 2]


def test_a_multi_index_gives_tuples() -> None:
    frame = pd.DataFrame(chain([0, 1, 2], [None, [["a", 0]], ("a", 1)])).assign(team="a")
    assert wct.solve(frame.set_index(["team", "id"])).order == [("a", 0), ("a", 1), ("a", 2)]


def test_a_list_of_edges() -> None:
    edges = pd.DataFrame({"predecessor": [(1, 1), (0, 1)], "successor": [(2, 1), (1, 1)]})
    plan = wct.solve(edges, default_duration=1, default_weight=1)
    assert plan.order == [(0, 1), (1, 1), (2, 1)]
    edges = pd.DataFrame({"source": ["2", "2"], "target": ["1", "0"]})
    assert set(wct.solve(edges, default_duration=1, default_weight=1).order) == {*"012"}


@pytest.mark.parametrize("tenth", [0.1, "0.1", Decimal("0.1"), Fraction(1, 10), np.float32(0.1)])
def test_numbers_are_exact(tenth: object) -> None:
    assert (
        wct.solve([{"id": job, "duration": tenth, "weight": tenth} for job in "abc"]).cost == 0.06
    )


def test_large_integers_stay_exact() -> None:
    assert wct.solve([{"id": 1, "duration": 2**62 + 1, "weight": -1}]).cost == -(2**62) - 1


def test_timedeltas_come_back_as_timedeltas() -> None:
    times: list[Any] = [timedelta(days=2), np.timedelta64(1500, "ms"), pd.Timedelta(7, "ns")]
    frame = pd.DataFrame(chain(list("abc"), [None, "a", "b"])).assign(duration=times)
    for source in (frame, {**frame.to_dict("list"), "duration": times}):
        plan = wct.solve(source)
        assert plan.to_pandas()["end"].tolist() == frame["duration"].cumsum().tolist()
        assert plan.schedule[1].end == timedelta(days=2, seconds=1.5)
        assert plan.cost == 518_403.000_000_007
        assert wct.check(source, plan.to_pandas()).cost == plan.cost


def test_text_keeps_its_unit() -> None:
    plan = wct.solve({"id": ["a", "b"], "duration": ["1.5h", "30 min"], "weight": [1, 1]})
    assert (plan.cost, plan.jobs.time_unit) == (150, "min")


def test_notes_are_warnings_from_the_callers_line(frame: pd.DataFrame) -> None:
    with pytest.warns(wct.ReadingNote, match="no weights are given") as said:
        wct.solve(frame.drop(columns="weight"))
    assert said[0].filename == __file__
    with pytest.warns(wct.AssumptionWarning, match="`prep` is done, but `chore`"):
        wct.solve(frame, done=["prep"])


def test_names_are_keys_whatever_their_header(frame: pd.DataFrame) -> None:
    assert wct.solve(frame.rename(columns={"id": "recipe"})).order == BEST


def test_series_are_paired_by_their_labels() -> None:
    duration, weight = pd.Series({"a": 1, "b": 1}), pd.Series({"b": 9, "a": 1})
    assert wct.solve({"duration": duration, "weight": weight}).order == ["b", "a"]
    assert wct.solve(wct.from_arrays(duration, weight)).order == [1, 0]
    with pytest.raises(wct.InputError, match="no index"):
        wct.solve({"id": ["x", "y"], "duration": duration, "weight": weight})
    with pytest.raises(wct.InputError):
        wct.from_arrays(duration, weight.rename({"a": "c"}))


@pytest.mark.parametrize(
    ("index", "needs"),
    [([0, 1, 2], [[], [0], [0, 1]]), ([7, 9, 4], [None, 7, 9])],
)
def test_links_to_the_index_beside_names(index: list[int], needs: list[Any]) -> None:
    frame = pd.DataFrame(chain(list("abc"), needs), index).rename(columns={"id": "name"})
    with pytest.warns(wct.ReadingNote, match="links name jobs by"):
        assert wct.solve(frame).order[0] == "a"


def test_dicts_in_cells() -> None:
    needs = [[], [{"id": "a", "type": "blocks"}], [{"id": "a", "type": "related"}]]
    assert wct.solve(chain(list("abc"), needs)).order == ["c", "a", "b"]
    rows = [{"id": job, "weight": 1, "data": {"duration": 3 - job}} for job in (1, 2)]
    with pytest.raises(wct.InputError, match=r"columns={'duration': 'data\.duration'}"):
        wct.solve(rows)
    assert wct.solve(rows, columns={"duration": "data.duration"}).order == [2, 1]


@pytest.mark.parametrize(
    ("column", "cell", "message"),
    [
        ("duration", np.nan, "has no duration"),
        ("duration", np.inf, "`inf`"),
        ("duration", -1, "negative"),
        ("duration", timedelta(seconds=-1), "`-1 s` is negative"),
        ("duration", (1, 2), "not a number"),
        ("duration", True, "not a number"),
        ("duration", {}, "has no duration"),
        ("weight", 10**50, "total weight"),
        ("needs", [("x", 9)], r"\('x', 9\)"),
        ("needs", ["--sheet line 3"], "`--sheet line 3`"),
    ],
)
def test_errors_name_the_row_and_carry_its_key(column: str, cell: object, message: str) -> None:
    table = chain([("a", 0), ("a", 1), ("a", 2)], [[], [], [("a", 0)]])
    table[column][1] = cell
    with pytest.raises(wct.InputError, match=f"^row 1: .*{message}") as caught:
        wct.solve(table)
    assert caught.value.jobs == [("a", 1), *(cell if isinstance(cell, list) else [])]


@pytest.mark.parametrize("keys", [[1, 2, 3], [1.0, 2.5, 3.0], [(1, 1), (1, 2), Target(3)]])
def test_a_cycle_has_its_keys(keys: list[Any]) -> None:
    with pytest.raises(wct.CycleError) as caught:
        wct.solve(chain(keys, [(keys[2],), (keys[0],), (keys[1],)]))
    assert caught.value.jobs == keys


def test_a_column_is_never_dropped_unseen(frame: pd.DataFrame) -> None:
    frame = frame.rename(columns={"predecessors": "the gate"})
    with pytest.raises(wct.InputError, match=r"columns={'predecessors': 'the gate'}"):
        wct.solve(frame)
    assert wct.solve(frame, columns={"predecessors": "the gate"}).cost == 1071


def test_faults_of_files(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError) as missing:
        wct.solve(tmp_path / "none.csv")
    assert missing.value.filename == str(tmp_path / "none.csv")
    with pytest.raises(wct.CycleError, match="line 2") as cycle:
        wct.solve(io.StringIO("id,needs\n1,2\n2,1\n"))
    assert sorted(cycle.value.jobs) == ["1", "2"]


@pytest.mark.parametrize("empty", [[], {}, pd.DataFrame(), pd.DataFrame(columns=["id", "weight"])])
def test_no_jobs(empty: Any) -> None:
    plan = wct.solve(empty)
    assert (plan.cost, plan.order, len(plan.to_pandas())) == (0, [], 0)
    assert (wct.decompose(empty).blocks, len(wct.decompose(empty).to_numpy())) == ([], 0)


@pytest.mark.parametrize("source", [None, 3, b"id", [1, 2], {"id": "a"}, np.ones((2, 2))])
def test_other_sources_are_refused(source: Any) -> None:
    with pytest.raises(TypeError, match="must be"):
        wct.solve(source)


def test_a_list_that_holds_itself_is_only_an_unknown_link() -> None:
    needs: list[Any] = []
    needs.append(needs)
    with pytest.raises(wct.InputError):
        wct.solve(chain([1, 2, 3], [[], [1], needs]))


def test_an_id_is_no_list() -> None:
    with pytest.raises(wct.InputError, match="make it a tuple"):
        wct.solve(chain([["a", 1], ["b", 1], ["c", 1]], [None] * 3))


def test_words_for_weights() -> None:
    table = {"id": [1, 2], "duration": [1, 1], "priority": ["Low", "High"]}
    with pytest.raises(wct.InputError, match=r"priorities={'High': 2, "):
        wct.solve(table)
    assert wct.solve(table, priorities={"high": 5, "low": 1}).order == [2, 1]


def test_large_floats_get_fewer_places() -> None:
    table = {"id": [1, 2], "duration": [1e10, 0.123456789], "weight": [0, 1]}
    with pytest.warns(wct.ReadingNote, match="1 job are rounded"):
        assert wct.solve(table).cost == 0.12346


def test_tiny_weights_keep_their_order() -> None:
    sources: list[Any] = [
        wct.from_arrays([1, 1], [1e-12, 4e-10]),
        {"id": [0, 1], "duration": [1, 1], "weight": [1e-12, 4e-10]},
        io.StringIO("id,duration,weight\n0,1,1e-12\n1,1,4e-10\n"),
    ]
    for plan in map(wct.solve, sources):
        assert (list(map(int, plan.order)), plan.cost) == ([1, 0], 4.02e-10)
        assert [slot.priority for slot in plan.schedule] == [4e-10, 1e-12]
