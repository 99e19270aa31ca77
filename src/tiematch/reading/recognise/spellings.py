"""Choices that are not bare names: padding such as -1, and labels such as "P2: Soil"."""

import re
from collections import Counter

from ...errors import Place
from ...words import listed, quoted
from ..build.lone_names import spelt_in
from ..plan import LIST
from ..tables.cells import cleaned, folded
from .candidates import Candidate, Use
from .given import Hearing
from .layout import CHOICES, PADDING, Layout, name_within

_MOST_LABELS = 20_000
_MOST_COMPARED_NAMES = 2_000
_LETTERS_A_SLIP = 4
_MOST_SLIPS = 2
_IDEOGRAPH = "[\u2e80-\ud7ff]"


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


def mentions(layout: Layout) -> dict[str, Counter[str]]:
    """By folded name among the choices, how often each spelling is used."""
    body, is_list = layout.headed.body, LIST in layout.roles.values()
    return spelt_in(body.texts_of(body.within(layout.roles)), is_list, len(layout.roles))


def slips(candidate: Candidate, hearing: Hearing) -> dict[str, str]:
    """With no table to spell the right side: the rare names that are to be read as common ones."""
    layout = candidate.opinions[0].layout
    near = _near_names(mentions(layout)) if layout.kind == CHOICES else {}
    if not near:
        return {}
    topic, name = layout.headed.topic("near names"), layout.headed.body.name
    text = listed([f"{quoted(typed)} may be {quoted(meant)}" for typed, meant in near.items()], 4)
    if hearing.answer_to("seats") is not None and hearing.answer_to(topic) is None:
        hearing.remarks.append(
            f"{name}: {text}; if so, give the answer {quoted(topic + '=merged')}"
        )
        return {}
    if hearing.answer_to(topic) is None and all(map(_have_the_same_letters, near, near.values())):
        hearing.remarks.append(
            f"{name}: {text}, and is read so; if not, give the answer {quoted(topic + '=apart')}"
        )
        return near
    answers = {"merged": "they are slips", "apart": "they are different"}
    return near if hearing.settled(topic, text, Place(name), answers) == "merged" else {}


def _have_the_same_letters(one: str, other: str) -> bool:
    """Apart from spaces and punctuation. The marks of "C++" and "C#" are not such."""
    return len({re.sub(r"[-\s.,:'\u2019]", "", folded(text)) for text in (one, other)}) == 1


def _near_names(spelt: dict[str, Counter[str]]) -> dict[str, str]:
    """Names that differ in a number or a short word, as "Wed AM" and "Wed PM" do, are not near."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    def marks(key: str) -> list[str]:
        return re.findall(
            rf"[0-9]+|\b(?:[a-z]{{1,2}}|[ivx]+)\b|{_IDEOGRAPH}", key.replace("_", " ")
        )

    found: dict[str, str] = {}
    keys = sorted(spelt, key=lambda key: -spelt[key].total())[:_MOST_COMPARED_NAMES]
    for at, key in enumerate(keys):
        most = min(_MOST_SLIPS, len(key) // _LETTERS_A_SLIP)
        for other, _, _ in process.extract(key, keys[:at], scorer=OSA.distance, score_cutoff=most):
            if 2 * spelt[key].total() <= spelt[other].total() and marks(key) == marks(other):
                meant = spelt[other].most_common(1)[0][0]
                found[spelt[key].most_common(1)[0][0]] = found.get(meant, meant)
                break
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
