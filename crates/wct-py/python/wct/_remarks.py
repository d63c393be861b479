"""Turns what the reader says into warnings, errors and questions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._errors import (
    AssumptionWarning,
    Choice,
    CycleError,
    InputError,
    Question,
    ReadingNote,
    Remark,
    Setting,
    Unreadable,
    warn_caller,
)
from ._options import as_keywords

# Longer options are cut short in a message. The questions have them whole.
_LONGEST_OPTIONS = 400


class Origin:
    """What the reader speaks of: a file, unless a subclass knows better.

    As a context manager, it raises the caller's error in place of the reader's refusal.
    """

    def __init__(self, settings: Iterable[Setting] = ()) -> None:
        """Take the settings that were given, which an answer adds to."""
        self.settings = settings

    def key(self, job_id: str) -> Any:
        """Return the caller's key for an id."""
        return job_id

    def locate(self, remark: Remark) -> tuple[str, list[Any]]:
        """Word a remark with its place, and list the keys that stand there."""
        return remark["shown"].partition(": ")[2], []

    def warn(self, remarks: list[Remark]) -> None:
        """Issue each remark as a warning."""
        for remark in remarks:
            warn_caller(
                self._words(remark), ReadingNote if remark["is_note"] else AssumptionWarning
            )

    def __enter__(self) -> None:
        """Do nothing."""

    def __exit__(self, kind: object, refusal: object, traceback: object) -> None:
        """Raise the error for a refusal."""
        if not isinstance(refusal, Unreadable):
            return
        remarks, cycle = refusal.args
        message = "\n\n".join(map(self._words, remarks))
        if cycle:
            raise CycleError(message, map(self.key, cycle)) from None
        jobs = [key for it in remarks for key in (*self.locate(it)[1], *map(self.key, it["ids"]))]
        asked = [
            Question(it["message"], it["line"], self._choices(it["answers"])) for it in remarks
        ]
        once = {id(key): key for key in jobs}.values()
        raise InputError(message, once, (it for it in asked if it.answers)) from None

    def _choices(self, answers: list[tuple[str, list[Setting]]]) -> list[Choice]:
        def options(added: list[Setting]) -> dict[str, Any]:
            names = {name for name, _, _ in added}
            return as_keywords([*(it for it in self.settings if it[0] in names), *added])

        return [Choice(text, options(settings)) for text, settings in answers]

    def _words(self, remark: Remark) -> str:
        lines = [self.locate(remark)[0]]
        for text, options in self._choices(remark["answers"]):
            spelt = ", ".join(f"{name}={value!r}" for name, value in options.items())
            lines.append(
                f"  - {text}: {spelt[:_LONGEST_OPTIONS]}{spelt[_LONGEST_OPTIONS:] and '…'}"
            )
        return "\n".join(lines)


def sentence(remark: Remark) -> str:
    """Word a remark without its place."""
    return "; ".join(filter(None, (remark["message"], remark["advice"])))
