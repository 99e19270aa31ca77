"""Choices that are not bare names: padding such as -1, and labels such as "P2: Soil"."""

from ...words import quoted
from ..tables.cells import cleaned, folded
from .candidates import Candidate, Use
from .layout import CHOICES, PADDING, name_within

_MOST_LABELS = 20_000


def _names(candidate: Candidate, side: int) -> tuple[Use, set[str]] | None:
    """A table that lists that side, and its names there."""
    uses = [use for use in candidate.uses.values() if use and use.axis(side) == 0]
    return next(
        ((use, use.layout.axes[0].keys) for use in uses if use.rows in ("left", "right")), None
    )


def padding(use: Use, candidate: Candidate) -> dict[str, float | None]:
    """A 0 may be padding, or show that the choices count from 0 where the names count from 1."""
    layout, headed = use.layout, use.layout.headed
    other = _names(candidate, int(use.rows == "left")) if layout.kind == CHOICES else None
    if other is None:
        return {}
    columns = [headed.columns[column] for column in layout.roles]
    found: dict[str, float | None] = {}
    for mark in PADDING:
        rows = [
            row
            for c in columns
            if mark in c.distinct
            for row, t in c.cells.items()
            if folded(t) == mark
        ]
        if not rows or mark in other[1]:
            continue
        is_sure = mark != "0" or len(set(rows)) < len(rows)
        text, answers = f"{quoted(mark)} names nobody", {"no choice": "it pads a short list"}
        if is_sure or headed.hearing.settled(
            headed.topic(mark), text, headed.place(columns[0].index), answers
        ):
            found[mark] = None
    return found


def labels(candidate: Candidate, side: int) -> dict[str, str]:
    """If no choice is a name, but each holds one of its own, as a drop-down's labels do."""
    choosing = [u for u in candidate.opinions if u.axis(side) == 1 and u.layout.kind == CHOICES]
    listing = _names(candidate, side)
    if not choosing or listing is None or len(listing[0].layout.name_columns) != 1:
        return {}
    layout, keys = choosing[0].layout, listing[1]
    if any(
        folded(cell) in keys or not name_within(cell, keys)
        for cell in (layout.axes[1].cells or [])[:20]
    ):
        return {}
    body, own = layout.headed.body, listing[0].layout
    texts = list(map(cleaned, body.distinct_texts(body.within(layout.roles))))[:_MOST_LABELS]
    spelled = {folded(t): cleaned(t) for t in own.headed.body.column_texts(own.name_columns[0])}
    found = {text: spelled[key] for text in texts if (key := name_within(text, keys)) in spelled}
    return found if len(set(found.values())) == len(set(map(folded, found))) else {}
