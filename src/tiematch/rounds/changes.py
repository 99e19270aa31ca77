"""What the organiser of a round changes by hand, on top of what the files say."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..errors import InputError, Problem
from ..model.facade import core, wrap
from ..model.market import Market
from ..model.market_data import MarketData
from ..rules.kinds import Rules
from ..rules.rule import above_capacity
from ..rules.selection import Key
from ..sides.names import Name, Pair, Roster

TextPair = tuple[str, str]
PROJECT_KEYS, SUPERVISOR_KEYS = ("capacity", "minimum", "may_close"), ("capacity", "minimum")


@dataclass(frozen=True)
class Changes:
    """Names are text. `projects` and `supervisors` map a name to new values for its rules."""

    projects: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    supervisors: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    withdrawn: tuple[str, ...] = ()
    force: tuple[TextPair, ...] = ()
    forbid: tuple[TextPair, ...] = ()

    def applied(self, market: Market) -> Market:
        """Someone who has withdrawn stays in the market, with no seat, and nothing is owed them."""
        if not (self.projects or self.supervisors or self.withdrawn):
            return market
        data = core(market)
        given = data.rules.whole_arguments(data.rosters)
        (students, projects), rules = data.rosters, data.rules
        left, right = (seats.copy() for seats in data.capacities)
        gone = _agents(students, self.withdrawn)
        left[gone] = 0
        given |= _rules_without(gone, given, data)
        minimum, closing = rules.minimums.minimum.copy(), rules.minimums.may_close.copy()
        for project, own in zip(
            _agents(projects, self.projects), self.projects.values(), strict=True
        ):
            for key, values in zip(PROJECT_KEYS, (right, minimum, closing), strict=True):
                values[project] = own.get(key, values[project])
            _require_room(projects, project, minimum[project], right[project])
        heads = given.get("supervisors", {})
        agents = _agents(rules.supervisors.roster, self.supervisors)
        for agent, own in zip(agents, self.supervisors.values(), strict=True):
            head = heads[rules.supervisors.roster.names[agent]]
            head.update(own)
            _require_room(rules.supervisors.roster, agent, head.get("minimum", 0), head["capacity"])
        given |= {"right_minimums": minimum, "may_close": projects.of(np.flatnonzero(closing))}
        changed = MarketData.from_entries(data.rosters, data.written, (left, right))
        changed = changed.under(Rules.of(given, data.rosters))
        return wrap(Market, replace(changed, origin=data.origin))

    def within(self, market: Market) -> "Changes":
        """Those that are about agents whom this market has."""
        left, right = (set(map(str, side)) for side in (market.left, market.right))
        heads = set(map(str, market.rules.get("supervisors", ())))
        return Changes(
            {name: own for name, own in self.projects.items() if name in right},
            {name: own for name, own in self.supervisors.items() if name in heads},
            tuple(name for name in self.withdrawn if name in left),
            tuple((a, b) for a, b in self.force if a in left and b in right),
            tuple((a, b) for a, b in self.forbid if a in left and b in right),
        )

    def __len__(self) -> int:
        parts = self.projects, self.supervisors, self.withdrawn, self.force, self.forbid
        return sum(map(len, parts))

    def toggled(self, action: str, pair: TextPair, has_one_seat: bool) -> "Changes":
        """With one "force", "forbid" or "withdraw" made, or else taken back."""
        agent = pair[0]
        if action == "withdraw":
            rest = tuple(name for name in self.withdrawn if name != agent)
            force = tuple(own for own in self.force if own[0] != agent)
            return replace(self, withdrawn=rest + (agent,) * (rest == self.withdrawn), force=force)
        moves_pin = action == "force" and has_one_seat
        force = tuple(p for p in self.force if p != pair and not (moves_pin and p[0] == agent))
        return replace(
            self,
            force=force + (pair,) * (action == "force" and pair not in self.force),
            forbid=tuple(own for own in self.forbid if own != pair)
            + (pair,) * (action == "forbid" and pair not in self.forbid),
        )


def _rules_without(gone: list[int], given: dict[str, Any], data: MarketData) -> dict[str, Any]:
    """Those that would otherwise unplace their friends, or demand a place for them."""
    students = data.rosters[0]
    names = {students.names[agent] for agent in gone}
    quotas = list(given.get("quotas", ()))
    for at, quota in enumerate(data.rules.quotas.quotas):
        is_in = quota.filters[0].is_in
        if quota.at_least and Key(0, None) in quota.per and is_in[gone].any():
            rest = [name for name in students.of(np.flatnonzero(is_in)) if name not in names]
            quotas[at] = quotas[at] | {"name": quota.name, "left": rest}
    groups = ([name for name in own if name not in names] for own in given.get("together", ()))
    minimums = given.get("left_minimums", {})
    return {
        "quotas": quotas,
        "together": [group for group in groups if len(group) > 1],
        "wishes": [wish for wish in given.get("wishes", ()) if names.isdisjoint(wish)],
        "left_minimums": {name: least for name, least in minimums.items() if name not in names},
    }


def named(market: Market, pairs: tuple[TextPair, ...]) -> tuple[Pair, ...]:
    """The market's own names, which may be numbers. An unknown one stays as it is."""
    if not pairs:
        return ()
    left, right = (_by_text(roster) for roster in core(market).rosters)
    return tuple((left.get(a, a), right.get(b, b)) for a, b in pairs)


def _by_text(roster: Roster) -> dict[str, Name]:
    return {str(name): name for name in roster.names}


def _agents(roster: Roster, texts: Any) -> list[int]:
    names = _by_text(roster) if texts else {}
    return [roster.require(names.get(text, text)) for text in texts]


def _require_room(roster: Roster, agent: int, minimum: int, capacity: int | None) -> None:
    if capacity is not None and minimum > capacity:
        name = roster.opening(roster.names[agent])
        raise InputError(Problem(f"{name}: {above_capacity(minimum, capacity)}"))
