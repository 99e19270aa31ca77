"""What a market keeps for its rules and aims to use: attributes, and the weights of pairs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from math import isfinite
from numbers import Rational, Real
from typing import Any, NamedTuple, Self

import numpy as np

from ..engine.arrays import Array, int32
from ..errors import InputError, Problems
from ..sides.attributes import Agents
from ..sides.names import SIDES, Roster
from ..words import quoted

ATTRIBUTE_KEYS = ("left_attributes", "right_attributes")
FACT_KEYS = (*ATTRIBUTE_KEYS, "weights")
INCIDENTAL = "incidental"
"""Among a reader's arguments: the keys that it filled from spare columns or scores, unasked."""
MOST_DECIMAL_EXPONENT = 400


class Weights(NamedTuple):
    """An item for each pair that has one. The pair need not be acceptable."""

    left: Array
    right: Array
    value: Array


@dataclass(frozen=True, eq=False)
class Facts:
    sides: tuple[Agents, Agents]
    weights: Weights | None
    incidental: frozenset[str]

    @classmethod
    def of(
        cls, given: Mapping[str, Any], rosters: tuple[Roster, Roster], problems: Problems
    ) -> Self:
        """A reader may give the weights as `Weights`."""
        left, right = (
            Agents.of(given.get(key), key, roster, problems)
            for key, roster in zip(ATTRIBUTE_KEYS, rosters, strict=True)
        )
        weights = given.get("weights")
        if weights is not None and not isinstance(weights, Weights):
            weights = _weights(weights, rosters, problems)
        return cls((left, right), weights, frozenset(given.get(INCIDENTAL, ())))

    @property
    def rosters(self) -> tuple[Roster, Roster]:
        return self.sides[0].roster, self.sides[1].roster

    @property
    def are_stated(self) -> bool:
        has = (*(bool(side.attributes) for side in self.sides), self.weights is not None)
        return any(
            own and key not in self.incidental for key, own in zip(FACT_KEYS, has, strict=True)
        )

    def attribute_arguments(self) -> dict[str, Any]:
        return {
            f"{name}_attributes": {
                key: own.by_name(side.roster) for key, own in side.attributes.items()
            }
            for name, side in zip(SIDES, self.sides, strict=True)
        }

    def used(self, keys: Iterable[tuple[int, Any]]) -> dict[Any, Any]:
        """The values of these attributes, each given by its side and name, as text."""
        return {
            (side, name): self.sides[side].attributes[name].as_texts(self.rosters[side])
            for side, name in keys
        }

    def named_weights(self) -> dict[Any, dict[Any, Any]]:
        found: dict[Any, dict[Any, Any]] = {}
        if self.weights is not None:
            left, right = (self.rosters[side].of(self.weights[side]) for side in (0, 1))
            for a, b, value in zip(left, right, self.weights.value.tolist(), strict=True):
                found.setdefault(a, {})[b] = value
        return found


def is_finite(value: Any) -> bool:
    if isinstance(value, Decimal):
        return value.is_finite() and abs(value.adjusted()) <= MOST_DECIMAL_EXPONENT
    return isinstance(value, Rational) or (isinstance(value, Real) and isfinite(value))


def _weights(given: Any, rosters: tuple[Roster, Roster], problems: Problems) -> Weights | None:
    """By left agent and then partner; or by pair, as `allocate` takes them."""
    shape = "weights must map each left agent to a number for each of its partners"
    if not hasattr(given, "items"):
        raise InputError(shape)
    found = []
    for key, own in given.items():
        if isinstance(key, tuple) and len(key) == 2:
            key, own = key[0], {key[1]: own}
        if not hasattr(own, "items"):
            raise InputError(f"{shape}; weights[{quoted(key)}] does not")
        if (a := rosters[0].find(key)) < 0:
            problems.add("" if problems.full else f"weights: {rosters[0].unknown(key)}")
            continue
        for name, value in own.items():
            if (b := rosters[1].find(name)) < 0:
                problems.add(
                    "" if problems.full else f"weights[{quoted(key)}]: {rosters[1].unknown(name)}"
                )
            elif type(value) is int or (is_finite(value) and not isinstance(value, bool)):
                found.append((a, b, value.item() if isinstance(value, np.generic) else value))
            else:
                problems.add(
                    f"weights[{quoted(key)}][{quoted(name)}]: {quoted(value)} is no finite number"
                )
    if not found:
        return None
    left, right, values = zip(*found, strict=True)
    return Weights(int32(left), int32(right), np.array(values, object))
