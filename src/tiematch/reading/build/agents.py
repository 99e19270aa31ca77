"""The agents that a table names: down its rows, across its headings, or in a list of pairs."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...engine.arrays import Array
from ...errors import Option, Place
from ...sides.names import SIDES
from ...words import listed, quoted
from ..findings import Findings, Repeat
from ..tables.cells import cleaned, cleaned_all, folded, folded_all
from . import identity
from .name_matcher import NameMatcher
from .recognised import RecognisedTable
from .submissions import Submissions

_MANY_NAMESAKES = 5
_PUNCTUATION = re.compile(r"[\W_]+")


@dataclass
class Axis:
    """One side's names in one table, each once."""

    names: list[str]
    place: Callable[[int], Place]
    of_row: Array | None = None
    """In a list of pairs, the position of each row's name; -1 for a blank."""

    @cached_property
    def keys(self) -> set[str]:
        return set(folded_all(self.names))

    def agents(self, side: NameMatcher, findings: Findings) -> Array:
        """The agent that each name stands for. Those that stand for none are recorded."""
        if side.roster.names == tuple(self.names):
            return np.arange(len(self.names), dtype=np.int32)
        agents = side.take_all(self.names)
        for position in np.flatnonzero(agents < 0).tolist():
            findings.unknown(self.place(position), side, self.names[position])
        return agents


def axes_of(
    table: RecognisedTable, others: list[RecognisedTable], findings: Findings
) -> dict[int, Axis]:
    """By side. It drops from the table the rows that a later submission replaces."""
    if table.plan.rows == "pairs":
        return _pair_axes(table, others, findings)
    axes = {table.side: _row_axis(table, others, findings)}
    if columns := table.columns("value"):
        names = [cleaned(table.roles[column].detail) for column in columns]
        axes[1 - table.side] = Axis(names, lambda at: table.place_of_heading(columns[at]))
        for group in _repeated(names, others, table.name, findings):
            findings.fault(
                table.place_of_heading(columns[group[1]]),
                f"{quoted(names[group[1]])} has a column already",
                "delete one, or rename it if it is another agent",
            )
    return axes


def _row_axis(table: RecognisedTable, others: list[RecognisedTable], findings: Findings) -> Axis:
    body, columns = table.body, table.columns("name")
    names = table.names_in(body)
    if not columns:
        return Axis(names, lambda row: body.place(row, 0))
    kept = np.fromiter(map(bool, names), bool, len(names))
    said = {*table.columns("choice", "list", "value", "capacity")}
    for row in np.flatnonzero(~kept).tolist():
        if body.cells(row).keys() & said:
            findings.fault(body.place(row, columns[0]), "the name is missing", "fill it in")
    submissions, nameless = Submissions(table, findings), int((~kept).sum())
    names = identity.with_slips_mended(
        table, names, lambda name: _used_apart([name], others), findings
    )
    groups = _repeated(names, others, table.name, findings)
    if table.raters and not table.columns("slot"):
        written = set(names)
        groups = [
            own
            for rows in groups
            for own in _namesakes_parted(table, rows, names, others, findings)
        ]
        shared = len(written - set(names))
        submissions.names_are_common = shared >= _MANY_NAMESAKES and not identity.identifiers(table)
    for rows in groups:
        kept[rows] = False
        if table.columns("slot"):
            table.session_rows, kept[rows[0]] = body, True
        elif (heading := table.likely_slots()) and not table.columns("time"):
            findings.fault(
                body.place(rows[1], columns[0]),
                f"{quoted(names[rows[0]])} has a row already",
                "delete one, or rename it if it is another agent",
                Option("answer", f"{heading}=slot", "a row for each session"),
            )
            kept[rows[0]] = True
        else:
            kept[submissions.latest(rows, [names[row] for row in rows])] = True
    if not kept.all():
        reason = "merged with another row of the same agent"
        table.keep_rows(kept, reason)
        table.left_out[reason] -= nameless
        table.left_out["left out for having no name"] += nameless
        names = [names[row] for row in np.flatnonzero(kept).tolist()]
    return Axis(names, lambda row: table.body.place(row, columns[0]))


def _namesakes_parted(
    table: RecognisedTable,
    rows: list[int],
    names: list[str],
    others: list[RecognisedTable],
    findings: Findings,
) -> list[list[int]]:
    """It renames those who are different people, and gives the rows that are still repeats."""
    name = names[rows[0]]
    told, marks = table.for_repeats_of(name), identity.telling_apart(table, rows)
    numbers = table.body.row_number[rows].tolist()
    if told == "different people":
        is_by_id = identity.identifiers(table) and told == table.plan.repeated_names
        if not marks or not (is_by_id or len(set(marks)) == len(rows)):
            marks = [f"row {number}" for number in numbers]
    # Another table that uses the bare name cannot say which of them it means.
    elif told != table.plan.repeated_names or (marks and _used_apart([name], others)):
        marks = None
    findings.repeats.append(Repeat(table, name, numbers, bool(marks)))
    if marks is None:
        return [rows]
    people = defaultdict(list)
    for row, mark in zip(rows, marks, strict=True):
        names[row] = f"{name} ({mark})"
        people[names[row]].append(row)
    findings.notices.append(_kept_apart(table.name, list(people)))
    return [own for own in people.values() if len(own) > 1]


def _repeated(
    names: list[str], others: list[RecognisedTable], where: str, findings: Findings
) -> list[list[int]]:
    """The positions that name one agent. Spellings differ only if another table uses each."""
    keys = folded_all(names)
    if len(set(keys)) == len(keys):
        return []
    alike = defaultdict(list)
    for position, key in enumerate(keys):
        alike[key].append(position)
    alike.pop("", None)
    groups = []
    for positions in alike.values():
        spellings = list(dict.fromkeys(names[position] for position in positions))
        if len(spellings) > 1 and _used_apart(spellings, others):
            findings.notices.append(_kept_apart(where, spellings))
            groups += [[p for p in positions if names[p] == spelling] for spelling in spellings]
        else:
            groups.append(positions)
    return [group for group in groups if len(group) > 1]


def _used_apart(spellings: list[str], others: list[RecognisedTable]) -> bool:
    return any(other.mentions.issuperset(spellings) for other in others)


def _kept_apart(where: str, spellings: list[str]) -> str:
    return f"{where}: {listed(list(map(quoted, spellings)))} are taken to be different agents"


def _pair_axes(
    table: RecognisedTable, others: list[RecognisedTable], findings: Findings
) -> dict[int, Axis]:
    if table.plan.repeated_names.endswith("stands"):
        _keep_one_row_a_pair(table)
    body, columns, codes = table.body, [], []
    for side in SIDES:
        columns += table.columns(f"{side} name")
        cells = body.within(columns[-1:])
        codes.append(np.full(len(body), -1, np.int32))
        codes[-1][slice(None) if len(cells) == len(body) else body.row[cells]] = body.code[cells]

    def axis(side: int) -> Axis:
        names, at = _pair_side(table, codes[side], codes[1 - side], others, findings)
        return Axis(names, lambda i: body.place(int(np.argmax(at == i)), columns[side]), at)

    return {side: axis(side) for side in (0, 1)}


def _keep_one_row_a_pair(table: RecognisedTable) -> None:
    named = (table.body.column_texts(column) for column in table.columns("left name", "right name"))
    rows = list(enumerate(zip(*map(folded_all, named), strict=True)))
    order = rows[::-1] if table.plan.repeated_names == "first stands" else rows
    kept = np.zeros(len(rows), bool)
    kept[list({pair: row for row, pair in order}.values())] = True
    table.keep_rows(kept, "left out for repeating a pair")


def _pair_side(
    table: RecognisedTable,
    codes: Array,
    partners: Array,
    others: list[RecognisedTable],
    findings: Findings,
) -> tuple[list[str], Array]:
    """The names in order of appearance, and the position of each row's."""
    texts = table.body.texts
    first = np.full(len(texts) + 1, len(codes))
    first[codes[::-1]] = np.arange(len(codes))[::-1]
    used = np.flatnonzero(first[:-1] < len(codes))
    used = used[np.argsort(first[used])]
    names = cleaned_all([texts[code] for code in used.tolist()])
    agent = np.full(len(texts) + 1, -1, np.int32)
    agent[used] = np.arange(len(used))
    if len(set(folded_all(names))) < len(names):
        names = _merged(table, names, agent[codes], partners, others, findings)
        number = {name: i for i, name in enumerate(dict.fromkeys(names))}
        agent[used] = [number[name] for name in names]
        names = list(number)
    _note_near_twins(table, names, findings)
    return names, agent[codes]


def _note_near_twins(table: RecognisedTable, names: list[str], findings: Findings) -> None:
    """No other file vouches for these names, so a slip in one would make a new agent unseen."""
    if "".join(names).isalnum():
        return
    alike = defaultdict(list)
    for name in names:
        alike[_PUNCTUATION.sub("", name)].append(name)
    groups = [group for key, group in alike.items() if len(group) > 1 and not key.isdigit()]
    findings.notices += [_kept_apart(table.name, group) for group in groups[:3]]


def _merged(
    table: RecognisedTable,
    names: list[str],
    agents: Array,
    partners: Array,
    others: list[RecognisedTable],
    findings: Findings,
) -> list[str]:
    """Spellings that fold alike are one agent, unless two of them have the same partner."""
    alike: defaultdict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    keys = list(map(folded, names))
    for agent, partner in zip(agents.tolist(), partners.tolist(), strict=True):
        if agent >= 0:
            met = alike[keys[agent]][names[agent]]
            met.append(cleaned(table.body.texts[partner]) if partner >= 0 else "")
    usual: dict[str, str] = {}
    changes = []
    for met_by in alike.values():
        spellings, sets = list(met_by), list(map(set, met_by.values()))
        if len(spellings) == 1:
            continue
        share = sum(map(len, sets)) > len(set[str]().union(*sets))
        if share or _used_apart(spellings, [o for o in others if o.plan.rows != "pairs"]):
            findings.notices.append(_kept_apart(table.name, spellings))
        else:
            commonest = max(spellings, key=lambda spelling: len(met_by[spelling]))
            usual |= dict.fromkeys(spellings, commonest)
            changes += [f"{quoted(s)} as {quoted(commonest)}" for s in spellings if s != commonest]
    if changes:
        findings.notices.append(f"{table.name}: read {listed(changes, 4)}")
    return [usual.get(name, name) for name in names]
