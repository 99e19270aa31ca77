"""One left agent would like to share a partner with another. It is a soft rule."""

import numpy as np

from ..words import capitalised, counted
from .company import Company
from .counts import Counts
from .rule import Rosters, Sides
from .wording import Miss


class Wishes(Company):
    """Each wish is a group, with a cell for each right agent that both list."""

    keys = ("wishes",)
    size = 2

    def wishes(self, sides: Sides) -> Counts:
        pair, meeting, subject, is_for_all = self.meetings(sides.graph)
        pair, meeting = pair[is_for_all[meeting]], meeting[is_for_all[meeting]]
        wishes, group = np.arange(len(self.sets)), subject[meeting] >> 32
        return Counts.of(sides.graph.size, wishes, group, pair, least=1, cell=meeting, need=2)

    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        one, other = (rosters[0].called(rosters[0].names[agent]) for agent in self.sets[subject])
        text = f"the wish of {one} to be with {other}"
        return capitalised(text) if is_opening else text

    def title(self, name: str, is_for_letter: bool = False) -> str:
        return "the wishes to be with someone"

    def missed(self, rosters: Rosters, subject: int, miss: Miss) -> str:
        return " to be with ".join(map(rosters[0].called_at, self.sets[subject]))

    def notices(self, sides: Sides) -> list[str]:
        if not (lost := self.without_common_choice(sides.graph)):
            return []
        more = f"; nor can {counted(len(lost) - 1, 'other')}" if lost[1:] else ""
        return [
            f"{self.called(sides.rosters, lost[0])} cannot be met, "
            f"as they have no choice in common{more}"
        ]
