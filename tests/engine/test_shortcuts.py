"""Waves, phases, and deferred acceptance for strict lists, change no answer."""

from collections import Counter
from random import Random

import numpy as np
import pytest

import tiematch
from tiematch.engine import audit, optimum, proposals, structure
from tiematch.engine.rotations import RotationSearch
from tiematch.model.facade import core


def medium_market(seed, ties):
    random = Random(seed)
    seats = random.choice([(1, 1), (1, 1), (1, 4), (3, 1), (2, 3)])
    size = random.randint(10, 40)
    return tiematch.random_market(
        size * seats[1],
        size * seats[0] + random.choice([0, 0, 0, 1, -1]),
        length=random.randint(2, 7) * seats[0],
        ties=ties,
        left_capacity=seats[0],
        right_capacity=seats[1],
        seed=seed,
    )


def test_phases_come_to_rest_where_single_searches_do(monkeypatch):
    seen = Counter()
    for seed in range(600):
        market = medium_market(seed, Random(seed).choice([1, 1, 0.98, 0.9, (0.7, 1)]))
        results, steps = [], []
        for price in (0, 10**6):
            monkeypatch.setattr(proposals, "PHASE_PRICE", price)
            engine = proposals.Proposals(core(market).graph, True)
            optimum.run(engine, core(market).graph)
            steps.append(engine.seats.steps)
            if not engine.has_witness():
                matching = tiematch.Matching(market, core(market).named(engine.held_pairs()))
                assert not matching.verdict.count("strong")
                lattice = tiematch.Lattice(market)
                results.append(
                    (
                        list(engine.seats.receiver_bound),
                        lattice.stable_pairs(),
                        len(lattice.rotations),
                    )
                )
        assert not results or results == [results[0]] * 2
        seen[bool(results), core(market).graph.left.single and core(market).graph.right.single] += (
            steps[0] != steps[1]
        )
    assert len(seen) == 4 and min(seen.values()) >= 10, seen


def layered(size, length, tie, seats, seed):
    """Random assignments that the sides rank in opposite orders. Its paths are long."""
    random, hosts = np.random.default_rng(seed), size * seats[0] // seats[1]
    right = np.concatenate([random.permutation(size * seats[0]) % hosts for _ in range(length)])
    left = np.tile(np.arange(size), length * seats[0])
    kept = np.unique(left * hosts + right, return_index=True)[1]
    rank = kept // (size * seats[0]) // tie
    return tiematch.Market.from_arrays(
        left[kept], right[kept], rank, length - rank, [seats[0]] * size, [seats[1]] * hosts
    )


def outline(market):
    """All of the lattice that does not depend on the paths taken, and the steps to find it."""
    search, graph = RotationSearch(core(market).graph, True), core(market).graph
    optimum.run(search, graph)
    if search.has_witness():
        return None, search.seats.steps
    search.begin()
    optimum.run(search, graph)
    lattice = tiematch.Lattice(market)
    for side in ("left", "right"):
        for matching in (lattice.optimum(side), tiematch.solve(market, optimal=side)):
            assert not tiematch.check(market, matching.pairs).count("strong")
    found = lattice.stable_pairs(), len(lattice.rotations), list(search.cutoff)
    return found, search.seats.steps


def test_waves_find_the_lattice_that_single_searches_do(monkeypatch):
    seen = Counter()
    for seed in range(300):
        random = Random(seed)
        seats = random.choice([(1, 1), (1, 1), (1, 4), (2, 4)])
        if seed % 3:
            size, length = random.choice([24, 60, 600]), random.randint(3, 8)
            market = layered(size, length, random.randint(2, 3), seats, seed)
        else:
            market = medium_market(seed, random.choice([1, 0.98, 0.9]))
        outlines = []
        for least in (0, 10**9):
            monkeypatch.setattr(proposals, "LEAST_FOR_WAVES", least)
            outlines.append(outline(market))
        (abreast, steps), (singly, other_steps) = outlines
        assert abreast == singly
        kind = "none" if abreast is None else "rotations" if abreast[1] else "one class"
        seen[kind, core(market).graph.right.single] += steps != other_steps
    assert len(seen) == 6 and min(seen.values()) >= 5, seen


def test_the_strict_shortcut_equals_the_engine():
    for seed in range(100):
        market = medium_market(seed, 0)
        for side in ("left", "right"):
            assert tiematch.solve(market, optimal=side) == tiematch.Lattice(market).optimum(side)


def test_the_search_for_cycles_equals_the_search_for_rotations(monkeypatch):
    arcs = 0
    for seed in range(300):
        random = Random(seed)
        size = random.randint(2, 14)
        pairs = np.argwhere(np.random.default_rng(seed).random((size, size + seed % 3 - 1)) < 0.8)
        liking = [random.random() for _ in pairs]
        back = [random.random() * (seed % 4 + 1) / 3 - own for own in liking]
        graph = core(tiematch.Market.from_arrays(*pairs.T, liking, back)).graph
        found = []
        for is_audited in (False, True):
            monkeypatch.setattr(audit, "ENABLED", is_audited)
            own = structure.build(graph, strong=bool(seed % 2))
            found.append([array.tolist() for array in (own.earlier, own.later, *own.blocks)])
        assert found[0] == found[1]
        arcs += len(own.earlier)
    assert arcs > 300


def test_stopping_early_changes_no_answer():
    early = 0
    for seed in range(300):
        graph = core(medium_market(seed, (0.3, 0.01)[seed % 3 > 0])).graph
        engine, is_refuted = proposals.Proposals(graph, bool(seed % 2)), False
        while not engine.step():
            is_refuted |= engine.is_refuted()
        assert engine.is_refuted() == engine.has_witness() >= is_refuted
        early += is_refuted
    assert 30 < early < 290


def test_the_indifferent_shortcut_equals_the_engine(monkeypatch):
    seen = Counter()
    for seed in range(300):
        market = medium_market(seed, 1)
        graph = core(market).graph
        monkeypatch.setattr(optimum, "LEAST_INDIFFERENT", 0)
        found = optimum.optimal_pairs(graph, True, seed % 2)
        assert (found is None) == (structure.build(graph, True) is None)
        assert found is None or not tiematch.check(market, core(market).named(found)).count()
        seen[found is None] += graph.left.single and graph.right.single
    assert min(seen.values()) >= 10


@pytest.mark.parametrize(("least_for_waves", "most"), [(10**9, 60), (0, 15)])
def test_searches_take_few_steps_on_long_paths(monkeypatch, least_for_waves, most):
    """Single searches go far down the levels here. A walk through each takes ten times as long."""
    monkeypatch.setattr(proposals, "LEAST_FOR_WAVES", least_for_waves)
    graph = core(layered(15_000, 20, 2, (1, 1), 0)).graph
    search = RotationSearch(graph, True)
    optimum.run(search, graph)
    assert not search.has_witness()
    search.begin()
    optimum.run(search, graph)
    assert most // 6 * graph.size < search.seats.steps < most * graph.size
