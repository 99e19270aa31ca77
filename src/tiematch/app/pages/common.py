"""What several pages need of the open round."""

from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...rounds.round import Round
from ..state import Markets
from ..workspace import Workspace


def markets_of(space: Workspace) -> Markets:
    if space.state.markets is None:
        raise InputError("there are no files yet; start with those")
    return space.state.markets


def with_changes(space: Workspace, **values: Any) -> Round:
    return replace(space.round, changes=replace(space.round.changes, **values))


def matching_text(query: Any) -> str:
    """What a search box asks for."""
    return str(query.get("q", "")).strip().casefold()
