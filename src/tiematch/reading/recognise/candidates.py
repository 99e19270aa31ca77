"""Whole readings of all the tables together, scored by how well their names meet."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import inf

from .attaching import attachments
from .given import Hearing
from .headed import Slot
from .layout import CHOICES, FACTS, Layout, Names
from .nouns import correct_nouns, nouns_of
from .pairing import cores
from .uses import Core, Use
from .weights import (
    CONTRADICTION,
    HINT,
    MARGIN,
    STRONG_SIGN,
    USUAL,
)

__all__ = ["LONE", "Candidate", "Core", "Use", "candidates"]

LONE = 5
"""The penalty for choices among agents that no table lists."""
_MOST_GAINED = 4 * USUAL + STRONG_SIGN
"""By a table of capacities, beyond its layout's own score."""


@dataclass
class Candidate:
    uses: dict[Slot, Use | None]
    """None for a sheet that is skipped."""
    score: float
    misfit: float
    """The part of the penalties that is for names which do not meet."""
    core: Core
    is_lone: bool

    @cached_property
    def nouns(self) -> tuple[str | None, str | None]:
        facts = [use for use in self.uses.values() if use and not use.raters]
        return nouns_of(self.core, [use.layout for use in facts if use.rows in ("right", "either")])

    @property
    def opinions(self) -> list[Use]:
        return [use for use in self.uses.values() if use and use.raters]


def candidates(
    layouts: dict[Slot, list[Layout]], whole: tuple[Names, Names] | None, hearing: Hearing
) -> list[Candidate]:
    """The best first."""
    correct_nouns(layouts)
    starts = [Core((), whole, 0)] if whole else list(cores(layouts, hearing))
    # A table of choices can be attached only as that of supervisors, beside both sides'.
    kinds = (FACTS, CHOICES) if len(layouts) > (1 if whole else 2) else (FACTS,)
    hopes = {
        slot: max([0, *(layout.score + _MOST_GAINED for layout in own if layout.kind in kinds)])
        for slot, own in layouts.items()
    }

    def hope(core: Core) -> float:
        used = [use.layout.slot for use in core.uses]
        return core.score + sum(most for slot, most in hopes.items() if slot not in used)

    found: list[Candidate] = []
    best = -inf
    for core in sorted(starts, key=hope, reverse=True):
        if hope(core) < best - MARGIN:
            break
        for candidate in _completed(core, layouts, hearing):
            found.append(candidate)
            best = max(best, candidate.score)
    return sorted(found, key=lambda candidate: -candidate.score)


def _completed(
    core: Core, layouts: dict[Slot, list[Layout]], hearing: Hearing
) -> Iterator[Candidate]:
    placed: dict[Slot | None, Use | None] = {use.layout.slot: use for use in core.uses}
    rest = [slot for slot in layouts if slot not in placed]
    tried = 4 if len(rest) < 4 else 2 if len(rest) < 7 else 1
    for chosen in product(*(attachments(core, slot, layouts, hearing)[:tried] for slot in rest)):
        listed = [item.use.rows for item in chosen if item.use and item.use.rows != "supervisors"]
        is_right_listed = any(rows != "left" for rows in listed)
        is_lone = core.is_open and not is_right_listed
        penalty: float = LONE * is_lone
        if not is_right_listed and [len(use.raters) for use in core.uses] == [1]:
            penalty += HINT  # One side's preferences usually come with the other's seats.
        if listed and "left" not in listed:
            penalty += CONTRADICTION * (len(listed) - 1)  # One table lists the right side.
        uses = placed | {slot: item.use for slot, item in zip(rest, chosen, strict=True)}
        yield Candidate(
            {slot: uses[slot] for slot in layouts},
            core.score + sum(item.score for item in chosen) - penalty,
            core.misfit + sum(item.misfit for item in chosen) + LONE * is_lone,
            core,
            is_lone,
        )
