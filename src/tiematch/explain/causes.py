"""For each choice that an agent lacks: the fact that applies, and what else stood in the way."""

from functools import cached_property
from itertools import takewhile

import numpy as np

from ..aims.size import Size
from ..aims.table import kind_of
from ..aims.weights import Kept
from ..engine.arrays import INFINITY, Array, owners
from ..engine.graph import repeats, twins
from ..model.demands import Demands
from ..model.facade import core
from ..model.matching import Matching
from ..model.request import LOTTERIES, Request
from ..search.diagnose.obstacles import Obstacle, Obstacles
from ..search.task import Task
from ..words import listed
from . import letter_phrases
from .groups import NONE, Groups

FACTS = (
    *("held", "unacceptable", "no seats", "forbidden", "banned", "too few", "closed"),
    *("clash", "outranked", "limit outranked", "pinned", "forced", "reserved", "as good"),
    *("limit tie", "limit", "full", "reserved tie", "tie", "needed", "free", "level", "blocking"),
)
BY_RULES = (
    *("banned", "too few", "closed", "clash", "limit outranked", "limit tie", "limit", "needed"),
    *("reserved", "reserved tie"),
)
"""The facts about a rule, which has the words for them."""
BY_SEARCH = "the places were shared out by the aims, and no better allocation was found"
MOST_RULES_NAMED = 4
_UNSETTLED = ("closed", "limit tie", "limit", "full", "tie", "needed", "free")
"""The facts that leave open why the pair was not made."""


class Causes:
    def __init__(self, matching: Matching) -> None:
        self._matching, self._market = matching, core(matching.market)
        self._request = core(matching).request or Request()
        self._demands = Demands.of(matching.market, self._request.force, self._request.forbid)
        self.is_by_aims = bool(self._request.aims) and self._request.aims[0] not in LOTTERIES
        self._is_stable = not self.is_by_aims or self._request.stability != "none"
        self._is_stable &= not self._market.choosing.is_undefined
        self._has_several_seats = self._market.capacities[0].max(initial=0) > 1
        *leading, last = self._request.aims or ("",)
        self._keeps_only_in_a_tie = last == Kept.name and bool(leading) and last not in leading
        self.groups = Groups(matching)
        self._breakings: dict[bool, str] = {}
        self._by_side: dict[int, tuple[Array, Array]] = {}

    def of_entries(self, side: int) -> tuple[Array, Array]:
        """For each entry of a side's lists as written: its pair or -1, and a place in `FACTS`.

        That is 0 for an entry that needs no reason: it is held, a repeat, or below the result.
        """
        if side not in self._by_side:
            market, written = self._market, self._market.written[side]
            owner = owners(written.start)
            is_pair = twins(written, market.written[1 - side]) >= 0
            has_seats = market.capacities[1 - side][written.partner] > 0
            is_pair &= has_seats & (market.capacities[side][owner] > 0)
            pair = np.full(len(owner), -1)
            pair[is_pair] = market.graph.right.twin if side else np.arange(market.graph.size)
            fact = np.where(has_seats, FACTS.index("unacceptable"), FACTS.index("no seats"))
            fact[is_pair] = self._facts(side)[pair[is_pair]]
            is_below = written.rank > core(self._matching).cutoffs[side][owner]
            fact[is_below | repeats(written, len(market.rosters[1 - side]))] = 0
            self._by_side[side] = pair, fact
        return self._by_side[side]

    def _facts(self, side: int) -> Array:
        """By pair: the first that is true."""
        data, graph, choosing = core(self._matching), self._market.graph, self._market.choosing
        every, free = np.arange(graph.size), np.setdiff1d(data.pairs, self._demands.force)
        agents, ranks = (
            [method(s, every) for s in (0, 1)] for method in (graph.agents, graph.ranks)
        )
        cutoffs, are_forced = [data.cutoffs[s][agents[s]] for s in (0, 1)], []
        for s in (0, 1):
            worst_unforced = np.zeros(graph.side(s).count, np.int32)
            np.maximum.at(worst_unforced, agents[s][free], ranks[s][free])
            are_forced.append((cutoffs[s] < INFINITY) & (worst_unforced[agents[s]] < ranks[s]))
        other, is_stable = 1 - side, self._is_stable
        is_level = ranks[side] == cutoffs[side]
        true = {
            "held": np.isin(every, data.pairs),
            "forbidden": np.isin(every, self._demands.forbid),
            "outranked": (ranks[other] > cutoffs[other]) & is_stable,
            "pinned": are_forced[side] & bool(self._demands),
            "forced": are_forced[other] & is_stable & bool(self._demands),
            "as good": is_level & self.is_by_aims,
            "full": (cutoffs[other] < INFINITY) & (not is_stable),
            "tie": ranks[other] == cutoffs[other],
            "free": np.full(graph.size, not is_stable),
            "level": is_level,
            "blocking": ~is_level,
        }
        if self._market.counts or not choosing.is_plain:
            groups, has_room = self.groups, cutoffs[1] == INFINITY
            margin, is_within = choosing.margins(data.pairs, every)
            is_limited = has_room & (groups.full != NONE)
            is_limited[choosing.full_caps(data.pairs, every)[0]] = True
            is_limited &= ~is_within
            true["banned"] = groups.banning != NONE
            true["too few"] = groups.unreachable != NONE
            true["closed"] = groups.closed != NONE
            if is_stable:
                # A minimum that is spared at a project which closes does not alter what blocks.
                for fact in ("too few", "closed"):
                    true[fact] &= choosing.closable[agents[1]]
                true["limit outranked"] = is_limited & (margin < 0)
                true["limit tie"] = is_limited & (margin == 0)
                true["as good"] |= is_level & is_within
                if choosing.stages:
                    is_staged = choosing.stages.are_at(agents[1]) & ~has_room
                    is_refused = is_staged & (margin < 0)
                    is_refused &= self._market.rules.reserves.is_outside_one(self._market)
                    true["reserved"] = is_refused & (ranks[1] < cutoffs[1])
                    true["reserved tie"] = is_refused & (ranks[1] == cutoffs[1])
                    for fact in ("outranked", "tie") if side == 0 else ():
                        true[fact] &= ~(is_staged & (margin > 0))
            else:
                true["clash"] = (groups.clashing != NONE) & ~true["closed"]
                true["closed"] &= ~(has_room & (groups.barring_cells != NONE))
                true["limit"] = has_room & (groups.barring != NONE)
                true["needed"] = (groups.needing != NONE) & (side == 0)
        known = [fact for fact in FACTS if fact in true]
        return np.select([true[fact] for fact in known], list(map(FACTS.index, known)))

    @cached_property
    def _obstacles(self) -> Obstacles:
        request, data = self._request, core(self._matching)
        names = list(request.aims if self.is_by_aims else ["size"])
        known = list(
            takewhile(lambda name: name != "weights" or request.weights is not None, names)
        )
        stability = str(request.stability) if self.is_by_aims else "weak"
        task = Task.of(data.market, self._demands, stability)
        task = task if self.is_by_aims else task.without_minimums()
        aims = [kind_of(name, request)(data.market, request, task.choosing) for name in known]
        is_whole = known == names and all(aim.is_exact for aim in aims)
        return Obstacles(task, data.pairs, aims, is_whole)

    def obstacle(self, fact: str, pair: int) -> Obstacle | None:
        """Where no aims are known, only that the pair would cost a place is worth saying."""
        if fact not in _UNSETTLED:
            return None
        if self.is_by_aims:
            return self._obstacles.of(pair)
        is_drawn = self._request.aims or self._request.aim == "lottery"
        if fact != "tie" or is_drawn or self._matching.stability != "weak":
            return None
        found = self._obstacles.of(pair)
        return found if found.kind == "aim" else None

    def obstacle_text(self, obstacle: Obstacle, giving: str) -> str:
        """`giving` is a phrase such as "pairing the two"."""
        if obstacle.kind == "search":
            return BY_SEARCH
        return f"{giving} {self._cost(obstacle, is_for_letter=False)}"

    def cost_in_letter(self, obstacle: Obstacle) -> str:
        """What follows "giving it to you". Nothing, if the search established none."""
        return "" if obstacle.kind == "search" else self._cost(obstacle, is_for_letter=True)

    def _cost(self, obstacle: Obstacle, is_for_letter: bool) -> str:
        if self._keeps_only_in_a_tie and any(isinstance(aim, Kept) for aim in obstacle.aims):
            # By the aims before it, whatever holds the pair is level at best.
            measure = "the organisers' criteria" if is_for_letter else "the aims"
            return (
                f"would be no better overall by {measure}, and a tie goes to the allocation that "
                "keeps more of an earlier draft"
            )
        if obstacle.kind == "aim":
            harms = " or ".join(
                letter_phrases.harm(aim) if is_for_letter else aim.harm for aim in obstacle.aims
            )
            if self._has_several_seats:
                # Whoever loses a place may have another.
                harms = harms.replace(Size.harm, "leave more seats empty")
            return f"would {harms}"
        if obstacle.kind == "rules":
            unstable = letter_phrases.UNSTABLE if is_for_letter else "leave the result unstable"
            otherwise = "" if self._request.stability == "none" else f" or {unstable}"
            return f"would {self._breaking(is_for_letter)}{otherwise}"
        return "could have been just as good overall, and the tie fell the other way"

    def _breaking(self, is_for_letter: bool) -> str:
        """Which rule it would be is not known, unless there is only one; but which it could be."""
        if is_for_letter not in self._breakings:
            rules, counts = tuple(self._market.rules), self._market.counts
            owners = zip(counts.rule.tolist(), counts.subject.tolist(), strict=True)
            hard = dict.fromkeys((place, rules[place].name(own)) for place, own in owners)
            titles = [rules[at].title(name, is_for_letter) for at, name in hard if rules[at].names]
            text = "break a rule"
            if 0 < len(titles) == len(hard) <= MOST_RULES_NAMED and not self._demands:
                text = f"go against {listed(list(dict.fromkeys(titles)), joiner='or')}"
            self._breakings[is_for_letter] = text
        return self._breakings[is_for_letter]
