"""For CP-SAT: literals that say why an agent has no use for a pair. Each implies its condition."""

from collections import defaultdict
from itertools import groupby
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from ...engine.arrays import owners
from ...engine.graph import Graph
from ...model.limits import Limits


class Stance(NamedTuple):
    """One side's view of one pair. Any one literal of a list is enough."""

    is_content: list[Any]
    """It need not give way to someone who would gain."""
    would_lose: list[Any]
    would_not_gain: list[Any]


def fullness(
    model: cp_model.CpModel, chosen: list[Any], ranks: list[int], capacity: int
) -> list[tuple[Any, Any]]:
    """For each entry of a list: is its agent full of partners as good, and is it full of better?"""
    found: list[tuple[Any, Any]] = []
    held: Any = 0
    full: Any = False
    for _, tie in groupby(range(len(ranks)), ranks.__getitem__):
        entries = list(tie)
        own = [chosen[entry] for entry in entries]
        held, before = model.new_int_var(0, capacity, ""), held
        model.add(held == before + sum(own))
        already = full
        if capacity == 1:
            full = held
        elif capacity == 0:
            full = already = True
        elif entries[-1] + 1 >= capacity:
            full = model.new_bool_var("")
            model.add(capacity * full <= held)
            model.add(held <= capacity - 1 + full)
            if already is not False:
                model.add_bool_and([full, *(~x for x in own)]).only_enforce_if(already)
        found += [(full, already)] * len(entries)
    return found


def plain_stances(
    model: cp_model.CpModel, chosen: list[Any], graph: Graph, side: int
) -> list[Stance]:
    lists, stances = graph.side(side), [Stance([], [], [])] * graph.size
    start, rank = lists.start.tolist(), lists.rank.tolist()
    numbers = lists.twin.tolist() if side else list(range(graph.size))
    for agent, capacity in enumerate(lists.capacity.tolist()):
        span = slice(start[agent], start[agent + 1])
        found = fullness(model, [chosen[pair] for pair in numbers[span]], rank[span], capacity)
        for pair, (full, already) in zip(numbers[span], found, strict=True):
            stances[pair] = Stance([full], [already], [full])
    return stances


class Supervision:
    """Adds the supervisors' reasons to the right side's stances; see `Limits.margins`."""

    def __init__(
        self, model: cp_model.CpModel, chosen: list[Any], limits: Limits, stances: list[Stance]
    ) -> None:
        self._model, self._chosen, self._limits, self._stances = model, chosen, limits, stances
        graph = limits.graph
        self._student, self._host = owners(graph.left.start).tolist(), graph.left.partner.tolist()
        self._rank, self._standing = graph.left.partner_rank.tolist(), limits.standing.tolist()
        self._pairs_of: defaultdict[int, list[int]] = defaultdict(list)
        self._heads: defaultdict[int, list[int]] = defaultdict(list)
        self._at_project: defaultdict[int, list[int]] = defaultdict(list)
        self._with: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        self._is_full: dict[int, Any] = {}
        for pair, head in zip(
            *(a.tolist() for a in limits.links_of(graph.left.partner)), strict=True
        ):
            if limits.is_active[head]:
                self._pairs_of[head].append(pair)
                self._heads[pair].append(head)
                self._with[self._student[pair], head].append(pair)
        for pair, host in enumerate(self._host):
            self._at_project[host].append(pair)

    def add(self, needs_level: bool) -> None:
        """`needs_level` is for strong stability, to which it matters who is only level."""
        for head, pairs in self._pairs_of.items():
            if self._limits.can_bind[head]:
                (self._ordered if self._limits.has_order[head] else self._unordered)(head, pairs)
        for pair, heads in self._heads.items() if needs_level else ():
            self._within(pair, heads)

    def _others(self, pair: int, head: int) -> list[Any]:
        """The student's other pairs with this supervisor."""
        return [self._chosen[p] for p in self._with[self._student[pair], head] if p != pair]

    def _all(self, *literals: Any) -> Any:
        if any(literal is False for literal in literals):
            return False
        if len(literals) == 1:
            return literals[0]
        self._model.add_bool_and(literals).only_enforce_if(both := self._model.new_bool_var(""))
        return both

    def _ordered(self, head: int, pairs: list[int]) -> None:
        pairs = sorted(pairs, key=self._standing.__getitem__)
        found = fullness(
            self._model,
            [self._chosen[pair] for pair in pairs],
            [self._standing[pair] for pair in pairs],
            int(self._limits.capacity[head]),
        )
        for pair, (full, already) in zip(pairs, found, strict=True):
            of_others = self._all(full, *(~x for x in self._others(pair, head)))
            self._justify(pair, of_others, already)

    def _unordered(self, head: int, pairs: list[int]) -> None:
        """With the supervisor full, a student is compared with those in the project alone."""
        total, capacity = (
            sum(self._chosen[pair] for pair in pairs),
            int(self._limits.capacity[head]),
        )
        self._is_full[head] = full = self._model.new_bool_var("")
        self._model.add(total >= capacity).only_enforce_if(full)
        self._model.add(total < capacity).only_enforce_if(~full)
        for project in dict.fromkeys(self._host[pair] for pair in pairs):
            none_worse = full
            worst_first = sorted(
                self._at_project[project], key=self._rank.__getitem__, reverse=True
            )
            for _, group in groupby(worst_first, self._rank.__getitem__):
                tie = list(group)
                none_level = self._all(none_worse, *(~self._chosen[pair] for pair in tie))
                for pair in tie:
                    self._justify(pair, none_worse, none_level)
                none_worse = none_level

    def _justify(self, pair: int, is_content: Any, would_lose: Any) -> None:
        self._stances[pair].is_content.append(is_content)
        self._stances[pair].would_not_gain.append(is_content)
        self._stances[pair].would_lose.append(would_lose)

    def _within(self, pair: int, heads: list[int]) -> None:
        """A supervisor gains nothing if its own student moves to a project of its that has room."""
        if not all(self._others(pair, head) for head in heads):
            return
        model, project = self._model, self._host[pair]
        moves = model.new_bool_var("")
        load = sum(self._chosen[p] for p in self._at_project[project])
        model.add(load < int(self._limits.graph.right.capacity[project])).only_enforce_if(moves)
        for head in heads:
            model.add_bool_or(self._others(pair, head)).only_enforce_if(moves)
            if head in self._is_full:
                model.add_implication(moves, ~self._is_full[head])
        self._stances[pair].would_not_gain.append(moves)
