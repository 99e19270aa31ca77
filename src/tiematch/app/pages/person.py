"""One person: their result and its reasons, their choices, and what can be done by hand."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...explain import reasons
from ...explain.seats import still_allowed
from ...model.facade import core
from ...model.market import Market
from ...model.matching import Matching
from ...rounds.relisting import Person, choices_of, choosable
from ...words import counted, listed
from ..forms import Form, Query, one_of_them, referred
from ..workspace import Workspace
from .common import markets_of, with_changes
from .people import MOST_LISTED, choices_in

_MOST_CHOICES = 100
_VERBS = {"force": ("Pinned", "Unpinned"), "forbid": ("Ruled out", "Allowed again")}


def show(space: Workspace, query: Query) -> dict[str, Any]:
    markets, name = markets_of(space), referred(query.get("name", ""))
    if (agent := markets.person.get(name)) is None:
        return {"name": name, "is_known": False}
    data, changes, matching = core(markets.whole), space.round.changes, space.state.matching
    start, partner, rank = data.written[0]
    span = slice(start[agent], min(start[agent + 1], start[agent] + _MOST_CHOICES))
    ranks: dict[int, int] = {}
    for b, number in zip(partner[span].tolist(), rank[span].tolist(), strict=True):
        ranks.setdefault(b, number)
    held = [] if matching is None else _held(matching, name)
    facts = data.rules.facts.sides[0].attributes.items()
    return {
        "name": name,
        "is_known": True,
        "facts": [(key, own.given[agent]) for key, own in facts if own.given[agent] is not None][
            :8
        ],
        "lines": [] if matching is None else _reasons(matching, agent),
        "held": held,
        "choices": [
            (str(markets.whole.right[b]), "" if (agent, b) in data.origin.unlisted else number)
            for b, number in ranks.items()
        ],
        "ties": [*map("; ".join, choices_of(markets.edited, agent)), "", ""],
        "choosable": list(choosable(markets.edited))[:MOST_LISTED],
        "seats": [] if matching is None else _seats(matching, held),
        "has_one_seat": bool(data.capacities[0][agent] <= 1),
        "is_withdrawn": name in changes.withdrawn,
    }


def _reasons(matching: Matching, agent: int) -> list[str]:
    return reasons.accountant(matching).account(0, agent).text.splitlines()


def _held(matching: Matching, name: str) -> list[str]:
    own = next(other for other in matching.market.left if str(other) == name)
    return list(map(str, matching.partners(own, "left")))


def _seats(matching: Matching, held: list[str]) -> list[tuple[str, str]]:
    """Where someone could be put: those with free seats first."""
    market = matching.market
    seats = core(market).capacities[1]
    empty = seats - core(matching).load(1)
    free = empty.copy()
    for project, allowed in still_allowed(matching).items():
        free[project] = min(free[project], allowed)
    order = np.flatnonzero(seats > 0)[np.argsort(free[seats > 0] <= 0, kind="stable")]

    def room(project: int) -> str:
        if free[project]:
            return counted(int(free[project]), "free seat")
        return "its supervisor is full" if empty[project] else "full"

    found = ((str(market.right[b]), room(b)) for b in order[:MOST_LISTED].tolist())
    return [own for own in found if own[0] not in held]


def _person(space: Workspace, form: Form) -> tuple[str, bool]:
    """Their name, and whether they have one seat."""
    markets, name = markets_of(space), referred(form["name"])
    return name, bool(core(markets.whole).capacities[0][markets.person[name]] <= 1)


def _project(market: Market, text: str) -> str:
    return one_of_them(referred(text), market.right, market.side_names[1])


def set_choices(space: Workspace, form: Form) -> None:
    (name, _), markets = _person(space, form), markets_of(space)
    people, choices = space.round.changes.people, choices_in(form, markets.edited)
    if list(map(list, choices)) != choices_of(markets.edited, markets.person[name]):
        person = replace(people.get(name, Person()), choices=choices)
        said = listed([" = ".join(tie) for tie in choices], 12) or "none"
        later = with_changes(space, people=people | {name: person})
        space.change(f"Changed the choices of {name} to: {said}", later)


def withdraw(space: Workspace, form: Form) -> None:
    (name, _), changes = _person(space, form), space.round.changes
    what = f"Brought back {name}" if name in changes.withdrawn else f"Withdrew {name}"
    space.change(what, replace(space.round, changes=changes.toggled("withdraw", (name, ""), True)))


def pin(space: Workspace, form: Form) -> None:
    """A pin or a ban is made, or else taken back."""
    (name, has_one_seat), changes = _person(space, form), space.round.changes
    action, _, text = form["pin"].partition(" ")
    pair = name, _project(markets_of(space).whole, text)
    what = f"{_VERBS[action][pair in getattr(changes, action)]} {name} with {pair[1]}"
    space.change(what, replace(space.round, changes=changes.toggled(action, pair, has_one_seat)))


def _pinned(space: Workspace, pairs: list[tuple[str, str]], has_one_seat: bool) -> Any:
    changes = space.round.changes
    for pair in pairs:
        if pair[0] in changes.withdrawn:
            raise InputError(f"{pair[0]} has withdrawn; bring them back first")
        if pair not in changes.force:
            changes = changes.toggled("force", pair, has_one_seat)
    return changes


def move(space: Workspace, form: Form) -> None:
    (name, has_one_seat), market = _person(space, form), markets_of(space).whole
    project = _project(market, form["to"])
    changes = _pinned(space, [(name, project)], has_one_seat)
    what = f"Put {name} in {project}"
    if form.get("instead"):
        given_up = _project(market, form["instead"])
        _require_free_slot(space, name, project, given_up)
        changes = changes.toggled("forbid", (name, given_up), False)
        what += f" instead of {given_up}"
    space.change(what, replace(space.round, changes=changes), by_hand=True)


def _require_free_slot(space: Workspace, name: str, project: str, given_up: str) -> None:
    """Otherwise they would lose a second place, which was not asked for."""
    matching = space.state.matching
    if matching is None or (sessions := space.state.outcome.sessions) is None:
        return
    slot = dict(zip(map(str, matching.market.right), sessions.slot, strict=True))
    for other in _held(matching, name):
        if other not in (project, given_up) and slot[other] == slot[project]:
            raise InputError(f"{name} has {other} at that time; put {project} instead of that")


def swap(space: Workspace, form: Form) -> None:
    (name, _), matching = _person(space, form), space.state.matching
    assert matching is not None
    other = one_of_them(form["with"], matching.market.left, matching.market.side_names[0])
    own, theirs = (_held(matching, who) for who in (name, other))
    if len(own) != 1 or len(theirs) != 1 or own == theirs:
        raise InputError(f"{name} and {other} must have one place each, and not the same one")
    changes = _pinned(space, [(name, theirs[0]), (other, own[0])], has_one_seat=True)
    space.change(f"Swapped {name} and {other}", replace(space.round, changes=changes), by_hand=True)


ACTIONS = (set_choices, withdraw, pin, move, swap)
