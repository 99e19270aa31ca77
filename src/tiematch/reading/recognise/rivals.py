"""What sets close candidates apart, and the question that would choose between them."""

from ...errors import Option, column_letters
from ...words import quoted
from ..plan import Offer
from .candidates import Candidate, Use
from .given import Hearing, answer_option
from .headed import Slot
from .layout import CHOICES, GRID, LOST_RANKING, PAIRS, Layout

TRAITS = {
    "layout": "it is not certain how this table is laid out",
    "header": "it is not certain which row is the header",
    "capacities": "the numbers after the names may be capacities or first choices",
    "preferences": "it is not certain which columns hold the preferences",
    "names": "it is not certain which column names the agents",
    "cells": "each cell may be one number, or a number from each side",
}
_MOST_OTHER_READINGS = 5
_LAYOUTS = {
    CHOICES: "the cells name choices",
    GRID: "the cells are ranks or scores",
    PAIRS: "a row is a pair",
}


def trait(layout: Layout, name: str) -> str:
    headed = layout.headed
    if name == "layout":
        return layout.kind
    if name == "header":
        rows = " and ".join(map(str, headed.header_rows))
        line = "column" if headed.slot.source.turned else "row"
        return f"{line} {rows}" if rows else "none" + ", turned" * headed.slot.source.turned
    if name == "capacities":
        return "none" if layout.seats_column is None else column_letters(layout.seats_column)
    if name == "preferences":
        letters = list(map(column_letters, sorted(layout.roles))) or ["none"]
        return " ".join(letters) if len(letters) < 5 else f"{letters[0]} to {letters[-1]}"
    if name == "names":
        return " + ".join(headed.keys[column] for column in layout.name_columns) or "numbers"
    return "two numbers" if layout.has_two_values else "one number"


def is_allowed(layout: Layout, hearing: Hearing) -> bool:
    answers = {name: hearing.answer_to(layout.headed.topic(name)) for name in TRAITS}
    return all(said in (None, trait(layout, name)) for name, said in answers.items())


def ask_which(close: list[Candidate], hearing: Hearing) -> None:
    """Ask about the first thing in which they differ. The rest is asked once that is answered."""
    for slot in close[0].uses:
        uses = [candidate.uses[slot] for candidate in close]
        for name, text in TRAITS.items() if all(uses) else ():
            found: dict[str, Option] = {}
            for candidate, use in zip(close, filter(None, uses), strict=True):
                found.setdefault(trait(use.layout, name), _option(candidate, use, name, uses))
            if len(found) > 1:
                layout = next(filter(None, uses)).layout
                column = min(layout.roles if name != "names" else layout.name_columns, default=0)
                hearing.ask(text, layout.headed.place(column), *found.values())
                return
    for slot in close[0].uses:
        sides = dict.fromkeys(_side(candidate, slot) for candidate in close)
        if len(sides) > 1:
            answers = (answer_option(f"side of {slot.label}", side) for side in sides)
            hearing.ask(
                "it is not certain which side this table is about", slot.table.place(0, 0), *answers
            )
            return
    ways = dict.fromkeys(",".join(map(_raters, candidate.opinions)) for candidate in close)
    grid = next(use.layout for use in close[0].opinions if use.layout.kind != CHOICES)
    hearing.ask(
        "it is not certain whether the rows rate the columns or the columns rate the rows",
        grid.headed.place(min(grid.roles)),
        *(Option("raters", way, "one for each file" * ("," in way)) for way in ways),
    )


def other_readings(use: Use, layouts: list[Layout]) -> list[Offer]:
    """The next best ways to take a table, each as the answers that set it apart from this one."""
    offers: dict[tuple[Option, ...], Offer] = {}
    for layout in layouts:
        if len(offers) == _MOST_OTHER_READINGS:
            break
        if bool(layout.roles) == bool(use.layout.roles) and layout.wasted < LOST_RANKING:
            said = {name: trait(layout, name) for name in TRAITS}
            said = {name: text for name, text in said.items() if text != trait(use.layout, name)}
            options = tuple(answer_option(layout.headed.topic(n), text) for n, text in said.items())
            parts = ", ".join(f"{name}: {text}" for name, text in said.items())
            if options:
                offers[options] = Offer(f"read {layout.headed.slot.label} with {parts}", options)
    return list(offers.values())


def _raters(use: Use) -> str:
    return ("rows", "columns")[use.raters[0] ^ use.layout.headed.slot.source.turned]


def _side(candidate: Candidate, slot: Slot) -> str:
    use = candidate.uses[slot]
    if use is None:
        return "skipped"
    return ("left", "right")[use.axis(1) == use.raters[0]] if use.raters else use.rows


def _option(candidate: Candidate, use: Use, name: str, rivals: list[Use | None]) -> Option:
    """A released option where that says just this; else an answer."""
    layout, value = use.layout, trait(use.layout, name)
    headed = layout.headed
    others = [other for other in candidate.uses.values() if other and other is not use]
    if name == "layout" and use.raters and not layout.doubt and len(layout.roles) > 1:
        are_alike = (o.layout.kind == value and len(o.layout.roles) > 1 for o in others if o.raters)
        if all(are_alike) and all(rival and rival.raters for rival in rivals):
            return Option("layout", value, _LAYOUTS[value])
    elif name == "capacities" and use.rows == "right":
        return Option("capacity_column", layout.seats_column is not None)
    elif name == "names" and len(layout.name_columns) == 1:
        heading = headed.header.get(layout.name_columns[0])
        if heading == value and not headed.siblings.has(heading):
            return Option("name_column", heading)
    first = min(layout.roles, default=None)
    meaning = (
        f"from {quoted(headed.header[first])}"
        if name == "preferences" and first in headed.header
        else ""
    )
    return answer_option(
        headed.topic(name), value, _LAYOUTS.get(value, "") if name == "layout" else meaning
    )
