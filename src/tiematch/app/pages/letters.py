"""The Letters page: announce the result, write to everyone, and download it all."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...explain import letter_text
from ...model.matching import Matching
from ...report import letters as printed
from ...report.page import page as report
from ...words import counted
from ...writing import results
from ...writing.write import matching_bytes
from ..forms import Form, Query, one_of_them
from ..state import State
from ..workspace import Workspace


def _matching(state: State) -> Matching:
    if state.matching is None:
        raise InputError("there is no result yet; choose one first")
    return state.matching


def _text(state: State) -> str:
    return state.round.letter or letter_text.DEFAULT_TEXT


def _changed(state: State) -> list[int]:
    assert state.markets is not None
    people = state.markets.person
    return sorted(people[name] for name in state.changed_since_announced if name in people)


def show(space: Workspace, query: Query) -> dict[str, Any]:
    state = space.state
    try:
        shown = preview(space, query)
    except InputError as error:
        shown = str(error)
    return {
        "text": _text(state),
        "preview": shown,
        "placeholders": letter_text.placeholders(_matching(state).market),
        "changed": len(_changed(state)),
    }


def preview(space: Workspace, query: Query) -> str:
    state, who = space.state, query.get("who", "").strip()
    matching = _matching(state)
    market, agent = matching.market, (_changed(state) or [0])[0]
    if who and state.markets:
        agent = state.markets.person[one_of_them(who, market.left, market.side_names[0])]
    text = letter_text.checked(query.get("text") or _text(state), market)
    return "".join(letter_text.composed(matching, text, [agent][: len(market.left)]))


def set_letter(space: Workspace, form: Form) -> None:
    text = letter_text.checked(form["text"].replace("\r\n", "\n"), _matching(space.state).market)
    if text != _text(space.state):
        space.edit("Changed the text of the letters", replace(space.round, letter=text))


def announce(space: Workspace, _: Form) -> None:
    own, places = space.round, counted(len(_matching(space.state)), "place")
    what = f"Announced {places}"
    if own.announced is not None:
        what = f"Announced the changes, to {len(space.state.changed_since_announced):,} more"
    space.edit(what, replace(own, announced=own.result, told_of_none=space.state.unplaced))


def _table(ending: str, agents: Callable[[State], Any]) -> Callable[[State], bytes]:
    return lambda state: results.as_letters(_matching(state), ending, _text(state), agents(state))


def _page(agents: Callable[[State], Any]) -> Callable[[State], bytes]:
    return lambda state: printed.page(_matching(state), _text(state), agents(state)).encode()


DOWNLOADS: dict[str, Callable[[State], bytes]] = {
    "result.xlsx": lambda state: matching_bytes(_matching(state), ".xlsx"),
    "result.csv": lambda state: matching_bytes(_matching(state), ".csv"),
    "result.html": lambda state: report(_matching(state), None).encode(),
    "letters.csv": _table(".csv", lambda _: None),
    "letters.xlsx": _table(".xlsx", lambda _: None),
    "letters.html": _page(lambda _: None),
    "changed-letters.csv": _table(".csv", _changed),
    "changed-letters.xlsx": _table(".xlsx", _changed),
    "changed-letters.html": _page(_changed),
}
ACTIONS = (set_letter, announce)
