"""A round: its files, all that was decided, its result, and the record of how it came to be."""

from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from typing import Any

from ..api import adjusting, solving
from ..api.requests import Progress
from ..errors import InputError
from ..model.demands import Demands
from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching, matching_of
from ..model.pairs import look_up
from ..model.request import DEFAULT_AIMS, LOTTERIES, Request
from ..reading.tables.files import File
from ..search.task import Task
from .changes import Changes, named, renamed_pairs
from .relisting import TextPair

MOST_UNDONE = 200
Pairs = tuple[TextPair, ...]
Answer = tuple[tuple[str, str | bool], ...]
"""What one click said about the files: reading options, each with its value."""
BY_PLAN = "plan"
"""In an answer, in place of an option: the text of a plan by which the files are read."""
FILE_FIELDS, PAIR_FIELDS = ("inputs", "next_inputs"), ("announced", "earlier", "result")


@dataclass(frozen=True)
class Entry:
    """One line of the record. Each of `moved` is a name, what they had, and what they got."""

    when: str
    what: str
    effect: str = ""
    moved: tuple[tuple[str, str, str], ...] = ()


@dataclass(frozen=True)
class Delta:
    """Other values for some of a round's fields. Pairs are given as those to add or take away."""

    what: str
    values: dict[str, Any]

    @classmethod
    def between(cls, what: str, start: "Round", end: "Round") -> "Delta":
        values = {}
        for name in UNDOABLE:
            old, new = getattr(start, name), getattr(end, name)
            if old is not new and old != new:
                is_pairs = name in PAIR_FIELDS and new is not None
                values[name] = toggled(old or start.result, new) if is_pairs else new
        return cls(what, values)

    def applied(self, start: "Round") -> "Round":
        values = dict(self.values)
        for name in (name for name in PAIR_FIELDS if values.get(name) is not None):
            values[name] = toggled(getattr(start, name) or start.result, values[name])
        return replace(start, **values)


def toggled(one: Pairs | None, other: Pairs) -> Pairs:
    """The pairs that just one of them has."""
    return tuple(sorted(set(one or ()) ^ set(other)))


@dataclass(frozen=True)
class Round:
    inputs: tuple[File, ...] = ()
    plan: str = ""
    """Empty until the files can be read."""
    changes: Changes = field(default_factory=Changes)
    aims: tuple[str, ...] = DEFAULT_AIMS
    stability: str = "auto"
    seed: int = 0
    announced: Pairs | None = None
    """The places that people have been told of."""
    told_of_none: tuple[str, ...] | None = None
    """Those who were told that they have no place. None where that is not known."""
    result: Pairs | None = None
    was_stopped: bool = False
    """Whether the search for `result` was cut short, so that a new run need not end there."""
    earlier: Pairs | None = None
    """If the result came of a change: the result before, of which it keeps what it can."""
    keeps_first: bool = False
    """Whether keeping those came before the aims and stability. If not, it came after."""
    answers: tuple[Answer, ...] = ()
    """They led to the plan, and hold for a newer export too."""
    next_inputs: tuple[File, ...] | None = None
    """Files that are not read yet, or not yet accepted in place of `inputs`."""
    next_answers: tuple[Answer, ...] = ()
    title: str = ""
    letter: str = ""
    history: tuple[Entry, ...] = ()
    """It only ever grows: taking a change back is an entry too."""
    undo: tuple[Delta, ...] = ()
    attempt: Delta | None = None
    """A change that still needs its result, a remedy or a confirmation."""

    def followed_by(self, later: "Round", what: str, effect: str = "", moved: Any = ()) -> "Round":
        return replace(
            later,
            history=self._recording(what, effect, moved),
            undo=(*self.undo, Delta.between(what, later, self))[-MOST_UNDONE:],
            attempt=None,
        )

    def undone(self, effect: str = "", moved: Any = ()) -> "Round":
        last = self.undo[-1]
        history = self._recording(f"Undid: {last.what}", effect, moved)
        return replace(last.applied(self), history=history, undo=self.undo[:-1], attempt=None)

    def _recording(self, what: str, effect: str, moved: Any) -> tuple[Entry, ...]:
        now = datetime.now().astimezone().isoformat(" ", "seconds")
        return *self.history, Entry(now, what, effect, tuple(moved))

    def with_name(self, old: str, new: str) -> "Round":
        """With a project called otherwise."""
        called, own = self.changes.renaming(old, new), {n: getattr(self, n) for n in PAIR_FIELDS}
        renamed: dict[str, Any] = {n: v and renamed_pairs(v, called) for n, v in own.items()}
        return replace(self, changes=self.changes.with_name(old, new), **renamed)

    def request(self, market: Market) -> Request:
        """Where later changes rule out the way that was chosen, the nearest way that is left."""
        force, forbid = (named(market, own) for own in (self.changes.force, self.changes.forbid))
        choosing, is_drawn = core(market).choosing, self.aims[0] in LOTTERIES
        stability = "none" if choosing.is_undefined else self.stability
        stability = "weak" if choosing.stages and stability in ("strong", "super") else stability
        request = Request(stability, force=force, forbid=forbid, seed=self.seed, aims=self.aims)
        if self.earlier is None:
            is_beyond_lots = is_drawn and not self.may_draw_lots(market)
            return replace(request, aims=DEFAULT_AIMS) if is_beyond_lots else request
        left, right = (set(side) for side in (market.left, market.right))
        known = [(a, b) for a, b in named(market, self.earlier) if a in left and b in right]
        numbers = look_up(market, known, "earlier")[2]
        weights = dict.fromkeys(core(market).named(numbers[numbers >= 0]), 1)
        request = replace(request, weights=weights, keeps_places=True)
        if self.keeps_first:
            counts_envy = choosing.has_opinions and not choosing.has_no_blocking
            aims = (
                ("weights", "size", "envy", "ranks") if counts_envy else ("weights", *DEFAULT_AIMS)
            )
            return replace(request, stability="none", aims=aims)
        return replace(
            request, aims=("weights", *DEFAULT_AIMS) if is_drawn else (*self.aims, "weights")
        )

    def may_draw_lots(self, market: Market) -> bool:
        """A lottery knows no pins or minimums."""
        data = core(market)
        is_bound = self.changes.force or self.changes.forbid or data.counts.has_minimums
        return not (is_bound or data.choosing.is_undefined)

    def solved(self, market: Market, progress: Progress = None) -> Matching:
        """Raises `NoStableMatching`, `BudgetExceeded` or `InputError`."""
        answer = solving.answer if self.earlier is None else adjusting.answer
        return answer(market, self.request(market), progress)

    def matching(self, market: Market) -> Matching:
        """The saved result, checked. Nothing is claimed of it that the check does not show."""
        if self.result is None:
            return self.solved(market)
        request = self.request(market)
        pairs = core(Matching(market, named(market, self.result))).pairs
        if not self.allows(market, pairs, request):
            raise InputError("the round's result does not meet its own rules; save it again")
        return matching_of(market, pairs, replace(request, stability=_stability(market, request)))

    def allows(self, market: Market, pairs: Any, request: Request) -> bool:
        demands = Demands.of(market, request.force, request.forbid)
        return Task.of(market, demands, _stability(market, request)).allows(pairs)


def _stability(market: Market, request: Request) -> str:
    is_free = request.stability == "auto" and core(market).choosing.usual_stability == "none"
    return "none" if is_free else str(request.stability).replace("auto", "weak")


UNDOABLE = tuple(
    own.name for own in fields(Round) if own.name not in ("history", "undo", "attempt")
)
