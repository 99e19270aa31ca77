"""Tables whose cells were not cut where they end."""

import csv
import re
from dataclasses import replace

from ...words import quoted
from .numbers import is_number
from .table import Table

_SAMPLED_ROWS = 50
_LONGEST_LINE = 100_000
_SENTENCE = re.compile(r"\w{3} (?:of|the|and|for|with|in|on|to) \w{3}")
_CLOCK = re.compile(r"(?:^| )[0-9]{1,2}:[0-5][0-9](?::[0-5][0-9])?(?![0-9:])|://")


def separator_within(lines: list[str]) -> str | None:
    """What cuts every line, and most into three or more. In a name, a space would follow it."""
    for mark in ",;:":
        if len(lines) < 2 or not all(mark in line and f"{mark} " not in line for line in lines):
            continue
        if mark == ":" and all(map(_CLOCK.search, lines)):
            continue
        if 2 * sum(line.strip(mark).count(mark) > 1 for line in lines) > len(lines):
            return mark
    return None


def with_rows_cut(table: Table) -> Table | None:
    """Where each row is one cell: "Soil:2:Vale", or CSV that a spreadsheet took for one column."""
    if table.width != 1 or not (
        mark := separator_within(table.rows(0, _SAMPLED_ROWS).column_texts(0))
    ):
        return None
    if max(map(len, table.texts)) > _LONGEST_LINE:
        return None
    try:
        rows = [
            (number, dict(enumerate(next(csv.reader([cells[0]], delimiter=mark, strict=True)))))
            for number, cells in table.numbered_rows()
        ]
    except csv.Error:
        return None
    return table.with_rows(rows).noting(
        f"cut each row at {quoted(mark)}; if each is one name, give the answer 'packed rows=no'"
    )


def with_sentences_whole(table: Table) -> Table:
    """Cut at spaces, "Soil 2 the life of soil" ends in words that are one cell, after a number."""
    top = [cells for _, cells in table.rows(0, _SAMPLED_ROWS).numbered_rows()]
    counts = [{c for c, text in cells.items() if c and text.isdecimal()} for cells in top]
    if counts and not counts[0]:  # A header.
        del counts[0]
    last = max(set.intersection(*counts), default=0) + 1 if counts else 1
    tails = (" ".join(text for c, text in cells.items() if c >= last) for cells in top)
    if last == 1 or not any(_SENTENCE.search(tail[:1000]) for tail in tails):
        return table
    return table.with_rows(
        (
            number,
            {c: text for c, text in cells.items() if c < last}
            | {last: " ".join(text for c, text in cells.items() if c >= last)},
        )
        for number, cells in table.numbered_rows()
    )


def with_corner_restored(table: Table) -> Table | None:
    """R writes no cell over the names, and a line cut at spaces has none: the header is short."""
    if len(table) < 3 or table.width < 3 or len(table.code) != len(table) * table.width - 1:
        return None
    top, first = table.cells(0), list(table.cells(1).values())
    if list(top) != list(range(table.width - 1)) or any(map(is_number, top.values())):
        return None
    if is_number(first[0]) or not all(map(is_number, first[1:])):
        return None
    if re.search("name|id|student|pupil", top[0], re.IGNORECASE):
        return None  # It is the last heading that is missing.
    column = table.column.copy()
    column[: len(top)] += 1
    return replace(table, column=column).noting(
        "its header is one cell short, and is taken to have none over the names; if that is "
        "wrong, give the answer 'corner=no'"
    )


def with_arrays_joined(table: Table) -> Table | None:
    """Where the commas of "Ada, [Soil, Optics], 7a" were all taken to end cells."""
    texts = table.rows(0, _SAMPLED_ROWS).distinct_texts()
    if "[" not in "".join(texts) or not any(map(_opens_array, texts)):
        return None
    rows, starts = table.numbered_rows(), set()
    for place, (number, cells) in enumerate(rows):
        first = next((c for c, text in cells.items() if text.lstrip().startswith("[")), None)
        if first is None and place > table.first_wide_row():
            return None
        if first is None:
            continue
        ends = (c for c, text in cells.items() if c >= first and text.rstrip().endswith("]"))
        if (last := next(ends, None)) is None:
            return None
        starts.add(first)
        joined = {c: text for c, text in cells.items() if c < first}
        joined[first] = ", ".join(text for c, text in cells.items() if first <= c <= last)
        joined |= {c - last + first: text for c, text in cells.items() if c > last}
        if any("[" in text or "]" in text for c, text in joined.items() if c > first):
            return None
        rows[place] = number, joined
    if len(starts) > 1 or 0 in starts:
        return None
    return table.with_rows(rows).noting(
        "took each list in square brackets as one cell, and counts its columns so; if that is "
        "wrong, give the answer 'brackets=no'"
    )


def _opens_array(text: str) -> bool:
    return text.lstrip().startswith("[") and "]" not in text
