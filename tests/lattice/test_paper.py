"""The order among matchings, irreducibles, chains and the auxiliary market."""

from itertools import pairwise
from random import Random

import tiematch

from markets import SHAPES, as_set, lattices


def at_least_as_good(one, other):
    return all(a <= b for a, b in zip(one, other, strict=True))


def test_dominance_meet_and_join():
    for seed, oracle, lattice, stable in lattices(300):
        for _ in range(3):
            pair = Random(seed + _).choices(list(lattice.matchings()), k=2)
            one, other = (oracle.standing(as_set(m)) for m in pair)
            assert tiematch.equivalent(*pair) == (one == other)
            assert tiematch.dominates(*pair) == at_least_as_good(one, other)
            for combine, choose in ((tiematch.best_for_left, min), (tiematch.best_for_right, max)):
                found = as_set(combine(*pair))
                assert found in stable and oracle.standing(found) == tuple(map(choose, one, other))


def test_chains_successors_and_feders_question():
    for _, oracle, lattice, stable in lattices(300):
        classes = set(map(oracle.standing, stable))

        def next_after(low, classes=classes):
            above = [c for c in classes if c != low and at_least_as_good(low, c)]
            return sorted(
                c for c in above if not any(d != c and at_least_as_good(d, c) for d in above)
            )

        for matching in stable:
            found = [oracle.standing(as_set(m)) for m in lattice.successors(matching)]
            assert sorted(found) == next_after(oracle.standing(matching))
            for there, back in (
                (lattice.rotations_of, lattice.from_rotations),
                (lattice.irreducibles_of, lattice.from_irreducibles),
            ):
                assert oracle.standing(as_set(back(there(matching)))) == oracle.standing(matching)
        chain = [oracle.standing(as_set(m)) for m in lattice.chain()]
        assert (chain[0], chain[-1]) == (min(classes), max(classes))
        assert all(later in next_after(earlier) for earlier, later in pairwise(chain))
        middle = lattice.intermediate()
        inner = classes - {chain[0], chain[-1]}
        assert not inner if middle is None else oracle.standing(as_set(middle)) in inner


def test_irreducibles_and_their_order():
    for _, oracle, lattice, stable in lattices(300):
        best_with = {
            min(oracle.standing(m) for m in stable if pair in m) for pair in set().union(*stable)
        }
        found = [oracle.standing(as_set(m)) for m in lattice.irreducibles()]
        assert sorted(found) == sorted(best_with | {min(map(oracle.standing, stable))})
        below = [{i} for i in range(len(found))]
        for i, j in lattice.irreducible_order():
            below[j] |= below[i]
        assert below == [{i for i, c in enumerate(found) if at_least_as_good(c, d)} for d in found]


def test_the_auxiliary_market_gives_the_same_irreducibles():
    for _, oracle, lattice, stable in lattices(1200, SHAPES[:1]):
        found = set()
        for pair in oracle.pairs:
            holding = [oracle.standing(m) for m in stable if pair in m]
            matching = tiematch.left_optimal_with(lattice.market, pair, lattice.stability)
            assert (matching is None) == (not holding)
            if holding:
                assert as_set(matching) in stable and pair in matching
                assert oracle.standing(as_set(matching)) == min(holding)
                found.add(min(holding))
        assert found == {oracle.standing(as_set(m)) for m in lattice.irreducibles() if m}
