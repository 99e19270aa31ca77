"""A project needs so many students; one that may close has that many, or nobody."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array
from ..errors import Problems
from ..sides import inputs
from ..sides.runs import entries_of, flags
from ..words import counted, listed, quoted
from .choosing import Choosing
from .counts import Counts
from .facts import Facts
from .rule import Rosters, Rule, Sides, above_capacity, agents_of, is_collection, ordered
from .wording import Cause, Group, Load


@dataclass(frozen=True, eq=False)
class Minimums(Rule):
    """Both fields have an item for each project. A group's subject is its project."""

    minimum: Array
    may_close: Array

    keys = ("right_minimums", "may_close")
    version = 2
    its_projects = "it"

    @classmethod
    def of(cls, given: Mapping[str, Any], facts: Facts, problems: Problems) -> Self:
        projects, (minimums, closing) = facts.rosters[1], map(given.get, cls.keys)
        minimum = inputs.capacities_of(minimums, "right", projects, problems, "minimum")
        names = projects.names if closing is True else closing or ()
        agents = np.array(agents_of(names, "may_close", projects, problems), int)
        return cls(minimum, flags(len(projects), agents))

    @classmethod
    def right_names(cls, given: Mapping[str, Any]) -> list[Any]:
        minimums: Any = given.get("right_minimums")
        names = list(minimums.keys()) if hasattr(minimums, "items") else []
        closing = given.get("may_close")
        return names + (ordered(closing) if is_collection(closing) else [])

    @property
    def matters(self) -> bool:
        return bool(self.minimum.any() or self.may_close.any())

    def check(self, sides: Sides, problems: Problems) -> None:
        seats = sides.capacities[1]
        for project in np.flatnonzero(self.minimum > seats).tolist():
            problems.add(
                f"right_minimums[{quoted(sides.rosters[1].names[project])}]: "
                + above_capacity(self.minimum[project], seats[project])
            )

    def arguments(self, rosters: Rosters) -> dict[str, Any]:
        needing = np.flatnonzero(self.minimum)
        return {
            "right_minimums": dict(
                zip(rosters[1].of(needing), self.minimum[needing].tolist(), strict=True)
            ),
            "may_close": rosters[1].of(np.flatnonzero(self.may_close)),
        }

    def counts(self, sides: Sides) -> Counts:
        graph, needing = sides.graph, np.flatnonzero(self.minimum)
        group, entries = entries_of(graph.right.start, needing)
        return Counts.of(
            graph.size,
            needing,
            group,
            graph.right.twin[entries],
            least=self.minimum[needing],
            or_none=self.may_close[needing],
        )

    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        return rosters[1].called_at(subject, is_opening)

    def projects(self, subject: int) -> tuple[int, ...]:
        return (subject,)

    def choosing(self, sides: Sides, so_far: Choosing) -> Choosing:
        """With a minimum of 1 or none, closing is no different from being empty."""
        return replace(so_far, closable=self.may_close & (self.minimum > 1))

    def why_closed(self, group: Group) -> Cause:
        needs = f"(it needs {group.least:,})"
        if group.reach >= group.least:
            return Cause(f"does not run {needs}", "does not run", "closed")
        few = "too few wanted it" if group.listed < group.least else "too few may take it"
        return Cause(
            f"does not run: {few} for it to run {needs}", f"does not run, as {few}", "closed"
        )

    def loads(self, sides: Sides, pairs: Array) -> list[Load]:
        """Every project has a row, with its seats as its limit."""
        projects = sides.rosters[1]
        load = np.bincount(sides.graph.agents(1, pairs), minlength=len(projects))
        columns = load, self.minimum, sides.capacities[1], self.may_close
        return [
            Load.of(str(name), projects.noun, *row)
            for name, *row in zip(projects.names, *(own.tolist() for own in columns), strict=True)
        ]

    def summary(self, loads: list[Load]) -> list[str]:
        if not (closed := [row.name for row in loads if row.state == "closed"]):
            return []
        return [f"Closed ({counted(len(closed), loads[0].kind)}): {listed(closed, 12)}."]
