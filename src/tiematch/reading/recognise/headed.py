"""The ways in which a table may be headed, each with a sample of the columns below."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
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
from ..tables.table import TOP_ROWS, Table
from . import headers, lexicon
from .given import Hearing
from .siblings import IMPORT_ID, SiblingTables

MOST_IDLE_COLUMNS = 5_000
"""A wider table is read only if its headings or its cells are names."""
_SAMPLED_ROWS = 200
_SAMPLED_CELLS = 10_000
_FEW_CELLS = 30
_WIDE = 300
_RULED_OUT = 6
"""The oddity from which a row is not tried as a header."""
_FEWEST_POOLED = 3
_MOMENT = re.compile(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[ T,]+[0-9]{1,2}:[0-9]{2}")
_NOT_ANSWERS = ("Survey Preview", "Survey Test", "Spam")
"""Qualtrics marks with these the rows that no respondent sent."""


@dataclass(eq=False)
class Slot:
    """One table among those given. `label` is what a question calls it."""

    label: str
    source: Source
    table: Table
    may_be_skipped: bool = False
    keep: tuple[int, str] | None = None
    """A column, and the text there of the rows that count."""


@dataclass(eq=False)
class Column:
    index: int
    heading: str
    siblings: SiblingTables
    cells: dict[int, str] = field(default_factory=dict)
    """By row of the sample, without those that stand for nothing."""
    memo: dict[str, Any] = field(default_factory=dict)

    def share(self, holds: Callable[[str], object]) -> float:
        return sum(map(bool, map(holds, self.cells.values()))) / max(1, len(self.cells))

    def rough_share(self, holds: Callable[[str], object]) -> float:
        """Of fewer cells, for a test that is slow."""
        texts = list(self.cells.values())[:: len(self.cells) // _FEW_CELLS + 1]
        return sum(map(bool, map(holds, texts))) / max(1, len(texts))

    @cached_property
    def numeric(self) -> float:
        return self.share(is_number)

    @cached_property
    def named(self) -> float:
        """The share of cells that are names which another table has."""
        return self.rough_share(self.siblings.names_in)

    @cached_property
    def holds_names(self) -> bool:
        """Small numbers are names somewhere too often for that to mean anything.

        So is a fact that both sides have under one heading, such as a department.
        """
        kinds = f"{lexicon.NAME}|{lexicon.PERSON}|{lexicon.PLACE}|{lexicon.CHOICE}|[0-9]+"
        is_shared = self.siblings.has(self.heading) and not self.siblings.knows(self.heading)
        is_shared_fact = is_shared and not headers.says(kinds, self.heading)
        return self.numeric < 0.5 and self.named > 0.5 and not (self.is_email or is_shared_fact)

    @cached_property
    def is_remark(self) -> bool:
        return headers.is_remark(self.heading)

    @cached_property
    def is_counts(self) -> bool:
        return self.share(lambda text: folded(text).isdecimal()) == 1

    @cached_property
    def is_email(self) -> bool:
        return self.rough_share(lambda text: re.fullmatch(r"\s*[^@\s]+@[^@\s]+\s*", text)) > 0.5

    @cached_property
    def is_moments(self) -> bool:
        return self.rough_share(_MOMENT.search) > 0.5

    @cached_property
    def distinct(self) -> set[str]:
        return set(map(folded, self.cells.values()))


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
        headed = [c.index for c in filled if headers.is_time(c.heading)]
        unheaded = [
            c.index for c in filled if c.is_moments and not headers.says("birth", c.heading)
        ]
        return max(headed or unheaded, default=None)

    @cached_property
    def pooled(self) -> list[int]:
        """In a lone table: columns side by side that draw on one set of texts, none twice a row."""
        runs: list[list[Column]] = [[]]
        for column in self.free[1:_WIDE] if self.header and not self.siblings else ():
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

    def misplacement(self, columns: Iterable[int], fits: Callable[[str], object]) -> float:
        """The penalty for a first row unlike the rest, or a skipped row like them."""
        data = set(columns)

        def share(*rows: Mapping[int, str]) -> float | None:
            found = [
                bool(fits(t))
                for row in rows
                for c, t in row.items()
                if c in data and not means_nothing(t)
            ]
            return sum(found) / len(found) if found else None

        rest = share(*map(self.sample.cells, range(1, min(len(self.sample), 6))))
        first = share(self.sample.cells(0))
        penalty = 0.0 if first is None or rest is None else 3 * max(0, rest - first)
        return penalty + sum(0.7 + 5 * (share(row) or 0) for row in self.skipped if len(row) > 1)

    def header_likeness_to_data(
        self, columns: Iterable[int], fits: Callable[[str], object]
    ) -> float:
        data = set(columns)
        cells = [t for row in self.header_cells[-1:] for c, t in row.items() if c in data]
        return sum(map(bool, map(fits, cells))) / max(1, len(cells))

    @cached_property
    def oddity(self) -> float:
        """The penalty for a header that is like the rows below, or narrower than one above."""
        if not self.header_cells:
            return 0
        top = list(self.header_cells[-1].items())[:_WIDE]
        alike = [folded(t) in self.columns[c].distinct for c, t in top if not is_number(t)]
        is_under_a_header = any(
            len(row) >= max(3, len(self.header)) and not any(map(is_number, row.values()))
            for row in self.skipped[-2:]
        )
        is_under_choices = any(
            len(row) >= len(self.header) > 1 and any(map(headers.is_choices, row.values()))
            for row in self.skipped[-1:]
        )
        lists = (pieces(text[:2000]) for _, text in top if not self.siblings.knows(text))
        if is_under_choices and any(map(self.siblings.knows, (own[0] for own in lists if own[1:]))):
            return _RULED_OUT  # Someone's list, with a slip in it.
        if len(self.header) == 1 and len(self.columns) > 1:
            return 3  # A title.
        has_data = any(is_number(t) or self.siblings.knows(t) or _MOMENT.search(t) for _, t in top)
        return (
            3 * any(alike) + 3 * (is_under_a_header and has_data) + 0.3 * len(self.header_rows[1:])
        )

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
    table = slot.table
    _require_meaning(table, siblings)
    wide, widths = table.first_wide_row(), np.diff(table.start[: TOP_ROWS + 1])
    marked = [
        r for r in range(1, len(widths)) if table.text_of(table.start[r]).startswith(IMPORT_ID)
    ]
    ways: list[tuple[tuple[int, ...], int]]
    if marked:
        ways = [((marked[0] - 1,), marked[0] + 1)]
    elif wide + 1 < len(table) and "Open-Ended Response" in table.cells(wide + 1).values():
        ways = [((wide, wide + 1), wide + 2)]  # SurveyMonkey's two rows.
    elif _is_plainly_a_header(table, wide, siblings):
        ways = [((wide,), wide + 1)]
    else:
        fullest = int(np.argmax(widths >= 0.8 * widths.max()))
        near = range(max(0, wide - 2), wide + (3 if table.width < _WIDE else 1))
        ways = [((row,), row + 1) for row in sorted({*near, fullest}) if row < len(table)]
        ways += [
            ((row, row + 1), row + 2)
            for row in range(max(0, wide - 1), wide + 1)
            if row + 2 < len(table) and _may_head_too(table, row + 1, siblings)
        ]
        lone = (
            row
            for row in range(wide)
            if widths[row] > 1 or siblings.knows(table.text_of(table.start[row]))
        )
        top = list(table.cells(wide).values())[1:20]
        if not any(headers.choice_number(text) and not siblings.knows(text) for text in top):
            ways.append(((), next(lone, wide)))
    found = [HeadedTable(slot, *way, siblings, hearing) for way in ways if way[1] < len(table)]
    found = [headed for headed in found if len(headed.body)]
    return [headed for headed in found if headed.oddity < _RULED_OUT]


def _is_plainly_a_header(table: Table, row: int, siblings: SiblingTables) -> bool:
    """It numbers choices, with names below; or it is all words, over many rows with numbers."""
    if len(table) > _SAMPLED_ROWS and not row:
        rows = [list(table.cells(at).values())[:_WIDE] for at in range(4)]
        counts = [sum(map(is_number, texts)) for texts in rows]
        if not counts[0] and all(counts[1:]) and len(set(map(len, rows))) == 1:
            return any(map(headers.is_value, rows[0]))
    below = table.cells(row + 1) if row + 1 < len(table) else {}
    numbered = [
        column
        for column, text in list(table.cells(row).items())[:_WIDE]
        if headers.choice_number(text) and not siblings.knows(text)
    ]
    return len(numbered) > 1 and bool(siblings.names_in(below.get(numbered[0], "\0")))


def _may_head_too(table: Table, row: int, siblings: SiblingTables) -> bool:
    """A second header row fills gaps in the first, or has SurveyMonkey's word for an answer."""
    upper, lower = table.cells(row - 1), table.cells(row)
    if any(text.strip().endswith("Response") for text in lower.values()):
        return True
    if len(upper) == 1 and min(upper) <= min(lower):
        return False  # A title.
    return bool(lower.keys() - upper.keys()) and not siblings.knows(lower.get(0, ""))


def _require_meaning(table: Table, siblings: SiblingTables) -> None:
    if len(table.used_columns) > MOST_IDLE_COLUMNS:
        top = table.rows(0, table.first_wide_row() + 2)
        far = np.flatnonzero(table.column > MOST_IDLE_COLUMNS)
        samples = (top.within(top.used_columns[-50:]), far[:: len(far) // 100 + 1])
        found = [headers.prompted(text) or ("", text) for text in top.texts_of(samples[0])]
        shares = [
            np.mean([bool(siblings.names_in(text)) for text in texts] or [False])
            for texts in ([name for _, name in found], table.texts_of(samples[1]))
        ]
        if max(shares) < 0.4:
            raise InputError(
                f"{table.name}: it has {len(table.used_columns):,} columns, and the limit is "
                f"{MOST_IDLE_COLUMNS:,} unless they name agents; delete those that are not needed"
            )
