"""HotCRP's download of all review preferences: a row for a reviewer and a paper.

It leaves out a preference of 0, and most rows that would hold nothing else. So a pair with no row
is acceptable, and only a conflict rules one out.
"""

import re
from dataclasses import replace

from ...errors import InputError, Problem
from ...words import counted, quoted
from ..tables.cells import cleaned, folded, without_point
from ..tables.table import NumberedRow, Table

_NEEDED = {"paper", "email", "preference"}
_TELLING = ({"conflict"}, {"topic_score"}, {"title", "first", "last"}, {"title", "given_name"})
"""Anyone's list of pairs might have the needed headings, so one of these must stand beside them."""
_PREFERENCE = re.compile(r"([-+]?[0-9]{1,9})[XYZ]?")
_NO_CONFLICT = ("", "no", "n", "none", "false", "0")
_MOST_PAIRS_ADDED = 5_000_000


def plain(table: Table) -> Table | None:
    at = {folded(text): column for column, text in table.cells(0).items()} if len(table) else {}
    if not at.keys() >= _NEEDED or not any(marks <= at.keys() for marks in _TELLING):
        return None
    if not any(folded(text).isdecimal() for text in table.column_texts(at["paper"])):
        return None  # HotCRP numbers its papers.
    (top, _), *body = table.numbered_rows()
    stated = [_stated(table, row, at) for row in body]
    papers = dict.fromkeys(paper for _, paper, _ in stated)
    last_row = {who: number for (number, _), (who, _, _) in zip(body, stated, strict=True)}
    pairs = {(who, paper) for who, paper, _ in stated}
    missing = len(papers) * len(last_row) - len(pairs)
    if missing > _MOST_PAIRS_ADDED:
        raise InputError(f"{table.name}: too large: {missing:,} pairs have no row; split the round")
    # A score of 0 would refuse the pair.
    raised = 1 - min([0, *(value for _, _, value in stated if value is not None)])
    columns = at["email"], at["paper"], at["preference"]
    rows = [(top, ("Reviewer", "Paper", "Reviewer score"))]
    for (number, _), (who, paper, value) in zip(body, stated, strict=True):
        rows.append((number, (who, paper, "" if value is None else str(value + raised))))
        if last_row[who] == number:
            rows += [(number, (who, p, str(raised))) for p in papers if (who, p) not in pairs]
    found = table.with_rows((n, dict(zip(columns, own, strict=True))) for n, own in rows)
    conflicts = sum(value is None for _, _, value in stated)
    return replace(found, title="").noting(
        f"taken as HotCRP's preferences, with {counted(conflicts, 'conflict')} ruled out and "
        f"{counted(missing, 'pair')} with no row at 0; each score is the preference plus {raised}, "
        "and a paper or reviewer with no row at all is in no pair"
    )


def _stated(table: Table, row: NumberedRow, at: dict[str, int]) -> tuple[str, str, int | None]:
    """The reviewer, the paper and the preference, which is None for a conflict."""
    number, cells = row
    who, paper, text, conflict = (
        without_point(cleaned(cells.get(at.get(key, -1), "")))
        for key in ("email", "paper", "preference", "conflict")
    )
    remedy = "give a whole number, or the answer 'hotcrp=no' if the file is not from HotCRP"
    if not paper.isdecimal():
        place = table.place_at(number, at["paper"])
        raise InputError(Problem(f"{quoted(paper)} is not a paper's number", place, remedy))
    if folded(conflict) not in _NO_CONFLICT or folded(text) == "conflict":
        return who, paper, None
    if found := _PREFERENCE.fullmatch(text.replace("−", "-") or "0"):
        return who, paper, int(found[1])
    place = table.place_at(number, at["preference"])
    raise InputError(Problem(f"{quoted(text)} is not a preference", place, remedy))
