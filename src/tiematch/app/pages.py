"""What each page shows. Long lists come a page at a time."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from jinja2 import ChoiceLoader, Environment, PackageLoader

from ..api import comparing
from ..errors import InputError
from ..explain import claims, comparisons, reasons, summary
from ..explain import popularity as demand
from ..model.facade import core
from ..model.market import sizes
from ..reading.plan import AGENT_ROLES, IGNORED, TablePlan
from ..reading.tables.header import body_of, column_keys, headings
from ..report import drawing, rendering
from .intake import Intake
from .workspace import Step, Workspace

ROWS_A_PAGE = 50
MOST_COLUMNS = 40
MOST_CHOICES = 300
_FIRST_ROWS = 4
Query = Mapping[str, str]


class Paged(NamedTuple):
    rows: Sequence[Any]
    number: int
    last: int
    total: int

    @classmethod
    def of(cls, rows: Sequence[Any], query: Query, least: int = 1) -> "Paged":
        count = -(-max(len(rows), least) // ROWS_A_PAGE)
        number = min(max(_number(query, "page") or 1, 1), count)
        return cls(rows[(number - 1) * ROWS_A_PAGE :][:ROWS_A_PAGE], number, count, len(rows))


def _number(query: Query, name: str) -> int | None:
    text = query.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None


def files(space: Workspace, _: Query) -> dict[str, Any]:
    intake = space.intake
    reading, tables = intake.reading, []
    for plan in reading.plan.tables if reading.plan else ():
        with suppress(InputError):
            tables.append(_first_rows(intake, plan))
    return {
        "intake": intake,
        "reading": reading,
        "sizes": reading.market and sizes(reading.market),
        "tables": tables,
        "roles": [role for role in AGENT_ROLES if role != "filter"],
    }


def _first_rows(intake: Intake, plan: TablePlan) -> dict[str, Any]:
    table = intake.inquiry.sources.table(plan.source)
    body, header = (
        body_of(table, plan.header_rows, plan.first_row),
        headings(table, plan.header_rows),
    )
    top = body.rows(0, _FIRST_ROWS)
    keys = column_keys(header, sorted({*header, *top.used_columns}))
    others = {"choices": "choice", "values": "value"}.get(plan.other_columns, IGNORED)
    shown = list(keys)[:MOST_COLUMNS]
    return {
        "name": table.name,
        "count": len(body),
        "more": len(keys) - len(shown),
        "columns": [(keys[c], str(plan.columns.get(keys[c], others))) for c in shown],
        "rows": [[top.cells(row).get(c, "") for c in shown] for row in range(len(top))],
    }


def rules(space: Workspace, query: Query) -> dict[str, Any]:
    assert space.draft is not None
    market = space.draft.market
    projects = list(enumerate(demand.table(market)))
    heads = list(enumerate(market.rules.get("supervisors", {}).items()))
    longest = max(len(projects), len(heads), 1)
    return {
        "nouns": market.side_names,
        "closing": set(map(str, market.rules.get("may_close", ()))),
        "overview": demand.overview(market),
        "projects": Paged.of(projects, query, longest),
        "supervisors": Paged.of(heads, query, longest),
        "scale": max((max(row.first, row.capacity) for _, row in projects), default=1) or 1,
    }


def choose(space: Workspace, _: Query) -> dict[str, Any]:
    found, ways = comparing.merged(space.found), comparing.unbeaten(space.found)
    current = next((r for r in ways if space.step and r.matching is space.step.matching), None)
    rows = []
    for row in found:
        way = current.names[0] if current and current.names[0] in row.names else row.names[0]
        is_current = bool(current and way == current.names[0])
        rows.append((comparisons.cells(row), comparisons.MEANINGS[way], way, is_current))
    return {
        "headings": comparisons.HEADINGS,
        "rows": rows,
        "notes": comparisons.notes(found) if found else [],
        "chart": drawing.stacks(found) if found else "",
    }


def _result(step: Step) -> dict[str, Any]:
    matching = step.matching
    return {
        "headline": summary.headline(matching),
        "lines": summary.allocation_lines(matching),
        "guarantee": summary.guarantee(matching, True),
        "findings": claims.findings(matching),
        "nouns": matching.market.side_names,
    }


def adjust(space: Workspace, query: Query) -> dict[str, Any]:
    step = space.step
    assert step is not None
    names, places, moved = step.draft.market.left, step.places, dict(step.moved)
    sought, show = query.get("q", "").strip(), query.get("show", "")
    agents: Sequence[int] = list(moved) if show == "moved" else range(len(names))
    agents = [a for a in agents if not places[a]] if show == "unplaced" else agents
    if text := sought.casefold():
        agents = [a for a in agents if text in f"{names[a]}\0{places[a]}".casefold()]
    agent = _number(query, "agent")
    agent = agents[0] if agent is None and sought and len(agents) == 1 else agent
    return _result(step) | {
        "people": Paged.of(agents, query),
        "names": names,
        "moved": moved,
        "sought": sought,
        "show": show,
        "person": _person(step, agent) if agent is not None and agent < len(names) else None,
    }


def _person(step: Step, agent: int) -> dict[str, Any]:
    market, changes = step.draft.market, step.draft.round.changes
    name, (start, partner, rank) = str(market.left[agent]), core(market).written[0]
    account, span = reasons.accountant(step.matching).account(0, agent), slice(*start[agent:][:2])
    choices = [
        {
            "number": other,
            "name": market.right[other],
            "rank": place,
            "is_held": market.right[other] in account.partners,
            "is_pinned": (name, str(market.right[other])) in changes.force,
            "is_forbidden": (name, str(market.right[other])) in changes.forbid,
        }
        for other, place in zip(partner[span].tolist(), rank[span].tolist(), strict=True)
    ]
    return {
        "number": agent,
        "name": name,
        "lines": account.text.splitlines(),
        "choices": choices[:MOST_CHOICES],
        "is_withdrawn": name in changes.withdrawn,
    }


def finish(space: Workspace, _: Query) -> dict[str, Any]:
    assert space.step is not None
    return _result(space.step)


PAGES: dict[str, Callable[[Workspace, Query], dict[str, Any]]] = {
    page.__name__: page for page in (files, rules, choose, adjust, finish)
}


def open_pages(space: Workspace) -> list[str]:
    return list(PAGES)[: 5 if space.step else 3 if space.draft else 1]


@cache
def environment() -> Environment:
    report = rendering.environment()
    assert report.loader is not None
    return report.overlay(loader=ChoiceLoader([PackageLoader(__package__), report.loader]))


def page(name: str, space: Workspace, query: Query) -> str:
    """A message is shown once."""
    message, space.message = space.message, ""
    return (
        environment()
        .get_template(f"{name}.html")
        .render(
            PAGES[name](space, query),
            space=space,
            page=name,
            pages=PAGES,
            open_pages=open_pages(space),
            message=message.splitlines(),
        )
    )
