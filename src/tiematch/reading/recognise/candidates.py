"""Whole readings of all the tables together, scored by how well their names meet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from math import inf
from typing import NamedTuple

from ...words import plural
from ..build.ties import pieces
from ..tables.cells import folded
from . import headers, lexicon, scales
from .given import Hearing
from .headed import Slot
from .layout import CHOICES, FACTS, GRID, LOST_RANKING, MARGIN, PAIRS, Layout, Names, cells_of

NAMES_MEET = 10
"""The penalty if none of the names in one table are in another."""
USUAL = MARGIN + 0.1
"""The lead of what is usual, where nothing speaks against it."""
SIGN = 1.5
LONE = 5
"""The penalty for choices among agents that no table lists."""
_LIKE_SEATS = 2.5
"""The penalty for taking what look like capacities as lists of one."""
_MOST_GAINED = 4 * USUAL + 2
"""By a table of capacities, beyond its layout's own score."""


class Use(NamedTuple):
    """A layout's part in a market. `rows` is the side of its first axis, or "either"."""

    layout: Layout
    rows: str
    raters: tuple[int, ...] = ()
    """The axes whose opinions it holds."""

    def axis(self, side: int) -> int:
        return side ^ (self.rows != "left")


@dataclass
class Candidate:
    uses: dict[Slot, Use | None]
    """None for a sheet that is skipped."""
    score: float
    misfit: float
    """The part of the penalties that is for names which do not meet."""
    core: "Core"
    is_lone: bool

    @cached_property
    def nouns(self) -> tuple[str | None, str | None]:
        facts = [use for use in self.uses.values() if use and not use.raters]
        return _nouns(self.core, [use.layout for use in facts if use.rows in ("right", "either")])

    @property
    def opinions(self) -> list[Use]:
        return [use for use in self.uses.values() if use and use.raters]


class Core(NamedTuple):
    """The tables that hold preferences, and each side's names as far as they give them."""

    uses: tuple[Use, ...]
    sides: tuple[Names, Names]
    score: float
    misfit: float = 0
    is_open: bool = False
    """Whether the right side is still to be listed by another table."""


def candidates(
    layouts: dict[Slot, list[Layout]], whole: tuple[Names, Names] | None, hearing: Hearing
) -> list[Candidate]:
    """The best first."""
    _correct_nouns(layouts)
    cores = [Core((), whole, 0)] if whole else list(_cores(layouts, hearing))
    hopes = {
        slot: max(
            [
                0,
                *(
                    layout.score + _MOST_GAINED
                    for layout in own
                    if (layout.kind in (FACTS, CHOICES) and len(layouts) > 2 - bool(whole))
                    or layout.kind == FACTS
                ),
            ]
        )
        for slot, own in layouts.items()
    }

    def hope(core: Core) -> float:
        used = [use.layout.slot for use in core.uses]
        return core.score + sum(most for slot, most in hopes.items() if slot not in used)

    found: list[Candidate] = []
    best = -inf
    for core in sorted(cores, key=hope, reverse=True):
        if hope(core) < best - MARGIN:
            break
        for candidate in _completed(core, layouts, hearing):
            found.append(candidate)
            best = max(best, candidate.score)
    return sorted(found, key=lambda candidate: -candidate.score)


def _correct_nouns(layouts: dict[Slot, list[Layout]]) -> None:
    """The capacities' heading outweighs a corner, which stays as it was when a grid is turned."""
    facts = (next((one for one in own if one.kind == FACTS), None) for own in layouts.values())
    tops = [layout for layout in facts if layout and layout.score > 1 and not layout.wasted]
    seats = next((layout.axes[0] for layout in tops[::-1] if layout.axes[0].noun), None)
    for layout in (layout for own in layouts.values() for layout in own if layout.kind == GRID):
        fits = [axis.likeness(seats) for axis in layout.axes] if seats else [0, 0]
        if seats and fits[0] != fits[1]:
            same, other = layout.axes if fits[0] > fits[1] else layout.axes[::-1]
            if other.noun == seats.noun:
                other.noun = same.noun
            same.noun = seats.noun


def _is_two_sided(layout: Layout) -> bool:
    return layout.has_two_values or (layout.kind == PAIRS and len(layout.roles) == 2)


def _cores(layouts: dict[Slot, list[Layout]], hearing: Hearing) -> Iterator[Core]:
    uses: list[dict[Slot, list[tuple[Use, float]]]] = [{}, {}]
    for slot, own in layouts.items():
        one_sided = [layout for layout in own if layout.kind != FACTS and not _is_two_sided(layout)]
        for side in (0, 1):
            is_allowed = hearing.answer_to(f"side of {slot.label}") in (
                None,
                ("left", "right")[side],
            )
            found = (way for layout in one_sided for way in _oriented(layout, side, hearing))
            uses[side][slot] = list(found) if is_allowed else []
        for layout in filter(_is_two_sided, own):
            first = (
                headers.words(layout.headed.header.get(layout.name_columns[0], ""))
                if layout.name_columns
                else ""
            )
            use = Use(layout, "right" if first.split()[:1] == ["right"] else "left", (0, 1))
            yield Core(
                (use,),
                (layout.axes[use.axis(0)], layout.axes[use.axis(1)]),
                layout.score + 2 * USUAL,
            )
        for use, score in uses[0][slot]:
            own_names, rated = (use.layout.axes[use.axis(side)] for side in (0, 1))
            yield Core((use,), (own_names, rated), score, is_open=use.layout.kind != GRID)
    for earlier, later in combinations(layouts, 2):
        for (one, score), (other, more) in product(uses[0][earlier], uses[1][later]):
            misfit = _misfit(one, other, 1) + _misfit(other, one, 0)
            sides = one.layout.axes[one.axis(0)], other.layout.axes[other.axis(1)]
            yield Core(
                (one, other), sides, score + more + USUAL + _accord(one, other) - misfit, misfit
            )


def _oriented(layout: Layout, side: int, hearing: Hearing) -> Iterator[tuple[Use, float]]:
    """Each axis that may hold this side's raters, with the evidence for it."""
    given = hearing.given
    score = layout.score
    is_seats = layout.seats_column is not None
    score += 3 * bool(given.capacity_column and is_seats and side)
    if layout.kind == CHOICES:
        yield Use(layout, ("left", "right")[side], (0,)), score + USUAL * (not side)
        return
    signs = _signs(layout)
    for axis in (0, 1):
        word = ("rows", "columns")[axis ^ layout.headed.slot.source.turned]
        if given.raters[side] in (None, word):
            is_usual = not (side or axis) and len(set(signs)) < 2
            evidence = SIGN * signs.count(axis) + USUAL * is_usual - SIGN * signs.count(1 - axis)
            evidence -= 4 * bool(axis and layout.prompt)
            yield (
                Use(layout, ("left", "right")[side ^ axis], (axis,)),
                score + min(evidence, USUAL * (not side)) + 0.01 * evidence,
            )


def _signs(layout: Layout) -> list[int]:
    """The axes that the table's name, and the way its numbers run, point to."""
    headed, columns = layout.headed, list(layout.roles)
    nouns = [axis.noun for axis in layout.axes]
    said = [headed.header.get(columns[0], "")] if layout.kind == PAIRS else []
    named = (headers.first_named(text, nouns) for text in (*said, headed.body.title))
    signs = [axis for axis in named if axis is not None][:1]
    key = f"ranked {columns} {layout.name_columns}"
    if key not in headed.memo:
        headed.memo[key] = scales.ranked_axis(scales.values_of(layout, columns))
    return signs + [headed.memo[key]] * (headed.memo[key] is not None)


def _misfit(rating: Use, listing: Use, side: int) -> float:
    """How badly the agents that one table rates meet those that the other gives lists."""
    rated, own = rating.layout.axes[rating.axis(side)], listing.layout.axes[listing.axis(side)]
    penalty = NAMES_MEET * (1 - rated.share_in(own))
    return penalty + (3 * (1 - rated.likeness(own)) if rating.layout.kind == GRID else 0)


def _accord(one: Use, other: Use) -> float:
    """Further evidence that two tables of preferences lie as these uses say."""
    layouts = one.layout, other.layout
    if all(layout.kind == CHOICES for layout in layouts):
        return -_LIKE_SEATS * _has_only_seats(other.layout, one.layout) + sum(
            1.2
            for a, b in (layouts, layouts[::-1])
            if a.seats_column is not None and not _is_returned(a, b)
        )
    nouns = [[use.layout.axes[use.axis(side)].noun for use in (one, other)] for side in (0, 1)]
    score = -SIGN * sum(
        bool(a and b and a != b and a in nouns[1 - s]) for s, (a, b) in enumerate(nouns)
    )
    if (one.raters, other.raters) == ((0,), (1,)) and all(map(_is_symmetric, layouts)):
        score -= USUAL - 0.01  # What is usual still comes first, but is asked about.
    if all(layout.kind != CHOICES for layout in layouts) and _is_square(one.layout):
        score -= 1.2 * (_acceptable(one) != _acceptable(other))
        corners = {
            layout.headed.header.get(next(iter(layout.headed.columns)), "") for layout in layouts
        }
        score -= 1.2 * (len(corners) == 1 and "\\" in corners.pop() and one.raters == other.raters)
    return score


def _has_only_seats(layout: Layout, other: Layout) -> bool:
    """One number a row under no heading, and mostly the same, where the other side has lists."""
    if layout.headed.header or len(layout.roles) != 1 or len(other.roles) < 2:
        return False
    column = layout.headed.columns[next(iter(layout.roles))]
    return column.is_counts and 2 * len(column.distinct) <= len(column.cells)


def _is_symmetric(layout: Layout) -> bool:
    """Whether its numbers run as ranks both ways, and no word says who gave them."""
    if layout.kind != GRID or layout.prompt or _signs(layout) or len(layout.roles) < 3:
        return False
    values = scales.values_of(layout, list(layout.roles))
    return all(scales.ranking_share(values, axis) == 1 for axis in (0, 1))


def _is_square(layout: Layout) -> bool:
    return layout.axes[0].likeness(layout.axes[1]) > 0.8


def _acceptable(use: Use) -> frozenset[tuple[str, str]]:
    layout, headed = use.layout, use.layout.headed
    key = f"acceptable {list(layout.roles)} {layout.name_columns} {use.rows}"
    if key not in headed.memo:
        values, body = scales.values_of(layout, list(layout.roles)), headed.body
        cells = values.cells[(values.numbers != 0) & (values.numbers == values.numbers)]
        columns = [list(map(folded, body.column_texts(c))) for c in layout.name_columns]
        own = columns[0] if columns else [str(row + 1) for row in range(len(body))]
        rows = body.row[cells].tolist()
        if layout.kind == PAIRS:
            others = [columns[1][row] for row in rows]
        else:
            partner = {column: folded(role.detail) for column, role in layout.roles.items()}
            others = [partner[column] for column in body.column[cells].tolist()]
        both = [[own[row] for row in rows], others]
        headed.memo[key] = frozenset(zip(both[use.axis(0)], both[use.axis(1)], strict=True))
    pairs: frozenset[tuple[str, str]] = headed.memo[key]
    return pairs


def _is_returned(layout: Layout, other: Layout) -> bool:
    """Whether the numbers that may be capacities are mostly agents who list that row's agent."""
    headed, theirs = layout.headed, other.headed.body
    if not other.name_columns or layout.seats_column is None or not layout.name_columns:
        return True
    names = headed.columns[layout.name_columns[0]].cells
    row_of = {
        folded(text): row for row, text in enumerate(theirs.column_texts(other.name_columns[0]))
    }
    returned = []
    for row, text in headed.columns[layout.seats_column].cells.items():
        cells = theirs.cells(row_of[folded(text)]) if folded(text) in row_of else {}
        listed = {folded(p) for c, t in cells.items() if c in other.roles for p in (t, *pieces(t))}
        returned.append(folded(names.get(row, "")) in listed)
    return 2 * sum(returned) > len(returned)


class _Attached(NamedTuple):
    use: Use | None
    score: float
    misfit: float = 0


def _completed(
    core: Core, layouts: dict[Slot, list[Layout]], hearing: Hearing
) -> Iterator[Candidate]:
    placed: dict[Slot | None, Use | None] = {use.layout.slot: use for use in core.uses}
    rest = [slot for slot in layouts if slot not in placed]
    first = next(iter(layouts)) if core.uses else None
    options = [
        _attachments(
            core,
            slot,
            layouts[slot],
            slot is first,
            [layout for s, own in layouts.items() if s is not slot for layout in _likeliest(own)],
            hearing,
        )
        for slot in rest
    ]
    for chosen in product(
        *(own[: 4 if len(rest) < 4 else 2 if len(rest) < 7 else 1] for own in options)
    ):
        facts = [item.use for item in chosen if item.use and item.use.rows != "supervisors"]
        right = [use.layout for use in facts if use.rows != "left"]
        is_lone = core.is_open and not right
        penalty = LONE * is_lone + 1.2 * (
            len(core.uses) == 1 and not right and len(core.uses[0].raters) == 1
        )
        penalty += 3 * max(0, len(right) - 1) * (len(facts) == len(right) > 1)
        uses = placed | {slot: item.use for slot, item in zip(rest, chosen, strict=True)}
        yield Candidate(
            {slot: uses[slot] for slot in layouts},
            core.score + sum(item.score for item in chosen) - penalty,
            core.misfit + sum(item.misfit for item in chosen) + LONE * is_lone,
            core,
            is_lone,
        )


def _likeliest(layouts: list[Layout]) -> list[Layout]:
    """The best, and the best as a table of facts if that is close behind or has no header."""
    facts = [own for own in layouts if own.kind == FACTS]
    facts = [own for own in facts if own.score > layouts[0].score - 1 or not own.headed.header]
    return layouts[:1] + [own for own in facts[:1] if own is not layouts[0]]


def _attachments(
    core: Core,
    slot: Slot,
    layouts: list[Layout],
    is_first: bool,
    offering: list[Layout],
    hearing: Hearing,
) -> list[_Attached]:
    """What a table may be that holds neither side's preferences, best first."""
    found = []
    for layout in (layout for layout in layouts if layout.kind == FACTS):
        names = layout.axes[0]
        score = layout.score + 3 * bool(hearing.given.capacity_column and not layout.headed.header)
        score -= 2 * (not layout.headed.header and is_first)
        misfits = [_fact_misfit(names, own) for own in core.sides]
        are_rows = all(use.raters == (0,) for use in core.uses) and len(core.uses) == 2
        usual = [are_rows and misfits[0] < misfits[1], misfits[1] <= misfits[0] or core.is_open]
        for side, own in enumerate(core.sides):
            bonus = USUAL * usual[side] + SIGN * bool(
                names.noun and names.noun == own.noun and misfits[0] == misfits[1]
            )
            bonus -= USUAL * (
                side and names.noun is not None and names.noun == core.sides[0].noun != own.noun
            )
            use = Use(layout, ("left", "right")[side])
            found.append(_Attached(use, score + bonus - misfits[side], misfits[side]))
        left, right = core.sides
        shares = names.share_in(left), names.share_in(right)
        if not core.is_open and min(shares) > 0 and left.share_in(right) == 0:
            misfit = NAMES_MEET * (1 - sum(shares))
            found.append(_Attached(Use(layout, "either"), score + 2 * USUAL - misfit, misfit))
    found += _as_supervisors(core, layouts, offering)
    if slot.may_be_skipped:
        is_met = any(item.misfit < 3 for item in found)
        found = [item for item in found if item.misfit < NAMES_MEET - 1]
        is_ranking = any(layout.wasted >= 6 for layout in layouts if layout.kind == FACTS)
        found.append(
            _Attached(None, -2 * is_met - LOST_RANKING * (is_ranking and _meets(core, layouts)))
        )
    told = hearing.answer_to(f"side of {slot.label}")
    found = [item for item in found if told in (None, item.use.rows if item.use else "skipped")]
    return sorted(found, key=lambda item: -item.score)


def _as_supervisors(
    core: Core, layouts: list[Layout], others: list[Layout]
) -> Iterator[_Attached]:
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
            misfit = (
                NAMES_MEET * (1 - layout.axes[1].share_in(core.sides[0])) * (layout.kind == CHOICES)
            )
            misfit += 0 if owned else 3 * (1 - met)
            score = layout.score + 2 * USUAL + (layout.wasted if owned and layout.wasted < 6 else 0)
            yield _Attached(Use(layout, "supervisors"), score - misfit, misfit)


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


def _meets(core: Core, layouts: list[Layout]) -> bool:
    """Whether a table's best layout is about this market's agents."""
    sides = [side for side in core.sides if side.cells is None]
    sides += [use.layout.axes[0] for use in core.uses]
    return any(layouts[0].axes[1].share_in(side) > 0.5 for side in sides)


def _fact_misfit(names: Names, side: Names) -> float:
    """A table of capacities may leave agents out, or add some that nobody chose; not both."""
    if side.cells is not None:
        return NAMES_MEET * (1 - side.share_in(names))
    within = max(names.share_in(side), side.share_in(names))
    return NAMES_MEET * (1 - within) + 3 * (1 - names.likeness(side))


def _nouns(core: Core, right_tables: Sequence[Layout]) -> tuple[str | None, str | None]:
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
