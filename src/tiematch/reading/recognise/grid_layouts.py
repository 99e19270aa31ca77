"""The ways in which a table may be a grid: a row and a column for each agent, with values."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ..build.opinions import TWO_VALUES
from ..plan import Role
from ..tables.cells import folded
from ..tables.numbers import is_number
from . import headers, scales
from .column import MOST_WORDS, Column
from .evidence import misplaced_top
from .headed import HeadedTable
from .layout import GRID, Layout
from .weights import (
    CONTRADICTION,
    DECISIVE,
    LEANING,
    SHAPED,
    SIGN,
    STATED,
    STRONG_SIGN,
    TOLD,
)

_HOPELESS = -5
"""A grid that scores no more is not offered."""
_MOSTLY, _NEARLY_ALL = 0.8, 0.93
_FEWEST_ROWS_JUDGED = 10
_MOST_COLUMNS_JUDGED = 40
_MOST_SEARCHED_HEADINGS = 300


def grid_layouts(headed: HeadedTable) -> Iterator[Layout]:
    if not headed.header:
        yield from _matrix(headed)
        yield from _in_the_order_of_another_table(headed)
        return
    told = headed.told_as("value")
    groups, unsure = _questions(headed)
    if told and not groups:
        yield Layout(GRID, headed, told, TOLD)
    for prompt, partners in sorted(groups.items(), key=lambda item: -len(item[1]))[:6]:
        columns = [headed.columns[column] for column in partners]
        roles = {column: Role("value", name) for column, name in partners.items()} | told
        layout = Layout(GRID, headed, roles, 0, prompt=prompt, unsure={} if prompt else unsure)
        if (score := _grid_score(layout, columns)) is None:
            continue
        layout.score = score + DECISIVE * bool(told)
        first = next(iter(headed.columns))
        if first in roles and len(roles) == len(headed.columns):
            if min(len(roles), len(headed.body)) < 2:
                continue
            layout.numbered_from, layout.doubt = 1, "layout"
            layout.score -= STRONG_SIGN  # No column is left to name the rows.
        if layout.score > _HOPELESS:
            yield from _with_two_values(layout, columns)


def _questions(headed: HeadedTable) -> tuple[dict[str, dict[int, str]], dict[int, str]]:
    """By what was asked, each column's agent. Then the bare headings that may be agents too."""
    siblings, first = headed.siblings, next(iter(headed.columns))
    is_name = siblings.has if siblings.shares_header(headed.header) else siblings.knows
    is_searched = len(headed.header) <= _MOST_SEARCHED_HEADINGS
    groups: defaultdict[str, dict[int, str]] = defaultdict(dict)
    prompts: dict[str, str] = {}
    rest: list[Column] = []
    stem = "" if siblings else _shared_question(list(headed.header.values()))
    for column in headed.free:
        heading = column.heading
        if not heading or column.is_moments or column.is_email:
            continue
        said = ("", heading) if is_name(heading) else headers.prompted(heading)
        if not said and stem and heading.startswith(stem):
            said = stem, heading.removeprefix(stem)
        if is_searched and not (said and siblings.has(said[1])):
            said = headers.naming(heading, siblings.knows) or said
        if said and said[0] and not siblings.has(said[1]) and headers.is_remark(said[1]):
            continue
        if said and not said[0] and not siblings.knows(heading) and column.heads_no_agent:
            said = None
        if said and (column.index != first or said[0] or _names_come_later(headed, column)):
            key = headers.words(re.sub(r"^Q[0-9_. ]+|\([^()]*\)$", "", said[0])) or said[0][:1]
            prompt = prompts.setdefault(key, said[0])
            groups[prompt][column.index] = said[1]
        elif column.index != first:
            rest.append(column)
    for prompt, partners in groups.items():
        index, name = next(iter(partners.items()))
        before, _, after = headed.header[index].rpartition(name)
        for other in rest if prompt and len(partners) > 1 else ():
            inside = other.heading.removeprefix(before).removesuffix(after)
            if inside and before + inside + after == other.heading:
                partners[other.index] = inside
    if headed.slot.keep:
        for partners in groups.values():
            for index in [c for c, name in partners.items() if not siblings.knows(name)]:
                del partners[index]
    numeric = [c for c in rest if (c.numeric >= 0.5 or not c.cells) and not c.heads_no_agent]
    numbered = [column for column in numeric if headers.choice_number(column.heading)]
    is_told = headed.hearing.given.layout == GRID or any(headed.hearing.given.values)
    if numbered[1:] and not (siblings or is_told):
        numeric = [column for column in numeric if column not in numbered]
    unsure = {column.index: column.heading for column in numeric}
    if unsure and not groups.get(""):
        groups[""], unsure = unsure, {}
    return {
        prompt: dict(sorted(found.items())) for prompt, found in groups.items() if found
    }, unsure


def _shared_question(headings: list[str]) -> str:
    """The sentence and dash that open several headings, each of which then names an agent."""
    stems = Counter(text.partition("-")[0] + "-" for text in headings if "-" in text)
    stem, times = (stems.most_common(1) or [("", 0)])[0]
    return stem if times > 2 and len(stem.split()) > 4 else ""


def _names_come_later(headed: HeadedTable, first: Column) -> bool:
    later = [c for c in headed.columns.values() if c is not first and c.cells]
    return first.numeric > 0.5 and (
        any(c.numeric < 0.5 or "\\" in c.heading for c in later) or not is_number(first.heading)
    )


def _grid_score(layout: Layout, columns: list[Column]) -> float | None:
    """None if these columns cannot be a grid."""
    headed, given = layout.headed, layout.headed.hearing.given
    filled = [column for column in columns if column.cells]
    names = [role.detail for role in layout.roles.values()]
    are_numbers = all(map(is_number, names[:50]))
    is_met = any(map(headed.siblings.has, names[:50]))
    may_hold_words = is_met and bool(layout.prompt or (len(columns) > 1 and not are_numbers))
    if not filled or not (_hold_values(filled) or (may_hold_words and _hold_a_scale(filled))):
        return None
    if not layout.prompt:
        score = _under_bare_names(layout, is_met, are_numbers)
    elif not (are_numbers and any(headers.choice_number(c.heading) for c in columns[:2])):
        score = _under_a_question(layout.prompt, columns, are_numbers)
    elif given.layout == GRID:
        score = 0  # The headings number choices, so only the user's word makes it a grid.
    else:
        return None
    if are_numbers and _name_more_than_their_headings(names, filled):
        score -= STRONG_SIGN
    return score - misplaced_top(headed, layout.roles, scales.is_value)


def _hold_values(columns: list[Column]) -> bool:
    values = sum(c.rough_share(scales.is_value) * len(c.cells) for c in columns[:200])
    return 2 * values >= sum(len(c.cells) for c in columns[:200])


def _hold_a_scale(columns: list[Column]) -> bool:
    """A few words, which are no one's names."""
    words = set[str]().union(*(column.distinct for column in columns))
    return len(words) <= MOST_WORDS and not any(column.holds_names for column in columns)


def _under_bare_names(layout: Layout, is_met: bool, are_numbers: bool) -> float:
    """The grounds for a grid whose headings are names alone. `is_met`: another table has some."""
    headed = layout.headed
    first = next(iter(headed.columns))
    corner = headed.header.get(first, "")
    score: float = SHAPED
    if is_met and not are_numbers:
        score += SIGN
    if not corner or "\\" in corner:
        score += SIGN
    elif not is_met:
        score -= SIGN
    if is_number(corner):
        if first not in layout.roles:
            score -= CONTRADICTION  # The header is an agent's row.
    elif are_numbers and any(headed.hearing.given.values):
        score += STRONG_SIGN  # The user speaks of values, which choices do not have.
    return score


def _under_a_question(prompt: str, columns: list[Column], are_numbers: bool) -> float:
    """The grounds for a grid with headings such as "Rank these [Optics]"."""
    if headers.is_value(prompt):
        return STATED + LEANING
    may_be_choices = are_numbers and all(c.named > 0.5 for c in columns if c.cells)
    score = SHAPED if may_be_choices and "[" not in columns[0].heading else STATED
    return score - STRONG_SIGN * (len(columns) == 1)


def _name_more_than_their_headings(names: list[str], columns: list[Column]) -> bool:
    """Under headings that count to k, ranks stay within k, and scores come twice in some row."""
    if not 2 < len(columns) <= _MOST_COLUMNS_JUDGED or len(columns[0].cells) < _FEWEST_ROWS_JUDGED:
        return False
    cells = [(row, folded(text)) for column in columns for row, text in column.cells.items()]
    cells = [cell for cell in cells if cell[1] != "0"]
    is_wider = len({text for _, text in cells}) > len(names)
    return (
        is_wider
        and len(set(cells)) > _NEARLY_ALL * len(cells)
        and all(c.named > _MOSTLY for c in columns)
    )


def _with_two_values(layout: Layout, columns: list[Column]) -> Iterator[Layout]:
    """ "1,2" may be a decimal. It is two ranks if both run as ranks do."""
    if all(column.share(TWO_VALUES.fullmatch) == 1 for column in columns if column.cells):
        is_sure = scales.run_as_two_ranks(layout) or not all(c.numeric for c in columns if c.cells)
        lead = STRONG_SIGN if is_sure else -STRONG_SIGN * layout.headed.body.comma_is_likely
        yield replace(layout, has_two_values=True, score=layout.score + lead)
    yield layout


def _matrix(headed: HeadedTable) -> Iterator[Layout]:
    """Numbers alone, where the first column cannot be the names."""
    columns, rows = headed.free, len(headed.sample)
    if len(columns) < 2 or any(c.numeric < 1 and c.cells for c in columns[:200]):
        return
    sets = {frozenset(headed.sample.cells(row).values()) for row in range(rows)}
    if len(columns[0].distinct) < rows or not columns[0].is_counts or len(sets) == 1:
        roles = {c.index: Role("value", str(c.index - columns[0].index + 1)) for c in columns}
        is_shaped = len(columns) > 4 or len(columns) == len(headed.body)
        yield Layout(GRID, headed, roles, SHAPED if is_shaped else LEANING, (), 1, "layout")


def _in_the_order_of_another_table(headed: HeadedTable) -> Iterator[Layout]:
    """A name, and then a number for each agent that another table lists."""
    first, *rest = headed.columns.values()
    if len(rest) < 2 or first.numeric or any(c.cells and c.numeric < 1 for c in rest[:200]):
        return
    if names := headed.siblings.listing(len(rest)):
        roles = {c.index: Role("value", name) for c, name in zip(rest, names, strict=True)}
        yield Layout(GRID, headed, roles, SHAPED, doubt="columns")
