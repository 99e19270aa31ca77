"""What stands between a matching and one that holds a given pair."""

from collections.abc import Sequence
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...aims.aim import Aim
from ...aims.goal import Goal
from ...engine.arrays import Array
from ...model.demands import Demands
from ..flow.network import Bounds, Network, leading
from ..task import Task

if TYPE_CHECKING:
    from ..integer.model import Model

MOST_PAIRS_SOLVED = 150
"""Up to here CP-SAT settles each pair that a flow does not."""
_WORK = 0.5


class Obstacle(NamedTuple):
    kind: str
    """ "rules": no allowed matching holds the pair. "aim": each that does is worse, first in one of
    `aims`. "tie": one is just as good. "search": none of these was established."""
    aims: tuple[Aim, ...] = ()


class Obstacles:
    """`are_all_aims` is false if further aims, which are not known here, chose the matching."""

    def __init__(self, task: Task, pairs: Array, aims: Sequence[Aim], are_all_aims: bool) -> None:
        self._task, self._pairs, self._aims, self._are_all = task, pairs, aims, are_all_aims
        self._goals = [goal for aim in aims for goal in aim.goals]
        self._aim_of = [at for at, aim in enumerate(aims) for _ in aim.goals]
        self._network = Network(task.graph, Bounds.of(task), leading(self._goals))
        self._is_exact = task.stability == "none" and self._network.is_exact

    @cached_property
    def _kept(self) -> tuple[Array, int]:
        return self._network.first_losses(self._pairs)

    def of(self, pair: int) -> Obstacle:
        kept, depth = int(self._kept[0][pair]), self._kept[1]
        if kept < 0:
            return Obstacle("rules")
        harmed = tuple(self._aims[: self._aim_of[kept] + 1]) if kept < depth else ()
        if harmed and (self._is_exact or len(harmed) == 1):
            return Obstacle("aim", harmed[-1:])
        if self._is_exact and depth == len(self._goals):
            return Obstacle("tie" if self._are_all else "search")
        if self._task.graph.size <= MOST_PAIRS_SOLVED:
            return self._solved(pair)
        return Obstacle("aim", harmed) if harmed else Obstacle("search")

    @cached_property
    def _model(self) -> "Model":
        from ..integer.model import Model

        return Model(self._task, lambda: None)

    def _solved(self, pair: int) -> Obstacle:
        demands = self._task.demands | Demands(np.array([pair]), self._task.demands.forbid)
        held: dict[Goal, int] = {}
        if self._model.minimise({}, {}, None, (_WORK, inf), demands).impossible:
            return Obstacle("rules")
        for goal, at in zip(self._goals, self._aim_of, strict=True):
            answer, own = (
                self._model.minimise({goal: 1}, held, None, (_WORK, inf), demands),
                goal.loss(self._pairs),
            )
            if answer.pairs is not None and answer.least > own:
                return Obstacle("aim", (self._aims[at],))
            if answer.pairs is None or not answer.least == goal.loss(answer.pairs) == own:
                return Obstacle("search")
            held[goal] = own
        return Obstacle("tie" if self._are_all else "search")
