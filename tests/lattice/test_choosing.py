"""Counting, sampling, optimising and constraining, against exhaustive search."""

from collections import Counter
from fractions import Fraction
from math import factorial
from random import Random

import pytest

import tiematch

from markets import as_set, indifferent, lattices


def test_optima_and_weights():
    for seed, oracle, lattice, stable in lattices(400):
        random, market = Random(seed), lattice.market
        for optimal, cost in (("egalitarian", oracle.rank_sum), ("min-regret", oracle.regret)):
            found = as_set(tiematch.solve(market, lattice.stability, optimal))
            assert found in stable and cost(found) == min(map(cost, stable))
        weights = {
            pair: random.choice(
                [random.randint(-9, 9), random.randint(-99, 99) / 8, Fraction(1, 3)]
            )
            for pair in oracle.pairs
        }
        totals = {m: sum(Fraction(weights[pair]) for pair in m) for m in stable}
        found = tiematch.solve(market, lattice.stability, weights=weights)
        assert found.proved_optimal and totals[as_set(found)] == max(totals.values())


def test_force_and_forbid():
    outcomes = Counter()
    for seed, oracle, lattice, stable in lattices(500):
        random = Random(seed)
        pool = lattice.stable_pairs() * 4 + oracle.pairs
        force, forbid = (random.sample(pool, min(len(pool), random.randrange(3))) for _ in range(2))

        def meeting(force, forbid, stable=stable):
            return {m for m in stable if m >= set(force) and not m & set(forbid)}

        allowed = meeting(force, forbid)
        outcomes[min(len(allowed), 2)] += 1
        if not allowed:
            with pytest.raises(tiematch.NoStableMatching) as refusal:
                lattice.restrict(force=force, forbid=forbid)
            force, forbid = refusal.value.explanation.force, refusal.value.explanation.forbid
            assert not meeting(force, forbid)
            assert all(meeting(set(force) - {pair}, forbid) for pair in force)
            assert all(meeting(force, set(forbid) - {pair}) for pair in forbid)
            continue
        part = lattice.restrict(force=force, forbid=forbid)
        assert Counter(map(as_set, part.matchings())) == Counter(allowed)
        assert (part.count(), part.count_classes()) == (
            len(allowed),
            len(set(map(oracle.standing, allowed))),
        )
        assert set(part.stable_pairs()) == set().union(*allowed)
        for optimal, cost in (
            ("egalitarian", oracle.rank_sum),
            ("min-regret", oracle.regret),
            ("left", oracle.standing),
        ):
            found = as_set(part.optimum(optimal))
            assert found in allowed and cost(found) == min(map(cost, allowed))
    assert min(outcomes[n] for n in range(3)) > 30


def test_probabilities_and_outcomes():
    for _, oracle, lattice, stable in lattices(300):
        times = Counter(pair for matching in stable for pair in matching)
        assert lattice.probabilities() == {
            pair: Fraction(n, len(stable)) for pair, n in times.items()
        }
        for side, word in enumerate(("left", "right")):
            for agent, outcome in lattice.outcomes(word).items():
                own = [pair for pair in times if pair[side] == agent]
                ranks = [oracle.rank_of(side, pair) for pair in own]
                fixed = all(times[pair] == len(stable) for pair in own)
                assert outcome == tiematch.Outcome(
                    min(ranks, default=None), max(ranks, default=None), fixed
                )


def test_sampling_is_uniform_over_blocks_of_unequal_size():
    """The four classes have 1, 2, 9 and 18 matchings."""
    left = {0: [0, [1, 2]], 1: [1, [0, 2]], 2: [2, [0, 1]]}
    right = {b: [[a for a in range(3) if a != b], b] for b in range(3)}
    left |= {a: [a, [b for b in range(3, 7) if b != a]] for a in range(3, 7)}
    right |= {b: [[a for a in range(3, 7) if a != b], b] for b in range(3, 7)}
    lattice = tiematch.Lattice(tiematch.Market(left, right))
    assert (lattice.count(), lattice.count_classes()) == (30, 4)
    times = Counter(as_set(lattice.sample(seed)) for seed in range(6000))
    assert set(times) == set(map(as_set, lattice.matchings()))
    # 58.3 is the 99.9th percentile of chi-squared with 29 degrees of freedom.
    assert sum((n - 200) ** 2 / 200 for n in times.values()) < 58.3


@pytest.mark.parametrize(
    ("order", "count"), [(4, 10), (8, 268), (16, 195_472), (32, 104_310_534_400)]
)
def test_irving_leather_counts(order, count):
    assert tiematch.Lattice(tiematch.irving_leather(order)).count() == count


@pytest.mark.parametrize("size", [20, 200])
def test_everyone_indifferent(size):
    assert tiematch.Lattice(tiematch.Market(**indifferent(size))).count() == factorial(size)


def test_a_spent_budget_gives_a_true_lower_bound():
    refused = 0
    for _, _, lattice, stable in lattices(200):
        try:
            assert lattice.count(budget=3) == len(stable)
        except tiematch.BudgetExceeded as error:
            assert 1 <= error.lower_bound <= len(stable)
            refused += 1
    assert refused > 20


def test_weights_that_would_overflow_are_refused():
    market = tiematch.irving_leather(2)
    with pytest.raises(tiematch.InputError, match="overflow"):
        tiematch.solve(market, weights={(0, 0): 10**30, (0, 1): 1})
