"""Seats that go to some left agents ahead of all others. They change what blocks, and no count."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array
from ..errors import InputError, Problems
from ..sides.attributes import Agents
from ..sides.names import SIDES, one_of
from ..words import listed, shown
from .choosing import Choosing
from .facts import Facts
from .rule import Rosters, Rule, Sides, each_of, unordered
from .selection import Bound, Classes, Filter, Key, checked_fields
from .stages import MOST_RESERVES, Stages
from .wording import Cause, Load

FIELDS = ("name", "left", "right", "seats", "order")


class Reserve:
    """Raises `InputError`."""

    def __init__(self, given: Any, sides: tuple[Agents, Agents]) -> None:
        fields = checked_fields(given, FIELDS)
        if not fields.keys() >= {"left", "seats"}:
            raise InputError("it needs left, for whom the seats are, and seats, for how many")
        self.filters = [
            Filter.of(fields.get(name), own, name) for name, own in zip(SIDES, sides, strict=True)
        ]
        self.bound = bound = Bound.of(fields["seats"], sides, "seats")
        self.order = one_of("order", fields.get("order", "first"), ("first", "last"))
        self.given_name = None if "name" not in fields else str(fields["name"])
        self._numbers = np.full(len(sides[1].roster), bound.number or 0)
        if bound.key and bound.key.side == 0:
            raise InputError(
                f"seats cannot be an attribute of the {sides[0].roster.noun}; "
                f"use one of the {sides[1].roster.noun}"
            )
        if bound.key:
            each = Classes(self.filters[1], [Key(1, None)])
            self._numbers[each.first_agent] = np.maximum(each.numbers(str(bound.key.attribute)), 0)

    @property
    def name(self) -> str:
        return self.given_name or f"{shown(self.bound.given)} seats for {self.filters[0].words}"

    @cached_property
    def names_someone(self) -> bool:
        return self.filters[0].is_named_in(self.name)

    def seats(self, capacities: Array) -> Array:
        """By right agent."""
        is_share = self.bound.share is not None
        seats: Array = self.bound.of_seats(capacities, False) if is_share else self._numbers
        return np.where(self.filters[1].is_in, seats, 0)

    def argument(self) -> dict[str, Any]:
        fields = (
            self.given_name,
            *(deepcopy(own.given) for own in self.filters),
            self.bound.given,
            self.order,
        )
        found = {key: own for key, own in zip(FIELDS, fields, strict=True) if own is not None}
        return {"left": {}} | found

    @property
    def attributes(self) -> list[Key]:
        filtered = [
            Key(side, name) for side, own in enumerate(self.filters) for name in own.attributes
        ]
        return filtered + ([self.bound.key] if self.bound.key else [])


@dataclass(frozen=True, eq=False)
class Reserves(Rule):
    reserves: tuple[Reserve, ...]

    keys = ("reserves",)

    @classmethod
    def of(cls, given: Mapping[str, Any], facts: Facts, problems: Problems) -> Self:
        return cls(each_of(given, "reserves", lambda own: Reserve(own, facts.sides), problems))

    @property
    def matters(self) -> bool:
        return bool(self.reserves)

    def arguments(self, rosters: Rosters) -> dict[str, Any]:
        return {"reserves": [reserve.argument() for reserve in self.reserves]}

    def in_any_order(self, facts: Facts) -> object:
        """Their own order counts."""
        return [unordered([own.argument(), facts.used(own.attributes)]) for own in self.reserves]

    def choosing(self, sides: Sides, so_far: Choosing) -> Choosing:
        """Where the reserves are more than the seats, those filled last have fewer."""
        graph, capacities = sides.graph, sides.capacities[1]
        turns = sorted(self.reserves, key=lambda reserve: reserve.order == "last")
        seats, free = [], capacities.copy()
        for reserve in turns:
            seats.append(np.minimum(reserve.seats(capacities), free))
            free -= seats[-1]
        seats.insert(place := sum(reserve.order == "first" for reserve in turns), free)
        is_for = [reserve.filters[0].is_in for reserve in turns]
        is_for.insert(place, np.ones(graph.left.count, bool))
        stages = Stages.of(
            graph, seats, is_for, (free < capacities) & (capacities <= np.diff(graph.right.start))
        )
        if stages.most_at_one > MOST_RESERVES + 1:
            raise InputError(
                f"reserves: one {sides.rosters[1].noun} can have only {MOST_RESERVES}; merge some"
            )
        return so_far.with_stages(stages)

    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        return f"{'The' if is_opening else 'the'} reserve of {self.reserves[subject].name}"

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(reserve.name for reserve in self.reserves))

    def title(self, name: str, is_for_letter: bool = False) -> str:
        if is_for_letter and any(own.names_someone for own in self.reserves if own.name == name):
            return "a reserve"
        return f"the reserve '{shown(name)}'"

    def why_reserved(self, sides: Sides, student: int, project: int, is_level: bool) -> Cause:
        """The project would not choose the student, though it has some who rank no higher."""
        names = [
            own.name
            for own in self.reserves
            if not own.filters[0].is_in[student] and own.seats(sides.capacities[1])[project]
        ]
        ours, theirs = (
            listed(list(dict.fromkeys(self.title(name, is_for_letter) for name in names)), 4, "or")
            for is_for_letter in (False, True)
        )
        if is_level:
            return Cause(
                f"is full, and those whom it ranks level won a tie, or have seats of {ours}",
                f"was full, and those level with you won a tie, or had places of {theirs}",
                "reserve",
            )
        return Cause(
            f"is full, and those whom it ranks lower have seats of {ours}",
            f"was full, with some places kept for others by {theirs}",
            "reserve",
        )

    def is_outside_one(self, sides: Sides) -> Array:
        """By pair: whether the right agent reserves seats that are not for the left one."""
        graph, found = sides.graph, np.zeros(sides.graph.size, bool)
        for own in self.reserves:
            is_out = np.repeat(~own.filters[0].is_in, np.diff(graph.left.start))
            found |= is_out & (own.seats(sides.capacities[1]) > 0)[graph.left.partner]
        return found

    def without(self, name: str) -> Self:
        return replace(self, reserves=tuple(own for own in self.reserves if own.name != name))

    def notices(self, sides: Sides) -> list[str]:
        return [
            f"{self.called(sides.rosters, place)} concerns nobody, so it has no effect"
            for place, reserve in enumerate(self.reserves)
            if not (reserve.filters[0].is_in.any() and reserve.seats(sides.capacities[1]).any())
        ]

    def summary(self, loads: list[Load]) -> list[str]:
        meanings = {
            "first": "filled first, before the open seats, so that they are a floor",
            "last": "filled last, after the open seats, so that they come on top",
        }
        names = {
            order: [own.name for own in self.reserves if own.order == order] for order in meanings
        }
        return [
            f"Reserved, and {meanings[order]}: {listed(own)}."
            for order, own in names.items()
            if own
        ]
