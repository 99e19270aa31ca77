"""A market with other people, projects, names or choices than its files gave."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..engine.arrays import Array, int32, owners
from ..engine.graph import Entries, sort_entries
from ..model.facade import core, wrap
from ..model.market import Market
from ..reading.build.draft import Draft
from ..reading.build.name_matcher import NameMatcher
from ..reading.findings import Findings
from ..rules.kinds import Rules
from ..sides.attributes import as_text

TextPair = tuple[str, str]


@dataclass(frozen=True)
class Person:
    """Ties of names, best first. With slots a name may be a topic, which means its sessions."""

    choices: tuple[tuple[str, ...], ...] = ()
    is_new: bool = False
    email: str = ""
    attributes: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class NewProject:
    supervisor: str = ""
    attributes: dict[str, str] = field(default_factory=dict)


def choosable(market: Market) -> dict[str, list[int]]:
    """By what a person would choose, the right agents that it stands for."""
    attributes = core(market).rules.facts.sides[1].attributes
    has_topics = {"topic", "slot"} <= attributes.keys()
    topics = attributes["topic"].given if has_topics else market.right
    found: dict[str, list[int]] = {}
    for agent, (topic, name) in enumerate(zip(topics, market.right, strict=True)):
        found.setdefault(str(name) if topic is None else as_text(topic), []).append(agent)
    return found


def choices_of(market: Market, agent: int) -> list[list[str]]:
    """As `Person` holds them."""
    start, partner, rank = core(market).written[0]
    called = {b: name for name, own in choosable(market).items() for b in own}
    ties: dict[int, list[str]] = {}
    seen = set()
    for at in range(start[agent], start[agent + 1]):
        if (name := called[int(partner[at])]) not in seen:
            seen.add(name)
            ties.setdefault(int(rank[at]), []).append(name)
    return list(ties.values())


class Relisting:
    """Agents keep their numbers, and new ones follow.

    A project that had no place for someone in its order takes them last, or level with the rest if
    it has no order. Where the lists were made from one order of merit, they are made again.
    """

    def __init__(self, market: Market) -> None:
        self._market, self._data, self._draft = market, core(market), Draft.of(market)
        self._names = [list(market.left), list(market.right)]
        self._nouns = market.side_names
        self._emails = list(self._data.origin.emails)
        self._choosable = choosable(market)
        self._replaced: list[int] = []
        self._added: list[tuple[int, int, int]] = []
        """Left agent, right agent and rank."""
        self._unlisted = list(self._data.origin.unlisted)

    def call(self, nouns: tuple[str, str]) -> None:
        self._nouns = nouns

    def rename(self, new: Mapping[str, str]) -> None:
        self._names[1] = [new.get(str(name), name) for name in self._names[1]]
        self._choosable = {new.get(name, name): own for name, own in self._choosable.items()}
        self._draft.rules = renamed_in_rules(self._draft.rules, new)

    def add_project(self, name: str, project: NewProject) -> None:
        if name in map(str, self._names[1]):
            return  # A newer export has it too.
        self._choosable.setdefault(name, []).append(len(self._names[1]))
        self._add(1, name, project.attributes)
        if project.supervisor:
            staff = self._draft.rules.setdefault("supervisors", {})
            own = staff.setdefault(project.supervisor, {"projects": [], "capacity": None})
            own["projects"] = [*own["projects"], name]

    def set_people(self, people: Mapping[str, Person]) -> None:
        known = {str(name): agent for agent, name in enumerate(self._names[0])} if people else {}
        for name, person in people.items():
            if (agent := known.get(name)) is None:
                agent = self._add(0, name, person.attributes)
            if person.email:
                self._emails += [""] * (len(self._names[0]) - len(self._emails))
                self._emails[agent] = person.email
            self._replaced.append(agent)
            self._added += [
                (agent, project, rank)
                for rank, tie in enumerate(person.choices, 1)
                for choice in tie
                for project in self._choosable.get(choice, ())
            ]

    def allow(self, pairs: Iterable[tuple[int, int]]) -> None:
        """Each comes after all that its left agent listed, unless that agent did list it."""
        start, partner, rank = self._data.written[0]
        for agent, project in pairs:
            own = slice(start[agent], start[agent + 1])
            if project in partner[own]:
                self._added.append((agent, project, 0))
            else:
                self._added.append((agent, project, int(rank[own].max(initial=0)) + 1))
                self._unlisted.append((agent, project))

    def _add(self, side: int, name: str, attributes: Mapping[str, str]) -> int:
        seats, key = self._draft.capacities[side], ("left_attributes", "right_attributes")[side]
        usual = 1 if side or not len(seats) else np.sort(seats)[len(seats) // 2]
        self._draft.capacities[side] = np.append(seats, usual)
        self._names[side].append(name)
        for attribute, value in attributes.items():
            if attribute in self._draft.rules.get(key, {}):
                self._draft.rules[key][attribute][name] = value
        return len(self._names[side]) - 1

    def market(self) -> Market:
        draft, origin, people = self._draft, self._data.origin, len(self._names[0])
        draft.sides = list(map(NameMatcher, self._names, self._nouns))
        added = int32(self._added).reshape(-1, 3).T
        left = _with(self._data.written[0], people, self._replaced, added[:, added[2] > 0])
        last = max(origin.merit, default=0) + 1
        merit = (*origin.merit, *[last] * (people - len(origin.merit))) if origin.merit else ()
        if origin.has_right_lists:
            draft.entries = [left, self._right_lists(left, added)]
        else:
            draft.entries, draft.common_order[1] = [left, None], np.array(merit) if merit else None
            for own in draft.rules.get("supervisors", {}).values():
                own.pop("preferences", None)
        data = core(draft.market(Findings(), (False, False)))
        emails = (*self._emails, *[""] * (people - len(self._emails))) if self._emails else ()
        origin = origin._replace(emails=emails, merit=merit, unlisted=tuple(self._unlisted))
        return wrap(Market, replace(data, origin=origin))

    def _right_lists(self, left: Entries, added: Array) -> Entries:
        old, projects = self._data.written[1], len(self._names[1])
        is_new = ~np.isin(_keys(added[1], added[0]), _keys(owners(old.start), old.partner))
        # Someone who listed a project before, and was not acceptable to it, still is not.
        before = self._data.written[0]
        was_listed = np.isin(_keys(added[0], added[1]), _keys(owners(before.start), before.partner))
        person, project, _ = added[:, is_new & (~was_listed | (added[2] == 0))]
        worst = np.zeros(projects, np.int32)
        np.maximum.at(worst, owners(old.start), old.rank)
        rank = np.where(worst[project] > 1, worst[project] + 1, 1)
        right = _with(old, projects, [], np.stack([project, person, rank]))
        return self._in_supervisors_order(left, right, person, project)

    def _in_supervisors_order(
        self, left: Entries, right: Entries, person: Array, project: Array
    ) -> Entries:
        """A project's list must agree with its supervisor's, who takes a newcomer last."""
        names, is_touched = self._names, np.zeros(len(self._names[1]), bool)
        for own in self._draft.rules.get("supervisors", {}).values():
            mine = np.array([names[1][b] in own["projects"] for b in project.tolist()], bool)
            if "preferences" in own and mine.any():
                is_touched[project[mine]] = True
                ranked = {name for tie in own["preferences"] for name in tie}
                more = dict.fromkeys(names[0][a] for a in person[mine].tolist())
                own["preferences"] += filter(None, [[n for n in more if n not in ranked]])
        if not is_touched.any():
            return right
        rosters = self._draft.sides[0].roster, self._draft.sides[1].roster
        others = _with(right, len(is_touched), np.flatnonzero(is_touched).tolist(), int32([[]] * 3))
        made = Rules.of(self._draft.rules, rosters).supervisors.inherited(left, others, is_touched)
        owner = owners(made.start)
        kept = np.isin(_keys(owner, made.partner), _keys(owners(right.start), right.partner))
        return sort_entries(owner[kept], made.partner[kept], made.rank[kept], len(is_touched))[0]


def _keys(owner: Array, partner: Array) -> Array:
    keys: Array = owner.astype(np.int64) << 32 | partner
    return keys


def _with(lists: Entries, count: int, emptied: list[int], added: Array) -> Entries:
    """`added` has a row of owners, one of partners and one of ranks."""
    owner = owners(lists.start)
    kept = ~np.isin(owner, emptied)
    columns = zip((owner, lists.partner, lists.rank), added, strict=True)
    owner, partner, rank = (int32(np.append(old[kept], new)) for old, new in columns)
    return sort_entries(owner, partner, rank, count)[0]


def renamed_in_rules(rules: Mapping[str, Any], new: Mapping[str, str]) -> dict[str, Any]:
    """The arguments of `Market`, with these right agents called otherwise."""

    def called(names: Any) -> Any:
        if isinstance(names, dict):
            return {new.get(str(name), name): value for name, value in names.items()}
        return [new.get(str(name), name) for name in names] if isinstance(names, list) else names

    found = dict(rules)
    for key in found.keys() & {"right_minimums", "may_close"}:
        found[key] = called(found[key])
    if "right_attributes" in found:
        found["right_attributes"] = {k: called(v) for k, v in found["right_attributes"].items()}
    if "supervisors" in found:
        staff = found["supervisors"].items()
        found["supervisors"] = {k: own | {"projects": called(own["projects"])} for k, own in staff}
    for key in found.keys() & {"quotas", "reserves"}:
        found[key] = [
            own | {"right": called(own["right"])} if isinstance(own.get("right"), list) else own
            for own in found[key]
        ]
    return found
