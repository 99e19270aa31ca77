"""The core of a market: its names and arrays."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from ..engine import graph as graphs
from ..engine.arrays import Array, owners
from ..engine.graph import Entries, Graph
from ..errors import InputError, Option, Problem, Problems
from ..sides.names import SIDES, Name, Pair, Roster, Side, side_index
from ..words import quoted
from .limits import Limits
from .origin import Input, Origin
from .rules import RULE_NAMES, Rules

PICKLE_VERSION = 1


@dataclass(frozen=True, eq=False)
class MarketData:
    """Each pair of fields has the left side's, then the right side's."""

    rosters: tuple[Roster, Roster]
    graph: Graph
    written: tuple[Entries, Entries]
    """The lists as given, with the entries that are not returned."""
    capacities: tuple[Array, Array]
    origin: Origin = field(default_factory=Origin)
    rules: Rules | None = None
    limits: Limits | None = None
    memo: dict[str, Any] = field(default_factory=dict, init=False)
    """What higher layers have worked out about it, so that they do so once."""

    @classmethod
    def from_entries(
        cls,
        rosters: tuple[Roster, Roster],
        entries: tuple[Entries, Entries],
        capacities: tuple[Array, Array],
    ) -> Self:
        return cls(rosters, graphs.from_entries(*entries, capacities), entries, capacities)

    @classmethod
    def from_pairs(
        cls,
        rosters: tuple[Roster, Roster],
        agents: tuple[Array, Array],
        ranks: tuple[Array, Array],
        capacities: tuple[Array, Array],
    ) -> Self:
        graph = graphs.from_pairs(agents, ranks, capacities)[0]
        entries = (graph.left.entries, graph.right.entries)
        repeated = graphs.repeats(graph.left.entries, graph.right.count).any()
        if repeated:
            _refuse_contradictions(graph, rosters)
        if repeated or not (capacities[0].all() and capacities[1].all()):
            return cls.from_entries(rosters, entries, capacities)
        return cls(rosters, graph, entries, capacities)

    def under(self, rules: Rules | None) -> Self:
        if rules is None:
            return self
        limits = rules.limits(self.graph, self.rosters, self.written[1], self.capacities)
        return replace(self, rules=rules, limits=limits)

    @property
    def right_has_opinions(self) -> bool:
        return self.limits.has_opinions if self.limits else self.graph.right.has_opinions

    def named(self, pairs: Array) -> list[Pair]:
        left, right = (self.rosters[s].of(self.graph.agents(s, pairs)) for s in (0, 1))
        return list(zip(left, right, strict=True))

    def called(self, pair: Pair) -> str:
        return f"{self.rosters[0].called(pair[0])} with {self.rosters[1].called(pair[1])}"

    def locate(self, name: Name, side: Side | None) -> tuple[int, int]:
        """The side and number of an agent; `side` is needed only if both sides have the name."""
        sides = (0, 1) if side is None else (side_index(side),)
        found = [(s, agent) for s in sides if (agent := self.rosters[s].find(name)) >= 0]
        if len(found) == 1:
            return found[0]
        if found:
            options = tuple(Option("side", word) for word in SIDES)
            raise InputError(Problem(f"both sides have an agent {quoted(name)}", options=options))
        everyone = [name for s in sides for name in self.rosters[s].names]
        noun = "agent" if side is None else self.rosters[sides[0]].noun
        raise InputError(Roster(everyone, noun).unknown(name))

    def state(self) -> dict[str, Any]:
        """For a pickle: built-in types and arrays alone, so that no class of ours is pinned."""
        origin = self.origin._replace(inputs=tuple(map(tuple, self.origin.inputs)))  # type: ignore[arg-type]
        return {
            "version": PICKLE_VERSION,
            "rules": self.rules.as_arguments(self.rosters) if self.rules else {},
            "sides": [(roster.names, roster.noun) for roster in self.rosters],
            "lists": [tuple(entries) for entries in self.written],
            "capacities": self.capacities,
            "origin": origin._asdict(),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> Self:
        if "version" not in state:
            return cls._from_attributes(state)
        require_known(state["version"], PICKLE_VERSION)
        left, right = (Roster(*side) for side in state["sides"])
        lists = (Entries(*state["lists"][0]), Entries(*state["lists"][1]))
        origin = Origin(**state["origin"])
        origin = origin._replace(inputs=tuple(Input(*given) for given in origin.inputs))
        graph = graphs.from_entries(*lists, state["capacities"])
        rules = (
            Rules.of((left, right), *map(state["rules"].get, RULE_NAMES))
            if state["rules"]
            else None
        )
        return cls((left, right), graph, lists, state["capacities"], origin).under(rules)

    @classmethod
    def _from_attributes(cls, old: dict[str, Any]) -> Self:
        """Version 0.1 pickled its attributes."""
        inputs = tuple(Input(path, path, "") for path in old.get("_files", ()))
        origin = Origin(old["source"], tuple(old["notices"]), inputs)
        return cls(old["_rosters"], old["_graph"], old["_written"], old["_capacities"], origin)


def require_known(version: int, latest: int) -> None:
    if version > latest:
        raise InputError(f"this pickle is of version {version}, from a later tiematch; upgrade")


def _refuse_contradictions(graph: Graph, rosters: tuple[Roster, Roster]) -> None:
    """A pair may be given twice only with the same ranks."""
    lists = graph.left
    owner = owners(lists.start)
    order = np.lexsort((lists.partner, owner))
    a, b, p, q = (np.diff(x[order]) for x in (owner, lists.partner, lists.rank, lists.partner_rank))
    problems = Problems()
    for pair in order[1:][(a == 0) & (b == 0) & ((p != 0) | (q != 0))].tolist():
        left, right = rosters[0].names[owner[pair]], rosters[1].names[lists.partner[pair]]
        problems.add(
            f"{rosters[0].called(left)} and {rosters[1].called(right)} are given as a pair twice, "
            "with different ranks; keep one"
        )
    problems.raise_any()
