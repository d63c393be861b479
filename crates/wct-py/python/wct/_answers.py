"""Answers that come back in, and what `check` and `explain` say about a plan."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from ._decomposition import BestClosure, Decomposition
from ._jobs import Jobs, Stream
from ._options import File, FileLike, as_file, is_file
from ._plan import Plan
from ._sources import cells
from ._values import Number, Time, as_mapping, as_written, is_a, is_hashable, is_missing

Answer: TypeAlias = Plan | Decomposition | BestClosure | FileLike | Stream | Iterable[Any]
"""What `check` takes. A DataFrame is iterable too."""

_ID_FIELDS = ("id", "job", "task", "name")


class Violation(NamedTuple):
    """One thing that is wrong with an answer."""

    kind: str
    """A word such as "precedence", "missing" or "overlap", as in the command's JSON."""
    jobs: list[Any]
    """The keys of the jobs that it is about."""
    message: str


@dataclass(frozen=True)
class Verdict:
    """Whether an answer is valid, and how good it is. It is true if the answer is valid."""

    valid: bool
    violations: list[Violation]
    cost: Number | None
    """What a valid order or schedule costs."""
    lower_bound: Number | None
    """No schedule costs less."""
    best_cost: Number | None
    """What the solver's best costs, which is never more."""
    saving: Number | None
    largest_savings: dict[Any, Number]
    """The few jobs that gain most in the solver's best, each with its gain."""
    _text: str = field(repr=False, compare=False)

    def __bool__(self) -> bool:
        """Say whether the answer is valid."""
        return self.valid

    def __str__(self) -> str:
        """Show what the command would."""
        return self._text


@dataclass(frozen=True)
class Explanation:
    """A job's place in a plan, and the price of hurrying it. Printing it gives the reasons."""

    id: Any
    """The job's key."""
    start: Time
    end: Time
    block: int | None
    """None if the time ran out before it was known, like the priority."""
    priority: float | None
    waits_for: list[Any]
    """All jobs that it waits for, directly or not, by start time."""
    unblocks: list[Any]
    """The jobs of its block that wait for it, directly or not, by start time."""
    cost: Number
    """What the plan costs."""
    earliest_end: Time
    """When the job ends if it is hurried. On one machine without release dates, that is exact."""
    earliest_cost: Number
    """What the plan then costs."""
    plan: Plan = field(repr=False, compare=False)
    _text: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        """Show what the command would."""
        return self._text


class WrittenAnswer:
    """An answer as a file that the command would take, with the ids of `jobs` for its keys."""

    def __init__(self, jobs: Jobs, answer: Answer) -> None:
        """Write `answer`, unless it is a file already."""
        self._jobs = jobs
        self._unknown_keys: dict[str, Any] = {}
        self.file: File = (
            as_file(answer) if is_file(answer) else ("answer", self._json(answer).encode())
        )

    def verdict(self, written: str, text: str) -> Verdict:
        """Read the JSON of a verdict on this answer."""
        found = json.loads(written)
        violations = [
            Violation(it["kind"], list(map(self._key, it["jobs"])), it["message"])
            for it in found["violations"]
        ]
        savings = {self._key(it["id"]): it["saving"] for it in found.get("largest_savings", [])}
        cost, bound, best, saving = map(found.get, ("cost", "lower_bound", "best_cost", "saving"))
        return Verdict(found["valid"], violations, cost, bound, best, saving, savings, text)

    def _json(self, answer: Any) -> str:
        if isinstance(answer, Plan):
            return self._with_own_ids(answer)
        if isinstance(answer, Decomposition | BestClosure):
            return answer.to_json(certificate=True)
        if is_a(answer, "pandas", "DataFrame"):
            has_ids = any(name in answer.columns for name in _ID_FIELDS)
            if not has_ids and "id" not in answer.index.names:
                answer = answer.assign(id=list(answer.index))
            levels = [it for it in answer.index.names if it is not None and it not in answer]
            answer = answer.reset_index(levels).to_dict("records")
        elif names := getattr(getattr(answer, "dtype", None), "names", None):
            answer = [dict(zip(names, row, strict=True)) for row in answer]
            key = int if self._jobs._has_indexes else self._jobs.keys.__getitem__
            answer = [{**row, "id": key(row["job"])} for row in answer]
        return json.dumps(list(map(self._entry, cells(answer))))

    def _with_own_ids(self, plan: Plan) -> str:
        """Write the schedule of a plan that may be for other jobs, and so claims no cost."""
        # Numbers stay text, which loses no digit.
        written = json.loads(plan.to_json(), parse_float=str)
        unit = f" {written['time_unit']}" if "time_unit" in written and self._jobs.time_unit else ""
        rows = [
            {"id": self._id(key), "machine": row["machine"]}
            | {name: f"{row[name]}{unit}" for name in ("start", "end")}
            for key, row in zip(plan.order, written["schedule"], strict=True)
        ]
        return json.dumps(rows)

    def _entry(self, item: object) -> str | dict[str, Any]:
        """Write a key, or a row with a key and perhaps times."""
        fields = as_mapping(item)
        name = next((name for name in _ID_FIELDS if fields and name in fields), None)
        # A key may itself be a named tuple or a dataclass.
        if fields is None or name is None or (is_hashable(item) and item in self._jobs._numbers):
            return self._id(item)
        entry: dict[str, Any] = {"id": self._id(fields[name])}
        for time in ("start", "end"):
            if not is_missing(fields.get(time)):
                entry[time] = as_written(fields[time])
        if not is_missing(fields.get("machine")) and fields["machine"] != -1:
            entry["machine"] = as_written(fields["machine"])
        return entry

    def _id(self, key: object) -> str:
        number = self._jobs._get(key)
        if number is not None:
            return self._jobs._problem.id(number)
        self._unknown_keys[str(key)] = key
        return str(key)

    def _key(self, job_id: str) -> Any:
        number = self._jobs._problem.get(job_id)
        return self._unknown_keys.get(job_id, job_id) if number is None else self._jobs.keys[number]
