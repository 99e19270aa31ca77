"""How the annealing's work is shared among the aims, and among tries at each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from ...aims.aim import Aim
from ...engine.arrays import Array
from ..clock import DEFAULT_STEPS, default_steps
from ..flow.improvement import MOST_PAIRS_FOR_FLOWS, improve
from ..search import Method, Search
from ..start.lottery import meeting_demands
from . import stand_in, walkers


@dataclass(frozen=True)
class Tries:
    """Each one's share of its aim's work. The first aim's first comes before the branching."""

    with_room: tuple[float, ...]
    without: tuple[float, ...]


@dataclass(frozen=True)
class Tuning:
    by_aim: tuple[tuple[float, ...], ...] = ((), (1.0,), (0.75, 0.25), (0.6, 0.25, 0.15))
    """For so many aims, each one's share. Later aims are left to the flows."""
    tries_for_size: Tries = Tries((0.04, 0.32, 0.32, 0.32), (0.0, 0.5, 0.5))
    """One place more comes by luck, so it gets more tries. A quick one first often suffices."""
    tries_for_first: Tries = Tries((0.06, 0.47, 0.47), (0.15, 0.85))
    tries_for_later: Tries = Tries((0.9, 0.1), (0.0, 1.0))
    long_try: float = 0.2
    """A try with a larger share has the steps to cool slowly."""
    steps_a_pair_for_tries: int = 40_000
    """With fewer, there is no room for many tries."""
    settling_gain: int = 200
    """Walkers that gain this much, and end level with each other, have not met by chance."""
    kept_from_neighbourhoods: float = 0.75
    """Its share, where some aim is not for it, or some of the market is held still."""
    for_any_matching: float = 0.1
    for_later_blocking: float = 0.22
    """Of its share, once the aims before it are proved: the first steps gain nearly all."""


TUNING = Tuning()


def usual_steps(pairs: int, aims: Sequence[Aim]) -> int:
    steps, is_size_first = default_steps(pairs), walkers.is_size(aims[0])
    if len(aims) == 1 and aims[0].follows_the_left and not is_size_first:
        return min(DEFAULT_STEPS, 3 * steps)  # Ranks keep improving for longer, in quicker steps.
    if is_size_first and steps == DEFAULT_STEPS and not any(aim.goals[0].blocking for aim in aims):
        # With shorter tries, the last place that can be gained is seldom found.
        return DEFAULT_STEPS * 5 // 4
    return steps


def _walk(
    search: Search, at: int, share: float, start: Array, is_long: bool = False
) -> list[Array]:
    """On the stand-in, if the task has rules. Gives each walker's best."""
    nested, inner = stand_in.round_the_rules(search.task, start), search
    for part in nested:
        inner, start = inner.within(part, search.clock), part.inward(start)
    if nested:
        inner.random = search.random
        inner.offer(start)

    def outward(pairs: Array) -> Array:
        for part in reversed(nested):
            pairs = part.outward(pairs)
        return pairs

    if not inner.task.graph.size:
        return []
    try:
        found = walkers.anneal(inner, at, share, start, is_long)
    finally:
        search.offer(outward(inner.best.pairs) if nested and inner.best.pairs is not None else None)
    found = list(map(outward, found))
    if search.task.graph.size < MOST_PAIRS_FOR_FLOWS:
        for pairs in found:
            improve(search, pairs)
    return found


def _have_settled(search: Search, aim: Aim, start: Array, found: list[Array]) -> bool:
    """Whether more annealing for this aim is unlikely to pay. More effort overrules that."""
    goal, *others = aim.goals
    if others or len(found) < 2 or search.clock.effort > 1 or not stand_in.is_enough(search):
        return False
    best = search.best.loss[goal]
    is_far = goal.loss(start) - best >= TUNING.settling_gain
    return is_far and all(goal.loss(pairs) == best for pairs in found)


def _anneal(search: Search, turns: slice, own_tries: slice = slice(None)) -> None:
    """Some of the tries, at some of the aims that it serves."""
    best, clock, tuning = search.best, search.clock, TUNING
    aims = [aim for aim in search.aims if aim.anneals][: len(tuning.by_aim) - 1]
    is_alone = stand_in.is_enough(search)
    kept = (1.0 if is_alone else tuning.kept_from_neighbourhoods) * search.share_left
    has_room = clock.steps_allowed > tuning.steps_a_pair_for_tries * search.task.graph.size
    settled: list[Aim] = search.memo.setdefault(Tuning, [])
    shares = list(zip(aims, tuning.by_aim[len(aims)], strict=True))
    for aim, share in shares[turns]:
        goal = aim.goals[0]
        tries = tuning.tries_for_later
        if aim is aims[0]:
            tries = tuning.tries_for_size if walkers.is_size(aim) else tuning.tries_for_first
        elif goal.blocking and all(map(best.reached, best.up_to(goal)[:-1])):
            share *= tuning.for_later_blocking
        for part in (tries.with_room if has_room else tries.without)[own_tries]:
            is_open = aim not in settled and not all(map(best.reached, aim.goals))
            if part and is_open and (start := best.pairs) is not None:
                clock.check()
                is_long = has_room and part > tuning.long_try
                found = _walk(search, search.aims.index(aim), kept * share * part, start, is_long)
                if _have_settled(search, aim, start, found):
                    settled.append(aim)


def _can_look_for_any(search: Search) -> bool:
    """It mends unmet demands and minimums as it goes, if no rule must be held still."""
    task = search.task
    is_needed = search.best.pairs is None or search.is_ahead(search.nearest)
    if not (is_needed and stand_in.is_possible(search)):
        return False
    return stand_in.has_only_minimums(task)


def _look_for_any(search: Search) -> None:
    task, start = search.task, search.nearest
    if start is None or not task.demands.met_by(start):
        start = meeting_demands(task.graph, task.demands)
    at = next(at for at, aim in enumerate(search.aims) if aim.anneals)
    _walk(search, at, TUNING.for_any_matching, start)


ANNEALING_FOR_ANY = Method(_can_look_for_any, _look_for_any)
BRIEF_ANNEALING = Method(stand_in.is_possible, partial(_anneal, turns=slice(1), own_tries=slice(1)))
ANNEALING_FIRST_AIM = Method(
    stand_in.is_possible, partial(_anneal, turns=slice(1), own_tries=slice(1, None))
)
ANNEALING_LATER_AIMS = Method(stand_in.is_possible, partial(_anneal, turns=slice(1, None)))
