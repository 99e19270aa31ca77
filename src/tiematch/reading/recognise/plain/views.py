"""A sample of a table under each frame that might fit it, with what each column holds."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property

from ....errors import InputError
from ...build import lone_names
from ...tables.cells import cleaned, folded, folded_all, means_nothing
from ...tables.numbers import is_number
from ...tables.sources import Sources
from ...tables.table import Table
from .. import headers, scales
from ..headed import Slot
from .reading import Frame

_SAMPLED_CELLS = 1_500
_FEWEST_SAMPLED_ROWS, _MOST_SAMPLED_ROWS = 8, 80
_RUN = 4
_MOST_COLUMNS = 2_000
_MOST_CELLS_TURNED, _MOST_ROWS_TURNED = 50_000, 200
_LONGEST_CELL = 1_000
_MOST_ROWS_ABOVE = 4
_CLOCK = re.compile(r"[0-9][-/.][0-9]+[ t,]+[0-9]{1,2}:[0-9]{2}")


def stem(text: str) -> str:
    """What "p1" and "p17" share."""
    return re.sub(r"[0-9]+", "#", text)


class Strip:
    """One column. `cells` has a folded text for each sampled row, or "" for a blank."""

    def __init__(self, index: int, heading: str, cells: list[str], body: Table) -> None:
        self.index, self.heading, self.cells, self._body = index, heading, cells, body
        self.filled = list(filter(None, cells))
        self.distinct = set(self.filled)

    @cached_property
    def everything(self) -> set[str]:
        """Its texts in all the rows, not only those sampled."""
        return set(folded_all(self._body.distinct_texts(self._body.within([self.index]))))

    @cached_property
    def numbers(self) -> list[float]:
        texts = (text for text in self.filled if re.fullmatch(r"-?[0-9]{1,15}(?:\.[0-9]+)?", text))
        return list(map(float, texts))

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(map(is_number, self.filled)) > len(self.filled)

    @cached_property
    def valued(self) -> float:
        """The share of its cells that are numbers, or words such as "yes" and "maybe"."""
        return sum(map(scales.is_value, self.filled)) / max(1, len(self.filled))

    @cached_property
    def is_times(self) -> bool:
        dated = sum(bool(_CLOCK.search(text)) for text in self.filled)
        return headers.is_time(self.heading) or 2 * dated > len(self.filled)

    @cached_property
    def shape(self) -> str:
        """The stem that most of its cells have, if there is one."""
        commonest, times = (Counter(map(stem, self.filled)).most_common(1) or [("", 0)])[0]
        return commonest if 2 * times > len(self.filled) and "#" in commonest else ""

    @cached_property
    def family(self) -> str:
        """What its heading shares with those of the other choices."""
        numbered = headers.choice_number(self.heading)
        return numbered[1] if numbered else stem(folded(self.heading))

    @cached_property
    def split(self) -> Callable[[str], list[str]]:
        return lone_names.splitter(self.filled, is_list=True)

    @cached_property
    def lists(self) -> list[list[str]]:
        """Each sampled cell, taken as a whole list."""
        return list(map(self.split, self.cells))

    @cached_property
    def ties(self) -> list[list[str]]:
        """Each sampled cell as equally liked names; empty unless many cells have several."""
        found = list(map(lone_names.splitter(self.filled, is_list=False), self.cells))
        return found if 4 * sum(len(own) > 1 for own in found) > len(self.filled) else []

    @cached_property
    def names(self) -> list[str]:
        """All that it mentions, as a column of choices."""
        return [name for own in self.ties for name in own] or self.filled


class View:
    def __init__(self, slot: Slot, frame: Frame, table: Table, skips_data: bool) -> None:
        """`table` begins at the frame's top. `skips_data` if a row above that might be an agent."""
        self.slot, self.frame, self.skips_data = slot, frame, skips_data
        self.top = {c: cleaned(text) for c, text in table.cells(0).items()}
        body = table.rows(int(frame.header))
        self.size = len(body)
        count = min(_MOST_SAMPLED_ROWS, _FEWEST_SAMPLED_ROWS + _SAMPLED_CELLS // table.width)
        self.rows = min(count, self.size)
        # In runs, so that the rows of one agent in a list of pairs are seen together.
        places = (at - at % _RUN for at in range(self.rows))
        starts = [first * self.size // self.rows for first in places]
        spread = (body.cells(start + at % _RUN) for at, start in enumerate(starts))
        rows = [{c: _text(cell) for c, cell in row.items()} for row in spread]
        self.strips = {
            c: Strip(c, self.top.get(c, "") * frame.header, [r.get(c, "") for r in rows], body)
            for c in table.used_columns[:_MOST_COLUMNS]
        }

    @cached_property
    def filled_strips(self) -> list[Strip]:
        return [strip for strip in self.strips.values() if strip.filled]


def _text(cell: str) -> str:
    if len(cell) > _LONGEST_CELL:
        cell = cell[:_LONGEST_CELL].rpartition(",")[0] or cell[:_LONGEST_CELL]
    return "" if means_nothing(cell) else folded(cell)


def views_of(slot: Slot, sources: Sources) -> Iterator[View]:
    may_be_spaced = slot.table.width == 1 and bool(slot.source.delimiter)
    for spaces in dict.fromkeys((False, may_be_spaced)):
        for turned in (False, True):
            frame = Frame(turned=turned, spaces=spaces)
            with suppress(InputError):
                upright = Frame(spaces=spaces).applied_to(slot, sources).table
                if spaces and upright.width == 1:
                    continue
                if not turned or _may_be_turned(upright):
                    yield from _from_each_top(slot, frame, frame.applied_to(slot, sources).table)


def _may_be_turned(table: Table) -> bool:
    is_small = len(table.code) <= _MOST_CELLS_TURNED and len(table) <= _MOST_ROWS_TURNED
    return table.width > 1 and is_small


def _from_each_top(slot: Slot, frame: Frame, table: Table) -> Iterator[View]:
    """Below any title or line of counts, and one row further down."""
    first = 0
    while first < min(_MOST_ROWS_ABOVE, len(table) - 2) and _is_no_row(table, first):
        first += 1
    for start in (first, first + 1)[: 1 if frame.turned else 2]:
        top = int(table.row_number[start]) if 0 < start < len(table) else 0
        skips_data = start > first and not _only_counts_columns(table, first)
        for header in (True, False)[: 1 if start > first else 2]:
            if len(table) > start + header:
                own = frame._replace(header=header, top=top)
                yield View(slot, own, table.rows(start), skips_data)


def _is_no_row(table: Table, row: int) -> bool:
    """A title, or a line of counts such as "12 4", over a wider table."""
    cells, below = table.cells(row), table.rows(row + 1, row + 1 + _MOST_ROWS_ABOVE)
    if len(cells) == 1:
        is_a_corner = row == 0 and below.width > 1 and headers.noun(*cells.values()) is not None
        is_over_values = all(map(is_number, list(below.cells(0).values())[1:]))
        return below.width > 1 and not (is_a_corner and is_over_values)
    return len(cells) <= 3 and len(cells) < below.width and all(map(is_number, cells.values()))


def _only_counts_columns(table: Table, row: int) -> bool:
    return all(cleaned(text) == str(column) for column, text in table.cells(row).items())
