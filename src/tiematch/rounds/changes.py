"""What the organiser of a round changes by hand, on top of what the files say."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..engine.arrays import Array
from ..errors import InputError, Problem
from ..model.facade import core, wrap
from ..model.market import Market
from ..model.market_data import MarketData
from ..model.pairs import look_up
from ..rules.kinds import Rules
from ..rules.rule import above_capacity
from ..rules.selection import Key
from ..sides.names import Name, Pair, Roster
from . import added_rules
from .added_rules import AddedRule
from .relisting import NewProject, Person, Relisting, TextPair

PROJECT_KEYS, SUPERVISOR_KEYS = ("capacity", "minimum", "may_close"), ("capacity", "minimum")


@dataclass(frozen=True)
class Changes:
    """Names are text, and a project goes by its latest. Only `renamed` has the files' names."""

    projects: dict[str, dict[str, Any]] = field(default_factory=dict)
    """New values for some of `PROJECT_KEYS`."""
    supervisors: dict[str, dict[str, Any]] = field(default_factory=dict)
    withdrawn: tuple[str, ...] = ()
    force: tuple[TextPair, ...] = ()
    """A pair that is pinned is acceptable, whatever the lists say."""
    forbid: tuple[TextPair, ...] = ()
    people: dict[str, Person] = field(default_factory=dict)
    new_projects: dict[str, NewProject] = field(default_factory=dict)
    renamed: dict[str, str] = field(default_factory=dict)
    cancelled: tuple[str, ...] = ()
    nouns: tuple[str, str] | None = None
    places: int | None = None
    """How many each person gets."""
    slots: tuple[str, ...] = ()
    rules: tuple[AddedRule, ...] = ()
    set_aside: tuple[str, ...] = ()
    """The names of rules in the files that are not to hold."""

    def applied(self, market: Market) -> Market:
        return self.after_rules(self.before_rules(market))

    def before_rules(self, market: Market) -> Market:
        """With the people and projects as edited. Slots have not yet made sessions of these."""
        if self.people or self.new_projects or self.renamed or self.nouns:
            relisting = Relisting(market)
            relisting.call(self.nouns or market.side_names)
            relisting.rename(self.renamed)
            for name, project in self.new_projects.items():
                relisting.add_project(name, project)
            relisting.set_people(self.people)
            market = relisting.market()
        has_limits = self.projects or self.supervisors or self.cancelled or self.set_aside
        return self._with_limits(market) if has_limits else market

    def after_rules(self, market: Market) -> Market:
        """Someone who has withdrawn stays in the market, with no seat, and nothing is owed them."""
        market = added_rules.under(market, self.rules, self.slots)
        left, right, numbers = look_up(market, list(named(market, self.force)), "pins")
        if (is_lacking := numbers < 0).any():
            relisting = Relisting(market)
            relisting.allow(zip(left[is_lacking].tolist(), right[is_lacking].tolist(), strict=True))
            market = relisting.market()
        if not self.withdrawn and self.places is None:
            return market
        data = core(market)
        seats, gone = data.capacities[0].copy(), _agents(data.rosters[0], self.withdrawn)
        if self.places is not None:
            seats[seats > 0] = self.places
        seats[gone] = 0
        given = data.rules.whole_arguments(data.rosters)
        return _remade(data, (seats, data.capacities[1]), given | _rules_without(gone, given, data))

    def _with_limits(self, market: Market) -> Market:
        data = core(market)
        projects, rules = data.rosters[1], data.rules
        for place, rule in enumerate(data.rules):
            for name in (name for name in rule.names if name in self.set_aside):
                rules = rules.without(place, name)
        given, seats = rules.whole_arguments(data.rosters), data.capacities[1].copy()
        minimum, closing = rules.minimums.minimum.copy(), rules.minimums.may_close.copy()
        edits = self.projects | {name: {"capacity": 0, "minimum": 0} for name in self.cancelled}
        for project, own in zip(_agents(projects, edits), edits.values(), strict=True):
            for key, values in zip(PROJECT_KEYS, (seats, minimum, closing), strict=True):
                values[project] = own.get(key, values[project])
            _require_room(projects, project, minimum[project], seats[project])
        heads = given.get("supervisors", {})
        agents = _agents(rules.supervisors.roster, self.supervisors)
        for agent, own in zip(agents, self.supervisors.values(), strict=True):
            head = heads[rules.supervisors.roster.names[agent]]
            head.update(own)
            _require_room(rules.supervisors.roster, agent, head.get("minimum", 0), head["capacity"])
        given |= {"right_minimums": minimum, "may_close": projects.of(np.flatnonzero(closing))}
        return _remade(data, (data.capacities[0], seats), given)

    def within(self, market: Market) -> "Changes":
        """Those that are about agents whom this market of the files has, or that were added."""
        filed = set(map(str, market.right))
        renamed = {old: new for old, new in self.renamed.items() if old in filed}
        renamed = {old: new for old, new in renamed.items() if new not in filed - renamed.keys()}
        right = {renamed.get(name, name) for name in filed} | self.new_projects.keys()
        left = set(map(str, market.left))
        people = {name: own for name, own in self.people.items() if own.is_new or name in left}
        left |= people.keys()
        heads = set(map(str, market.rules.get("supervisors", ())))
        heads |= {own.supervisor for own in self.new_projects.values()}
        sessions = {f"{name} {slot}" for name in right for slot in self.slots} or right
        return replace(
            self,
            projects={name: own for name, own in self.projects.items() if name in right},
            supervisors={name: own for name, own in self.supervisors.items() if name in heads},
            withdrawn=tuple(name for name in self.withdrawn if name in left),
            force=tuple((a, b) for a, b in self.force if a in left and b in sessions),
            forbid=tuple((a, b) for a, b in self.forbid if a in left and b in sessions),
            people=people,
            renamed=renamed,
            cancelled=tuple(name for name in self.cancelled if name in right),
            rules=tuple(filter(None, (rule.among(left) for rule in self.rules))),
        )

    def names_lost(self, kept: "Changes") -> list[str]:
        """Those that this speaks of, and `kept` does not."""

        def names(own: Changes) -> list[str]:
            pairs = (f"{a} with {b}" for a, b in (*own.force, *own.forbid))
            edited = (*own.projects, *own.supervisors, *own.people, *own.renamed, *own.cancelled)
            return [*edited, *own.withdrawn, *pairs, *(rule.text for rule in own.rules)]

        rest = set(names(kept))
        return [name for name in dict.fromkeys(names(self)) if name not in rest]

    def renaming(self, old: str, new: str) -> dict[str, str]:
        """What the project and its sessions would be called."""
        return {old: new} | {f"{old} {slot}": f"{new} {slot}" for slot in self.slots}

    def with_name(self, old: str, new: str) -> "Changes":
        called = self.renaming(old, new)

        def keyed(values: Mapping[str, Any]) -> dict[str, Any]:
            return {called.get(name, name): own for name, own in values.items()}

        def listed(names: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(called.get(name, name) for name in names)

        filed = next((name for name, now in self.renamed.items() if now == old), old)
        renamed = self.renamed if old in self.new_projects else self.renamed | {filed: new}
        return replace(
            self,
            projects=keyed(self.projects),
            new_projects=keyed(self.new_projects),
            renamed={name: now for name, now in renamed.items() if name != now},
            cancelled=listed(self.cancelled),
            force=renamed_pairs(self.force, called),
            forbid=renamed_pairs(self.forbid, called),
            people={
                name: replace(own, choices=tuple(map(listed, own.choices)))
                for name, own in self.people.items()
            },
        )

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


def renamed_pairs(pairs: tuple[TextPair, ...], called: Mapping[str, str]) -> tuple[TextPair, ...]:
    return tuple((a, called.get(b, b)) for a, b in pairs)


def _remade(data: MarketData, seats: tuple[Array, Array], rules: Mapping[str, Any]) -> Market:
    changed = MarketData.from_entries(data.rosters, data.written, seats)
    return wrap(Market, replace(changed.under(Rules.of(rules, data.rosters)), origin=data.origin))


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
