"""The parts that quotas and reserves are written in: filters, keys to group by, and bounds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np

from ..engine.arrays import Array, offsets
from ..errors import InputError, Problems
from ..sides.attributes import Agents, as_text
from ..sides.names import SIDES, suggestion
from ..sides.runs import entries_of, flags
from ..words import listed, plural, quoted, shown
from .counts import NO_LIMIT
from .rule import agents_of, is_collection, ordered

UNBOUND = -1


def checked_fields(given: Any, known: Sequence[str]) -> dict[str, Any]:
    """Those that are not None."""
    if not isinstance(given, Mapping):
        raise InputError(f"it must be a mapping, with some of {listed(known, len(known))}")
    for key in given:
        if key not in known:
            raise InputError(f"{quoted(key)} is not known; {suggestion(key, known)}")
    return {key: value for key, value in given.items() if value is not None}


@dataclass(frozen=True, eq=False)
class Filter:
    """`given` is None for everyone, a list of names, or each attribute's values."""

    agents: Agents
    given: Any
    is_in: Array

    @classmethod
    def of(cls, given: Any, agents: Agents, where: str) -> Self:
        roster, is_in = agents.roster, np.ones(len(agents.roster), bool)
        if is_collection(given):
            chosen = np.array(agents_of(given, where, roster, problems := Problems()), int)
            problems.raise_any()
            return cls(agents, roster.of(chosen), flags(len(roster), chosen))
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"{where} must be a list of names, or give attributes their values")
        wanted = {}
        for name, values in (given or {}).items():
            attribute = agents.attribute(name)
            wanted[name] = [
                as_text(v) for v in (ordered(values) if is_collection(values) else [values])
            ]
            for value in wanted[name]:
                if value not in attribute.values:
                    raise InputError(
                        f"no {roster.noun} has {quoted(value)} as its {quoted(name)}; "
                        + suggestion(value, attribute.values)
                    )
            is_in &= attribute.having([attribute.values.index(v) for v in wanted[name]])
        return cls(agents, wanted or None, is_in)

    @property
    def attributes(self) -> list[str]:
        return list(self.given) if isinstance(self.given, dict) else []

    def is_named_in(self, text: str) -> bool:
        """Whether it lists agents, or the text has the name of any on its side. Numbers aside."""
        text = text.casefold()
        names = (str(name).casefold() for name in self.agents.roster.names)
        return isinstance(self.given, list) or any(
            name in text and not name.isdigit() and re.search(rf"\b{re.escape(name)}\b", text)
            for name in names
        )

    @property
    def words(self) -> str:
        roster = self.agents.roster
        if isinstance(self.given, list):
            return roster.all_called(self.given, 4) if self.given else f"no {roster.noun}"
        having = [
            f"{shown(name)} {listed(own, 4, 'or')}" for name, own in (self.given or {}).items()
        ]
        return plural(roster.noun) + (f" with {' and '.join(having)}" if having else "")


class Key(NamedTuple):
    """`left`, `right`, or an attribute of one of them."""

    side: int
    attribute: str | None

    @classmethod
    def of(cls, given: Any, sides: tuple[Agents, Agents], where: str, also: str = "") -> Self:
        side, dot, name = given.partition(".") if isinstance(given, str) else ("", "", "")
        if side not in SIDES:
            known = [
                f"{s}.{own}"
                for s, agents in zip(SIDES, sides, strict=True)
                for own in agents.attributes
            ]
            raise InputError(
                f"{where} cannot be {quoted(given)}: it takes {also}left, right, left.ATTRIBUTE or "
                f"right.ATTRIBUTE; {suggestion(given, [*SIDES, *known])}"
            )
        index = SIDES.index(side)
        if dot:
            sides[index].attribute(name)
        return cls(index, name if dot else None)

    @property
    def text(self) -> str:
        return SIDES[self.side] + ("" if self.attribute is None else f".{self.attribute}")

    def noun(self, sides: tuple[Agents, Agents]) -> str:
        return sides[self.side].roster.noun if self.attribute is None else shown(self.attribute)

    def values(self, agents: Agents, chosen: Array) -> tuple[Array, Array]:
        """For each value of each of these agents: the agent's position in `chosen`, and a code."""
        if self.attribute is None:
            return np.arange(len(chosen)), chosen
        attribute = agents.attributes[self.attribute]
        at, entries = entries_of(attribute.start, chosen)
        return at, attribute.code[entries]

    def called(self, agents: Agents, code: int) -> str:
        if self.attribute is None:
            return agents.roster.called(agents.roster.names[code])
        return f"{shown(self.attribute)} {shown(agents.attributes[self.attribute].values[code])}"


class Classes:
    """The combinations of values that one side's filtered agents have. An agent may be in several.

    `agent` ascends, and with `number` has an item for each agent of each class.
    """

    def __init__(self, chosen: Filter, keys: Sequence[Key]) -> None:
        self._agents, self._keys = chosen.agents, keys
        agent = np.flatnonzero(chosen.is_in)
        number, codes = np.zeros(len(agent), np.int64), list[Array]()
        for key in keys:
            at, code = key.values(chosen.agents, agent)
            agent, codes = agent[at], [*(own[at] for own in codes), code]
            number = np.unique(number[at] << 32 | code, return_inverse=True)[1]
        first = np.unique(number, return_index=True)[1]
        self.agent, self.number, self.count = agent, number, len(first)
        self.first_agent, self._codes = agent[first], [own[first] for own in codes]

    @cached_property
    def _start(self) -> Array:
        return offsets(np.bincount(self.agent, minlength=len(self._agents.roster)))

    def entry_count(self, agents: Array) -> Array:
        counts: Array = np.diff(self._start)[agents].astype(np.int64)
        return counts

    def of(self, agents: Array) -> tuple[Array, Array]:
        """For each class of each of these agents: the agent's position, and the class."""
        at, entries = entries_of(self._start, agents)
        return at, self.number[entries]

    def called(self, number: int) -> list[str]:
        named = zip(self._keys, self._codes, strict=True)
        return [key.called(self._agents, int(codes[number])) for key, codes in named]

    def numbers(self, name: str) -> Array:
        """By class: the whole number that its agents have as this attribute, or `UNBOUND`."""
        attribute, roster = self._agents.attributes[name], self._agents.roster
        at, entries = entries_of(attribute.start, self.agent)
        code, number = attribute.code[entries], self.number[at]
        whole = np.array([_whole(text) for text in attribute.values], np.int64)[code]
        found = np.full(self.count, UNBOUND, np.int64)
        found[number] = whole
        if len(odd := np.flatnonzero((whole == UNBOUND) | (found[number] != whole))):
            who = roster.called(roster.names[self.agent[at[odd[0]]]])
            fault = (
                "is no whole number"
                if whole[odd[0]] == UNBOUND
                else f"differs from {found[number[odd[0]]]} in the same group"
            )
            raise InputError(
                f"{who} has {quoted(attribute.values[code[odd[0]]])} as its {quoted(name)}, which "
                f"{fault}; correct it, or group by more with `per`"
            )
        return found


def _whole(text: str) -> int:
    return min(int(text), NO_LIMIT) if re.fullmatch("[0-9]{1,30}", text.strip()) else UNBOUND


class Bound(NamedTuple):
    """A number, a share of a right agent's seats, or an attribute. Just one of those is set."""

    given: Any
    number: int | None = None
    share: Fraction | None = None
    key: Key | None = None

    @classmethod
    def of(cls, given: Any, sides: tuple[Agents, Agents], where: str) -> Self:
        if isinstance(given, Real | str) and (number := _whole(as_text(given))) != UNBOUND:
            return cls(number, number=number)
        if isinstance(given, str) and re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,9})? ?%", given):
            return cls(given, share=Fraction(given[:-1].strip()) / 100)
        if isinstance(given, str) and given.partition(".")[0] in SIDES and "." in given:
            return cls(given, key=Key.of(given, sides, where))
        raise InputError(
            f"{where} cannot be {quoted(given)}; give a whole number, a share such as '60%', or an "
            "attribute such as 'right.max'"
        )

    def of_seats(self, seats: Array, is_rounded_up: bool) -> Array:
        assert self.share is not None
        top, bottom = self.share.numerator, self.share.denominator
        extra = bottom - 1 if is_rounded_up else 0
        return np.array(
            [min((n * top + extra) // bottom, NO_LIMIT) for n in seats.tolist()], np.int64
        )
