"""The top of each table, with the role of each column and the roles that it could have."""

from contextlib import suppress
from typing import NamedTuple

from ..errors import InputError
from ..reading.plan import IGNORED, PAIR_ROLES, Source, TablePlan
from ..reading.tables.header import body_of, column_keys, headings
from ..reading.tables.table import Table
from ..words import plural
from .forms import Paged, Query, referred
from .intake import NOUNS, Intake

COLUMNS_A_PAGE = 25
_FIRST_ROWS = 4
_MOST_CHOICES_OFFERED = 200


class Column(NamedTuple):
    key: str
    role: str
    words: str
    cells: list[str]


class Shown(NamedTuple):
    name: str
    label: str
    """What an answer calls it."""
    row_count: int
    columns: Paged
    header_row: int | None
    first_row: int
    has_values: bool
    is_recoded: bool
    chosen: Column | None
    """The column whose role is being changed."""
    roles: dict[str, str]


def shown_tables(intake: Intake, query: Query) -> list[Shown]:
    plan, found = intake.reading.plan, list[Shown]()
    nouns = plan.side_names if plan else NOUNS
    with suppress(InputError):
        if plan:
            own = [(intake.inquiry.sources.table(table.source), table) for table in plan.tables]
        else:
            own = [_unread(*outline) for outline in intake.inquiry.outlines(intake.given)]
        facts = [
            k for _, t in own if t.rows == "left" for k, r in t.columns.items() if r == IGNORED
        ]
        for number, (table, table_plan) in enumerate(own):
            found.append(_shown(table, table_plan, nouns, facts, number, query))
    return found


def _unread(label: str, table: Table) -> tuple[Table, TablePlan]:
    top = int(table.row_number[0])
    return table, TablePlan(Source(label), "left", {}, (top,), top + 1, label=label)


def _shown(
    table: Table, plan: TablePlan, nouns: tuple[str, str], facts: list[str], at: int, query: Query
) -> Shown:
    body = body_of(table, plan.header_rows, plan.first_row)
    header, top = headings(table, plan.header_rows), body.rows(0, _FIRST_ROWS)
    keys = column_keys(header, sorted({*header, *body.used_columns}))
    rows = [top.cells(row) for row in range(len(top))]
    page = Paged.of(list(keys), query, f"columns{at}", COLUMNS_A_PAGE)
    columns = []
    for column in page.rows:
        key = keys[column]
        rest = {"choices": "further choice", "values": f"value of {key}"}
        role = str(plan.columns.get(key) or rest.get(plan.other_columns, IGNORED))
        words = _roles(plan, nouns, facts, key, 0).get(role, role)
        columns.append(Column(key, role, words, [row.get(column, "") for row in rows]))
    wanted = referred(query.get("column", "")) if query.get("table") == str(at) else None
    chosen = next((column for column in columns if column.key == wanted), None)
    roles = _roles(plan, nouns, facts, chosen.key, len(keys)) if chosen else {}
    if chosen:
        roles.setdefault(chosen.role, chosen.words)
    return Shown(
        table.name,
        plan.label or table.name,
        len(body),
        page._replace(rows=columns),
        max(plan.header_rows, default=None),
        plan.first_row,
        any(plan.values) and not plan.words,
        bool(plan.source.encoding),
        chosen,
        roles,
    )


def _roles(
    plan: TablePlan, nouns: tuple[str, str], facts: list[str], key: str, choices: int
) -> dict[str, str]:
    """As an answer spells each, and as the page does."""
    left, right = nouns
    if plan.rows == "pairs":
        said = (role.replace("left", left).replace("right", right) for role in PAIR_ROLES)
        return {r: words for r, words in zip(PAIR_ROLES, said, strict=True) if r != "filter"}
    others = plural(right if plan.rows == "left" else left)
    found = {"name": "name", "ignored": "kept, not used", "list": "all choices, in order"}
    found[f"value of {key}"] = "rank or score"
    found["capacity"] = "places wanted" if plan.rows == "left" else "seats"
    found["minimum"] = "minimum"
    if plan.rows == "left":
        found |= {"email": "email", "id": "id", "time": "time sent", "wishes": "friend to be with"}
        found |= {"merit": "priority, highest first", "merit rank": "priority, lowest first"}
    if plan.rows == "right":
        found |= {"supervisor": "supervisor", "supervisor capacity": "supervisor's limit"}
        found |= {"may close": "may close", "slot": "slot", "favourites": f"{others} taken first"}
        found |= {f"open to {fact}": f"open to these values of {fact}" for fact in facts[:30]}
    if plan.rows == "supervisors":
        found["projects"] = f"their {plural(right)}"
    else:
        found["vetoes"] = f"{others} refused"
    numbers = range(1, min(choices, _MOST_CHOICES_OFFERED) + 1)
    return found | {f"choice {n}": f"choice {n}" for n in numbers}
