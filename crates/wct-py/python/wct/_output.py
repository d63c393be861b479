"""What plans and decompositions share on their way out: arrays, tables and text."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeAlias

from ._arrow import pyarrow
from ._jobs import Jobs

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


Columns: TypeAlias = list[tuple[str, tuple[bytes, str]]]
"""For each column of the native module its name, its bytes and its dtype. The first is `job`."""


def _arrays(columns: Columns) -> dict[str, NDArray[Any]]:
    import numpy as np

    return {name: np.frombuffer(content, dtype) for name, (content, dtype) in columns}


def structured(jobs: Jobs, native: Columns) -> NDArray[Any]:
    """Join columns into a structured array."""
    import numpy as np

    columns = _arrays(native)
    if jobs._has_indexes:
        columns["job"] = np.array(jobs.keys, "int64")[columns["job"]]
    array = np.empty(len(columns["job"]), [(name, it.dtype) for name, it in columns.items()])
    for name, column in columns.items():
        array[name] = column
    return array


def data_frame(jobs: Jobs, native: Columns) -> pd.DataFrame:
    """Join columns into a DataFrame, with the keys in place of the column `job`."""
    import pandas as pd

    columns = _arrays(native)
    numbers = columns.pop("job")
    if isinstance(jobs.keys, range):
        return pd.DataFrame({"id": numbers, **columns})
    keys = jobs._keys_of(numbers.tolist())
    # Keys of mixed types must not be converted to one.
    ids = pd.Series(keys, dtype=None if len(set(map(type, keys))) == 1 else object)
    frame = pd.DataFrame({"id": ids, **columns})
    if labels := jobs._problem.labels():
        frame["label"] = [labels[number] for number in numbers]
    return frame


def arrow_stream(jobs: Jobs, native: Columns, schema: object) -> object:
    """Export the columns of `data_frame`. Keys become text, unless all are integers."""
    pa, columns = pyarrow(), {}
    for name, (content, dtype) in native:
        kind = pa.type_for_alias(dtype.replace("m8", "duration"))
        columns[name] = pa.Array.from_buffers(kind, len(jobs), [None, pa.py_buffer(content)])
    if machines := columns.get("machine"):
        columns["machine"] = pa.compute.if_else(pa.compute.less(machines, 0), None, machines)
    ids, numbers = None, columns.pop("job")
    with suppress(OverflowError, UnicodeError):
        ids = pa.array(jobs.keys) if set(map(type, jobs.keys)) in ({int}, {str}) else None
    columns = {"id": (ids or pa.array(jobs._problem.ids(), "string")).take(numbers), **columns}
    if labels := jobs._problem.labels():
        columns["label"] = pa.array(labels).take(numbers)
    return pa.table(columns).__arrow_c_stream__(schema)


def printable(table: str) -> str:
    """Fit one of the command's tables for `print`."""
    return table.rstrip("\n")
