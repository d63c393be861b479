"""Time the Python package on ten jobs, and on large tables beside the command.

`cargo xtask bench python` runs this. It prints Markdown.
"""

import argparse
import json
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

import wct

SMALL_INSTANCES = 100
CALLS_ON_EACH = 50


def seconds(call: Callable[[], object]) -> float:
    """Time one call."""
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def ten_jobs(seed: int) -> list[dict[str, Any]]:
    """Draw jobs that each wait for up to three earlier ones, as in the family `sparse`."""
    draw = random.Random(seed)
    return [
        {
            "id": f"job-{job}",
            "duration": draw.randint(1, 100),
            "weight": draw.randint(1, 10),
            "predecessors": sorted({f"job-{draw.randrange(job)}" for _ in range(3 if job else 0)}),
        }
        for job in range(10)
    ]


def as_graph(rows: list[dict[str, Any]]) -> "nx.DiGraph[Any]":
    """Make a node of each row, whose predecessors are a list."""
    graph: nx.DiGraph[Any] = nx.DiGraph()
    graph.add_nodes_from(
        (it["id"], {"duration": it["duration"], "weight": it["weight"]}) for it in rows
    )
    graph.add_edges_from((need, it["id"]) for it in rows for need in it["predecessors"])
    return graph


def solved(jobs: Any) -> list[Any]:
    """Solve, and ask for the order, which is made when it is first needed."""
    return wct.solve(jobs).order


def decomposed(jobs: Any) -> list[wct.Block]:
    """Decompose, and ask for the blocks."""
    return wct.decompose(jobs).blocks


def small_calls() -> None:
    """Print the median and the slowest of the instances' median times."""
    print("| ten jobs as | `solve`, median | slowest | `decompose`, median | slowest |")
    print("| --- | --: | --: | --: | --: |")
    forms: dict[str, Callable[[Any], object]] = {
        "a list of dicts": list,
        "a networkx graph": as_graph,
        "a DataFrame": pd.DataFrame,
        "`Jobs`, read before": wct.read,
    }
    for name, form in forms.items():
        sources = [form(ten_jobs(seed)) for seed in range(SMALL_INSTANCES)]
        cells = [name]
        for call in (solved, decomposed):
            times = [
                statistics.median(seconds(partial(call, source)) for _ in range(CALLS_ON_EACH))
                for source in sources
            ]
            cells += [f"{it * 1e6:.0f} µs" for it in (statistics.median(times), max(times))]
        print("|", " | ".join(cells), "|")


def medians(calls: Mapping[str, Callable[[], object]], runs: int) -> dict[str, float]:
    """Time the calls in turn, so that a slow spell of the machine hits all alike."""
    rounds = [{name: seconds(call) for name, call in calls.items()} for _ in range(runs)]
    return {name: statistics.median(times[name] for times in rounds) for name in calls}


def large_calls(binary: Path, table: Path, output: Path, runs: int) -> None:
    """Print the time to decompose a table whose ids are its row numbers, in each form."""
    frame = pd.read_csv(table)
    needs = [list(map(int, cell.split())) for cell in frame["predecessors"].fillna("")]
    with_lists = frame.assign(predecessors=pd.Series(needs))
    edges = np.array([(need, job) for job, own in enumerate(needs) for need in own])
    del needs

    def from_arrays() -> wct.Decomposition:
        return wct.decompose(wct.from_arrays(frame["duration"], frame["weight"], edges))

    command = [str(binary), "decompose", str(table), "--output", str(output)]
    calls: dict[str, Callable[[], object]] = {
        "the whole command, from the file to JSON": lambda: subprocess.run(command, check=True),
        "a DataFrame from `read_csv`": partial(decomposed, frame),
        "a DataFrame with lists in its cells": partial(decomposed, with_lists),
        "NumPy arrays, in and out": lambda: from_arrays().to_numpy(),
    }
    times = medians(calls, runs)
    assert from_arrays().lower_bound == json.loads(output.read_bytes())["lower_bound"]
    print(f"\n| `decompose` on {len(frame):,} jobs | time | of the command's |")
    print("| --- | --: | --: |")
    for name, taken in times.items():
        print(f"| {name} | {taken:.3f} s | {taken / next(iter(times.values())):.2f}× |")


def main() -> None:
    """Measure all that the arguments name."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the wct command")
    parser.add_argument("tables", type=Path, nargs="*", help="files from `cargo xtask generate`")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    small_calls()
    with tempfile.TemporaryDirectory() as scratch:
        for table in arguments.tables:
            large_calls(arguments.binary, table, Path(scratch, "blocks.json"), arguments.runs)


if __name__ == "__main__":
    main()
