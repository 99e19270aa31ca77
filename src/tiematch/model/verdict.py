"""Judge a matching by the definitions alone. Nothing here is shared with the engine."""

from typing import Any, NamedTuple

import numpy as np

from ..engine.arrays import INFINITY, Array, lengths_of
from ..engine.graph import Graph
from ..errors import InputError, Option, Problem
from ..rules.choosing import Choosing
from ..sides.names import Name, Pair, one_of
from ..words import STABLE, counted
from .facade import core
from .market import Market, require_market
from .pairs import matching_numbers

KINDS = ("weak", "strong", "super")
LEAST_GAINERS = {"weak": 2, "strong": 1, "super": 0}
_PICKLED = ("_market", "_rivals", "_gainers", "shortfalls", "broken_rules")


def cutoffs(graph: Graph, side: int, pairs: Array) -> Array:
    """The rank of each agent's worst partner, or infinity if it has a free seat."""
    lists = graph.side(side)
    agents = graph.agents(side, pairs)
    worst = np.zeros(lists.count, np.int32)
    np.maximum.at(worst, agents, graph.ranks(side, pairs))
    return np.where(np.bincount(agents, minlength=lists.count) < lists.capacity, INFINITY, worst)


def rivals(choosing: Choosing, pairs: Array) -> tuple[Array, Array]:
    """The pairs outside a matching by which neither would lose, and how many of the two gain.

    A student who would gain by another project of their own supervisor's counts as two.
    """
    graph, lists = choosing.graph, choosing.graph.left
    left_cutoff = cutoffs(graph, 0, pairs).repeat(lengths_of(lists.start))
    willing = lists.rank <= left_cutoff
    willing[pairs] = False
    outside = np.flatnonzero(willing)
    if not choosing.is_plain:
        margin, is_within = choosing.margins(pairs, outside)
        gains = lists.rank[outside] < left_cutoff[outside]
        both = gains.astype(np.int8) + (margin > 0) + (gains & is_within)
        return outside[margin >= 0], both[margin >= 0]
    right_cutoff = cutoffs(graph, 1, pairs)[lists.partner[outside]]
    mutual = lists.partner_rank[outside] <= right_cutoff
    outside = outside[mutual]
    gainers = (lists.rank[outside] < left_cutoff[outside]).astype(np.int8)
    gainers += lists.partner_rank[outside] < right_cutoff[mutual]
    return outside, gainers


class Rivals(NamedTuple):
    """The core of a verdict: what `rivals` found."""

    market: Market
    pairs: Array
    gainers: Array
    shortfalls: tuple[Array, ...] = ()
    """How far each right agent, and each supervisor, is below its minimum."""
    broken_rules: tuple[str, ...] = ()

    def blocking(self, kind: str) -> Array:
        blocking: Array = self.pairs[self.gainers >= LEAST_GAINERS[one_of("kind", kind, KINDS)]]
        return blocking


class Verdict:
    """Which stability a matching has, and the pairs that block the others. Made by `check`."""

    def __init__(self, market: Market, pairs: Array) -> None:
        data = core(market)
        short = data.counts.shortfalls(pairs)
        kinds = data.rules.minimums, data.rules.supervisors
        shortfalls = tuple(data.by_subject(kind, short) for kind in kinds)
        broken = data.counts.broken(pairs)
        owners = zip(
            data.counts.rule[broken].tolist(), data.counts.subject[broken].tolist(), strict=True
        )
        names = dict.fromkeys(data.rules[place].name(subject) for place, subject in owners)
        self.__core__ = Rivals(market, *rivals(data.choosing, pairs), shortfalls, tuple(names))

    @property
    def stability(self) -> str | None:
        """The strongest that it has: "super", "strong", "weak", or None."""
        choosing = core(self.__core__.market).choosing
        if choosing.is_undefined:
            return None
        kinds = KINDS[:1] if choosing.stages else KINDS  # Reserves define only the weak one.
        return next((kind for kind in reversed(kinds) if not self.count(kind)), None)

    def blocking_pairs(self, kind: str = "strong") -> list[Pair]:
        """The pairs that stop it from having this stability, in the market's order.

        Both agents gain by a pair that blocks weak stability. One that blocks strong stability
        needs only one to gain, and one that blocks super stability neither; none may lose. So
        each list includes the one before.
        """
        return core(self.__core__.market).named(self.__core__.blocking(kind))

    @property
    def below_minimum(self) -> dict[str, dict[Name, int]]:
        """How many more each needs to meet its minimum, under "right" and "supervisors"."""
        data = core(self.__core__.market)
        if not self.__core__.shortfalls:
            return {"right": {}, "supervisors": {}}
        parts = zip(
            ("right", "supervisors"),
            (data.rosters[1], data.rules.supervisors.roster),
            self.__core__.shortfalls,
            strict=True,
        )
        return {
            key: dict(zip(roster.of(np.flatnonzero(short)), short[short > 0].tolist(), strict=True))
            for key, roster, short in parts
        }

    @property
    def broken_rules(self) -> list[str]:
        """The names of the hard rules that fail: a quota's own, and for others its argument's."""
        names, short = self.__core__.broken_rules, self.below_minimum
        older = [
            key
            for key, own in zip(("right_minimums", "supervisors"), short.values(), strict=True)
            if own
        ]
        return list(names or older)  # An older pickle has only the shortfalls.

    def count(self, kind: str = "strong") -> int:
        """The length of `blocking_pairs(kind)`, without making the list."""
        return len(self.__core__.blocking(kind))

    def __repr__(self) -> str:
        if self.stability is None:
            return f"<Verdict: not stable, {counted(self.count('weak'), 'weakly blocking pair')}>"
        return f"<Verdict: {STABLE[self.stability]}>"

    def __getstate__(self) -> dict[str, Any]:
        return dict(zip(_PICKLED, self.__core__, strict=True))

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__core__ = Rivals(*(state.get(key, ()) for key in _PICKLED))


def require_stability_defined(market: Market, *options: Option, kind: str = "weak") -> None:
    choosing, remedy = (
        core(market).choosing,
        "" if options else "use allocate, with the stability 'none'",
    )
    if choosing.undefined_by:
        cause = f"stability is not defined with {choosing.undefined_by}"
        raise InputError(Problem(cause, None, remedy, options))
    if choosing.stages and kind != "weak":
        cause = "with reserves, only weak stability is defined"
        raise InputError(Problem(cause, options=(Option("stability", "weak"),)))
    require_blocking_defined(market, *options)


def require_blocking_defined(market: Market, *options: Option) -> None:
    choosing = core(market).choosing
    if choosing.has_no_blocking:
        roster = core(market).rosters[1]
        shared = roster.called(
            roster.names[int((choosing.is_shared & (choosing.binding_supervisor >= 0)).argmax())]
        )
        cause = (
            f"{shared} has several supervisors, and stability is not defined for that unless the "
            "right side has no opinion"
        )
        remedy = "" if options else "use allocate, with the stability 'none'"
        raise InputError(Problem(cause, None, remedy, options))


def check(market: Market, pairs: Any) -> Verdict:
    """Judge a `Matching`, or any (left, right) pairs, in O(m).

    The pairs may also be a mapping or a pandas series from left to right name, or a frame.

    Raises `InputError` for an unknown name, an unacceptable or repeated pair, or an agent or
    supervisor over capacity.
    """
    own = getattr(pairs, "market", None) is require_market(market)
    if not core(market).choosing.undefined_by:
        require_blocking_defined(market)
    return Verdict(market, core(pairs).pairs if own else matching_numbers(market, pairs))
