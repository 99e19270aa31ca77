"""Read a market by a plan. Nothing here guesses."""

from collections import defaultdict
from contextlib import nullcontext
from dataclasses import replace

import numpy as np

from ..engine.arrays import Array
from ..errors import InputError
from ..model.facade import core, wrap
from ..model.market import Market
from ..model.origin import Origin
from ..rules.facts import Weights
from ..sides.names import SIDES
from ..sides.scores import rounded_order
from ..words import counted, listed, plural, possessive, quoted
from . import everyone
from .build import capacities, opinions
from .build.agents import Axis, axes_of
from .build.attribute_columns import read_attributes
from .build.conditions import read_conditions
from .build.draft import Draft
from .build.opinions import Opinions
from .build.recognised import RecognisedTable
from .build.rule_columns import Rows, read_left_minimums, read_rules
from .build.sessions import in_sessions, require_no_supervisors
from .build.sides import Named, side_of
from .build.stated_rules import add_rules, faults_of, headings_used
from .build.timetable import asked_for, timetable_of
from .findings import Findings
from .formats import glasgow, json_market, partitions, preflib, three_parts
from .plan import Plan, Source, WholePlan
from .tables.cells import folded
from .tables.header import body_of
from .tables.numbers import numbers
from .tables.sources import Sources

_MEANING = {"ranks": "ranks (1 is best)", "scores": "scores (higher is better)"}


def market_of(plan: Plan, sources: Sources, findings: Findings | None = None) -> Market:
    findings = findings or Findings()
    findings.notices += plan.remarks
    is_alone = not (plan.tables or plan.rules or plan.may_close or any(plan.unlisted_last))
    tables = [RecognisedTable.of(own, sources.table(own.source), findings) for own in plan.tables]
    findings.notices += [notice for table in tables for notice in table.whole.notices]
    _note_unclaimed_rows(tables, findings)
    staff = [table for table in tables if table.plan.rows == "supervisors"]
    tables = [table for table in tables if table.plan.rows != "supervisors"]
    _note_columns_of_rules(tables, plan, findings)
    named = _with_axes(tables, findings)
    if plan.whole:
        whole = _contents(plan.whole, sources, findings)
        if isinstance(whole, Market) and is_alone:
            findings.problems.raise_any()
            origin = _origin(sources, findings)._replace(has_right_lists=True)
            return wrap(Market, replace(core(whole), origin=origin))
        draft = _as_draft(whole)
    else:
        sides = [side_of(side, named, plan, findings) for side in (0, 1)]
        draft = Draft(tables[0].name, sides, [None, None])
    if not all(len(side) for side in draft.sides):
        findings.problems.raise_any()
    gathered: tuple[list[Opinions], list[Opinions]] = [], []
    emails = [""] * len(draft.sides[0])
    spoken = {side for table in tables for side in table.raters}
    spoken |= {1 - table.side for table in tables if table.columns("merit", "merit rank")}
    spoken |= {1 for table in tables if table.columns("favourites")}
    spoken |= {1 for table in staff if table.raters}
    silent = [side for side in (0, 1) if side not in spoken]
    people: Rows = []
    projects: Rows = []
    by_slot: list[tuple[str, Opinions]] = []
    for table, axes in named:
        agents = _agents(table, axes, draft, findings)
        projects += [(table, agents[1])] if table.plan.rows == "right" else []
        people += [(table, agents[0])] if table.plan.rows == "left" else []
        for slot, columns in table.columns_by_slot().items():
            own = opinions.choices(table, agents[0], draft.sides[1], findings, columns)
            by_slot.append((slot, own))
            gathered[0].append(own)
        for side in () if table.plan.slots else table.raters:
            own = _opinions(table, agents, side, draft, findings)
            gathered[side].append(own.of_known_agents() if findings.strangers else own)
        _read_attributes(table, agents, draft)
        _read_capacities(table, agents, draft, findings)
        _read_merit(table, agents, draft, findings)
        if table.plan.rows == "left":
            _read_emails(table, axes[0], agents[0], emails)
        findings.account.append(_account(table, draft))
        for side in (s for s in silent if table.raters and s not in table.raters):
            whose = plural(draft.sides[side].roster.noun)
            findings.account.append(f"the {whose} as indifferent among all who apply")
    findings.problems.raise_any()
    if by_slot and len(by_slot) < len(gathered[0]):
        raise InputError(f"{draft.name}: only some tables have slots; give all their slots")
    if not plan.whole:
        _fill(draft, gathered, plan, findings)
    extended = read_conditions(people, projects, draft, plan.unlisted_last, findings)
    plan = replace(plan, unlisted_last=extended)
    read_rules(projects, staff, plan.may_close, draft, findings)
    market = under_rules(draft, plan, people + projects, by_slot, findings)
    origin = _origin(sources, findings)._replace(
        emails=tuple(emails) if any(emails) else (),
        merit=() if (merit := draft.common_order[1]) is None else tuple(merit.tolist()),
        has_right_lists=bool(draft.entries[1] or draft.pairs or any(t.raters for t in staff)),
    )
    return everyone.accounted_for(wrap(Market, replace(core(market), origin=origin)), plan.rules)


def _origin(sources: Sources, findings: Findings) -> Origin:
    findings.note_dropped()
    account = f"Read {'; '.join(dict.fromkeys(findings.account))}."
    return Origin(account, tuple(dict.fromkeys(findings.notices)), sources.inputs)


def side_sizes(plan: Plan, sources: Sources) -> tuple[int, int]:
    """How many agents a plan of tables gives each side. It reads no preferences."""
    findings = Findings()
    plans = [own for own in plan.tables if own.rows != "supervisors"]
    tables = [RecognisedTable.of(own, sources.table(own.source), findings) for own in plans]
    named = _with_axes(tables, findings)
    return len(side_of(0, named, plan, findings)), len(side_of(1, named, plan, findings))


def _with_axes(tables: list[RecognisedTable], findings: Findings) -> Named:
    return [
        (table, axes_of(table, [other for other in tables if other is not table], findings))
        for table in tables
    ]


def under_rules(
    draft: Draft, plan: Plan, rows: Rows, by_slot: list[tuple[str, Opinions]], findings: Findings
) -> Market:
    """With the slots, and the rules that the plan states."""
    people, topics = ([own for own in rows if own[0].side == side] for side in (0, 1))
    findings.problems.raise_any()
    if timetable := timetable_of(plan.rules, topics, by_slot, draft, findings):
        draft = in_sessions(draft, timetable, findings)
    read_left_minimums(people, draft, findings)
    findings.problems.raise_any()
    for stated in plan.rules:
        add_rules(stated, draft, findings)
    if timetable:
        require_no_supervisors(draft, timetable)
    with faults_of(plan.rules[-1].where) if plan.rules else nullcontext():
        return draft.market(findings, plan.unlisted_last)


def _note_columns_of_rules(tables: list[RecognisedTable], plan: Plan, findings: Findings) -> None:
    slots = asked_for(plan.rules)[1]
    for table in tables:
        table.used_by_rules = headings_used(plan.rules, table.side)
        if isinstance(slots, str):
            table.take_as_slots(slots)
        heading = None if table.columns("slot") else table.likely_slots()
        if heading and folded(heading) not in table.used_by_rules:
            findings.notices.append(
                f"{table.name}: {quoted(heading)} plays no part; if it says when each runs, and "
                f"people get one in each, give the answer {quoted(f'{heading}=slot')}"
            )


def _read_attributes(table: RecognisedTable, agents: dict[int, Array], draft: Draft) -> None:
    sides = {"pairs": (), "either": (0, 1)}.get(table.plan.rows, (table.side,))
    for side in sides:
        if (agents[side] >= 0).any():
            read_attributes(table, side, agents[side], draft)


def whole_draft(whole: WholePlan, sources: Sources, findings: Findings) -> Draft:
    return _as_draft(_contents(whole, sources, findings))


def _as_draft(contents: Draft | Market) -> Draft:
    return Draft.of(contents) if isinstance(contents, Market) else contents


def _contents(whole: WholePlan, sources: Sources, findings: Findings) -> Draft | Market:
    name, text = sources.file(whole.source.file).name, sources.text(whole.source)
    if whole.format == "glasgow":
        return glasgow.draft_of(name, text, whole.capacity_column, findings)
    if whole.format == "preflib":
        draft = preflib.draft_of(name, text, findings)
        if whole.supervisors is not None:
            preflib.add_supervisors(draft, whole.supervisors, sources, findings)
        return draft
    if whole.format == "three parts":
        return three_parts.market_of(name, text, findings)
    if whole.format == "partitions":
        return partitions.draft_of(name, text, findings)
    return json_market.contents(name, text, findings)


def _note_unclaimed_rows(tables: list[RecognisedTable], findings: Findings) -> None:
    """Filters share a file out, so a row that none keeps would go unseen."""
    claimed: defaultdict[Source, set[int]] = defaultdict(set)
    for table in tables:
        if table.plan.keep:
            claimed[table.plan.source].update(table.body.row_number.tolist())
    for table in tables:
        if table.plan.keep and not table.plan.drop:
            rows = body_of(table.whole, table.plan.header_rows, table.plan.first_row).row_number
            if rest := sorted(set(rows.tolist()) - claimed[table.plan.source]):
                findings.notices.append(
                    f"{table.name}: no filter keeps {counted(len(rest), 'row')}, from row {rest[0]}"
                )


def _agents(
    table: RecognisedTable, axes: dict[int, Axis], draft: Draft, findings: Findings
) -> dict[int, Array]:
    """By side, the agent of each row, or of each column of a grid."""
    if table.plan.rows == "either":
        (axis,) = axes.values()
        agents = {side: draft.sides[side].take_all(axis.names) for side in (0, 1)}
        for row in np.flatnonzero((agents[0] < 0) & (agents[1] < 0)).tolist():
            findings.unknown(axis.place(row), draft.sides[1], axis.names[row])
        return agents
    agents = {side: axis.agents(draft.sides[side], findings) for side, axis in axes.items()}
    if table.plan.rows == "pairs":
        agents = {s: np.append(agents[s], np.int32(-1))[axes[s].of_row] for s in (0, 1)}
        opinions.check_repeated_pairs(table, agents, findings)
    return agents


def _opinions(
    table: RecognisedTable, agents: dict[int, Array], side: int, draft: Draft, findings: Findings
) -> Opinions:
    if table.plan.rows == "pairs":
        return opinions.pairs(table, agents, side, findings)
    if table.columns("value"):
        return opinions.grid(table, agents, side, findings)
    return opinions.choices(table, agents[side], draft.sides[1 - side], findings)


def _read_capacities(
    table: RecognisedTable, agents: dict[int, Array], draft: Draft, findings: Findings
) -> None:
    for side, own in agents.items():
        seats = draft.capacities[side]
        if table.plan.rows == "pairs":
            columns = table.columns(f"{SIDES[side]} capacity")
            capacities.read_column(table.body, columns, own, seats, findings)
        elif side == table.side or table.plan.rows == "either":
            # A table that serves both sides has its faults reported once.
            heard = findings if side == table.side else Findings()
            capacities.read_column(table.body, table.columns("capacity"), own, seats, heard)
        elif table.capacity_row is not None:
            row, columns = table.capacity_row, table.columns("value")
            cells = row.within(columns)
            agent = dict(zip(columns, own.tolist(), strict=True))
            owner = np.array([agent[column] for column in row.column[cells].tolist()], int)
            capacities.read_counts(row, cells, owner, seats, findings)


def _read_merit(
    table: RecognisedTable, agents: dict[int, Array], draft: Draft, findings: Findings
) -> None:
    for column in table.columns("merit", "merit rank"):
        body, side = table.body, table.side
        cells = body.within([column])
        merit = np.full(len(body), np.nan)
        merit[body.row[cells]] = numbers(body, cells, "a number", findings)
        for row in np.flatnonzero(np.isnan(merit)).tolist():
            findings.fault(body.place(row, column), "the merit is missing", "give a number")
        order = rounded_order(np.nan_to_num(merit))
        keys = np.full(len(draft.sides[side]), len(body), np.int64)
        order = order.max() - order if table.roles[column].kind == "merit" else order
        keys[agents[side][agents[side] >= 0]] = order[agents[side] >= 0]
        draft.common_order[1 - side] = keys


def _read_emails(table: RecognisedTable, axis: Axis, agents: Array, emails: list[str]) -> None:
    columns = table.columns("email")
    texts = table.body.column_texts(columns[0]) if columns else axis.names
    if columns or (texts and "@" in texts[0]):
        for agent, text in zip(agents.tolist(), texts, strict=True):
            if "@" in text and agent >= 0:
                emails[agent] = text.strip()


def _fill(
    draft: Draft, gathered: tuple[list[Opinions], ...], plan: Plan, findings: Findings
) -> None:
    if not any(gathered):
        raise InputError(f"{draft.name}: no column holds preferences; give one such a role")
    left, right = (Opinions.joined(own) if own else None for own in gathered)
    if left and left.score is not None and len(left.score):
        draft.keep_incidental("weights", Weights(left.owner, left.partner, left.score))
    is_paired = left and right and np.array_equal(left.owner, right.partner)
    if (
        left
        and right
        and is_paired
        and np.array_equal(left.partner, right.owner)
        and not any(plan.unlisted_last)
    ):
        draft.pairs = (left.owner, right.owner), (left.key, right.key)
    for side, own in enumerate((left, right)):
        whose = plural(draft.sides[side].roster.noun)
        if own and draft.common_order[side] is not None:
            raise InputError(f"the {whose} have both lists and a merit column; keep one")
        if own and not draft.pairs:
            draft.entries[side] = own.entries(len(draft.sides[side]))
        capacities.report_gaps(draft, side, findings)
    if plan.right_capacity is not None:
        draft.capacities[1][draft.capacities[1] < 0] = plan.right_capacity


def _account(table: RecognisedTable, draft: Draft) -> str:
    plan, nouns = table.plan, [plural(side.roster.noun) for side in draft.sides]
    if plan.rows == "pairs":
        clauses = [
            f"{_MEANING[str(plan.values[s])]} by the {nouns[s]} in "
            + table.called(table.columns(f"{SIDES[s]} value")[0])
            for s in table.raters
        ]
        return f"{table.name} as pairs, with {' and '.join(clauses)}{table.ignoring()}"
    has_seats = table.columns("capacity") or table.capacity_row
    if table.columns("value"):
        what = " and ".join(
            f"the {possessive(nouns[s])} {_MEANING[str(plan.values[s])]}, a "
            f"{'row' if (s == table.side) != plan.source.turned else 'column'} each"
            for s in table.raters
        )
        what += ", and capacities" if has_seats else ""
    elif table.raters:
        what = f"the {possessive(nouns[table.side])} choices{' and capacities' * bool(has_seats)}"
    else:
        what = "capacities" if has_seats else f"the list of {nouns[table.side]}"
    for kind, said in (("minimum", "minimums"), ("supervisor", "supervisors"), ("slot", "slots")):
        what += f", {said}" * bool(table.columns(kind))
    for column in table.columns("wishes", "vetoes", "favourites", "open to"):
        kind = table.roles[column].kind
        what += f", {table.called(column)} as {'a condition' if kind == 'open to' else kind}"
    for column in table.columns("merit", "merit rank"):
        best = "higher" if table.roles[column].kind == "merit" else "lower"
        what += f", with the {nouns[1 - table.side]} preferring a {best} {table.called(column)}"
    if plan.words:
        worth = [f"{quoted(w)} = {'no' if v is None else f'{v:g}'}" for w, v in plan.words.items()]
        what += f" ({listed(worth)})"
    return f"{table.name} as {what}{table.ignoring()}"
