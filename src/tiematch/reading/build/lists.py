"""Preference lists of texts, as JSON and Glasgow files have them, to flat arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...engine.arrays import owners
from ...engine.graph import Entries, sort_entries
from ...errors import Problems
from ...sides.flatten import flatten
from ...sides.names import check_size
from ...words import quoted
from ..tables.cells import as_text
from .name_matcher import NameMatcher


def entries_of(
    lists: list[Any], other: NameMatcher, place: Callable[[int], str], problems: Problems
) -> Entries:
    """`place` says where an agent's list stands. Numbers are read as the names that they spell."""
    index: dict[Any, int] = dict(other.exact)
    *columns, faults = flatten(lists, index)
    if faults:
        loose = dict.fromkeys(e for _, e in faults if type(e) in (str, int, float))
        index |= {entry: agent for entry in loose if (agent := other.take(as_text(entry))) >= 0}
        *columns, faults = flatten(lists, index)
    for agent, entry in faults:
        if problems.full:
            problems.add("")
        elif type(entry) in (str, int, float):
            problems.add(f"{place(agent)}: {other.fault(as_text(entry))}")
        else:
            found = "a tie inside a tie" if isinstance(entry, list) else quoted(entry)
            problems.add(f"{place(agent)}: {found} is not a name; a list holds names and ties")
    return Entries(*(np.asarray(column) for column in columns))


def with_unlisted_last(entries: Entries, partner_count: int, where: str) -> Entries:
    count = len(entries.start) - 1
    check_size(count, count * partner_count, f"{where}, with the unlisted partners")
    owner = owners(entries.start)
    unlisted = np.ones((count, partner_count), bool)
    unlisted[owner, entries.partner] = False
    more_owners, more_partners = np.nonzero(unlisted)
    last = np.full(len(more_owners), entries.rank.max(initial=0) + 1)
    return sort_entries(
        np.append(owner, more_owners),
        np.append(entries.partner, more_partners),
        np.append(entries.rank, last),
        count,
    )[0]


def with_ties(tokens: list[str]) -> list[Any] | None:
    """Names, with each tie in one pair of round brackets; None if a mark is out of place."""
    choices: list[Any] = []
    into = choices
    for token in tokens:
        if token == "(" and into is choices:
            into = []
            choices.append(into)
        elif token == ")" and into is not choices:
            into = choices
        elif token in "():":
            return None
        else:
            into.append(token)
    return choices if into is choices else None
