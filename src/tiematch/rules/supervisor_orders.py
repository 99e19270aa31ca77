"""The order in which a supervisor compares the students of all their projects."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..engine import sorting
from ..engine.arrays import Array, lengths_of, view
from ..engine.graph import Entries
from ..errors import Problems
from ..sides.names import Roster
from ..words import quoted
from .choosing import Choosing
from .counts import NO_LIMIT
from .rule import Sides


class Lists(NamedTuple):
    """All the supervisors' lists. The last two fields are by supervisor of a `Choosing`."""

    roster: Roster
    entries: Entries
    number: Array
    has_list: Array


def ranks(lists: Entries, supervisors: Array, students: Array) -> Array:
    """The rank that each of these supervisors gives that student; 0 if it gives none."""
    count = 1 + int(max(lists.partner.max(initial=0), students.max(initial=0)))
    found = sorting.find_entries(
        view(lists.start), view(lists.partner), count, view(supervisors), view(students)
    )
    given: Array = np.append(lists.rank, 0)[np.asarray(found)]
    return given


def with_orders(linked: Choosing, sides: Sides, lists: Lists) -> Choosing:
    """The order is the supervisor's list; or else the one list that all their projects have; or
    else one tie, if no project of theirs prefers one applicant to another."""
    graph = sides.graph
    if not (lists.has_list.any() or _has_opinion(sides.written[1]).any()):
        everyone, level = np.ones(len(lists.number), bool), np.ones(graph.size, np.int32)
        return replace(linked, has_order=everyone, standing=level)
    pair, supervisor = linked.links_of(graph.left.partner)
    standing, is_listed = graph.left.partner_rank[pair], lists.has_list[supervisor]
    listing = lists.number[supervisor[is_listed]]
    standing[is_listed] = ranks(lists.entries, listing, graph.agents(0, pair[is_listed]))
    _check_agreement(sides, lists.roster, pair[is_listed], listing, standing[is_listed])

    is_indifferent = linked.totals(_has_opinion(sides.written[1])) == 0
    has_one_list = _has_one_list(linked, sides.written[1], ~lists.has_list & ~is_indifferent)
    is_firm = lists.has_list | is_indifferent | has_one_list
    is_level = ~lists.has_list & ~has_one_list
    is_level &= linked.totals(_has_opinion(graph.right.entries)) == 0
    standing[is_level[supervisor]] = 1
    has_order = is_firm | is_level

    best = np.full(len(has_order), NO_LIMIT, np.int32)
    np.minimum.at(best, supervisor, standing)
    has_opinions = bool(((standing > best[supervisor]) & has_order[supervisor]).any())
    # A shared project's supervisors bind only where nobody has an opinion, and all stand level.
    by_pair = graph.left.partner_rank.copy()
    is_alone = ~linked.is_shared[graph.left.partner[pair]]
    by_pair[pair[is_alone]] = standing[is_alone]
    if not (has_opinions or graph.right.has_opinions):
        by_pair[:] = 1
    may_bind = linked.capacity < linked.totals(np.minimum(sides.capacities[1], NO_LIMIT))
    may_tangle = (may_bind[linked.supervisor] & linked.is_shared[linked.project]).any()
    is_all_level = not (_has_opinion(sides.written[1]).any() or _has_opinion(lists.entries).any())
    return replace(
        linked,
        has_order=has_order,
        standing=by_pair,
        supervisors_have_opinions=has_opinions,
        has_firm_orders=is_all_level if may_tangle else bool(is_firm[may_bind].all()),
    )


def _has_opinion(lists: Entries) -> Array:
    """For each list, whether it has more than one tie."""
    has_opinion = lengths_of(lists.start) > 0
    filled = np.flatnonzero(has_opinion)
    has_opinion[filled] = lists.rank[lists.start[filled]] != lists.rank[lists.start[filled + 1] - 1]
    return has_opinion


def _has_one_list(linked: Choosing, written: Entries, is_asked: Array) -> Array:
    """By supervisor, of those asked about: whether all their projects have the same list."""
    seen: dict[int, frozenset[tuple[int, int]]] = {}
    has_one_list, links = is_asked.copy(), is_asked[linked.supervisor]
    for project, supervisor in zip(
        linked.project[links].tolist(), linked.supervisor[links].tolist(), strict=True
    ):
        span = slice(written.start[project], written.start[project + 1])
        own = frozenset(
            zip(written.partner[span].tolist(), written.rank[span].tolist(), strict=True)
        )
        has_one_list[supervisor] &= seen.setdefault(supervisor, own) == own
    return has_one_list


def _check_agreement(
    sides: Sides,
    staff: Roster,
    pairs: Array,
    supervisors: Array,
    ranks: Array,
) -> None:
    """A project's own list may leave students out, but must keep its supervisor's order."""
    if not len(pairs):
        return
    graph, rosters = sides.graph, sides.rosters
    host, own = graph.left.partner[pairs], graph.left.partner_rank[pairs]
    ordered = None
    for key in (own, supervisors, host):
        ordered = sorting.sort_by(view(key), int(key.max()) + 1, ordered)[0]
    order = np.asarray(ordered)
    pairs, host, own, supervisors, ranks = (
        a[order] for a in (pairs, host, own, supervisors, ranks)
    )
    is_same = (np.diff(host) == 0) & (np.diff(supervisors) == 0)
    is_odd = ranks == 0
    is_odd[1:] |= is_same & (np.sign(np.diff(own)) != np.sign(np.diff(ranks))) & (ranks[:-1] > 0)
    problems, wrong = Problems(), np.flatnonzero(is_odd)
    for at in wrong[np.unique(host[wrong], return_index=True)[1]].tolist():
        names = rosters[0].of(graph.agents(0, pairs[at - bool(ranks[at]) : at + 1]))
        fault = "ranks {} otherwise" if ranks[at] else "does not list {}"
        problems.add(
            f"right[{quoted(rosters[1].names[host[at]])}]: this list is at odds with that of "
            f"{staff.called(staff.names[supervisors[at]])}, who "
            f"{fault.format(rosters[0].all_called(names))}; make them agree, or leave one out"
        )
    problems.raise_any()
