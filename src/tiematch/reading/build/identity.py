"""Who is who among a table's rows: people are who their id or email says."""

import re
from collections import defaultdict
from collections.abc import Callable

from ...words import listed, quoted
from ..findings import Findings
from ..tables.cells import cleaned, folded, folded_all
from .recognised import RecognisedTable

_PERSONAL = re.compile(r"(?:\b|_|student|user)id\b|number|\bn[or]\b|matri[ck]|user ?name|login")
_GROUPING = re.compile(
    r"(?:(?:your|school|tutor) )?(?:class(?:room|e)?|klasse?|clase|turma|form|homeroom|section"
    r"|year(?: group)?|grade|house|day|school)"
)
_MOST_SLIPS = 2
_SHORTEST_MISTYPED = 4


def identifiers(table: RecognisedTable) -> list[int]:
    """The columns that say who someone is. An id comes first, as an address may be shared."""
    ids = [c for c in table.columns("id") if _PERSONAL.search(folded(table.header.get(c, "")))]
    return ids + table.columns("email")


def telling_apart(table: RecognisedTable, rows: list[int]) -> list[str] | None:
    """For rows with one name, a mark for each that is the same only for the same person."""
    cells = [table.body.cells(row) for row in rows]
    groupings = [c for c, key in table.spare_columns().items() if _GROUPING.fullmatch(folded(key))]
    for column in (*identifiers(table), *table.columns("id"), *groupings):
        marks = [cleaned(row.get(column, "")) for row in cells]
        if all(marks) and len(set(map(folded, marks))) > 1:
            usual = {folded(mark): mark for mark in reversed(marks)}
            return [usual[folded(mark)] for mark in marks]
        if all(marks) and column in identifiers(table):
            return None
    return None


def with_slips_mended(
    table: RecognisedTable, names: list[str], is_used: Callable[[str], bool], findings: Findings
) -> list[str]:
    """A mistyped resubmission takes the spelling that other tables use, or else the first."""
    columns = identifiers(table) if table.columns("time") and table.raters else []
    if not columns:
        return names
    keys = folded_all(table.body.column_texts(columns[0]))
    if len(set(keys)) == len(keys):
        return names
    sharing = defaultdict(list)
    for row, key in enumerate(keys):
        if key and names[row]:
            sharing[key].append(row)
    names, has_id = list(names), columns[0] in table.columns("id")
    for rows in sharing.values():
        spellings = list({folded(names[row]): names[row] for row in rows}.values())
        if len(spellings) == 1:
            continue
        used = list(filter(is_used, spellings))
        meant = (used or spellings)[0]
        both = f"{listed(list(map(quoted, spellings)))} have the same {table.called(columns[0])}"
        if len(used) < 2 and all(_is_slip(name, meant, has_id) for name in spellings):
            findings.notices.append(f"{table.name}: {both}, and are read as one person")
            for row in rows:
                names[row] = meant
        elif len(spellings) == 2:
            findings.notices.append(
                f"{table.name}: {both}, but are read as two people; if they are one, spell the "
                "name one way"
            )
    return names


def _is_slip(typed: str, meant: str, has_id: bool) -> bool:
    """Sisters may share an address and all but a letter of their names, but not a first name."""
    from rapidfuzz.distance import OSA

    one, other = folded(typed)[:200], folded(meant)[:200]
    if re.findall("[0-9]+", one) != re.findall("[0-9]+", other):
        return False
    if one == other or sorted(one.split()) == sorted(other.split()):
        return True
    differing = set(one.split()) ^ set(other.split())
    is_surname = one.split()[0] not in differing and max(map(len, differing)) >= _SHORTEST_MISTYPED
    return OSA.distance(one, other) <= _MOST_SLIPS and (has_id or is_surname)
