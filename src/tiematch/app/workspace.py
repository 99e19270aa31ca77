"""The round that is open, and the only ways in which it changes. Each change is saved at once."""

import secrets
from dataclasses import replace
from pathlib import Path
from threading import Condition
from typing import NamedTuple

from ..errors import InputError, NoStableMatching
from ..explain import moves
from ..explain.moves import Move
from ..model.market import Market
from ..reading.tables import files
from ..rounds import round_file
from ..rounds.round import Delta, Round
from .intake import Intake
from .remedies import Remedy, remedies
from .running import Run, Runner
from .shelf import Shelf
from .state import State

MOST_MOVES_RECORDED = 2_000
_STATES_KEPT_FOR_UNDO = 3


class Waiting(NamedTuple):
    """A change that is not part of the round yet: one to confirm, or one with no allocation."""

    what: str
    state: State
    effect: str = ""
    moved: tuple[Move, ...] = ()
    refusal: str = ""
    remedies: tuple[Remedy, ...] = ()


class Workspace:
    """Hold `lock` to read or change it."""

    def __init__(self, shelf: Shelf) -> None:
        self.shelf, self.lock = shelf, Condition()
        self.runner = Runner(self.lock, self._failed)
        self.message = ""
        """Shown once."""
        self.revision = ""
        """Each form carries it, so that one from a page which is out of date is known."""
        self.start(State(Round()), None)

    def start(self, state: State, path: Path | None) -> None:
        """With no path, the round gets one in the data folder when there is something to save."""
        self.state, self.path, self.unsaved = state, path, ""
        self.waiting: Waiting | None = None
        self.worked_out: dict[object, object] = {}
        """What pages keep for as long as the round is open."""
        self._before: list[State] = []
        self._intake = Intake()
        self._touch()

    @property
    def round(self) -> Round:
        return self.state.round

    @property
    def intake(self) -> Intake:
        """The files that the Files page is about."""
        own = self.round
        now = (own.inputs, own.answers)
        now = now if own.next_inputs is None else (own.next_inputs, own.next_answers)
        if now != (self._intake.files, self._intake.answers):
            self._intake = Intake(*now)
        return self._intake

    @intake.setter
    def intake(self, intake: Intake) -> None:
        """So that files which were just read need not be read again."""
        self._intake = intake

    def open(self, saved: Round, path: Path | None) -> None:
        """The round that was open is saved already."""
        self.runner.end()
        self.runner.require_idle()
        if self.unsaved:
            raise InputError("the open round could not be saved; download it before you leave it")
        self.start(State(Round()).made_for(saved).with_saved_result(), path)
        if path and path.exists():
            self.shelf.note_opened(path)
        else:
            self._save()
        if saved.attempt:
            later = self.state.made_for(saved.attempt.applied(saved))
            if "result" in saved.attempt.values:
                self.propose(saved.attempt.what, later.with_saved_result(), must_ask=True)
            else:
                self._solve(saved.attempt.what, later, must_ask=True)

    def open_file(self, path: Path) -> None:
        self.open(round_file.parsed(files.load(path)), path)

    def edit(self, what: str, later: Round, filed: Market | None = None) -> None:
        """For a change that cannot move anyone."""
        self.require_settled()
        self.commit(what, self.state.made_for(later, filed).with_result_of(self.state))

    def change(
        self, what: str, later: Round, filed: Market | None = None, by_hand: bool = False
    ) -> None:
        """Any result is brought up to date. `by_hand`, few move, and it must be confirmed."""
        self.require_settled()
        if later == self.round:
            raise InputError("that is so already")
        state = self.state.made_for(later, filed)
        if self.state.matching is None:
            self.commit(what, state)
        else:
            self._solve(what, state.continuing(self.state, by_hand), by_hand)

    def _solve(self, what: str, state: State, must_ask: bool) -> None:
        markets = state.markets
        assert markets is not None

        def work(run: Run) -> None:
            try:
                found = state.with_found(state.round.solved(markets.whole, run.report))
            except NoStableMatching as refusal:
                self.refuse(what, state, refusal)
            else:
                self.propose(what, found, must_ask)

        self.runner.start("Working out the change", work)
        self._hold(Waiting(what, state))

    def refuse(self, what: str, state: State, refusal: NoStableMatching) -> None:
        text, ways = refusal.explanation.text, tuple(remedies(state, refusal.explanation))
        with self.lock:
            self._hold(Waiting(what, state, refusal=text, remedies=ways))

    def propose(self, what: str, found: State, must_ask: bool = False) -> None:
        """It is asked about if anyone who takes part would lose a place that was announced."""
        effect, moved = self._effect(found)
        held = set(self.round.announced or ()) & set(self.round.result or ())
        losing = {name for name, _ in held.difference(found.round.result or ())}
        with self.lock:
            if must_ask or losing.difference(found.round.changes.withdrawn):
                self._hold(Waiting(what, found, effect, moved))
            else:
                self.commit(what, found, effect, moved)

    def _effect(self, later: State) -> tuple[str, tuple[Move, ...]]:
        before, after = self.state.matching, later.matching
        if after is None or after is before:
            return "", ()
        headline = later.outcome.headline
        if before is None:
            return headline, ()
        moved = tuple(moves.moves(before, after))
        return moves.cost(before, after, len(moved)), moved

    def confirm(self) -> None:
        if self.waiting is None or self.waiting.state.matching is None:
            raise InputError("no change is waiting to be confirmed")
        self.commit(*self.waiting[:4])

    def mend(self, number: int) -> None:
        self.runner.require_idle()
        assert self.waiting is not None
        what, remedy = self.waiting.what, self.waiting.remedies[number]
        later = replace(self.waiting.state.round, changes=remedy.changes)
        state, what = self.waiting.state.made_for(later), f"{what}. {remedy.label}"
        if self.state.matching is not None:
            self._solve(what, state.continuing(self.state, remedy.holds_places), False)
        else:
            self.commit(what, state)

    def drop(self) -> None:
        """The change that is waiting."""
        self.runner.end()
        self._hold(None)

    def _hold(self, waiting: Waiting | None) -> None:
        attempt = waiting and Delta.between(waiting.what, self.round, waiting.state.round)
        is_a_change = attempt and attempt.values and self.state.matching is not None
        own = replace(self.round, attempt=attempt if is_a_change else None)
        self.waiting, self.state = waiting, replace(self.state, round=own)
        self._save()

    def _failed(self, message: str) -> None:
        self.message = message
        if self.waiting:
            self.message += f"\nThis change was not made: {self.waiting.what}"
            self._hold(None)

    def commit(
        self, what: str, later: State, effect: str = "", moved: tuple[Move, ...] = ()
    ) -> None:
        own = self.round.followed_by(later.round, what, effect, moved[:MOST_MOVES_RECORDED])
        self._before = [*self._before, self.state][-_STATES_KEPT_FOR_UNDO:]
        self.state, self.waiting = replace(later, round=own), None
        self._save()

    def improve(self, before: State, what: str, found: State) -> None:
        """While the first search runs, each better result takes the place of the one before."""
        revision, self.state, self._before = self.revision, before, []
        self.commit(what, found, found.outcome.headline)
        self.revision = revision

    def undo(self) -> None:
        self.require_settled()
        if not self.round.undo:
            raise InputError("there is nothing to undo")
        earlier = self.round.undone()
        known = self._before.pop() if self._before else None
        state = known or self.state.made_for(earlier).with_saved_result()
        effect, moved = self._effect(state)
        self.state = replace(state, round=self.round.undone(effect, moved[:MOST_MOVES_RECORDED]))
        self._save()

    def require_settled(self) -> None:
        self.runner.require_idle()
        if self.waiting and self.round.attempt:
            raise InputError("another change is waiting; settle that first, at the top of the page")

    def _save(self) -> None:
        self._touch()
        if not (self.round.history or self.round.inputs):
            return
        if self.path and self.shelf.is_changed_by_another(self.path):
            self.message = f"another program has changed {self.path}, so this is saved as a copy"
            self.path = None
        self.path = self.path or self.shelf.new_path(self.round.title)
        try:
            self.shelf.put(self.path, self.round)
            self.unsaved = ""
        except InputError as error:
            self.unsaved = str(error)

    def _touch(self) -> None:
        self.revision = secrets.token_hex(6)
