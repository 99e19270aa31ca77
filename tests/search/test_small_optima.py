"""Both aims against exhaustive search, with CP-SAT and with annealing alone."""

from collections import Counter
from random import Random

import pytest

import tiematch
from tiematch.search.integer.proving import ANY_OF_SMALL

from markets import SHAPES, as_set, uniform
from methods import PROOFS, leave_out
from oracle import Oracle
from quick import first_is_quick


def cases(shape, count):
    for seed in range(count):
        random = Random(seed)
        spec = uniform(random, shape, random.randint(4, 6), 14)
        oracle = Oracle(spec)
        demands = {"force": [], "forbid": []}
        if seed % 3 == 0 and oracle.pairs:
            for pair in random.choices(oracle.pairs, k=random.randint(1, 3)):
                demands[random.choice(list(demands))].append(pair)
        yield seed, tiematch.Market(**spec), oracle, demands


def meeting(oracle, force, forbid):
    return [m for m in oracle.stable("weak") if m >= set(force) and not m & set(forbid)]


def loss(oracle, matching, aim):
    size, blocking = -len(matching), len(oracle.blocking(matching, "strong"))
    return (size, blocking) if aim == "size" else (blocking, size)


@pytest.mark.parametrize("aim", ["size", "blocking"])
@pytest.mark.parametrize("shape", first_is_quick(SHAPES))
def test_small_markets_are_solved_exactly(shape, aim):
    seen = Counter()
    for seed, market, oracle, demands in cases(shape, 150):
        allowed = meeting(oracle, **demands)
        if not allowed:
            with pytest.raises(tiematch.NoStableMatching) as refusal:
                tiematch.solve(market, "weak", aim=aim, **demands)
            force, forbid = refusal.value.explanation.force, refusal.value.explanation.forbid
            assert not meeting(oracle, force, forbid)
            if frozenset(force) in oracle.matchings() and not set(force) & set(forbid):
                assert all(meeting(oracle, set(force) - {pair}, forbid) for pair in force)
                assert all(meeting(oracle, force, set(forbid) - {pair}) for pair in forbid)
            seen["refused"] += 1
            continue
        found = tiematch.solve(market, "weak", aim=aim, seed=seed, **demands)
        assert as_set(found) in allowed
        assert loss(oracle, as_set(found), aim) == min(loss(oracle, m, aim) for m in allowed)
        assert found.proved_optimal
        assert found.search.size_bound >= max(map(len, allowed))
        seen["better"] += (len(found), found.verdict.count()) != (
            found.search.lottery_size,
            found.search.lottery_blocking,
        )
        seen["demands"] += any(demands.values())
    assert min(seen["refused"], seen["better"], seen["demands"]) >= 5, seen


@pytest.mark.slow
@pytest.mark.parametrize("aim", ["size", "blocking"])
@pytest.mark.parametrize("shape", SHAPES)
def test_annealing_alone_is_nearly_always_best_and_never_boasts(shape, aim, monkeypatch):
    leave_out(monkeypatch, *PROOFS, ANY_OF_SMALL)
    seen = Counter()
    for seed, market, oracle, demands in cases(shape, 150):
        allowed = meeting(oracle, **demands)
        try:
            found = tiematch.solve(market, "weak", aim=aim, seed=seed, **demands)
        except tiematch.NoStableMatching:
            assert not allowed
        except tiematch.BudgetExceeded:
            seen["missed"] += bool(allowed)
        else:
            assert as_set(found) in allowed
            best = loss(oracle, as_set(found), aim) == min(loss(oracle, m, aim) for m in allowed)
            assert best or not found.proved_optimal
            assert found.search.blocking_bound <= found.verdict.count()
            seen["missed"] += not best
            seen["unproved"] += not found.proved_optimal
    assert seen["missed"] <= 2
    assert seen["unproved"] >= 5
