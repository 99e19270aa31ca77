"""Plain readings to offer, found only by which columns repeat and which meet another table's."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from ...errors import InputError, column_letters
from ...words import counted, listed, quoted
from ..build.ties import pieces
from ..plan import VALUES, Offer
from ..tables.cells import folded
from ..tables.numbers import is_number
from ..tables.sources import Sources
from . import headers
from .given import answer_option
from .headed import Slot
from .plain import LEFT_OUT, TOPIC, Plain, header_and_body, viewed

_SAMPLED_CELLS = 6_000
_MOST_COLUMNS = 300
_MOST_COMPARED = 20
_MOST_PAIR_COLUMNS = 8
_MOST_TABLES = 4
_MOST_NAME_COLUMNS = 3
_MOST_SEAT_COLUMNS = 2
_MOST_OFFERS = 8
_MOST_CELLS_TURNED = 20_000
_STRAY = "[](){}'\";. "
# A reading scores the share of its names that fit, from 0 to 1, and then:
_LISTED = 1.0
"""Another table lists what is chosen."""
_ODD_HEADER = 0.5
"""Its header is like the rows below, or its first row is unlike them."""
_TURNED = 0.3
_LIST_ALONE = 0.7
"""The whole score of a column with several parts in a cell, some of which recur."""
_ONE_CHOICE = 1.5
"""Nobody would have a second choice."""
_UNNAMED_VALUES = 0.4
"""No heading says what its numbers are about."""
_SECOND_BEST = 0.05
"""For each likelier table or column that it passes over."""


class _View:
    """A sample of a table's columns, folded."""

    def __init__(self, slot: Slot, switches: tuple[str, ...], sources: Sources) -> None:
        self.label, self.switches = slot.label, switches
        table = viewed(slot, switches, sources).table
        self.header, body = header_and_body(table, "header" in switches)
        self.size, sample = len(body), body.rows(0, _SAMPLED_CELLS // max(1, table.width) + 2)
        self.rows = len(sample)
        self.columns = {
            column: [folded(text) for text in sample.column_texts(column) if text.strip()]
            for column in sample.used_columns[:_MOST_COLUMNS]
        }
        self.columns = {column: cells for column, cells in self.columns.items() if cells}
        self.penalty = _TURNED * ("turned" in switches)

    @cached_property
    def mentions(self) -> dict[int, list[str]]:
        return {
            column: [name for text in cells for name in _names_in(text)]
            for column, cells in self.columns.items()
        }

    @cached_property
    def name_columns(self) -> list[int]:
        """The first few that are nearly full, and hardly repeat."""
        return [
            column
            for column, cells in self.columns.items()
            if 4 * len(set(cells)) >= 3 * self.rows
            and not headers.is_time(self.header.get(column, ""))
        ][:_MOST_NAME_COLUMNS]

    @cached_property
    def has_unlike_top(self) -> bool:
        """Whether its header says what the columns are: no heading is among their cells."""
        known = {text for cells in self.columns.values() for text in cells}
        stems = {_stem(cells[0]) for cells in self.columns.values() if cells[0][-1:].isdigit()}
        top = list(map(folded, self.header.values()))
        alike = sum(text in known or is_number(text) or _stem(text) in stems for text in top)
        if any(text in known and not is_number(text) for text in top):
            return False
        return bool(top) and (2 * alike < len(top) or not self.header.get(0))

    def naming(self, names: set[str], but: tuple[int, ...]) -> tuple[int, ...]:
        """The columns that often hold these names."""
        found = ((c, own) for c, own in self.mentions.items() if c not in but and own)
        return tuple(c for c, own in found if 3 * sum(map(names.__contains__, own)) >= len(own))

    def numbers(self, but: tuple[int, ...]) -> tuple[int, ...]:
        found = ((c, cells) for c, cells in self.columns.items() if c not in but)
        return tuple(c for c, cells in found if all(map(is_number, cells)))

    def pool(self, but: tuple[int, ...]) -> tuple[int, ...]:
        """The most columns that draw on the same texts as one of them."""
        firsts = [c for c, cells in self.columns.items() if c not in but and len(set(cells)) > 1]
        found = (self.naming(set(self.mentions[c]), but) for c in firsts[:_MOST_COMPARED])
        most = max(found, key=len, default=())
        return self.naming({name for column in most for name in self.mentions[column]}, but)

    def directions(self, columns: tuple[int, ...], longest: int) -> Sequence[str]:
        """Ranks come first, if the numbers could be places in a list of this length."""
        texts = {text for column in columns for text in self.columns[column]}
        are_places = all(t.isdecimal() and len(t) < 10 and int(t) <= longest for t in texts)
        return VALUES if are_places and "1" in texts else VALUES[::-1]

    def kind_of(self, columns: tuple[int, ...]) -> str:
        return "choices" if columns[1:] else "list"

    def repeats(self, columns: tuple[int, ...]) -> float:
        """The share of rows that have a text twice in these columns, as no list of choices has."""
        rows = list(zip(*(self.columns[c] for c in columns[:_MOST_COMPARED]), strict=False))
        return sum(len(set(row)) < len(row) for row in rows) / max(1, len(rows))

    def in_words(self, plain: Plain) -> str:
        def called(columns: tuple[int, ...]) -> str:
            if all(map(self.header.get, columns)):
                return listed([quoted(self.header[column]) for column in columns], 4)
            return f"column{'s' * (len(columns) > 1)} {listed(list(map(column_letters, columns)))}"

        parts = {"names": plain.names, plain.kind: plain.preferences, "seats": plain.seats}
        said = [f"{word} in {called(own)}" for word, own in parts.items() if own]
        how = " turned" * ("turned" in self.switches) + " with no header" * (not self.header)
        return f"{self.label}{how}: {', '.join(said)}"


class _Reading(NamedTuple):
    score: float
    tables: dict[_View, Plain]
    seats: int | None = None


def _stem(text: str) -> str:
    """What "p1" and "p17" share."""
    return re.sub("[0-9]+", "#", text)


def _names_in(text: str) -> list[str]:
    return list(filter(None, (part.strip(_STRAY) for part in pieces(text[:2000]))))


def plain_offers(slots: list[Slot], sources: Sources) -> list[Offer]:
    """The likeliest first. None has been tried."""
    views = [_views(slot, sources) for slot in slots[:_MOST_TABLES]]
    found: list[_Reading] = []
    for at, own in enumerate(views):
        others = [view for rest in views if rest is not own for view in rest]
        for people in own:
            found += [] if at else _as_pairs(people)
            for place, names in enumerate([*((c,) for c in people.name_columns), ()]):
                penalty = people.penalty + _SECOND_BEST * (at + place) + _TURNED * (not names)
                readings = [*_alone(people, names)] if not at or slots[at].may_be_skipped else []
                readings += [r for other in others for r in _together(people, names, other)]
                found += [one._replace(score=one.score - penalty) for one in readings]
    found.sort(key=lambda reading: -reading.score)
    # Of readings that differ only in what the people are called, the likeliest will do.
    distinct: dict[object, _Reading] = {}
    for reading in found:
        key = tuple((v, p._replace(names=p.names[1:])) for v, p in reading.tables.items())
        distinct.setdefault(key, reading)
    return [_offer(reading, slots) for reading in list(distinct.values())[:_MOST_OFFERS]]


def _views(slot: Slot, sources: Sources) -> list[_View]:
    table, found = slot.table, []
    split = ("spaces",) if table.width == 1 and slot.source.delimiter else ()
    may_turn = len(table.code) <= _MOST_CELLS_TURNED and table.width > 2 * len(table)
    turns = [(), ("turned",)] if may_turn else [()]
    for way in dict.fromkeys([*turns, split]):
        with suppress(InputError):
            headed, bare = (_View(slot, (*top, *way), sources) for top in (("header",), ()))
            (bare if headed.has_unlike_top else headed).penalty += _ODD_HEADER
            found += [view for view in (headed, bare) if view.columns]
    return found


def _alone(people: _View, names: tuple[int, ...]) -> Iterator[_Reading]:
    columns = people.pool(names)
    if chosen := {name for column in columns for name in people.mentions[column]}:
        plain = Plain("left", people.switches, names, people.kind_of(columns), columns)
        share = len(columns) / max(1, len(people.columns) - len(names))
        score = (1 + share) / 2 - people.repeats(columns) - _ODD_HEADER * (not columns[1:])
        yield _Reading(score, {people: plain}, -(-people.size // len(chosen)))
    for column, own in people.mentions.items():
        if column not in names and len(own) > people.rows and len(set(own)) < len(own):
            plain = Plain("left", people.switches, names, "list", (column,))
            yield _Reading(_LIST_ALONE, {people: plain}, -(-people.size // len(set(own))))
    columns = people.numbers(names)
    if columns[1:] and (people.header or columns[-1] - columns[0] < len(columns)):
        score = len(columns) / len(people.columns) - _UNNAMED_VALUES * (not people.has_unlike_top)
        for kind in people.directions(columns, len(columns)):
            plain = Plain("left", people.switches, names, kind, columns)
            yield _Reading(score, {people: plain}, -(-people.size // len(columns)))


def _as_pairs(view: _View) -> Iterator[_Reading]:
    """Two columns whose texts repeat, though hardly any pair of them does, and then a number."""
    full = [c for c, cells in view.columns.items() if len(cells) == view.rows]
    if view.name_columns or len(view.columns) > _MOST_PAIR_COLUMNS:
        return
    for names in combinations(full, 2):
        one, other = (view.columns[column] for column in names)
        share = len(set(zip(one, other, strict=True))) / view.rows
        for column in [c for c in view.numbers(names) if c > names[1]][-1:]:
            for kind in view.directions((column,), view.size):
                plain = Plain("pairs", view.switches, names, kind, (column,))
                # Two columns that say one thing, such as a name and its id, make too few pairs.
                score = share - view.penalty + _SECOND_BEST * len(set(other)) / view.rows
                yield _Reading(score, {view: plain})


def _together(people: _View, names: tuple[int, ...], places: _View) -> Iterator[_Reading]:
    choosers = set(people.columns[names[0]]) if names else set()
    for column in places.name_columns:
        known, lefts = set(places.columns[column]), []
        if chosen := people.naming(known, names):
            mentions = [name for c in chosen for name in people.mentions[c]]
            share = sum(map(known.__contains__, mentions)) / len(mentions)
            share *= len(known.intersection(mentions)) / len(known)
            share -= people.repeats(chosen) + _ONE_CHOICE * (len(mentions) <= people.rows)
            lefts.append((share, people.kind_of(chosen), chosen))
        rated = tuple(c for c in people.numbers(names) if folded(people.header.get(c, "")) in known)
        lefts += [
            (len(rated) / len(known), kind, rated)
            for kind in people.directions(rated, len(known))
            if rated[1:]
        ]
        if not lefts:
            continue
        back = places.naming(choosers, (column,))
        counts = [c for c in places.numbers((column, *back)) if places.columns[c][0].isdecimal()]
        counts.sort(key=lambda c: not headers.may_be_capacity(places.header.get(c, "")))
        seats = [*((c,) for c in counts[:_MOST_SEAT_COLUMNS]), ()]
        for (share, kind, columns), (place, own) in product(lefts, enumerate(seats)):
            left = Plain("left", people.switches, names, kind, columns)
            right = Plain("right", places.switches, (column,), places.kind_of(back), back, own)
            score = _LISTED + share - places.penalty - _SECOND_BEST * place
            yield _Reading(score, {people: left, places: right})


def _offer(reading: _Reading, slots: list[Slot]) -> Offer:
    told = {view.label: str(plain) for view, plain in reading.tables.items()}
    options = [answer_option(f"{TOPIC} of {s.label}", told.get(s.label, LEFT_OUT)) for s in slots]
    parts = [view.in_words(plain) for view, plain in reading.tables.items()]
    if rest := [slot.label for slot in slots if slot.label not in told]:
        parts.append(f"leave out {listed(rest)}")
    if reading.seats:
        options.append(answer_option("seats", str(reading.seats)))
        parts.append(f"{counted(reading.seats, 'seat')} each")
    return Offer(f"read {'; '.join(parts)}", tuple(options))
