"""Columns about pairs that are not lists: conditions, vetoes, favourites and friends."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...engine.arrays import Array, owners
from ...engine.graph import sort_entries
from ...errors import InputError
from ...words import counted, listed, plural, quoted
from ..findings import Findings
from ..tables.cells import folded, means_nothing
from . import ties
from .draft import Draft
from .lists import with_unlisted_last
from .name_matcher import NameMatcher
from .recognised import RecognisedTable
from .rule_columns import Rows

_EVERYONE = re.compile(r"(?:all|any)(?: \w+)?|anyone|everyone|both")
_RANGE = re.compile(r"([0-9]{1,2}) ?(?:-|–|to) ?([0-9]{1,2})")


def items_of(text: str) -> set[str]:
    """What a cell of a condition names, folded; nothing if it admits everyone."""
    if means_nothing(text) or _EVERYONE.fullmatch(folded(text)):
        return set()
    items = {folded(text), *map(folded, ties.pieces(text)), *map(folded, text.split(";"))} - {""}
    spans = filter(None, map(_RANGE.fullmatch, items))
    return items | {str(n) for span in spans for n in range(int(span[1]), int(span[2]) + 1)}


def read_conditions(
    people: Rows, projects: Rows, draft: Draft, unlisted_last: tuple[bool, bool], findings: Findings
) -> tuple[bool, bool]:
    """It gives the sides whose lists are still to be extended: that must not undo a veto."""
    if wishes := [
        pair for pair in _named(people, "wishes", 0, draft, findings) if len({*pair}) > 1
    ]:
        names = draft.sides[0].roster.names
        draft.rules["wishes"] = [[names[a], names[b]] for a, b in dict.fromkeys(wishes)]
    tables = [table for table, _ in people + projects]
    if not any(table.columns("open to", "vetoes", "favourites") for table in tables):
        return unlisted_last
    _as_entries(draft, unlisted_last)
    if any(table.columns("favourites") for table in tables):
        _put_first(set(_named(projects, "favourites", 0, draft, findings)), draft)
    vetoed = set(_named(people, "vetoes", 1, draft, findings))
    vetoed |= {(a, b) for b, a in _named(projects, "vetoes", 0, draft, findings)}
    conditions, removed = _conditions(people, projects), set()
    for side, entries in enumerate(draft.entries):
        if entries is None:
            continue
        owner = owners(entries.start)
        ends = [owner.tolist(), entries.partner.tolist()]
        pairs = list(zip(ends[side], ends[1 - side], strict=True))
        removed |= {
            (a, b)
            for a, b in pairs
            if (a, b) in vetoed
            or any(b in admits and admits[b].isdisjoint(has[a]) for has, admits in conditions)
        }
        kept = np.array([pair not in removed for pair in pairs], bool)
        draft.entries[side] = sort_entries(
            owner[kept], entries.partner[kept], entries.rank[kept], len(draft.sides[side])
        )[0]
    if removed:
        headings = [t.called(c) for t in tables for c in t.columns("open to", "vetoes")]
        first = [side.roster.names[i] for side, i in zip(draft.sides, min(removed), strict=True)]
        findings.notices.append(
            f"{listed(headings)} took {counted(len(removed), 'pair')} out of the lists, such as "
            f"{first[0]} with {first[1]}"
        )
    return False, False


def _as_entries(draft: Draft, unlisted_last: tuple[bool, bool]) -> None:
    for side, own in enumerate(draft.sides):
        if draft.pairs:
            agents, ranks = draft.pairs
            lists = sort_entries(agents[side], agents[1 - side], ranks[side], len(own))
            draft.entries[side] = lists[0]
        if (entries := draft.entries[side]) and unlisted_last[side]:
            others = len(draft.sides[1 - side])
            draft.entries[side] = with_unlisted_last(entries, others, draft.name)
    draft.pairs = None


def _put_first(favourites: set[tuple[int, int]], draft: Draft) -> None:
    """Each right agent takes its favourites, and then whoever else applies."""
    left = draft.entries[0]
    if left is None or draft.entries[1] is not None or draft.common_order[1] is not None:
        whose = plural(draft.sides[1].roster.noun)
        raise InputError(f"the {whose} have both favourites and another order; keep one")
    owner = owners(left.start)
    pairs = zip(left.partner.tolist(), owner.tolist(), strict=True)
    keys = np.array([pair not in favourites for pair in pairs], np.int32)
    draft.entries[1] = sort_entries(left.partner, owner, keys, len(draft.sides[1]))[0]


def _conditions(
    people: Rows, projects: Rows
) -> list[tuple[dict[int, set[str]], dict[int, set[str]]]]:
    """For each fact asked about: what each left agent has, and what each right agent admits."""
    admitted: defaultdict[str, dict[int, set[str]]] = defaultdict(dict)
    for table, agents in projects:
        for column in table.columns("open to"):
            own = admitted[table.roles[column].detail]
            for agent, text in _cells(table, agents, column):
                if items := items_of(text):
                    own[agent] = own.get(agent, set()) | items
    return [(_facts(people, heading), own) for heading, own in admitted.items()]


def _facts(people: Rows, heading: str) -> dict[int, set[str]]:
    for table, agents in people:
        for column, key in table.spare_columns().items():
            if folded(key) == folded(heading):
                cells = _cells(table, agents, column)
                return defaultdict(set, {agent: items_of(text) for agent, text in cells})
    raise InputError(
        f"the role {quoted(f'open to {heading}')} names no spare column of the left side's table; "
        "correct its heading"
    )


def _cells(table: RecognisedTable, agents: Array, column: int) -> Iterator[tuple[int, str]]:
    both = zip(agents.tolist(), table.body.column_texts(column), strict=True)
    return ((agent, text) for agent, text in both if text and agent >= 0)


def _named(
    tables: Rows, kind: str, side: int, draft: Draft, findings: Findings
) -> Iterator[tuple[int, int]]:
    """Each row's agent, with each agent of `side` that it names. These are typed freely."""
    names: NameMatcher = draft.sides[side]
    for table, agents in tables:
        for column in table.columns(kind):
            unknown: list[str] = []
            for agent, text in _cells(table, agents, column):
                groups, strangers = ties.known_in(text, names, False)
                unknown += strangers
                yield from ((agent, other) for group in groups for other in group)
            if unknown:
                findings.notices.append(
                    f"{table.name}: {table.called(column)} has names that match nobody, and play "
                    f"no part: {listed(list(map(quoted, dict.fromkeys(unknown))))}"
                )
