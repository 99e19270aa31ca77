"""What every request goes through, whichever call it is for."""

from collections.abc import Callable
from dataclasses import replace

from ..lattice.weights import checked_weights
from ..model.market import Market
from ..model.matching import Matching
from ..model.options import positive, whole
from ..model.pairs import as_pairs
from ..model.request import Finding, Request

Progress = Callable[[float], object] | None


class Share(float):
    """What a `Progress` is given during a search: how far it has got, from 0 to 1."""

    best: Finding | None = None
    """By the first aim, so far."""

    @classmethod
    def of(cls, share: float, best: Finding | None) -> "Share":
        made = cls(share)
        made.best = best
        return made


def with_checked_options(market: Market, given: Request) -> Request:
    force, forbid = (
        tuple(as_pairs(market, () if pairs is None else pairs, name))
        for name, pairs in (("force", given.force), ("forbid", given.forbid))
    )
    return replace(
        given,
        force=force,
        forbid=forbid,
        weights=None if given.weights is None else checked_weights(market, given.weights),
        seed=whole("seed", given.seed),
        effort=None if given.effort is None else positive("effort", given.effort),
        time_limit=None if given.time_limit is None else positive("time_limit", given.time_limit),
    )


def checked(matching: Matching) -> Matching:
    _ = matching.verdict
    return matching
