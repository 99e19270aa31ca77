"""The files of a round, and all that the user has said about them."""

from collections.abc import Iterable
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, permutations
from typing import Self

from ..errors import InputError, Option
from ..model.facade import core
from ..reading import plan_file, rules_file
from ..reading.findings import Findings
from ..reading.inquiry import MOST_SOURCES, Inquiry
from ..reading.interview import Attempt, Query, answered
from ..reading.plan import Plan, Role, TablePlan
from ..reading.recognise.given import Given
from ..reading.recognise.nouns import is_a_kind_of_agent
from ..reading.recognise.seats import recounted
from ..reading.tables import files
from ..reading.tables.files import File
from ..rounds import round_file
from ..rounds.round import BY_PLAN, Answer
from ..sides.names import DEFAULT_NOUNS, SIDES
from ..writing import plan as plan_writing

MOST_BYTES = 100 * 2**20
MOST_FILES = 20
NOUNS = ("person", "option")
"""Where the files do not say what the sides are called."""
CORRECTION, REPEAT, ROLE, OPEN_ORDER = "correction", "repeat", "role", "open order"
"""What an answer may hold besides reading options. Their values have a part to a line."""
_OF_THE_APP = (BY_PLAN, CORRECTION, REPEAT, ROLE, OPEN_ORDER)
_MOST_BYTES_TO_COMPARE = 2**20
"""Up to here every order of the files is read. Past it, the first that makes sense is taken."""


def as_answer(options: Iterable[Option]) -> Answer:
    return tuple((option.name, option.value) for option in options)


def plain_nouns(nouns: tuple[str, str]) -> tuple[str, str]:
    """Only the app changes these: commands keep the nouns that programs may rely on."""
    left, right = (
        noun if noun not in DEFAULT_NOUNS and is_a_kind_of_agent(noun) else plain
        for noun, plain in zip(nouns, NOUNS, strict=True)
    )
    return NOUNS if left == right else (left, right)


def is_rules(file: File) -> bool:
    if not plan_file.is_plan(file.name, file.data):
        return False
    return not rules_file.toml_of(file.name, files.as_utf8(file)).keys() & {"tables", "market"}


class _AmendedInquiry(Inquiry):
    """Its plans hold what was said of single names and columns too."""

    said: Answer = ()

    def plan(self, given: Given) -> Plan:
        plan = super().plan(given)
        corrections = dict(plan.corrections[0]), dict(plan.corrections[1])
        for side, typed, meant in self._parts(CORRECTION):
            corrections[SIDES.index(side)][typed] = meant
        tables = tuple(map(self._amended, plan.tables))
        nouns = plain_nouns(plan.side_names)
        amended = replace(plan, tables=tables, corrections=corrections, side_names=nouns)
        return recounted(amended, self.sources) if self.said else amended

    def _amended(self, table: TablePlan) -> TablePlan:
        name = self.sources.table(table.source).name
        repeated = {who: word for where, who, word in self._parts(REPEAT) if where == name}
        roles = {key: Role.parsed(text) for where, key, text in self._parts(ROLE) if where == name}
        columns = {**table.columns, **{key: role for key, role in roles.items() if role}}
        return replace(table, repeated={**table.repeated, **repeated}, columns=columns)

    def _parts(self, kind: str) -> list[list[str]]:
        found = (str(value).split("\n") for name, value in self.said if name == kind)
        return [parts for parts in found if len(parts) == 3]


@dataclass(frozen=True, eq=False)
class Intake:
    files: tuple[File, ...] = ()
    answers: tuple[Answer, ...] = ()

    @classmethod
    def in_the_likeliest_order(cls, given: tuple[File, ...]) -> Self:
        """Dropped files come in no order, but reading needs the applicants' first."""
        best, *rivals = cls(given).orders
        return replace(best, answers=(((OPEN_ORDER, True),),)) if rivals else best

    def require_small(self) -> None:
        most = MOST_FILES if self.plan_text else MOST_SOURCES
        if sum(len(file.data) for file in self.files) > MOST_BYTES or len(self.files) > most:
            raise InputError(
                f"the app takes up to {most} files, of {MOST_BYTES // 2**20} MB in all; remove some"
            )

    @cached_property
    def orders(self) -> list[Self]:
        """The likeliest order of the files, and any as likely that give other markets."""
        self.require_small()
        is_small = sum(len(file.data) for file in self.files) <= _MOST_BYTES_TO_COMPARE
        rules = tuple(filter(is_rules, self.files))
        tables = [file for file in self.files if file not in rules]
        tables.sort(key=lambda file: 0 if is_small else -file.data.count(b"\n"))
        tried: list[Self] = []
        for order in list(permutations(tables))[: 24 if is_small else 6]:
            tried.append(type(self)(order + rules))
            if not (is_small or any(tried[-1].doubt)):
                break
        found = [best := min(tried, key=lambda own: own.doubt)]
        for own in (own for own in tried if best.reading.market and own.doubt == best.doubt):
            if all(own.reading.market != other.reading.market for other in found):
                found.append(own)
        return found

    @cached_property
    def doubt(self) -> tuple[bool, ...]:
        """Less is likelier. Those who apply mostly have one seat each, and are the more."""
        plan, market, findings, _ = self.reading
        if plan is None or market is None:
            return plan is None, True, not (plan and plan.is_worded), not findings.strangers
        graph = core(market).graph
        is_turned = not graph.left.single and graph.right.single
        if graph.left.single == graph.right.single:
            is_turned = graph.left.count < graph.right.count
        return False, False, is_turned, bool(plan.questions)

    @cached_property
    def _said(self) -> Answer:
        return tuple(chain.from_iterable(self.answers))

    @property
    def plan_text(self) -> str:
        return next((str(value) for name, value in self._said if name == BY_PLAN), "")

    @property
    def is_order_open(self) -> bool:
        return any(name == OPEN_ORDER for name, _ in self._said)

    @cached_property
    def given(self) -> Given:
        return answered(Given(), tuple(Option(*o) for o in self._said if o[0] not in _OF_THE_APP))

    @cached_property
    def _parsed(self) -> _AmendedInquiry:
        rules = [file for file in self.files if is_rules(file)]
        tables = [file for file in self.files if file not in rules]
        if not (tables or self.plan_text):
            raise InputError("these are rules; add the files with everyone's choices")
        if self.plan_text:
            tables = [files.held(round_file.PLAN_NAME, self.plan_text.encode())]
        stated = (rules_file.toml_of(file.name, files.as_utf8(file)) for file in rules)
        whole = rules_file.merged(map(rules_file.stated, (file.name for file in rules), stated))
        return _AmendedInquiry(tables, round_file.finder(self.files), whole or None)

    @cached_property
    def inquiry(self) -> Inquiry:
        inquiry = copy(self._parsed)
        inquiry.said = self._said
        return inquiry

    @cached_property
    def reading(self) -> Attempt:
        if not (self.files or self.plan_text):
            return Attempt(None, None, Findings(), [])
        try:
            return self.inquiry.attempt(self.given)
        except InputError as error:
            return Attempt(None, None, Findings(), core(error).found)

    def told(self, answer: Answer) -> "Intake":
        told = replace(self, answers=(*self.answers, answer))
        if "_parsed" in vars(self) and told.plan_text == self.plan_text:
            vars(told)["_parsed"] = self._parsed
        return told

    def with_answers_that_hold(self, answers: tuple[Answer, ...]) -> "Intake":
        """Those given for other files. One that is about a column which has gone is left out."""
        if (whole := replace(self, answers=self.answers + answers)).reading.plan:
            return whole
        found = self
        for answer in answers:
            if (told := found.told(answer)).reading.plan or told.plan_text:
                found = told
        return found

    @cached_property
    def question(self) -> Query | None:
        """The first that is open, if it has answers."""
        with suppress(InputError):
            if self.files and not (self.is_ready or self.plan_text or self.is_order_open):
                return next(
                    (own for own in self.inquiry.questions(self.given) if own.answers), None
                )
        return None

    @property
    def is_ready(self) -> bool:
        plan, market = self.reading[:2]
        return bool(plan and market and not plan.questions and not self.is_order_open)

    @property
    def written_plan(self) -> str:
        plan, sources = self.reading.plan, self.inquiry.sources
        if plan is None or not self.is_ready:
            raise InputError("the files are not settled yet; see the question or the faults")
        return plan_writing.encoded(plan, sources, lambda label: sources.file(label).name).decode()
