"""A module for each page: `show` gives its template's values, and `ACTIONS` has its buttons.

An action takes the workspace and a form. It gives the page to show next, or None for the same one.
"""

from collections.abc import Callable
from typing import Any

from ..forms import Form
from ..workspace import Workspace
from . import choose, files, history, letters, people, person, results, rounds, rules, seats

Action = Callable[[Workspace, Form], str | None]
_IN_ORDER = (rounds, files, people, seats, rules, choose, results, letters, history, person)
PAGES: dict[str, Any] = {module.__name__.rpartition(".")[2]: module for module in _IN_ORDER}
ACTIONS: dict[str, Action] = {a.__name__: a for page in PAGES.values() for a in page.ACTIONS}
FROM_ANY_PAGE = (rounds.open_round, rounds.new_round, rounds.delete_round, history.stop)
"""These name all that they act on, so they are safe on a page that is out of date."""


def open_pages(space: Workspace) -> list[str]:
    state, found = space.state, ["rounds", "files"]
    if state.markets:
        found += ["people", "person", "seats", "rules", "choose"]
    if state.matching is not None:
        found += ["results", "letters"]
    return [*found, "history"] if state.round.history else found
