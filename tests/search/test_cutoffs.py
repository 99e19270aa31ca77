"""Narrowing and branching, against exhaustive search and against CP-SAT."""

from collections import Counter
from math import inf
from random import Random

import numpy as np
import pytest

import tiematch
from tiematch.engine.arrays import INFINITY
from tiematch.model.facade import core
from tiematch.search.anneal import schedule
from tiematch.search.cutoffs import branching
from tiematch.search.cutoffs.narrowing import Narrowing
from tiematch.search.integer import proving

from checks import check_allocations
from markets import uniform
from methods import leave_out
from oracle import Oracle

BRANCHING = branching.BRIEF_BRANCHING, branching.BRANCHING
ANNEALING = schedule.BRIEF_ANNEALING, schedule.ANNEALING_FIRST_AIM, schedule.ANNEALING_LATER_AIMS


def small(seed):
    random = Random(seed)
    return uniform(random, random.choice(["one-to-one", "many-to-one"]), random.randint(4, 6), 14)


def contested(seed, students=120):
    """Some projects are far more popular, and each gives four grades."""
    random = np.random.default_rng(seed)
    liking = random.gumbel(size=(students, students // 5)) + random.normal(size=students // 5)
    chosen, each = np.argsort(-liking, axis=1)[:, :4].ravel(), np.arange(4 * students)
    return tiematch.Market.from_arrays(
        each // 4, chosen, each % 4, random.integers(4, size=len(each)), None, 5
    )


def test_narrowing_keeps_every_stable_matching_within_any_bounds():
    """Each bound is met exactly by some matching in many cases, so one step more would fail."""
    seen = Counter()
    for seed in range(2_000):
        spec, random = small(seed), Random(seed)
        market, oracle = tiematch.Market(**spec), Oracle(spec)
        if not market.pair_count:
            continue
        narrowing, host = Narrowing(core(market).graph), random.randrange(len(market.right))
        low, high = random.choice(
            [(0, INFINITY), (0, random.randint(1, 3)), (random.randint(1, 3), INFINITY)]
        )
        narrowing.bound(host, low, high)
        found = {}
        for matching in oracle.stable("weak"):
            own = oracle.cutoffs(1, matching)
            cutoffs = [INFINITY if own[name] == inf else own[name] for name in market.right]
            if low <= cutoffs[host] <= high:
                found[matching] = cutoffs
        if not narrowing.run():
            assert not found
            seen["refuted"] += 1
            continue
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
    assert min(seen.values()) >= 100 and len(seen) == 4, seen


@pytest.mark.parametrize("part", range(2))
@pytest.mark.slow
def test_branching_alone_equals_the_oracle(part, monkeypatch):
    leave_out(
        monkeypatch,
        *ANNEALING,
        schedule.ANNEALING_FOR_ANY,
        proving.PROOF_OF_SMALL,
        proving.ANY_OF_SMALL,
    )
    monkeypatch.setattr("tiematch.search.strategy.QUICK", ())
    monkeypatch.setattr("tiematch.search.strategy.LAST", ())
    monkeypatch.setattr(branching, "TRIAL_SHARE", 1_000)
    monkeypatch.setattr(branching, "LONG_SHARE", 1_000)
    seen, aims = Counter(), ("size", "ranks", "greedy", "generous", "weights")
    for seed in range(part, 2_000, 2):
        check_allocations(small(seed), seed, seen, stabilities=["weak"], names=aims)
    assert min(seen[key] for key in (*aims, "none", "ties")) >= 20, seen


@pytest.mark.parametrize("aims", ["size,ranks", "ranks"])
@pytest.mark.slow
def test_branching_proves_what_cp_sat_proves(aims, monkeypatch):
    for seed in range(4):
        found = tiematch.allocate(contested(seed), aims)
        with monkeypatch.context() as patch:
            leave_out(patch, *BRANCHING)
            best = tiematch.allocate(contested(seed), aims, effort=5)
        assert found.aims == best.aims and found.proved_optimal


def test_a_few_hundred_students_are_compared_with_proofs_and_little_annealing(monkeypatch):
    leave_out(monkeypatch, *ANNEALING[1:], proving.PROOF_OF_ANNEALED)
    for seed in range(3):
        rows = [row for row in tiematch.compare(contested(seed, 300)) if row.matching.aims]
        assert len(rows) >= 2 and all(row.matching.proved_optimal for row in rows)
