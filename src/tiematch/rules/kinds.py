"""The table of the kinds of rule, and one market's rules of every kind."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, get_type_hints

from ..errors import Problems
from ..sides.names import is_name
from .choosing import Choosing
from .counts import Counts
from .minimums import Minimums
from .rule import Rosters, Rule, Sides
from .supervisors import Supervisors


@dataclass(frozen=True, eq=False)
class Rules:
    """A field for each kind. Add new ones at the end: pickles know a kind by its place."""

    minimums: Minimums
    supervisors: Supervisors

    @classmethod
    def of(cls, given: Mapping[str, Any], rosters: Rosters) -> Self:
        """From the arguments of `Market`. Raises `InputError`, with all the faults together."""
        problems = Problems()
        found = {name: kind.of(given, rosters, problems) for name, kind in KINDS.items()}
        problems.raise_any()
        return cls(**found)

    def __iter__(self) -> Iterator[Rule]:
        return (getattr(self, name) for name in KINDS)

    def __getitem__(self, place: int) -> Rule:
        """The owner of the groups whose `Counts.rule` is this."""
        return tuple(self)[place]

    @property
    def matter(self) -> bool:
        """Whether there is more here than the names of supervisors."""
        return any(rule.matters for rule in self)

    def arguments(self, rosters: Rosters) -> dict[str, Any]:
        """As `Market` takes them, with those that say nothing left out."""
        given = (item for rule in self for item in rule.arguments(rosters).items())
        return {name: value for name, value in given if value}

    def in_any_order(self, rosters: Rosters) -> object:
        return [rule.in_any_order(rosters) for rule in self] if self.matter else None

    def counts(self, sides: Sides) -> Counts:
        parts = [Counts.none(sides.graph.size)]
        for place, rule in enumerate(self):
            if rule.matters:
                own = rule.counts(sides)
                parts.append(replace(own, rule=own.rule + place))
        return Counts.joined(parts)

    def choosing(self, sides: Sides) -> Choosing:
        """Raises `InputError` where the rules contradict the market, or each other."""
        problems, choosing = Problems(), Choosing.plain(sides.graph)
        stated = [rule for rule in self if rule.matters]
        for rule in stated:
            rule.check(sides, problems)
        problems.raise_any()
        for rule in stated:
            choosing = rule.choosing(sides, choosing)
        return choosing


KINDS: dict[str, Any] = get_type_hints(Rules)
RULE_NAMES = tuple(key for kind in KINDS.values() for key in kind.keys)


def right_names(given: Mapping[str, Any]) -> list[Any]:
    """The names that the rules give to right agents."""
    kinds = reversed(KINDS.values())
    return [name for kind in kinds for name in kind.right_names(given) if is_name(name)]
