"""The whole set of stable matchings, and both optima, against the definitions."""

from collections import Counter
from itertools import permutations, product

import pytest

import tiematch

from markets import KNOWN, SHAPES, as_set, has_capacities, seeded
from oracle import Oracle


def compare(spec, kind, expected, seen):
    market, oracle = tiematch.Market(**spec), Oracle(spec)
    if not expected:
        seen["none"] += 1
        with pytest.raises(tiematch.NoStableMatching):
            tiematch.Lattice(market, kind)
        for side in ("left", "right"):
            with pytest.raises(tiematch.NoStableMatching):
                tiematch.solve(market, kind, side)
        return
    lattice = tiematch.Lattice(market, kind)
    assert Counter(map(as_set, lattice.matchings())) == Counter(expected)
    assert sorted(lattice.stable_pairs()) == sorted(set().union(*expected))
    standings = {oracle.standing(matching) for matching in expected}
    assert Counter(oracle.standing(as_set(m)) for m in lattice.classes()) == Counter(standings)
    assert (lattice.count(), lattice.count_classes()) == (len(expected), len(standings))
    for side, best in (("left", min), ("right", max)):
        found = as_set(tiematch.solve(market, kind, side))
        assert found in expected
        assert oracle.standing(found) == tuple(map(best, zip(*standings, strict=True)))
    seen["rotations"] += len(lattice.rotations) > 0
    seen["precedence"] += len(lattice.precedence) > 0
    seen["blocks"] += len(lattice.blocks) > 0
    seen["capacities"] += has_capacities(spec) and len(lattice.rotations) > 0


@pytest.mark.parametrize("shape", range(4), ids=SHAPES)
def test_small_markets_match_exhaustive_search(shape):
    seen = {"strong": Counter(), "super": Counter()}
    for seed in range(shape, 2400, 4):
        spec = seeded(seed)
        oracle = Oracle(spec)
        for kind in seen:
            compare(spec, kind, oracle.stable(kind), seen[kind])
    for counts in seen.values():
        assert min(counts["none"], counts["rotations"], counts["precedence"]) >= 10, counts
        assert (counts["capacities"] >= 10) == (shape > 0)
    assert seen["strong"]["blocks"] >= 10


@pytest.mark.parametrize("shape", range(4), ids=SHAPES)
def test_larger_markets_match_a_sat_solver(shape):
    seen = Counter()
    for seed in range(shape, 240, 4):
        spec = seeded(seed, size=(10, 20) if shape == 0 else (20, 24), most_pairs=110)
        for kind in ("strong", "super"):
            expected = Oracle(spec).stable_by_sat(kind, limit=300)
            if expected is not None:
                compare(spec, kind, expected, seen)
    assert min(seen["none"], seen["rotations"], seen["precedence"], seen["blocks"]) >= 3, seen


def test_the_two_oracles_agree():
    for seed in range(40):
        oracle = Oracle(seeded(seed))
        for kind in ("weak", "strong", "super"):
            assert oracle.stable_by_sat(kind, limit=10_000) == oracle.stable(kind)


@pytest.mark.parametrize("name", KNOWN)
def test_known_answers(name):
    market, expected = tiematch.Market(**KNOWN[name]["market"]), KNOWN[name]["expected"]
    found = {"strong": 0, "super": 0, "classes": 0}
    if expected["super"]:
        found["super"] = tiematch.Lattice(market, "super").count()
    else:
        with pytest.raises(tiematch.NoStableMatching):
            tiematch.Lattice(market, "super")
    if expected["strong"]:
        lattice = tiematch.Lattice(market)
        fairest = lattice.optimum("egalitarian")
        found |= {
            "strong": lattice.count(),
            "classes": lattice.count_classes(),
            "rotations": len(lattice.rotations),
            "stable_pairs": len(lattice.stable_pairs()),
            "cover_arcs": len(lattice.covers()),
            "least_rank_sum": Oracle(KNOWN[name]["market"]).rank_sum(fairest.pairs),
            "matchings": sorted(sorted(map(list, m.pairs)) for m in lattice.matchings()),
        }
    else:
        with pytest.raises(tiematch.NoStableMatching):
            tiematch.Lattice(market)
    assert {key: found[key] for key in expected} == expected


def test_all_strict_profiles_of_order_three():
    """OEIS A344666."""
    sides = [dict(enumerate(lists)) for lists in product(permutations(range(3)), repeat=3)]
    counts = Counter(
        sum(1 for _ in tiematch.Lattice(tiematch.Market(left, right)).matchings())
        for left, right in product(sides, sides)
    )
    assert counts == {1: 34_080, 2: 11_484, 3: 1_092}
