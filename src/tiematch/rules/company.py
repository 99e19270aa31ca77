"""What the rules about who shares a partner have in common: sets of left agents."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from ..engine.arrays import Array, offsets, owners
from ..engine.graph import Graph
from ..errors import InputError, Problems
from ..sides.runs import entries_of
from .facts import Facts
from .rule import Rosters, Rule, agents_of, each_of
from .wording import Miss


class Meetings(NamedTuple):
    """A *meeting* is a set and a right agent that any of it lists. The first two are by pair."""

    pair: Array
    meeting: Array
    subject: Array
    """By meeting: its set's place, times 2^32, plus its right agent."""
    is_for_all: Array


@dataclass(frozen=True, eq=False)
class Company(Rule):
    sets: tuple[tuple[int, ...], ...]

    size: ClassVar[int | None] = None
    """Of each set, if that is fixed."""

    @classmethod
    def of(cls, given: Mapping[str, Any], facts: Facts, problems: Problems) -> Self:
        def members(names: Any) -> tuple[int, ...]:
            agents = agents_of(names, "", facts.rosters[0], own := Problems())
            own.raise_any()
            if cls.size and not len(agents) == len(set(agents)) == cls.size:
                raise InputError(f"it must have {cls.size} different names")
            return tuple(dict.fromkeys(agents))

        return cls(each_of(given, cls.keys[0], members, problems))

    @property
    def matters(self) -> bool:
        return any(len(own) > 1 for own in self.sets)

    def arguments(self, rosters: Rosters) -> dict[str, Any]:
        return {self.keys[0]: [rosters[0].of(np.array(own, int)) for own in self.sets]}

    @property
    def names(self) -> list[str]:
        return [self.keys[0]] if self.matters else []

    def without(self, name: str) -> Self:
        return replace(self, sets=())

    def title(self, name: str, is_for_letter: bool = False) -> str:
        return f"keeping some {name}"

    def asks(self, rosters: Rosters, subject: int, least: int, most: int | None) -> str:
        return self.called(rosters, subject)

    def missed(self, rosters: Rosters, subject: int, miss: Miss) -> str:
        where = rosters[1].called_at(subject & 0xFFFFFFFF)
        return f"{self.called(rosters, subject)}, as {where} has {miss.load:,} of them"

    def sizes(self) -> Array:
        return np.array(list(map(len, self.sets)), np.int64)

    def meetings(self, graph: Graph) -> Meetings:
        agents = np.fromiter(chain.from_iterable(self.sets), np.int32)
        at, pair = entries_of(graph.left.start, agents)
        keys = owners(offsets(self.sizes()))[at].astype(np.int64) << 32 | graph.left.partner[pair]
        subject, meeting, present = np.unique(keys, return_inverse=True, return_counts=True)
        return Meetings(pair, meeting, subject, present == self.sizes()[subject >> 32])

    def members(self, rosters: Rosters, place: int) -> str:
        return rosters[0].all_called(rosters[0].of(np.array(self.sets[place], int)), 4)

    def without_common_choice(self, graph: Graph) -> list[int]:
        """The places of the sets that cannot all be with one right agent."""
        meetings, is_lost = self.meetings(graph), self.sizes() > 1
        is_lost[meetings.subject[meetings.is_for_all] >> 32] = False
        places: list[int] = np.flatnonzero(is_lost).tolist()
        return places
