"""The steps that make a plain table of an untidy one, or of another program's export.

A step knows its kind of table by its own marks, and gives None for any other. It keeps each cell's
row and column, so that messages point at the file, and it notes on the table what it did. A plan
names the steps that it takes, so one that names none reads the file as it stands.
"""

from collections.abc import Callable

from ..tables import remarks
from ..tables.table import Table
from . import hotcrp, moodle, qualtrics

STEPS: dict[str, Callable[[Table], Table | None]] = {
    "comments": remarks.without_comments,
    "line ends": remarks.without_line_ends,
    "notes": remarks.without_notes,
    "unfinished": qualtrics.without_unfinished,
    "qualtrics boxes": qualtrics.with_boxes_as_ranks,
    "moodle": moodle.plain,
    "hotcrp": hotcrp.plain,
}
"""In the order in which they are tried."""
