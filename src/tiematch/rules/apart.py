"""People who are kept apart: no two in a set share a partner."""

import numpy as np

from ..words import capitalised
from .choosing import Choosing
from .company import Company
from .counts import Counts
from .rule import Rosters, Sides
from .wording import Cause, Group


class Apart(Company):
    """Each meeting of two or more is a group, which holds at most one."""

    keys = ("apart",)

    def counts(self, sides: Sides) -> Counts:
        pair, meeting, subject, _ = self.meetings(sides.graph)
        counts = Counts.of(sides.graph.size, subject, meeting, pair, most=1)
        return counts.only(np.flatnonzero(counts.lengths > 1))

    def choosing(self, sides: Sides, so_far: Choosing) -> Choosing:
        return so_far.left_undefined("the rule that keeps some apart")

    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        text = f"the rule that keeps {self.members(rosters, subject >> 32)} apart"
        return capitalised(text) if is_opening else text

    def why_full(self, group: Group) -> Cause:
        return Cause(
            f"has room, but is ruled out by {group.name}, as one of them is there",
            "had room, but a rule that keeps some people apart ruled it out",
        )
