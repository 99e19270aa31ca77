"""One market's answers against the oracle. `seen` counts what the cases covered."""

import re
from collections import Counter
from random import Random

import pytest

import tiematch
from tiematch.explain.certificate import verified
from tiematch.explain.claims import distance

from markets import as_set, has_capacities
from oracle import Oracle
from ruled_oracle import RuledOracle, as_loss

AIMS = ("size", "ranks", "greedy", "generous", "balance", "weights", "blocking")
STABILITIES = ("none", "weak", "strong", "super")


def drawn_request(random, oracle, stability, names=None):
    names = names or AIMS + ("envy",) * (stability == "none")
    aims = random.sample(names, random.choice([1, 1, 2, 2, 3]))
    options = {
        "weights": {pair: random.randint(-3, 6) for pair in oracle.pairs},
        "unplaced_rank": random.choice([None, None, 1, 2, 20]),
    }
    for demand in ("force", "forbid"):
        options[demand] = random.sample(oracle.pairs, bool(oracle.pairs) and random.random() < 0.2)
    return aims, options


def check_distance(found, own, best):
    """The plain sentence on how far from best it can be, from the losses by the first aim."""
    said = distance(found)
    if more := re.match(r"At most (\d+) more", said):
        assert own - best <= int(more[1]) and found.aims[0]["aim"] == "size"
    elif percent := re.search(r"more than ([0-9.,]+)% better", said):
        assert own - best <= abs(own) * float(percent[1].replace(",", "")) / 100
    elif not said.endswith("may exist."):
        assert said.endswith(("places more.", "does better.")) and own == best


def check_allocations(spec, seed, seen, is_exact=True, stabilities=None, names=None):
    market, oracle, random = tiematch.Market(**spec), RuledOracle(spec), Random(seed)
    for stability in stabilities or (STABILITIES if is_exact else STABILITIES[:2]):
        aims, options = drawn_request(random, oracle, stability, names)
        allowed = oracle.allowed(stability, options["force"], options["forbid"])
        try:
            found = tiematch.allocate(
                market, aims, stability, effort=None if is_exact else 0.02, **options
            )
        except tiematch.NoStableMatching as refusal:
            assert not allowed and refusal.explanation.text
            seen["none"] += 1
            continue
        assert as_set(found) in allowed
        assert found.stability == oracle.stability(as_set(found))
        scale = options["weights"], options["unplaced_rank"]
        losses = [oracle.losses(aims, matching, *scale) for matching in allowed]
        own = oracle.losses(aims, as_set(found), *scale)
        assert own == [as_loss(item["aim"], item["value"]) for item in found.aims]
        for at, item in enumerate(found.aims):
            assert not item["proved"] or own[: at + 1] == min(losses)[: at + 1]
            as_good = [loss[at] for loss in losses if loss[:at] <= own[:at]]
            assert item["bound"] is None or as_loss(aims[at], item["bound"]) <= min(as_good)
        check_distance(found, own[0], min(losses)[0])
        assert found.proved_optimal == all(item["proved"] for item in found.aims)
        assert found.proved_optimal or not is_exact
        seen.update([*aims, stability, f"proved {found.proved_optimal}"])
        seen["closed"] += any(
            least > 1 and not found.partners(b) for b, least in oracle.minimum.items()
        )
        seen["bound"] += any(
            total == head["capacity"] < sum(map(oracle.capacity[1].get, head["projects"]))
            for total, head in zip(oracle.totals(as_set(found)), oracle.heads.values(), strict=True)
        )
        seen["ties"] += found.stability == "weak"


def check_lattice(spec, kind, expected, seen):
    market, oracle = tiematch.Market(**spec), Oracle(spec)
    if not expected:
        seen["none"] += 1
        with pytest.raises(tiematch.NoStableMatching) as refusal:
            tiematch.Lattice(market, kind)
        verified(market, refusal.value.explanation.certificate())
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
