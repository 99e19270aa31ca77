"""The ways in which a table may list agents with no preferences: capacities, or just names."""

import re
from collections.abc import Iterator

from ...words import singular
from ..tables.numbers import is_number
from . import headers, lexicon
from .column import Column
from .evidence import SKIPPED_ROW, header_like_data, misplaced_top
from .headed import HeadedTable
from .layout import FACTS, Layout
from .weights import (
    CONTRADICTION,
    HINT,
    LIKELY,
    PLAUSIBLE,
    POSSIBLE,
    SIGN,
)


def fact_layouts(headed: HeadedTable) -> Iterator[Layout]:
    columns = [column for column in headed.columns.values() if column.cells]
    if not columns:
        return
    numeric = {column.index for column in columns[1:] if column.numeric >= 0.5}
    seats = {c.index for c in headed.columns.values() if headers.may_be_capacity(c.heading)}
    score: float | None
    if headed.header:
        score = LIKELY if seats else PLAUSIBLE if numeric else _as_names_alone(headed, columns[0])
        score -= header_like_data(headed, numeric, is_number)
        if any(not column.heading for column in columns[1:]):
            score -= CONTRADICTION
    elif (score := _by_shape(headed, columns, len(numeric))) is None:
        return
    score -= misplaced_top(headed, seats or numeric, is_number) + _skipped_agents(headed)
    if len(columns) == 1:
        score -= SKIPPED_ROW * len(headed.skipped)  # Here a row of one cell need be no title.
    yield Layout(FACTS, headed, {}, score)


def _as_names_alone(headed: HeadedTable, names: Column) -> float:
    """The grounds for a header with no numbers below: a noun, and not the first of the names."""
    corner = headers.words(names.heading)
    nouns = f"{lexicon.NAME}|{lexicon.PERSON}|{lexicon.PLACE}|id|code|title"
    is_noun = headers.says(nouns, names.heading)
    is_noun |= singular(corner) == singular(headers.words(headed.body.title))
    is_like_the_rest = bool(re.search("[0-9]", names.heading)) or any(
        corner.split()[:1] == name.split()[:1] and (" " in corner or " " not in name)
        for name in map(headers.words, names.cells.values())
    )
    return POSSIBLE + HINT * (is_noun and not is_like_the_rest)


def _by_shape(headed: HeadedTable, columns: list[Column], numeric: int) -> float | None:
    """The grounds for a table with no header, given how many columns hold numbers."""
    if len(columns) == 1:
        return POSSIBLE
    if numeric != 1:
        return None
    if len(columns) == 2:
        return PLAUSIBLE - CONTRADICTION * (headed.hearing.given.capacity_column is False)
    if not any(column.holds_names for column in columns[1:3]):
        return 0 if len(columns) == 3 else None
    # A name, a number and a supervisor from a third table: this offsets the column's waste.
    return SIGN if len(headed.siblings) > 1 else None


def _skipped_agents(headed: HeadedTable) -> float:
    """The penalty for rows above the table that hold a name which another table has."""
    knows = headed.siblings.knows
    return CONTRADICTION * sum(any(map(knows, row.values())) for row in headed.skipped)
