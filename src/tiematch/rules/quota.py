"""One quota: it filters the pairs, groups them, counts each group, and bounds the count."""

from collections.abc import Mapping
from copy import deepcopy
from functools import cached_property
from typing import Any

import numpy as np

from ..engine.arrays import Array, distinct, owners
from ..engine.graph import Graph
from ..errors import InputError
from ..sides.attributes import Agents
from ..sides.names import SIDES
from ..sides.runs import entries_of
from ..words import listed, plural, quoted, shown
from .counts import NEVER, NO_LIMIT, Counts
from .rule import Sides, is_collection
from .selection import UNBOUND, Bound, Classes, Filter, Key, checked_fields

FIELDS = ("name", "left", "right", "per", "count", "at_least", "at_most", "or_none", "soft")
MOST_GROUPS = 10_000_000
_LEFT, _RIGHT = Key(0, None), Key(1, None)


class Quota:
    """Raises `InputError`. A group's number is its left class times `width`, plus its right one."""

    def __init__(self, given: Any, sides: tuple[Agents, Agents]) -> None:
        fields, self._sides = checked_fields(given, FIELDS), sides
        self.filters = [
            Filter.of(fields.get(name), own, name) for name, own in zip(SIDES, sides, strict=True)
        ]
        per, count = fields.get("per", ()), fields.get("count", "pairs")
        self.per = list(
            dict.fromkeys(
                Key.of(key, sides, "per") for key in (per if is_collection(per) else [per])
            )
        )
        self.count = None if count == "pairs" else Key.of(count, sides, "count", "pairs, ")
        self.at_least, self.at_most = (
            Bound.of(fields[key], sides, key) if key in fields else None
            for key in ("at_least", "at_most")
        )
        self.or_none, self.is_soft = (_flag(fields, key) for key in ("or_none", "soft"))
        self.given_name = fields.get("name")
        self._check_fields()
        self.classes = [
            Classes(own, [key for key in self.per if key.side == side])
            for side, own in enumerate(self.filters)
        ]
        self.width = self.classes[1].count
        self._numbers = {
            bound.key: self.classes[bound.key.side].numbers(str(bound.key.attribute))
            for bound in (self.at_least, self.at_most)
            if bound and bound.key
        }
        self._needs_every_group = bool(self.at_least) and not self.or_none
        if self._needs_every_group:
            _check_size(self.classes[0].count * self.width)

    def _check_fields(self) -> None:
        if self.given_name is not None and not (
            isinstance(self.given_name, str) and self.given_name
        ):
            raise InputError(f"the name must be text, not {quoted(self.given_name)}")
        if not (self.at_least or self.at_most):
            raise InputError("it has no bound; give at_least or at_most")
        if self.or_none and not self.at_least:
            raise InputError("or_none spares a group its at_least, and there is none; give one")
        for bound in (self.at_least, self.at_most):
            if bound and bound.share is not None and _RIGHT not in self.per:
                noun = self._sides[1].roster.noun
                raise InputError(
                    f"{quoted(bound.given)} is a share of one {noun}'s seats; add 'right' to per"
                )
        least, most = (bound and bound.number for bound in (self.at_least, self.at_most))
        if least is not None and most is not None and least > most:
            raise InputError(f"at_least, {least:,}, is above at_most, {most:,}; change one of them")

    @property
    def is_cap(self) -> bool:
        is_by_project = _RIGHT in self.per and _LEFT not in self.per
        return is_by_project and not (self.is_soft or self.count or self.at_least)

    @property
    def is_ban(self) -> bool:
        """Whether it only makes pairs unacceptable."""
        return not self.is_soft and self.at_most is not None and self.at_most.number == 0

    @property
    def is_minimum(self) -> bool:
        return not (self.is_soft or self.count or self.at_most or self.or_none)

    @property
    def concerns_nobody(self) -> bool:
        return not (self.classes[0].count and self.width)

    @property
    def name(self) -> str:
        """As it was given, or else the quota in words."""
        if self.given_name:
            return str(self.given_name)
        bounds = ("at least", self.at_least), ("at most", self.at_most)
        text = " and ".join(f"{words} {shown(bound.given)}" for words, bound in bounds if bound)
        who, where = (own.words for own in self.filters)
        if self.count:
            text += f" different {plural(self.count.noun(self._sides))}"
        if not self.count or self.filters[0].given is not None:
            text += f" among {who}" if self.count else f" places for {who}"
        if self.filters[1].given is not None:
            text += f" in {where}"
        if self.per:
            text += f" per {listed([key.noun(self._sides) for key in self.per])}"
        return text + (", or none" if self.or_none else "")

    @cached_property
    def names_someone(self) -> bool:
        """Whether its name could tell one left agent of another."""
        return self.filters[0].is_named_in(self.name)

    def group_called(self, number: int) -> str:
        """Empty where there is only one."""
        left, right = divmod(number, self.width)
        return ", ".join([*self.classes[0].called(left), *self.classes[1].called(right)])

    def argument(self) -> dict[str, Any]:
        fields = (
            self.given_name,
            *(deepcopy(own.given) for own in self.filters),
            [key.text for key in self.per] or None,
            self.count and self.count.text,
            *(bound and bound.given for bound in (self.at_least, self.at_most)),
            self.or_none or None,
            self.is_soft or None,
        )
        return {key: own for key, own in zip(FIELDS, fields, strict=True) if own is not None}

    @property
    def attributes(self) -> list[Key]:
        """Those that it uses."""
        keys = [
            *self.per,
            self.count,
            *(bound and bound.key for bound in (self.at_least, self.at_most)),
        ]
        for side, own in enumerate(self.filters):
            keys += [Key(side, name) for name in own.attributes]
        return [key for key in keys if key and key.attribute is not None]

    def _members(self, graph: Graph) -> tuple[Array, Array]:
        """For each group of each pair: the pair, and the group's number."""
        student, project = owners(graph.left.start), graph.left.partner
        each = self.classes[0].entry_count(student) * self.classes[1].entry_count(project)
        _check_size(int(each.sum()) - graph.size)
        pair, left = self.classes[0].of(student)
        at, right = self.classes[1].of(project[pair])
        return pair[at], left[at] * self.width + right

    def bounds(self, sides: Sides, numbers: Array) -> tuple[Array, Array]:
        """The least and the most, for these groups."""
        found, classes = [], np.divmod(numbers, max(1, self.width))
        for bound, default in ((self.at_least, 0), (self.at_most, NO_LIMIT)):
            if bound and bound.share is not None:
                seats = sides.capacities[1][self.classes[1].first_agent]
                found.append(bound.of_seats(seats, is_rounded_up=default > 0)[classes[1]])
            elif bound and bound.key:
                own = self._numbers[bound.key][classes[bound.key.side]]
                found.append(np.where(own == UNBOUND, default, own))
            else:
                found.append(np.full(len(numbers), bound.number if bound else default, np.int64))
        return found[0], found[1]

    def counts(self, sides: Sides, may_close: Array) -> Counts:
        """A group's subject is its number. One that is empty, and may be, is left out."""
        graph, (pair, number) = sides.graph, self._members(sides.graph)
        cell, need = None, np.ones(len(pair), np.int32)
        if self.count:
            agents = graph.agents(self.count.side, pair)
            at, cell = self.count.values(self._sides[self.count.side], agents)
            pair, number, need = pair[at], number[at], need[at]
        numbers = (
            np.arange(self.classes[0].count * self.width)
            if self._needs_every_group
            else distinct(number)
        )
        group, (least, most) = np.searchsorted(numbers, number), self.bounds(sides, numbers)
        or_none = np.full(len(numbers), self.or_none)
        if self.or_none:
            least, most = np.where(least > most, 0, least), np.where(least > most, 0, most)
        elif self.is_soft and (least > most).any():
            called = self.group_called(int(numbers[(least > most).argmax()]))
            raise InputError(f"for {called}, at_least is above at_most; change one of them")
        elif self.at_least and _RIGHT in self.per:
            project = self.classes[1].first_agent[numbers % max(1, self.width)]
            or_none = may_close[project] & (least > 0)
            spared = np.flatnonzero(or_none)
            _check_size(int(np.diff(graph.right.start)[project[spared]].sum()) - graph.size)
            at, entries = entries_of(graph.right.start, project[spared])
            cell = np.append(pair if cell is None else cell, np.full(len(at), NEVER))
            pair, group = np.append(pair, graph.right.twin[entries]), np.append(group, spared[at])
            need = np.append(need, np.full(len(at), NEVER))
        return Counts.of(
            graph.size, numbers, group, pair, least, most, or_none, cell, need
        ).plainest()


def _flag(fields: Mapping[str, Any], key: str) -> bool:
    if not isinstance(value := fields.get(key, False), bool | np.bool_):
        raise InputError(f"{key} must be true or false, not {quoted(value)}")
    return bool(value)


def _check_size(groups: int) -> None:
    if groups > MOST_GROUPS:
        raise InputError(
            f"it would make over {MOST_GROUPS:,} groups; group by fewer things with `per`, or "
            "narrow it with `left` or `right`"
        )
