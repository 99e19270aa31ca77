"""What the page's script needs, as plain lists of numbers and names."""

from contextlib import suppress
from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.results import headings
from ..lattice.lattice import Lattice
from ..model.matching import Matching
from ..model.summary import rank_bands
from ..model.words import plural, shown
from ..reasons import SENTENCES
from .drawing import MOST_SEAT_BARS, seat_side

MOST_ENTRIES = 2_000_000
"""Past this many entries in all lists, the page holds the results but not the lists."""


def of(matching: Matching, lattice: Lattice | None, classes: list[list[int]]) -> dict[str, Any]:
    """`pairs` has those that the page can ever show. Other keys give a pair by its place there."""
    market, graph = matching.market, matching.market._graph
    stable = lattice._structure.blocks.pair if lattice else np.zeros(0, int)
    pairs = np.union1d(matching._numbers, stable)
    worst = [int(graph.ranks(side, pairs).max(initial=0)) for side in (0, 1)]
    has_lists = sum(len(entries.rank) for entries in market._written) <= MOST_ENTRIES
    elsewhere = np.flatnonzero(market._stable_flags) if has_lists else np.zeros(0, int)
    return {
        "nouns": market.side_names,
        "plurals": list(map(plural, market.side_names)),
        "headings": headings(market),
        "names": [list(map(str, roster.names)) for roster in market._rosters],
        "spoken": [
            {
                agent: (shown(name), roster.called(name), roster.opening(name))
                for agent, name in enumerate(roster.names)
                if roster.called(name) != str(name)
            }
            for roster in market._rosters
        ],
        "capacities": [seats.tolist() for seats in market._capacities],
        "lists": has_lists
        and [{k: v.tolist() for k, v in e._asdict().items()} for e in market._written],
        "elsewhere": [graph.agents(side, elsewhere).tolist() for side in (0, 1)],
        "pairs": {
            "agents": [graph.agents(side, pairs).tolist() for side in (0, 1)],
            "ranks": [graph.ranks(side, pairs).tolist() for side in (0, 1)],
        },
        "reported": np.searchsorted(pairs, matching._numbers).tolist(),
        "reportedIsStrong": matching.stability in ("strong", "super"),
        "worst": worst,
        "bands": list(map(rank_bands, worst)),
        "seats": {"side": seat_side(matching), "bars": MOST_SEAT_BARS},
        "sentences": SENTENCES,
        "lattice": lattice and _lattice(lattice, matching, pairs) | {"classes": classes},
    }


def _lattice(lattice: Lattice, matching: Matching, pairs: Any) -> dict[str, Any]:
    structure, blocks = lattice._structure, lattice._structure.blocks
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
