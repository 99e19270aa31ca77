"""The core of a matching: its pair numbers, and the record of how it was chosen."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array
from ..sides.names import Pair
from .explanation import Explanation
from .facade import core
from .market import Market
from .market_data import require_known
from .request import Finding, Proof, Request, SearchRecord
from .verdict import KINDS, Verdict, cutoffs

PICKLE_VERSION = 1


@dataclass(frozen=True, eq=False)
class MatchingData:
    market: Market
    pairs: Array
    """Ascending."""
    request: Request | None = None
    proof: Proof | None = None
    explanation: Explanation | None = None
    search: SearchRecord | None = None

    @cached_property
    def named(self) -> tuple[Pair, ...]:
        return tuple(core(self.market).named(self.pairs))

    @cached_property
    def pair_set(self) -> frozenset[Pair]:
        return frozenset(self.named)

    @cached_property
    def verdict(self) -> Verdict:
        """Whatever shows a matching asks for this, so a broken promise is never shown."""
        verdict = Verdict(self.market, self.pairs)
        if self.proof is not None:
            seats = core(self.market).capacities
            fits = all((self.load(side) <= seats[side]).all() for side in (0, 1))
            blocked = self.proof.among in KINDS and verdict.count(self.proof.among)
            fits &= self._keeps_to_the_rules()
            if blocked or not fits or (np.diff(self.pairs) <= 0).any():
                raise AssertionError("a result failed the independent check")
        return verdict

    def _keeps_to_the_rules(self) -> bool:
        counts, request = core(self.market).counts, self.request or Request()
        if request.has_demands and not (
            self.pair_set.issuperset(request.force) and self.pair_set.isdisjoint(request.forbid)
        ):
            return False
        return (counts if request.aims else counts.without_minimums()).are_met(self.pairs)

    @cached_property
    def memo(self) -> dict[str, Any]:
        """What higher layers have worked out about it, so that they do so once."""
        return {}

    def load(self, side: int) -> Array:
        graph = core(self.market).graph
        return np.bincount(graph.agents(side, self.pairs), minlength=graph.side(side).count)

    @cached_property
    def cutoffs(self) -> list[Array]:
        return [cutoffs(core(self.market).graph, side, self.pairs) for side in (0, 1)]

    @cached_property
    def _right_entries(self) -> Array:
        return np.sort(core(self.market).graph.left.twin[self.pairs])

    def entries(self, side: int, agent: int) -> Array:
        """Where an agent's pairs stand in its own side's lists."""
        held = self._right_entries if side else self.pairs
        bounds = core(self.market).graph.side(side).start[agent : agent + 2].astype(held.dtype)
        first, end = np.searchsorted(held, bounds)
        return held[first:end]

    def state(self) -> dict[str, Any]:
        """For a pickle: public objects, built-in types and arrays alone."""
        graph, proof = core(self.market).graph, self.proof
        return {
            "version": PICKLE_VERSION,
            "market": self.market,
            "agents": [graph.agents(side, self.pairs) for side in (0, 1)],
            "request": self.request and vars(self.request),
            "proof": proof and vars(proof) | {"findings": list(map(tuple, proof.findings))},
            "explanation": self.explanation,
            "search": self.search and asdict(self.search),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> Self:
        if "version" not in state:
            return cls._from_attributes(state)
        require_known(state["version"], PICKLE_VERSION)
        market, request, proof, search = map(state.__getitem__, _PARTS)
        return cls(
            market,
            np.sort(core(market).graph.find(*state["agents"])),
            request and Request(**request),
            proof and Proof(**proof | {"findings": tuple(Finding(*f) for f in proof["findings"])}),
            state["explanation"],
            search and SearchRecord(**search),
        )

    @classmethod
    def _from_attributes(cls, old: dict[str, Any]) -> Self:
        """Version 0.1 pickled its attributes, and had no record of what was proved."""
        options, search = dict(old.get("_options", ())), old.get("search")
        market, pairs, proved = old["market"], old["_numbers"], old.get("proved_optimal", False)
        criterion = options.get("optimal", "left")
        request = None
        if options:
            kept = {name: options[name] for name in _OLD_OPTIONS if name in options}
            demands: dict[str, Any] = {name: tuple(options[name]) for name in ("force", "forbid")}
            request = Request(**kept | demands, optimal=criterion)
        among = "super" if options.get("stability") == "super" else "strong"
        proof = Proof(among, (Finding(criterion, proved),), libraries=())
        if search:
            size, blocking = len(pairs), Verdict(market, pairs).count()
            both = [
                ("size", size, search.size_bound),
                ("blocking", blocking, search.blocking_bound),
            ]
            first, second = both if search.aim == "size" else both[::-1]
            findings = (
                Finding(first[0], first[1] == first[2], *first[1:]),
                Finding(second[0], proved, *second[1:]),
            )
            unused = {"left": (), "weights": ("weights",)}.get(criterion, ("optimal",))
            proof = Proof("weak", () if search.aim == "lottery" else findings, unused, libraries=())
        known = options or proved
        return cls(market, pairs, request, proof if known else None, old.get("explanation"), search)


_PARTS = ("market", "request", "proof", "search")
_OLD_OPTIONS = ("stability", "aim", "seed", "effort", "time_limit")
