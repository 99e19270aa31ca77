"""Aims, minimums and supervisors by their definitions. It imports nothing from tiematch."""

from collections import Counter
from functools import cached_property

from oracle import LEAST_GAINERS, Oracle, _ranks


def _sign(number):
    return (number > 0) - (number < 0)


class RuledOracle(Oracle):
    def __init__(self, spec):
        self.heads = spec.get("supervisors") or {}
        right = dict(spec["right"])
        for name in spec.get("right_capacities", ()):
            lists = [h["preferences"] for h in self._heads_of(name) if "preferences" in h]
            right.setdefault(name, lists[0] if lists else [list(spec["left"])])
        super().__init__(spec | {"right": right})
        self.minimum, self.closing = spec.get("right_minimums", {}), spec.get("may_close", ())
        self.worst = max((r for own in self.rank[0].values() for r in own.values()), default=0)

    def _heads_of(self, project):
        return [head for head in self.heads.values() if project in head["projects"]]

    def has_opinions(self, projects):
        own = ({self.rank[1][b][a] for a, b in self.pairs if b == p} for p in projects)
        return any(len(ranks) > 1 for ranks in own)

    def _order(self, head):
        """The supervisor's rank of each student; None if it has no one order."""
        if "preferences" in head:
            return _ranks(head["preferences"])
        lists = [self.rank[1][project] for project in head["projects"]]
        if lists and all(own == lists[0] for own in lists):
            return lists[0]
        return None if self.has_opinions(head["projects"]) else dict.fromkeys(self.rank[0], 1)

    def _view(self, matching, student, project):
        """The right side's: 1, 0 or -1; or "own" for a move within one supervisor."""
        inside = [self.rank[1][project][a] for a, b in matching if b == project]
        against_project = _sign(max(inside, default=0) - self.rank[1][project][student])
        if not inside and project in self.closing and self.minimum.get(project, 0) > 1:
            return -1
        if len(inside) == self.capacity[1][project]:
            return against_project
        views = []
        for head in self._heads_of(project):
            students, order = [a for a, b in matching if b in head["projects"]], self._order(head)
            is_full = len(students) >= head["capacity"]
            if is_full and order is None:
                views.append(against_project)
            elif student in students:
                views.append("own")
            elif is_full:
                views.append(_sign(max(map(order.get, students), default=0) - order[student]))
            else:
                views.append(1)
        least = min(set(views) - {"own"}, default=1)
        return "own" if "own" in views and least == 1 else least

    def blocking(self, matching, kind):
        cutoffs, found = self.cutoffs(0, matching), set()
        for pair in set(self.pairs) - matching:
            own, view = _sign(cutoffs[pair[0]] - self.rank_of(0, pair)), self._view(matching, *pair)
            view = own if view == "own" else view
            if min(own, view) >= 0 and own + view >= LEAST_GAINERS[kind]:
                found.add(pair)
        return found

    def totals(self, matching):
        return [sum(b in head["projects"] for _, b in matching) for head in self.heads.values()]

    def projects_of(self, name):
        """Of a supervisor, or of a project."""
        return self.heads[name]["projects"] if name in self.heads else [name]

    def load(self, name, matching):
        return sum(b in self.projects_of(name) for _, b in matching)

    @property
    def firm_minimums(self):
        """Those of the supervisors, and of the projects that may not close."""
        heads = {name: own["minimum"] for name, own in self.heads.items() if own.get("minimum")}
        return heads | {p: n for p, n in self.minimum.items() if n and p not in self.closing}

    @cached_property
    def fitting(self):
        limits = [head["capacity"] for head in self.heads.values()]
        return [m for m in self.matchings() if all(map(int.__le__, self.totals(m), limits))]

    def meets_minimums(self, matching):
        load = Counter(b for _, b in matching)
        return all(
            load[p] >= least or (p in self.closing and not load[p])
            for p, least in self.minimum.items()
        ) and all(
            total >= head.get("minimum", 0)
            for total, head in zip(self.totals(matching), self.heads.values(), strict=True)
        )

    def allowed(self, stability, force=(), forbid=()):
        return [
            m
            for m in self.fitting
            if m.issuperset(force) and m.isdisjoint(forbid) and self.meets_minimums(m)
            if stability == "none" or not self.blocking(m, stability)
        ]

    def value(self, aim, matching, weights=None, unplaced_rank=None):
        ranks = [self.rank_of(0, pair) for pair in matching]
        if aim == "ranks":
            empty = sum(self.capacity[0].values()) - len(matching)
            return sum(ranks) + empty * (self.worst + 1 if unplaced_rank is None else unplaced_rank)
        if aim in ("greedy", "generous"):
            return [ranks.count(rank + 1) for rank in range(self.worst)]
        if aim == "balance":
            loads = self.totals(matching) or Counter(b for _, b in matching).values()
            return sum(load * load for load in loads)
        if aim == "weights":
            return sum(weights.get(pair, 0) for pair in matching)
        if aim == "size":
            return len(matching)
        return len(self.blocking(matching, "weak" if aim == "envy" else "strong"))

    def losses(self, aims, matching, *options):
        return [as_loss(aim, self.value(aim, matching, *options)) for aim in aims]


def as_loss(aim, value):
    """Smaller is better."""
    if aim == "greedy":
        return [-count for count in value]
    if aim == "generous":
        return [-sum(value), *value[::-1]]
    return -value if aim in ("size", "weights") else value
