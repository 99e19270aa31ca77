"""The questions to put next, each with only those answers that lead to a market."""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import NamedTuple

from ..errors import Option, Place, Problem
from ..explain.readings import effects
from ..model.market import Market
from . import ways_out
from .account import doubts
from .findings import Findings
from .plan import Offer, Plan
from .recognise.given import Given
from .ways_out import Open

_MOST_STEPS = 4
"""How many further answers are followed to see where one leads."""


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


def answered(given: Given, options: tuple[Option, ...]) -> Given:
    return reduce(Given.told, options, given)


class Interview:
    def __init__(self, attempt: Callable[[Given], Attempt]) -> None:
        self._attempt = attempt

    def questions(self, given: Given) -> list[Query]:
        """Empty once the files can be read. The first settles most, and may change the rest."""
        now = self._attempt(given)
        if now.plan is None:
            return [Query(now.problems[0].worded(), None, [])]
        asked = [
            (own, list(self._outcomes(given, own.offers)))
            for own in map(ways_out.of_question, now.plan.questions)
        ]
        asked = [(own, outcomes) for own, outcomes in asked if outcomes]
        if now.problems and not asked:
            fault = ways_out.of_faults(now.plan, now.findings, now.problems)
            asked = [(fault, list(self._outcomes(given, fault.offers, 1)))]
        if asked and (now.problems or all(own.doubts for own in asked[0][1])):
            first, outcomes = asked[0]
            others = self._outcomes(given, list(now.plan.other_readings))
            fresh = [own for own in others if not own.doubts]
            if all(own.doubts for own in outcomes) or not now.plan.questions:
                asked[0] = first, _distinct(outcomes + fresh)
        if not asked and now.plan.questions:
            asked = [(ways_out.of_question(now.plan.questions[0]), [])]
        return [_query(*own) for own in asked]

    def _outcomes(self, given: Given, offers: list[Offer], repairs: int = 0) -> Iterator[_Outcome]:
        for offer in offers:
            told = answered(given, offer.options)
            for step in range(_MOST_STEPS):
                now = self._attempt(told)
                if now.market:
                    yield _Outcome(
                        offer, now.market, doubts(now.market, now.findings), repairs + step
                    )
                if now.market or now.plan is None:
                    break
                further = ways_out.of_faults(now.plan, now.findings, now.problems).offers
                if not further:
                    break
                told = answered(told, further[0].options)


def _distinct(outcomes: list[_Outcome]) -> list[_Outcome]:
    """A repair that makes sense is likelier than another reading which needs as many."""
    kept: list[_Outcome] = []
    for own in sorted(outcomes, key=lambda own: own.repairs):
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
    return Query(question.text, question.place, answers)
