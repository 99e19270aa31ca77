"""The download of Moodle's "Fair allocation" (mod_ratingallocate): a higher rating is better.

That holds for each of its strategies, so with "Rank choices" the first has the highest number.
"""

import re
from dataclasses import replace

from ..recognise import headers, lexicon
from ..tables.cells import cleaned, folded, means_nothing
from ..tables.numbers import is_number
from ..tables.table import Table

_OPENING = {"id", "username", "first name", "last name"}
_ALLOCATION = ("Allocation", "Verteilung", "Attribution", "Asignación", "Alocação")
"""How the third heading of each choice ends, in some of Moodle's languages."""
_COURSE_AND_ACTIVITY = re.compile(r"[^-]*[A-Z0-9]-[A-Z][^ ]* ")
"""A download's name, as in "BIO2-Rank your projects". Its verb says nothing of the numbers."""
_ABOUT_A_USER = re.compile("email(?: address)?|groups")


def plain(table: Table) -> Table | None:
    header = {c: cleaned(text) for c, text in table.cells(0).items()} if len(table) > 1 else {}
    if len(header) < 5:
        return None
    # A choice has three columns: its rating, the rating in words, and whether it was allocated.
    rated = [
        column
        for column, title in header.items()
        if all(_is_suffixed(header.get(column + step, ""), title) for step in (1, 2))
    ]
    if not any(header[column + 2].endswith(_ALLOCATION) for column in rated):
        return _in_doubt(table) if _bare_ratings(table, header) else None
    spare = {column + step for column in rated for step in (1, 2)}
    rows = [
        (number, {column: text for column, text in cells.items() if column not in spare})
        for number, cells in table.numbered_rows()
        if min(cells) < rated[0]  # The row of the choices' groups names nobody.
    ]
    if not rows or min(header) == rated[0]:
        return None
    rows[0][1].update({column: f"Rating (higher is better) [{header[column]}]" for column in rated})
    return replace(table.with_rows(rows), title="").noting(
        "taken as Moodle's rating allocation, where the highest number is the first choice; if it "
        "is not, give the answer 'moodle=no'"
    )


def _in_doubt(table: Table) -> Table:
    """A table made by hand may open with the same four columns, so they settle no direction."""
    if _COURSE_AND_ACTIVITY.match(table.title) and "ranks" in headers.direction(table.title):
        table = replace(table, title="")
    return table.noting(
        "this opens as Moodle's rating allocation does; if it is that, the highest number is the "
        "first choice, so its values must be read as scores"
    )


def _is_suffixed(heading: str, title: str) -> bool:
    return heading.startswith((f"{title} - ", f"{title}- "))


def _bare_ratings(table: Table, header: dict[int, str]) -> list[int]:
    """Moodle's own four columns, and then numbers under headings that give no direction."""
    opening = {folded(text).replace("surname", "last name") for text in list(header.values())[:4]}
    if opening != _OPENING:
        return []
    rated = [c for c in list(header)[4:] if not _ABOUT_A_USER.fullmatch(folded(header[c]))]
    own_words = f"{lexicon.CHOICE}|{lexicon.RANK}|{lexicon.SCORE}|{lexicon.CAPACITY}"
    if len(rated) < 2 or any(headers.says(own_words, header[column]) for column in rated):
        return []
    body = table.rows(1)
    return [column for column in rated if _is_numeric(body, column)]


def _is_numeric(body: Table, column: int) -> bool:
    """A few other cells are slips, which the reader will point at."""
    texts = [text for text in body.texts_of(body.within([column])[:200]) if not means_nothing(text)]
    return 2 * sum(map(is_number, texts)) >= len(texts)
