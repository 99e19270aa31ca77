"""The ways in which a table may hold choices: a row for each agent, with names in its cells."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ..build.ties import splits_into
from ..plan import LIST, Role
from ..tables.cells import folded
from ..tables.delimited import AFTER_THE_NAME
from . import headers, lexicon
from .choice_columns import (
    MOST_BEFORE_A_LIST,
    blocks,
    favourites_and_vetoes,
    has_a_row_each,
    holds_several,
    is_a_whole_list,
    look_ordered,
    loose_columns,
    may_be_a_lone_list,
    may_split,
    mistakes_its_top,
    unlike_choices,
)
from .evidence import header_like_data, misplaced_top
from .headed import Column, HeadedTable
from .layout import CHOICES, Layout
from .periods import period_layouts
from .scales import worth
from .weights import (
    DECISIVE,
    LEANING,
    LIKELY,
    PLAUSIBLE,
    POSSIBLE,
    SHAPED,
    SIGN,
    STATED,
    STRONG_SIGN,
    TOLD,
)

_FIRST = Role("choice", "1")
_ORDER_UNSAID = SHAPED + LEANING
"""The score of columns of names whose headings do not number them."""
_WORDED_LIST = 3.8
"""The score of a column of lists whose heading speaks of choices: just short of `STATED`."""
_SEATS_THEN_CHOICES = 0.3
"""The score of a second column as capacities, with no header: a clear margin behind choices."""
_UNKNOWN_COUNT = 1.3
"""The penalty for a first choice that may be a capacity, if any is no one's name."""
_DESPITE_HEADINGS = 0.3
"""The share of the evidence from numbers that counts against headings which speak of choices."""


def choice_layouts(headed: HeadedTable) -> Iterator[Layout]:
    told = headed.told_as("choice", "list")
    if told:
        yield Layout(CHOICES, headed, told, TOLD)
    else:
        yield from (_judged(layout, told) for layout in period_layouts(headed))
    finders = (_worded, _numbered, _running_on, _unnumbered, _pooled, _in_one_cell)
    seen: list[set[int]] = []
    for finder in finders if headed.header else (_after_a_name, _nameless):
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
    layout.score -= misplaced_top(headed, layout.roles, headed.siblings.names_in)
    layout.score -= header_like_data(
        headed,
        layout.roles,
        lambda text: not text.strip().isdigit() and splits_into(text, headed.siblings.knows),
    )
    layout.score -= STRONG_SIGN * (not headed.siblings and mistakes_its_top(headed, columns))
    if len(columns) > 1 and all(column.numeric > 0.5 for column in columns if column.cells):
        share = _DESPITE_HEADINGS if layout.score > LIKELY else 1
        layout.score -= share * unlike_choices(columns)
    if len(columns) == 1 and headed.hearing.given.layout in ("list", CHOICES):
        is_list = headed.hearing.given.layout == "list"
        layout.roles = {columns[0].index: LIST if is_list else _FIRST}
        layout.doubt = ""
    if told and not any(role == LIST for role in (*told.values(), *layout.roles.values())):
        layout.roles, layout.score = layout.roles | told, layout.score + DECISIVE
    return layout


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
    if len(found) == 1 and is_a_whole_list(headed.columns[next(iter(found))]):
        return
    groups: defaultdict[tuple[str, int], dict[int, int]] = defaultdict(dict)
    is_unique = len({number for number, _ in found.values()}) == len(found)
    times: Counter[tuple[int, str]] = Counter()
    for column, said in found.items():
        groups[("", 0) if is_unique else (said[1], times[said])][column] = said[0]
        times[said] += 1
    if not is_unique and (runs := _counting_runs({c: said[0] for c, said in found.items()})):
        groups = defaultdict(dict, {("", at): run for at, run in enumerate(runs)})
    filled_groups = [g for g in groups.values() if any(headed.columns[c].cells for c in g)]
    if repeats := blocks(headed, list(groups.values())):
        roles = _by_number(next(iter(groups.values())))
        yield Layout(CHOICES, headed, roles, STATED + SIGN, repeats=repeats)
    for numbers in filled_groups[:6]:
        yield Layout(CHOICES, headed, _by_number(numbers), STATED)


def _counting_runs(numbers: dict[int, int]) -> list[dict[int, int]]:
    """If these columns are just runs of several that count from 1, however each is worded."""
    runs: list[dict[int, int]] = []
    for column, number in numbers.items():
        if number == 1:
            runs.append({})
        elif not runs or runs[-1].get(column - 1) != number - 1:
            return []
        runs[-1][column] = number
    return runs if all(len(run) > 1 for run in runs) else []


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
                score = LIKELY if is_met and texts else SHAPED if is_met else POSSIBLE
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
    for at, column in enumerate(columns[1:MOST_BEFORE_A_LIST], 1):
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
            yield Layout(CHOICES, headed, roles, LIKELY + LEANING, runs_on=run[-1] is columns[-1])


def _may_open_a_list(column: Column) -> bool:
    return headers.is_choices(column.heading) or column.holds_names


def _pooled(headed: HeadedTable) -> Iterator[Layout]:
    if headed.pooled:
        yield Layout(CHOICES, headed, _in_order(headed.pooled), _ORDER_UNSAID, doubt="order")


def _unnumbered(headed: HeadedTable) -> Iterator[Layout]:
    """Tiers such as "Love, Like, Accept"; or else any columns of names, whose order is asked."""
    loose = loose_columns(headed)
    tiers = {
        c.index: worth(c.heading)
        for c in headed.free[:MOST_BEFORE_A_LIST]
        if c in loose or not c.cells
    }
    levels = {column: -level for column, level in tiers.items() if level is not None and level > 3}
    if len(set(levels.values())) == len(levels) > 1 and all(c.index in levels for c in loose):
        if loose:
            yield Layout(CHOICES, headed, _in_order(sorted(levels, key=levels.__getitem__)), STATED)
        return
    # Where the other table lists these agents, their own column holds names too.
    for columns in (loose, loose[1:]) if has_a_row_each(headed) else ():
        if len(columns) > 1:
            yield Layout(
                CHOICES, headed, _in_order([c.index for c in columns]), _ORDER_UNSAID, doubt="order"
            )


def _in_one_cell(headed: HeadedTable) -> Iterator[Layout]:
    loose, apart = loose_columns(headed), favourites_and_vetoes(headed)
    for column in headed.free[:MOST_BEFORE_A_LIST]:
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
        is_several = (is_worded or is_ticked or column.named > 0.5) and holds_several(column)
        is_numbered = headers.choice_number(heading)
        is_said_ordered = headers.says(lexicon.ORDERED, heading)
        score: float = _WORDED_LIST if is_worded else LIKELY
        if is_several and is_ticked:
            role, doubt = _FIRST, ""
        elif is_several and (not is_numbered or is_a_whole_list(column)):
            role, doubt = LIST, "" if is_said_ordered or look_ordered(column) else "list"
        elif is_worded and column.numeric < 0.5 and not is_numbered:
            if headers.prompted(heading):
                continue
            role, score = LIST if is_said_ordered else _FIRST, LIKELY
            doubt = "list" if not is_said_ordered and may_split(column) else ""
        elif not is_worded and not column.is_remark and may_be_a_lone_list(column):
            role, score, doubt = LIST, PLAUSIBLE, "list"
        elif (column in loose or (is_worded and column.named == 1)) and has_a_row_each(headed):
            role, score = _FIRST, SHAPED if column in loose else PLAUSIBLE
            doubt = "" if is_worded else "order"
        else:
            continue
        yield Layout(CHOICES, headed, {column.index: role}, score, doubt=doubt)


def _after_a_name(headed: HeadedTable) -> Iterator[Layout]:
    """With no header: a name, perhaps a capacity, and then choices."""
    rest = [column.index for column in headed.free[1:]]
    if not rest:
        return
    second = headed.free[1]
    if headed.slot.source.delimiter == AFTER_THE_NAME:
        yield Layout(CHOICES, headed, {second.index: LIST}, LIKELY)
    elif len(rest) == 1 and holds_several(second):
        doubt = "" if look_ordered(second) else "list"
        yield Layout(CHOICES, headed, {second.index: LIST}, PLAUSIBLE, doubt=doubt)
    may_be_seats = second.is_counts and len(second.cells) >= len(headed.sample)
    score = PLAUSIBLE
    if may_be_seats and second.named < 1:
        score -= _UNKNOWN_COUNT + STRONG_SIGN * (1 - second.named)
    yield Layout(CHOICES, headed, _in_order(rest), score, runs_on=True)
    if may_be_seats and rest[1:] and headed.hearing.given.capacity_column is not False:
        seats, roles = second.index, _in_order(rest[1:])
        yield Layout(CHOICES, headed, roles, _SEATS_THEN_CHOICES, runs_on=True, seats_column=seats)


def _nameless(headed: HeadedTable) -> Iterator[Layout]:
    """With no header: rows of numbers that are all choices, so that a row's place is its name."""
    columns, sample = headed.free, headed.sample
    rows = [list(map(folded, sample.cells(row).values())) for row in range(len(sample))]
    are_numbers = all(text.isdecimal() and len(text) < 10 for row in rows for text in row)
    if len(columns) < 2 or not are_numbers or any(len(set(row)) < len(row) for row in rows):
        return
    is_one_set = len(set(map(frozenset, rows))) == 1
    if is_one_set or len(columns[0].distinct) < len(rows):
        roles = _in_order([column.index for column in columns])
        first = min(1, *(int(text) for row in rows for text in row))
        score = SHAPED if is_one_set else PLAUSIBLE
        yield Layout(CHOICES, headed, roles, score, (), first, "layout", runs_on=True)
