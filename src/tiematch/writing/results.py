"""A matching as JSON, as delimited text and as a workbook."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from ..explain import breaches, claims, letter_text, letters, loads, timetable
from ..explain.seats import still_allowed
from ..explain.summary import is_allocation
from ..model import shown_ranks
from ..model.explanation import Explanation
from ..model.facade import core
from ..model.market import Market, sizes
from ..model.matching import Matching
from ..reading.pair_files import ASSIGNMENTS
from ..reading.records import RECORD, pairs_digest
from ..sides.names import SIDES, Pair
from ..version import __version__
from ..words import capitalised
from . import audit, delimited, details, workbook

VERSION = 1
LETTER_ENDINGS = (".csv", ".tsv", ".xlsx")
_WHO = ("Name", "Side")


def as_strings(pairs: list[Pair]) -> list[list[str]]:
    return [[str(left), str(right)] for left, right in pairs]


def as_json(
    market: Market, matching: Matching | None, refusal: Explanation | None = None
) -> dict[str, Any]:
    """The same keys whether there is a matching or only a `refusal`."""
    explanation = refusal if matching is None else matching.explanation
    document: dict[str, Any] = {
        "version": VERSION,
        "tiematch": __version__,
        "stability": None,
        "pairs": [],
        "strong_blocking_pairs": 0,
        "proved_optimal": False,
        "explanation": explanation and explanation.as_dict(),
        "search": None,
        "unmatched": None,
        "rank_counts": None,
        "options": None,
        "acceptable_pairs": market.pair_count,
        "notices": market.notices,
        "audit": audit.as_json(market, matching),
    }
    if matching is None:
        return document
    document |= {"aims": matching.aims} if is_allocation(matching) else {}
    if core(market).wished:
        document["wishes_missed"] = [own._asdict() for own in breaches.missed(matching)]
    has_reserves = bool(core(market).choosing.stages)
    return document | {
        "stability": matching.stability,
        "pairs": as_strings(matching.pairs),
        "strong_blocking_pairs": None if has_reserves else matching.verdict.count("strong"),
        "proved_optimal": matching.proved_optimal,
        "search": matching.search and asdict(matching.search),
        "unmatched": {side: list(map(str, matching.unmatched(side))) for side in SIDES},
        "rank_counts": {side: matching.rank_counts(side) for side in SIDES},
        "options": _options(matching),
        "notices": market.notices + claims.cautions(matching),
    }


def as_json_record(matching: Matching) -> dict[str, Any]:
    """The keys of `as_json` from which `why` learns what chose the matching."""
    return {"options": _options(matching), "audit": {"pairs_sha256": pairs_digest(matching)}}


def _options(matching: Matching) -> dict[str, Any]:
    return {
        name: as_strings(value) if isinstance(value, list) else value
        for name, value in audit.options(matching).items()
    }


def as_letters(
    matching: Matching, ending: str, text: str | None = None, agents: Sequence[int] | None = None
) -> bytes:
    """A row for each of those left agents, or for all. With `text`, it ends in the whole letter."""
    left, right = headings(matching.market)[:2]
    agents, header = letters.chosen(matching, agents), [left, "Email", right, "Rank", "Reasons"]
    told = letters.parts(matching, agents)
    rows = [letters.as_letter(matching, *own) for own in zip(agents, told, strict=True)]
    kept = [at for at in range(len(header)) if at != 1 or core(matching.market).origin.emails]
    titles, columns = [header[at] for at in kept], [[row[at] for row in rows] for at in kept]
    if text is not None:
        titles.append("Letter")
        columns.append(letter_text.filled(matching.market, text, agents, told))
    if ending == ".xlsx":
        return workbook.encoded({"Letters": (titles, zip(*columns, strict=True))})
    columns[1:] = [list(map(delimited.as_prose, column)) for column in columns[1:]]
    return delimited.encoded(titles, columns, "\t" if ending == ".tsv" else ",")


def headings(market: Market) -> list[str]:
    left, right = map(capitalised, market.side_names)
    return [left, right, f"{left} rank", f"{right} rank"]


def columns(matching: Matching) -> list[list[Any]]:
    """Both names and both ranks of each pair. A place that was not listed has a blank rank."""
    graph, pairs = core(matching.market).graph, core(matching).pairs
    names = [
        list(map(str, roster.of(graph.agents(side, pairs))))
        for side, roster in enumerate(core(matching.market).rosters)
    ]
    return [*names, *(shown_ranks.cells(core(matching.market), side, pairs) for side in (0, 1))]


def as_delimited(matching: Matching, delimiter: str) -> bytes:
    return delimited.encoded(headings(matching.market), columns(matching), delimiter)


def as_workbook(matching: Matching) -> bytes:
    titles = headings(matching.market)
    extra = details.columns(matching.market, [*titles, *_WHO])
    held = [["" if cell is None else cell for cell in row] for row in loads.table(matching)]
    missed = [(wish.text, wish.missed_by) for wish in breaches.missed(matching)]
    return workbook.encoded(
        {
            ASSIGNMENTS: _assignments(matching, extra),
            **timetable.tables(matching),
            "Unplaced": _unplaced(matching, extra),
            "Free seats": _free_seats(matching),
            **({"Loads": (loads.HEADINGS, held)} if held else {}),
            **({"Wishes missed": (("Wish", "Missed by"), missed)} if missed else {}),
            "Summary": (("Item", "Value"), _summary(matching)),
        },
        unfiltered=("Summary",),
    )


def _assignments(matching: Matching, extra: list[details.Detail]) -> workbook.Sheet:
    graph, cells = core(matching.market).graph, columns(matching)
    agents = [graph.agents(side, core(matching).pairs).tolist() for side in (0, 1)]
    cells += [[own.cells[agent] for agent in agents[own.side]] for own in extra]
    return [*headings(matching.market), *(own.heading for own in extra)], zip(*cells, strict=True)


def _unplaced(matching: Matching, extra: list[details.Detail]) -> workbook.Sheet:
    """In an allocation only the left side is placed. An empty right agent is under Free seats."""
    rows, rosters = [], core(matching.market).rosters
    for side, roster in enumerate(rosters[:1] if is_allocation(matching) else rosters):
        for name in matching.unmatched(SIDES[side]):
            agent = roster.find(name)
            cells = (own.cells[agent] if own.side == side else "" for own in extra)
            rows.append([str(name), roster.noun, *cells])
    return [*_WHO, *(own.heading for own in extra)], rows


def _free_seats(matching: Matching) -> workbook.Sheet:
    market, allowed, rows = core(matching.market), still_allowed(matching), []
    for side, roster in enumerate(market.rosters):
        load, seats = core(matching).load(side), market.capacities[side]
        if not side and seats.max(initial=0) <= 1:
            continue
        for agent in np.flatnonzero(load < seats).tolist():
            room, filled = int(seats[agent]), int(load[agent])
            row = [str(roster.names[agent]), roster.noun, room, filled, room - filled]
            rows.append([*row, allowed.get(agent, "") if side else ""] if allowed else row)
    titles = [*_WHO, "Capacity", "Filled", "Free"]
    return [*titles, "Supervisor still allows"] if allowed else titles, rows


def _summary(matching: Matching) -> list[tuple[str, str]]:
    market = matching.market
    reasons = matching.explanation.text.splitlines() if matching.explanation else []
    rows = [
        *(("Result", line) for line in matching.summary().splitlines() if line),
        *(("Why no stronger guarantee", line) for line in reasons),
        ("Market", sizes(market)),
        *([("Files", market.source)] if market.source else []),
        *(("Notice", notice) for notice in market.notices),
        *audit.rows(matching),
    ]
    texts = [(item, core(market).origin.without_folders(text)) for item, text in rows]
    if is_allocation(matching):
        texts.append((RECORD, json.dumps(as_json_record(matching))))
    most = workbook.MAX_CHARACTERS
    return [
        (item, text[at : at + most]) for item, text in texts for at in range(0, len(text), most)
    ]
