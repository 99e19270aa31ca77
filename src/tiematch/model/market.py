"""A two-sided market with ties and capacities."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any, Self

import numpy as np

from ..engine import graph as graphs
from ..engine.arrays import Array, int32, owners
from ..engine.graph import Entries, Graph
from ..engine.structure import build
from ..errors import InputError, Problems
from . import inputs, scores
from .names import DEFAULT_NOUNS, SIDES, Name, Pair, Roster, Side, side_index
from .notices import dropped_entries
from .words import counted


class Market:
    """Who ranks whom, and how many partners each may have. It never changes once made.

    `left` and `right` map each name (text or an integer) to its choices, best first. A nested
    list, tuple or set is a tie. A pair is acceptable when each lists the other. Capacities are a
    mapping by name, one number for all, or a sequence in the agents' order; 1 where not given.
    `side_names` says what one agent of each side is called in messages: `("student", "lab")`.

    Raises `InputError`, with all the faults together.
    """

    notices: list[str]
    """The repairs that were made: entries not returned, repeats."""
    source: str
    """How the files were read; empty for a market made in Python."""
    _files: tuple[str, ...] = ()

    def __init__(
        self,
        left: Mapping[Any, Sequence[Any]],
        right: Mapping[Any, Sequence[Any]],
        left_capacities: Any = None,
        right_capacities: Any = None,
        *,
        side_names: tuple[str, str] = DEFAULT_NOUNS,
    ) -> None:
        nouns = checked_nouns(side_names, "side_names")
        rosters = (
            inputs.roster_of(left, "left", nouns[0]),
            inputs.roster_of(right, "right", nouns[1]),
        )
        problems = Problems()
        entries = (
            inputs.entries_of(left, "left", rosters[0], rosters[1], problems),
            inputs.entries_of(right, "right", rosters[1], rosters[0], problems),
        )
        capacities = _capacities(left_capacities, right_capacities, rosters, problems)
        self._join(rosters, entries, capacities)

    @classmethod
    def from_arrays(
        cls,
        left: Any,
        right: Any,
        left_rank: Any,
        right_rank: Any,
        left_capacities: Any = None,
        right_capacities: Any = None,
    ) -> Self:
        """One entry a pair, in any order, in linear time. The agents are 0..n-1.

        A smaller rank is better, and only the ranks' order counts: each agent's are renumbered
        from 1. A capacity array may add agents that are in no pair.
        """
        given = {"left": left, "right": right, "left_rank": left_rank, "right_rank": right_rank}
        columns = [inputs.column(values, name) for name, values in given.items()]
        if len({len(values) for values in columns}) > 1:
            lengths = ", ".join(f"{n} {len(v):,}" for n, v in zip(given, columns, strict=True))
            raise InputError(f"the four arrays need one entry a pair, but have: {lengths}")
        rosters = (
            Roster(
                range(inputs.agent_count(columns[0], left_capacities, "left")), DEFAULT_NOUNS[0]
            ),
            Roster(
                range(inputs.agent_count(columns[1], right_capacities, "right")), DEFAULT_NOUNS[1]
            ),
        )
        capacities = _capacities(left_capacities, right_capacities, rosters, Problems())
        agents = (int32(columns[0]), int32(columns[1]))
        return cls._from_pairs(rosters, agents, (columns[2], columns[3]), capacities)

    @classmethod
    def from_scores(
        cls,
        left_scores: Any,
        right_scores: Any,
        left_capacities: Any = None,
        right_capacities: Any = None,
        *,
        zero_acceptable: bool = False,
    ) -> Self:
        """Two left × right matrices or data frames: what each side thinks of each pair.

        Higher is better, compared at 12 significant digits. NaN in either makes the pair
        unacceptable, and so does 0 unless `zero_acceptable`. A frame's labels become the names.
        """
        first, second, labels = scores.aligned(left_scores, right_scores)
        left, right = (
            Roster(labels[side] or range(first.shape[side]), DEFAULT_NOUNS[side]) for side in (0, 1)
        )
        entries = (
            scores.entries_from_scores(first, zero_acceptable),
            scores.entries_from_scores(second.T, zero_acceptable),
        )
        capacities = _capacities(left_capacities, right_capacities, (left, right), Problems())
        return cls._from_entries((left, right), entries, capacities)

    @classmethod
    def _from_entries(
        cls,
        rosters: tuple[Roster, Roster],
        entries: tuple[Entries, Entries],
        capacities: tuple[Array, Array],
    ) -> Self:
        market = cls.__new__(cls)
        market._join(rosters, entries, capacities)
        return market

    @classmethod
    def _from_pairs(
        cls,
        rosters: tuple[Roster, Roster],
        agents: tuple[Array, Array],
        ranks: tuple[Array, Array],
        capacities: tuple[Array, Array],
    ) -> Self:
        graph = graphs.from_pairs(agents, ranks, capacities)[0]
        repeated = graphs.repeats(graph.left.entries, graph.right.count).any()
        if repeated:
            _refuse_contradictions(graph, rosters)
        if repeated or not (capacities[0].all() and capacities[1].all()):
            return cls._from_entries(rosters, (graph.left.entries, graph.right.entries), capacities)
        market = cls.__new__(cls)
        market._hold(rosters, graph, (graph.left.entries, graph.right.entries), capacities)
        return market

    def _join(
        self,
        rosters: tuple[Roster, Roster],
        entries: tuple[Entries, Entries],
        capacities: tuple[Array, Array],
    ) -> None:
        self._hold(rosters, graphs.from_entries(*entries, capacities), entries, capacities)
        if any(len(written.partner) > self.pair_count for written in entries):
            self.notices = dropped_entries(entries, rosters)

    def _hold(
        self,
        rosters: tuple[Roster, Roster],
        graph: Graph,
        written: tuple[Entries, Entries],
        capacities: tuple[Array, Array],
    ) -> None:
        self._rosters = rosters
        self._graph = graph
        self._written = written
        self._capacities = capacities
        self.notices = []
        self.source = ""

    @property
    def left(self) -> Sequence[Name]:
        """The left side's names, in the order given."""
        return self._rosters[0].names

    @property
    def right(self) -> Sequence[Name]:
        """The right side's names, in the order given."""
        return self._rosters[1].names

    @property
    def side_names(self) -> tuple[str, str]:
        """What one agent of each side is called."""
        return self._rosters[0].noun, self._rosters[1].noun

    @property
    def pair_count(self) -> int:
        """The number of acceptable pairs, leaving out agents of capacity 0."""
        return self._graph.size

    def preferences(self, side: Side) -> dict[Name, list[list[Name]]]:
        """Each agent's list as written, as a list of ties, with the entries not returned."""
        index = side_index(side)
        written = self._written[index]
        names, ranks = self._rosters[1 - index].of(written.partner), written.rank.tolist()
        start = written.start.tolist()
        return {
            name: [
                [names[i] for i in tie]
                for _, tie in groupby(range(start[agent], start[agent + 1]), ranks.__getitem__)
            ]
            for agent, name in enumerate(self._rosters[index].names)
        }

    def capacities(self, side: Side) -> dict[Name, int]:
        """How many partners each agent of a side may have."""
        index = side_index(side)
        return dict(zip(self._rosters[index].names, self._capacities[index].tolist(), strict=True))

    @cached_property
    def _stable_flags(self) -> Array:
        """Whether some strongly stable matching holds each pair."""
        flags = np.zeros(self.pair_count, bool)
        if structure := build(self._graph, strong=True):
            flags[structure.blocks.pair] = True
        return flags

    def _named(self, pairs: Array) -> list[Pair]:
        left, right = (self._rosters[s].of(self._graph.agents(s, pairs)) for s in (0, 1))
        return list(zip(left, right, strict=True))

    def _called(self, pair: Pair) -> str:
        return f"{self._rosters[0].called(pair[0])} with {self._rosters[1].called(pair[1])}"

    def _locate(self, name: Name, side: Side | None) -> tuple[int, int]:
        """The side and number of an agent; `side` is needed only if both sides have the name."""
        sides = (0, 1) if side is None else (side_index(side),)
        found = [(s, agent) for s in sides if (agent := self._rosters[s].find(name)) >= 0]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"both sides have an agent {name!r}; say which with side='left'|'right'"
            )
        if side is None:
            raise InputError(Roster([*self.left, *self.right], "agent").unknown(name))
        raise InputError(self._rosters[sides[0]].unknown(name))

    def _contents(self, side: Side) -> object:
        lists = {name: list(map(set, ties)) for name, ties in self.preferences(side).items()}
        return lists, self.capacities(side)

    def __eq__(self, other: object) -> bool:
        """The same names, lists and capacities, in any order of agents and within ties."""
        if not isinstance(other, Market):
            return NotImplemented
        return self is other or all(self._contents(s) == other._contents(s) for s in SIDES)

    def __hash__(self) -> int:
        return hash((len(self.left), len(self.right), self.pair_count))

    def __repr__(self) -> str:
        return f"<Market of {self._sizes()}>"

    def _sizes(self) -> str:
        left, right = (counted(len(roster), roster.noun) for roster in self._rosters)
        return f"{left}, {right} and {counted(self.pair_count, 'acceptable pair')}"

    def _repr_html_(self) -> str:
        from ..report.notebook import market_html

        return market_html(self)


def checked_nouns(side_names: Any, where: str) -> tuple[str, str]:
    pair = isinstance(side_names, list | tuple) and len(side_names) == 2
    if not pair or not all(isinstance(n, str) and n and n.isprintable() for n in side_names):
        raise InputError(f"{where} must be two words, such as 'student' and 'lab'")
    return side_names[0], side_names[1]


def _capacities(
    left: Any, right: Any, rosters: tuple[Roster, Roster], problems: Problems
) -> tuple[Array, Array]:
    capacities = (
        inputs.capacities_of(left, "left", rosters[0], problems),
        inputs.capacities_of(right, "right", rosters[1], problems),
    )
    problems.raise_any()
    return capacities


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
