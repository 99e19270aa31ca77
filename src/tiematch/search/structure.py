"""Methods that read the answer off the structure of the stable matchings."""

from itertools import takewhile

import numpy as np

from ..aims.aim import InLattice
from ..engine.arrays import Array
from ..engine.structure import Structure, build
from ..lattice import objectives
from ..lattice.restriction import restrict
from .search import Method, Search
from .task import Impossible, Task


def _has_left_optimum(search: Search) -> bool:
    """With no tie, minimum or demand, deferred acceptance gives each left agent its best stable
    place, and every stable matching places the same agents (Abraham et al., 2007)."""
    task, graph = search.task, search.task.graph
    if task.stability == "none" or task.demands or not graph.left.single:
        return False
    if graph.left.has_ties or graph.right.has_ties:
        return False
    return task.choosing.is_strict and not task.choosing.closable.any()


def _take_left_optimum(search: Search) -> None:
    if search.lottery is None:
        return
    if search.lottery is search.best.pairs or search.task.allows(search.lottery):
        search.offer(search.lottery)
        for aim in takewhile(lambda aim: aim.follows_the_left, search.aims):
            for goal in aim.goals:
                search.best.prove(goal, goal.loss(search.lottery))


def _structure(task: Task, stability: str) -> Structure | None:
    whole = build(task.graph, stability == "strong")
    return whole and restrict(whole, task.demands.force, task.demands.forbid)


def _left_optimum(structure: Structure, ways: Array | None = None) -> Array:
    return structure.pairs(np.zeros(structure.rotation_count, bool), ways)


def _is_in_the_lattice(search: Search) -> bool:
    stability = search.task.stability
    return stability in ("strong", "super") and not search.task.choosing.alters(stability)


def _choose_from_the_lattice(search: Search) -> None:
    """All these matchings give each agent one load, and the first class has the best ranks."""
    task, kinds = search.task, [aim.in_lattice for aim in search.aims]
    if (structure := _structure(task, task.stability)) is None:
        raise Impossible
    pairs = _left_optimum(structure)
    if InLattice.WEIGHTED in kinds:
        at = kinds.index(InLattice.WEIGHTED)
        weight = -search.aims[at].goals[0].pair_costs(structure.blocks.pair)
        if InLattice.FIRST in kinds[:at]:
            pairs = _left_optimum(structure, objectives.best_ways(structure, weight))
        else:
            pairs = objectives.heaviest(structure, weight)
    if not task.allows(pairs):
        if task.counts.is_of_whole_agents(task.graph, 1)[task.counts.broken(pairs)].any():
            raise Impossible
        return
    search.offer(pairs)
    for aim in takewhile(lambda aim: aim.in_lattice is not InLattice.UNKNOWN, search.aims):
        for goal in aim.goals:
            search.best.prove(goal, goal.loss(pairs))


def _counts_strongly_blocking_pairs(search: Search) -> bool:
    is_counted = any(goal.blocking == "strong" for goal in search.goals)
    is_loose = search.task.stability in ("weak", "none")
    return is_counted and is_loose and not search.task.choosing.alters("strong")


def _try_strong_stability(search: Search) -> None:
    """A matching has no strongly blocking pair only if it is strongly stable."""
    structure, (first, *rest) = _structure(search.task, "strong"), search.goals
    if structure is None:
        search.best.prove(next(goal for goal in search.goals if goal.blocking == "strong"), 1)
        return
    search.offer(pairs := _left_optimum(structure))
    if first.blocking == "strong" and rest and rest[0].counts_pairs and search.best.reached(first):
        search.best.prove(rest[0], -len(pairs))


LEFT_OPTIMUM = Method(_has_left_optimum, _take_left_optimum)
LATTICE = Method(_is_in_the_lattice, _choose_from_the_lattice)
STRONGLY_STABLE = Method(_counts_strongly_blocking_pairs, _try_strong_stability)
