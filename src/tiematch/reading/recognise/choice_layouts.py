"""The ways in which a table may hold choices: a row for each agent, with names in its cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ..build.ties import pieces, splits_into
from ..plan import LIST, Role
from ..tables.cells import folded
from ..tables.delimited import AFTER_THE_NAME
from . import headers, lexicon
from .headed import Column, HeadedTable
from .layout import CHOICES, Layout
from .periods import period_layouts
from .scales import worth

_MOST_BEFORE_A_LIST = 200
_MISPLACED_TOP = 2
_LIST_UNSAID = 1.5
"""The score of a column of lists that neither its heading nor another table speaks for."""
_ORDER_UNSAID = 2.5
"""The score of columns of names whose headings do not number them."""


def choice_layouts(headed: HeadedTable) -> Iterator[Layout]:
    told = headed.told_as("choice", "list")
    if told:
        yield Layout(CHOICES, headed, told, 5)
    else:
        yield from (_judged(layout, told) for layout in period_layouts(headed))
    finders = (_worded, _numbered, _running_on, _unnumbered, _pooled, _in_one_cell)
    seen: list[set[int]] = []
    for finder in finders if headed.header else (_unheaded,):
        for layout in finder(headed):
            if (
                layout.doubt == "order"
                and headed.hearing.answer_to(headed.topic("choices")) == "none"
            ):
                continue
            if not (headed.header and any(layout.roles.keys() <= own for own in seen)):
                seen += [] if layout.doubt else [set(layout.roles)]
                yield _judged(layout, told)


def _judged(layout: Layout, told: dict[int, Role]) -> Layout:
    headed = layout.headed
    columns = [headed.columns[column] for column in layout.roles]
    layout.score -= headed.misplacement(layout.roles, headed.siblings.names_in)
    layout.score -= 4 * headed.header_likeness_to_data(
        layout.roles,
        lambda text: not text.strip().isdigit() and splits_into(text, headed.siblings.knows),
    )
    layout.score -= _MISPLACED_TOP * (not headed.siblings and _mistakes_its_top(headed, columns))
    if len(columns) > 1 and all(column.numeric > 0.5 for column in columns if column.cells):
        layout.score -= _unlike_choices(columns) * (0.3 if layout.score > 3 else 1)
    if len(columns) == 1 and headed.hearing.given.layout in ("list", CHOICES):
        is_list = headed.hearing.given.layout == "list"
        layout.roles = {columns[0].index: LIST if is_list else Role("choice", "1")}
        layout.doubt = ""
    if told and not any(role == LIST for role in (*told.values(), *layout.roles.values())):
        layout.roles, layout.score = layout.roles | told, layout.score + 4
    return layout


def _mistakes_its_top(headed: HeadedTable, columns: list[Column]) -> bool:
    """Whether its header is someone's list, or its first agent is a heading such as "Name"."""
    if not headed.header:
        nouns = f"{lexicon.NAME}|{lexicon.PERSON}|{lexicon.PLACE}"
        return bool(re.fullmatch(nouns, headers.words(headed.body.text_of(0))))
    if len(columns) != 1 or len(parts := pieces(folded(columns[0].heading))) < 2:
        return False
    return set(parts) <= {part for text in columns[0].distinct for part in pieces(text[:2000])}


def _unlike_choices(columns: list[Column]) -> float:
    """Numbers that are names do not repeat within a row, and leave no gap before the last."""
    rows: defaultdict[int, list[tuple[int, str]]] = defaultdict(list)
    for position, column in enumerate(columns):
        for row, text in column.cells.items():
            rows[row].append((position, folded(text)))
    repeats = sum(len({text for _, text in cells}) < len(cells) for cells in rows.values())
    gaps = sum(cells[-1][0] >= len(cells) for cells in rows.values())
    return (3 * repeats + 2 * gaps * bool(columns[0].heading)) / max(1, len(rows))


def _in_order(columns: list[int]) -> dict[int, Role]:
    return {column: Role("choice", str(number)) for number, column in enumerate(columns, 1)}


def _by_number(numbers: dict[int, int]) -> dict[int, Role]:
    return {c: Role("choice", str(numbers[c])) for c in sorted(numbers, key=numbers.__getitem__)}


def _worded(headed: HeadedTable) -> Iterator[Layout]:
    """Headings such as "2nd choice". Where a number comes twice, each wording is tried."""
    found = {c.index: said for c in headed.free if (said := headers.choice_number(c.heading))}
    if headed.slot.keep:
        filled = {found[c][1] for c in found if headed.columns[c].cells}
        found = {c: said for c, said in found.items() if said[1] in filled}
    if len(found) == 1 and _is_a_whole_list(headed.columns[next(iter(found))]):
        return
    groups: defaultdict[tuple[str, int], dict[int, int]] = defaultdict(dict)
    is_unique = len({number for number, _ in found.values()}) == len(found)
    times: Counter[tuple[int, str]] = Counter()
    for column, said in found.items():
        groups[("", 0) if is_unique else (said[1], times[said])][column] = said[0]
        times[said] += 1
    filled_groups = [g for g in groups.values() if any(headed.columns[c].cells for c in g)]
    if repeats := _blocks(headed, list(groups.values())):
        yield Layout(CHOICES, headed, _by_number(next(iter(groups.values()))), 5.5, repeats=repeats)
    for numbers in filled_groups[:6]:
        yield Layout(CHOICES, headed, _by_number(numbers), 4)


def _is_a_whole_list(column: Column) -> bool:
    """ "Rank the labs, with your first choice on top" heads no first choice."""
    return len(headers.words(column.heading).split()) > 3 and _holds_several(column)


def _blocks(headed: HeadedTable, groups: list[dict[int, int]]) -> tuple[int, int, int] | None:
    """Where the same run of headings comes again and again, each with an agent of its own."""
    starts = [min(group) for group in groups]
    widths = {later - earlier for earlier, later in pairwise(starts)}
    if len(widths) != 1 or (width := widths.pop()) <= max(groups[0]) - starts[0] + 1:
        return None

    def stem(column: int) -> str:
        return re.sub("[0-9]+", "", headers.words(headed.header.get(column, "?")))

    first = starts[0]
    while first > max(groups[0]) + 1 - width and stem(first - 1) == stem(first - 1 + width):
        first -= 1
    is_whole = all(c in headed.header for c in range(first, first + width * len(groups)))
    return (first, width, len(groups)) if first < starts[0] and is_whole else None


def _numbered(headed: HeadedTable) -> Iterator[Layout]:
    """Headings that count, such as "0, 1, 2" or "Projekt 1, Projekt 2", over names."""
    header = {column.index: column.heading for column in headed.free}
    for numbers in headers.numbered_families(header)[:6]:
        columns = [headed.columns[c] for c in numbers if headed.columns[c].cells]
        texts = [column for column in columns if column.numeric < 0.5]
        if any(column.named > 0.5 for column in texts) and any(c.named < 0.2 for c in texts):
            continue  # Questions are numbered too, and only some of these are choices.
        if columns and not any(headers.choice_number(column.heading) for column in columns[:2]):
            is_met = columns[0].named > 0.5 or _are_from_one_pool(headed, columns)
            if is_met or texts:
                score = 3 if is_met and texts else 2 if is_met else 1
                doubt = "" if is_met else "order"
                yield Layout(CHOICES, headed, _by_number(numbers), score, doubt=doubt)


def _are_from_one_pool(headed: HeadedTable, columns: list[Column]) -> bool:
    """Such as "Project 1" to "Project 3". What is numbered by time is no order of preference."""
    is_pooled = [column.index for column in columns] == headed.pooled
    return is_pooled and not headers.says(
        f"{lexicon.IN_TIME}|{lexicon.UNWANTED}|{lexicon.ON_RECORD}", columns[0].heading
    )


def _running_on(headed: HeadedTable) -> Iterator[Layout]:
    """One heading, or none, over all the columns from there on."""
    columns = headed.free
    for at, column in enumerate(columns[1:_MOST_BEFORE_A_LIST], 1):
        run = [column]
        for later in columns[at + 1 :]:
            if later.heading not in ("", column.heading):
                break
            run.append(later)
        before = columns[at - 1]
        is_start = before.heading and (column.heading or not _may_open_a_list(before) or at == 1)
        is_worded = headers.is_choices(column.heading) and not headers.prompted(column.heading)
        is_open = bool(column.cells) and (is_worded or not column.heading or column.holds_names)
        # Cells after a numbered choice may be a tie that lost its quotation marks.
        is_open &= not headers.choice_number(column.heading or before.heading)
        if (
            is_start
            and is_open
            and before.heading != column.heading
            and (run[1:] or not column.heading)
        ):
            roles = _in_order([c.index for c in run])
            yield Layout(CHOICES, headed, roles, 3.5, runs_on=run[-1] is columns[-1])


def _may_open_a_list(column: Column) -> bool:
    return headers.is_choices(column.heading) or column.holds_names


def _favourites_and_vetoes(headed: HeadedTable) -> set[int]:
    """Side by side in a table of capacities they are no list: everyone else is acceptable too."""
    header = headed.header
    if not any(headers.says_only(lexicon.VETOES, text) for text in header.values()):
        return set()
    if any(map(headers.is_choices, header.values())):
        return set()
    if not any(map(headers.may_be_capacity, header.values())):
        return set()
    both = f"{lexicon.FAVOURITES}|{lexicon.VETOES}"
    return {column for column, text in header.items() if headers.says_only(both, text)}


def _pooled(headed: HeadedTable) -> Iterator[Layout]:
    if headed.pooled and headed.hearing.answer_to(headed.topic("choices")) != "none":
        yield Layout(CHOICES, headed, _in_order(headed.pooled), _ORDER_UNSAID, doubt="order")


def _loose_columns(headed: HeadedTable) -> list[Column]:
    """Those that hold names under a heading that gives them no number."""
    barred = f"{lexicon.ON_RECORD}|{lexicon.REMARK}|{lexicon.UNWANTED}|{lexicon.NAME}"
    apart = _favourites_and_vetoes(headed)
    return [
        column
        for column in headed.free[1:_MOST_BEFORE_A_LIST]
        if column.heading
        and column.holds_names
        and column.index not in apart
        and (not headers.choice_number(column.heading) or _is_a_whole_list(column))
        and not headers.says(barred, column.heading)
    ]


def _has_a_row_each(headed: HeadedTable) -> bool:
    first = next((c for c in headed.columns.values() if not c.is_moments), None)
    is_varied = first is not None and 3 * len(first.distinct) > 2 * len(first.cells)
    return is_varied or headed.time_column is not None


def _unnumbered(headed: HeadedTable) -> Iterator[Layout]:
    """Tiers such as "Love, Like, Accept"; or else any columns of names, whose order is asked."""
    loose = _loose_columns(headed)
    tiers = {
        c.index: worth(c.heading)
        for c in headed.free[:_MOST_BEFORE_A_LIST]
        if c in loose or not c.cells
    }
    levels = {column: -level for column, level in tiers.items() if level is not None and level > 3}
    if len(set(levels.values())) == len(levels) > 1 and all(c.index in levels for c in loose):
        if loose:
            yield Layout(CHOICES, headed, _in_order(sorted(levels, key=levels.__getitem__)), 4)
        return
    # Where the other table lists these agents, their own column holds names too.
    for columns in (loose, loose[1:]) if _has_a_row_each(headed) else ():
        if len(columns) > 1:
            yield Layout(
                CHOICES, headed, _in_order([c.index for c in columns]), _ORDER_UNSAID, doubt="order"
            )


def _holds_several(column: Column) -> bool:
    def is_several(text: str) -> bool:
        parts = splits_into(text[:2000], lambda part: part != text and column.siblings.has(part))
        return len(parts) > 1

    return any(map(is_several, column.cells.values())) or _are_shuffled(column)


def _are_shuffled(column: Column) -> bool:
    """With no table to vouch for them: the same parts recur in its cells, in other positions."""
    if column.siblings or column.numeric > 0.5:
        return False
    lists = [re.split("[,;|>]", folded(text[:2000]).strip("[]")) for text in column.cells.values()]
    placed = {(part.strip(), at) for own in lists for at, part in enumerate(own) if part.strip()}
    return 2 * len(placed) >= 3 * len({part for part, _ in placed}) > 0


def _in_one_cell(headed: HeadedTable) -> Iterator[Layout]:
    loose, apart = _loose_columns(headed), _favourites_and_vetoes(headed)
    for column in headed.free[:_MOST_BEFORE_A_LIST]:
        heading = column.heading
        is_worded = headers.is_choices(heading) or headers.says(lexicon.ORDERED, heading)
        if not column.cells or not heading or headers.says(lexicon.UNWANTED, heading):
            continue
        if column.index in apart:
            continue
        is_decimal = column.numeric == 1 and headed.body.comma_is_likely
        if not is_worded and (is_decimal or headers.is_about_the_row(heading)):
            continue
        is_ticked = headers.is_ticked(heading)
        is_several = (is_worded or is_ticked or column.named > 0.5) and _holds_several(column)
        if is_several and is_ticked:
            yield Layout(CHOICES, headed, {column.index: Role("choice", "1")}, 3 + is_worded * 0.8)
        elif is_several and not (headers.choice_number(heading) and not _is_a_whole_list(column)):
            is_ordered = headers.says(lexicon.ORDERED, heading) or _look_ordered(column)
            doubt = "" if is_ordered else "list"
            yield Layout(CHOICES, headed, {column.index: LIST}, 3 + is_worded * 0.8, doubt=doubt)
        elif is_worded and column.numeric < 0.5 and not headers.choice_number(heading):
            if not headers.prompted(heading):
                role = LIST if headers.says(lexicon.ORDERED, heading) else Role("choice", "1")
                yield Layout(
                    CHOICES,
                    headed,
                    {column.index: role},
                    3,
                    doubt="list" * _may_split(column, role),
                )
        elif not is_worded and not column.is_remark and _may_be_a_lone_list(column):
            yield Layout(CHOICES, headed, {column.index: LIST}, _LIST_UNSAID, doubt="list")
        elif (column in loose or (is_worded and column.named == 1)) and _has_a_row_each(headed):
            score = 2 if column in loose else 1.5
            yield Layout(
                CHOICES,
                headed,
                _in_order([column.index]),
                score,
                doubt="" if is_worded else "order",
            )


def _may_be_a_lone_list(column: Column) -> bool:
    is_said = headers.says(lexicon.FAVOURITES, column.heading)
    return _are_shuffled(column) or (is_said and _may_split(column, Role("choice", "1")))


def _may_split(column: Column, role: Role) -> bool:
    """With no table of the other side, only the separators show that a cell has several names."""
    return role != LIST and not column.siblings and column.share(lambda t: pieces(t)[1:]) > 0


def _look_ordered(column: Column) -> bool:
    """Arrays are ordered. So are cells that all hold the same names: ties would say nothing."""
    lists = [tuple(filter(None, map(folded, pieces(text)))) for text in column.cells.values()]
    are_arrays = column.share(lambda text: re.fullmatch(r"\s*\[.*\]\s*", text) or ">" in text) == 1
    return are_arrays or len(set(map(frozenset, lists))) == 1 < len(set(lists))


def _unheaded(headed: HeadedTable) -> Iterator[Layout]:
    columns = headed.free
    rest = [column.index for column in columns[1:]]
    if not rest:
        return
    if headed.slot.source.delimiter == AFTER_THE_NAME:
        yield Layout(CHOICES, headed, {rest[0]: LIST}, 3)
    elif len(rest) == 1 and _holds_several(columns[1]):
        yield Layout(
            CHOICES, headed, {rest[0]: LIST}, 1.5, doubt="list" * (not _look_ordered(columns[1]))
        )
    second = columns[1]
    may_be_seats = second.is_counts and len(second.cells) >= len(headed.sample)
    unknown = (second.named < 1) * 1.3 + 2 * (1 - second.named) if may_be_seats else 0
    yield Layout(CHOICES, headed, _in_order(rest), 1.5 - unknown, runs_on=True)
    if may_be_seats and rest[1:] and headed.hearing.given.capacity_column is not False:
        yield Layout(CHOICES, headed, _in_order(rest[1:]), 0.3, runs_on=True, seats_column=rest[0])
    rows = [
        list(map(folded, headed.sample.cells(row).values())) for row in range(len(headed.sample))
    ]
    if all(text.isdecimal() and len(text) < 10 for row in rows for text in row) and all(
        len(set(r)) == len(r) for r in rows
    ):
        is_one_set = len(set(map(frozenset, rows))) == 1
        if is_one_set or len(columns[0].distinct) < len(rows):
            roles, least = (
                _in_order([c.index for c in columns]),
                min(int(t) for r in rows for t in r),
            )
            yield Layout(
                CHOICES,
                headed,
                roles,
                1.5 + is_one_set / 2,
                (),
                min(least, 1),
                "layout",
                runs_on=True,
            )
