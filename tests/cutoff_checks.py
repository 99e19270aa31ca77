"""Narrowing and pruning against the oracle, where left agents have one seat."""

from math import inf
from random import Random

import numpy as np

import tiematch
from tiematch.engine.arrays import INFINITY, int32
from tiematch.model.demands import Demands
from tiematch.model.facade import core
from tiematch.search.cutoffs.narrowing import Narrowing
from tiematch.search.cutoffs.pruning import dead_pairs, pruned
from tiematch.search.task import Task

from oracle import Oracle


def check_narrowing(spec, seed, seen, kind=Narrowing):
    market, oracle, random = tiematch.Market(**spec), Oracle(spec), Random(seed)
    if not market.pair_count:
        return
    graph = core(market).graph
    narrowing, host = kind(graph), random.randrange(len(market.right))
    barred = int32(random.sample(range(graph.size), min(graph.size, random.randint(0, 2))))
    for a, pair in zip(graph.agents(0, barred).tolist(), barred.tolist(), strict=True):
        narrowing.kill(a, pair)
    placed = [a for a in range(len(market.left)) if random.random() < 0.15]
    for a in placed:
        narrowing.require(a, INFINITY - 1)
    low, high = random.choice(
        [(0, INFINITY), (0, random.randint(1, 3)), (random.randint(1, 3), INFINITY)]
    )
    narrowing.bound(host, low, high)
    found = {}
    for matching in oracle.stable("weak"):
        own = oracle.cutoffs(1, matching)
        cutoffs = [INFINITY if own[name] == inf else own[name] for name in market.right]
        is_met = {market.left[a] for a in placed} <= {name for name, _ in matching}
        is_met &= matching.isdisjoint(core(market).named(barred))
        if is_met and low <= cutoffs[host] <= high:
            found[matching] = cutoffs
    if not narrowing.run():
        assert not found
        seen["refuted"] += 1
        return
    dead = set(core(market).named(np.flatnonzero(narrowing.is_dead)))
    assert not any(dead & matching for matching in found)
    for b, cutoffs in enumerate(zip(*found.values(), strict=True)):
        assert narrowing.low[b] <= min(cutoffs) <= max(cutoffs) <= narrowing.high[b]
        seen["low met"] += 1 < narrowing.low[b] == min(cutoffs) < INFINITY
        seen["high met"] += narrowing.high[b] == max(cutoffs) < INFINITY
    for name, worst in zip(market.left, narrowing.worst, strict=True):
        for matching in found if worst < INFINITY else ():
            assert oracle.cutoffs(0, matching)[name] <= worst
    seen["dead"] += bool(dead)


def check_pruning(spec, _, seen):
    market = tiematch.Market(**spec)
    task = Task.of(market, Demands(int32([]), int32([])), "weak")
    if (part := pruned(task)) is None:
        seen["not shown harmless"] += 0 < len(dead_pairs(task)) < market.pair_count
        return
    live, less = set(core(market).named(part.pairs)), dict(spec)
    for side, order in (("left", 1), ("right", -1)):
        less[side] = {
            name: [kept for tie in ties if (kept := [n for n in tie if (name, n)[::order] in live])]
            for name, ties in spec[side].items()
        }
    assert set(Oracle(less).stable("weak")) == set(Oracle(spec).stable("weak"))
    seen["pruned"] += 1
