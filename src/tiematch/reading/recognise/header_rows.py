"""Which rows of a table may be its header."""

import numpy as np

from ...errors import InputError
from ..tables.numbers import is_number
from ..tables.table import TOP_ROWS, Table
from . import headers
from .siblings import IMPORT_ID, SiblingTables

MOST_IDLE_COLUMNS = 5_000
"""A wider table is read only if its headings or its cells are names."""
WIDE = 300
"""The most cells of a row that are looked at."""
_MANY_ROWS = 200


def header_rows(table: Table, siblings: SiblingTables) -> list[tuple[tuple[int, ...], int]]:
    """Each guess at the rows of the header, with the first row of the body; both count from 0."""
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
        near = range(max(0, wide - 2), wide + (3 if table.width < WIDE else 1))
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
    return [(rows, first) for rows, first in ways if first < len(table)]


def _is_plainly_a_header(table: Table, row: int, siblings: SiblingTables) -> bool:
    """It numbers choices, with names below; or it is all words, over many rows with numbers."""
    if len(table) > _MANY_ROWS and not row:
        rows = [list(table.cells(at).values())[:WIDE] for at in range(4)]
        counts = [sum(map(is_number, texts)) for texts in rows]
        if not counts[0] and all(counts[1:]) and len(set(map(len, rows))) == 1:
            return any(map(headers.is_value, rows[0]))
    below = table.cells(row + 1) if row + 1 < len(table) else {}
    numbered = [
        column
        for column, text in list(table.cells(row).items())[:WIDE]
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
