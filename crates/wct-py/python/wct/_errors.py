"""Exceptions, warnings and questions."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias, TypedDict

Setting: TypeAlias = tuple[str, str, str]
"""An option of the reader: its keyword, its key if it takes pairs, and its value."""


class Remark(TypedDict):
    """What the reader says of one fault, question or note."""

    is_note: bool
    table: str
    line: int | None
    ids: list[str]
    message: str
    advice: str
    shown: str
    """All but the answers, with an excerpt, as the command shows it."""
    answers: list[tuple[str, list[Setting]]]


class Choice(NamedTuple):
    """One answer to a question."""

    text: str
    options: dict[str, Any]
    """The keywords that give it. Each includes what was already given under its name."""


class Question(NamedTuple):
    """Something in the jobs that has several readings."""

    text: str
    line: int | None
    """The line of a file or the row of a table, counting from 1."""
    answers: list[Choice]
    """The likeliest comes first."""


class Error(ValueError):
    """Anything that wct refuses. `jobs` has the keys of the jobs that it is about, if known."""

    def __init__(self, message: str, jobs: Iterable[Any] = ()) -> None:
        """Keep the message as the only argument, so that it prints plainly."""
        super().__init__(message)
        self.jobs: list[Any] = list(jobs)


class InputError(Error):
    """The jobs cannot be used as they are. `questions` has all that keywords can settle."""

    def __init__(
        self, message: str, jobs: Iterable[Any] = (), questions: Iterable[Question] = ()
    ) -> None:
        """Keep the questions as data."""
        super().__init__(message, jobs)
        self.questions = list(questions)


class CycleError(InputError):
    """The prerequisites form a loop: `jobs` has it, each job before the next."""


class UnknownJobError(InputError, KeyError):
    """No job has the key that is first in `jobs`."""

    # A KeyError would print its message in quotes.
    __str__ = InputError.__str__


class AssumptionWarning(UserWarning):
    """A likely slip in what was given, such as a job that is done before its prerequisite."""


class ReadingNote(UserWarning):
    """Says how the jobs were read, such as that no weights are given and so each is 1."""


class Unreadable(Exception):  # noqa: N818
    """The reader's refusal: its remarks, and the ids of a cycle. Users never see it."""

    args: tuple[list[Remark], list[str]]


def warn_caller(message: str, category: type[Warning]) -> None:
    """Issue a warning from the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
