"""One side's opinions in one table, from choices, a grid or a list of pairs."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Array, int32, offsets, owners
from ...engine.graph import Entries, sort_entries
from ...errors import InputError, Option, Place, Problem
from ...sides.names import SIDES
from ...sides.scores import rounded_order
from ...words import listed, quoted
from ..findings import REPEATED_NAMES, Findings
from ..tables.cells import cleaned, folded, folded_all
from ..tables.numbers import numbers
from ..tables.table import Table
from . import ties
from .name_matcher import NameMatcher
from .recognised import RecognisedTable

TWO_VALUES = re.compile(r"\s*+[(\[]?\s*([0-9]+)\s*[,;/|]\s*([0-9]+)\s*+[)\]]?\s*")


class Opinions(NamedTuple):
    """An entry for each acceptable partner. A smaller key is better."""

    owner: Array
    partner: Array
    key: Array
    score: Array | None = None
    """As it was written, if it is the left side's."""

    @classmethod
    def joined(cls, parts: list["Opinions"]) -> "Opinions":
        if len(parts) == 1:
            return parts[0]
        owner, partner, key = map(np.concatenate, zip(*(own[:3] for own in parts), strict=True))
        scores = [own.score for own in parts if own.score is not None]
        return cls(
            owner, partner, key, np.concatenate(scores) if len(scores) == len(parts) else None
        )

    def of_known_agents(self) -> "Opinions":
        kept = (self.owner >= 0) & (self.partner >= 0)
        score = None if self.score is None else self.score[kept]
        return Opinions(self.owner[kept], self.partner[kept], self.key[kept], score)

    def entries(self, owner_count: int) -> Entries:
        return sort_entries(self.owner, self.partner, self.key, owner_count)[0]


def choices(
    table: RecognisedTable,
    rows: Array,
    other: NameMatcher,
    findings: Findings,
    columns: list[int] | None = None,
) -> Opinions:
    """`rows` has each row's agent. By default, all the columns of choices are read."""
    body, is_list = table.body, bool(table.columns("list"))
    columns = columns or table.columns("list") or table.columns("choice")
    cells = body.within(columns)
    if blanks := {folded(word) for word, worth in table.plan.words.items() if worth is None}:
        is_blank = np.array([text in blanks for text in folded_all(body.texts)])
        cells = cells[~is_blank[body.code[cells]]]
    codes = body.code[cells]
    sizes, partners, steps = _names_by_code(body, cells, other, is_list, findings)
    start = offsets(sizes[codes])
    owner = owners(start)
    item = (offsets(sizes)[codes] - start[:-1])[owner] + np.arange(len(owner), dtype=np.int32)
    if is_list:
        key = steps[item]
    else:
        number = np.zeros(max(columns) + 1, np.int32)
        number[columns] = [int(table.roles[column].detail) for column in columns]
        key = number[body.column[cells]][owner]
    return Opinions(rows[body.row[cells]][owner], partners[item], key)


def _names_by_code(
    body: Table, cells: Array, other: NameMatcher, is_list: bool, findings: Findings
) -> tuple[Array, Array, Array]:
    """How many agents each text names; then those agents, and their ties' places in the text."""
    codes = np.flatnonzero(np.bincount(body.code[cells], minlength=len(body.texts)))
    texts = list(map(body.texts.__getitem__, codes.tolist()))
    cell, partners, odd = ties.plainly_split(texts, other, is_list)
    steps = np.arange(len(cell)) - np.searchsorted(cell, cell) if is_list else 0 * cell
    more, faults, blanks = [], {}, []
    for at in odd.tolist():
        try:
            groups = ties.ordered(texts[at], other) if is_list else [ties.tie(texts[at], other)]
        except ties.Unreadable as fault:
            groups, unknown = ties.known_in(texts[at], other, is_list)
            is_whole = body.name not in findings.dropping and len(unknown) < 2
            faults[int(codes[at])] = (
                [fault] if is_whole or not unknown else [ties.Unreadable(other, n) for n in unknown]
            )
        if groups == [[]]:
            blanks.append(quoted(cleaned(texts[at])))
        more += [(at, agent, step) for step, group in enumerate(groups) for agent in group]
    for at in cells[np.isin(body.code[cells], list(faults))].tolist() if faults else ():
        for found_fault in faults[int(body.code[at])]:
            found_fault.record(body.place_of(at), findings)
    if blanks:
        findings.notices.append(f"{body.name}: read {listed(blanks)} as no choice")
    findings.notices += [
        f"{body.name}: {quoted(text)} is read as one name, not a tie"
        for text in ties.names_like_ties(texts, other)
    ]
    if more:
        found = np.concatenate([np.stack([cell, partners, steps], 1), more])
        cell, partners, steps = found[np.argsort(found[:, 0], kind="stable")].T
    return np.bincount(codes[cell], minlength=len(body.texts)), int32(partners), int32(steps)


def grid(
    table: RecognisedTable, agents: dict[int, Array], side: int, findings: Findings
) -> Opinions:
    """`agents` has, by side, the agent of each row or of each column of values."""
    body, columns = table.body, table.columns("value")
    cells = body.within(columns)
    of_column = np.zeros(max(columns) + 1, np.int32)
    of_column[columns] = agents[1 - table.side]
    at = {
        table.side: agents[table.side][body.row[cells]],
        1 - table.side: of_column[body.column[cells]],
    }
    if table.plan.raters == "both":
        body = one_of_two(body, int(side != table.side))
    listed_, keys, scores = _keys(table, body, cells, side, findings)
    return Opinions(at[side][listed_], at[1 - side][listed_], keys, scores)


def one_of_two(body: Table, which: int) -> Table:
    """With each cell such as "1, 2" cut down to its first or its second number."""
    found = map(TWO_VALUES.fullmatch, body.texts)
    return replace(
        body, texts=[f[1 + which] if f else t for f, t in zip(found, body.texts, strict=True)]
    )


def pairs(
    table: RecognisedTable, agents: dict[int, Array], side: int, findings: Findings
) -> Opinions:
    """`agents` has, by side, the agent of each row; -1 for a blank."""
    body = table.body
    cells = body.within(table.columns(f"{SIDES[side]} value"))
    listed_, keys, scores = _keys(table, body, cells, side, findings)
    is_full = len(keys) == len(body)
    owner, partner = (
        agents[s] if is_full else agents[s][body.row[cells[listed_]]] for s in (side, 1 - side)
    )
    if side == table.raters[0] and min(owner.min(initial=0), partner.min(initial=0)) < 0:
        for at in np.flatnonzero((owner < 0) | (partner < 0)).tolist():
            (column,) = table.columns(f"{SIDES[side if owner[at] < 0 else 1 - side]} name")
            row = int(body.row[cells[listed_][at]])
            if column not in body.cells(row):
                findings.fault(body.place(row, column), "the name is missing", "fill it in")
    whole = (owner >= 0) & (partner >= 0)
    if whole.all():
        return Opinions(owner, partner, keys, scores)
    return Opinions(
        owner[whole], partner[whole], keys[whole], None if scores is None else scores[whole]
    )


def check_repeated_pairs(
    table: RecognisedTable, agents: dict[int, Array], findings: Findings
) -> None:
    """A repeat that says the same again is left for the market to drop."""
    rows = np.flatnonzero((agents[0] >= 0) & (agents[1] >= 0))
    keys = agents[0][rows].astype(np.int64) << 32 | agents[1][rows]
    if np.diff(np.sort(keys)).all():
        return
    order, body = np.argsort(keys, kind="stable"), table.body
    columns = table.columns("left value", "right value")
    for at in np.flatnonzero(np.diff(keys[order]) == 0).tolist():
        one, other = rows[order[at : at + 2]].tolist()
        said = [[folded(body.cells(row).get(c, "")) for c in columns] for row in (one, other)]
        if said[0] != said[1]:
            cause = f"row {body.row_number[one]} has this pair with other numbers"
            place = body.place(other, table.columns("left name")[0])
            findings.snag(REPEATED_NAMES, Problem(cause, place, "keep one"))


def _keys(
    table: RecognisedTable, body: Table, cells: Array, side: int, findings: Findings
) -> tuple[Array, Array, Array | None]:
    """Whether each cell makes its pair acceptable; the keys of those that do, and their scores."""
    plan = table.plan
    values = numbers(body, cells, "a rank or a score", findings, plan.words)
    listed_, zero = ~np.isnan(values), values == 0
    if zero.any() and not plan.zero_acceptable:
        if plan.zero_acceptable is None and plan.values[side] == "ranks":
            raise InputError(zero_problem(body.place_of(cells[zero.argmax()])))
        listed_ &= ~zero
    kept = values if listed_.all() else values[listed_]
    if np.abs(kept).max(initial=0) < 2**31 and (kept == np.rint(kept)).all():
        keys = kept = kept.astype(np.int64)
    else:
        keys = rounded_order(kept)
    if plan.values[side] == "ranks":
        return listed_, keys, None
    return listed_, keys.max(initial=0) - keys, None if side else kept


def zero_problem(place: Place) -> Problem:
    options = (
        Option("zero_acceptable", False, "not acceptable"),
        Option("zero_acceptable", True, "the best"),
    )
    return Problem("a rank of 0 may mean not acceptable, or be the best", place, options=options)
