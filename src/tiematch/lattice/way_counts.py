"""Count, sample and weigh the ways of one block, by dynamic programming.

One side's agents are the *rows*, taken one at a time; the state says how many pairs each *column*
has so far. Columns with the same neighbours and the same number of pairs form a *group* and are
interchangeable, so a group's counts are kept in falling order: a complete block has one state a
row. The state is one integer with a bit field a column, reused once the column's rows are done.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import comb, inf, log
from random import Random

from .budget import Budget
from .ways import BlockGraph


@dataclass(eq=False)
class _Group:
    columns: list[int]
    rows: tuple[int, ...]
    demand: int
    width: int
    offset: int = 0

    def ones(self, first: int, count: int) -> int:
        """What adds one to `count` consecutive fields."""
        pattern = ((1 << count * self.width) - 1) // ((1 << self.width) - 1)
        return pattern << self.offset + first * self.width


# A pick takes `count` of the `length` equal columns from `first` on: (group, first, length, count).
_Pick = tuple[_Group, int, int, int]
_Move = tuple[int, int, tuple[_Pick, ...]]


class WayCounter:
    def __init__(self, block: BlockGraph, budget: Budget) -> None:
        self._block = block
        self._budget = budget
        self._demand = [sum(block.held[pair] for pair in pairs) for pairs in block.incident]
        self._neighbours = [
            tuple(sorted(block.left[pair] + block.right[pair] - node for pair in pairs))
            for node, pairs in enumerate(block.incident)
        ]
        sides = (range(block.left_count), range(block.left_count, len(block.incident)))
        self._groups = min(map(self._grouped, sides), key=_log_states)
        self._plan()
        self._layers = [{0: 1}]
        for step in range(len(self._rows)):
            layer: dict[int, int] = defaultdict(int)
            for state, ways in self._layers[-1].items():
                for following, times, _ in self._moves(step, state):
                    layer[following] += ways * times
            budget.spend(len(layer) * ((ways.bit_length() + state.bit_length()) // 200))
            self._layers.append(layer)
        self.total = self._layers[-1][0]
        # Sampling and weighing go over the same moves again, which are paid for.
        self._budget = Budget(inf)

    def _grouped(self, columns: range) -> list[_Group]:
        alike = defaultdict(list)
        for column in columns:
            alike[self._neighbours[column], self._demand[column]].append(column)
        return [_Group(same, rows, need, need.bit_length()) for (rows, need), same in alike.items()]

    def _plan(self) -> None:
        """Order the rows breadth first, so that few groups are unfinished, and give out fields."""
        groups_of = defaultdict(list)
        for group in self._groups:
            for row in group.rows:
                groups_of[row].append(group)
        self._rows = [min(groups_of, key=lambda row: len(groups_of[row]))]
        self._steps: list[tuple[list[tuple[_Group, int]], int]] = []
        queued = set(self._rows)
        rows_left: dict[_Group, int] = {}
        vacant: dict[int, list[int]] = defaultdict(list)
        end = 0
        for row in self._rows:
            for group in groups_of[row]:
                if group not in rows_left:
                    rows_left[group] = len(group.rows)
                    bits = group.width * len(group.columns)
                    group.offset = vacant[bits].pop() if vacant[bits] else end
                    end = max(end, group.offset + bits)
                    self._rows += [other for other in group.rows if other not in queued]
                    queued.update(group.rows)
                rows_left[group] -= 1
            finished = 0
            for group in groups_of[row]:
                if not rows_left[group]:
                    finished += group.demand * group.ones(0, len(group.columns))
                    vacant[group.width * len(group.columns)].append(group.offset)
            self._steps.append(([(group, rows_left[group]) for group in groups_of[row]], finished))

    def _moves(self, step: int, state: int) -> list[_Move]:
        """Each choice of the row: the next state, how many choices are like it, and its picks."""
        groups, finished = self._steps[step]
        row = self._rows[step]
        self._budget.spend(len(self._neighbours[row]) + 4)
        need, base = self._demand[row], state - finished
        forced: tuple[_Pick, ...] = ()
        runs = []
        for group, rows_left in groups:
            width, size, first = group.width, len(group.columns), 0
            mask, fields = (1 << width) - 1, state >> group.offset
            while first < size:
                taken, end = fields >> first * width & mask, first + 1
                while end < size and fields >> end * width & mask == taken:
                    end += 1
                if group.demand - taken > rows_left:
                    forced += ((group, first, end - first, end - first),)
                    base += group.ones(first, end - first)
                    need -= end - first
                elif taken < group.demand:
                    runs.append((group, first, end - first))
                first = end
        if need == 1:
            self._budget.spend(len(runs))
            return [
                (base + (1 << g.offset + first * g.width), length, (*forced, (g, first, length, 1)))
                for g, first, length in runs
            ]
        return self._combinations((base, 1, forced), runs, need) if need >= 0 else []

    def _combinations(
        self, base: _Move, runs: list[tuple[_Group, int, int]], need: int
    ) -> list[_Move]:
        partial = [(base, need)]
        available = sum(length for _, _, length in runs)
        for group, first, length in runs:
            available -= length
            self._budget.spend(6 * len(partial) * (min(length, need) + 1))
            partial = [
                (
                    (
                        state + group.ones(first, count),
                        times * comb(length, count),
                        (*picks, (group, first, length, count)) if count else picks,
                    ),
                    lacking - count,
                )
                for (state, times, picks), lacking in partial
                for count in range(max(0, lacking - available), min(length, lacking) + 1)
            ]
        return [move for move, lacking in partial if not lacking]

    @cached_property
    def _completions(self) -> list[dict[int, int]]:
        """For each state after each row, the ways to finish."""
        layers = [{0: 1}]
        for step in reversed(range(1, len(self._rows))):
            after = layers[-1]
            layers.append(
                {
                    state: sum(times * after[to] for to, times, _ in self._moves(step, state))
                    for state in self._layers[step]
                }
            )
        return layers[::-1]

    def _pairs_of(self, row: int) -> dict[int, int]:
        block = self._block
        return {block.left[pair] + block.right[pair] - row: pair for pair in block.incident[row]}

    def sample(self, random: Random) -> list[bool]:
        """The held flags of a uniformly random way."""
        held = [False] * len(self._block.held)
        order = {group: list(group.columns) for group in self._groups}
        state, ticket = 0, random.randrange(self.total)
        for step, row in enumerate(self._rows):
            after = self._completions[step]
            moves = iter(self._moves(step, state))
            state, times, picks = next(moves)
            while ticket >= times * after[state]:
                ticket -= times * after[state]
                state, times, picks = next(moves)
            ticket %= after[state]
            pair_to = self._pairs_of(row)
            for group, first, length, count in picks:
                run = random.sample(order[group][first : first + length], length)
                order[group][first : first + length] = run
                for column in run[:count]:
                    held[pair_to[column]] = True
        return held

    @cached_property
    def shares(self) -> list[Fraction]:
        """For each pair, the share of the ways that hold it."""
        shares = [Fraction(0)] * len(self._block.held)
        for step, row in enumerate(self._rows):
            after = self._completions[step]
            picked: dict[_Group, int] = defaultdict(int)
            for state, ways in self._layers[step].items():
                for following, times, picks in self._moves(step, state):
                    for group, _, _, count in picks:
                        picked[group] += ways * times * after[following] * count
            pair_to = self._pairs_of(row)
            for group, total in picked.items():
                share = Fraction(total, self.total * len(group.columns))
                for column in group.columns:
                    shares[pair_to[column]] = share
        return shares


def _log_states(groups: list[_Group]) -> float:
    return sum(log(comb(len(group.columns) + group.demand, group.demand)) for group in groups)
