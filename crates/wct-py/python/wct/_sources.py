"""Lays out data frames, lists of dicts and graphs as tables."""

from __future__ import annotations

import dataclasses
import numbers
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias

from ._errors import InputError, Unreadable
from ._table import LINK_ROLES, Names, Table, roles
from ._values import as_printed, is_a, is_missing, nanoseconds

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

Choices: TypeAlias = list[tuple[str, str]]

_OWN_ATTRIBUTES = ("duration", "weight", "release")
_KINDS = "a path, a DataFrame, a list of dicts, a dict of columns or a networkx DiGraph"


class HasGraph(ABC):
    """A source of this package's own, which lays itself out."""

    @abstractmethod
    def _as_graph(self, choices: Choices) -> Graph: ...


def as_table(source: Any, choices: Choices) -> Table:
    """Lay out any source that is not a file."""
    if isinstance(source, list):
        return _of_rows(source, choices)
    if is_a(source, "pandas", "DataFrame"):
        return _of_frame(source, choices)
    if is_a(source, "networkx", "Graph"):
        return _of_networkx(source, choices)
    if isinstance(source, HasGraph):
        return source._as_graph(choices)
    if isinstance(source, Mapping):
        return _of_mapping(source, choices)
    if names := getattr(getattr(source, "dtype", None), "names", None):
        return _of_mapping({name: source[name] for name in names}, choices)
    if is_a(source, "polars", "DataFrame"):
        return _of_mapping(source.to_dict(as_series=False), choices)
    if is_a(source, "pyarrow", "Table"):
        return _of_mapping(source.to_pydict(), choices)
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        return _of_rows(list(source), choices)
    raise TypeError(f"the jobs must be {_KINDS}, not {type(source).__name__}")


def as_mapping(row: Any) -> Mapping[Any, Any] | None:
    """Return the fields of a dict, a named tuple or a dataclass."""
    if isinstance(row, Mapping):
        return row
    if dataclasses.is_dataclass(row):
        return {field.name: getattr(row, field.name) for field in dataclasses.fields(row)}
    return row._asdict() if hasattr(row, "_asdict") else None


def _transposed(rows: list[Any]) -> tuple[list[str], list[list[Any]]]:
    if set(map(type, rows)) != {dict}:
        fields = list(map(as_mapping, rows))
        if None in fields:
            kind = type(rows[fields.index(None)]).__name__
            raise TypeError(f"the jobs must be {_KINDS}, but row {fields.index(None)} is a {kind}")
        rows = fields
    headers = dict.fromkeys(chain.from_iterable(rows))
    return list(map(str, headers)), [[row.get(header) for row in rows] for header in headers]


def _of_rows(rows: list[Any], choices: Choices) -> Table:
    headers, columns = _transposed(rows) if rows else (["id"], [[]])
    return Table("jobs", headers, columns, choices)


def _of_mapping(source: Mapping[Any, Any], choices: Choices) -> Table:
    """Lay out a dict of columns, or a dict of each job's fields under its key."""
    if all(isinstance(fields, Mapping) for fields in source.values()):
        headers, columns = _transposed(list(source.values()))
        return _with_ids(list(source), "id", headers, columns, choices)
    for header, cells in source.items():
        if isinstance(cells, (str, Mapping)) or not isinstance(cells, Collection):
            raise TypeError(f"the column {header!r} must be a list, not {type(cells).__name__}")
    return Table("jobs", list(map(str, source)), list(map(_cells, source.values())), choices)


def _cells(column: Any) -> list[Any]:
    """Turn a list, an array or a Series into a list of the plainest objects that lose nothing."""
    dtype: Any = getattr(column, "dtype", None)
    kind = getattr(dtype, "kind", None)
    if kind in ("i", "O"):
        return column.tolist()  # type: ignore[no-any-return]
    is_array = is_a(column, "numpy", "ndarray")
    if kind == "f" and getattr(dtype, "itemsize", 8) < 8:
        narrow = f"f{dtype.itemsize}"
        column = as_printed(column if is_array else column.to_numpy(narrow, na_value=float("nan")))
    # An array would turn nanoseconds into bare integers.
    return list(column if kind is None or (is_array and kind in "mM") else column.tolist())


def _with_ids(
    ids: list[Any], header: str, headers: list[str], columns: list[list[Any]], choices: Choices
) -> Table:
    """Put a column of ids in front, under a header that no other has."""
    header = _unused(header, headers)
    choices = [("id", header), *(choice for choice in choices if choice[0] != "id")]
    return Table("jobs", [header, *headers], [ids, *columns], choices, ids)


def _unused(header: str, headers: list[str]) -> str:
    taken = {other.strip().lower() for other in headers}
    while header.strip().lower() in taken:
        header += "_"
    return header


def _of_frame(frame: pd.DataFrame, choices: Choices) -> Table:
    headers = list(map(str, frame.columns))
    columns = [_cells(column) for _, column in frame.items()]
    index: Any = frame.index
    name = None if index.name is None or str(index.name) in headers else str(index.name)
    if _index_holds_ids(index, name, headers, choices):
        return _with_ids(_cells(index), name or "id", headers, columns, choices)
    if name is not None:
        return Table("jobs", [name, *headers], [_cells(index), *columns], choices, index)
    return Table("jobs", headers, columns, choices, index)


def _index_holds_ids(
    index: pd.Index[Any], name: str | None, headers: list[str], choices: Choices
) -> bool:
    """Tell an index of ids from one that only numbers the rows, or that has another role."""
    found = roles(headers, choices)
    own = None if name is None else roles([name], choices)[0]
    if own is not None or "id" in found or any(role == "id" for role, _ in choices):
        return own == "label" and "id" not in found
    if name is not None or index.dtype.kind not in "iu":
        return index.is_unique or "label" not in found
    # Row numbers serve only if no column can: the reader takes a label, or else the first column.
    is_edge_list = len(found) > 1 and all(role in LINK_ROLES for role in found[:2])
    return "label" not in found and found[:1] != [None] and not is_edge_list


class Graph(Table):
    """A table with a row for each node. Each has an id of its own, even 1 beside "1"."""

    is_graph = True

    def __init__(
        self,
        fields: Mapping[Any, Mapping[Any, Any]],
        predecessors: Iterable[Iterable[Any]],
        choices: Choices,
    ) -> None:
        """Take each node's attributes under the node, and its predecessors in the same order."""
        ids = _distinct_ids(fields)
        self.nodes = dict(zip(ids.values(), ids, strict=True))
        links = [[ids[before] for before in needs] for needs in predecessors]

        # The graph says what the jobs and the links are, whatever its attributes are called.
        of_graph = ("id", "outline", *LINK_ROLES)
        choices = [choice for choice in choices if choice[0] not in of_graph]
        headers, columns = _transposed(list(fields.values()))
        settled = {role for role, _ in choices}
        choices += [(it, it) for it in _OWN_ATTRIBUTES if it in headers and it not in settled]
        found = roles(headers, choices)
        kept = [at for at, role in enumerate(found) if role not in of_graph]
        kept = [at for at in kept if found[at] or all(map(_is_number, columns[at]))]
        headers, columns = [headers[at] for at in kept], [columns[at] for at in kept]

        own = [_unused("node", headers), _unused("predecessors", headers)]
        choices += [("id", own[0]), ("predecessors", own[1]), ("successors", ""), ("outline", "")]
        columns = [list(self.nodes), links, *columns]
        super().__init__("graph", own + headers, columns, choices, list(fields))

    def error(self, refusal: Unreadable) -> InputError:
        """Make the exception for a refusal, with the nodes at fault."""
        error = super().error(refusal)
        error.jobs = [self.nodes[job_id] for job_id in error.jobs]
        return error


def _distinct_ids(nodes: Collection[Any]) -> dict[Any, str]:
    ids = {node: str(node).strip() for node in nodes}
    texts = set(ids.values())
    if len(texts) == len(ids) and "" not in texts and "".join(texts).isprintable():
        return ids
    name = Names(set())
    return {node: name(node) for node in nodes}


def _is_number(cell: object) -> bool:
    """Whether the reader may have a use for `cell` under a header that it does not know."""
    return isinstance(cell, numbers.Number) or is_missing(cell) or nanoseconds(cell) is not None


def _of_networkx(graph: nx.DiGraph[Any], choices: Choices) -> Table:
    if not graph.is_directed():
        raise TypeError("the graph must be directed, with an edge from each job to those after it")
    for first, second, fields in graph.edges(data=True):
        if fields and not is_missing(fields.get("lag")) and fields["lag"]:
            message = f"the edge {first!r} → {second!r} has a lag; make it a job between the two"
            raise InputError(message, [first, second])
    return Graph(dict(graph.nodes(data=True)), map(graph.predecessors, graph), choices)
