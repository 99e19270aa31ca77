"""A whole letter: the organiser's text, with each *placeholder*, such as {name}, filled in."""

import re
from collections.abc import Sequence

from ..errors import InputError
from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching
from ..sides.names import nearest
from ..words import listed, quoted, shown
from .letters import Parts, chosen, parts

DEFAULT_TEXT = """\
Dear {name},

The places have now been allocated. {result}

{reasons}

If anything here looks wrong, or your plans have changed, please tell us as soon as you can.

Kind regards,
The organisers"""
MOST_CHARACTERS = 20_000
_OWN = ("name", "result", "reasons", "place", "email")
_PLACEHOLDER = re.compile(r"\{([^{}\n]+)\}")
_PARAGRAPH_OF_REASONS = re.compile(r"(?:\A|(?<=\n\n))\{reasons\}\n\n|\n\n\{reasons\}\Z")


def placeholders(market: Market) -> list[str]:
    """Without their braces. An attribute that is named like one of the first five is left out."""
    attributes = core(market).rules.facts.sides[0].attributes
    usable = (name for name in attributes if _PLACEHOLDER.fullmatch(f"{{{name}}}"))
    return list(dict.fromkeys([*_OWN, *usable]))


def checked(text: str, market: Market) -> str:
    """The text, with plain line breaks. Raises `InputError` if letters cannot be made from it."""
    text, known = text.replace("\r\n", "\n").replace("\r", "\n"), placeholders(market)
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"the letter has {len(text):,} characters; shorten it to {MOST_CHARACTERS:,}"
        )
    for name in _PLACEHOLDER.findall(text):
        if name not in known:
            meant, choice = nearest(name, known), [f"{{{own}}}" for own in known]
            hint = f"use {listed(choice, 12, 'or')}"
            if meant is not None:
                hint = f"did you mean {{{shown(meant)}}}?"
            raise InputError(f"the letter has {quoted(f'{{{name}}}')}, which is not known; {hint}")
    return text


def composed(matching: Matching, text: str, agents: Sequence[int] | None = None) -> list[str]:
    """Whole letters, for those left agents, by number, or for all. `text` is `checked` first."""
    agents = chosen(matching, agents)
    return filled(matching.market, text, agents, parts(matching, agents))


def filled(market: Market, text: str, agents: Sequence[int], told: list[Parts]) -> list[str]:
    """`told` has the parts for each of `agents`. What is filled in is not read again."""
    text, data = checked(text, market), core(market)
    # Text and placeholders take turns.
    whole, short = (_PLACEHOLDER.split(own) for own in (text, _PARAGRAPH_OF_REASONS.sub("", text)))
    attributes = data.rules.facts.sides[0].attributes
    used = {name: attributes[name] for name in whole[1::2] if name not in _OWN}
    letters = []
    for agent, own in zip(agents, told, strict=True):
        values = {name: shown(attribute.text_of(agent)) for name, attribute in used.items()} | {
            "name": data.rosters[0].called_at(agent),
            "result": own.result,
            "reasons": own.reasons,
            "place": own.called,
            "email": shown(data.origin.emails[agent]) if data.origin.emails else "",
        }
        pieces = list(whole if own.reasons else short)
        pieces[1::2] = [values[name] for name in pieces[1::2]]
        letters.append("".join(pieces))
    return letters
