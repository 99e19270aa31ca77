"""The People page: everyone and their choices, latecomers, and what the two sides are called."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...explain.readings import list_text
from ...model.facade import core
from ...model.market import Market, checked_nouns
from ...rounds.relisting import Person, choosable
from ...words import singular
from ..forms import Form, Paged, Query, new_name, one_of_them, reference
from ..sentences import groupings
from ..workspace import Workspace
from .common import markets_of, matching_text, with_changes

MOST_LISTED = 1_500
"""With more names than this, a field takes one by typing, and not from a list."""
_CHOICES_OFFERED = 6


def show(space: Workspace, query: Query) -> dict[str, Any]:
    market = markets_of(space).edited
    data, agents = core(market), found(market, query)
    lengths = np.diff(data.written[0].start)
    if query.get("show") == "silent":
        agents = [agent for agent in agents if not lengths[agent]]
    people, emails = Paged.of(agents, query), data.origin.emails
    rows = [
        (market.left[a], emails[a] if emails else "", list_text(market, 0, a)) for a in people.rows
    ]
    return {
        "people": people._replace(rows=rows),
        "silent": int((lengths == 0).sum()),
        "facts": groupings(data.rules.facts.sides[0]),
        "choice_count": max(1, min(_CHOICES_OFFERED, int(data.written[0].rank.max(initial=3)))),
        "choosable": list(choosable(market))[:MOST_LISTED],
    }


def found(market: Market, query: Query, texts: Sequence[str] = ()) -> Sequence[int]:
    """The left agents whose name, address or text has what is sought."""
    if not (sought := matching_text(query)):
        return range(len(market.left))
    columns = [own for own in (market.left, core(market).origin.emails, texts) if own]
    rows = enumerate(zip(*columns, strict=True))
    return [agent for agent, row in rows if sought in "\0".join(map(str, row)).casefold()]


def choices_in(form: Form, market: Market) -> tuple[tuple[str, ...], ...]:
    """A field for each rank. Names that are liked equally have a semicolon between them."""
    names, noun, ties = list(choosable(market)), market.side_names[1], []
    for text in (form[key].strip() for key in form if key.startswith("choice:")):
        parts = [text] if text in names else list(filter(str.strip, text.split(";")))
        ties.append(tuple(one_of_them(part, names, noun) for part in parts))
    chosen = [name for tie in ties for name in tie]
    if twice := [name for at, name in enumerate(chosen) if name in chosen[:at]]:
        raise InputError(f"{twice[0]} is chosen twice; keep one")
    return tuple(filter(None, ties))


def attributes_in(form: Form, facts: Sequence[str]) -> dict[str, str]:
    values = {fact: form.get(f"fact:{reference(fact)}", "").strip() for fact in facts}
    return {fact: value for fact, value in values.items() if value}


def add_person(space: Workspace, form: Form) -> str:
    market = markets_of(space).edited
    name, facts = new_name(form["name"], market.left), core(market).rules.facts.sides[0].attributes
    email, attributes = form.get("email", "").strip(), attributes_in(form, list(facts))
    person = Person(choices_in(form, market), True, email, attributes)
    people = space.round.changes.people | {name: person}
    space.change(f"Added {name}", with_changes(space, people=people))
    return f"person?name={reference(reference(name))}"


def name_sides(space: Workspace, form: Form) -> None:
    market, typed = markets_of(space).edited, (new_name(form[s]).lower() for s in ("left", "right"))
    nouns = checked_nouns(tuple(map(singular, typed)), "the two names")
    if nouns != market.side_names:
        space.edit(f"Called the sides {nouns[0]} and {nouns[1]}", with_changes(space, nouns=nouns))


ACTIONS = (add_person, name_sides)
