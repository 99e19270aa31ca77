"""The Seats page: the projects and supervisors, their numbers, and what there is demand for."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...explain import popularity
from ...model.facade import core
from ...model.market import Market
from ...rounds.changes import PROJECT_KEYS, SUPERVISOR_KEYS
from ...rounds.relisting import NewProject
from ...words import listed, plural
from ..forms import Form, Paged, Query, new_name, one_of_them, reference, whole
from ..sentences import groupings
from ..workspace import Workspace
from .common import markets_of, matching_text, with_changes
from .people import MOST_LISTED, attributes_in

_WORDS = {"capacity": "seats", "minimum": "minimum", "may_close": "may close"}


def show(space: Workspace, query: Query) -> dict[str, Any]:
    markets, sought = markets_of(space), matching_text(query)
    market = markets.edited
    projects = [row for row in popularity.table(market) if sought in row.name.casefold()]
    heads = [own for own in _supervisors(market).items() if sought in own[0].casefold()]
    return {
        "closing": _closing(market),
        "overview": popularity.overview(markets.whole),
        "projects": Paged.of(projects, query),
        "supervisors": Paged.of(heads, query, "staff"),
        "scale": max((max(row.first, row.capacity) for row in projects), default=1) or 1,
        "names": list(map(str, market.right[:MOST_LISTED])),
        "staff": list(_supervisors(market))[:MOST_LISTED],
        "facts": {
            name: values
            for name, values in groupings(core(market).rules.facts.sides[1]).items()
            if not set(values) <= _supervisors(market).keys()
        },
    }


def _supervisors(market: Market) -> dict[str, dict[str, Any]]:
    data = core(market)
    staff = data.rules.supervisors.arguments(data.rosters)["supervisors"]
    return {str(name): {"minimum": 0} | own for name, own in staff.items()}


def _closing(market: Market) -> set[str]:
    return {
        str(name) for name, may in zip(market.right, core(market).may_close, strict=True) if may
    }


def set_seats(space: Workspace, form: Form) -> None:
    market, changes = markets_of(space).edited, space.round.changes
    closing, said = _closing(market), list[str]()
    projects = {
        r.name: r._asdict() | {"may_close": r.name in closing} for r in popularity.table(market)
    }
    edits = {"project": dict(changes.projects), "supervisor": dict(changes.supervisors)}
    for kind, now, keys in (
        ("project", projects, PROJECT_KEYS),
        ("supervisor", _supervisors(market), SUPERVISOR_KEYS),
    ):
        for name, own in now.items():
            for key, value in _values(form, kind, name, keys).items():
                if value != own[key]:
                    edits[kind][name] = {**edits[kind].get(name, {}), key: value}
                    said.append(f"{name}: {_WORDS[key]} {_called(value)}")
    if said:
        later = with_changes(space, projects=edits["project"], supervisors=edits["supervisor"])
        space.change(f"Set {listed(said, 30)}", later)


def _values(form: Form, kind: str, name: str, keys: tuple[str, ...]) -> Mapping[str, Any]:
    """Nothing for a row that is not on the page. A supervisor with a blank limit has none."""
    texts = {key: form.get(f"{kind}:{key}:{reference(name)}") for key in keys}
    if texts["capacity"] is None:
        return {}
    found: dict[str, Any] = {"minimum": whole(texts["minimum"] or "0", f"the minimum of {name}")}
    is_open = kind == "supervisor" and not texts["capacity"].strip()
    found["capacity"] = None if is_open else whole(texts["capacity"], f"the seats of {name}")
    return found | ({"may_close": bool(texts["may_close"])} if "may_close" in keys else {})


def _called(value: object) -> str:
    return {"True": "yes", "False": "no", "None": "unlimited"}.get(str(value), str(value))


def set_all_seats(space: Workspace, form: Form) -> None:
    market, seats, edits = (
        markets_of(space).edited,
        whole(form["seats"]),
        space.round.changes.projects,
    )
    projects = {str(n): {**edits.get(str(n), {}), "capacity": seats} for n in market.right}
    what = f"Set the seats of all {plural(market.side_names[1])} to {seats:,}"
    space.change(what, with_changes(space, projects=projects))


def add_project(space: Workspace, form: Form) -> None:
    market, changes = markets_of(space).edited, space.round.changes
    name = new_name(form["name"], [*market.right, *changes.renamed])
    head = form.get("supervisor", "").strip()
    known = {other.casefold(): other for other in _supervisors(market)}
    head = head and known.get(head.casefold(), new_name(head))
    facts = list(core(market).rules.facts.sides[1].attributes)
    later = with_changes(
        space,
        new_projects=changes.new_projects | {name: NewProject(head, attributes_in(form, facts))},
        projects=changes.projects | {name: {"capacity": whole(form["seats"], "the seats")}},
    )
    space.change(f"Added {name}", later)


def _project(space: Workspace, form: Form) -> str:
    market = markets_of(space).edited
    return one_of_them(form["project"], market.right, market.side_names[1])


def rename_project(space: Workspace, form: Form) -> None:
    old, changes = _project(space, form), space.round.changes
    others = [name for name in markets_of(space).edited.right if str(name) != old]
    new = new_name(form["name"], others + [a for a, b in changes.renamed.items() if b != old])
    if new == old:
        raise InputError("that is its name already")
    space.edit(f"Renamed {old} to {new}", space.round.with_name(old, new))


def cancel_project(space: Workspace, form: Form) -> None:
    name, changes = _project(space, form), space.round.changes
    if name in changes.cancelled:
        rest = tuple(other for other in changes.cancelled if other != name)
        space.change(f"Brought back {name}", with_changes(space, cancelled=rest))
        return
    gone = changes.renaming(name, name)
    force = tuple(pair for pair in changes.force if pair[1] not in gone)
    later = replace(changes, cancelled=(*changes.cancelled, name), force=force)
    space.change(f"Cancelled {name}", replace(space.round, changes=later))


ACTIONS = (set_seats, set_all_seats, add_project, rename_project, cancel_project)
