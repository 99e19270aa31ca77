"""The files of a round, and all that the user has said about them."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import permutations
from typing import NamedTuple, Self

from ..errors import InputError, Option, Place, Problem
from ..explain.readings import previews
from ..model.facade import core
from ..model.market import Market
from ..reading import plan_file
from ..reading.build.name_matcher import NameMatcher
from ..reading.by_plan import market_of
from ..reading.findings import Findings
from ..reading.inquiry import MOST_SOURCES, Inquiry
from ..reading.plan import Plan
from ..reading.recognise.given import Given
from ..reading.tables.cells import cleaned
from ..reading.tables.files import File
from ..rounds import round_file
from ..sides.names import Name, nearest
from ..writing import plan as plan_writing

MOST_BYTES = 100 * 2**20
MOST_FILES = 20
MOST_MISSPELLINGS = 300
_MOST_BYTES_TO_COMPARE = 2**20
"""Up to here every order of the files is read. Past it, the first that makes sense is taken."""


class Misspelling(NamedTuple):
    side: int
    typed: str
    meant: Name


class Answer(NamedTuple):
    label: str
    preview: list[str]
    intake: "Intake"


class Asked(NamedTuple):
    text: str
    answers: list[Answer]


@dataclass
class _Suggestions(Findings):
    """An unknown name that is near a known one becomes a suggestion, and is still a fault."""

    nouns: tuple[str, str] = ("", "")
    found: dict[tuple[str, str], Misspelling | None] = field(default_factory=dict)

    def unknown(self, place: Place, side: NameMatcher, text: str) -> None:
        key = noun, typed = side.roster.noun, cleaned(text)
        if noun in self.nouns and key not in self.found and len(self.found) < MOST_MISSPELLINGS:
            meant = nearest(typed, side.roster.names)
            self.found[key] = (
                None if meant is None else Misspelling(self.nouns.index(noun), typed, meant)
            )
        super().unknown(place, side, text)


class Reading(NamedTuple):
    plan: Plan | None = None
    market: Market | None = None
    problems: tuple[Problem, ...] = ()
    more_problems: int = 0
    misspellings: tuple[Misspelling, ...] = ()

    @property
    def doubt(self) -> tuple[bool, bool, bool, bool]:
        """Less is likelier. Those who apply mostly have one seat each, and are the more."""
        if self.plan is None or self.market is None:
            return self.plan is None, True, not self.misspellings, True
        graph = core(self.market).graph
        is_turned = not graph.left.single and graph.right.single
        is_turned |= (
            graph.left.single == graph.right.single and graph.left.count < graph.right.count
        )
        return False, False, is_turned, bool(self.plan.questions)


@dataclass(frozen=True, eq=False)
class Intake:
    files: tuple[File, ...] = ()
    given: Given = field(default_factory=Given)
    corrections: tuple[Misspelling, ...] = ()
    other_orders: tuple["Intake", ...] = ()
    """Orders of the same files that are as likely, and give other markets."""

    @classmethod
    def of(cls, files: tuple[File, ...], corrections: tuple[Misspelling, ...] = ()) -> Self:
        """Dropped files come in no order, but reading needs the applicants' first."""
        size = sum(len(file.data) for file in files)
        has_plan = any(plan_file.is_plan(file.name, file.data) for file in files)
        most = MOST_FILES if has_plan else MOST_SOURCES
        if size > MOST_BYTES or len(files) > most:
            raise InputError(
                f"the app takes up to {most} files, of {MOST_BYTES // 2**20} MB in all; "
                "remove some, or use the command"
            )
        by_length = sorted(files, key=lambda file: -file.data.count(b"\n"))
        is_small = size <= _MOST_BYTES_TO_COMPARE
        orders = [files] if has_plan else permutations(files if is_small else by_length)
        tried: list[Self] = []
        for order in list(orders)[: 24 if is_small else 6]:
            tried.append(cls(order, corrections=corrections))
            if not (is_small or any(tried[-1].reading.doubt)):
                break
        best = min(tried, key=lambda own: own.reading.doubt)
        rivals = [best]
        for own in tried if best.reading.market else ():
            is_new = all(own.reading.market != other.reading.market for other in rivals)
            rivals += [own] * (own.reading.doubt == best.reading.doubt and is_new)
        return replace(best, other_orders=tuple(rivals)) if rivals[1:] else best

    @cached_property
    def inquiry(self) -> Inquiry:
        plans = [file for file in self.files if plan_file.is_plan(file.name, file.data)]
        return Inquiry(plans or self.files, round_file.finder(self.files))

    @cached_property
    def reading(self) -> Reading:
        plan, findings = None, _Suggestions()
        try:
            plan = self._corrected(self.inquiry.plan(self.given)) if self.files else None
            findings.nouns = plan.side_names if plan else findings.nouns
            return Reading(plan, market_of(plan, self.inquiry.sources, findings) if plan else None)
        except InputError as error:
            found = tuple(filter(None, findings.found.values()))
            return Reading(plan, None, tuple(core(error).found), core(error).more, found)

    def _corrected(self, plan: Plan) -> Plan:
        left, right = (
            {**own, **{c.typed: str(c.meant) for c in self.corrections if c.side == side}}
            for side, own in enumerate(plan.corrections)
        )
        return replace(plan, corrections=(left, right))

    def told(self, option: Option) -> "Intake":
        told = replace(self, given=self.given.told(option))
        vars(told)["inquiry"] = self.inquiry  # Its tables are parsed already.
        return told

    @cached_property
    def question(self) -> Asked | None:
        """The first that is open. A fault that an option would mend is one too."""
        reading = self.reading
        if self.other_orders:
            labels = [", then ".join(file.name for file in own.files) for own in self.other_orders]
            text = "Which order is right? The choices of those who apply come first"
            return _asked(text, list(zip(labels, self.other_orders, strict=True)))
        open_ = [question.as_problem for question in reading.plan.questions] if reading.plan else []
        for problem in [*open_, *reading.problems] if not self.has_plan else []:
            answers = []
            for option in problem.options:
                with suppress(InputError, TypeError):
                    answers.append((option.label, self.told(option)))
            where = f"{problem.place}: " if problem.place else ""
            if asked := _asked(where + problem.cause, answers):
                return asked
        return None

    @property
    def has_plan(self) -> bool:
        """A plan that was given takes no answers."""
        return any(plan_file.is_plan(file.name, file.data) for file in self.files)

    @property
    def is_ready(self) -> bool:
        plan, market = self.reading[:2]
        return bool(plan and market and not plan.questions and not self.other_orders)

    def as_round(self) -> round_file.Round:
        plan, sources = self.reading.plan, self.inquiry.sources
        if plan is None or not self.is_ready:
            raise InputError("the files are not settled yet; see the question or the faults")
        text = plan_writing.encoded(plan, sources, lambda label: sources.file(label).name)
        used = {given.name for given in sources.inputs}
        inputs = (f for f in self.files if f.name in used and f is not self.inquiry.plan_file)
        return round_file.Round(tuple(inputs), text.decode())


def _asked(text: str, answers: list[tuple[str, Intake]]) -> Asked | None:
    """Only answers that lead somewhere are offered."""
    kept = [
        (label, own) for label, own in answers if own.reading.market or own.reading.misspellings
    ]
    markets = [own.reading.market for _, own in kept if own.reading.market]
    lines = iter(previews(markets))
    found = [Answer(label, next(lines) if own.reading.market else [], own) for label, own in kept]
    return Asked(text, found) if found else None
