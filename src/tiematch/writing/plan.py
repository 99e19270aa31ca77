"""A plan as TOML, with comments for the person who will edit it."""

import json
import os
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..errors import InputError
from ..reading.plan import Plan, Question, Role, Source, TablePlan
from ..reading.plan_file import UNACCEPTABLE
from ..reading.rules_file import merged
from ..reading.tables.header import body_of, column_keys, headings
from ..reading.tables.sources import Sources
from ..sides.names import DEFAULT_NOUNS, SIDES
from ..words import CONTROL, shown

ENDINGS = (".toml",)
_OPENING = """\
# A tiematch plan: how these files are read. Give it to any command in their place.
# Paths start from this file's folder. Rows are numbered as a spreadsheet shows them.
#
# A column's role is one of these:
#   name               several are joined, as for a first and a last name
#   choice 1, ...      names in one cell are tied; so are columns with the same number
#   list               a whole list in one cell, best first
#   value of NAME      a rank or a score, or one of the table's words
#   capacity           how many partners this row's agent may have
#   merit, merit rank  one order for the whole other side: higher is better, or lower is
#   minimum            the fewest partners it must have
#   may close, supervisor, supervisor capacity, slot    in the right side's table
#   projects           in a table with rows = "supervisors", beside capacity, minimum and choices
#   open to HEADING    in the right side's table: the values of that column which it admits
#   vetoes, favourites agents of the other side who are refused, or (on the right) taken first
#   wishes             agents of the left side whom this one would like to be with
#   time, email, id    these choose among repeated submissions
#   filter, ignored
# In a list of pairs: left name, right name, left value, right value, right capacity.
"""
_ROWS = {
    "left": "each row is an agent of the left side",
    "right": "each row is an agent of the right side",
    "either": "each row is an agent of one side or the other",
    "pairs": "each row is a pair",
    "supervisors": "each row is a supervisor",
}
_OTHERS = {
    "refused": 'a column that is not listed is an error; or "ignored"',
    "ignored": "a column that is not listed plays no part",
    "choices": "cells under no heading are further choices, left to right",
    "values": "any other heading names an agent, with values below",
}
Alternatives = Callable[[Question], list[tuple[str, Plan | None]]]
"""For each answer, how it is given, and the plan that it leads to."""


def relative_to(folder: str, sources: Sources) -> Callable[[str], str]:
    def path_of(label: str) -> str:
        file = sources.file(label)
        if file.path in ("", "/dev/stdin"):
            raise InputError(f"{file.name}: a plan names files; save this as one first")
        try:
            return os.path.relpath(os.path.realpath(file.path), os.path.realpath(folder)).replace(
                os.sep, "/"
            )
        except ValueError:  # On another drive.
            return file.path

    return path_of


def encoded(
    plan: Plan,
    sources: Sources,
    path_of: Callable[[str], str],
    alternatives: Alternatives | None = None,
) -> bytes:
    lines = [_OPENING, *_settings(plan)]
    body = list(_body(plan, sources, path_of))
    for question in plan.questions:
        place = "" if question.place is None else f"{question.place}: "
        lines += ["", "[[questions]]", _line("open", place + question.text)]
        lines += _comment("The plan below is a guess. If it is right, delete this block.")
        for said, other in (alternatives(question) if alternatives else [])[1:]:
            fresh = _changes(plan, other, path_of) if other else []
            if 0 < len(fresh) <= 4:
                lines += [*_comment(f"Or, for {said}, make these changes:"), *fresh]
            else:
                lines += _comment(f"Or write the plan again with {said}.")
    remarks = [line for remark in plan.remarks for line in _comment(f"Note: {remark}.")]
    return "\n".join([*lines, *[""] * bool(remarks), *remarks, *body, ""]).encode()


def _changes(plan: Plan, other: Plan, path_of: Callable[[str], str]) -> list[str]:
    """Empty unless the other plan differs only by new values for some lines."""

    def parts(own: Plan) -> list[tuple[str, dict[str, str]]]:
        found = [("the top", [*_settings(own), *_whole(own, path_of)])]
        for table in own.tables:
            lines = [*_source(table.source, path_of), *_table(table), *_words(table)]
            lines += [_line(key, str(role)) for key, role in table.columns.items()]
            found.append((table.source.sheet or os.path.basename(table.source.file), lines))
        bare = [(name, [line.rpartition("  # ")[0] or line for line in own]) for name, own in found]
        return [(name, {line.rpartition(" = ")[0]: line for line in own}) for name, own in bare]

    old, new = parts(plan), parts(other)
    if [(name, set(lines)) for name, lines in old] != [(name, set(lines)) for name, lines in new]:
        return []
    return [
        f"#     {line}    (for {shown(name)})"
        for (name, before), (_, after) in zip(old, new, strict=True)
        for key, line in after.items()
        if line != before[key]
    ]


def _settings(plan: Plan) -> Iterator[str]:
    extended = {(False, False): "neither", (True, False): "left", (False, True): "right"}
    yield _line("version", plan.version)
    if not plan.whole:
        yield _line(
            "side_names", plan.side_names or DEFAULT_NOUNS, "what one agent of each side is called"
        )
    yield _line(
        "unlisted_last",
        extended.get(plan.unlisted_last, "both"),
        'whose lists end in a tie of all they left out: "left", "right" or "both"',
    )
    rules = merged(plan.rules)
    closing = rules.pop("may_close", False)
    tables = [table for table in plan.tables if table.rows != "left"]
    if plan.may_close or closing or any(Role("minimum") in t.columns.values() for t in tables):
        yield _line(
            "may_close",
            plan.may_close or closing,
            "whether each may have nobody instead of its minimum",
        )
    if plan.right_capacity is not None:
        yield _line("right_capacity", plan.right_capacity, "the seats of each right agent")
    yield from (_line(key, value) for key, value in rules.items() if not _are_blocks(value))


def _are_blocks(value: Any) -> bool:
    return bool(value) and isinstance(value, list) and all(isinstance(own, dict) for own in value)


def _body(plan: Plan, sources: Sources, path_of: Callable[[str], str]) -> Iterator[str]:
    for key, value in merged(plan.rules).items():
        for rule in value if _are_blocks(value) else ():
            yield from ("", f"[[{key}]]", *(_line(name, own) for name, own in rule.items()))
    for side, corrections in zip(SIDES, plan.corrections, strict=True):
        yield from _section(f"corrections.{side}", corrections)
    yield from _whole(plan, path_of)
    for table in plan.tables:
        yield from ("", "[[tables]]", *_source(table.source, path_of), *_table(table))
        yield from ("", "[tables.columns]", *_columns(table, sources))
        yield from _words(table)
        yield from _section("tables.slots", table.slots)
        yield from _section("tables.repeated", table.repeated)
        yield from _section("tables.keep", table.keep)
        yield from _section("tables.drop", table.drop)


def _whole(plan: Plan, path_of: Callable[[str], str]) -> Iterator[str]:
    if plan.whole:
        yield from (
            "",
            "[market]",
            *_source(plan.whole.source, path_of),
            _line("format", plan.whole.format),
        )
        if plan.whole.supervisors is not None:
            yield _line("supervisors", path_of(plan.whole.supervisors))
        if plan.whole.capacity_column is not None:
            yield _line(
                "capacity_column", plan.whole.capacity_column, "whether a capacity follows the name"
            )


def _words(table: TablePlan) -> Iterator[str]:
    words = {
        w: UNACCEPTABLE if v is None else int(v) if v % 1 == 0 else v
        for w, v in table.words.items()
    }
    yield from _section("tables.words", words)


def _source(source: Source, path_of: Callable[[str], str]) -> Iterator[str]:
    yield _line("file", path_of(source.file))
    for name in ("sheet", "encoding", "delimiter", "steps", "turned"):
        if value := getattr(source, name):
            yield _line(name, value, "its columns are read as rows" * (name == "turned"))


def _table(table: TablePlan) -> Iterator[str]:
    yield _line("rows", table.rows, _ROWS[table.rows])
    yield _line("header_rows", table.header_rows)
    yield _line("first_row", table.first_row)
    if table.numbered_from is not None:
        yield _line("numbered_from", table.numbered_from, "no column names the rows")
    kinds = {f"{side}_values": kind for side, kind in zip(SIDES, table.values, strict=True) if kind}
    for name, kind in (
        kinds.items()
        if kinds.keys() > {"left_values"}
        else zip(["values"], kinds.values(), strict=False)
    ):
        yield _line(name, kind, '"ranks" if 1 is best, "scores" if higher is better')
    if kinds and table.rows != "pairs":
        yield _line("raters", table.raters, 'whose opinions they are: "rows" or "columns"')
    if table.zero_acceptable is not None:
        yield _line("zero_acceptable", table.zero_acceptable, "whether 0 is a value like any other")
    if table.capacity_row is not None:
        yield _line("capacity_row", table.capacity_row, "this row has the columns' capacities")
    for name in ("unknown_names", "repeated_names", "skip_rows"):
        if (value := getattr(table, name)) not in ("refused", ()):
            yield _line(name, value)
    yield _line("other_columns", table.other_columns, _OTHERS[table.other_columns])


def _columns(table: TablePlan, sources: Sources) -> Iterator[str]:
    cells = sources.table(table.source)
    top = body_of(cells, table.header_rows, table.first_row).rows(0, 3)
    keys = column_keys(headings(cells, table.header_rows), top.used_columns)
    rows = [top.cells(row) for row in range(len(top))]
    examples = {key: " | ".join(row[c] for row in rows if c in row) for c, key in keys.items()}
    for key, role in table.columns.items():
        example = examples.get(key, "")
        yield _line(key, str(role), example if len(example) <= 50 else example[:47] + "...")


def _section(title: str, values: Mapping[str, Any]) -> Iterator[str]:
    if values:
        yield from ("", f"[{title}]", *(_line(key, value) for key, value in values.items()))


def _line(key: str, value: Any, comment: str = "") -> str:
    """JSON's strings, numbers and lists are TOML's too, once control characters are escaped."""
    name = key if re.fullmatch("[a-z_]+", key) else _literal(key)
    return f"{name} = {_literal(value)}" + (f"  # {shown(comment)}" if comment else "")


def _literal(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_line(str(key), own) for key, own in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, float):
        return repr(value)
    text = json.dumps(value, ensure_ascii=False)
    return CONTROL.sub(
        lambda found: f"\\u{ord(found[0]):04x}", text.encode(errors="replace").decode()
    )


def _comment(text: str) -> list[str]:
    return [
        f"# {line}"
        for line in textwrap.wrap(shown(text), 96, break_on_hyphens=False, break_long_words=False)
    ]
