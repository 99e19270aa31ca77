"""`allocate` against the oracle: every aim, under each stability, with and without rules."""

from collections import Counter
from random import Random

import pytest

import tiematch

from checks import AIMS, STABILITIES, check_allocations
from markets import as_set, ruled, seeded
from methods import PROOFS, leave_out
from quick import first_is_quick
from ruled_oracle import RuledOracle


@pytest.mark.parametrize("part", first_is_quick(range(4)))
def test_every_aim_equals_the_oracle(part):
    seen = Counter()
    for seed in range(part, 320, 4):
        check_allocations(seeded(seed, most_pairs=10), seed, seen)
    assert min(seen[key] for key in (*AIMS, *STABILITIES, "envy", "none")) >= 3, seen


@pytest.mark.parametrize("part", first_is_quick(range(4)))
def test_every_mix_of_rules_equals_the_oracle(part):
    seen = Counter()
    for seed in range(part, 400, 4):
        check_allocations(ruled(seed), seed, seen)
    assert (
        min(seen[key] for key in (*AIMS, *STABILITIES, "none", "closed", "bound", "ties")) >= 5
    ), seen


@pytest.mark.slow
def test_markets_with_no_tie_equal_the_oracle():
    seen = Counter()
    for seed in range(80):
        spec = seeded(seed, most_pairs=10)
        for side in ("left", "right"):
            spec[side] = {a: [[b] for tie in ties for b in tie] for a, ties in spec[side].items()}
        check_allocations(spec, seed, seen)
    assert min(seen[key] for key in (*AIMS, *STABILITIES)) >= 5, seen


@pytest.mark.slow
def test_without_cp_sat_nothing_is_called_proved_that_is_not(monkeypatch):
    leave_out(monkeypatch, *PROOFS)
    seen = Counter()
    for seed in range(150):
        check_allocations(
            seeded(seed, most_pairs=10) if seed % 3 else ruled(seed), seed, seen, is_exact=False
        )
    assert seen["proved False"] >= 10 and seen["proved True"] >= 10, seen


def test_check_knows_the_rules():
    for seed in range(150):
        spec = ruled(seed)
        market, oracle = tiematch.Market(**spec), RuledOracle(spec)
        for matching in Random(seed).sample(oracle.fitting, min(8, len(oracle.fitting))):
            verdict = tiematch.check(market, matching)
            for kind in STABILITIES[1:]:
                assert set(verdict.blocking_pairs(kind)) == oracle.blocking(matching, kind), seed
            assert any(verdict.below_minimum.values()) != oracle.meets_minimums(matching)


def test_solve_keeps_to_supervisors_and_passes_over_minimums():
    seen = Counter()
    for seed in range(120):
        spec = ruled(seed)
        heads = {name: head | {"minimum": 0} for name, head in spec["supervisors"].items()}
        market = tiematch.Market(**spec)
        oracle = RuledOracle(spec | {"right_minimums": {}, "may_close": [], "supervisors": heads})
        assert as_set(tiematch.solve(market, "weak", aim="lottery", seed=seed)) in oracle.allowed(
            "weak"
        )
        best, strong = tiematch.solve(market, "best"), oracle.allowed("strong")
        assert as_set(best) in (strong or oracle.allowed("weak"))
        assert strong or len(best) == max(map(len, oracle.allowed("weak")))
        try:
            assert set(map(as_set, tiematch.Lattice(market).matchings())) == set(strong)
            seen["lattice"] += 1
        except tiematch.NoStableMatching:
            assert not strong
        except tiematch.InputError as refusal:
            seen["refused"] += "supervisors" in str(refusal)
    assert min(seen["lattice"], seen["refused"]) >= 5, seen
