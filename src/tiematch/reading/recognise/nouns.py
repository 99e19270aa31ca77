"""What each side's agents are called, such as "student" and "project"."""

from collections.abc import Sequence

from ...words import plural
from . import headers, lexicon
from .headed import Slot
from .layout import FACTS, GRID, Layout
from .uses import Core
from .weights import (
    POSSIBLE,
)


def correct_nouns(layouts: dict[Slot, list[Layout]]) -> None:
    """The capacities' heading outweighs a corner, which stays as it was when a grid is turned."""
    facts = (next((one for one in own if one.kind == FACTS), None) for own in layouts.values())
    tops = [layout for layout in facts if layout and layout.score > POSSIBLE and not layout.wasted]
    seats = next((layout.axes[0] for layout in tops[::-1] if layout.axes[0].noun), None)
    for layout in (layout for own in layouts.values() for layout in own if layout.kind == GRID):
        fits = [axis.likeness(seats) for axis in layout.axes] if seats else [0, 0]
        if seats and fits[0] != fits[1]:
            same, other = layout.axes if fits[0] > fits[1] else layout.axes[::-1]
            if other.noun == seats.noun:
                other.noun = same.noun
            same.noun = seats.noun


def nouns_of(core: Core, right_tables: Sequence[Layout]) -> tuple[str | None, str | None]:
    """`right_tables` are the tables of facts that list the right side."""

    def noun(side: int) -> str | None:
        own = [use for use in core.uses if use.axis(side) in use.raters]
        titles = [use.layout.headed.body.title for use in own if len(use.raters) == 1]
        listing = [layout.headed.body.title for layout in right_tables if side and not own]
        found = [
            *(use.layout.axes[use.axis(side)].noun for use in own),
            *(n for t in titles if (n := headers.noun(t)) and headers.words(t) == plural(n)),
            *(layout.axes[0].noun for layout in right_tables if side and not own),
            *(use.layout.axes[use.axis(side)].noun for use in core.uses),
            *(headers.noun(title) for title in listing if headers.says_only(lexicon.PLACE, title)),
        ]
        return next(filter(None, found), None)

    return noun(0), noun(1)


def is_a_kind_of_agent(noun: str) -> bool:
    """Unlike "prenom", or the "banner" of "Banner ID"."""
    return not headers.says(f"{lexicon.NAME_OR_ID}|{lexicon.ISSUER}", noun)
