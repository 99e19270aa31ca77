"""Validate dictionaries, arrays and capacities at the door."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from math import isnan
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..engine.arrays import Array, owners
from ..engine.graph import Entries, repeats, sort_entries
from ..errors import InputError, Problems
from ..words import counted, plural, quoted
from .flatten import TIES, flatten
from .names import Name, Roster, check_size, checked_names, is_name

MAX_CAPACITY = 2**62


def roster_of(lists: Any, side: str, noun: str) -> Roster:
    if not isinstance(lists, Mapping):
        raise InputError(
            f"{side} must be a mapping from each name to its list of choices, "
            f"not {type(lists).__name__}"
        )
    check_size(len(lists), 0, side)
    return Roster(checked_names(lists, side), noun)


def entries_of(
    lists: Mapping[Any, Any], side: str, own: Roster, other: Roster, problems: Problems
) -> Entries:
    values = list(lists.values())
    if not set(map(type, values)) <= {list, tuple}:
        for agent, choices in enumerate(values):
            values[agent] = _as_list(choices)
            if values[agent] is None:
                values[agent] = []
                problems.add(
                    f"{side}[{quoted(own.names[agent])}]: the choices must be a list, best first, "
                    f"not {type(choices).__name__}; write a tie as a list inside it"
                )
    start, partner, rank, faults = flatten(values, other.index)
    if any(is_padding(entry) for _, entry in faults):
        for agent in dict.fromkeys(agent for agent, _ in faults):
            values[agent] = _unpadded(values[agent])
        start, partner, rank, faults = flatten(values, other.index)
    for agent, entry in faults:
        if problems.full:
            cause = ""
        elif isinstance(entry, TIES):
            cause = "a tie inside a tie; a tie may hold only names"
        else:
            cause = other.unknown(entry)
        problems.add(f"{side}[{quoted(own.names[agent])}]: {cause}")
    return Entries(np.asarray(start), np.asarray(partner), np.asarray(rank))


def is_padding(entry: Any) -> bool:
    is_missing = type(entry).__name__ == "NAType"  # As pandas has it.
    return entry is None or is_missing or (isinstance(entry, Real) and isnan(entry))


def _unpadded(choices: Any) -> list[Any]:
    return [
        type(tie)(name for name in tie if not is_padding(name)) if type(tie) in TIES else tie
        for tie in choices
        if not is_padding(tie)
    ]


def mentioned(lists: Mapping[Any, Any]) -> dict[Any, tuple[()]]:
    """The names in these lists, in order of appearance."""
    names: dict[Any, tuple[()]] = {}
    for choices in lists.values():
        for tie in _as_list(choices) or ():
            members = sorted(tie, key=repr) if isinstance(tie, set | frozenset) else tie
            for name in members if isinstance(tie, TIES) else (tie,):
                is_whole = isinstance(name, float) and name.is_integer()  # Padding makes floats.
                if is_name(name) or is_whole:
                    names.setdefault(int(name) if is_whole else name, ())
    return names


def _as_list(choices: Any) -> Any:
    if is_padding(choices):
        return []
    if getattr(choices, "ndim", 0) and hasattr(choices, "tolist"):
        return choices.tolist()
    ordered = isinstance(choices, Sequence) and not isinstance(choices, str | bytes)
    return list(choices) if ordered else None


def capacities_of(
    given: Any, side: str, roster: Roster, problems: Problems, what: str = "capacity"
) -> Array:
    """From None, one number for all, a mapping by name, or a sequence in the agents' order."""
    where = f"{side}_{plural(what)}"
    capacities = np.full(len(roster), what == "capacity", np.int64)
    if given is None:
        return capacities
    if type(given) is dict and (plain := _plain_counts(given, roster)):
        capacities[plain[0]] = plain[1]
    elif hasattr(given, "items"):
        for name, value in given.items():
            agent = roster.find(name)
            if agent < 0:
                problems.add("" if problems.full else f"{where}: {roster.unknown(name)}")
            elif type(value) is int and 0 <= value <= MAX_CAPACITY:
                capacities[agent] = value
            else:
                capacities[agent] = checked_capacity(
                    value, f"{where}[{quoted(name)}]", problems, what
                )
    elif not is_sequence(given):
        capacities[:] = checked_capacity(given, where, problems, what)
    elif len(given) != len(roster):
        problems.add(
            f"{where}: {counted(len(given), 'number')} for {counted(len(roster), roster.noun)}; "
            "give one each"
        )
    elif isinstance(given, np.ndarray) and given.dtype.kind == "i" and given.min(initial=0) >= 0:
        np.minimum(column(given, where), np.int64(MAX_CAPACITY), out=capacities)
    else:
        capacities[:] = [
            checked_capacity(v, f"{where}[{i}]", problems, what) for i, v in enumerate(given)
        ]
    return capacities


def _plain_counts(given: dict[Any, Any], roster: Roster) -> tuple[list[Any], list[int]] | None:
    """The agents and their numbers, if a glance at the whole shows that none is at fault."""
    values = list(given.values())
    is_plain = set(map(type, values)) == {int} and set(map(type, given)) <= {str, int}
    if (
        not is_plain
        or isinstance(roster.names, range)
        or not 0 <= min(values) <= max(values) <= MAX_CAPACITY
    ):
        return None
    agents = list(map(roster.index.get, given))
    return None if None in agents else (agents, values)


def is_sequence(value: Any) -> bool:
    sized = hasattr(value, "__len__") and getattr(value, "ndim", 1) > 0
    return sized and not isinstance(value, str | bytes | set | frozenset)


def checked_capacity(value: Any, where: str, problems: Problems, what: str = "capacity") -> int:
    whole = isinstance(value, (int, Integral)) or (
        isinstance(value, Real) and float(value).is_integer()
    )
    if whole and not isinstance(value, bool) and value >= 0:
        return min(int(value), MAX_CAPACITY)
    problems.add(f"{where}: {quoted(value)} is not a {what}; use a whole number, 0 or more")
    return 1


def column(values: Any, where: str) -> Array:
    """A one-dimensional array of numbers, none of them NaN."""
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.array(None)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iuf"):
        raise InputError(f"{where} must be a one-dimensional array of numbers")
    if array.dtype.kind == "f" and np.isnan(array).any():
        place = int(np.isnan(array).argmax())
        raise InputError(f"{where}[{place}] is NaN; leave a pair out if it is not acceptable")
    return array


def agent_count(agents: Array, capacities: Any, side: str) -> int:
    """How many agents a side has: one a capacity if those are listed, else up to the highest."""
    wrong = (
        agents.dtype.kind == "f" and not (np.isfinite(agents) & (agents == agents.round())).all()
    )
    if wrong or agents.min(initial=0) < 0:
        raise InputError(f"{side} must hold agents' numbers: whole numbers from 0")
    count = int(agents.max()) + 1 if len(agents) else 0
    if isinstance(capacities, Mapping):
        count = max([count, *(int(key) + 1 for key in capacities if isinstance(key, Integral))])
    elif is_sequence(capacities):
        count = max(count, len(capacities))
    check_size(count, len(agents), side)
    return count


def of_applicants(applicants: Entries, count: int, order: Array | None = None) -> Entries:
    """Each agent lists all those who list it: in one tie, or by the keys in `order`."""
    once = ~repeats(applicants, count)
    host, applicant = applicants.partner[once], owners(applicants.start)[once]
    keys = np.zeros(len(host), np.int32) if order is None else order[applicant]
    return sort_entries(host, applicant, keys, count)[0]


def as_ties(entries: Entries, partners: Roster) -> list[list[list[Name]]]:
    names, ranks = partners.of(entries.partner), entries.rank.tolist()
    return [
        [[names[i] for i in tie] for _, tie in groupby(range(first, end), ranks.__getitem__)]
        for first, end in pairwise(entries.start.tolist())
    ]
