"""The ways in which a table may hold numbers: a grid, a list of pairs, or capacities."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from ...engine.arrays import distinct
from ...words import singular
from ..build.opinions import TWO_VALUES
from ..plan import Role
from ..tables.cells import folded
from ..tables.numbers import is_number
from . import headers, lexicon, scales
from .headed import Column, HeadedTable
from .layout import FACTS, GRID, MARGIN, PAIRS, Layout
from .naming import asked_for, name_merit, waste

_MOST_WORDS = 12
_WITH_A_SUPERVISOR = 1.5
"""For a name, a number and a name from a third table: it offsets the penalty for that column."""
_CELLS_ARE_CHOICES = 2
_MOSTLY, _NEARLY_ALL = 0.8, 0.93
_FEWEST_ROWS_JUDGED = 10
_BY_SHAPE_ALONE = 2
"""The score of a grid that has no headings to speak for it."""
_MOST_SEARCHED_HEADINGS = 300
_AS_WRITTEN = 4.7
"""The best score that a list of pairs can have."""
_MOST_PAIR_COLUMNS = 40


def grid_layouts(headed: HeadedTable) -> Iterator[Layout]:
    if not headed.header:
        yield from _matrix(headed)
        yield from _in_the_order_of_another_table(headed)
        return
    told = headed.told_as("value")
    groups, unsure = _questions(headed)
    if told and not groups:
        yield Layout(GRID, headed, told, 5)
    for prompt, partners in sorted(groups.items(), key=lambda item: -len(item[1]))[:6]:
        columns = [headed.columns[column] for column in partners]
        roles = {column: Role("value", name) for column, name in partners.items()} | told
        layout = Layout(GRID, headed, roles, 0, prompt=prompt, unsure={} if prompt else unsure)
        if (score := _grid_score(layout, columns)) is None:
            continue
        layout.score = score + 4 * bool(told)
        first = next(iter(headed.columns))
        if first in roles and len(roles) == len(headed.columns):
            if min(len(roles), len(headed.body)) < 2:
                continue
            layout.numbered_from, layout.doubt, layout.score = 1, "layout", layout.score - 2
        if layout.score > -5:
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
        if said and not said[0] and not siblings.knows(heading) and _is_no_agent(column):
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
    numeric = [c for c in rest if (c.numeric >= 0.5 or not c.cells) and not _is_no_agent(c)]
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


def _is_no_agent(column: Column) -> bool:
    heading = column.heading
    return (
        headers.says_only(lexicon.ANY_FACT, heading) or headers.is_total(heading) or "\\" in heading
    )


def _names_come_later(headed: HeadedTable, first: Column) -> bool:
    later = [c for c in headed.columns.values() if c is not first and c.cells]
    return first.numeric > 0.5 and (
        any(c.numeric < 0.5 or "\\" in c.heading for c in later) or not is_number(first.heading)
    )


def _grid_score(layout: Layout, columns: list[Column]) -> float | None:
    headed, prompt = layout.headed, layout.prompt
    filled = [column for column in columns if column.cells]
    count = sum(len(column.cells) for column in filled)
    if not count:
        return None
    names = [role.detail for role in layout.roles.values()]
    are_numbers = all(map(is_number, names[:50]))
    is_met = any(map(headed.siblings.has, names[:50]))
    fits = scales.is_value
    if sum(c.rough_share(fits) * len(c.cells) for c in filled[:200]) < 0.5 * sum(
        len(c.cells) for c in filled[:200]
    ):
        words = set[str]().union(*(column.distinct for column in filled))
        if len(words) > _MOST_WORDS or any(column.holds_names for column in filled) or not is_met:
            return None
        if not prompt and (are_numbers or len(columns) == 1):
            return None
    corner = headed.header.get(next(iter(headed.columns)), "")
    if not prompt:
        score = 2 + 1.5 * (is_met and not are_numbers) + 1.5 * (not corner or "\\" in corner)
        score -= 3 * (is_number(corner) and next(iter(headed.columns)) not in layout.roles)
        score -= 1.5 * (not is_met and not ("\\" in corner or not corner))
    elif are_numbers and any(headers.choice_number(c.heading) for c in columns[:2]):
        if headed.hearing.given.layout != GRID:
            return None
        score = 0
    elif headers.is_value(prompt):
        score = 4.5
    else:
        may_be_choices = are_numbers and all(column.named > 0.5 for column in filled)
        score = 2 if may_be_choices and "[" not in columns[0].heading else 4
        score -= 2 * (len(columns) == 1)
    score -= _CELLS_ARE_CHOICES * (are_numbers and _name_more_than_their_headings(names, filled))
    score += 2 * (
        any(headed.hearing.given.values) and are_numbers and not (prompt or is_number(corner))
    )
    return score - headed.misplacement(layout.roles, fits)


def _name_more_than_their_headings(names: list[str], columns: list[Column]) -> bool:
    """Under headings that count to k, ranks stay within k, and scores come twice in some row."""
    if not 2 < len(columns) <= _MOST_PAIR_COLUMNS or len(columns[0].cells) < _FEWEST_ROWS_JUDGED:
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
        lead = 2 * MARGIN if is_sure else -2 * MARGIN * layout.headed.body.comma_is_likely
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
        yield Layout(GRID, headed, roles, _BY_SHAPE_ALONE if is_shaped else 0.5, (), 1, "layout")


def _in_the_order_of_another_table(headed: HeadedTable) -> Iterator[Layout]:
    """A name, and then a number for each agent that another table lists."""
    first, *rest = headed.columns.values()
    if len(rest) < 2 or first.numeric or any(c.cells and c.numeric < 1 for c in rest[:200]):
        return
    if names := headed.siblings.listing(len(rest)):
        roles = {c.index: Role("value", name) for c, name in zip(rest, names, strict=True)}
        yield Layout(GRID, headed, roles, _BY_SHAPE_ALONE, doubt="columns")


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
        plain = [c for c in columns if not (c.heading and (_is_no_agent(c) or c.is_moments))]
        if sum(bool(headers.choice_number(c.heading)) for c in plain) > 2:
            return
        values = [c for c in plain[2:] if c.rough_share(scales.is_value) > 0.5]
        if not 1 <= len(values) <= 2 or (not headed.header and len(columns) > 2 + len(values)):
            return
    labels = [c for c in columns if c not in values and name_merit(c, headed, True) > -2]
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
            + 1.2 * (headers.noun(c.heading) in said) * (len(labels) > 2)
            for c in names
        )
        for chosen in sets:
            roles = {column.index: Role("value") for column in chosen}
            layout = Layout(PAIRS, headed, roles, score, (names[0].index, names[1].index))
            layout.wasted = waste(layout, {*roles, *layout.name_columns})
            layout.score -= layout.wasted + 1.5 * (min(2, len(values)) - len(chosen))
            layout.score -= headed.misplacement(roles, scales.is_value)
            layout.score -= 4 * headed.header_likeness_to_data(roles, is_number)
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
    is_words = len(column.distinct) <= _MOST_WORDS and not column.holds_names and bool(siblings)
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
    score = 1.5 + max(2 * repeated[0], is_headed and repeated[1]) + 1.2 * is_headed
    return score - 8 * twice - 2 * (twice > 0 and not is_headed)


def fact_layouts(headed: HeadedTable) -> Iterator[Layout]:
    """A table of agents with no preferences: their capacities, or just their names."""
    columns = [column for column in headed.columns.values() if column.cells]
    if not columns:
        return
    numeric = [column for column in columns[1:] if column.numeric >= 0.5]
    seats = [c for c in headed.columns.values() if headers.may_be_capacity(c.heading)]
    if headed.header:
        corner = columns[0].heading
        is_noun = headers.says(
            f"{lexicon.NAME}|{lexicon.PERSON}|{lexicon.PLACE}|id|code|title", corner
        )
        is_noun |= singular(headers.words(corner)) == singular(headers.words(headed.body.title))
        is_like_the_rest = bool(re.search("[0-9]", corner)) or any(
            headers.words(corner).split()[:1] == headers.words(text).split()[:1]
            and (" " in headers.words(corner) or " " not in headers.words(text))
            for text in columns[0].cells.values()
        )
        score = 3 if seats else 1.5 if numeric else 1 + 1.2 * (is_noun and not is_like_the_rest)
        score -= 4 * headed.header_likeness_to_data([c.index for c in numeric], is_number)
    elif len(columns) == 1:
        score = 1
    elif len(columns) == 2 and numeric:
        score = 1.5 - 3 * (headed.hearing.given.capacity_column is False)
    elif len(numeric) == 1 and len(columns) == 3 and not any(c.holds_names for c in columns[1:]):
        score = 0
    elif (
        len(numeric) == 1 and len(headed.siblings) > 1 and any(c.holds_names for c in columns[1:3])
    ):
        score = _WITH_A_SUPERVISOR
    else:
        return
    if headed.header and any(not column.heading for column in columns[1:]):
        score -= 3
    penalty = headed.misplacement([column.index for column in seats or numeric], is_number)
    penalty += sum(3 for row in headed.skipped if any(map(headed.siblings.knows, row.values())))
    yield Layout(
        FACTS, headed, {}, score - penalty - 0.7 * len(headed.skipped) * (len(columns) == 1)
    )
