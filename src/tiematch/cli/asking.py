"""Ask on a terminal what the files leave open."""

import sys

from ..errors import InputError, Option
from ..model.market import Market
from ..reading.inquiry import Inquiry, Outline
from ..reading.interview import Query, answered
from ..reading.plan import AGENT_ROLES, Plan, Role
from ..reading.recognise.given import Given
from ..reading.ways_out import roles_told
from ..words import capitalised, listed, quoted
from . import console


def settled(inquiry: Inquiry, given: Given, may_ask: bool) -> tuple[Plan, Market]:
    said: list[Option] = []
    while may_ask and sys.stdin.isatty() and sys.stderr.isatty() and not inquiry.plan_file:
        questions = inquiry.questions(answered(given, tuple(said)))
        options = _chosen(questions[0], inquiry, given) if questions else None
        if not options:
            break
        said += options
    if said:
        console.note(f"Next time, add: {' '.join(map(console.as_flag, said))}\n")
    plan = inquiry.plan(given := answered(given, tuple(said)))
    try:
        return plan, inquiry.market(given, plan)
    except InputError:
        if plan.tables and not (plan.questions or inquiry.plan_file or said):
            console.note("'tiematch plan' with the same files lists any ways out of this.")
        raise


def _chosen(question: Query, inquiry: Inquiry, given: Given) -> tuple[Option, ...] | None:
    """None if the user stops."""
    outlines = inquiry.outlines(given)
    if not (question.answers or outlines):
        return None
    console.note(f"{question.place or 'The files'}:\n{capitalised(question.text)}.")
    numbers = [str(number + 1) for number in range(len(question.answers))]
    for number, answer in zip(numbers, question.answers, strict=True):
        console.note(f"\n  {number}. {answer.label}\n       {answer.effect}")
    ways = [*numbers, *["r to give each column its role"] * bool(outlines), "or q to stop"]
    while (line := _typed(f"\nWhich is meant? {', '.join(ways)}")) is not None:
        if line in numbers:
            return question.answers[int(line) - 1].options
        if line.lower() == "r" and outlines:
            return tuple(option for outline in outlines for option in _roles(outline))
    return None


def _roles(outline: Outline) -> tuple[Option, ...]:
    console.note(f"\n{outline.label} begins: {listed(list(map(quoted, outline.top)))}")
    has_header = (_needed("Is that a row of headings? y or n").lower() or "y").startswith("y")
    console.note(f"Roles: choice 1, choice 2, value of NAME, {', '.join(AGENT_ROLES)}.")
    roles = {}
    for key, examples in outline.columns(has_header).items():
        text = ""
        while Role.parsed(text) is None:
            text = _needed(f"{quoted(key)} ({listed(examples)}); Enter to ignore it") or "ignored"
        roles[key] = text
    return roles_told(outline.label, outline.top_row if has_header else None, roles)


def _needed(prompt: str) -> str:
    if (line := _typed(prompt)) is None:
        raise InputError("stopped before every column had its role")
    return line


def _typed(prompt: str) -> str | None:
    print(f"{prompt}: ", end="", file=sys.stderr, flush=True)
    line = sys.stdin.readline()
    return None if not line or line.strip().lower() == "q" else line.strip()
