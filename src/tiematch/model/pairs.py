"""From pairs in the user's names to pair numbers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..engine.arrays import Array
from ..errors import InputError, Problems
from ..sides import frames
from ..sides.names import Pair
from ..words import counted, quoted
from .facade import core
from .market import Market


def as_pairs(market: Market, pairs: Any, where: str) -> list[Pair]:
    """A list of 2-tuples from any iterable of pairs, a frame, or a mapping from left to right."""
    pairs = frames.pairs(pairs, where, core(market).rosters)
    if isinstance(pairs, Mapping):
        pairs = [item for item in pairs.items() if item[1] is not None]
    try:
        items = list(pairs)
    except TypeError:
        items = [pairs]
    for item in items:
        is_row = isinstance(item, np.ndarray) and item.ndim == 1
        if not (isinstance(item, tuple | list) or is_row) or len(item) != 2:
            raise InputError(
                f"{where}: {quoted(item)} is not a pair; give a list of (left, right) names"
            )
    result = [(left, right) for left, right in items]
    return sorted(result, key=repr) if isinstance(pairs, set | frozenset) else result


def look_up(market: Market, pairs: list[Pair], where: str) -> tuple[Array, Array, Array]:
    """Left agents, right agents and pair numbers, which are -1 for pairs that cannot be made."""
    problems = Problems()
    agents = []
    for side, roster in enumerate(core(market).rosters):
        found = np.array([roster.find(pair[side]) for pair in pairs], np.int64)
        for i in np.flatnonzero(found < 0).tolist():
            problems.add("" if problems.full else f"{where}: {roster.unknown(pairs[i][side])}")
        agents.append(found)
    problems.raise_any()
    return agents[0], agents[1], core(market).graph.find(agents[0], agents[1])


def why_impossible(market: Market, left: int, right: int) -> str:
    """The reason that two agents are not a pair of the graph."""
    agents = (left, right)
    called = [
        roster.called(roster.names[a])
        for roster, a in zip(core(market).rosters, agents, strict=True)
    ]
    for side, agent in enumerate(agents):
        start, partner, _ = core(market).written[side]
        if agents[1 - side] not in partner[start[agent] : start[agent + 1]]:
            return f"is not acceptable: {called[side]} does not list {called[1 - side]}"
    closed = 0 if core(market).capacities[0][left] == 0 else 1
    return f"is over capacity: {called[closed]} has capacity 0"


def matching_numbers(market: Market, pairs: Any) -> Array:
    """The ascending numbers of pairs that are acceptable, distinct and within all capacities."""
    named = as_pairs(market, pairs, "matching")
    left, right, numbers = look_up(market, named, "matching")
    problems = Problems()
    for i in np.flatnonzero(numbers < 0).tolist():
        reason = "" if problems.full else why_impossible(market, left[i], right[i])
        problems.add(f"the pair of {core(market).called(named[i])} {reason}; remove it")
    numbers, times = np.unique(numbers[numbers >= 0], return_counts=True)
    for pair in core(market).named(numbers[times > 1]):
        problems.add(f"the pair of {core(market).called(pair)} is given more than once; keep one")
    for side, roster in enumerate(core(market).rosters):
        load = np.bincount(core(market).graph.agents(side, numbers), minlength=len(roster))
        for agent in np.flatnonzero(load > core(market).capacities[side]).tolist():
            problems.add(
                f"{roster.called(roster.names[agent])} is over capacity: it has "
                f"{counted(int(load[agent]), 'partner')} and capacity "
                f"{core(market).capacities[side][agent]}; remove a pair or raise the capacity"
            )
    if (supervisors := core(market).rules.supervisors).matters:
        staff, counts = supervisors.roster, supervisors.counts(core(market))
        total = counts.loads(numbers)
        for agent in np.flatnonzero(total > counts.most).tolist():
            problems.add(
                f"{staff.called(staff.names[agent])} is over capacity, with {total[agent]:,} for "
                f"a limit of {counts.most[agent]:,}; remove a pair or raise the limit"
            )
    problems.raise_any()
    return numbers
