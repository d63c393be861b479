"""The peer of `cargo xtask bench`: the Sidney decomposition on MineFlow's pseudoflow solver.

    pip install pymineflow==0.1.0 numpy
    cargo xtask bench --peer 'python3 benches/peer/mineflow.py'

It takes the path of a table with the columns id, duration, weight and predecessors, and prints one
line of JSON, in which `solve_seconds` is processor time without the reading. The method is that of
`wct`: cut each piece at its own rank until no cut gains. Pieces share no arc, so one call of the
solver cuts a whole generation of them, and the time goes to MineFlow and not to Python.
"""

import csv
import json
import sys
import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from pymineflow import ExplicitPit

Numbers = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass
class Generation:
    """The pieces that may still split, with their jobs and the arcs inside them."""

    duration: Numbers
    weight: Numbers
    piece: Numbers
    """Each job's piece, counting from 0."""
    piece_start: Numbers
    arc_job: Numbers
    """The job that waits, in rising order."""
    arc_predecessor: Numbers

    def sum_by_piece(self, amounts: Numbers) -> Numbers:
        """Exact, where `bincount` would go through floats."""
        sums = np.zeros(len(self.piece_start), np.int64)
        np.add.at(sums, self.piece, amounts)
        return sums

    def maximum_closure(self, value: Numbers) -> Mask:
        row_starts = np.zeros(len(value) + 1, np.int64)
        np.cumsum(np.bincount(self.arc_job, minlength=len(value)), out=row_starts[1:])
        inside, *_ = ExplicitPit.from_csr(row_starts, self.arc_predecessor, value).solve()
        return np.asarray(inside, np.bool_)

    def sides(self, is_early: Mask, splits: Mask) -> "Generation":
        """The early and the late side of each piece that splits."""
        starts = self.piece_start[splits]
        early_duration = self.sum_by_piece(self.duration * is_early)[splits]
        early_side = np.cumsum(splits) - 1
        side = early_side[self.piece] + len(starts) * ~is_early
        stays = splits[self.piece]
        new_number = np.cumsum(stays) - 1
        job, predecessor = self.arc_job, self.arc_predecessor
        is_inner = stays[job] & (is_early[job] == is_early[predecessor])
        return Generation(
            self.duration[stays],
            self.weight[stays],
            side[stays],
            np.concatenate([starts, starts + early_duration]),
            new_number[job[is_inner]],
            new_number[predecessor[is_inner]],
        )


def read(path: str) -> Generation:
    with open(path, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    number = {row["id"]: place for place, row in enumerate(rows)}
    needs = [row["predecessors"].split() for row in rows]
    return Generation(
        np.array([int(row["duration"]) for row in rows], np.int64),
        np.array([int(row["weight"]) for row in rows], np.int64),
        np.zeros(len(rows), np.int64),
        np.zeros(1, np.int64),
        np.repeat(np.arange(len(rows)), [len(ids) for ids in needs]),
        np.array([number[name] for ids in needs for name in ids], np.int64),
    )


def decompose(jobs: Generation) -> list[tuple[int, int, int]]:
    """Each block's start, duration and weight."""
    blocks: list[tuple[int, int, int]] = []
    while len(jobs.piece):
        duration, weight = jobs.sum_by_piece(jobs.duration), jobs.sum_by_piece(jobs.weight)
        value = jobs.weight * duration[jobs.piece] - jobs.duration * weight[jobs.piece]
        is_early = jobs.maximum_closure(value)
        splits = jobs.sum_by_piece(value * is_early) > 0
        finished = [column[~splits].tolist() for column in (jobs.piece_start, duration, weight)]
        blocks.extend(zip(*finished, strict=True))
        jobs = jobs.sides(is_early, splits)
    return blocks


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: mineflow.py JOBS.csv")
    jobs = read(sys.argv[1])
    if sum(jobs.duration.tolist()) * sum(jobs.weight.tolist()) >= 2**63:
        sys.exit("the values do not fit MineFlow's 64 bits")
    started = time.process_time()
    blocks = decompose(jobs)
    seconds = time.process_time() - started

    twice_the_bound = int(jobs.duration @ jobs.weight)
    twice_the_bound += sum(weight * (2 * start + duration) for start, duration, weight in blocks)
    lower_bound = -(-twice_the_bound // 2)
    print(json.dumps({"solve_seconds": seconds, "blocks": len(blocks), "lower_bound": lower_bound}))


if __name__ == "__main__":
    main()
