"""Lays out a graph as a table of nodes and a table of edges."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from ._errors import Setting
from ._table import Layout, Names, Table, transposed


def of_graph(
    nodes: Mapping[Any, Any], edges: list[Any], settings: list[Setting], shape: str = "links"
) -> Layout:
    """Take each node's attributes under the node, and each edge's two ends and attributes."""
    ids = _distinct_ids(nodes)
    jobs = Table("graph", "nodes", *transposed(list(nodes.values())), [], [])
    jobs.add("node", list(ids.values()), "id")
    links = Table("edges", shape, *transposed([edge[2] for edge in edges]), [], [])
    links.add("from", [ids[edge[0]] for edge in edges], "from")
    links.add("to", [ids[edge[1]] for edge in edges], "to")
    return Layout([jobs, links] if edges else [jobs], settings, list(nodes), ids)


def _distinct_ids(nodes: Collection[Any]) -> dict[Any, str]:
    """Give each node an id of its own, even 1 beside "1"."""
    ids = {node: str(node).strip() for node in nodes}
    texts = set(ids.values())
    if len(texts) == len(ids) and "" not in texts and "".join(texts).isprintable():
        return ids
    # A text that several nodes print as goes to none, so that no link picks the wrong one.
    name = Names({text for text, count in Counter(ids.values()).items() if count > 1}, {})
    return {node: name(node) for node in nodes}
