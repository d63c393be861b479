"""Python's many kinds of number and time, on their way in.

NumPy and pandas are never imported to look at a value: whoever has one has imported them.
"""

from __future__ import annotations

import dataclasses
import sys
from collections.abc import Collection, Mapping
from datetime import timedelta
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Number: TypeAlias = int | float
"""An `int` if all the numbers that it comes from are whole, and then exact at any size."""

Time: TypeAlias = Any
"""A `timedelta` if the durations were, and else a `Number`."""

NANOS_PER_SECOND = 10**9
_SECONDS_PER_DAY = 86_400


class Nanoseconds(int):
    """A time that is too fine for a timedelta."""


def is_a(value: object, module: str, name: str) -> bool:
    """Whether `value` is of a class from an optional package."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_hashable(value: object) -> bool:
    """Whether `value` can be a key. A tuple that holds a list cannot."""
    try:
        hash(value)
    except TypeError:
        return False
    return True


def is_collection(cell: object) -> bool:
    """Whether `cell` holds items, as a list does and text does not."""
    is_text = isinstance(cell, (str, bytes, Mapping))
    return isinstance(cell, Collection) and not is_text and getattr(cell, "ndim", 1) > 0


def as_mapping(row: Any) -> Mapping[Any, Any] | None:
    """Return the fields of a dict, a named tuple or a dataclass."""
    if isinstance(row, Mapping):
        return row
    if dataclasses.is_dataclass(row):
        return {field.name: getattr(row, field.name) for field in dataclasses.fields(row)}
    return row._asdict() if hasattr(row, "_asdict") else None


def is_missing(value: Any) -> bool:
    """Whether `value` is None, NaN, NaT or NA."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    may_be_nan = isinstance(value, float) or is_a(value, "numpy", "generic")
    return may_be_nan and bool(value != value)  # noqa: PLR0124


def nanoseconds(value: Any) -> int | None:
    """Count a timedelta of Python, pandas, NumPy or Arrow exactly, and nothing else."""
    if isinstance(value, Nanoseconds):
        return value
    if isinstance(value, timedelta):
        micros = (value.days * _SECONDS_PER_DAY + value.seconds) * 10**6 + value.microseconds
        return micros * 1000 + int(getattr(value, "nanoseconds", 0))
    if is_a(value, "numpy", "timedelta64"):
        seconds, rest = divmod(value, type(value)(1, "s"))
        return int(seconds) * NANOS_PER_SECOND + int(rest // type(value)(1, "ns"))
    return None


def as_written(value: object) -> str:
    """Write a number or a time as a table would have it."""
    nanos = None if is_missing(value) else nanoseconds(value)
    if nanos is None:
        return str(value).removesuffix(".0" if isinstance(value, float) else "")
    seconds, rest = divmod(abs(nanos), NANOS_PER_SECOND)
    return f"{'-' * (nanos < 0)}{seconds}.{rest:09}".rstrip("0").rstrip(".") + " s"


def as_printed(floats: NDArray[Any]) -> NDArray[np.float64]:
    """Widen floats so that a 32-bit 0.1 stays 0.1, and does not become 0.10000000149."""
    return (floats.astype(str) if floats.itemsize < 8 else floats).astype("float64")


class Units(NamedTuple):
    """What a pickle of format 1 holds beside its jobs. Only `Jobs.__setstate__` reads it."""

    time_places: int
    weight_places: int
    is_timedelta: bool
