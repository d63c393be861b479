"""The questions: solve, decompose, best_closure, check and explain."""

from __future__ import annotations

import operator
from datetime import timedelta
from typing import TYPE_CHECKING

from . import _native
from ._answers import Answer, Explanation, Verdict, WrittenAnswer
from ._decomposition import BestClosure, Decomposition
from ._errors import Error
from ._jobs import Jobs, Source, read, read_for
from ._options import Machines, Options, Search
from ._output import printable
from ._plan import Plan
from ._remarks import Origin
from ._values import NANOS_PER_SECOND, nanoseconds

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOST_THREADS = 512


def _search(
    machines: int, time_limit: float | timedelta | None, gap: float | None, fast: bool
) -> Search:
    seconds = None
    if time_limit is not None:
        nanos = nanoseconds(time_limit)
        seconds = float(time_limit) if nanos is None else nanos / NANOS_PER_SECOND  # type: ignore[arg-type]
        if not seconds >= 0:
            raise Error("the time limit must be a number of seconds that is not negative")
    return Search(_at_least(1, "machines", machines), seconds, gap or 0.0, bool(fast))


def _at_least(least: int, name: str, number: int) -> int:
    if not least <= operator.index(number) < 2**64:
        raise Error(f"{name} must be at least {least} and below 2^64, not {number}")
    return number


def _earlier(jobs: Jobs, answer: Answer) -> tuple[list[int], Machines]:
    """Give the order and the machines of an answer. A plan's times may be in another unit."""
    if isinstance(answer, Plan):
        slots = ((jobs._get(it.id), it.machine) for it in answer.schedule)
        known = [(job, machine) for job, machine in slots if job is not None]
        return [job for job, _ in known], [(job, at) for job, at in known if at is not None]
    with Origin():
        order, machines, notes = jobs._problem.earlier(WrittenAnswer(jobs, answer).file)
    Origin().warn(notes)
    return order, machines


def solve(
    jobs: Source,
    machines: int = 1,
    time_limit: float | timedelta | None = None,
    gap: float | None = None,
    fast: bool = False,
    *,
    start_from: Answer | None = None,
    seed: int = 0,
    memory_limit: int | None = None,
    threads: int | None = None,
    **options: Unpack[Options],
) -> Plan:
    """Find a schedule of least Σ weight × end, and a lower bound.

    By default it searches for a second or two, and less once it has a proof. Without a time limit,
    the same call gives the same plan. Other threads run meanwhile, and Ctrl-C stops it.

    Args:
        jobs: A path, a DataFrame, a list of dicts or a networkx DiGraph; see `read`.
        machines: The number of identical machines or workers.
        time_limit: Search until the proof, or for this many seconds.
        gap: Also stop within this fraction of the bound: 0.01 is one per cent.
        fast: Do no search: only the decomposition, the exact rules and a greedy order.
        start_from: An earlier plan, as `check` takes it. Jobs may have come and gone since. They
            stay on its machines where they can.
        seed: Seeds the local search.
        memory_limit: Bytes for the search, which otherwise takes up to 2 GiB.
        threads: How many to use, in place of one for each core.
        **options: How to read the jobs, and where they stand now; see `Options`.

    Raises:
        Error: If an option makes no sense, and as for `read`.
    """
    search = _search(machines, time_limit, gap, fast)
    jobs = read_for(machines, jobs, options)
    if seed or memory_limit is not None or threads is not None or start_from is not None:
        search = search._replace(
            seed=_at_least(0, "seed", seed),
            memory_limit=memory_limit and _at_least(0, "memory_limit", memory_limit),
            threads=0 if threads is None else min(_at_least(1, "threads", threads), _MOST_THREADS),
            start=None if start_from is None else _earlier(jobs, start_from),
        )
    return Plan(jobs, _native.solve(jobs._problem, search), machines)


def decompose(jobs: Source, chunks: bool = False, **options: Unpack[Options]) -> Decomposition:
    """Divide the jobs into blocks, which some optimal order runs one after the other.

    Args:
        jobs: A path, a DataFrame, a list of dicts or a networkx DiGraph; see `read`.
        chunks: Give the smallest sets of each priority, in place of the largest.
        **options: How to read the jobs, and where they stand now; see `Options`.
    """
    jobs = read(jobs, **options)
    return Decomposition(jobs, _native.decompose(jobs._problem, bool(chunks)), bool(chunks))


def best_closure(jobs: Source, **options: Unpack[Options]) -> BestClosure:
    """Find the set of most weight that holds all that its jobs wait for, such as an ultimate pit.

    It takes one flow, where `decompose` takes many. The arguments are the same.
    """
    return BestClosure(read(jobs, **options))


def check(
    jobs: Source,
    answer: Answer,
    machines: int | None = None,
    time_limit: float | timedelta | None = None,
    gap: float | None = None,
    fast: bool = False,
    **options: Unpack[Options],
) -> Verdict:
    """List all that is wrong with an answer, or else compare it with the solver's best.

    Args:
        jobs: A path, a DataFrame, a list of dicts or a networkx DiGraph; see `read`.
        answer: A list of keys; a DataFrame or a list of dicts with `id`, `start` and perhaps `end`
            and `machine`; a `Plan`; a `Decomposition`; a `BestClosure`; or a file of the command.
        machines: The number of machines. By default that of a `Plan`, and otherwise 1. A plan for
            the makespan also brings its objective.
        time_limit: As for `solve`.
        gap: As for `solve`.
        fast: As for `solve`.
        **options: How to read the jobs, and where they stand now; see `Options`.
    """
    if machines is None:
        machines = answer.machines if isinstance(answer, Plan) else 1
    if isinstance(answer, Plan) and answer.jobs._problem.is_for_makespan():
        options.setdefault("objective", "makespan")
    search = _search(machines, time_limit, gap, fast)
    jobs = read_for(machines, jobs, options)
    written = WrittenAnswer(jobs, answer)
    with Origin():
        found, text, notes = _native.check(jobs._problem, written.file, search)
    Origin().warn(notes)
    return written.verdict(found, printable(text))


def explain(
    jobs: Source,
    job: object,
    machines: int = 1,
    time_limit: float | timedelta | None = None,
    gap: float | None = None,
    fast: bool = False,
    **options: Unpack[Options],
) -> Explanation:
    """Solve, and say why the job with the key `job` sits where it does.

    The other arguments are those of `solve`.

    Raises:
        UnknownJobError: If there is no such job.
    """
    search = _search(machines, time_limit, gap, fast)
    jobs = read_for(machines, jobs, options)
    number = jobs._find(job)
    solved, facts, text = _native.explain(jobs._problem, number, search)
    plan = Plan(jobs, solved, machines)
    facts |= {name: jobs._keys_of(facts[name]) for name in ("waits_for", "unblocks")}
    key = jobs._keys_of([number])[0]
    return Explanation(id=key, cost=plan.cost, plan=plan, _text=printable(text), **facts)
