"""Where no matching is allowed: which rules conflict, and the least change that would do."""

from dataclasses import replace

import numpy as np

from ...engine.arrays import Array
from ...model.demands import Demands, narrowed
from ...model.explanation import Impasse
from ..clock import Clock
from ..flow import network as flows
from ..flow.network import Bounds, Network
from ..goals import Shortfall, Size
from ..task import Task

WORK = 8.0
"""CP-SAT's deterministic seconds, for each of the questions here."""


def any_matching(task: Task, clock: Clock, work: float) -> tuple[Array | None, bool]:
    """An allowed matching, if one is found; and whether it is proved that there is none."""
    found = Network(task, Bounds.of(task), [Size(task.graph)]).optimum()
    if found is None or task.allows(found):
        return found, found is None
    from ..integer.exact import Model

    answer = Model(task).any_matching(
        task.demands, work * min(clock.effort, 100), clock.seconds_left
    )
    return answer.pairs, answer.impossible


class Diagnosis:
    """The *items* are the forced pairs, the forbidden ones, and each minimum that must be met."""

    def __init__(self, task: Task, clock: Clock) -> None:
        limits, self._clock = task.limits, clock
        self._placed = None
        if task.stability != "none":
            found, is_impossible = any_matching(replace(task, stability="none"), clock, WORK)
            task = replace(task, stability="none") if is_impossible else task
            self._placed = None if found is None else len(found)
        self.task = task
        minimums = (limits.fixed_minimum, limits.least) if limits else (np.zeros(0),) * 2
        self._items = [task.demands.force, task.demands.forbid, *map(np.flatnonzero, minimums)]

    def _chosen(self, kept: Array) -> list[Array]:
        ends = np.cumsum([len(items) for items in self._items])
        flags = np.isin(np.arange(ends[-1]), kept)
        return [
            items[own] for items, own in zip(self._items, np.split(flags, ends[:-1]), strict=True)
        ]

    def _with_only(self, kept: Array) -> Task:
        force, forbid, projects, supervisors = self._chosen(kept)
        limits = self.task.limits
        if limits:
            is_kept = np.isin(np.arange(len(limits.minimum)), projects) | limits.may_close
            least = limits.least * np.isin(np.arange(len(limits.least)), supervisors)
            limits = replace(limits, minimum=limits.minimum * is_kept, least=least)
        return replace(self.task, demands=Demands(force, forbid), limits=limits)

    def conflict(self) -> tuple[Demands, Impasse]:
        count = sum(map(len, self._items))

        def is_impossible(kept: Array) -> bool:
            return any_matching(self._with_only(kept), self._clock, WORK / max(4, count))[1]

        nothing = np.zeros(0, int)
        kept = nothing if not count or is_impossible(nothing) else narrowed(count, is_impossible)
        part, (_, _, projects, supervisors) = self._with_only(kept), self._chosen(kept)
        impasse = Impasse(
            tuple(projects.tolist()),
            tuple(supervisors.tolist()),
            placed_without_stability=self._placed,
        )
        if not (part.limits and self.task.limits and len(projects) + len(supervisors)):
            return part.demands, impasse
        found, is_least = self._nearest(part)
        if found is not None and is_least:
            needed = int(part.limits.fixed_minimum.sum() + part.limits.least.sum())
            impasse = impasse._replace(most=needed - Shortfall(part.graph, part.limits).loss(found))
        found, is_least = self._nearest(self.task)
        if found is not None:
            lowered = tuple(
                (level, int(agent), int(load[agent]))
                for level, (load, short) in enumerate(
                    zip(
                        self.task.limits.loads(found),
                        self.task.limits.shortfalls(found),
                        strict=True,
                    )
                )
                for agent in np.flatnonzero(short)
            )
            impasse = impasse._replace(lowered=lowered, is_least=is_least)
        return part.demands, impasse

    def _nearest(self, task: Task) -> tuple[Array | None, bool]:
        """The matching that is least short of the minimums, and whether that is proved."""
        assert task.limits is not None
        goal = Shortfall(task.graph, replace(task.limits, minimum=task.limits.fixed_minimum))
        if task.stability == "none" and flows.is_exact(task):
            bounds = Bounds.of(replace(task, limits=task.limits.without_minimums()))
            return Network(task, bounds, [goal]).optimum(), True
        from ..integer.exact import Model

        model = Model(task, may_fall_short=True)
        answer = model.minimise(goal, task.demands, {}, None, WORK, self._clock.seconds_left)
        return answer.pairs, answer.pairs is not None and goal.loss(answer.pairs) == answer.least
