"""Lays out data frames, Arrow's streams, lists and dicts as tables."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from ._arrow import arrow_cells, pyarrow
from ._errors import InputError, Setting
from ._graphs import of_graph
from ._table import LINK_ROLES, Layout, Table, roles, transposed
from ._values import as_mapping, as_printed, is_a, is_collection, is_hashable

if TYPE_CHECKING:
    import pandas as pd

_KINDS = "a path, a DataFrame, an Arrow stream, a list of dicts, a dict or a networkx DiGraph"
# This many keys or items show what a dict holds.
_SAMPLE = 100


def lay_out(source: Any, settings: list[Setting]) -> Layout:
    """Lay out any source that is not a file."""
    if isinstance(source, list):
        return _of_rows(source, settings)
    if is_a(source, "pandas", "DataFrame"):
        return _of_frame(source, settings)
    if is_a(source, "networkx", "Graph"):
        if not source.is_directed():
            raise TypeError("the graph must be directed, with an edge from each job to the next")
        return of_graph(dict(source.nodes(data=True)), source.edges(data=True), settings)
    if isinstance(source, Mapping):
        return _of_mapping(source, settings)
    if names := getattr(getattr(source, "dtype", None), "names", None):
        return _counted(list(names), [cells(source[name]) for name in names], settings)
    if _is_stream(source):
        table = pyarrow().table(source)
        return _counted(table.column_names, list(map(arrow_cells, table.columns)), settings)
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        return _of_rows(list(source), settings)
    raise TypeError(f"the jobs must be {_KINDS}, not {type(source).__name__}")


def _is_stream(source: object) -> bool:
    return hasattr(source, "__arrow_c_stream__") and not is_a(source, "pandas", "Series")


def cells(column: Any) -> list[Any]:
    """Turn a list, an array or a Series into a list of the plainest objects that lose nothing."""
    dtype: Any = getattr(column, "dtype", None)
    kind = getattr(dtype, "kind", None)
    if kind in ("i", "O"):
        return column.tolist()  # type: ignore[no-any-return]
    if _is_stream(column):
        return arrow_cells(column)
    is_array = is_a(column, "numpy", "ndarray")
    if kind == "f" and getattr(dtype, "itemsize", 8) < 8:
        narrow = f"f{dtype.itemsize}"
        column = as_printed(column if is_array else column.to_numpy(narrow, na_value=float("nan")))
    # An array would turn nanoseconds into bare integers.
    return list(column if kind is None or (is_array and kind in "mM") else column.tolist())


def _of_rows(rows: list[Any], settings: list[Setting]) -> Layout:
    if set(map(type, rows)) != {dict}:
        fields = list(map(as_mapping, rows))
        if None in fields:
            kind = type(rows[fields.index(None)]).__name__
            raise TypeError(f"the jobs must be {_KINDS}, but row {fields.index(None)} is a {kind}")
        rows = fields
    headers, columns = transposed(rows)
    return _counted(headers, columns, settings)


def _counted(headers: list[str], columns: list[list[Any]], settings: list[Setting]) -> Layout:
    """Lay out rows that have no labels. Links may count them from 0 or from 1."""
    table = Table("jobs", "records", headers, columns, [], [])
    rows = range(len(columns[0]) if columns else 0)
    if not _has_role(table, settings, "id", "label"):
        table.add("index", list(rows), "index")
    return Layout([table], settings, rows)


def _has_role(table: Table, settings: list[Setting], *wanted: str) -> bool:
    found = roles(table.headers, settings)
    if settings:
        found += (role for name, role, _ in settings if name == "columns")
    return not set(found).isdisjoint(wanted)


def _of_frame(frame: pd.DataFrame, settings: list[Setting]) -> Layout:
    """Each named level of the index is a column. Those that have no other role make up a key."""
    columns = [cells(column) for _, column in frame.items()]
    table = Table("jobs", "records", list(map(str, frame.columns)), columns, [], [])
    index: Any = frame.index
    is_count = is_a(index, "pandas", "RangeIndex") and (index.start, index.step) == (0, 1)
    if is_count and index.name is None and _has_role(table, settings, "id", "label"):
        return Layout([table], settings, index)
    has_ids, parts = _has_role(table, settings, "id"), []
    for level, name in enumerate(index.names):
        labels = cells(index.get_level_values(level))
        if name is None or str(name) in table.headers:
            parts.append(labels)
            continue
        table.add(str(name), labels)
        if roles([str(name)], settings)[0] in (None, "id", "label"):
            parts.append(labels)
    named = [at for at, column in enumerate(columns) if len(parts) == 1 and column is parts[0]]
    if named and not has_ids:
        table.roles.append((named[0], "id"))
    elif parts and not named:
        keys = parts[0] if len(parts) == 1 else list(zip(*parts, strict=True))
        yields = has_ids or index.dtype.kind in "iu" or not index.is_unique
        table.add("row index", keys, "index" if yields else "id")
    return Layout([table], settings, index)


def _of_mapping(source: Mapping[Any, Any], settings: list[Setting]) -> Layout:
    """Lay out a dict of columns, of each job's fields, or of the jobs that each is linked to."""
    values = list(source.values())
    if all(as_mapping(fields) is not None for fields in values):
        return _of_dicts(dict(zip(source, map(as_mapping, values), strict=True)), settings)
    indexes = [column.index for column in values if is_a(column, "pandas", "Series")]
    if indexes:
        import pandas as pd

        if len(indexes) < len(values) and not all(map(indexes[0].equals, indexes)):
            raise InputError("a column has no index, and the indexes of the others differ")
        return _of_frame(pd.DataFrame(dict(source)), settings)
    for header, column in source.items():
        if not is_collection(column) and not _is_stream(column):
            raise TypeError(f"the column {header!r} must be a list, not {type(column).__name__}")
    columns = list(map(cells, values))
    if _holds_links(source, columns, settings):
        linked = zip(source, columns, strict=True)
        return _of_links([(job, it, {}) for job, own in linked for it in own], source, settings)
    if len(set(map(len, columns))) > 1:
        raise InputError(f"the columns differ in length: {list(map(len, columns))}")
    return _counted(list(map(str, source)), columns, settings)


def _holds_links(source: Collection[Any], lists: list[list[Any]], settings: list[Setting]) -> bool:
    """Whether the items are like the keys, and these are no headers."""
    items = [item for own in lists for item in own[:_SAMPLE]]
    if not set(map(type, items)) <= set(map(type, source)) or not all(map(is_hashable, items)):
        return False
    return any(item in source for item in items) or not _share_of_headers(source, settings)


def _share_of_headers(keys: Iterable[Any], settings: list[Setting]) -> float:
    found = roles(list(map(str, islice(keys, _SAMPLE))), settings)
    telling = ("id", "duration", "weight", *LINK_ROLES)
    return sum(role in telling for role in found) / max(len(found), 1)


def _of_links(edges: list[Any], jobs: Iterable[Any], settings: list[Setting]) -> Layout:
    nodes: dict[Any, Any] = {job: {} for job in chain(jobs, (edge[1] for edge in edges))}
    return of_graph(nodes, edges, settings, "unsure links")


def _of_dicts(source: Mapping[Any, Any], settings: list[Setting]) -> Layout:
    """The inner keys are jobs too, or they are the headers, or the outer keys are."""
    inner = dict.fromkeys(chain.from_iterable(source.values()))
    if inner and all(key in source for key in inner):
        edges = [
            (job, other, value if isinstance(value, Mapping) else {"value": value})
            for job, own in source.items()
            for other, value in own.items()
        ]
        return _of_links(edges, source, settings)
    is_by_column = _share_of_headers(source, settings) > _share_of_headers(inner, settings)
    if is_by_column:
        source = {key: {name: own.get(key) for name, own in source.items()} for key in inner}
    table = Table("jobs", "records", *transposed(list(source.values())), [], [])
    are_numbers = is_by_column and all(isinstance(key, int) for key in source)
    yields = are_numbers or _has_role(table, settings, "id")
    table.add("row index", list(source), "index" if yields else "id")
    return Layout([table], settings, list(source))
