"""A left agent needs so many partners, as a paper needs three reviewers."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array
from ..errors import Problems
from ..sides import inputs
from ..sides.runs import entries_of
from ..words import quoted
from .counts import Counts
from .facts import Facts
from .rule import Rosters, Rule, Sides, above_capacity


@dataclass(frozen=True, eq=False)
class LeftMinimums(Rule):
    """A group's subject is its left agent."""

    minimum: Array

    keys = ("left_minimums",)

    @classmethod
    def of(cls, given: Mapping[str, Any], facts: Facts, problems: Problems) -> Self:
        return cls(
            inputs.capacities_of(
                given.get("left_minimums"), "left", facts.rosters[0], problems, "minimum"
            )
        )

    @property
    def matters(self) -> bool:
        return bool(self.minimum.any())

    def check(self, sides: Sides, problems: Problems) -> None:
        seats = sides.capacities[0]
        for agent in np.flatnonzero(self.minimum > seats).tolist():
            name = quoted(sides.rosters[0].names[agent])
            problems.add(
                f"left_minimums[{name}]: {above_capacity(self.minimum[agent], seats[agent])}"
            )

    def arguments(self, rosters: Rosters) -> dict[str, Any]:
        needing = np.flatnonzero(self.minimum)
        named = zip(rosters[0].of(needing), self.minimum[needing].tolist(), strict=True)
        return {"left_minimums": dict(named)}

    def counts(self, sides: Sides) -> Counts:
        needing = np.flatnonzero(self.minimum)
        members = entries_of(sides.graph.left.start, needing)
        return Counts.of(sides.graph.size, needing, *members, least=self.minimum[needing])

    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        return rosters[0].called_at(subject, is_opening)

    @property
    def names(self) -> list[str]:
        return [self.keys[0]] if self.matters else []

    def without(self, name: str) -> Self:
        return replace(self, minimum=0 * self.minimum)

    def title(self, name: str, is_for_letter: bool = False) -> str:
        return "the least number of places that each must have"
