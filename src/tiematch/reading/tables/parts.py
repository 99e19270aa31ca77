"""Two tables in one file or sheet, one below or beside the other."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .cells import folded
from .numbers import is_number
from .table import Table

_MOST_CELLS = 200_000
_MOST_GAPS = 5
_BETWEEN_NAMES = re.compile(r"[,;>=\[\]()'\"]")


def first_table(table: Table) -> Table | None:
    both = _two_tables(table)
    return (
        both[0].noting("read as two tables; if it is one, give the answer 'two tables=no'")
        if both
        else None
    )


def second_table(table: Table) -> Table | None:
    both = _two_tables(table)
    return replace(both[1], name=f"{table.name}, second table", notices=()) if both else None


def _two_tables(table: Table) -> tuple[Table, Table] | None:
    if len(table.code) > _MOST_CELLS:
        return None
    return next((both for both in _cuts(table) if _names_the_choices(*both)), None)


def _cuts(table: Table) -> Iterator[tuple[Table, Table]]:
    for row in (np.flatnonzero(np.diff(table.row_number) > 1)[:_MOST_GAPS] + 1).tolist():
        yield table.rows(0, row), table.rows(row)
    # With nothing between them, the second begins at the first row that someone above chose.
    names = list(map(folded, table.column_texts(table.used_columns[0])))
    if len(names) == len(set(names)):
        chosen = _chosen_in(table.rows(0, len(table) // 2))
        if row := next((row for row, name in enumerate(names) if name in chosen), 0):
            both = table.rows(0, row), table.rows(row)
            is_apart = set(names[row:]).isdisjoint(_chosen_in(both[1]))
            if is_apart and _names_the_choices(both[1], both[0]):
                yield both
    used = table.used_columns
    for place in np.flatnonzero(np.diff(used) > 1)[:_MOST_GAPS].tolist():
        is_before = table.column <= used[place]
        yield table.only_cells(is_before), table.only_cells(~is_before)


def _chosen_in(table: Table) -> set[str]:
    texts = table.distinct_texts(
        np.flatnonzero(table.column > table.column.min(initial=table.width))
    )
    return {folded(name) for text in texts for name in (text, *_BETWEEN_NAMES.split(text))}


def _names_the_choices(first: Table, second: Table) -> bool:
    """Whether the second table's rows are named by what the first one's rows choose."""
    if min(len(first), len(second), len(first.used_columns), len(second.used_columns)) < 2:
        return False
    own, names = (list(map(folded, t.column_texts(t.used_columns[0]))) for t in (first, second))
    names = list(filter(None, names))
    # A number could as well be the next person's id, or a rank.
    met = {name for name in set(names) & _chosen_in(first) - set(own) if not is_number(name)}
    return len(met) > 1 and 2 * len(met) > len(names)
