"""What a table may be that holds neither side's preferences: seats, supervisors, or nothing."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from . import headers, lexicon
from .evidence import unequal_names, unmet_names
from .given import Hearing
from .headed import Slot
from .layout import CHOICES, FACTS, Layout, Names, cells_of
from .uses import Core, Use
from .weights import (
    CONTRADICTION,
    LOST_RANKING,
    MARGIN,
    NAMES_MEET,
    RULED_OUT,
    SIGN,
    STRONG_SIGN,
    USUAL,
)


class Attached(NamedTuple):
    use: Use | None
    """None for a sheet that is skipped."""
    score: float
    misfit: float = 0


def attachments(
    core: Core, slot: Slot, layouts: dict[Slot, list[Layout]], hearing: Hearing
) -> list[Attached]:
    """The parts that this table may have beside the core, best first."""
    own = layouts[slot]
    is_first = bool(core.uses) and slot is next(iter(layouts))
    found: list[Attached] = []
    for layout in (layout for layout in own if layout.kind == FACTS):
        score = layout.score
        if not layout.headed.header and hearing.given.capacity_column:
            score += CONTRADICTION  # Every other reading goes against the option.
        if not layout.headed.header and is_first:
            score -= STRONG_SIGN  # Preferences are given first.
        found += _as_facts(core, layout, score)
    others = [one for s, theirs in layouts.items() if s is not slot for one in _likeliest(theirs)]
    found += _as_supervisors(core, own, others)
    if slot.may_be_skipped:
        skipped = Attached(None, -_loss_by_skipping(core, own, found))
        found = [*(item for item in found if item.misfit < NAMES_MEET - MARGIN), skipped]
    told = hearing.answer_to(f"side of {slot.label}")
    found = [item for item in found if told in (None, item.use.rows if item.use else "skipped")]
    return sorted(found, key=lambda item: -item.score)


def _likeliest(layouts: list[Layout]) -> list[Layout]:
    """The best, and the best as a table of facts if that is close behind or has no header."""
    facts = [own for own in layouts if own.kind == FACTS]
    facts = [own for own in facts if own.score > layouts[0].score - MARGIN or not own.headed.header]
    return layouts[:1] + [own for own in facts[:1] if own is not layouts[0]]


def _as_facts(core: Core, layout: Layout, score: float) -> Iterator[Attached]:
    """It lists the left side, or the right, or some of each."""
    names, (left, right) = layout.axes[0], core.sides
    misfits = [_fact_misfit(names, own) for own in core.sides]
    are_rows = all(use.raters == (0,) for use in core.uses) and len(core.uses) == 2
    is_usual = [are_rows and misfits[0] < misfits[1], misfits[1] <= misfits[0] or core.is_open]
    for side, own in enumerate(core.sides):
        evidence = USUAL * is_usual[side]
        if names.noun and names.noun == own.noun and misfits[0] == misfits[1]:
            evidence += SIGN
        if names.noun is not None and names.noun == left.noun != own.noun:
            evidence -= USUAL
        use = Use(layout, ("left", "right")[side])
        yield Attached(use, score + evidence - misfits[side], misfits[side])
    shares = names.share_in(left), names.share_in(right)
    if not core.is_open and min(shares) > 0 and left.share_in(right) == 0:
        misfit = unmet_names(sum(shares))
        yield Attached(Use(layout, "either"), score + 2 * USUAL - misfit, misfit)


def _fact_misfit(names: Names, side: Names) -> float:
    """A table of capacities may leave agents out, or add some that nobody chose; not both."""
    if side.cells is not None:
        return unmet_names(side.share_in(names))
    within = max(names.share_in(side), side.share_in(names))
    return unmet_names(within) + unequal_names(names, side)


def _loss_by_skipping(core: Core, layouts: list[Layout], found: list[Attached]) -> float:
    """The penalty for skipping a sheet that would fit, or that ranks this market's agents."""
    would_fit = any(item.misfit < CONTRADICTION for item in found)
    is_ranking = any(layout.wasted >= RULED_OUT for layout in layouts if layout.kind == FACTS)
    return STRONG_SIGN * would_fit + LOST_RANKING * (is_ranking and _meets(core, layouts))


def _meets(core: Core, layouts: list[Layout]) -> bool:
    """Whether a table's best layout is about this market's agents."""
    sides = [side for side in core.sides if side.cells is None]
    sides += [use.layout.axes[0] for use in core.uses]
    return any(layouts[0].axes[1].share_in(side) > 0.5 for side in sides)


def _as_supervisors(core: Core, layouts: list[Layout], others: list[Layout]) -> Iterator[Attached]:
    """Its agents are of neither side, but another table names them, or they name projects.

    Unless a heading says so, a table that can be read as one of either side is not theirs: it may
    merely share a column, such as a department, with another.
    """
    listed = [other.axes[0] for other in others if other.kind == FACTS]
    sides = [*core.sides, *listed]
    is_of_a_side = [any(side.share_in(own.axes[0]) > 0.5 for side in sides) for own in layouts]
    is_referred_to = any(
        headers.says(lexicon.SUPERVISOR, heading)
        for other in others
        for heading in other.headed.header.values()
    )
    for layout, is_taken in zip(layouts, is_of_a_side, strict=True):
        names = layout.axes[0]
        if (
            layout.kind not in (FACTS, CHOICES)
            or layout.doubt == "order"
            or not (layout.headed.header or layout.kind == FACTS)
        ):
            continue
        is_said = _says_supervisors(layout)
        if not is_said and (is_taken if is_referred_to else any(is_of_a_side)):
            continue
        met = max(
            (share for other in others for _, share in supervisor_columns(other, names)), default=0
        )
        owned = project_columns(layout, core.sides[1], listed) if is_said else []
        if met > (0 if is_said and not is_taken else 0.5) or owned:
            score, misfit = layout.score + 2 * USUAL, 0.0
            if layout.kind == CHOICES:
                misfit += unmet_names(layout.axes[1].share_in(core.sides[0]))
            if not owned:
                misfit += CONTRADICTION * (1 - met)
            elif layout.wasted < RULED_OUT:
                score += layout.wasted  # Its columns of projects are used after all.
            yield Attached(Use(layout, "supervisors"), score - misfit, misfit)


def _says_supervisors(layout: Layout) -> bool:
    """Its names' heading does; or its title, where that heading is only such as "Name"."""
    headed = layout.headed
    heading = " ".join(headed.header.get(column, "") for column in layout.name_columns)
    naming = f"{lexicon.NAME}|{lexicon.IDENTITY}|{lexicon.FIRST_NAME}|{lexicon.LAST_NAME}|full"
    return headers.says(lexicon.SUPERVISOR, heading) or (
        headers.says(lexicon.SUPERVISOR, headed.body.title)
        and headers.says_only(naming, heading)
        and not headers.says(f"{lexicon.PLACE}|e ?mail", heading)
    )


def supervisor_columns(layout: Layout, names: Names) -> list[tuple[int, float]]:
    """The spare columns that may name these supervisors, each with the share of cells that do."""
    headed = layout.headed
    spare = [c for c in headed.free[:100] if c.cells and c.index not in layout.name_columns]
    plain = f"{lexicon.SUPERVISOR}|name|id|[0-9]+"
    said = [c for c in spare if headers.says_only(plain, headed.own_heading(c.index))]
    texts = [c for c in spare if c.holds_names and c.index not in layout.roles]
    return [(c.index, cells_of(c).share_in(names)) for c in said or texts]


def project_columns(layout: Layout, right: Names, listed: Sequence[Names]) -> list[int]:
    known = [names for names in (right, *listed) if names.cells is None]
    return [
        column.index
        for column in layout.headed.free[:100]
        if column.cells and column.index not in (*layout.name_columns, *layout.roles)
        if headers.says_only(lexicon.PLACE, column.heading)
        and not headers.says(lexicon.CAPACITY + "|number|no", column.heading)
        if any(cells_of(column).share_in(names) > 0.5 for names in known)
    ]
