"""The backlog under Python's keys."""

import contextlib
import copy
import gc
import pickle
import weakref
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pytest

import wct

PREP, LAUNCH, POLISH = ("prep", 1), frozenset({2}), "{0}"


@pytest.fixture
def backlog() -> wct.Backlog[Any]:
    backlog: wct.Backlog[Any] = wct.Backlog()
    backlog.insert(POLISH, 3, 2)
    backlog.insert(PREP, 4, -1)
    backlog.insert(LAUNCH, 1, 21, iter([PREP]))
    return backlog


def test_the_life_of_jobs(backlog: wct.Backlog[Any]) -> None:
    assert backlog.chunks() == [
        wct.Block([PREP, LAUNCH], 5, 20, 4.0),
        wct.Block([POLISH], 3, 2, 2 / 3),
    ]
    assert backlog.chunks(1, worst_first=True)[0].jobs == [POLISH]
    assert (backlog.select(4), backlog.select(5)) == ([POLISH], [PREP, LAUNCH])
    assert wct.solve(backlog).order == [PREP, LAUNCH, POLISH]

    assert backlog.start_next() is PREP
    assert backlog[PREP] == (PREP, 4, -1, [], True, 0, False, 1)
    backlog.requeue(PREP)
    backlog.update(POLISH, 1, 100)
    assert [backlog.start_next() for _ in range(3)] == [POLISH, PREP, None]
    backlog.finish(POLISH)
    assert (list(backlog), POLISH in backlog) == ([PREP, LAUNCH], False)
    assert (backlog.cancel(PREP), len(backlog)) == ([PREP, LAUNCH], 0)


@pytest.mark.parametrize(
    ("call", "kind", "jobs"),
    [
        (lambda it: it.before(LAUNCH, PREP), wct.CycleError, [LAUNCH, PREP]),
        (lambda it: it.insert("new", 1, 1, [PREP, 7]), wct.UnknownJobError, [7, "new"]),
        (lambda it: it.cancel(7), wct.UnknownJobError, [7]),
        (lambda it: it.insert(PREP, 1, 1), wct.InputError, [PREP]),
        (lambda it: it.insert("new", 0, -1), wct.InputError, ["new"]),
        (lambda it: it.insert("new", 2**63 - 1, 1), wct.InputError, ["new"]),
        (lambda it: it.update(PREP, 1.5, 1), wct.InputError, [PREP]),
        (lambda it: it.update(PREP, -1, 1), wct.InputError, [PREP]),
        (lambda it: it.update(PREP, 2**64, 1), wct.InputError, [PREP]),
        (lambda it: it.update(PREP, 2**64 - 1, 1), wct.InputError, [PREP]),
        (lambda it: it.update(PREP, 1, -(2**63)), wct.InputError, [PREP]),
        (lambda it: it.update(PREP, 1, 2**63), wct.InputError, [PREP]),
        (lambda it: it.before(PREP, None), wct.UnknownJobError, [None]),
        (lambda it: it.insert(None, 1, 1), wct.InputError, [None]),
        (lambda it: it.hold(7), wct.UnknownJobError, [7]),
        (lambda it: it.chunk_of(7), wct.UnknownJobError, [7]),
        (lambda it: it[7], wct.UnknownJobError, [7]),
        (lambda it: it.finish(LAUNCH), wct.InputError, [LAUNCH, PREP]),
        (lambda it: it.requeue(POLISH), wct.InputError, [POLISH]),
    ],
)
def test_a_refusal_has_the_keys_and_changes_nothing(
    backlog: wct.Backlog[Any], call: Callable[[Any], object], kind: type[wct.Error], jobs: list[Any]
) -> None:
    before = backlog.jobs()
    with pytest.raises(kind) as caught:
        call(backlog)
    assert (caught.value.jobs, backlog.jobs(), len(backlog)) == (jobs, before, 3)
    assert all(repr(job) in str(caught.value) for job in jobs)


def test_classes_and_holds(backlog: wct.Backlog[Any]) -> None:
    assert (backlog.ready(), backlog.ready(1)) == ([PREP, POLISH], [PREP])
    backlog.set_class(POLISH, 2)
    backlog.hold(PREP)
    assert (backlog[POLISH].job_class, backlog[PREP].held) == (2, True)
    assert (backlog.ready(), backlog.start_next_in([0, 1])) == ([POLISH], None)
    backlog.release(PREP)
    assert [backlog.start_next_in({2}), backlog.start_next()] == [POLISH, PREP]
    with pytest.raises(wct.Error, match="class"):
        backlog.set_class(PREP, -1)


def test_looking_at_jobs(backlog: wct.Backlog[Any]) -> None:
    assert (backlog.get(7), backlog.get(PREP)) == (None, backlog[PREP])
    assert (backlog.waiters(PREP), backlog.chunk_of(LAUNCH)) == ([LAUNCH], backlog.chunks()[0])
    assert backlog.select_with_bound(6) == wct.Selection([PREP, LAUNCH], 5, 20, 20)


def test_relatives(backlog: wct.Backlog[Any]) -> None:
    backlog.before(PREP, POLISH)
    assert (backlog.ancestors(LAUNCH), backlog.descendants(LAUNCH)) == ([PREP, LAUNCH], [LAUNCH])
    assert set(backlog.cluster(LAUNCH)) == set(backlog)


@pytest.mark.parametrize(
    ("numbers", "verdict"), [((3, 9), 1), ((3, 2), 0), ((3, 1), -1), ((90, 3), None)]
)
def test_a_trial_is_taken_back(
    backlog: wct.Backlog[Any], numbers: tuple[int, int], verdict: int | None
) -> None:
    backlog.start(POLISH)
    before = backlog.jobs()
    with backlog.trial() as trial:
        assert trial.cancel(POLISH) == [POLISH]
        trial.insert("other", *numbers)
        assert (trial.compare(), POLISH in backlog) == (verdict, False)
        assert backlog.chunk_of("other").jobs == ["other"]
        for call in (backlog.start_next, backlog.trial().__enter__, lambda: backlog.finish(PREP)):
            with pytest.raises(wct.Error, match="trial"):
                call()
    assert (backlog.jobs(), "other" in backlog) == (before, False)
    with pytest.raises(wct.Error, match="ended"):
        trial.cancel(PREP)


def test_a_trial_is_kept_only_by_commit() -> None:
    backlog: wct.Backlog[float] = wct.Backlog()
    backlog.insert(1, 1, 1)
    with contextlib.suppress(KeyboardInterrupt), backlog.trial() as trial:
        trial.cancel(1)
        trial.insert(1.0, 2, 2)
        raise KeyboardInterrupt
    assert repr(list(backlog)) == "[1]"
    with backlog.trial() as trial:
        trial.insert(2, 1, 1)
        trial.before(2, 1)
        trial.update(1, 5, 5)
        trial.commit()
    assert backlog[1][:4] == (1, 5, 5, [2])


def test_a_report_on_a_cancelled_run(backlog: wct.Backlog[Any]) -> None:
    backlog.start(POLISH)
    serial = backlog[POLISH].serial
    backlog.cancel(POLISH)
    assert (POLISH in backlog, backlog.get(POLISH)) == (False, None)
    for other in (pickle.loads(pickle.dumps(backlog)), backlog):
        other.insert(POLISH, 1, 1)
        with pytest.raises(wct.InputError, match="earlier job"):
            other.finish(POLISH)
        other.start(POLISH)
        for report in (other.finish_checked, other.requeue_checked):
            with pytest.raises(wct.InputError, match="earlier job"):
                report(POLISH, serial)
        other.finish_checked(POLISH, other[POLISH].serial)
        assert list(other) == [PREP, LAUNCH]


def test_keys_that_have_left_are_freed() -> None:
    backlog: wct.Backlog[Any] = wct.Backlog()
    keys = [Fragile(number) for number in range(4)]
    for number in range(3):
        backlog.insert(keys[number], 1, 1)
    backlog.finish(keys[0])
    backlog.cancel(keys[1])
    backlog.cancel(backlog.start_next())
    with contextlib.suppress(wct.UnknownJobError):
        backlog.finish(keys[2])
    with backlog.trial() as trial:
        trial.insert(keys[3], 1, 1)
    left = weakref.WeakSet(keys)
    keys.clear()
    gc.collect()
    assert not left


def test_started_jobs_keep_their_machines() -> None:
    backlog: wct.Backlog[str] = wct.Backlog()
    backlog.insert("long", 10, 1)
    backlog.start_next()
    backlog.insert("hot", 1, 9)
    assert wct.solve(backlog).cost == wct.solve(backlog.snapshot()).cost == 10 + 99
    assert wct.solve(backlog, running={"long": 2}).cost == 2 + 27
    assert wct.solve(backlog, done=iter(["long"])).order == ["hot"]
    assert len(wct.decompose(backlog).blocks) == 2
    backlog.start_next()
    assert wct.solve(backlog, machines=2).cost == 10 + 9
    assert len(wct.decompose(backlog).blocks) == 2


class Fragile:
    """A key whose hashing and comparing are interrupted once the `fuse` has burnt down."""

    fuse = -1

    def __init__(self, number: int) -> None:
        """Be equal to the keys of this number."""
        self.number = number

    def __hash__(self) -> int:
        """Collide with all the others."""
        Fragile.fuse -= 1
        if Fragile.fuse == 0:
            raise KeyboardInterrupt
        return 0

    def __eq__(self, other: object) -> bool:
        """Burn the fuse too."""
        return hash(self) == 0 and isinstance(other, Fragile) and self.number == other.number


@pytest.mark.parametrize(
    "call",
    [
        lambda it: it.insert(Fragile(3), 1, 1, [Fragile(2)]),
        lambda it: it.cancel(Fragile(1)),
        lambda it: it.finish(Fragile(0)),
    ],
)
def test_an_interrupted_call_changes_nothing(call: Callable[[Any], object]) -> None:
    backlog: wct.Backlog[Fragile] = wct.Backlog()
    for number in range(3):
        backlog.insert(Fragile(number), 1, 1, list(backlog))
    before = backlog.jobs()
    for fuse in range(1, 99):
        Fragile.fuse = fuse
        try:
            call(backlog)
        except KeyboardInterrupt:
            assert [backlog[key] for key in backlog] == before
        else:
            break
    Fragile.fuse = -1
    assert [backlog[key] for key in backlog] == backlog.jobs() != before


def test_a_copy_goes_its_own_way(backlog: wct.Backlog[Any]) -> None:
    backlog.start(POLISH)
    backlog.hold(PREP)
    backlog.set_class(LAUNCH, 3)
    for other in (pickle.loads(pickle.dumps(backlog)), copy.copy(backlog)):
        assert other.jobs() == backlog.jobs()
        other.insert("urgent", 1, 99)
        assert (other.start_next(), len(backlog)) == ("urgent", 3)


def test_a_backlog_that_its_keys_refer_to_is_freed() -> None:
    backlog: wct.Backlog[Any] = wct.Backlog()
    backlog.insert((backlog,), 1, 1)
    reference = weakref.ref(backlog)
    del backlog
    gc.collect()
    assert reference() is None


def test_threads_share_a_backlog() -> None:
    backlog: wct.Backlog[int] = wct.Backlog()
    for job in range(6000):
        backlog.insert(job, 1, job % 7, [job // 2] if job else [])

    def work(_: int) -> list[int]:
        done = []
        while (job := backlog.start_next()) is not None:
            done.append(job)
            backlog.finish(job)
        return done

    with ThreadPoolExecutor(4) as pool:
        assert sorted(job for done in pool.map(work, range(4)) for job in done) == list(range(6000))
