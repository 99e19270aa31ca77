"""Seats as the supervisors' limits allow them."""

from heapq import heapify, heappop, heappush

import numpy as np

from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching


def _limits(market: Market) -> list[tuple[int, list[int]]]:
    """For each supervisor who has one: the limit, and their projects."""
    staff = core(market).rules.supervisors.staff
    return [(own.capacity, list(set(own.projects))) for own in staff if own.capacity is not None]


def usable_seats(market: Market) -> int:
    """No more seats than this can be filled, by the capacities and the supervisors' limits.

    It is exact where no project has two supervisors with limits. For any set of supervisors, their
    limits and the seats of all other projects add up to a bound. The set is chosen greedily.
    """
    seats: list[int] = core(market).capacities[1].tolist()
    limits = _limits(market)
    for limit, projects in limits:
        for project in projects:
            seats[project] = min(seats[project], limit)

    def change(supervisor: int) -> int:
        """What adding them does to the bound. It only grows as others are added."""
        limit, projects = limits[supervisor]
        return limit - sum(seats[project] for project in projects)

    bound, waiting = sum(seats), [(change(own), own) for own in range(len(limits))]
    heapify(waiting)
    while waiting and waiting[0][0] < 0:
        expected, supervisor = heappop(waiting)
        if (now := change(supervisor)) > expected:
            heappush(waiting, (now, supervisor))
            continue
        bound += now
        for project in limits[supervisor][1]:
            seats[project] = 0
    return bound


def still_allowed(matching: Matching) -> dict[int, int]:
    """By project, if a supervisor limits it: how many more its strictest supervisor may take."""
    load, found = core(matching).load(1), dict[int, int]()
    for limit, projects in _limits(matching.market):
        room = max(0, limit - int(np.sum(load[projects])))
        for project in projects:
            found[project] = min(room, found.get(project, room))
    return found
