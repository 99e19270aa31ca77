"""The History page, and the buttons of every page: undo, stop, and those of a waiting change."""

from typing import Any

from ..forms import Form, Query, referred
from ..workspace import Workspace
from . import choose
from .common import matching_text


def show(space: Workspace, query: Query) -> dict[str, Any]:
    """All of it on one page, to be printed. A search keeps what concerns one person."""
    sought, rows = matching_text(query), []
    name = referred(query.get("name", ""))
    for number, entry in enumerate(space.round.history, 1):
        moved = [own for own in entry.moved if sought in own[0].casefold()]
        moved = [own for own in moved if own[0] == name] if name else moved
        if not (sought or name) or moved or (name.casefold() or sought) in entry.what.casefold():
            rows.append((number, entry, moved))
    return {"rows": rows, "about": name}


def undo(space: Workspace, _: Form) -> None:
    space.undo()


def stop(space: Workspace, _: Form) -> None:
    space.runner.stop()


def confirm(space: Workspace, _: Form) -> None:
    space.confirm()


def drop(space: Workspace, _: Form) -> None:
    space.drop()


def mend(space: Workspace, form: Form) -> str | None:
    space.mend(int(form["remedy"]))
    return choose.compare(space, {}) if space.state.matching is None else None


ACTIONS = (undo, stop, confirm, drop, mend)
