"""Plain readings of all the tables together, the most plausible first."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

from ....errors import column_letters
from ....words import listed, quoted
from ...plan import Offer
from ...tables.sources import Sources
from .. import headers
from ..given import answer_option
from ..headed import Slot
from .blocks import readings_of
from .evidence import ABSURD, DOUBTFUL, ODD, SECOND_BEST, UNLIKELY, Reading, share
from .reading import LEFT_OUT, TOPIC, Plain
from .views import views_of

_MOST_TABLES = 6
_KEPT_READINGS = 30
_MOST_NAME_COLUMNS = 8
_LISTS_THEM = 0.5
"""The share of the names chosen that a column must have, to be taken as the list of them."""
_FEWEST_BORNE_OUT = 3
_NEARLY_ALL = 0.95


class Proposal(NamedTuple):
    """A table that has no reading here is left out. The left side's comes first."""

    plausibility: float
    readings: dict[Slot, Reading]

    @property
    def people(self) -> Reading:
        return next(iter(self.readings.values()))

    @property
    def plains(self) -> dict[Slot, Plain]:
        return {slot: reading.plain for slot, reading in self.readings.items()}

    def offer(self, slots: Sequence[Slot]) -> Offer:
        told = (self.plains.get(slot, LEFT_OUT) for slot in slots)
        options = map(answer_option, (f"{TOPIC} of {s.label}" for s in slots), map(str, told))
        parts = list(map(_in_words, self.readings.values()))
        if rest := [slot.label for slot in slots if slot not in self.readings]:
            parts.append(f"leave out {listed(rest)}")
        return Offer(f"read {'; '.join(parts)}", tuple(options))


class _Table:
    def __init__(self, slot: Slot, sources: Sources) -> None:
        self.slot, self.views = slot, list(views_of(slot, sources))
        self.elsewhere: list[set[str]] = []
        """The first column of each other table."""

    @cached_property
    def holds_preferences(self) -> bool:
        best = self.readings[0] if self.readings else None
        if best is None or any(map(headers.may_be_capacity, best.view.top.values())):
            return False
        return best.plausibility > DOUBTFUL

    @cached_property
    def readings(self) -> list[Reading]:
        """As a table of preferences, by its own evidence."""
        found = [Reading(view, plain) for view in self.views for plain in readings_of(view)]
        found.sort(key=lambda reading: -self._at_best(reading))
        return found[:_KEPT_READINGS]

    def _at_best(self, reading: Reading) -> float:
        """With another table to list what it chooses, if one may."""
        plausibility = reading.plausibility
        if reading.plain.kind == "choices" and ABSURD / 2 < plausibility < UNLIKELY:
            linked = (Reading(reading.view, reading.plain, names) for names in self.elsewhere)
            return max([plausibility, *(own.plausibility for own in linked)])
        return plausibility

    def naming(self, side: str, names: list[str]) -> Iterator[tuple[float, Reading]]:
        """As a mere list of these agents, with the share of them that it has."""
        for view in self.views if names else ():
            for place, strip in enumerate(view.filled_strips[:_MOST_NAME_COLUMNS]):
                if (met := share(name in strip.everything for name in names)) >= _LISTS_THEM:
                    reading = Reading(view, Plain(side, view.frame, (strip.index,)), set(names))
                    yield met * reading.plausibility * SECOND_BEST ** bool(place), reading


def proposals(slots: Sequence[Slot], sources: Sources) -> list[Proposal]:
    tables = [_Table(slot, sources) for slot in slots[:_MOST_TABLES]]
    for table, other in permutations(tables, 2):
        upright = (view for view in other.views if not (view.frame.turned or view.frame.header))
        table.elsewhere += [v.filled_strips[0].everything for v in upright if v.filled_strips]
    found = []
    for table in tables:
        others = [other for other in tables if other is not table]
        place = 1 if table is tables[0] else SECOND_BEST if table.slot.may_be_skipped else DOUBTFUL
        for people in table.readings:
            alone = Proposal(people.plausibility, {table.slot: people})
            for own in (alone, *(p for other in others for p in _with_places(people, other))):
                plausibility, readings = _with_the_rest(own, others)
                found.append(Proposal(plausibility * place, readings))
    found.sort(key=lambda proposal: -proposal.plausibility)
    # Of those that differ only in what the people are called, the likeliest will do.
    distinct: dict[object, Proposal] = {}
    for proposal in found:
        plain = proposal.people.plain
        names = plain.names if plain.side == "pairs" else ()
        key = proposal.people.view, plain.kind, plain.preferences, names
        distinct.setdefault(key, proposal)
    kept = list(distinct.values())
    return [own for own in kept if not any(_is_part_of(own, other) for other in kept)]


def _is_part_of(one: Proposal, other: Proposal) -> bool:
    """Whether the other reads the same columns and more, about as plausibly."""
    part, whole = one.people.plain, other.people.plain
    return (
        one.people.view is other.people.view
        and (part.side, part.kind, bool(part.names)) == (whole.side, whole.kind, bool(whole.names))
        and set(part.preferences) < set(whole.preferences)
        and other.plausibility > DOUBTFUL * one.plausibility
    )


def _with_places(people: Reading, table: _Table) -> Iterator[Proposal]:
    """The table lists what the people choose, and may have its own preferences over them."""
    ways = list(table.naming("right", people.mentions))
    if people.plain.kind == "values" and not people.mentions:
        ways = list(_as_many_rows(table, len(people.strips)))
    if table.holds_preferences:
        ways = [(fit * UNLIKELY, places) for fit, places in ways]
    lists = (own for own in table.readings if own.plain.side != "pairs")
    ways = [way for own in lists for way in _choosing_back(people, own)] or ways
    for fit, places in sorted(ways, key=lambda way: -way[0])[:1]:
        plain = people.plain
        if not plain.names and "0" in places.mentions:
            plain = plain._replace(numbered_from=0)
        sure = Reading(people.view, plain, places.own_names)
        yield Proposal(sure.plausibility * fit, {people.view.slot: sure, table.slot: places})


def _as_many_rows(table: _Table, count: int) -> Iterator[tuple[float, Reading]]:
    """A grid with no headings may have a column for each row of another table."""
    for view in (view for view in table.views if view.size == count and view.filled_strips):
        reading = Reading(view, Plain("right", view.frame, (view.filled_strips[0].index,)))
        yield DOUBTFUL * reading.plausibility, reading


def _choosing_back(people: Reading, own: Reading) -> Iterator[tuple[float, Reading]]:
    plain = own.plain._replace(side="right", numbered_from=int("0" not in people.mentions))
    choosers = people.own_names | ({"0"} if not people.plain.names else set())
    places = Reading(own.view, plain, choosers)
    met = share(name in places.own_names for name in people.mentions)
    is_named_back = share(name in choosers for name in own.mentions) >= _LISTS_THEM
    is_numbered_alone = people.plain.names and not plain.names
    if is_named_back and not is_numbered_alone and met * places.plausibility > UNLIKELY:
        # That each side names the other is evidence too.
        yield met * places.plausibility / SECOND_BEST, places


def _with_the_rest(proposal: Proposal, tables: list[_Table]) -> Proposal:
    """Any other table has facts about either side, or lists supervisors; or it is left out."""
    plausibility, readings = proposal.plausibility, dict(proposal.readings)
    known = [(own.plain.side.replace("pairs", "left"), own) for own in readings.values()]
    named = [(side, sorted(own.own_names)[:200]) for side, own in known if own.plain.names]
    for side, own in known:
        taken = (*own.plain.names, *own.plain.preferences)
        spare = [s for s in own.view.filled_strips[:_MOST_NAME_COLUMNS] if s.index not in taken]
        named += [("supervisors", s.filled) for s in spare if side == "right" and not s.is_numeric]
    for table in (table for table in tables if table.slot not in readings):
        ways = [way for side, names in named for way in table.naming(side, names)]
        fit, reading = max(ways, key=lambda way: way[0], default=(0, None))
        if reading and fit > DOUBTFUL and not table.holds_preferences:
            plausibility, readings[table.slot] = plausibility * SECOND_BEST, reading
        else:
            plausibility *= DOUBTFUL if table.slot.may_be_skipped else UNLIKELY
    return Proposal(plausibility, readings)


def borne_out(found: list[Proposal], slots: Sequence[Slot]) -> Proposal | None:
    """The best, if another table lists all that is chosen, and nothing comes near it."""
    if not found or len(found[0].readings) < max(2, sum(not s.may_be_skipped for s in slots)):
        return None
    best, people = found[0], found[0].people
    is_listed = share(name in people.listed for name in people.mentions) >= _NEARLY_ALL
    is_ahead = all(own.plausibility < DOUBTFUL * best.plausibility for own in found[1:2])
    is_plain = people.plain.kind in ("choices", "list") and bool(people.plain.names)
    is_plain = is_plain and people.view.size >= _FEWEST_BORNE_OUT and not people.view.frame.turned
    taken = (*people.plain.names, *people.plain.preferences)
    rest = (strip for strip in people.view.filled_strips if strip.index not in taken)
    is_whole = all(
        share(name in people.listed for own in strip.lists for name in own) < ODD for strip in rest
    )
    is_sure = is_listed and is_ahead and is_plain and is_whole
    return best if is_sure and best.plausibility > UNLIKELY else None


def _in_words(reading: Reading) -> str:
    view, plain = reading.view, reading.plain
    line = "row" if view.frame.turned else "column"

    def called(columns: tuple[int, ...]) -> str:
        headings = [view.strips[column].heading for column in columns]
        if all(headings):
            names = list(map(quoted, headings))
        else:
            names = [str(c + 1) if view.frame.turned else column_letters(c) for c in columns]
        text = f"{names[0]} to {names[-1]}" if names[3:] else listed(names)
        return text if all(headings) else f"{line}{'s' * (len(columns) > 1)} {text}"

    what = {
        "slots": "choices for each of several slots",
        "list": "a list in order",
        "tie": "equally liked choices",
        "values": "ranks or scores",
    }
    said = [f"names in {called(plain.names)}" if plain.names else "no names"]
    if plain.side == "pairs":
        said = [f"a row for each pair of {called(plain.names[:1])} and {called(plain.names[1:])}"]
    if plain.kind:
        said.append(f"{what.get(plain.kind, plain.kind)} in {called(plain.preferences)}")
    how = " with a column for each" * view.frame.turned or " with no header" * (
        not view.frame.header
    )
    return f"{view.slot.label}{how}: {', '.join(said)}"
