"""Who is on each side.

A side is the agents whose opinions are given. If it has none, it is those that a grid rates; or
else those of its own tables, such as one of capacities. Any other name is then a misspelling,
unless it stands in a table of that side that has all the rest: it is an agent that nobody chose.
"""

from collections import Counter
from collections.abc import Sequence

from ...errors import InputError
from ...sides.names import SIDES, Name
from ...words import listed, quoted
from ..findings import Findings
from ..plan import Plan
from ..tables.cells import folded, folded_all, without_point
from .agents import Axis
from .lone_names import spelt_in
from .name_matcher import NameMatcher
from .recognised import RecognisedTable

Named = list[tuple[RecognisedTable, dict[int, Axis]]]


def side_of(side: int, tables: Named, plan: Plan, findings: Findings) -> NameMatcher:
    having = [(table, axes[side]) for table, axes in tables if side in axes]
    facts = [(table, axis) for table, axis in having if not table.raters]
    raters = [(table, axis) for table, axis in having if side in table.raters]
    rated = [(table, axis) for table, axis in having if table.raters == (1 - side,)]
    grids = [(table, axis) for table, axis in rated if table.plan.rows != "pairs"]
    declaring = raters or grids or facts[:1] or rated
    if raters and all(table.plan.rows == "pairs" for table, _ in raters + rated):
        declaring = raters + rated
    if not declaring:
        names = _mentioned(side, tables, plan)
        return NameMatcher(names, plan.side_names[side], plan.corrections[side])
    first = declaring[0][1]
    facts = [(table, axis) for table, axis in facts if axis is not first]
    names, keys = list(first.names), first.keys if facts or declaring[1:] else set()
    for table, axis in declaring[1:]:
        for position, key in enumerate(folded_all(axis.names)):
            if key not in keys:
                names.append(axis.names[position])
            elif table.plan.rows != "pairs" and raters:
                cause = f"{quoted(axis.names[position])} has a list already"
                findings.fault(axis.place(position), cause, "delete one, or rename one")
        keys = keys | axis.keys
    for table, axis in facts:
        if table.plan.rows != "either" and keys < axis.keys:
            idle = [name for name in axis.names if folded(name) not in keys]
            names, keys = names + idle, axis.keys
            findings.notices.append(f"{table.name}: no list has {listed(list(map(quoted, idle)))}")
    corrected = set(map(folded, plan.corrections[side]))
    if corrected and declaring[0][0].plan.rows == "pairs":
        names = [name for name in names if folded(name) not in corrected]
    typed = _as_names(names, declaring[0][0].body.integers)
    return NameMatcher(typed, plan.side_names[side], plan.corrections[side])


def _mentioned(side: int, tables: Named, plan: Plan) -> list[str]:
    """For a side with no table: the names in the other's lists, each as most often spelled."""
    if not side or plan.right_capacity is None:
        raise InputError(f"the plan has no table of the {SIDES[side]} side; add one")
    spellings: dict[str, Counter[str]] = {}
    for table, _ in tables:
        columns = table.columns("choice", "list")
        texts = table.body.texts_of(table.body.within(columns))
        for key, own in spelt_in(texts, bool(table.columns("list")), len(columns)).items():
            spellings.setdefault(key, Counter()).update(own)
    corrected = set(map(folded, plan.corrections[side]))
    return [times.most_common(1)[0][0] for key, times in spellings.items() if key not in corrected]


def _as_names(texts: list[str], integers: frozenset[str]) -> Sequence[Name]:
    """`1.0` is agent 1 where all are whole numbers; a data frame's integers stay integers."""
    if integers and integers.issuperset(texts):
        return list(map(int, texts))
    if not texts or not texts[0].lstrip("-")[:1].isdigit() or "".join(texts).isalnum():
        return texts
    plain = list(map(without_point, texts))
    whole = all(text.lstrip("-").isdigit() for text in plain)
    return plain if whole and len(set(plain)) == len(plain) else texts
