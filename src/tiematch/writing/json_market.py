"""A market as JSON."""

import json
from typing import Any

from ..model.facade import core
from ..model.market import Market
from ..reading.formats.json_market import with_names_as_text
from ..sides.names import DEFAULT_NOUNS, SIDES
from ..words import CONTROL
from .lists import list_texts

_encode = json.JSONEncoder(ensure_ascii=False, default=float).encode


def encoded(market: Market) -> bytes:
    """An agent a line."""
    version = core(market).rules.version
    given = market.rules if version > 1 else {}
    parts = {"version": str(version)}
    if market.side_names != DEFAULT_NOUNS:
        parts["side_names"] = dumps(market.side_names)
    for index, side in enumerate(SIDES):
        parts[side] = _block(_lists(market, index))
    for side in SIDES:
        if seats := {name: n for name, n in market.capacities(side).items() if n != 1}:
            parts[f"{side}_capacities"] = _block(
                [f"{dumps(str(a))}: {n}" for a, n in seats.items()]
            )
    for key, value in with_names_as_text(given).items():
        if isinstance(value, dict):
            parts[key] = _block([f"{dumps(name)}: {dumps(own)}" for name, own in value.items()])
        elif key in ("quotas", "reserves"):
            parts[key] = "[\n    " + ",\n    ".join(map(dumps, value)) + "\n  ]"
        else:
            parts[key] = dumps(value)
    return (
        "{\n" + ",\n".join(f'  "{key}": {text}' for key, text in parts.items()) + "\n}\n"
    ).encode()


def _block(rows: list[str]) -> str:
    return "{\n    " + ",\n    ".join(rows) + "\n  }" if rows else "{}"


def _lists(market: Market, side: int) -> list[str]:
    own, other = (
        [dumps(str(name)) for name in core(market).rosters[s].names] for s in (side, 1 - side)
    )
    texts = list_texts(core(market).written[side], other, "[]", ", ")
    return [f"{name}: [{text}]" for name, text in zip(own, texts, strict=True)]


def dumps(value: Any) -> str:
    """Letters stay as they are. What could steer a terminal, or is a lone surrogate, is escaped."""
    return CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", _encode(value))
