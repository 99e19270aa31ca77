"""A letter's reasons: one sentence for all the choices that have the same cause."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..sides.names import Roster
from ..words import capitalised

GIVING = "giving it to you"
BY_SEARCH = "The places were shared out by the organisers' criteria, and no better way was found."
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


class Missed(NamedTuple):
    """A choice that someone ranks above their result. Each text follows its name."""

    name: str
    rank: int
    cause: str
    plural: str
    """The cause as said of several, or nothing where only a rule has the words."""
    cost: str
    """What follows `GIVING`, if that is known."""


def sentences(missed: list[Missed], roster: Roster, ties: Counter[int] | None) -> list[str]:
    """`ties` has how many choices they have at each rank; None if they have no preference."""
    by_cost = _grouped(missed, lambda own: own.cost)
    by_cost.pop("", None)
    said = []
    for group in _grouped(missed, lambda own: own.cause).values():
        sentence = _cause(group, roster, ties)
        if by_cost.get(cost := group[0].cost) == group:
            sentence += f"; {_giving(by_cost.pop(cost))} {cost}"
        said.append(f"{sentence}.")
    for cost, group in by_cost.items():
        is_all = len(group) == len(missed)
        said.append(f"Giving you {'any one of them' if is_all else _any(group, roster)} {cost}.")
    return said


def _any(group: list[Missed], roster: Roster) -> str:
    if len(group) <= 2:
        return " or ".join(roster.called(own.name) for own in group)
    return f"any one of {roster.all_called([own.name for own in group])}"


def _grouped(missed: Iterable[Missed], key: Callable[[Missed], str]) -> dict[str, list[Missed]]:
    groups: dict[str, list[Missed]] = {}
    for own in missed:
        groups.setdefault(key(own), []).append(own)
    return groups


def _giving(group: list[Missed]) -> str:
    return "giving you any one of them" if group[1:] else GIVING


def _cause(group: list[Missed], roster: Roster, ties: Counter[int] | None) -> str:
    first, names = group[0], roster.all_called([own.name for own in group])
    if len(group) == 1:
        if ties is None:
            return f"{roster.opening(first.name)} {first.cause}"
        return f"Your choice {first.rank}, {names}, {first.cause}"
    clause = f"{names} {first.plural}" if first.plural else f"each of {names} {first.cause}"
    if ties is None:
        # A name keeps its own case.
        return clause if clause.startswith(first.name) else capitalised(clause)
    if any(own.rank != first.rank for own in group) or first.rank > len(_ORDINALS):
        return f"Of your choices, {clause}"
    choices = f"{_ORDINALS[first.rank - 1]} choices"
    if first.plural and len(group) == ties[first.rank]:
        return f"Your {choices}, {names}, {first.plural}"
    return f"Of your {choices}, {clause}"
