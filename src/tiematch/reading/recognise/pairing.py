"""Which tables hold the preferences, which way round each lies, and how well two of them agree."""

from collections.abc import Iterator
from itertools import combinations, product

from ..build.ties import pieces
from ..tables.cells import folded
from . import headers, scales
from .evidence import unequal_names, unmet_names
from .given import Hearing
from .headed import Slot
from .layout import CHOICES, FACTS, GRID, PAIRS, Layout
from .uses import Core, Use
from .weights import CONTRADICTION, DECISIVE, HINT, SIGN, TIE_BREAK, USUAL

_LIKE_SEATS = 2.5
"""The penalty for taking what look like capacities as lists of one."""


def cores(layouts: dict[Slot, list[Layout]], hearing: Hearing) -> Iterator[Core]:
    """One table with both sides' opinions; one with the left side's; or one for each side."""
    uses: list[dict[Slot, list[tuple[Use, float]]]] = [{}, {}]
    for slot, own in layouts.items():
        one_sided = [layout for layout in own if layout.kind != FACTS and not _is_two_sided(layout)]
        told = hearing.answer_to(f"side of {slot.label}")
        for side in (0, 1):
            is_allowed = told in (None, ("left", "right")[side])
            found = (way for layout in one_sided for way in _oriented(layout, side, hearing))
            uses[side][slot] = list(found) if is_allowed else []
        for layout in filter(_is_two_sided, own):
            names = layout.name_columns
            first = headers.words(layout.headed.header.get(names[0], "")) if names else ""
            use = Use(layout, "right" if first.split()[:1] == ["right"] else "left", (0, 1))
            sides = layout.axes[use.axis(0)], layout.axes[use.axis(1)]
            yield Core((use,), sides, layout.score + 2 * USUAL)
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


def _is_two_sided(layout: Layout) -> bool:
    return layout.has_two_values or (layout.kind == PAIRS and len(layout.roles) == 2)


def _oriented(layout: Layout, side: int, hearing: Hearing) -> Iterator[tuple[Use, float]]:
    """Each axis that may hold this side's raters, with the evidence for it."""
    given, score = hearing.given, layout.score
    if side and given.capacity_column and layout.seats_column is not None:
        score += CONTRADICTION  # Every other reading goes against the option.
    usual = 0 if side else USUAL
    if layout.kind == CHOICES:
        yield Use(layout, ("left", "right")[side], (0,)), score + usual
        return
    signs = _signs(layout)
    for axis in (0, 1):
        word = ("rows", "columns")[axis ^ layout.headed.slot.source.turned]
        if given.raters[side] in (None, word):
            evidence = _rates_along(layout, axis, side, signs)
            # Signs choose the axis. Capped, they cannot lift a layout above its rivals.
            use = Use(layout, ("left", "right")[side ^ axis], (axis,))
            yield use, score + min(evidence, usual) + TIE_BREAK * evidence


def _rates_along(layout: Layout, axis: int, side: int, signs: list[int]) -> float:
    """The evidence that this axis holds the raters. The left side's are usually the rows."""
    is_usual = side == axis == 0 and len(set(signs)) < 2
    evidence = SIGN * signs.count(axis) + USUAL * is_usual - SIGN * signs.count(1 - axis)
    if axis and layout.prompt:
        evidence -= DECISIVE  # A form has a row for each person who answers.
    return evidence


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
    penalty = unmet_names(rated.share_in(own))
    return penalty + (unequal_names(rated, own) if rating.layout.kind == GRID else 0)


def _accord(one: Use, other: Use) -> float:
    """Further evidence that two tables of preferences lie as these uses say."""
    layouts = one.layout, other.layout
    if all(layout.kind == CHOICES for layout in layouts):
        seats = _has_seats(*layouts) + _has_seats(other.layout, one.layout)
        return HINT * seats - _LIKE_SEATS * _has_only_seats(other.layout, one.layout)
    score = -SIGN * _crossed_nouns(one, other)
    if (one.raters, other.raters) == ((0,), (1,)) and all(map(_is_symmetric, layouts)):
        score -= USUAL - TIE_BREAK  # What is usual still comes first, but is asked about.
    if all(layout.kind != CHOICES for layout in layouts) and _is_square(one.layout):
        score -= HINT * (_acceptable(one) != _acceptable(other))
        score -= HINT * (_share_a_corner(*layouts) and one.raters == other.raters)
    return score


def _crossed_nouns(one: Use, other: Use) -> int:
    """How many sides have two nouns, of which the first table's is the other side's too."""
    nouns = [[use.layout.axes[use.axis(side)].noun for use in (one, other)] for side in (0, 1)]
    return sum(bool(a and b and a != b and a in nouns[1 - s]) for s, (a, b) in enumerate(nouns))


def _share_a_corner(*layouts: Layout) -> bool:
    """Grids under one corner such as "student \\ lab" lie the same way."""
    corners = {own.headed.header.get(next(iter(own.headed.columns)), "") for own in layouts}
    return len(corners) == 1 and "\\" in corners.pop()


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


def _has_seats(layout: Layout, other: Layout) -> bool:
    """It has numbers that may be capacities, and few are agents who list that row's agent."""
    headed, theirs = layout.headed, other.headed.body
    if not other.name_columns or layout.seats_column is None or not layout.name_columns:
        return False
    names = headed.columns[layout.name_columns[0]].cells
    row_of = {
        folded(text): row for row, text in enumerate(theirs.column_texts(other.name_columns[0]))
    }
    returned = []
    for row, text in headed.columns[layout.seats_column].cells.items():
        cells = theirs.cells(row_of[folded(text)]) if folded(text) in row_of else {}
        listed = {folded(p) for c, t in cells.items() if c in other.roles for p in (t, *pieces(t))}
        returned.append(folded(names.get(row, "")) in listed)
    return 2 * sum(returned) <= len(returned)
