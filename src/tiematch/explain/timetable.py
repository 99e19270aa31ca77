"""A result as a timetable, where each right agent is a *session*: a topic in a slot."""

from collections.abc import Sequence
from typing import NamedTuple

from ..model.facade import core
from ..model.market_data import MarketData
from ..model.matching import Matching
from ..rules.selection import Key
from ..words import capitalised, counted, listed, shown

SLOT_ATTRIBUTES = ("slot", "day", "period")
NO_SLOT = "(no slot)"
Table = tuple[list[str], list[list[str | int]]]
"""Headings, and rows."""


class Sessions(NamedTuple):
    """The first two fields have an item for each right agent."""

    topic: list[str]
    slot: list[str]
    noun: str
    """What the market calls a slot."""
    of_topic: dict[str, list[int]]

    @property
    def slots(self) -> list[str]:
        """Letters and numbers are sorted, unless every topic has them all in one order.

        That is how a stated list of slots comes out, and its order is the organiser's own.
        """
        runs = [[self.slot[b] for b in own] for own in self.of_topic.values()]
        order = _in_order(runs)
        is_stated = all(run == order for run in runs)
        are_marks = all(
            s.isdecimal() or (len(s) == 1 and s.isalpha()) for s in {*order} - {NO_SLOT}
        )
        return sorted(order, key=_naturally) if are_marks and not is_stated else order


def _naturally(slot: str) -> tuple[bool, int, str]:
    """2, 10, A, b, and last `NO_SLOT`."""
    text = slot.lstrip("0").lower()
    return not slot.isdecimal(), len(text), text


def _in_order(runs: list[list[str]]) -> list[str]:
    """Each slot comes after those that some topic has before it, as far as the topics agree."""
    earlier: dict[str, set[str]] = {slot: set() for run in runs for slot in run}
    for run in dict.fromkeys(map(tuple, runs)):
        for at, slot in enumerate(run):
            earlier[slot] |= set(run[:at]) - {slot}
    order = []
    while earlier:
        order.append(min(earlier, key=lambda slot: bool(earlier[slot] & earlier.keys())))
        del earlier[order[-1]]
    return order


def sessions(market: MarketData) -> Sessions | None:
    """A market has slots if a rule gives each left agent one place in a slot, day or period."""
    if "sessions" not in market.memo:
        market.memo["sessions"] = _sessions(market)
    found: Sessions | None = market.memo["sessions"]
    return found


def _sessions(market: MarketData) -> Sessions | None:
    nouns = [
        str(key.attribute)
        for quota in market.rules.quotas.quotas
        if not quota.is_soft and quota.at_most and quota.at_most.number == 1
        if len(quota.per) == 2 and Key(0, None) in quota.per
        for key in quota.per
        if key.side == 1 and str(key.attribute).lower() in SLOT_ATTRIBUTES
    ]
    if not nouns:
        return None
    roster, attributes = market.rosters[1], market.rules.facts.sides[1].attributes
    slots = attributes[nouns[0]].as_texts(roster)
    topics = next(
        (own.as_texts(roster) for k, own in attributes.items() if k.lower() == "topic"), {}
    )
    topic = [" and ".join(topics.get(name, ())) or str(name) for name in roster.names]
    of_topic: dict[str, list[int]] = {}
    for session, name in enumerate(topic):
        of_topic.setdefault(name, []).append(session)
    slot = [" and ".join(slots[name]) or NO_SLOT for name in roster.names]
    return Sessions(topic, slot, nouns[0], of_topic)


def session_called(found: Sessions, session: int) -> str:
    return f"{shown(found.topic[session])} {when(found, [found.slot[session]])}"


def when(found: Sessions, slots: Sequence[str]) -> str:
    """ "on Mon and Tue", or "in period 3"."""
    named = listed(list(dict.fromkeys(slots)), len(slots))
    is_day = all(slot[:3].lower() in _DAYS for slot in slots)
    return f"on {named}" if is_day else f"in {shown(found.noun.lower())} {named}"


_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def tables(matching: Matching) -> dict[str, Table]:
    """The grid of topics by slots, who is in each session, and each person's programme.

    It is empty where there are no slots.
    """
    market, pairs = core(matching.market), core(matching).pairs
    if (found := sessions(market)) is None:
        return {}
    slots, people = found.slots, list(map(str, market.rosters[0].names))
    column = {slot: at for at, slot in enumerate(slots)}
    members: list[list[str]] = [[] for _ in found.topic]
    programmes: list[list[list[str]]] = [[[] for _ in slots] for _ in people]
    agents = (market.graph.agents(side, pairs).tolist() for side in (0, 1))
    for person, session in zip(*agents, strict=True):
        members[session].append(people[person])
        programmes[person][column[found.slot[session]]].append(found.topic[session])
    grid: list[list[str | int]] = []
    for topic, own in found.of_topic.items():
        loads = [0] * len(slots)
        for session in own:
            loads[column[found.slot[session]]] += len(members[session])
        grid.append([topic, *(load or "" for load in loads)])
    in_turn = sorted(range(len(members)), key=lambda session: column[found.slot[session]])
    taking_part = [person for person, seats in enumerate(market.capacities[0].tolist()) if seats]
    person_title = capitalised(market.rosters[0].noun)
    return {
        "Timetable": (["Topic", *slots], grid),
        "Sessions": (
            [capitalised(found.noun), "Topic", person_title],
            [[found.slot[b], found.topic[b], name] for b in in_turn for name in members[b]],
        ),
        "Programmes": (
            [person_title, *slots],
            [[people[person], *map("; ".join, programmes[person])] for person in taking_part],
        ),
    }


def lines(matching: Matching) -> list[str]:
    """A line for each slot: what runs, and with how many."""
    if (found := sessions(core(matching.market))) is None:
        return []
    running: dict[str, list[str]] = {slot: [] for slot in found.slots}
    for session, load in enumerate(core(matching).load(1).tolist()):
        if load:
            running[found.slot[session]].append(f"{found.topic[session]} ({load:,})")
    return [
        f"{capitalised(when(found, [slot]))}, {counted(len(own), 'session')}"
        + (f": {listed(own, 8)}." if own else ".")
        for slot, own in running.items()
    ]
