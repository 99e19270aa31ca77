"""All strongly stable, or all super-stable, matchings of a market."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any, Self

import numpy as np

from ..engine.arrays import INFINITY, Array, distinct
from ..engine.digraph import Digraph
from ..engine.structure import NEVER, START, Structure
from ..errors import InputError
from ..model import views
from ..model.demands import Demands
from ..model.facade import core, wrap
from ..model.market import Market, require_market
from ..model.matching import Matching
from ..model.options import whole
from ..model.request import DEFAULT_BUDGET, OPTIMA
from ..sides.names import Name, Pair, Side, one_of, side_index
from ..words import STABLE, counted, quoted
from . import enumeration, order
from .lattice_data import LatticeData
from .parts import Block, Lazy, Outcome, Rotation
from .weights import checked_weights


class Lattice:
    """Every stable matching, held as rotations, their order, and blocks (Ghosal, Kunysz, Paluch).

    A *class* is the matchings that give every agent the same ranks. The classes are the closed sets
    of rotations: the sets that hold all that precede each member. Building takes O(nm) for a
    one-to-one market. With `force` or `forbid` it describes only the matchings that meet them.

    Raises `NoStableMatching` if there is none to describe.
    """

    def __init__(
        self, market: Market, stability: str = "strong", *, force: Any = None, forbid: Any = None
    ) -> None:
        require_market(market)
        one_of("stability", stability, ("strong", "super"))
        self.__core__ = LatticeData.of(market, stability, Demands.of(market, force, forbid))

    @property
    def market(self) -> Market:
        """The market whose matchings it describes."""
        return self.__core__.market

    @property
    def stability(self) -> str:
        """Which matchings it describes: "strong" or "super"."""
        return self.__core__.stability

    @property
    def _structure(self) -> Structure:
        return self.__core__.structure

    def restrict(self, *, force: Any = None, forbid: Any = None) -> Self:
        """The matchings that also meet these demands, without solving the market again.

        Rotations that must go together are merged, and all are numbered afresh. If there is no
        such matching, `NoStableMatching` names demands that conflict, none of them needlessly.
        """
        demands = self.__core__.demands | Demands.of(self.market, force, forbid)
        data = LatticeData.of(self.market, self.stability, demands, self.__core__.whole)
        return wrap(type(self), data)

    @property
    def rotations(self) -> Sequence[Rotation]:
        """In an order in which they can be applied, from left-optimal to right-optimal."""
        return Lazy(self._structure.rotation_count, self._rotation)

    @property
    def precedence(self) -> Sequence[tuple[int, int]]:
        """O(m) sorted (earlier, later) indices, whose transitive closure is the order."""
        return Lazy(len(self._structure.earlier), self._arc)

    def covers(self) -> list[tuple[int, int]]:
        """`precedence` without the arcs that others imply. Memory is quadratic in the rotations."""
        return order.covers(self._structure)

    @property
    def blocks(self) -> Sequence[Block]:
        """The groups of interchangeable partners, which make a class more than one matching."""
        return Lazy(len(self._structure.open_blocks), self._block)

    def stable_pairs(self) -> list[Pair]:
        """The pairs that are in some matching, in the market's order."""
        return core(self.market).named(np.sort(self._structure.blocks.pair))

    def outcomes(self, side: Side) -> dict[Name, Outcome]:
        """Each agent's best and worst stable rank, and whether its partners never change."""
        index, structure = side_index(side), self._structure
        blocks, names = structure.blocks, core(self.market).rosters[index].names
        agents, ranks = (
            f(index, blocks.pair) for f in (structure.graph.agents, structure.graph.ranks)
        )
        best, worst = np.full(len(names), INFINITY, np.int32), np.zeros(len(names), np.int32)
        np.minimum.at(best, agents, ranks)
        np.maximum.at(worst, agents, ranks)
        constant = (blocks.enter == START) & (blocks.leave == NEVER) & (np.diff(blocks.start) == 1)
        fixed = np.ones(len(names), bool)
        fixed[agents[~constant[structure.block_of]]] = False
        rows = zip(names, best.tolist(), worst.tolist(), fixed.tolist(), strict=True)
        return {n: Outcome(b if w else None, w or None, same) for n, b, w, same in rows}

    def classes(self) -> Iterator[Matching]:
        """One matching of each class, lazily, the left-optimal first and the right-optimal last."""
        return map(self._class, enumeration.closed_sets(self._structure))

    def matchings(self) -> Iterator[Matching]:
        """Each matching once, class by class, with polynomial delay and memory."""
        return map(self.__core__.matching, enumeration.matchings(self._structure))

    def count(self, *, budget: float = DEFAULT_BUDGET) -> int:
        """The exact number of matchings.

        Counting is #P-hard. Past `budget` steps, `BudgetExceeded` gives a proven lower bound.
        """
        return self.__core__.census(True, budget).total

    def count_classes(self, *, budget: float = DEFAULT_BUDGET) -> int:
        """The exact number of classes; `budget` is as for `count`."""
        return self.__core__.census(False, budget).total

    def sample(self, seed: int = 0, *, budget: float = DEFAULT_BUDGET) -> Matching:
        """A uniformly random matching. The first call counts them, within `budget`."""
        request = replace(self.__core__.request, seed=whole("seed", seed), budget=budget)
        return self.__core__.choose(replace(request, optimal="random"))

    def probabilities(self, *, budget: float = DEFAULT_BUDGET) -> dict[Pair, Fraction]:
        """The exact chance that `sample` holds each stable pair, in the market's order."""
        chances = self.__core__.census(True, budget).probabilities()
        ordered = [chances[i] for i in np.argsort(self._structure.blocks.pair).tolist()]
        return dict(zip(self.stable_pairs(), ordered, strict=True))

    def optimum(self, optimal: str = "left", *, weights: Any = None) -> Matching:
        """The best matching by `optimal` or `weights`, which are as for `solve`."""
        request = replace(
            self.__core__.request,
            optimal=one_of("optimal", optimal, OPTIMA),
            weights=None if weights is None else checked_weights(self.market, weights),
        )
        return self.__core__.choose(request)

    def chain(self) -> Sequence[Matching]:
        """A maximal sequence from left-optimal to right-optimal: one more rotation at each step."""
        return Lazy(self._structure.rotation_count + 1, self._after)

    def successors(self, matching: Any) -> list[Matching]:
        """A matching of each class that is exactly one rotation beyond this one's."""
        structure, applied = self._structure, self._applied(matching)
        ready = ~applied
        ready[structure.later[~applied[structure.earlier]]] = False
        numbers = np.arange(len(applied))
        return [self._class(applied | (numbers == r)) for r in np.flatnonzero(ready)]

    def intermediate(self) -> Matching | None:
        """A matching that is optimal for neither side, or None (Feder's question)."""
        return self._after(1) if self._structure.rotation_count > 1 else None

    def from_rotations(self, rotations: Iterable[int]) -> Matching:
        """A matching of the class that a closed set of rotations reaches."""
        applied = _flags(rotations, self._structure.rotation_count, "rotation")
        self._require_closed(applied, "rotation", 0)
        return self._class(applied)

    def rotations_of(self, matching: Any) -> list[int]:
        """The closed set of rotations that reaches a matching's class, ascending."""
        rotations: list[int] = np.flatnonzero(self._applied(matching)).tolist()
        return rotations

    def irreducibles(self) -> Sequence[Matching]:
        """A matching of each class that is left-optimal among those holding some pair.

        Number 0 is the left-optimal class; number r + 1 is rotation r with all that precede it.
        """
        return Lazy(self._structure.rotation_count + 1, self._irreducible)

    def irreducible_order(self) -> list[tuple[int, int]]:
        """Sorted indices (i, j) where i dominates j; their transitive closure is the order."""
        structure = self._structure
        first = np.setdiff1d(np.arange(structure.rotation_count), structure.later).tolist()
        return [(0, r + 1) for r in first] + [(i + 1, j + 1) for i, j in self.precedence]

    def from_irreducibles(self, irreducibles: Iterable[int]) -> Matching:
        """A matching of the class that joins a closed, non-empty set of irreducibles."""
        chosen = _flags(irreducibles, self._structure.rotation_count + 1, "irreducible")
        if not chosen[0]:
            raise InputError("the set is not closed: irreducible 0 precedes all others; add it")
        self._require_closed(chosen[1:], "irreducible", 1)
        return self._class(chosen[1:])

    def irreducibles_of(self, matching: Any) -> list[int]:
        """The closed set of irreducibles that dominate a matching, ascending."""
        return [0, *(rotation + 1 for rotation in self.rotations_of(matching))]

    def _class(self, applied: Array) -> Matching:
        return self.__core__.matching(self._structure.pairs(applied))

    def _after(self, steps: int) -> Matching:
        return self._class(np.arange(self._structure.rotation_count) < steps)

    def _irreducible(self, index: int) -> Matching:
        return self._class(self._structure.below.reach(np.array([index - 1] if index else [], int)))

    def _applied(self, matching: Any) -> Array:
        if getattr(matching, "market", None) is not self.market:
            matching = Matching(self.market, matching)
        structure = self._structure
        positions = structure.positions(core(matching).pairs)
        if matching.stability not in (self.stability, "super"):
            raise InputError(f"the matching is not {STABLE[self.stability]}")
        if (positions < 0).any() or not np.isin(
            self.__core__.demands.force, core(matching).pairs
        ).all():
            raise InputError("the matching does not meet this lattice's force and forbid")
        entered = structure.blocks.enter[structure.block_of[positions]]
        return structure.below.reach(entered[entered >= 0])

    def _require_closed(self, applied: Array, noun: str, first: int) -> None:
        earlier, later = self._structure.earlier, self._structure.later
        for arc in np.flatnonzero(applied[later] & ~applied[earlier])[:1]:
            raise InputError(
                f"the set is not closed: {noun} {earlier[arc] + first} precedes "
                f"{later[arc] + first}; add it"
            )

    def _arc(self, index: int) -> tuple[int, int]:
        return int(self._structure.earlier[index]), int(self._structure.later[index])

    @cached_property
    def _changes(self) -> list[Digraph]:
        """From each rotation to the pairs that it removes, and to those that it adds."""
        structure, blocks = self._structure, self._structure.blocks
        changes = []
        for event in (blocks.leave[structure.block_of], blocks.enter[structure.block_of]):
            at = blocks.held & (event >= 0)
            changes.append(Digraph(structure.rotation_count, event[at], blocks.pair[at]))
        return changes

    def _rotation(self, index: int) -> Rotation:
        removed, added = (np.sort(change.neighbours(index)) for change in self._changes)
        left, right = (
            tuple(roster.of(distinct(self._structure.graph.agents(side, added))))
            for side, roster in enumerate(core(self.market).rosters)
        )
        named = core(self.market).named
        return Rotation(index, left, right, tuple(named(removed)), tuple(named(added)))

    def _block(self, index: int) -> Block:
        structure = self._structure
        block = int(structure.open_blocks[index])
        enter, leave = int(structure.blocks.enter[block]), int(structure.blocks.leave[block])
        pairs = core(self.market).named(np.sort(structure.blocks.pair[structure.span(block)]))
        return Block(tuple(pairs), None if enter < 0 else enter, None if leave < 0 else leave)

    def __repr__(self) -> str:
        return (
            f"<Lattice of {STABLE[self.stability]} matchings: "
            f"{counted(len(self.rotations), 'rotation')}, {counted(len(self.blocks), 'block')}, "
            f"{counted(len(self._structure.blocks.pair), 'stable pair')}>"
        )

    def _repr_html_(self) -> str:
        return views.html(self)

    def __getstate__(self) -> dict[str, Any]:
        """The structure is built again on loading, which keeps its arrays out of the format."""
        request = self.__core__.request
        arguments = (self.market, self.stability, request.force, request.forbid)
        return {"version": 1, "arguments": arguments}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "version" in state:
            market, stability, force, forbid = state["arguments"]
            self.__core__ = LatticeData.of(market, stability, Demands.of(market, force, forbid))
        else:  # Version 0.1 pickled its attributes.
            names = ("market", "stability", "_whole", "_demands", "_structure")
            self.__core__ = LatticeData(*(state[name] for name in names))


def _flags(indices: Iterable[Any], count: int, noun: str) -> Array:
    flags = np.zeros(count, bool)
    for item in indices:
        index = item.index if isinstance(item, Rotation) else item
        if not (isinstance(index, Integral) and 0 <= int(index) < count):
            raise InputError(
                f"{quoted(item)} is not the index of one of the {counted(count, noun)}"
            )
        flags[int(index)] = True
    return flags
