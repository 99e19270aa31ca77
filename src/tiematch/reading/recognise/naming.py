"""Which columns may name a table's agents, and what a layout loses by the columns it leaves."""

from collections.abc import Iterator
from dataclasses import replace

from ..tables.cells import folded
from ..tables.numbers import is_number
from . import headers, lexicon
from .headed import Column, HeadedTable
from .layout import CHOICES, FACTS, Layout
from .weights import (
    CONTRADICTION,
    DECISIVE,
    LEANING,
    LOST_RANKING,
    POSSIBLE,
    RULED_OUT,
    SIGN,
    STRONG_SIGN,
)

_MOST_TRIED = 4
_MOST_LOOKED_AT = 60
_MOST_LISTS_COUNTED = 3
_MOST_NUMERIC_FACTS = 6
_GAPS_AMONG_PAIRS = 0.3
"""The share of the penalty for empty cells that counts where names may repeat."""

# Penalties that only choose among columns which could name the rows: each is within `MARGIN`.
_PER_COLUMN = 0.001
"""The leftmost comes first."""
_NOT_FIRST = 0.1
_QUALIFIED = 0.15
"""Such as "Team name", after the first column."""
_BOTH_HALVES = 0.16
"""The most that a first and a last name lose when joined."""
_ONE_HALF = 0.2
_NUMBERS_UNDER_A_NOUN = 0.2
_EMAIL = 0.3
_ROW_NUMBERS = 0.3
"""Enough to lose to any other column that could name the rows, unless another table uses them."""
_NUMBERS = 0.4
_HEADED_AS_A_NAME = 0.6
"""In place of a contradiction, where the heading is plainly that of a name."""


def is_row_numbers(column: Column) -> bool:
    """As pandas writes them: from 0, under no heading or one that it made up."""
    is_unheaded = headers.words(column.heading) in ("", "unnamed 0", "index")
    return is_unheaded and not column.index and column.is_counts and column.cells.get(0) == "0"


def name_merit(column: Column, headed: HeadedTable, may_repeat: bool = False) -> float:
    """0 for a column that could well name the rows. Small differences only choose among those."""
    heading = column.heading
    is_named = headers.says(f"{lexicon.NAME}|{lexicon.PERSON}|{lexicon.PLACE}", heading)
    is_plain = headers.says_only(
        f"{lexicon.NAME}|{lexicon.PERSON}|full|what", heading.rpartition(" - ")[2]
    )
    merit = -_PER_COLUMN * min(column.index, 50)
    if _holds_a_fact(column):
        merit -= _HEADED_AS_A_NAME if is_plain else CONTRADICTION
    if column.numeric > 0.5 and (headers.may_be_capacity(heading) or headers.is_value(heading)):
        merit -= CONTRADICTION
    if may_repeat:
        merit -= _nameless_rows(column, headed) * _GAPS_AMONG_PAIRS
    else:
        merit -= _nameless_rows(column, headed)
        merit -= _repeated_names(column, is_named)
    if is_row_numbers(column) and len(headed.columns) > 2:
        merit -= _ROW_NUMBERS
    merit -= _lesser_kind_of_name(column, is_named)
    return merit - _QUALIFIED * (is_named and not is_plain and column.index > 0)


def _holds_a_fact(column: Column) -> bool:
    is_fraction = column.numeric > 0.5 and column.share(lambda t: folded(t).isdigit()) <= 0.5
    return headers.is_about_the_row(column.heading) or column.is_moments or is_fraction


def _nameless_rows(column: Column, headed: HeadedTable) -> float:
    return CONTRADICTION * max(0, 1 - len(column.cells) / len(headed.sample))


def _repeated_names(column: Column, is_named: bool) -> float:
    """People send a form twice, so a few repeats under a name's heading cost nothing."""
    if len(column.distinct) == len(column.cells):
        return 0
    is_rare = 2 * len(column.distinct) > len(column.cells)
    if is_named and is_rare:
        return 0
    return LEANING if is_named or is_rare else STRONG_SIGN


def _lesser_kind_of_name(column: Column, is_named: bool) -> float:
    if column.numeric > 0.5 and not is_named:
        is_under_a_noun = column.index == 0 and headers.noun(column.heading)
        return _NUMBERS_UNDER_A_NOUN if is_under_a_noun else _NUMBERS
    if column.is_email:
        return _EMAIL
    return 0 if is_named or column.index == 0 else _NOT_FIRST


def asked_for(headed: HeadedTable) -> list[int]:
    wanted = set(map(folded, headed.hearing.given.name_column))
    return [c for c, text in headed.header.items() if folded(text) in wanted] if wanted else []


def named(layout: Layout) -> Iterator[Layout]:
    """The layout under each likely choice of the columns that name its rows."""
    headed = layout.headed
    taken = {*layout.roles, layout.seats_column}
    for columns, merit in (
        _choices_of_name(layout, taken) if layout.numbered_from is None else [((), 0)]
    ):
        corner = headed.header_cells[-1].get(columns[0], "") if headed.header and columns else ""
        # A header whose corner is an agent is that agent's row.
        merit -= DECISIVE * bool(corner and headed.siblings.knows(corner))
        if columns and headed.header and _is_among_choices(layout, columns[0]):
            merit -= RULED_OUT
        merit -= CONTRADICTION * _mostly_repeat(layout, columns)
        wasted = max(layout.wasted, waste(layout, {*taken, *columns}))
        unsure = {c: name for c, name in layout.unsure.items() if c not in columns}
        score = layout.score + merit - wasted
        yield replace(layout, name_columns=columns, score=score, wasted=wasted, unsure=unsure)


def _mostly_repeat(layout: Layout, columns: tuple[int, ...]) -> bool:
    """Whether too few of the names are distinct. A form may be sent twice; facts seldom are."""
    share = 0.75 if layout.kind == FACTS else 0.4
    named = [layout.headed.columns[column] for column in columns]
    return len(named) == 1 and len(named[0].distinct) <= share * len(named[0].cells)


def lost_with(layouts: list[Layout]) -> float:
    """The penalty for taking as mere capacities a table that has these layouts too."""

    def loss(layout: Layout) -> float:
        columns = [layout.headed.columns[column] for column in list(layout.roles)[:50]]
        if layout.kind == CHOICES:
            is_met = any(column.named > 0.5 for column in columns)
            are_texts = any(column.holds_names for column in columns)
            # A count and then one name is a capacity and a supervisor, not two choices.
            is_met &= not (
                len(columns) == 2 and are_texts and any(c.cells and c.is_counts for c in columns)
            )
        else:
            names = [layout.roles[column.index].detail for column in columns]
            is_met = 2 * sum(map(layout.headed.siblings.knows, names)) > len(names)
            are_texts = bool(layout.prompt) or not all(map(is_number, names))
        is_met &= not all(headers.says(lexicon.SUPERVISOR, column.heading) for column in columns)
        is_plain = is_met and len(columns) > 1 and not layout.doubt and layout.score > POSSIBLE
        return 0 if not is_plain else LOST_RANKING if are_texts else CONTRADICTION

    return max(map(loss, layouts), default=0)


def _is_among_choices(layout: Layout, index: int) -> bool:
    """Whether a column holds the same names as the choices do, so is of the other side."""
    column, columns = layout.headed.columns[index], layout.headed.columns
    chosen = (columns[c].distinct for c in list(layout.roles)[:20] if layout.kind == CHOICES)
    is_named = headers.says(f"{lexicon.NAME}|{lexicon.PERSON}", column.heading)
    is_suspect = column.holds_names and not is_named
    return is_suspect and 2 * len(column.distinct & set[str]().union(*chosen)) > len(
        column.distinct
    )


def _choices_of_name(layout: Layout, taken: set[int | None]) -> list[tuple[tuple[int, ...], float]]:
    headed = layout.headed
    if told := tuple(headed.told_as("name")):
        return [(told, 0)]
    if not headed.header:
        only = next(iter(headed.columns.values()))
        return [] if only.index in taken else [((only.index,), name_merit(only, headed))]
    first, width, _ = layout.repeats or (0, max(headed.columns) + 1, 1)
    free = [c for c in headed.free if c.index not in taken and c.cells]
    free = [c for c in free if first <= c.index < first + width][:_MOST_LOOKED_AT]
    asked = [c for c in free if c.index in asked_for(headed)]
    found: list[tuple[tuple[int, ...], float]]
    found = [((c.index,), 0 if asked else name_merit(c, headed)) for c in asked or free]
    if halves := _halves_of_a_name(asked or free):
        merit = max(merit for columns, merit in found if columns[0] in halves)
        found = [(columns, m - _ONE_HALF * (columns[0] in halves)) for columns, m in found]
        merit = max(merit, -_BOTH_HALVES - _PER_COLUMN * min(halves))
        found += [(halves, merit), (halves[::-1], merit - _PER_COLUMN)]
    found.sort(key=lambda item: -item[1])
    # Another table may use an id, though inside its lists, where `named` does not look.
    rest = ((item, headed.columns[item[0][0]]) for item in found[_MOST_TRIED:])
    met = [item for item, column in rest if column.named > 0.5 or column is free[0]]
    return found[:_MOST_TRIED] + met[:_MOST_TRIED]


def _halves_of_a_name(columns: list[Column]) -> tuple[int, ...]:
    fullest = max((len(column.cells) for column in columns), default=0)
    texts = [c for c in columns if c.numeric < 0.5 and 2 * len(c.cells) > fullest]
    texts = [c for c in texts if not c.holds_names or not headers.says(lexicon.CHOICE, c.heading)]
    firsts = [c.index for c in texts if headers.says(lexicon.FIRST_NAME, c.heading[-30:])]
    lasts = [c.index for c in texts if headers.says(lexicon.LAST_NAME, c.heading[-30:])]
    lasts = lasts or [c.index for c in texts if headers.words(c.heading) == "name"]
    return (firsts[-1], lasts[-1]) if firsts and lasts and firsts[-1] != lasts[-1] else ()


def waste(layout: Layout, used: set[int | None]) -> float:
    """The penalty for the columns left over that look like preferences."""
    headed = layout.headed
    if layout.repeats:
        used = {column + shift for column in used if column is not None for shift in layout.shifts}
    rest = [c for c in headed.free if c.index not in used and c.cells]
    rest = [c for c in rest if c.index not in layout.unsure and not c.is_remark]
    values = [c for c in rest if c.numeric > 0.5 and not headers.is_about_the_row(c.heading)]
    if (
        _leaves_numbered_choices(layout, rest)
        or (layout.kind != CHOICES and len(set(headed.pooled) - used) > 1)
        or (layout.kind == FACTS and (_ask_opinions(rest) or len(values) > _MOST_NUMERIC_FACTS))
    ):
        return LOST_RANKING
    return _columns_of_names(rest) + _columns_of_a_grid(values)


def _leaves_numbered_choices(layout: Layout, rest: list[Column]) -> bool:
    """Headings such as "Choice 1" are left over, and the layout has none of its own."""
    headed = layout.headed
    if layout.kind == CHOICES and any(
        headers.choice_number(headed.header.get(column, "")) for column in list(layout.roles)[:3]
    ):
        return False
    numbered = [c for c in rest if headers.choice_number(c.heading)]
    # With no other table to vouch for the names below them, several such headings must do.
    are_choices = layout.kind == FACTS or (len(numbered) > 1 and not headed.siblings)
    return any(are_choices or c.named > 0.5 for c in numbered)


def _ask_opinions(columns: list[Column]) -> bool:
    is_a_grid = sum(bool(headers.prompted(c.heading)) for c in columns) > 1
    return is_a_grid or any(headers.is_choices(c.heading) and c.numeric < 0.5 for c in columns)


def _columns_of_names(rest: list[Column]) -> float:
    """Each may be a choice, unless its heading gives another reason for the names."""
    reasons = f"{lexicon.ON_RECORD}|{lexicon.UNWANTED}"
    lists = [c for c in rest[:_MOST_LOOKED_AT] if c.holds_names]
    return SIGN * min(_MOST_LISTS_COUNTED, sum(not headers.says(reasons, c.heading) for c in lists))


def _columns_of_a_grid(values: list[Column]) -> float:
    """Numbers under several headings that are agents of another table."""
    return RULED_OUT * (sum(c.siblings.knows(c.heading) for c in values[:_MOST_LOOKED_AT]) > 1)
