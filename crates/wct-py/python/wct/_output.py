"""What plans and decompositions share on their way out: arrays, data frames and text."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

from ._jobs import Jobs

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


Columns: TypeAlias = list[tuple[str, tuple[bytes, str]]]
"""For each column of the native module its name, its bytes and its dtype. The first is `job`."""


def _arrays(columns: Columns) -> dict[str, NDArray[Any]]:
    import numpy as np

    return {name: np.frombuffer(content, dtype) for name, (content, dtype) in columns}


def structured(native: Columns) -> NDArray[Any]:
    """Join columns into a structured array."""
    import numpy as np

    columns = _arrays(native)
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


def printable(table: str) -> str:
    """Fit one of the command's tables for `print`."""
    return table.rstrip("\n")
