"""The questions to put next, each with only those answers that lead to a market."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from typing import NamedTuple

from ..errors import Option, Place, Problem
from ..explain.readings import effects
from ..model.facade import core
from ..model.market import Market
from . import ways_out
from .account import doubts, is_hollow
from .findings import Findings
from .plan import Offer, Plan, SecondOpinion
from .recognise.given import Given
from .ways_out import Open

_MOST_STEPS = 4
"""How many further answers are followed to see where one leads."""
_MOST_OTHER_READINGS = 4
_MOST_PLAIN_READINGS, _MOST_PLAIN_TRIALS = 4, 8
_MOST_TRIALS = 6
"""Once this many answers have been tried, later questions wait until the first is answered."""
_LAST_RESORT = "; correct the file, or give each column its role with the answer 'HEADING=ROLE'"


class Attempt(NamedTuple):
    """One reading, by the best guess at whatever is open."""

    plan: Plan | None
    market: Market | None
    findings: Findings
    problems: list[Problem]


class Answer(NamedTuple):
    label: str
    options: tuple[Option, ...]
    effect: str
    """The market that it leads to, in words, if any later questions get their first answers."""

    @property
    def text(self) -> str:
        return f"{self.label} → {self.effect}"


class Query(NamedTuple):
    """With no answers, the files need mending, or their columns need roles."""

    text: str
    place: Place | None
    answers: list[Answer]

    @property
    def full_text(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


class _Outcome(NamedTuple):
    offer: Offer
    market: Market
    doubts: list[str]
    repairs: int
    """How many ways out it takes, each of which sets aside something that the files say."""
    is_drastic: bool
    """Whether it sets aside more than slips would explain, or leaves next to no choice."""


def _is_sound(outcome: _Outcome) -> bool:
    return not outcome.doubts


def _is_drastic(market: Market, findings: Findings) -> bool:
    if len(core(market).written[0].partner) <= len(market.left):
        return True
    lost = Counter[str]()
    for stranger, times in findings.strangers.items():
        lost[stranger.file] += times
    return any(
        2 * (lost[table.name] + len(table.plan.skip_rows)) > len(table.body)
        for table in findings.tables
    )


def _has_answers(given: Given) -> bool:
    """Whoever has answered once has passed over the other readings."""
    return ways_out.without_repairs(given) != Given(encoding=given.encoding)


def answered(given: Given, options: tuple[Option, ...]) -> Given:
    return reduce(Given.told, options, given)


class Interview:
    def __init__(
        self,
        attempt: Callable[[Given], Attempt],
        second_opinion: Callable[[Plan | None], SecondOpinion],
    ) -> None:
        self._attempt, self._second_opinion = cache(attempt), second_opinion

    def questions(self, given: Given) -> list[Query]:
        """Empty once the files can be read. The first settles most, and may change the rest."""
        now = self._attempt(given)
        if now.plan is None:
            fault = Open(now.problems[0].worded(), None, [])
            return [_query(fault, self._with_plain(given, None, [], is_lost=True))]
        open_ = ways_out.of_questions(now.plan.questions)
        asked = list(self._answerable(given, open_))
        is_fault = bool(now.problems) and not asked
        if is_fault:
            fault = ways_out.of_faults(now.plan, now.findings, now.problems)
            asked = [(fault, list(self._outcomes(given, fault.offers, repairs=1)))]
        elif open_ and not asked:
            asked = [(open_[0], [])]
        if not asked:
            return []
        first, outcomes = asked[0]
        # Another choice of columns is unlikely to help where a few cells are at fault.
        is_lost = not any(_is_sound(own) and not own.is_drastic for own in outcomes)
        if is_lost:
            others = self._outcomes(given, now.plan.other_readings[:_MOST_OTHER_READINGS], steps=1)
            outcomes = _merged(outcomes, list(filter(_is_sound, others)))
        outcomes.sort(key=lambda own: own.is_drastic)
        if is_lost or not (now.plan.is_worded or _has_answers(given)):
            outcomes = self._with_plain(given, now.plan, outcomes, is_lost)
        return [_query(*own) for own in ((first, outcomes), *asked[1:])]

    def _answerable(self, given: Given, open_: list[Open]) -> Iterator[tuple[Open, list[_Outcome]]]:
        trials = 0
        for question in open_:
            if trials and trials + len(question.offers) > _MOST_TRIALS:
                return
            if outcomes := list(self._outcomes(given, question.offers)):
                trials += len(question.offers)
                yield question, outcomes

    def _with_plain(
        self, given: Given, plan: Plan | None, known: list[_Outcome], is_lost: bool
    ) -> list[_Outcome]:
        """Adding the plain readings that give a market which no other answer does."""
        opinion = self._second_opinion(plan)
        offers = [*opinion.likelier, *opinion.close, *opinion.remote * is_lost]
        found: list[_Outcome] = []
        for own in self._outcomes(given, offers[:_MOST_PLAIN_TRIALS]):
            rivals = found if own.offer in opinion.likelier else known + found
            if own.market.pair_count and all(own.market != other.market for other in rivals):
                found.append(own)
            if sum(map(_is_sound, found)) == _MOST_PLAIN_READINGS:
                break
        ahead = [own for own in found if own.offer in opinion.likelier]
        return ahead + known + found[len(ahead) :]

    def _outcomes(
        self, given: Given, offers: Sequence[Offer], repairs: int = 0, steps: int = _MOST_STEPS
    ) -> Iterator[_Outcome]:
        for offer in offers:
            told = answered(given, offer.options)
            for step in range(repairs, repairs + steps):
                now = self._attempt(told)
                if now.market and not (step and is_hollow(now.market, now.findings)):
                    signs = doubts(now.market, now.findings)
                    is_drastic = _is_drastic(now.market, now.findings)
                    yield _Outcome(offer, now.market, signs, step, is_drastic)
                if now.market or now.plan is None:
                    break
                further = ways_out.of_faults(now.plan, now.findings, now.problems).offers
                if not further:
                    break
                told = answered(told, further[0].options)


def _merged(repairs: list[_Outcome], readings: list[_Outcome]) -> list[_Outcome]:
    """One for each market. Another reading leads only if it keeps more than any repair does."""
    most = max((own.market.pair_count for own in repairs), default=0)
    ahead = [own for own in readings if own.market.pair_count > most]
    behind = [own for own in readings if 2 * own.market.pair_count > most]
    kept: list[_Outcome] = []
    for own in (*ahead, *sorted(repairs, key=lambda own: own.repairs), *behind):
        if all(own.market != other.market for other in kept):
            kept.append(own)
    return kept


def _query(question: Open, outcomes: list[_Outcome]) -> Query:
    """Answers that give an odd market are offered only if no other is left."""
    kept = [own for own in outcomes if not own.doubts] or outcomes
    answers = [
        Answer(*own.offer, "; but ".join([effect, *own.doubts]))
        for own, effect in zip(kept, effects([own.market for own in kept]), strict=True)
    ]
    return Query(question.text + _LAST_RESORT * (not answers), question.place, answers)
