"""Allocations side by side."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from . import views
from .facade import core
from .matching import Matching
from .request import Request


@dataclass(frozen=True)
class Alternative:
    """One allocation and its figures. Ranks are the left side's, of the places that they listed."""

    names: tuple[str, ...]
    """The ways that give these figures. Each name is true of `matching`."""
    placed: int
    """The number of pairs."""
    first_choices: int
    """The pairs at rank 1."""
    top_three: int
    """The pairs at ranks 1 to 3."""
    mean_rank: float | None
    """The mean rank of the pairs; None if there are none."""
    worst_rank: int | None
    """The worst rank of any pair; None if there are none."""
    blocking_pairs: int | None
    """The pairs in which both would rather have each other; None if stability is not defined."""
    strongly_blocking_pairs: int | None
    """Those in which one would gain and the other not lose; None if that is not defined."""
    strategy_proof: bool
    """Whether no left agent can gain by giving a false list."""
    matching: Matching = field(compare=False, repr=False)
    """The allocation itself."""
    wishes_missed: int | None = None
    """The total miss of the soft rules; None if there are none."""

    @classmethod
    def of(cls, name: str, matching: Matching) -> Self:
        """The figures of any matching, as a row with this name."""
        market, counts = core(matching.market), matching.rank_counts("left")
        verdict, is_defined = matching.verdict, not market.choosing.has_no_blocking
        is_orderly, ranked = market.choosing.has_firm_orders, sum(counts.values())
        return cls(
            (name,),
            len(matching),
            counts.get(1, 0),
            sum(counts.get(rank, 0) for rank in (1, 2, 3)),
            sum(rank * times for rank, times in counts.items()) / ranked if counts else None,
            max(counts, default=None),
            verdict.count("weak") if is_defined else None,
            verdict.count("strong") if is_defined and not market.choosing.stages else None,
            name == "lottery" and is_orderly and bool(market.capacities[0].max(initial=0) <= 1),
            matching,
            int(market.wished.misses(core(matching).pairs).sum()) if market.wished else None,
        )

    @property
    def figures(self) -> tuple[Any, ...]:
        """From `placed` to `blocking_pairs`, and any `wishes_missed`. Equal rows are merged."""
        usual = (
            self.placed,
            self.first_choices,
            self.top_three,
            self.mean_rank,
            self.worst_rank,
            self.blocking_pairs,
        )
        return usual if self.wishes_missed is None else (*usual, self.wishes_missed)

    @property
    def options(self) -> dict[str, Any]:
        """The arguments with which `allocate` makes `matching` again."""
        request = core(self.matching).request or Request()
        given = {"aims": request.aims, "stability": request.stability, "seed": request.seed}
        rest = ("effort", "time_limit", "force", "forbid")
        return given | {name: getattr(request, name) for name in rest if getattr(request, name)}


class RuleCost(NamedTuple):
    """What an allocation gains when one rule is left out. A loss is negative."""

    rule: str
    title: str
    """The rule, within a sentence."""
    places: int
    first_choices: int
    certainty: str
    """Of `places`: "exactly", "at least", "at most" or "about". No aim fixes `first_choices`."""


class Comparison(tuple[Alternative, ...]):
    """The rows that `compare` gives. Printed, it is a table."""

    rule_costs: tuple[RuleCost, ...] = ()
    """What each quota and reserve costs, and `together`, `apart`, `wishes` and `left_minimums`.

    Each has `rule`, `title`, the `places` and `first_choices` gained without it, and the
    `certainty` of the places.
    """

    def __str__(self) -> str:
        return views.table(self)

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return views.html(self)
