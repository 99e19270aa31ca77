"""What the other tables of a market say about one: which texts may be names."""

import re
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ..build.ties import SAMPLED_LENGTH, pieces, splits_into
from ..tables.cells import cleaned, folded, folded_all
from ..tables.numbers import is_number
from ..tables.table import Table
from . import headers, lexicon

IMPORT_ID = '{"ImportId"'
"""How the cells of the third header row of a Qualtrics export begin."""
_MOST_HEADINGS_PARSED = 5_000
_MANY_TEXTS = 100_000
_SAMPLED_ROWS = 200


class Vocabulary:
    """One table's texts, folded: those that are surely in its body, and those of its top rows."""

    def __init__(self, table: Table) -> None:
        self._table = table
        wide = table.first_wide_row()
        rows = range(wide + 1, min(wide + 3, len(table) - 1))
        self._top = max((row for row in rows if _is_heading_row(table, row)), default=wide) + 1

    @cached_property
    def body(self) -> set[str]:
        table = self._table
        end = len(table) - headers.is_total(table.text_of(table.start[-2]))
        codes = table.code[table.start[self._top] : table.start[max(end, self._top)]]
        if len(table.texts) > _MANY_TEXTS:
            # Most of a large table's texts may be ties, which are no use as names.
            top = table.rows(0, _SAMPLED_ROWS)
            has_ties = [bool(re.search("[;|=]", t)) for t in top.texts_of(np.arange(len(top.code)))]
            is_plain = np.bincount(top.column, has_ties, table.width) < 3
            is_kept = is_plain[table.column] | (table.row < _SAMPLED_ROWS)
            codes = codes[is_kept[table.start[self._top] :][: len(codes)]]
        used = np.flatnonzero(np.bincount(codes)).tolist()
        return set(folded_all(list(map(table.texts.__getitem__, used))))

    def listing(self, count: int) -> list[str] | None:
        """Its first column, if that has this many names, with or without a heading."""
        table = self._table
        if len(table) - count not in (0, 1):
            return None
        names = [cleaned(text) for text in table.column_texts(table.used_columns[0])]
        is_headed = table.width > 1 and not any(map(is_number, table.cells(0).values()))
        is_fit = table.width == 1 or is_headed == (len(table) > count)
        return names[-count:] if is_fit and all(names) and not any(map(is_number, names)) else None

    def under(self, heading: str) -> set[str]:
        """The first texts of the columns with this heading, and their parts."""
        top = self._table.rows(0, self._top)
        cells = zip(top.column.tolist(), top.texts_of(np.arange(len(top.code))), strict=True)
        body = self._table.rows(self._top, self._top + _SAMPLED_ROWS)
        own = [column for column, text in cells if folded(text) == folded(heading)]
        return _with_parts(body.distinct_texts(body.within(own))) if own else set()

    @cached_property
    def top(self) -> set[str]:
        texts = self._table.rows(0, self._top).distinct_texts()
        asked = filter(None, map(headers.prompted, texts[:_MOST_HEADINGS_PARSED]))
        return set(folded_all([*texts, *(name for _, name in asked)]))


def _with_parts(texts: Iterable[str]) -> set[str]:
    return {folded(part) for text in texts for part in (text, *pieces(text[:SAMPLED_LENGTH]))}


def _is_heading_row(table: Table, row: int) -> bool:
    texts = list(table.cells(row).values())[:100]
    signs = f"{lexicon.IDENTITY}|{lexicon.TIME}|{lexicon.FORM_RECORD}|response|rank"
    return texts[0].startswith(IMPORT_ID) or sum(headers.says(signs, t) for t in texts) > 1


class SiblingTables:
    def __init__(self, others: list[Vocabulary], names: set[str]) -> None:
        """`names` are those of a whole market that came with the tables."""
        self._others, self._names = others, names
        self._found: dict[str, int] = {}

    def __bool__(self) -> bool:
        return bool(self._others or self._names)

    def __len__(self) -> int:
        return len(self._others)

    def knows(self, text: str) -> bool:
        """Whether it stands in the body of another table."""
        key = folded(text)
        return key in self._names or any(key in other.body for other in self._others)

    def has(self, text: str) -> bool:
        """Whether it stands anywhere in another table."""
        return any(folded(text) in other.top for other in self._others) or self.knows(text)

    def have_under(self, heading: str, texts: Iterable[str]) -> bool:
        """Whether another table has any of these texts under that heading, or has none there."""
        theirs = set[str]().union(*(other.under(heading) for other in self._others))
        return not theirs or not theirs.isdisjoint(_with_parts(texts))

    def names_in(self, cell: str) -> int:
        """How many names a cell holds, if it holds nothing else."""
        if cell not in self._found:
            self._found[cell] = len(splits_into(cell[:2000], self.has))
        return self._found[cell]

    def listing(self, count: int) -> list[str] | None:
        return next(filter(None, (other.listing(count) for other in self._others)), None)

    def shares_header(self, header: dict[int, str]) -> bool:
        """Two grids that lie the same way name the columns' agents in their headers only."""
        keys = set(folded_all(list(header.values())))
        return any(2 * len(keys & other.top) > len(keys) for other in self._others)
