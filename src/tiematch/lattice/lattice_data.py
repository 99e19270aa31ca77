"""The core of a lattice: its structure, and choosing one matching from it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np

from ..engine.arrays import Array
from ..engine.structure import Structure, build
from ..errors import InputError, NoStableMatching
from ..model.demands import Demands
from ..model.explanation import Explanation
from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching, matching_of
from ..model.options import positive
from ..model.request import Finding, Proof, Request
from . import objectives, weights
from .census import Census
from .restriction import restrict


@dataclass(frozen=True, eq=False)
class LatticeData:
    market: Market
    stability: str
    whole: Structure
    demands: Demands
    structure: Structure
    """Of the matchings that meet the demands."""
    _censuses: dict[bool, Census] = field(default_factory=dict, init=False)

    @classmethod
    def of(
        cls, market: Market, stability: str, demands: Demands, known: Structure | None = None
    ) -> Self:
        """`known` is the whole structure, if it is built already. Raises `NoStableMatching`."""
        choosing = core(market).choosing
        if choosing.undefined_by or choosing.has_own_limits:
            raise InputError(
                "quotas, reserves, or who is together or apart, bear on which matchings are stable "
                "here, and the lattice does not know them; use allocate, or leave those rules out"
            )
        if choosing.without_closing().alters(stability):
            raise InputError(
                "supervisors' limits or lists can change which matchings are stable here, and the "
                "lattice does not know them; use solve or allocate, or leave the supervisors out"
            )
        whole = known or build(core(market).graph, stability == "strong")
        if whole is None:
            raise NoStableMatching(Explanation(market, stability))
        structure = restrict(whole, demands.force, demands.forbid) if demands else whole
        if structure is None:
            conflict = demands.narrowed(lambda d: restrict(whole, d.force, d.forbid) is None)
            raise conflict.refusal(market, stability)
        return cls(market, stability, whole, demands, structure)

    @cached_property
    def request(self) -> Request:
        named = core(self.market).named
        force, forbid = tuple(named(self.demands.force)), tuple(named(self.demands.forbid))
        return Request(self.stability, force=force, forbid=forbid)

    def matching(self, pairs: Array) -> Matching:
        """One that remembers the demands, for `why`."""
        return matching_of(self.market, pairs, self.request if self.demands else None)

    def census(self, of_matchings: bool, budget: float) -> Census:
        key = of_matchings and len(self.structure.open_blocks) > 0
        if key not in self._censuses:
            self._censuses[key] = Census(self.structure, key, positive("budget", budget))
        return self._censuses[key]

    def choose(self, request: Request, unused: tuple[str, ...] = ()) -> Matching:
        structure, criterion, exact = self.structure, request.criterion, True
        if request.weights is not None:
            numbered = weights.numbered(self.market, request.weights)
            weight, exact = weights.scaled(structure, *numbered)
            pairs = objectives.heaviest(structure, weight)
        elif criterion == "random":
            pairs, exact = self.census(True, request.budget).sample(request.seed), False
        elif criterion == "egalitarian":
            pairs = structure.pairs(objectives.egalitarian(structure))
        elif criterion == "min-regret":
            pairs = structure.pairs(objectives.least_regret(structure))
        else:
            pairs = structure.pairs(np.full(structure.rotation_count, criterion == "right"))
        proof = Proof(self.stability, (Finding(criterion, exact),), unused)
        return matching_of(self.market, pairs, request, proof)
