"""All that the app remembers: the files, the round being edited, its results, and the one run."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from threading import RLock, Thread

from ..api import comparing, solving
from ..errors import BudgetExceeded, InputError, NoStableMatching
from ..explain import moves
from ..explain.notices import our_fault
from ..model.comparison import Alternative
from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching
from ..model.request import DEFAULT_AIMS, LOTTERIES
from ..reading.tables import files
from ..reading.tables.files import File
from ..rounds import round_file
from ..rounds.changes import Changes
from ..rounds.opening import market_of_round
from ..rounds.round_file import Round
from .intake import Intake


@dataclass(frozen=True, eq=False)
class Draft:
    """A round, with the files that it came from and the market that it makes."""

    intake: Intake
    round: Round
    market: Market


@dataclass(frozen=True, eq=False)
class Step:
    """One result. Undo goes back to `before`."""

    draft: Draft
    matching: Matching
    what: str
    before: "Step | None" = None

    @cached_property
    def places(self) -> list[str]:
        return moves.places(self.matching)

    @cached_property
    def moved(self) -> list[moves.Move]:
        return moves.moves(self.before.matching, self.matching) if self.before else []

    @cached_property
    def cost(self) -> str:
        return (
            moves.cost(self.before.matching, self.matching, len(self.moved)) if self.before else ""
        )

    @property
    def saved(self) -> Round:
        proof = core(self.matching).proof
        was_stopped = proof.ended_by == "interrupt" if proof else self.draft.round.was_stopped
        result = tuple((str(left), str(right)) for left, right in self.matching)
        return replace(self.draft.round, result=result, was_stopped=was_stopped)


@dataclass
class Run:
    share: float = 0.0
    is_stopped: bool = False
    thread: Thread | None = None

    def report(self, share: float) -> None:
        self.share = share
        if self.is_stopped:
            raise KeyboardInterrupt


@dataclass
class Workspace:
    """Hold `lock` to read or change it. A run takes the lock only to hand in what it found."""

    intake: Intake = field(default_factory=Intake)
    draft: Draft | None = None
    step: Step | None = None
    compared: Draft | None = None
    found: list[Alternative] = field(default_factory=list)
    run: Run | None = None
    keeps_places: bool = False
    """Whether results are announced, so that each change moves as few as it can."""
    message: str = ""
    refused: tuple[Draft, str] | None = None
    """A change that no stable allocation could meet."""
    lock: RLock = field(default_factory=RLock)
    _is_picked: bool = False
    _before_comparing: Step | None = None

    def add(self, given: Sequence[File]) -> None:
        """A file takes the place of any with its name, and a round the place of all."""
        if saved := next(filter(round_file.is_round, given), None):
            self._open(round_file.parsed(saved))
            return
        by_name = {file.name: file for file in (*self.intake.files, *given)}
        self.intake = Intake.of(tuple(by_name.values()), self.intake.corrections)

    def _open(self, saved: Round) -> None:
        self._require_idle()
        plan = files.held(round_file.PLAN_NAME, saved.plan.encode())
        intake = Intake.of((plan, *saved.inputs))
        draft = Draft(intake, saved, market_of_round(saved))
        step = Step(draft, saved.matching(draft.market), "Opened a saved round")
        self.intake, self.draft, self.step, self.found = intake, draft, step, []
        self.keeps_places = saved.announced is not None

    def confirm(self) -> None:
        """Changes made by hand carry over to new files, as far as their names do."""
        if self.draft and self.draft.intake is self.intake:
            return
        self._require_idle()
        fresh, market = self.intake.as_round(), self.intake.reading.market
        if self.draft and market:
            old, changes = self.draft.round, self.draft.round.changes.within(market)
            fresh = replace(old, inputs=fresh.inputs, plan=fresh.plan, changes=changes)
            if lost := len(old.changes) - len(changes):
                self.message = f"Changes that were dropped, as their names are gone: {lost:,}."
        self.draft = Draft(self.intake, fresh, market_of_round(fresh))

    def edited(self, changes: Changes) -> Draft:
        assert self.draft is not None
        self._require_idle()
        old, changed = self.draft.round.changes, replace(self.draft.round, changes=changes)
        is_same = replace(changes, force=old.force, forbid=old.forbid) == old
        return Draft(
            self.draft.intake, changed, self.draft.market if is_same else market_of_round(changed)
        )

    def compare(self) -> None:
        assert self.draft is not None
        self._require_idle()
        draft = replace(self.draft, round=replace(self.draft.round, announced=None))
        self.compared, self.found = draft, []
        self._is_picked, self._before_comparing = False, self.step

        def work(run: Run) -> None:
            request = draft.round.request(draft.market)
            for row in comparing.alternatives(draft.market, request, run.report):
                with self.lock:
                    self.found.append(row)
                    if not self._is_picked:
                        self._take(comparing.suggested(self.found), self._before_comparing)

        self._start(work)

    def pick(self, name: str) -> None:
        row = {row.names[0]: row for row in comparing.unbeaten(self.found)}[name]
        if self.step is None or self.step.matching is not row.matching:
            self._take(row, self.step if self._is_picked else self._before_comparing)
        self._is_picked = True
        self.stop()

    def _take(self, row: Alternative, before: Step | None) -> None:
        assert self.compared is not None
        options = {name: row.options[name] for name in ("aims", "stability")}
        self.draft = replace(self.compared, round=replace(self.compared.round, **options))
        self.step = Step(self.draft, row.matching, f"Chose “{row.names[0]}”", before)

    def rerun(self, draft: Draft, what: str) -> None:
        """The draft becomes the round only if it has a result."""
        self._require_idle()
        announced = self.step.saved.result if self.step and self.keeps_places else None
        draft = replace(draft, round=replace(_able_to_meet_demands(draft), announced=announced))

        def work(run: Run) -> None:
            try:
                matching = solving.answer(
                    draft.market, draft.round.request(draft.market), run.report
                )
            except (NoStableMatching, BudgetExceeded):
                is_stable = draft.round.stability != "none" and draft.round.announced is None
                self.refused = (draft, what) if is_stable else None
                raise
            with self.lock:
                self.draft, self.step = draft, Step(draft, matching, what, self.step)
                self._is_picked = True

        self._start(work)

    def undo(self) -> None:
        self._require_idle()
        if self.step and self.step.before:
            self.step = self.step.before
            self.draft, self.intake = self.step.draft, self.step.draft.intake

    def stop(self) -> None:
        if self.run:
            self.run.is_stopped = True

    def close(self) -> None:
        """A solver that is still at work when Python exits can crash it."""
        run = self.run
        self.stop()
        if run and run.thread:
            run.thread.join(10)

    def _require_idle(self) -> None:
        if self.run:
            raise InputError("a search is still running; wait for it, or stop it first")

    def _start(self, work: Callable[[Run], None]) -> None:
        self.run = run = Run()
        self.refused = None

        def guarded() -> None:
            message = ""
            try:
                work(run)
            except NoStableMatching as refusal:
                message = refusal.explanation.text
            except (InputError, BudgetExceeded) as error:
                message = str(error)
            except KeyboardInterrupt:
                message = "It was stopped before any allocation was found. Nothing has changed."
            except Exception as error:
                message = our_fault(error)
            with self.lock:
                self.run, self.message = None, message or self.message

        run.thread = Thread(target=guarded, daemon=True)
        run.thread.start()


def _able_to_meet_demands(draft: Draft) -> Round:
    """A lottery knows no pins or minimums, so the usual aims take over from it."""
    counts, changes = core(draft.market).counts, draft.round.changes
    is_bound = changes.force or changes.forbid or counts.has_minimums
    is_drawn = draft.round.aims[0] in LOTTERIES
    return replace(draft.round, aims=DEFAULT_AIMS) if is_bound and is_drawn else draft.round
