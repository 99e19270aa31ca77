"""Scale the user's weights to the 64-bit integers that the flow solvers take."""

from collections.abc import Mapping
from fractions import Fraction
from math import gcd, lcm
from numbers import Rational
from typing import Any

import numpy as np

from ..engine.arrays import Array
from ..engine.structure import Structure
from ..errors import InputError
from ..model.facade import core
from ..model.market import Market
from ..model.pairs import as_pairs, look_up
from ..rules.facts import is_finite
from ..sides import frames
from ..sides.names import Pair
from ..words import quoted

ROOM = 2**60
MOST_ROUNDING = Fraction(1, 10**6)


def checked_weights(market: Market, weights: Any) -> dict[Pair, Any]:
    """A copy, so that the caller's later changes reach no result."""
    weights = frames.by_pair(weights, "weights", core(market).rosters)
    if not isinstance(weights, Mapping):
        raise InputError("weights must be a mapping from (left, right) to a number")
    for pair, value in weights.items():
        if not is_finite(value):
            raise InputError(f"weights[{quoted(pair)}]: {quoted(value)} is not a finite number")
    pairs = as_pairs(market, list(weights), "weights")
    look_up(market, pairs, "weights")
    return dict(zip(pairs, weights.values(), strict=True))


def numbered(market: Market, weights: Mapping[Pair, Any]) -> tuple[Array, list[Any]]:
    """Pair numbers, which are -1 for pairs that cannot be made, and their weights."""
    return look_up(market, list(weights), "weights")[2], list(weights.values())


def scaled(structure: Structure, numbers: Array, values: list[Any]) -> tuple[Array, bool]:
    """An integer for each of `blocks.pair`, and whether they are in exact proportion.

    A float counts as the decimal that it prints as. Where exact integers would not fit, floats are
    rounded, provided that none moves by more than a millionth of itself.
    """
    positions = structure.positions(numbers)
    stable = np.flatnonzero(positions >= 0)
    values = [values[i] for i in stable.tolist()]
    # The cut adds all weights up; the flow multiplies each by its number of nodes.
    in_blocks = int(np.diff(structure.blocks.start)[structure.open_blocks].sum())
    weight = np.zeros(len(structure.blocks.pair), np.int64)
    integers, _, is_exact = as_integers(values, Fraction(ROOM, max(1, len(values), 4 * in_blocks)))
    weight[positions[stable]] = integers
    return weight, is_exact


def as_fraction(value: Any) -> Fraction:
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return Fraction(str(value))


def as_integers(values: list[Any], room: Fraction) -> tuple[list[int], Fraction, bool]:
    """None larger than `room`; what the values were multiplied by; and whether that is exact."""
    exact = list(map(as_fraction, values))
    if not any(exact):
        return [0] * len(exact), Fraction(1), True
    most_scale = room / max(map(abs, exact))
    scale = _exact_scale(exact, most_scale)
    integers = [round(value * (scale or most_scale)) for value in exact]
    if scale is None and not (
        any(isinstance(value, float | np.floating) for value in values)
        and all(
            abs(integer / most_scale - value) <= abs(value) * MOST_ROUNDING
            for integer, value in zip(integers, exact, strict=True)
        )
    ):
        raise InputError(
            "weights: as whole multiples of one unit they would overflow 64-bit integers; round "
            "them to fewer digits, or narrow the gap between the largest and the smallest"
        )
    return integers, scale or most_scale, scale is not None


def _exact_scale(values: list[Fraction], most: Fraction) -> Fraction | None:
    unit = gcd(*(value.numerator for value in values))
    multiple = 1
    for value in values:
        multiple = lcm(multiple, value.denominator)
        if multiple > most * unit:
            return None
    return Fraction(multiple, unit)
