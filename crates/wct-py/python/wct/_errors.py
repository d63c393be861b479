"""Exceptions and warnings, and the reader's remarks in the words of Python."""

from __future__ import annotations

import inspect
import re
import shlex
import warnings
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

Remark: TypeAlias = tuple[bool, int | None, str, str, str]
"""Whether it is more than a note, its line, its message, its advice, and all with an excerpt."""


class Error(ValueError):
    """Anything that wct refuses. `jobs` has the keys of the jobs that it is about, if known."""

    def __init__(self, message: str, jobs: Iterable[Any] = ()) -> None:
        """Keep the message as the only argument, so that it prints plainly."""
        super().__init__(message)
        self.jobs: list[Any] = list(jobs)


class InputError(Error):
    """The jobs cannot be used as they are."""


class CycleError(InputError):
    """The prerequisites form a loop: `jobs` has it, each job before the next."""


class UnknownJobError(InputError, KeyError):
    """No job has the key that is first in `jobs`."""

    # A KeyError would print its message in quotes.
    __str__ = InputError.__str__


class AssumptionWarning(UserWarning):
    """Something was assumed that may be wrong, such as the weight of a job that has none."""


class ReadingNote(UserWarning):
    """Says how the jobs were read, such as that no weights are given and so each is 1."""


class Unreadable(Exception):  # noqa: N818
    """The reader's refusal: its remarks, and the ids and lines of a cycle. Users never see it."""

    args: tuple[list[Remark], list[str], list[int]]


_COLUMN_FLAG = re.compile(r"--column\b(?: (\w+)=((?:'[^']*'|\\'|[\w-]|\.(?=\w))*))?")
_PLAIN_FLAG = re.compile(
    r"--(default-duration|default-weight|done|header-line|hours-per-day|input-format|jobs|machines"
    r"|now|priorities|reverse-edges|running|sheet|skip-unknown-links)\b"
    r"(?: (csv|tsv|xlsx|dot|json|psplib|patterson|edges)\b| (\d+)\b| (\w+=\d+(?:,\w+=\d+)*))?"
)
_USERS_TEXT = re.compile(r"(`[^`]*`)")


def _column_keyword(flag: re.Match[str]) -> str:
    if flag[1] is None:
        return "columns=..."
    return f"columns={{{flag[1]!r}: {''.join(shlex.split(flag[2]))!r}}}"


def _plain_keyword(flag: re.Match[str]) -> str:
    name = "job_table" if flag[1] == "jobs" else flag[1].replace("-", "_")
    if name in ("reverse_edges", "skip_unknown_links"):
        return f"{name}=True"
    if flag[4]:
        pairs = (pair.split("=") for pair in flag[4].split(","))
        return f"{name}={ {word: int(number) for word, number in pairs} }"
    return f"{name}={flag[2]!r}" if flag[2] else f"{name}={flag[3] or '...'}"


def outside_quotes(text: str, change: Callable[[str], str]) -> str:
    """Apply `change` to a message, but not to the user's text that it quotes."""
    parts = _USERS_TEXT.split(text)
    parts[::2] = map(change, parts[::2])
    return "".join(parts)


def with_keywords(text: str) -> str:
    """Name this package's keywords where `text` names the flags of the command."""
    return outside_quotes(
        text, lambda part: _PLAIN_FLAG.sub(_plain_keyword, _COLUMN_FLAG.sub(_column_keyword, part))
    )


def about_file(remark: Remark) -> str:
    """Word a remark on a file as the command does, with an excerpt."""
    _, _, message, advice, whole = remark
    for part in (message, advice):
        whole = whole.replace(part, with_keywords(part), 1)
    return whole.partition(": ")[2]


def file_error(refusal: Unreadable) -> InputError:
    """Make the exception for a file, whose ids are its keys."""
    remarks, cycle, _ = refusal.args
    message = "\n\n".join(map(about_file, remarks))
    return CycleError(message, cycle) if cycle else InputError(message)


def warn(remarks: list[Remark], wording: Callable[[Remark], str] = about_file) -> None:
    """Issue each remark as a warning.

    Most tables have columns that are plainly harmless. Listing those is no news by itself, but it
    helps beside a note such as that no weights are given.
    """
    if len(remarks) == 1 and not remarks[0][0] and remarks[0][2].startswith("ignored "):
        return
    for remark in remarks:
        warn_caller(wording(remark), AssumptionWarning if remark[0] else ReadingNote)


def warn_caller(message: str, category: type[Warning]) -> None:
    """Issue a warning from the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
