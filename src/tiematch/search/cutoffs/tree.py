"""Branch and bound on the cutoffs. The flow of a node that has no blocking pair is its best."""

from collections.abc import Callable
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

import numpy as np

from ...aims.goal import Costs
from ...engine.arrays import INFINITY, Array
from ...engine.graph import Graph
from ...model.demands import Demands
from ..anneal.seating import Seating
from ..anneal.state import PENALTY, set_up
from ..parts import NO_PAIRS
from .bounding import Bounding
from .narrowing import Narrowing

MOST_COST = PENALTY // 4
CANDIDATES = 4
"""The ways to branch that are tried at each node. More make a smaller tree, and slower nodes."""
DIVE = 0.3
"""It goes on down while a child's bound is within this share of the gap. That finds matchings."""
STEPS_A_FLOW = 5_000
"""For the Python round each."""


class _Node(NamedTuple):
    bound: int
    turn: int
    """Among equal bounds, the latest goes first."""
    cutoffs: Array
    """`low`, then `high`."""
    prices: Array


def narrowing_of(graph: Graph, demands: Demands) -> Narrowing:
    narrowing = Narrowing(graph)
    lists = graph.left
    for agent, pair in zip(
        graph.agents(0, demands.force).tolist(), demands.force.tolist(), strict=True
    ):
        narrowing.require(agent, int(lists.rank[pair]))
        for other in range(lists.start[agent], lists.start[agent + 1]):
            if other != pair:
                narrowing.kill(agent, other)
    np.asarray(narrowing.is_dead)[demands.forbid] = 1
    return narrowing


class Tree:
    """It looks for matchings that cost less than `upper`, and hands each to `found`.

    No cost is negative, and all left agents' together are below `MOST_COST`.
    """

    def __init__(
        self,
        graph: Graph,
        demands: Demands,
        costs: Array,
        idle: int,
        found: Callable[[Array], object],
    ) -> None:
        self.upper, self._found, self._turns = MOST_COST, found, count(0, -1)
        self._narrowing = narrowing = narrowing_of(graph, demands)
        state = set_up(
            graph, Demands(NO_PAIRS, NO_PAIRS), NO_PAIRS, graph.left.count, np.random.default_rng(0)
        )
        self._seating = Seating(state, Costs(0, 0, np.zeros(graph.size, np.int32)))
        self._bounding = Bounding(narrowing, self._seating, costs, idle)
        self._state, self._hosts = narrowing.state, graph.right.count
        self._prices, self._places = (
            np.asarray(self._seating.price),
            np.asarray(self._seating.place),
        )
        self._waiting: list[_Node] = []
        # By right agent: how much branching there has raised the bound, each way, in so many tries.
        self._gain = np.zeros((2, self._hosts))
        self._tries = np.zeros(self._hosts)
        self._extra_steps = 0
        if narrowing.run():
            self._waiting.append(self._node(0))
        self._root = self._state.copy()
        self.first_bound: int | None = None
        """That of the root, once it is known."""

    @property
    def steps(self) -> int:
        return self._seating.steps + self._narrowing.steps + self._extra_steps

    @property
    def least(self) -> int:
        """No matching costs less."""
        return min(self.upper, self._waiting[0].bound) if self._waiting else self.upper

    def _node(self, bound: int) -> _Node:
        return _Node(
            bound, next(self._turns), self._state[: 2 * self._hosts].copy(), self._prices.copy()
        )

    def grow(self, steps: int) -> None:
        """From the node with the best bound, down for as long as that stays nearly the best."""
        last = self.steps + steps
        while self.least < self.upper and self.steps < last:
            self._restore(heappop(self._waiting))
            while self._solve():
                if self.first_bound is None:
                    self.first_bound = self._bounding.total
                if not (children := sorted(self._children())):
                    break
                for child in children[1:]:
                    heappush(self._waiting, child)
                least = self.least
                if self.steps > last or children[0].bound > least + DIVE * (self.upper - least):
                    heappush(self._waiting, children[0])
                    break
                self._restore(children[0])

    def _restore(self, node: _Node) -> None:
        self._state[:], self._prices[:] = self._root, node.prices
        low, high = node.cutoffs[: self._hosts], node.cutoffs[self._hosts :]
        changed = np.flatnonzero(node.cutoffs != self._state[: 2 * self._hosts]) % self._hosts
        for b, least, most in zip(
            changed.tolist(), low[changed].tolist(), high[changed].tolist(), strict=True
        ):
            self._narrowing.bound(b, least, most)

    def _solve(self) -> bool:
        """Narrow, and bound by a flow. Whether a better matching may be within the bounds."""
        self._extra_steps += STEPS_A_FLOW
        while self._narrowing.run() and self._bounding.solve(self.upper - 1, 2**60):
            if not self._bounding.exclude(self.upper - 1 - self._bounding.total):
                self._bounding.count_blocking()
                if np.asarray(self._bounding.blocking).any():
                    return True
                self.upper = self._bounding.total
                self._found(self._places[self._places >= 0])
                break
        return False

    def _children(self) -> list[_Node]:
        """Of a few ways to branch, that which raises both bounds most, or has a dead end."""
        total, blocking = self._bounding.total, np.array(self._bounding.blocking)
        mean = (self._gain.sum(1) + 1) / (self._tries.sum() + 1)
        promise = blocking * ((self._gain + mean[:, None]) / (self._tries + 1)).prod(0)
        hosts = np.argsort(-promise, kind="stable")[:CANDIDATES]
        ways = [(b, self._bounding.median_rank(b)) for b in hosts[blocking[hosts] > 0].tolist()]
        state, prices, best, best_worth = self._state.copy(), self._prices.copy(), [], -1.0
        for b, rank in ways:
            children, worth = [], 1.0
            for side, bounds in enumerate(((0, rank), (rank + 1, INFINITY))):
                self._state[:], self._prices[:] = state, prices
                self._narrowing.bound(b, *bounds)
                gain = 2 * mean[side]
                if self._solve():
                    children.append(self._node(self._bounding.total))
                    gain = self._bounding.total - total
                self._gain[side, b] += gain
                worth *= gain + mean[side] / 10
            self._tries[b] += 1
            if len(children) < 2:
                return children
            if worth > best_worth:
                best, best_worth = children, worth
        return best
