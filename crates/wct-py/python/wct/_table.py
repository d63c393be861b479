"""Columns of Python objects, as the reader takes them.

The reader knows text, numbers, times and lists. Any other key gets a text of its own, and is found
again by its row or by that text. What a column means is for the reader to say.
"""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Mapping, Sequence
from datetime import datetime, timezone
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._errors import InputError, Question, Remark, Setting
from ._options import Reading
from ._remarks import Origin, sentence
from ._values import as_written, is_a, is_collection, is_hashable, is_missing, nanoseconds

Plain: TypeAlias = str | int | float | Decimal | tuple[int] | None
"""A value for the reader. A tuple holds a time in nanoseconds."""

LINK_ROLES = ("predecessors", "successors")
_MOST_NESTING = 8
_role_of = lru_cache(_native.role_of)


class Table(NamedTuple):
    """What the native module fills a table of the reader's from."""

    name: str
    shape: str
    """One of "records", "nodes", "links" and "unsure links", which may point either way."""
    headers: list[str]
    columns: list[list[Any]]
    roles: list[tuple[int, str]]
    """The columns whose roles the source states. That of row labels is "index"."""
    parents: list[int]
    """For links that stand inside jobs, the row of each one's job."""

    def add(self, header: str, cells: list[Any], role: str | None = None) -> None:
        """Add a column, under a header that no other has."""
        while header in self.headers:
            header += "_"
        if role:
            self.roles.append((len(self.headers), role))
        self.headers.append(header)
        self.columns.append(cells)


def transposed(rows: list[Any]) -> tuple[list[str], list[list[Any]]]:
    """Return the headers and the columns of some dicts."""
    headers = dict.fromkeys(chain.from_iterable(rows))
    return list(map(str, headers)), [[row.get(header) for row in rows] for header in headers]


def roles(headers: list[str], settings: Sequence[Setting]) -> list[str | None]:
    """Give the role that each header has by the caller's choice, or else by its name alone."""
    if not settings:
        return list(map(_role_of, headers))
    chosen = {it.strip().lower(): role for name, role, it in settings if name == "columns"}
    by_name = (None if role in chosen.values() else role for role in map(_role_of, headers))
    return [chosen.get(it.strip().lower(), own) for it, own in zip(headers, by_name, strict=True)]


class Names:
    """Gives each key a text that no other has, and that equal keys share."""

    def __init__(self, taken: set[str], names: dict[Hashable, str]) -> None:
        """Start with the texts that are not to be had, and the keys that have theirs."""
        self._taken = taken
        self._names = names

    def __call__(self, key: Hashable) -> str:
        """Return the text of `key`."""
        name = self._names.get(key)
        if name is None:
            is_zoned = isinstance(key, datetime) and key.tzinfo
            shown = key.astimezone(timezone.utc).replace(tzinfo=None) if is_zoned else key  # type: ignore[attr-defined]
            name = _encodable(str(shown)).strip() or repr(key)
            while name in self._taken:
                name += f"#{len(self._names)}"
            self._taken.add(name)
            self._names[key] = name
        return name


class _NestedError(Exception):
    """A cell holds a dict. Looking for those beforehand would slow every table."""


class Layout(Origin):
    """The table of the jobs, and any of links. The native module calls back for unusual cells."""

    settings: list[Setting]
    _has_timedeltas = False
    _nesting = 0

    def __init__(
        self,
        tables: list[Table],
        settings: list[Setting],
        labels: Sequence[Any],
        nodes: dict[Any, str] | None = None,
    ) -> None:
        """Take `labels` for the rows of the jobs, and for a graph each node's id."""
        self.settings, self._tables, self._labels, self._nodes = settings, tables, labels, nodes

    def read(self, reading: Reading) -> tuple[_native.Problem, list[Any]]:
        """Return the jobs and their keys."""
        try:
            with self:
                problem, rows, column = _native.read_tables(self, self._tables, reading)
        except _NestedError:
            return self._spread().read(reading)
        if notes := problem.notes():
            self.warn(notes)
        names = self._names_in(column)
        keys = [None if row is None else names[row] for row in rows]
        try:
            is_whole = len({None, *keys}) > len(keys)
        except TypeError:
            key = next(key for key in keys if not is_hashable(key))
            raise InputError(f"the id {key!r} is a list; make it a tuple", [key]) from None
        # A job that only links name has no row, and one of a repeated name has an id of its own.
        keys = keys if is_whole else list(map(self.key, problem.ids()))
        return problem.with_timedeltas(True) if self._has_timedeltas else problem, keys

    def _spread(self) -> Layout:
        """Turn a column of dicts into columns, and one of lists of dicts into a table of links."""
        jobs = self._tables[0]
        for header, cells in list(zip(jobs.headers, jobs.columns, strict=True)):
            items = [(row, it) for row, own in enumerate(cells) if is_collection(own) for it in own]
            if any(isinstance(it, Mapping) for _, it in items):
                self._refuse_work_in(header, [it for _, it in items])
                links = transposed(
                    [it if isinstance(it, Mapping) else {"id": it} for _, it in items]
                )
                self._tables.append(Table(header, "links", *links, [], [row for row, _ in items]))
                cells[:] = [None if is_collection(cell) else cell for cell in cells]
            fields = transposed([cell if isinstance(cell, Mapping) else {} for cell in cells])
            for name, inner in zip(*fields, strict=True):
                jobs.add(f"{header}.{name}", inner)
            cells[:] = [None if isinstance(cell, Mapping) else cell for cell in cells]
        for cached in ("_key_columns", "_keys"):
            vars(self).pop(cached, None)
        self._nesting += 1
        return self

    def _refuse_work_in(self, header: str, items: list[Any]) -> None:
        """Ask about dicts that look like subtasks. A table has no rows inside its rows."""
        skip = ("skip_table", "", header)
        if skip in self.settings or roles([header], self.settings)[0] in (*LINK_ROLES, "ignore"):
            return
        # Beside the jobs' own durations, the time of a comment is no sign of work.
        signs = {*LINK_ROLES} if "duration" in self._roles else {*LINK_ROLES, "duration"}
        if _holds_work(items, signs, _MOST_NESTING):
            text = f"are the objects in `{header}` jobs?"
            advice = "If so, give each a row, or read them as JSON. If not, pass"
            choices = self._choices([("no, they are details of a job", [skip])])
            message = f"{text} {advice} skip_table={header!r}"
            raise InputError(message, questions=[Question(text, None, choices)])

    def plain(self, cell: Any, column: int | None) -> Plain | list[Any]:
        """Convert a whole cell. A tuple may be a key, or else a list of keys."""
        if is_hashable(cell) and _is_opaque(cell):
            if column is None or column in self._key_columns:
                return self._names(cell)
            if cell in self._keys:
                return [cell]
        if is_collection(cell):
            is_of_integers = getattr(getattr(cell, "dtype", None), "kind", "") in ("i", "u")
            return list(cell.tolist() if is_of_integers else cell)
        return self.plain_item(cell)

    def plain_item(self, item: Any) -> Plain:
        """Convert one value."""
        if type(item) is tuple and is_hashable(item):
            return self._names(item)
        if is_missing(item):
            return None
        if isinstance(item, str):
            return _encodable(item)
        if (nanos := nanoseconds(item)) is not None:
            self._has_timedeltas = True
            return (nanos,)
        if isinstance(item, Decimal):
            return None if item.is_nan() else item
        if isinstance(item, numbers.Real) and not isinstance(item, bool):
            if isinstance(item, numbers.Integral):
                return int(item)
            # A 32-bit 0.1 prints as 0.1, and widens to 0.10000000149.
            return float(str(item) if is_a(item, "numpy", "floating") else item)
        if isinstance(item, Mapping) and not is_hashable(item) and self._nesting < _MOST_NESTING:
            raise _NestedError
        # JSON and Parquet store a tuple as a list.
        key = tuple(item) if is_collection(item) and not is_hashable(item) else item
        return self._names(key) if is_hashable(key) else _encodable(str(key))

    def key(self, job_id: str) -> Any:
        """Return the first cell or item that has this id."""
        return self._by_id.get(job_id, job_id)

    def locate(self, remark: Remark) -> tuple[str, list[Any]]:
        """Word a remark with its row, its node or its edge, and give the keys of that."""
        table = next((it for it in self._tables if it.name == remark["table"]), None)
        if remark["line"] is None or table is None:
            return (sentence(remark), []) if table else super().locate(remark)
        row = table.parents[remark["line"] - 1] if table.parents else remark["line"] - 1
        if table is not self._tables[0] and not table.parents:
            ends = [self.key(column[row]) for column in table.columns[-2:]]
            return f"edge {ends[0]!r} → {ends[1]!r}: {sentence(remark)}", ends
        (label,) = self._labels[row : row + 1]
        place = f"{'node' if self._nodes else 'row'} {label!r}"
        return f"{place}: {sentence(remark)}", [self._names_in(self._id_column)[row]]

    def _names_in(self, column: int | None) -> Sequence[Any]:
        return self._labels if self._nodes or column is None else self._tables[0].columns[column]

    @cached_property
    def _by_id(self) -> dict[str, Any]:
        if self._nodes:
            return {job_id: node for node, job_id in self._nodes.items()}
        columns, found = self._tables[0].columns, {}
        # The last to be seen wins, and a duration or an index may look like an id.
        may_link = [role in (*LINK_ROLES, "from", "to", None) for role in self._roles]
        order = sorted(range(len(columns)), key=lambda at: (may_link[at], -at))
        for at in (*order, self._id_column):
            for cell in reversed(columns[at]):
                items = cell if type(cell) in (str, int) else self.plain(cell, at)
                for key in items if isinstance(items, list) else [cell]:
                    plain = key if type(key) in (str, int) else self.plain_item(key)
                    found[as_written(key if isinstance(plain, tuple) else plain).strip()] = key
        return found

    @property
    def _roles(self) -> list[str | None]:
        stated = dict(self._tables[0].roles)
        found = roles(self._tables[0].headers, self.settings)
        return [stated.get(at, role) for at, role in enumerate(found)]

    @cached_property
    def _id_column(self) -> int:
        """The column that the reader is likely to take the ids from."""
        found = self._roles
        stated = [at for at, role in self._tables[0].roles if role == "id"]
        wanted = ("id", "label") if found[0] is None else ("id", "label", "index")
        return next(chain(stated, (found.index(it) for it in wanted if it in found)), 0)

    @cached_property
    def _key_columns(self) -> set[int]:
        """The columns whose cells are single keys.

        Ids are never empty, while some job has no predecessor and some no successor. Two full
        columns of links are the ends of a list of edges.
        """
        columns = enumerate(self._tables[0].columns)
        full = {at for at, cells in columns if not any(map(_is_empty, cells))}
        links = full & {at for at, role in enumerate(self._roles) if role in LINK_ROLES}
        return (full - links if len(links) == 1 else full) | {self._id_column}

    @cached_property
    def _keys(self) -> set[Hashable]:
        cells = (cell for column in self._key_columns for cell in self._tables[0].columns[column])
        return set(self._nodes or filter(is_hashable, cells))

    @cached_property
    def _names(self) -> Names:
        if self._nodes:
            return Names(set(self._nodes.values()), dict(self._nodes))
        return Names({str(key).strip() for key in self._keys if type(key) in (str, int)}, {})


def _holds_work(value: Any, signs: set[str], depth: int) -> bool:
    """Whether some dict in `value` has a name, and a key with one of these roles."""
    if isinstance(value, Mapping):
        found = roles(list(map(str, value)), ())
        if ("id" in found or "label" in found) and not signs.isdisjoint(found):
            return True
        value = list(value.values())
    inner = value if depth and is_collection(value) else ()
    return any(_holds_work(it, signs, depth - 1) for it in inner)


def _encodable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()


def _is_empty(cell: Any) -> bool:
    return len(cell) == 0 if isinstance(cell, str) or is_collection(cell) else is_missing(cell)


def _is_opaque(cell: object) -> bool:
    """Whether the reader has no value for `cell`, so that it can only be a key."""
    is_value = isinstance(cell, (str, numbers.Number)) or is_missing(cell)
    return not is_value and nanoseconds(cell) is None
