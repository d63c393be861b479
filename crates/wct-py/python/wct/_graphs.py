"""Lays out a graph as a table of nodes and a table of edges."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import Any

from ._errors import Setting
from ._table import Layout, Names, Table, transposed


class Graph(Layout):
    """Each node has an id of its own, even 1 beside "1". Attributes are columns."""

    def __init__(
        self,
        nodes: Mapping[Any, Mapping[Any, Any]],
        edges: Iterable[tuple[Any, Any, Mapping[Any, Any]]],
        settings: list[Setting],
        shape: str = "links",
    ) -> None:
        """Take each node's attributes under the node, and each edge's ends and attributes."""
        self._ids = ids = _distinct_ids(nodes)
        self._edges = edges = [edge for edge in edges]  # noqa: C416 (`list` would count them first)
        jobs = Table("graph", "nodes", *transposed(list(nodes.values())), [], [])
        jobs.add("node", list(ids.values()), "id")
        links = Table("edges", shape, *transposed([edge[2] for edge in edges]), [], [])
        links.add("from", [ids[edge[0]] for edge in edges], "from")
        links.add("to", [ids[edge[1]] for edge in edges], "to")
        super().__init__([jobs, links] if edges else [jobs], settings, list(nodes))

    def _names_in(self, column: int | None) -> list[Any]:
        return list(self._ids)

    def _place(self, table: Table, row: int) -> tuple[str, list[Any]]:
        if table.name == "edges":
            return "edge {!r} → {!r}".format(*self._edges[row]), list(self._edges[row][:2])
        return f"node {self._labels[row]!r}", [self._labels[row]]

    @cached_property
    def _by_id(self) -> dict[str, Any]:
        return {job_id: node for node, job_id in self._ids.items()}

    @cached_property
    def _keys(self) -> set[Any]:
        return set(self._ids)

    @cached_property
    def _key_columns(self) -> set[int]:
        return set()

    @cached_property
    def _names(self) -> Names:
        return Names(set(self._ids.values()), dict(self._ids))


def _distinct_ids(nodes: Collection[Any]) -> dict[Any, str]:
    ids = {node: str(node).strip() for node in nodes}
    texts = set(ids.values())
    if len(texts) == len(ids) and "" not in texts and "".join(texts).isprintable():
        return ids
    # A text that several nodes print as goes to none, so that no link picks the wrong one.
    name = Names({text for text, count in Counter(ids.values()).items() if count > 1}, {})
    return {node: name(node) for node in nodes}
