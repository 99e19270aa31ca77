"""What the page's script needs, as plain lists of numbers and names."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from ..errors import InputError
from ..explain.reasons import accountant
from ..explain.summary import rank_bands
from ..lattice.lattice import Lattice
from ..model import shown_ranks
from ..model.facade import core
from ..model.matching import Matching
from ..words import plural, shown
from ..writing.results import headings
from .drawing import MOST_SEAT_BARS, seat_side, seat_totals

MOST_ENTRIES = 2_000_000
"""Past this many entries in all lists, the page holds the results but not the lists."""
MOST_REASONS = 150_000
"""The page holds the accounts of as many sides and classes as stay within this many lines."""
_NUMBER = re.compile("[1-9][0-9]{0,8}")


def of(matching: Matching, lattice: Lattice | None, classes: list[list[int]]) -> dict[str, Any]:
    """`pairs` has those that the page can ever show. Other keys give a pair by its place there."""
    market, graph = matching.market, core(matching.market).graph
    stable = core(lattice).structure.blocks.pair if lattice else np.zeros(0, int)
    pairs = np.union1d(core(matching).pairs, stable)
    worst = [int(shown_ranks.of(core(market), side, pairs).max(initial=0)) for side in (0, 1)]
    has_lists = sum(len(entries.rank) for entries in core(market).written) <= MOST_ENTRIES
    return {
        "nouns": market.side_names,
        "plurals": list(map(plural, market.side_names)),
        "headings": headings(market),
        "names": [list(map(str, roster.names)) for roster in core(market).rosters],
        "spoken": [
            {
                agent: (shown(name), roster.called(name), roster.opening(name))
                for agent, name in enumerate(roster.names)
                if roster.called(name) != str(name)
            }
            for roster in core(market).rosters
        ],
        "capacities": [seats.tolist() for seats in core(market).capacities],
        "lists": has_lists
        and [{k: v.tolist() for k, v in e._asdict().items()} for e in core(market).written],
        "accounts": _accounts(matching, lattice, classes) if has_lists else {},
        "pairs": {
            "agents": [graph.agents(side, pairs).tolist() for side in (0, 1)],
            "ranks": [shown_ranks.cells(core(market), side, pairs) for side in (0, 1)],
        },
        "reported": np.searchsorted(pairs, core(matching).pairs).tolist(),
        "unlisted": core(market).origin.unlisted,
        "worst": worst,
        "bands": list(map(rank_bands, worst)),
        "seats": {
            "side": seat_side(matching),
            "bars": MOST_SEAT_BARS,
            "totals": seat_totals(matching),
        },
        "lattice": lattice and _lattice(lattice, matching, pairs) | {"classes": classes},
    }


def _accounts(
    matching: Matching, lattice: Lattice | None, classes: list[list[int]]
) -> dict[str, Any]:
    """By the rotations applied, then side and agent: lines, as `_packed` gives them."""
    market, forms, room = core(matching.market), dict[str, int](), MOST_REASONS
    views = {"reported": matching}
    if lattice:
        views |= {",".join(map(str, c)): lattice.from_rotations(c) for c in classes}
    found: dict[str, list[Any]] = {}
    for key, view in views.items():
        found[key] = [None, None]
        for side, written in enumerate(market.written):
            cutoffs = np.repeat(core(view).cutoffs[side], np.diff(written.start))
            needed = int((written.rank <= cutoffs).sum()) + len(market.rosters[side])
            if needed <= room:
                room -= needed
                roster, account = market.rosters[side], accountant(view).account
                found[key][side] = [
                    _packed(account(side, agent).text, roster.called(name), forms)
                    for agent, name in enumerate(roster.names)
                ]
    return {"forms": list(forms), "of": found}


def _packed(text: str, name: str, forms: dict[str, int]) -> list[list[int]]:
    """Each line as the number of its form, then the numbers that fill the form's gaps.

    Most lines differ only in numbers and in the agent's name. Control characters mark those gaps,
    since no account holds one.
    """
    lines = (text.replace(name, "\1") if name else text).split("\n")
    return [
        [forms.setdefault(_NUMBER.sub("\2", line), len(forms)), *map(int, _NUMBER.findall(line))]
        for line in lines
    ]


def _lattice(lattice: Lattice, matching: Matching, pairs: Any) -> dict[str, Any]:
    structure, blocks = core(lattice).structure, core(lattice).structure.blocks
    reported = None
    with suppress(InputError):
        reported = lattice.rotations_of(matching)
    return {
        "rotations": structure.rotation_count,
        "earlier": structure.earlier.tolist(),
        "later": structure.later.tolist(),
        "start": blocks.start.tolist(),
        "pair": np.searchsorted(pairs, blocks.pair).tolist(),
        "held": blocks.held.astype(int).tolist(),
        "enter": blocks.enter.tolist(),
        "leave": blocks.leave.tolist(),
        "reported": reported,
        "egalitarian": lattice.rotations_of(lattice.optimum("egalitarian")),
    }
