"""plan, convert and generate: the commands about input files."""

import os
import sys
from argparse import Namespace

from .. import generators
from ..errors import InputError, Option
from ..model.facade import core
from ..model.market import Market, sizes
from ..reading.inquiry import Inquiry
from ..reading.plan import Plan, Question
from ..reading.recognise.given import Given
from ..reading.tables import files
from ..rounds.opening import RoundInquiry
from ..writing import plan as plan_writing
from ..writing import write as writing
from ..writing.saving import checked_target, ending_of, keep_copy, save
from . import console, inputs
from .console import DONE


def plan(options: Namespace) -> int:
    if options.output is not None:
        read = files.paths([*options.market, options.rules])
        checked_target(options.output, plan_writing.ENDINGS, read)
    inquiry, given = RoundInquiry(options.market, options.rules), inputs.reading_options(options)
    if inquiry.round:
        raise InputError(f"{options.market[0]}: a round holds its plan already; give its files")
    if options.json and not options.output:
        _say_questions(inquiry, given)
        return DONE
    found = inquiry.plan(given)

    def alternatives(question: Question) -> list[tuple[str, Plan | None]]:
        flags = (console.as_flag(a) + f" ({a.meaning})" * bool(a.meaning) for a in question.answers)
        return list(
            zip(flags, (inquiry.tried(given.told(a)) for a in question.answers), strict=True)
        )

    path_of = plan_writing.relative_to(
        os.path.dirname(options.output or "") or os.curdir, inquiry.sources
    )
    data = plan_writing.encoded(found, inquiry.sources, path_of, alternatives)
    if options.output:
        if copy := keep_copy(options.output, data):
            console.note(f"Notice: {options.output} held another plan, which is kept as {copy}.")
        save(options.output, data)
        console.note(f"Wrote {options.output}.")
    else:
        sys.stdout.buffer.write(data)
    if options.json:
        _say_questions(inquiry, given)
    else:
        _say_how_it_reads(inquiry, given, found)
    return DONE


def _say_questions(inquiry: Inquiry, given: Given) -> None:
    asked = inquiry.questions(given)
    if asked and not asked[0].answers:
        raise InputError(asked[0].full_text)
    questions = [
        {
            "text": question.full_text,
            "answers": [
                {"text": answer.text, "flags": [w for o in answer.options for w in _words(o)]}
                for answer in question.answers
            ],
        }
        for question in asked
    ]
    console.say_json({"questions": questions})
    if not questions:
        _say_account(inquiry, given)


def _words(option: Option) -> list[str]:
    """As a program passes them, with no shell between."""
    flag = console.as_flag(option).split()[0].partition("=")[0]
    if isinstance(option.value, bool):
        return [flag]
    text = str(option.value)
    return [f"{flag}={text}"] if text.startswith("-") else [flag, text]


def _say_how_it_reads(inquiry: Inquiry, given: Given, found: Plan) -> None:
    _say_account(inquiry, given)
    for question in found.questions:
        console.note(f"Open question: {question.as_problem.worded(console.as_flag)}.")
    if found.questions:
        console.note(
            "The plan follows the first answer, and is refused until its questions are settled."
        )
        return
    try:
        market = inquiry.market(given, found)
    except InputError as error:
        console.note(f"By this plan the files have faults. {core(error).worded(console.as_flag)}")
        for answer in (own for query in inquiry.questions(given) for own in query.answers):
            console.note(f"With {' '.join(map(console.as_flag, answer.options))}: {answer.text}")
        return
    console.note(f"{market.source} That makes {sizes(market)}.")
    for notice in market.notices:
        console.note(f"Notice: {notice}.")


def _say_account(inquiry: Inquiry, given: Given) -> None:
    if account := inquiry.account(given):
        lines = [line for table in account.tables for line in table.lines]
        lines += ["For example:", *(f"  {line}" for line in account.people)]
        for line in (*lines, *(f"Warning: {doubt}." for doubt in account.warnings)):
            console.note(line)


def convert(options: Namespace) -> int:
    market = inputs.market_of(options, writing.MARKET_ENDINGS)
    if options.dialect and not (options.output or "").lower().endswith(".txt"):
        raise InputError("--dialect is for Glasgow text; give -o a name that ends in .txt")
    _write(market, options)
    if options.output and options.output.lower().endswith(".txt"):
        console.note("Glasgow text has no names: agents are numbered from 1 in the market's order.")
        if not options.dialect:
            console.note(
                "This is for algmatch's hospitals; --dialect marriage or pyhrtc serves others."
            )
    return DONE


def generate(options: Namespace) -> int:
    if options.output is not None:
        checked_target(options.output, writing.MARKET_ENDINGS, ())
    names = ("length", "ties", "left_capacity", "right_capacity", "planted", "seed")
    shape = {name: value for name in names if (value := getattr(options, name)) is not None}
    if options.irving_leather is None:
        left = 10 if options.left is None else options.left
        market = generators.random_market(
            left, left if options.right is None else options.right, **shape
        )
    elif shape or options.left is not None or options.right is not None:
        raise InputError("--irving-leather fixes the whole market; leave the other options out")
    else:
        market = generators.irving_leather(options.irving_leather)
    _write(market, options)
    return DONE


def _write(market: Market, options: Namespace) -> None:
    if options.output:
        ending, dialect = ending_of(options.output), getattr(options, "dialect", None)
        save(options.output, writing.market_bytes(market, ending, dialect or "hospitals"))
        console.note(f"Wrote {options.output}: {sizes(market)}.")
        if caution := writing.left_out(market, ending):
            console.note(f"Notice: {caution}.")
    else:
        sys.stdout.buffer.write(writing.market_bytes(market, ".json"))
