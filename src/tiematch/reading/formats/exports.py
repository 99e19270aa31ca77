"""The steps that make a plain table of an untidy one, or of another program's export.

A step knows its kind of table by its own marks, and gives None for any other. It keeps each cell's
row and column, so that messages point at the file, and it notes on the table what it did. A plan
names the steps that it takes, so one that names none reads the file as it stands.
"""

from collections.abc import Callable

from ..tables import packed, parts, remarks
from ..tables.table import Table
from . import hotcrp, moodle, qualtrics

Step = Callable[[Table], Table | None]
_WIDEST_EXPORT = 20_000


def _below_any_title(step: Step) -> Step:
    def taken(table: Table) -> Table | None:
        if not len(table) or table.width > _WIDEST_EXPORT:
            return None
        return step(table.rows(table.first_wide_row()))

    return taken


TRIED: dict[str, Step] = {
    "comments": remarks.without_comments,
    "line ends": remarks.without_line_ends,
    "packed rows": packed.with_rows_cut,
    "brackets": packed.with_arrays_joined,
    "corner": packed.with_corner_restored,
    "ruled lines": remarks.without_ruled_lines,
    "column numbers": remarks.without_column_numbers,
    "notes": remarks.without_notes,
    "unfinished": _below_any_title(qualtrics.without_unfinished),
    "qualtrics boxes": _below_any_title(qualtrics.with_boxes_as_ranks),
    "moodle": _below_any_title(moodle.plain),
    "hotcrp": _below_any_title(hotcrp.plain),
}
"""In the order in which they are tried."""
PARTS: dict[str, Step] = {"first table": parts.first_table, "second table": parts.second_table}
STEPS = TRIED | PARTS
