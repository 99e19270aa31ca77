"""Minimums, closures and supervisors, by name: checked at the door, then turned into `Limits`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..engine.arrays import Array, distinct, int32, owners
from ..engine.graph import Entries, Graph, sort_entries
from ..errors import InputError, Problems
from ..sides import inputs
from ..sides.names import Roster, checked_names, is_name, suggestion
from ..words import quoted
from .limits import NO_LIMIT, Limits

RULE_NAMES = ("right_minimums", "may_close", "supervisors")
_KEYS = ("projects", "capacity", "minimum", "preferences")
_KEY_SET = frozenset(_KEYS)
_NAME_TYPES = frozenset((str, int))


class Supervisor(NamedTuple):
    projects: tuple[int, ...]
    capacity: int | None = None
    minimum: int = 0
    has_list: bool = False


@dataclass(frozen=True, eq=False)
class Rules:
    minimum: Array
    may_close: Array
    roster: Roster
    supervisors: tuple[Supervisor, ...]
    lists: Entries

    @classmethod
    def of(
        cls, rosters: tuple[Roster, Roster], minimums: Any, may_close: Any, supervisors: Any
    ) -> "Rules | None":
        """From the arguments of `Market`."""
        students, projects = rosters
        problems, given = Problems(), checked_supervisors(supervisors)
        minimum = inputs.capacities_of(minimums, "right", projects, problems, "minimum")
        closing = np.zeros(len(projects), bool)
        closing[
            _agents(
                projects.names if may_close is True else may_close or (),
                "may_close",
                projects,
                problems,
            )
        ] = True
        found = [_supervisor(name, own, projects, problems) for name, own in given.items()]
        roster = Roster(checked_names(given, "supervisors"), "supervisor")
        lists = {name: own.get("preferences") for name, own in given.items()}
        entries = inputs.entries_of(lists, "supervisors", roster, students, problems)
        problems.raise_any()
        if not (minimum.any() or closing.any() or found):
            return None
        return cls(minimum, closing, roster, tuple(found), entries)

    @classmethod
    def none(cls, rosters: tuple[Roster, Roster]) -> "Rules":
        count, nobody = len(rosters[1]), int32([])
        lists = Entries(int32([0]), nobody, nobody)
        return cls(np.zeros(count, int), np.zeros(count, bool), Roster((), "supervisor"), (), lists)

    @property
    def matter(self) -> bool:
        """Whether there is more here than the names of supervisors."""
        has_limits = any(
            s.capacity is not None or s.minimum or s.has_list for s in self.supervisors
        )
        return has_limits or bool(self.minimum.any() or self.may_close.any())

    def as_arguments(self, rosters: tuple[Roster, Roster]) -> dict[str, Any]:
        """As `Market` takes them, with those that say nothing left out."""
        students, projects = rosters
        lists = inputs.as_ties(self.lists, students)
        supervisors = {
            name: {"projects": projects.of(np.array(own.projects, int)), "capacity": own.capacity}
            | ({"minimum": own.minimum} if own.minimum else {})
            | ({"preferences": ties} if own.has_list else {})
            for name, own, ties in zip(self.roster.names, self.supervisors, lists, strict=True)
        }
        needing = np.flatnonzero(self.minimum)
        arguments = {
            "right_minimums": dict(
                zip(projects.of(needing), self.minimum[needing].tolist(), strict=True)
            ),
            "may_close": projects.of(np.flatnonzero(self.may_close)),
            "supervisors": supervisors,
        }
        return {name: value for name, value in arguments.items() if value}

    def _links(self) -> tuple[Array, Array]:
        offered = [own.projects for own in self.supervisors]
        project = np.fromiter(chain.from_iterable(offered), np.int32)
        supervisor = np.repeat(np.arange(len(offered), dtype=np.int32), list(map(len, offered)))
        order = np.argsort(project, kind="stable")
        return project[order], supervisor[order]

    def _ranks(self, supervisors: Array, students: Array) -> Array:
        """The rank that each of these supervisors gives that student; 0 if it gives none."""
        keys = owners(self.lists.start).astype(np.int64) << 32 | self.lists.partner
        order = np.argsort(keys, kind="stable")
        wanted = supervisors.astype(np.int64) << 32 | students
        at = np.searchsorted(keys[order], wanted)
        is_found = np.append(keys[order], -1)[at] == wanted
        return np.where(is_found, np.append(self.lists.rank[order], 0)[at], 0)

    def inherited(self, left: Entries, right: Entries, is_missing: Array) -> Entries:
        """The right side's lists, with one made for each project that has none of its own."""
        applicants = inputs.of_applicants(left, len(is_missing))
        host = owners(applicants.start)
        project, supervisor = self._links()
        is_listed = np.array([own.has_list for own in self.supervisors], bool)[supervisor]
        lender = np.full(len(is_missing), -1)
        lender[project[is_listed][::-1]] = supervisor[is_listed][::-1]
        rank = np.where(lender[host] < 0, 1, self._ranks(lender[host], applicants.partner))
        kept = is_missing[host] & (rank > 0)
        return sort_entries(
            np.append(owners(right.start), host[kept]),
            np.append(right.partner, applicants.partner[kept]),
            np.append(right.rank, rank[kept]),
            len(is_missing),
        )[0]

    def ordered_by(self, order: Array, left: Entries) -> "Rules":
        """Each supervisor with a limit and no list ranks its applicants by these keys."""
        applicants = inputs.of_applicants(left, len(self.minimum))
        takes = [own.capacity is not None and not own.has_list for own in self.supervisors]
        links = [(p, s) for s, own in enumerate(self.supervisors) if takes[s] for p in own.projects]
        students = [
            applicants.partner[applicants.start[p] : applicants.start[p + 1]] for p, _ in links
        ]
        heads = np.repeat([s for _, s in links], list(map(len, students))).astype(np.int64)
        keys = distinct(heads << 32 | np.concatenate([*students, int32([])]))
        student = keys & 0xFFFFFFFF
        lists = sort_entries(
            np.append(owners(self.lists.start), keys >> 32),
            np.append(self.lists.partner, student),
            np.append(self.lists.rank, order[student]),
            len(takes),
        )[0]
        supervisors = (
            own._replace(has_list=own.has_list or t)
            for own, t in zip(self.supervisors, takes, strict=True)
        )
        return replace(self, supervisors=tuple(supervisors), lists=lists)

    def limits(
        self,
        graph: Graph,
        rosters: tuple[Roster, Roster],
        right: Entries,
        seats: tuple[Array, Array],
    ) -> Limits:
        """Raises `InputError` where the rules contradict the market, or each other."""
        project, supervisor = self._links()
        has_list = np.array([own.has_list for own in self.supervisors], bool)
        capacity = [
            NO_LIMIT if s.capacity is None else min(s.capacity, NO_LIMIT) for s in self.supervisors
        ]
        limits = Limits(
            graph,
            np.minimum(self.minimum, NO_LIMIT),
            self.may_close,
            project,
            supervisor,
            np.array(capacity, np.int64),
            np.array([min(own.minimum, NO_LIMIT) for own in self.supervisors], np.int64),
            has_list | np.array([own.capacity is not None for own in self.supervisors], bool),
            has_list.copy(),
            graph.left.partner_rank.copy(),
        )
        self._check_sizes(rosters, seats, limits)
        at, links = limits.links_of(graph.left.partner)
        at, links = at[has_list[links]], links[has_list[links]]
        ranks = self._ranks(links, graph.agents(0, at))
        self._check_agreement(graph, rosters, at, links, ranks)
        self._order_unlisted(limits, right)
        limits.standing[at] = ranks
        return limits

    def _order_unlisted(self, limits: Limits, right: Entries) -> None:
        """With no list, a supervisor has an order if its projects have one list, or no opinion."""
        lists = limits.graph.right
        is_level = np.ones(lists.count, bool)
        filled = np.flatnonzero(np.diff(lists.start))
        is_level[filled] = (
            lists.rank[lists.start[filled]] == lists.rank[lists.start[filled + 1] - 1]
        )
        is_flat = np.zeros(lists.count, bool)

        def written(project: int) -> frozenset[tuple[int, int]]:
            span = slice(right.start[project], right.start[project + 1])
            return frozenset(
                zip(right.partner[span].tolist(), right.rank[span].tolist(), strict=True)
            )

        is_unlisted = ~limits.has_order
        has_no_opinion = is_unlisted & (limits.totals(~is_level) == 0)
        limits.has_order[has_no_opinion] = True
        is_flat[limits.project[has_no_opinion[limits.supervisor]]] = True
        for number in np.flatnonzero(is_unlisted & ~has_no_opinion & limits.is_active).tolist():
            limits.has_order[number] = (
                len(set(map(written, self.supervisors[number].projects))) == 1
            )
        limits.standing[is_flat[limits.graph.left.partner]] = 1

    def _check_sizes(
        self, rosters: tuple[Roster, Roster], seats: tuple[Array, Array], limits: Limits
    ) -> None:
        problems, (students, projects) = Problems(), rosters
        for project in np.flatnonzero(self.minimum > seats[1]).tolist():
            problems.add(
                f"right_minimums[{quoted(projects.names[project])}]: "
                + above_capacity(self.minimum[project], seats[1][project])
            )
        for name, own in zip(self.roster.names, self.supervisors, strict=True):
            if own.capacity is not None and own.minimum > own.capacity:
                problems.add(
                    f"supervisors[{quoted(name)}]: {above_capacity(own.minimum, own.capacity)}"
                )
        if limits.is_active.any() and (seats[0] > 1).any():
            name = students.called(students.names[int(seats[0].argmax())])
            problems.add(
                f"supervisors: with their limits, each {students.noun} has one seat, "
                f"but {name} has more; give it 1"
            )
        problems.raise_any()

    def _check_agreement(
        self,
        graph: Graph,
        rosters: tuple[Roster, Roster],
        pairs: Array,
        supervisors: Array,
        ranks: Array,
    ) -> None:
        """A project's own list may leave students out, but must keep its supervisor's order."""
        host, own = graph.left.partner[pairs], graph.left.partner_rank[pairs]
        order = np.lexsort((own, supervisors, host))
        pairs, host, own, supervisors, ranks = (
            a[order] for a in (pairs, host, own, supervisors, ranks)
        )
        is_same = (np.diff(host) == 0) & (np.diff(supervisors) == 0)
        is_odd = ranks == 0
        is_odd[1:] |= (
            is_same & (np.sign(np.diff(own)) != np.sign(np.diff(ranks))) & (ranks[:-1] > 0)
        )
        problems, wrong = Problems(), np.flatnonzero(is_odd)
        for at in wrong[np.unique(host[wrong], return_index=True)[1]].tolist():
            names = rosters[0].of(graph.agents(0, pairs[at - bool(ranks[at]) : at + 1]))
            fault = "ranks {} otherwise" if ranks[at] else "does not list {}"
            problems.add(
                f"right[{quoted(rosters[1].names[host[at]])}]: this list is at odds with that of "
                f"{self.roster.called(self.roster.names[supervisors[at]])}, who "
                f"{fault.format(rosters[0].all_called(names))}; make them agree, or leave one out"
            )
        problems.raise_any()


def _supervisor(
    name: Any, own: Mapping[str, Any], projects: Roster, problems: Problems
) -> Supervisor:
    capacity, least, offered = own.get("capacity"), own.get("minimum"), own["projects"]
    # Wording the place of a fault is most of the cost, so the plain case goes first.
    is_plain = type(offered) is list and _NAME_TYPES.issuperset(map(type, offered))
    agents: list[Any] = list(map(projects.index.get, offered)) if is_plain else [None]
    if None in agents or not (_is_plain_count(capacity) and _is_plain_count(least)):
        where = f"supervisors[{quoted(name)}]"
        capacity, least = (
            None if n is None else inputs.checked_capacity(n, f"{where}[{key!r}]", problems, key)
            for key, n in (("capacity", capacity), ("minimum", least))
        )
        agents = _agents(offered, f"{where}['projects']", projects, problems)
    has_list = own.get("preferences") is not None
    return Supervisor(tuple(dict.fromkeys(agents)), capacity, least or 0, has_list)


def _is_plain_count(value: Any) -> bool:
    return value is None or (type(value) is int and 0 <= value <= inputs.MAX_CAPACITY)


def above_capacity(minimum: int, capacity: int) -> str:
    return f"the minimum, {minimum:,}, is above the capacity, {capacity:,}; change one of them"


def checked_supervisors(given: Any) -> Mapping[Any, Mapping[str, Any]]:
    shape = "a mapping with 'projects' and 'capacity', and perhaps 'minimum' and 'preferences'"
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"supervisors must map each name to {shape}")
    for name, own in (given or {}).items():
        if type(own) is dict and own.keys() <= _KEY_SET and type(own.get("projects")) is list:
            continue
        where = f"supervisors[{quoted(name)}]"
        for key in own if isinstance(own, Mapping) else ():
            if key not in _KEYS:
                raise InputError(f"{where}: {quoted(key)} is not known; {suggestion(key, _KEYS)}")
        if not isinstance(own, Mapping) or not _is_collection(own.get("projects")):
            raise InputError(f"{where} must be {shape}; the projects are a list")
    return given or {}


def declared_projects(minimums: Any, may_close: Any, supervisors: Any) -> list[Any]:
    """The names that the rules give to right agents."""
    names = [
        p for own in checked_supervisors(supervisors).values() for p in _ordered(own["projects"])
    ]
    names += list(minimums.keys()) if hasattr(minimums, "items") else []
    names += _ordered(may_close) if _is_collection(may_close) else []
    return list(filter(is_name, names))


def _is_collection(value: Any) -> bool:
    return type(value) is list or (
        isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    )


def _ordered(names: Any) -> list[Any]:
    return sorted(names, key=repr) if isinstance(names, set | frozenset) else list(names)


def _agents(names: Any, where: str, roster: Roster, problems: Problems) -> list[int]:
    if not _is_collection(names):
        raise InputError(f"{where} must be a list of names")
    found = [(name, roster.find(name)) for name in _ordered(names)]
    for name, agent in found:
        if agent < 0:
            problems.add("" if problems.full else f"{where}: {roster.unknown(name)}")
    return [agent for _, agent in found if agent >= 0]
