"""The first page: the rounds that are kept."""

from dataclasses import replace
from typing import Any

from ...rounds.round import Round
from ..forms import Form, Paged, Query, new_name
from ..state import State
from ..workspace import Workspace


def show(space: Workspace, query: Query) -> dict[str, Any]:
    return {"kept": Paged.of(space.shelf.rounds(), query), "folder": str(space.shelf.folder)}


def home(space: Workspace) -> str:
    """Where the work on the open round goes on."""
    if space.round.next_inputs is not None or space.state.markets is None:
        return "files"
    return "files" if space.state.matching is None else "results"


def open_round(space: Workspace, form: Form) -> str:
    if (path := space.shelf.find(form["round"])) != space.path:
        space.open_file(path)
    return home(space)


def new_round(space: Workspace, _: Form) -> str:
    if space.round.history or space.round.inputs:
        space.open(Round(), None)
    return "files"


def delete_round(space: Workspace, form: Form) -> str:
    path = space.shelf.find(form["round"])
    if path == space.path:
        space.runner.end()
        space.runner.require_idle()
        space.start(State(Round()), None)
    space.shelf.delete(path)
    return "rounds"


def name_round(space: Workspace, form: Form) -> None:
    if (title := new_name(form["title"])) != space.round.title:
        space.edit(f"Called the round “{title}”", replace(space.round, title=title))


ACTIONS = (open_round, new_round, delete_round, name_round)
