"""The ways in which a table may be headed, each with a sample of the columns below."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import InputError, Place
from ...words import listed, quoted
from ..build.ties import pieces
from ..plan import AGENT_ROLES, Role, Source
from ..tables.cells import folded, folded_all, means_nothing
from ..tables.header import body_of, column_keys, headings
from ..tables.numbers import is_number
from ..tables.table import Table
from . import headers, lexicon
from .column import MOMENT
from .column import Column as Column
from .given import Hearing
from .header_rows import WIDE, header_rows
from .siblings import SiblingTables
from .weights import CONTRADICTION, RULED_OUT

_SAMPLED_ROWS = 200
_SAMPLED_CELLS = 10_000
_SECOND_HEADER_ROW = 0.3
"""The penalty for a header of two rows, which is the rarer kind."""
_FEWEST_POOLED = 3
_NOT_ANSWERS = ("Survey Preview", "Survey Test", "Spam")
"""Qualtrics marks with these the rows that no respondent sent."""
_ARRAY = re.compile(r"\[(?:\s*(?:[0-9]+|'[^']*'|\"[^\"]*\")\s*,){2}.*\]")
"""A program's list, which is no heading."""


@dataclass(eq=False)
class Slot:
    """One table among those given. `label` is what a question calls it."""

    label: str
    source: Source
    table: Table
    may_be_skipped: bool = False
    keep: tuple[int, str] | None = None
    """A column, and the text there of the rows that count."""


class HeadedTable:
    """`rows` are those of the header, and the body begins at `first`; both count from 0."""

    def __init__(
        self,
        slot: Slot,
        rows: tuple[int, ...],
        first: int,
        siblings: SiblingTables,
        hearing: Hearing,
    ) -> None:
        table = slot.table
        self.slot, self.siblings, self.hearing = slot, siblings, hearing
        self.header_rows = tuple(int(table.row_number[row]) for row in rows)
        self.first_row = int(table.row_number[first - 1] + 1 if rows else table.row_number[first])
        self.header = headings(table, self.header_rows)
        self.header_cells = [table.cells(row) for row in rows]
        self.skipped = [table.cells(row) for row in range(rows[0] if rows else first)]
        self.memo: dict[str, Any] = {}
        self.drop: dict[int, tuple[str, ...]] = {}
        self.capacity_row: tuple[int, str] | None = None
        self.skip_rows = self._rows_to_skip()
        self.body = self._rows_of_agents(body_of(table, self.header_rows, self.first_row))
        self.sample = _sample(self.body)
        self.columns = self._profiles()
        self.keys = column_keys(self.header, self.columns)
        self.told = dict(self._told_roles())
        """The roles that the user has given to columns."""

    def _rows_to_skip(self) -> tuple[int, ...]:
        numbers = (self.hearing.answer_to(self.topic("skipped rows")) or "").split()
        if not all(re.fullmatch("[1-9][0-9]{0,8}", number) for number in numbers):
            raise InputError("write the rows to skip as numbers with spaces between, such as 4 7")
        return tuple(map(int, numbers))

    def _rows_of_agents(self, body: Table) -> Table:
        if self.skip_rows:
            body = body.only_rows(~np.isin(body.row_number, self.skip_rows))
        kept = np.ones(len(body), bool)
        if self.slot.keep:
            column, text = self.slot.keep
            kept = np.array(folded_all(body.column_texts(column)), object) == folded(text)
        for row in sorted(r for r in {0, 1, len(body) - 2, len(body) - 1} if 0 <= r < len(body)):
            column, label = int(body.column[body.start[row]]), body.text_of(body.start[row])
            is_last = 0 < row == len(body) - 1
            is_seats = headers.says_only(lexicon.CAPACITY, label) and folded(label) not in (
                "max",
                "cap",
            )
            if (is_seats or (is_last and headers.is_total(label))) and not self.siblings.knows(
                label
            ):
                if is_seats and self.header and len(body) > 1:
                    self.capacity_row, kept[row] = (column, label), False
                elif not is_seats:
                    self.drop[column], kept[row] = (label,), False
        for column, heading in self.header.items():
            if heading in ("Status", "Response Type") and body.within([column]).size:
                texts = body.column_texts(column)
                if "IP Address" in texts or set(texts) & set(_NOT_ANSWERS):
                    self.drop[column] = _NOT_ANSWERS
                    kept &= ~np.isin(texts, _NOT_ANSWERS)
        return body if kept.all() else body.only_rows(kept)

    def _profiles(self) -> dict[int, Column]:
        body, sample = self.body, self.sample
        indices = sorted({*self.header, *body.used_columns})
        columns = {c: Column(c, self.header.get(c, ""), self.siblings) for c in indices}
        blank = {
            t for t in sample.distinct_texts() if means_nothing(t) and not self.siblings.has(t)
        }
        texts = sample.texts_of(np.arange(len(sample.code)))
        for row, column, text in zip(
            sample.row.tolist(), sample.column.tolist(), texts, strict=True
        ):
            if text not in blank:
                columns[column].cells[row] = text
        for column in sorted(set(body.used_columns) - set(sample.used_columns))[:20]:
            rare = body.texts_of(body.within([column])[:20])
            columns[column].cells = dict(enumerate(rare, len(sample)))
        return columns

    def _told_roles(self) -> Iterator[tuple[int, Role]]:
        for column, key in self.keys.items() if self.hearing.given.answer else ():
            if (text := self.hearing.answer_to(key, self.column_topic(column))) is not None:
                if (role := Role.parsed(text)) is None:
                    roles = listed(["choice 2", "value of NAME", *AGENT_ROLES], 20, "or")
                    raise InputError(f"{quoted(text)} is not a role for {quoted(key)}; use {roles}")
                yield column, role

    def topic(self, what: str) -> str:
        return f"{what} of {self.slot.label}"

    def own_heading(self, column: int) -> str:
        """Without a row above that groups it: "Minimum" for "Limits - Minimum"."""
        lowest = self.header_cells[-1] if len(self.header_cells) > 1 else {}
        return lowest.get(column) or self.header.get(column, "")

    def column_topic(self, column: int) -> str:
        return f"{self.keys[column]} in {self.slot.label}"

    def place(self, column: int) -> Place:
        return self.body.place_at(max(self.header_rows, default=self.first_row), column)

    @cached_property
    def free(self) -> list[Column]:
        """The columns whose role is for us to find."""
        return [column for column in self.columns.values() if column.index not in self.told]

    def told_as(self, *kinds: str) -> dict[int, Role]:
        return {column: role for column, role in self.told.items() if role.kind in kinds}

    @cached_property
    def time_column(self) -> int | None:
        """When each row was sent. A form's start time will not do."""
        filled = [c for c in self.free if c.cells and c.heading]
        times = [
            c
            for c in filled
            if headers.is_time(c.heading) or (c.is_moments and not headers.says("birth", c.heading))
        ]
        return max(times, key=_as_the_time_sent).index if times else None

    @cached_property
    def pooled(self) -> list[int]:
        """In a lone table: columns side by side that draw on one set of texts, none twice a row."""
        runs: list[list[Column]] = [[]]
        for column in self.free[1:WIDE] if self.header and not self.siblings else ():
            if not column.heading or column.numeric > 0.5 or len(column.distinct) < _FEWEST_POOLED:
                runs.append([])
            elif runs[-1] and _share_a_pool(column, runs[-1]):
                runs[-1].append(column)
            else:
                runs.append([column])
        longest = max(runs, key=len)
        while longest and (before := self.columns.get(longest[0].index - 1)):
            if before.index in self.told or not _share_a_pool(before, longest):
                break
            longest.insert(0, before)
        return [column.index for column in longest] if len(longest) >= _FEWEST_POOLED else []

    @cached_property
    def oddity(self) -> float:
        """The penalty for a header that is like the rows below, or narrower than one above."""
        if not self.header_cells:
            return 0
        top = list(self.header_cells[-1].items())[:WIDE]
        alike = [folded(t) in self.columns[c].distinct for c, t in top if not is_number(t)]
        is_under_a_header = any(
            len(row) >= max(3, len(self.header)) and not any(map(is_number, row.values()))
            for row in self.skipped[-2:]
        )
        is_under_choices = any(
            len(row) >= len(self.header) > 1 and any(map(headers.is_choices, row.values()))
            for row in self.skipped[-1:]
        )
        if any(_ARRAY.fullmatch(text) and not self.siblings.knows(text) for _, text in top):
            return RULED_OUT
        lists = (pieces(text[:2000]) for _, text in top if not self.siblings.knows(text))
        if is_under_choices and any(map(self.siblings.knows, (own[0] for own in lists if own[1:]))):
            return RULED_OUT  # Someone's list, with a slip in it.
        if len(self.header) == 1 and len(self.columns) > 1:
            return CONTRADICTION  # A title.
        has_data = any(is_number(t) or self.siblings.knows(t) or MOMENT.search(t) for _, t in top)
        contradictions = any(alike) + (is_under_a_header and has_data)
        return CONTRADICTION * contradictions + _SECOND_HEADER_ROW * len(self.header_rows[1:])

    @cached_property
    def title(self) -> str:
        return " ".join(" ".join(text.split()) for row in self.skipped for text in row.values())


def _share_a_pool(column: Column, run: list[Column]) -> bool:
    pool = set[str]().union(*(other.distinct for other in run))
    repeats = sum(any(o.cells.get(row) == text for o in run) for row, text in column.cells.items())
    return 3 * len(column.distinct & pool) > len(column.distinct) and 8 * repeats < len(
        column.cells
    )


def _sample(body: Table) -> Table:
    """The first rows, and as many from all over: exports are often sorted."""
    rows = min(_SAMPLED_ROWS, 6 + _SAMPLED_CELLS * len(body) // max(1, len(body.code)))
    if len(body) <= rows:
        return body
    kept = np.zeros(len(body), bool)
    kept[: rows // 2] = kept[np.linspace(0, len(body) - 1, rows // 2).astype(int)] = True
    return body.only_rows(kept)


def ways_to_head(slot: Slot, siblings: SiblingTables, hearing: Hearing) -> list[HeadedTable]:
    ways = header_rows(slot.table, siblings)
    found = [HeadedTable(slot, rows, first, siblings, hearing) for rows, first in ways]
    return [headed for headed in found if len(headed.body) and headed.oddity < RULED_OUT]


def _as_the_time_sent(column: Column) -> tuple[int, ...]:
    """The grounds for taking it so, weightiest first. Of equals, the last column is the latest."""
    has_digits = column.rough_share(lambda text: any(map(str.isdigit, text))) > 0.5
    # A survey's own "End Date" has the hour too.
    is_a_day_that_ends = headers.says("end date", column.heading) and not column.is_moments
    return (
        has_digits,
        not headers.is_planned(column.heading),
        headers.is_time(column.heading) and not is_a_day_that_ends,
        column.is_moments,
        headers.says(lexicon.SENT, column.heading),
        column.index,
    )
