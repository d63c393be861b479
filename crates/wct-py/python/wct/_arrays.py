"""Jobs from NumPy arrays, with no Python object for any job."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import InputError
from ._jobs import Jobs
from ._remarks import Origin
from ._values import as_printed, is_a

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def from_arrays(
    duration: ArrayLike,
    weight: ArrayLike,
    edges: ArrayLike | None = None,
    release: ArrayLike | None = None,
    *,
    allow_rounding: bool = False,
) -> Jobs:
    """Make jobs from arrays, the fastest way for millions. The key of a job is its index.

    Series are paired by their labels, in the order of the first.

    Args:
        duration: Integers, floats or timedelta64, one for each job.
        weight: Integers or floats, one for each job.
        edges: Rows of two indexes: a job, and one that waits for it.
        release: For each job, the time before which it cannot start.
        allow_rounding: Accept a number that is too small to count beside the total.

    Raises:
        InputError: For NaN, infinity, a negative time, such a number or an unknown index.
        CycleError: For a loop.

    Warns:
        ReadingNote: If floats or timedeltas are rounded, so that their total fits 63 bits.
    """
    import numpy as np

    if isinstance(edges, tuple) and len(edges) == 2 and isinstance(edges[0], np.ndarray):
        raise InputError("edges must be rows; join two arrays of ends with np.column_stack")
    duration, weight, release = _paired([duration, weight, release])
    count = len(np.atleast_1d(duration))
    times = [_checked("duration", duration, count)]
    if release is not None:
        times.append(_checked("release", release, count))
    kinds = {array.dtype.kind for array in times}
    if "m" in kinds and len(kinds) > 1:
        raise TypeError("duration and release must both be timedeltas, or neither")
    times = [array.astype("float64", copy=False) for array in times] if "f" in kinds else times
    weights = _checked("weight", weight, count)
    problem = _native.from_arrays(
        {
            "time_kind": times[0].dtype.kind,
            "weight_kind": weights.dtype.kind,
            "durations": times[0].tobytes(),
            "weights": weights.tobytes(),
            "releases": b"".join(array.tobytes() for array in times[1:]),
            "edges": _checked_edges(np.asarray([] if edges is None else edges), count).tobytes(),
            "allow_rounding": allow_rounding,
        }
    )
    Origin().warn(problem.notes())
    return Jobs(problem, range(count))


def _paired(columns: list[Any]) -> list[Any]:
    """Put Series in the order of the first one's index. A label that one lacks becomes NaN."""
    indexes = [it.index for it in columns if is_a(it, "pandas", "Series")]
    is_as_long = [is_a(it, "pandas", "Series") and len(it) == len(indexes[0]) for it in columns]
    return [
        it.reindex(indexes[0]) if own else it for it, own in zip(columns, is_as_long, strict=True)
    ]


def _checked(name: str, values: ArrayLike, count: int) -> NDArray[Any]:
    """Widen to int64, float64 or nanoseconds. The library checks the floats."""
    import numpy as np

    array = np.asarray(values)
    kind, is_time = array.dtype.kind, name != "weight"
    if array.shape != (count,):
        raise InputError(f"{name} must have the shape ({count},), not {array.shape}")
    if kind not in ("iubfm" if is_time else "iubf"):
        raise TypeError(f"{name} must be an array of numbers, not of {array.dtype}")
    _refuse(np.ma.getmaskarray(np.asanyarray(values)), f"the {name} of job {{}} is masked")
    if kind == "f":
        return as_printed(array)
    wide = array.astype("timedelta64[ns]" if kind == "m" else "int64", copy=False)
    if is_time:
        _refuse(
            array.astype("int64") < 0, f"the {name} of job {{}} is negative, missing or too large"
        )
    has_wrapped = wide.astype(array.dtype) != array if kind == "m" else (wide < 0) != (array < 0)
    _refuse(has_wrapped, f"the {name} of job {{}} does not fit 64 bits")
    return wide


def _refuse(is_wrong: NDArray[Any], message: str) -> None:
    if is_wrong.any():
        job = int(is_wrong.argmax())
        raise InputError(message.format(job), [job])


def _checked_edges(edges: NDArray[Any], count: int) -> NDArray[Any]:
    if edges.size == 0:
        return edges
    if edges.dtype.kind not in "iu":
        raise TypeError(f"edges must be an array of integers, not of {edges.dtype}")
    if edges.shape[1:] != (2,):
        raise InputError(f"edges must have two columns, not the shape {edges.shape}")
    for job in (int(edges.min()), int(edges.max())):
        if not 0 <= job < count:
            raise InputError(f"an edge names job {job}, but there are {count}, from 0", [job])
    return edges.astype("int64", copy=False)
