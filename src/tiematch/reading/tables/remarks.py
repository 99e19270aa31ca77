"""What people write in a table that is no part of it: comment lines, and notes beside it."""

import re
from dataclasses import replace

import numpy as np

from ...errors import column_letters
from ...words import counted, listed, quoted
from .cells import cleaned, folded
from .numbers import is_number
from .table import TOP_ROWS, Table

_PLAIN_COMMENT = re.compile(r"\s*(?:#+\s+\S|##|#\s*$)")
_RULED = re.compile(r"[\s:+|]*+[-=_]{3}[-=_\s:+|]*+")
_WORDS_OF_A_NOTE = 4
_MOST_NOTES = 12


def without_comments(table: Table) -> Table | None:
    """A row that opens with "# " is a comment. One such as "#1, Soil, Optics" is an agent's."""
    if not len(table) or "#" not in "".join(table.texts):
        return None
    opens = np.array([text.lstrip().startswith("#") for text in table.texts])
    is_marked = opens[table.code[table.start[:-1]]] & (table.column[table.start[:-1]] == 0)
    if is_marked.all() or not is_marked.any():
        return None
    rest = table.only_rows(~is_marked)
    known = set(map(folded, rest.distinct_texts()))
    rows = {row: list(table.cells(row).values()) for row in np.flatnonzero(is_marked).tolist()}
    first = int(np.argmin(is_marked))
    if first and _may_be_header(rows[first - 1], rest):
        del rows[first - 1]
    tight = {row: own for row, own in rows.items() if not _PLAIN_COMMENT.match(own[0])}
    are_names = rest.width == 1 or any(_is_filled_in(own, known) for own in tight.values())
    comments = [
        row
        for row, own in rows.items()
        if not (are_names and row in tight) and folded(own[0]) not in known
    ]
    if not comments:
        return None
    return table.only_rows(~np.isin(np.arange(len(table)), comments)).noting(
        f"passed over {counted(len(comments), 'comment line')}: "
        + listed([f"row {table.row_number[r]} ({quoted(' '.join(rows[r]))})" for r in comments], 3)
        + "; if a name begins with #, give the answer 'comments=no'"
    )


def _may_be_header(cells: list[str], below: Table) -> bool:
    """As in "#, Name, Choice 1", or in the "# name, first, second" that NumPy writes."""
    if len(cells) == 1 or below.width == 1:
        return False
    first, later = list(below.cells(0).values()), set(below.rows(1, 200).distinct_texts())
    is_headed = len(below) > 2 and not any(text in later or text.isdigit() for text in first)
    if cells[0].strip() == "#":  # Where spaces separate, any comment begins so.
        return first[0].isdigit() or len(cells) <= below.width + 1
    return len(cells) >= len(first) and not (is_headed and _numbers_its_columns(first))


def _numbers_its_columns(cells: list[str]) -> bool:
    """As "Choice 1, Choice 2" does."""
    return all(any(digit in text for text in cells) for digit in "12")


def _is_filled_in(cells: list[str], known: set[str]) -> bool:
    is_prose = len(cells[0].split()) >= _WORDS_OF_A_NOTE
    has_data = any(folded(text) in known or is_number(text) for text in cells[1:])
    return has_data or (len(cells) > 1 and not is_prose)


def without_ruled_lines(table: Table) -> Table | None:
    """A row of dashes, as under the header of a table in Markdown."""
    top = table.rows(0, TOP_ROWS).distinct_texts()
    if not any(map(_RULED.fullmatch, top)):
        return None
    is_ruled = np.array([bool(_RULED.fullmatch(text)) for text in table.texts])
    has_words = np.bincount(table.row[~is_ruled[table.code]], minlength=len(table)) > 0
    if has_words.all() or not has_words.any():
        return None
    lines = counted(int((~has_words).sum()), "ruled line")
    return table.only_rows(has_words).noting(f"passed over {lines}")


def without_column_numbers(table: Table) -> Table | None:
    """Pandas writes 0, 1, 2 over a table that it read without its header."""
    top = table.cells(0) if len(table) > 2 else {}
    if len(top) < 2 or any(text != str(column) for column, text in top.items()):
        return None
    header, first = table.cells(1), table.cells(2)
    if any(map(is_number, header.values())) or not any(map(is_number, first.values())):
        return None
    if not set(header.values()).isdisjoint(table.rows(2, TOP_ROWS).distinct_texts()):
        return None
    return table.rows(1).noting(
        "passed over a first row that only numbers the columns; if it is the header, give the "
        "answer 'column numbers=no'"
    )


def without_notes(table: Table) -> Table | None:
    """A note lies beyond an empty column, in a few cells of words that the table does not use."""
    used = table.used_columns
    if len(used) < 3 or used[-1] - used[0] < len(used):
        return None
    edge = next((c for c, before in zip(used[2:], used[1:], strict=False) if c > before + 1), None)
    if edge is None:
        return None
    is_beside = table.column >= edge
    cells = np.flatnonzero(is_beside)
    if len(cells) > min(_MOST_NOTES, len(table) - 2):
        return None
    rest, notes = table.only_cells(~is_beside), list(map(cleaned, table.texts_of(cells)))
    known = set(map(folded, rest.distinct_texts()))
    is_prose = len(notes[0].split()) >= _WORDS_OF_A_NOTE or notes[0].endswith(":")
    is_headed = table.row_number[table.row[cells[0]]] <= rest.row_number[rest.first_wide_row()]
    if any(is_number(text) or folded(text) in known for text in notes):
        return None
    # A long heading over short answers is a form's question.
    has_answers = is_headed and any(len(text.split()) < 3 for text in notes[1:])
    if not is_prose or has_answers:
        return None
    return rest.noting(
        f"passed over a note beside the table, from column {column_letters(edge)}: "
        f"{quoted(notes[0])}; if it is part of the table, give the answer 'notes=no'"
    )


def without_line_ends(table: Table) -> Table | None:
    """Where a mark ends every line, but is not what separates the cells: "Ada Soil Optics;"."""
    if len(table) < 2 or (mark := table.text_of(len(table.code) - 1).rstrip()[-1:]) not in ";|":
        return None
    lasts = table.start[1:] - 1
    ended = [text.rstrip() for text in table.texts_of(lasts)]
    if not all(text.endswith(mark) and text.count(mark) == 1 for text in ended):
        return None
    code = table.code.copy()
    code[lasts] = len(table.texts) + np.arange(len(lasts))
    kept = np.ones(len(code), bool)
    kept[lasts] = [text != mark for text in ended]
    bare = replace(table, texts=table.texts + [text[:-1] for text in ended], code=code)
    return bare.only_cells(kept).noting(f"passed over the {quoted(mark)} that ends each line")
