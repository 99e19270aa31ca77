"""For CP-SAT: literals that say why an agent has no use for a pair. Each implies its condition."""

from collections import defaultdict
from collections.abc import Callable
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from ...engine.arrays import owners
from ...engine.graph import Graph
from ...rules.choosing import Choosing
from .reserves import refusals

_AGENTS_A_TICK = 200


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
    model: cp_model.CpModel, chosen: list[Any], graph: Graph, side: int, tick: Callable[[], object]
) -> list[Stance]:
    lists, stances = graph.side(side), [Stance([], [], [])] * graph.size
    start, rank = lists.start.tolist(), lists.rank.tolist()
    numbers = lists.twin.tolist() if side else list(range(graph.size))
    for agent, capacity in enumerate(lists.capacity.tolist()):
        if not agent % _AGENTS_A_TICK:
            tick()
        span = slice(start[agent], start[agent + 1])
        found = fullness(model, [chosen[pair] for pair in numbers[span]], rank[span], capacity)
        for pair, (full, already) in zip(numbers[span], found, strict=True):
            stances[pair] = Stance([full], [already], [full])
    return stances


class Supervision:
    """Adds the supervisors' reasons to the right side's stances; see `Choosing.margins`."""

    def __init__(
        self, model: cp_model.CpModel, chosen: list[Any], choosing: Choosing, stances: list[Stance]
    ) -> None:
        self._model, self._chosen, self._choosing, self._stances = model, chosen, choosing, stances
        graph = choosing.graph
        self._student, self._project = (
            owners(graph.left.start).tolist(),
            graph.left.partner.tolist(),
        )
        self._rank, self._standing = graph.left.partner_rank.tolist(), choosing.standing.tolist()
        self._pairs_of: defaultdict[int, list[int]] = defaultdict(list)
        self._supervisors: defaultdict[int, list[int]] = defaultdict(list)
        self._at_project: defaultdict[int, list[int]] = defaultdict(list)
        self._with: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        self._is_full: dict[int, Any] = {}
        for pair, supervisor in zip(
            *(a.tolist() for a in choosing.links_of(graph.left.partner)), strict=True
        ):
            self._pairs_of[supervisor].append(pair)
            self._supervisors[pair].append(supervisor)
            self._with[self._student[pair], supervisor].append(pair)
        for pair, project in enumerate(self._project):
            self._at_project[project].append(pair)

    def add_limits(self, tick: Callable[[], object]) -> None:
        for supervisor, pairs in self._pairs_of.items():
            tick()
            if self._choosing.can_bind[supervisor]:
                (self._ordered if self._choosing.has_order[supervisor] else self._unordered)(
                    supervisor, pairs
                )

    def add_levels(self) -> None:
        """For strong stability, to which it matters who is only level."""
        for pair, supervisors in self._supervisors.items():
            for supervisor in supervisors:
                self._within(pair, supervisor)

    def _others(self, pair: int, supervisor: int) -> list[Any]:
        """The student's other pairs with this supervisor."""
        return [self._chosen[p] for p in self._with[self._student[pair], supervisor] if p != pair]

    def _all(self, *literals: Any) -> Any:
        if any(literal is False for literal in literals):
            return False
        if len(literals) == 1:
            return literals[0]
        self._model.add_bool_and(literals).only_enforce_if(both := self._model.new_bool_var(""))
        return both

    def _ordered(self, supervisor: int, pairs: list[int]) -> None:
        pairs = sorted(pairs, key=self._standing.__getitem__)
        found = fullness(
            self._model,
            [self._chosen[pair] for pair in pairs],
            [self._standing[pair] for pair in pairs],
            int(self._choosing.capacity[supervisor]),
        )
        for pair, (full, already) in zip(pairs, found, strict=True):
            of_others = self._all(full, *(~x for x in self._others(pair, supervisor)))
            self._justify(pair, of_others, already)

    def _unordered(self, supervisor: int, pairs: list[int]) -> None:
        """With the supervisor full, a student is compared with those in the project alone."""
        total, capacity = (
            sum(self._chosen[pair] for pair in pairs),
            int(self._choosing.capacity[supervisor]),
        )
        self._is_full[supervisor] = full = self._model.new_bool_var("")
        self._model.add(total >= capacity).only_enforce_if(full)
        self._model.add(total < capacity).only_enforce_if(~full)
        for project in dict.fromkeys(self._project[pair] for pair in pairs):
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

    def _within(self, pair: int, supervisor: int) -> None:
        """A supervisor gains nothing if its own student moves to a project of its that has room."""
        if not self._others(pair, supervisor):
            return
        model, project = self._model, self._project[pair]
        moves = model.new_bool_var("")
        load = sum(self._chosen[p] for p in self._at_project[project])
        model.add(load < int(self._choosing.graph.right.capacity[project])).only_enforce_if(moves)
        caps = self._choosing.caps
        for cap in caps.groups_of(np.array([pair]))[1].tolist():
            held = sum(self._chosen[p] for p in caps.pairs_of(np.array([cap])).tolist())
            model.add(held < int(caps.most[cap])).only_enforce_if(moves)
        model.add_bool_or(self._others(pair, supervisor)).only_enforce_if(moves)
        if supervisor in self._is_full:
            model.add_implication(moves, ~self._is_full[supervisor])
        self._stances[pair].would_not_gain.append(moves)


class Stances:
    """Both sides' views of every pair, and the clauses that they make."""

    def __init__(
        self,
        model: cp_model.CpModel,
        chosen: list[Any],
        choosing: Choosing,
        tick: Callable[[], object],
    ) -> None:
        self._model, self._chosen, self._tick, graph = model, chosen, tick, choosing.graph
        self._left, self._right = (
            plain_stances(model, chosen, graph, side, tick) for side in (0, 1)
        )
        self._add_own_limits(choosing)
        self._supervision = Supervision(model, chosen, choosing, self._right)
        self._supervision.add_limits(tick)
        self._knows_levels = False
        for project in np.flatnonzero(choosing.closable).tolist():
            pairs = graph.right.twin[
                graph.right.start[project] : graph.right.start[project + 1]
            ].tolist()
            is_closed = model.new_bool_var("")
            model.add_bool_and([~chosen[pair] for pair in pairs]).only_enforce_if(is_closed)
            model.add_bool_or([is_closed, *(chosen[pair] for pair in pairs)])
            for pair in pairs:
                for literals in self._right[pair]:
                    literals.append(is_closed)

    def _add_own_limits(self, choosing: Choosing) -> None:
        model, chosen, graph, caps = self._model, self._chosen, choosing.graph, choosing.caps
        for cap, most in enumerate(caps.most.tolist()):
            self._tick()
            own = caps.pair[caps.start[cap] : caps.start[cap + 1]]
            own = own[np.argsort(graph.ranks(1, own), kind="stable")]
            found = fullness(
                model, [chosen[pair] for pair in own], graph.ranks(1, own).tolist(), most
            )
            for pair, (full, already) in zip(own.tolist(), found, strict=True):
                for literals, literal in zip(self._right[pair], (full, already, full), strict=True):
                    literals.append(literal)
        for project in np.flatnonzero(
            choosing.stages.are_at(np.arange(graph.right.count))
        ).tolist():
            self._tick()
            for pair, is_refused in refusals(model, chosen, choosing, project).items():
                self._right[pair] = Stance([is_refused], [is_refused], [is_refused])
        for pair in choosing.barred.tolist():
            self._right[pair] = Stance([True], [True], [True])

    def forbid(self, kind: str) -> None:
        self.count(kind, [False] * len(self._chosen))

    def count(self, kind: str, blocks: list[Any]) -> None:
        """A pair may block this kind of stability only if its literal in `blocks` is true."""
        if kind == "strong" and not self._knows_levels:
            self._knows_levels = True
            self._supervision.add_levels()
        for pair, (left, right) in enumerate(zip(self._left, self._right, strict=True)):
            if not pair % (10 * _AGENTS_A_TICK):
                self._tick()
            for clause in _clauses(kind, left, right):
                self._model.add_bool_or([blocks[pair], self._chosen[pair], *clause])


def _clauses(kind: str, left: Stance, right: Stance) -> list[list[Any]]:
    """A pair outside does not block if each of these has a true literal."""
    if kind == "weak":
        return [left.is_content + right.is_content]
    if kind == "super":
        return [left.would_lose + right.would_lose]
    return [left.is_content + right.would_lose, left.would_lose + right.would_not_gain]
