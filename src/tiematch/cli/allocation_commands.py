"""allocate and compare: the commands for someone who runs a round."""

import os
from argparse import Namespace
from collections.abc import Callable
from dataclasses import fields

from ..api import comparing
from ..errors import BudgetExceeded, NoStableMatching, Option
from ..explain import comparisons
from ..explain.summary import summary
from ..model.comparison import Alternative
from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching
from ..model.request import DEFAULT_AIMS, Request
from ..report import page
from ..words import capitalised, shown
from ..writing import results
from ..writing import write as writing
from ..writing.saving import ending_of, save
from . import console, inputs, matching_commands
from .console import DONE

ENDINGS = (*writing.MATCHING_ENDINGS, *page.ENDINGS)


def app(options: Namespace) -> int:
    from ..app.server import serve

    def announce(address: str) -> None:
        print(f"tiematch is running at {address}", flush=True)
        console.note("Only this computer can reach it. Every change is saved. To end it: Ctrl-C.")

    serve(options.files, options.save, options.port, not options.no_browser, announce)
    return DONE


def allocate(options: Namespace) -> int:
    market = inputs.market_of(options, ENDINGS, serves_left=True)
    is_as_saved = matching_commands.is_as_saved(options)
    options.aims = options.aims or ",".join(DEFAULT_AIMS)
    try:
        solved = _reproduced if is_as_saved else matching_commands.solved
        matching = solved(market, options)
    except NoStableMatching as refusal:
        return matching_commands.refuse(market, refusal, options)
    # All are made before any is saved, so that one that is refused leaves none behind.
    files = [(path, _encoded(matching, ending_of(path))) for path in options.output]
    for path, data in files:
        save(path, data)
    if options.json:
        console.say_json(results.as_json(market, matching))
    else:
        console.say(summary(matching, with_cautions=False))
        if options.explain:
            console.say("\n" + _why_no_stronger(matching))
        matching_commands.say_pairs(matching, options)
    for path, _ in files:
        console.note(f"Wrote {path}.")
    return DONE


def _reproduced(market: Market, options: Namespace) -> Matching:
    """The saved result stands in any case, since it may have been announced."""
    if options.round.attempt:
        console.note(
            f"Notice: a change is not settled, and is left out: {options.round.attempt.what}."
        )
    if options.round.result is None:
        with console.progress() as progress:
            first: Matching = options.round.solved(market, progress)
            return first
    saved: Matching = options.round.matching(market)
    if options.round.was_stopped:
        console.note("Notice: its search was stopped early, so the result is checked, not redone.")
        return saved
    try:
        with console.progress() as progress:
            again: Matching = options.round.solved(market, progress)
    except (BudgetExceeded, NoStableMatching, KeyboardInterrupt):
        console.note(
            "Notice: a new run gave no result. This is the saved one, which meets the rules."
        )
        return saved
    if again == saved:
        console.note("A new run gives the saved result.")
        return again
    console.note(
        "Notice: a new run gives another result, as other versions of tiematch or its libraries "
        "may. This is the saved one, which meets the rules."
    )
    return saved


def _encoded(matching: Matching, ending: str) -> bytes:
    if ending in page.ENDINGS:
        return page.page(matching, None).encode()
    return writing.matching_bytes(matching, ending)


def _why_no_stronger(matching: Matching) -> str:
    if matching.explanation:
        return matching.explanation.text
    choosing = core(matching.market).choosing
    if choosing.undefined_by:
        return f"No kind of stability is defined with {choosing.undefined_by}."
    if choosing.stages:
        return "With reserves, only weak stability is defined."
    if matching.stability in ("strong", "super"):
        return "This result is strongly stable."
    return "A strongly stable matching has not been ruled out; try --stability strong."


def compare(options: Namespace) -> int:
    market = inputs.market_of(options, page.ENDINGS, serves_left=True)
    demands = inputs.demands_of(market, options)
    request = Request(
        seed=options.seed, effort=options.effort, time_limit=options.time_limit, **demands
    )
    try:
        with console.progress() as progress:
            found = comparing.compared(market, request, progress)
    except NoStableMatching as refusal:
        return matching_commands.refuse(market, refusal, options)
    commands = [_command(row, options, str) for row in found]
    if options.output:
        sent_on = [_command(row, options, os.path.basename) for row in found]
        save(
            options.output,
            page.comparison_page(found, sent_on).encode(),
        )
        console.note(f"Wrote {options.output}.")
    if options.json:
        keys = [field.name for field in fields(Alternative) if field.name != "matching"]
        rows = [
            {key: getattr(row, key) for key in keys} | {"command": command}
            for row, command in zip(found, commands, strict=True)
        ]
        costs = [cost._asdict() for cost in found.rule_costs]
        console.say_json(
            {"version": 1, "allocations": rows, "notices": market.notices, "rule_costs": costs}
        )
        return DONE
    print(found)
    console.say("\n".join(["", *comparisons.notes(found), ""]))
    for row, command in zip(found, commands, strict=True):
        print(f"{capitalised(row.names[0])}:\n  {shown(command)}")
    return DONE


def _command(row: Alternative, options: Namespace, shown_as: Callable[[str], str]) -> str:
    files = map(shown_as, options.market)
    given = {name: getattr(options, name) for name in (*inputs.READING_OPTIONS, "force", "forbid")}
    given["rules"] = options.rules and shown_as(options.rules)
    own = row.options | {"aims": ",".join(row.options["aims"]), "seed": row.options["seed"] or None}
    flags = (
        console.as_flag(Option(name, value))
        for name, value in (own | given).items()
        if value not in (None, [])
    )
    return " ".join(["tiematch allocate", *map(console.as_file, files), *flags])
