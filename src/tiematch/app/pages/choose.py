"""The Choose page: the allocations worth choosing among, side by side."""

from dataclasses import dataclass, field, replace
from typing import Any

from ...api import comparing
from ...errors import InputError, NoStableMatching
from ...explain import comparisons
from ...model.comparison import Alternative
from ...model.facade import core
from ...report import drawing
from ...words import capitalised
from ..forms import Form, Query, whole
from ..running import Run
from ..state import State
from ..workspace import Workspace
from .common import markets_of

_MOST_PLACED = "most placed"


@dataclass
class Compared:
    state: State
    """The round as it was compared, with the seed that was used."""
    rows: list[Alternative] = field(default_factory=list)
    is_picked: bool = False
    was_stopped: bool = False


def compared(space: Workspace) -> Compared | None:
    """None once the round has changed so that the rows are no longer of it."""
    found = space.worked_out.get(Compared)
    is_current = isinstance(found, Compared) and found.state.markets is space.state.markets
    return found if is_current and isinstance(found, Compared) else None


def show(space: Workspace, _: Query) -> dict[str, Any]:
    own = compared(space)
    if own is None or not own.rows:
        return {"rows": [], "was_stopped": False}
    ways, found = comparing.unbeaten(own.rows), comparing.merged(own.rows)
    current = next((row.names[0] for row in ways if row.matching is space.state.matching), None)
    titled = type(found)(replace(row, names=_titles(row, own.rows)) for row in found)
    headings, *cells = comparisons.grid(titled)
    picks = [current if current in row.names else row.names[0] for row in found]
    return {
        "headings": headings,
        "rows": [
            (own_cells, comparisons.MEANINGS[str(way)], way, way == current)
            for own_cells, way in zip(cells, picks, strict=True)
        ],
        "notes": comparisons.notes(found),
        "chart": drawing.stacks(titled),
        "was_stopped": own.was_stopped,
    }


def _titles(row: Alternative, rows: list[Alternative]) -> tuple[str, ...]:
    """A row is called "most placed" only if no other places more."""

    def title(name: str) -> str:
        proof = core(row.matching).proof
        if proof is not None and proof.ended_by == "interrupt":
            return "the search that you stopped"
        is_beaten = name == _MOST_PLACED and any(other.placed > row.placed for other in rows)
        return "stable, with places first" if is_beaten else name

    return tuple(dict.fromkeys(map(title, row.names)))


def compare(space: Workspace, form: Form) -> str:
    """A round with no result takes the usual way as it goes. Any other keeps the result it has."""
    space.require_settled()
    market, before = markets_of(space).whole, space.state
    seed = whole(form["seed"], "the seed") if "seed" in form else space.round.seed
    later = replace(space.round, seed=seed, earlier=None, keeps_first=False)
    own = space.worked_out[Compared] = Compared(before.made_for(later))

    def work(run: Run) -> None:
        try:
            for row in comparing.alternatives(market, later.request(market), run.report):
                _hand_in(space, own, row, before)
        except NoStableMatching as refusal:
            space.refuse("Looked for an allocation", own.state, refusal)
        finally:
            own.was_stopped = run.is_stopped

    space.waiting = None
    space.runner.start("Looking for better allocations", work)
    return "choose"


def _hand_in(space: Workspace, own: Compared, row: Alternative, before: State) -> None:
    usual = comparing.suggested([*own.rows, row])
    is_taken = before.matching is None and usual.matching is not space.state.matching
    found = _state_with(own, usual) if is_taken else None
    if found:
        _ = found.outcome  # So that no page waits for it.
    with space.lock:
        own.rows.append(row)
        if found and not own.is_picked:
            space.improve(before, _chose(usual, own), found)


def _state_with(own: Compared, row: Alternative) -> State:
    options = {name: row.options[name] for name in ("aims", "stability")}
    if core(row.matching.market).choosing.is_undefined:
        options["stability"] = "auto"  # It was not chosen, so it goes with the rule that forced it.
    return replace(own.state, round=replace(own.state.round, **options)).with_found(row.matching)


def _chose(row: Alternative, own: Compared) -> str:
    return f"Chose “{capitalised(_titles(row, own.rows)[0])}”, with seed {own.state.round.seed}"


def pick(space: Workspace, form: Form) -> str:
    if (own := compared(space)) is None:
        raise InputError("the round has changed since these were found; compare again")
    row = {row.names[0]: row for row in comparing.unbeaten(own.rows)}[form["way"]]
    own.is_picked = True
    space.runner.stop()
    space.require_settled()
    if row.matching is not space.state.matching:
        later = replace(space.round, seed=own.state.round.seed, earlier=None, keeps_first=False)
        now = replace(own, state=replace(own.state, round=later))
        space.propose(_chose(row, own), _state_with(now, row))
    return "results"


ACTIONS = (compare, pick)
