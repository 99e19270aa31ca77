"""Quotas, friends, wishes and reserves by their definitions. It imports nothing from tiematch."""

from collections import Counter
from functools import cached_property
from itertools import combinations, permutations, product
from math import ceil, floor, inf

from ruled_oracle import RuledOracle, _sign

SIDES = ("left", "right")


class QuotaOracle(RuledOracle):
    def __init__(self, spec):
        super().__init__(spec)
        self.spec = spec
        self.quotas = spec.get("quotas", [])

    def _values(self, key, agent):
        side, _, attribute = key.partition(".")
        if not attribute:
            return [agent]
        value = self.spec[f"{side}_attributes"][attribute].get(agent)
        return [] if value is None else value if isinstance(value, list) else [value]

    def filtered(self, rule, side):
        given, everyone = rule.get(SIDES[side]), list(self.rank[side])
        if isinstance(given, list):
            return given
        return [
            agent
            for agent in everyone
            if all(
                set(self._values(f"{SIDES[side]}.{name}", agent)) & set(values)
                for name, values in (given or {}).items()
            )
        ]

    def _bound(self, given, agents, rounded, default):
        if given is None or isinstance(given, int):
            return default if given is None else given
        if given.endswith("%"):
            return rounded(int(given[:-1]) * self.capacity[1][agents[1][0]] / 100)
        own = agents[SIDES.index(given.partition(".")[0])]
        return next((value for agent in own for value in self._values(given, agent)), default)

    def _groups(self, quota):
        """Each has its left agents, its right agents, its least and its most."""
        classes = []
        for side, name in enumerate(SIDES):
            keys, found = [key for key in quota.get("per", ()) if key.startswith(name)], {}
            for agent in self.filtered(quota, side):
                for values in product(*(self._values(key, agent) for key in keys)):
                    found.setdefault(values, []).append(agent)
            classes.append(found.values())
        return [
            (
                *agents,
                self._bound(quota.get("at_least"), agents, floor, 0),
                self._bound(quota.get("at_most"), agents, ceil, inf),
            )
            for agents in product(*classes)
        ]

    @cached_property
    def groups(self):
        return list(map(self._groups, self.quotas))

    def miss(self, place, matching):
        """Of one quota: the total distance of its groups from the nearest counts allowed."""
        quota, total = self.quotas[place], 0
        for left, right, least, most in self.groups[place]:
            pairs, key = (
                [(a, b) for a, b in matching if a in left and b in right],
                quota.get("count", "pairs"),
            )
            count = len(pairs)
            if key != "pairs":
                count = len({v for pair in pairs for v in self._values(key, pair[key[0] == "r"])})
            is_closed = right[0] in self.closing and all(b != right[0] for _, b in matching)
            if "right" in quota.get("per", ()) and is_closed:
                least = 0
            counts = [n for n in range(max(count, least) + 1) if least <= n <= most]
            counts += [0] if quota.get("or_none") else []
            total += min((abs(count - n) for n in counts), default=1)
        return total

    def broken(self, matching):
        partners = {a: {b for own, b in matching if own == a} for a in self.rank[0]}
        load, spec = Counter(b for _, b in matching), self.spec
        heads = zip(self.totals(matching), self.heads.values(), strict=True)
        faults = {
            "right_minimums": any(
                load[b] < n and (load[b] or b not in self.closing) for b, n in self.minimum.items()
            ),
            "supervisors": any(total < head.get("minimum", 0) for total, head in heads),
            "left_minimums": any(
                len(partners[a]) < n for a, n in spec.get("left_minimums", {}).items()
            ),
            "together": any(
                partners[a] != partners[own[0]] for own in spec.get("together", ()) for a in own
            ),
            "apart": any(
                partners[a] & partners[b]
                for own in spec.get("apart", ())
                for a, b in combinations(own, 2)
            ),
        }
        for place, quota in enumerate(self.quotas):
            faults[quota["name"]] = not quota.get("soft") and self.miss(place, matching)
        return {name for name, is_broken in faults.items() if is_broken}

    def meets_minimums(self, matching):
        return not self.broken(matching)

    def _kind(self, quota):
        per, counts_pairs = quota.get("per", ()), quota.get("count", "pairs") == "pairs"
        if quota.get("soft") or not self._groups(quota):
            return "idle"
        if quota.get("at_most") == 0:
            return "ban"
        if counts_pairs and "at_least" not in quota and "right" in per and "left" not in per:
            return "cap"
        is_minimum = counts_pairs and "at_most" not in quota and not quota.get("or_none")
        return "idle" if is_minimum else "other"

    @cached_property
    def caps(self):
        """By right agent: sets of left agents, each with its most."""
        found = {b: [] for b in self.rank[1]}
        for quota, groups in zip(self.quotas, self.groups, strict=True):
            for left, (b, *_), _, most in groups if self._kind(quota) == "cap" else ():
                found[b] += [(set(left), most)] if most < inf else []
        return found

    @cached_property
    def banned(self):
        bans = [at for at, quota in enumerate(self.quotas) if self._kind(quota) == "ban"]
        return {pair for pair in self.pairs if any(self._exceeds(at, pair) for at in bans)}

    def _exceeds(self, place, pair):
        key = self.quotas[place].get("count", "pairs")
        counts = key == "pairs" or self._values(key, pair[key[0] == "r"])
        return counts and any(
            pair[0] in left and pair[1] in right for left, right, *_ in self.groups[place]
        )

    @cached_property
    def has_stability(self):
        sets = [[left for left, _ in own] for own in self.caps.values()]
        crossing = any(a & b and a - b and b - a for own in sets for a, b in combinations(own, 2))
        others = any(self._kind(quota) == "other" for quota in self.quotas)
        return not (crossing or others or self.spec.get("together") or self.spec.get("apart"))

    def stages(self, project):
        """In turn: how many seats, and for whom. Empty where it has no reserved seat."""
        found, free = [], self.capacity[1][project]
        for order in ("first", "last"):
            for reserve in self.spec.get("reserves", ()):
                if reserve.get("order", "first") == order and project in self.filtered(reserve, 1):
                    seats = min(free, self._bound(reserve["seats"], ([], [project]), floor, 0))
                    found.append((order, seats, set(self.filtered(reserve, 0))))
                    free -= seats
        found.insert(
            sum(order == "first" for order, *_ in found), ("open", free, set(self.rank[0]))
        )
        return [own[1:] for own in found] if free < self.capacity[1][project] else []

    def _is_always_chosen(self, project, inside, student):
        rank = self.rank[1][project]
        for order in permutations([*inside, student]):
            if sorted(order, key=rank.get) == list(order):
                waiting = list(order)
                for seats, favoured in self.stages(project):
                    for chosen in sorted(waiting, key=lambda a, own=favoured: a not in own)[:seats]:
                        waiting.remove(chosen)
                if student in waiting:
                    return False
        return True

    def _view(self, matching, student, project):
        inside, rank = [a for a, b in matching if b == project], self.rank[1][project]
        is_closed = not inside and project in self.closing and self.minimum.get(project, 0) > 1
        if (student, project) in self.banned or is_closed:
            return -1
        if self.stages(project) and len(inside) == self.capacity[1][project]:
            return 1 if self._is_always_chosen(project, inside, student) else -1

        def fits(students):
            return all(
                len(left.intersection(students)) <= most for left, most in self.caps[project]
            )

        if fits([*inside, student]):
            return super()._view(matching, student, project)
        droppable = [a for a in inside if fits({*inside, student} - {a})]
        return max((_sign(rank[a] - rank[student]) for a in droppable), default=-1)

    def value(self, aim, matching, weights=None, unplaced_rank=None):
        if weights is None and "weights" in self.spec:
            weights = {(a, b): n for a, own in self.spec["weights"].items() for b, n in own.items()}
        if aim == "wishes":
            soft = (at for at, quota in enumerate(self.quotas) if quota.get("soft"))
            met = [
                any((other, b) in matching for a, b in matching if a == one)
                for one, other in self.spec.get("wishes", ())
            ]
            return met.count(False) + sum(self.miss(at, matching) for at in soft)
        if aim != "fair":
            return super().value(aim, matching, weights, unplaced_rank)
        own = {
            a: [pair for pair in matching if pair[0] == a] for a, n in self.capacity[0].items() if n
        }
        if weights is not None:
            return min(sum(weights.get(pair, 0) for pair in pairs) for pairs in own.values())
        empty = self.worst + 1 if unplaced_rank is None else unplaced_rank
        return max(
            sum(self.rank_of(0, pair) for pair in pairs)
            + empty * (self.capacity[0][a] - len(pairs))
            for a, pairs in own.items()
        )
