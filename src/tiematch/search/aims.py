"""An aim is what a user names: some goals in order, and how its value is shown."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..engine.arrays import Array, distinct
from ..lattice import weights as scaling
from ..model.facade import core
from ..model.market import Market
from ..model.request import Request
from .anneal.state import Costs
from .flow.network import COST_ROOM
from .goals import AtRank, Balance, Blocking, Goal, Priced, Ranks, Size
from .task import Task

_SOFT_SPAN = 64
"""The annealing's costs for one aim run from 0 to about this."""


class Aim(NamedTuple):
    name: str
    goals: tuple[Goal, ...]
    shown: Callable[[Sequence[int]], Any]
    """Its value, from its goals' losses."""
    is_exact: bool = True

    def soft_costs(self) -> Costs:
        """One cost that leans as the goals do, for the annealing."""
        first = self.goals[0]
        graph = first.graph
        if self.name in ("greedy", "generous"):
            behind = graph.left.rank.max(initial=1) + 1 - graph.left.rank
            if self.name == "greedy":
                return Costs(
                    27, 0, (27 - 27 / 3.0 ** np.minimum(graph.left.rank - 1, 9)).astype(int)
                )
            return Costs(_SOFT_SPAN, 0, (_SOFT_SPAN / 2.0 ** np.minimum(behind, 9)).astype(int))
        costs = first.annealing_costs()
        shrink = min(1, _SOFT_SPAN / max(1, costs.unplaced, int(costs.pair.max(initial=0))))
        return Costs(
            round(costs.unplaced * shrink), costs.blocking, np.rint(costs.pair * shrink).astype(int)
        )


def default_unplaced_rank(market: Market) -> int:
    return int(core(market).written[0].rank.max(initial=0)) + 1


def aims_of(
    names: Sequence[str], market: Market, request: Request, task: Task, original: Array
) -> list[Aim]:
    """`original` has the market's number for each of the task's pairs."""
    graph, limits = task.graph, task.limits
    worst, used = default_unplaced_rank(market) - 1, distinct(graph.left.rank).tolist()

    def profile(counts: dict[int, int]) -> list[int]:
        return [counts.get(rank, 0) for rank in range(1, worst + 1)]

    def aim(name: str) -> Aim:
        if name == "size":
            return Aim(name, (Size(graph),), lambda losses: -losses[0])
        if name == "ranks":
            unplaced = worst + 1 if request.unplaced_rank is None else request.unplaced_rank
            empty = unplaced * sum(core(market).capacities[0].tolist())
            return Aim(name, (Ranks(graph, unplaced),), lambda losses: empty + losses[0])
        if name == "greedy":
            goals = tuple(AtRank(graph, rank, -1) for rank in used or [1])
            return Aim(
                name,
                goals,
                lambda losses: profile({r: -n for r, n in zip(used, losses, strict=False)}),
            )
        if name == "generous":
            lower = used[:0:-1]

            def shown(losses: Sequence[int]) -> list[int]:
                counts = dict(zip(lower, losses[1:], strict=True))
                return profile(counts | dict.fromkeys(used[:1], -sum(losses)))

            return Aim(name, (Size(graph), *(AtRank(graph, rank, 1) for rank in lower)), shown)
        if name == "weights":
            return _weights(market, request, task, original)
        if name == "balance":
            goal: Goal = Balance(graph, limits)
        elif name in ("right", "egalitarian"):  # For `solve`, where there is no lattice.
            goal = Priced(graph, graph.left.partner_rank + graph.left.rank * (name != "right"))
        else:
            goal = Blocking(graph, "weak" if name == "envy" else "strong", limits)
        return Aim(name, (goal,), lambda losses: losses[0])

    return list(map(aim, names))


def _weights(market: Market, request: Request, task: Task, original: Array) -> Aim:
    graph = task.graph
    numbers, values = scaling.numbered(market, request.weights or {})
    values = [value for value, number in zip(values, numbers.tolist(), strict=True) if number >= 0]
    nodes = graph.left.count + graph.right.count + (len(task.limits.least) if task.limits else 0)
    integers, scale, is_exact = scaling.as_integers(
        values, Fraction(COST_ROOM, max(graph.size, nodes + 2))
    )
    weight = np.zeros(graph.size, np.int64)
    weight[numbers[numbers >= 0]] = integers

    def shown(losses: Sequence[int]) -> int | float:
        total = -losses[0] / scale
        return int(total) if total.denominator == 1 or abs(total) > 1e300 else float(total)

    return Aim("weights", (Priced(graph, -weight[original]),), shown, is_exact)
