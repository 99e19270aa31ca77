"""The whole set of stable matchings, and both optima, against the definitions."""

from collections import Counter
from itertools import permutations, product

import pytest

import tiematch

from checks import check_lattice
from markets import KNOWN, SHAPES, seeded
from oracle import Oracle
from quick import first_is_quick


@pytest.mark.parametrize("shape", first_is_quick(range(4)), ids=SHAPES)
def test_small_markets_match_exhaustive_search(shape):
    seen = {"strong": Counter(), "super": Counter()}
    for seed in range(shape, 2400, 4):
        spec = seeded(seed)
        oracle = Oracle(spec)
        for kind in seen:
            check_lattice(spec, kind, oracle.stable(kind), seen[kind])
    for counts in seen.values():
        assert min(counts["none"], counts["rotations"], counts["precedence"]) >= 10, counts
        assert (counts["capacities"] >= 10) == (shape > 0)
    assert seen["strong"]["blocks"] >= 10


@pytest.mark.slow
@pytest.mark.parametrize("shape", range(4), ids=SHAPES)
def test_larger_markets_match_a_sat_solver(shape):
    seen = Counter()
    for seed in range(shape, 240, 4):
        spec = seeded(seed, size=(10, 20) if shape == 0 else (20, 24), most_pairs=110)
        for kind in ("strong", "super"):
            expected = Oracle(spec).stable_by_sat(kind, limit=300)
            if expected is not None:
                check_lattice(spec, kind, expected, seen)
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


@pytest.mark.slow
def test_all_strict_profiles_of_order_three():
    """OEIS A344666. Renaming the right side turns any first list into (0, 1, 2), in six ways."""
    sides = [dict(enumerate(lists)) for lists in product(permutations(range(3)), repeat=3)]
    counts = Counter(
        sum(1 for _ in tiematch.Lattice(tiematch.Market(left, right)).matchings())
        for left, right in product(sides, sides)
        if left[0] == (0, 1, 2)
    )
    assert {size: 6 * n for size, n in counts.items()} == {1: 34_080, 2: 11_484, 3: 1_092}
