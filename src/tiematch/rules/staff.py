"""The supervisors as they are given: checked, and turned into a column for each of their facts."""

from collections.abc import Mapping, Sequence
from itertools import chain, pairwise, repeat
from typing import Any, NamedTuple, Self

import numpy as np

from ..engine.arrays import Array, distinct, int32, offsets, owners
from ..errors import InputError, Problems
from ..sides import inputs
from ..sides.names import Roster, suggestion
from ..words import quoted
from .rule import agents_of, is_collection

NO_CAPACITY = -1
_KEYS = ("projects", "capacity", "minimum", "preferences")


class Supervisor(NamedTuple):
    projects: tuple[int, ...]
    capacity: int | None = None
    minimum: int = 0
    has_list: bool = False


class Staff(NamedTuple):
    """Supervisor s has the projects `project[start[s]:start[s + 1]]`."""

    start: Array
    project: Array
    capacity: Array
    minimum: Array
    has_list: Array

    @classmethod
    def of(cls, lengths: Sequence[int], projects: Any, *facts: Sequence[Any]) -> Self:
        """`facts` are the capacities, minimums and lists, with None for what is not given."""
        limits, minimums, lists = facts
        return cls(
            offsets(int32(lengths)),
            int32(projects),
            np.array([NO_CAPACITY if most is None else most for most in limits], np.int64),
            np.array([least or 0 for least in minimums], np.int64),
            np.array([own is not None for own in lists], bool),
        )

    def rows(self) -> tuple[Supervisor, ...]:
        numbers = tuple(self.project.tolist())
        projects = [numbers[first:end] for first, end in pairwise(self.start.tolist())]
        limits = [None if most == NO_CAPACITY else most for most in self.capacity.tolist()]
        return tuple(
            map(Supervisor, projects, limits, self.minimum.tolist(), self.has_list.tolist())
        )


_NOBODY = Staff.of([], [], [], [], [])


def staff_of(given: Mapping[Any, Mapping[str, Any]], projects: Roster, problems: Problems) -> Staff:
    """`given` has passed `checked_supervisors`."""
    if not given:
        return _NOBODY
    offered, limits, minimums, lists = ([own.get(key) for own in given.values()] for key in _KEYS)
    if (plain := _plain_staff(offered, (limits, minimums, lists), projects)) is not None:
        return plain
    numbered = []
    for at, (name, own) in enumerate(given.items()):
        where = f"supervisors[{quoted(name)}]"
        for key, column in (("capacity", limits), ("minimum", minimums)):
            if column[at] is not None:
                column[at] = inputs.checked_capacity(own[key], f"{where}[{key!r}]", problems, key)
        agents = agents_of(own["projects"], f"{where}['projects']", projects, problems)
        numbered.append(list(dict.fromkeys(agents)))
    flat = list(chain.from_iterable(numbered))
    return Staff.of(list(map(len, numbered)), flat, limits, minimums, lists)


def _plain_staff(
    offered: list[Any], facts: tuple[list[Any], ...], projects: Roster
) -> Staff | None:
    """If a glance at the whole shows that none is at fault, or repeats a project."""
    if set(map(type, offered)) != {list}:
        return None
    names, numbers = list(chain.from_iterable(offered)), facts[0] + facts[1]
    if not (set(map(type, names)) <= {str, int} and set(map(type, numbers)) <= {int, type(None)}):
        return None
    agents = list(map(projects.index.get, names))
    if None in agents or not all(0 <= n <= inputs.MAX_CAPACITY for n in set(numbers) - {None}):
        return None
    staff = Staff.of(list(map(len, offered)), agents, *facts)
    links = distinct(owners(staff.start).astype(np.int64) << 32 | staff.project)
    return staff if len(links) == len(agents) else None


def checked_supervisors(given: Any) -> Mapping[Any, Mapping[str, Any]]:
    shape = "a mapping with 'projects' and 'capacity', and perhaps 'minimum' and 'preferences'"
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"supervisors must map each name to {shape}")
    staff: Mapping[Any, Any] = given or {}
    for name, own in () if _is_plainly_shaped(list(staff.values())) else staff.items():
        where = f"supervisors[{quoted(name)}]"
        for key in own if isinstance(own, Mapping) else ():
            if key not in _KEYS:
                raise InputError(f"{where}: {quoted(key)} is not known; {suggestion(key, _KEYS)}")
        if not isinstance(own, Mapping) or not is_collection(own.get("projects")):
            raise InputError(f"{where} must be {shape}; the projects are a list")
    return staff


def _is_plainly_shaped(staff: list[Any]) -> bool:
    if set(map(type, staff)) != {dict} or not set().union(*staff) <= set(_KEYS):
        return False
    return set(map(type, map(dict.get, staff, repeat("projects")))) == {list}
