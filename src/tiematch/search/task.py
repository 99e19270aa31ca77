"""Which matchings are allowed: a graph, its rules, the demands and the stability asked for."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..engine.arrays import Array
from ..engine.graph import Graph
from ..model.demands import Demands
from ..model.facade import core
from ..model.market import Market
from ..model.verdict import LEAST_GAINERS, rivals
from ..rules.choosing import Choosing
from ..rules.counts import Counts


class Impossible(Exception):
    """It is proved that the task allows no matching."""


@dataclass(frozen=True, eq=False)
class Task:
    choosing: Choosing
    counts: Counts
    demands: Demands
    stability: str
    """ "weak", "strong", "super" or "none"."""

    @classmethod
    def of(cls, market: Market, demands: Demands, stability: str) -> Self:
        return cls(core(market).choosing, core(market).counts, demands, stability)

    @property
    def graph(self) -> Graph:
        return self.choosing.graph

    @property
    def is_plain(self) -> bool:
        """Whether the rules allow and block just what no rules would."""
        return not (self.counts or self.choosing.alters(self.stability))

    def without_minimums(self) -> Self:
        counts = self.counts.without_minimums()
        return replace(self, choosing=self.choosing.without_closing(), counts=counts)

    def without_rules(self) -> Self:
        graph = self.graph
        return replace(self, choosing=Choosing.plain(graph), counts=Counts.none(graph.size))

    def has_seats_for(self, pairs: Array) -> bool:
        graph = self.graph
        return all(
            (np.bincount(graph.agents(s, pairs), minlength=lists.count) <= lists.capacity).all()
            for s, lists in enumerate((graph.left, graph.right))
        )

    def is_stable(self, pairs: Array) -> bool:
        if self.stability == "none":
            return True
        return not (rivals(self.choosing, pairs)[1] >= LEAST_GAINERS[self.stability]).any()

    def allows(self, pairs: Array) -> bool:
        is_met = self.demands.met_by(pairs) and self.counts.are_met(pairs)
        return is_met and self.has_seats_for(pairs) and self.is_stable(pairs)
