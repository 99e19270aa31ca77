"""Seeded markets, for trials and simulation studies."""

from typing import Any

import numpy as np

from .engine.arrays import Array, owners
from .engine.graph import Lists
from .errors import InputError
from .model.facade import core
from .model.market import Market
from .model.options import positive, whole
from .model.verdict import cutoffs
from .search.start.lottery import deferred_acceptance
from .sides.names import check_size
from .words import quoted


def random_market(
    left: int,
    right: int,
    *,
    length: int | None = None,
    ties: float | tuple[float, float] = 0.0,
    left_capacity: int = 1,
    right_capacity: int = 1,
    planted: bool = False,
    seed: int = 0,
) -> Market:
    """Agents 0..n-1. Each left agent lists `length` right agents (default: all), and they list it.

    Lists are in uniformly random order. `ties` is the chance that an entry is level with the one
    before, or one chance for each side. With `planted`, no tie runs on past an agent's worst
    partner in one stable matching, so that matching is super-stable.
    """
    left, right = whole("left", left), whole("right", right)
    length = right if length is None else min(whole("length", length), right)
    check_size(max(left, right), left * length, "the market asked for")
    chances = _chances(ties)
    capacities = (
        np.full(left, min(whole("left_capacity", left_capacity), 2**62)),
        np.full(right, min(whole("right_capacity", right_capacity), 2**62)),
    )
    random = np.random.default_rng(whole("seed", seed))
    size = left * length
    strict = Market.from_arrays(
        np.repeat(np.arange(left, dtype=np.int32), length),
        _choices(left, right, length, random).ravel(),
        np.tile(np.arange(length, dtype=np.int32), left),
        random.permutation(size),
        *capacities,
    )
    if not any(chances):
        return strict
    graph = core(strict).graph
    pairs = deferred_acceptance(graph) if planted else np.zeros(0, int)
    ranks = [_tied(graph.side(s), chances[s], cutoffs(graph, s, pairs), random) for s in (0, 1)]
    return Market.from_arrays(
        owners(graph.left.start),
        graph.left.partner,
        ranks[0],
        ranks[1][graph.left.twin],
        *capacities,
    )


def irving_leather(order: int) -> Market:
    """The market of Irving and Leather, with very many stable matchings; `order` is a power of 2.

    Left agent a's j-th choice is a XOR j, and the right side's lists are the reverse.
    """
    if whole("order", order) == 0 or order & (order - 1):
        raise InputError(f"order must be a power of 2, such as 8, not {order}")
    check_size(order, order * order, "the market asked for")
    agent, place = np.divmod(np.arange(order * order, dtype=np.int32), order)
    return Market.from_arrays(agent, agent ^ place, place, order - place)


def _chances(ties: Any) -> list[float]:
    given = ties if isinstance(ties, tuple | list) and len(ties) == 2 else (ties, ties)
    chances = [positive("ties", chance, or_zero=True) for chance in given]
    if max(chances) > 1:
        raise InputError(f"ties is a chance, from 0 to 1, not {quoted(ties)}")
    return chances


def _choices(left: int, right: int, length: int, random: np.random.Generator) -> Array:
    """For each left agent, distinct right agents in random order."""
    if 4 * length > right:
        everyone = np.tile(np.arange(right, dtype=np.int32), (left, 1))
        return random.permuted(everyone, axis=1, out=everyone)[:, :length]
    chosen = random.integers(max(right, 1), size=(left, length), dtype=np.int32)
    rows = np.arange(left)
    while len(rows):
        block = np.sort(chosen[rows], axis=1)
        repeated = block[:, 1:] == block[:, :-1]
        block[:, 1:][repeated] = random.integers(max(right, 1), size=int(repeated.sum()))
        chosen[rows] = block
        rows = rows[repeated.any(axis=1)]
    return random.permuted(chosen, axis=1, out=chosen)


def _tied(lists: Lists, chance: float, cutoff: Array, random: np.random.Generator) -> Array:
    begins = random.random(len(lists.rank), np.float32) >= chance
    begins |= lists.rank - 1 == cutoff[owners(lists.start)]
    return np.cumsum(begins, dtype=np.int32)
