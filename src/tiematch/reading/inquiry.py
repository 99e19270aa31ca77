"""A set of files on their way to a market: their plan, its open questions, and the reading."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import InputError, Option, Problem
from ..model.facade import core, wrap
from ..model.market import Market
from ..words import counted, listed, quoted
from . import plan_file, rules_file, ways_out
from .account import Account, account_of, doubts
from .by_plan import market_of
from .findings import Findings
from .interview import Answer, Attempt, Interview, Query, answered
from .plan import Plan, Question, SecondOpinion
from .recognise.given import Given
from .recognise.seats import recounted
from .tables import files
from .tables.files import File
from .tables.header import column_keys, headings
from .tables.sources import Sources
from .tables.table import Table

MOST_SOURCES = 6


class Outline(NamedTuple):
    """A table as it stands, for someone who gives each column its role."""

    label: str
    table: Table
    """From its first row that is not a title."""

    @property
    def top_row(self) -> int:
        return int(self.table.row_number[0])

    @property
    def top(self) -> list[str]:
        return list(self.table.cells(0).values())

    def columns(self, has_header: bool) -> dict[str, list[str]]:
        """By key, a few cells."""
        header = headings(self.table, [self.top_row] * has_header)
        body = self.table.rows(int(has_header)).rows(0, 3)
        keys = column_keys(header, self.table.used_columns)
        return {key: list(filter(None, body.column_texts(c))) for c, key in keys.items()}


class Inquiry:
    """The files are loaded once, however many answers are tried.

    `find` gives a file that a plan names. By default, that is by its path from the plan's folder.
    `rules` is a rules file or a dictionary, whose rules add to those of the files.
    """

    def __init__(
        self, given: Sequence[Any], find: Callable[[str], File] | None = None, rules: Any = None
    ) -> None:
        if not 1 <= len(given) <= MOST_SOURCES:
            raise InputError(
                f"{counted(len(given), 'file')} given; give a whole market, or the left side and "
                "the right, and then any capacities"
            )
        self.sources = Sources(find or self._beside_the_plan)
        self.labels = [self.sources.add(source, number) for number, source in enumerate(given, 1)]
        self.files = [self.sources.file(a) for a in self.labels if not self.sources.is_frame(a)]
        self.plan_file = next((f for f in self.files if plan_file.is_plan(f.name, f.data)), None)
        if self.plan_file and len(given) > 1:
            raise InputError(
                f"{self.plan_file.name}: a plan names its own files; give it alone, or "
                + plan_file.GIVE_AS_RULES
            )
        self._rules, self._rules_inputs = rules_file.loaded(rules)
        self._recognised: dict[Given, Plan] = {}
        self.warnings: list[str] = []
        """Signs that the last `market` was not read as meant."""

    def _beside_the_plan(self, path: str) -> File:
        assert self.plan_file is not None
        folder = (
            ""
            if self.plan_file.path in ("", "/dev/stdin")
            else os.path.dirname(self.plan_file.name)
        )
        return files.load(os.path.join(folder or os.curdir * (path == "-"), path))

    def plan(self, given: Given) -> Plan:
        """With its best guess at whatever is open."""
        plan = recounted(self._plan_of_the_files(given), self.sources)
        return replace(plan, rules=plan.rules + self._rules)

    def _plan_of_the_files(self, given: Given) -> Plan:
        if self.plan_file is None:
            from .recognise.recognise import recognise

            if (bare := ways_out.without_repairs(given)) not in self._recognised:
                self._recognised[bare] = recognise(self.labels, self.sources, bare)
            return ways_out.repaired(self._recognised[bare], given, self.sources)
        if given != Given(unlisted_last=given.unlisted_last, as_written=given.as_written):
            raise InputError(
                f"{self.plan_file.name}: a plan says how its files are read; leave the reading "
                "options out, and change the plan"
            )
        plan = plan_file.parsed(self.plan_file.name, files.as_utf8(self.plan_file))
        left, right = map(max, plan.unlisted_last, given.unlisted_last)
        return replace(plan, unlisted_last=(left, right))

    def attempt(self, given: Given) -> Attempt:
        plan, findings = None, Findings()
        try:
            plan = self.plan(given)
            return Attempt(plan, market_of(plan, self.sources, findings), findings, [])
        except InputError as error:
            return Attempt(plan, None, findings, core(error).found)

    def questions(self, given: Given) -> list[Query]:
        """Whatever stands between the files and a market, with answers that have been tried."""
        try:
            self.outlines(given)
        except InputError as error:
            # A file that cannot be opened is an error, unless another code page opens it.
            may_be_recoded = not given.encoding and any(map(files.has_code_page, self.files))
            if not may_be_recoded or not (answers := list(self._code_pages(given))):
                raise
            return [Query(core(error).found[0].worded(), None, answers)]
        return Interview(self.attempt, lambda plan: self._second_opinion(given, plan)).questions(
            given
        )

    def _code_pages(self, given: Given) -> Iterator[Answer]:
        """Each is shown by its text, which tells more than the market does."""
        for offer in ways_out.code_pages():
            with suppress(InputError):
                tables = (own.table for own in self.outlines(answered(given, offer.options)))
                texts = [t for own in tables for t in own.distinct_texts() if not t.isascii()]
                yield Answer(*offer, f"it has {listed(list(map(quoted, texts[:3])))}")

    def _second_opinion(self, given: Given, plan: Plan | None) -> SecondOpinion:
        from .recognise.plain.comparing import second_opinion
        from .recognise.plain.reading import TOPIC
        from .recognise.slots import tables_of

        if self.plan_file or any(text.startswith(f"{TOPIC} of ") for text in given.answer):
            return SecondOpinion()
        slots = tables_of(self.labels, self.sources, given)
        # A whole market among the files is no table, and must not be left out unseen.
        is_whole = any(all(s.source.file != label for s in slots) for label in self.labels)
        return SecondOpinion() if is_whole else second_opinion(slots, self.sources, plan)

    def account(self, given: Given) -> Account | None:
        """Of the best guess, if that gives a market."""
        _, market, findings, _ = self.attempt(given)
        return None if market is None else account_of(market, findings)

    def outlines(self, given: Given) -> list[Outline]:
        from .recognise.slots import tables_of

        slots = [] if self.plan_file else tables_of(self.labels, self.sources, given)
        return [Outline(s.label, s.table.rows(s.table.first_wide_row())) for s in slots]

    def tried(self, given: Given) -> Plan | None:
        with suppress(InputError):
            return self.plan(given)
        return None

    def guess(self, given: Given) -> Market | None:
        """The market by the best guess, if that gives one."""
        with suppress(InputError):
            return market_of(self.plan(given), self.sources)
        return None

    def answerable(self, plan: Plan, given: Given) -> list[Question]:
        """The plan's questions, with only the answers that lead to a market."""
        found = [
            question._replace(
                answers=tuple(a for a in question.answers if self.guess(given.told(a)))
            )
            for question in plan.questions
        ]
        return [question for question in found if question.answers]

    def market(self, given: Given, plan: Plan | None = None) -> Market:
        plan = plan or self.plan(given)
        if plan.questions:
            if not (questions := self.answerable(plan, given)):
                market_of(plan, self.sources)  # Its faults come before any question.
            raise InputError([question.as_problem for question in questions or plan.questions])
        try:
            data = core(market := market_of(plan, self.sources, findings := Findings()))
        except InputError as error:
            raise InputError(
                list(map(self._for_this_source, core(error).found)), core(error).more
            ) from None
        self.warnings = doubts(market, findings) if plan.tables else []
        inputs = data.origin.inputs + self._rules_inputs
        origin = data.origin._replace(options=given.as_written, inputs=inputs)
        return wrap(Market, replace(data, origin=origin))

    def _for_this_source(self, problem: Problem) -> Problem:
        """A plan takes no options, so there a remedy is one of its settings."""
        if self.plan_file is None or not problem.options:
            return problem
        settings = " or ".join(map(_as_setting, problem.options))
        remedy = ", or ".join(filter(None, [f"in the plan, {settings}", problem.remedy]))
        return replace(problem, options=(), remedy=remedy)


def _as_setting(option: Option) -> str:
    if option.name == "name_column":
        return f"make {option.value!r} the only column with the role 'name'"
    if option.name == "answer":
        heading, _, role = option.value.rpartition("=")
        return f"give {heading!r} the role {role!r}"
    return f"set {option.name} = {str(option.value).lower()}"
