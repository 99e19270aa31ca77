"""Ask on a terminal what the files leave open."""

import sys

from ..errors import InputError
from ..explain.readings import previews
from ..model.market import Market
from ..reading.inquiry import Inquiry
from ..reading.plan import Plan, Question
from ..reading.recognise.given import Given
from ..words import capitalised
from . import console


def settled(inquiry: Inquiry, given: Given, may_ask: bool) -> tuple[Plan, Market]:
    plan, said = inquiry.plan(given), []
    while may_ask and sys.stdin.isatty() and sys.stderr.isatty():
        if not (questions := inquiry.answerable(plan, given)):
            break
        said.append(questions[0].answers[_chosen(questions[0], inquiry, given)])
        plan = inquiry.plan(given := given.told(said[-1]))
    if said:
        console.note(f"Next time, add: {' '.join(map(console.as_flag, said))}\n")
    return plan, inquiry.market(given, plan)


def _chosen(question: Question, inquiry: Inquiry, given: Given) -> int:
    markets = [m for answer in question.answers if (m := inquiry.guess(given.told(answer)))]
    console.note(f"{question.place or 'The files'}:\n{capitalised(question.text)}.")
    for number, (answer, lines) in enumerate(
        zip(question.answers, previews(markets), strict=True), 1
    ):
        console.note(f"\n  {number}. {answer.label}")
        for line in lines:
            console.note(f"       {line}")
    numbers = [str(number + 1) for number in range(len(markets))]
    while True:
        print(
            f"\nWhich is meant? {', '.join(numbers)}, or q to stop: ",
            end="",
            file=sys.stderr,
            flush=True,
        )
        line = sys.stdin.readline()
        if line.strip() in numbers:
            return int(line) - 1
        if not line or line.strip().lower() == "q":
            raise InputError(question.as_problem)
