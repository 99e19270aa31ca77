"""A slip in a column of capacities, which can make every reading of the files fit badly."""

from collections.abc import Iterator

from ...errors import Problem
from ...words import quoted
from ..tables.cells import folded, means_nothing
from ..tables.numbers import is_number
from ..tables.table import Table
from . import headers, lexicon

_MOST_ROWS = 10_000
_REMEDY = "use a whole number, 0 or more"


def bad_capacities(table: Table) -> Iterator[Problem]:
    """Under a plain heading: text, or a number such as 1,5 that its comma has cut in two."""
    top = table.first_wide_row()
    header = table.cells(top)
    columns = [c for c, text in header.items() if headers.says_only(lexicon.CAPACITY, text)]
    if len(columns) != 1 or columns[0] == min(header):
        return
    column = columns[0]
    rows = {row: table.cells(row) for row in range(top + 1, min(len(table), _MOST_ROWS))}
    are_counts = [_is_count(cells.get(column, "")) for cells in rows.values()]
    if not any(are_counts) and headers.words(header[column]) != "capacity":
        return
    for (row, cells), is_count in zip(rows.items(), are_counts, strict=True):
        text, after = cells.get(column, ""), cells.get(column + 1, "")
        if is_count and _is_count(after) and max(cells) == max(header) + 1:
            whole = quoted(f"{text},{after}")
            cause = f"this row has a cell too many, and {whole} is not a capacity"
            yield Problem(cause, table.place(row, column), _REMEDY)
        elif text and not (is_number(text) or means_nothing(text) or text == header[column]):
            yield Problem(f"{quoted(text)} is not a capacity", table.place(row, column), _REMEDY)


def _is_count(text: str) -> bool:
    return folded(text).isdecimal()
