"""From arguments to a market, and to the agents and pairs that they name."""

import os
import re
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from ..engine.sorting import COMPILED
from ..errors import InputError
from ..explain.notices import FOR_SOLVE, sides_seem_swapped
from ..model.facade import core
from ..model.market import Market, sizes
from ..reading import pair_files
from ..reading.build.name_matcher import UNKNOWN, NameMatcher
from ..reading.recognise.given import Given
from ..reading.tables import files
from ..rounds.changes import Changes, named
from ..rounds.opening import RoundInquiry
from ..sides.names import SIDES, Name, Pair, Side
from ..words import quoted
from ..writing.saving import checked_target
from . import asking, console

INTERPRETED = "running interpreted, far slower; for full speed, reinstall with a C compiler"
READING_OPTIONS = (
    *("layout", "values", "raters", "zero_acceptable", "unlisted_last", "capacity_column"),
    *("name_column", "sheet", "encoding", "delimiter", "answer"),
)


def reading_options(options: Namespace) -> Given:
    return Given.of({name: getattr(options, name) for name in READING_OPTIONS})


def market_of(options: Namespace, endings: Sequence[str] = (), serves_left: bool = False) -> Market:
    """It also checks `-o`, first, so that a wrong name is refused before any long work.

    A command that `serves_left` warns where the tables seem to be the wrong way round.
    """
    given = vars(options)
    others = [
        given.get("matching"),
        given.get("weights"),
        options.rules,
        *given.get("force", ()),
        *given.get("forbid", ()),
    ]
    output = given.get("output")
    targets = output if isinstance(output, list) else [] if output is None else [output]
    for target in targets:
        checked_target(target, endings, files.paths([*options.market, *others]))
    if [*options.market, *others].count("-") > 1:
        raise InputError("standard input can be read only once; give the other as a file")
    if not COMPILED:
        console.note(f"Notice: {INTERPRETED}.")
    inquiry = RoundInquiry(options.market, options.rules)
    may_ask = "-" not in (*options.market, options.rules)
    plan, market = asking.settled(inquiry, reading_options(options), may_ask)
    options.round = inquiry.round
    for target in targets:
        checked_target(target, endings, core(market).origin.paths)
    console.note(f"{market.source} That makes {sizes(market)}.")
    for notice in market.notices:
        if notice not in FOR_SOLVE or not ("aims" in given or "matching" in given):
            console.note(f"Notice: {notice}.")
    for doubt in inquiry.warnings:
        console.note(f"Warning: {doubt}; 'tiematch plan' shows how the files were read.")
    is_by_order = plan.tables and not inquiry.plan_file
    if serves_left and is_by_order and (warning := sides_seem_swapped(market)):
        console.note(f"Notice: {warning}.")
    return market


def demands_of(market: Market, options: Namespace) -> dict[str, Any]:
    """With those of a saved round."""
    sides = pair_files.matchers(market)
    changes = options.round.changes if options.round else Changes()
    return {
        name: list(named(market, getattr(changes, name)))
        + [
            pair
            for text in getattr(options, name)
            for pair in _pairs(market, sides, text, f"--{name}")
        ]
        for name in ("force", "forbid")
    }


def _pairs(market: Market, sides: list[NameMatcher], text: str, flag: str) -> list[Pair]:
    """Two names round a comma, colon or equals sign, which the names may hold too; or a file."""
    left, right = sides
    halves = [(text[: cut.start()], text[cut.end() :]) for cut in re.finditer("[,:=]", text)]
    left = pair_files.allowing_short_names(left, [one for one, _ in halves])
    agents = [(left.find(one), right.find(other)) for one, other in halves]
    found = [(market.left[a], market.right[b]) for a, b in agents if min(a, b) >= 0]
    if len(found) == 1:
        if left is not sides[0] and all(sides[0].find(one) < 0 for one, _ in halves):
            _note_full_name(text, found[0][0])
        return found
    if text == "-" or os.path.exists(text):
        return pair_files.read_pairs(market, text)
    if halves and not found:
        one, other = next((half for half in halves if left.find(half[0]) >= 0), halves[0])
        raise InputError(f"{flag}: {left.fault(one) if left.find(one) < 0 else right.fault(other)}")
    raise InputError(f"{flag}: {quoted(text)} is not one pair or a file; write it as LEFT,RIGHT")


def _note_full_name(text: str, name: Name) -> None:
    console.note(f"Notice: {quoted(text)} is taken to name {quoted(name)}.")


def agent_of(market: Market, text: str, side: str | None) -> tuple[Name, Side]:
    """`side` is "left", "right", or what that side's agents are called."""
    sides = pair_files.matchers(market)
    wanted = [i for i in (0, 1) if side in (None, SIDES[i], market.side_names[i])]
    if not wanted:
        raise InputError(f"--side must be left or right, not {quoted(side)}")
    found = [i for i in wanted if text in sides[i].exact]
    found = found or [i for i in wanted if sides[i].find(text) != UNKNOWN]
    if not found and 0 in wanted:
        short = pair_files.allowing_short_names(sides[0], [text])
        if (agent := short.find(text)) >= 0:
            _note_full_name(text, market.left[agent])
            return market.left[agent], SIDES[0]
    if not found:
        everyone = NameMatcher([*market.left, *market.right], "agent")
        raise InputError((everyone if side is None else sides[wanted[0]]).fault(text))
    if sides[found[0]].find(text) < 0:
        raise InputError(sides[found[0]].fault(text))
    if len(found) > 1:
        console.note(
            f"Notice: both sides have {quoted(text)}; this is the {market.side_names[0]}. For the "
            f"{market.side_names[1]}, add --side right."
        )
    return sides[found[0]].roster.names[sides[found[0]].find(text)], SIDES[found[0]]
