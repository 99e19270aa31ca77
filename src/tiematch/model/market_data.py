"""The core of a market: its names and arrays."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..engine import graph as graphs
from ..engine.arrays import Array, owners
from ..engine.graph import Entries, Graph
from ..errors import InputError, Option, Problem, Problems
from ..rules.choosing import Choosing
from ..rules.counts import Counts
from ..rules.facts import Weights
from ..rules.kinds import Rules
from ..rules.rule import Rule
from ..sides.names import SIDES, Name, Pair, Roster, Side, side_index
from ..sides.runs import totals
from ..words import quoted
from .origin import Input, Origin

PICKLE_VERSION = 2


@dataclass(frozen=True, eq=False)
class MarketData:
    """Each pair of fields has the left side's, then the right side's."""

    rosters: tuple[Roster, Roster]
    graph: Graph
    written: tuple[Entries, Entries]
    """The lists as given, with the entries that are not returned."""
    capacities: tuple[Array, Array]
    rules: Rules
    choosing: Choosing
    origin: Origin = field(default_factory=Origin)
    memo: dict[str, Any] = field(default_factory=dict, init=False)
    """What higher layers have worked out about it, so that they do so once."""

    @classmethod
    def plain(
        cls,
        rosters: tuple[Roster, Roster],
        graph: Graph,
        written: tuple[Entries, Entries],
        capacities: tuple[Array, Array],
    ) -> Self:
        rules, choosing = Rules.of({}, rosters), Choosing.plain(graph)
        return cls(rosters, graph, written, capacities, rules, choosing)

    @classmethod
    def from_entries(
        cls,
        rosters: tuple[Roster, Roster],
        entries: tuple[Entries, Entries],
        capacities: tuple[Array, Array],
    ) -> Self:
        return cls.plain(rosters, graphs.from_entries(*entries, capacities), entries, capacities)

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
        return cls.plain(rosters, graph, entries, capacities)

    def under(self, rules: Rules) -> Self:
        """Raises `InputError` where they contradict the market, or each other."""
        ruled = replace(self, rules=rules)
        ruled = replace(ruled, choosing=rules.choosing(ruled))
        if rules.quotas.matters:  # Some of their faults show only as they are lowered.
            _ = ruled.counts, ruled.wished
        return ruled

    @property
    def may_close(self) -> Array:
        return self.rules.minimums.may_close

    @cached_property
    def wished(self) -> Counts:
        return self.rules.wished(self)

    @cached_property
    def counts(self) -> Counts:
        return self.rules.counts(self)

    def by_subject(self, rule: Rule, values: Array) -> Array:
        """From a value for each group: those of one rule, as far as its last subject; else 0."""
        is_own = self.counts.rule == tuple(self.rules).index(rule)
        return totals(self.counts.subject[is_own], values[is_own], 0)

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
        rules = self.rules.whole_arguments(self.rosters)
        weights = rules.pop("weights", None)
        return {
            "version": PICKLE_VERSION,
            "rules": rules,
            "weights": weights and tuple(weights),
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
        plain = cls.from_entries((left, right), lists, state["capacities"])
        weights = state.get("weights")
        given = state["rules"] | {"weights": weights and Weights(*weights)}
        return replace(plain, origin=origin).under(Rules.of(given, (left, right)))

    @classmethod
    def _from_attributes(cls, old: dict[str, Any]) -> Self:
        """Version 0.1 pickled its attributes."""
        inputs = tuple(Input(path, path, "") for path in old.get("_files", ()))
        origin = Origin(old["source"], tuple(old["notices"]), inputs)
        plain = cls.plain(old["_rosters"], old["_graph"], old["_written"], old["_capacities"])
        return replace(plain, origin=origin)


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
