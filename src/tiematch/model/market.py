"""A two-sided market with ties and capacities."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array, for_both_sides, int32
from ..engine.graph import Entries
from ..errors import InputError, Problems
from ..rules.kinds import RULE_NAMES, Rules, right_names
from ..rules.supervisors import Supervisors
from ..sides import frames, inputs, scores
from ..sides.names import (
    DEFAULT_NOUNS,
    SIDES,
    Name,
    Roster,
    Side,
    is_name,
    names_among,
    nearest,
    side_index,
    suggestion,
)
from ..words import counted
from . import views
from .facade import wrap
from .market_data import MarketData


class Market:
    """Who ranks whom, and how many partners each may have. It never changes once made.

    `left` and `right` map each name (text or an integer) to its choices, best first. A nested
    list, tuple or set is a tie. A pair is acceptable when each lists the other. Capacities are a
    mapping by name, one number for all, or a sequence in the agents' order; 1 where not given.
    None and NaN in a list are padding. With `right=None`, the right side is whoever is listed or
    has a capacity, and each is indifferent among all who list it.
    `side_names` says what one agent of each side is called in messages: `("student", "lab")`.

    `right_minimums` is given as capacities are. Those in `may_close` may have nobody instead.
    `supervisors` maps a name to its "projects" and "capacity", and perhaps a "minimum" and
    "preferences". A project that `right` leaves out takes its supervisor's list, if there is one.

    `left_attributes` and `right_attributes` map each attribute to its values, by name. `quotas` and
    `reserves` are lists of mappings, which docs/rules.md describes. `together` and `apart` have
    groups of left agents, and `wishes` has pairs of them. `left_minimums` is given as capacities
    are. `weights` has, for each left agent, a number for each partner.

    A pandas series or frame will do for capacities, minimums, attributes, weights, wishes and
    groups. It is matched by its labels, never by position.

    Raises `InputError`, with all the faults together.
    """

    __core__: MarketData

    def __init__(
        self,
        left: Mapping[Any, Sequence[Any]],
        right: Mapping[Any, Sequence[Any]] | None,
        left_capacities: Any = None,
        right_capacities: Any = None,
        *,
        side_names: tuple[str, str] = DEFAULT_NOUNS,
        right_minimums: Any = None,
        may_close: Any = None,
        supervisors: Mapping[Any, Mapping[str, Any]] | None = None,
        left_attributes: Any = None,
        right_attributes: Any = None,
        left_minimums: Any = None,
        quotas: Any = None,
        together: Any = None,
        apart: Any = None,
        wishes: Any = None,
        reserves: Any = None,
        weights: Any = None,
    ) -> None:
        nouns = checked_nouns(side_names, "side_names")
        given = {
            "right_minimums": right_minimums,
            "may_close": may_close,
            "supervisors": supervisors,
            "left_attributes": left_attributes,
            "right_attributes": right_attributes,
            "left_minimums": left_minimums,
            "quotas": quotas,
            "together": together,
            "apart": apart,
            "wishes": wishes,
            "reserves": reserves,
            "weights": weights,
        }
        own = inputs.roster_of(left, "left", nouns[0])
        named = {} if right is None else right
        if isinstance(weights, np.ndarray) and not right:
            raise InputError("weights: an array needs `right` for its order; give a labelled frame")
        # Only the rules settle who the right agents are, so frames are read by those seen so far.
        seen = _seen_so_far(left, named, [right_capacities, *given.values()])
        known = (own, Roster(seen, nouns[1]))
        left_capacities, right_capacities = _plain(left_capacities, right_capacities, known)
        given = frames.arguments(given, known)
        if isinstance(named, Mapping) and (
            right is None or any(part is not None for part in given.values())
        ):
            named = {**named, **dict.fromkeys(listless(left, right, right_capacities, given), ())}
        rosters, problems = (own, inputs.roster_of(named, "right", nouns[1])), Problems()
        first = inputs.entries_of(left, "left", *rosters, problems)
        second = inputs.entries_of(named, "right", rosters[1], own, problems)
        capacities = _capacities(left_capacities, right_capacities, rosters, problems)
        rules = Rules.of(given, rosters)
        if len(named) > len(right or ()):
            is_missing = np.arange(len(named)) >= len(right or ())
            second = rules.supervisors.inherited(first, second, is_missing)
        self.__core__ = MarketData.from_entries(rosters, (first, second), capacities).under(rules)

    @classmethod
    def from_arrays(
        cls,
        left: Any,
        right: Any,
        left_rank: Any,
        right_rank: Any,
        left_capacities: Any = None,
        right_capacities: Any = None,
    ) -> Self:
        """One entry a pair, in any order, in linear time. The agents are 0..n-1.

        A smaller rank is better, and only the ranks' order counts: each agent's are renumbered
        from 1. A capacity array may add agents that are in no pair.
        """
        given = {"left": left, "right": right, "left_rank": left_rank, "right_rank": right_rank}
        given = frames.in_one_order(given)
        left_capacities, right_capacities = _plain(
            left_capacities, right_capacities, frames.UNKNOWN
        )
        columns = [inputs.column(values, name) for name, values in given.items()]
        if len({len(values) for values in columns}) > 1:
            lengths = ", ".join(f"{n} {len(v):,}" for n, v in zip(given, columns, strict=True))
            raise InputError(f"the four arrays need one entry a pair, but have: {lengths}")
        rosters = (
            Roster(
                range(inputs.agent_count(columns[0], left_capacities, "left")), DEFAULT_NOUNS[0]
            ),
            Roster(
                range(inputs.agent_count(columns[1], right_capacities, "right")), DEFAULT_NOUNS[1]
            ),
        )
        capacities = _capacities(left_capacities, right_capacities, rosters, Problems())
        agents = (int32(columns[0]), int32(columns[1]))
        return wrap(
            cls, MarketData.from_pairs(rosters, agents, (columns[2], columns[3]), capacities)
        )

    @classmethod
    def from_scores(
        cls,
        left_scores: Any,
        right_scores: Any = None,
        left_capacities: Any = None,
        right_capacities: Any = None,
        *,
        zero_acceptable: bool = False,
        side_names: tuple[str, str] = DEFAULT_NOUNS,
        **rules: Any,
    ) -> Self:
        """One or two left × right matrices or data frames: what each side thinks of each pair.

        Higher is better, compared at 12 significant digits. NaN in either makes the pair
        unacceptable, and so does 0 unless `zero_acceptable`. A frame's labels become the names.
        A series or frame with a row for each pair will do as well.

        Without `right_scores`, the right side has no opinion, as with `Market(left, None)`.
        `side_names` and the `rules` are the keyword arguments of `Market`. The scores are not kept
        as weights; for that, give them as `weights` too.
        """
        for key in rules:
            if key not in RULE_NAMES:
                raise TypeError(
                    f"from_scores() got an unexpected keyword argument {key!r}; "
                    + suggestion(key, RULE_NAMES)
                )
        nouns = checked_nouns(side_names, "side_names")
        given = {"left_scores": left_scores, "right_scores": right_scores}
        first, second, labels = scores.aligned(*frames.matrices(given, nouns))
        left, right = (
            Roster(labels[side] or range(first.shape[side]), nouns[side]) for side in (0, 1)
        )
        rosters = (left, right)
        stated = Rules.of(frames.arguments(rules, rosters), rosters)
        if right_scores is None:
            lists = scores.entries_from_scores(first, zero_acceptable)
            empty = Entries(np.zeros(len(right) + 1, np.int32), int32([]), int32([]))
            entries = lists, stated.supervisors.inherited(lists, empty, np.ones(len(right), bool))
        else:
            entries = for_both_sides(
                lambda side: scores.entries_from_scores((first, second.T)[side], zero_acceptable),
                first.size,
            )
        seats = _plain(left_capacities, right_capacities, rosters)
        capacities = _capacities(*seats, rosters, Problems())
        return wrap(cls, MarketData.from_entries(rosters, entries, capacities).under(stated))

    @property
    def notices(self) -> list[str]:
        """The repairs that were made, such as entries not returned, and any warning."""
        return views.notices(self)

    @property
    def source(self) -> str:
        """How the files were read; empty for a market made in Python."""
        return self.__core__.origin.source

    @property
    def left(self) -> Sequence[Name]:
        """The left side's names, in the order given."""
        return self.__core__.rosters[0].names

    @property
    def right(self) -> Sequence[Name]:
        """The right side's names, in the order given."""
        return self.__core__.rosters[1].names

    @property
    def side_names(self) -> tuple[str, str]:
        """What one agent of each side is called."""
        return self.__core__.rosters[0].noun, self.__core__.rosters[1].noun

    @property
    def pair_count(self) -> int:
        """The number of acceptable pairs, leaving out agents of capacity 0."""
        return self.__core__.graph.size

    def preferences(self, side: Side) -> dict[Name, list[list[Name]]]:
        """Each agent's list as written, as a list of ties, with the entries not returned."""
        index = side_index(side)
        own, other = self.__core__.rosters[index], self.__core__.rosters[1 - index]
        return dict(
            zip(own.names, inputs.as_ties(self.__core__.written[index], other), strict=True)
        )

    def capacities(self, side: Side) -> dict[Name, int]:
        """How many partners each agent of a side may have."""
        index = side_index(side)
        return dict(
            zip(
                self.__core__.rosters[index].names,
                self.__core__.capacities[index].tolist(),
                strict=True,
            )
        )

    @property
    def rules(self) -> dict[str, Any]:
        """Its keyword arguments from `right_minimums` on, as they are given."""
        data = self.__core__
        return data.rules.arguments(data.rosters)

    def __eq__(self, other: object) -> bool:
        """The same names, lists, capacities and rules, in any order of agents and within ties."""
        if not isinstance(other, Market):
            return NotImplemented
        return self is other or (
            all(_contents(self, side) == _contents(other, side) for side in SIDES)
            and _rules_in_any_order(self) == _rules_in_any_order(other)
        )

    def __hash__(self) -> int:
        return hash((len(self.left), len(self.right), self.pair_count))

    def __repr__(self) -> str:
        return f"<Market of {sizes(self)}>"

    def _repr_html_(self) -> str:
        return views.html(self)

    def __getstate__(self) -> dict[str, Any]:
        return self.__core__.state()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__core__ = MarketData.from_state(state)


def sizes(market: Market) -> str:
    left, right = (counted(len(roster), roster.noun) for roster in market.__core__.rosters)
    return f"{left}, {right} and {counted(market.pair_count, 'acceptable pair')}"


def require_market(market: Any) -> Market:
    if not isinstance(market, Market):
        raise TypeError(
            f"expected a Market, not {type(market).__name__}; make one with tiematch.Market or "
            "tiematch.read"
        )
    return market


def _contents(market: Market, side: Side) -> object:
    lists = {name: list(map(set, ties)) for name, ties in market.preferences(side).items()}
    return lists, market.capacities(side)


def _rules_in_any_order(market: Market) -> object:
    return market.__core__.rules.in_any_order()


def listless(
    left: Mapping[Any, Any], right: Any, capacities: Any, rules: Mapping[str, Any]
) -> list[Any]:
    """The right agents that `right` leaves out.

    Beside a `right` that has any, a name must be both chosen and in a rule or a capacity, or else
    be a supervisor's project with a capacity. So a misspelling makes no agent.
    """
    seated = dict.fromkeys(capacities.keys() if hasattr(capacities, "items") else ())
    if not right:
        supervised = names_among(Supervisors.right_names(rules))
        # Where the rules list the projects, a name that only a list has is a misspelling.
        is_closed = right is not None and bool(seated or supervised)
        return list(
            dict.fromkeys([*seated, *supervised, *(() if is_closed else inputs.mentioned(left))])
        )
    chosen, ruled = inputs.mentioned(left), right_names(rules)
    names = [name for name in ruled if name in chosen or name in seated]
    names += [name for name in seated if name in chosen]
    staff = (rules["supervisors"] or {}).values()
    offered = (p for own in staff if own.get("preferences") for p in own["projects"])
    names += [name for name in offered if is_name(name) and nearest(name, list(right), 85) is None]
    return [name for name in dict.fromkeys(names) if name not in right]


def checked_nouns(side_names: Any, where: str) -> tuple[str, str]:
    pair = isinstance(side_names, list | tuple) and len(side_names) == 2
    if not pair or not all(isinstance(n, str) and n and n.isprintable() for n in side_names):
        raise InputError(f"{where} must be two words, such as 'student' and 'lab'")
    return side_names[0], side_names[1]


def _seen_so_far(left: Mapping[Any, Any], right: Any, arguments: list[Any]) -> list[Any]:
    """The right agents that have a list or are in one. Lists are searched only for a frame."""
    seen = dict.fromkeys(right if isinstance(right, Mapping) else ())
    if any(map(frames.is_pandas, arguments)):
        seen.update(inputs.mentioned(left))
    return list(seen)


def _plain(left: Any, right: Any, rosters: tuple[Roster, Roster]) -> tuple[Any, Any]:
    """Both sides' capacities, with a dictionary in place of a series or frame."""
    return (
        frames.by_agent(left, "left_capacities", rosters, 0),
        frames.by_agent(right, "right_capacities", rosters, 1),
    )


def _capacities(
    left: Any, right: Any, rosters: tuple[Roster, Roster], problems: Problems
) -> tuple[Array, Array]:
    capacities = (
        inputs.capacities_of(left, "left", rosters[0], problems),
        inputs.capacities_of(right, "right", rosters[1], problems),
    )
    problems.raise_any()
    return capacities
