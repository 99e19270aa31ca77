"""The table of the kinds of rule, and one market's rules of every kind."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, get_type_hints

from ..errors import Problems
from ..sides.names import names_among
from .apart import Apart
from .choosing import Choosing
from .counts import Counts
from .facts import FACT_KEYS, INCIDENTAL, Facts
from .left_minimums import LeftMinimums
from .minimums import Minimums
from .quotas import Quotas
from .reserves import Reserves
from .rule import Rosters, Rule, Sides, unordered
from .supervisors import Supervisors
from .together import Together
from .wishes import Wishes


@dataclass(frozen=True, eq=False)
class Rules:
    """A field for each kind. Add new ones at the end: pickles know a kind by its place."""

    facts: Facts
    minimums: Minimums
    supervisors: Supervisors
    left_minimums: LeftMinimums
    quotas: Quotas
    together: Together
    apart: Apart
    wishes: Wishes
    reserves: Reserves

    @classmethod
    def of(cls, given: Mapping[str, Any], rosters: Rosters) -> Self:
        """From the arguments of `Market`. Raises `InputError`, with all the faults together."""
        problems = Problems()
        facts = Facts.of(given, rosters, problems)
        found = {name: kind.of(given, facts, problems) for name, kind in KINDS.items()}
        problems.raise_any()
        return cls(facts, **found)

    def __iter__(self) -> Iterator[Rule]:
        return (getattr(self, name) for name in KINDS)

    def __getitem__(self, place: int) -> Rule:
        """The owner of the groups whose `Counts.rule` is this."""
        return tuple(self)[place]

    def without(self, place: int, name: str) -> Self:
        """`name` is one of the `names` of the rule at that place."""
        changed: dict[str, Any] = {list(KINDS)[place]: self[place].without(name)}
        return replace(self, **changed)

    @property
    def matter(self) -> bool:
        """Whether any rule can bear on a result."""
        return any(rule.matters for rule in self)

    @property
    def version(self) -> int:
        """Of the oldest market file that holds all that was stated."""
        return max(
            [3 if self.facts.are_stated else 1, *(rule.version for rule in self if rule.matters)]
        )

    def arguments(self, rosters: Rosters) -> dict[str, Any]:
        """As `Market` takes them, with those that say nothing left out.

        Spare columns and scores are among them only if they change no file's version.
        """
        given = self._of_the_kinds(rosters)
        if self.version >= 3:
            given = (
                self.facts.attribute_arguments() | given | {"weights": self.facts.named_weights()}
            )
        return {name: value for name, value in given.items() if value}

    def whole_arguments(self, rosters: Rosters) -> dict[str, Any]:
        """With all its facts, for `Rules.of`. The weights are by the agents' numbers."""
        given = self.facts.attribute_arguments() | self._of_the_kinds(rosters)
        given |= {"weights": self.facts.weights, INCIDENTAL: sorted(self.facts.incidental)}
        return {name: value for name, value in given.items() if value}

    def _of_the_kinds(self, rosters: Rosters) -> dict[str, Any]:
        return dict(item for rule in self for item in rule.arguments(rosters).items())

    def in_any_order(self) -> object:
        """Attributes count only through the rules that use them."""
        weights = unordered(self.facts.named_weights()) if self.version >= 3 else unordered({})
        return weights, [rule.in_any_order(self.facts) for rule in self] if self.matter else None

    def counts(self, sides: Sides) -> Counts:
        """The hard rules."""
        return self._lowered(sides, lambda rule: rule.counts(sides))

    def wished(self, sides: Sides) -> Counts:
        """The soft rules."""
        return self._lowered(sides, lambda rule: rule.wishes(sides))

    def _lowered(self, sides: Sides, lower: Callable[[Rule], Counts]) -> Counts:
        parts = [Counts.none(sides.graph.size)]
        for place, rule in enumerate(self):
            if rule.matters:
                own = lower(rule)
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


KINDS: dict[str, Any] = {
    name: kind for name, kind in get_type_hints(Rules).items() if kind is not Facts
}
KEY_VERSIONS = {key: kind.version for kind in KINDS.values() for key in kind.keys} | dict.fromkeys(
    FACT_KEYS, 3
)
"""Each argument of `Market` that is about rules, and the first version of a file that has it."""
RULE_NAMES = tuple(KEY_VERSIONS)


def right_names(given: Mapping[str, Any]) -> list[Any]:
    """The names that the rules give to right agents."""
    kinds = reversed(KINDS.values())
    return names_among([name for kind in kinds for name in kind.right_names(given)])
