"""Forced and forbidden pairs, and narrowing a failure down to the ones that conflict."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..engine.arrays import Array, distinct
from ..errors import InputError, NoStableMatching
from ..sides.runs import flags
from .explanation import Explanation
from .facade import core
from .market import Market
from .pairs import as_pairs, look_up, why_impossible


def narrowed(count: int, impossible: Callable[[Array], bool]) -> Array:
    """Of items 0..count-1 that are impossible together, a part from which none can go."""
    kept, chunk = np.arange(count), count
    while chunk > 1:
        chunk = (chunk + 1) // 2
        at = 0
        while at < len(kept):
            rest = np.delete(kept, slice(at, at + chunk))
            if len(rest) and impossible(rest):
                kept = rest
            else:
                at += chunk
    return kept


@dataclass(frozen=True, eq=False)
class Demands:
    """Pair numbers, ascending."""

    force: Array
    forbid: Array

    @classmethod
    def of(cls, market: Market, force: Any, forbid: Any) -> "Demands":
        """Forbidding a pair that cannot be made changes nothing; forcing one is an error."""
        forced = as_pairs(market, () if force is None else force, "force")
        forbidden = as_pairs(market, () if forbid is None else forbid, "forbid")
        if not (forced or forbidden):
            return cls(np.zeros(0, int), np.zeros(0, int))
        left, right, numbers = look_up(market, forced, "force")
        if (numbers < 0).any():
            i = int(numbers.argmin())
            reason = why_impossible(market, left[i], right[i])
            raise InputError(
                f"force: the pair of {core(market).called(forced[i])} {reason}; remove it"
            )
        banned = look_up(market, forbidden, "forbid")[2]
        return cls(distinct(numbers), distinct(banned[banned >= 0]))

    def __len__(self) -> int:
        return len(self.force) + len(self.forbid)

    def __or__(self, other: "Demands") -> "Demands":
        both = (self.force, other.force), (self.forbid, other.forbid)
        return Demands(*(distinct(np.concatenate(own)) for own in both))

    def met_by(self, pairs: Array) -> bool:
        if not self:
            return True
        is_held = flags(1 + int(np.concatenate((self.force, self.forbid, pairs)).max()), pairs)
        return bool(is_held[self.force].all() and not is_held[self.forbid].any())

    def narrowed(self, impossible: Callable[["Demands"], bool]) -> "Demands":
        """A part of these impossible demands from which none can go, found by halving."""
        return self._part(narrowed(len(self), lambda kept: impossible(self._part(kept))))

    def _part(self, kept: Array) -> "Demands":
        split = len(self.force)
        return Demands(self.force[kept[kept < split]], self.forbid[kept[kept >= split] - split])

    def refusal(self, market: Market, stability: str) -> NoStableMatching:
        return NoStableMatching(
            Explanation(
                market, stability, core(market).named(self.force), core(market).named(self.forbid)
            )
        )
