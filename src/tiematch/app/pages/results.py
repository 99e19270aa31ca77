"""The Results page: by person, by project, by supervisor, as a timetable; and the pins."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...model.facade import core
from ...model.matching import Matching
from ..forms import Paged, Query, referred
from ..sentences import options
from ..state import State
from ..workspace import Workspace
from .common import matching_text
from .people import found

_MEMBERS_NAMED = 40
Values = dict[str, Any]


def show(space: Workspace, query: Query) -> Values:
    state = space.state
    assert state.matching is not None
    views = ["people", "projects"]
    views += ["supervisors"] * bool(core(state.matching.market).rules.supervisors.staff)
    views += ["timetable"] * bool(state.outcome.sessions)
    views.append("pins")
    view = query["by"] if query.get("by") in views else "people"
    return {"views": views, "view": view} | _VIEWS[view](state, state.matching, query)


def _people(state: State, matching: Matching, query: Query) -> Values:
    market, places, own = matching.market, state.outcome.places, state.round
    names, seats = market.left, core(market).capacities[0]
    was = {name: before for name, before, _ in own.history[-1].moved} if own.history else {}
    firsts = core(matching).cutoffs[0] == 1
    tests: dict[str, Callable[[int], object]] = {
        "unplaced": lambda a: seats[a] and not places[a],
        "later": lambda a: places[a] and not firsts[a],
        "moved": lambda a: str(names[a]) in was,
        "changed": lambda a: str(names[a]) in state.changed_since_announced,
        "withdrawn": lambda a: not seats[a],
    }
    agents = _having(state, matching, query, found(market, query, places))
    if test := tests.get(query.get("show", "")):
        agents = list(filter(test, agents))
    page = Paged.of(agents, query)
    rows = [
        (names[a], places[a] or ("no place" if seats[a] else "withdrawn"), was.get(str(names[a])))
        for a in page.rows
    ]
    return {"rows": page._replace(rows=rows), "facts": options(market)["left_value"]}


def _having(state: State, matching: Matching, query: Query, agents: Sequence[int]) -> Sequence[int]:
    """Those who are in one project, or have one value of an attribute, if the query says so."""
    market = matching.market
    if project := referred(query.get("in", "")):
        named = (b for b, name in enumerate(market.right) if str(name) == project)
        members = {a for b in named for a in state.outcome.members[b]}
        agents = [agent for agent in agents if agent in members]
    fact, _, value = map(referred, query.get("fact", "").partition(" "))
    if (attribute := core(market).rules.facts.sides[0].attributes.get(fact)) is not None:
        has = attribute.having([at for at, text in enumerate(attribute.values) if text == value])
        agents = [agent for agent in agents if has[agent]]
    return agents


def _projects(state: State, matching: Matching, query: Query) -> Values:
    market, members, sought = matching.market, state.outcome.members, matching_text(query)
    seats, loads = core(market).capacities[1], core(matching).load(1)
    tests = {"free": loads < seats, "full": (loads == seats) & (seats > 0), "empty": loads == 0}
    shown = np.flatnonzero(tests.get(query.get("show", ""), seats >= 0)).tolist()
    page = Paged.of([b for b in shown if sought in str(market.right[b]).casefold()], query)
    rows = [
        (market.right[b], loads[b], seats[b], [market.left[a] for a in members[b][:_MEMBERS_NAMED]])
        for b in page.rows
    ]
    return {"rows": page._replace(rows=rows)}


def _supervisors(_: State, matching: Matching, query: Query) -> Values:
    market, loads, sought = matching.market, core(matching).load(1).tolist(), matching_text(query)
    staff = core(market).rules.supervisors
    rows = [
        (name, own, [(market.right[b], loads[b]) for b in own.projects])
        for name, own in zip(staff.roster.names, staff.staff, strict=True)
        if sought in str(name).casefold()
    ]
    return {"rows": Paged.of(rows, query)}


def _timetable(state: State, matching: Matching, query: Query) -> Values:
    sessions, loads = state.outcome.sessions, core(matching).load(1).tolist()
    assert sessions is not None
    topics = [topic for topic in sessions.of_topic if matching_text(query) in topic.casefold()]
    page, slots, names = Paged.of(topics, query), sessions.slots, matching.market.right

    def cell(topic: str, slot: str) -> list[tuple[object, int]]:
        own = (b for b in sessions.of_topic[topic] if sessions.slot[b] == slot)
        return [(names[b], loads[b]) for b in own if loads[b]]

    rows = [(topic, [cell(topic, slot) for slot in slots]) for topic in page.rows]
    return {"rows": page._replace(rows=rows), "slots": slots}


def _pins(state: State, _: Matching, query: Query) -> Values:
    changes, sought = state.round.changes, matching_text(query)
    rows = [(action, *pair) for action in ("force", "forbid") for pair in getattr(changes, action)]
    return {
        "rows": Paged.of([row for row in rows if sought in " ".join(row[1:]).casefold()], query)
    }


_VIEWS: dict[str, Callable[[State, Matching, Query], Values]] = {
    "people": _people,
    "projects": _projects,
    "supervisors": _supervisors,
    "timetable": _timetable,
    "pins": _pins,
}
ACTIONS = ()
