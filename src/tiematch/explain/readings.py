"""A few rows of a market, to show what one reading of its files would mean."""

from typing import Any

import numpy as np

from ..model.facade import core
from ..model.market import Market, sizes
from ..words import counted, shown

_COMPARED_AGENTS = 200
_SHOWN_CHOICES = 6


def list_text(market: Market, side: int, agent: int, most: int = _SHOWN_CHOICES) -> str:
    """An agent's choices, with each tie in brackets."""
    start, partner, rank = core(market).written[side]
    span = slice(start[agent], min(start[agent + 1], start[agent] + most))
    ties: Any = np.split(partner[span], np.flatnonzero(np.diff(rank[span])) + 1)
    texts = [", ".join(map(str, core(market).rosters[1 - side].of(tie))) for tie in ties]
    parts = [f"({text})" if len(tie) > 1 else text for tie, text in zip(ties, texts, strict=True)]
    return ", ".join(parts) + (", …" if span.stop < start[agent + 1] else "")


def previews(markets: list[Market], rows: int = 3) -> list[list[str]]:
    """For each market, its sizes and the first rows in which it differs from the others."""
    lines = [_lines(market) for market in markets]
    common = set.intersection(*map(set, lines)) if lines[1:] else set()
    return [
        [sizes(market), *([line for line in own if line not in common] or own)[:rows]]
        for market, own in zip(markets, lines, strict=True)
    ]


def _lines(market: Market) -> list[str]:
    data = core(market)
    return [
        shown(
            str(name)
            + f" ({counted(seats, 'seat')})" * (seats != 1)
            + f": {list_text(market, side, agent) or 'nobody'}"
        )
        for side, roster in enumerate(data.rosters)
        for agent, (name, seats) in enumerate(
            zip(roster.names[:_COMPARED_AGENTS], data.capacities[side].tolist(), strict=False)
        )
    ]


def read_back(market: Market) -> list[str]:
    """The first, the middle and the last person in words, and the first agent of the other side."""
    count = len(core(market).rosters[0])
    people = dict.fromkeys((0, count // 2, count - 1)) if count else ()
    others = [_in_words(market, 1, 0)] if len(core(market).rosters[1]) else []
    return [*(_in_words(market, 0, agent) for agent in people), *others]


def effects(markets: list[Market]) -> list[str]:
    """For each market, the first agent in whom it differs from the others, and its sizes."""
    lines = [
        [
            _in_words(market, side, agent)
            for side, roster in enumerate(core(market).rosters)
            for agent in range(min(len(roster), _COMPARED_AGENTS))
        ]
        for market in markets
    ]
    common = set.intersection(*map(set, lines)) if lines else set()
    return [
        "; ".join([*([line for line in own if line not in common] or own)[:1], sizes(market)])
        for market, own in zip(markets, lines, strict=True)
    ]


def _in_words(market: Market, side: int, agent: int) -> str:
    """Such as "Ada: 1 Soil, 2 Optics = Tides"."""
    data = core(market)
    start, partner, rank = data.written[side]
    span = slice(start[agent], min(start[agent + 1], start[agent] + _SHOWN_CHOICES))
    ties: Any = np.split(partner[span], np.flatnonzero(np.diff(rank[span])) + 1)
    texts = [" = ".join(map(str, data.rosters[1 - side].of(tie))) for tie in ties if len(tie)]
    choices = ", ".join(f"{number} {text}" for number, text in enumerate(texts, 1)) or "nobody"
    seats = int(data.capacities[side][agent])
    name = str(data.rosters[side].names[agent]) + f" ({counted(seats, 'seat')})" * (seats != 1)
    return shown(f"{name}: {choices}{', …' if span.stop < start[agent + 1] else ''}")
