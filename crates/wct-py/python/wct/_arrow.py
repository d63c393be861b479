"""Arrow's streams, in and out. PyArrow is imported when one is first given or asked for."""

from __future__ import annotations

from typing import Any

from ._values import Nanoseconds

_NANOS_IN = {"day": 86_400 * 10**9, "s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}


def pyarrow() -> Any:
    """Import PyArrow, or say how to get it."""
    try:
        import pyarrow.compute
    except ImportError as error:
        raise ImportError("wct needs PyArrow for Arrow's streams: pip install pyarrow") from error
    return pyarrow


def arrow_cells(column: Any) -> list[Any]:
    """List the values of a stream, and lose nothing. Those of a table are dicts."""
    pa = pyarrow()
    array = pa.chunked_array(column)
    if pa.types.is_struct(array.type):
        names, rows = array.type.names, zip(*map(arrow_cells, array.flatten()), strict=True)
        return [dict(zip(names, row, strict=True)) for row in rows]
    if pa.types.is_duration(array.type):
        nanos, counts = _NANOS_IN[array.type.unit], array.cast("int64").to_pylist()
        return [None if count is None else Nanoseconds(count * nanos) for count in counts]
    if pa.types.is_interval(array.type):
        return [interval and _length(*interval) for interval in array.to_pylist()]
    if pa.types.is_float32(array.type):
        # A 32-bit 0.1 prints as 0.1, and widens to 0.10000000149.
        array = array.cast("string").cast("float64")
    return array.to_pylist()  # type: ignore[no-any-return]


def _length(months: int, days: int, nanos: int) -> Nanoseconds | str:
    time = Nanoseconds(days * _NANOS_IN["day"] + nanos)
    return "an interval with months" if months else time
