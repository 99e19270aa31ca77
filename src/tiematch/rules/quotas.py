"""A market's quotas, and what they do to stability."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array
from ..errors import Problems
from ..sides.runs import flags
from ..words import capitalised, quoted, shown
from .choosing import Choosing
from .counts import NO_LIMIT, Counts
from .facts import Facts
from .quota import Quota
from .rule import Rosters, Rule, Sides, each_of, placed, unordered
from .wording import Cause, Group

_GROUP_BITS = 44
"""A subject has its quota's place above these bits, and the number of its group in them."""


@dataclass(frozen=True, eq=False)
class Quotas(Rule):
    quotas: tuple[Quota, ...]

    keys = ("quotas",)

    @classmethod
    def of(cls, given: Mapping[str, Any], facts: Facts, problems: Problems) -> Self:
        return cls(each_of(given, "quotas", lambda own: Quota(own, facts.sides), problems))

    @property
    def matters(self) -> bool:
        return bool(self.quotas)

    def arguments(self, rosters: Rosters) -> dict[str, Any]:
        return {"quotas": [quota.argument() for quota in self.quotas]}

    def in_any_order(self, facts: Facts) -> object:
        return unordered(
            [[quota.argument(), facts.used(quota.attributes)] for quota in self.quotas]
        )

    def _lowered(self, sides: Sides, places: list[int]) -> Counts:
        parts = [Counts.none(sides.graph.size)]
        for place in places:
            quota = self.quotas[place]
            with placed("quotas", place, quota.given_name):
                own = quota.counts(sides, sides.may_close)
            parts.append(replace(own, subject=place << _GROUP_BITS | own.subject))
        return Counts.joined(parts)

    def counts(self, sides: Sides) -> Counts:
        return self._lowered(sides, [at for at, own in enumerate(self.quotas) if not own.is_soft])

    def wishes(self, sides: Sides) -> Counts:
        return self._lowered(sides, [at for at, own in enumerate(self.quotas) if own.is_soft])

    def choosing(self, sides: Sides, so_far: Choosing) -> Choosing:
        hard = {
            at: own
            for at, own in enumerate(self.quotas)
            if not (own.is_soft or own.concerns_nobody)
        }
        bans = [at for at, own in hard.items() if own.is_ban]
        caps = [at for at, own in hard.items() if own.is_cap and not own.is_ban]
        for at, quota in hard.items():
            if at not in bans + caps and not quota.is_minimum:
                so_far = so_far.left_undefined(f"the quota {quoted(quota.name)}")
        for first, second in combinations_with_replacement([hard[at] for at in caps], 2):
            if _cross(first, second, sides):
                names = " and ".join(dict.fromkeys(quoted(own.name) for own in (first, second)))
                so_far, caps = so_far.left_undefined(f"the overlapping groups of {names}"), []
                break
        barred = self._lowered(sides, bans)
        return so_far.with_caps(self._lowered(sides, caps), barred.pair[barred.need == 1])

    def quota_of(self, subject: int) -> Quota:
        return self.quotas[subject >> _GROUP_BITS]

    def name(self, subject: int) -> str:
        return self.quota_of(subject).name

    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        quota = self.quota_of(subject)
        group = quota.group_called(subject & (1 << _GROUP_BITS) - 1)
        text = f"the rule '{shown(quota.name)}'" + (f" for {group}" if group else "")
        return capitalised(text) if is_opening else text

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(quota.name for quota in self.quotas))

    def title(self, name: str, is_for_letter: bool = False) -> str:
        if is_for_letter and any(own.names_someone for own in self.quotas if own.name == name):
            return "a rule of the organisers'"
        return f"the rule '{shown(name)}'"

    def _in_letter(self, group: Group) -> str:
        return self.title(self.name(group.subject), is_for_letter=True)

    def why_full(self, group: Group) -> Cause:
        if not group.most:
            return Cause(
                f"is ruled out by {group.name}", f"was ruled out by {self._in_letter(group)}"
            )
        return Cause(
            f"would go over the limit of {group.most:,} in {group.name}",
            f"would have gone over the limit of {self._in_letter(group)}",
        )

    def why_clash(self, group: Group, student: str, held: str) -> Cause:
        """The group is the student's own, and is filled by `held`, which they rank higher."""
        return Cause(
            f"is ruled out by {self.title(self.name(group.subject))}: {student} has {held}, "
            "ranked higher",
            f"was ruled out by {self._in_letter(group)}: you have {held}, which you ranked higher",
        )

    def why_closed(self, group: Group) -> Cause:
        return Cause(
            f"would need others too: {group.name} has nobody, and needs {group.least:,} or none",
            f"could not take you without others, by {self._in_letter(group)}",
        )

    def why_needed(self, group: Group) -> Cause:
        letter = f"had room, but your place is needed for {self._in_letter(group)}"
        return super().why_needed(group)._replace(letter=letter)

    def without(self, name: str) -> Self:
        return replace(self, quotas=tuple(quota for quota in self.quotas if quota.name != name))

    def notices(self, sides: Sides) -> list[str]:
        return [
            f"the rule {quoted(quota.name)} concerns nobody, so it has no effect"
            for quota in self.quotas
            if quota.concerns_nobody
        ]


def _cross(first: Quota, second: Quota, sides: Sides) -> bool:
    """Whether some right agent has two caps whose left agents overlap, and neither holds all."""
    if not (_capped(first, sides) & _capped(second, sides)).any():
        return False
    ours, theirs = first.classes[0], second.classes[0]
    at, other = theirs.of(ours.agent)
    keys, shared = np.unique(ours.number[at] << 32 | other, return_counts=True)
    sizes = np.bincount(ours.number)[keys >> 32], np.bincount(theirs.number)[keys & 0xFFFFFFFF]
    return bool((shared < np.minimum(*sizes)).any())


def _capped(quota: Quota, sides: Sides) -> Array:
    """A flag for each right agent for which it may have a bound."""
    agents, bound = quota.classes[1].first_agent, quota.at_most
    if bound and bound.key and bound.key.side == 1:
        agents = agents[quota.bounds(sides, np.arange(quota.width))[1] < NO_LIMIT]
    return flags(sides.graph.right.count, agents)
