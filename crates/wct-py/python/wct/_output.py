"""What plans and decompositions share on their way out: arrays, data frames and text."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._jobs import Jobs

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


def structured(columns: dict[str, NDArray[Any]]) -> NDArray[Any]:
    """Join columns into a structured array."""
    import numpy as np

    array = np.empty(len(columns["job"]), [(name, it.dtype) for name, it in columns.items()])
    for name, column in columns.items():
        array[name] = column
    return array


def data_frame(jobs: Jobs, columns: dict[str, NDArray[Any]]) -> pd.DataFrame:
    """Join columns into a DataFrame, with the keys in place of the column `job`."""
    import pandas as pd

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
