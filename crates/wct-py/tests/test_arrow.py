"""Tables of Polars, DuckDB and PyArrow, in and out."""

from datetime import timedelta
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet
import pytest

import wct

sql: Any = duckdb.sql


def test_every_stream_gives_the_same_plan(frame: pd.DataFrame, tmp_path: Path) -> None:
    table, path = pa.table(frame), str(tmp_path / "jobs.parquet")
    pyarrow.parquet.write_table(table, path)
    polars = pl.read_parquet(path)
    sources: list[Any] = [
        table,
        table.to_reader(max_chunksize=2),
        polars.cast({"id": pl.Categorical, "weight": pl.Float32}).with_columns(notes=None),
        polars.with_columns(pl.col("predecessors").str.split(",")),
        polars.to_dict(),
        duckdb.read_parquet(path),
    ]
    for source in sources:
        assert wct.solve(source).schedule == wct.solve(frame).schedule


def test_numbers_and_times_are_exact() -> None:
    query = "select 1 id, interval '1 day 90 seconds' duration, 0.125 weight"
    plan = wct.solve(sql(query))
    assert (plan.schedule[0].end, plan.cost) == (timedelta(1, 90), 86_490 / 8)
    times = pl.Series([900, 100], dtype=pl.Duration("ns"))
    weights = pl.Series([0.1, 0.1], dtype=pl.Float32)
    jobs = pl.DataFrame({"id": ["slow", "quick"], "duration": times, "weight": weights})
    plan = wct.solve(jobs)
    assert (plan.order, plan.cost) == (["quick", "slow"], 1.1e-7)
    assert wct.check(jobs, pl.DataFrame(plan)).cost == plan.cost
    with pytest.raises(wct.InputError, match="not a number"):
        wct.solve(sql("select 1 id, interval 1 month duration"))


def test_a_repeated_column_of_links() -> None:
    columns = [[*"abc"], [1, 1, 1], [0, 1, 9], [None, None, "a"], [None, None, "b"]]
    table = pa.table(columns, names=["id", "duration", "weight", "blocked by", "blocked by"])
    assert wct.solve(table).order[2] == "c"


def test_results_are_streams(frame: pd.DataFrame) -> None:
    frame = frame.assign(label=frame["id"].str.upper(), duration=[0.3, 0.1, 0, 0.2, 3, 0.1])
    plan = wct.solve(frame, machines=2)
    more = {key: {"rank": rank, "label": key.upper()} for key, rank in plan.ranks().items()}
    rows = [slot._asdict() | more[slot.id] for slot in plan.schedule]
    assert pa.table(plan).to_pylist() == pl.DataFrame(plan).to_dicts() == rows
    assert sql("select * from plan").fetchall() == [tuple(it.values()) for it in rows]
    assert wct.check(frame, sql("from plan"), machines=2).cost == plan.cost
    assert wct.check(frame, pl.DataFrame(plan)["id"]).valid
    blocks = wct.decompose(frame)
    assert pa.table(blocks).to_pylist() == blocks.to_pandas().to_dict("records")


@pytest.mark.parametrize(
    ("keys", "ids"), [([], []), ([3], [3]), ([2**70], [str(2**70)]), ([1, (2,)], ["1", "(2,)"])]
)
def test_keys_that_arrow_lacks_become_text(keys: list[Any], ids: list[Any]) -> None:
    plan = wct.solve([{"id": key, "duration": 1, "weight": 1} for key in keys])
    assert pa.table(plan)["id"].to_pylist() == ids
