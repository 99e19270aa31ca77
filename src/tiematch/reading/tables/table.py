"""The one table that delimited text, sheets and data frames all become."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count, islice
from typing import Any

import numpy as np

from ...engine.arrays import Array, int32, offsets, owners
from ...errors import InputError, Place
from .cells import cleaned

MAX_CELLS = 2_000_000_000
TOP_ROWS = 30
"""How far down a header is looked for."""
_ROWS_AT_ONCE = 256
NumberedRow = tuple[int, dict[int, str]]
"""A row's number as a spreadsheet shows it, and its text in each column."""


@dataclass(frozen=True, eq=False)
class Table:
    """The cells that are not blank, in reading order; rows without any are left out.

    Row r has the cells `start[r]:start[r + 1]`. Each distinct text is kept once and a cell holds
    its code, so a text is parsed once however many cells repeat it.
    """

    name: str
    """The file, and the sheet if any, for messages."""
    title: str
    """What the user called it: the sheet's name or the file's stem."""
    texts: list[str]
    row_number: Array
    """As a spreadsheet shows it."""
    start: Array
    column: Array
    code: Array
    comma_is_likely: bool = False
    """Whether it comes from where the decimal mark is a comma."""
    integers: frozenset[str] = frozenset()
    """The texts that were integers in a data frame."""
    is_turned: bool = False
    """Whether its rows are the file's columns."""
    notices: tuple[str, ...] = ()
    """What was done to the file's cells to make it."""

    @classmethod
    def of(cls, name: str, title: str, rows: Iterable[Sequence[str]]) -> "Table":
        codes: defaultdict[str, int] = defaultdict(count().__next__)
        widths: list[int] = []
        rest, parts, total = iter(rows), [np.zeros(0, np.int32)], 0
        while batch := list(islice(rest, _ROWS_AT_ONCE)):
            widths += map(len, batch)
            parts.append(np.fromiter(map(codes.__getitem__, chain.from_iterable(batch)), np.int32))
            total += len(parts[-1])
            if total > MAX_CELLS:
                raise InputError(f"{name}: too large; the limit is {MAX_CELLS:,} cells")
        return cls.of_codes(name, title, list(codes), np.concatenate(parts), widths)

    @classmethod
    def of_codes(cls, name: str, title: str, texts: list[str], code: Array, widths: Any) -> "Table":
        start = offsets(widths)
        column = np.arange(len(code), dtype=np.int32) - np.repeat(start[:-1], np.diff(start))
        stripped = map(str.strip if all(map(str.isascii, texts)) else cleaned, texts)
        filled = np.fromiter(map(bool, stripped), bool, len(texts))
        if not filled.all():
            kept = filled[code]
            start, column, code = offsets(kept)[start], column[kept], code[kept]
        rows_kept = np.flatnonzero(np.diff(start))
        start = np.append(start[rows_kept], start[-1:])
        return cls(name, title, texts, rows_kept + 1, start, column, code)

    def __len__(self) -> int:
        return len(self.row_number)

    @cached_property
    def row(self) -> Array:
        """The row of each cell."""
        return owners(self.start)

    def rows(self, first: int, end: int | None = None) -> "Table":
        end = len(self) if end is None else min(end, len(self))
        first = min(first, end)
        cells = slice(self.start[first], self.start[end])
        return replace(
            self,
            row_number=self.row_number[first:end],
            start=self.start[first : end + 1] - self.start[first],
            column=self.column[cells],
            code=self.code[cells],
        )

    def only_rows(self, kept: Array) -> "Table":
        cells = kept[self.row]
        return replace(
            self,
            row_number=self.row_number[kept],
            start=offsets(np.diff(self.start)[kept]),
            column=self.column[cells],
            code=self.code[cells],
        )

    def only_cells(self, kept: Array) -> "Table":
        sizes = np.bincount(self.row[kept], minlength=len(self))
        return replace(
            self,
            row_number=self.row_number[sizes > 0],
            start=offsets(sizes[sizes > 0]),
            column=self.column[kept],
            code=self.code[kept],
        )

    def numbered_rows(self) -> list[NumberedRow]:
        return [(number, self.cells(row)) for row, number in enumerate(self.row_number.tolist())]

    def with_rows(self, rows: Iterable[NumberedRow]) -> "Table":
        """These in place of its own."""
        codes: dict[str, int] = {}
        numbers, sizes, columns, coded = [], [], [], []
        for number, cells in rows:
            if own := sorted(item for item in cells.items() if cleaned(item[1])):
                numbers.append(number)
                sizes.append(len(own))
                columns += [column for column, _ in own]
                coded += [codes.setdefault(text, len(codes)) for _, text in own]
        return replace(
            self,
            texts=list(codes),
            row_number=np.array(numbers, int),
            start=offsets(sizes),
            column=int32(columns),
            code=int32(coded),
        )

    def noting(self, notice: str) -> "Table":
        return replace(self, notices=(*self.notices, f"{self.name}: {notice}"))

    def without_copies(self, codes: Array) -> "Table":
        """Without the rows that have just these cells, if those are several."""
        if len(codes) < 2:
            return self
        alike = np.flatnonzero(self.code[self.start[:-1]] == codes[0]).tolist()
        copies = [row for row in alike if np.array_equal(self.rows(row, row + 1).code, codes)]
        return self.only_rows(~np.isin(np.arange(len(self)), copies)) if copies else self

    def cells(self, row: int) -> dict[int, str]:
        """The text in each column of one row."""
        span = slice(self.start[row], self.start[row + 1])
        texts = [self.texts[code] for code in self.code[span].tolist()]
        return dict(zip(self.column[span].tolist(), texts, strict=True))

    def within(self, columns: Iterable[int]) -> Array:
        """The cells that lie in these columns."""
        wanted = list(columns)
        if len(wanted) == 1:
            return np.flatnonzero(self.column == wanted[0])
        flags = np.zeros(max([self.width, *wanted]) + 1, bool)
        flags[wanted] = True
        return np.flatnonzero(flags[self.column])

    @cached_property
    def width(self) -> int:
        return int(self.column.max(initial=-1)) + 1

    @cached_property
    def used_columns(self) -> list[int]:
        if len(self.code) == len(self) * self.width:
            return list(range(self.width))
        columns: list[int] = np.flatnonzero(np.bincount(self.column)).tolist()
        return columns

    def column_texts(self, column: int) -> list[str]:
        """One for each row; empty where the cell is."""
        cells = self.within([column])
        codes = np.full(len(self), len(self.texts))
        codes[self.row[cells]] = self.code[cells]
        return list(map([*self.texts, ""].__getitem__, codes.tolist()))

    def turned(self) -> "Table":
        order = np.argsort(self.column, kind="stable")
        sizes = np.bincount(self.column)
        return replace(
            self,
            row_number=np.flatnonzero(sizes) + 1,
            start=offsets(sizes[sizes > 0]),
            column=int32(self.row_number - 1)[self.row][order],
            code=self.code[order],
            is_turned=not self.is_turned,
        )

    def texts_of(self, cells: Array) -> list[str]:
        return list(map(self.texts.__getitem__, self.code[cells].tolist()))

    def distinct_texts(self, cells: Array | slice = slice(None)) -> list[str]:
        used = np.zeros(len(self.texts), bool)
        used[self.code[cells]] = True
        return list(map(self.texts.__getitem__, np.flatnonzero(used).tolist()))

    def first_wide_row(self) -> int:
        """Where the title ends: a title has a cell or two, and the table below it has more."""
        top = self.rows(0, TOP_ROWS)
        widths, last = np.diff(top.start), top.column[top.start[1:] - 1]
        no_corner = (top.column[top.start[:-1]] > top.column.min()) & (last == last.max())
        return int(np.argmax((widths >= min(3, widths.max())) | (no_corner & (widths >= last))))

    def place(self, row: int, column: int) -> Place:
        return self.place_at(int(self.row_number[row]), column)

    def place_at(self, row_number: int, column: int) -> Place:
        if self.is_turned:
            return Place(self.name, column + 1, row_number - 1)
        return Place(self.name, row_number, column)

    def place_of(self, cell: int) -> Place:
        return self.place(int(self.row[cell]), int(self.column[cell]))

    def text_of(self, cell: int) -> str:
        return self.texts[int(self.code[cell])]
