"""From plain readings to a plan. The other columns get their roles as they do in any table."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ....errors import InputError, column_letters
from ....words import listed, quoted
from ...plan import IGNORED, LIST, Plan, Role, TablePlan
from ...tables.header import row_at
from ...tables.sources import Sources
from .. import headers
from ..candidates import Candidate, Core, Use
from ..given import Hearing
from ..headed import HeadedTable, Slot
from ..layout import CHOICES, FACTS, GRID, PAIRS, Layout
from ..settling import plan_of
from ..siblings import SiblingTables, Vocabulary
from ..weights import TOLD
from .evidence import rated
from .reading import GRAMMAR, LEFT_OUT, TOPIC, Plain


def told(slots: Sequence[Slot], hearing: Hearing) -> dict[Slot, Plain]:
    """The plain readings among the answers. Either every table has one, or none has."""
    said = {slot: hearing.answer_to(f"{TOPIC} of {slot.label}") for slot in slots}
    if not any(said.values()):
        return {}
    if missing := [slot.label for slot, text in said.items() if not text]:
        raise InputError(f"{missing[0]} needs a {TOPIC} too; {GRAMMAR}")
    found = {slot: Plain.parsed(text) for slot, text in said.items() if text and text != LEFT_OUT}
    if not any(own.kind and own.side in ("left", "pairs") for own in found.values()):
        raise InputError(f"no {TOPIC} has the left side's preferences; {GRAMMAR}")
    return found


def plan_by(
    plains: Mapping[Slot, Plain], slots: Sequence[Slot], sources: Sources, hearing: Hearing
) -> Plan:
    hearing.remarks += [f"{slot.table.name} was left out" for slot in slots if slot not in plains]
    views = {slot: plain.frame.applied_to(slot, sources) for slot, plain in plains.items()}
    words = {slot: Vocabulary(view.table) for slot, view in views.items()}
    headed = {
        slot: _headed(views[slot], plain, [w for s, w in words.items() if s is not slot], hearing)
        for slot, plain in plains.items()
    }
    places = [(headed[slot], plain) for slot, plain in plains.items() if plain.side == "right"]
    listing = [own.body.column_texts(plain.names[0]) for own, plain in places if plain.names]
    uses = {slot: _use(headed[slot], plain, listing[:1]) for slot, plain in plains.items()}
    raters = sorted((use for use in uses.values() if use.raters), key=lambda use: use.rows)
    right = next((use for use in uses.values() if use.rows == "right"), None)
    own, chosen = raters[0].layout.axes
    core = Core(tuple(raters), (own, right.layout.axes[0] if right else chosen), 0)
    is_lone = right is None and raters[0].layout.kind == CHOICES
    plan = plan_of(Candidate(dict(uses), 0, 0, core, is_lone), hearing)
    return replace(plan, tables=tuple(map(_passing_over_the_rest, plan.tables, uses.values())))


def _headed(view: Slot, plain: Plain, others: list[Vocabulary], hearing: Hearing) -> HeadedTable:
    table, frame = view.table, plain.frame
    start = row_at(table, frame.top)
    if start + frame.header >= len(table):
        raise InputError(f"{table.name}: its {TOPIC} leaves no rows; correct it")
    rows, siblings = (start,) * frame.header, SiblingTables(others, set())
    headed = HeadedTable(view, rows, start + frame.header, siblings, hearing)
    needed = {*plain.names, *plain.seats, *plain.preferences[:1]}
    if missing := sorted(needed - headed.columns.keys()):
        raise InputError(f"{table.name}: column {column_letters(missing[0])} is empty; correct it")
    if plain.side == "pairs" and (len(plain.names), len(plain.preferences)) != (2, 1):
        raise InputError(f"{table.name}: pairs need two columns of names and one of values")
    return headed


def _use(headed: HeadedTable, plain: Plain, listing: list[list[str]]) -> Use:
    columns = [column for column in plain.preferences if column in headed.columns]
    layout = Layout(CHOICES if columns else FACTS, headed, {}, TOLD, plain.names)
    layout.numbered_from = None if plain.names else plain.numbered_from
    layout.seats_column = plain.seats[0] if plain.seats else None
    if plain.side == "pairs":
        layout.kind, layout.roles = PAIRS, {columns[0]: Role("value")}
        return Use(layout, "left", (0,))
    headings = [headed.header.get(column, "") for column in columns]
    if plain.kind == "values":
        names = list(map(rated, headings))
        if not all(names):
            is_listed = plain.side == "left" and list(map(len, listing)) == [len(columns)]
            names = listing[0] if is_listed else [str(n + 1) for n in range(len(columns))]
        layout.kind, layout.prompt = GRID, (headers.prompted(headings[0]) or ("", ""))[0]
        layout.roles = {c: Role("value", name) for c, name in zip(columns, names, strict=True)}
    elif plain.kind in ("list", "tie"):
        layout.roles = dict.fromkeys(columns, LIST if plain.kind == "list" else Role("choice", "1"))
    elif plain.kind == "slots":
        _in_slots(layout, columns)
    else:
        layout.roles = {c: Role("choice", str(n)) for n, c in enumerate(columns, 1)}
    return Use(layout, plain.side, (0,) if columns and plain.side != "supervisors" else ())


def _in_slots(layout: Layout, columns: list[int]) -> None:
    """A slot is called what its headings say apart from their numbers."""
    taken = Counter[str]()
    for column in columns:
        slot = re.sub(r"[\W_]*[0-9]+\W*$", "", layout.headed.keys[column]) or "slot"
        taken[slot] += 1
        layout.roles[column], layout.periods[column] = Role("choice", str(taken[slot])), slot


def _passing_over_the_rest(plan: TablePlan, use: Use) -> TablePlan:
    """A column with no heading cannot be kept as an attribute, so a notice names it."""
    headed = use.layout.headed
    idle = [
        f"column {column_letters(column.index)} ({quoted(next(iter(column.cells.values())))})"
        for column in headed.columns.values()
        if column.cells
        and not column.heading
        and plan.columns.get(headed.keys[column.index], IGNORED) == IGNORED
    ]
    if idle:
        headed.hearing.remarks.append(
            f"{headed.body.name}: ignored {listed(idle)}, under no heading"
        )
    unheaded = {key: IGNORED for c, key in headed.keys.items() if c not in headed.header}
    return replace(plan, columns={**plan.columns, **unheaded, **plan.columns})
