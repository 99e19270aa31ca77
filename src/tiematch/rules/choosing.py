"""How the right side chooses, where rules have a say. It is all that blocking knows of them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ..engine.arrays import Array, distinct, int32, lengths_of, offsets, owners
from ..engine.graph import Graph, inverse
from ..sides.runs import entries_of, order_by_members, totals
from .counts import Counts
from .stages import Stages


class Margins(NamedTuple):
    """The right side's view of some pairs outside a matching."""

    margin: Array
    """1 if it would gain, 0 if it would be level, -1 if it would lose."""
    is_within: Array
    """Whether it is level only because a supervisor has the student already."""


@dataclass(frozen=True, eq=False)
class Choosing:
    """Its supervisors are those with a limit or a list. One with neither is only a label."""

    graph: Graph
    closable: Array
    """By project: whether it blocks with nobody when it is empty."""
    project: Array
    supervisor: Array
    """With `project`, which ascends: a link for each supervisor of each project."""
    capacity: Array
    has_order: Array
    """By supervisor: whether all its projects' students can be compared, by `standing`."""
    standing: Array
    """By pair: the rank that the project's supervisor gives the student."""
    caps: Counts
    """Limits within one project, of which any two are disjoint or nested. Each can bind."""
    stages: Stages
    barred: Array
    """The pairs that a rule makes unacceptable."""
    undefined_by: str = ""
    """A rule beside which stability has no meaning. Blocking pairs are counted without it."""
    supervisors_have_opinions: bool = False
    has_firm_orders: bool = True
    """Whether each limit that seats allow to be reached has an order that no application alters."""

    @classmethod
    def plain(cls, graph: Graph) -> Self:
        """Each right agent goes by its own list and seats."""
        nobody, is_closable = int32([]), np.zeros(graph.right.count, bool)
        supervision = nobody, nobody, nobody, nobody > 0, graph.left.partner_rank
        return cls(graph, is_closable, *supervision, Counts.none(graph.size), Stages.none(), nobody)

    def left_undefined(self, rule: str) -> Self:
        return replace(self, undefined_by=self.undefined_by or rule)

    def with_caps(self, caps: Counts, barred: Array) -> Self:
        barred = distinct(np.append(barred, caps.pairs_of(np.flatnonzero(caps.most == 0))))
        caps = caps.only(np.flatnonzero((caps.most > 0) & (caps.most < caps.lengths)))
        seats = self.graph.right.capacity[self.graph.left.partner[caps.pair[caps.start[:-1]]]]
        return replace(self, caps=caps.only(np.flatnonzero(caps.most < seats)), barred=barred)

    def with_stages(self, stages: Stages) -> Self:
        limited = np.append(
            self.graph.left.partner[self.caps.pair], self.project[self.can_bind[self.supervisor]]
        )
        if stages.are_at(limited).any():
            return self.left_undefined("reserves beside a cap, or a supervisor's limit")
        return replace(self, stages=stages)

    @cached_property
    def is_plain(self) -> bool:
        return not (len(self.project) or self.closable.any() or self.has_own_limits)

    @property
    def has_own_limits(self) -> bool:
        """Whether any project goes by more than its list and seats."""
        return bool(self.caps or self.stages or len(self.barred))

    @cached_property
    def has_opinions(self) -> bool:
        """Whether any project, or any supervisor, prefers one applicant to another."""
        return self.supervisors_have_opinions or bool(self.stages) or self.graph.right.has_opinions

    @cached_property
    def _link_start(self) -> Array:
        return offsets(np.bincount(self.project, minlength=self.graph.right.count))

    def links_of(self, projects: Array) -> tuple[Array, Array]:
        """For each supervisor of each of these projects: the project's position, and who it is."""
        if not len(self.project):
            return self.project, self.supervisor
        at, links = entries_of(self._link_start, projects)
        return at, self.supervisor[links]

    def totals(self, by_project: Array) -> Array:
        """By supervisor, the sum over its projects."""
        return totals(self.supervisor, by_project[self.project], len(self.capacity))

    def as_counts(self, is_chosen: Array) -> Counts:
        """A group for each supervisor that is flagged, with its limit."""
        chosen, (pair, supervisor) = (
            np.flatnonzero(is_chosen),
            self.links_of(self.graph.left.partner),
        )
        group, pair = (
            np.searchsorted(chosen, supervisor[is_chosen[supervisor]]),
            pair[is_chosen[supervisor]],
        )
        return Counts.of(self.graph.size, chosen, group, pair, most=self.capacity[chosen])

    def loads(self, pairs: Array) -> tuple[Array, Array]:
        """Each project's, and each supervisor's."""
        load = np.bincount(self.graph.left.partner[pairs], minlength=self.graph.right.count)
        return load, self.totals(load)

    @cached_property
    def can_bind(self) -> Array:
        """By supervisor: whether it can be full while a project of its has room."""
        at, supervisor = self.links_of(self.graph.left.partner)
        keys = distinct(supervisor.astype(np.int64) << 32 | self.graph.agents(0, at))
        students = np.bincount(keys >> 32, minlength=len(self.capacity))
        has_spare_seats = self.capacity < self.totals(self.graph.right.capacity)
        can_bind: Array = has_spare_seats & (self.capacity <= students)
        return can_bind

    @cached_property
    def is_shared(self) -> Array:
        """By project: whether it has several supervisors."""
        return lengths_of(self._link_start) > 1

    @cached_property
    def is_tangled(self) -> bool:
        """Whether a supervisor that can bind shares a project."""
        is_shared = self.is_shared[self.project]
        return bool(is_shared.any() and self.can_bind[self.supervisor[is_shared]].any())

    @cached_property
    def binding_supervisor(self) -> Array:
        """By project: one of its supervisors that can bind; -1 if it has none."""
        found, binds = np.full(self.graph.right.count, -1, np.int32), self.can_bind[self.supervisor]
        np.maximum.at(found, self.project[binds], self.supervisor[binds])
        return found

    @cached_property
    def _has_ties_within(self) -> bool:
        """Whether a student ties two projects of one supervisor, who then gains by neither."""
        at, supervisor = self.links_of(self.graph.left.partner)
        keys = (supervisor, self.graph.left.rank[at], self.graph.agents(0, at))
        order = np.lexsort(keys)
        return bool(np.all([np.diff(key[order]) == 0 for key in keys], axis=0).any())

    @cached_property
    def is_strict(self) -> bool:
        """Whether each supervisor that can bind shares no project, and has no tie."""
        if not self.can_bind.any():
            return True
        supervisor = self.binding_supervisor[self.graph.left.partner].astype(np.int64)
        places, students = (
            len(distinct((supervisor << 32 | key)[supervisor >= 0]))
            for key in (self.standing, owners(self.graph.left.start))
        )
        is_ordered = bool(self.has_order[self.can_bind].all())
        return places == students and is_ordered and not self.is_tangled

    def alters(self, stability: str) -> bool:
        """Whether rules can change which matchings are stable."""
        if self.is_plain:
            return bool(self.undefined_by)
        is_bound = bool(self.can_bind.any() or self.closable.any() or self.undefined_by)
        return is_bound or self.has_own_limits or (stability == "strong" and self._has_ties_within)

    @cached_property
    def has_no_blocking(self) -> bool:
        """No blocking pair is defined for a co-supervised project, if any has an opinion."""
        return not self.is_plain and self.is_tangled and self.has_opinions

    @property
    def is_undefined(self) -> bool:
        return bool(self.undefined_by) or self.has_no_blocking

    @property
    def usual_stability(self) -> str:
        """What "auto" means."""
        return "weak" if self.has_opinions and not self.undefined_by else "none"

    def without_closing(self) -> Self:
        return replace(self, closable=0 * self.closable > 0) if self.closable.any() else self

    def worst(self, pairs: Array) -> tuple[Array, Array]:
        """The worst rank in each project, and the worst standing with each supervisor; else 0."""
        projects, ranks = self.graph.left.partner[pairs], self.graph.left.partner_rank[pairs]
        in_project = np.zeros(self.graph.right.count, np.int32)
        np.maximum.at(in_project, projects, ranks)
        at, supervisor = self.links_of(projects)
        with_supervisor = np.zeros(len(self.capacity), np.int32)
        np.maximum.at(with_supervisor, supervisor, self.standing[pairs][at])
        return in_project, with_supervisor

    def has_already(self, pairs: Array, students: Array, supervisors: Array) -> Array:
        """Whether each of these students is with that supervisor in the matching."""
        at, held = self.links_of(self.graph.left.partner[pairs])
        keys = self.graph.agents(0, pairs)[at].astype(np.int64) << 32 | held
        keys = np.append(np.sort(keys), -1)
        wanted = students.astype(np.int64) << 32 | supervisors
        has_already: Array = keys[np.searchsorted(keys[:-1], wanted)] == wanted
        return has_already

    def full_caps(self, pairs: Array, outside: Array) -> tuple[Array, Array, Array]:
        """For each full cap of each pair `outside`: its position, the cap, and its worst rank."""
        caps, worst = self.caps, np.zeros(len(self.caps), np.int32)
        at, cap = caps.groups_of(pairs)
        np.maximum.at(worst, cap, self.graph.left.partner_rank[pairs[at]])
        at, cap = caps.groups_of(outside)
        is_full = (caps.loads(pairs) >= caps.most)[cap]
        return at[is_full], cap[is_full], worst[cap[is_full]]

    def margins(self, pairs: Array, outside: Array) -> Margins:
        """docs/rules.md has the definition. Of several supervisors, the least willing decides."""
        graph = self.graph
        project, rank = graph.left.partner[outside], graph.left.partner_rank[outside]
        (load, total), (worst, worst_standing) = self.loads(pairs), self.worst(pairs)
        in_project = np.sign(worst[project] - rank)
        has_room = load[project] < graph.right.capacity[project]
        margin = np.where(has_room, 1, in_project)
        if self.caps:
            at, worst_in_cap = self.full_caps(pairs, outside)[::2]
            np.minimum.at(margin, at, np.sign(worst_in_cap - rank[at]))
            has_room[at] = False
        if self.stages:
            at = np.flatnonzero(~has_room & self.stages.are_at(project))
            margin[at] = np.where(self.stages.would_choose(graph, pairs, outside[at]), 1, -1)
        at, supervisor = self.links_of(project)
        at, supervisor = at[has_room[at]], supervisor[has_room[at]]
        is_full, has_order = (total >= self.capacity)[supervisor], self.has_order[supervisor]
        is_own = self.has_already(pairs, graph.agents(0, outside[at]), supervisor)
        is_own &= has_order | ~is_full
        by_order = np.sign(worst_standing[supervisor] - self.standing[outside[at]])
        views = np.where(is_full & ~is_own, np.where(has_order, by_order, in_project[at]), 1)
        np.minimum.at(margin, at, views)
        margin[(self.closable & (load == 0))[project]] = -1
        if len(self.barred):
            margin[np.isin(outside, self.barred)] = -1
        is_within = (np.bincount(at, is_own, len(outside)) > 0) & (margin > 0)
        margin[is_within] = 0
        return Margins(margin, is_within)

    def carried(self, graph: Graph, projects: Array, pairs: Array) -> "Choosing":
        """For a graph whose right agents and pairs are these of ours; -1 is one with no rules.

        The supervisors' order no longer depends on the order in which they were given.
        """
        if self.is_plain:
            return Choosing.plain(graph)
        ours = np.flatnonzero(projects >= 0)
        at, supervisor = self.links_of(projects[ours])
        kept = distinct(supervisor)
        number = kept.searchsorted(supervisor)
        order = order_by_members(number, at, len(kept), self.capacity[kept], self.has_order[kept])
        kept, number = kept[order], inverse(order)[number]
        caps = self.caps.carried(pairs, pairs[:0])
        if caps:
            is_ours = projects[graph.left.partner[caps.pair[caps.start[:-1]]]] >= 0
            caps = caps.only(np.flatnonzero(is_ours & (caps.most < caps.lengths)))
        return replace(
            self,
            caps=caps,
            stages=self.stages.carried(projects, pairs),
            barred=np.flatnonzero(np.isin(pairs, self.barred)) if len(self.barred) else self.barred,
            graph=graph,
            closable=self.closable[projects] & (projects >= 0),
            project=ours[at],
            supervisor=number[np.lexsort((number, at))],
            capacity=self.capacity[kept],
            has_order=self.has_order[kept],
            standing=self.standing[pairs],
        )
