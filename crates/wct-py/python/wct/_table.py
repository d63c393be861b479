"""Columns of Python objects, as the reader takes them.

The reader knows text, numbers, times and lists. Any other key gets a text of its own, and is found
again by the place of its cell. What a column means is for the reader to say.
"""

from __future__ import annotations

import numbers
import re
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

from . import _native
from ._errors import CycleError, InputError, Remark, Unreadable, outside_quotes, with_keywords
from ._values import NANOS_PER_SECOND, as_written, is_a, is_hashable, is_missing, nanoseconds

Plain: TypeAlias = str | int | float | tuple[int, int] | None
"""A value for the reader. A pair is a time, in seconds and nanoseconds."""

LINK_ROLES = ("predecessors", "successors")
_FIRST_ROW_LINE = 2
_role_of = lru_cache(_native.role_of)
_LINE = re.compile(r"\bline (\d+)")


def _is_collection(cell: object) -> bool:
    is_text = isinstance(cell, (str, bytes, Mapping))
    return isinstance(cell, Collection) and not is_text and getattr(cell, "ndim", 1) > 0


def _is_empty(cell: Any) -> bool:
    return len(cell) == 0 if isinstance(cell, str) or _is_collection(cell) else is_missing(cell)


class Names:
    """Gives each key a text that no other has, and that equal keys share."""

    def __init__(self, taken: set[str]) -> None:
        """Start with the texts that other keys already have."""
        self._taken = taken
        self._names: dict[Hashable, str] = {}

    def __call__(self, key: Hashable) -> str:
        """Return the text of `key`."""
        name = self._names.get(key)
        if name is None:
            name = _encodable(str(key)).strip() or repr(key)
            while name in self._taken:
                name += f"#{len(self._names)}"
            self._taken.add(name)
            self._names[key] = name
        return name


def _encodable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()


class Table:
    """Headers and columns. The native module calls back for each cell that is not plain."""

    is_graph = False
    has_timedeltas = False

    def __init__(
        self,
        name: str,
        headers: list[str],
        columns: list[list[Any]],
        choices: list[tuple[str, str]],
        row_labels: Sequence[Any] | None = None,
    ) -> None:
        """Take `choices` as pairs of a role and the header that has it."""
        self.name = name
        self.headers = headers
        self.columns = columns
        self.choices = choices
        self._row_labels = row_labels

    def plain(self, cell: Any, column: int) -> Plain | list[Any]:
        """Convert a whole cell. A tuple may be a key, or else a list of keys."""
        if is_hashable(cell) and self._is_opaque(cell):
            if column in self._key_columns:
                return self._names(cell)
            if cell in self._keys:
                return [cell]
        if _is_collection(cell):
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
            self.has_timedeltas = True
            return divmod(nanos, NANOS_PER_SECOND) if nanos >= 0 else as_written(item)
        if isinstance(item, Decimal):
            return None if item.is_nan() else str(item)
        if isinstance(item, numbers.Real) and not isinstance(item, bool):
            if isinstance(item, numbers.Integral):
                return int(item)
            # A 32-bit 0.1 prints as 0.1, and widens to 0.10000000149.
            return float(str(item) if is_a(item, "numpy", "floating") else item)
        # JSON and Parquet store a tuple as a list.
        key = tuple(item) if _is_collection(item) and not is_hashable(item) else item
        return self._names(key) if is_hashable(key) else _encodable(str(key))

    def key_in_cell(self, cell: Any, column: int, job_id: str) -> Any:
        """Return the key of the job that `cell` names first."""
        if isinstance(cell, float):
            return cell
        items = self.plain(cell, column)
        if not isinstance(items, list):
            return cell
        if self._roles[column] == "id":
            raise InputError(f"the id {cell!r} is a list; make it a tuple", [cell])
        return next((item for item in items if self._id(item) == job_id), job_id)

    def wording(self, remark: Remark) -> str:
        """Word a remark with the labels of rows, where the reader counts lines."""
        _, line, message, advice, _ = remark
        text = outside_quotes(
            with_keywords(f"{message}; {advice}" if advice else message),
            lambda part: _LINE.sub(lambda found: self._place(int(found[1])), part),
        )
        return text if line is None else f"{self._place(line)}: {text}"

    def error(self, refusal: Unreadable) -> InputError:
        """Make the exception for a refusal, with the keys of the rows at fault."""
        remarks, cycle_ids, cycle_lines = refusal.args
        message = "\n".join(map(self.wording, remarks))
        if cycle_ids:
            return CycleError(message, map(self._key_on_line, cycle_lines, cycle_ids))
        rows = dict.fromkeys(self._row(remark[1]) for remark in remarks)
        jobs = (key for row in rows if row is not None for key in self._at_fault(row, message))
        return InputError(message, jobs)

    def _at_fault(self, row: int, message: str) -> Iterator[Any]:
        """Yield the key of a row, and those of its links that `message` quotes."""
        yield self.columns[self._id_column][row]
        links = (
            at
            for at, role in enumerate(self._roles)
            if role in LINK_ROLES and at != self._id_column
        )
        for column in links:
            yield from (key for key in self._items(row, column) if f"`{self._id(key)}`" in message)

    def _row(self, line: int | None) -> int | None:
        row = (line or 0) - _FIRST_ROW_LINE
        return row if self.columns and 0 <= row < len(self.columns[0]) else None

    def _place(self, line: int) -> str:
        row = self._row(line)
        if row is None:
            return "the header"
        label: Any = row if self._row_labels is None else self._row_labels[row]
        label = label.item() if is_a(label, "numpy", "generic") else label
        return f"{'node' if self.is_graph else 'row'} {label!r}"

    def _key_on_line(self, line: int, job_id: str) -> Any:
        row = self._row(line)
        if row is None:
            return job_id
        columns = [self._id_column, *range(len(self.columns))]
        keys = (key for column in columns for key in self._items(row, column))
        return next((key for key in keys if self._id(key) == job_id), job_id)

    def _items(self, row: int, column: int) -> list[Any]:
        """List what a cell holds."""
        cell = self.columns[column][row]
        items = self.plain(cell, column)
        return items if isinstance(items, list) else [cell]

    def _id(self, key: object) -> str:
        """Return the id that the reader makes of `key`."""
        plain = self.plain_item(key)
        return str(int(plain) if isinstance(plain, float) and plain.is_integer() else plain).strip()

    @cached_property
    def _roles(self) -> list[str | None]:
        return roles(self.headers, self.choices)

    @cached_property
    def _id_column(self) -> int:
        return next((self._roles.index(it) for it in ("id", "label") if it in self._roles), 0)

    @cached_property
    def _key_columns(self) -> set[int]:
        """The columns whose cells are single keys.

        Ids are never empty, while some job has no predecessor and some no successor. Two full
        columns of links are the ends of a list of edges.
        """
        full = {at for at, cells in enumerate(self.columns) if not any(map(_is_empty, cells))}
        links = {at for at in full if self._roles[at] in LINK_ROLES}
        return (full - links if len(links) == 1 else full) | {self._id_column}

    @cached_property
    def _keys(self) -> set[Hashable]:
        cells = (cell for column in self._key_columns for cell in self.columns[column])
        return set(filter(is_hashable, cells))

    @cached_property
    def _names(self) -> Names:
        return Names({str(key).strip() for key in self._keys if type(key) in (str, int)})

    @staticmethod
    def _is_opaque(cell: object) -> bool:
        """Whether the reader has no value for `cell`, so that it can only be a key."""
        is_value = isinstance(cell, (str, numbers.Number)) or is_missing(cell)
        return not is_value and nanoseconds(cell) is None


def roles(headers: list[str], choices: list[tuple[str, str]]) -> list[str | None]:
    """Give the role that each header has by the caller's choice, or else by its name alone."""
    if not choices:
        return list(map(_role_of, headers))
    chosen = {header.strip().lower(): role for role, header in choices}
    settled = {role for role, _ in choices}
    by_name = (None if role in settled else role for role in map(_role_of, headers))
    pairs = zip(headers, by_name, strict=True)
    return [chosen.get(header.strip().lower(), role) for header, role in pairs]
