"""The ways in which a table may be a list of pairs: two names a row, and one or two values."""

from collections.abc import Iterator
from itertools import combinations

from ...engine.arrays import distinct
from ...words import singular
from ..plan import Role
from ..tables.cells import folded
from ..tables.numbers import is_number
from . import headers, scales
from .column import MOST_WORDS, Column
from .evidence import header_like_data, misplaced_top
from .headed import HeadedTable
from .layout import PAIRS, Layout
from .naming import asked_for, name_merit, waste
from .weights import HINT, MARGIN, PLAUSIBLE, SIGN, STRONG_SIGN

_AS_WRITTEN = PLAUSIBLE + STRONG_SIGN + HINT
"""The best score that a list of pairs can have."""
_EVERY_PAIR_TWICE = 8
"""The penalty for pairs that come again, in proportion to the rows that repeat one."""
_MOST_PAIR_COLUMNS = 40


def pair_layouts(headed: HeadedTable) -> Iterator[Layout]:
    """These come with their name columns."""
    columns = [column for column in headed.free if column.cells]
    if not 3 <= len(columns) <= _MOST_PAIR_COLUMNS:
        return
    if _is_as_written(columns):
        roles = {column.index: Role("value") for column in columns[2:4]}
        yield Layout(PAIRS, headed, roles, _AS_WRITTEN, (columns[0].index, columns[1].index))
        return
    values = [column for column in columns if _heads_values(column)]
    is_headed = bool(values)
    if not is_headed:
        plain = [c for c in columns if not (c.heading and (c.heads_no_agent or c.is_moments))]
        if sum(bool(headers.choice_number(c.heading)) for c in plain) > 2:
            return
        values = [c for c in plain[2:] if c.rough_share(scales.is_value) > 0.5]
        if not 1 <= len(values) <= 2 or (not headed.header and len(columns) > 2 + len(values)):
            return
    labels = [c for c in columns if c not in values and name_merit(c, headed, True) > -STRONG_SIGN]
    if len(asked := [c for c in columns if c.index in asked_for(headed)]) == 2:
        labels = asked
    said = {singular(word) for c in values for word in headers.words(c.heading).split()}
    sets = [*combinations(values[:4], 2), *combinations(values[:4], 1)]
    if not headed.siblings and values[1:]:
        sets = [chosen for chosen in sets if chosen[1:]]
    for names in combinations(labels[:6], 2):
        if len(asked) == 1 and asked[0] not in names:
            continue
        if (score := _pair_score(headed, names, is_headed)) is None:
            continue
        score += sum(
            name_merit(c, headed, True)
            + HINT * (headers.noun(c.heading) in said) * (len(labels) > 2)
            for c in names
        )
        for chosen in sets:
            roles = {column.index: Role("value") for column in chosen}
            layout = Layout(PAIRS, headed, roles, score, (names[0].index, names[1].index))
            layout.wasted = waste(layout, {*roles, *layout.name_columns})
            layout.score -= layout.wasted + SIGN * (min(2, len(values)) - len(chosen))
            layout.score -= misplaced_top(headed, roles, scales.is_value)
            layout.score -= header_like_data(headed, roles, is_number)
            yield layout


def _is_as_written(columns: list[Column]) -> bool:
    """As `convert` heads a list of pairs. The sides may be called anything: "Room", or "First"."""
    left, right, *rest = (folded(column.heading) for column in columns)
    has_ranks = rest[:2] == [f"{left} rank", f"{right} rank"]
    return has_ranks and set(rest[2:]) <= {f"{left} capacity", f"{right} capacity"}


def _heads_values(column: Column) -> bool:
    heading, siblings = column.heading, column.siblings
    if not headers.is_value(heading) or "[" in heading or siblings.knows(heading):
        return False
    if (asked := headers.prompted(heading)) and siblings.has(asked[1]):
        return False
    is_words = len(column.distinct) <= MOST_WORDS and not column.holds_names and bool(siblings)
    is_valued = column.rough_share(scales.is_value) >= 0.5
    return (is_valued or is_words) and not headers.choice_number(heading)


def _pair_score(headed: HeadedTable, names: tuple[Column, Column], is_headed: bool) -> float | None:
    """Agents have several rows each, and no pair has two."""
    one, other = names
    pairs = [
        (folded(t), folded(other.cells[row])) for row, t in one.cells.items() if row in other.cells
    ]
    repeated = [3 * (len(c.cells) - len(c.distinct)) >= len(c.cells) for c in names]
    if len(headed.sample) < len(headed.body):
        top = headed.body.rows(0, 100_000)
        repeated = [
            3 * len(distinct(top.code[top.within([c.index])])) <= 2 * len(top) for c in names
        ]
    if not (is_headed or repeated[0] or headed.hearing.given.layout == PAIRS):
        return None
    twice = 1 - len(set(pairs)) / len(pairs) if pairs else 0
    score = PLAUSIBLE
    if repeated[0]:
        score += STRONG_SIGN
    elif is_headed and repeated[1]:
        score += MARGIN
    score += HINT * is_headed
    return score - _EVERY_PAIR_TWICE * twice - STRONG_SIGN * (twice > 0 and not is_headed)
