"""A supervisor has several projects, with one limit, one minimum and one list for them all."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple, Self

import numpy as np

from ..engine.arrays import Array, distinct, int32, owners
from ..engine.graph import Entries, sort_entries
from ..errors import InputError, Problems
from ..sides import inputs
from ..sides.names import Roster, checked_names, suggestion
from ..sides.runs import entries_of
from ..words import listed, quoted, shown
from . import supervisor_orders
from .choosing import Choosing
from .counts import NO_LIMIT, Counts
from .facts import Facts
from .rule import Rosters, Rule, Sides, above_capacity, agents_of, is_collection, ordered
from .supervisor_orders import Lists
from .wording import Cause, Group, Load

_KEYS = ("projects", "capacity", "minimum", "preferences")
_KEY_SET = frozenset(_KEYS)


class Supervisor(NamedTuple):
    projects: tuple[int, ...]
    capacity: int | None = None
    minimum: int = 0
    has_list: bool = False


@dataclass(frozen=True, eq=False)
class Supervisors(Rule):
    """Each has a group, even if it is only a label. A group's subject is its supervisor."""

    roster: Roster
    staff: tuple[Supervisor, ...]
    lists: Entries

    keys = ("supervisors",)
    version = 2

    @classmethod
    def of(cls, given: Mapping[str, Any], facts: Facts, problems: Problems) -> Self:
        (students, projects), staff = facts.rosters, checked_supervisors(given.get("supervisors"))
        found = _plain_staff(staff, projects) or [
            _supervisor(name, own, projects, problems) for name, own in staff.items()
        ]
        roster = Roster(checked_names(staff, "supervisors"), "supervisor")
        if not found:
            return cls(roster, (), Entries(int32([0]), int32([]), int32([])))
        lists = {name: own.get("preferences") for name, own in staff.items()}
        entries = inputs.entries_of(lists, "supervisors", roster, students, problems)
        return cls(roster, tuple(found), entries)

    @classmethod
    def right_names(cls, given: Mapping[str, Any]) -> list[Any]:
        staff = checked_supervisors(given.get("supervisors")).values()
        offered = (own["projects"] for own in staff)
        return list(
            chain.from_iterable(own if type(own) is list else ordered(own) for own in offered)
        )

    @cached_property
    def matters(self) -> bool:
        return any(own.capacity is not None or own.minimum or own.has_list for own in self.staff)

    @property
    def is_empty(self) -> bool:
        return not self.staff

    @cached_property
    def _links(self) -> tuple[Array, Array]:
        """For each supervisor of each project, in the projects' order: those two."""
        offered = [own.projects for own in self.staff]
        project = np.fromiter(chain.from_iterable(offered), np.int32)
        supervisor = np.repeat(np.arange(len(offered), dtype=np.int32), list(map(len, offered)))
        order = np.argsort(project, kind="stable")
        return project[order], supervisor[order]

    @cached_property
    def _capacity(self) -> Array:
        limits = [NO_LIMIT if own.capacity is None else own.capacity for own in self.staff]
        return np.minimum(np.array(limits, np.int64), NO_LIMIT)

    @cached_property
    def _has_list(self) -> Array:
        return np.array([own.has_list for own in self.staff], bool)

    @cached_property
    def _is_active(self) -> Array:
        """Whether each has a limit or a list."""
        return np.array([own.has_list or own.capacity is not None for own in self.staff], bool)

    def check(self, sides: Sides, problems: Problems) -> None:
        students, seats = sides.rosters[0], sides.capacities[0]
        for name, own in zip(self.roster.names, self.staff, strict=True):
            if own.capacity is not None and own.minimum > own.capacity:
                problems.add(
                    f"supervisors[{quoted(name)}]: {above_capacity(own.minimum, own.capacity)}"
                )
        if self._is_active.any() and (seats > 1).any():
            name = students.called(students.names[int(seats.argmax())])
            problems.add(
                f"supervisors: with their limits, each {students.noun} has one seat, "
                f"but {name} has more; give it 1"
            )

    def arguments(self, rosters: Rosters) -> dict[str, Any]:
        students, projects = rosters
        lists = inputs.as_ties(self.lists, students)
        supervisors = {
            name: {"projects": projects.of(np.array(own.projects, int)), "capacity": own.capacity}
            | ({"minimum": own.minimum} if own.minimum else {})
            | ({"preferences": ties} if own.has_list else {})
            for name, own, ties in zip(self.roster.names, self.staff, lists, strict=True)
        }
        return {"supervisors": supervisors}

    def in_any_order(self, facts: Facts) -> object:
        return {
            name: own
            | {
                "projects": set(own["projects"]),
                "preferences": list(map(set, own.get("preferences", [[None]]))),
            }
            for name, own in self.arguments(facts.rosters)["supervisors"].items()
        }

    def counts(self, sides: Sides) -> Counts:
        graph, (project, supervisor) = sides.graph, self._links
        link, entries = entries_of(graph.right.start, project)
        return Counts.of(
            graph.size,
            np.arange(len(self.staff)),
            supervisor[link],
            graph.right.twin[entries],
            least=np.array([own.minimum for own in self.staff], np.int64),
            most=self._capacity,
        )

    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        return self.roster.called_at(subject, is_opening)

    def projects(self, subject: int) -> tuple[int, ...]:
        return self.staff[subject].projects

    def choosing(self, sides: Sides, so_far: Choosing) -> Choosing:
        """Raises `InputError` where a project's list is at odds with its supervisor's."""
        (project, supervisor), active = self._links, np.flatnonzero(self._is_active)
        if not len(active):
            return so_far
        is_kept = self._is_active[supervisor]
        linked = replace(
            so_far,
            project=project[is_kept],
            supervisor=int32(np.searchsorted(active, supervisor[is_kept])),
            capacity=self._capacity[active],
        )
        lists = Lists(self.roster, self.lists, active, self._has_list[active])
        return supervisor_orders.with_orders(linked, sides, lists)

    def why_full(self, group: Group) -> Cause:
        return Cause(
            f"has room, but its supervisor is full ({group.name})",
            "had room, but its supervisor is full",
            "supervisor",
        )

    def loads(self, sides: Sides, pairs: Array) -> list[Load]:
        counts, roster = self.counts(sides), self.roster
        columns = (column.tolist() for column in (counts.loads(pairs), counts.least, counts.most))
        return [
            Load.of(str(name), roster.noun, load, least, None if most == NO_LIMIT else most, False)
            for name, load, least, most in zip(roster.names, *columns, strict=True)
        ]

    def summary(self, loads: list[Load]) -> list[str]:
        if not (limited := [row for row in loads if row.capacity is not None]):
            return []
        busiest = sorted(limited, key=lambda row: (row.state != "full", -row.load))
        said = [f"{shown(row.name)} ({row.load:,} of {row.capacity:,})" for row in busiest]
        full = sum(row.state == "full" for row in limited)
        return [f"Supervisors ({full:,} of {len(limited):,} full): {listed(said)}."]

    def inherited(self, left: Entries, right: Entries, is_missing: Array) -> Entries:
        """The right side's lists, with one made for each project that has none of its own.

        It has the applicants whom all its supervisors with lists accept, in their order.
        """
        applicants = inputs.of_applicants(left, len(is_missing))
        host, rank = owners(applicants.start), np.ones(len(applicants.partner), np.int32)
        project, supervisor = (ends[self._has_list[self._links[1]]] for ends in self._links)
        link, at = entries_of(applicants.start, project)
        given = supervisor_orders.ranks(self.lists, supervisor[link], applicants.partner[at])
        is_first = (np.diff(project, prepend=-1) > 0)[link]
        rank[at[is_first]] = given[is_first]
        rank[at[given == 0]] = 0
        kept = is_missing[host] & (rank > 0)
        return sort_entries(
            np.append(owners(right.start), host[kept]),
            np.append(right.partner, applicants.partner[kept]),
            np.append(right.rank, rank[kept]),
            len(is_missing),
        )[0]

    def ordered_by(self, order: Array, left: Entries, projects: int) -> Self:
        """Each supervisor with a limit and no list ranks its applicants by these keys."""
        applicants, takes = inputs.of_applicants(left, projects), self._is_active & ~self._has_list
        project, supervisor = (ends[takes[self._links[1]]] for ends in self._links)
        link, at = entries_of(applicants.start, project)
        keys = distinct(supervisor[link].astype(np.int64) << 32 | applicants.partner[at])
        student = keys & 0xFFFFFFFF
        lists = sort_entries(
            np.append(owners(self.lists.start), keys >> 32),
            np.append(self.lists.partner, student),
            np.append(self.lists.rank, order[student]),
            len(takes),
        )[0]
        staff = (
            own._replace(has_list=has_list)
            for own, has_list in zip(self.staff, self._is_active.tolist(), strict=True)
        )
        return replace(self, staff=tuple(staff), lists=lists)


def _plain_staff(staff: Mapping[Any, Mapping[str, Any]], projects: Roster) -> list[Supervisor]:
    """Empty unless a glance at the whole shows that none is at fault. That is most of the cost."""
    columns: list[list[Any]] = [[own.get(key) for own in staff.values()] for key in _KEYS]
    offered, limits, minimums, lists = columns
    if set(map(type, offered)) != {list}:
        return []
    names, numbers = (
        list(chain.from_iterable(offered)),
        [n for n in limits + minimums if n is not None],
    )
    if not (set(map(type, names)) <= {str, int} and set(map(type, numbers)) <= {int}):
        return []
    agents: list[Any] = list(map(projects.index.get, names))
    if (
        None in agents
        or not 0 <= min(numbers, default=0) <= max(numbers, default=0) <= inputs.MAX_CAPACITY
    ):
        return []
    numbered, spans = tuple(agents), pairwise(accumulate(map(len, offered), initial=0))
    own_projects = [numbered[first:end] for first, end in spans]
    if len(set(agents)) < len(agents):
        own_projects = [tuple(dict.fromkeys(own)) for own in own_projects]
    have_lists = [own is not None for own in lists]
    rows = zip(own_projects, limits, [least or 0 for least in minimums], have_lists, strict=True)
    return list(map(Supervisor._make, rows))


def _supervisor(
    name: Any, own: Mapping[str, Any], projects: Roster, problems: Problems
) -> Supervisor:
    where = f"supervisors[{quoted(name)}]"
    capacity, least = (
        None
        if own.get(key) is None
        else inputs.checked_capacity(own[key], f"{where}[{key!r}]", problems, key)
        for key in ("capacity", "minimum")
    )
    agents = agents_of(own["projects"], f"{where}['projects']", projects, problems)
    has_list = own.get("preferences") is not None
    return Supervisor(tuple(dict.fromkeys(agents)), capacity, least or 0, has_list)


def checked_supervisors(given: Any) -> Mapping[Any, Mapping[str, Any]]:
    shape = "a mapping with 'projects' and 'capacity', and perhaps 'minimum' and 'preferences'"
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"supervisors must map each name to {shape}")
    for name, own in (given or {}).items():
        if type(own) is dict and _KEY_SET.issuperset(own) and type(own.get("projects")) is list:
            continue
        where = f"supervisors[{quoted(name)}]"
        for key in own if isinstance(own, Mapping) else ():
            if key not in _KEYS:
                raise InputError(f"{where}: {quoted(key)} is not known; {suggestion(key, _KEYS)}")
        if not isinstance(own, Mapping) or not is_collection(own.get("projects")):
            raise InputError(f"{where} must be {shape}; the projects are a list")
    return given or {}
