"""What is known of a side's agents beside their lists, such as a class or a day."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from numbers import Integral, Real
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array, int32, offsets, owners
from ..errors import InputError, Problems
from ..words import counted, quoted
from .inputs import is_padding, is_sequence
from .names import Roster, suggestion


def as_text(value: Any) -> str:
    """Values are compared as text, so 7, 7.0 and "7" are one."""
    if isinstance(value, Real) and not isinstance(value, bool) and float(value).is_integer():
        return str(int(value))  # type: ignore[call-overload]
    return str(value).lower() if isinstance(value, bool) else str(value)


@dataclass(frozen=True, eq=False)
class Attribute:
    """`given` has each agent's value, its list of values, or None."""

    given: tuple[Any, ...]

    @classmethod
    def of(cls, values: Any, where: str, roster: Roster, problems: Problems) -> Self:
        if isinstance(values, cls):  # A reader has made it, for this roster.
            return values
        given: list[Any] = [None] * len(roster)
        if hasattr(values, "items"):
            items = [(roster.find(name), name, value) for name, value in values.items()]
        elif is_sequence(values) and len(values) == len(roster):
            items = list(zip(range(len(roster)), roster.names, values, strict=True))
        else:
            raise InputError(
                f"{where} must map names to values, or have one for each of "
                f"{counted(len(roster), roster.noun)}"
            )
        for agent, name, value in items:
            if agent < 0:
                problems.add("" if problems.full else f"{where}: {roster.unknown(name)}")
            elif type(value) is str or _is_value(value := _plain(value)):
                given[agent] = None if value in ("", []) else value
            else:
                problems.add(
                    f"{where}[{quoted(name)}]: {quoted(value)} cannot be a value; use text, a "
                    "number, or a list of texts"
                )
        return cls(tuple(given))

    @cached_property
    def _coded(self) -> tuple[list[str], Array, Array]:
        texts = [
            ()
            if own is None
            else dict.fromkeys(map(as_text, own))
            if type(own) is list
            else (as_text(own),)
            for own in self.given
        ]
        values = list(dict.fromkeys(text for own in texts for text in own))
        number = {text: at for at, text in enumerate(values)}
        return (
            values,
            offsets(list(map(len, texts))),
            int32([number[t] for own in texts for t in own]),
        )

    @property
    def values(self) -> list[str]:
        """The distinct ones, as they first appear."""
        return self._coded[0]

    @property
    def start(self) -> Array:
        """Agent a has the values `code[start[a]:start[a + 1]]`."""
        return self._coded[1]

    @property
    def code(self) -> Array:
        return self._coded[2]

    def having(self, codes: Sequence[int]) -> Array:
        """A flag for each agent that has any of these values."""
        return np.bincount(owners(self.start), np.isin(self.code, codes), len(self.given)) > 0

    def text_of(self, agent: int) -> str:
        """For people to read: several values have commas between them."""
        own = self.given[agent]
        if own is None:
            return ""
        return ", ".join(map(as_text, own)) if type(own) is list else as_text(own)

    def as_texts(self, roster: Roster) -> dict[Any, list[str]]:
        texts, spans = (
            [self.values[code] for code in self.code.tolist()],
            pairwise(self.start.tolist()),
        )
        return {name: texts[slice(*span)] for name, span in zip(roster.names, spans, strict=True)}

    def by_name(self, roster: Roster) -> dict[Any, Any]:
        named = zip(roster.names, self.given, strict=True)
        return {
            name: own[:] if type(own) is list else own for name, own in named if own is not None
        }


def _plain(value: Any) -> Any:
    """In Python's own types."""
    if isinstance(value, set | frozenset):
        value = sorted(value, key=repr)
    if isinstance(value, list | tuple | np.ndarray):
        return [
            own.item() if isinstance(own, np.generic) else own
            for own in value
            if not is_padding(own)
        ]
    if is_padding(value):
        return None
    return value.item() if isinstance(value, np.generic) else value


def _is_value(value: Any) -> bool:
    parts = value if type(value) is list else [value]
    return value is None or all(
        isinstance(part, str | Integral) or (isinstance(part, float) and np.isfinite(part))
        for part in parts
    )


@dataclass(frozen=True, eq=False)
class Agents:
    """One side's names, and its attributes."""

    roster: Roster
    attributes: Mapping[str, Attribute]

    @classmethod
    def of(cls, given: Any, where: str, roster: Roster, problems: Problems) -> Self:
        if given is not None and not hasattr(given, "items"):
            raise InputError(f"{where} must map each attribute to its values, by name")
        items = () if given is None else given.items()
        found = {
            str(key): Attribute.of(values, f"{where}[{quoted(key)}]", roster, problems)
            for key, values in items
        }
        return cls(roster, found)

    def attribute(self, name: Any) -> Attribute:
        if name not in self.attributes:
            hint = suggestion(name, list(self.attributes)) if self.attributes else "they have none"
            raise InputError(
                f"{quoted(name)} is not an attribute of any {self.roster.noun}; {hint}"
            )
        return self.attributes[name]
