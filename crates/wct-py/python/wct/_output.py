"""What plans and decompositions share on their way out: arrays, tables and text."""

from __future__ import annotations

from abc import ABC, abstractmethod
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeAlias

from ._arrow import pyarrow
from ._jobs import Jobs

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


Columns: TypeAlias = list[tuple[str, tuple[bytes, str]]]
"""For each column of the native module its name, its bytes and its dtype. The first is `job`."""


class Rows(ABC):
    """A result with a row for each job."""

    jobs: Jobs

    @abstractmethod
    def _columns(self) -> Columns: ...

    def to_numpy(self) -> NDArray[Any]:
        """Return the rows as a structured array. A milestone has the machine -1.

        In place of `id` it has `job`: the index in `jobs.keys`, or in the arrays of `from_arrays`.
        """
        import numpy as np

        columns = {name: np.frombuffer(*column) for name, column in self._columns()}
        if self.jobs._has_indexes:
            columns["job"] = np.array(self.jobs.keys, "int64")[columns["job"]]
        array = np.empty(len(self.jobs), [(name, it.dtype) for name, it in columns.items()])
        for name, column in columns.items():
            array[name] = column
        return array

    def to_pandas(self) -> pd.DataFrame:
        """Return the rows as a DataFrame, with any labels."""
        import numpy as np
        import pandas as pd

        columns = {name: np.frombuffer(*column) for name, column in self._columns()}
        ids: Any = (numbers := columns.pop("job"))
        if not isinstance(self.jobs.keys, range):
            keys = self.jobs._keys_of(numbers.tolist())
            # Keys of mixed types must not be converted to one.
            ids = pd.Series(keys, dtype=None if len(set(map(type, keys))) == 1 else object)
        frame = pd.DataFrame({"id": ids, **columns})
        if "machine" in columns:
            frame["machine"] = frame["machine"].astype("Int64").mask(frame["machine"] < 0)
        if labels := self.jobs._problem.labels():
            frame["label"] = [labels[number] for number in numbers]
        return frame

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """Give those rows to whatever takes Arrow. Keys become text, unless all are integers."""
        pa, jobs, columns = pyarrow(), self.jobs, {}
        for name, (content, dtype) in self._columns():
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
        return pa.table(columns).__arrow_c_stream__(requested_schema)


def printable(table: str) -> str:
    """Fit one of the command's tables for `print`."""
    return table.rstrip("\n")
