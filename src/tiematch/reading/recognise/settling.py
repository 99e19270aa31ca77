"""From a candidate to a plan: every column's role, and what the values mean."""

from dataclasses import replace
from itertools import product

from ...engine.arrays import distinct
from ...errors import Option, Place
from ...sides.names import DEFAULT_NOUNS, SIDES
from ...words import listed, quoted
from ..build.opinions import zero_problem
from ..build.ties import pieces
from ..plan import CAPACITY, IGNORED, LIST, NAME, VALUES, Plan, Role, TablePlan, Unseated
from ..tables.cells import folded
from ..tables.numbers import is_number
from . import headers, scales, spellings
from .candidates import Candidate, Use
from .given import Hearing, answer_option
from .layout import CHOICES, GRID, PAIRS
from .seats import seats_for, seats_told
from .spare import counts_in
from .spare_columns import settle_spare_columns
from .spare_seats import owner_of
from .weights import TOLD

_MOST_LISTED_AGENTS = 30
"""A grid with more bare headings than this has them all as `other_columns`."""
_MEANING = {"ranks": "1 is best", "scores": "higher is better"}


def plan_of(candidate: Candidate, hearing: Hearing) -> Plan:
    uses = [use for use in candidate.uses.values() if use]
    roles = [_roles(use, candidate) for use in uses]
    tables = [_table_plan(use, own, candidate) for use, own in zip(uses, roles, strict=True)]
    _settle_values(uses, roles, tables, hearing)
    skipped = [quoted(slot.table.title) for slot, use in candidate.uses.items() if not use]
    if skipped:
        hearing.remarks.append(f"skipped, as holding no preferences: sheet {listed(skipped)}")
    left, right = (n or usual for n, usual in zip(candidate.nouns, DEFAULT_NOUNS, strict=True))
    slips = spellings.slips(candidate, hearing) if candidate.is_lone else {}
    unseated = _unseated(candidate, roles, slips)
    return Plan(
        tuple(
            block
            for use, own, table in zip(uses, roles, tables, strict=True)
            for block in _blocks(use, own, table)
        ),
        side_names=DEFAULT_NOUNS if left == right else (left, right),
        right_capacity=seats_for(unseated, hearing) if unseated else None,
        unseated=unseated if unseated and seats_told(hearing) is None else None,
        may_close=hearing.answer_to("may close") is not None
        and hearing.settled("may close", "", None, {"all": "", "none": ""}) == "all",
        corrections=(spellings.labels(candidate, 0), spellings.labels(candidate, 1) | slips),
    )


def _roles(use: Use, candidate: Candidate) -> dict[int, Role]:
    layout, headed = use.layout, use.layout.headed
    if layout.kind == PAIRS:
        roles = {layout.name_columns[use.axis(s)]: Role(f"{SIDES[s]} name") for s in (0, 1)}
        roles |= {column: Role(f"{SIDES[s]} value") for s, column in _value_columns(use).items()}
    else:
        roles = dict.fromkeys(layout.name_columns, NAME) | _doubted(use, candidate)
    if layout.seats_column is not None:
        roles[layout.seats_column] = _leading_number(use, layout.seats_column, candidate)
    if headed.slot.keep:
        roles[headed.slot.keep[0]] = Role("filter")
    roles |= {column: Role("filter") for column in headed.drop if column not in roles}
    roles |= headed.told
    settle_spare_columns(use, candidate, roles)
    if headed.title and headed.first_row - max(headed.header_rows, default=headed.first_row) < 2:
        headed.hearing.remarks.append(
            f"{headed.body.name}: skipped the title {quoted(headed.title)}"
        )
    return roles


def _leading_number(use: Use, index: int, candidate: Candidate) -> Role:
    """People with more seats than there are places, which have seats too, have marks instead."""
    headed = use.layout.headed
    lists = [u for u in candidate.uses.values() if u and u.rows == "right" and not u.raters]
    if use.rows != "left" or not lists or headed.hearing.given.capacity_column:
        return CAPACITY
    counts = set(counts_in(headed.columns[index]).values())
    if len(counts) < 2 or min(counts) <= len(lists[0].layout.axes[0].keys):
        return CAPACITY
    roles = Role("merit"), Role("merit rank"), IGNORED, CAPACITY
    headed.hearing.ask(
        "these numbers may say whom the other side prefers: higher (merit), or lower (merit rank)",
        headed.place(index),
        *(answer_option(headed.column_topic(index), str(role)) for role in roles),
    )
    return roles[0]


def _doubted(use: Use, candidate: Candidate) -> dict[int, Role]:
    """The layout's own roles, once what it is unsure of has been asked."""
    layout, headed, hearing = use.layout, use.layout.headed, use.layout.headed.hearing
    roles, columns = dict(layout.roles), list(layout.roles)
    place = headed.place(min(columns, default=0))
    is_turned = headed.slot.source.turned and layout.score < 1
    if layout.doubt == "list":
        topic = headed.column_topic(columns[0])
        # The option would speak for the other table too.
        is_alone = all(
            len(u.layout.roles) > 1 and u.layout.kind == CHOICES
            for u in candidate.opinions
            if u is not use
        )
        hearing.ask(
            "the names in one cell may be in order of preference, or tied",
            place,
            *(
                Option("layout", word, meaning) if is_alone else answer_option(topic, role, meaning)
                for word, role, meaning in (
                    ("list", "list", "in order"),
                    ("choices", "choice 1", "tied"),
                )
            ),
        )
    elif layout.doubt == "order":
        called = listed([quoted(headed.keys[column]) for column in columns])
        answers = {"in order": "left to right", "tied": "", "none": "not preferences"}
        if len(columns) == 1:
            del answers["tied"]
        said = hearing.settled(
            headed.topic("choices"), f"{called} may hold choices", place, answers
        )
        if said != "in order":
            roles = dict.fromkeys(columns, Role("choice", "1") if said == "tied" else IGNORED)
    elif (layout.doubt or is_turned) and hearing.answer_to(headed.topic("layout")) is None:
        what = (
            "it seems to have an agent in each column"
            if is_turned
            else "it has no headings, so its columns would follow the order of the other table"
            if layout.doubt == "columns"
            else "no column names the agents, so they would be numbered"
        )
        hearing.ask(
            what, place, answer_option(headed.topic("layout"), layout.kind, "that is right")
        )
    return roles


def _value_columns(use: Use) -> dict[int, int]:
    """By side. Ranks must not speak against the headings."""
    layout, headed = use.layout, use.layout.headed
    columns = list(layout.roles)
    if len(columns) == 1:
        return {int(use.axis(1) == use.raters[0]): columns[0]}
    owners = [owner_of(use, headed.header.get(column, "")) for column in columns]
    if owners[0] == 1 or owners[1] == 0:
        columns.reverse()
    is_clear = owners[0] is None or owners[0] != owners[1]
    if len(headed.body) <= 100_000:
        runs = [scales.ranked_axis(scales.values_of(layout, [column])) for column in columns]
        if runs == [use.axis(1), use.axis(0)]:
            is_clear = False
    told = headed.hearing.answer_to(headed.topic("left values"))
    if not is_clear or told:
        keys = [headed.keys[column] for column in columns]
        said = headed.hearing.settled(
            headed.topic("left values"),
            "it is not certain which column holds the opinions of the agents in "
            + quoted(headed.keys[layout.name_columns[use.axis(0)]]),
            headed.place(columns[0]),
            dict.fromkeys(keys, ""),
        )
        columns = columns if said == keys[0] else columns[::-1]
    return dict(enumerate(columns))


def _table_plan(use: Use, roles: dict[int, Role], candidate: Candidate) -> TablePlan:
    layout, headed = use.layout, use.layout.headed
    keys, keep, seats = headed.keys, headed.slot.keep, headed.capacity_row
    is_seats_row = bool(seats and layout.kind == GRID and seats[0] in layout.name_columns)
    return TablePlan(
        headed.slot.source,
        PAIRS if layout.kind == PAIRS else use.rows,
        {},
        headed.header_rows,
        headed.first_row,
        "choices" if layout.runs_on and LIST not in roles.values() else "refused",
        layout.numbered_from,
        raters="rows"
        if layout.kind != GRID
        else "both"
        if use.raters[1:]
        else ("rows", "columns")[use.raters[0]],
        words=spellings.padding(use, candidate),
        keep={keys[keep[0]]: (keep[1],)} if keep else {},
        drop={keys[column]: texts for column, texts in headed.drop.items()},
        capacity_row=seats[1] if seats and is_seats_row else None,
        slots={keys[column]: period for column, period in layout.periods.items()},
        skip_rows=headed.skip_rows,
        label=headed.slot.label,
    )


def _blocks(use: Use, roles: dict[int, Role], plan: TablePlan) -> list[TablePlan]:
    """A table for each agent that a row holds, with its roles under the plan's keys."""
    layout, headed = use.layout, use.layout.headed
    first, width, count = layout.repeats or (0, 0, 0)
    shared = dict.fromkeys(range(first, first + width * count), IGNORED)
    names = [column for column in layout.name_columns if roles[column] == NAME]
    if plan.other_columns == "choices" and not headed.told:
        roles = {
            c: role for c, role in roles.items() if role.kind != "choice" or c in headed.header
        }
    bare = {c for c, role in roles.items() if role == Role("value", headed.header.get(c, ""))}
    if len(bare) > _MOST_LISTED_AGENTS and all(headed.keys[c] == headed.header[c] for c in bare):
        roles = {column: role for column, role in roles.items() if column not in bare}
        plan = replace(plan, other_columns="values")
    plans = []
    for shift in layout.shifts:
        own = shared | {c + shift * (c in shared): role for c, role in roles.items()}
        # Name columns are joined in the order in which the plan gives them.
        order = sorted(own)
        for at, column in zip(sorted(order.index(c + shift) for c in names), names, strict=True):
            order[at] = column + shift
        plans.append(replace(plan, columns={headed.keys[c]: own[c] for c in order}))
    return plans


def _settle_values(
    uses: list[Use], roles: list[dict[int, Role]], tables: list[TablePlan], hearing: Hearing
) -> None:
    """One question covers both sides, since one option answers for both."""
    kinds: dict[int, str] = {}
    open_places: dict[int, Place] = {}
    zeros: list[tuple[int, bool, Place]] = []
    counting_from_zero: set[int] = set()
    for at, (use, own) in enumerate(zip(uses, roles, strict=True)):
        layout = use.layout
        for side in (
            s for s in (0, 1) if use.axis(s) in use.raters and layout.kind in (GRID, PAIRS)
        ):
            columns = sorted(
                c for c, role in own.items() if role.kind in ("value", f"{SIDES[side]} value")
            )
            if not columns:
                continue
            axis = use.axis(side)
            values = scales.values_of(layout, columns, axis if layout.has_two_values else 0)
            words, is_scale = scales.words_of(layout, columns)
            kind = "scores" if is_scale else hearing.given.values[side]
            kind = kind or scales.direction(layout, columns, values, axis)
            if kind is None and layout.has_two_values and scales.run_as_two_ranks(layout):
                kind = "ranks"
            if kind is None:
                open_places[side] = layout.headed.body.place_of(values.cells[0])
                kind = scales.likelier_direction(values, axis)
            kinds[side] = kind
            if kind == "ranks" and not hearing.given.zero_acceptable:
                words |= {f"{mark:g}": None for mark in scales.marks_of_refusal(values, axis)}
            both = (kind, tables[at].values[1]) if side == 0 else (tables[at].values[0], kind)
            tables[at] = replace(tables[at], values=both, words={**tables[at].words, **words})
            zero, raters = values.numbers == 0, values.at[axis]
            if zero.any():
                # Only a list of pairs, which can simply leave a pair out, is taken to count from 0.
                is_best = layout.kind == PAIRS and len(distinct(raters[zero])) == len(
                    distinct(raters)
                )
                if zero.sum() == len(distinct(raters[zero])) == len(distinct(raters)):
                    counting_from_zero.add(at)
                if kind == "ranks" and is_best:
                    tables[at] = replace(tables[at], zero_acceptable=True)
                zeros.append(
                    (
                        at,
                        kind == "ranks" and not is_best,
                        layout.headed.body.place_of(values.cells[zero.argmax()]),
                    )
                )
    if open_places:
        _ask_direction(kinds, open_places, hearing)
    _settle_zeros(uses, tables, zeros, counting_from_zero, hearing)


def _ask_direction(kinds: dict[int, str], open_places: dict[int, Place], hearing: Hearing) -> None:
    ways = [
        sorted(VALUES, key=kinds[side].__ne__) if side in open_places else [kinds[side]]
        for side in sorted(kinds)
    ]
    answers = [
        Option(
            "values",
            ",".join(dict.fromkeys(way)),
            ", then ".join(map(_MEANING.__getitem__, dict.fromkeys(way))),
        )
        for way in product(*ways)
    ]
    text = "it is not certain whether a large number is good or bad"
    hearing.ask(text, next(iter(open_places.values())), *answers)


def _settle_zeros(
    uses: list[Use],
    tables: list[TablePlan],
    zeros: list[tuple[int, bool, Place]],
    counting_from_zero: set[int],
    hearing: Hearing,
) -> None:
    told = hearing.given.zero_acceptable
    for at, table in enumerate(tables):
        if any(table.values) and told is not None:
            tables[at] = replace(table, zero_acceptable=told)
    for at, is_open, place in zeros if told is None else ():
        if not is_open:
            continue
        problem, topic = zero_problem(place), uses[at].layout.headed.topic("zero")
        # Ranks that count from 0 have just one for each rater.
        is_likely_best = at in counting_from_zero
        if all(other == at for other, _, _ in zeros) and hearing.answer_to(topic) is None:
            is_best = is_likely_best
            hearing.ask(problem.cause, place, *problem.options[:: -1 if is_best else 1])
        else:  # The option would change the other table's zeros too.
            answers = dict.fromkeys(("unacceptable", "best")[:: -1 if is_likely_best else 1], "")
            is_best = hearing.settled(topic, problem.cause, place, answers) == "best"
        tables[at] = replace(tables[at], zero_acceptable=is_best)


def _unseated(
    candidate: Candidate, roles: list[dict[int, Role]], slips: dict[str, str]
) -> Unseated | None:
    if not (candidate.is_lone or _has_no_seats(candidate, roles)):
        return None
    layout = candidate.opinions[0].layout
    people, places = (layout.axes[candidate.opinions[0].axis(side)] for side in (0, 1))
    name = layout.headed.body.name
    if layout.kind != CHOICES:
        return Unseated(name, len(people.keys), len(places.keys), is_rated=True)
    named = places.keys or spellings.mentions(layout).keys() - set(map(folded, slips))
    headings = [layout.headed.header.get(column, "") for column in layout.roles]
    named_by_several = len(layout.roles) > 1 or any(map(headers.is_ticked, headings))
    named_by_several |= LIST in layout.roles.values()
    roomy = len(named) >= len(people.keys)
    is_sure = len(candidate.uses) == 1 and not layout.doubt and (named_by_several or roomy)
    is_sure &= all(map(_heads_choices, headings))
    # Numbers under such headings may be ranks, and a cell with a comma may be several names.
    may_be_ranks = all(map(is_number, named)) and len(named) <= len(layout.roles)
    is_sure &= not may_be_ranks and not _hold_each_other(set(named))
    is_sure |= layout.score == TOLD and layout.slot is None  # A plain reading, which was chosen.
    return Unseated(name, len(people.keys), len(named), is_rated=False, is_sure=is_sure)


def _has_no_seats(candidate: Candidate, roles: list[dict[int, Role]]) -> bool:
    """Whether it is one table of the left side's numbers, with no word of the other side."""
    uses = candidate.opinions
    if len(roles) != 1 or len(uses) != 1 or len(uses[0].raters) != 1:
        return False
    is_said = any(role.kind == "right capacity" for role in roles[0].values())
    return not (is_said or uses[0].layout.headed.capacity_row)


def _heads_choices(text: str) -> bool:
    return bool(headers.choice_number(text)) or headers.is_choices(text) or headers.is_ticked(text)


def _hold_each_other(names: set[str]) -> bool:
    return any(part != name and part in names for name in names for part in pieces(name))
