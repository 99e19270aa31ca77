"""The names in some files that stand for nobody, each with what it may mean."""

import re
from typing import NamedTuple

from ..reading.tables.cells import folded
from ..sides.names import SIDES
from .forms import reference
from .intake import Intake

MOST_NAMES = 60
"""On one page. The rest come up once these are settled."""
_MOST_OFFERED = 40
_SHORTEST_SURE = 5


class Unknown(NamedTuple):
    file: str
    side: str
    typed: str
    times: int
    known: list[str]
    """The nearest first."""
    is_sure: bool
    """Whether the nearest is one slip away, has the same numbers, and has no rival."""

    @property
    def field(self) -> str:
        return f"name:{self.side}:{reference(self.typed)}"


def unknown_names(intake: Intake) -> list[Unknown]:
    plan, _, findings, _ = intake.reading
    found: dict[str, Unknown] = {}
    for stranger, times in findings.strangers.items():
        roster, typed = stranger.side.roster, stranger.typed
        is_settled = stranger.file in findings.dropping or stranger.side.is_left_out(typed)
        if plan and roster.noun in plan.side_names and not is_settled and len(found) < MOST_NAMES:
            side = SIDES[plan.side_names.index(roster.noun)]
            known = _nearest(typed, list(map(str, roster.names)))
            own = Unknown(stranger.file, side, typed, times, known, _is_sure(typed, known))
            found.setdefault(own.field, own)
    return list(found.values())


def _nearest(typed: str, names: list[str]) -> list[str]:
    from rapidfuzz import fuzz, process

    found = process.extract(typed, names, scorer=fuzz.ratio, processor=folded, limit=_MOST_OFFERED)
    return [name for name, _, _ in found]


def _is_sure(typed: str, known: list[str]) -> bool:
    from rapidfuzz.distance import OSA

    def marks(text: str) -> list[str]:
        return re.findall(r"[0-9]+|\b\w{1,3}\b", folded(text))

    slips = [OSA.distance(folded(typed), folded(name)) for name in known]
    if not slips or len(typed) < _SHORTEST_SURE or marks(typed) != marks(known[0]):
        return False
    return slips[0] == 1 and min(slips[1:], default=3) > 2
