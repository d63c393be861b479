"""Lays out a graph as a table of nodes and a table of edges."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from itertools import chain
from typing import Any

from ._errors import Setting
from ._table import Layout, Names, Table, transposed


def of_graph(
    nodes: Mapping[Any, Any], edges: Iterable[Any], settings: list[Setting], shape: str = "links"
) -> Layout:
    """Take each node's attributes under the node, and each edge's two ends and attributes."""
    ids = _distinct_ids(nodes)
    jobs = Table("graph", "nodes", *transposed(list(nodes.values())), [], [])
    jobs.add("node", list(ids.values()), "id")
    # Keeping a tuple for each edge would set off the garbage collector again and again.
    flat = list(chain.from_iterable(edges))
    links = Table("edges", shape, *transposed(flat[2::3]), [], [])
    links.add("from", [ids[node] for node in flat[::3]], "from")
    links.add("to", [ids[node] for node in flat[1::3]], "to")
    return Layout([jobs, links] if flat else [jobs], settings, list(nodes), ids)


def _distinct_ids(nodes: Collection[Any]) -> dict[Any, str]:
    """Give each node an id of its own, even 1 beside "1"."""
    ids = {node: str(node).strip() for node in nodes}
    texts = set(ids.values())
    if len(texts) == len(ids) and "" not in texts and "".join(texts).isprintable():
        return ids
    # A text that several nodes print as goes to none, so that no link picks the wrong one.
    name = Names({text for text, count in Counter(ids.values()).items() if count > 1}, {})
    return {node: name(node) for node in nodes}
