"""What a user should know about a market: the entries that play no part, and why."""

import numpy as np

from ..engine.arrays import Array, distinct, owners
from ..engine.graph import Entries, repeats, twins
from ..errors import Option, Problem
from ..model.facade import core
from ..model.market import Market
from ..model.market_data import MarketData
from ..model.matching import Matching
from ..sides.names import Roster
from ..words import counted, listed, plural

LISTED_SINGLY = 5
MINIMUMS = "there are minimums, which allocate meets; solve and the lattice pass over them"
WISHES = "there are wishes, which allocate weighs; solve and the lattice pass over them"
FOR_SOLVE = (MINIMUMS, WISHES)
"""The notices that someone who allocates does not need."""


def notices(market: Market) -> list[str]:
    data = core(market)
    if "notices" not in data.memo:
        found = list(data.origin.notices)
        if any(len(written.partner) > data.graph.size for written in data.written):
            found += _dropped_entries(data.written, data.rosters)
        if not data.choosing.undefined_by:  # Or else solve and the lattice refuse.
            found += [MINIMUMS] * data.counts.has_minimums + [WISHES] * bool(data.wished)
        found += _shut_out(data) if data.rules.quotas.matters else []
        found += [notice for rule in data.rules if rule.matters for notice in rule.notices(data)]
        if not data.graph.size:
            found.append(
                "no pair is acceptable to both sides, so nobody can be placed; something is surely "
                "wrong with the lists or the capacities"
            )
        data.memo["notices"] = tuple(dict.fromkeys(found))
    return list(data.memo["notices"])


def _shut_out(market: MarketData) -> list[str]:
    """Those to whom the quotas leave no choice at all."""
    counts, graph, quotas = market.counts, market.graph, market.rules.quotas
    counts = counts.only(np.flatnonzero(counts.rule == tuple(market.rules).index(quotas)))
    is_dead = ((counts.most == 0)[counts.group] & (counts.need == 1)) | (
        counts.has_gap & (counts.reach(graph) < counts.least)
    )[counts.group]
    dead = np.bincount(graph.agents(0, distinct(counts.pair[is_dead])), minlength=graph.left.count)
    is_out = (dead > 0) & (dead == np.diff(graph.left.start))
    if not is_out.any():
        return []
    groups = distinct(counts.group[is_dead & is_out[graph.agents(0, counts.pair)]])
    titles = dict.fromkeys(
        quotas.title(quotas.name(own)) for own in counts.subject[groups].tolist()
    )
    who = market.rosters[0].all_called(market.rosters[0].of(np.flatnonzero(is_out)))
    return [
        f"{who} can get no place, as every choice is ruled out by {listed(list(titles), 4, 'or')}"
    ]


def _dropped_entries(entries: tuple[Entries, Entries], rosters: tuple[Roster, Roster]) -> list[str]:
    notices = []
    for side in (0, 1):
        own, other = rosters[side], rosters[1 - side]
        repeated = repeats(entries[side], len(other))
        unreturned = (twins(entries[side], entries[1 - side]) < 0) & ~repeated
        for flags, one, many in (
            (
                repeated,
                "{0} lists {1} more than once; the best rank stands",
                "repeat an earlier one; the best rank stands",
            ),
            (
                unreturned,
                "{0} lists {1}, but {1} does not list {0}; the entry is dropped",
                "are not returned by the other side, and are dropped",
            ),
        ):
            examples = _examples(entries[side], flags, own, other)
            if len(examples) <= LISTED_SINGLY:
                notices += [one.format(*names) for names in examples]
            else:
                notices.append(
                    f"{int(flags.sum()):,} entries in the {plural(own.noun)}' lists {many} "
                    f"(the first: {examples[0][0]} lists {examples[0][1]})"
                )
    return notices


def _examples(entries: Entries, flags: Array, own: Roster, other: Roster) -> list[tuple[str, str]]:
    at = np.flatnonzero(flags)[: LISTED_SINGLY + 1]
    names = zip(own.of(owners(entries.start)[at]), other.of(entries.partner[at]), strict=True)
    return [(own.called(agent), other.called(partner)) for agent, partner in names]


def sides_seem_swapped(market: Market) -> str | None:
    """A warning, where both sides gave lists and only the left has several seats."""
    data = core(market)
    left_seats, right_seats = (seats.max(initial=0) for seats in data.capacities)
    if not (data.origin.has_right_lists and left_seats > 1 >= right_seats):
        return None
    left, right = map(plural, market.side_names)
    return (
        f"the {left} came first, so it is their ranks that count; to serve the choices of the "
        f"{right}, put their file, sheet or column first"
    )


def our_fault(error: Exception) -> str:
    detail = " ".join(f"{type(error).__name__}: {error}".split())[:200]
    return f"this is a fault in tiematch, not in your files; please report it ({detail})"


def short_lists(matching: Matching) -> Problem | None:
    """A hint, where agents have no place while there are seats that they did not list."""
    data, market = core(matching), core(matching.market)
    left, right = market.rosters
    alone = np.flatnonzero((data.load(0) == 0) & (market.capacities[0] > 0))
    free, lists = market.capacities[1] - data.load(1), market.written[0]
    owner = owners(lists.start)
    is_listed = np.isin(owner, alone) & (free > 0)[lists.partner] & ~repeats(lists, len(right))
    listed_free = np.bincount(owner[is_listed], minlength=len(left))
    if not (count := int((listed_free[alone] < (free > 0).sum()).sum())):
        return None
    listers = np.bincount(lists.partner[is_listed], minlength=len(right))
    seats = sum(free[listers < len(alone)].tolist())
    option = Option("unlisted_last", True if market.origin.has_right_lists else "left")
    return Problem(
        f"{counted(count, left.noun)} got no place, while {plural(right.noun)} that they did not "
        f"list have {counted(seats, 'seat')} free",
        options=(option._replace(meaning="to offer those last"),),
    )
