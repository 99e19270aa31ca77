"""The one strategy: simplify, split into independent parts, and go down the list of methods."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..aims.aim import Aim
from ..aims.goal import Goal
from ..aims.size import Pairs
from ..engine.arrays import Array
from ..sides.names import Roster
from . import corner, split_reserves, splitting, structure, thresholds, timetables
from .anneal import schedule
from .clock import Clock
from .cutoffs import branching, pruning
from .flow import diving, relaxation, sharing
from .flow.improvement import fully_improved
from .integer import neighbourhoods, proving, rounding
from .parts import Part
from .search import Search
from .shuffling import shuffled
from .simplify import simplified
from .start import lottery, starts
from .task import Task


def run(search: Search) -> None:
    """Raises `Impossible`."""
    search.run(QUICK)
    if search.is_done or (search.clock.ran_out_of_time and search.best.pairs is not None):
        return
    if (parts := splitting.open_parts(search)) is None:
        search.run(THOROUGH)
    else:
        splitting.Apart(search, parts).run(QUICK, THOROUGH)
    search.run(LAST)


QUICK = (
    starts.LOTTERY,
    structure.LEFT_OPTIMUM,
    structure.LATTICE,
    structure.STRONGLY_STABLE,
    starts.TURNS,
    starts.PROPOSALS,
    relaxation.FLOW,
    relaxation.MAXIMUM,
    diving.DIVING,
    sharing.BRIEF_SHARING,
)
"""These take about linear time. They run on the whole, and again on each part."""
_BY_SIMPLER_SEARCHES = (
    thresholds.by_thresholds(run),
    timetables.by_timetables(run),
    split_reserves.by_splitting(run),
)
_EXACT = (
    branching.BRIEF_BRANCHING,
    rounding.ROUNDING,
    proving.ANY_OF_SMALL,
    proving.PROOF_OF_SMALL,
)
_SEARCHING = (
    schedule.ANNEALING_FOR_ANY,
    proving.ANY_AT_A_GLANCE,
    neighbourhoods.REPAIR,
    proving.ANY_OF_LARGE,
    sharing.SHARING,
    proving.PROOF_OF_UNANNEALED,
    schedule.BRIEF_ANNEALING,
    branching.BRANCHING,
    schedule.ANNEALING_FIRST_AIM,
    proving.PROOF_OF_ANNEALED,
    schedule.ANNEALING_LATER_AIMS,
    neighbourhoods.NEIGHBOURHOODS,
)
THOROUGH = (
    *_BY_SIMPLER_SEARCHES,
    *_EXACT,
    corner.without_rules(QUICK, (*_EXACT, *_SEARCHING)),
    *_SEARCHING,
)
"""These run on each part that the quick ones leave open."""
LAST = (relaxation.POLISH, relaxation.SECOND_BOUND)
REPAIRING = (*QUICK, *_EXACT, *LAST)


class Outcome(NamedTuple):
    """Pairs have the numbers of the task that was given."""

    search: Search
    pairs: Array | None
    lottery: Array | None
    """None where stability is not defined."""
    was_interrupted: bool


def best_of(
    task: Task,
    rosters: tuple[Roster, Roster],
    aims: Sequence[Aim],
    spare: Sequence[Goal],
    seed: int,
    clock: Clock,
    earlier: Array | None = None,
    is_repair: bool = False,
    watch: Callable[[Search], object] = id,
) -> Outcome:
    """`earlier` is a matching to start from, which need not be allowed now. `watch` is given
    the search before it begins.

    Raises `Impossible`, or `KeyboardInterrupt` if that comes before any matching.
    """
    search, part, drawn = _prepared(shuffled(task, rosters, seed), aims, spare, seed, clock)
    watch(search)
    was_interrupted = False
    try:
        if earlier is not None:
            starts.start_from(search, part.inward(np.sort(earlier)))
        if is_repair:
            search.run(REPAIRING)
        else:
            run(search)
    except KeyboardInterrupt:
        if search.best.pairs is None:
            raise
        was_interrupted = True
    pairs = None if search.best.pairs is None else part.outward(search.best.pairs)
    return Outcome(search, pairs, drawn, was_interrupted)


def _prepared(
    whole: Part, aims: Sequence[Aim], spare: Sequence[Goal], seed: int, clock: Clock
) -> tuple[Search, Part, Array | None]:
    """The search, the part that it works on, and the lottery. Only one graph outlives this."""
    drawn = None if whole.task.choosing.is_undefined else lottery.proposed(whole.task)
    counted = {goal.blocking for aim in aims for goal in aim.goals if goal.blocking}
    part = whole.under(simplified(whole.task, counted))
    search = Search(part.task, part.carried(aims), part.carried(spare), clock, [seed])
    search.lottery = drawn
    # A pair that no stable matching has may still block strongly, so a count of those needs it.
    is_prunable = not (counted or structure.LEFT_OPTIMUM.applies(search))
    if is_prunable and (live := pruning.pruned(part.task)):
        search = search.within(live, clock)
        search.lottery = None if drawn is None else live.inward(drawn)
        part = Part(live.task, part.pairs[live.pairs], None)
    return search, part, None if drawn is None else whole.outward(drawn)


def by_lot(
    task: Task, rosters: tuple[Roster, Roster], seed: int, improving: Sequence[Goal], clock: Clock
) -> tuple[Array, Array]:
    """The lottery; and what comes of it by exchanges that serve these goals, with no loser."""
    whole = shuffled(task, rosters, seed)
    drawn = better = lottery.proposed(whole.task)
    if improving:
        goals = [Pairs(whole.task.choosing), *whole.carried(improving)]
        for better in fully_improved(whole.task, drawn, goals, nobody_loses=True):  # noqa: B007
            clock.tick()
            if clock.ran_out_of_time:
                break
    return np.sort(whole.pairs[drawn]), np.sort(whole.pairs[better])
