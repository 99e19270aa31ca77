"""What is particular to Qualtrics: unfinished responses, and "pick, group and rank" questions.

Its first row has the columns' codes, and its second their questions. In CSV a third has import IDs.
"""

import re

from ...errors import InputError, Problem
from ...words import counted, listed, quoted
from ..recognise import headers, lexicon
from ..tables.cells import cleaned, folded, without_point
from ..tables.table import NumberedRow, Table

_OWN_RECORD = re.compile(
    r"(?:start|end|recorded)date|status|ipaddress|progress|duration.*|finished|responseid"
    r"|location(?:lat|long)itude|distributionchannel|userlanguage|q_.*"
)
_GROUP = re.compile(r"(.+)_[0-9]+_group(?:_[0-9]+)?")
_RANK = re.compile(r"(.+)_([0-9]{1,4})_[0-9]+_rank")
_UNANSWERED = ("", "-99")


def _header_height(table: Table) -> int:
    """0 if the table is not from Qualtrics."""
    if len(table) < 3:
        return 0
    if table.text_of(table.start[2]).startswith('{"ImportId"'):
        return 3
    return 2 if {"ResponseId", "Finished"} <= set(table.cells(0).values()) else 0


def without_unfinished(table: Table) -> Table | None:
    """An unfinished response counts only if it has answers, from someone who finished none."""
    height = _header_height(table)
    codes = {folded(text): c for c, text in table.cells(0).items()} if height else {}
    if "finished" not in codes:
        return None
    rows = table.numbered_rows()
    unfinished = {n for n, own in rows if folded(own.get(codes["finished"], "")) in ("false", "0")}
    if not unfinished:
        return None
    asked = [column for code, column in codes.items() if not _OWN_RECORD.fullmatch(code)]
    naming = [c for c in asked if _says_who(rows[1][1].get(c, ""))]
    finishers = {_who(own, naming) for number, own in rows[height:] if number not in unfinished}
    skipped = {
        number
        for number, own in rows
        if number in unfinished
        and (
            all(own.get(c, "") in _UNANSWERED for c in asked if c not in naming)
            or (naming and (not any(who := _who(own, naming)) or who in finishers))
        )
    }
    found = table.with_rows(row for row in rows if row[0] not in skipped)
    if skipped:
        found = found.noting(
            f"skipped {_responses(skipped)} with no name, no answers, or a finished one beside it"
        )
    if kept := unfinished - skipped:
        found = found.noting(f"read {_responses(kept)} as far as answered; delete any not meant")
    return found


def _says_who(question: str) -> bool:
    is_identity = headers.says(f"{lexicon.IDENTITY}|{lexicon.NAME}|student number", question)
    return is_identity and not headers.is_value(question)


def _who(cells: dict[int, str], columns: list[int]) -> tuple[str, ...]:
    return tuple(folded(cells.get(column, "")) for column in columns)


def _responses(numbers: set[int]) -> str:
    where = listed([f"row {number}" for number in sorted(numbers)], 5)
    return f"{counted(len(numbers), 'unfinished response')} ({where})"


def with_boxes_as_ranks(table: Table) -> Table | None:
    """The boxes follow one another in the survey's order, but for those whose label refuses."""
    if not (height := _header_height(table)):
        return None
    codes = {column: folded(text) for column, text in table.cells(0).items()}
    questions = {column: cleaned(text) for column, text in table.cells(1).items()}
    ranks = {c: found for c, code in codes.items() if (found := _RANK.fullmatch(code))}
    if len({found[1] for found in ranks.values()}) != 1:
        return None
    groups = {column for column, code in codes.items() if _GROUP.fullmatch(code)}
    labels = {questions.get(column, "").partition(" - Groups - ")[2] for column in groups}
    boxes: dict[str, dict[int, str]] = {}
    for column in sorted(ranks, key=lambda column: int(ranks[column][2])):
        text = questions.get(column, "").partition(" - Ranks - ")[2].removesuffix(" - Rank")
        fitting = (label for label in labels if text.startswith(f"{label} - "))
        label = max(fitting, key=len, default=text.partition(" - ")[0])
        if not (item := text[len(label) + 3 :]):
            return None
        boxes.setdefault(label, {})[column] = item
    wanted = {label: box for label, box in boxes.items() if not headers.is_refusal(label)}
    if not wanted:
        return None
    column_of: dict[str, int] = {}
    for box in wanted.values():
        for column, item in box.items():
            column_of.setdefault(item, column)
    rows = []
    for index, (number, cells) in enumerate(table.numbered_rows()):
        own = {c: text for c, text in cells.items() if c not in ranks and c not in groups}
        if index >= height:
            order = [i for box in wanted.values() for i in _in_order(table, (number, cells), box)]
            own |= {column_of[item]: str(rank) for rank, item in enumerate(order, 1)}
        elif index == 1:
            own |= {column: f"Rank [{item}]" for item, column in column_of.items()}
        else:
            own |= {column: cells.get(column, "") for column in column_of.values()}
        rows.append((number, own))
    if height == 2:
        del rows[0]  # With no import IDs, nothing else marks the codes as no header.
    notice = f"taken as Qualtrics' pick, group and rank: {', then '.join(map(quoted, wanted))}"
    if refused := [quoted(label) for label in boxes if label not in wanted]:
        notice += f"; what is in {listed(refused, joiner='or')} is not acceptable"
    return table.with_rows(rows).noting(notice)


def _in_order(table: Table, row: NumberedRow, box: dict[int, str]) -> list[str]:
    number, cells = row
    found: dict[int, str] = {}
    for column, item in box.items():
        text = without_point(cleaned(cells.get(column, "")))
        if text in _UNANSWERED:
            continue
        if not re.fullmatch("[0-9]{1,9}", text) or int(text) in found:
            cause = f"{quoted(text)} is not a rank of its own within its box"
            raise InputError(Problem(cause, table.place_at(number, column), "number them from 1"))
        found[int(text)] = item
    return [found[rank] for rank in sorted(found)]
