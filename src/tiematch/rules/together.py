"""Friends who come together: all in a set get the same partners, or all get none."""

from ..words import capitalised, listed
from .choosing import Choosing
from .company import Company
from .counts import Counts
from .rule import Rosters, Sides
from .wording import Cause, Group


class Together(Company):
    """Each meeting is a group, which holds the whole set or nobody."""

    keys = ("together",)

    def counts(self, sides: Sides) -> Counts:
        pair, meeting, subject, _ = self.meetings(sides.graph)
        return Counts.of(
            sides.graph.size, subject, meeting, pair, self.sizes()[subject >> 32], or_none=True
        )

    def choosing(self, sides: Sides, so_far: Choosing) -> Choosing:
        return so_far.left_undefined("the rule that keeps some together")

    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        text = f"the rule that keeps {self.members(rosters, subject >> 32)} together"
        return capitalised(text) if is_opening else text

    def why_closed(self, group: Group) -> Cause:
        if group.reach < group.least:
            return Cause(
                f"is ruled out by {group.name}, as it is not open to them all",
                "was not open to all who are to be together with you",
            )
        return Cause(
            f"would have to take {group.least:,} at once, by {group.name}",
            "would have had to take all who are to be together with you",
        )

    def why_needed(self, group: Group) -> Cause:
        return Cause(
            f"has room, but the move would break {group.name}",
            "had room, but the move would part you from those who are to be together with you",
        )

    def notices(self, sides: Sides) -> list[str]:
        lost = [
            self.members(sides.rosters, place) for place in self.without_common_choice(sides.graph)
        ]
        if not lost:
            return []
        more = f"; so it is with {listed(lost[1:], 3, 'and with')}" if lost[1:] else ""
        return [
            f"{lost[0]} must be together, but have no choice in common, "
            f"so they can get no place{more}"
        ]
