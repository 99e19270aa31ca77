"""A supervisor has several projects, with one limit, one minimum and one list for them all."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array, distinct, int32, owners
from ..engine.graph import Entries, sort_entries
from ..errors import Problems
from ..sides import inputs
from ..sides.names import Roster, checked_names
from ..sides.runs import entries_of
from ..words import listed, quoted, shown
from . import supervisor_orders
from .choosing import Choosing
from .counts import NO_LIMIT, Counts
from .facts import Facts
from .rule import Rosters, Rule, Sides, above_capacity, ordered
from .staff import NO_CAPACITY, Staff, Supervisor, checked_supervisors, staff_of
from .supervisor_orders import Lists
from .wording import Cause, Group, Load


@dataclass(frozen=True, eq=False)
class Supervisors(Rule):
    """Each has a group, even if it is only a label. A group's subject is its supervisor."""

    roster: Roster
    columns: Staff
    lists: Entries

    keys = ("supervisors",)
    version = 2

    @classmethod
    def of(cls, given: Mapping[str, Any], facts: Facts, problems: Problems) -> Self:
        (students, projects), staff = facts.rosters, checked_supervisors(given.get("supervisors"))
        columns = staff_of(staff, projects, problems)
        roster = Roster(checked_names(staff, "supervisors"), "supervisor")
        if not staff:
            return cls(roster, columns, Entries(columns.start, columns.project, columns.project))
        lists = {name: own.get("preferences") for name, own in staff.items()}
        entries = inputs.entries_of(lists, "supervisors", roster, students, problems)
        return cls(roster, columns, entries)

    @classmethod
    def right_names(cls, given: Mapping[str, Any]) -> list[Any]:
        staff = checked_supervisors(given.get("supervisors")).values()
        offered = [own["projects"] for own in staff]
        is_plain = set(map(type, offered)) <= {list}
        return list(chain.from_iterable(offered if is_plain else map(ordered, offered)))

    @cached_property
    def staff(self) -> tuple[Supervisor, ...]:
        return self.columns.rows()

    @cached_property
    def matters(self) -> bool:
        return not self.is_empty and bool(self._is_active.any() or self.columns.minimum.any())

    @property
    def is_empty(self) -> bool:
        return not len(self.roster)

    @cached_property
    def _links(self) -> tuple[Array, Array]:
        """For each supervisor of each project, in the projects' order: those two."""
        order = np.argsort(self.columns.project, kind="stable")
        return self.columns.project[order], owners(self.columns.start)[order]

    @cached_property
    def _capacity(self) -> Array:
        given = self.columns.capacity
        return np.where(given == NO_CAPACITY, NO_LIMIT, np.minimum(given, NO_LIMIT))

    @cached_property
    def _is_active(self) -> Array:
        """Whether each has a limit or a list."""
        is_active: Array = self.columns.has_list | (self.columns.capacity != NO_CAPACITY)
        return is_active

    def check(self, sides: Sides, problems: Problems) -> None:
        students, seats = sides.rosters[0], sides.capacities[0]
        least, most = self.columns.minimum, self.columns.capacity
        for at in np.flatnonzero((most != NO_CAPACITY) & (least > most)).tolist():
            where = f"supervisors[{quoted(self.roster.names[at])}]"
            problems.add(f"{where}: {above_capacity(int(least[at]), int(most[at]))}")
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
            np.arange(len(self.roster)),
            supervisor[link],
            graph.right.twin[entries],
            least=self.columns.minimum,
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
        lists = Lists(self.roster, self.lists, active, self.columns.has_list[active])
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
        if is_missing.all() and not self.columns.has_list.any():
            return applicants
        host, rank = owners(applicants.start), np.ones(len(applicants.partner), np.int32)
        project, supervisor = (ends[self.columns.has_list[self._links[1]]] for ends in self._links)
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
        applicants, takes = (
            inputs.of_applicants(left, projects),
            self._is_active & ~self.columns.has_list,
        )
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
        return replace(self, columns=self.columns._replace(has_list=self._is_active), lists=lists)
